import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from objectives.errors import InputError
from objectives.physics.constants import STEFAN_BOLTZMANN as SIGMA
from tests.support.linings import SIZES, lining, shields, solid


def broken(design):
    return {limit.name for limit in design.limits if not limit.ok}


def test_cylinder_with_both_films_matches_the_closed_form():
    out = lining([solid("plain", 100)], "cylinder", inner_coefficient="50 W/m2K", outer_coefficient="10 W/m2K").outputs
    resistance = 1 / (50 * math.pi * 0.5) + math.log(0.7 / 0.5) / (2 * math.pi * 0.5) + 1 / (10 * math.pi * 0.7)
    assert out["heat_loss"] == pytest.approx(980 / resistance)
    assert out["layers.1.hot_face_temperature"] == pytest.approx(1273.15 - out["heat_loss"] / (50 * math.pi * 0.5))
    assert "radiation_loss" not in out


def test_a_table_is_integrated_exactly_and_a_rising_one_goes_on():
    table = [["100 degC", "0.1 W/mK"], ["500 degC", "0.12 W/mK"], ["800 degC", "0.3 W/mK"]]
    design = lining([solid("plain", 100)], outer_temperature="20 degC", materials__plain__conductivity=table)
    potential = quad(lambda t: np.interp(t, [100, 500, 1100], [0.1, 0.12, 0.48]), 20, 1000, points=[100, 500])[0]
    assert design.outputs["heat_loss"] == pytest.approx(potential / 0.1)
    assert any("outside the conductivity table" in warning for warning in design.warnings)


def test_a_falling_line_is_level_above_the_limit():
    line = {"at_0_degC": "2 W/mK", "slope": "-0.002 W/mK2"}
    design = lining(
        [solid("plain", 100)],
        outer_temperature="0 degC",
        materials__plain__conductivity=line,
        materials__plain__max_temperature="500 degC",
    )
    assert design.outputs["heat_loss"] == pytest.approx((1.5 * 500 + 1.0 * 500) / 0.1)
    assert broken(design) == {"temperature_margin"}


@pytest.mark.parametrize("count", [1, 4, 12])
def test_plane_shields_in_vacuum_match_the_closed_form(count):
    out = lining(
        [{"kind": "gap", "thickness": "10 mm"}, shields(count)], gas="vacuum", outer_temperature="30 degC"
    ).outputs
    resistance = (1 / 0.8 + 1 / 0.2 - 1) + (count - 1) * (2 / 0.2 - 1) + (1 / 0.2 + 1 / 0.5 - 1)
    assert out["heat_loss"] == pytest.approx(SIGMA * (1273.15**4 - 303.15**4) / resistance)


def test_touching_gaps_merge():
    gap = {"kind": "gap", "thickness": "10 mm"}
    split = lining([solid("plain", 50), gap, solid("plain", 0), gap], gas="argon").outputs
    whole = lining([solid("plain", 50), {**gap, "thickness": "20 mm"}], gas="argon").outputs
    assert split["heat_loss"] == pytest.approx(whole["heat_loss"])


def test_gas_in_the_gaps_fades_with_pressure_and_helium_carries_most():
    def loss(gas, pressure):
        return lining([shields(5)], gas=gas, gas_pressure=f"{pressure} Pa", outer_temperature="30 degC").outputs[
            "heat_loss"
        ]

    vacuum, argon = loss("vacuum", 1e5), [loss("argon", pressure) for pressure in (1e-4, 1, 100, 1e5, 1e7)]
    assert argon[0] == pytest.approx(vacuum, rel=1e-5)
    assert argon == sorted(argon)
    assert loss("helium", 1e5) > argon[3] > 1.1 * vacuum


@given(
    st.sampled_from(list(SIZES)), st.sampled_from(["physical", "handbook"]), st.integers(1, 150), st.integers(1, 150)
)
def test_splitting_a_layer_changes_nothing_and_losses_add_up(geometry, method, first, second):
    options = {"method": method, "bridges": [{"material": "stainless-steel", "area": "2 cm^2"}]}
    split = lining([solid("ifb-23", first), solid("ifb-26", 0), solid("ifb-23", second)], geometry, **options).outputs
    whole = lining([solid("ifb-23", first + second)], geometry, **options).outputs
    for name in ("heat_loss", "shell_temperature", "mass", "capital_cost"):
        assert split[name] == pytest.approx(whole[name], rel=1e-9)
    assert split["stored_heat"] == pytest.approx(whole["stored_heat"], rel=2e-3)
    assert sum(whole[f"{part}_loss"] for part in ("wall", "roof", "floor", "bridge")) == pytest.approx(
        whole["heat_loss"]
    )
    assert whole["convection_loss"] + whole["radiation_loss"] == pytest.approx(
        whole["heat_loss"] - whole["bridge_loss"]
    )
    assert whole["shell_temperature"] >= whole["mean_shell_temperature"] - 1e-9


