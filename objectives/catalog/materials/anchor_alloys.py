"""Heat-resisting alloys for the anchors of a lining."""

from collections.abc import Iterator

from objectives.catalog._files import ESTIMATE, read_rows, table_curve
from objectives.contract import Entry
from objectives.units import ZERO_CELSIUS, celsius

_NOTE = (
    "The limit is a cautious one for the tip of a loaded anchor in air, and is below that of an unloaded sheet. "
    "Sulphur or carbon in the gas lowers it. Check it against your supplier's figure."
)


def entries() -> Iterator[Entry]:
    for row in read_rows("anchor-alloys.csv"):
        values = {
            "conductivity": table_curve(row["conductivity_degC_W_mK"], ZERO_CELSIUS),
            "density": float(row["density_kg_m3"]),
            "specific_heat": table_curve(row["specific_heat_degC_J_kgK"], ZERO_CELSIUS),
            "max_temperature": celsius(float(row["max_temperature_degC"])),
            "price_per_kg": float(row["price_estimate_usd_per_kg"]),
        }
        origins = dict.fromkeys(values, ESTIMATE) | dict.fromkeys(row["sourced"].split(), row["source"])
        estimates = frozenset(key for key, origin in origins.items() if origin == ESTIMATE)
        # As a last resort, they stay out of the patterns that choose a layer's material.
        values |= {"family": "anchor-alloy"}
        yield Entry(row["id"], values, row["name"], origins, estimates, _NOTE, last_resort="brand")
