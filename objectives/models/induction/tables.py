"""The source's tables: least frequency, water, and the loss in a coil's bends."""

from functools import cache

import numpy as np

from objectives.arrays import Floats, Ints
from objectives.catalog._files import read_rows
from objectives.units import ZERO_CELSIUS

SOURCE = "Calculation of an induction installation (practical guide no. 5)"


@cache
def _columns(file: str, *names: str) -> Floats:
    rows = read_rows(f"induction-{file}.csv")
    return np.array([[float(row[name]) for row in rows] for name in names])


def frequency_factor(diameter_to_length: Floats) -> Floats:
    """Least frequency times diameter squared [Hz m²], for a cylinder of hot steel."""
    return np.asarray(
        np.interp(diameter_to_length, *_columns("frequency-factor", "diameter_to_length", "factor_Hz_m2"))
    )


def water_properties(temperature: Floats) -> list[Floats]:
    """Water's conductivity [W/(m·K)], kinematic viscosity [m²/s] and Prandtl number at a temperature [K]."""
    degrees, *columns = _columns(
        "water", "temperature_degC", "conductivity_W_per_m_K", "kinematic_viscosity_m2_per_s", "prandtl"
    )
    return [np.interp(temperature - ZERO_CELSIUS, degrees, column) for column in columns]


def bend_loss(coil_to_bore: Floats, reynolds: Floats) -> Floats:
    """Velocity heads lost in one turn: linear in the ratio and in ln Re, and held at the table's edges."""
    ratios, numbers, losses = _columns("bend-loss", "coil_diameter_to_bore", "reynolds_number", "loss_per_turn")
    row, down = _place(coil_to_bore, np.unique(ratios))
    column, across = _place(np.log(reynolds), np.log(np.unique(numbers)))
    grid = losses.reshape(len(np.unique(ratios)), -1)
    upper, lower = ((1 - across) * grid[at, column] + across * grid[at, column + 1] for at in (row, row + 1))
    return np.asarray((1 - down) * upper + down * lower)


def _place(x: Floats, points: Floats) -> tuple[Ints, Floats]:
    """The interval that holds x, and how far along it x lies."""
    interval = np.searchsorted(points[1:-1], x)
    return interval, np.clip((x - points[interval]) / np.diff(points)[interval], 0, 1)
