import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from objectives.numerics.kernels import always_compile
from objectives.physics.constants import STEFAN_BOLTZMANN as SIGMA
from tests.support.linings import SIZES, lining, shields, solid


@pytest.fixture(autouse=True)
def _compiled():
    always_compile()


def fired(layers, geometry="plane", cycle=None, **changes):
    design = lining(layers, geometry, cycle={"ramp_time": "4 h", **(cycle or {})}, **changes)
    assert next(limit for limit in design.limits if limit.name == "converged").ok
    return design.outputs


@pytest.mark.parametrize(("thickness", "hours"), [(400, 4), (2000, 4), (1000, 0.25)])
def test_a_thick_wall_takes_the_heat_of_a_half_space(thickness, hours):
    out, time = fired([solid("plain", thickness)], cycle={"ramp_time": f"{hours} h"}), hours * 3600
    assert out["cycle_energy"] == pytest.approx(4 / 3 * 980 * math.sqrt(0.5e6 * time / math.pi), rel=0.02)
    assert out["peak_power"] == pytest.approx(2 * 980 * math.sqrt(0.5e6 / (math.pi * time)), rel=0.02)


@pytest.mark.parametrize("geometry", SIZES)
def test_a_long_hold_ends_in_the_steady_state(geometry):
    layers = [solid("ifb-23", 64), {"kind": "gap", "thickness": "10 mm"}, shields(2, "stainless-steel")]
    out = fired(layers, geometry, {"hold_time": "2000 h"}, inner_coefficient="100 W/m2K")
    assert out["cycle_stored_heat"] == pytest.approx(out["stored_heat"], rel=0.005)
    assert out["cycle_energy"] == pytest.approx(out["heat_loss"] * 2002 * 3600, rel=0.005)


def test_shields_cool_as_a_stiff_solver_says():
    cycle = {"ramp_time": "1 h", "hold_time": "2 h", "cool_time": "10 min"}
    out = fired(
        [shields(3, "plain")], cycle=cycle, gas="vacuum", outer_temperature="20 degC", materials__plain__emissivity=0.2
    )
    resistances, capacity = np.array([9, 9, 6]), 1000 * 1000 * 0.0002

    def rates(_, temperatures):
        flows = SIGMA * -np.diff(np.append(temperatures, 293.15) ** 4) / resistances
        return (np.append(0, flows[:-1]) - flows) / capacity

    steady = (1273.15**4 - (1273.15**4 - 293.15**4) * np.array([0, 9, 18]) / 24) ** 0.25
    assert out["cooled_temperature"] == pytest.approx(
        solve_ivp(rates, (0, 600), steady, "Radau", rtol=1e-8).y[0, -1], abs=8
    )


def test_a_repeated_firing_starts_warm_and_needs_less():
    cycle = {"hold_time": "2 h", "cool_time": "4 h", "idle_time": "1 h"}
    cold, warm = (fired([solid("plain", 200)], cycle={**cycle, "start": start}) for start in ("cold", "repeated"))
    assert 0.2 * cold["cycle_energy"] < warm["cycle_energy"] < 0.8 * cold["cycle_energy"]
    rested = fired([solid("plain", 200)], cycle={**cycle, "start": "repeated", "idle_time": "500 h"})
    assert rested["cycle_energy"] == pytest.approx(cold["cycle_energy"], rel=1e-3)
    assert cold["yearly_energy"] == pytest.approx(200 * cold["cycle_energy"])


def test_splitting_a_layer_changes_no_firing():
    split, whole = fired([solid("ifb-23", 30), solid("ifb-23", 84)], "box"), fired([solid("ifb-23", 114)], "box")
    assert split["cycle_energy"] == pytest.approx(whole["cycle_energy"], rel=1e-9)
