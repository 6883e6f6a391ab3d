"""Properties that follow from a material's family and density where nobody has given them."""

from dataclasses import replace
from fnmatch import fnmatchcase
from typing import Any

from objectives.catalog._files import ESTIMATE
from objectives.contract import Entry

_SOLID_DENSITY = 2700.0
"""kg/m³ of an aluminosilicate without pores."""
_POROUS_FAMILIES = ("fibre-*", "*-brick", "castable", "back-up-board", "handbook")
_SOLD_AS = {
    "*-brick": "brick",
    "fibre-board": "board",
    "back-up-board": "board",
    "fibre-blanket": "roll",
    "fibre-module": "module",
    "castable": "bag",
}
_USUAL_PIECES = {
    "brick": {"piece_length": 0.230, "piece_width": 0.114},
    "board": {"piece_length": 1.200, "piece_width": 0.600},
    "roll": {"piece_length": 7.620, "piece_width": 0.610},
    "module": {"piece_length": 0.305, "piece_width": 0.305},
    "bag": {"bag_mass": 25.0},
}
_FROM_DENSITY = f"{ESTIMATE}: 1 − density/{_SOLID_DENSITY:.0f} kg/m³"
_FROM_FAMILY = "usual for this kind of product"
_FINE_PORES = f"{ESTIMATE}: its pores are too fine for a gas in them to conduct freely"


def without(entry: Entry, *keys: str) -> Entry:
    values = {key: value for key, value in entry.values.items() if key not in keys}
    origins = {key: origin for key, origin in entry.origins.items() if key not in keys}
    return replace(entry, values=values, origins=origins, estimates=entry.estimates.difference(keys))


def supplemented(entry: Entry, values: dict[str, Any], origin: str) -> Entry:
    """The entry with those of `values` that it lacks. They are estimates if their origin says so."""
    added = {key: value for key, value in values.items() if key not in entry.values}
    return replace(
        entry,
        values={**entry.values, **added},
        origins={**entry.origins, **dict.fromkeys(added, origin)},
        estimates=entry.estimates.union(added) if origin.startswith(ESTIMATE) else entry.estimates,
    )


def with_defaults(entry: Entry) -> Entry:
    """The entry with its porosity and the pieces that it is sold in. Defaults from `like` are derived anew."""
    entry = without(entry, *(key for key, origin in entry.origins.items() if origin in (_FROM_DENSITY, _FROM_FAMILY)))
    family = entry.values.get("family", "")
    if entry.id == "microporous-panel":
        entry = supplemented(entry, {"porosity": 0.0}, _FINE_PORES)
    if "density" in entry.values and any(fnmatchcase(family, pattern) for pattern in _POROUS_FAMILIES):
        entry = supplemented(entry, {"porosity": max(0.0, 1 - entry.values["density"] / _SOLID_DENSITY)}, _FROM_DENSITY)
    for pattern, sold_as in _SOLD_AS.items():
        if fnmatchcase(family, pattern):
            entry = supplemented(entry, {"sold_as": sold_as}, _FROM_FAMILY)
    return supplemented(entry, _USUAL_PIECES.get(entry.values.get("sold_as", ""), {}), _FROM_FAMILY)
