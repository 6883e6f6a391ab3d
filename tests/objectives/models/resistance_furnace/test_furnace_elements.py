"""What a furnace gives its elements and takes from them: sizes, hours of heat, and the losses of their supply."""

import numpy as np
import pytest

from objectives.errors import InputError
from objectives.numerics.kernels import always_compile
from objectives.units import HOUR, YEAR
from tests.support.batches import design_of
from tests.support.changed_cases import broken, case_design

TUNNEL = "resistance-furnace/pusher-tunnel"
CHAMBER = """
model = "resistance-furnace"
[inputs.load]
material = "alumina"
mass = "90 kg"
[inputs.lining]
length = "1200 mm"
width = "800 mm"
height = "600 mm"
layers = [{ material = "ifb-26", thickness = "230 mm" }]
roof_layers = [{ material = "ifb-26", thickness = "250 mm" }]
floor_layers = [{ material = "ifb-26", thickness = "300 mm" }]
[inputs]
"""
BOX = CHAMBER + 'operation = "hot-batch"\nfurnace_temperature = "1020 degC"\nheating_time = "2 h"\n'
COIL = {"form": "spiral-tube", "voltage": "230 V", "wire_size": "wire-4mm"}
RIBBON = {"form": "ribbon-zigzag", "voltage": "230 V", "ribbon_size": "ribbon-2x20mm"}
FIBRE = [{"material": "ceramic-fibre-board", "thickness": "100 mm"}]
MAINS = {"supply": {"voltage": "400 V"}}


@pytest.fixture(autouse=True)
def _compiled():
    always_compile()


def rods(element, **more):
    return {"form": "sic-rod", "element": element, **more}


@pytest.mark.parametrize(
    ("heater", "output", "millimetres"),
    [
        (COIL, "lead_length", 305),
        (RIBBON | {"mounting": "roof"}, "lead_length", 325),
        (RIBBON | {"mounting": "hearth"}, "lead_length", 375),
        # Upright through the floor; across the width; along the length; and too long for any direction.
        (rods("sic-25-500-450"), "required_cold_end_length", 50 + 300 + 75),
        (rods("sic-32-700-450"), "required_cold_end_length", 50 + 230 + 96),
        (rods("sic-32-1000-450"), "required_cold_end_length", 100 + 230 + 96),
        (rods("sic-38-1400-450"), "required_cold_end_length", 230 + 114),
        (rods("sic-25-500-450", runs_along="width"), "required_cold_end_length", 150 + 230 + 75),
    ],
)
def test_elements_pass_through_the_face_at_their_ends(heater, output, millimetres):
    assert design_of(BOX, heater=heater).outputs[f"heater.{output}"] == pytest.approx(millimetres / 1000)


def test_a_rod_that_is_longer_than_the_chamber_does_not_fit():
    assert "heater.hot_span" in broken(design_of(BOX, heater=rods("sic-38-1400-450")))


@pytest.mark.parametrize(("direction", "span"), [({}, 0.8), ({"runs_along": "length"}, 1.2)])
def test_tubes_cross_the_chamber(direction, span):
    out = design_of(BOX, heater=COIL | direction).outputs
    assert out["heater.tube_count"] == np.ceil(out["heater.coil_length"] / span)


def test_rods_cannot_lie_along_a_tunnel():
    assert "zones.1.heater.hot_span" in broken(case_design(TUNNEL, heater=rods("sic-25-1000-250")))
    with pytest.raises(InputError, match="along a tunnel"):
        case_design(TUNNEL, heater=rods("sic-25-1000-250", runs_along="length"))


@pytest.mark.parametrize(
    ("changes", "holds"),
    [
        ({}, True),
        ({"load__mass": "97 kg"}, False),
        ({"fixtures": [{"mass": "7 kg", "specific_heat": "500 J/(kg*K)"}]}, False),
        ({"load__mass": "97 kg", "lining__bridges": [{"material": "ifb-26", "area": "100 cm^2"}]}, True),
        ({"load__mass": "97 kg", "lining__floor_layers": [{"material": "ifb-26", "thickness": "64 mm"}, *FIBRE]}, True),
        ({"load__mass": "97 kg", "lining__floor_layers": [{"material": "ifb-26", "thickness": "0 mm"}, *FIBRE]}, False),
        ({"load__mass": "97 kg", "vacuum": {"target_pressure": "10 Pa", "backing_pump": "edwards-e2m80"}}, True),
    ],
)
def test_a_floor_of_fibre_carries_100_kg_on_a_square_metre(changes, holds):
    assert ("hearth" not in broken(design_of(BOX, **{"lining__floor_layers": FIBRE} | changes))) == holds


