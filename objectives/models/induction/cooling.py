"""The cooling water in the coil: its flow, its pressure drop and the copper's temperature."""

from dataclasses import dataclass

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Result
from objectives.models.induction.heater import Heater
from objectives.models.induction.tables import bend_loss, water_properties

WATER_HEAT_CAPACITY = 4.187e6
"""J/(m³ K)."""
WATER_DENSITY = 1000.0
_LEAST_LOAD = 1e-9


@dataclass(frozen=True)
class WaterChannel:
    area: Floats
    diameter: Floats
    """The hydraulic diameter."""
    helix_diameter: Floats
    heated_area: Floats
    """The side of the bore that faces the billet, over all turns."""


def water_flow(heater: Heater, load: Floats) -> Floats:
    """The flow [m³/s] that carries a `load` [W] away: V = P/(c·ΔTw)."""
    return np.maximum(load, _LEAST_LOAD) / (WATER_HEAT_CAPACITY * heater.inputs["water_temperature_rise"])


def add_cooling(heater: Heater, passage: WaterChannel, load: Floats, result: Result) -> None:
    """Add the cooling outputs for a `load` [W], with the correlations for turbulent flow of `tables.SOURCE`.

    Nu = 0.023(1 + 3.54d/(D₁ + d))·Pr^0.43·Re^0.8, and Δp = (0.316Re^−0.25·kr·πDh/d + ξ)·(n/ns)·ρv²/2.
    """
    inputs, bore = heater.inputs, passage.diameter
    conductivity, viscosity, prandtl = water_properties(heater.water_temperature)
    flow, sections = water_flow(heater, load), inputs["cooling_sections"]
    velocity = flow / (sections * passage.area)
    reynolds = velocity * bore / viscosity
    nusselt = 0.023 * (1 + 3.54 * bore / (heater.coil_diameter + bore)) * prandtl**0.43 * reynolds**0.8
    outlet = inputs["water_inlet_temperature"] + inputs["water_temperature_rise"]
    friction = 0.316 * reynolds**-0.25 * inputs["roughness_factor"] * np.pi * passage.helix_diameter / bore
    heads = (friction + bend_loss(passage.helix_diameter / bore, reynolds)) * result["turns"] / sections
    result["cooling_load"], result["water_flow"], result["water_velocity"] = load, flow, velocity
    result["hydraulic_diameter"], result["reynolds_number"] = bore, reynolds
    result["pressure_drop"] = heads * WATER_DENSITY * velocity**2 / 2
    result["copper_temperature"] = outlet + load * bore / (nusselt * conductivity * passage.heated_area)
