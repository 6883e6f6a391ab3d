from pathlib import Path

import numpy as np
import optuna
import pandas as pd
import pytest

import explorer
from objectives.errors import InputError
from studies.analysis.comparison import Candidate, Comparison
from studies.designs.design import Design
from studies.problem.evaluation import evaluate_rows
from studies.sampling.samples import REPORT, Samples
from studies.search import pareto
from studies.study_file import changed, load_study, read_study, with_changes
from studies.wording import reading
from tests.support.walls import BENCHMARKS, WALL, screened, written

BUILDS = """\
model = "lining"

[values]
wall = { min = "200 mm", max = "300 mm", step = "50 mm" }
third = { formula = "2 * layers.3.thickness" }

[inputs]
hot_face_temperature = "1020 degC"
layers = [
    { material = "ifb-23", thickness = { choose = ["64 mm", "114 mm"] } },
    { material = "calcium-silicate-board", thickness = { formula = "wall - layers.1.thickness" } },
]

[alternatives.build.brick]

[alternatives.build.Dense]
layers.1.material = { choose = ["firebrick-medium-duty", "ifb-26"] }
layers.1.thickness = { min = "50 mm", max = "250 mm", step = "50 mm" }

[alternatives.build.panel]
"layers.3" = { material = "microporous-panel", thickness = { choose = ["10 mm", "30 mm"] } }

[alternatives.build.wool]
layers = [{ material = "mineral-wool-board", thickness = { formula = "wall" } }]

[alternatives.paint.dull]
shell_emissivity = 0.9

[alternatives.paint.bright]
shell_emissivity = 0.3

[goals]
minimize = ["heat_loss", "capital_cost"]

[limits]
"layers.3.hot_face_temperature" = { max = "600 degC" }
"""
STUDY = read_study(BUILDS)


def front_of(goals):
    goals = np.unique(pareto.rounded(goals), axis=0)
    return goals[pareto.nondominated(goals)]


def test_each_design_is_enumerated_once():
    assert STUDY.space.size == 3 * 2 * (2 + 10 + 4 + 1)
    rows = STUDY.space.enumerate(0, STUDY.space.size)
    assert len(np.unique(rows * STUDY.space.in_force(rows), axis=0)) == len(rows)


def test_the_front_is_the_union_of_the_separate_fronts():
    separate = [
        screened(changed(STUDY, {"alternatives.build": build, "alternatives.paint": paint})).archive.goals
        for build in ("brick", "dense", "panel", "wool")
        for paint in ("dull", "bright")
    ]
    np.testing.assert_allclose(front_of(screened(STUDY).archive.goals), front_of(np.vstack(separate)), rtol=1e-9)


def test_a_design_is_the_same_in_a_batch_alone_and_from_its_own_file():
    rows = STUDY.space.enumerate(0, STUDY.space.size)
    batch = evaluate_rows(STUDY, rows)
    for position in np.flatnonzero(batch.violations["formulas_defined"] <= 0)[::9]:
        design = Design(STUDY, rows[position])
        alone = Design(read_study(design.as_study_text()))
        assert design.outputs["heat_loss"] == pytest.approx(batch["heat_loss"][position])
        assert alone.outputs == pytest.approx(design.outputs)
        assert alone.feasible == batch.feasible[position]
        assert ("capital_cost" in alone.estimates) == batch.is_estimate("capital_cost")[position]


def test_a_search_finds_an_alternative_whose_first_designs_are_poor():
    """One design in some thousands of "needle" is feasible, and it beats every other."""
    sizes = {name: {"min": "0 mm", "max": "400 mm", "step": "4 mm"} for name in ("values.a", "values.b", "values.c")}
    miss = "abs(a - 100 mm) + abs(b - 300 mm) + abs(c - 40 mm)"
    changes = sizes | {
        "values.miss": {"formula": "0 mm"},
        "limits.values.miss.max": "10 mm",
        "goals.minimize": ["heat_loss", "total_thickness"],
        "layers.2.thickness": {"min": "10 mm", "max": "150 mm"},
        "alternatives.build.easy": {},
        "alternatives.build.needle": {"values.miss": {"formula": miss}, "area": "1 m^2"},
    }
    study = read_study(with_changes(WALL, changes, "wall.toml"))
    front = screened(study, evaluations=30_000).archive
    assert (front.rows[:, 0] == 1).all()