def test_a_furnace_with_pumps_keeps_its_elements_below_100_volts():
    pumps = {"target_pressure": "10 Pa", "backing_pump": "edwards-e2m80"}
    argon = {"atmosphere": "argon", "heater": COIL | MAINS}
    assert "heater.highest_tap_voltage" not in broken(design_of(BOX, **argon))
    assert "heater.highest_tap_voltage" in broken(design_of(BOX, **argon, vacuum=pumps))


def hot_hours(out):
    return out["heater.service_life"] / HOUR / (out["element_years"] / YEAR)


def test_a_schedule_counts_the_hours_within_100_kelvin_of_its_top():
    program = [{"rate": "50 K/h", "to": "1200 degC", "hold": "3 h"}, {"rate": "20 K/h", "to": "1000 degC"}]
    out = design_of(CHAMBER, operation="schedule", schedule=program, firings_per_year=100, heater=COIL).outputs
    assert hot_hours(out) == pytest.approx(100 * (2 + 3 + 5), rel=1e-3)


@pytest.mark.parametrize(
    ("text", "changes"),
    [
        (BOX, {"heater": COIL | {"voltage": "100 V"}}),
        (CHAMBER, {"heater": COIL | {"voltage": "100 V"}, "schedule": [{"rate": "100 K/h", "to": "900 degC"}]}),
        (CHAMBER, {"heater": {"voltage": "400 V", "element_resistance": "5 ohm"}, "schedule": [{"to": "900 degC"}]}),
    ],
    ids=["hot-batch", "schedule", "no wire"],
)
def test_the_supply_adds_to_the_costs_but_not_to_the_heat_balance(text, changes):
    changes = changes | ({"operation": "schedule"} if "schedule" in changes else {})
    plain, design = design_of(text, **changes).outputs, design_of(text, **changes, heater__supply=MAINS["supply"])
    out = design.outputs
    factor = 1 + out["heater.supply.loss"] / out["heater.power"]
    assert factor > 1
    assert out["cycle_energy"] == pytest.approx(plain["cycle_energy"])
    for name in {"specific_energy", "yearly_energy", "yearly_energy_cost", "firing_cost"} & plain.keys():
        assert out[name] == pytest.approx(factor * plain[name]), name
    tubes = 30 * out.get("heater.tube_count", 0)
    assert out["capital_cost"] == pytest.approx(plain["capital_cost"] + out["heater.supply.cost"] + tubes)
    assert "Controller" in [row[0] for sheet in design.details.sheets if sheet.role == "bill" for row in sheet.rows]


def test_a_tunnel_sums_the_supplies_of_its_zones_and_wears_out_with_the_worst():
    own = {"voltage": "100 V", "supply": {"transformer_price_factor": 2}}
    out = case_design(TUNNEL, heater=COIL | MAINS, zones__3__heater=own).outputs

    def of_zones(name):
        return np.array([out[f"zones.{zone}.{name}"] for zone in (1, 2, 3)])

    assert list(of_zones("heater.supply.transformer_rating") > 0) == [False, False, True]
    for name in ("cost", "current", "transformer_rating", "loss"):
        assert out[f"heater.supply.{name}"] == pytest.approx(of_zones(f"heater.supply.{name}").sum()), name
    lost = (of_zones("power") * of_zones("heater.supply.loss") / of_zones("heater.power")).sum()
    assert out["yearly_energy"] == pytest.approx((out["required_power"] + lost) * 4000 * HOUR)
    assert out["element_years"] == of_zones("heater.element_years").min()
    assert hot_hours(out) == pytest.approx(4000)


def test_zones_that_change_one_key_of_the_supply_still_use_the_others():
    own = {f"zones__{zone}__heater": {"supply": {"controller_price_factor": 2}} for zone in (1, 2, 3, 4)}
    design = case_design(TUNNEL, heater=COIL | MAINS, **own)
    assert [text for text in design.warnings if "inputs.heater.supply" in text] == []


def test_new_elements_keep_a_supply_that_still_suits():
    def priced(**changes):
        new, old = (design_of(BOX, heater=COIL | MAINS | {"voltage": "100 V"} | each) for each in (changes, {}))
        computed = [(each.evaluation.complete_inputs, each.evaluation.result) for each in (new, old)]
        parts = new.study.model.priced_parts(*computed)
        assert sum(part.cost for part in parts) == pytest.approx(new.outputs["capital_cost"])
        return {part.name for part in parts if not part.kept}

    assert priced(wire_size="wire-5mm") == {"elements with their leads"}
    assert priced(voltage="120 V") == {"elements with their leads", "transformer"}
    assert priced(control="on-off") == {"controller"}
