"""The one table of materials. Each public module here adds `entries()`, and the `FIELDS` that only they need."""

import importlib
import math
import pkgutil
from collections.abc import Iterator
from dataclasses import replace

from objectives import units
from objectives.catalog._vacuum import OUTGASSING_EXPONENT, OUTGASSING_RATE
from objectives.catalog.materials._defaults import with_defaults, without
from objectives.catalog.materials._outgassing import OTHER_SHIELD as OTHER_SHIELD
from objectives.catalog.materials._outgassing import OTHER_SOLID as OTHER_SOLID
from objectives.catalog.materials._outgassing import with_outgassing
from objectives.contract import Entry, Field, Flag, Items, Number, Option, Property, Table, Text, Words
from objectives.errors import InputError

_SOURCES = [
    importlib.import_module(f"{__name__}.{module.name}")
    for module in pkgutil.iter_modules(__path__)
    if not module.name.startswith("_")
]
_LEAST_CONDUCTIVITY = 1e-5
_SHARED_FIELDS: tuple[Field, ...] = (
    Text("family", "Kind of product, such as insulating-brick or fibre-blanket"),
    Property("conductivity", "Thermal conductivity", units.CONDUCTIVITY, (0, 1e4)),
    Number(
        "conductivity_spread",
        "Scatter of the conductivity between makers, as the fraction that an uncertainty study uses by default",
        units.RATIO,
        (0, 1),
        default_note="0.15",
    ),
    Number("density", "Bulk density", units.DENSITY, (0.1, 25_000), usual=(20, 23_000)),
    Number(
        "porosity",
        "Fraction of the volume that is pores. Hydrogen, helium or carburizing gas in them raises the conductivity",
        units.RATIO,
        (0, 1),
        default_note="1 − density/2700 kg/m³ for brick, castable, fibre and back-up board; otherwise 0",
        estimate=True,
    ),
    Property("specific_heat", "True specific heat", units.SPECIFIC_HEAT, (1, 1e6), usual=(100, 6000)),
    Number("max_temperature", "Highest temperature in continuous service", units.TEMPERATURE, (200, 5000)),
    Number(
        "peak_temperature",
        "Highest temperature for a short peak, which is the maker's classification temperature",
        units.TEMPERATURE,
        (200, 5000),
        default_note="max_temperature",
    ),
    Property("emissivity", "Total emissivity of the surface", units.RATIO, (0, 1), default_note="0.8"),
    Number(
        "price_per_kg", "Price per kilogram. The built-in prices are estimates in US dollars", units.MONEY, (0, 1e9)
    ),
    Flag("hot_face", "Whether the material may face the chamber", default_note="true"),
    Number(
        "hot_face_margin",
        "Margin to its temperature limit with which a material may face the chamber although hot_face is false",
        units.TEMPERATURE_DIFFERENCE,
        (0, 5000),
        default_note="no margin is enough",
    ),
    Flag("load_bearing", "Whether the material can carry a hearth", default_note="true"),
    Words(
        "atmospheres",
        "Atmospheres in which the material may serve",
        ("air", "inert", "reducing", "vacuum"),
        default_note="all",
    ),
    Items(
        "stock_thicknesses",
        "Thicknesses in which the material is sold",
        Number("thickness", "One thickness in which the material is sold", units.LENGTH, (1e-5, 2)),
    ),
    Option(
        "sold_as",
        "Kind of piece in which the material is sold and counted",
        ("brick", "board", "roll", "bag", "none", "module"),
        default_note="by family; otherwise none",
    ),
    Number(
        "piece_length",
        "Length of one brick, board, roll or module",
        units.LENGTH,
        (0.001, 1000),
        default_note="230 mm for a brick, 1200 mm for a board, 7620 mm for a roll, 305 mm for a module",
    ),
    Number(
        "piece_width",
        "Width of one brick, board, roll or module",
        units.LENGTH,
        (0.001, 10),
        default_note="114 mm for a brick, 600 mm for a board, 610 mm for a roll, 305 mm for a module",
    ),
    Number("bag_mass", "Mass of one bag of castable", units.MASS, (0.01, 10_000), default_note="25 kg"),
    OUTGASSING_RATE,
    OUTGASSING_EXPONENT,
)
_OUTDATED_BY = {
    "conductivity": ("conductivity_spread",),
    "max_temperature": ("max_heating_temperature", "peak_temperature"),
    "hot_face": ("hot_face_margin",),
    "sold_as": ("piece_length", "piece_width", "bag_mass"),
}
"""A property that the user states, and those from `like` that then cannot be trusted."""


def _load() -> Iterator[Entry]:
    for source in _SOURCES:
        for entry in source.entries():
            yield with_outgassing(with_defaults(entry))


def _finish(entry: Entry, stated: frozenset[str]) -> Entry:
    conductivity = entry.values.get("conductivity")
    if conductivity and conductivity.kind != "line" and min(conductivity.y) < _LEAST_CONDUCTIVITY:
        if "layer_pitch" not in entry.values:
            raise InputError("conductivity", "it is not positive", "Give the material's real conductivity.")
        # An ideal stack of shields has none, but the solvers divide by it.
        floored = replace(conductivity, y=tuple(max(value, _LEAST_CONDUCTIVITY) for value in conductivity.y))
        entry = replace(entry, values={**entry.values, "conductivity": floored})
    entry = without(entry, *(key for name in stated for key in _OUTDATED_BY.get(name, ()) if key not in stated))
    if entry.values.get("peak_temperature", math.inf) < entry.values.get("max_temperature", 0.0):
        fix = "Give the classification temperature here, and the lower limit for continuous service as max_temperature."
        raise InputError("peak_temperature", "it is below max_temperature", fix)
    return with_defaults(entry)


TABLE = Table(
    "materials",
    "Refractories, insulation and metals",
    (*_SHARED_FIELDS, *(declared for source in _SOURCES for declared in getattr(source, "FIELDS", ()))),
    _load,
    _finish,
    listed=("family", "max_temperature", "density", "price_per_kg"),
)
