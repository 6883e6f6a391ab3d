import numpy as np
import pytest

import explorer
from explorer.arguments import inner_study
from objectives.errors import InputError
from studies.analysis.price_of_safety import Safety
from studies.problem.evaluation import evaluate_rows
from studies.sampling.reliability import search_check
from studies.search import pareto
from studies.search.archive import best_of
from studies.search.scores import Scores, confirmed, score
from studies.study_file import load_study, read_study

SCATTER = '[uncertainty]\n"materials.slab.conductivity" = { plus_minus = "15 %" }\n'
OPEN_THICKNESS = {"layers.1.thickness": {"min": "50 mm", "max": "300 mm"}, "goals.minimize": ["total_thickness"]}


def loss(conductivity, thickness=0.1):
    return 500 / (thickness / conductivity + 0.1)


def test_ranges_and_probability_match_the_closed_form(slab):
    found = explorer.uncertainty(explorer.parse_study(slab + SCATTER + '[limits]\nheat_loss = { max = "480 W" }'))
    ranges = found.outputs.loc["heat_loss", ["nominal", "p5", "median", "p95"]]
    assert list(ranges) == pytest.approx([loss(0.1), loss(0.0865), loss(0.1), loss(0.1135)], rel=1e-4)
    edge = 0.1 / (500 / 480 - 0.1)
    assert found.probability == pytest.approx((edge - 0.085) / 0.03, abs=1e-3)
    assert found.limits.probability.to_dict() | {"heat_loss": 1} == dict.fromkeys(found.limits.index, 1)
    assert found.limits.probability["heat_loss"] == found.probability
    assert not found.outputs.estimate["heat_loss"]


@pytest.mark.parametrize(
    ("spread", "low", "high"),
    [
        ('"materials.slab.conductivity" = { factor = 2 }', loss(0.1 / 2**0.9), loss(0.1 * 2**0.9)),
        ('"materials.*.conductivity" = { plus_minus = "0.01 W/(m*K)" }', loss(0.091), loss(0.109)),
        ('layers.1.thickness = { plus_minus = "10 mm" }', loss(0.1, 0.109), loss(0.1, 0.091)),
        ('ambient_temperature = { plus_minus = "18 degF" }', 491 / 1.1, 509 / 1.1),
        ('hot_face_temperature = { plus_minus = "10 %" }', (500 - 46.8) / 1.1, (500 + 46.8) / 1.1),
        ("defaults = true", loss(0.0865), loss(0.1135)),
    ],
)
def test_each_kind_of_spread(slab, spread, low, high):
    found = explorer.uncertainty(explorer.parse_study(f"{slab}[uncertainty]\n{spread}"), samples=4096)
    assert list(found.outputs.loc["heat_loss", ["p5", "p95"]]) == pytest.approx([low, high], rel=1e-3)
    assert found.outputs.estimate["heat_loss"] == spread.startswith("defaults")


@pytest.mark.parametrize(
    ("spread", "message"),
    [
        ('ambient_temperatur = { plus_minus = "1 K" }', 'Did you mean "ambient_temperature"'),
        ('"layers.2.thickness" = { plus_minus = "1 mm" }', "has no value in this study"),
        ('"materials.ifb-25.conductivity" = { plus_minus = "1 W/(m*K)" }', "takes no amount"),
        ('area = { plus_minus = "120 %" }', "could change its sign"),
        ("ambient_temperature = { factor = 2 }", "takes no factor"),
        ('"pumps.*.speed" = { factor = 2 }', "matches nothing"),
        ('defaults = "yes"', "neither true nor false"),
        ("defaults = false\n[search]\nreliability = 0.9", "nothing in this study is uncertain"),
    ],
)
def test_bad_spreads_are_refused(slab, spread, message):
    with pytest.raises(InputError, match=message):
        read_study(f"{slab}[uncertainty]\n{spread}")


@pytest.mark.parametrize("reliability", [0.8, 0.99])
def test_the_robust_optimum_is_just_on_the_safe_side_of_the_closed_form(slab, reliability):
    changes = OPEN_THICKNESS | {"limits.heat_loss.max": "400 W", "search.reliability": reliability}
    run = explorer.run(explorer.parse_study(slab + SCATTER), changes=changes, evaluations=4000)
    (thickness,) = run.front["total_thickness"]
    assert reliability <= (thickness / 1.15 - 0.085) / 0.03 < reliability + 0.025


def test_a_robust_wall_holds_on_independent_samples():
    study = load_study("kiln-wall", {"search.reliability": 0.95})
    robust = explorer.run("kiln-wall", changes={"search.reliability": 0.95})._run.front
    random, size = np.random.default_rng(12345), 10_000
    factors = {each.path: random.uniform(1 - each.size, 1 + each.size, size) for each in study.uncertainty}

    def held(row):
        return evaluate_rows(study, np.tile(row, (size, 1)), wanted=frozenset(), factors=factors).feasible.mean()

    assert len(robust) > 100
    assert min(map(held, robust.rows)) >= 0.93
    assert any(held(row) < 0.93 for row in explorer.run("kiln-wall")._run.front.rows[::-1])


def test_a_verdict_does_not_depend_on_the_batch():
    study = load_study("kiln-wall", {"search.reliability": 0.95})
    rows = study.space.sample(60, np.random.default_rng(1))
    together = score(study, rows).violation
    search_check.cache_clear()
    assert [score(study, row[None]).violation[0] for row in rows] == list(together)
    assert (together == 0).any() and ((together > 0) & (together < 1e-3)).any()


def test_confirmation_drops_a_design_that_is_not_reliable(slab):
    changes = OPEN_THICKNESS | {"limits.heat_loss.max": "400 W", "search.reliability": 0.95}
    study = inner_study(explorer.parse_study(slab + SCATTER), changes)
    rows = study.variables[0].codes(1.15 * (0.085 + 0.03 * np.array([0.94, 0.96])))[:, None]
    claimed = Scores(rows, rows, np.zeros(2), np.zeros((2, 1), dtype=bool), np.zeros(2))
    assert confirmed(study, claimed).rows.tolist() == rows[1:].tolist()


def test_the_price_of_safety(slab):
    changes = OPEN_THICKNESS | {"limits.heat_loss.max": "400 W"}
    changes["layers.1.thickness"] = {"min": "50 mm", "max": "300 mm", "step": "1 mm"}
    run = explorer.run(explorer.parse_study(slab + SCATTER), changes=changes)
    fronts = explorer.price_of_safety(run, reliability=0.9)
    assert fronts.set_index("front").total_thickness.to_dict() == pytest.approx(
        {"nominal": 0.115, "robust": 0.13}, abs=1.1e-3
    )
    assert fronts.attrs["loss"] == pytest.approx(0.13, abs=0.01)


def test_a_thinner_robust_front_is_not_counted_as_a_price():
    study = load_study("solar-melter", {"search.reliability": 0.95})
    rows = study.space.sample(20_000, np.random.default_rng(0))
    nominal = best_of(study.space, Scores.empty(study), score(load_study("solar-melter"), rows))
    assert len(nominal) > 200
    safety = Safety(study, nominal, nominal[pareto.thin(nominal.goals, 40)])
    assert safety.loss == pytest.approx(0, abs=1e-9)
    assert [cell.estimate for cell in safety.details().sheets[0].rows[0][1:]] == [True, True]
