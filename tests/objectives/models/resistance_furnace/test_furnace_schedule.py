"""Properties of a firing that follows a controller's program."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from objectives.models.resistance_furnace.firing import HEAT_ITEMS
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
    assert sum(out[name] for name in HEAT_ITEMS) == pytest.approx(out["firing_energy"], rel=5e-3)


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
