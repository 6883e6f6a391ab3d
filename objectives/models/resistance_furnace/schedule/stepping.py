"""One time step of a firing, and the length of the next.

No step is repeated. Each takes its length from how well the last one was predicted, so results vary smoothly with
the inputs.
"""

import math

from objectives.arrays import Floats, Record, Records
from objectives.models.resistance_furnace.schedule.balance import solve_balance
from objectives.models.resistance_furnace.schedule.records import (
    AT_FULL_POWER,
    CHAMBER,
    ENERGY,
    LOAD,
    LOAD_FLOW,
    POWER,
    SET_POINT,
    SUPPLIED,
    TIME,
    Contents,
    Walls,
)
from objectives.models.resistance_furnace.schedule.walls import accept_walls, moved, predict_walls
from objectives.numerics.kernels import jitable

INSTANT = 1e-6
"""s. Times that differ by less are equal."""
_SMALL_CORRECTION = 8.0
"""K. Newton's error is of second order: about 0.05 K after a correction of this size. Coarse steps allow more."""
_PREDICTION_ERROR = 3.0
"""K. Steps are sized so that a linear extrapolation misses any node by about this much."""
_WIDEST_CHANGE = 50.0
"""K, of the chamber in one step."""
_RATE_CHANGE, _LEAST_ERROR = 0.15, 0.01
"""A chamber that drifts freely may change its rate by this share in one step, or miss by so many kelvin."""
_SHORTEST_SPAN, _SPAN_AT_TRANSITION = 0.01, 20.0


@jitable
def restart(state: Record, span: float) -> None:
    """Take the next step without the trend of the last: after a kink that trend is wrong."""
    state["restarts"], state["next_span"] = 1, span


@jitable
def span_within(span: float, left: float) -> float:
    """A step that ends on the end of a phase, or leaves more than a sliver of it."""
    return left if left <= span else min(span, 0.5 * left)


@jitable
def chamber_rate(state: Record) -> float:
    """The mean over the last step [K/s]."""
    return float((state["chamber"] - state["chamber_before"]) / state["span"])


@jitable
def record_point(state: Record, set_point: float, history: Floats) -> None:
    row = history[state["points"]]
    row[TIME], row[CHAMBER], row[SET_POINT] = state["time"], state["chamber"], set_point
    row[LOAD], row[LOAD_FLOW] = state["load"], state["load_flow"]
    row[POWER], row[ENERGY], row[AT_FULL_POWER] = state["power"], state["totals"][SUPPLIED], state["at_full_power"]
    state["points"] += 1
    if state["points"] == len(history):
        state["failed"] = 1


@jitable
def take_step(
    furnace: Record, state: Record, walls: Walls, contents: Contents, set_point: float, span: float, history: Floats
) -> None:
    growth = 0.0 if state["restarts"] else span / state["span"]
    state["new_weight"] = (1 + 2 * growth) / ((1 + growth) * span)
    state["old_weight"] = growth * growth / ((1 + growth) * span)
    predict_walls(walls, growth)
    predicted = moved(state["chamber"], growth * (state["chamber"] - state["chamber_before"]))
    state["chamber_guess"] = predicted
    state["load_guess"] = moved(state["load"], growth * (state["load"] - state["load_before"]))
    error = solve_balance(furnace, state, walls, contents, set_point, _SMALL_CORRECTION * furnace["coarseness"])
    if state["failed"]:
        return

    accept_walls(walls)
    state["time"] += span
    state["span"] = span
    state["chamber_before"], state["chamber"] = state["chamber"], state["chamber_guess"]
    state["load_before"], state["load"] = state["load"], state["load_guess"]
    state["load_gain"] = state["new_sensible"] - state["sensible"] + state["new_latent"]
    state["sensible"] = state["new_sensible"]
    state["latent"] += state["new_latent"]
    for flow in range(len(state["flows"])):
        gain = (state["flows"][flow] + state["old_weight"] * state["gains"][flow]) / state["new_weight"]
        state["gains"][flow] = gain
        state["totals"][flow] += gain
    if state["new_latent"] > 0 or not state["at_full_power"]:
        state["full_power_since"] = state["time"]
    record_point(state, set_point, history)
    _size_next_step(state, error, abs(state["chamber"] - predicted), furnace["coarseness"])
    _fill_transitions(state, contents.steps[state["design"]])


@jitable
def _size_next_step(state: Record, error: float, chamber_error: float, coarseness: float) -> None:
    """The error of a linear prediction grows with the square of the step."""
    change = abs(state["chamber"] - state["chamber_before"])
    excess = error / _PREDICTION_ERROR
    if state["restarts"]:
        excess = min(excess, coarseness**2)
    elif state["at_full_power"] or state["power"] == 0:
        excess = max(excess, chamber_error / max(_RATE_CHANGE * change, _LEAST_ERROR))
    shrinking = max(math.sqrt(excess), change / _WIDEST_CHANGE) / coarseness
    state["next_span"] = max(state["span"] / min(max(shrinking, 0.5), 2.0), _SHORTEST_SPAN)
    state["restarts"] = 0


@jitable
def _fill_transitions(state: Record, steps: Records) -> None:
    """Credit the latent heat to the load's steps, and shorten the time steps where one begins or ends."""
    latent, rate = state["new_latent"], (state["load"] - state["load_before"]) / state["span"]
    for number in range(len(steps)):
        step = steps[number]
        if step["heat"] <= 0:
            continue
        taken = min(step["heat"], latent)
        step["heat"] -= taken
        latent -= taken
        if step["heat"] <= 0:
            restart(state, min(state["next_span"], _SPAN_AT_TRANSITION))
            continue
        time_left = math.inf
        if taken > 0:
            # The flow grows while the load waits, so the end comes sooner than it seems.
            time_left = 0.6 * step["heat"] * state["span"] / taken
        elif rate > 0:
            time_left = (step["temperature"] - state["load"]) / rate
        state["next_span"] = min(state["next_span"], max(time_left, _SPAN_AT_TRANSITION))
        break
