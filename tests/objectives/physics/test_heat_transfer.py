"""The correlations, curves and root finder against outside references."""

import ht
import numpy as np
import pytest

from objectives.numerics.roots import find_root
from objectives.physics import convection
from objectives.physics.curves import Curve, Curves


@pytest.mark.parametrize("rayleigh", [1e4, 1e8, 1e12])
def test_correlations_match_ht(rayleigh):
    prandtl, grashof, reynolds = convection.PRANDTL, rayleigh / convection.PRANDTL, rayleigh**0.5
    assert convection.natural_nusselt(convection.WALL, rayleigh) == pytest.approx(
        ht.Nu_vertical_plate_Churchill(prandtl, grashof)
    )
    assert convection.natural_nusselt(convection.LYING_CYLINDER, rayleigh) == pytest.approx(
        ht.Nu_horizontal_cylinder_Churchill_Chu(prandtl, grashof)
    )
    assert convection.forced_nusselt(convection.LYING_CYLINDER, reynolds) == pytest.approx(
        ht.Nu_cylinder_Churchill_Bernstein(reynolds, prandtl)
    )


def test_curves_interpolate_integrate_and_invert():
    table, line = Curve((300.0, 500.0, 900.0), (1.0, 3.0, 2.0)), Curve.line(0.03, 2e-4)
    curves = Curves((table, line, Curve.constant(4.0)), np.array([0, 0, 0, 1, 2]), np.array([1, 1, 2, 1, 1.0]))
    x = np.array([200, 400, 1000, 1273.15, 500])
    assert curves(x) == pytest.approx([1, 2, 4, 0.23, 4])
    assert (curves.integral(x) - curves.integral(300.0))[[0, 1, 2, 4]] == pytest.approx([-100, 150, 3200, 800])
    assert curves.inverse_integral(curves.integral(x)) == pytest.approx(x)
    assert Curves.of(Curve((1.0, 100.0), (0.0, 2.0), log_x=True), 3)(np.array([0.1, 10, 1e3])) == pytest.approx(
        [0, 1, 2]
    )


def test_roots_are_found_or_reported_missing():
    targets = np.array([8.0, 1e-9, 2000.0])
    root, found = find_root(lambda x: x**3 - targets, np.zeros(3), np.full(3, 10.0), tolerance=1e-12)
    assert root == pytest.approx([2, 1e-3, 10])
    assert found.tolist() == [True, True, False]
