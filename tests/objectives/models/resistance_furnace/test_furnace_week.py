"""A furnace that works in shifts, and a program with the power off."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from objectives.errors import InputError
from objectives.models.resistance_furnace.compute import solve
from objectives.models.resistance_furnace.schedule.records import CHAMBER, ENERGY
from objectives.registry import get_model
from objectives.units import HOUR, celsius
from tests.support.changed_cases import broken, case_batch, case_design

MODEL = get_model("resistance-furnace")
BRICK, FIBRE, LOADED = "week/brick-two-shifts", "week/fibre-two-shifts", "week/light-brick-with-loads"
FEW = settings(max_examples=20, deadline=None, derandomize=True, database=None)
FURNACES = st.fixed_dictionaries(
    {
        "furnace_temperature": st.floats(celsius(900), celsius(1300)),
        "lining.layers.1.thickness": st.floats(0.05, 0.35),
        "fittings_heat_capacity": st.floats(0, 25e3),
        "unaccounted_fraction": st.floats(0, 0.2),
        "week.reheat_power": st.floats(35e3, 90e3),
    }
)
SHIFTS = st.fixed_dictionaries(
    {"week.hours_per_day": st.floats(4 * HOUR, 24 * HOUR), "week.days_per_week": st.integers(1, 7)}
)
CASES = st.sampled_from([BRICK, FIBRE, LOADED])


def without_week(inputs):
    values = {path: value for path, value in inputs.values.items() if not path.startswith("week")}
    return type(inputs)(inputs.size, values, inputs.catalog)


@FEW
@given(CASES, FURNACES, st.sampled_from([0.0, 30.0]))
def test_a_week_without_pauses_is_the_steady_state(case, furnace, pause):
    inputs = case_batch(case, **furnace, **{"week.hours_per_day": 24 * HOUR - pause, "week.days_per_week": 7})
    firing, parts = solve(MODEL.complete(inputs))
    steady = MODEL.evaluate(without_week(inputs))
    power = steady["cycle_energy"] / steady["cycle_time"]
    assert parts.result["weekly_energy"] == pytest.approx(power * 168 * HOUR, rel=5e-3)
    # The time steps by themselves, whose walls lie behind a film, against the steady solver's loss.
    loss = (steady["wall_heat"] + steady["unaccounted_heat"] + steady["leak_heat"]) / steady["cycle_time"]
    assert firing.week.outcomes["supplied"][0] == pytest.approx(loss * 168 * HOUR, rel=0.03)


@FEW
@given(CASES, FURNACES, SHIFTS)
def test_the_energy_of_a_week_closes(case, furnace, shifts):
    week = solve(MODEL.complete(case_batch(case, **furnace, **shifts)))[0].week
    outcome, (fine, history) = week.outcomes[0, 0], week.history(0)
    assert not outcome["failed"]
    assert outcome["supplied"] == pytest.approx(outcome["lost"], rel=5e-3)
    assert fine["supplied"] == pytest.approx(fine["lost"], rel=1e-3)
    assert outcome["supplied"] == pytest.approx(fine["supplied"], rel=0.02)
    assert history[CHAMBER, -1] == pytest.approx(furnace["furnace_temperature"])
    assert history[ENERGY].max() > 0


@FEW
@given(CASES, FURNACES, SHIFTS, st.sampled_from(["night", "weekend"]))
def test_a_lower_set_back_never_takes_more_energy(case, furnace, shifts, pause):
    set_backs = np.linspace(celsius(20), furnace["furnace_temperature"], 12)
    result = MODEL.evaluate(case_batch(case, **furnace, **shifts, **{f"week.{pause}_temperature": set_backs}))
    energies = result["weekly_energy"]
    assert (np.maximum.accumulate(energies) <= 1.005 * energies).all()


def test_a_furnace_that_is_kept_at_its_temperature_has_its_steady_loss_all_week():
    hot = "1100 degC"
    out = case_design(BRICK, week__night_temperature=hot, week__weekend_temperature=hot).outputs
    assert out["weekly_energy"] == pytest.approx(out["lining.heat_loss"] * 168 * HOUR, rel=5e-3)
    assert out["standby_energy"] == pytest.approx(out["lining.heat_loss"] * 88 * HOUR, rel=0.01)
    assert out["first_reheat_time"] == pytest.approx(0, abs=1)


def test_a_chamber_whose_walls_hold_no_heat_cools_and_reheats_as_one_lump():
    light = {"materials__fibre__density": "1 kg/m^3", "materials__fibre__conductivity": "0.05 W/(m*K)"}
    out = case_design(FIBRE, fittings_heat_capacity="200 kJ/(m^2*K)", **light).outputs
    rise, capacity, power = 1080.0, 200e3 * out["lining.inner_area"], 45e3
    conductance = (out["wall_heat"] + out["leak_heat"]) / out["cycle_time"] / rise
    lag = capacity / conductance
    left = rise * np.exp(-(56 * HOUR - out["first_reheat_time"]) / lag)
    assert out["lowest_temperature"] - celsius(20) == pytest.approx(left, rel=0.03)
    lead = lag * np.log((power / conductance - left) / (power / conductance - rise))
    assert out["first_reheat_time"] == pytest.approx(lead, rel=0.02)


def test_the_year_follows_from_the_week():
    out = case_design(LOADED, week__weeks_per_year=46).outputs
    assert out["yearly_energy"] == pytest.approx(46 * out["weekly_energy"])
    assert out["yearly_capacity"] == pytest.approx(46 * 20 * 60)
    assert out["specific_energy"] == pytest.approx(out["weekly_energy"] / (20 * 60))
    assert out["installed_power"] == 24e3


def test_too_little_power_breaks_the_limit_by_less_as_it_grows():
    powers = np.array([2e3, 4e3, 6e3, 7e3, 12e3])
    result = MODEL.evaluate(case_batch(BRICK, **{"week.reheat_power": powers}))
    violation = result.checks["reheat_time"].violation()
    assert (np.diff(violation) < 0).all()
    assert ((violation > 0) == (powers < result["lining.heat_loss"])).all()
    assert not result.checks["converged"].value.any()
    assert broken(case_design(BRICK, week__reheat_power="4 kW")) == {"reheat_time"}


def test_each_zone_of_a_tunnel_is_a_chamber_of_its_own():
    def tunnel(**changes):
        return case_design("resistance-furnace/pusher-tunnel", **changes)

    steady, always = tunnel().outputs, tunnel(week={"hours_per_day": "24 h", "days_per_week": 7}).outputs
    assert always["weekly_energy"] == pytest.approx(steady["required_power"] * 168 * HOUR, rel=5e-3)
    shifts = tunnel(week={"hours_per_day": "16 h", "reheat_power": "200 kW"})
    assert 80 < shifts.outputs["weekly_energy"] / steady["required_power"] / HOUR < 168
    assert shifts.outputs["installed_power"] == pytest.approx(200e3)
    heated = [f"Zone {number}" for number in range(1, 9) if steady.get(f"zones.{number}.power", 0) > 0]
    assert [series.name for series in shifts.details.plots[0].series] == heated


def test_the_picture_has_the_energy_and_the_lowest_temperature_of_the_week():
    design = case_design(LOADED)
    (chamber,), (power, _) = (plot.series for plot in design.details.plots[:2])
    assert (chamber.x[0], chamber.x[-1]) == pytest.approx((0, 168 * HOUR))
    assert min(chamber.y) == pytest.approx(design.outputs["lowest_temperature"], abs=10)
    assert np.trapezoid(power.y, power.x) == pytest.approx(design.outputs["weekly_energy"], rel=0.02)


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"week__hours_per_day": "25 h"}, "week.hours_per_day", "24 h"),
        ({"week__days_per_week": 8}, "week.days_per_week", "7"),
        ({"week__night_temperature": "1150 degC"}, "week.night_temperature", "above the temperature"),
        ({"week__weekend_temperature": "1150 degC"}, "week.weekend_temperature", "above the temperature"),
        ({"yearly_operating_time": "4000 h"}, "yearly_operating_time", "week"),
        ({"operation": "cold-batch"}, "week", "cold-batch"),
    ],
)
def test_a_week_that_cannot_be_is_refused(changes, key, words):
    with pytest.raises(InputError) as caught:
        case_design(BRICK, **changes)
    assert caught.value.key == f"inputs.{key}"
    assert words in f"{caught.value.cause} {caught.value.fix}"


@pytest.mark.parametrize(("hours", "warns"), [("7999 h", True), ("8000 h", False)])
def test_a_hot_furnace_without_a_week_warns_of_its_stored_heat(hours, warns):
    design = case_design("resistance-furnace/hardening-furnace", yearly_operating_time=hours)
    assert any("never reheated" in text for text in design.warnings) == warns


def program(*segments):
    return case_design("measured/chamber-gpc-12-36", schedule=[{"to": "1100 degC", "hold": "2 h"}, *segments]).outputs


def test_a_segment_with_the_power_off_cools_as_a_free_fall_does():
    hours = program({"to": "600 degC"})["schedule.2.time"] / HOUR
    free, off = (
        program(each, {"rate": "100 K/h", "to": "900 degC"}) for each in ({"to": "600 degC"}, {"off": f"{hours} h"})
    )
    assert off["schedule.2.time"] == pytest.approx(hours * HOUR)
    assert off["schedule.2.energy"] == 0
    assert off["schedule.3.time"] == pytest.approx(3 * HOUR, rel=0.01)
    assert off["firing_energy"] == pytest.approx(free["firing_energy"], rel=0.005)


def test_a_last_fall_to_the_room_after_the_power_was_off_heats_nothing():
    out = program({"off": "100 h"}, {"to": "70 degF"})
    assert (out["schedule.3.time"], out["schedule.3.energy"]) == (0, 0)


@pytest.mark.parametrize("other", [{"to": "100 degC"}, {"hold": "1 h"}, {"rate": "100 K/h"}])
def test_a_segment_with_the_power_off_has_no_other_key(other):
    with pytest.raises(InputError, match="cannot go with off"):
        program({"off": "8 h", **other})


@pytest.mark.parametrize(
    ("night", "weekend", "days", "idle"),
    [(700, 900, 5, ["night"]), (1090, 100, 5, ["weekend"]), (1090, 900, 5, []), (700, 900, 7, ["night"])],
)
def test_a_set_back_that_is_never_reached_is_named(night, weekend, days, idle):
    week = {"week__weekend_temperature": f"{weekend} degC", "week__days_per_week": days}
    design = case_design(BRICK, week__night_temperature=f"{night} degC", **week)
    said = " ".join(design.warnings)
    assert [pause for pause in ("night", "weekend") if f"never reaches week.{pause}_temperature" in said] == idle
    without = case_design(BRICK, **week).outputs["weekly_energy"]
    assert (design.outputs["weekly_energy"] == pytest.approx(without, rel=1e-3)) == ("night" in idle)
