"""A study's questions: what each answer sets, and what is refused."""

import pytest

import explorer
from objectives.errors import InputError
from objectives.units import display_system
from studies.analysis.feasibility.obstacles import obstacle
from studies.designs.answers import Answer, answered, answers, title_of, typical_design
from studies.files.examples import example_names, example_topics
from studies.study_file import changed, load_study, read_study
from studies.wording import reading
from tests.support.walls import SEARCH, screened

CUBIC_FOOT = 0.3048**3


@pytest.mark.parametrize("name", example_names())
def test_a_bundled_study_asks_three_to_six_questions_and_takes_their_answers(name):
    study = load_study(name)
    given = answers(study)
    assert 3 <= len(given) == len(study.questions.asked) <= 6
    assert title_of(study) == study.title
    first = next(each for each in given if each.question.kind)
    other = answered(study, {first.question.name: Answer(first.question, 0.97 * first.value).typed})
    again = next(each for each in answers(other) if each.question.name == first.question.name)
    assert again.value == pytest.approx(0.97 * first.value, rel=4e-3)
    assert [each.path for each in other.variables] == [each.path for each in study.variables]


def test_every_bundled_study_is_in_one_topic():
    assert sorted(name for topic in example_topics().values() for name in topic["studies"]) == example_names()


def test_the_kilns_answers_set_sizes_program_and_current():
    before = load_study("studio-kiln")
    with display_system("us"):
        kiln = answered(before, {"volume": "4", "cone": "04", "voltage": "208", "breaker": "40", "price": "12 ¢/kWh"})
    assert typical_design(kiln).outputs["chamber_volume"] == pytest.approx(4 * CUBIC_FOOT, rel=1e-3)
    assert kiln.fixed["lining.length"] / kiln.fixed["lining.diameter"] == pytest.approx(27 / 23.4, rel=1e-3)
    assert kiln.fixed["schedule.3.to"] == pytest.approx(1063 + 273.15)
    last_ramp = [study.fixed["schedule.3.to"] - study.fixed["schedule.2.to"] for study in (before, kiln)]
    assert last_ramp[1] == pytest.approx(last_ramp[0], abs=0.5)
    assert (kiln.limits["heater.breaker_current"].max, kiln.fixed["price_per_kwh"]) == pytest.approx((40, 0.12))
    # R = U/I, so the resistances to search follow both answers, in round steps.
    resistance = kiln.variables[kiln.space.index("heater.element_resistance")]
    assert resistance.bounds == pytest.approx((6 * 208 / 240 * 1.5, 12 * 208 / 240 * 1.5), rel=0.04)
    assert kiln.title == "A 4 ft³ studio kiln for cone 04, on 208 V and a 40 A breaker"
    assert "# the inside depth" in kiln.text


def test_a_factor_and_an_offset_stand_between_the_answer_and_the_study():
    kiln = explorer.load_study("pottery-kiln", answers={"breaker": "50 A", "cone": "cone 04"})
    assert kiln._study.limits["heater.line_current"].max == pytest.approx(40)
    assert kiln._study.fixed["furnace_temperature"] == pytest.approx(1063 + 273.15 - 22 / 1.8, abs=0.01)
    assert (kiln.answers["breaker"], kiln.answers["cone"]) == ("50 A", "cone 04")


def test_the_answers_follow_a_change_of_the_inputs():
    kiln = load_study("pottery-kiln", {"lining.length": "45 in", "heater.voltage": {"choose": ["208 V", "240 V"]}})
    given = {each.question.name: each.value for each in answers(kiln)}
    assert given["volume"] == pytest.approx(2 * 3.313 * CUBIC_FOOT, rel=1e-3)
    assert "voltage" not in given
    with pytest.raises(InputError, match="searches what this answer sets"):
        answered(kiln, {"voltage": "230"})


def test_a_users_own_question_may_take_a_word():
    text = SEARCH + '[questions]\ntitle = "In {gas}"\ngas = { label = "Gas", sets = "gas" }\n'
    assert answered(read_study(text), {"gas": "nitrogen"}).title == "In nitrogen"


def test_the_command_takes_answers(furnace):
    outcome = furnace("run", "kiln-wall", "--answer", "temperature=1832 °F")
    assert (outcome.status, outcome.out.splitlines()[0]) == (0, "Side wall of a 1000 °C kiln")
    for answer, said in (("temprature=900", '"temperature"'), ("area", "NAME=VALUE"), ("area=big", "questions.area")):
        outcome = furnace("run", "kiln-wall", "--answer", answer)
        assert outcome.status == 2
        assert said in outcome.err


