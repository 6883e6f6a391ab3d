"""Where each SiC rod, or each tube with a coil, lies in a box."""

from dataclasses import dataclass

import numpy as np

from objectives import units
from objectives.contract import Inputs, Result
from objectives.contract.details import Amount, Sheet
from objectives.models.heater.explanation.wiring import word
from objectives.models.heater.radiation import CLOSEST_ROWS
from objectives.models.resistance_furnace.chamber import Chamber
from objectives.models.resistance_furnace.field.banks import BANKS, Bank, read_banks
from objectives.models.resistance_furnace.field.pictures import bands_of
from objectives.models.resistance_furnace.field.solver.layout import HEIGHT
from objectives.models.resistance_furnace.firing import Firing
from objectives.models.resistance_furnace.parts import Part, Parts
from objectives.units import show

_SIZES = {
    "left side": ("length", "height"),
    "back": ("width", "height"),
    "door": ("width", "height"),
    "right side": ("length", "height"),
    "roof": ("length", "width"),
    "floor": ("length", "width"),
}
"""The two sizes of each face. The back stands between the sides, so that rounding treats those alike."""
_ORIGINS = {"length": "the back", "width": "the left side", "height": "the floor"}
_COLUMNS = ("Elements", "Face", "Number", "Along the", "Measured from", "First centre", "Spacing", "Last centre")
_ROUNDING = 1e-6


@dataclass(frozen=True)
class _Strip:
    """A part of a face that holds one row of rods. `start` and `end` [m] are measured along the size `across`."""

    face: str
    across: str
    start: float
    end: float


def places(inputs: Inputs, firing: Firing, parts: Parts) -> list[Sheet]:
    chamber = firing.chambers[0]
    if not chamber.is_box or inputs.word("operation") == "continuous":
        return []
    banks: dict[str, Bank | None] = {"heater": None}
    if BANKS in inputs:
        banks = {f"{bank.path}.heater": bank for bank in read_banks(inputs, chamber, Result(1))}
    rows: list[list[str | Amount]] = []
    notes = ["They are spread evenly, and measured from the hot face. Their distance from it is not calculated."]
    for part in (part for part in parts.evaluated if part.prefix in banks):
        is_rod = part.inputs.values.get("form") == "sic-rod"
        if not is_rod and "tube_count" not in part.result.outputs:
            continue
        name = f"{part.owner}: {'rods' if is_rod else 'tubes'}".removeprefix(": ").capitalize()
        along, total = word(part.inputs, "runs_along"), part.result["element_count" if is_rod else "tube_count"][0]
        strips, spacings = _strips(chamber, banks[part.prefix], along), []
        widths = np.array([strip.end - strip.start for strip in strips])
        counts = np.diff(np.floor(total * np.cumsum(widths) / widths.sum() + 0.5), prepend=0)
        for strip, width, count in zip(strips, widths, counts, strict=True):
            if count:
                spacings.append(spacing := width / count)
                lengths = (strip.start + spacing / 2, spacing, strip.end - spacing / 2)
                first, step, last = (Amount(round(each, 4), units.LENGTH) for each in lengths)
                row: list[str | Amount] = [name, strip.face, Amount(count, units.COUNT), along, _ORIGINS[strip.across]]
                rows.append([*row, first, *((step, last) if count > 1 else ("", ""))])
        if spacings and min(spacings) < (least := _least_spacing(part, is_rod)) - _ROUNDING:
            notes.append(
                f"{name} lie closer than the {show(least, units.LENGTH, digits=3)} that the calculation needs, and "
                "will run hotter. Put some on another face, or take fewer."
            )
    return [Sheet("Places of the rods or tubes", _COLUMNS, rows, "build", " ".join(notes))] if rows else []


def _least_spacing(part: Part, is_rod: bool) -> float:
    result = part.result
    if is_rod:
        return float(result["pitch"][0])
    return float(CLOSEST_ROWS * (result["coil_outer_diameter"] + result["mandrel_diameter"])[0] / 2)


def _strips(chamber: Chamber, bank: Bank | None, along: str) -> list[_Strip]:
    """Without a bank, the elements take two opposite faces, as in the drawing."""
    sizes = {"length": chamber.length[0], "width": chamber.width[0], "height": chamber.height[0]}
    faces = bank.place.faces if bank else ("roof", "floor") if along == "width" else ("side",)
    strips = []
    for face, own_sizes in _SIZES.items():
        if (kind := face.split()[-1]) not in faces or along not in own_sizes:
            continue
        (across,) = set(own_sizes) - {along}
        bands = [(0.0, 1.0)]
        if bank and across == ("height" if bank.place.axis == HEIGHT else "length"):
            bands = bands_of(bank, kind)
        strips += [_Strip(face, across, start * sizes[across], end * sizes[across]) for start, end in bands]
    return strips
