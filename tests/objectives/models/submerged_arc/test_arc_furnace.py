"""The arc furnace against circuit theory, its own inverse problems, and the lining model."""

import math

import numpy as np
import pytest

from objectives.contract import Inputs, Pick, get_table
from objectives.errors import InputError
from objectives.models.submerged_arc.model import MODEL
from tests.support.batches import design_of

FURNACE = 'model = "submerged-arc"\n[inputs]\n'
LAYERS = [
    {"material": "handbook-carbon-block", "thickness": "500 mm"},
    {"material": "alumina-brick-90", "thickness": "345 mm"},
]
ALLOYS = tuple(get_table("ferroalloys").built_in)


def every_alloy(**values):
    return MODEL.evaluate(Inputs(len(ALLOYS), {"ferroalloy": Pick(ALLOYS, np.arange(len(ALLOYS))), **values}))


def broken(design):
    return {limit.name for limit in design.limits if not limit.ok}


@pytest.mark.parametrize("method", ["physical", "handbook"])
def test_the_default_furnace_is_feasible(method):
    design = design_of(FURNACE, method=method)
    assert design.feasible and not design.warnings
    assert design.outputs["production_rate"] == pytest.approx(52_000 / 86_400)
    assert design.outputs["electrode_diameter"] == pytest.approx(1.4)


@pytest.mark.parametrize(("shape", "count", "line_factor"), [("round", 3, math.sqrt(3)), ("rectangular", 6, 2)])
def test_powers_equal_those_of_the_phasors(shape, count, line_factor):
    result = every_alloy(bath_shape=shape, transformer_rating=40e6)
    impedance = result["bath_resistance"] + result["circuit_resistance"] + 1j * result["circuit_reactance"]
    phase_voltage = result["secondary_voltage"] / line_factor
    power = count * phase_voltage * np.conj(phase_voltage / impedance)
    np.testing.assert_allclose(power, result["active_power"] + 1j * result["reactive_power"])
    np.testing.assert_allclose(np.abs(power), 40e6)
    np.testing.assert_allclose(np.cos(np.angle(power)), result["power_factor"])
    np.testing.assert_allclose(result["specific_energy"] * result["production_rate"], 0.94 * power.real)


@pytest.mark.parametrize("shape", ["round", "rectangular"])
def test_output_rating_and_tap_lead_to_the_same_furnace(shape):
    rated = every_alloy(bath_shape=shape, transformer_rating=30e6, voltage_ratio=1.05)
    sized = every_alloy(bath_shape=shape, production_rate=rated["production_rate"], voltage_ratio=1.05)
    tapped = every_alloy(bath_shape=shape, transformer_rating=30e6, secondary_voltage=rated["secondary_voltage"])
    for name, values in rated.outputs.items():
        np.testing.assert_allclose([sized[name], tapped[name]], [values, values], rtol=1e-7, err_msg=name)


def test_the_electrode_is_the_smallest_that_is_similar_and_carries_the_current():
    for rating in (12e6, 33e6, 70e6):
        sized = every_alloy(transformer_rating=rating)
        smaller = every_alloy(transformer_rating=rating, electrode_diameter=sized["electrode_diameter"] - 0.05)
        entries = get_table("ferroalloys").built_in.values()
        criteria = [entry.values["similarity_criterion"].at(rating) for entry in entries]
        for result, expected in ((sized, True), (smaller, False)):
            carries = result["current_density"] <= result["allowed_current_density"]
            serves = carries & (result["similarity_criterion"] >= criteria)
            assert (serves == expected)[sized["electrode_diameter"] < 2.1].all()
        assert (sized["electrode_diameter"] <= 2.1).all()


def test_the_hand_procedure_ends_within_five_percent_of_its_circuit():
    for rating in (12e6, 33e6, 70e6):
        result = every_alloy(method="handbook", transformer_rating=rating)
        impedance = np.hypot(result["bath_resistance"] + result["circuit_resistance"], result["circuit_reactance"])
        assumed = result["power_factor"] * result["electrical_efficiency"]
        np.testing.assert_allclose(result["bath_resistance"] / impedance, assumed, rtol=0.05)


def test_each_listed_tap_equals_the_furnace_rated_on_it():
    circuit = {"circuit_resistance": "0.15 mohm", "circuit_reactance": "1.4 mohm"}
    design = design_of(FURNACE, ferroalloy="simn17", transformer_rating="50 MVA", **circuit)
    sheet, powers = design.details.sheets[:2]
    assert len(sheet.rows) == design.outputs["tap_count"]
    assert "cannot drive" in sheet.rows[0][0]
    last = dict(zip([*sheet.columns, *powers.columns], [*sheet.rows[-1], *powers.rows[-1]], strict=True))
    voltage = f"{last['Voltage'].value} V"
    rated = design_of(FURNACE, ferroalloy="simn17", transformer_rating="50 MVA", secondary_voltage=voltage, **circuit)
    for column, name in {"Useful": "useful_power", "cos φ": "power_factor", "Voltage ratio": "voltage_ratio"}.items():
        assert last[column].value == pytest.approx(rated.outputs[name])


