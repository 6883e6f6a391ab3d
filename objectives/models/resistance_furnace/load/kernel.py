"""The kernel that integrates dH/dt = A·q for a load.

Over a short stretch the load nears the furnace's temperature exponentially, with the time constant C/(A·U). Using that
solution keeps thin, stiff loads exact. At a step in its heat content the load stands still until the step is filled.
"""

import math

import numpy as np

from objectives.arrays import Floats, Record, Records
from objectives.numerics.kernels import jitable, kernel
from objectives.physics.curves import curve_integral

TERM = np.dtype([("weight", float), ("row", np.intp)])
"""A factor on one row of a table of curves."""
STEP = np.dtype([("temperature", float), ("heat", float)])
"""The steps are in rising order. `heat` is what the step has yet to take."""
_GIVEN = ("start", "end", "duration", "area", "radiation", "convection", "resistance")
LEG = np.dtype([(name, float) for name in (*_GIVEN, "exit_temperature", "gain")])
"""An infinite `duration` lasts until the load is at its target, and is replaced by that time."""
_STATE = ("temperature", "target", "time", "sensible", "capacity", "latent")
_EXTREMES = ("peak", "soak", "flux", "heating_rate", "cooling_rate")
LOAD = np.dtype([(name, float) for name in (*_STATE, *_EXTREMES)] + [("step", np.intp), ("points", np.intp)])

_RAMP_STEPS = 48
_WIDEST_CELL = 30.0
"""K, of the load's temperature in a steady furnace."""
_SETTLED = 1e-6
"""K. A load this near the furnace's temperature stays where it is."""
_NARROWEST_SECANT = 1e-3
_MOST_CELLS = 1000


@jitable
def weighted_integral(terms: Records, table: Floats, temperature: float) -> tuple[float, float]:
    """Σ w·∫y dT and Σ w·y. For masses and specific heats these are the sensible heat [J] and its slope [J/K]."""
    total, slope = 0.0, 0.0
    for number in range(len(terms)):
        integral, value = curve_integral(table, terms[number]["row"], temperature)
        total += terms[number]["weight"] * integral
        slope += terms[number]["weight"] * value
    return total, slope


@jitable
def _conductance(leg: Record, furnace: float, load: float) -> float:
    """A·U = A/(1/α + r) [W/K], as in `Exchange.flux`."""
    surface = leg["radiation"] * (furnace * furnace + load * load) * (furnace + load) + leg["convection"]
    conductance: float = leg["area"] * surface / (1 + surface * leg["resistance"])
    return conductance


@jitable
def _time_constant(load: Record, bodies: Records, table: Floats, leg: Record, furnace: float, end: float) -> float:
    """C/(A·U) [s] from the load's temperature to `end`. The mean capacity C misses no peak of a specific heat."""
    change, capacity = end - load["temperature"], load["capacity"]
    if abs(change) > _NARROWEST_SECANT:
        capacity = (weighted_integral(bodies, table, end)[0] - load["sensible"]) / change
    constant: float = capacity / _conductance(leg, furnace, end - 0.5 * change)
    return constant


@jitable
def _move(load: Record, bodies: Records, table: Floats, temperature: float) -> None:
    load["temperature"], load["peak"] = temperature, max(load["peak"], temperature)
    load["sensible"], load["capacity"] = weighted_integral(bodies, table, temperature)


@jitable
def _next_step(load: Record, steps: Records) -> float:
    """The temperature of the lowest step that is not yet filled."""
    while load["step"] < len(steps) and steps[load["step"]]["heat"] <= 0:
        load["step"] += 1
    return float(steps[load["step"]]["temperature"]) if load["step"] < len(steps) else math.inf


@jitable
def _fill_step(load: Record, step: Record, power: float, growth: float, span: float) -> float:
    """Feed the step a power that grows linearly, for no longer than `span`. Returns the time used."""
    heat = step["heat"]
    needed: float = 2 * heat / (power + math.sqrt(power * power + 2 * growth * heat))
    if needed > span:
        heat = min(heat, span * (power + 0.5 * growth * span))
    step["heat"] -= heat
    load["latent"] += heat
    return min(needed, span)


@jitable
def _note_rates(load: Record, leg: Record, power: float, rate: float) -> None:
    load["flux"] = max(load["flux"], power / leg["area"])
    load["heating_rate"], load["cooling_rate"] = max(load["heating_rate"], rate), max(load["cooling_rate"], -rate)


@jitable
def _record(load: Record, furnace: float, history: Floats) -> None:
    point = load["points"]
    if point < len(history):
        history[point, 0], history[point, 1], history[point, 2] = load["time"], furnace, load["temperature"]
        load["points"] = point + 1


