"""Each nested result equals the stand-alone model's, read from a study file of its own."""

import tomllib
from pathlib import Path

import numpy as np
import pytest
import tomlkit

from objectives.errors import InputError
from objectives.numerics.kernels import always_compile
from objectives.units import celsius
from studies.designs.design import Design
from studies.problem.evaluation import evaluate_rows
from studies.study_file import read_study
from tests.support.changed_cases import broken, case_design

HOT, COLD, TUNNEL = (f"resistance-furnace/{name}" for name in ("hardening-furnace", "ceramic-kiln", "pusher-tunnel"))
HEATER = {"form": "spiral-tube", "voltage": "230 V", "wire_size": "wire-3mm", "branches": 2}
PUMPS = {"target_pressure": "1 Pa", "backing_pump": "edwards-e2m80", "load_gas_content": "0.1 Pa*m^3/kg"}


def document(case):
    always_compile()
    return tomllib.loads((Path(__file__).parents[3] / "cases" / f"{case}.toml").read_text(encoding="utf-8"))


def study_of(model, inputs, case=HOT, **tables):
    text = tomlkit.dumps({"model": model, "inputs": inputs, "materials": document(case)["materials"], **tables})
    return read_study(text)


def assert_nested(furnace, prefix, model, inputs, case):
    alone = Design(study_of(model, inputs, case))

    def below(values):
        return {name.removeprefix(f"{prefix}."): value for name, value in values if name.startswith(f"{prefix}.")}

    assert below(furnace.outputs.items()) == pytest.approx(alone.outputs, rel=1e-9)
    margins = below((limit.name, limit.margin) for limit in furnace.limits)
    assert margins == pytest.approx({limit.name: limit.margin for limit in alone.limits}, abs=1e-9)
    return alone.outputs


def chamber_sizes(case, lining, hot_time):
    width = document(case)["inputs"]["lining"]["width"]
    return {"span": width, "wall_thickness": f"{lining['total_thickness']} m", "yearly_hot_time": hot_time}


@pytest.mark.parametrize("method", ["physical", "handbook"])
def test_a_hot_furnace(method):
    furnace = case_design(HOT, heater=HEATER, method=method, atmosphere="nitrogen", price_per_kwh=0.3)
    supplied = {"hot_face_temperature": "900 degC", "gas": "nitrogen", "method": method, "price_per_kwh": 0.3}
    lining = document(HOT)["inputs"]["lining"] | supplied | {"yearly_operating_time": "4000 h"}
    lining = assert_nested(furnace, "lining", "lining", lining, HOT)
    supplied = {
        "power": f"{furnace.outputs['installed_power']} W",
        "load_temperature": "900 degC",
        "wall_area": f"{0.6 * lining['inner_area']} m^2",
        "atmosphere": "nitrogen",
        "duty": "continuous",
        "method": method,
        **chamber_sizes(HOT, lining, "4000 h"),
    }
    heater = assert_nested(furnace, "heater", "heater", HEATER | supplied, HOT)
    assert furnace.outputs["capital_cost"] == pytest.approx(
        lining["capital_cost"] + heater["cost"] + heater["lead_cost"]
    )
    assert heater["lead_cost"] == pytest.approx(heater["cost"] * (heater["cut_length"] / heater["element_length"] - 1))
    assert furnace.outputs["wall_temperature"] == pytest.approx((celsius(900) + heater["element_temperature"]) / 2)


