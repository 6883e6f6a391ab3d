"""A short arc at one focus of an ellipsoid, and its image at the other."""

import numpy as np

from objectives.arrays import Bools, Floats
from objectives.contract import Check, Inputs, Result
from objectives.models.lamp_furnace.lamp import Lamp
from objectives.physics.beams import Beams, uniformity, unit_nodes

_RINGS = 24
_LEAST_LIT_ANGLE = 1e-6


class Ellipsoid:
    """The half nearest the arc, cut off at the rim. Angles are taken at the arc, from the vertex."""

    def __init__(self, inputs: Inputs, lamp: Lamp) -> None:
        self.inputs, self.lamp = inputs, lamp
        self.near, self.far = inputs["near_focal_length"], inputs["far_focal_length"]
        self.widest = 2 * np.sqrt(self.near * self.far)
        self.arc_diameter = lamp.entries.number("arc_diameter", 1e-3)
        self.dark = np.minimum(lamp.entries.number("electrode_angle", 0.0), np.radians(89))
        diameter = inputs["mirror_diameter"]
        self.first = np.maximum(self._angle(inputs["hole_diameter"]), self.dark)
        self.last = np.minimum(self._angle(diameter), np.pi - self.dark)
        unlit = 1 + self.first - self.last + _LEAST_LIT_ANGLE
        self.size = np.maximum(np.maximum(diameter / self.widest, 2 * self.near / self.far), unlit)
        self.exists = Check(self.size, max=1.0).violation() <= 0
        self.collected = np.where(self.exists, (np.cos(self.first) - np.cos(self.last)) / (2 * np.cos(self.dark)), 0.0)
        self.reflected = lamp.reflectance * lamp.radiated * self.collected

    def depth(self, diameter: Floats) -> Floats:
        """The distance from the vertex to the plane in which the mirror has this diameter."""
        from_middle = np.sqrt(np.maximum(1 - (diameter / self.widest) ** 2, 0.0))
        return np.asarray((self.near + self.far) / 2 * (1 - from_middle))

    def _angle(self, diameter: Floats) -> Floats:
        return np.asarray(np.arctan2(diameter / 2, self.near - self.depth(diameter)))

    def rays(self, cosine: Floats) -> tuple[Floats, Floats, Floats]:
        """For rays from the arc, a row for each design: the ways to the mirror and on, and cos² of the incidence."""
        # A mirror that does not exist carries no light; any real one keeps its numbers finite.
        near, far = self.near[:, None], np.maximum(self.far, 1.5 * self.near)[:, None]
        outward = 2 * near * far / (near + far + (far - near) * cosine)
        onward = near + far - outward
        return outward, onward, near * far / (outward * onward)

    def beams(self) -> Beams:
        """The rings' beams, with their power in watts."""
        points, weights = unit_nodes(_RINGS)
        first, last = np.where(self.exists, self.first, 0.0)[:, None], np.where(self.exists, self.last, 1.0)[:, None]
        cosine = np.cos(first + (last - first) * points)
        sine = np.sqrt(1 - cosine**2)
        outward, onward, incidence = self.rays(cosine)
        shares, variance = weights * sine, (2 * self.inputs["slope_error"][:, None]) ** 2
        return Beams.of_rings(
            power=shares * (self.reflected / shares.sum(axis=1))[:, None],
            path=onward,
            cosine=np.sqrt(1 - (outward * sine / onward) ** 2),
            source_angle=self.arc_diameter[:, None] / (2 * outward),
            radial_variance=variance,
            tangential_variance=variance * incidence,
        )

    def mirror_flux(self) -> Floats:
        """The flux at the inner edge of the lit zone, which is nearest the arc."""
        outward, _, incidence = (column[:, 0] for column in self.rays(np.cos(self.first)[:, None]))
        flux = self.lamp.radiated * np.sqrt(incidence) / (4 * np.pi * np.cos(self.dark) * outward**2)
        return np.where(self.exists, flux, 0.0)


def add_arc_image(inputs: Inputs, lamp: Lamp, result: Result) -> Bools | bool:
    """Returns whether the solver converged."""
    mirror, radius = Ellipsoid(inputs, lamp), inputs["target_diameter"] / 2
    beams = mirror.beams()
    result["electric_power"], result["collected_fraction"] = lamp.power, mirror.collected
    result["target_power"] = beams.enclosed(radius[:, None])[:, 0]
    result["mean_flux"] = result["target_power"] / (np.pi * radius**2)
    result["working_distance"] = mirror.far - mirror.depth(inputs["mirror_diameter"])
    result["mirror_flux"] = mirror.mirror_flux()
    result.limit("lamp_power", lamp.power, max=lamp.max_power)
    result.reject(lamp.reflectance == 0, "reflectance", "it is 0, so no light reaches the target", "Raise it.")
    result.limit("mirror_size", mirror.size, max=1.0)
    room = np.minimum(inputs["hole_diameter"], mirror.near) - lamp.envelope
    result.limit("lamp_clearance", room, min=0.0, scale=lamp.envelope)
    result["bulb_distance"] = mirror.far - mirror.near - lamp.envelope / 2
    result.limit("bulb_distance", result["bulb_distance"], min=2 * lamp.envelope)
    result.limit("arc_ratio", mirror.arc_diameter / mirror.near, max=0.1)
    if inputs.wants("peak_flux", "center_flux"):
        result["peak_flux"] = result["center_flux"] = beams.peak_flux()
    if inputs.wants("flux_uniformity"):
        zones = beams.zone_fluxes(radius)
        result["flux_uniformity"] = uniformity(zones.min(axis=1), zones.max(axis=1))
    if not inputs.wants("spot_diameter"):
        return True
    spot_radius, found = beams.spot_radius()
    result["spot_diameter"] = 2 * spot_radius
    return found
