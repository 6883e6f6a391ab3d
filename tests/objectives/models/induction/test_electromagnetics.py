"""The closed forms against tables A.2 to A.4 of Calculation of an induction installation (practical guide no. 5)."""

import csv
from pathlib import Path

import numpy as np
import pytest

from objectives.models.induction.tables import bend_loss
from objectives.physics.electromagnetics import cylinder_permeability, mutual_factor, nagaoka, skin_depth


def printed(name, *columns):
    with (Path(__file__).parent / f"{name}.csv").open(encoding="utf-8") as file:
        return np.array([[float(row[column]) for column in columns] for row in csv.DictReader(file)]).T


def test_nagaoka_matches_its_table():
    ratio, coefficient = printed("nagaoka", "diameter_to_length", "k")
    np.testing.assert_allclose(nagaoka(np.maximum(ratio, 1e-5)), coefficient, atol=0.0011)


def test_mutual_factor_matches_its_table():
    diameter, longer, factor = printed(
        "mutual-factor", "coil_diameter_to_length", "coil_length_to_billet_length", "k_m"
    )
    np.testing.assert_allclose(mutual_factor(diameter, 1.0, 0.0, 1 / longer), factor, rtol=0.026)


def test_cylinder_permeability_matches_the_table_of_kelvin_functions():
    size, absorbed, kept = printed("kelvin", "m", "A", "B")
    permeability = cylinder_permeability(size)
    np.testing.assert_allclose([-permeability.imag, permeability.real], [absorbed, kept], atol=0.0095)


def test_a_thin_cylinder_absorbs_as_the_square_of_its_size():
    assert cylinder_permeability(np.array([1e-6])).imag == pytest.approx(-1e-12 / 8, rel=1e-6, abs=0)


def test_skin_depth_of_copper_at_mains_frequency():
    assert skin_depth(1.72e-8, 50) == pytest.approx(9.33e-3, rel=1e-3)


def test_bend_loss_interpolates_and_holds_its_edges():
    losses = bend_loss(np.array([10, 11, 10, 2, 99]), np.array([1e4, 1e4, np.sqrt(5e8), 100, 1e7]))
    np.testing.assert_allclose(losses, [0.264, (0.264 + 0.218) / 2, (0.264 + 0.18) / 2, 0.4, 0.0319])