def test_a_vacuum_furnace_fired_from_cold():
    elements = HEATER | {"alloy": "molybdenum"}
    furnace = case_design(COLD, heater=elements, vacuum=PUMPS, heating_time="2 h", hot_zone_gas=False)
    out = furnace.outputs
    supplied = {"load_mass": "98.8 kg", "degassing_time": "2 h", "chamber_volume": f"{1.03 * 0.93 * 1.03} m^3"}
    pumps = assert_nested(furnace, "vacuum", "vacuum", PUMPS | supplied, COLD)
    assert out["lag_time"] > 60
    cycle_time = 17 * 3600 + out["lag_time"] + pumps["pump_down_time"]
    cycle = {
        "ramp_time": "2 h",
        "hold_time": f"{3600 + out['lag_time']} s",
        "cool_time": "14 h",
        "cycles_per_year": 4000 * 3600 / cycle_time,
    }
    supplied = {"hot_face_temperature": "1210 degC", "gas": "vacuum", "cycle": cycle}
    lining = assert_nested(furnace, "lining", "lining", document(COLD)["inputs"]["lining"] | supplied, COLD)
    supplied = {
        "power": f"{out['installed_power']} W",
        "load_temperature": "1210 degC",
        "wall_area": f"{0.6 * lining['inner_area']} m^2",
        "atmosphere": "vacuum",
        **chamber_sizes(COLD, lining, f"{cycle['cycles_per_year'] * (3600 + out['lag_time'] + 7200 * 100 / 1190)} s"),
    }
    heater = assert_nested(furnace, "heater", "heater", elements | supplied, COLD)
    assert out["cycle_time"] == pytest.approx(cycle_time)
    assert out["capital_cost"] == pytest.approx(lining["capital_cost"] + heater["cost"] + pumps["capital_cost"])
    idle_time = 14 * 3600  # without a high-vacuum pump, nothing runs then
    running_time = cycle_time - pumps["roughing_time"] - idle_time
    energy = out["cycle_energy"] + pumps["installed_power"] * pumps["roughing_time"]
    energy += pumps["running_power"] * running_time
    assert out["specific_energy"] == pytest.approx(energy / out["product_mass"])


def test_a_tunnel_whose_zones_override_keys():
    own_lining = {"layers": [{"material": "ifb-26", "thickness": "230 mm"}], "height": "0.25 m"}
    furnace = case_design(
        TUNNEL, heater=HEATER, zones__3__lining=own_lining, zones__3__heater={"wire_diameter": "4 mm"}
    )
    out, cost = furnace.outputs, 0.0
    for zone, (length, degrees) in enumerate([(1.5, 500), (1.2, 950), (1.8, 1250), (1.2, 600)], 1):
        supplied = {"hot_face_temperature": f"{degrees} degC", "length": "5.7 m", "yearly_operating_time": "4000 h"}
        lining = document(TUNNEL)["inputs"]["lining"] | supplied | (own_lining if zone == 3 else {})
        lining = assert_nested(furnace, f"zones.{zone}.lining", "lining", lining, TUNNEL)
        cost += lining["capital_cost"] * length / 5.7
        if zone == 4:
            assert not any(name.startswith("zones.4.heater") for name in out)
            continue
        heater = HEATER | {
            "power": f"{1.2 * out[f'zones.{zone}.power']} W",
            "load_temperature": f"{degrees} degC",
            "wall_area": f"{0.6 * lining['inner_area'] * length / 5.7} m^2",
            "duty": "continuous",
            **chamber_sizes(TUNNEL, lining, "4000 h"),
        }
        heater["wire_size"] = "wire-4mm" if zone == 3 else "wire-3mm"
        cost += assert_nested(furnace, f"zones.{zone}.heater", "heater", heater, TUNNEL)["cost"]
    assert out["capital_cost"] == pytest.approx(cost + sum(out[f"zones.{zone}.heater.lead_cost"] for zone in (1, 2, 3)))
    assert out["lining.capital_cost"] + out["heater.cost"] == pytest.approx(cost)
    bills = [sheet for sheet in furnace.details.sheets if sheet.title.endswith("lining: Bill of materials")]
    assert sum(row[-1].value for bill in bills for row in bill.rows) == pytest.approx(out["lining.capital_cost"])


