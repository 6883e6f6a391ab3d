"""Data sheets with a column for each product."""

import re
from pathlib import Path

import openpyxl
import pytest

from objectives.errors import InputError
from studies.study_file.entries import read_catalog

BY_ROW = """\
id,max_temperature [°C],density [kg/m3],conductivity at 400 °C [W/mK],conductivity at 800 °C [W/mK]
light,1000,550,0.10,0.18
heavy,1000,1100,0.20,0.26
"""
BY_COLUMN = "\n".join(map(",".join, zip(*(line.split(",") for line in BY_ROW.splitlines()), strict=True)))
WITH_A_COLUMN_OF_UNITS = re.sub(r" \[(.*)\]", r",\1", BY_COLUMN).replace("id,", "Property,Unit,")


def entries(text=None, name="sheet.csv", warnings=None):
    if text is not None:
        Path(name).write_text(text, encoding="utf-8")
    catalog = read_catalog({"catalogs": {"materials": name}}, Path(), [] if warnings is None else warnings)
    return {id: entry.values for id, entry in catalog.own["materials"].items()}


@pytest.mark.parametrize(
    "text",
    [
        BY_COLUMN,
        *(BY_COLUMN.replace("id,", f"{corner},") for corner in ("", "Property", "name")),
        BY_COLUMN.replace(",", ";").replace(".", ","),
        WITH_A_COLUMN_OF_UNITS,
        "Castables\nIssued,May\n\n" + BY_COLUMN.replace("id,", ",") + "\n\n* typical values",
        "," + BY_COLUMN.replace("\n", "\n,"),
        BY_COLUMN.replace("id,light,heavy", "Grade,light,heavy\nColour,white,grey\nThermal properties"),
        "\n".join(reversed(BY_COLUMN.splitlines())),
    ],
    ids=range(10),
)
def test_a_column_for_each_product_gives_the_entries_of_a_row_for_each(text):
    assert entries(text) == entries(BY_ROW)


def test_a_cell_that_is_merged_across_products_holds_for_each():
    book = openpyxl.Workbook()
    for line in ["Castables", *BY_COLUMN.replace("id,", ",").splitlines()]:
        book.active.append(line.split(","))
    book.active.merge_cells("A1:C1")
    book.active.merge_cells("B3:C3")
    book.save("sheet.xlsx")
    assert entries(name="sheet.xlsx") == entries(BY_ROW)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("1100", "heavy", "sheet.csv: column 3, density"),
        ("kg/m3", "kg", "sheet.csv: row density"),
        ("density", "densty", 'row densty: there is no such name. Did you mean "density"'),
        ("1100", "1,100", 'column 4, id: it is missing. Every column needs a name in a row headed "id"'),
        ("density [kg/m3]", "", "row 3: it has no header"),
    ],
)
def test_a_fault_is_placed_as_the_file_has_it(old, new, words):
    with pytest.raises(InputError, match=re.escape(words)):
        entries(BY_COLUMN.replace(old, new))


def test_an_unknown_property_draws_a_warning():
    entries(BY_COLUMN + "\nColour,white,grey", warnings=(warnings := []))
    assert warnings == ['sheet.csv: The row "Colour" is not a known name, and has no effect.']


@pytest.mark.parametrize("text", [BY_ROW, BY_COLUMN, WITH_A_COLUMN_OF_UNITS], ids=range(3))
def test_properties_may_have_the_names_that_makers_print(text):
    printed = text.replace("conductivity", "Thermal conductivity").replace("density", "Bulk density")
    assert entries(printed) == entries(BY_ROW)
