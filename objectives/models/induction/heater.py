"""What both methods start from: the billet and the coil's outline, with the derived defaults."""

import numpy as np

from objectives.contract import Inputs
from objectives.models.induction.tables import frequency_factor
from objectives.physics.constants import VACUUM_PERMEABILITY
from objectives.physics.electromagnetics import skin_depth

HOT_STEEL_RESISTIVITY = 1e-6
FORGING_HEAT = 1173.15
TIGHTEST_FIT = 1.001
"""The least bore over billet diameter. A tighter design breaks a limit, and is computed with this ratio."""
_LEAST_RISE = 0.01
_DEFAULT_EMISSIVITY = 0.8


class Heater:
    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        self.material = material = inputs.entries("billet_material", "materials")
        self.billet_diameter, self.billet_length = inputs["billet_diameter"], inputs["billet_length"]
        self.section = np.pi / 4 * self.billet_diameter**2
        self.mass = material.number("density") * self.section * self.billet_length
        self.initial = inputs["initial_temperature"]
        self.final = np.maximum(inputs["final_temperature"], self.initial + _LEAST_RISE)
        # Nearly all radiation is lost near the end, so a table of emissivity is read there.
        self.emissivity = np.minimum(material.curve("emissivity", _DEFAULT_EMISSIVITY)(self.final), 1.0)
        self.max_temperature = material.number("max_heating_temperature")
        self.max_temperature = np.where(
            np.isnan(self.max_temperature), material.number("max_temperature"), self.max_temperature
        )

        self.hot_resistivity = material.curve("resistivity")(self.final)
        self.frequency_factor = frequency_factor(self.billet_diameter / self.billet_length)
        self.min_frequency = (
            self.frequency_factor * self.hot_resistivity / HOT_STEEL_RESISTIVITY / self.billet_diameter**2
        )
        self.frequency = inputs.get("frequency", self.min_frequency)
        self.angular_frequency = 2 * np.pi * self.frequency
        self.omega_mu = self.angular_frequency * VACUUM_PERMEABILITY
        self.skin_depth = skin_depth(self.hot_resistivity, self.frequency)

        self.stated_coil_diameter = inputs.get("coil_diameter", 2 * self.billet_diameter)
        self.coil_diameter = np.maximum(self.stated_coil_diameter, TIGHTEST_FIT * self.billet_diameter)
        self.coil_length = inputs.get("coil_length", self.billet_length + 1.25 * self.stated_coil_diameter)
        self.holds_current = "coil_current" in inputs and inputs.word("method") == "physical"
        self.water_temperature = inputs["water_inlet_temperature"] + inputs["water_temperature_rise"] / 2
