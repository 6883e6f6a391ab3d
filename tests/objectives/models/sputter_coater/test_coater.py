import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from objectives.models.sputter_coater.model import MODEL
from tests.support.changed_cases import broken, case_batch, case_design

CASE = "sputter-coater/aluminium"


@given(st.floats(1e-8, 1e-5), st.floats(1e-9, 1e-7))
def test_a_wafer_stays_in_the_zone_until_its_film_has_grown(film, rate):
    inputs = case_batch(CASE, film_thickness=film, deposition_rate=rate)
    assert inputs["zone_length"] / MODEL.evaluate(inputs)["conveyor_speed"] * rate == pytest.approx(film)


def test_a_larger_cassette_raises_throughput_and_yield():
    result = MODEL.evaluate(case_batch(CASE, batch_size=np.arange(1, 100)))
    for name in ("throughput", "metal_yield", "cycle_time"):
        assert (np.diff(result[name]) > 0).all()


@given(st.integers(1, 200))
def test_the_metal_balance_closes(count):
    design = case_design(CASE, batch_size=count)
    (balance,) = design.details.balances
    assert sum(flow.value for flow in balance.flows) == pytest.approx(design.outputs["sputtered_mass"])
    assert design.outputs["target_cycles"] * design.outputs["sputtered_mass"] <= 0.4 * 2.16
    assert 0 < design.outputs["metal_yield"] < 1


def test_wafers_cannot_gain_more_than_the_target_loses():
    assert broken(case_design(CASE, erosion_area="0.005 m^2")) == {"metal_yield"}


def test_the_locks_pump_down_is_added_to_the_cycle():
    lock = {"chamber_volume": "60 L", "target_pressure": "100 Pa", "backing_pump": "edwards-xds35i"}
    plain, pumped = case_design(CASE).outputs, case_design(CASE, vacuum=lock).outputs
    assert pumped["vacuum.pump_down_time"] > 30
    assert pumped["cycle_time"] == pytest.approx(plain["cycle_time"] + pumped["vacuum.pump_down_time"])
