"""Complete combustion in dry air: how much of a fuel's heat stays in the furnace, and its CO₂."""

from collections.abc import Sequence

import numpy as np

from objectives.arrays import Floats, Numbers
from objectives.catalog._formulas import atomic_weights, atoms
from objectives.catalog.fuels import GASES
from objectives.contract import Entry, Inputs, Result
from objectives.errors import InputError
from objectives.models.chemistry import STANDARD, Term, enthalpy, molar_mass, species_of, warn_of_short_tables

NITROGEN_PER_OXYGEN = 3.773
"""Moles in dry air, with its argon counted as nitrogen."""
_LIQUID_WATER = -285.83e3
"""J/mol. Its enthalpy of formation, from the CRC Handbook of Chemistry and Physics."""
_LEAST_RISE = 1e-3
"""K."""
_COLD_FLUE = 100.0
"""K below the hot face. An estimate of the most that an uneven chamber explains."""


class Combustion:
    """Amounts are moles, and heats are joules, for one mole of a gas or one kilogram of an oil."""

    def __init__(self, inputs: Inputs) -> None:
        self.inputs, fuel = inputs, inputs.entries("fuel.kind", "fuels")
        shares = {formula: fuel.number(key, 0.0) for key, formula in GASES.items()}
        carbon, hydrogen, oxygen, nitrogen = (
            sum(share * atoms(formula).get(element, 0.0) for formula, share in shares.items()) for element in "CHON"
        )
        self.carbon_dioxide: Floats = carbon + fuel.number("carbon_by_mass", 0.0) / atomic_weights()["C"]
        self.water: Floats = (hydrogen + fuel.number("hydrogen_by_mass", 0.0) / atomic_weights()["H"]) / 2
        self.needed_oxygen: Floats = self.carbon_dioxide + self.water / 2 - oxygen / 2
        dry_flue = self.carbon_dioxide + nitrogen / 2 + NITROGEN_PER_OXYGEN * self.needed_oxygen
        self.excess_air = self._excess_air(dry_flue / self.needed_oxygen)
        self.spare_oxygen = self.excess_air * self.needed_oxygen
        self.flue_oxygen = self.spare_oxygen / (dry_flue + (1 + NITROGEN_PER_OXYGEN) * self.spare_oxygen)
        self.air_oxygen = self.needed_oxygen + self.spare_oxygen
        self.flue_nitrogen: Floats = nitrogen / 2 + NITROGEN_PER_OXYGEN * self.air_oxygen

        burning = sum(share * self._formation(formula) for formula, share in shares.items() if share.any())
        burnt = self.carbon_dioxide * self._formation("CO2") + self.water * _LIQUID_WATER
        of_an_oil = fuel.number("higher_heating_value")
        self.heating_value: Floats = np.where(np.isnan(of_an_oil), burning - burnt, of_an_oil)
        """The higher one, at 25 °C."""
        self.room = inputs["ambient_temperature"]
        self.flue_temperature = inputs.get("fuel.flue_temperature", inputs["hot_face_temperature"])
        self.air_temperature = inputs.get("fuel.air_temperature", self.room)

    def _excess_air(self, dry_flue_per_oxygen: Floats) -> Floats:
        inputs = self.inputs
        if "fuel.flue_oxygen" not in inputs:
            return inputs["fuel.excess_air"]
        if inputs.given("fuel.excess_air"):
            cause = "it cannot go with excess_air, since each sets the other"
            raise InputError("fuel.flue_oxygen", cause, "Keep one of the two.")
        oxygen = inputs["fuel.flue_oxygen"]
        return oxygen * dry_flue_per_oxygen / (1 - (1 + NITROGEN_PER_OXYGEN) * oxygen)

    def _species(self, *formulas: str) -> Sequence[tuple[float, Entry]]:
        return [(1.0, species_of(self.inputs, Term(1.0, formula, "gas"))) for formula in formulas]

    def _formation(self, formula: str) -> Floats:
        return enthalpy(self.inputs, self._species(formula))

    def _sensible(self, formula: str, temperature: Numbers) -> Floats:
        """J/mol, from 25 °C."""
        try:
            return enthalpy(self.inputs, self._species(formula), temperature) - self._formation(formula)
        except InputError as error:
            raise error.under("fuel") from None

    @property
    def co2_per_energy(self) -> Floats:
        """kg/J."""
        return self.carbon_dioxide * molar_mass("CO2") / self.heating_value

    def air_heat(self, temperature: Numbers = STANDARD) -> Floats:
        per_oxygen = self._sensible("O2", temperature) + NITROGEN_PER_OXYGEN * self._sensible("N2", temperature)
        return self.air_oxygen * per_oxygen

    def flue_heat(self, temperature: Numbers) -> Floats:
        """With the heat that evaporates its water."""
        gases = {"CO2": self.carbon_dioxide, "H2O": self.water, "O2": self.spare_oxygen, "N2": self.flue_nitrogen}
        sensible = sum(moles * self._sensible(formula, temperature) for formula, moles in gases.items())
        return sensible + self.water * (self._formation("H2O") - _LIQUID_WATER)

    def available_heat(self, hot_face: Floats | None = None) -> Floats:
        """At full temperature, or while a cycle's ramp has the `hot_face` at this temperature.

        A recuperator keeps its effectiveness, so the air's rise over the room follows that of the flue gas.
        """
        flue, air = self.flue_temperature, self.air_temperature
        if hot_face is not None and "fuel.flue_temperature" not in self.inputs:
            share = np.clip((hot_face - self.room) / np.maximum(flue - self.room, _LEAST_RISE), 0, 1)
            flue, air = hot_face, self.room + (air - self.room) * share
        return 1 + (self.air_heat(air) - self.flue_heat(flue)) / self.heating_value

    def check(self, result: Result) -> None:
        inputs = self.inputs
        if "fuel.flue_temperature" in inputs:
            cause = "it is below ambient_temperature"
            result.reject(
                self.flue_temperature < self.room, "fuel.flue_temperature", cause, "Raise it, or leave it out."
            )
            result.warn(
                self.flue_temperature < inputs["hot_face_temperature"] - _COLD_FLUE,
                "fuel.flue_temperature is far below the hot face, so the fuel may be understated. Give it as the gas "
                "leaves the chamber, before any recuperator. Only a furnace in counterflow has so cold a flue.",
            )
        if "fuel.air_temperature" in inputs:
            result.reject(
                self.air_temperature > np.maximum(self.flue_temperature, self.room),
                "fuel.air_temperature",
                "it is above the temperature of the flue gas that warms the air",
                "Lower it. fuel.flue_temperature is taken before the recuperator.",
            )
        if inputs.wanted is None:
            warn_of_short_tables(self._species("N2"), self.flue_temperature, result)
