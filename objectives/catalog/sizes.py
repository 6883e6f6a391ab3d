"""Stock sizes of resistance wire and ribbon, and of graphite rods and plates."""

import math
from collections.abc import Iterator
from dataclasses import replace

from objectives import units
from objectives.catalog._files import MINSK_HANDBOOK, read_rows
from objectives.contract import Entry, Number, Option, Table
from objectives.errors import InputError

THICKNESSES = (1e-5, 0.2)
WIDTHS = (1e-4, 1.0)

_FIELDS = (
    Option("shape", "Whether the stock is round wire or flat ribbon", ("wire", "ribbon"), "wire"),
    Number("diameter", "Diameter of the wire", units.LENGTH, THICKNESSES, required=True, when={"shape": ("wire",)}),
    Number(
        "thickness", "Thickness of the ribbon", units.LENGTH, THICKNESSES, required=True, when={"shape": ("ribbon",)}
    ),
    Number("width", "Width of the ribbon", units.LENGTH, WIDTHS, required=True, when={"shape": ("ribbon",)}),
    Number(
        "section",
        "Area of the cross-section, which is calculated. It puts the sizes in order.",
        units.SMALL_AREA,
        (0, 1),
        computed=True,
    ),
)


def _load() -> Iterator[Entry]:
    for row in read_rows("sizes.csv"):
        sizes = {key: float(text) / 1000 for key in ("diameter", "thickness", "width") if (text := row[f"{key}_mm"])}
        origins = dict.fromkeys(sizes, row["source"].format(handbook=MINSK_HANDBOOK))
        yield _with_section(Entry(row["id"], {"shape": row["shape"], **sizes}, row["name"], origins))


def _with_section(entry: Entry, stated: frozenset[str] = frozenset()) -> Entry:
    if "section" in stated:
        raise InputError("section", "it follows from the dimensions", "Remove it.")
    values = entry.values
    is_wire = values["shape"] == "wire"
    section = math.pi / 4 * values["diameter"] ** 2 if is_wire else values["thickness"] * values["width"]
    return replace(entry, values={**values, "section": section}, origins={**entry.origins, "section": "computed"})


TABLE = Table(
    "sizes",
    "Stock sizes of resistance wire and ribbon, and of graphite rods and plates",
    _FIELDS,
    _load,
    _with_section,
    listed=("shape", "diameter", "thickness", "width"),
)
