"""How the elements sit in the chamber: the sizes that they take from it, and whether they fit it."""

import numpy as np

from objectives.arrays import Bools, Floats
from objectives.contract import Inputs, Result, Value
from objectives.errors import InputError, join
from objectives.models.heater.circuit import Circuit
from objectives.models.heater.forms import FORMS
from objectives.models.resistance_furnace.chamber import Chamber
from objectives.units import LENGTH, TEMPERATURE_DIFFERENCE, show

_LEAST_ELEMENT_LEAD = 50.0
"""K. Elements usually run at least this much hotter than their chamber."""
_PEAK_ALLOWANCE = 50.0
"""K. An estimate of how far the brick behind the elements passes its classification in a kiln at cone 10."""
_HAIRPIN_SHARE = 0.95
"""The share of the inside height that a hairpin's legs may take, after sicelement.com."""
_CIRCUIT_DEFAULTS: dict[str, Value] = {"connection": "single-phase", "branches": 1.0, "elements_in_series": 1.0}


def sizes_for(heater: Inputs, chamber: Chamber, zone_length: Floats | None) -> dict[str, Value]:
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


def limit_ceramic_elements(
    form: str, chamber: Chamber, heater: Result, result: Result, zone: str, heated: Bools
) -> None:
    """A hairpin hangs from the roof. A rod spans the chamber in whichever direction is longest, but not a tunnel."""
    if FORMS[form].kind != "ceramic":
        return
    prefix, cold_end = join(zone, "heater"), heater["cold_end_length"]
    if FORMS[form].family == "mosi2":
        room = _HAIRPIN_SHARE * chamber.inside_height
        result.limit(f"{prefix}.cold_end_length", cold_end, min=chamber.thickness("roof_layers"), where=heated)
    else:
        room = np.maximum(np.maximum(chamber.width, chamber.height), 0.0 if zone else chamber.length)
        wall = chamber.thickness()
        result.warn(
            cold_end < wall,
            lambda design: (
                f"{prefix}: The rods' cold ends are {show(cold_end[design], LENGTH)} long, but the wall is "
                f"{show(wall[design], LENGTH)} thick. Order longer cold ends, or rods with separate leads."
            ),
        )
    result.limit(f"{prefix}.hot_span", heater["hot_span"], max=room, where=heated)
