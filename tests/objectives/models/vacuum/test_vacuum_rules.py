"""Compatibility rules, warnings, catalogs and bad input."""

import math
from pathlib import Path

import numpy as np
import pytest

from objectives.catalog.pumps import BACKING, peak_speed
from objectives.contract import get_table
from objectives.errors import InputError
from objectives.physics.gas_flow import AIR_SPEED, hole_conductance
from studies.designs.design import Design
from studies.study_file import load_study
from tests.support.batches import design_of

CASES = Path(__file__).parents[3] / "cases" / "vacuum"
BRAZING = (CASES / "brazing-furnace.toml").read_text().partition("[expected]")[0]
SMALL = """
model = "vacuum"
[inputs]
chamber_volume = "100 L"
target_pressure = "5 Pa"
backing_pump = "edwards-rv12"
"""
OWN = '[pumps.own]\nkind = "scroll"\ninlet_diameter = "40 mm"\n'
WALL = '[[inputs.barriers]]\narea = "1 m^2"\nthickness = "2 mm"\ntemperature = "500 degC"\noutside_pressure = "1 bar"\n'


def broken(design):
    return {limit.name for limit in design.limits if not limit.ok}


@pytest.mark.parametrize(
    ("case", "names"),
    [
        ("brazing-furnace", set()),
        ("incompatible-pair", {"foreline_pressure", "crossover_foreline_pressure", "oiled_pumps", "unbacked_time"}),
        ("source-tables-25-26", {"crossover_pressure", "crossover_foreline_pressure"}),
    ],
)
def test_a_case_breaks_the_limits_that_it_should(case, names):
    assert broken(Design(load_study(CASES / f"{case}.toml"))) == names


@pytest.mark.parametrize(
    ("rule", "changes"),
    [
        ("foreline_pressure", {"foreline_safety_factor": 25}),
        ("crossover_foreline_pressure", {"foreline__diameter": "25 mm"}),
        ("gas_load", {"process_gas_flow": "1 Pa*m^3/s"}),
        ("crossover_pressure", {"crossover_pressure": "20 Pa"}),
        ("crossover_gas", {"high_vacuum_pump": "cti-cryo-torr-8", "crossover_pressure": "20 Pa"}),
        ("start_margin", {"high_vacuum_pump": "edwards-diffstak-160", "surfaces__2__area": "20 m^2"}),
        ("staging_ratio", {"max_staging_ratio": 4}),
        ("staging_ratio", {"booster_pump": "edwards-eh250", "backing_pump": "rotary-piston-500"}),
        ("booster_pressure_difference", {"high_vacuum_pump": "none", "process_gas_flow": "600 Pa*m^3/s"}),
        (
            "backing_inlet_pressure",
            {
                "high_vacuum_pump": "none",
                "booster_pump": "none",
                "backing_pump": "edwards-xds35i",
                "process_gas_flow": "50 Pa*m^3/s",
            },
        ),
    ],
)
def test_an_incompatible_train_names_its_rule_and_the_amount(rule, changes):
    design = design_of(BRAZING, **changes)
    limit = next(limit for limit in design.limits if limit.name == rule)
    assert not limit.ok and "off by" in str(limit)
    margin = min(limit.max / limit.value, limit.value / limit.min if limit.min > 0 else math.inf)
    assert design.outputs["compatibility_margin"] == pytest.approx(margin)
    worst = design.details.sheets[0].rows[0]
    assert worst[0] == rule and worst[1].value == pytest.approx(margin)


def test_without_a_high_vacuum_pump_its_lines_and_rules_fall_away():
    design = design_of(BRAZING, high_vacuum_pump="none", target_pressure="2 Pa")
    gone = {"foreline_pressure", "start_margin", "ballast_volume", "roughing_line.conductance", "crossover_pressure"}
    assert design.feasible and not gone & design.outputs.keys()
    assert design.outputs["capital_cost"] == pytest.approx(15000 + 12000 + (200 * 2 + 700) * 0.63**1.5)
    assert design.outputs["roughing_time"] == design.outputs["pump_down_time"]


def test_a_cryopump_sends_no_gas_to_the_backing_pump():
    outputs = design_of(BRAZING, high_vacuum_pump="cryo-10000").outputs
    assert outputs["backing_inlet_pressure"] == pytest.approx(2.0)
    assert "foreline_pressure" not in outputs and "crossover_foreline_pressure" not in outputs


def test_a_defaulted_roughing_line_is_the_foreline_and_is_paid_once():
    text = SMALL + 'high_vacuum_pump = "edwards-next240d"\nforeline.length = "2 m"'
    outputs = design_of(text, target_pressure="0.01 Pa").outputs
    assert outputs["roughing_line.conductance"] == outputs["foreline.conductance"]
    assert outputs["capital_cost"] == pytest.approx(3800 + 7500 + 400 * 0.25**1.5)


@pytest.mark.parametrize("changes", [{}, {"high_vacuum_pump": "none"}, {"high_vacuum_pump": "cryo-10000"}], ids=str)
def test_the_bill_and_the_balance_add_up(changes):
    design = design_of(BRAZING, **changes)
    bill = next(sheet for sheet in design.details.sheets if sheet.role == "bill")
    assert sum(row[-1].value for row in bill.rows) == pytest.approx(design.outputs["capital_cost"])
    assert sum(flow.value for flow in design.details.balances[0].flows) == pytest.approx(design.outputs["gas_load"])


