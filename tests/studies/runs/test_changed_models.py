"""An edited model is searched again, and a run of the old one keeps its figures."""

import importlib
import json
import shutil
import sys
from dataclasses import replace
from importlib.metadata import EntryPoint, EntryPoints
from pathlib import Path

import pytest

import explorer
from objectives import registry
from objectives.units import POWER, show
from tests.support.own_model import STUDY, write_model
from tests.support.walls import SEARCH, written

RELEASED = Path(__file__).parent / "samples" / "first-release.zip"


@pytest.fixture
def bar(monkeypatch):
    yield from write_model(monkeypatch)


def search(**options):
    return explorer.run(explorer.parse_study(STUDY, name="bar"), **options)


@pytest.mark.parametrize(("name", "value"), [("HOTTEST", 323.0), ("HOTTEST", 423.0), ("HOTTEST", 363.5), ("RHO", 2e-8)])
def test_an_edited_constant_starts_a_new_run_and_the_old_value_finds_the_old_one(bar, monkeypatch, name, value):
    explorer.register_model(bar.MODEL)
    first = search()
    stored = first.front
    with monkeypatch.context() as patch:
        patch.setattr(sys.modules["bar_physics"], name, value)
        second = search()
        assert second.folder.name == "bar-2"
        assert second.exact is True
        assert second.front["feasible"].all()
        with pytest.raises(explorer.InputError, match="model has changed"):
            search(out=first.folder)
        old = explorer.open_run(first.folder)
        assert "model has changed" in old.warnings[0]
        assert old.front["loss"].tolist() == pytest.approx(stored["loss"].tolist())
    assert search().folder == first.folder
    assert not explorer.open_run(first.folder).warnings


def test_an_edited_default_starts_a_new_run(bar):
    explorer.register_model(bar.MODEL)
    first = search()
    length, *others = bar.MODEL.inputs
    explorer.register_model(replace(bar.MODEL, inputs=(replace(length, default=3.0), *others)))
    assert search().front["mass"].min() == pytest.approx(1.5 * first.front["mass"].min())


def test_the_model_of_an_entry_point_is_checked_and_searched_again(bar, monkeypatch):
    point = EntryPoint("bar", "bar_model:MODEL", registry.ENTRY_POINT_GROUP)
    monkeypatch.setattr(registry, "_entry_points", lambda: EntryPoints([point]))

    def edit(old, new):
        Path("bar_model.py").write_text(Path("bar_model.py").read_text().replace(old, new))
        importlib.reload(bar)
        registry._registered.clear()

    first = search()
    edit("8900 *", "2700.0 *")
    assert search().front["mass"].min() == pytest.approx(first.front["mass"].min() * 2700 / 8900)
    edit('result["mass"]', 'result["weight"]')
    with pytest.raises(explorer.InputError, match='sets the output "weight"'):
        search()


def change_the_lining_model(monkeypatch, refuse=False):
    lining = registry.get_model("lining")

    def compute(inputs):
        if refuse:
            raise explorer.InputError("area", "it is no longer allowed")
        result = lining.compute(inputs)
        result["heat_loss"] = 1.5 * result["heat_loss"]
        result["shell_temperature"] = result["shell_temperature"] + 500
        return result

    monkeypatch.setitem(registry._registered, "lining", replace(lining, compute=compute, version=lining.version + 1))


@pytest.mark.parametrize("refuse", [False, True])
def test_a_run_of_an_earlier_version_exports_its_own_front(furnace, monkeypatch, refuse):
    stored = explorer.run(written(SEARCH)).front
    change_the_lining_model(monkeypatch, refuse)
    run = explorer.open_run("runs/wall")
    for name in ("layers.1.thickness", "heat_loss", "capital_cost", "feasible"):
        assert run.front[name].tolist() == pytest.approx(stored[name].tolist())
    assert "model has changed" in furnace("export", "runs/wall", "--to", "front.json", "--all").err
    front = json.loads(Path("front.json").read_text())["front"]
    assert [design["outputs"]["heat_loss"]["value"] for design in front] == pytest.approx(stored["heat_loss"].tolist())
    assert {(design["feasible"], design["feasible_today"]) for design in front} == {(True, False)}


def test_one_design_of_such_a_run_has_both_figures_and_running_it_starts_a_new_folder(furnace, monkeypatch):
    stored = explorer.run(written(SEARCH)).front["heat_loss"][1]
    change_the_lining_model(monkeypatch)
    design = explorer.open_run("runs/wall").design(1)
    assert design.outputs["heat_loss"] == pytest.approx(stored)
    assert design.feasible is False
    assert any(f"today's model gives {show(1.5 * stored, POWER)}" in text for text in design.warnings)
    before = {file.name: file.read_bytes() for file in Path("runs/wall").iterdir()}
    again = furnace("run", "runs/wall", "--set", "limits.shell_temperature.max=900 degC", "--json")
    assert again.json["folder"] == str(Path("runs/wall-2"))
    assert "a new one is started" in again.err
    assert before == {file.name: file.read_bytes() for file in Path("runs/wall").iterdir()}


@pytest.mark.parametrize("name", ["kiln-elements", "pump-train", "pottery-kiln"])
def test_a_run_made_by_the_first_release_opens_with_its_own_front(name):
    """The archive holds run folders of release 0.1.0, and the variables and goals of the fronts that it printed."""
    shutil.unpack_archive(RELEASED, ".")
    printed, run = json.loads(Path(f"{name}.json").read_text()), explorer.open_run(name)
    opened = run.to_dict()
    assert len(opened["front"]) == len(printed) > 0
    for design, known in zip(opened["front"], printed, strict=True):
        assert design["feasible"]
        figures = {name: item["value"] for name, item in (design["inputs"] | design["outputs"]).items()}
        for key, value in known.items():
            assert figures[key] == (pytest.approx(value, rel=1e-4) if isinstance(value, float) else value)
    has_changed = registry.get_model(run.study.model).version != run._run.record.model_version
    assert any("model has changed" in text for text in opened["warnings"]) == has_changed
    assert run.design().outputs
