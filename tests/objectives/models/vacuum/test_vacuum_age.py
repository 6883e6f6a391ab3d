"""A pump-down whose surfaces have been under vacuum before."""

import pytest

from tests.support.changed_cases import case_design

STEEL = {"area": "0.4 m^2", "material": "stainless-steel"}


def rig(surface, **changes):
    return case_design("measured/high-dortmund-11l", surfaces=[surface], target_pressure="0.002 Pa", **changes)


def test_surfaces_that_were_pumped_for_an_hour_give_their_rate_at_one_hour():
    fresh, aged = rig(STEEL), rig(STEEL, time_under_vacuum="1 h", outgassing_time="0 h")
    constant = rig(STEEL | {"outgassing_exponent": 0}).outputs
    assert aged.outputs["pump_down_time"] == pytest.approx(constant["pump_down_time"], rel=0.01)
    assert aged.outputs["working_pressure"] == pytest.approx(constant["working_pressure"])
    assert fresh.outputs["pump_down_time"] > 10 * aged.outputs["pump_down_time"]
    assert [any("freshly vented" in note for note in each.notes) for each in (fresh, aged)] == [True, False]


def test_high_vacuum_in_a_vessel_without_walls_draws_a_warning():
    designs = rig(STEEL), case_design("measured/high-dortmund-11l", surfaces=[], target_pressure="0.002 Pa")
    assert [any("walls and seals" in text for text in each.warnings) for each in designs] == [False, True]