@pytest.mark.parametrize("case", ["brazing-furnace", "source-tables-25-26"])
def test_the_curve_ends_at_the_target_and_the_time(case):
    design = Design(load_study(CASES / f"{case}.toml"))
    *_, last, target = design.details.plots[0].series
    assert last.y[-1] == pytest.approx(target.y[0])
    assert last.x[-1] == pytest.approx(design.outputs["pump_down_time"], rel=0.005)


def test_a_table_of_speeds_gives_the_lowest_pressure_that_carries_the_load():
    text = SMALL + OWN + 'speed = [["1 Pa", "0 L/s"], ["10 Pa", "10 L/s"], ["100 Pa", "0.1 L/s"]]'
    grid = np.geomspace(1, 1e4, 200_000)
    carried = grid * np.interp(np.log(grid), np.log([1, 10, 100]), [0, 0.01, 1e-4])
    for load in (0.01, 0.15, 0.5):
        outputs = design_of(text, backing_pump="own", leak_rate=f"{load} Pa*m^3/s").outputs
        assert outputs["backing_inlet_pressure"] == pytest.approx(grid[np.argmax(carried >= load)], rel=1e-4)


def test_hydrogen_through_iron_goes_with_the_root_of_its_pressure():
    expected = 1.4e-4 * math.sqrt(1e5) / 2e-3 * math.exp(-80400 / (2 * 8.314463 * 773.15))
    own = 'permeation_constant = "1.4e-4 m^2*Pa^0.5/s"\nactivation_energy = "80.4 kJ/mol"\natoms = 2'
    for figures in ('material = "iron-hydrogen"', own):
        assert design_of(SMALL + WALL + figures).outputs["permeation_load"] == pytest.approx(expected, rel=1e-5)


def test_class_values_follow_a_changed_speed_and_are_named():
    text = SMALL + 'high_vacuum_pump = "own"\n[pumps.own]\nlike = "agilent-vhs-6"\nspeed = "1000 L/s"'
    design = design_of(text)
    assert next(limit.max for limit in design.limits if limit.name == "gas_load") == pytest.approx(0.1)
    assert any('"own"' in warning and "max_throughput" in warning for warning in design.warnings)
    assert "installed_power" in design.estimates


@pytest.mark.parametrize(
    ("words", "changes"),
    [
        ("An oil-sealed pump roughs", {"roughing_line__fittings": ["angle-valve"]}),
        ("diffusion pump has no trap", {"high_vacuum_line__fittings": ["angle-valve", "dust-filter"]}),
        ("not corrected for argon", {"gas": "argon"}),
        ("The lines hold", {"chamber_volume": "0.3 m^3"}),
        ("not reached in 24 h", {"target_pressure": "1e-4 Pa"}),
    ],
)
def test_each_warning_comes_alone(words, changes):
    design = design_of(BRAZING, **{"roughing_line__fittings": ["foreline-trap"], **changes})
    (warning,) = [text for text in design.warnings if "this entry is unused" not in text]
    assert words in warning


@pytest.mark.parametrize(
    ("text", "key", "words"),
    [
        ('booster_pump = "edwards-rv5"', "inputs.booster_pump", "rotary-vane"),
        ('high_vacuum_pump = "edwards-eh250"', "inputs.high_vacuum_pump", "booster_pump"),
        ('booster_pump = "edwards-eh250"\nmethod = "handbook"', "inputs.booster_pump", "no booster"),
        ('start_pressure = "5 Pa"', "inputs.target_pressure", "not below"),
        ('gas_temperature = "200 degC"', "inputs.gas_temperature", "out of range"),
        ('load_material = "viton"', "inputs.load_material", "gas_content"),
        ('load_material = "kovar-400c"\nload_gas_content = "1 Pa*m^3/kg"', "inputs.load_gas_content", "cannot go"),
        ('surfaces = [{ area = "1 m^2", material = "kovar-400c" }]', "inputs.surfaces.1.material", "outgassing_rate"),
        ('surfaces = [{ area = "1 m^2" }]', "inputs.surfaces.1.material", "missing"),
        (WALL + 'material = "ptfe-oxygen"', "inputs.barriers.1.material", "not usable"),
        (WALL + 'material = "iron-hydrogen"\natoms = 1', "inputs.barriers.1.atoms", "cannot go"),
        (OWN + 'speed = "500 L/s"\nultimate_pressure = "1 Pa"', "pumps.own.speed", "open inlet"),
        (OWN + 'speed = "5 L/s"', "pumps.own.ultimate_pressure", "missing"),
        ('[fittings.own]\ndiameter = "40 mm"', "fittings.own.conductance", "missing"),
        ('[fittings.own]\ntransmission = 0.5\nconductance = "1 L/s"', "fittings.own.transmission", "cannot go"),
    ],
)
def test_bad_input_is_refused_by_its_key(text, key, words):
    with pytest.raises(InputError) as caught:
        design_of(SMALL + text)
    assert caught.value.key == key and words in caught.value.cause


def test_a_pattern_finds_only_the_pumps_for_its_place():
    ids = next(each.options for each in load_study("pump-train").variables if each.path == "backing_pump")
    pumps = get_table("pumps").built_in
    assert set(ids) == {id for id, pump in pumps.items() if pump.values["kind"] in BACKING} - {
        "avz-20d",
        "rotary-piston-250",
        "rotary-piston-500",
    }


def test_no_catalog_pump_is_faster_than_its_open_inlet():
    for pump in get_table("pumps").built_in.values():
        assert peak_speed(pump) < hole_conductance(pump.values["inlet_diameter"], AIR_SPEED), pump.id
