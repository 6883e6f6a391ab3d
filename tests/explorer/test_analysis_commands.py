import re
from pathlib import Path

import pytest

import explorer
from objectives import registry
from tests.support.command import ROOT

WALL = """
model = "lining"
[inputs]
hot_face_temperature = "900 degC"
layers = [{ material = "ifb-25", thickness = "230 mm" }]
[limits]
shell_temperature = { max = "110 degC" }
[expected]
shell_temperature = { value = "100 degC", within = "2 K" }
"""


@pytest.fixture(autouse=True)
def _wall(monkeypatch):
    monkeypatch.setattr(registry, "_registered", {})
    Path("wall.toml").write_text(WALL)
    yield
    assert Path("wall.toml").read_text() == WALL


@pytest.mark.parametrize(
    ("arguments", "said", "key"),
    [
        (["explain"], "What moves shell temperature", "tornado"),
        (["sweep", "--vary", "layers.1.thickness=4..12 in"], "breaks shell temperature", "points"),
        (
            ["sweep", "--vary", "layers.1.material=ifb-25,ifb-26", "--vary", "area"],
            "Group 26 insulating firebrick",
            "points",
        ),
        (["uncertainty", "--samples", 200], "default spreads, which are estimates", "probability"),
        (["fit", "--adjust", "materials.ifb-25.conductivity"], "wall-calibrated.toml", "parameters"),
    ],
)
def test_each_command_speaks_text_and_json_in_us_units(furnace, arguments, said, key):
    text, data = (
        furnace(arguments[0], "wall.toml", *arguments[1:], "--units", "us", *more) for more in ([], ["--json"])
    )
    assert (text.status, data.status) == (0, 0)
    assert said in text.out and "°F" in text.out and "°C" not in text.out
    assert data.json[key] and "degF" in data.out and "degC" not in data.out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["sweep"], "one or two inputs"),
        (["sweep", "--vary", "layers.1.thicknes"], 'Did you mean "layers.1.thickness"'),
        (["sweep", "--vary", "layers.3.thickness=1..2 mm"], "has no layers.3"),
        (["sweep", "--vary", "area=1..2"], "has no unit"),
        (["sweep", "--vary", "air_speed"], "Give a range"),
        (["sweep", "--vary", "area", "--vary", "area"], "named twice"),
        (["sweep", "--vary", "area", "--steps", 10**9], "steps"),
        (["sweep", "--vary", "area", "--to", "wall.toml"], "not a format"),
        (["explain", "--output", "heat_los"], 'Did you mean "heat_loss"'),
        (["explain", "--design", 2], "only a run folder"),
        (["uncertainty", "--samples", 0], "samples"),
        (["uncertainty", "--samples", 100, "--reliability", 0.9], "no front to compare"),
        (["fit"], "parameters to adjust"),
        (["fit", "--adjust", "area", "--to", "wall.toml"], "exists already"),
    ],
)
def test_bad_input_is_refused(furnace, arguments, message):
    outcome = furnace(arguments[0], "wall.toml", *arguments[1:])
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


def test_a_search_that_finds_nothing_says_what_would_work(furnace):
    search = ["run", "wall.toml", "--set", 'goals.minimize=["mass"]', "--json"]
    search += ["--set", 'layers.1.thickness={ min = "50 mm", max = "100 mm", step = "25 mm" }']
    outcome = furnace(*search)
    assert outcome.status == 3
    assert re.search(r"shell_temperature ≤ \d+ °C is reachable", outcome.err)
    for suggestion in outcome.json["diagnosis"]["suggestions"][:2]:
        assert furnace(*search, *(f"--set={each}" for each in suggestion["set"])).status == 0


def test_the_own_model_of_the_docs_runs_and_its_folder_opens_later(furnace, monkeypatch):
    text = re.search(r"```python\n(.*?)```", (ROOT / "docs/own-model.md").read_text(encoding="utf-8"), re.DOTALL)[1]
    Path("busbar.py").write_text(text)
    names = {}
    exec(compile(text, "busbar.py", "exec"), names)
    lightest = names["run"].front.iloc[0]
    assert (lightest.width, lightest.thickness) == pytest.approx((0.14, 0.003))
    registry._registered.clear()
    unknown = furnace("evaluate", "runs/busbar")
    assert unknown.status == 2 and "FURNACE_MODELS" in unknown.err
    monkeypatch.setenv("FURNACE_MODELS", "busbar.py")
    later = furnace("explain", "runs/busbar", "--json")
    assert later.json["binding_limits"][0]["name"] == "temperature"
    assert furnace("run", "runs/busbar/study.toml", "--out", "runs/busbar").status == 0


def test_an_installed_package_can_register_a_model(monkeypatch, tmp_path):
    Path("cube_model.py").write_text(
        "from explorer import Model, Number, Output, Result, units\n"
        "MODEL = Model('cube', '', (Number('side', '', units.LENGTH, (0, 9)),),\n"
        "  (Output('volume', '', units.VOLUME),), lambda inputs: Result(inputs.size, {'volume': inputs['side'] ** 3}))"
    )
    Path("cube-1.dist-info").mkdir()
    Path("cube-1.dist-info/METADATA").write_text("Name: cube\nVersion: 1\n")
    Path("cube-1.dist-info/entry_points.txt").write_text("[furnace_explorer.models]\ncube = cube_model:MODEL\n")
    monkeypatch.syspath_prepend(tmp_path)
    assert explorer.evaluate(explorer.parse_study('model = "cube"\ninputs.side = "2 m"')).outputs == {"volume": 8}


def test_every_public_name_exists():
    assert all(getattr(explorer, name) for name in explorer.__all__)
