"""Leaks, fittings, doors, air changes and a tube's ends, in every operation; and the cost of worn elements."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

from objectives.contract import Inputs, Present
from objectives.errors import InputError
from objectives.models.resistance_furnace.firing import HEAT_ITEMS
from objectives.physics.constants import STEFAN_BOLTZMANN
from objectives.registry import get_model
from objectives.units import HOUR, YEAR, celsius
from tests.support.batches import design_of
from tests.support.changed_cases import case_batch, case_design

BOX = """
model = "resistance-furnace"
[inputs]
operation = "hot-batch"
furnace_temperature = "1020 degC"
heating_time = "2 h"
[inputs.lining]
length = "1 m"
width = "1 m"
height = "1 m"
layers = [{ material = "ifb-23", thickness = "230 mm" }]
"""
PROGRAM = BOX.replace('"hot-batch"', '"schedule"').replace(
    'furnace_temperature = "1020 degC"\nheating_time = "2 h"', 'schedule = [{ time = "2 h", to = "1020 degC" }]'
)
DOOR = {"width": "800 mm", "height": "600 mm"}
BY_THE_HOUR = {"openings_per_hour": 6, "open_time": "30 s"}


def layers(*materials):
    return [{"material": id, "thickness": thickness} for id, thickness in materials]


@pytest.mark.parametrize(
    ("wall", "changes", "construction"),
    [
        ([("ceramic-fibre-board", "50 mm")], {}, "chamber-furnace"),
        ([("ceramic-fibre-board", "50 mm")], {"schedule__1__to": "599 degC"}, "fibre"),
        ([("stainless-steel", "1 mm"), ("mineral-wool-board", "50 mm")], {"schedule__1__to": "250 degC"}, "fibre"),
        ([("ifb-23", "0 mm"), ("ceramic-fibre-blanket-128", "50 mm")], {}, "chamber-furnace"),
        ([("ifb-23", "64 mm"), ("ceramic-fibre-blanket-128", "50 mm")], {}, "brick-kiln"),
        ([("insulating-castable-1430", "100 mm")], {}, "brick-kiln"),
        ([("ceramic-fibre-board", "50 mm")], {"atmosphere": "argon"}, "sealed"),
    ],
)
def test_the_default_construction_follows_the_wall(wall, changes, construction):
    found, named = (
        design_of(PROGRAM, lining__layers=layers(*wall), **changes, **more)
        for more in ({}, {"construction": construction})
    )
    assert found.outputs["firing_energy"] == named.outputs["firing_energy"]
    assert any(f'taken as "{construction}"' in note for note in found.notes) == (construction != "sealed")


def test_leaks_and_fittings_count_without_a_schedule_only_if_they_are_named():
    plain, named = (design_of(BOX, **changes).outputs for changes in ({}, {"construction": "brick-kiln"}))
    assert "leak_heat" not in plain
    assert plain["unaccounted_heat"] == pytest.approx(0.1 * plain["wall_heat"])
    assert (named["unaccounted_heat"], named["fittings_heat"]) == (0, 0)
    assert named["leak_heat"] == pytest.approx(0.6 * 6 * 1000 * 2 * HOUR)
    assert named["required_power"] == pytest.approx(named["lining.heat_loss"] + 3600)


def test_a_firing_from_cold_agrees_with_the_same_schedule():
    cold, program = (
        design_of(BOX, operation="cold-batch", leak_coefficient="1 W/(m^2*K)"),
        design_of(PROGRAM, leak_coefficient="1 W/(m^2*K)"),
    )
    assert cold.outputs["fittings_heat"] == pytest.approx(14e3 * 6 * 1000)
    assert cold.outputs["leak_heat"] == pytest.approx(program.outputs["leak_heat"], rel=0.01)
    assert cold.outputs["cycle_energy"] == pytest.approx(program.outputs["cycle_energy"], rel=0.05)
    assert cold.outputs["required_power"] == pytest.approx(program.outputs["required_power"], rel=0.05)
    assert not any("32 % low" in text for text in cold.warnings)
    assert any("32 % low" in text for text in design_of(BOX, operation="cold-batch").warnings)


def test_the_balance_of_a_tunnel_with_leaks_and_doors_closes():
    changes = {"construction": "brick-kiln", "openings": [DOOR | BY_THE_HOUR | {"zone": 2}]}
    out = case_design("resistance-furnace/pusher-tunnel", **changes).outputs
    plain = case_design("resistance-furnace/pusher-tunnel", unaccounted_fraction=0, openings=[]).outputs
    more = sum(
        out[f"zones.{number}.power"] - plain[f"zones.{number}.power"]
        for number in range(1, 9)
        if f"zones.{number}.power" in out
    )
    lost = out["leak_heat"] + out["door_air_heat"] + out["opening_heat"] + out["unaccounted_heat"]
    assert more * out["cycle_time"] == pytest.approx(lost)
    assert sum(out[name] for name in HEAT_ITEMS) - out["recovered_heat"] == pytest.approx(out["cycle_energy"])


def test_a_door_by_the_hour_radiates_as_its_share_and_lets_the_room_in():
    by_share, by_hour, lid = (
        design_of(BOX, openings=[DOOR | keys]).outputs
        for keys in ({"open_fraction": 0.05}, BY_THE_HOUR, BY_THE_HOUR | {"upright": False})
    )
    assert by_hour["opening_heat"] == pytest.approx(by_share["opening_heat"])
    assert "door_air_heat" not in by_share
    assert lid["door_air_heat"] == 0

    def flow(share):
        hot, room = 1.204 * 293.15 / (293.15 + 1000 * share), 1.204
        return (
            0.2
            * 0.8
            * 0.6**1.5
            * room
            * math.sqrt(9.81 * (1 - hot / room))
            / ((1 + (room / hot) ** (1 / 3)) / 2) ** 1.5
        )

    share = brentq(lambda share: 1 - math.exp(-10 * 6 / (flow(share) * 1100)) - share, 1e-6, 1)
    assert by_hour["door_air_heat"] == pytest.approx(flow(share) * 1100 * share * 1000 * 0.05 * 2 * HOUR, rel=1e-3)


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ({"openings_per_hour": 6}, "open_time"),
        ({"open_time": "30 s"}, "openings_per_hour"),
        (BY_THE_HOUR | {"open_fraction": 0.1}, "openings_per_hour"),
        ({"openings_per_hour": 6, "open_time": "11 min"}, "open_time"),
    ],
)
def test_a_door_whose_times_do_not_fit_is_refused(keys, key):
    with pytest.raises(InputError) as caught:
        design_of(BOX, openings=[DOOR | keys])
    assert caught.value.key == f"inputs.openings.1.{key}"


@pytest.mark.parametrize("written", ["10 air changes/h", "10 /h", "10 1/h", "10 ACH", "10 changes per hour"])
def test_a_gas_flow_may_be_given_as_air_changes(written):
    by_volume = design_of(BOX, gas_flow="10 m^3/h").outputs["gas_heat"]
    assert design_of(BOX, gas_flow=written).outputs["gas_heat"] == pytest.approx(by_volume)
    assert design_of(BOX, air_changes_per_hour=10).outputs["gas_heat"] == pytest.approx(by_volume)


@pytest.mark.parametrize(("case", "changes"), [("oven-ax30", 65), ("oven-ax60", 28)])
def test_an_oven_with_its_makers_air_changes_takes_its_makers_power(case, changes):
    for each in case_design(f"measured/{case}", air_changes_per_hour=changes).comparisons:
        assert each.computed == pytest.approx(each.expectation.value, rel=0.1)


def test_the_open_ends_of_a_tube_are_two_openings():
    def tube(**changes):
        return case_design("measured/tube-hacker-fab-flame", **{"openings": [], **changes}).outputs["holding_power"]

    bore = 0.85 * 0.051
    assert tube(tube_ends="open") == pytest.approx(tube(openings=[{"diameter": f"{bore} m"}] * 2))
    unshaded = 2 * math.pi / 4 * bore**2 * STEFAN_BOLTZMANN * (celsius(1000) ** 4 - celsius(20) ** 4)
    assert tube(tube_ends="open-quartz") - tube() == pytest.approx(unshaded, rel=1e-3)


@pytest.mark.parametrize(("construction", "warnings"), [("fibre", 2), ("chamber-furnace", 0)])
def test_a_bare_fibre_box_warns_that_it_heats_too_fast(construction, warnings):
    design = case_design("measured/chamber-gpc-12-36", construction=construction)
    assert sum("is a bare box" in text or "four times as long" in text for text in design.warnings) == warnings


def test_worn_elements_count_in_the_lifetime_cost_if_their_change_has_a_price():
    plain, priced = (
        case_design("supply/furnace-leads-and-years", lining__fixed_cost=1000, **changes).outputs
        for changes in ({}, {"element_change_cost": 400})
    )
    changes = YEAR / plain["element_years"]
    assert plain["installed_cost"] == pytest.approx(plain["capital_cost"] + 1000)
    assert plain["yearly_element_cost"] == pytest.approx(plain["heater.element_cost"] * changes)
    assert plain["lifetime_cost"] == pytest.approx(plain["installed_cost"] + 10 * plain["yearly_energy_cost"])
    more = 10 * (plain["yearly_element_cost"] + 400 * changes)
    assert priced["lifetime_cost"] == pytest.approx(plain["lifetime_cost"] + more)


def test_elements_with_no_heat_to_give_report_their_wire_in_a_batch_as_they_do_alone():
    model, given = get_model("resistance-furnace"), case_batch("supply/furnace-leads-and-years").values
    values = {path: value for path, value in given.items() if path.startswith(("lining", "heater"))}
    del values["heater.wire_size"]
    values |= {"heater.wire_diameter": 0.003, "operation": "schedule", "schedule": Present(1), "schedule.1.rate": 0.03}
    alone = model.evaluate(Inputs(1, values | {"schedule.1.to": celsius(5)}))
    batch = model.evaluate(Inputs(2, values | {"schedule.1.to": np.array([celsius(5), celsius(900)])}))
    assert alone["installed_power"] == 0 < batch["installed_power"][1]
    assert batch["heater.wire_diameter"][0] == alone["heater.wire_diameter"][0]
