"""What leaves a chamber, or each zone of a tunnel, through doors, ports and the ends of a work tube."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from objectives.arrays import Floats, Numbers
from objectives.contract import Inputs, Result, Value
from objectives.errors import InputError
from objectives.models.resistance_furnace.chamber import Chamber
from objectives.models.resistance_furnace.load.charge import atmosphere_of
from objectives.physics.constants import GRAVITY
from objectives.physics.gases import AIR, room_density
from objectives.physics.openings import rectangular_transmission, round_transmission
from objectives.units import HOUR, celsius

BORE_SHARE = 0.85
"""An estimate of a work tube's bore, as a share of its outside diameter."""
DISCHARGE_COEFFICIENT = 0.6
ROUND_DOOR = 0.719
"""A round door passes as much air as a rectangle whose width·height^1.5 is this times diameter^2.5."""
_AIR_ITERATIONS = 30
"""Each at least halves the error."""
_BY_THE_HOUR = ("openings_per_hour", "open_time")


@dataclass(frozen=True)
class Openings:
    """Means over the time. Each array has one row for each chamber."""

    black_areas: Floats
    """The black area [m²] that would radiate as much."""
    air_conductances: Floats
    """The heat that the room's air carries off through open doors, for each kelvin of the chamber's rise [W/K]."""
    lets_air_in: bool

    @staticmethod
    def of(
        inputs: Inputs, chambers: Sequence[Chamber], temperatures: Sequence[Floats] | Floats, shares: Numbers = 1.0
    ) -> "Openings":
        """A zone's chamber has the whole tunnel's length, of which it takes its share."""
        areas, conductances = np.zeros((2, len(chambers), inputs.size))
        designs, hot = np.arange(inputs.size), np.asarray(temperatures)
        depths = np.array([chamber.greatest_thickness for chamber in chambers])
        wall_areas = shares * np.array([chamber.area for chamber in chambers])
        doors = [path for path in inputs.items("openings") if _is_opened_by_the_hour(inputs, path)]
        for path in inputs.items("openings"):
            place = np.minimum(np.rint(inputs[f"{path}.zone"]).astype(np.intp), len(chambers)) - 1, designs
            areas[place] += radiating_area(inputs, path, depths[place])
            if path in doors:
                conductances[place] += _air_conductance(inputs, path, hot[place], wall_areas[place])
        for row, stack in ((0, "layers"), (-1, "door_layers")):
            areas[row] += tube_end_area(inputs, chambers[row], stack)
        return Openings(areas, conductances, bool(doors))


def default_open_fractions(inputs: Inputs) -> dict[str, Value]:
    return {
        f"{path}.open_fraction": np.minimum(_open_share(inputs, path), 1.0)
        for path in inputs.items("openings")
        if all(f"{path}.{name}" in inputs for name in _BY_THE_HOUR)
    }


def _open_share(inputs: Inputs, path: str) -> Floats:
    return inputs[f"{path}.openings_per_hour"] * inputs[f"{path}.open_time"] / HOUR


def _is_opened_by_the_hour(inputs: Inputs, path: str) -> bool:
    given = [name for name in _BY_THE_HOUR if f"{path}.{name}" in inputs]
    if given and inputs.given(f"{path}.open_fraction"):
        fix = "Give either open_fraction, or both openings_per_hour and open_time."
        raise InputError(f"{path}.{given[0]}", "it cannot go with open_fraction, which it replaces", fix)
    if len(given) == 1:
        missing = next(name for name in _BY_THE_HOUR if name not in given)
        raise InputError(f"{path}.{missing}", f"it is missing, and {given[0]} needs it", "Give both, or open_fraction.")
    return bool(given)


