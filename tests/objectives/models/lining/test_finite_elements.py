"""The finite elements against closed forms, a published example, and shapes that must agree."""

import math
from dataclasses import replace

import numpy as np
import pytest

from objectives.errors import InputError
from objectives.models.lining import verification
from objectives.models.lining.finite_elements import body, conduction
from objectives.models.lining.finite_elements.problem import read_problem
from objectives.physics.curves import Curve
from studies.designs.verification import Verification
from tests.support.changed_cases import case_design
from tests.support.linings import lining, shields, solid

TWO_LAYERS = [solid("plain", 60), solid("ifb-23", 90)]


@pytest.fixture
def coarse(monkeypatch):
    monkeypatch.setattr(body, "CELLS", 3)


def fine(*arguments, **changes):
    return lining(*arguments, **changes).solved_finely().outputs


def test_a_cylinder_converges_on_its_closed_form_with_the_second_order():
    inputs = lining([solid("plain", 250)], "cylinder", outer_coefficient="8 W/(m^2*K)").evaluation.complete_inputs
    problem = read_problem(inputs, {"layers.1": Curve.constant(0.5)}, hot=1273.15)
    exact = 980 * 2 * math.pi / (math.log(2) / 0.5 + 1 / (0.5 * 8))
    errors = [body.solve_body(body.mesh_body(problem, 2, split)).flows[0] / exact - 1 for split in (1, 2, 4, 8)]
    assert np.log2(np.divide(errors[:-1], errors[1:])) == pytest.approx(2, abs=0.03)
    assert 0 < errors[-1] < 1e-4


def test_holmans_cube_is_within_two_percent():
    check = Verification(case_design("lining/cubical-furnace"))
    assert check.fine.outputs["heat_loss"] == pytest.approx(8592, rel=0.02)
    assert check.fine.outputs["roof_loss"] == pytest.approx(check.fine.outputs["heat_loss"] / 6, rel=1e-6)
    assert 0 < check.errors["heat_loss"] < 0.01 * 8592


@pytest.mark.parametrize("geometry", ["plane", "cylinder"])
@pytest.mark.parametrize(
    "outside",
    [
        {"air_speed": "3 m/s", "inner_coefficient": "50 W/(m^2*K)"},
        {"air_speed": "3 m/s", "air_flow": "rough", "gas": "hydrogen"},
        {"method": "handbook"},
        {"outer_temperature": "40 degC"},
    ],
    ids=str,
)
def test_where_the_quick_model_is_exact_the_two_agree(geometry, outside):
    design = lining([shields(3), {"kind": "gap", "thickness": "10 mm"}, *TWO_LAYERS], geometry, **outside)
    check = Verification(design)
    for name in ("heat_loss", "shell_temperature", "layers.4.hot_face_temperature", "radiation_loss"):
        assert check.fine.outputs.get(name, 0) == pytest.approx(design.outputs.get(name, 0), rel=2e-4), name
    assert "Gaps and shields became solids" in check.methods[0]


def test_a_glowing_shell_converges():
    design = lining([solid("ifb-26", 2)], hot_face_temperature="2500 degC")
    assert design.solved_finely().outputs["heat_loss"] == pytest.approx(design.outputs["heat_loss"], rel=1e-6)


def test_a_polygon_of_four_sides_is_a_box(coarse):
    same = {"outer_coefficient": "10 W/(m^2*K)", "roof_layers": [solid("ifb-23", 70)]}
    box = fine(TWO_LAYERS, "box", length="0.5 m", width="0.5 m", height="1 m", **same)
    square = lining(TWO_LAYERS, "capped-cylinder", **same, inputs__geometry="polygon", sides=4).solved_finely().outputs
    for name in ("wall_loss", "roof_loss", "floor_loss"):
        assert square[name] == pytest.approx(box[name], rel=0.015), name
    assert square["shell_temperature"] == pytest.approx(box["shell_temperature"], abs=0.5)


@pytest.mark.parametrize("shape", [{"geometry": "box"}, {"geometry": "capped-cylinder", "axis": "horizontal"}], ids=str)
def test_a_door_of_the_walls_layers_changes_nothing_and_a_thin_one_is_the_hottest_face(shape, coarse):
    plain, same = fine(TWO_LAYERS, **shape), fine(TWO_LAYERS, door_layers=TWO_LAYERS, **shape)
    assert same["door_loss"] + same["wall_loss"] == pytest.approx(plain["wall_loss"], rel=1e-6)
    thin = lining(TWO_LAYERS, door_layers=[solid("plain", 60)], **shape)
    outputs = thin.solved_finely().outputs
    assert outputs["door_loss"] > 2 * same["door_loss"]
    assert outputs["shell_temperature"] == pytest.approx(thin.outputs["shell_temperature"], abs=3)


def test_the_heat_that_enters_a_box_leaves_it():
    inputs = lining(TWO_LAYERS, "box", floor_layers=[solid("plain", 200)]).evaluation.complete_inputs
    curves = {"layers.1": Curve.line(1, 1e-3), "layers.2": Curve.line(0.05, 2e-4), "floor_layers.1": Curve.constant(1)}
    flows = body.solve_body(body.mesh_body(read_problem(inputs, curves, hot=1273.15), 3, 1)).flows
    assert sum(flows[:4]) == pytest.approx(-sum(flows[4:]), rel=1e-6)


def test_a_layers_margin_is_taken_at_its_hottest_point():
    """The crucible's roof has the wall's layers, and runs hotter, since no curve spreads its heat."""
    outputs = case_design("verify/crucible-furnace").solved_finely().outputs
    assert outputs["layers.2.highest_temperature"] > outputs["layers.2.hot_face_temperature"] + 15
    assert outputs["layers.2.temperature_margin"] == pytest.approx(1773.15 - outputs["layers.2.highest_temperature"])


def test_a_factor_on_a_material_reaches_the_finite_elements():
    design = lining([solid("plain", 100)], outer_temperature="50 degC")
    inputs = replace(design.evaluation.inputs, factors={"materials.plain.conductivity": np.array([1.2])}, is_fine=True)
    assert design.study.model.evaluate(inputs)["heat_loss"] == pytest.approx(1.2 * 0.5 * 950 / 0.1)


def test_a_mesh_that_is_too_large_is_coarsened_and_then_refused(monkeypatch):
    design = lining(TWO_LAYERS, "box")
    monkeypatch.setattr(body, "MOST_NODES", 2000)
    assert "coarser than usual" in Verification(design).methods[0]
    monkeypatch.setattr(body, "MOST_NODES", 500)
    with pytest.raises(InputError, match=r"need a mesh of [\d,]+ nodes, and the most is 500"):
        Verification(design)


def test_a_solution_that_does_not_converge_says_so(monkeypatch, request):
    monkeypatch.setattr(conduction, "MOST_ITERATIONS", 2)
    request.addfinalizer(verification._solved_body.cache_clear)
    check = Verification(lining([solid("ifb-23", 123)]))
    assert [limit.name for limit in check.fine.limits if not limit.ok] == ["converged"]
    assert any("did not converge" in warning for warning in check.warnings)


def test_a_bare_face_is_refused_by_its_key():
    with pytest.raises(InputError, match="roof_layers: this face is bare"):
        Verification(lining(TWO_LAYERS, "box", roof_layers=[]))
