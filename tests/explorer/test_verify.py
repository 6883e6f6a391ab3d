"""`furnace verify` and `explorer.verify`: the JSON, the verdict, the files, and every model that offers it."""

from pathlib import Path

import meshio
import numpy as np
import pytest

import explorer
from objectives.models.lining.finite_elements import body
from studies.designs.design import Design
from studies.designs.verification import Verification
from studies.study_file import load_study
from tests.support.changed_cases import CASES, case_design
from tests.support.command import start
from tests.support.walls import SEARCH, written

CRUCIBLE, ANCHORED = CASES / "verify/crucible-furnace.toml", CASES / "anchors/castable-on-board.toml"
LIMITED_RISE = """
[values]
rise = { formula = "shell_temperature - ambient_temperature" }
[limits]
"values.rise" = { max = "143 K" }
"""
ANCHORS = {"material": "anchor-310", "diameter": "8 mm", "spacing": "250 mm"}


@pytest.fixture
def coarse(monkeypatch):
    monkeypatch.setattr(body, "CELLS", 2)


def test_the_json_is_that_of_evaluate_with_the_quick_figures_beside_it(furnace):
    quick, fine = (furnace(command, CRUCIBLE, "--json").json for command in ("evaluate", "verify"))
    assert fine.keys() - quick.keys() == {"quick", "quick_feasible", "mesh_errors", "methods"}
    assert fine["quick"] == quick["outputs"]
    assert fine["outputs"].keys() > quick["outputs"].keys()
    assert fine["outputs"]["heat_loss"] == {"value": pytest.approx(1226, rel=0.005), "unit": "W"}
    assert fine["mesh_errors"]["shell_temperature"] == {"value": pytest.approx(0.1, abs=0.1), "unit": "K"}
    assert all(each["ok"] for each in fine["expected"])
    assert explorer.verify(CRUCIBLE).to_dict() == fine


def test_limits_and_formulas_are_judged_on_the_fine_figures(furnace):
    written(CRUCIBLE.read_text(encoding="utf-8") + LIMITED_RISE, "limited.toml")
    assert furnace("evaluate", "limited.toml", "--json").json["feasible"]
    outcome = furnace("verify", "limited.toml")
    assert outcome.status == 0
    assert "The quick figures keep every limit, but the fine ones do not: rise." in outcome.out
    assert "146.6 K, BROKEN" in outcome.out


def test_a_limit_within_the_mesh_error_is_called_undecided():
    loss = explorer.verify(CRUCIBLE).outputs["heat_loss"]
    near = explorer.verify(CRUCIBLE, changes={"limits.heat_loss": {"max": f"{loss + 0.1} W"}})
    assert near.feasible
    assert not near.quick.feasible
    assert "not decided" in near.warnings[0]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([CASES / "heater/hobby-kiln-groove.toml"], '"heater" has no fine method to verify with'),
        ([CASES / "buildable/induction/plugged-ends.toml", "--set", "method=handbook"], "for these inputs"),
        (["kiln-wall"], "one design is needed"),
        ([CRUCIBLE, "--to", "field.vtk"], ".vtu"),
        ([CRUCIBLE, "--to", "missing/field.vtu"], "cannot be written"),
    ],
)
def test_what_cannot_be_verified_gets_a_message(arguments, message, furnace):
    outcome = furnace("verify", *arguments)
    assert outcome.status == 2
    assert message in outcome.err


def test_the_field_of_a_box_is_one_solid_with_the_linings_size(coarse):
    check = explorer.verify(CASES / "verify/muffle-thick-walls.toml", changes={"anchors": ANCHORS}, to="muffle.vtu")
    assert [path.name for path in check.files] == ["muffle.vtu", "muffle-anchor.vtu", "muffle-roof-anchor.vtu"]
    field = meshio.read("muffle.vtu")
    assert np.ptp(field.points, axis=0) == pytest.approx([0.47, 0.42, 0.37])
    assert len(np.unique(field.points.round(8), axis=0)) == len(field.points)
    assert field.point_data["temperature"].max() == pytest.approx(1100)
    assert set(field.cell_data["layer"][0]) == {1, 2}
    corners = field.points[field.cells_dict["hexahedron"]]
    assert (np.linalg.det(corners[:, [1, 3, 4]] - corners[:, [0]]) > 0).all()


def test_the_field_of_a_plane_is_its_anchors_cell(furnace):
    outputs = furnace("verify", ANCHORED, "--to", "wall.vtu", "--json").json["outputs"]
    field = meshio.read("wall.vtu")
    shell = field.point_data["temperature"][field.points[:, 1] == field.points[:, 1].max()]
    assert shell.max() == pytest.approx(outputs["shell_temperature"]["value"], abs=0.2)
    assert set(field.cell_data["layer"][0]) == {-1, 0, 1, 2}