def test_a_zone_has_elements_only_in_the_designs_where_it_needs_heat():
    inputs = document(TUNNEL)["inputs"] | {"heater": HEATER}
    inputs["zones"][3] |= {"temperature": {"choose": ["600 degC", "1240 degC"]}, "heater": {"branches": 1}}
    study = study_of("resistance-furnace", inputs, TUNNEL)
    batch = evaluate_rows(study, rows := study.space.from_unit_cube(np.array([[0.0], [1.0]])))
    assert np.isnan(batch["zones.4.heater.cost"][0])
    assert list(batch.is_unused("zones.4.heater.branches")) == [True, False]
    assert batch["capital_cost"] == pytest.approx([Design(study, row).outputs["capital_cost"] for row in rows])


def test_a_round_chamber_has_the_linings_area_and_encloses_its_own_roof():
    lining = {"geometry": "capped-cylinder", "diameter": "0.8 m", "length": "1 m"}
    lining["layers"], lining["roof_layers"] = (
        [{"material": "ifb-23", "thickness": each}] for each in ("0.1 m", "0.3 m")
    )
    derived, given = (
        case_design(HOT, lining=lining, heater=HEATER, vacuum=PUMPS | volume, hot_zone_gas=False).outputs
        for volume in ({}, {"chamber_volume": f"{np.pi / 4 * 1.4} m^3"})
    )
    assert derived == pytest.approx(given)
    assert derived["installed_power"] / derived["heater.wall_load"] == pytest.approx(0.6 * derived["lining.inner_area"])


def test_elements_that_are_too_hot_for_the_brick_behind_them():
    design = case_design(COLD, heater=HEATER, furnace_temperature="1340 degC")
    assert "wall_temperature" in broken(design)
    assert "lining.temperature_margin" not in broken(design)


@pytest.mark.parametrize(
    ("case", "changes", "message"),
    [
        (HOT, {"lining__hot_face_temperature": "900 degC"}, "lining.hot_face_temperature: it comes from furnace_temp"),
        (HOT, {"heater": HEATER | {"power": "5 kW"}}, "heater.power: it comes from .*available_power"),
        (HOT, {"heater": {"voltage": "230 V"}}, "inputs.heater.wire_size: it is missing"),
        (HOT, {"vacuum": PUMPS | {"load_mass": "1 kg"}}, "vacuum.load_mass: it comes from the dry load"),
        (HOT, {"lining__geometry": "plane"}, "lining.geometry"),
        (HOT, {"lining__outer_temperature": "950 degC"}, "inputs.furnace_temperature: it is not above"),
        (HOT, {"load__initial_temperature": "890 degC"}, "load.final_temperature: it is not above"),
        (HOT, {"openings__1__diameter": "1 cm"}, "openings.1: it has diameter and width and height"),
        (HOT, {"load__reactions": [{"equation": "C + O2 -> CO2", "temperature": "700 degC"}]}, "leave nothing"),
        (TUNNEL, {"lining__length": "5 m"}, "lining.length: it comes from the sum of the zones"),
        (TUNNEL, {"zones__2__lining": {"length": "5 m"}}, "zones.2.lining.length: it comes from"),
        (TUNNEL, {"zones__4__heater": {"voltage": "230 V"}}, "inputs.zones.4.heater.wire_size: it is missing"),
        (TUNNEL, {"vacuum": PUMPS}, "vacuum: pumps are sized for batch furnaces only"),
        (TUNNEL, {"openings__1__zone": 5}, "openings.1.zone: there is no such zone"),
    ],
)
def test_bad_input_names_its_key(case, changes, message):
    with pytest.raises(InputError, match=message):
        case_design(case, **changes)


@pytest.mark.parametrize(
    ("operation", "words"), [("hot-batch", "holds 900 °C with no load"), ("cold-batch", "heats to 900 °C in 2 h with")]
)
def test_the_headline_of_an_empty_furnace_says_what_it_does(operation, words):
    changes = {"operation": operation, "furnace_temperature": "900 degC", "heating_time": "2 h"}
    assert words in case_design(HOT, load=None, expected=None, **changes).summary
