"""Gas flow through vacuum lines, from molecular to choked. A flow is a throughput pV/t, in Pa·m³/s."""

import math
from collections.abc import Sequence
from functools import reduce
from typing import Any, TypeVar

import numpy as np

from objectives.arrays import Floats, Record
from objectives.numerics.kernels import jitable
from objectives.physics.constants import GAS_CONSTANT
from objectives.physics.gases import AIR

_Value = TypeVar("_Value", float, Floats)

ROOM_TEMPERATURE = 293.15
_ENTRANCE_LOSS = 2.28
"""Dynamic pressures lost where laminar flow enters a tube (Langhaar)."""
_FRICTION_FACTOR = 0.03
"""Darcy's factor for turbulent flow; an estimate for a pipe with joints."""
_CHOKED_SPEED = 0.68
"""Choked flow through a hole, per area and inlet pressure, as a share of √(RT/M), for a heat capacity ratio of 1.4."""
_KNUDSEN_RATIO = 1.24
"""From Knudsen's formula for a long tube."""


def thermal_speed(molar_mass: _Value, temperature: _Value) -> _Value:
    """The isothermal speed of sound c = √(RT/M) [m/s], from the molar mass [kg/mol] and the temperature [K]."""
    speed: _Value = (GAS_CONSTANT * temperature / molar_mass) ** 0.5
    return speed


AIR_SPEED = thermal_speed(AIR.molar_mass, ROOM_TEMPERATURE)


def bore_area(diameter: _Value) -> _Value:
    return math.pi / 4 * diameter**2


def hole_conductance(diameter: _Value, speed: _Value) -> _Value:
    """Molecular conductance H = c·A/√(2π) [m³/s] of an open hole, by kinetic theory. `speed` is c [m/s]."""
    return speed * bore_area(diameter) / math.sqrt(2 * math.pi)


def tube_resistance(diameter: Floats, length: Floats, speed: Floats) -> Floats:
    """Molecular resistance [s/m³] of a tube of any length, without its entrance.

    R = (3L/4d)·[1 + 1/(3 + 3L/(3.5d))]/H(d), after Santeler (1986).
    """
    slenderness = length / diameter
    return 0.75 * slenderness * (1 + 1 / (3 + 3 * slenderness / 3.5)) / hole_conductance(diameter, speed)


def line_law(
    *, resistance: Floats, pieces: Sequence[tuple[Floats, Floats]], speed: Floats, viscosity: Floats
) -> dict[str, Floats]:
    """The coefficients that `line_inlet` takes, for pieces in series, each with its bore [m] and viscous length [m].

    A viscous flow Q needs p₁² − p₂² = max(laminar·Q + entrance·Q², turbulent·Q²). Poiseuille's and Darcy's terms add
    over the pieces. The entrance loss, the change of regime and choking belong to the narrowest piece.
    `resistance` [s/m³] is that of the whole line in molecular flow.
    """
    narrowest = reduce(np.minimum, [bore for bore, _ in pieces])
    entrance = _ENTRANCE_LOSS / (speed * bore_area(narrowest)) ** 2
    friction = sum(length / bore / (speed * bore_area(bore)) ** 2 for bore, length in pieces)
    return {
        "resistance": resistance,
        "laminar": 16 * math.pi * viscosity * sum(length / bore_area(bore) ** 2 for bore, length in pieces),
        "entrance": entrance,
        "turbulent": entrance + _FRICTION_FACTOR * friction,
        "crowding": narrowest / (2 * viscosity * speed),
        "choking": 1 / (_CHOKED_SPEED * speed * bore_area(narrowest)),
    }


def in_parallel(law: dict[str, Floats], copies: Floats) -> dict[str, Floats]:
    """The law of equal lines side by side, for their total flow."""
    linear = {key: law[key] / copies for key in ("resistance", "laminar", "choking")}
    return law | linear | {key: law[key] / copies**2 for key in ("entrance", "turbulent")}


@jitable
def line_inlet(law: Record, flow: Any, outlet: Any) -> Any:
    """The pressure [Pa] that drives `flow` through a line into `outlet` [Pa], in any regime. Takes numbers or arrays.

    The flow is (1 + x)/(1 + 1.24 x)·drop/resistance plus the viscous flow (Knudsen's interpolation), where
    x = d·(p₁ + p₂)/(2ηc). For a fixed x, the drop is the root of a quadratic. The factor with x hardly depends on the
    drop, so three passes are enough. Their number is fixed, which keeps the result smooth in the inputs.
    """
    drop = 0.0 * outlet
    for _ in range(3):
        crowding = law["crowding"] * (2 * outlet + drop)
        share = (1 + crowding) / (1 + _KNUDSEN_RATIO * crowding)
        drop = np.maximum(
            _drop(law["resistance"], share, law["laminar"], law["entrance"], flow, outlet),
            _drop(law["resistance"], share, 0.0, law["turbulent"], flow, outlet),
        )
    return np.maximum(outlet + drop, flow * law["choking"])


@jitable
def _drop(resistance: Any, share: Any, linear: Any, square: Any, flow: Any, outlet: Any) -> Any:
    """Solve drop·(2·outlet + drop) = linear·v + square·v², with v = flow − share·drop/resistance, in a stable form."""
    squares = flow * (linear + square * flow)
    slope, back = share * (linear + 2 * square * flow), 2 * outlet * resistance
    root = np.sqrt(back * (back + 2 * slope) + (share * linear) ** 2 + 4 * resistance**2 * squares)
    return 2 * resistance * squares / (back + slope + root + 1e-300)
