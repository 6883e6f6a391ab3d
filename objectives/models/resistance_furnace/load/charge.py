"""The load with its fixtures: masses, heat content, and how it takes heat from the furnace."""

from dataclasses import dataclass

import numpy as np

from objectives.arrays import Bools, Floats, Numbers
from objectives.contract import Inputs
from objectives.errors import InputError
from objectives.models.resistance_furnace.load.reactions import read_reaction
from objectives.physics.constants import STEFAN_BOLTZMANN
from objectives.physics.curves import Curves
from objectives.units import celsius

BOILING = celsius(100)
WATER_SPECIFIC_HEAT, EVAPORATION_HEAT, STEAM_SPECIFIC_HEAT = 4186.0, 2.257e6, 2000.0
LEAST_RISE = 1e-3
"""K. A load that is to rise by less is rejected, but still computed with this much."""
LEAST_LEAD = 5.0
"""K. A furnace must be this much hotter than its load's final temperature."""
DEFAULT_EMISSIVITY = 0.8
_SHAPE_DIVISORS = {"plate": 3.0, "cylinder": 4.0}
_FIXTURES_SHARE = 0.25
"""An estimate for fixtures without a load: their area as a share of the walls'."""


@dataclass(frozen=True)
class Exchange:
    """Heat transfer from the furnace to the load's mean temperature."""

    area: Floats
    emissivity: Floats
    """The effective emissivity of load and walls together."""
    convection: Floats
    resistance: Floats
    """The resistance r inside the load [m² K/W]."""

    def coefficient(self, furnace: Numbers, load: Numbers) -> Floats:
        """α = εσ(F² + T²)(F + T) + h [W/(m² K)] at the surface, by Murashkevich 2014, equations 25-29."""
        return self.emissivity * STEFAN_BOLTZMANN * (furnace**2 + load**2) * (furnace + load) + self.convection

    def flux(self, furnace: Numbers, load: Numbers) -> Floats:
        """q = (F − T)/(1/α + r) [W/m²], for the furnace at F and the load's mean at T [K]."""
        return (furnace - load) / (1 / self.coefficient(furnace, load) + self.resistance)


