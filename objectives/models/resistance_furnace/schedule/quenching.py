"""The kernel's part for a vacuum furnace that cools under gas."""

from objectives.arrays import Floats, Record
from objectives.models.resistance_furnace.schedule.records import COOLER, LOAD, POWER_OFF, TIME, Contents, Walls
from objectives.models.resistance_furnace.schedule.stepping import (
    INSTANT,
    chamber_rate,
    restart,
    span_within,
    take_step,
)
from objectives.numerics.kernels import jitable
from objectives.units import celsius

FALL_FROM, FALL_TO = celsius(800), celsius(500)
"""K. Heat treaters rate a quench by the load's time between these temperatures."""
_FIRST_MINUTE = 60.0
_FIRST_SPAN_IN_VACUUM, _FIRST_SPAN_UNDER_GAS, _LAST_SPAN = 4.0, 0.1, 0.1
"""s. Under gas the chamber falls within seconds."""


@jitable
def _cool(
    furnace: Record,
    state: Record,
    walls: Walls,
    contents: Contents,
    plan: Record,
    to: float,
    until: float,
    history: Floats,
) -> None:
    """With the power off, until chamber and load are both at or below `to`, or until the time `until`."""
    while max(state["chamber"], state["load"]) > to and state["time"] < until - INSTANT and not state["failed"]:
        span = span_within(min(state["next_span"], plan["longest_step"]), until - state["time"])
        hottest, rate = state["chamber"], -chamber_rate(state)
        if state["load"] > hottest:
            hottest, rate = state["load"], (state["load_before"] - state["load"]) / state["span"]
        if rate > 0:
            span = min(span, max((hottest - to) / rate, _LAST_SPAN))
        take_step(furnace, state, walls, contents, POWER_OFF, span, history)


@jitable
def _last_fall_through(history: Floats, points: int, temperature: float) -> float:
    """The time [s] at which the load last fell through `temperature`, or -1."""
    for point in range(points - 1, 0, -1):
        before, now = history[point - 1], history[point]
        if before[LOAD] >= temperature > now[LOAD]:
            share = (before[LOAD] - temperature) / (before[LOAD] - now[LOAD])
            return float(before[TIME] + share * (now[TIME] - before[TIME]))
    return -1.0


@jitable
def quench(
    in_vacuum: Record,
    under_gas: Record,
    state: Record,
    walls: Walls,
    contents: Contents,
    plan: Record,
    history: Floats,
    outcome: Record,
) -> None:
    """Cool in vacuum down to that record's `unload`, and then under gas down to its own."""
    restart(state, _FIRST_SPAN_IN_VACUUM)
    _cool(in_vacuum, state, walls, contents, plan, in_vacuum["unload"], plan["end"], history)
    filled, unload = state["time"], under_gas["unload"]
    restart(state, _FIRST_SPAN_UNDER_GAS)
    _cool(under_gas, state, walls, contents, plan, unload, min(filled + _FIRST_MINUTE, plan["end"]), history)
    outcome["first_duty"] = state["totals"][COOLER] / max(state["time"] - filled, INSTANT)
    _cool(under_gas, state, walls, contents, plan, unload, plan["end"], history)
    outcome["quench_time"] = state["time"] - filled

    for point in range(outcome["firing_points"], state["points"]):
        before, now = history[point - 1], history[point]
        outcome["cooling_rate"] = max(outcome["cooling_rate"], (before[LOAD] - now[LOAD]) / (now[TIME] - before[TIME]))
    start = _last_fall_through(history, state["points"], FALL_FROM)
    if start >= 0:
        outcome["fall_time"] = _last_fall_through(history, state["points"], FALL_TO) - start
