"""Ready-made materials for a furnace's load and its fixtures."""

from collections.abc import Iterator
from typing import Any

from objectives import units
from objectives.catalog import materials
from objectives.catalog._files import ESTIMATE, read_rows, table_curve
from objectives.contract import Entry, Flag, Number, Property, Table
from objectives.errors import InputError
from objectives.units import ZERO_CELSIUS, celsius

_INHERITED = ("density", "conductivity", "specific_heat", "emissivity")
_MELTING = ("melting_temperature", "latent_heat")


def _stated(row: dict[str, str]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for key, column in (("conductivity", "conductivity_degC_W_mK"), ("specific_heat", "specific_heat_degC_J_kgK")):
        if row[column]:
            values[key] = table_curve(row[column], ZERO_CELSIUS)
    for key, column in (("density", "density_kg_m3"), ("emissivity", "emissivity")):
        if row[column]:
            values[key] = float(row[column])
    if row["metal"]:
        values["metal"] = True
    if row["id"] == "titanium-alloy":
        values["takes_nitrogen"] = True
    if row["latent_heat_kJ_kg"]:
        values["melting_temperature"] = celsius(float(row["melting_temperature_degC"]))
        values["latent_heat"] = 1000 * float(row["latent_heat_kJ_kg"])
    return values


def _load() -> Iterator[Entry]:
    for row in read_rows("loads.csv"):
        like = materials.TABLE.built_in[row["like"]] if row["like"] else Entry("", {})
        values = {key: like.values[key] for key in _INHERITED if key in like.values}
        if "emissivity" in values:
            values["emissivity"] = float(values["emissivity"].y[0])
        origins = {key: like.origins.get(key, ESTIMATE) for key in values}
        stated = _stated(row)
        estimates = (like.estimates & (values.keys() - stated.keys())) | frozenset(row["estimates"].split())
        origins |= dict.fromkeys(stated, row["source"]) | dict.fromkeys(row["estimates"].split(), ESTIMATE)
        yield Entry(row["id"], values | stated, row["name"], origins, frozenset(estimates), row["note"])


def _finish(entry: Entry, stated: frozenset[str]) -> Entry:
    missing = [key for key in _MELTING if key not in entry.values]
    if len(missing) == 1:
        raise InputError(missing[0], "it is missing", "Give both melting_temperature and latent_heat, or neither.")
    return entry


TABLE = Table(
    "loads",
    "Materials of a furnace's load and fixtures",
    (
        Number("density", "Density of the solid", units.DENSITY, (1, 25_000), required=True),
        Property("conductivity", "Thermal conductivity", units.CONDUCTIVITY, (1e-3, 1e4), required=True),
        Property("specific_heat", "Specific heat", units.SPECIFIC_HEAT, (1, 1e6), required=True),
        Number("emissivity", "Emissivity of the surface", units.RATIO, (0.01, 1), default_note="0.8"),
        Number("melting_temperature", "Temperature at which it melts", units.TEMPERATURE, (200, 5000)),
        Number("latent_heat", "Heat of melting", units.LATENT_HEAT, (0, 1e9)),
        Flag("metal", "Whether it is a metal, for whose firing no cone is reported", default_note="false"),
        Flag(
            "takes_nitrogen", "Whether it takes up nitrogen when hot, which rules out that quench", default_note="false"
        ),
    ),
    _load,
    _finish,
    listed=("density", "emissivity", "melting_temperature"),
)
