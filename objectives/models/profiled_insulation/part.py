"""The part and its cover, at nodes from root to tip. Arrays along the part have one row a design."""

import numpy as np

from objectives.arrays import Floats
from objectives.catalog._conductivity import service_conductivity
from objectives.contract import Entries, Inputs
from objectives.physics.constants import STEFAN_BOLTZMANN
from objectives.physics.curves import Curves

COVER_NODES, _BARE_NODES = 61, 25
_EVEN = np.linspace(0, 1, COVER_NODES)
_ALONG_COVER, _ALONG_BARE = _EVEN**2, np.linspace(0, 1, _BARE_NODES) ** 2
"""The nodes' places, as shares of each stretch. They are crowded towards its hot end."""
_SIMPSON = np.r_[1, np.resize([4, 2], COVER_NODES - 2), 1] / (3 * (COVER_NODES - 1)) * 2 * _EVEN
_HAIR = 1e-9
"""The share of the length between the last covered node and the first bare one, which both stand at the cover's end."""


def _conductivity(material: Entries) -> Curves:
    return Curves(tuple(map(service_conductivity, material.options)), material.index, material.factor("conductivity"))


class Part:
    def __init__(self, inputs: Inputs) -> None:
        self.inputs, self.is_rod = inputs, inputs.word("geometry") == "rod"
        self.core, self.cover = (inputs.entries(f"{name}_material", "materials") for name in ("core", "insulation"))
        self.core_conductivity, self.cover_conductivity = map(_conductivity, (self.core, self.cover))
        self.length, self.root, self.ambient = (
            inputs["length"],
            inputs["root_temperature"],
            inputs["ambient_temperature"],
        )
        if self.is_rod:
            self.section, self.bare_perimeter = np.pi / 4 * inputs["diameter"] ** 2, np.pi * inputs["diameter"]
            self.back_conductance = np.zeros(inputs.size)
        else:
            width, sides = inputs["width"], inputs["covered_sides"]
            self.section, self.bare_perimeter = width * inputs["core_thickness"], sides * width
            self.back_conductance = (sides == 1) * width * inputs["back_coefficient"]
        self.back = np.where(self.back_conductance > 0, inputs.get("back_temperature", self.ambient), self.ambient)

        root = inputs["root_thickness"]
        tip = inputs.get("tip_thickness", root)
        middle = inputs.get("middle_thickness", (root + tip) / 2)
        self.thicknesses = root, middle, tip
        # The parabola is root + rise·ξ + bend·ξ².
        bend = 2 * (root + tip - 2 * middle)
        rise = tip - root - bend
        turn = np.clip(np.divide(-rise, 2 * bend, out=np.zeros(inputs.size), where=bend != 0), 0, 1)
        extremes = [root, tip, root + turn * (rise + turn * bend)]
        self.max_thickness, self.min_thickness = np.max(extremes, axis=0), np.maximum(np.min(extremes, axis=0), 0)
        self.covered_length = np.minimum(inputs.get("covered_length", self.length), self.length)
        self.slope = np.maximum(np.abs(rise), np.abs(rise + 2 * bend)) / self.covered_length
        self._parabola = root[:, None], rise[:, None], bend[:, None]

        covered = (self.covered_length / self.length)[:, None]
        self.positions, self.thickness = covered * _ALONG_COVER, self.thickness_at(_ALONG_COVER)
        """The nodes' places as shares of the length, and the cover's thickness there."""
        if "covered_length" in inputs:
            bare = covered + _HAIR + np.maximum(1 - covered, _HAIR) * _ALONG_BARE
            self.positions = np.hstack([self.positions, bare])
            # A cover of full length leaves no bare metal; its extra nodes then repeat the tip.
            beyond = np.where(covered < 1 - _HAIR, 0.0, self.thickness[:, -1:])
            self.thickness = np.hstack([self.thickness, np.repeat(beyond, _BARE_NODES, axis=1)])
        faces = (self.positions[:, 1:] + self.positions[:, :-1]) / 2
        self.cells = np.diff(faces, axis=1, prepend=0.0, append=self.positions[:, -1:])
        """The share of the length that each node stands for."""

    def thickness_at(self, shares: Floats) -> Floats:
        """The cover's thickness at these shares of the covered length."""
        root, rise, bend = self._parabola
        return np.maximum(root + shares * (rise + shares * bend), 0)

    def perimeter(self) -> Floats:
        """The perimeter of the outer face, at each node."""
        return self.bare_perimeter[:, None] + (2 * np.pi * self.is_rod) * self.thickness

    def flat_thickness(self) -> Floats:
        """The thickness of the flat cover that has the same resistance per area of outer face."""
        if not self.is_rod:
            return self.thickness
        radius = self.inputs["diameter"][:, None] / 2
        return np.asarray((radius + self.thickness) * np.log1p(self.thickness / radius))

    def cover_section(self, thickness: Floats) -> Floats:
        """The designs are on the last axis."""
        return thickness * (self.bare_perimeter + (np.pi * self.is_rod) * thickness)

    def volume(self) -> Floats:
        return np.asarray(self.covered_length * (_SIMPSON @ self.cover_section(self.thickness.T[:COVER_NODES])))

    def convection(self, face: Floats) -> Floats:
        return self.inputs["convection_coefficient"] * (face - self.ambient)

    def radiation(self, face: Floats) -> Floats:
        return STEFAN_BOLTZMANN * self.inputs["emissivity"] * (face**4 - self.ambient**4)

    def flux(self, face: Floats) -> Floats:
        """The net flux from an outer face at this temperature."""
        return self.convection(face) + self.radiation(face) - self.inputs["absorbed_flux"]

    def back_loss(self, core: Floats) -> Floats:
        """The loss from a plate's bare side, per length."""
        return self.back_conductance * (core - self.back)
