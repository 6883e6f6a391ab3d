"""A limit is relaxed to a value that exists, and its gain is told from the front that the user sees."""

import pytest

import explorer
from studies.analysis.feasibility import relaxing
from studies.analysis.feasibility.binding_limits import binding_limits
from studies.analysis.price_of_safety import price_of_safety
from studies.study_file import load_study

COILS = """
model = "heater"
[inputs]
power = { min = "6 kW", max = "16 kW", step = "0.5 kW" }
voltage = "240 V"
wiring_code = "nec"
load_temperature = "800 degC"
wall_area = "4 m^2"
alloy = "kanthal-a1"
wire_diameter = "3 mm"
branches = 3
[goals]
maximize = ["power"]
[limits]
breaker_current = { max = "60 A" }
"""


def test_a_breaker_is_relaxed_to_the_next_size_that_is_sold():
    run = explorer.run(explorer.parse_study(COILS))._run
    (breaker,) = (each for each in binding_limits(run.study, run.state).found if each.name == "breaker_current")
    assert breaker.text == "≤ 70 A"
    assert breaker.buys > 0.1


@pytest.mark.parametrize(
    ("study", "limit", "amperes"),
    [("studio-kiln", "heater.breaker_current", 70), ("pottery-kiln", "heater.line_current", 50)],
)
def test_a_limit_that_a_question_sets_is_relaxed_to_its_next_choice(study, limit, amperes):
    assert relaxing.next_answer(load_study(study), limit, "max").value == amperes


def test_gains_start_from_the_best_values_of_the_listed_front():
    run = explorer.run(
        "kiln-wall",
        changes={"goals.resolution": {"heat_loss": "20 %", "capital_cost": "20 %", "total_thickness": "20 %"}},
    )._run
    listed = dict(zip((goal.name for goal in run.study.goals), run.front.goals.min(axis=0), strict=True))
    assert (run.front.goals.min(axis=0) > run.state.front.goals.min(axis=0)).any()
    found = [each.gain for each in binding_limits(run.study, run.state).found if each.gain]
    assert found
    for gain in found:
        assert gain.to_json(run.study, "si")["best"]["heat_loss"]["before"] == pytest.approx(listed["heat_loss"])
        assert gain.to_json(run.study, "si")["best"]["capital_cost"]["before"] == pytest.approx(listed["capital_cost"])
    rows = price_of_safety(run.study, run.state, 0.9).details().sheets[0].rows
    assert rows[-1][1] == str(len(run.front))