def radiating_area(inputs: Inputs, opening: str, wall_thickness: Floats) -> Floats:
    """The black area that would lose as much as this opening does on average."""
    given = [name for name in ("diameter", "width", "height") if f"{opening}.{name}" in inputs]
    depth = inputs.get(f"{opening}.depth", wall_thickness)
    if given == ["diameter"]:
        area = _round_area(inputs[f"{opening}.diameter"], depth)
    elif given == ["width", "height"]:
        width, height = inputs[f"{opening}.width"], inputs[f"{opening}.height"]
        area = width * height * rectangular_transmission(width, height, depth)
    else:
        cause = f"it has {' and '.join(given) or 'no size'}"
        raise InputError(opening, cause, "Give either diameter, or both width and height.")
    return area * inputs[f"{opening}.open_fraction"] * inputs[f"{opening}.emissivity"]


def _round_area(diameter: Floats, depth: Floats) -> Floats:
    return np.asarray(np.pi / 4 * diameter**2 * round_transmission(diameter, depth))


def tube_end_area(inputs: Inputs, chamber: Chamber, stack: str) -> Numbers:
    if chamber.lining.word("geometry") != "tube" or inputs.word("tube_ends") == "plugged":
        return 0.0
    bore = inputs.get("uniformity.tube_bore", BORE_SHARE * chamber.width)
    return _round_area(bore, chamber.thickness(stack) if inputs.word("tube_ends") == "open" else np.zeros(inputs.size))


def _air_conductance(inputs: Inputs, path: str, hot: Floats, wall_area: Floats) -> Floats:
    if atmosphere_of(inputs) == "vacuum":
        return np.zeros(inputs.size)
    capacity, share = door_air(inputs, path, hot, wall_area)
    return np.asarray(capacity * share * inputs[f"{path}.open_fraction"] * inputs.flag(f"{path}.upright"))


def door_air(inputs: Inputs, path: str, hot: Floats, wall_area: Floats) -> tuple[Floats, Floats]:
    """The two-way flow through a doorway times its specific heat [W/K], and the share by which the walls warm it.

    flow = (Cd/3)·width·height^1.5·ρ·√(g·Δρ/ρ)/((1 + (ρ/ρ_hot)^⅓)/2)^1.5, and share = 1 − exp(−h·A/(flow·c)).
    """
    room = inputs["ambient_temperature"]
    if f"{path}.diameter" in inputs:
        size = ROUND_DOOR * inputs[f"{path}.diameter"] ** 2.5
    else:
        size = inputs[f"{path}.width"] * inputs[f"{path}.height"] ** 1.5
    scale = DISCHARGE_COEFFICIENT / 3 * size * room_density("air") * celsius(20) / room * AIR.specific_heat
    rise, walls = np.maximum(hot - room, 0.0), inputs["convection_coefficient"] * wall_area
    share = capacity = np.ones(inputs.size)
    for _ in range(_AIR_ITERATIONS):
        expansion = 1 + share * rise / room
        capacity = scale * np.sqrt(GRAVITY * (1 - 1 / expansion)) / ((1 + np.cbrt(expansion)) / 2) ** 1.5
        share = -np.expm1(-np.divide(walls, capacity, out=np.zeros(inputs.size), where=capacity > 0))
    return capacity, share


def check_openings(inputs: Inputs, chambers: Sequence[Chamber], result: Result) -> None:
    is_tunnel = inputs.word("operation") == "continuous"
    for path in inputs.items("openings"):
        if is_tunnel:
            fix = f"Give from 1 to {len(chambers)}."
            result.reject(np.rint(inputs[f"{path}.zone"]) > len(chambers), f"{path}.zone", "there is no such zone", fix)
        result.mark_unused(f"{path}.zone", not is_tunnel, "only a tunnel has zones")
        if f"{path}.open_time" not in inputs:
            result.mark_unused(f"{path}.upright", True, "the room's air counts only for a door with open_time")
            continue
        result.mark_unused(f"{path}.upright", atmosphere_of(inputs) == "vacuum", "the chamber is under vacuum")
        result.reject(
            _open_share(inputs, path) > 1 + 1e-9,
            f"{path}.open_time",
            "with openings_per_hour the door would be open for more than an hour in each hour",
            "Lower one of the two.",
        )
    has_tube = any(chamber.lining.word("geometry") == "tube" for chamber in (chambers[0], chambers[-1]))
    result.mark_unused("tube_ends", not has_tube, 'lining.geometry is not "tube"')
