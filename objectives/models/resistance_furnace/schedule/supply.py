"""The power that the elements can give: from a nameplate, or from their resistance."""

from dataclasses import dataclass

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Inputs
from objectives.errors import InputError
from objectives.models.heater.circuit import COLD
from objectives.models.resistance_furnace.field.banks import circuits, cold_powers
from objectives.physics.curves import Curves

_RESISTANCE = "heater.element_resistance"
POWER_INPUTS = (
    "available_power",
    "rated_voltage",
    "supply_voltage",
    "element_ageing",
    _RESISTANCE,
    "heater.voltage",
    "heater.supply.voltage",
)


@dataclass(frozen=True)
class Supply:
    cold_power: Floats
    """With the elements at 20 °C. It is infinite if the study gives no power."""
    resistivity: Curves | None
    """The elements' resistivity, if their power follows it."""

    @property
    def is_limited(self) -> bool:
        return bool(np.isfinite(self.cold_power[0]))

    def at(self, temperature: Floats) -> Floats:
        """Full power [W] with the elements at the chamber's temperature [K]: P = P₂₀·ρ(20 °C)/ρ(T)."""
        if self.resistivity is None:
            return self.cold_power
        return self.cold_power * self.resistivity(COLD) / self.resistivity(temperature)


def read_supply(inputs: Inputs) -> Supply:
    """P = P_rated·(V/V_rated)², or the sum of U²/R over the elements; either is divided by 1 + `element_ageing`."""
    powers, ageing = cold_powers(inputs), 1 + inputs["element_ageing"]
    _check_keys(inputs, bool(powers))
    if powers:
        first, *others = (
            heater.entries("alloy", "alloys").curve("resistivity") for heater in circuits(inputs).values()
        )
        total, top = powers[0], np.max([inputs.get(f"{path}.to", 0.0) for path in inputs.items("schedule")], axis=0)
        # A firing follows one alloy. Banks of other alloys count so that the sum is right at the program's top.
        for power, resistivity in zip(powers[1:], others, strict=True):
            total = total + power * (resistivity(COLD) / resistivity(top)) / (first(COLD) / first(top))
        return Supply(total / ageing, first)
    voltage_ratio = inputs.get("supply_voltage", 1.0) / inputs.get("rated_voltage", 1.0)
    return Supply(inputs.get("available_power", np.inf) * voltage_ratio**2 / ageing, None)


def _check_keys(inputs: Inputs, by_resistance: bool) -> None:
    if by_resistance and "available_power" in inputs:
        cause = f"it cannot go with {_RESISTANCE}, which sets the power too"
        raise InputError("available_power", cause, "Keep one of the two.")
    for given, other in (("rated_voltage", "supply_voltage"), ("supply_voltage", "rated_voltage")):
        if given in inputs and "available_power" not in inputs:
            fix = f"Add available_power. With {_RESISTANCE}, set heater.voltage to the supply's voltage instead."
            raise InputError(given, "it scales available_power, which is missing", fix)
        if given in inputs and other not in inputs:
            raise InputError(other, f"it is missing, and {given} needs it", "Give both voltages, or neither.")
