"""Tables as suppliers and spreadsheets make them: nothing is lost, and nothing is misread."""

import csv
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import explorer
from objectives.errors import InputError
from studies.files import size_limits
from studies.study_file import load_study
from tests.support.walls import SEARCH, WALL, written

SUPPLIED = WALL.replace('"ifb-23"', '"mine"') + '[catalogs]\nmaterials = "sup.csv"\n'


def evaluated(data):
    Path("rows.csv").write_bytes(data if isinstance(data, bytes) else data.encode())
    return explorer.evaluate_table(written(WALL), "rows.csv")


def workbook(rows, *merged):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save("rows.xlsx")
    return "rows.xlsx"


@pytest.mark.parametrize("target", ["sup.csv", "./data/../sup.csv"])
@pytest.mark.parametrize("command", [("evaluate", "--table", "rows.csv"), ("sweep", "--vary", "area")])
def test_a_catalog_survives_to(furnace, command, target):
    catalog = written("id,like\nmine,ifb-23\n", "sup.csv")
    written("area [m2]\n1\n", "rows.csv")
    Path("data").mkdir()
    outcome = furnace(command[0], written(SUPPLIED), *command[1:], "--to", target)
    assert (outcome.status, catalog.read_text()) == (2, "id,like\nmine,ifb-23\n")
    assert "would overwrite sup.csv" in outcome.err


def test_a_cell_that_is_merged_down_counts_for_each_of_its_rows():
    rows = [["area [m2]", "hot_face_temperature [degC]"], [1, 600], [2, None], [3, None]]
    frame = explorer.evaluate_table(written(WALL), workbook(rows, "B2:B3"))
    per_area = (frame.heat_loss / [1, 2, 3]).tolist()
    assert per_area[1] == pytest.approx(per_area[0])
    assert per_area[2] == pytest.approx(explorer.evaluate("wall.toml").outputs["heat_loss"] / 2)


def test_numbers_without_a_header_are_refused():
    with pytest.raises(InputError, match="column 2: it has no header"):
        explorer.evaluate_table(written(WALL), workbook([["area [m2]"], [1, 20], [2, 35]], "A1:B1"))
    with pytest.raises(InputError, match="column 2: it has no header"):
        evaluated("name,,area [m2]\na,4.5,1\n")


@pytest.mark.parametrize(
    ("text", "column", "labels"),
    [
        ("name,area [m2],\na,1,check\nb,2,\n", "column 3", ["check", ""]),
        ("name,,area [m2]\na,check,1\nb,,2\n", "column 2", ["check", ""]),
        (",area [m2]\n0,1\n1,2\n", "column 1", ["0", "1"]),
    ],
)
def test_remarks_or_row_numbers_without_a_header_are_carried_along(text, column, labels):
    frame = evaluated(text)
    assert (frame[column].tolist(), frame.error.tolist()) == (labels, ["", ""])
    assert frame.heat_loss[3] == pytest.approx(2 * frame.heat_loss[2])


def test_a_quoted_header_without_a_known_name_gets_its_true_cause():
    with pytest.raises(InputError, match=r"known names.*hot_face_temperature"):
        evaluated('"title","hot_face [degC]"\n"a",900\n')


def test_a_header_stays_text(furnace):
    rows = written("=1+1,re\vmark,area [m2]\na,b,1\n", "rows.csv")
    for name in ("out.csv", "out.xlsx"):
        assert furnace("evaluate", written(WALL), "--table", rows, "--to", name).status == 0
    assert "'=1+1" in next(csv.reader(Path("out.csv").read_text("utf-8-sig").splitlines()))
    header = openpyxl.load_workbook("out.xlsx").active[1]
    assert [(cell.value, cell.data_type) for cell in header[1:3]] == [("=1+1", "s"), ("re\ufffdmark", "s")]


def test_a_guessed_encoding_is_named_and_spoils_no_other_line(furnace):
    data = b"name,area [m2]\nV\xc3\xa9v\xc3\xb4,1\nLu\xeb,2\n"
    assert evaluated(data)["name"].tolist() == ["Vévô", "Luë"]
    assert "1252" in (said := furnace("evaluate", "wall.toml", "--table", "rows.csv", "--json").err) and "UTF-8" in said


def test_a_misspelt_column_of_a_catalog_is_refused_and_a_foreign_one_is_not():
    written("id,like,Cold crushing strength (MPa),Price (USD/kg)\nmine,ifb-23,1.2,$2.50\n", "sup.csv")
    study = load_study(written(SUPPLIED))
    assert study.catalog.get("materials", "mine").values["price_per_kg"] == 2.5
    assert "Cold crushing" in study.warnings[0]
    written("id,like,Dry density (kg/m3)\nmine,ifb-23,700\n", "sup.csv")
    with pytest.raises(InputError, match='"density"'):
        load_study("wall.toml")


def test_a_workbook_past_the_limit_is_refused_before_its_rows_are_parsed(monkeypatch):
    from studies.files import workbook as reader

    parsed, text_of = [], reader._text
    monkeypatch.setattr(size_limits, "CELLS", 500)
    monkeypatch.setattr(reader, "_text", lambda *cell: parsed.append(cell) or text_of(*cell))
    with pytest.raises(InputError, match="more than the 500 cells"):
        explorer.evaluate_table(written(WALL), workbook([["area [m2]"], *[[1]] * 501]))
    assert len(parsed) < 50


def test_a_full_temporary_folder_is_named(furnace, monkeypatch):
    def full(*arguments, **options):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("openpyxl.worksheet._writer.create_temporary_file", full)
    outcome = furnace("evaluate", written(WALL), "--table", written("area [m2]\n1", "rows.csv"), "--to", "out.xlsx")
    assert outcome.status == 2
    assert not Path("out.xlsx").exists()
    assert "the temporary folder" in outcome.err and "No space left" in outcome.err


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "parquet"])
def test_an_export_in_us_units_holds_us_numbers(suffix):
    run = explorer.run(written(SEARCH))
    explorer.export(run, f"front.{suffix}", units="us")
    read = {"csv": pd.read_csv, "xlsx": pd.read_excel, "parquet": pd.read_parquet}[suffix]
    us, si = read(f"front.{suffix}"), run.front
    assert us["heat_loss [Btu/h]"].tolist() == pytest.approx((si.heat_loss * 3.412142).tolist(), rel=1e-5)
    assert us["shell_temperature [degF]"].tolist() == pytest.approx((si.shell_temperature * 1.8 + 32).tolist())
    assert us["layers.1.thickness [in]"].tolist() == pytest.approx((si["layers.1.thickness"] / 0.0254).tolist())
