"""The banks of elements: their bands, their areas and their shares of the power."""

from dataclasses import dataclass, replace

import numpy as np

from objectives.arrays import Bools, Floats, Ints
from objectives.contract import Inputs, Result
from objectives.errors import InputError
from objectives.models.heater.circuit import COLD
from objectives.models.heater.without_wire import has_resistance, power_at
from objectives.models.lining.enclosure import polygon_factor
from objectives.models.resistance_furnace.chamber import Chamber
from objectives.models.resistance_furnace.field.declarations import TABLE
from objectives.models.resistance_furnace.field.keys import FACES, shape_of
from objectives.models.resistance_furnace.field.solver.layout import HEIGHT, LENGTH, NORMALS, Place
from objectives.models.resistance_furnace.parts import own_table

BANKS, ZONES = f"{TABLE}.banks", f"{TABLE}.zones"
REMOVED = "the bank's relative_load is 0"
"""Why the inputs of such a bank have no effect."""
_NARROWEST_BAND, _NARROWEST_COMPUTED = 0.05, 1e-3
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Bank:
    """Each array has one value for each design. Places are shares of the inside size."""

    path: str
    place: Place
    banded: tuple[str, ...]
    """Those of its faces that have a band. The others lie across the band's direction, and are covered whole."""
    start: Floats
    end: Floats
    """It is beyond `start`, also where the study's is not."""
    width: Floats
    """The study's end less its start."""
    mirrored: Bools
    side: Floats
    """The inside size [m] along which the band is measured."""
    area: Floats
    zone: Ints
    """Counted from 0."""
    share: Floats

    @property
    def covered(self) -> Floats:
        """The width [m] of its one or two bands together."""
        return np.asarray((self.end - self.start) * (1 + self.mirrored) * self.side)

    def bands(self, face: str) -> list[tuple[Floats, Floats]]:
        """The start and end of the band on one of its faces, and of its mirror image, which may be empty."""
        if face not in self.banded:
            return [(np.zeros_like(self.start), np.ones_like(self.start))]
        return [(self.start, self.end), (np.where(self.mirrored, 1 - self.end, 1 - self.start), 1 - self.start)]


def is_in_series(inputs: Inputs) -> bool:
    return BANKS in inputs and inputs.word(f"{TABLE}.wiring") == "series"


def circuits(inputs: Inputs) -> dict[str, Inputs]:
    """The inputs of each heater that is a circuit of its own, by its path."""
    if "heater" not in inputs:
        return {}
    if BANKS not in inputs or is_in_series(inputs):
        return {"heater": inputs.group("heater")}
    return {f"{bank}.heater": own_table(inputs, "heater", bank) for bank in inputs.items(BANKS)}


def cold_powers(inputs: Inputs) -> list[Floats]:
    """The power [W] of each circuit at 20 °C. The list is empty unless the elements' resistance sets the power."""
    heaters = circuits(inputs)
    lacking = [path for path, heater in heaters.items() if not has_resistance(heater)]
    if len(lacking) == len(heaters):
        return []
    if lacking:
        cause = "another bank's resistance sets its power, but this bank has no metal elements of a given resistance"
        raise InputError(f"{lacking[0]}.element_resistance", cause, "Give it for every bank, or for none.")
    powers = []
    for path, heater in heaters.items():
        try:
            powers.append(power_at(heater, COLD))
        except InputError as error:
            raise error.under(path) from None
    return powers


