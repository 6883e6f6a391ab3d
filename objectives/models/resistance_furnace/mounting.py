"""How the elements and the load sit in the chamber: the sizes that elements take from it, and what it must stand."""

from collections.abc import Mapping

import numpy as np

from objectives.arrays import Bools, Floats, Ints
from objectives.contract import Inputs, Pick, Result, Value
from objectives.errors import InputError, join
from objectives.models.heater.circuit import Circuit, is_word
from objectives.models.heater.fit import ROD_TOLERANCE
from objectives.models.heater.forms import FORMS
from objectives.models.heater.inputs import ACROSS_THE_CHAMBER
from objectives.models.resistance_furnace.chamber import Chamber
from objectives.units import TEMPERATURE_DIFFERENCE, show

_LEAST_ELEMENT_LEAD = 50.0
"""K. Elements usually run at least this much hotter than their chamber."""
_PEAK_ALLOWANCE = 50.0
"""K. An estimate of how far the brick behind the elements passes its classification in a kiln at cone 10."""
_SOFT_FLOOR_LOAD = 100.0
"""kg/m². An estimate of what a floor of fibre or felt carries."""
_DIRECTIONS = _WIDTH, _HEIGHT, _LENGTH = "width", "height", "length"
"""Of two equal sizes, a rod takes the earlier one."""
_CIRCUIT_DEFAULTS: dict[str, Value] = {"connection": "single-phase", "branches": 1.0, "elements_in_series": 1.0}


def sizes_for(heater: Inputs, chamber: Chamber, zone_length: Floats | None) -> dict[str, Value]:
    """What the elements take from the chamber. `zone_length` [m] is given in a tunnel."""
    sizes = {"in_chamber": 1.0, "wall_thickness": chamber.thickness(), **_coil_sizes(heater, chamber, zone_length)}
    if heater.word("form") not in ACROSS_THE_CHAMBER:
        return sizes
    form = FORMS[heater.word("form")]
    heater = heater.with_values({"mounting": heater.values.get("mounting", "wall")})
    spans = _spans(chamber, zone_length)
    is_open = np.ones(spans.shape, dtype=bool)
    is_open[_DIRECTIONS.index(_LENGTH)] = zone_length is None or form.family != "sic"
    along = _direction(heater, chamber, spans, is_open)
    sizes |= {"runs_along": Pick(_DIRECTIONS, along), "span": np.choose(along, spans)}
    is_upright = (along == _DIRECTIONS.index(_HEIGHT)) | chamber.is_standing & (along == _DIRECTIONS.index(_LENGTH))
    if form.family == "sic":
        thicker = np.maximum(chamber.thickness("roof_layers"), chamber.thickness("floor_layers"))
        sizes["wall_thickness"] = np.where(is_upright, thicker, chamber.thickness())
    elif form.family == "mosi2":
        sizes["wall_thickness"] = np.where(is_upright, chamber.thickness("roof_layers"), chamber.thickness())
    elif form.kind != "spiral" and heater.values["mounting"] != "wall":
        sizes["wall_thickness"] = np.select(
            [is_word(heater, "mounting", face) for face in ("roof", "hearth")],
            [chamber.thickness(stack) for stack in ("roof_layers", "floor_layers")],
            chamber.thickness(),
        )
    return sizes


def direction_among(heater: Inputs, chamber: Chamber, allowed: Mapping[str, Bools]) -> Pick:
    """`runs_along` for elements that may lie only in some directions. What the study gives is kept."""
    is_open = np.array([allowed.get(word, np.zeros(heater.size, dtype=bool)) for word in _DIRECTIONS])
    return Pick(_DIRECTIONS, _direction(heater, chamber, _spans(chamber, None), is_open))


def _spans(chamber: Chamber, zone_length: Floats | None) -> Floats:
    return np.array([chamber.width, chamber.inside_height, chamber.length if zone_length is None else zone_length])


def _direction(heater: Inputs, chamber: Chamber, spans: Floats, is_open: Bools) -> Ints:
    """For each design, the position in `_DIRECTIONS` of the size along which its elements lie.

    `is_open` has a row for each direction, and tells whether the elements may take it by default.
    """
    form = FORMS[heater.word("form")]
    if "runs_along" in heater:
        return heater.lookup("runs_along", {word: place for place, word in enumerate(_DIRECTIONS)}).astype(np.intp)
    if form.family == "sic" and "element" in heater:
        spans = np.where(is_open, spans, -np.inf)
        holds = spans + ROD_TOLERANCE >= heater.entries("element", "elements").number("hot_length")
        shortest = np.where(holds, spans, np.inf).argmin(axis=0)
        return np.asarray(np.where(holds.any(axis=0), shortest, spans.argmax(axis=0)))
    is_upright = np.full(heater.size, form.kind == "ceramic")
    if form.kind in ("wire", "ribbon"):
        is_upright = is_word(heater, "mounting", "wall")
    width, height, length = map(_DIRECTIONS.index, (_WIDTH, _HEIGHT, _LENGTH))
    usual = np.where(is_upright, height, width if chamber.is_box else length)
    other = np.where(is_open[width], width, length)
    return np.where(np.choose(usual, is_open), usual, other)


