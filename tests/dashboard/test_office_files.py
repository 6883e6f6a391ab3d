"""The DXF, XLSX and DOCX files, read back."""

import io
import json
import subprocess
import sys
from pathlib import Path

import docx
import ezdxf
import openpyxl
import pytest
from ezdxf import bbox

import explorer
from objectives.errors import InputError
from tests.support.command import ROOT
from tests.support.equations import miss
from tests.support.walls import WALL, written

BOX = """\
model = "lining"
title = {title}

[materials.own-brick]
name = {name}
conductivity = "0.2 W/(m*K)"
density = "500 kg/m^3"
max_temperature = "1300 degC"
price_per_kg = 2

[inputs]
geometry = "box"
length = "800 mm"
width = "600 mm"
height = "450 mm"
hot_face_temperature = "1000 degC"
layers = [
  {{ material = "own-brick", thickness = "114 mm" }},
  {{ material = "calcium-silicate-board", thickness = "50 mm" }},
]
"""
TITLE = r"=SUM(A1:A9) {\fArial|b1;x}\P \U+0041 %%c ^J <> <w:br/> $a^$"
NAME = r"=1+1 \L{x}:$\q$"


def box(title="A box", name="Own brick"):
    return written(BOX.format(title=json.dumps(title), name=json.dumps(name)))


@pytest.mark.parametrize(("units", "code", "size"), [("si", ezdxf.units.MM, 1.0), ("us", ezdxf.units.IN, 25.4)])
def test_the_drawing_passes_the_audit_and_has_the_designs_dimensions(units, code, size):
    explorer.build_sheet(box(), "box.dxf", units=units)
    document = ezdxf.readfile("box.dxf")
    audit, space = document.audit(), document.modelspace()
    assert not audit.errors and not audit.fixes and document.units == code

    measured = {(each.dxf.text, round(size * each.get_measurement(), 6)) for each in space.query("DIMENSION")}
    sides = (800, 600, 450)
    assert {("inside <>", side) for side in sides} | {("outside <>", side + 2 * 164) for side in sides} <= measured
    for dimension in space.query("DIMENSION"):
        (text,) = (each for each in dimension.virtual_entities() if each.dxftype() == "MTEXT")
        assert float(text.plain_text().split()[-1]) == pytest.approx(dimension.get_measurement(), rel=5e-3)

    # The section comes first, with four pieces for each layer.
    brick = bbox.extents(space.query('LWPOLYLINE[layer=="Own brick"]')[:4]).size * size
    assert brick.y == pytest.approx(450 + 2 * 114) and round(brick.x - 2 * 114, 6) in sides[:2]


def test_the_order_list_has_numbers_with_their_units():
    explorer.build_sheet(box(), "box.xlsx")
    cells = [cell for row in openpyxl.load_workbook("box.xlsx")["Order list"].iter_rows() for cell in row]
    figures = {(cell.value, cell.number_format) for cell in cells if cell.data_type == "n" and cell.value}
    assert (114, '#,##0" mm"') in figures
    mass = 500 * (1.028 * 0.828 * 0.678 - 0.8 * 0.6 * 0.45)
    assert pytest.approx(mass) in [value for value, form in figures if "kg" in form]
    assert any(form.startswith('"~$"') for _, form in figures)
    assert any("Not checked" in str(cell.value) for cell in cells)


def test_users_text_stays_text():
    study = box(TITLE + "\x07", NAME)
    explorer.build_sheet(study, "box.xlsx")
    cells = [cell for page in openpyxl.load_workbook("box.xlsx") for row in page.iter_rows() for cell in row]
    assert all(cell.data_type != "f" for cell in cells)
    assert {TITLE + "\ufffd", NAME} <= {cell.value for cell in cells}

    explorer.build_sheet(study, "box.dxf")
    document = ezdxf.readfile("box.dxf")
    assert not document.audit().errors
    lines = [line for each in document.modelspace().query("MTEXT") for line in each.plain_text(split=True, fast=False)]
    assert {TITLE + "\ufffd", NAME} <= set(lines)

    explorer.report(study, "box.docx")
    report = docx.Document("box.docx")
    assert report.paragraphs[0].text == TITLE + "\ufffd"
    assert NAME in {cell.text for table in report.tables for row in table.rows for cell in row.cells}


