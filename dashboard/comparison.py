"""The rows of a comparison, for the Compare tab and for its printed form."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from dashboard.sheets import LEAST_CHANGE, input_rows, input_text
from objectives.units import ENERGY, MONEY
from objectives.unreached import Unreached
from studies import wording as words
from studies.analysis.comparison import MATERIALS_ONLY, Comparison, co2_text, parts_text, payback_text
from studies.designs import duty
from studies.designs.design import Design
from studies.designs.payback import Payback, yearly_cost_name

_MOST_KEY_FIGURES = 8


@dataclass(frozen=True)
class _Cell:
    text: str = "–"
    change: str = ""
    best: bool = False


Rows = list[tuple[str, list[_Cell]]]


def _key_names(designs: list[Design]) -> list[str]:
    """The study's key figures, and those that stand in for one in some design."""
    names = [name for name in designs[-1].study.key_names if any(name in each.outputs for each in designs)]
    stand_ins = [name for each in designs for name in each.key_names if name not in each.study.key_names]
    return list(dict.fromkeys([*names[:_MOST_KEY_FIGURES], *stand_ins]))


def main_sections(comparison: Comparison) -> dict[str, Rows]:
    """What a decision needs."""
    designs, base = comparison.designs, comparison.candidates[0]
    return {
        f"Money and CO₂, against “{base.label}”": [*_yearly(comparison), *_paybacks(comparison)],
        "Key figures": list(_figures(designs, _key_names(designs))),
    }


def further_sections(designs: list[Design]) -> dict[str, Rows]:
    shown = {*_key_names(designs), *designs[-1].evaluation.inputs.values, *designs[-1].rules}
    rest = [name for name in designs[-1].outputs if name not in shown]
    return {
        "Inputs that differ": list(_inputs(designs)),
        "Other outputs that differ": [row for row in _figures(designs, rest) if any(cell.change for cell in row[1])],
    }


def shared_conditions(comparison: Comparison) -> list[str]:
    """The duty that all the designs have in common: what the study states, and the prices and hours."""
    design = comparison.designs[0]
    study, given = design.study, design.evaluation.inputs.values
    return [
        f"{words.lower(path)} {input_text(value, field) if field else words.amount(value, study.unit(path))}"
        for path, value in duty.conditions(design, comparison.searched, comparison.designs).items()
        if path not in comparison.unlike
        if not (field := study.model.field(path)) or path in given or path.startswith(("price_", "yearly_"))
    ]


def _yearly(comparison: Comparison) -> Iterator[tuple[str, list[_Cell]]]:
    designs = comparison.designs
    for name, unit in (("yearly_energy", ENERGY), (yearly_cost_name(*designs) or "", MONEY)):
        if all(map(math.isfinite, values := comparison.yearly(name))):
            pairs = zip(values, designs, strict=True)
            yield words.label(name), [_Cell(words.amount(value, unit, name in each.estimates)) for value, each in pairs]
    if all(map(math.isfinite, masses := comparison.emissions)):
        yield "Yearly CO₂", [_Cell(co2_text(mass)) for mass in masses]


def _paybacks(comparison: Comparison) -> Iterator[tuple[str, list[_Cell]]]:
    found, masses = comparison.paybacks, comparison.emissions
    if not any(found):
        return
    outlay = "Outlay" if comparison.candidates[0].present else "Extra outlay"
    for heading, kept in (("Bought", False), ("Kept", True)) if any(each and each.parts for each in found) else ():
        yield heading, [_Cell(parts_text(each, kept)) if each else _Cell() for each in found]
    yield outlay, [_Cell(words.rough(each.outlay, MONEY, each.estimate)) if each else _Cell() for each in found]
    savings = (_Cell(words.rough(each.yearly_saving, MONEY, each.estimate)) if each else _Cell() for each in found)
    yield "Saved each year", list(savings)
    if all(map(math.isfinite, masses)):
        yield "CO₂ saved each year", [_Cell(), *(_Cell(co2_text(masses[0] - mass)) for mass in masses[1:])]
    yield "Payback time, without interest", [_payback_cell(each) if each else _Cell() for each in found]
    gains = zip(comparison.gains, found, strict=True)
    cells = [_Cell(words.rough(gain, MONEY, each.estimate)) if each else _Cell() for gain, each in gains]
    yield f"Net gain over {comparison.life}", cells


def _payback_cell(found: Payback) -> _Cell:
    return _Cell(payback_text(found), MATERIALS_ONLY if found.materials_only else "")


def _figures(designs: list[Design], names: list[str]) -> Iterator[tuple[str, list[_Cell]]]:
    study = designs[-1].study
    signs = {goal.name: goal.sign for goal in study.goals}
    for name in names:
        values, unit = [design.outputs.get(name, math.nan) for design in designs], study.unit(name)
        known = [value for value in values if not math.isnan(value)]
        rivals = {value for value, design in zip(values, designs, strict=True) if design.feasible and value in known}
        best = min(rivals, key=lambda value: signs[name] * value) if name in signs and len(rivals) > 1 else None
        cells = []
        for design, value in zip(designs, values, strict=True):
            step, change = value - values[0], ""
            unreached = isinstance(value, Unreached) or isinstance(values[0], Unreached)
            if abs(step) > LEAST_CHANGE * abs(value) and not unreached:
                share = f" ({100 * step / values[0]:+.0f} %)" if values[0] > 0 and not unit.is_temperature else ""
                change = words.difference(step, unit) + share
            cells.append(
                _Cell(words.amount(value, unit, name in design.estimates), change, value == best and design.feasible)
            )
        if known:
            yield words.label(name), cells


def _inputs(designs: list[Design]) -> Iterator[tuple[str, list[_Cell]]]:
    values = [{path: value for path, value, _ in input_rows(design)} for design in designs]
    for path in dict.fromkeys(path for each in values for path in each):
        if len({each.get(path) for each in values}) > 1:
            yield words.label(path), [_Cell(each.get(path, "–")) for each in values]
