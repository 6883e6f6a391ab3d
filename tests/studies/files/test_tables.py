import datetime
import io
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import explorer
from objectives.contract import get_table, table_names
from objectives.errors import InputError
from studies.designs.design import Design
from studies.designs.from_table import evaluate_table
from studies.runs.run import open_run
from studies.runs.start import run_study
from studies.study_file import load_study, read_study
from tests.support.walls import SEARCH, WALL, written

HEADER = ["layers.1.thickness [mm]", "hot_face_temperature [degC]", "layers.1.material"]
CLEAN = ",".join(HEADER) + "\n114.5,1100,ifb-23\n230,950.5,ifb-26\n"


def losses(table):
    return explorer.evaluate_table(written(WALL), table)["heat_loss"].tolist()


@pytest.fixture(scope="module")
def right():
    rows = [("114.5 mm", "1100 degC", "ifb-23"), ("230 mm", "950.5 degC", "ifb-26")]
    names = [header.split()[0] for header in HEADER]
    study = explorer.parse_study(WALL)
    return pytest.approx(
        [explorer.evaluate(study, changes=dict(zip(names, row, strict=True))).outputs["heat_loss"] for row in rows]
    )


def workbook(rows, name="rows.xlsx"):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("data")
    for row in rows:
        sheet.append(row)
    book.save(name)
    return name


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (CLEAN, "utf-8"),
        (CLEAN.replace(",", ";").replace(".5", ",5").replace("\n", "\r\n"), "utf-8-sig"),
        (CLEAN.replace(",", "\t"), "utf-16"),
        (CLEAN.replace("114.5", '"114,5"').replace("950.5", '"950,5"').replace("\n", "\r"), "utf-8"),
        ("Walls to try, spring\n\n" + CLEAN.replace("\n230", "\n,,\n\n230") + ",,\n", "utf-8"),
        ("sep=;\n" + CLEAN.replace(",", " ; "), "utf-8"),
        (
            "Layers.1.Thickness;Hot Face Temperature;LAYERS.1.MATERIAL\nмм;°С;\n114,5;1 100;IFB-23\n230;950,5;Ifb-26\n",
            "cp1251",
        ),
        (
            "task,layers.1.thickness (m),hot_face_temperature,layers.1.material\n"
            ",[m],[°F],-\na,0.1145,2012,ifb-23\nb,230 mm,950.5 C,ifb-26",
            "cp1252",
        ),
        (CLEAN.replace("1100", '"1,100"'), "utf-8"),
    ],
)
def test_an_ordinary_file_gives_what_a_clean_one_does(text, encoding, right):
    Path("rows.csv").write_bytes(text.encode(encoding))
    assert losses("rows.csv") == right


def test_a_workbook_gives_the_same(right):
    assert (
        losses(
            workbook([["A title"], [], [None, *HEADER], [None, 114.5, 1100, "ifb-23"], [None, "230", 950.5, "ifb-26"]])
        )
        == right
    )


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (
            CLEAN.replace("1.thickness", "1.thicknes"),
            'column layers.1.thicknes: there is no such name. Did you mean "layers.1.thickness"',
        ),
        (CLEAN.replace("[mm]", "[kg]"), "not a unit of length"),
        (CLEAN.replace("layers.1.material", "Hot face temperature"), "there twice"),
        (CLEAN.replace("\n114.5", "\nin,degC,\n114.5"), "disagree"),
        (CLEAN.replace("ifb-23", '"ifb-23'), "quote"),
        ("a,b\n1,2", "no row near its top"),
        (CLEAN.split("\n")[0], "no rows"),
    ],
)
def test_a_table_that_cannot_be_trusted_is_refused(text, said):
    with pytest.raises(InputError, match=said):
        losses(written(text, "rows.csv"))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("layers.1.thickness [mm];area [m2]\n1.200;0,5", "ambiguous"),
        ("layers.1.thickness [mm];area [m2]\n1,200;2", "ambiguous"),
        ("layers.1.thickness [mm],area [m2]\n114,5,2", "more cells than the header"),
        ("layers.1.thickness\n114", "no unit"),
        ("name,area [m2]\nTotal,12", "totals"),
        ("name,area [m2]\nchecked in May", "no value"),
    ],
)
def test_a_doubtful_cell_is_never_guessed(text, said):
    assert said in str(evaluate_table(written(WALL), written(text, "rows.csv")).errors[0])


def test_a_workbooks_dates_formulas_and_percentages():
    name = workbook(
        [["layers.1.thickness [mm]", "shell_emissivity"], [datetime.date(2026, 5, 4), 0.5], ["=2*57", 0.5], [114, 0.5]]
    )
    book = openpyxl.load_workbook(name)
    book["data"]["B4"].number_format = "0%"
    book.save(name)
    frame = explorer.evaluate_table(written(WALL), name)
    assert ["date" in frame.error[2], "formula" in frame.error[3], frame.error[4]] == [True, True, ""]
    assert frame.shell_emissivity[4] == 0.5


def test_bad_rows_are_reported_by_number_and_lose_no_other(furnace, right):
    rows = CLEAN.replace("\n230", "\nthick,1100,ifb-23\n100,10,ifb-23\n100,900,ifb-99\n230") + ",,ifb-23\n"
    outcome = furnace("evaluate", written(WALL), "--table", written(rows, "rows.csv"), "--to", "out.xlsx")
    assert outcome.status == 2
    assert [f"rows.csv: row {number} (design {number - 1})" in outcome.err for number in range(2, 7)] == [
        False,
        True,
        True,
        True,
        False,
    ]
    table = pd.read_excel("out.xlsx").set_index("row")
    assert table["heat_loss [W]"][[2, 6]].tolist() == right
    assert table["heat_loss [W]"][7] == pytest.approx(Design(read_study(WALL)).outputs["heat_loss"])
    assert table["heat_loss [W]"][[3, 4, 5]].isna().all()
    assert "not above ambient" in table["error"][4]


