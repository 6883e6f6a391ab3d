"""Properties of a firing that follows a controller's program."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from objectives.errors import InputError
from objectives.models.resistance_furnace.firing import HEAT_ITEMS
from objectives.models.resistance_furnace.schedule.cones import cone_name, cone_reached
from objectives.units import HOUR, celsius
from objectives.units.trade_sizes import CONES
from tests.support.batches import design_of

KILN = """
model = "resistance-furnace"
[inputs]
operation = "schedule"
available_power = "5 kW"
schedule = [{ rate = "300 K/h", to = "1000 degC", hold = "10 min" }]
load = { material = "stoneware", mass = "10 kg" }
[inputs.lining]
geometry = "capped-cylinder"
diameter = "450 mm"
length = "450 mm"
layers = [{ material = "ifb-23", thickness = "76 mm" }]
"""
SEGMENTS = st.lists(
    st.fixed_dictionaries(
        {"to": st.integers(120, 1100).map("{} degC".format), "hold": st.integers(0, 60).map("{} min".format)},
        optional={"rate": st.integers(60, 900).map("{} K/h".format)},
    ),
    min_size=1,
    max_size=4,
)
FEW = settings(max_examples=8, derandomize=True, deadline=None)


@FEW
@given(SEGMENTS, st.floats(0, 0.2), st.sampled_from(["brick-kiln", "ideal"]))
def test_the_heats_add_up_to_the_energy(schedule, moisture, construction):
    changes = {"schedule": schedule, "load__moisture": moisture, "construction": construction, "gas_flow": "1 kg/h"}
    out = design_of(KILN, **changes).outputs
    heats = sum(out.get(name, 0) for name in HEAT_ITEMS) - out["recovered_heat"]
    assert heats == pytest.approx(out["firing_energy"], rel=5e-3)


@FEW
@given(st.floats(4.5, 12), st.floats(1.02, 2), st.integers(100, 900))
def test_more_power_never_makes_a_firing_longer(power, factor, rate):
    weak, strong = (
        design_of(KILN, available_power=f"{each:.2f} kW", schedule__1__rate=f"{rate} K/h").outputs["firing_time"]
        for each in (power, power * factor)
    )
    assert strong <= weak + 1e-3


def test_a_lower_voltage_and_older_elements_are_less_power():
    worn = design_of(KILN, rated_voltage="240 V", supply_voltage="208 V", element_ageing=0.1).outputs
    assert worn == pytest.approx(design_of(KILN, available_power=f"{5000 * (208 / 240) ** 2 / 1.1} W").outputs)


def test_a_polygon_fires_like_a_cylinder_of_its_area():
    polygon = design_of(KILN, lining__geometry="polygon", lining__sides=8, lining__diameter="432 mm").outputs
    cylinder = design_of(KILN).outputs
    assert polygon["lining.inner_area"] == pytest.approx(cylinder["lining.inner_area"], rel=0.01)
    assert polygon["firing_energy"] == pytest.approx(cylinder["firing_energy"], rel=0.06)


@pytest.mark.parametrize(("hold", "keeps"), [("59 min", True), ("61 min", False)])
def test_a_short_peak_counts_the_hold_at_the_top_only(hold, keeps):
    schedule = [{"to": "500 degC", "hold": "3 h"}, {"to": "1000 degC", "hold": hold}]
    assert design_of(KILN, rating="short-peak", schedule=schedule).feasible == keeps


def test_a_level_ramp_counts_as_a_hold_of_a_short_peak():
    schedule = [{"to": "1000 degC"}, {"to": "1000 degC", "time": "61 min"}]
    assert not design_of(KILN, rating="short-peak", schedule=schedule).feasible


FIRING = {"rate": "300 K/h", "to": "1000 degC", "hold": "1 h"}


@pytest.mark.parametrize("start", ["20 degC", "200 degC"])
def test_cooling_with_the_power_off_leaves_the_efficiency(start):
    hot, cooled = (
        design_of(KILN, start_temperature=start, schedule=schedule).outputs
        for schedule in ([FIRING], [FIRING, {"to": "100 degC"}])
    )
    assert cooled["efficiency"] == pytest.approx(hot["efficiency"], rel=2e-3)
    assert cooled["load_heat"] == pytest.approx(hot["load_heat"], rel=2e-3)
    assert hot["recovered_heat"] == pytest.approx(0, abs=1)
    assert cooled["recovered_heat"] > 0.9 * cooled["load_heat"]


@pytest.mark.parametrize("rate", [60, 120 / 1.8])
def test_a_firing_to_a_cone_reaches_that_cone(rate):
    peaks = celsius(0) + np.array(list(CONES.values()))
    reached = cone_reached(peaks, np.full(len(peaks), rate / HOUR), np.zeros(len(peaks)))
    assert list(map(cone_name, reached)) == [f"cone {name}" for name in CONES]


@given(st.floats(600, 1250), st.floats(1, 500), st.floats(0, 20), st.floats(0, 5))
def test_a_longer_hold_never_gives_a_lower_cone(peak, rate, hold, more):
    cones = cone_reached(np.full(2, celsius(peak)), np.full(2, rate / HOUR), np.array([hold, hold + more]) * HOUR)
    assert cones[1] >= cones[0]


@pytest.mark.parametrize(
    ("ending", "cone"),
    [
        ([], 5),
        ([{"to": "1186 degC", "hold": "90 min"}], 6),
        ([{"to": "1186 degC", "time": "90 min"}], 6),
        ([{"to": "900 degC", "hold": "5 h"}], 5),
    ],
)
def test_the_cone_counts_a_hold_at_the_top_however_it_is_written(ending, cone):
    schedule = [{"to": "1000 degC"}, {"rate": "60 K/h", "to": "1186 degC"}, *ending]
    assert design_of(KILN, available_power="9 kW", schedule=schedule).outputs["cone"] == cone


def test_a_kiln_that_gives_up_gets_no_credit_for_its_hold():
    held, plain = (
        design_of(KILN, available_power="2.5 kW", schedule=[{"to": "1300 degC", "hold": hold}]).outputs
        for hold in ("10 h", "0 h")
    )
    assert held["cone"] == plain["cone"]


@pytest.mark.parametrize(
    ("load", "atmosphere", "has_cone"),
    [
        ("", "air", True),
        ('load = { material = "alumina", mass = "1 kg" }', "air", True),
        ('load = { material = "alumina", mass = "1 kg" }', "vacuum", False),
        ('load = { material = "titanium-alloy", mass = "1 kg" }', "air", False),
        (
            'load = { mass = "1 kg", specific_heat = "650 J/(kg*K)", conductivity = "30 W/(m*K)", '
            'bulk_density = "2000 kg/m^3", half_thickness = "5 mm" }',
            "air",
            False,
        ),
    ],
)
def test_only_ceramics_outside_a_vacuum_have_a_cone(load, atmosphere, has_cone):
    design = design_of(KILN.replace('load = { material = "stoneware", mass = "10 kg" }', load), atmosphere=atmosphere)
    assert ("cone" in design.outputs) == has_cone
    assert ("cone" in design.summary) == has_cone


@pytest.mark.parametrize(
    "ending",
    [
        [{"to": "20 degC"}],
        [{"to": "70 degF", "hold": "10 min"}],
        [{"to": "60 degC"}, {"to": "0 degC"}, {"to": "0 degC", "time": "1 h"}],
    ],
)
def test_a_program_that_falls_to_the_room_ends_where_the_kiln_is_opened(ending):
    plain, design = design_of(KILN, schedule=[FIRING]), design_of(KILN, schedule=[FIRING, *ending])
    assert design.outputs["firing_time"] == pytest.approx(plain.outputs["cycle_time"], rel=1e-3)
    assert any("schedule.2 ends below unload_temperature" in note for note in design.notes)
    assert not any("unusually" in warning for warning in design.warnings)


def test_a_ramp_that_is_cut_short_keeps_its_rate():
    out = design_of(KILN, schedule=[{"to": "200 degC"}, {"to": "0 degC", "time": "200 h"}]).outputs
    assert out["schedule.2.time"] == pytest.approx(100 * HOUR)


def test_a_hold_below_the_unloading_temperature_is_kept():
    out = design_of(KILN, schedule=[{"to": "150 degC"}, {"to": "60 degC", "hold": "2 h"}]).outputs
    assert out["schedule.2.hold_power"] > 0


def test_first_segments_at_the_room_pass_their_time_with_the_power_off():
    waits = [{"to": "10 degC", "time": "1 h"}, {"to": "20 degC", "time": "30 min", "hold": "30 min"}]
    plain, delayed = (design_of(KILN, schedule=[*first, FIRING]).outputs for first in ([], waits))
    assert delayed["firing_time"] == pytest.approx(plain["firing_time"] + 2 * HOUR)
    assert delayed["firing_energy"] == pytest.approx(plain["firing_energy"], rel=1e-3)


@pytest.mark.parametrize("schedule", [[{"to": "15 degC"}], [FIRING, {"to": "20 degC"}, FIRING]])
def test_a_program_that_must_reach_the_room_is_refused(schedule):
    with pytest.raises(InputError, match="only creeps down"):
        design_of(KILN, schedule=schedule)


def test_only_the_top_of_a_program_is_unusually_low():
    design = design_of(KILN, schedule=[{"to": "30 degC"}, {"to": "40 degC"}])
    assert [text.split(":")[0] for text in design.warnings if "unusually low" in text] == ["inputs.schedule.2.to"]


@pytest.mark.parametrize("name", ["roof_layers", "floor_layers"])
@pytest.mark.parametrize(
    "shape",
    [{"axis": "horizontal"}, {"geometry": "tube"}, {"geometry": "polygon", "sides": 8, "axis": "horizontal"}],
)
def test_a_lying_shape_refuses_a_roof_and_a_floor(name, shape):
    changes = {**shape, name: [{"material": "ifb-23", "thickness": "250 mm"}]}
    with pytest.raises(InputError, match=rf"inputs\.lining\.{name}: a lying"):
        design_of(KILN, **{f"lining__{key}": value for key, value in changes.items()})


def test_the_balance_closes_when_a_cold_furnace_takes_heat_from_the_room():
    schedule = [{"off": "6 h"}, {"rate": "600 K/h", "to": "120 degC"}]
    out = design_of(KILN, start_temperature="-40 degC", unaccounted_fraction=0.3, schedule=schedule).outputs
    assert out["recovered_heat"] > 0.1 * out["cycle_energy"]
    going = sum(out.get(name, 0.0) for name in HEAT_ITEMS)
    assert going == pytest.approx(out["cycle_energy"] + out["recovered_heat"], rel=1e-4)
