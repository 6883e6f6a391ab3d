"""What an engineer meets between an enquiry and its quotation: hints, warnings and the comparison of two files."""

from pathlib import Path

import optuna
import pytest

import explorer

WALL = """
model = "lining"
[inputs]
hot_face_temperature = "1000 degC"
layers = [{ material = "ifb-23", thickness = "114 mm" }]
"""


@pytest.fixture
def wall(tmp_path):
    (path := tmp_path / "old.toml").write_text(WALL)
    return path


@pytest.mark.parametrize(("written", "meant"), [("lining.shape", "geometry"), ("power", "available_power")])
def test_a_key_that_people_try_gets_a_hint(written, meant):
    with pytest.raises(explorer.InputError, match=f'{written}: there is no such key. Did you mean "{meant}"\\?$'):
        explorer.Objective("reline", changes={written: "box"})


def test_a_fired_wall_names_its_fuel_and_doubts_a_flue_from_after_the_recuperator(wall):
    fuel = {"fuel.kind": "propane", "fuel.air_temperature": "250 degC"}
    design = explorer.evaluate(wall, changes=fuel)
    assert "fired with propane and air at 250 °C" in design.summary
    for flue, warns in (("300 degC", True), ("1050 degC", False)):
        warnings = explorer.evaluate(wall, changes={**fuel, "fuel.flue_temperature": flue}).warnings
        assert any("before any recuperator" in text for text in warnings) == warns


def test_a_fixed_design_is_compared_with_the_present_furnace_without_a_search(wall, furnace):
    (new := wall.with_name("new.toml")).write_text(WALL.replace("114 mm", "228 mm"))
    page = wall.with_name("offer.html")
    outcome = furnace("compare", str(new), "--present", str(wall), "--to", str(page))
    assert outcome.status == 0
    assert outcome.out.startswith("Choose “New design”")
    assert "pays back in" in explorer.compare(explorer.evaluate(new), page, present=wall)
    with pytest.raises(explorer.InputError, match="needs two designs"):
        explorer.compare(new, page)
    with pytest.raises(explorer.InputError, match="only a run folder has numbered designs"):
        explorer.compare(new, page, present=wall, designs=[1])


def test_a_reline_gets_no_payback_against_a_furnace_whose_door_never_opens(tmp_path):
    new = explorer.run("reline", out=tmp_path / "run").design(1)
    shut = explorer.evaluate(new, changes={"openings.1.openings_per_hour": 0})
    assert "do not do the same job" in explorer.compare(new, tmp_path / "offer.html", present=shut)


def test_the_makers_limit_starts_from_the_actual_load(furnace):
    case = Path(__file__).parents[1] / "cases/build/load-tube-overloaded.toml"
    said = " ".join(furnace("evaluate", str(case)).out.split())
    assert "surface load is 11.61 W/cm² and must be ≤ 4.08 W/cm², the maker surface load" in said


def test_an_unfinished_trial_is_named_as_the_cause():
    objective = explorer.Objective("kiln-wall")
    study = optuna.create_study(directions=objective.directions)
    trial = study.ask()
    for each in (trial, study.trials[0]):
        with pytest.raises(explorer.InputError, match="trial 0 has not finished"):
            objective.design(each)
    objective(trial)
    assert objective.design(trial).outputs["heat_loss"] > 0
