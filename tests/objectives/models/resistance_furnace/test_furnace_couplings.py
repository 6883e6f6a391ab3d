"""What the load's material, the gas, the pumps and the rating do to a whole furnace."""

from itertools import pairwise

import pytest

import explorer
from objectives.errors import InputError
from tests.support.changed_cases import CASES, broken, case_design

FELT, SHIELDS, BURNING = (
    f"vacuum-furnace/{name}" for name in ("felt-hot-zone", "shields-in-hydrogen", "molybdenum-in-air")
)
NITROGEN, MELT, TUBE = "reports/nitrogen-flow-in-scfh", "build/preset-aluminium-melt", "build/tube-furnace"
CONTINUOUS = "build/kiln-common-continuous-rating"
PROGRAM = 'schedule = [{ time = "3 h", to = "1115 degC", hold = "5 min" }]'


def test_a_volume_flow_is_the_mass_flow_of_its_gas():
    by_volume = case_design(NITROGEN, atmosphere="argon", gas_flow="1 Nm3/h")
    by_mass = case_design(NITROGEN, atmosphere="argon", gas_flow=f"{39.95 / 22.414:.4f} kg/h")
    assert by_volume.outputs["gas_heat"] == pytest.approx(by_mass.outputs["gas_heat"], rel=1e-3)
    assert any("20 °C and 101325 Pa" in text for text in case_design(NITROGEN, gas_flow="2 m^3/h").warnings)
    with pytest.raises(InputError, match="Fix the gas"):
        case_design(NITROGEN, atmosphere={"choose": ["argon", "nitrogen"]})


def test_a_better_conducting_gas_never_lowers_the_loss_and_marks_it():
    designs = [case_design(NITROGEN, atmosphere=gas) for gas in ("air", "nitrogen", "carburizing", "hydrogen")]
    losses = [design.outputs["lining.heat_loss"] for design in designs]
    assert losses[0] == losses[1] < losses[2] < losses[3]
    assert ["gas_heat" in design.estimates for design in designs] == [False, False, True, False]


def test_a_key_wins_over_the_loads_material():
    own = {"load__specific_heat": "1 kJ/(kg*K)", "load__transitions": [{"temperature": "600 degC", "heat": "1 kJ/kg"}]}
    out = case_design(MELT, **own).outputs
    assert (out["load_heat"], out["transition_heat"]) == pytest.approx((2 * 700e3, 2e3))
    assert case_design(MELT, load__final_temperature="500 degC").outputs["transition_heat"] == 0


def test_fixtures_in_an_empty_furnace_reach_its_temperature():
    design = case_design("build/empty-oven", fixtures=[{"mass": "3 kg", "specific_heat": "1 kJ/(kg*K)"}])
    assert design.outputs["fixture_heat"] == pytest.approx(3 * 980e3)
    assert "specific_energy" not in design.outputs and design.details.drawings


def test_more_felt_is_more_gas_and_a_longer_pump_down():
    outs = [case_design(FELT, lining__layers__1__thickness=f"{each} mm").outputs for each in (20, 40, 60)]
    assert outs[1]["vacuum.hot_zone_load"] == pytest.approx(2 * outs[0]["vacuum.hot_zone_load"])
    assert all(thin["vacuum.pump_down_time"] < thick["vacuum.pump_down_time"] for thin, thick in pairwise(outs))
    assert "vacuum.pump_down_time" in case_design(FELT).estimates
    assert case_design(FELT, hot_zone_gas=False).outputs["vacuum.pump_down_time"] < outs[0]["vacuum.pump_down_time"]


def test_only_a_hot_zone_that_burns_limits_the_residual_gas():
    assert "residual_pressure" not in broken(case_design(BURNING, vacuum__gas="argon"))
    assert "residual_pressure" not in broken(case_design(BURNING, lining__layers__1__material="stainless-steel"))


def test_gas_between_the_shields_costs_energy_under_a_schedule_too():
    text = (CASES / f"{SHIELDS}.toml").read_text(encoding="utf-8").partition("[expected]")[0]
    lines = [line for line in text.splitlines() if not line.startswith(("furnace_temp", "heating_time", "hold_time"))]
    study = explorer.parse_study("\n".join(lines).replace('"cold-batch"', '"schedule"\n' + PROGRAM))
    fed, empty = (explorer.evaluate(study, changes={"vacuum.process_gas_flow": f"{q} Pa*m^3/s"}) for q in (9.3, 0))
    assert fed.outputs["firing_energy"] > 1.3 * empty.outputs["firing_energy"]
    assert fed.outputs["lining.heat_loss"] == pytest.approx(case_design(SHIELDS).outputs["lining.heat_loss"], rel=1e-3)
    traced = fed.trace
    assert traced["time"].diff()[1:] @ traced["power"][1:] == pytest.approx(fed.outputs["firing_energy"], rel=5e-3)


def test_the_short_peak_is_offered_first_and_the_other_remedies_by_cost():
    assert 'rating = "short-peak"' in case_design(CONTINUOUS).warnings[0]
    first, *others = explorer.explain(CASES / f"{CONTINUOUS}.toml").to_dict()["diagnosis"]["suggestions"]
    assert first["changes"] == {"rating": "short-peak"}
    assert [each["cost"] for each in others] == sorted(each["cost"] for each in others)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"heater__mandrel_diameter": "40 mm"}, "heater.mandrel_diameter.*lining.diameter"),
        ({"lining__geometry": "polygon", "lining__sides": 6}, "heater.form.*work tube"),
    ],
)
def test_a_winding_takes_its_sizes_from_the_work_tube(changes, message):
    with pytest.raises(InputError, match=message):
        case_design(TUBE, **changes)


def test_the_section_shows_each_row_of_elements():
    design = case_design("build/kiln-common-cone-6")
    rows = [shape for shape in design.details.drawings[0].shapes if (shape.key, shape.style) == ("elements", "dashed")]
    assert len(rows) == design.outputs["heater.groove_rows"] == 12


@pytest.mark.parametrize(
    ("case", "name", "value"),
    [
        ("resistance-furnace/ceramic-kiln", "cycle_energy", 425036904),
        ("resistance-furnace/ceramic-kiln", "installed_power", 24411.6161),
        ("resistance-furnace/hardening-furnace", "cycle_energy", 115566160),
        ("resistance-furnace/hardening-furnace", "installed_power", 33904.9945),
        ("resistance-furnace/pusher-tunnel", "cycle_energy", 14805135.9),
        ("resistance-furnace/pusher-tunnel", "installed_power", 24675.2265),
    ],
)
def test_a_furnace_in_air_gives_the_results_of_the_first_release(case, name, value):
    assert case_design(case).outputs[name] == pytest.approx(value, rel=1e-6)
