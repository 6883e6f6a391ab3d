"""The coil of rectangular tube, its lining, and how it couples to the billet. Impedances are per turn squared."""

import numpy as np

from objectives.arrays import Floats
from objectives.models.induction.cooling import WaterChannel
from objectives.models.induction.heater import TIGHTEST_FIT, Heater
from objectives.numerics.kernels import jitable
from objectives.physics.electromagnetics import Complexes, mutual_factor, nagaoka

_COPPER_DENSITY = 8933.0
"""kg/m³."""
_NARROWEST_PASSAGE = 1e-4
"""m. A tube with a narrower passage breaks a limit, and is computed with this width."""


class Coil:
    def __init__(self, heater: Heater) -> None:
        inputs = heater.inputs
        self.heater, self.turns = heater, inputs["turns"]
        self.pitch = heater.coil_length / self.turns
        self.width = inputs["fill_factor"] * self.pitch
        self.depth, self.wall = inputs["tube_depth"], inputs["wall_thickness"]
        self.inner_width, self.inner_depth = self.width - 2 * self.wall, self.depth - 2 * self.wall
        self.tube_length = self.turns * np.pi * (heater.coil_diameter + self.depth)
        hollow = np.maximum(self.inner_width, 0) * np.maximum(self.inner_depth, 0)
        self.copper_mass = _COPPER_DENSITY * (self.width * self.depth - hollow) * self.tube_length

        self.stated_bore = heater.stated_coil_diameter - 2 * inputs["lining_thickness"]
        self.bore = np.maximum(self.stated_bore, TIGHTEST_FIT * heater.billet_diameter)

        # The current runs mostly in the tube's inner half.
        self.sheet_diameter = heater.coil_diameter + self.depth / 2
        self.shortness = nagaoka(self.sheet_diameter / heater.coil_length)
        self.empty_impedance = self._empty_impedance()
        self.mutual = mutual_factor(
            self.sheet_diameter, heater.coil_length, heater.billet_diameter, heater.billet_length
        )
        self.demagnetising = 1 - nagaoka(heater.billet_diameter / heater.billet_length)
        self.coupling: Floats = heater.omega_mu * heater.section / heater.billet_length * self.mutual**2
        """The billet adds j times this times its `effective_susceptibility` to the impedance."""

    def passage(self) -> WaterChannel:
        width, depth = (np.maximum(side, _NARROWEST_PASSAGE) for side in (self.inner_width, self.inner_depth))
        return WaterChannel(
            area=width * depth,
            diameter=2 * width * depth / (width + depth),
            helix_diameter=self.heater.coil_diameter + self.depth,
            heated_area=(width + depth) * self.tube_length,
        )

    def surface_impedance(self) -> Complexes:
        """Zs [ohm] of the tube as three flat layers, from the outside in: outer wall, side walls, inner wall."""
        inputs, omega_mu = self.heater.inputs, self.heater.omega_mu
        fill, wall = inputs["fill_factor"], np.minimum(self.wall, self.depth / 2)

        def layer(thickness: Floats, copper_share: Floats) -> tuple[Complexes, Complexes]:
            resistivity = inputs["coil_resistivity"] / copper_share
            wave = (1 + 1j) * np.sqrt(omega_mu / (2 * resistivity))
            return wave * resistivity, np.tanh(wave * thickness)

        walls, sides = layer(wall, fill), layer(self.depth - 2 * wall, np.minimum(2 * wall / self.pitch, fill))
        surface = walls[0] / walls[1]
        for own, tangent in (sides, walls):
            surface = own * (surface + own * tangent) / (own + surface * tangent)
        return surface

    def _empty_impedance(self) -> Complexes:
        """z₁ [ohm] = Re Zs·πDe/l₁·(0.6 + 0.4k₁) + jωμ₀π/(4l₁)·(De² − (1 − k₁)Dc²), fitted to field solutions."""
        heater, surface = self.heater, self.surface_impedance()
        flux_diameter = heater.coil_diameter + 2 * surface.imag / heater.omega_mu
        resistance = surface.real * np.pi * flux_diameter * (0.6 + 0.4 * self.shortness)
        reactance = heater.omega_mu * np.pi / 4 * (flux_diameter**2 - (1 - self.shortness) * self.sheet_diameter**2)
        return np.asarray((resistance + 1j * reactance) / heater.coil_length)


@jitable
def effective_susceptibility(susceptibility: complex, demagnetising: float) -> complex:
    """The susceptibility of a short cylinder, from that of a long one, χ, and the demagnetising factor N.

    χe = χ/[1 + Nχ − 0.075N(1 − N)χ²/(1 + (0.13 + 0.5N)χ)]. The numbers are fitted to axisymmetric field solutions.
    """
    damping = 1 + (0.13 + 0.5 * demagnetising) * susceptibility
    uneven = 0.075 * demagnetising * (1 - demagnetising) * susceptibility * susceptibility
    return susceptibility * damping / ((1 + demagnetising * susceptibility) * damping - uneven)
