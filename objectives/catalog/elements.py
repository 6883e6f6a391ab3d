"""Ceramic heating elements, which are bought ready-made: SiC rods and MoSi2 hairpins."""

from collections.abc import Iterator

from objectives import units
from objectives.catalog._files import ESTIMATE, MINSK_HANDBOOK, read_rows
from objectives.contract import Entry, Number, Reference, Table
from objectives.errors import InputError

_LENGTHS = ("diameter", "hot_length", "lead_length", "lead_diameter")
_RESISTANCES = ("min_resistance", "max_resistance")
_FIELDS = (
    Reference("alloy", "Material of the element", "alloys", required=True),
    Number("diameter", "Diameter of the hot zone", units.LENGTH, (5e-4, 0.5), required=True),
    Number("hot_length", "Length of the hot zone, measured along any bend", units.LENGTH, (0.005, 20), required=True),
    Number("lead_length", "Length of one cold end", units.LENGTH, (0, 10), required=True),
    Number("lead_diameter", "Diameter of the cold ends", units.LENGTH, (5e-4, 0.5), required=True),
    Number("min_resistance", "Lowest hot resistance of a new SiC rod", units.RESISTANCE, (1e-4, 1e4)),
    Number("max_resistance", "Highest hot resistance of a new SiC rod", units.RESISTANCE, (1e-4, 1e4)),
    Number(
        "price_per_piece",
        "Price of one element. The built-in prices are estimates in US dollars.",
        units.MONEY,
        (0, 1e9),
        required=True,
    ),
)


def _load() -> Iterator[Entry]:
    for row in read_rows("elements.csv"):
        values = {
            "alloy": row["alloy"],
            **{key: float(row[f"{key}_mm"]) / 1000 for key in _LENGTHS},
            **{key: float(row[f"{key}_ohm"]) for key in _RESISTANCES if row[f"{key}_ohm"]},
            "price_per_piece": float(row["price_estimate_usd"]),
        }
        origins = dict.fromkeys(values, row["source"].format(handbook=MINSK_HANDBOOK)) | {"price_per_piece": ESTIMATE}
        estimates = {"price_per_piece", *(_RESISTANCES if row["source"].startswith(ESTIMATE) else ())}
        yield Entry(row["id"], values, row["original_name"], origins, frozenset(estimates), row["note"])


def _finish(entry: Entry, stated: frozenset[str]) -> Entry:
    missing = [key for key in _RESISTANCES if key not in entry.values]
    if len(missing) == 1:
        raise InputError(missing[0], "it is missing", "Give both ends of the resistance range; they may be equal.")
    if not missing and entry.values["min_resistance"] > entry.values["max_resistance"]:
        raise InputError("min_resistance", "it is above max_resistance", "Swap them, or give both.")
    return entry


TABLE = Table(
    "elements",
    "Ready-made SiC and MoSi2 heating elements",
    _FIELDS,
    _load,
    _finish,
    listed=("alloy", "diameter", "hot_length", "lead_length", "price_per_piece"),
)
