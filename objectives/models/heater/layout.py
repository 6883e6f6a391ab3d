"""How the conductor is wound or bent, how much wall it covers, and how well it sees the chamber from there."""

from functools import cached_property

import numpy as np

from objectives.arrays import Floats, Numbers
from objectives.contract import Inputs
from objectives.errors import InputError
from objectives.models.heater import radiation
from objectives.models.heater.conductor import Conductor
from objectives.models.heater.forms import Form

TUBE_VIEW_FACTOR = 0.5
"""Half of a wire wound on a work tube faces the tube. An estimate."""
STRAIGHTEST = 0.999
"""A coil is stretched to at most this fraction of its wire's length, so that its pitch stays finite."""


def groove_length(inputs: Inputs, form: Form) -> Floats | None:
    """The length [m] to which one coil is stretched, or None if its pitch is given instead."""
    if form.kind == "spiral" and "laps" in inputs:
        return inputs["laps"] * inputs["lap_length"]
    if form.kind in ("spiral", "wound") and "groove_length" in inputs:
        return inputs["groove_length"]
    return None


def check_keys(inputs: Inputs, form: Form) -> None:
    """Refuse a coil that is described twice, or not enough."""
    if form.kind == "wound":
        require_at_most_one(inputs, "pitch", "pitch_ratio", "groove_length")
        if "mandrel_diameter" not in inputs:
            cause = 'it is missing, and form = "tube-wound" needs it'
            raise InputError("mandrel_diameter", cause, "Add the outside diameter of the work tube.")
    if form.kind != "spiral":
        return
    require_at_most_one(inputs, "coil's diameter", "coil_ratio", "mandrel_diameter")
    require_at_most_one(inputs, "pitch", "pitch_ratio", "groove_length", "laps")
    if "laps" in inputs and "lap_length" not in inputs:
        fix = "Give groove_length, the length of the groove that one element fills."
        raise InputError("laps", "the length of a lap is known only in the model resistance-furnace", fix)


def require_at_most_one(inputs: Inputs, quantity: str, *keys: str) -> None:
    given = [key for key in keys if inputs.given(key)]
    if len(given) > 1:
        cause = f"it cannot be given together with {given[0]}, because each of them sets the {quantity}"
        raise InputError(given[1], cause, f"Remove {given[0]} or {given[1]}.")


class Layout:
    """The elements at one pitch. `stretch` is a coil's length divided by its wire's, where a groove sets the pitch."""

    def __init__(self, inputs: Inputs, conductor: Conductor, stretch: Floats | None = None) -> None:
        self._inputs, self._conductor, self.form = inputs, conductor, conductor.form
        self._by_handbook = inputs.word("method") == "handbook"
        is_coil = self.form.kind in ("spiral", "wound")
        if is_coil:
            self._size_coil()
        if stretch is None:
            self.pitch_ratio = inputs.get("pitch_ratio", self.form.default_pitch_ratio)
            self.pitch = self.pitch_ratio * conductor.width
        else:
            # An unrolled turn is a right triangle: the wire is its hypotenuse, and πD and the pitch are its legs.
            sine = np.minimum(stretch, STRAIGHTEST)
            self.pitch = np.pi * self.coil_diameter * sine / np.sqrt(1 - sine**2)
            self.pitch_ratio = self.pitch / conductor.width
        if is_coil:
            self.turn_length = np.sqrt((np.pi * self.coil_diameter) ** 2 + self.pitch**2)
            around = radiation.CLOSEST_ROWS * self.coil_diameter
            if self.form.kind == "wound":
                around = np.pi * inputs["mandrel_diameter"]
            self.wall_per_length = around * self.pitch / self.turn_length
        else:
            self.wall_per_length = self.pitch / self.form.wall_fill

    def _size_coil(self) -> None:
        wire = self._conductor.thickness
        if "mandrel_diameter" in self._inputs:
            self.coil_diameter = self._inputs["mandrel_diameter"] + wire
            self.coil_ratio = self.coil_diameter / wire
        else:
            self.coil_ratio = self._inputs["coil_ratio"]
            self.coil_diameter = self.coil_ratio * wire

    def radiating_wall(self, total_length: Floats) -> Floats:
        """Area [m²] that radiates. Spirals spread over the whole wall, except in the handbook's method."""
        if self.form.kind not in ("spiral", "wound"):
            return total_length * self.pitch
        required = total_length * self.wall_per_length
        if self._by_handbook or self.form.kind == "wound":
            return required
        return np.maximum(self._inputs.compact("wall_area"), required)

    def row_spacing(self, total_length: Floats) -> Floats:
        """Distance [m] between rows of spirals that are spread evenly over the radiating wall."""
        return self.radiating_wall(total_length) * self.turn_length / (total_length * self.pitch)

    def view_factor(self, total_length: Floats) -> Numbers:
        """It depends on the length only for spirals on tubes and shelves, whose rows shade each other."""
        if self.form.name in ("spiral-tube", "spiral-shelf") and not self._by_handbook:
            return self._spiral_view_factor(self.row_spacing(total_length))
        return self._fixed_view_factor

    @cached_property
    def _coil_resistance(self) -> Floats:
        return radiation.coil_resistance(self.form, self.coil_diameter, self.pitch_ratio)

    def _spiral_view_factor(self, row_spacing: Floats) -> Floats:
        window = radiation.spiral_window(self.form, row_spacing, self.coil_diameter + self._conductor.thickness)
        resistance = self._coil_resistance + radiation.window_resistance(self.coil_diameter, window)
        return self.pitch / (self.turn_length * self._conductor.perimeter * resistance)

    @cached_property
    def _fixed_view_factor(self) -> Numbers:
        conductor = self._conductor
        if self.form.kind == "wound":
            return TUBE_VIEW_FACTOR
        if self.form.kind == "spiral":
            return self._spiral_view_factor(radiation.CLOSEST_ROWS * self.coil_diameter)
        if self.form.name == "ribbon-zigzag":
            stopped = radiation.bar_row(conductor.thickness, conductor.width, self.pitch)
        elif self.form.name == "ribbon-flat":
            stopped = radiation.bar_row(conductor.width, conductor.thickness, self.pitch)
        else:
            stopped = radiation.cylinder_row(1 / self.pitch_ratio)
        return radiation.with_wall(stopped) * self.pitch / conductor.perimeter
