"""The user's own catalogs: a spreadsheet of entries, read into the tables that a study file would hold."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from objectives.contract import Field, Flag, Group, Items, Number, Property, Table
from objectives.errors import InputError, join
from objectives.units import Unit
from objectives.units.quantities import normalized, split_number
from studies.files.table_header import plain_name
from studies.files.table_reader import Row, Tabular, flag_of, read_table
from studies.study_file.document import Document
from studies.study_file.values import slope_unit

DESCRIPTIVE_KEYS = ("like", "name", "source", "note")
_AT = " at "
_DATA_SHEET_NAMES = {
    "materials": {
        "thermal_conductivity": "conductivity",
        "bulk_density": "density",
        "specific_heat_capacity": "specific_heat",
    }
}
"""By table, the names that makers print for its properties. The bulk density of a load is another quantity."""


def read_catalog_file(path: Path, table: Table, warnings: list[str]) -> Iterator[tuple[Tabular, Row, str, Document]]:
    """Each row with its id and its properties."""
    fields = {field.name: field for field in table.fields}
    synonyms = {name: fields[own] for name, own in _DATA_SHEET_NAMES.get(table.name, {}).items()}

    def other_column(text: str) -> tuple[str, Unit | None] | None:
        """A column with a data sheet's name, or for one point of a curve, such as "conductivity at 400 °C"."""
        if field := synonyms.get(plain_name(text)):
            return field.name, _unit(field)
        match = re.fullmatch(r"(?i)([a-z][a-z_ ]*?)(?:[ _]at[ _]|\s*@\s*)(.+)", text)
        field = (fields | synonyms).get(plain_name(match[1])) if match else None
        return (f"{field.name}{_AT}{match[2].strip()}", field.unit) if match and isinstance(field, Property) else None

    sheet = read_table(path, dict(_columns(table)), other_column, lenient=True, may_turn=True)
    warnings += sheet.warnings
    for row in sheet.rows:
        try:
            if row.error:
                raise row.error
            if "id" not in row.values:
                raise InputError("id", "it is missing", 'Every row needs a name in a column headed "id".')
            written = _properties({name: cell for name, cell in row.values.items() if name != "id"}, fields)
        except InputError as error:
            raise sheet.at(row, error) from None
        yield sheet, row, row.values["id"], {"source": path.name, **written}


def _columns(table: Table) -> Iterator[tuple[str, Unit | None]]:
    yield from dict.fromkeys(("id", *DESCRIPTIVE_KEYS, "estimates")).items()
    for field in table.fields:
        inner = field.item if isinstance(field, Items) else field
        if isinstance(field, Group):
            yield from ((plain_name(join(field.name, part.name)), _unit(part)) for part in field.fields)
        else:
            yield field.name, _unit(inner)
        if isinstance(field, Property) and field.against.is_temperature:
            yield f"{field.name}.at_0_degC", field.unit
            yield f"{field.name}.slope", slope_unit(field.unit)


def _unit(field: Field) -> Unit | None:
    return field.unit if isinstance(field, Number) else None


def _properties(cells: dict[str, str], fields: dict[str, Field]) -> Document:
    written: Document = {}
    for column, cell in cells.items():
        name, form, rest = column.partition(_AT if _AT in column else ".")
        field = fields.get(name)
        container: Any = written.setdefault(name, [] if form == _AT else {} if form else None)
        if not isinstance(container, list if form == _AT else dict if form else type(None)):
            raise InputError(
                name, "it is given in two ways", "Fill in only the constant, or the line, or the points of the curve."
            )
        if isinstance(container, list):
            container.append([rest, cell])
        elif isinstance(container, dict):
            spelt = {plain_name(part.name): part.name for part in field.fields} if isinstance(field, Group) else {}
            container[spelt.get(rest, rest)] = cell
        else:
            written[name] = (
                _items(cell) if isinstance(field, Items) else flag_of(cell) if isinstance(field, Flag) else cell
            )
    return written


def _items(cell: str) -> list[str]:
    """The items of a list such as "25; 50; 75 mm", where the last unit serves for all."""
    parts = [normalized(part) for part in cell.split(";") if part.strip()]
    last = split_number(parts[-1]) if parts else None
    return [f"{part} {last[1]}" if last and split_number(part) == (part, "") else part for part in parts]
