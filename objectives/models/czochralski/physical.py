"""The heat balance, from the melt outwards to the supply."""

from dataclasses import dataclass

import numpy as np

from objectives.arrays import Floats, Numbers
from objectives.models.czochralski import packs
from objectives.models.czochralski.declarations import MELTING_POINT
from objectives.models.czochralski.packs import COLD_START, PackFlow, Path
from objectives.models.czochralski.zone import Zone, cup_area, disc, exchange_area
from objectives.physics.constants import STEFAN_BOLTZMANN
from objectives.units import celsius

# Silicon, from the JANAF tables: J/kg from 20 °C to the melting point, J/kg of fusion, and J/(kg·K) of the liquid.
SOLID_HEAT, FUSION_HEAT, LIQUID_SPECIFIC_HEAT = 1.284e6, 1.788e6, 968.0
QUARTZ_SPECIFIC_HEAT = 1150.0
MELT_EMISSIVITY = 0.2
CAVITY_GREYNESS = 0.2
"""Fully open, the cavity radiates 1/(1 + this) of a black body."""
MELT_COEFFICIENT = 1300.0
"""W/(m²·K) from crucible to melt, fitted to the guide's 50 K between them."""
PEDESTAL_COEFFICIENT, PEDESTAL_SURROUNDINGS = 93.0, celsius(300)
_ENDLESS_FIN = 50.0
ARGON_HEAT = 928.0 * 580.0
"""Heat [J] that warms a normal m³ of argon from 20 °C to 600 °C."""


@dataclass(frozen=True)
class State:
    """One balance: the end of the meltdown, or holding."""

    items: dict[str, Floats]
    """The nine heat items [W], by the name of their output."""
    crucible: Floats
    heater: Floats
    to_crucible: Floats
    """Heat that the heater radiates to the susceptor [W]."""
    conduction_integral: Floats
    """∫k dT of the graphite, from the wall to the crucible."""
    current: Floats
    passages: list[PackFlow]
    stored_in_crucible: Floats
    """Heat [J] in crucible, susceptor and pedestal."""
    stored_around: Floats
    """Heat [J] in heater and insulation."""

    @property
    def power(self) -> Floats:
        return sum(self.items.values(), np.zeros(len(self.current)))


def balance(zone: Zone, paths: list[Path], *, melting: bool) -> State:
    """While melting, all stored heat is spread evenly over the melting time; while holding, none is stored."""
    inputs, graphite = zone.inputs, zone.graphite
    melt, wall = inputs["melt_temperature"], inputs["wall_temperature"]
    rate: Numbers = 1 / inputs["melt_time"] if melting else 0.0
    at_start = graphite.specific_heat.integral(COLD_START)

    black = STEFAN_BOLTZMANN * (melt**4 - wall**4)
    charge = rate * inputs["charge_mass"] * (SOLID_HEAT + FUSION_HEAT + LIQUID_SPECIFIC_HEAT * (melt - MELTING_POINT))
    opening = black * disc(zone.opening) / (1 + CAVITY_GREYNESS * (zone.opening / zone.bore) ** 2)
    from_surface = MELT_EMISSIVITY * black * disc(np.minimum(zone.opening, zone.melt_diameter))
    crucible = melt + (charge + from_surface) / (MELT_COEFFICIENT * cup_area(zone.melt_diameter, zone.melt_depth))
    integral = graphite.conductivity.integral(crucible) - graphite.conductivity.integral(wall)
    pedestal = pedestal_loss(zone, crucible, integral / (crucible - wall))
    stored = zone.quartz_mass * QUARTZ_SPECIFIC_HEAT * (crucible - COLD_START)
    stored += (zone.susceptor_mass + zone.pedestal_mass) * (graphite.specific_heat.integral(crucible) - at_start)

    to_crucible = opening + pedestal + charge + rate * stored
    girth = np.pi * inputs["crucible_height"]
    gap = exchange_area(girth * zone.susceptor_diameter, graphite.emissivity, girth * zone.bore, graphite.emissivity)
    heater = (crucible**4 + to_crucible / (STEFAN_BOLTZMANN * gap)) ** 0.25

    ends = (heater + crucible) / 2
    passages = [
        packs.solve(path, hot, wall, storing=melting) for path, hot in zip(paths, (heater, ends, ends), strict=True)
    ]
    around = zone.heater_mass * (graphite.specific_heat.integral(heater) - at_start)
    around += sum(mass * passage.stored for mass, passage in zip(zone.pack_masses, passages, strict=True))

    items = {
        "side_loss": passages[0].flow,
        "bottom_loss": passages[1].flow,
        "top_loss": passages[2].flow,
        "opening_loss": opening,
        "pedestal_loss": pedestal,
        "gas_loss": ARGON_HEAT * inputs["argon_flow"],
        "charge_heating_power": charge,
        "structure_heating_power": rate * (stored + around),
    }
    # Half of each lead's Joule heat goes to its contact, and half back into the zone.
    conducted = 2 * inputs["lead_area"] * integral / inputs["lead_length"]
    current = np.sqrt((sum(items.values()) + conducted) / (zone.heater_resistance + zone.lead_resistance))
    items["lead_loss"] = conducted + current**2 * zone.lead_resistance
    return State(items, crucible, heater, to_crucible, integral, current, passages, stored, around)


def pedestal_loss(zone: Zone, crucible: Floats, conductivity: Floats) -> Floats:
    """Heat [W] that enters the pedestal, taken as a fin with both ends at fixed temperatures.

    Q = kAμ·(θ₀·cosh μL − θ₁)/sinh μL, with μ = √(hπd/(kA)) and the ends' excess θ over the surroundings
    (Incropera et al., Fundamentals of Heat and Mass Transfer, chapter 3).
    """
    inputs, conductance = zone.inputs, conductivity * zone.pedestal_area
    decay = np.sqrt(PEDESTAL_COEFFICIENT * np.pi * inputs["pedestal_diameter"] / conductance)
    length = np.minimum(decay * inputs["pedestal_length"], _ENDLESS_FIN)
    hot, cold = crucible - PEDESTAL_SURROUNDINGS, inputs["wall_temperature"] - PEDESTAL_SURROUNDINGS
    return conductance * decay * (hot * np.cosh(length) - cold) / np.sinh(length)
