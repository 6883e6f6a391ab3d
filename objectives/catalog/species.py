"""The solids and gases of reactions in a load, with their enthalpies of formation."""

from collections.abc import Iterator

from objectives.catalog._files import MINSK_HANDBOOK, read_rows, table_curve
from objectives.catalog._formulas import atoms
from objectives.contract import Entry, Number, Option, Property, Table, Text
from objectives.errors import InputError
from objectives.units import Unit

MOLAR_ENERGY = Unit("energy per mole", "J/mol", "kJ/mol")
MOLAR_HEAT_CAPACITY = Unit("heat capacity per mole", "J/(mol*K)")
_TABULATED = "as tabulated in the Python package chemicals 1.5.2"
_SOURCES = {
    "handbook": f"{MINSK_HANDBOOK}, appendix II, table 2",
    "crc": f"CRC Handbook of Chemistry and Physics, {_TABULATED}",
    "janaf": f"JANAF tables (1998), {_TABULATED}",
    "webbook": f"NIST Chemistry WebBook, {_TABULATED}",
    "perry": f"Perry's Chemical Engineers' Handbook, table 2-151, {_TABULATED}",
}


def _load() -> Iterator[Entry]:
    for row in read_rows("species.csv"):
        enthalpy = 1000 * float(row["formation_enthalpy_kJ_mol"])
        values = {"formula": row["formula"], "phase": row["phase"], "formation_enthalpy": enthalpy}
        origins = {"formation_enthalpy": _SOURCES[row["source"]]}
        if row["heat_capacity_source"]:
            values["heat_capacity"] = table_curve(row["heat_capacity_K_J_molK"])
            origins["heat_capacity"] = _SOURCES[row["heat_capacity_source"]]
        name = row["id"].replace("-", " ").capitalize()
        yield Entry(row["id"], values, name, origins, note=row["note"])


def _finish(entry: Entry, stated: frozenset[str]) -> Entry:
    try:
        atoms(entry.values["formula"])
    except InputError as error:
        raise error.under("formula") from None
    return entry


TABLE = Table(
    "species",
    "Solids and gases for the reactions in a load, and for the combustion of fuels",
    (
        Text("formula", "Chemical formula, such as Ca(OH)2", required=True),
        Option("phase", "A gas leaves the load, or comes from the atmosphere", ("solid", "gas"), "solid"),
        Number(
            "formation_enthalpy",
            "Enthalpy of formation from the elements, at 25 °C",
            MOLAR_ENERGY,
            (-1e8, 1e8),
            required=True,
        ),
        Property(
            "heat_capacity",
            "Heat capacity at constant pressure, for the enthalpy at a temperature other than 25 °C",
            MOLAR_HEAT_CAPACITY,
            (0.1, 1e5),
        ),
    ),
    _load,
    _finish,
    listed=("formula", "phase", "formation_enthalpy"),
)
