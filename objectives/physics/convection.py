"""Heat transfer coefficients [W/(m² K)] from a surface to room air, for one design, callable from kernels.

The correlations are those of Incropera et al., Fundamentals of Heat and Mass Transfer, chapters 7 and 9.
"""

import math

import numpy as np

from objectives.arrays import Floats, Numbers
from objectives.numerics.kernels import jitable
from objectives.physics.constants import ATMOSPHERE, GAS_CONSTANT, GRAVITY
from objectives.physics.gases import AIR, gas_transport

WALL, ROOF, FLOOR, UPRIGHT_CYLINDER, LYING_CYLINDER = range(5)
PRANDTL = 0.705
"""Air's Prandtl number, which is within 1.5 % of this from 250 to 700 K."""
_AIR_CONDUCTIVITY, _AIR_VISCOSITY = AIR.conductivity_fit, AIR.viscosity_fit
_AIR_VOLUME_PER_KELVIN = GAS_CONSTANT / (AIR.molar_mass * ATMOSPHERE)
_WALL_FACTOR = 0.387 / (1 + (0.492 / PRANDTL) ** (9 / 16)) ** (8 / 27)
_CYLINDER_FACTOR = 0.387 / (1 + (0.559 / PRANDTL) ** (9 / 16)) ** (8 / 27)
_CROSS_FLOW_FACTOR = 0.62 * PRANDTL ** (1 / 3) / (1 + (0.4 / PRANDTL) ** (2 / 3)) ** 0.25


@jitable
def air_properties(temperature: float) -> tuple[float, float]:
    """Conductivity [W/(m·K)] and kinematic viscosity [m²/s] of air at 1 atm and `temperature` [K]."""
    conductivity, viscosity = gas_transport(_AIR_CONDUCTIVITY, _AIR_VISCOSITY, temperature)
    return conductivity, viscosity * _AIR_VOLUME_PER_KELVIN * temperature


@jitable
def natural_nusselt(surface: int, rayleigh: float) -> float:
    """Nusselt number of natural convection.

    Walls and cylinders follow Churchill and Chu, Nu = (a + b·Ra^(1/6))². A hot plate follows McAdams:
    0.27·Ra^¼ if it faces down, and the greater of 0.54·Ra^¼ and 0.15·Ra^⅓ if it faces up.
    """
    if surface == FLOOR:
        return 0.27 * math.sqrt(math.sqrt(rayleigh))
    if surface == ROOF:
        return max(0.54 * math.sqrt(math.sqrt(rayleigh)), 0.15 * math.pow(rayleigh, 1 / 3))
    if surface == LYING_CYLINDER:
        return (0.6 + _CYLINDER_FACTOR * math.pow(rayleigh, 1 / 6)) ** 2  # type: ignore[no-any-return]
    return (0.825 + _WALL_FACTOR * math.pow(rayleigh, 1 / 6)) ** 2  # type: ignore[no-any-return]


@jitable
def forced_nusselt(surface: int, reynolds: float) -> float:
    """Nusselt number of forced convection.

    Flow across a cylinder follows Churchill and Bernstein. Along a smooth plate the boundary layer is laminar or
    mixed: Nu = max(0.664·Re^½, 0.037·Re^0.8 − 871)·Pr^⅓.
    """
    if surface >= UPRIGHT_CYLINDER:
        wake = math.pow(1 + math.pow(reynolds / 282_000, 0.625), 0.8)
        return 0.3 + float(_CROSS_FLOW_FACTOR) * math.sqrt(reynolds) * wake
    return max(0.664 * math.sqrt(reynolds), 0.037 * math.pow(reynolds, 0.8) - 871) * math.pow(PRANDTL, 1 / 3)


@jitable
def room_air_coefficient(
    surface: int, length: float, flow_length: float, speed: float, temperature: float, ambient: float
) -> float:
    """Convection coefficient [W/(m²·K)] of a surface at `temperature` [K] in air at `ambient` [K] and `speed` [m/s].

    h³ = h_natural³ + h_forced³, where the first is taken over `length` and the second over `flow_length` [m].
    """
    film = 0.5 * (temperature + ambient)
    conductivity, viscosity = air_properties(film)
    rayleigh = GRAVITY * abs(temperature - ambient) * length**3 * PRANDTL / (film * viscosity**2)
    natural = natural_nusselt(surface, rayleigh) * conductivity / length
    if speed == 0:
        return natural
    forced = forced_nusselt(surface, speed * flow_length / viscosity) * conductivity / flow_length
    return math.pow(natural**3 + forced**3, 1 / 3)


@jitable
def handbook_coefficient(surface: int, temperature: float, ambient: float) -> float:
    """h = C·ΔT^¼ [W/(m²·K)]: Murashkevich et al. (2014), equation 48, with its root corrected."""
    factor = 3.3 if surface == ROOF else 1.6 if surface == FLOOR else 2.6
    return factor * math.sqrt(math.sqrt(abs(temperature - ambient)))


def rough_wind_coefficient(speed: Numbers) -> Floats:
    """Convection coefficient [W/(m²·K)] of a real casing in a wind of `speed` [m/s]; 0 in still air.

    h = 5.68 + 4.19·v, from the Harbison-Walker Handbook of Refractory Practice (2005), page UR-7.
    """
    return np.where(speed > 0, 5.68 + 4.19 * speed, 0.0)
