"""How SiC rods, and tubes with coils, are spread over the faces of a box."""

from dataclasses import dataclass

import numpy as np

from objectives.arrays import Bools, Floats
from objectives.contract import Inputs, Result
from objectives.models.heater.circuit import is_word
from objectives.models.heater.fit import rods_or_tubes
from objectives.models.resistance_furnace.chamber import Chamber
from objectives.models.resistance_furnace.field.banks import Bank
from objectives.models.resistance_furnace.field.solver.layout import HEIGHT

_SIZES = {
    "left side": ("length", "height"),
    "back": ("width", "height"),
    "door": ("width", "height"),
    "right side": ("length", "height"),
    "roof": ("length", "width"),
    "floor": ("length", "width"),
}
"""The two sizes of each face. The back stands between the sides, so that rounding treats those alike."""
_ROUNDING = 1e-6


@dataclass(frozen=True)
class Row:
    """Rods side by side on a part of a face. `start` and `end` [m] are measured along the size `across`."""

    face: str
    across: str
    start: Floats
    end: Floats
    count: Floats

    @property
    def spacing(self) -> Floats:
        """The distance [m] between centres, which is infinite in an empty row."""
        return np.where(self.count > 0, (self.end - self.start) / np.maximum(self.count, 1), np.inf)


def has_rows(heater: Inputs, rated: Result) -> bool:
    """A heater that no design uses has no outputs."""
    return "tube_count" in rated.outputs or (heater.values.get("form") == "sic-rod" and "pitch" in rated.outputs)


def rows_of(chamber: Chamber, bank: Bank | None, along: str, total: Floats) -> list[Row]:
    """Without a bank, the elements take two opposite faces, as in the drawing."""
    sizes = {"length": chamber.length, "width": chamber.width, "height": chamber.height}
    faces = bank.place.faces if bank else ("roof", "floor") if along == "width" else ("side",)
    strips = []
    for face, own_sizes in _SIZES.items():
        if (kind := face.split()[-1]) not in faces or along not in own_sizes:
            continue
        (across,) = set(own_sizes) - {along}
        bands = [(np.zeros_like(total), np.ones_like(total))]
        if bank and across == ("height" if bank.place.axis == HEIGHT else "length"):
            bands = bank.bands(kind)
        strips += [(face, across, start * sizes[across], end * sizes[across]) for start, end in bands]
    if not strips:
        return []
    reached = np.cumsum([end - start for _, _, start, end in strips], axis=0)
    counts = np.diff(np.floor(total * reached / reached[-1] + 0.5), axis=0, prepend=0)
    return [Row(*strip, count) for strip, count in zip(strips, counts, strict=True)]


def limit_spacing(
    chamber: Chamber, bank: Bank | None, heater: Inputs, rated: Result, result: Result, heated: Bools
) -> None:
    """The fullest row must keep the spacing that the elements are rated for."""
    if not chamber.is_box or not has_rows(heater, rated):
        return
    total, least = rods_or_tubes(rated)
    closest = np.full(result.size, np.inf)
    for along in ("length", "width", "height"):
        if (lies_so := is_word(heater, "runs_along", along)).any():
            for row in rows_of(chamber, bank, along, total):
                closest = np.where(lies_so, np.minimum(closest, row.spacing), closest)
    name, is_placed = f"{bank.path}.face_spacing" if bank else "face_spacing", np.isfinite(closest)
    result.limit(name, np.where(is_placed, closest, 0.0), min=least - _ROUNDING, where=heated & is_placed)
