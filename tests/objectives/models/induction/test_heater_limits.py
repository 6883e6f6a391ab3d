"""Defaults, limits, warnings and bad input, and the bundled table of tasks."""

import csv

import pytest

from objectives.errors import InputError
from objectives.numerics.kernels import always_compile
from objectives.units import VOLTAGE, celsius, show
from studies.designs.design import Design
from studies.files.examples import example_path
from studies.study_file import load_study
from tests.support.changed_cases import broken, case_design

STEEL, BOOK = "induction/steel-forging-billet", "induction/handbook-worked-example"
HELD = "buildable/induction/team-36"
TASKS = example_path("billet-heater").parent / "tables" / "induction-tasks.toml"


def task(**changes):
    always_compile()
    return Design(load_study(TASKS, changes))


def limit(design, name):
    return next(state for state in design.limits if state.name == name)


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("reaches_temperature", {"voltage": "100 V"}),
        ("temperature_difference", {"max_temperature_difference": "120 K"}),
        ("peak_temperature", {"final_temperature": "1295 degC"}),
        ("temperature_spread", {"max_temperature_spread": "150 K"}),
        ("hottest_temperature", {"coil_length": "900 mm", "end_loss_factor": 0.2}),
        ("lining_thickness", {"lining_thickness": "5 mm"}),
        ("checked_range", {"frequency": "49 Hz"}),
        ("checked_range", {"frequency": "10.1 kHz"}),
        ("checked_range", {"coil_length": "1010 mm"}),
        ("clearance", {"lining_thickness": "31 mm"}),
        ("clearance", {"coil_diameter": "100 mm"}),
        ("overhang_ratio", {"coil_length": "600 mm"}),
        ("turn_gap", {"fill_factor": 0.99}),
        ("water_passage", {"wall_thickness": "7.5 mm"}),
        ("water_passage", {"wall_thickness": "0.9 mm"}),
        ("water_velocity", {"cooling_sections": 1}),
        ("pressure_drop", {"max_pressure_drop": "30 kPa"}),
        ("reynolds_number", {"cooling_sections": 4}),
        ("copper_temperature", {"water_temperature_rise": "75 K"}),
        ("validity", {"fill_factor": 0.65}),
        ("validity", {"turns": 8}),
        ("validity", {"tube_depth": "60 mm"}),
        ("validity", {"frequency": "25 Hz"}),
    ],
)
def test_each_limit_can_be_broken(name, changes):
    design = case_design(STEEL, **changes)
    assert name in broken(design)
    assert name != "validity" or any("validity needs" in warning for warning in design.warnings)


def test_a_sound_design_has_no_warning():
    design = case_design(STEEL, max_temperature_spread="300 K")
    assert design.feasible
    assert design.warnings == []


def test_a_billet_under_600_degrees_needs_no_lining():
    design = task(billet_material="aluminium", final_temperature="480 degC", lining_thickness="0 mm")
    assert "lining_thickness" not in {state.name for state in design.limits}


def test_a_held_current_sets_the_voltage_for_the_gap_and_the_bill():
    design = case_design(HELD)
    outputs = design.outputs
    assert outputs["peak_current"] == outputs["current"] == pytest.approx(3500)
    assert outputs["peak_voltage"] > 1.1 * 3500 * abs(complex(outputs["resistance"], outputs["reactance"]))
    assert limit(design, "turn_gap").min == pytest.approx(outputs["peak_voltage"] / 20 / 25e3)
    assert "at 3500 A" in design.summary
    supply = next(row for row in design.details.sheets[0].rows if row[0] == "Supply")
    assert supply[1].startswith(show(outputs["peak_voltage"], VOLTAGE))


def test_a_held_current_gives_way_to_the_supplys_power():
    free, capped = case_design(HELD).outputs, case_design(HELD, supply_power="100 kW").outputs
    assert free["peak_power"] > capped["peak_power"] == pytest.approx(100e3)
    assert capped["peak_current"] <= 3500
    assert capped["middle_heating_time"] > free["middle_heating_time"]


def test_each_price_multiplies_its_own_amount():
    design = case_design(STEEL, price_per_kw=7, price_per_kvar=3, copper_price_per_kg=11)
    power, reactive, copper = (design.outputs[name] for name in ("peak_power", "reactive_power", "copper_mass"))
    assert design.outputs["capital_cost"] == pytest.approx(0.007 * power + 0.003 * reactive + 11 * copper)
    assert "capital_cost" in design.estimates


