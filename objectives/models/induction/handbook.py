"""The published hand procedure, with its mistakes corrected: steel at forging heat, in the hot state alone."""

import numpy as np

from objectives.arrays import Floats
from objectives.models.induction.cooling import WaterChannel, water_flow
from objectives.models.induction.heater import Heater
from objectives.physics.constants import STEFAN_BOLTZMANN
from objectives.physics.electromagnetics import Complexes, cylinder_permeability, mutual_factor, nagaoka, skin_depth
from objectives.units import celsius

TABULATED_DIFFERENCE = 150.0
"""K. The only temperature difference for which the time constant is known."""
TIME_CONSTANT = 3.7e4
"""s/m². This and the next three constants are from example 1 of `tables.SOURCE`."""
COIL_TEMPERATURE = celsius(40)
COIL_EMISSIVITY = 0.45
AIR_CONDUCTIVITY = 0.0283
_LEAST_POWER = 1e-9


class Handbook:
    """The steps of the procedure for a batch. Impedances are per turn squared."""

    def __init__(self, heater: Heater) -> None:
        self.heater, inputs, diameter = heater, heater.inputs, heater.billet_diameter
        difference = inputs["max_temperature_difference"]
        self.core_diameter = diameter - np.minimum(heater.skin_depth, 0.2 * diameter)
        self.time = TIME_CONSTANT * TABULATED_DIFFERENCE / difference * self.core_diameter**2
        enthalpy = heater.material.curve("specific_heat").integral
        self.gain = enthalpy(np.maximum(heater.final - difference / 2, heater.initial)) - enthalpy(heater.initial)
        self.useful_power = np.maximum(heater.mass * self.gain / self.time, _LEAST_POWER)
        self.heat_loss = self._heat_loss()

        self.mutual = mutual_factor(heater.coil_diameter, heater.coil_length, 0.0, heater.billet_length)
        self.permeability = cylinder_permeability(diameter / (np.sqrt(2) * heater.skin_depth))
        depths = (1 + 1j) * inputs["wall_thickness"] / skin_depth(inputs["coil_resistivity"], heater.frequency)
        self.skin_factor = depths / np.tanh(depths)
        """The coil's impedance over its resistance to direct current."""
        self.billet_impedance, self.empty_impedance = self._billet_impedance(), self._empty_impedance()
        self.impedance = self.billet_impedance + self.empty_impedance
        self.ampere_turns = np.sqrt((self.useful_power + self.heat_loss) / self.billet_impedance.real)
        self.turns = np.ceil(inputs["voltage"] / (np.abs(self.impedance) * self.ampere_turns))
        self.coil_loss = self.ampere_turns**2 * self.empty_impedance.real

    def passage(self) -> WaterChannel:
        """A round bore in which the water runs at its greatest velocity."""
        heater, inputs = self.heater, self.heater.inputs
        flow = water_flow(heater, self.coil_loss + self.heat_loss)
        area = flow / (inputs["cooling_sections"] * inputs["max_water_velocity"])
        bore = np.sqrt(4 * area / np.pi)
        return WaterChannel(area, bore, heater.coil_diameter, 4 * bore * heater.coil_diameter * self.turns)

    def _heat_loss(self) -> Floats:
        """The heat [W] that the billet loses to a bare coil, at the cycle's mean temperature."""
        heater, emissivity = self.heater, self.heater.emissivity
        mean = np.maximum((heater.initial + heater.final) / 2, COIL_TEMPERATURE)
        side = np.pi * heater.billet_diameter * heater.billet_length
        seen = side / (np.pi * heater.coil_diameter * heater.coil_length)
        exchange = emissivity / (1 + emissivity * (1 / COIL_EMISSIVITY - 1) * seen)
        air = 2 * np.pi * AIR_CONDUCTIVITY * heater.coil_length / np.log(heater.coil_diameter / heater.billet_diameter)
        radiated = STEFAN_BOLTZMANN * side * exchange * (mean**4 - COIL_TEMPERATURE**4)
        return np.asarray(radiated + air * (mean - COIL_TEMPERATURE))

    def _billet_impedance(self) -> Complexes:
        heater = self.heater
        absorbed, expelled = -self.permeability.imag, 1 - self.permeability.real
        shortness = nagaoka(heater.billet_diameter / heater.billet_length)
        reactance = heater.omega_mu * heater.section / heater.billet_length
        return np.asarray(
            self.mutual**2 / (shortness**2 + absorbed**2) * reactance * (absorbed - 1j * shortness * expelled)
        )

    def _empty_impedance(self) -> Complexes:
        heater, inputs = self.heater, self.heater.inputs
        diameter, length = heater.coil_diameter, heater.coil_length
        wall, resistivity = inputs["wall_thickness"], inputs["coil_resistivity"]
        direct = resistivity * np.pi * (diameter + wall) / (length * wall * inputs["fill_factor"])
        copper = direct * self.skin_factor
        endless = heater.omega_mu * np.pi * diameter**2 / (4 * length)
        return np.asarray(copper.real + 1j * nagaoka(diameter / length) * (endless + copper.imag))