@pytest.mark.parametrize(
    ("written", "key", "said"),
    [
        ('a = { sets = "area" }', "questions.a.label", "missing"),
        ('a = { label = "A" }', "questions.a", "exactly one"),
        ('a = { label = "A", sets = "aera" }', "questions.a.sets", '"area"'),
        ('a = { label = "A", sets = "layers" }', "questions.a.sets", "one value"),
        ('a = { label = "A", sets = "limits.mass" }', "questions.a.sets", ".min or .max"),
        ('a = { label = "A", sets = ["area", "height"] }', "questions.a.sets", "another kind"),
        ('a = { label = "A", sets = "area", unit = "kg" }', "questions.a.unit", "area"),
        ('a = { label = "A", sets = "area", factor = 0 }', "questions.a.factor", "positive"),
        ('a = { label = "A", sets = "area", scales = { gas = 1 } }', "questions.a.scales.gas", "not a number"),
        ('a = { label = "A", sets = "area", choices = ["1 m^2", "big"] }', "questions.a.choices", "big"),
        ('a = { label = "A", sets = "gas", unit = "m" }', "questions.a.unit", "a word"),
        ('a = { label = "A", reads = "mass" }', "questions.a.scales", "missing"),
        ('a = "area"', "questions.a", "a table"),
        ('title = "{size}"', "questions.title", "no question"),
        ('shows = ["heatloss"]', "questions.shows", '"heat_loss"'),
    ],
)
def test_a_bad_question_is_refused_with_its_key(written, key, said):
    with pytest.raises(InputError) as caught:
        read_study(f"{SEARCH}[questions]\n{written}\n", "mine.toml")
    assert caught.value.file == "mine.toml"
    assert caught.value.key == key
    assert said in str(caught.value)


@pytest.mark.parametrize("voltage", ["230", "480"])
def test_the_carburizing_chamber_has_elements_for_each_voltage_that_it_offers(voltage):
    assert len(screened(answered(load_study("atmosphere-furnace"), {"voltage": voltage})).archive)


def test_no_remedy_changes_the_material_that_is_to_be_heated(furnace):
    longer = "limits.heater.service_life.min=8000 h"
    said = furnace("run", "atmosphere-furnace", "--set", longer).err
    assert "change heater.alloy" in said
    assert "load.material" not in said


def test_a_change_that_an_answer_overrules_draws_a_warning_and_a_command_that_works(furnace):
    said = furnace("run", "atmosphere-furnace", "--answer", "voltage=690", "--set", "heater.voltage=483 V").err
    assert "The change of heater.voltage has no effect, because the answer to the question voltage sets it" in said
    *command, folder = said.split()[-3:]
    assert command == ["furnace", "run"]
    assert "on 483 V" in " ".join(furnace("run", folder, "--set", "heater.voltage=483 V").out.split())


def test_an_answer_that_cannot_work_gets_a_remedy_that_does():
    wall = load_study("kiln-wall")
    assert obstacle(wall) is None
    hot = answered(wall, {"temperature": "1600"})
    (remedy,) = obstacle(hot, "questions.temperature").remedies
    assert remedy.key == "questions.temperature"
    assert obstacle(changed(hot, remedy.changes)) is None


def test_a_remedy_that_would_undo_the_last_change_comes_last():
    kiln = load_study("pottery-kiln", {"furnace_temperature": "950 degC", "load.final_temperature": "1050 degC"})
    with reading(kiln):
        found = obstacle(kiln, "inputs.furnace_temperature")
    assert [each.key for each in found.remedies] == ["inputs.load.final_temperature", "inputs.furnace_temperature"]
    assert found.remedies[0].text.startswith("Lower load final temperature")


def test_a_kiln_far_too_large_for_its_circuit_gets_a_smaller_size_and_a_larger_supply():
    kiln = answered(load_study("pottery-kiln"), {"volume": "12 ft^3", "voltage": "120", "breaker": "15"})
    remedies = obstacle(kiln, "questions.breaker").remedies
    studies = [changed(kiln, each.changes) for each in remedies]
    found = [{each.question.name: each.value for each in answers(study)} for study in studies]
    volume = answers(kiln)[0].value
    assert any(each["volume"] < volume / 10 and each["breaker"] == 15 for each in found)
    assert any(each["volume"] == volume and each["voltage"] > 120 and each["breaker"] > 15 for each in found)
    assert [obstacle(study) for study in studies] == [None] * len(studies)