def test_defaults_follow_from_the_billet():
    design = task()
    assert design.outputs["frequency"] == design.outputs["min_frequency"]
    assert (design.outputs["coil_diameter"], design.outputs["coil_length"]) == pytest.approx((0.3, 0.725))
    assert limit(design, "peak_temperature").max == celsius(1300)
    assert limit(design, "overhang_ratio").min == 1
    assert limit(task(billet_material="aluminium", final_temperature="480 degC"), "overhang_ratio").min == 0.25
    assert limit(task(billet_material="copper", final_temperature="900 degC"), "overhang_ratio").min == 1


def test_the_handbook_keeps_fewer_limits_and_outputs():
    design = case_design(BOOK, frequency="300 Hz")
    assert {state.name for state in design.limits} == {
        "turn_gap",
        "pressure_drop",
        "reynolds_number",
        "copper_temperature",
        "frequency",
    }
    assert broken(design) == {"frequency"}
    assert not design.outputs.keys() & {
        "peak_power",
        "peak_current",
        "peak_temperature",
        "copper_mass",
        "lining_temperature",
        "temperature_spread",
        "capital_cost",
    }


@pytest.mark.parametrize(
    ("case", "changes", "words"),
    [
        (STEEL, {"frequency": "300 Hz"}, "under min_frequency"),
        (STEEL, {"frequency": "20 kHz"}, "outside 50 Hz"),
        (STEEL, {"coil_length": "1100 mm"}, "2.5 times as long"),
        (STEEL, {"final_temperature": "1450 degC"}, "resistivity table"),
        (STEEL, {}, "Give max_temperature_spread"),
        (STEEL, {"final_temperature": "650 degC"}, "below its Curie point"),
        (BOOK, {}, "along the billet"),
        (BOOK, {}, "does not fit"),
        (BOOK, {"max_temperature_difference": "100 K"}, "our extension"),
        (BOOK, {"billet_material": "copper", "final_temperature": "950 degC"}, "only for steel"),
        (BOOK, {"final_temperature": "600 degC"}, "only for steel"),
    ],
)
def test_warnings(case, changes, words):
    assert any(words in warning for warning in case_design(case, **changes).warnings)


@pytest.mark.parametrize(
    ("case", "changes", "key"),
    [
        (STEEL, {"final_temperature": "20 degC"}, "final_temperature"),
        (STEEL, {"coil_current": "1500 A"}, "coil_current"),
        (STEEL, {"billet_material": "ifb-26"}, "billet_material"),
        (BOOK, {"materials__billet__curie_temperature": "750 degC"}, "billet_material"),
        (
            BOOK,
            {"materials__billet__conductivity": {"at_0_degC": "50 W/(m*K)", "slope": "-0.048 W/(m*K^2)"}},
            "billet_material",
        ),
        (BOOK, {"method": "physical"}, "turns"),
        (BOOK, {"coil_diameter": "150 mm"}, "coil_diameter"),
        (BOOK, {"final_temperature": "70 degC"}, "max_temperature_difference"),
    ],
)
def test_bad_input_names_its_key(case, changes, key):
    with pytest.raises(InputError) as caught:
        case_design(case, **changes)
    assert caught.value.key == f"inputs.{key}"


def test_every_task_computes_by_both_methods():
    with TASKS.with_suffix(".csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert [row.pop("task") for row in rows] == [str(number) for number in range(1, 21)]
    for row in rows:
        changes = {}
        for header, cell in row.items():
            path, _, unit = header.rstrip("]").partition(" [")
            changes[path] = f"{cell} {unit}" if unit else int(cell)
        physical, handbook = task(**changes), task(**changes, method="handbook")
        final = int(row["final_temperature [degC]"])
        thresholds = {"hottest_temperature": 1200, "peak_temperature": 1300}
        assert broken(physical) == {name for name, threshold in thresholds.items() if final >= threshold}
        assert handbook.feasible
        assert 0.9 < physical.outputs["heating_time"] / handbook.outputs["heating_time"] < 1.6
        assert all(300 < design.outputs["specific_energy"] / 3600 < 900 for design in (physical, handbook))
