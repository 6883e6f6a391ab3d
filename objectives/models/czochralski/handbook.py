"""The guide's nine heat items as printed, with their mistakes. Kilocalories are converted to SI."""

import numpy as np

from objectives.arrays import Floats
from objectives.models.czochralski.zone import Zone, disc, exchange_area, ring
from objectives.units import HOUR, celsius

MISTAKES = (
    "The handbook method keeps the guide's mistakes: equation 1 lacks the heater's area, equation 10 lets only the "
    "melt radiate through the opening, equation 11 is not a power, and equations 14, 16 and 17 use cold properties. "
    'Size a puller with method = "physical".'
)
BLACK_BODY = 5.699e-8
CONDUCTIVITY = 116.3
CRUCIBLE = celsius(1500)
BELOW, ABOVE, SURROUNDINGS = 1823.0, 1873.0, 373.0
COVER_VIEW_FACTOR, MELT_EMISSIVITY, PEDESTAL_COEFFICIENT = 0.5, 0.46, 93.04
ARGON_HEAT = 921.1 * 580.0
CHARGE_HEAT = 2.931e6
GRAPHITE_SPECIFIC_HEAT, HOT_PARTS_RISE, SHIELDS_RISE, WARMING_TIME = 671.6, 1605.0, 680.0, 2 * HOUR


def heat_items(zone: Zone) -> dict[str, Floats]:
    inputs = zone.inputs
    wall, grey = inputs["wall_temperature"], BLACK_BODY * zone.graphite.emissivity
    # Insulation that is not a stack of shields is rejected, but must still give a number.
    side, bottom, top = (np.nan_to_num(pack.count, nan=2.0) for pack in zone.packs)
    inside, outside = (np.pi * diameter * zone.inner_height for diameter in (zone.inner_diameter, zone.outer_diameter))
    cloth = zone.side.material.emissivity
    resistance = (
        np.pi * zone.heater_diameter * zone.heater_height / zone.heater_to_side()
        + (side - 1) / (exchange_area(inside, cloth, outside, cloth) / inside * (inside + outside) / 2)
        + 1 / zone.side_to_wall(zone.inner_height)
    )
    drop, conductance = CRUCIBLE - wall, CONDUCTIVITY * zone.pedestal_area
    decay = np.sqrt(PEDESTAL_COEFFICIENT * np.pi * inputs["pedestal_diameter"] / conductance)
    cover = COVER_VIEW_FACTOR * ring(zone.outer_diameter, zone.opening)
    melt = MELT_EMISSIVITY * disc(inputs["crucible_diameter"])
    conducted = 2 * CONDUCTIVITY * inputs["lead_area"] * drop / inputs["lead_length"]
    warmed = HOT_PARTS_RISE * inputs["hot_parts_mass"] + SHIELDS_RISE * inputs["shield_mass"]
    return {
        "side_loss": BLACK_BODY * (inputs["heater_temperature"] ** 4 - wall**4) / resistance,
        "bottom_loss": grey * ring(zone.inner_diameter, zone.hole) * (BELOW**4 - SURROUNDINGS**4) / (bottom + 1),
        "top_loss": grey * cover * (ABOVE**4 - SURROUNDINGS**4) / (top + 1),
        "opening_loss": BLACK_BODY * melt * (inputs["melt_temperature"] ** 4 - wall**4),
        "pedestal_loss": conductance * drop * decay * inputs["pedestal_length"],
        "lead_loss": conducted + inputs["max_current"] ** 2 * zone.lead_resistance,
        "gas_loss": ARGON_HEAT * inputs["argon_flow"],
        "charge_heating_power": CHARGE_HEAT * inputs["charge_mass"] / inputs["melt_time"],
        "structure_heating_power": GRAPHITE_SPECIFIC_HEAT * warmed / WARMING_TIME,
    }
