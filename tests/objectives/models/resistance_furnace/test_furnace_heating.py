"""The load's heating against closed forms and general-purpose solvers."""

import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq

from objectives.physics.constants import STEFAN_BOLTZMANN as SIGMA
from objectives.physics.openings import rectangular_transmission, round_transmission
from objectives.units import celsius
from tests.support.changed_cases import broken, case_design

HOT, COLD, TUNNEL = (f"resistance-furnace/{name}" for name in ("hardening-furnace", "ceramic-kiln", "pusher-tunnel"))
ROOM = celsius(20)


def transfer(emissivity, area, wall_area, resistance):
    """The surface coefficient and the power into the load, each from the two temperatures."""
    effective = 1 / (1 / emissivity + area / wall_area * 0.25)

    def surface(furnace, load):
        return effective * SIGMA * (furnace**2 + load**2) * (furnace + load) + 10

    return surface, lambda furnace, load: area * (furnace - load) / (1 / surface(furnace, load) + resistance)


def test_a_thin_load_in_vacuum_follows_the_closed_form_for_radiation():
    design = case_design(HOT, atmosphere="vacuum", load__half_thickness="0.01 mm")
    hot, emissivity = celsius(900), 1 / (1.25 + 1.2 / 2.8 * 0.25)

    def integral(load):
        return (np.arctanh(load / hot) + np.arctan(load / hot)) / (2 * hot**3)

    expected = (150 * 650 + 25 * 560) / (1.2 * emissivity * SIGMA) * (integral(celsius(880)) - integral(ROOM))
    assert design.outputs["minimum_heating_time"] == pytest.approx(expected, rel=5e-4)


@pytest.mark.parametrize("minutes", [39, 50, 120, 900])
def test_the_flux_heats_a_load_with_a_peak_and_a_step_in_the_time_given(minutes):
    table = {20: 450, 600: 760, 735: 3000, 800: 700, 900: 650}
    design = case_design(
        HOT,
        heating_time=f"{minutes} min",
        load__mass="120 kg",
        load__specific_heat=[[f"{degrees} degC", f"{value} J/(kg*K)"] for degrees, value in table.items()],
        load__transitions=[{"temperature": "300 degC", "heat": "50 kJ/kg"}],
    )
    _, power = transfer(0.8, 1.2, 2.8, 0.015 / 90)

    def slowness(degrees):
        return 1 / min(1.2 * design.outputs["load_flux"], power(celsius(900), celsius(degrees)))

    def capacity(degrees):
        return 120 * np.interp(degrees, list(table), list(table.values())) + 25 * 560

    time = quad(lambda at: capacity(at) * slowness(at), 20, 880, points=[600, 735, 800], epsrel=1e-5)[0]
    assert design.feasible
    assert time + 120 * 50e3 * slowness(300) == pytest.approx(60 * minutes, rel=5e-3)


@pytest.mark.parametrize("conductivity", [8, 1.5, 0.5])
def test_the_lumped_time_is_near_that_of_conduction_through_a_plate(conductivity):
    design = case_design(HOT, load__conductivity=f"{conductivity} W/(m*K)", fixtures=[])
    surface, _ = transfer(0.8, 1.2, 2.8, 0)
    hot, cells = celsius(900), 20
    shares = np.r_[0.5, np.ones(cells - 1), 0.5] / cells

    def rates(_, nodes):
        flows = np.r_[surface(hot, nodes[0]) * (hot - nodes[0]), -np.diff(nodes) * conductivity * cells / 0.015, 0]
        return -np.diff(flows) / (shares * 150 * 650 / 1.2)

    def arrives(_, nodes):
        return shares @ nodes - celsius(880)

    arrives.terminal = True
    solved = solve_ivp(rates, (0, 1e5), np.full(cells + 1, ROOM), "LSODA", events=arrives, rtol=1e-5)
    assert 0.5 < design.outputs["biot_number"] < 8.5
    assert design.outputs["minimum_heating_time"] == pytest.approx(solved.t[-1], rel=0.05)


