"""The functions take each other's results, and the results show themselves."""

import json
from pathlib import Path
from urllib.request import urlopen

import optuna
import pandas as pd
import pint
import pytest

import explorer
from tests.support.command import ROOT

Quantity = pint.UnitRegistry().Quantity


@pytest.fixture
def run():
    return explorer.run("kiln-wall")


def test_the_notebook_of_the_manual_runs_and_each_cell_shows_a_result(monkeypatch):
    monkeypatch.setattr("webbrowser.open", lambda url: True)
    cells = json.loads((ROOT / "docs/notebook.ipynb").read_text(encoding="utf-8"))["cells"]
    scope, shown = {}, []
    for *lines, last in (cell["source"] for cell in cells if cell["cell_type"] == "code"):
        exec("".join(lines), scope)
        shown.append(eval(last, scope))
    assert shown.pop() is None  # the dashboard is stopped
    assert all("<" in each._repr_html_() for each in shown)


def test_a_design_is_a_study_and_a_run_is_its_study(run):
    design = run.design(2)
    assert explorer.evaluate(design).outputs == pytest.approx(design.outputs, nan_ok=True)
    assert explorer.run(run).folder == run.folder
    explorer.report(design, "design.html")
    explorer.build_sheet(design, "sheet.html")
    assert "What to order" in Path("sheet.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("hot", [Quantity(900, "degC"), Quantity(1173.15, "K"), Quantity(1652, "degF"), 900.0])
def test_a_change_may_be_a_quantity_or_a_figure_of_a_result(run, hot):
    design = run.design()
    expected = explorer.evaluate(design, changes={"hot_face_temperature": "900 degC"}).outputs["heat_loss"]
    assert expected < design.outputs["heat_loss"]
    found = explorer.evaluate(design, changes={"hot_face_temperature": hot}).outputs["heat_loss"]
    assert found == pytest.approx(expected)


def test_a_quantity_of_the_wrong_kind_is_refused(run):
    with pytest.raises(explorer.InputError, match="hot_face_temperature"):
        explorer.evaluate(run.design(), changes={"hot_face_temperature": Quantity(900, "mm")})


@pytest.mark.parametrize("units", ["si", "us"])
@pytest.mark.parametrize("name", ["kiln-wall", "kiln-elements", "vacuum-hot-zone", "sic-or-mosi2"])
def test_a_front_can_be_computed_again(name, units):
    run = explorer.run(name, units=units)
    goals, front = list(run.study.goals), run.front.head(40)
    again = explorer.evaluate_table(run, front, units=units)
    assert again[goals].to_numpy() == pytest.approx(front[goals].to_numpy(), rel=1e-6)
    for number in (front.index[0], front.index[-1]):
        design = explorer.evaluate(run, changes=front.loc[number, run.study.variables], units=units)
        assert [design.outputs[goal] for goal in goals] == pytest.approx(list(front.loc[number, goals]), rel=1e-6)


def test_a_frame_has_its_units_in_its_headers_or_its_cells(run):
    design = run.design()
    frames = ({"area [ft2]": [1, 2]}, {"area": [Quantity(144, "in^2"), Quantity(2, "ft^2")]})
    first, second = (explorer.evaluate_table(design, pd.DataFrame(frame)).heat_loss for frame in frames)
    assert list(first) == pytest.approx(list(second))
    assert first.iloc[1] == pytest.approx(2 * first.iloc[0])
    with pytest.raises(explorer.InputError) as refusal:
        explorer.evaluate_table(design, pd.DataFrame({"aera [m2]": [1]}))
    assert refusal.value.file.startswith("DataFrame")


def test_results_show_as_tables_and_figures(run):
    design = run.design()
    assert "<table" in run._repr_html_()
    assert "<svg" in design._repr_html_()
    assert "<table" in explorer.uncertainty(design, samples=100)._repr_html_()
    assert len(run.figure(x="capital_cost").data[0].x) == len(run.front)
    assert all(figure.data for figure in design.figures().values())
    with pytest.raises(explorer.InputError, match="heat_loss"):
        run.figure(x="heatloss")


def test_an_optuna_study_opens_in_a_dashboard_that_does_not_block():
    objective = explorer.Objective("kiln-wall")
    study = optuna.create_study(directions=objective.directions, sampler=objective.sampler(seed=1), study_name="mine")
    study.optimize(objective, n_trials=5)
    served = explorer.dashboard(study, browser=False, block=False)
    with urlopen(served.url) as page:
        assert page.status == 200
    assert len(explorer.open_run("runs/kiln-wall-optuna-mine").front) == 5
    served.stop()
    with pytest.raises(OSError, match="refused"):
        urlopen(served.url)
