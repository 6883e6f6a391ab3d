"""Added pipe, a narrower fitting or more gas never shortens a pump-down."""

import math

from hypothesis import given
from hypothesis import strategies as st

from objectives.unreached import Unreached
from tests.support.changed_cases import case_design

ROUGH, TURBO, BRAZING = (
    "vacuum-furnace/narrow-fitting-16",
    "vacuum-furnace/turbo-on-diaphragm-20",
    "vacuum/brazing-furnace",
)
LINES = st.sampled_from(
    [(ROUGH, "foreline"), (BRAZING, "foreline"), (BRAZING, "roughing_line"), (BRAZING, "high_vacuum_line")]
)
FACTORS = st.floats(1.05, 10)


def time_of(case, **changes):
    time = case_design(case, **changes).outputs["pump_down_time"]
    return math.inf if isinstance(time, Unreached) else time


def is_no_shorter(harder, easier):
    return harder >= easier * (1 - 1e-6)


@given(LINES, st.sampled_from([25, 63, 160, 400]), st.floats(0, 5), st.floats(0.05, 10))
def test_added_pipe_never_shortens_a_pump_down(line, bore, length, added):
    case, name = line
    short, long = (
        time_of(case, **{f"{name}__diameter": f"{bore} mm", f"{name}__length": f"{each:.4f} m"})
        for each in (length, length + added)
    )
    assert is_no_shorter(long, short)


@given(st.floats(10, 100), FACTORS, st.floats(0, 3))
def test_a_narrower_fitting_never_shortens_a_pump_down(bore, factor, length):
    narrow, wide = (
        time_of(
            ROUGH,
            foreline__length=f"{length:.4f} m",
            fittings__narrow={"diameter": f"{each:.4f} mm", "conductance": f"{2 * (each / 16) ** 2:.4f} L/s"},
        )
        for each in (bore, bore * factor)
    )
    assert is_no_shorter(narrow, wide)


@given(st.sampled_from([ROUGH, TURBO, BRAZING]), st.floats(-8, -2), FACTORS)
def test_a_larger_leak_never_shortens_a_pump_down(case, exponent, factor):
    tight, leaking = (time_of(case, leak_rate=f"{each * 10**exponent:.4e} Pa*m^3/s") for each in (1, factor))
    assert is_no_shorter(leaking, tight)


@given(st.sampled_from([TURBO, BRAZING]), st.floats(0.05, 20), FACTORS)
def test_more_surface_never_shortens_a_pump_down(case, area, factor):
    small, large = (time_of(case, surfaces__1__area=f"{each * area:.4f} m^2") for each in (1, factor))
    assert is_no_shorter(large, small)
