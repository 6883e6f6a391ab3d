"""The line law against closed forms, and against the implicit equation that it solves."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from objectives.physics import gas_flow
from objectives.physics.gas_flow import AIR_SPEED

VISCOSITY = 18.2e-6


def powers(low, high):
    return st.floats(low, high).map(lambda exponent: 10.0**exponent)


def pipe(diameter, length):
    return gas_flow.line_law(
        resistance=gas_flow.tube_resistance(diameter, length, AIR_SPEED),
        pieces=[(diameter, length)],
        speed=AIR_SPEED,
        viscosity=VISCOSITY,
    )


def conductance(diameter, length, flow, outlet):
    """With the mean pressure."""
    inlet = gas_flow.line_inlet(pipe(diameter, length), flow, outlet)
    return flow / (inlet - outlet), (inlet + outlet) / 2


def test_an_open_hole_passes_the_textbook_11_6_litres_a_second_for_each_square_centimetre():
    assert gas_flow.hole_conductance(0.1, AIR_SPEED) / gas_flow.bore_area(0.1) == pytest.approx(116, rel=0.005)


@pytest.mark.parametrize("outlet", np.logspace(-3, 3, 13))
def test_a_long_tube_follows_knudsens_formula_from_molecular_to_laminar_flow(outlet):
    diameter, length = 0.02, 20.0
    computed, mean = conductance(diameter, length, 1e-9 * outlet, outlet)
    x = diameter * mean / (VISCOSITY * AIR_SPEED)
    poiseuille = math.pi * diameter**4 * mean / (128 * VISCOSITY * length)
    molecular = math.sqrt(2 * math.pi) / 6 * AIR_SPEED * diameter**3 / length
    assert computed == pytest.approx(poiseuille + molecular * (1 + x) / (1 + 1.24 * x), rel=0.01)


def test_turbulent_flow_errs_low_against_a_smooth_pipe():
    diameter, length, outlet, reynolds = 0.05, 5.0, 9e4, 1e5
    mass_flux = reynolds * VISCOSITY / diameter
    flow = mass_flux * gas_flow.bore_area(diameter) * AIR_SPEED**2
    squares = (2.28 + 0.316 * reynolds**-0.25 * length / diameter) * (mass_flux * AIR_SPEED) ** 2  # Blasius
    ours = gas_flow.line_inlet(pipe(diameter, length), flow, outlet) ** 2 - outlet**2
    assert 0.82 < math.sqrt(squares / ours) < 0.9


def test_a_hole_chokes_at_the_textbook_200_metres_a_second():
    inlet = gas_flow.line_inlet(pipe(0.01, 0.0), 1000.0, 1.0)
    assert 1000.0 / inlet / gas_flow.bore_area(0.01) == pytest.approx(200, rel=0.02)


@given(powers(-2.5, 0), powers(-2, 2), powers(-6, 4), powers(-5, 5))
def test_the_drop_carries_the_flow(diameter, length, flow, outlet):
    law = pipe(diameter, length) | {"choking": 0.0}
    inlet = gas_flow.line_inlet(law, flow, outlet)
    drop, squares, x = inlet - outlet, (inlet - outlet) * (inlet + outlet), law["crowding"] * (inlet + outlet)
    laminar = 2 * squares / (law["laminar"] + math.sqrt(law["laminar"] ** 2 + 4 * law["entrance"] * squares))
    carried = (1 + x) / (1 + 1.24 * x) * drop / law["resistance"] + min(laminar, math.sqrt(squares / law["turbulent"]))
    rounding = 1e-15 * outlet / drop if drop else math.inf
    assert abs(carried / flow - 1) <= 5e-4 + rounding


@given(powers(-2.5, 0), powers(-2, 2), powers(-5, 5))
def test_more_flow_needs_more_pressure(diameter, length, outlet):
    inlets = gas_flow.line_inlet(pipe(diameter, length), np.append(0, np.logspace(-8, 5, 200)), outlet)
    assert inlets[0] == outlet
    assert (np.diff(inlets) >= 0).all()
