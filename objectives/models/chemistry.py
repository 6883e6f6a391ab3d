"""Chemical equations: reading them, checking their balance, and their enthalpy from the table of species."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from objectives.arrays import Floats, Numbers
from objectives.catalog._formulas import atoms, molar_mass, plain
from objectives.contract import Entries, Entry, Inputs, Result
from objectives.errors import InputError
from objectives.units import TEMPERATURE, celsius, show

__all__ = ["STANDARD", "Term", "enthalpy", "molar_mass", "plain", "read_equation", "species_of", "warn_of_short_tables"]

STANDARD = celsius(25)
LONGEST_EQUATION = 500
_ARROW = re.compile(r"-+>|=>|→|=")
_TERM = re.compile(r"(?:(\d{1,6}(?:\.\d{1,9})?)(?:/([1-9]\d{0,3}))?)?\s*([A-Za-z(\[]\S*?)\s*(?:\(([sg])\))?", re.ASCII)
_PHASES = {"s": "solid", "g": "gas"}
_EXAMPLE = 'Write it as "CaCO3 -> CaO + CO2" or "2 Fe + 3/2 O2 -> Fe2O3".'
_IMBALANCE = 1e-4


@dataclass(frozen=True)
class Term:
    moles: float
    """Negative for a reactant."""
    formula: str
    phase: str | None = None


def read_equation(equation: str) -> tuple[Term, ...]:
    """The terms of a balanced equation. Raises an `InputError` without a key."""
    if len(equation) > LONGEST_EQUATION:
        raise InputError("", f"the equation is longer than {LONGEST_EQUATION} characters", "Split it into steps.")
    sides = _ARROW.split(plain(equation))
    if len(sides) != 2:
        raise InputError("", "an equation needs one arrow", _EXAMPLE)
    terms = []
    for sign, side in zip((-1, 1), sides, strict=True):
        for written in map(str.strip, side.split("+")):
            term = _TERM.fullmatch(written)
            if not term or not float(term[1] or 1):
                raise InputError("", f'"{written}" is not an amount and a formula', _EXAMPLE)
            moles = float(term[1] or 1) / float(term[2] or 1)
            terms.append(Term(sign * moles, term[3], _PHASES.get(term[4])))
    _check_balance(terms)
    return tuple(terms)


def species_of(inputs: Inputs, term: Term) -> Entry:
    """The term's entry in the table of species. The study's own entries come before the built-in ones."""
    catalog, formula, phase = inputs.catalog, term.formula, term.phase
    entries = [*catalog.own.get("species", {}).values(), *catalog.entries("species").values()]
    for entry in entries:
        if plain(entry.values["formula"]) == formula and phase in (None, entry.values["phase"]):
            return catalog.get("species", entry.id)
    known = {entry.values["formula"].lower(): entry.values["formula"] for entry in entries}
    near = known.get(formula.lower(), formula)
    hint = f'Did you mean "{near}"? ' if near != formula else ""
    raise InputError(
        "",
        f'"{formula}"{f" as a {phase}" if phase else ""} is not among the species',
        f"{hint}`furnace catalog species` lists them; add yours under [species.ID], with its formula, phase and "
        "formation_enthalpy.",
    )


def _check_balance(terms: Sequence[Term]) -> None:
    counts: dict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
    for term in terms:
        for element, count in atoms(term.formula).items():
            counts[element][term.moles > 0] += abs(term.moles) * count
    uneven = [
        f"{element} is {left:g} on the left and {right:g} on the right"
        for element, (left, right) in counts.items()
        if not math.isclose(left, right, rel_tol=_IMBALANCE)
    ]
    if uneven:
        raise InputError("", f"it is not balanced: {'; '.join(uneven)}", "Correct the amounts.")


def enthalpy(inputs: Inputs, species: Sequence[tuple[float, Entry]], temperature: Numbers | None = None) -> Floats:
    """The enthalpy [J] of one mole of an equation, at 25 °C or by Kirchhoff's law: ΔH(T) = ΔH(298 K) + ∫ΔCp dT."""
    total, only = np.zeros(inputs.size), np.zeros(inputs.size, dtype=np.intp)
    for moles, entry in species:
        entries = Entries("species", (entry,), only, inputs.factors)
        total += moles * entries.number("formation_enthalpy")
        if temperature is None:
            continue
        if "heat_capacity" not in entry.values:
            cause = f'"{entry.id}" has no heat_capacity, which the enthalpy at a temperature needs'
            raise InputError("", cause, f"Add it under [species.{entry.id}].")
        capacity = entries.curve("heat_capacity")
        total = total + moles * (capacity.integral(temperature) - capacity.integral(STANDARD))
    return total


def warn_of_short_tables(species: Sequence[tuple[float, Entry]], temperature: Floats, result: Result) -> None:
    for _, entry in species:
        if (curve := entry.values["heat_capacity"]).kind == "table":
            is_beyond = temperature > curve.x[-1] + 1
            result.mark_estimated("heat_capacity", is_beyond)
            result.warn(
                is_beyond,
                f"The heat capacity of {entry.values['formula']} is known up to {show(curve.x[-1], TEMPERATURE)}. "
                "Its last value is used above that, so the enthalpy is an estimate.",
            )