@pytest.mark.parametrize("geometry", SIZES)
def test_more_insulation_never_loses_more(geometry):
    losses = [
        lining([solid("ifb-23", thickness)], geometry).outputs["heat_loss"] for thickness in (0, 10, 100, 300, 1000)
    ]
    assert losses == sorted(losses, reverse=True)


def test_a_roof_sheds_heat_best_and_wind_cools_the_shell():
    shells = [
        lining([solid("plain", 200)], orientation=way).outputs["shell_temperature"] for way in ("roof", "wall", "floor")
    ]
    assert shells == sorted(shells)
    assert lining([solid("plain", 200)], air_speed="5 m/s").outputs["shell_temperature"] < shells[0]


def test_the_handbook_overstates_a_cube_by_the_known_share():
    cube = {"length": "0.5 m", "width": "0.5 m", "outer_temperature": "50 degC"}
    losses = [
        lining([solid("plain", 100)], "box", method=method, **cube).outputs["heat_loss"]
        for method in ("handbook", "physical")
    ]
    assert losses[0] / losses[1] == pytest.approx(1.14, abs=0.005)


def test_lifetime_cost_discounts_each_year():
    out = lining([solid("plain", 200)], discount_rate=0.08, service_life="5 year", price_per_kwh=0.1).outputs
    yearly = out["heat_loss"] / 1000 * 8000 * 0.1
    assert out["lifetime_cost"] == pytest.approx(400 + sum(yearly / 1.08**year for year in range(1, 6)))


@pytest.mark.parametrize(
    ("layers", "options", "limits"),
    [
        ([solid("ifb-23", 0), solid("microporous-panel", 50)], {"hot_face_temperature": "800 degC"}, {"hot_face"}),
        ([solid("graphite-felt-vacuum", 50)], {}, {"atmospheres"}),
        ([solid("graphite-felt-argon", 50)], {"gas": "nitrogen"}, set()),
        ([solid("ifb-23", 20), solid("mineral-wool-board", 100)], {}, {"temperature_margin"}),
        ([solid("ifb-20", 200)], {"hot_face_temperature": "1010 degC"}, set()),
        ([], {}, {"shell_temperature"}),
        ([shields(13, spacing=1)], {"gas": "vacuum"}, {"count", "spacing"}),
        ([shields(8, "ceramic-fibre-blanket-128")], {"outer_temperature": "30 degC"}, {"sheet_material"}),
        ([solid("plain", 1100)], {"geometry": "box"}, {"total_thickness"}),
        ([solid("plain", 0)], {"outer_temperature": "30 degC"}, {"total_thickness"}),
    ],
)
def test_built_in_limits(layers, options, limits):
    assert broken(lining(layers, **options)) == limits


def test_an_output_that_needs_a_missing_property_is_absent():
    out = lining([solid("handbook-fireclay-1900", 300)]).outputs
    assert "mass" in out
    assert not {"capital_cost", "lifetime_cost"} & out.keys()
    with pytest.raises(InputError, match="no price_per_kg, which capital_cost needs"):
        lining([solid("handbook-fireclay-1900", 300)], goals={"minimize": ["capital_cost"]})


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"hot_face_temperature": "10 degC"}, "inputs.hot_face_temperature: it is not above ambient"),
        ({"outer_temperature": "30 degC", "outer_coefficient": "9 W/m2K"}, "cannot go with outer_coefficient"),
        ({"materials__plain__conductivity": {"at_0_degC": "1 W/mK", "slope": "-0.001 W/mK2"}}, "not positive"),
        ({"layers__1__material": "foil"}, "has no conductivity"),
    ],
)
def test_input_errors(changes, said):
    with pytest.raises(InputError, match=said):
        lining([solid("plain", 100)], **changes)


def test_a_soft_floor_draws_a_warning():
    assert any("cannot carry a load" in text for text in lining([solid("aes-board", 100)], "box").warnings)
    on_brick = lining([solid("aes-board", 100)], "box", floor_layers=[solid("ifb-23", 114)])
    assert not any("cannot carry a load" in text for text in on_brick.warnings)


def test_the_drawn_profile_meets_the_reported_temperatures():
    design = lining([solid("ifb-23", 114), solid("calcium-silicate-board", 50)], "box")
    profile = design.details.plots[0].series[0]
    assert np.interp(0.114, profile.x, profile.y) == pytest.approx(design.outputs["layers.1.cold_face_temperature"])
    assert profile.y[-1] == pytest.approx(design.outputs["shell_temperature"])
    bill = design.details.sheets[0]
    assert sum(row[-1].value for row in bill.rows) == pytest.approx(design.outputs["capital_cost"])
