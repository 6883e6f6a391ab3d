import csv
import json
import subprocess
import sys
from pathlib import Path

import openpyxl
import pandas as pd
import pint
import pytest

import explorer
from objectives.contract import get_table, table_names
from objectives.registry import built_in_names
from tests.support.command import ROOT, start
from tests.support.walls import SEARCH, WALL, written

HOSTILE = '=HYPERLINK("x") [bold]<b>\x1b[2J'


@pytest.fixture(scope="module")
def registry():
    return pint.UnitRegistry()


@pytest.mark.parametrize("units", ["si", "us"])
def test_every_model_and_table_can_be_listed(furnace, units):
    assert all(name in furnace("models").out for name in built_in_names())
    for name in built_in_names():
        assert "output" in furnace("models", name, "--units", units).out
    for name in table_names():
        first = next(iter(get_table(name).built_in))
        assert first in furnace("catalog", name, f"{first[:3]}*", "--units", units).out
        assert "origin" in furnace("catalog", name, first.upper(), "--units", units).out


def test_an_entry_shows_where_each_figure_comes_from(furnace):
    lines = furnace("catalog", "materials", "ifb-23").out.splitlines()
    assert "VDI" in next(line for line in lines if line.startswith("density"))
    assert "estimate" in next(line for line in lines if line.startswith("price_per_kg"))
    assert "is taken as ifb-23" in furnace("catalog", "materials", "ifb23").err


def test_new_does_not_write_a_table_over_its_study(furnace):
    assert "as in tasks.toml" in furnace("new", "induction-tasks", "tasks.csv").err
    assert not Path("tasks.csv").exists()


def test_new_writes_a_study_and_overwrites_nothing(furnace):
    assert "kiln-wall" in furnace("new").out
    assert furnace("new", "kiln-wall").status == 0
    Path("kiln-wall.toml").write_text("mine")
    assert (furnace("new", "kiln-wall").status, Path("kiln-wall.toml").read_text()) == (2, "mine")


def test_evaluate_gives_the_same_figures_in_both_systems(furnace, registry):
    si, us = (furnace("evaluate", written(WALL), "--json", "--units", units).json for units in ("si", "us"))
    assert si["model"] == "lining"
    assert si["feasible"] is True
    assert si["outputs"]["shell_temperature"]["unit"] == "degC"
    assert us["outputs"]["total_thickness"] == {"value": pytest.approx(164 / 25.4), "unit": "in"}
    for name, figure in us["outputs"].items():
        converted = registry.Quantity(figure["value"], figure["unit"]).to(si["outputs"][name]["unit"])
        assert converted.magnitude == pytest.approx(si["outputs"][name]["value"])
    assert "capital_cost" in si["estimates"]
    assert "heat_loss" not in si["estimates"]


def test_evaluate_says_what_is_broken_or_missed_and_exits_0(furnace):
    study = written(
        WALL
        + '[limits]\nshell_temperature = { max = "60 degC" }\n[expected]\nmass = { value = "1 kg", within = "1 %" }'
    )
    outcome = furnace("evaluate", study)
    assert outcome.status == 0
    assert "misses the expected value of: mass" in outcome.out
    assert "must be ≤ 60 °C" in outcome.out
    limits = [
        limit for limit in furnace("evaluate", study, "--json").json["limits"] if limit["name"] == "shell_temperature"
    ]
    assert [(limit["ok"], limit["max"]) for limit in limits] == [(False, pytest.approx(60))]


def test_a_design_from_the_front_can_be_evaluated_again(furnace):
    form = furnace("run", written(SEARCH), "--json").json
    assert form["exact"] is True
    assert form["evaluations"] == 360
    design = form["front"][3]
    settings = [f"--set={path}={item['value']} {item['unit']}" for path, item in design["inputs"].items()]
    assert furnace("evaluate", "wall.toml", "--json", *settings).json["outputs"] == design["outputs"]
    assert furnace("evaluate", "runs/wall", "--design", 4, "--json").json["outputs"] == design["outputs"]
    assert "--set" in furnace("evaluate", "wall.toml").err


def test_run_prints_a_short_choice_and_what_to_type_next(furnace):
    outcome = furnace("run", "kiln-wall")
    assert len(outcome.out.splitlines()) < 32
    assert all(
        text in outcome.out
        for text in (
            "the knee",
            "least capital cost",
            "K-23 insulating firebrick",
            "The lowest capital cost is ~$500.",
            "furnace dashboard runs/kiln-wall",
        )
    )
    assert "Searching" in outcome.err


def test_nothing_feasible_exits_3_and_names_the_limits(furnace):
    outcome = furnace("run", written(SEARCH.replace("110 degC", "25 degC")), "--json")
    assert (outcome.status, outcome.json["front"]) == (3, [])
    assert "shell_temperature" in outcome.err
    assert furnace("export", "runs/wall", "--to", "none.csv").status == 0


@pytest.mark.parametrize(
    "arguments",
    [
        ("run", "wall.toml"),
        ("run", "kiln-wal"),
        ("run", "kiln-wall", "--sampler", "best"),
        ("run", "kiln-wall", "--time", "0"),
        ("run", "kiln-wall", "--out", "wall.toml"),
        ("evaluate", "wall.toml", "--set", "area"),
        ("evaluate", "."),
        ("evaluate", "wall.toml", "--set", "layers.7.thickness=1 m"),
        ("export", "nowhere", "--to", "x.csv"),
        ("models", "wall"),
        ("catalog", "bricks"),
        ("new", "kiln-wall", "no/such/folder.toml"),
        ("evaluate", "x" * 5000),
    ],
)
def test_bad_use_exits_2_with_one_line(furnace, arguments):
    written(WALL)
    outcome = furnace(*arguments)
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)


