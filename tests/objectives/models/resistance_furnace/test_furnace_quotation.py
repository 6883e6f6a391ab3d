"""What a quotation needs of a vacuum furnace: the vessel's price, the totals, the mains, and what is left out."""

import pytest

from objectives.registry import get_model
from objectives.units import HOUR
from studies.designs.design import Design
from studies.study_file import load_study
from tests.support.batches import design_of
from tests.support.changed_cases import broken, case_design

BRAZE = "vacuum-cycle/braze-nitrogen-2-bar"
HOT = """
model = "resistance-furnace"
[inputs]
operation = "hot-batch"
furnace_temperature = "900 degC"
heating_time = "2 h"
load = { material = "carbon-steel", mass = "20 kg", final_temperature = "880 degC" }
week = { hours_per_day = "8 h" }
[inputs.lining]
length = "600 mm"
width = "400 mm"
height = "400 mm"
layers = [{ material = "graphite-felt-vacuum", thickness = "50 mm" }]
[inputs.vacuum]
target_pressure = "0.05 Pa"
backing_pump = "edwards-e2m80"
high_vacuum_pump = "agilent-vhs-400"
"""
HEATER = {
    "form": "ribbon-flat",
    "alloy": "molybdenum",
    "ribbon_size": "ribbon-2.5x20mm",
    "voltage": "48 V",
    "connection": "star",
    "supply": {"voltage": "400 V"},
}


def sheet(design, title):
    """A table that the build sheet prints."""
    (found,) = (each for each in design.details.sheets if each.title.endswith(title) and each.role != "table")
    return found


def rows(design, title):
    return {row[0]: getattr(row[-1], "value", row[-1]) for row in sheet(design, title).rows}


def columns(design, title):
    found = sheet(design, title)
    return {name: cell.value for name, cell in zip(found.columns, found.rows[0], strict=True)}


def test_a_vessel_without_a_price_is_named_as_left_out():
    furnace = case_design(BRAZE)
    assert "vessel is not in this total" in sheet(furnace, "Total of the order").note
    assert "vacuum vessel" in rows(furnace, "in no cost")["Others"]


def test_the_price_of_the_vessel_reaches_every_total():
    bare = case_design(BRAZE, lining__fixed_cost=9000)
    priced = case_design(BRAZE, lining__fixed_cost=9000, vessel_price=40000, vessel_price_per_m3=5000)
    cost = 40000 + 5000 * 4 * 1.1 * 0.8 * 0.8
    for name in ("capital_cost", "purchase_cost", "installed_cost", "lifetime_cost"):
        assert priced.outputs[name] - bare.outputs[name] == pytest.approx(cost)
    before, after = (columns(each, "Total of the order") for each in (bare, priced))
    assert after == pytest.approx(before | {"Vacuum vessel": cost, "Total": before["Total"] + cost})
    assert not sheet(priced, "Total of the order").note
    assert "vacuum vessel" not in rows(priced, "in no cost")["Others"]


@pytest.mark.parametrize(("volume", "kept"), [("2 m^3", False), ("4 m^3", True)])
def test_the_present_vessel_stays_if_it_is_large_enough(volume, kept):
    new, old = case_design(BRAZE, vessel_price=40000), case_design(BRAZE, vacuum__chamber_volume=volume)
    model = get_model("resistance-furnace")
    computed = [(model.complete(each.evaluation.inputs), each.evaluation.result) for each in (new, old)]
    vessel = model.priced_parts(*computed)[-1]
    assert (vessel.name, vessel.cost, vessel.kept) == ("vacuum vessel", 40000, kept)


def test_the_sheet_has_the_cycle_and_the_power_from_the_mains():
    furnace = case_design(BRAZE, quench__fan_power="15 kW")
    mains, heaters = columns(furnace, "Power from the mains"), furnace.outputs["installed_power"]
    assert mains["Connected in all"] == pytest.approx(heaters + 27.5e3 + 15e3)
    assert mains["Most at one time"] == pytest.approx(heaters + 20.5e3)
    assert "Roughing" in rows(furnace, "floor to floor")


def test_a_line_without_parts_is_named_as_left_out():
    assert "or the foreline." in sheet(design_of(HOT), "Pumps: Bill of materials").note
    assert "No pipe" not in sheet(case_design(BRAZE), "Pumps: Bill of materials").note


def test_pumps_on_standby_count_in_the_pauses_of_a_week():
    out = design_of(HOT).outputs
    in_shifts = out["weekly_energy"] + out["pump_energy"] * out["cycles_per_week"]
    assert out["pump_standby_power"] > 6e3
    assert out["yearly_energy"] == pytest.approx(50 * (in_shifts + out["pump_standby_power"] * 128 * HOUR))
    assert design_of(HOT, pump_standby=False).outputs["pause_pump_energy"] == 0


@pytest.mark.parametrize(("pumps", "warns"), [({}, True), ({"vacuum__mains_frequency": "50 Hz"}, False)])
def test_pumps_and_transformer_are_rated_for_the_same_mains(pumps, warns):
    furnace = design_of(HOT, heater=HEATER, **pumps)
    assert any("another frequency" in each for each in furnace.warnings) == warns


def test_the_bundled_furnace_takes_no_small_pump_on_a_huge_line():
    study = load_study(
        "vacuum-furnace",
        {"vacuum.high_vacuum_pump": "edwards-diffstak-100", "vacuum.high_vacuum_line.diameter": "400 mm"},
    )
    furnace = Design(study, [0.0] * len(study.variables))
    assert furnace.outputs["vacuum.high_vacuum_line.diameter_ratio"] == pytest.approx(4)
    assert "vacuum.high_vacuum_line.diameter_ratio" in broken(furnace)


@pytest.mark.parametrize(("frequency", "warns"), [("60 Hz", True), ("50 Hz", False)])
def test_a_banks_own_supply_is_held_against_the_pumps(frequency, warns):
    own = {"heater": {"supply": {"voltage": "400 V", "frequency": frequency}}}
    field = {
        "work_zone": dict.fromkeys(("length", "width", "height"), "200 mm"),
        "banks": [{"faces": "roof"}, {"faces": "floor", **own}],
    }
    furnace = design_of(HOT, heater=HEATER, uniformity=field, vacuum__mains_frequency="50 Hz")
    said = [each for each in furnace.warnings if "another frequency" in each]
    assert ["banks.2.heater.supply.frequency" in each for each in said] == [True] * warns