def test_the_word_file_has_tables_pictures_and_formulas_that_hold(furnace):
    assert furnace("report", written(WALL), "--to", "wall.DOCX", "--units", "us").status == 0
    report = docx.Document("wall.DOCX")
    assert len(report.inline_shapes) == 2
    rows = [[cell.text for cell in row.cells] for table in report.tables for row in table.rows]
    assert ["Hot face temperature", "2012 °F", "given"] in [row[:3] for row in rows]
    formulas = [each.runs for each in report.paragraphs if each.style.name == "Formula" and each.runs[-1].bold]
    worked = [(runs[-2].text[3:-1], runs[-1].text.replace("\xa0", " ")) for runs in formulas if runs[-2].text.strip()]
    assert len(worked) > 10 and all(miss(*each) <= 0.501 for each in worked)


def test_the_dashboard_offers_the_same_files(client):
    def download(kind):
        return client.get(f"/downloads/{kind}?folder=runs/wall&design=2").data

    assert "Design 2" in openpyxl.load_workbook(io.BytesIO(download("build-sheet.xlsx"))).active["A2"].value
    assert ezdxf.read(io.StringIO(download("build-sheet.dxf").decode())).modelspace().query("DIMENSION")
    assert "The search" in [each.text for each in docx.Document(io.BytesIO(download("report.docx"))).paragraphs]


@pytest.mark.parametrize(
    ("write", "file", "message"),
    [(explorer.build_sheet, "a.docx", "use `furnace report`"), (explorer.report, "a.dxf", "not a format")],
)
def test_another_format_is_refused(write, file, message):
    with pytest.raises(InputError, match=message):
        write(written(WALL), file)
    assert not Path(file).exists()


def test_html_loads_none_of_their_libraries():
    paths = f"{str(written(WALL).resolve())!r}, {str(Path('a.html').resolve())!r}"
    code = (
        f"import sys, explorer; explorer.build_sheet({paths});"
        "sys.exit(len({'ezdxf', 'docx', 'matplotlib', 'openpyxl'} & sys.modules.keys()))"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=False).returncode == 0


def test_a_box_without_a_door_or_lid_says_that_it_is_closed():
    for more, is_closed in (("", True), ('door_layers = [{ material = "ifb-23", thickness = "114 mm" }]', False)):
        explorer.build_sheet(written(BOX.format(title='"A box"', name='"Brick"') + more), "sheet.html")
        assert ("a closed box" in Path("sheet.html").read_text(encoding="utf-8")) == is_closed


def test_a_diagram_says_once_that_it_is_not_to_scale():
    explorer.build_sheet(explorer.run("kiln-elements").design(1), "wiring.dxf")
    assert Path("wiring.dxf").read_text(encoding="utf-8").count("not to scale") == 1


def test_a_design_that_was_read_in_si_is_written_in_us_units_throughout():
    design = explorer.evaluate(box())
    assert "114 mm" in design.summary
    explorer.build_sheet(design, "sheet.html", units="us")
    page = Path("sheet.html").read_text(encoding="utf-8")
    assert "4.488 in" in page
    assert "114 mm Own brick" not in page


def test_a_study_with_alternatives_is_refused_by_the_key_that_it_has():
    choices = """
[alternatives.room.cool]
ambient_temperature = "10 degC"
[alternatives.room.warm]
ambient_temperature = "30 degC"
[goals]
minimize = ["heat_loss"]
"""
    with pytest.raises(InputError) as refusal:
        explorer.build_sheet(written(BOX.format(title='"A box"', name='"Brick"') + choices), "sheet.dxf")
    assert refusal.value.key == "alternatives.room"