def test_a_table_may_complete_a_study_and_change_its_structure():
    rows = "hot_face_temperature [K],geometry,diameter [m],length [m],layers.3.kind,layers.3.thickness [mm]\n"
    rows += "1000,plane,,,,\n1000,cylinder,1,1,gap,10\n1000,box,1,1,gap,10\n"
    study = written(WALL.replace('hot_face_temperature = "1100 degC"', ""))
    frame = explorer.evaluate_table(study, written(rows, "rows.csv"))
    assert frame.total_thickness[[2, 3]].tolist() == pytest.approx([0.164, 0.174])
    assert "width: it is missing" in frame.error[4]


SUPPLIER = """Прайс-лист;;;;;;
ID;Like;Density [kg/m3];Max temperature [°C];Conductivity at 200 °C [W/mK];\
Conductivity at 1200 °C [W/mK];Price per kg;Hot face
ШЛ-0,6;;600;1250;0,15;0,25;1,5;так
cheap-23;ifb-23;;;;;2;
"""
WITH_CATALOG = (
    SEARCH.replace('["ifb-23", "ifb-26"]', '["шл-*", "cheap-23"]') + '[catalogs]\nmaterials = "data/supplier.csv"\n'
)


def test_a_run_keeps_the_entries_of_a_spreadsheet_that_is_gone(furnace):
    Path("project/data").mkdir(parents=True)
    sheet = Path("project/data/supplier.csv")
    sheet.write_bytes(SUPPLIER.encode("cp1251"))
    study = load_study(written(WITH_CATALOG, "project/wall.toml"))
    brick = study.catalog.get("materials", "ШЛ-0,6")
    assert brick.values["conductivity"].at(973.15) == pytest.approx(0.2)
    assert brick.values["hot_face"] is True
    assert brick.origins["density"] == "supplier.csv"
    run = run_study(study)
    outputs = run.design().outputs
    sheet.write_bytes(SUPPLIER.replace("1,5", "9").encode("cp1251"))
    assert run_study(load_study("project/wall.toml")).folder != run.folder
    sheet.unlink()
    assert open_run(run.folder).design().outputs == outputs
    assert Design(read_study(run.design().as_study_text())).outputs == pytest.approx(outputs)
    assert furnace("run", run.folder, "--json").json["folder"] == str(run.folder)
    assert "there is no file" in furnace("run", "project/wall.toml").err


def test_a_bad_catalog_row_is_named():
    Path("data").mkdir()
    written(SUPPLIER.replace(";600;", ";viel;"), "data/supplier.csv")
    with pytest.raises(InputError, match=r'supplier\.csv: row 3, density: "viel" is not a density'):
        load_study(written(WITH_CATALOG))


@pytest.mark.parametrize(("suffix", "units"), [("csv", "si"), ("xlsx", "us")])
@pytest.mark.parametrize("name", table_names())
def test_a_template_reads_back_as_its_samples(furnace, name, suffix, units):
    pattern = "*" if suffix == "csv" else next(iter(get_table(name).built_in))
    assert furnace("catalog", name, pattern, "--template", f"mine.{suffix}", "--units", units).status == 0
    own = read_study(f'{WALL}[catalogs]\n{name} = "mine.{suffix}"').catalog.own[name]
    assert own
    for id, entry in own.items():
        original = get_table(name).built_in[id.removeprefix("my-")]
        assert entry.estimates >= original.estimates
        for key, value in original.values.items():
            if hasattr(value, "at"):
                np.testing.assert_allclose([entry.values[key].at(x) for x in value.x], value.y, rtol=1e-8)
            elif isinstance(value, str | bool) or (key == "atmospheres" and isinstance(value, tuple)):
                assert entry.values[key] == value, (id, key)
            else:
                assert entry.values[key] == pytest.approx(value, rel=1e-8), (id, key)
    assert furnace("catalog", name, "--template", f"mine.{suffix}").status == 2


def table_or_message(data):
    Path("fuzz.csv").write_bytes(data)
    try:
        assert evaluate_table(STUDY, Path("fuzz.csv")).columns
    except InputError as error:
        assert error.cause and error.fix


STUDY = read_study(WALL)
PIECES = [
    *HEADER,
    "layers.9.kind",
    "layers.0.kind",
    "geometry",
    "box",
    "gap",
    "id",
    ",",
    ";",
    "\t",
    "\n",
    '"',
    "1",
    "1,5",
    "-",
    "mm",
    "ifb-23",
    "\0",
    "[",
    "]",
]


@given(
    st.binary(max_size=60)
    | st.lists(st.sampled_from(PIECES), max_size=20).map(lambda pieces: "".join(pieces).encode()),
    st.booleans(),
)
def test_any_bytes_give_a_table_or_a_message(data, after_a_header):
    table_or_message(CLEAN.encode() * after_a_header + data)


@given(st.floats(0, 1), st.binary(min_size=1, max_size=4))
def test_a_damaged_workbook_gives_a_table_or_a_message(place, damage):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for row in (HEADER, [114, 1100, "ifb-23"]):
        book.active.append(row)
    book.save(buffer)
    data = buffer.getvalue()
    at = int(place * len(data))
    table_or_message(data[:at] + damage + data[at + len(damage) :])