def test_a_tap_too_low_for_its_current_is_infeasible_by_less_as_it_rises():
    designs = [design_of(FURNACE, transformer_rating="25 MVA", secondary_voltage=f"{volts} V") for volts in (120, 160)]
    assert all("secondary_voltage" in broken(design) and "cannot drive" in design.warnings[0] for design in designs)
    assert designs[0].evaluation.violation > designs[1].evaluation.violation


@pytest.mark.parametrize("shape", ["round", "rectangular"])
def test_the_linings_are_those_of_the_lining_model(shape):
    design = design_of(FURNACE, bath_shape=shape, wall_layers=LAYERS, hearth_layers=LAYERS[::-1])
    size = design.outputs
    depth = f"{size['bath_depth']} m"
    if shape == "round":
        area = math.pi / 4 * size["bath_diameter"] ** 2
        side = {"geometry": "cylinder", "diameter": f"{size['bath_diameter']} m", "length": depth}
    else:
        area, girth = size["bath_length"] * size["bath_width"], 2 * (size["bath_length"] + size["bath_width"])
        side = {"area": f"{girth * size['bath_depth']} m^2", "height": depth}
    lining = 'model = "lining"\n[inputs]\nhot_face_temperature = "1600 degC"\n'
    wall = design_of(lining, layers=LAYERS, **side).outputs
    hearth = design_of(lining, layers=LAYERS[::-1], area=f"{area} m^2", orientation="floor").outputs
    assert size["lining_loss"] == pytest.approx(wall["heat_loss"] + hearth["heat_loss"])
    assert size["wall_shell_temperature"] == pytest.approx(wall["shell_temperature"])
    assert size["hearth_shell_temperature"] == pytest.approx(hearth["shell_temperature"])
    assert size["wall_thickness"] == pytest.approx(0.845)
    assert design.feasible


def test_one_lining_alone_keeps_its_limits():
    design = design_of(FURNACE, wall_thickness="1 m", wall_layers=[{"material": "ifb-23", "thickness": "230 mm"}])
    assert broken(design) == {"wall.temperature_margin", "wall_thickness"}
    assert "lining_loss" not in design.outputs
    assert any("wall_thickness is ignored" in warning for warning in design.warnings)


@pytest.mark.parametrize(
    ("limit", "changes"),
    [
        ("transformer_rating", {"production_rate": "15 t/day"}),
        ("transformer_rating", {"transformer_rating": "18 MVA", "bath_shape": "rectangular"}),
        ("current_density", {"electrode_diameter": "1100 mm"}),
        ("similarity_criterion", {"electrode_diameter": "2100 mm"}),
        ("electrode_diameter", {"electrode_diameter": "2200 mm"}),
        ("voltage_ratio", {"voltage_ratio": 1.15}),
        ("clearance_ratio", {"clearance_ratio": 1.1}),
        ("bath_diameter", {"spacing_ratio": 2.2}),
        ("electrode_aspect_ratio", {"bath_shape": "rectangular", "electrode_aspect_ratio": 3}),
    ],
)
def test_limit_is_broken(limit, changes):
    assert limit in broken(design_of(FURNACE, **changes))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"production_rate": "50 t/day", "transformer_rating": "20 MVA"}, "cannot go with production_rate"),
        ({"secondary_voltage": "200 V"}, "needs transformer_rating"),
        ({"secondary_voltage": "200 V", "transformer_rating": "20 MVA", "voltage_ratio": 1}, "go with voltage_ratio"),
        ({"electrode_count": 6}, "electrode_count.*round bath"),
        ({"electrode_count": 4, "bath_shape": "rectangular"}, "electrode_count.*3 or 6"),
        ({"hearth_layers": [{"material": "ifb-23"}]}, "hearth_layers.1.thickness"),
        ({"wall_layers": LAYERS, "hot_face_temperature": "10 degC"}, "inputs.hot_face_temperature"),
        ({"ferroalloy": "x", "ferroalloys__x__process": "slag"}, "ferroalloys.x.specific_energy"),
    ],
)
def test_bad_input_names_its_key(changes, message):
    with pytest.raises(InputError, match=message):
        design_of(FURNACE, **changes)
