"""Rates, pump speeds and connections as controllers, data sheets and electricians write them."""

from pathlib import Path

import pytest

import explorer
from objectives.errors import InputError
from studies.problem.snapshot import Snapshot
from studies.study_file import changed, read_study
from studies.study_file.form_data import outline
from tests.support.walls import written

KILN = """\
model = "resistance-furnace"
[inputs]
operation = "schedule"
available_power = "6 kW"
lining = { length = "14 in", width = "14 in", height = "14 in", layers = [{ material = "ifb-23", thickness = "3 in" }] }
"""
FIELD_CASES = Path(__file__).parents[2] / "cases" / "field"
CFM = 0.3048**3 / 60


def program(*segments):
    return KILN + "schedule = [" + ", ".join(f'{{ rate = "{rate}", to = "{to}" }}' for rate, to in segments) + "]\n"


def kelvins_an_hour(study):
    return [3600 * value for path, value in study.fixed.items() if path.endswith("rate")]


@pytest.mark.parametrize(
    ("segments", "rates"),
    [
        ([("180°/hr", "250 °F"), ("180 degrees per hour", "1450F"), ("3 deg/min", "1500 degF")], [100, 100, 100]),
        ([("180°/hr", "250 °C"), ("180 º/h", "1450 °F")], [180, 100]),
        ([("180 °F/h", "250 °F"), ("108°/hr", "cone 6")], [100, 60]),
        ([("180 K/h", "250 °C"), ("60°/hr", "cone 6")], [180, 60]),
        ([("180 °C/h", "250 °F"), ("60 K/h", "1450 °F")], [180, 60]),
        ([("180°/hr", "250 °F"), ("180°/hr", "600 °C"), ("60°/hr", "cone 6")], [100, 180, 60]),
        ([("60°/hr", "cone 6")], [60]),
    ],
)
def test_plain_degrees_take_the_scale_of_the_temperatures_beside_them(segments, rates):
    assert kelvins_an_hour(read_study(program(*segments), probed=False)) == pytest.approx(rates)


def test_ranges_limits_tables_and_the_form_follow_the_scale_too():
    text = program(("180°/hr", "900 °F")) + 'give_up_rate = "18°/hr"\n[limits]\nheating_rate = { max = "360°/hr" }'
    study = read_study(text, probed=False)
    assert kelvins_an_hour(study) == pytest.approx([100, 10])
    assert 3600 * study.limits["heating_rate"].max == pytest.approx(200)
    assert 'inputs.schedule.1.rate: "180°/hr" is taken in degrees Fahrenheit' in study.warnings[0]
    ranged = changed(study, {"schedule.1.rate": {"min": "90°/hr", "max": "180°/hr"}}, probed=False)
    assert ranged.variables[0].bounds == pytest.approx((50 / 3600, 100 / 3600))
    assert outline(text)[1]["inputs"]["schedule"][0]["rate"] == "180 °F/hr"
    Path("rows.csv").write_text("schedule.1.rate [°/hr]\n360", encoding="utf-8")
    table = explorer.evaluate_table(written(program(("180°/hr", "900 °F"))), "rows.csv")
    assert 3600 * table["schedule.1.rate"].iloc[0] == pytest.approx(200)


@pytest.mark.parametrize(("to", "rewritten", "rate"), [("932 °F", "500 degC", 100), ("500 °C", "932 degF", 180)])
def test_the_scale_holds_when_a_temperature_is_written_in_another_unit(to, rewritten, rate):
    study = read_study(program(("180°/hr", to)), probed=False)
    assert kelvins_an_hour(changed(study, {"schedule.1.to": rewritten}, probed=False)) == pytest.approx([rate])


def test_a_stored_run_keeps_the_scale_that_it_was_computed_with():
    text = program(("180°/hr", "900 °F"))
    today = read_study(text, probed=False)
    assert kelvins_an_hour(read_study(today.text, snapshot=Snapshot.of(today), probed=False)) == pytest.approx([100])
    study = read_study(text, snapshot=Snapshot.of(today), probed=False)
    assert kelvins_an_hour(study) == pytest.approx([180])
    assert 'computed with "180°/hr" read as "180 °C/hr"' in study.warnings[0]
    assert kelvins_an_hour(changed(study, {"available_power": "5 kW"}, probed=False)) == pytest.approx([180])


@pytest.mark.parametrize("word", ["AFAP", "a.f.a.p.", "Full", "As Fast As Possible"])
def test_a_word_for_full_power_is_no_rate(word):
    study = read_study(program((word, "900 °F")), probed=False)
    assert study.fixed == changed(study, {"schedule.1.rate": None}, probed=False).fixed
    assert "schedule.1.rate" not in study.fixed


def test_another_word_for_a_rate_is_told_to_leave_it_out():
    with pytest.raises(InputError, match="leave rate out"):
        read_study(program(("quickly", "900 °F")))


@pytest.mark.parametrize(
    ("speed", "speeds", "said"),
    [
        ("4 SCFM", [4 * CFM], "free-air speed"),
        ("60 Nl/min", [1e-3], "free-air speed"),
        ([["1 atm", "4 scfm"], ["0.25 atm", "0.5 scfm"]], [2 * CFM, 4 * CFM], "gas that passes"),
        ([["1 atm", "240 scfh"], ["0.25 atm", "30 scfh"]], [2 * CFM, 4 * CFM], "gas that passes"),
        ([["1 atm", "4 cfm"], ["0.25 atm", "0.5 cfm"]], [0.5 * CFM, 4 * CFM], None),
    ],
)
def test_a_standard_flow_as_a_pumps_speed(speed, speeds, said):
    text = (FIELD_CASES / "pump-rated-in-scfm.toml").read_text(encoding="utf-8").replace('"4 scfm"', repr(speed))
    study = read_study(text, probed=False)
    assert study.catalog.get("pumps", "mine").values["speed"].y == pytest.approx(speeds)
    assert [said in each for each in study.warnings if ".speed" in each] == ([True] if said else [])


def heater(connection):
    text = (FIELD_CASES / "three-phase-is-not-single.toml").read_text(encoding="utf-8")
    return text.replace('connection = "three-phase"', f'connection = "{connection}"')


@pytest.mark.parametrize(
    ("word", "meant"), [("wye", "star"), ("Y", "star"), ("Δ", "delta"), ("Single phase", "single-phase")]
)
def test_a_connection_by_another_name(word, meant):
    assert read_study(heater(word), probed=False).fixed["connection"] == meant
    assert outline(heater(word))[1]["inputs"]["connection"] == meant


@pytest.mark.parametrize(
    ("word", "question"), [("three-phase", ""), ("two-phase", ""), ("deltta", 'Did you mean "delta"? ')]
)
def test_only_a_typing_mistake_is_answered_with_one_word(word, question):
    with pytest.raises(InputError) as refusal:
        read_study(heater(word))
    assert refusal.value.fix == f"{question}Use one of: single-phase, star, delta."


@pytest.mark.parametrize(
    ("line", "advice"),
    [('hold = "1.30"', '"1 h 30 min"'), ("hold = 0.15", '"0 h 15 min"'), ('rate = "-83 C/h"', "minus sign")],
)
def test_a_controllers_figure_that_is_refused_gets_the_right_spelling(line, advice):
    with pytest.raises(InputError, match=advice):
        read_study(KILN + f'schedule = [{{ to = "800 °C" }}, {{ to = "400 °C", {line} }}]\n')
