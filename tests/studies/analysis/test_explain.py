import numpy as np
import pytest

import explorer
from explorer.commands.options import changes_of
from studies.analysis.feasibility import remedies
from studies.analysis.feasibility.diagnosis import diagnose
from studies.analysis.short_search import search
from studies.analysis.sweep import sweep
from studies.analysis.target import Subject
from studies.study_file import changed, load_study, read_study

STEPS = {"layers.1.thickness": {"min": "50 mm", "max": "100 mm", "step": "10 mm"}, "goals.minimize": ["heat_loss"]}
SMALL_TRAIN = {
    "backing_pump": {"choose": ["edwards-rv12", "edwards-e2m28"]},
    "booster_pump": "none",
    "holding_pump": "edwards-rv5",
    "high_vacuum_pump_count": 1,
    "high_vacuum_pump": {"choose": ["agilent-vhs-4", "agilent-vhs-6"]},
    "crossover_pressure": "10 Pa",
    "foreline.diameter": "40 mm",
    "roughing_line.diameter": "40 mm",
}


def suggestions(diagnosis):
    return {each.text: each.changes for each in diagnosis.suggestions}


@pytest.mark.parametrize(
    ("example", "changes"),
    [
        ("kiln-wall", {"limits.total_thickness.max": "150 mm"}),
        ("kiln-elements", {"wall_area": "0.3 m^2", "pitch_ratio": 3, "coil_ratio": 5}),
        ("pump-train", SMALL_TRAIN | {"limits.working_pressure.max": "0.015 Pa"}),
    ],
)
def test_every_suggestion_makes_the_study_feasible(example, changes, monkeypatch):
    monkeypatch.setattr(remedies, "_SECONDS", 0.03)
    study = load_study(example, changes)
    state = search(study, 1.0)
    assert not len(state.archive)
    found = diagnose(study, state).to_json("si")
    assert found["conflict"] and len(found["suggestions"]) >= 2
    for suggestion in found["suggestions"]:
        assert changes_of(suggestion["set"]) == suggestion["changes"]
        assert len(search(changed(study, suggestion["changes"]), 5.0, until_feasible=True).archive), suggestion["text"]


def test_the_suggestions_are_the_smallest(slab):
    found = diagnose(changed(read_study(slab), STEPS | {"limits.heat_loss.max": "360 W"}))
    assert found.conflict == ["heat_loss"]
    assert found.closest.inputs == {"layers.1.thickness": 0.1}
    # 500 / 1.1 = 454.5 W; 360 W needs 128.9 mm, or 396 K across the wall.
    assert suggestions(found)["heat_loss ≤ 455 W is reachable"] == {"limits.heat_loss.max": "455 W"}
    assert suggestions(found)["let layers.1.thickness go up to 130 mm"] == {"layers.1.thickness.max": "130 mm"}
    assert "lower hot_face_temperature from 520 °C to 415 °C" in suggestions(found)


def test_only_the_limits_in_conflict_are_named(slab):
    limits = {
        "heat_loss": {"max": "500 W"},
        "total_thickness": {"max": "70 mm"},
        "shell_temperature": {"max": "85 degC"},
    }
    found = diagnose(changed(read_study(slab), STEPS | {"limits": limits}))
    assert sorted(found.conflict) == ["heat_loss", "total_thickness"]
    assert "total_thickness ≤ 90 mm is reachable" in suggestions(found)


def test_several_changes_where_no_single_one_is_enough(slab):
    limits = {"heat_loss": {"max": "0.01 W"}, "total_thickness": {"max": "0.1 mm"}}
    study = changed(read_study(slab), STEPS | {"limits": limits})
    (only,) = diagnose(study).suggestions
    assert only.kind == "several"
    assert len(search(changed(study, only.changes), 1.0).archive)


def test_a_study_that_is_only_too_unreliable(slab, monkeypatch):
    monkeypatch.setattr(remedies, "_SECONDS", 0.02)
    study = changed(read_study(slab), STEPS | {"limits.heat_loss.max": "500 W", "search.reliability": 0.95})
    found = diagnose(study)
    assert found.conflict == ["reliability"]
    # 500 W is reached at 1.111 times the conductivity, which 87 % of the samples stay below.
    assert suggestions(found)["a reliability of 80 % is reachable"] == {"search.reliability": 0.8}
    assert "let layers.1.thickness go up to 110 mm" in suggestions(found)


def test_what_relaxing_buys(slab):
    changes = STEPS | {"goals.minimize": ["heat_loss", "total_thickness"], "limits.shell_temperature.max": "83 degC"}
    found = explorer.explain(explorer.parse_study(slab), changes=changes, samples=64)
    assert found.feasible
    limit, end = found.binding_limits.loc["shell_temperature"], found.variables_at_ends.loc["layers.1.thickness"]
    assert limit.changes == {"limits.shell_temperature.max": "93 degC"}
    assert [limit.best["total_thickness"][key] for key in ("before", "after")] == pytest.approx([0.07, 0.06])
    assert end.changes == {"layers.1.thickness.max": "110 mm"}
    assert end.best["heat_loss"]["after"] == pytest.approx(500 / 1.2)


def test_the_tornado_matches_the_closed_form(slab):
    bars = explorer.explain(explorer.parse_study(slab)).tornado.loc["heat_loss"]
    assert list(bars.index[:2]) == ["materials.slab.conductivity", "layers.1.thickness"]
    assert list(bars.at_low[:2]) == pytest.approx([500 / (1 / 0.85 + 0.1), 500.0])
    assert list(bars.at_high[:2]) == pytest.approx([500 / (1 / 1.15 + 0.1), 500 / 1.2])


def test_a_sweep_of_two_inputs_matches_the_closed_form(slab):
    vary = {"layers.1.thickness": "2..8 in", "materials.slab.conductivity": [0.5, 2]}
    table = explorer.sweep(explorer.parse_study(slab), vary, steps=4)
    assert list(table["layers.1.thickness"]) == pytest.approx([0.0508, 0.1016, 0.1524, 0.2032] * 2)
    resistance = table["layers.1.thickness"] / (0.1 * table["materials.slab.conductivity"]) + 0.1
    np.testing.assert_allclose(table.heat_loss, 500 / resistance, rtol=1e-6)


def test_the_economic_thickness_curve_has_its_least_at_the_best_design():
    design = Subject.of_study(load_study("economic-thickness")).design
    found = sweep(design, [("layers.1.thickness", None)])
    cost, shell = found.details().plots[:2]
    assert cost.series[0].x[np.argmin(cost.series[0].y)] == design.inputs["layers.1.thickness"]
    (band,) = cost.bands
    assert band.label == "breaks shell_temperature"
    assert np.interp(band.end, shell.series[0].x, shell.series[0].y) == pytest.approx(333.15)
    assert set(shell.series[1].y) == {333.15}