def test_screening_finds_the_front_of_three_builds():
    study = load_study(BENCHMARKS / "three-builds.toml", {"values.wall.step": "200 mm"})
    exact = screened(study, evaluations=10**6)
    assert exact.enumerated == study.space.size
    found, best = screened(study, enumerate=False, evaluations=50_000).archive.goals, exact.archive.goals
    assert pareto.hypervolume(found, best) >= 0.999 * pareto.hypervolume(best, best)


def test_a_choice_that_only_the_resolution_leaves_out_is_not_called_beaten(furnace):
    text = """\
model = "lining"
inputs = { hot_face_temperature = "900 degC", layers = [{ material = "ifb-23", thickness = "200 mm" }] }
alternatives.wall = { usual = {}, thicker = { "layers.1.thickness" = "202 mm" } }
goals = { minimize = ["capital_cost", "heat_loss"], resolution = { heat_loss = "5 %" } }
"""
    printed = " ".join(furnace("run", written(text), "--out", "run").out.split())
    assert "“thicker” wins nowhere: its best designs gain less than the goals' resolution" in printed


def test_a_run_says_which_alternative_wins_and_exports_only_what_is_in_force(furnace):
    printed = " ".join(furnace("run", written(BUILDS), "--out", "run").out.split())
    assert "“panel” wins where the capital cost is" in printed
    assert "“wool” wins nowhere: no design was found that keeps every limit" in printed
    furnace("export", "run", "--to", "front.csv")
    table = pd.read_csv("front.csv")
    assert "Dense" in set(table["alternatives.build"])
    assert (table["layers.3.thickness [m]"].notna() == (table["alternatives.build"] == "panel")).all()
    assert table["layers.1.thickness [m]"].notna().all()
    table.iloc[:, :7].to_csv("rows.csv", index=False)
    furnace("evaluate", "wall.toml", "--table", "rows.csv", "--to", "again.csv")
    np.testing.assert_allclose(pd.read_csv("again.csv")["heat_loss [W]"], table["heat_loss [W]"])


def test_a_design_of_the_front_cannot_take_another_alternative(furnace):
    explorer.run(written(BUILDS), out="builds")
    assert "keeps its alternatives" in furnace("evaluate", "builds", "--set", "alternatives.build=brick").err


def test_a_remedy_widens_the_range_of_one_alternative(furnace):
    outcome = furnace("run", written(BUILDS), "--set", "limits.heat_loss.max=270 W")
    assert outcome.status == 3
    assert "alternatives.build.panel.layers.3.thickness.choose=" in outcome.out + outcome.err


@pytest.mark.parametrize("sampler", ["random", "screening"])
def test_an_objective_suggests_only_the_variables_of_the_choice_taken(sampler):
    objective = explorer.Objective(written(BUILDS))
    chosen = optuna.samplers.RandomSampler(0) if sampler == "random" else objective.sampler()
    optimised = optuna.create_study(directions=objective.directions, sampler=chosen)
    optimised.optimize(objective, n_trials=12)
    for trial in optimised.trials:
        build = trial.params["alternatives.build"]
        assert ("alternatives.build.panel.layers.3.thickness" in trial.params) == (build == "panel")
        assert ("layers.1.thickness" in trial.params) == (build in ("brick", "panel"))
    assert len({trial.params["alternatives.build"] for trial in optimised.trials}) > 1
    objective.save(optimised, "saved")
    assert Path("saved/study.toml").exists()


def test_an_uncertain_input_is_varied_in_the_alternatives_that_have_it():
    study = changed(STUDY, {"uncertainty.layers.3.thickness.plus_minus": "5 mm"})
    rows = np.zeros((2, len(study.variables)))
    rows[1, study.space.index("alternatives.build")] = 2
    (sampled,) = Samples(study, study.uncertainty, 16, 0, REPORT).evaluate(study.inputs(rows), 0, 16)
    assert np.ptp(sampled["total_thickness"].reshape(2, 16), axis=1) == pytest.approx([0, 0.01], abs=1e-3)