@pytest.mark.parametrize(("hours", "depth"), [(1, 0.005), (3, 0.03), (8, 0.05)])
def test_a_ramp_agrees_with_a_stiff_solver(hours, depth):
    design = case_design(COLD, heating_time=f"{hours} h", load__half_thickness=f"{depth} m")
    _, power = transfer(0.7, 1.5, 2.66, depth / 4.5)
    degrees = np.sort(np.r_[np.linspace(20, 1210, 500), 100, 100 + 1e-6, 550, 550 + 1e-6])
    heats = 58.8 * (840 * (degrees - 20) + 0.13 * (degrees**2 - 400)) + 40e3 * (degrees - 20)
    heats += (degrees > 100) * 1.2 * (4186 * 80 + 2.257e6 + 2000 * 1110) + (degrees > 550) * 58.8 * 300e3

    def rate(time, heat):
        return power(ROOM + 1190 * np.minimum(time / (3600 * hours), 1), celsius(np.interp(heat, heats, degrees)))

    solved = solve_ivp(rate, (0, 3600 * (hours + 4)), [0.0], "LSODA", rtol=1e-7, atol=1, dense_output=True)
    arrival = brentq(lambda time: solved.sol(time)[0] - np.interp(1200, degrees, heats), 0, solved.t[-1])
    assert design.outputs["lag_time"] == pytest.approx(arrival - 3600 * hours, rel=0.01)
    assert design.outputs["load_flux"] == pytest.approx(rate(solved.t, solved.y[0]).max() / 1.5, rel=0.02)
    assert design.outputs["cycle_time"] == pytest.approx(arrival + 15 * 3600, rel=1e-3)


def test_a_tunnel_takes_no_step_twice_and_gives_none_back():
    zones = [{"length": "6 m", "temperature": f"{degrees} degC"} for degrees in (900, 300, 900, 900)]
    transitions = [{"temperature": "600 degC", "heat": "400 kJ/kg"}]
    with_step, without = (
        case_design(TUNNEL, zones=zones, load__transitions=each).outputs for each in (transitions, [])
    )
    extra = [with_step[f"zones.{zone}.power"] - without[f"zones.{zone}.power"] for zone in (1, 2, 3)]
    assert extra == pytest.approx([4.95 * 400e3 / 720, 0, 0], abs=0.1)


@pytest.mark.parametrize(
    ("case", "changes", "limit"),
    [
        (HOT, {"heating_time": "25 min"}, "heating_time"),
        (HOT, {"furnace_temperature": "883 degC"}, "furnace_temperature"),
        (HOT, {"load__bulk_density": "600 kg/m^3"}, "fill_fraction"),
        (HOT, {"load__area": "3 m^2"}, "load_area"),
        (HOT, {"load__conductivity": "0.3 W/(m*K)", "heating_time": "9 h"}, "biot_number"),
        (COLD, {"heating_time": "5 min"}, "lag_time"),
        (TUNNEL, {"hold_time": "60 min"}, "soak_time"),
        (TUNNEL, {"push_interval": "1 min", "hold_time": "0 h"}, "peak_load_temperature"),
    ],
)
def test_each_limit_breaks_alone(case, changes, limit):
    assert broken(case_design(case, **changes)) == {limit}


def test_openings_pass_what_a_duct_passes_in_molecular_flow():
    # The two problems are one; this is Santeler's fit to Clausing's factor.
    depths = np.array([0.1, 0.7, 1.5, 3, 7, 20])
    clausing = 1 / (1 + 0.75 * depths * (1 + 1 / (3 + 3 * depths / 3.5)))
    np.testing.assert_allclose(round_transmission(np.ones(6), depths), clausing, rtol=0.025)
    wide, tall = (rectangular_transmission(*np.array(sides)[:, None]) for sides in ((3.0, 1, 1), (1.0, 3, 1)))
    assert 0.602 < wide[0] == tall[0] < 0.642