def test_the_isotherms_pass_through_the_solved_temperatures():
    check = Verification(case_design("verify/pit-furnace"))
    field = check.pictures.maps[0]
    middle = [np.interp(0, field.ys, column) for column in field.values.T]
    assert np.interp(0.414, field.xs, middle) == pytest.approx(
        check.fine.outputs["layers.2.hot_face_temperature"], abs=6
    )
    assert field.values[0].max() == pytest.approx(check.fine.outputs["shell_temperature"], abs=0.5)
    assert field.values[-1, 0] == field.values.min()
    assert {shape.key for shape in field.outlines} == {"chamber", "light", "board", "fibre", "dense"}


def test_a_runs_design_is_verified_and_reported_only_when_asked(furnace):
    run = explorer.run(written(SEARCH), out="run")
    check = explorer.verify("run", design=1, units="us")
    assert check.quick.summary == explorer.open_run("run", units="us").design(1).summary
    assert check.table.loc["heat_loss", "fine"] == pytest.approx(check.table.loc["heat_loss", "quick"])
    assert list(check.figures()) == ["Temperature through the layers"]
    assert "Quick and fine figures" in check._repr_html_()
    furnace("report", "run", "--to", "asked.html", "--verify")
    explorer.report(check, "given.html")
    explorer.report(run, "plain.html")
    has_check = [
        name for name in ("asked", "given", "plain") if "Mesh error" in Path(f"{name}.html").read_text("utf-8")
    ]
    assert has_check == ["asked", "given"]


def test_a_furnace_takes_its_power_from_the_fine_lining(coarse):
    check = Verification(case_design("resistance-furnace/hardening-furnace"))
    quick, fine = check.quick.outputs, check.fine.outputs
    assert fine["lining.heat_loss"] < 0.97 * quick["lining.heat_loss"]
    assert fine["wall_heat"] / quick["wall_heat"] == pytest.approx(fine["lining.heat_loss"] / quick["lining.heat_loss"])
    assert "installed_power" in check.compared


def test_a_tunnel_has_a_field_for_each_zone_and_the_anchors_of_all(coarse):
    check = Verification(case_design("resistance-furnace/pusher-tunnel", lining__anchors=ANCHORS))
    outputs = check.fine.outputs
    assert list(check.meshes)[:4] == [
        "zones-1-lining",
        "zones-1-lining-anchor",
        "zones-1-lining-roof-anchor",
        "zones-2-lining",
    ]
    tips = [
        value for name, value in outputs.items() if name.startswith("zones") and name.endswith("anchor_temperature")
    ]
    assert outputs["lining.anchor_temperature"] == max(tips)
    parts = sum(outputs[f"lining.{part}_loss"] for part in ("wall", "roof", "floor", "anchor"))
    assert parts == pytest.approx(outputs["lining.heat_loss"])


@pytest.mark.parametrize(
    ("example", "changes", "output"),
    [
        ("salt-store", {}, "lining.heat_loss"),
        (
            "ferroalloy-furnace",
            {"wall_layers": [{"material": "mullite-brick", "thickness": "0.7 m"}]},
            "wall.heat_loss",
        ),
    ],
)
def test_other_models_verify_their_linings(example, changes, output):
    study = load_study(example, changes)
    check = Verification(Design(study, study.space.sample(1, np.random.default_rng(0))[0]))
    assert check.fine.outputs[output] == pytest.approx(check.quick.outputs[output], rel=0.08)
    assert 0 < check.errors[output] < 0.01 * check.fine.outputs[output]


def test_a_chambers_field_is_solved_on_its_fine_grid_and_written(coarse):
    check = explorer.verify(CASES / "uniformity/kiln-graded-elements.toml", to="kiln.vtu")
    assert check.outputs["uniformity.spread"] == pytest.approx(13.2, abs=0.4)  # by another program
    assert 0 < check.mesh_errors["uniformity.spread"] < 0.5
    readings = meshio.read("kiln-chamber.vtu").point_data["temperature"]
    assert np.median(readings) == pytest.approx(check.outputs["uniformity.centre_temperature"], abs=10)


def test_a_billet_on_the_fine_grid_meets_a_separate_calculation():
    """The case's values are from another program, on the same number of cells."""
    check = Verification(case_design("buildable/induction/plugged-ends"))
    for each in check.fine.comparisons:
        assert each.computed == pytest.approx(each.expectation.value, abs=2.5), each.expectation.name
    assert check.quick.outputs["temperature_spread"] > check.fine.outputs["temperature_spread"] + 3
    assert check.meshes["billet"].temperatures.max() == check.fine.outputs["hottest_temperature"]


def test_evaluating_anchors_loads_neither_scikit_fem_nor_meshio():
    with start("evaluate", ANCHORED, env={"PYTHONPROFILEIMPORTTIME": "1"}) as process:
        _, imports = process.communicate()
    assert "anchor_cell" in imports
    assert "skfem" not in imports
    assert "meshio" not in imports