@pytest.mark.parametrize(
    ("extra", "key", "words"),
    [
        ('[alternatives.other.a]\n"layers.1.material" = "ifb-26"', "alternatives.", "sets layers"),
        ('[alternatives.paint.c]\n"layers.2.thicknes" = "1 mm"', "alternatives.paint.c.", 'mean "layers.1.thickness"'),
        ("[alternatives.paint.c]\nshell_emissivity = 3", "alternatives.paint.c.shell_emissivity", "out of range"),
        ('[alternatives.build.c]\n"layers.4" = { thickness = "1 mm" }', "alternatives.build.c", "no layers.3"),
        ('[alternatives.build.c]\n"layers.1" = { material = "ifb-26" }', "alternatives.build.c.layers.1.", "missing"),
        ('[alternatives.paint.c]\ngeometry = "box"', "inputs.length", "alternatives.paint.c"),
        ('[alternatives.build.c]\n"layers.1.thickness" = { same_as = "layers.2.thickness" }', "", "circle"),
        ('[alternatives.other]\narea = "1 m^2"', "alternatives.other", "[alternatives.other.NAME]"),
        ("\n".join(f"[alternatives.g{group}.a]" for group in range(4)), "alternatives", "5 groups"),
        ("\n".join(f"[alternatives.paint.c{name}]" for name in range(11)), "alternatives.paint", "12 choices"),
    ],
)
def test_a_bad_alternative_is_refused(extra, key, words):
    with pytest.raises(InputError) as error:
        read_study(f"{BUILDS}\n{extra}\n")
    assert error.value.key.startswith(key)
    assert words in str(error.value)


def test_inputs_without_an_effect_draw_warnings():
    assert not STUDY.warnings
    warnings = " ".join(changed(STUDY, {"shell_emissivity": 0.5, "alternatives.paint.dull.width": "1 m"}).warnings)
    assert "inputs.shell_emissivity is not used, because every choice of alternatives.paint sets it" in warnings
    assert 'alternatives.paint.dull.width is ignored, because geometry is "plane"' in warnings


CASING = {
    "values.casing": "1400 mm",
    "values.wall": "164 mm",
    "values.per_area": {"formula": "heat_loss / outer_area"},
    "geometry": "box",
    "area": None,
    "layers.2.thickness": {"formula": "wall - layers.1.thickness"},
    **{size: {"formula": "casing - 2 * wall"} for size in ("length", "width", "height")},
}


def compared(first, second, searched=()):
    designs = [Design(read_study(with_changes(WALL, CASING | changes, ""))) for changes in (first, second)]
    return Comparison([Candidate("Old", designs[0], present=True), Candidate("New", designs[1])], searched)


def test_two_linings_in_one_casing_get_a_payback():
    thicker = {"values.wall": "250 mm"}
    assert compared({}, thicker).unlike == ["values.wall"]
    assert compared({}, thicker, ["values.wall"]).paybacks[1].yearly_saving > 0
    for duty in (["casing", "hot_face_temperature"], ["outer_length", "hot_face_temperature"]):
        assert compared({}, thicker | {"site.duty": duty}).unlike == []


def test_the_same_conditions_take_the_casing_and_keep_the_wall():
    comparison = compared({}, {"values.wall": "250 mm", "values.casing": "1500 mm"}, ["values.wall"])
    assert comparison.unlike == ["values.casing"]
    same = comparison.with_duty_of(0)
    assert same.unlike == []
    assert same.designs[1].evaluation["length"][0] == pytest.approx(0.9)


def test_the_present_furnace_is_held_to_a_limit_on_a_formula():
    old, new = compared({"values.per_area": None}, {"limits.values.per_area.max": "1 W/m^2"}).candidates
    assert "values.per_area" in [limit.name for limit in old.held_to(new.design).design.limits if not limit.ok]


def test_a_recommendation_says_that_the_chamber_gets_smaller():
    duty = {"site.duty": ["outer_length", "hot_face_temperature"]}
    comparison = compared({}, duty | {"values.wall": "300 mm"})
    with reading(comparison.designs[1].study):
        assert comparison.recommended == 1
        assert "its length is 800 mm instead of 1072 mm" in comparison.recommendation
        same_size = compared({"layers.1.material": "firebrick-medium-duty"}, duty)
        assert same_size.recommended == 1
        assert "instead of" not in same_size.recommendation


def test_the_present_furnace_shows_an_input_that_is_a_goal_and_gets_no_false_remedy():
    old, new = compared({}, {"goals.maximize": ["width"], "limits.shell_temperature.max": "30 degC"}).candidates
    held = old.held_to(new.design).design
    assert held.outputs["width"] == pytest.approx(1.072)
    assert not held.feasible
    assert held.study.untried_remedies
    assert not held.first_remedies
