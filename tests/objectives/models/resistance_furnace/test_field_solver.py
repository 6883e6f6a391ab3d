"""The temperature field against closed forms, and what must hold for any layout."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from objectives.models.resistance_furnace.compute import solve
from objectives.models.resistance_furnace.field.solver.box import Box
from objectives.models.resistance_furnace.field.solver.chamber import patches_of
from objectives.models.resistance_furnace.field.solver.layout import Plan, pack, point_grid
from objectives.models.resistance_furnace.field.solver.rings import Rings
from objectives.models.resistance_furnace.field.solver.solve import field_of, grid_counts, solve_fields
from objectives.models.resistance_furnace.field.solver.tube import find_longest_stretches
from objectives.models.resistance_furnace.field.survey import read_survey
from objectives.models.resistance_furnace.model import MODEL
from tests.support.changed_cases import case_batch, case_design

QUICK = settings(max_examples=15, deadline=None, derandomize=True)
SIZES, PLACES = st.floats(0.05, 3), st.floats(0.02, 0.98)
CASES = {
    "box": "box-door-zone",
    "lying": "vacuum-trimmed-ends",
    "shelves": "kiln-equal-elements",
    "tube": "tube-three-zones",
    "open tube": "tube-open-ends",
}


def survey_of(inputs):
    inputs = MODEL.complete(replace(inputs, wanted=frozenset()))
    firing, parts = solve(inputs)
    return read_survey(inputs, firing.chambers[0], parts.result), parts.result


def bare_patches(shape, size, shelves=0):
    plan = Plan(shape, ())
    designs = pack(1, {"size": np.array([size]), "work": np.full((1, 3), 0.8), "shelves": np.array([shelves])})
    return patches_of(plan, designs, tuple(grid_counts(plan, designs)[0].tolist()))


@pytest.mark.parametrize(("shape", "shelves"), [("box", 0), ("lying", 0), ("upright", 3)])
@QUICK
@given(st.tuples(SIZES, SIZES, SIZES), st.tuples(PLACES, PLACES, PLACES))
def test_view_factors_and_solid_angles_sum_to_one(shape, shelves, size, point):
    patches = bare_patches(shape, size if shape == "box" else (size[0], size[1], size[1]), shelves)
    view, sight = patches.view_factors()[0], patches.sight(np.array([[point]]))
    exchange = patches.areas[0][:, None] * view
    np.testing.assert_allclose(view.sum(axis=1), 1, atol=1e-8)
    np.testing.assert_allclose(exchange, exchange.T, atol=1e-9 * exchange.max())
    assert view.min() > -1e-9
    assert sight.sum() == pytest.approx(1, abs=1e-9)
    assert sight.min() > -1e-9


def test_faces_of_a_cube_have_the_tabled_view_factors():
    cube = Box(Plan("box", ()), np.ones((1, 3)), (3, 4, 5))
    exchange = cube.areas[0][:, None] * cube.view_factors()[0]
    assert exchange[cube.faces["back"], cube.faces["door"]].sum() == pytest.approx(0.19982, abs=1e-5)
    assert exchange[cube.faces["back"], cube.faces["roof"]].sum() == pytest.approx(0.20004, abs=1e-5)


@pytest.mark.parametrize("offset", [0.0, 0.3, 0.5, 0.9])
def test_solid_angle_of_a_disc_matches_its_integral(offset):
    rings = Rings(Plan("upright", ()), np.array([[1.0, 2.0, 2.0]]), np.array([[0.0, 1.0]]), np.array([[0.5, 1.0]]))
    radius, angle = np.meshgrid((np.arange(400) + 0.5) / 800, (np.arange(400) + 0.5) * np.pi / 200)
    distance = np.sqrt(0.2**2 + radius**2 + offset**2 - 2 * radius * offset * np.cos(angle))
    integral = (0.2 / distance**3 * radius).sum() / 800 * np.pi / 200
    seen = rings.sight(np.array([[[0.2, (1 - offset) / 2, 0.5]]]))[0, 0, rings.faces["floor"].start]
    assert seen == pytest.approx(integral / (4 * np.pi), rel=1e-4)


@pytest.mark.parametrize("shape", CASES)
@QUICK
@given(st.floats(0.8, 1.5), st.floats(0.2, 1), st.floats(0, 0.3), st.floats(0, 1))
def test_the_banks_power_equals_the_losses(shape, stretch, emissivity, leaks, at_the_seal):
    case = f"uniformity/{CASES[shape]}"
    values = {"lining.length": stretch * case_batch(case)["lining.length"], "wall_emissivity": emissivity}
    values |= {"unaccounted_fraction": leaks, "uniformity.seal_fraction": at_the_seal}
    survey, result = survey_of(case_batch(case, **values))
    design, power = survey.designs[0], result["uniformity.power"][0]
    assert power == pytest.approx(field_of(survey.plan, survey.designs).losses[0], rel=1e-6)
    if "tube" not in shape:
        # The patches are within a few kelvin of the set point, at which the lining's own model gives its loss.
        others = design["seal_loss"] + design["low_loss"] + design["opening_loss"]
        assert power == pytest.approx(result["lining.heat_loss"][0] + others, rel=0.03)


@pytest.mark.parametrize("case", ["muffle-nabertherm-lt9", "vacuum-trimmed-ends", "tube-plugged", "tube-open-ends"])
@QUICK
@given(st.floats(0.8, 2), st.floats(0.2, 1), st.tuples(PLACES, PLACES, PLACES))
def test_a_symmetric_furnace_has_a_symmetric_field(case, stretch, emissivity, point):
    case = f"uniformity/{case}"
    values = {"lining.length": stretch * case_batch(case)["lining.length"], "wall_emissivity": emissivity}
    survey, _ = survey_of(case_batch(case, **values, unaccounted_fraction=0))
    lengths, widths = (np.array([[place, 1 - place]]) for place in point[:2])
    readings = field_of(survey.plan, survey.designs).read(point_grid(lengths, widths, np.array([point[2:]])))
    assert np.ptp(readings) < 1e-6


def test_a_kiln_with_a_cooled_shell_is_the_same_above_and_below():
    changes = {"lining__outer_temperature": "40 degC", "construction": "sealed"}
    survey, _ = survey_of(case_design("uniformity/kiln-equal-elements", **changes).evaluation.inputs)
    middles, on_axis = np.array([[0.1, 0.3, 0.5, 0.7, 0.9]]), np.full((1, 1), 0.5)
    readings = field_of(survey.plan, survey.designs).read(point_grid(middles, on_axis, on_axis))[0]
    np.testing.assert_allclose(readings, readings[::-1], atol=1e-6)
    assert readings[0] < readings[1] < readings[2]


@pytest.mark.parametrize("shape", CASES)
def test_each_thermocouple_reads_its_set_point(shape):
    survey, _ = survey_of(case_batch(f"uniformity/{CASES[shape]}"))
    readings = field_of(survey.plan, survey.designs).read(survey.designs["thermocouples"])
    np.testing.assert_allclose(readings, survey.designs["set_points"], atol=1e-5)


@pytest.mark.parametrize("shape", CASES)
def test_the_fine_grid_gives_the_separately_calculated_spread(shape):
    design = case_design(f"uniformity/{CASES[shape]}")
    survey, _ = survey_of(design.evaluation.inputs)
    figures = solve_fields(replace(survey.plan, is_fine=True), survey.designs, True, np.zeros(1, dtype=bool))
    stated = next(each.value for each in design.study.expected if each.name == "uniformity.spread")
    assert figures.hottest[0] - figures.coldest[0] == pytest.approx(stated, rel=0.01)


def test_a_fine_evaluation_reports_the_error_of_the_grid():
    result = MODEL.evaluate(replace(case_batch("uniformity/muffle-nabertherm-lt9"), is_fine=True))
    (solution,) = (each for each in result.fine_solutions if "uniformity.spread" in each.errors)
    assert 0 < solution.errors["uniformity.spread"] < 0.1 * result["uniformity.spread"][0]
    assert solution.details.maps


@pytest.mark.parametrize("shape", CASES)
def test_a_design_has_the_same_field_in_any_batch(shape):
    case = f"uniformity/{CASES[shape]}"
    lengths = case_batch(case)["lining.length"] * np.array([1, 2.5, 1, 1.01, 1, 1.7])
    emissivities = np.array([0.8, 0.8, 0.4, 0.8, 0.8, 0.6])
    batch = MODEL.evaluate(case_batch(case, **{"lining.length": lengths}, wall_emissivity=emissivities))
    for design, (length, emissivity) in enumerate(zip(lengths, emissivities, strict=True)):
        alone = MODEL.evaluate(case_batch(case, **{"lining.length": length}, wall_emissivity=emissivity))
        for name in (name for name in alone.outputs if name.startswith("uniformity.")):
            assert batch[name][design] == pytest.approx(alone[name][0], rel=1e-9), name


@given(st.lists(st.integers(0, 9), min_size=1, max_size=30), st.integers(0, 9))
def test_the_longest_stretch_is_that_of_an_exhaustive_search(values, band):
    ends, count = np.zeros((1, 2)), len(values)
    queues = np.zeros((2, count), dtype=np.intp)
    find_longest_stretches.interpreted(1, np.array([values], dtype=float), np.array([float(band)]), queues, ends)
    stretches = ((first, last) for first in range(count) for last in range(first, count))
    longest = max(last - first for first, last in stretches if np.ptp(values[first : last + 1]) <= band)
    assert ends[0, 1] - ends[0, 0] == longest