def check_rods(
    heater: Inputs, chamber: Chamber, result: Result, key: str, *, is_tunnel: bool, where: Bools | bool = True
) -> None:
    """Rods pass through both walls at their ends, which a tunnel does not have, and of which one may be a door."""
    if heater.values.get("form") != "sic-rod":
        return
    is_lengthwise = is_word(heater, "runs_along", _LENGTH) & where
    if is_tunnel:
        cause = "SiC rods cannot lie along a tunnel, because their ends must pass through its walls"
        result.reject(is_lengthwise, f"{key}.runs_along", cause, 'Give "width" or "height", or leave it out.')
    elif not chamber.is_standing:
        result.warn(
            is_lengthwise,
            f"{key}: The rods lie along the length, so they pass through both ends of the chamber. If one end is a "
            "door, take shorter rods that lie along the width or the height.",
        )


def _coil_sizes(heater: Inputs, chamber: Chamber, zone_length: Floats | None) -> dict[str, Value]:
    """The sizes that coils take from the chamber. In a tunnel they go around the section, along one zone."""
    length = chamber.wall_height if zone_length is None else zone_length
    if heater.word("form") != "tube-wound":
        lap = chamber.lap_length if zone_length is None else chamber.perimeter
        return {"lap_length": lap, "wall_height": length} if "laps" in heater else {}
    if chamber.lining.word("geometry") not in ("tube", "capped-cylinder"):
        raise InputError("form", '"tube-wound" needs a work tube', 'Set lining.geometry = "tube".')
    for key, source in (("mandrel_diameter", "diameter"), ("groove_length", "length"), ("pitch_ratio", "length")):
        if heater.given(key):
            raise InputError(key, f"on a work tube it follows from lining.{source}", "Remove it here.")
    wired = heater.with_values({key: heater.values.get(key, value) for key, value in _CIRCUIT_DEFAULTS.items()})
    return {"mandrel_diameter": chamber.width, "groove_length": length / Circuit(wired).count}


def limit_wall(chamber: Chamber, heater: Result, result: Result, zone: str, heated: Bools) -> None:
    """The wall behind the elements is taken as midway between them and the chamber."""
    inside, element = chamber.lining["hot_face_temperature"], heater["element_temperature"]
    name, is_peak = join(zone, "wall_temperature"), chamber.lining.word("rating") == "short-peak"
    wall = result[name] = (inside + element) / 2
    highest = chamber.face_limit + (_PEAK_ALLOWANCE if is_peak else 0.0)
    result.limit(name, wall, max=highest, scale=100.0, where=heated)
    result.note(
        element < inside + _LEAST_ELEMENT_LEAD,
        f"{join(zone, 'heater')}: The elements run less than {show(_LEAST_ELEMENT_LEAD, TEMPERATURE_DIFFERENCE)} above "
        "the chamber. They then last longer, but use more material than is usual.",
    )
    if is_peak and chamber.lining.wanted is None:
        excess = wall - Chamber(chamber.lining.with_values({"rating": "continuous"})).face_limit
        result.note(
            excess > 0,
            lambda design: (
                f"The wall behind the elements runs {show(excess[design], TEMPERATURE_DIFFERENCE, digits=3)} above its "
                "continuous rating at the peak. Expect the grooves to wear."
            ),
        )


def limit_hearth(inputs: Inputs, chambers: list[Chamber], mass: Floats, result: Result) -> None:
    """A floor of fibre or felt carries only a light load, unless posts pass through it. `mass` [kg] is one load's."""
    floors = [chamber for chamber in chambers if chamber.has_roof]
    if not floors or "vacuum" in inputs:
        return
    is_tunnel = inputs.word("operation") == "continuous"
    is_weak, worst = np.zeros(inputs.size, dtype=bool), np.zeros(inputs.size)
    for chamber in floors:
        area = chamber.width * (inputs["pitch"] if is_tunnel else chamber.length) if chamber.is_box else chamber.section
        lining = chamber.lining
        posts = sum((lining[f"{bridge}.area"] for bridge in lining.items("bridges")), np.zeros(inputs.size))
        yields = _has_soft_floor(chamber) & (posts == 0)
        is_weak, worst = is_weak | yields, np.where(yields, np.maximum(worst, mass / area), worst)
    if is_weak.any():
        result.limit("hearth", worst, max=_SOFT_FLOOR_LOAD, where=is_weak)


def _has_soft_floor(chamber: Chamber) -> Bools:
    lining, is_soft = chamber.lining, np.zeros(chamber.lining.size, dtype=bool)
    for path in reversed(chamber.layers("floor_layers")):
        if lining.word(f"{path}.kind") != "gap":
            material = lining.entries(f"{path}.material", "materials")
            own = material.where(lambda entry: entry.values.get("load_bearing") is False)
            is_soft = np.where(chamber.layer_thickness(path) > 0, own, is_soft)
    return is_soft
