"""The receiver, and the charge that melts on it."""

import numpy as np

from objectives.contract import NONE, Inputs
from objectives.physics.receivers import SUN_TEMPERATURE, Surface, cavity_absorptance

_CAVITY_WALL_LOSS = 3.0


class Receiver:
    """Flat or hollow, it acts as one `surface` that fills the aperture."""

    def __init__(self, inputs: Inputs) -> None:
        self.is_cavity = inputs.word("receiver") == "cavity"
        self.area = self.wall_area = np.pi / 4 * inputs["aperture_diameter"] ** 2
        if self.is_cavity:
            diameter = inputs["cavity_diameter"]
            inside = np.pi * diameter * (inputs["cavity_depth"] + diameter / 2)
            self.wall_area = np.maximum(inside - self.area, self.area)
        self.opening = self.area / self.wall_area
        short_wave = inputs["absorptance"]
        long_wave = inputs.get("infrared_emissivity", short_wave)
        self.selective = long_wave != short_wave
        self.wall_coefficient = inputs.get("wall_loss_coefficient", _CAVITY_WALL_LOSS * self.is_cavity)
        self.surface = Surface(
            cavity_absorptance(short_wave, self.opening),
            cavity_absorptance(long_wave, self.opening),
            inputs["convection_coefficient"] + self.wall_coefficient / self.opening,
            inputs["ambient_temperature"],
            inputs.compact("cutoff_wavelength"),
        )
        self.absorptance = self.surface.emissivity(SUN_TEMPERATURE)


class Charge:
    """Its properties are means from ambient to the melting point, and NaN for the designs that have no charge."""

    def __init__(self, inputs: Inputs) -> None:
        self.material = material = inputs.entries("charge", "materials")
        self.present = material.where(lambda entry: entry is not NONE)
        ambient = inputs["ambient_temperature"]
        stated = material.number("melting_temperature")
        self.molten_when_cold = stated <= ambient
        self.melting_temperature = np.where(stated > ambient, stated, ambient + 1.0)
        self.rise = self.melting_temperature - ambient
        self.specific_heat, self.conductivity = (
            np.where(self.present, (curve.integral(self.melting_temperature) - curve.integral(ambient)), np.nan)
            / self.rise
            for curve in (material.curve("specific_heat", 1.0), material.curve("conductivity", 1.0))
        )
        self.density = material.number("density")
        self.heat_to_melt = self.specific_heat * self.rise + material.number("latent_heat")
