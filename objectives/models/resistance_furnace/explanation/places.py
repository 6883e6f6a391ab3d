"""Where each SiC rod, or each tube with a coil, lies in a box."""

from objectives import units
from objectives.contract import Inputs, Result
from objectives.contract.details import Amount, Sheet
from objectives.models.heater.explanation.wiring import word
from objectives.models.heater.fit import rods_or_tubes
from objectives.models.resistance_furnace.field.banks import BANKS, Bank, read_banks
from objectives.models.resistance_furnace.field.rows import has_rows, rows_of
from objectives.models.resistance_furnace.firing import Firing
from objectives.models.resistance_furnace.parts import Parts
from objectives.units import show

_ORIGINS = {"length": "the back", "width": "the left side", "height": "the floor"}
_COLUMNS = ("Elements", "Face", "Number", "Along the", "Measured from", "First centre", "Spacing", "Last centre")
_ROUNDING = 1e-6


def places(inputs: Inputs, firing: Firing, parts: Parts) -> list[Sheet]:
    chamber = firing.chambers[0]
    if not chamber.is_box or inputs.word("operation") == "continuous":
        return []
    banks: dict[str, Bank | None] = {"heater": None}
    if BANKS in inputs:
        banks = {f"{bank.path}.heater": bank for bank in read_banks(inputs, chamber, Result(1))}
    rows: list[list[str | Amount]] = []
    notes = ["They are spread evenly, and measured from the hot face. Their distance from it is not calculated."]
    for part in (part for part in parts.evaluated if part.prefix in banks and has_rows(part.inputs, part.result)):
        kind = "tubes" if "tube_count" in part.result.outputs else "rods"
        name, along = f"{part.owner}: {kind}".removeprefix(": ").capitalize(), word(part.inputs, "runs_along")
        total, least = rods_or_tubes(part.result)
        filled = [row for row in rows_of(chamber, banks[part.prefix], along, total) if row.count[0]]
        for row in filled:
            count, spacing = row.count[0], row.spacing[0]
            lengths = (row.start[0] + spacing / 2, spacing, row.end[0] - spacing / 2)
            first, step, last = (Amount(round(each, 4), units.LENGTH) for each in lengths)
            cells: list[str | Amount] = [name, row.face, Amount(count, units.COUNT), along, _ORIGINS[row.across]]
            rows.append([*cells, first, *((step, last) if count > 1 else ("", ""))])
        if any(row.spacing[0] < least[0] - _ROUNDING for row in filled):
            notes.append(
                f"{name} lie closer than the {show(least[0], units.LENGTH, digits=3)} that the calculation needs, and "
                "will run hotter. Put some on another face, or take fewer."
            )
    return [Sheet("Places of the rods or tubes", _COLUMNS, rows, "build", " ".join(notes))] if rows else []
