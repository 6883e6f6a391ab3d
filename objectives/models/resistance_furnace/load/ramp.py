"""The load's temperature through a ramp or through a tunnel's zones."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from objectives.arrays import Floats, Ints, Numbers, Records
from objectives.models.resistance_furnace.load import kernel
from objectives.models.resistance_furnace.load.charge import Charge, Exchange
from objectives.physics.constants import STEFAN_BOLTZMANN
from objectives.physics.curves import Curve, Curves, pack

_HISTORY_POINTS = 2000


@dataclass(frozen=True)
class Stage:
    """The furnace goes linearly from `start` to `end`. With no duration, it lasts until the load is at its target."""

    exchange: Exchange
    start: Floats
    end: Floats
    duration: Floats | None = None


@dataclass(frozen=True)
class LoadHistory:
    """What the load went through. The first three have one row for each stage."""

    durations: Floats
    exit_temperatures: Floats
    gains: Floats
    latent_heat: Floats
    peak_temperature: Floats
    soak_time: Floats
    """The time at or above the target, in the stages of constant temperature."""
    greatest_flux: Floats
    heating_rate: Floats
    cooling_rate: Floats
    history: Floats
    """Rows of time, furnace temperature and load temperature, for the last design."""


def rows_of(choices: Curves, curves: tuple[Curve, ...]) -> Ints:
    """For each design, the position of its curve among `curves`."""
    return np.array([curves.index(curve) for curve in choices.options], dtype=np.intp)[choices.index]


def pack_terms(size: int, terms: Sequence[tuple[Numbers, Curves]], curves: tuple[Curve, ...]) -> Records:
    """Weighted curves, such as masses with their specific heats, as `weighted_integral` takes them."""
    packed = np.zeros((size, len(terms)), kernel.TERM)
    for number, (weight, choices) in enumerate(terms):
        packed["weight"][:, number], packed["row"][:, number] = weight * choices.scale, rows_of(choices, curves)
    return packed


def pack_steps(charge: Charge) -> Records:
    order = np.argsort(charge.step_temperatures, axis=0)
    steps = np.zeros((charge.inputs.size, len(order)), kernel.STEP)
    steps["temperature"] = np.take_along_axis(charge.step_temperatures, order, axis=0).T
    steps["heat"] = np.take_along_axis(charge.step_heats, order, axis=0).T
    return steps


def heat_through(charge: Charge, stages: Sequence[Stage]) -> LoadHistory:
    size = charge.inputs.size
    curves = tuple(dict.fromkeys(curve for _, specific_heat in charge.bodies for curve in specific_heat.options))
    bodies, steps = pack_terms(size, charge.bodies, curves), pack_steps(charge)
    legs = np.zeros((size, len(stages)), kernel.LEG)
    for leg, stage in zip(legs.T, stages, strict=True):
        exchange = stage.exchange
        leg["start"], leg["end"] = stage.start, stage.end
        leg["duration"] = np.inf if stage.duration is None else stage.duration
        leg["area"], leg["radiation"] = exchange.area, exchange.emissivity * STEFAN_BOLTZMANN
        leg["convection"], leg["resistance"] = exchange.convection, exchange.resistance

    loads = np.zeros(size, kernel.LOAD)
    loads["temperature"] = loads["peak"] = charge.start
    loads["target"] = charge.target
    history = np.zeros((_HISTORY_POINTS, 3))
    kernel.heat_loads(size, loads, bodies, pack(curves), steps, legs, history)
    return LoadHistory(
        durations=legs["duration"].T,
        exit_temperatures=legs["exit_temperature"].T,
        gains=legs["gain"].T,
        latent_heat=loads["latent"],
        peak_temperature=loads["peak"],
        soak_time=loads["soak"],
        greatest_flux=loads["flux"],
        heating_rate=loads["heating_rate"],
        cooling_rate=loads["cooling_rate"],
        history=history[: loads["points"][-1]].T,
    )
