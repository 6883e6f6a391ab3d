"""A paraboloid mirror, as rings that each send a beam to the receiver's plane."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from objectives.arrays import Floats, Numbers
from objectives.contract import Inputs
from objectives.physics.beams import Beams, unit_nodes

_RINGS = 16
_STEEPEST = np.radians(89)
"""Rings beyond this angle light the receiver's edge or its back, and count for nothing."""
_SHORTEST_PATH = 1e-3
"""As a share of the focal length. It keeps numbers finite when the receiver's plane cuts the mirror."""


class Dish:
    """The power of its beams is in shares of the reflected power."""

    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        self.diameter, self.focal_length = inputs["mirror_diameter"], inputs["focal_length"]
        self.shade = np.maximum(inputs["shade_diameter"], inputs["aperture_diameter"])
        if inputs.word("receiver") == "cavity" and "light_guide" not in inputs:
            self.shade = np.maximum(self.shade, inputs["cavity_diameter"])
        self.area = np.pi / 4 * self.diameter**2
        self.lit_area = np.maximum(self.area - np.pi / 4 * self.shade**2, 0.0)
        passed = inputs["reflectance"] * inputs["transmittance"] * inputs["shutter_opening"]
        self.power = inputs["irradiance"] * passed * self.lit_area

    @cached_property
    def zone_fluxes(self) -> Floats:
        """The mean flux [W/m²] in each concentric zone of the aperture."""
        return np.asarray(self.power[:, None] * self.beams.zone_fluxes(self.inputs["aperture_diameter"] / 2))

    @property
    def depth(self) -> Floats:
        return self.diameter**2 / (16 * self.focal_length)

    @cached_property
    def beams(self) -> Beams:
        return self._rings(self.inputs["defocus"], _STEEPEST)[0]

    def focused_beams(self) -> Beams:
        if not self.inputs["defocus"].any():
            return self.beams
        return self._rings(np.zeros(self.inputs.size), _STEEPEST)[0]

    def guided_beams(self) -> Beams:
        """The rings that the light guide accepts, less what its two faces reflect and its glass absorbs."""
        inputs = self.inputs
        accepted = np.minimum(np.arcsin(inputs["light_guide.numerical_aperture"]), _STEEPEST)
        beams, cosine = self._rings(inputs["defocus"], accepted)
        index = inputs["light_guide.core_index"][:, None]
        faces = inputs["light_guide.fill_factor"][:, None] * (1 - ((index - 1) / (index + 1)) ** 2) ** 2
        thickness = (inputs["light_guide.attenuation"] * inputs["light_guide.length"])[:, None]
        return replace(beams, power=beams.power * faces * np.exp(-thickness / np.sqrt(1 - (1 - cosine**2) / index**2)))

    def _rings(self, defocus: Floats, steepest: Numbers) -> tuple[Beams, Floats]:
        """The mirror out to an angle at the focus, with the cosine of each ring's angle."""
        outer = np.minimum(self.diameter / 2, 2 * self.focal_length * np.tan(steepest / 2))
        inner = np.minimum(self.shade / 2, outer)
        points, weights = unit_nodes(_RINGS)
        radius = inner[:, None] + (outer - inner)[:, None] * points
        per_radius = 2 * np.pi * (outer - inner) / np.where(self.lit_area > 0, self.lit_area, np.inf)
        power, slope_error = per_radius[:, None] * radius * weights, self.inputs["slope_error"][:, None]
        if (stray := self.inputs["stray_fraction"][:, None]).any():
            # Each ring sends two beams: a sharp one, and a wide one from its stray fraction.
            radius, power = np.hstack([radius, radius]), np.hstack([(1 - stray) * power, stray * power])
            slope_error = np.repeat(np.hstack([slope_error, self.inputs["stray_slope_error"][:, None]]), _RINGS, axis=1)
        focal_length, defocus = self.focal_length[:, None], defocus[:, None]
        half_tangent = radius / (2 * focal_length)
        half_secant_squared = 1 + half_tangent**2
        cosine = 2 / half_secant_squared - 1
        overshoot = defocus / cosine
        slope, scatter = (2 * slope_error) ** 2, self.inputs["scatter_error"][:, None] ** 2
        beams = Beams.of_rings(
            power=power,
            path=np.maximum(focal_length * half_secant_squared + overshoot, _SHORTEST_PATH * focal_length),
            cosine=cosine,
            source_angle=self.inputs["sun_half_angle"][:, None],
            radial_variance=slope + scatter,
            tangential_variance=slope / half_secant_squared + scatter,
            offset=overshoot * 2 * half_tangent / half_secant_squared,
        )
        return beams, cosine
