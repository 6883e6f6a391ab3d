"""The one table of gases, and the heat that a gas carries across a gap.

Conductivity and viscosity follow a power law up to 500 K, which bends above that:
y = y₃₀₀·exp(a·ln(T/300 K) + b·max(0, ln(T/500 K))²). The fits are to CoolProp from 270 to 2000 K (water vapour from
280 to 1200 K). Both properties hardly depend on pressure below a few MPa.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from objectives.arrays import Floats, Ints, Numbers, Record, Records
from objectives.numerics.kernels import jitable
from objectives.physics.constants import ATMOSPHERE, GAS_CONSTANT, GRAVITY

Fit = tuple[float, float, float]
"""The value at 300 K, then a and b."""
_FIT_TEMPERATURE = 300.0
_BEND = math.log(500.0 / _FIT_TEMPERATURE)

GAS = np.dtype(
    [("conductivity", float, (3,)), ("viscosity", float, (3,))]
    + [(name, float) for name in ("molar_mass", "heat_capacity_ratio", "accommodation")]
)
"""A gas as the kernels take it."""


@dataclass(frozen=True)
class Gas:
    molar_mass: float
    """kg/mol."""
    specific_heat: float
    """J/(kg·K) at constant pressure: the mean from 20 to 1000 °C, in round figures."""
    heat_capacity_ratio: float
    conductivity_fit: Fit
    viscosity_fit: Fit
    accommodation: float
    """The thermal accommodation coefficient on a technical surface; an estimate."""
    reducing: bool = False
    oxidizing: bool = False
    estimate: bool = False
    """The gas is a mixture whose figures are estimates."""

    def conductivity(self, temperature: Numbers) -> Floats:
        """Thermal conductivity [W/(m·K)] at `temperature` [K]."""
        return _evaluate(np.array(self.conductivity_fit), temperature)

    def viscosity(self, temperature: Numbers) -> Floats:
        """Dynamic viscosity [Pa·s] at `temperature` [K]."""
        return _evaluate(np.array(self.viscosity_fit), temperature)

    @property
    def record(self) -> Records:
        row = (self.conductivity_fit, self.viscosity_fit, self.molar_mass, self.heat_capacity_ratio, self.accommodation)
        return np.array([row], GAS)


def _evaluate(fit: Floats, temperature: Numbers) -> Floats:
    x = np.log(temperature / _FIT_TEMPERATURE)
    return np.asarray(fit[0] * np.exp(fit[1] * x + fit[2] * np.maximum(x - _BEND, 0) ** 2))


_AIR_MOLAR_MASS = 28.96e-3
_AIR_VISCOSITY = 15.8e-6 * ATMOSPHERE * _AIR_MOLAR_MASS / (GAS_CONSTANT * _FIT_TEMPERATURE)
"""Pa·s at 300 K, from a kinematic viscosity of 15.8 mm²/s at 1 atm."""
AIR = Gas(_AIR_MOLAR_MASS, 1100.0, 1.4, (0.0264, 0.81, -0.0431), (_AIR_VISCOSITY, 0.74, -0.0631), 0.9, oxidizing=True)
_NITROGEN = Gas(28.01e-3, 1100.0, 1.4, (0.02597, 0.8080, 0.0093), (17.85e-6, 0.7214, -0.0381), 0.9)
_HYDROGEN = Gas(2.016e-3, 14900.0, 1.4, (0.1867, 0.7190, 0.0915), (8.938e-6, 0.6953, 0.0069), 0.3, reducing=True)


def _protective_gas(molar_mass: float, specific_heat: float, hydrogen_weight: float) -> Gas:
    """A mixture with k = w·k_hydrogen + (1 − w)·k_nitrogen, and nitrogen's other properties.

    The weight w puts k midway between the arithmetic and the harmonic mean by volume. That is an estimate.
    """
    temperatures = np.geomspace(_FIT_TEMPERATURE, 2000.0, 9)
    mixed = hydrogen_weight * _HYDROGEN.conductivity(temperatures)
    mixed += (1 - hydrogen_weight) * _NITROGEN.conductivity(temperatures)
    x = np.log(temperatures / _FIT_TEMPERATURE)
    terms = np.column_stack([np.ones_like(x), x, np.maximum(x - _BEND, 0) ** 2])
    logarithm, a, b = np.linalg.lstsq(terms, np.log(mixed), rcond=None)[0]
    return replace(
        _NITROGEN,
        molar_mass=molar_mass,
        specific_heat=specific_heat,
        conductivity_fit=(math.exp(logarithm), float(a), float(b)),
        reducing=True,
        estimate=True,
    )


_CARBURIZING = _protective_gas(17.6e-3, 1750.0, 0.25)  # 40 % hydrogen, 20 % carbon monoxide, 40 % nitrogen
GASES = {
    "air": AIR,
    "nitrogen": _NITROGEN,
    "argon": Gas(39.95e-3, 520.0, 5 / 3, (0.01784, 0.7787, -0.0741), (22.74e-6, 0.7793, -0.0715), 0.9),
    "helium": Gas(4.003e-3, 5193.0, 5 / 3, (0.156, 0.6942, 0.0037), (19.93e-6, 0.6924, 0.0105), 0.3),
    "hydrogen": _HYDROGEN,
    "water-vapour": Gas(
        18.015e-3, 2150.0, 1.33, (0.01856, 1.2967, 0.1515), (9.767e-6, 1.1250, -0.0207), 0.9, oxidizing=True
    ),
    "carburizing": _CARBURIZING,
    "endothermic": _CARBURIZING,
    "ammonia": _protective_gas(8.52e-3, 3550.0, 0.53),  # cracked: 75 % hydrogen, 25 % nitrogen
    "exothermic": _protective_gas(25.7e-3, 1230.0, 0.07),  # rich: about 12 % hydrogen
}
REDUCING_GASES = tuple(name for name, gas in GASES.items() if gas.reducing)


def viscosity_of(names: Sequence[str | bool], index: Ints, temperature: Numbers) -> Floats:
    """Dynamic viscosity [Pa·s] at `temperature` [K] for a batch in which design i has the gas `names[index[i]]`."""
    fits = np.array([GASES[str(name)].viscosity_fit for name in names])
    return _evaluate(fits[index].T, temperature)


@jitable
def fitted_value(fit: Fit, log_ratio: float) -> float:
    """The value of a fit at `log_ratio` = ln(T/300 K), for kernels."""
    return fit[0] * math.exp(fit[1] * log_ratio + fit[2] * max(log_ratio - _BEND, 0.0) ** 2)


@jitable
def gas_transport(conductivity_fit: Fit, viscosity_fit: Fit, temperature: float) -> tuple[float, float]:
    """Conductivity [W/(m·K)] and dynamic viscosity [Pa·s] at `temperature` [K], for kernels."""
    log_ratio = math.log(temperature / _FIT_TEMPERATURE)
    return fitted_value(conductivity_fit, log_ratio), fitted_value(viscosity_fit, log_ratio)


@jitable
def gap_coefficient(gas: Record, pressure: float, width: float, hot: float, cold: float) -> float:
    """Heat transfer coefficient [W/(m²·K)] of the gas in a gap of `width` [m], at `pressure` [Pa].

    1/h = width/(Nu·k) + 1/h_molecular, with all properties at the mean of `hot` and `cold` [K].
    Nu = max(1, 0.18·Ra^¼) is the usual law for an enclosed layer, and Knudsen's free-molecule conductance is
    h_molecular = α/(2 − α)·(γ + 1)/(γ − 1)·p·√(R/(8π·M·T)).
    """
    mean = 0.5 * (hot + cold)
    conductivity, viscosity = gas_transport(gas["conductivity"], gas["viscosity"], mean)
    ratio, molar_mass, accommodation = gas["heat_capacity_ratio"], gas["molar_mass"], gas["accommodation"]
    density = pressure * molar_mass / (GAS_CONSTANT * mean)
    specific_heat = ratio * GAS_CONSTANT / ((ratio - 1) * molar_mass)
    rayleigh = GRAVITY * abs(hot - cold) * width**3 * density**2 * specific_heat / (mean * viscosity * conductivity)
    nusselt = max(1.0, 0.18 * math.sqrt(math.sqrt(rayleigh)))
    molecular = (
        accommodation
        / (2 - accommodation)
        * (ratio + 1)
        / (ratio - 1)
        * pressure
        * math.sqrt(GAS_CONSTANT / (8 * math.pi * molar_mass * mean))
    )
    coefficient: float = molecular / (1 + molecular * width / (nusselt * conductivity))
    return coefficient


def room_density(name: str) -> float:
    """The density [kg/m³] at 20 °C and 101325 Pa. A word that names no gas, such as "vacuum", stands for air."""
    return ATMOSPHERE * GASES.get(name, AIR).molar_mass / (GAS_CONSTANT * 293.15)