class Charge:
    """One batch, or one tray. Its heat content is a sensible part plus steps: water, transitions and reactions.

    `default_target` stands in for the final temperature where there is no load, or a schedule needs none.
    """

    def __init__(
        self,
        inputs: Inputs,
        exhaust_temperature: Floats,
        *,
        start: Floats | None = None,
        default_target: Floats | None = None,
    ) -> None:
        if default_target is None:
            _require_load(inputs)
        self.inputs, mass = inputs, inputs.get("load.mass", 0.0)
        self.water = mass * inputs.get("load.moisture", 0.0)
        self.dry_mass = mass - self.water
        self.volume = mass / inputs.get("load.bulk_density", 1.0)
        self.area = inputs.get("load.area", 6 * self.volume ** (2 / 3))
        self.start = inputs.get("load.initial_temperature", inputs["ambient_temperature"] if start is None else start)
        final = inputs.get("load.final_temperature", np.nan if default_target is None else default_target)
        self.target = np.maximum(final, self.start + LEAST_RISE)
        self.load_bodies = [(self.dry_mass, _specific_heat(inputs, "load"))] if "load" in inputs else []
        fixtures = [(inputs[f"{path}.mass"], _specific_heat(inputs, path)) for path in inputs.items("fixtures")]
        self.bodies: list[tuple[Floats, Curves]] = [*self.load_bodies, *fixtures]
        """The mass and specific heat of the dry load, then of each fixture."""
        self.reactions = {path: read_reaction(inputs, path) for path in inputs.items("load.reactions")}
        self.step_temperatures, self.step_heats = self._steps(exhaust_temperature)
        """One row for each step, the water first."""

    def _steps(self, exhaust_temperature: Floats) -> tuple[Floats, Floats]:
        inputs = self.inputs
        per_kg_of_water = (
            WATER_SPECIFIC_HEAT * np.maximum(BOILING - self.start, 0)
            + EVAPORATION_HEAT
            + STEAM_SPECIFIC_HEAT * np.maximum(exhaust_temperature - BOILING, 0)
        )
        temperatures, heats = [np.maximum(self.start, BOILING)], [self.water * per_kg_of_water]
        for path in (*inputs.items("load.transitions"), *self.reactions):
            heat = np.maximum(self.reaction_heat(path), 0) if path in self.reactions else inputs[f"{path}.heat"]
            temperatures.append(inputs[f"{path}.temperature"])
            heats.append(self.dry_mass * heat)
        if "load.material" in inputs and "load.transitions" not in inputs:
            material = inputs.entries("load.material", "loads")
            if any("latent_heat" in entry.values for entry in material.options):
                temperatures.append(material.number("melting_temperature", BOILING))
                heats.append(self.dry_mass * material.number("latent_heat", 0.0))
        # A load goes as far as its zones or its program take it. Otherwise it stops at its target.
        end = np.inf if inputs.word("operation") in ("continuous", "schedule") else self.target
        return np.array(temperatures), np.where(self.passes(np.array(temperatures), end), heats, 0.0)

    def passes(self, temperature: Floats, end: Numbers) -> Bools:
        return np.asarray((self.start <= temperature) & (temperature <= end))

    def reaction_heat(self, path: str) -> Floats:
        """The heat [J/kg of dry load] that a reaction takes. It is negative if the reaction gives heat."""
        reaction = self.reactions[path]
        return reaction.enthalpy / reaction.solids_before * self.inputs[f"{path}.mass_fraction"]

    def sensible_heats(self, temperature: Numbers) -> list[Floats]:
        """m·∫c dT [J] of each body, from the start to `temperature`."""
        return [mass * _integral(curve, self.start, temperature) for mass, curve in self.bodies]

    def sensible_heat(self, temperature: Numbers) -> Floats:
        return np.asarray(sum(self.sensible_heats(temperature)))

    def capacity(self, temperature: Numbers) -> Floats:
        return np.asarray(sum(mass * curve(temperature) for mass, curve in self.bodies))

    def water_heat(self, latent_heat: Floats) -> Floats:
        """The water's share of the heat that the steps have taken, the coolest first."""
        before = np.where(self.step_temperatures < self.step_temperatures[0], self.step_heats, 0.0).sum(axis=0)
        return np.asarray(np.clip(latent_heat - before, 0, self.step_heats[0]))

    def exchange(self, wall_area: Floats) -> Exchange:
        """1/ε = 1/ε_load + (A/A_wall)(1/ε_wall − 1), by Murashkevich 2014, equation 26, and r = x/(nλ)."""
        inputs, area, resistance = self.inputs, _FIXTURES_SHARE * wall_area, np.zeros(self.inputs.size)
        if "load" in inputs:
            area = self.area
            resistance = inputs["load.half_thickness"] / inputs["load.conductivity"]
            resistance /= inputs.lookup("load.shape", _SHAPE_DIVISORS)
        walls = area / wall_area * (1 / inputs["wall_emissivity"] - 1)
        emissivity = 1 / (1 / inputs.get("load.emissivity", DEFAULT_EMISSIVITY) + walls)
        in_vacuum = atmosphere_of(inputs) == "vacuum"
        convection = np.zeros(inputs.size) if in_vacuum else inputs["convection_coefficient"]
        return Exchange(area, emissivity, convection, resistance)


def _specific_heat(inputs: Inputs, body: str) -> Curves:
    if f"{body}.specific_heat" in inputs:
        return inputs.curve(f"{body}.specific_heat")
    if f"{body}.material" not in inputs:
        raise InputError(f"{body}.specific_heat", "it is missing", "Add it, or name a material of the table loads.")
    return inputs.entries(f"{body}.material", "loads").curve("specific_heat")


def _require_load(inputs: Inputs) -> None:
    cause = f'it is missing, and operation = "{inputs.word("operation")}" needs it'
    if "load" not in inputs:
        raise InputError("load", cause, "Add [inputs.load], with the ware of one batch or tray.")
    if "load.final_temperature" not in inputs:
        raise InputError("load.final_temperature", cause, "Add the mean temperature that the load must reach.")


def _integral(curves: Curves, start: Floats, end: Numbers) -> Floats:
    if len(curves.options) == 1 and curves.options[0].kind == "constant":
        return np.asarray(curves.scale * curves.options[0].y[0] * (end - start))
    return curves.integral(end) - curves.integral(start)


def atmosphere_of(inputs: Inputs) -> str:
    if "atmosphere" in inputs:
        return inputs.word("atmosphere")
    return "vacuum" if "vacuum" in inputs else "air"
