"""How well a row of elements radiates, in front of a wall that returns all the radiation that it receives."""

import numpy as np

from objectives.arrays import Floats
from objectives.models.heater.forms import Form

GROOVE_WIDTH = 1.25
"""The width of a groove divided by the coil's outer diameter."""
SHELF_WINDOW = 0.75
"""The fraction of the row spacing that a shelf leaves open."""
CLOSEST_ROWS = 2.0
"""The smallest distance between rows of spirals, divided by their mean diameter."""


def cylinder_row(fill: Floats) -> Floats:
    """Fraction of diffuse radiation that a row of cylinders stops.

    F = 1 − √(1 − x²) + x·arccos x, with x = `fill` = diameter/pitch (Hottel).
    """
    x = np.minimum(fill, 1.0)
    # This is 1 − √(1 − x²), without its loss of digits at small x.
    return np.asarray(x * x / (1 + np.sqrt(1 - x * x)) + x * np.arccos(x))


def bar_row(face: Floats, depth: Floats, pitch: Floats) -> Floats:
    """Fraction of diffuse radiation that a row of rectangular bars stops. All lengths are in metres.

    F = 1 − (√(g² + depth²) − depth)/pitch, with the gap g = pitch − face (Hottel's crossed strings).
    """
    gap = np.maximum(pitch - face, 0.0)
    return np.asarray(1 - gap * gap / (np.sqrt(gap * gap + depth * depth) + depth) / pitch)


def with_wall(stopped: Floats) -> Floats:
    """F·(2 − F): the radiation that passes a row returns from the wall and meets the row again (Hottel)."""
    return stopped * (2 - stopped)


def spiral_window(form: Form, row_spacing: Floats, outer_diameter: Floats) -> Floats:
    """Width [m] of the opening through which one row sees the chamber."""
    if form.name == "spiral-groove":
        return GROOVE_WIDTH * outer_diameter
    return SHELF_WINDOW * row_spacing if form.name == "spiral-shelf" else row_spacing


def coil_resistance(form: Form, diameter: Floats, pitch_ratio: Floats) -> Floats:
    """Radiation resistance [1/m] of one metre of coil, from the wire to the coil's envelope and past its support.

    It is (1/Fw(d/t) − 1)/(πD) + c/D, with Fw from `with_wall`, the mean diameter D [m] and the form's `recess` c.
    """
    return ((1 / with_wall(cylinder_row(1 / pitch_ratio)) - 1) / np.pi + form.recess) / diameter


def window_resistance(diameter: Floats, window: Floats) -> Floats:
    """Radiation resistance [1/m] of one metre of coil, from its envelope to the chamber.

    It is 1/(w·Fw(D/w)), with the mean diameter D [m] and the width w [m] of the opening.
    """
    return 1 / (window * with_wall(cylinder_row(diameter / window)))