def test_exports_agree_and_say_what_was_waived(furnace):
    front = furnace("run", written(SEARCH + '[waive]\nhot_face = "lined with steel"\n'), "--json").json["front"]
    losses = [design["outputs"]["heat_loss"]["value"] for design in front]
    for suffix, read in (("csv", pd.read_csv), ("xlsx", pd.read_excel), ("parquet", pd.read_parquet)):
        furnace("export", "runs/wall", "--to", f"front.{suffix}")
        table = read(f"front.{suffix}")
        assert table["heat_loss [W]"].tolist() == pytest.approx(losses)
        assert set(table["waived"]) == {"hot_face: lined with steel"}
        assert "capital_cost" in table["estimates"][0]
    furnace("export", "runs/wall", "--to", "front.json")
    assert json.loads(Path("front.json").read_text())["front"] == front
    furnace("export", "runs/wall", "--to", "all.csv", "--all", "--units", "us")
    everything = pd.read_csv("all.csv")
    assert everything["on_front"].sum() == len(front)
    assert not everything["feasible"].all()
    assert "total_thickness [in]" in everything
    # One Btu/h is 0.29307107 W.
    assert everything["heat_loss [Btu/h]"][: len(front)].tolist() == pytest.approx([q / 0.29307107 for q in losses])
    assert furnace("export", "runs/wall", "--to", "front.txt").status == 2


def test_users_text_stays_text(furnace):
    id = json.dumps("=1+1")
    text = SEARCH.replace('"A wall"', json.dumps(HOSTILE)).replace('["ifb-23", "ifb-26"]', f"[{id}]")
    outcome = furnace(
        "run", written(f'{text}[materials.{id}]\nlike = "ifb-23"\n[waive]\nhot_face = {json.dumps(HOSTILE)}')
    )
    assert "[bold]<b>\\x1b[2J" in outcome.out
    assert "\x1b" not in outcome.out + outcome.err
    for suffix in ("csv", "xlsx"):
        assert furnace("export", "runs/wall", "--to", f"front.{suffix}").status == 0
    assert list(csv.reader(Path("front.csv").read_text(encoding="utf-8-sig").splitlines()))[1][1] == "'=1+1"
    cell = openpyxl.load_workbook("front.xlsx").active["B2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_output_survives_a_plain_console_and_a_closed_pipe():
    written(WALL.replace("A wall", "Стінка"))
    out, err = start("evaluate", "wall.toml", env={"PYTHONIOENCODING": "ascii"}).communicate()
    assert "degC" in out
    assert "Feasible" in out
    assert err == ""
    for arguments in (("catalog", "materials"), ("evaluate", "wall.toml", "--json")):
        process = start(*arguments)
        process.stdout.close()
        with process.stderr:
            assert process.stderr.read() == ""
        process.wait()


def test_heavy_libraries_load_only_when_needed():
    written(WALL)
    code = (
        "import sys, explorer, explorer.cli; light = 'numpy' not in sys.modules; explorer.evaluate('wall.toml');"
        "print(light, {'dash', 'pandas', 'numba', 'optuna', 'scipy', 'pint', 'plotly'} & sys.modules.keys())"
    )
    done = subprocess.run(
        [sys.executable, "-c", f"import sys; sys.path.insert(0, {str(ROOT)!r}); {code}"], capture_output=True, text=True
    )
    assert done.stdout == "True set()\n", done.stderr


def test_the_python_interface_gives_frames():
    assert all(getattr(explorer, name) for name in explorer.__all__)
    run = explorer.run(explorer.parse_study(SEARCH), out="out", seed=3)
    assert run.exact
    assert run.front.attrs["units"]["heat_loss"] == "W"
    assert (
        run.front.loc[2, "heat_loss"]
        == run.design(2).outputs["heat_loss"]
        == explorer.open_run("out").front.heat_loss[2]
    )
    assert len(run.designs) > len(run.front)
    design = explorer.evaluate(explorer.parse_study(run.design().study_text), changes={"area": "4 m^2"})
    assert design.outputs["heat_loss"] == pytest.approx(2 * run.design().outputs["heat_loss"])
    assert design.limits.ok.all()
    assert explorer.catalog("materials").loc["ifb-23", "max_temperature"] == pytest.approx(1175)
    assert explorer.models("lining").loc["air_speed", "default"] == "0 m/s"
    assert explorer.load_study(explorer.new(explorer.examples().index[0])).goals
    with pytest.raises(explorer.InputError, match="no such bundled study"):
        explorer.new("nothing")


def test_evaluate_is_brief_whatever_is_wrong_and_all_gives_the_rest(furnace):
    names = ("heat_loss", "mass", "capital_cost", "total_thickness", "stored_heat", "heat_flux", "yearly_energy_cost")
    units = ("W", "kg", "", "mm", "J", "W/m^2", "")
    bounds = [f'{name} = {{ KEY = "1 {unit}" }}\n' for name, unit in zip(names, units, strict=True)]
    unused = "".join(f'[materials.spare-{number}]\nlike = "ifb-23"\n' for number in range(40))
    limits, expected = ("".join(bounds).replace("KEY", key) for key in ("max", "value"))
    path = written(f"{WALL}[limits]\n{limits}[expected]\n{expected}{unused}")
    brief, whole = furnace("evaluate", path), furnace("evaluate", path, "--all")
    assert brief.out.splitlines()[1].startswith("Not feasible")
    assert len((brief.out + brief.err).splitlines()) <= 50 < len(whole.out.splitlines())
    assert "layers.2.cold_face_temperature" in whole.out
    assert "cold_face" not in brief.out
