"""Leaks and fittings, which no drawing shows: their defaults, and what to say about them."""

import numpy as np

from objectives.arrays import Bools, Floats
from objectives.contract import Entry, Inputs, Pick, Result, Value
from objectives.errors import join
from objectives.models.resistance_furnace.load.charge import atmosphere_of
from objectives.models.resistance_furnace.losses.inputs import CONSTRUCTION, FITTINGS_HEAT_CAPACITIES, LEAK_COEFFICIENTS
from objectives.units import celsius

_WORDS = tuple(LEAK_COEFFICIENTS)
_COOLEST_FURNACE = celsius(600)
"""A cooler chamber of fibre is an oven, whose liner is sheet metal. A hotter one has a ceramic hearth."""
_WHY = {
    "brick-kiln": "the walls do not begin with fibre or board",
    "chamber-furnace": "the walls begin with fibre or board, so it counts a hearth, a door frame and element carriers",
    "fibre": "the walls begin with fibre, wool or board, and the chamber is as cool as an oven",
}


def default_construction(inputs: Inputs, hottest: Floats) -> dict[str, Value]:
    """`inputs` are as the study gives them. Without a schedule, leaks and fittings count only if it names one."""
    if inputs.values.get("operation") != "schedule" and not any(each.name in inputs for each in CONSTRUCTION):
        return {}
    # The leak accounts for what this stands for elsewhere.
    defaults: dict[str, Value] = {"unaccounted_fraction": 0.0}
    if "construction" not in inputs:
        of_fibre = np.where(hottest >= _COOLEST_FURNACE, _WORDS.index("chamber-furnace"), _WORDS.index("fibre"))
        index = np.where(_faces_fibre(inputs, hottest), of_fibre, _WORDS.index("brick-kiln"))
        if isinstance(inputs.values.get("atmosphere", ""), str) and atmosphere_of(inputs) != "air":
            index[:] = _WORDS.index("sealed")
        defaults["construction"] = _WORDS[index[0]] if (index == index[0]).all() else Pick(_WORDS, index)
        inputs = inputs.with_values(defaults)
    for name, figures in (
        ("leak_coefficient", LEAK_COEFFICIENTS),
        ("fittings_heat_capacity", FITTINGS_HEAT_CAPACITIES),
    ):
        defaults[name] = inputs.lookup("construction", figures)
    return defaults


def _faces_fibre(inputs: Inputs, hottest: Floats) -> Bools:
    """Whether the walls' first layer that is not metal is fibre or board. In a tunnel, the hottest zone decides."""
    found = _begins_with_fibre(inputs, "lining.layers")
    for zone in reversed(inputs.items("zones") if inputs.values.get("operation") == "continuous" else []):
        own = join(zone, "lining.layers")
        is_fibre = _begins_with_fibre(inputs, own if own in inputs else "lining.layers")
        found = np.where(inputs.get(f"{zone}.temperature", 0.0) == hottest, is_fibre, found)
    return found


def _begins_with_fibre(inputs: Inputs, layers: str) -> Bools:
    found = np.zeros(inputs.size, dtype=bool)
    for path in reversed(inputs.items(layers)):
        if f"{path}.material" not in inputs:
            continue
        material = inputs.entries(f"{path}.material", "materials")
        counts = (inputs.get(f"{path}.thickness", 0.0) > 0) & material.where(
            lambda entry: entry.values.get("family") != "metal"
        )
        if f"{path}.kind" in inputs:
            counts &= _is_word(inputs, f"{path}.kind", "solid")
        found = np.where(counts, material.where(_is_fibre), found)
    return found


def _is_fibre(entry: Entry) -> bool:
    """The handbook's materials share one family, so their ids tell."""
    family = entry.values.get("family", "")
    return any(word in (entry.id if family == "handbook" else family) for word in ("fibre", "wool", "board"))


def _is_word(inputs: Inputs, path: str, word: str) -> Bools:
    pick = inputs.words(path)
    return np.array([option == word for option in pick.options])[pick.index]


def leak_conductance(inputs: Inputs, wall_area: Floats) -> Floats:
    """W/K."""
    return inputs.get("leak_coefficient", 0.0) * wall_area


def fittings_capacity(inputs: Inputs, wall_area: Floats) -> Floats:
    """J/K."""
    return inputs.get("fittings_heat_capacity", 0.0) * wall_area


def mark_unused(inputs: Inputs, heats_fittings: bool, result: Result) -> None:
    given = {each.name for each in CONSTRUCTION if inputs.given(each.name)}
    # Each of them alone still brings in the leak, and takes away the default unaccounted_fraction.
    because = "the furnace never cools, and another input counts its leak"
    result.mark_unused("fittings_heat_capacity", not heats_fittings and len(given) > 1, because)
    if "leak_coefficient" in given and not heats_fittings:
        result.mark_unused("construction", True, "leak_coefficient is given, and the furnace never cools")
    elif given >= {"leak_coefficient", "fittings_heat_capacity"}:
        result.mark_unused("construction", True, "leak_coefficient and fittings_heat_capacity are both given")


def add_remarks(inputs: Inputs, hottest: Floats, heats_fittings: bool, result: Result) -> None:
    if "construction" not in inputs:
        result.warn(
            inputs.word("operation") == "cold-batch",
            "construction is not given, so leaks and fittings are not counted. Without them a firing from cold was "
            '20 % low in energy and 32 % low in power on real kilns. Set construction, such as "brick-kiln".',
        )
        return
    if not heats_fittings:
        result.warn(
            inputs.given("fittings_heat_capacity") and not any(map(inputs.given, ("construction", "leak_coefficient"))),
            "The furnace never cools, so the value of fittings_heat_capacity has no effect. Giving it only brings in "
            "the default leak_coefficient. Give that, or construction, instead.",
        )
        return
    if inputs.given("fittings_heat_capacity"):
        return
    if inputs.given("construction"):
        result.warn(
            _is_word(inputs, "construction", "brick-kiln") & _faces_fibre(inputs, hottest),
            'The hot face is fibre, but the figures of construction = "brick-kiln" were fitted to brick kilns. Set '
            'construction = "chamber-furnace", or "fibre" for a bare box or an oven.',
        )
    else:
        for word, why in _WHY.items():
            result.note(_is_word(inputs, "construction", word), f'construction is taken as "{word}", because {why}.')
    result.warn(
        _is_word(inputs, "construction", "fibre") & (not inputs.items("fixtures")),
        'construction = "fibre" is a bare box. List any hearth, muffle, liner or shelves under fixtures, or the '
        'furnace will seem to heat up far too fast. For a factory-built furnace, set construction = "chamber-furnace".',
    )