def read_banks(inputs: Inputs, chamber: Chamber, result: Result) -> list[Bank]:
    """Without `banks`, there is one on the walls."""
    banks: list[Bank] = []
    for path in inputs.items(BANKS) or [f"{BANKS}.1"]:
        banks.append(_read_bank(inputs, path, chamber, banks))
    weights = [bank.share for bank in banks]
    if BANKS in inputs and not is_in_series(inputs) and (powers := cold_powers(inputs)):
        for key in (f"{bank.path}.relative_load" for bank in banks):
            if inputs.given(key):
                cause = "it cannot go with element_resistance, which sets the power of each parallel bank"
                raise InputError(
                    key, cause, f"Remove it, and give the banks different {BANKS}.N.heater.element_resistance."
                )
        weights = powers
    total = np.sum(weights, axis=0)
    result.reject(total == 0, BANKS, "every relative_load is 0, so there are no elements", "Give a bank some load.")
    weights[0], total = np.where(total > 0, weights[0], 1.0), np.where(total > 0, total, 1.0)
    zones = len(inputs.items(ZONES)) or 1
    for bank in banks:
        cause = f"{ZONES} has only {zones}" if ZONES in inputs else f"without {ZONES} there is only one zone"
        result.reject(bank.zone >= zones, f"{bank.path}.zone", cause, f"Add the zone and its thermocouple to {ZONES}.")
    return [
        replace(bank, share=weight / total, zone=np.minimum(bank.zone, zones - 1))
        for bank, weight in zip(banks, weights, strict=True)
    ]


def _read_bank(inputs: Inputs, path: str, chamber: Chamber, earlier: list[Bank]) -> Bank:
    """Its `share` is not yet divided by the sum of all."""
    shape, is_given = shape_of(chamber), BANKS in inputs
    axis = HEIGHT if is_given and inputs.word(f"{path}.along") == "height" else LENGTH
    place = Place(FACES[shape][inputs.word(f"{path}.faces") if is_given else "walls"], axis)
    before = next((bank for bank in reversed(earlier) if bank.place == place), None)
    start = inputs.get(f"{path}.start", before.start + before.width if before else 0.0)
    end = inputs.get(f"{path}.end", np.where(before.mirrored, 1 - start, 1.0) if before else 1.0)
    mirrored = inputs.flag(f"{path}.mirrored") if is_given else np.zeros(inputs.size, dtype=bool)
    width, start = end - start, np.minimum(start, 1 - _NARROWEST_COMPUTED)
    end = np.maximum(end, start + _NARROWEST_COMPUTED)
    banded = tuple(face for face in place.faces if NORMALS[shape][face][0] != axis)
    covered = (end - start) * (1 + mirrored)
    area = np.sum([_area(chamber, face) * (covered if face in banded else 1.0) for face in place.faces], axis=0)
    # The field takes a polygon as the cylinder of the same section, whose side is a little smaller.
    in_the_field = area / np.sqrt(polygon_factor(chamber.lining)) if "side" in place.faces else area
    side = chamber.height if axis == HEIGHT else chamber.length
    zone, load = np.rint(inputs.get(f"{path}.zone", 1)).astype(np.intp) - 1, inputs.get(f"{path}.relative_load", 1.0)
    return Bank(path, place, banded, start, end, width, mirrored, side, area, zone, load * in_the_field)


def _area(chamber: Chamber, face: str) -> Floats:
    if face == "side":
        return chamber.length * (2 * chamber.height if chamber.is_box else chamber.perimeter)
    return chamber.length * chamber.width if chamber.is_box and face in ("roof", "floor") else chamber.section


def limit_bands(banks: list[Bank], result: Result) -> None:
    for bank in banks:
        overlap = np.maximum(2 * bank.end - 1, 0.0) * bank.mirrored if bank.banded else np.zeros(result.size)
        for other in banks:
            if other is not bank:
                overlap = np.maximum(overlap, np.where(other.share > 0, _overlap(bank, other), 0.0))
        value = np.where(overlap > _ROUNDING, -overlap, bank.width if bank.banded else 1.0)
        result.limit(f"{bank.path}.band", value, min=_NARROWEST_BAND, where=bank.share > 0)


def _overlap(bank: Bank, other: Bank) -> Floats:
    """The greatest share of a face that two banks both cover."""
    greatest = np.zeros_like(bank.start)
    for face in set(bank.place.faces) & set(other.place.faces):
        pairs = [(one, two) for one in bank.bands(face) for two in other.bands(face)]
        if bank.place.axis == other.place.axis:
            shares = [np.maximum(np.minimum(one[1], two[1]) - np.maximum(one[0], two[0]), 0.0) for one, two in pairs]
        else:
            shares = [(one[1] - one[0]) * (two[1] - two[0]) for one, two in pairs]
        greatest = np.maximum(greatest, np.sum(shares, axis=0))
    return greatest