@jitable
def _follow_ramp(load: Record, bodies: Records, table: Floats, steps: Records, leg: Record, history: Floats) -> None:
    rate, elapsed, number = (leg["end"] - leg["start"]) / leg["duration"], 0.0, 1
    constant = load["capacity"] / _conductance(leg, leg["start"], load["temperature"])
    while number <= _RAMP_STEPS:
        # Short steps at both ends: the start has a transient, and the end sets the lag.
        share = number / _RAMP_STEPS
        span = leg["duration"] * share * share * (3 - 2 * share) - elapsed
        furnace, now, halt = leg["start"] + rate * elapsed, load["temperature"], _next_step(load, steps)
        used, gap = span, furnace - now
        if span > 0 and now >= halt and gap > 0:
            power = gap * _conductance(leg, furnace, now)
            last = (gap + rate * span) * _conductance(leg, furnace + rate * span, now)
            growth = max(last - power, 0.0) / span
            used = _fill_step(load, steps[load["step"]], power, growth, span)
            power += growth * used
            _note_rates(load, leg, power, power / load["capacity"] if used < span else 0.0)
        elif span > 0:
            guess = now + (gap + rate * span) * span / (span + constant)
            constant = _time_constant(load, bodies, table, leg, furnace + 0.5 * rate * span, guess)
            new = now + rate * span - (gap - rate * constant) * math.expm1(-span / constant)
            if now < halt < new:
                used, new = span * (halt - now) / (new - now), halt
            speed, before = (new - now) / used, load["capacity"]
            _move(load, bodies, table, new)
            _note_rates(load, leg, speed * 0.5 * (before + load["capacity"]), speed)
        elapsed += used
        load["time"] += used
        if not used < span:
            number += 1
        _record(load, leg["start"] + rate * elapsed, history)


@jitable
def _time_above(target: float, furnace: float, start: float, end: float, span: float, constant: float) -> float:
    if (start >= target) == (end >= target):
        return span if start >= target else 0.0
    crossing = min(span, constant * math.log((furnace - start) / (furnace - target)))
    return crossing if start >= target else span - crossing


@jitable
def _approach(load: Record, bodies: Records, table: Floats, steps: Records, leg: Record, history: Floats) -> None:
    """In a steady furnace the steps are in temperature, so that they shrink with the difference."""
    furnace, remaining = leg["end"], leg["duration"]
    stop = load["target"] if remaining == math.inf else math.inf
    for _ in range(_MOST_CELLS):
        now, halt = load["temperature"], _next_step(load, steps)
        if remaining <= 0 or (now >= stop and halt > now):
            break
        gap, used, constant = furnace - now, remaining, 1.0
        power = gap * _conductance(leg, furnace, now)
        if now >= halt and gap > _SETTLED:
            used = _fill_step(load, steps[load["step"]], power, 0.0, remaining)
            _note_rates(load, leg, power, 0.0)
        elif abs(gap) > _SETTLED:
            _note_rates(load, leg, power, power / load["capacity"])
            change = min(abs(gap) * (0.5 if abs(gap) > 4 else 0.99), _WIDEST_CELL)
            new = min(now + change, halt, stop) if gap > 0 else now - change
            constant = _time_constant(load, bodies, table, leg, furnace, new)
            used = constant * math.log1p((new - now) / (furnace - new))
            if used > remaining:
                used, new = remaining, now - gap * math.expm1(-remaining / constant)
            _move(load, bodies, table, new)
        load["soak"] += _time_above(load["target"], furnace, now, load["temperature"], used, constant)
        remaining -= used
        load["time"] += used
        _record(load, furnace, history)


@kernel(interpreted_designs=40, scratch=("history",))
def heat_loads(
    start: int,
    stop: int,
    loads: Records,
    bodies: Records,
    table: Floats,
    steps: Records,
    legs: Records,
    history: Floats,
) -> None:
    """`history` gets rows of time, furnace temperature and load temperature for the last design."""
    for design in range(start, stop):
        load = loads[design]
        _move(load, bodies[design], table, load["temperature"])
        _record(load, legs[design, 0]["start"], history)
        for number in range(legs.shape[1]):
            leg = legs[design, number]
            heat, time = load["sensible"] + load["latent"], load["time"]
            if leg["start"] == leg["end"]:
                _approach(load, bodies[design], table, steps[design], leg, history)
            else:
                _follow_ramp(load, bodies[design], table, steps[design], leg, history)
            leg["exit_temperature"], leg["duration"] = load["temperature"], load["time"] - time
            leg["gain"] = load["sensible"] + load["latent"] - heat
