"""The reactions, run in order on the feed."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Entry, Inputs, Result
from objectives.errors import InputError
from objectives.models import chemistry
from objectives.models.chemistry import Term, molar_mass, plain

_AMPLE = 1e6
"""The supply of a reactant that is not needed at all."""


@dataclass(frozen=True)
class Reaction:
    terms: tuple[Term, ...]
    named_moles: float
    """The moles of the reactant `of` in the equation."""
    named: str

    def species(self, inputs: Inputs) -> list[tuple[float, Entry]]:
        """The entry of each term, with its moles per mole of the named reactant."""
        return [(term.moles / self.named_moles, chemistry.species_of(inputs, term)) for term in self.terms]


def read_reaction(inputs: Inputs, path: str) -> Reaction:
    try:
        terms = chemistry.read_equation(inputs.word(f"{path}.equation"))
    except InputError as error:
        raise error.under(f"{path}.equation") from None
    named = plain(inputs.word(f"{path}.of"))
    moles = -sum(term.moles for term in terms if term.formula == named and term.moles < 0)
    if not moles:
        reactants = ", ".join(term.formula for term in terms if term.moles < 0)
        raise InputError(
            f"{path}.of", f'"{named[:100]}" is not a reactant of this equation', f"Name one of {reactants}."
        )
    return Reaction(terms, moles, named)


def compute(inputs: Inputs) -> Result:
    result = Result(inputs.size)
    moles = _add_feed(inputs, result)
    if "temperature" in inputs:
        result["reaction_heat"] = 0.0
        result.mark_unused("temperature", not inputs.items("reactions"), "there are no reactions")
    for path in inputs.items("reactions"):
        reaction = read_reaction(inputs, path)
        if reaction.named not in moles:
            cause = f'"{reaction.named}" is neither fed nor made by an earlier reaction'
            raise InputError(f"{path}.of", cause, "Add it to the feed, spelt in the same way.")
        reacted = _react(reaction, inputs[f"{path}.conversion"] * moles[reaction.named], moles, path, result)
        if "temperature" in inputs:
            _add_heat(inputs, path, reaction, result)
            result["reaction_heat"] = result["reaction_heat"] + reacted * result[f"{path}.enthalpy"]
    for formula, amount in moles.items():
        result[f"products.{formula}.mass"] = amount * molar_mass(formula)
    return result


def _add_feed(inputs: Inputs, result: Result) -> dict[str, Floats]:
    """Returns the moles of each formula."""
    moles: dict[str, Floats] = defaultdict(lambda: np.zeros(inputs.size))
    for path in inputs.items("feed"):
        formula = plain(inputs.word(f"{path}.formula"))
        try:
            per_mole = molar_mass(formula)
        except InputError as error:
            raise error.under(f"{path}.formula") from None
        if (f"{path}.mass" in inputs) == (f"{path}.amount" in inputs):
            cause = "it has both mass and amount" if f"{path}.mass" in inputs else "it has neither mass nor amount"
            raise InputError(path, cause, "Give one of the two.")
        result[f"{path}.mass"] = inputs.get(f"{path}.mass", inputs.get(f"{path}.amount", 0.0) * per_mole)
        moles[formula] = moles[formula] + result[f"{path}.mass"] / per_mole
    result["total_mass"] = sum(result[f"{path}.mass"] for path in inputs.items("feed"))
    result.reject(
        result["total_mass"] == 0, "feed", "it has no mass", "Give at least one substance a mass or an amount."
    )
    for path in inputs.items("feed"):
        result[f"{path}.mass_fraction"] = result[f"{path}.mass"] / np.maximum(result["total_mass"], 1e-300)
    return moles


def _react(reaction: Reaction, wanted: Floats, moles: dict[str, Floats], path: str, result: Result) -> Floats:
    """Returns the moles of the named reactant that react. The reaction stops where a reactant runs short."""
    needs: dict[str, float] = defaultdict(float)
    for term in reaction.terms:
        if term.moles < 0:
            needs[term.formula] -= term.moles / reaction.named_moles
    possible = np.min([moles[formula] / need for formula, need in needs.items()], axis=0)
    supply = np.minimum(np.divide(possible, wanted, out=np.full(len(wanted), _AMPLE), where=wanted > 0), _AMPLE)
    result.limit(f"{path}.supply", supply, min=1.0)
    for formula, need in needs.items():
        result.warn(moles[formula] < need * wanted * (1 - 1e-9), f"{formula} runs short in {path}, which stops there.")
    reacted: Floats = np.minimum(wanted, possible)
    for term in reaction.terms:
        moles[term.formula] = np.maximum(moles[term.formula] + reacted * term.moles / reaction.named_moles, 0.0)
    return reacted


def _add_heat(inputs: Inputs, path: str, reaction: Reaction, result: Result) -> None:
    try:
        species = reaction.species(inputs)
        result[f"{path}.standard_enthalpy"] = chemistry.enthalpy(inputs, species)
        result[f"{path}.enthalpy"] = chemistry.enthalpy(inputs, species, inputs["temperature"])
    except InputError as error:
        raise error.under(f"{path}.equation") from None
    chemistry.warn_of_short_tables(species, inputs["temperature"], result)
