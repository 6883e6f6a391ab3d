"""The gas in the pores of a solid: k = k_in_air + porosity·(k_gas − k_air).

The rule puts the gas and the solid side by side. It is an estimate, and was compared with no measurement.
"""

from functools import cache, lru_cache

import numpy as np

from objectives.arrays import Bools, Floats
from objectives.contract import Entries, Inputs
from objectives.physics.curves import INTEGRAL, SLOPE, START, VALUE, Curve, Curves, pack
from objectives.physics.gases import AIR, GASES

CONDUCTING_GASES = ("hydrogen", "helium", "carburizing", "endothermic")
"""The gases that conduct better than air. No credit is taken for those that conduct less."""
LEAST_PRESSURE = 10e3
"""Pa. Below this the gas's free path nears the size of the pores, and the rule does not hold."""
_TEMPERATURES = np.geomspace(250.0, 4000.0, 12)
_HOTTEST = 10_000.0


def has_conducting_gas(inputs: Inputs) -> bool:
    return inputs.word("gas") in CONDUCTING_GASES


def gas_fills_pores(inputs: Inputs) -> Bools:
    """The designs in which the rule applies."""
    return (inputs["gas_pressure"] >= LEAST_PRESSURE) & has_conducting_gas(inputs)


def gas_share(inputs: Inputs, material: Entries) -> Floats:
    """The factor on k_gas − k_air for each design: the porosity where the rule applies, and 0 elsewhere."""
    return np.where(gas_fills_pores(inputs), material.number("porosity", 0.0), 0.0)


@cache
def excess_conductivity(gas: str) -> Curve:
    """k_gas − k_air [W/(m·K)] against temperature [K]."""
    excess = GASES[gas].conductivity(_TEMPERATURES) - AIR.conductivity(_TEMPERATURES)
    return Curve(tuple(_TEMPERATURES), tuple(excess))


@lru_cache(maxsize=64)
def conductivity_tables(in_air: tuple[Curve, ...], gas: str) -> tuple[Floats, Floats]:
    """Two packed tables with the same segments. The first plus w times the second is k_in_air + w·(k_gas − k_air)."""
    solids: list[Curve] = []
    gases: list[Curve] = []
    for curve in in_air:
        points = np.unique([*curve.segments[:, START], *_TEMPERATURES, _HOTTEST])
        for source, refined in ((curve, solids), (excess_conductivity(gas), gases)):
            refined.append(Curve(tuple(points), tuple(Curves.of(source, len(points))(points))))
    solid_table, gas_table = pack(tuple(solids)), np.zeros_like(pack(tuple(solids)))
    for column in (VALUE, SLOPE, INTEGRAL):
        gas_table[:, :, column] = np.nan_to_num(pack(tuple(gases))[:, :, column], posinf=0.0)
    return solid_table, gas_table
