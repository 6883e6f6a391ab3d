"""The kernel of a firing: a controller runs its program, or a log's power is fed in, and the furnace then cools."""

import math

from objectives.arrays import Floats, Record, Records
from objectives.models.resistance_furnace.load.kernel import weighted_integral
from objectives.models.resistance_furnace.ranges import HOT_BAND
from objectives.models.resistance_furnace.schedule.balance import full_power, solve_balance
from objectives.models.resistance_furnace.schedule.quenching import quench
from objectives.models.resistance_furnace.schedule.records import (
    AT_FULL_POWER,
    CHAMBER,
    CONSTANT_POWER,
    LOAD,
    LOAD_FLOW,
    POWER,
    POWER_OFF,
    SUPPLIED,
    TIME,
    Contents,
    Walls,
)
from objectives.models.resistance_furnace.schedule.stepping import (
    INSTANT,
    chamber_rate,
    record_point,
    restart,
    span_within,
    take_step,
)
from objectives.models.resistance_furnace.schedule.walls import build_walls, guess_steady_walls, wall_heat_content
from objectives.numerics.kernels import jitable, kernel, record_of
from objectives.units import celsius

HIGHEST_STALL = celsius(3500)
GIVE_UP_WINDOW = 900.0
"""s. The controller judges the rate of rise over this time."""
FINAL_CLIMB = 100.0
"""K. Cone charts take the rate of rise over this last stretch."""
_FIRST_SPAN, _FIRST_SPAN_OF_JUMP, _LAST_SPAN = 30.0, 4.0, 0.5
"""s. A phase starts with a short step, and a ramp that runs late ends with a very short one."""
_ARRIVED = 1e-6
"""K. Temperatures this close count as equal, so that a ramp has reached its target."""
STEADY = 1e-3
"""K. The tolerance of the steady balance, which gives the holding power and the stall temperature."""
_OUT_OF_REACH = 1e4
"""K. A set point that calls for all the power there is."""


@jitable
def _is_running(state: Record) -> bool:
    return bool(state["time"] < state["stop_time"] - INSTANT and not state["failed"] and not state["gave_up"])


@jitable
def _longest_span(state: Record, plan: Record) -> float:
    return span_within(min(state["next_span"], plan["longest_step"]), state["stop_time"] - state["time"])


@jitable
def _has_stalled(furnace: Record, state: Record, history: Floats) -> bool:
    """Whether the chamber rose too slowly through a whole window at full power, with the load at no step."""
    then = state["time"] - GIVE_UP_WINDOW
    if furnace["give_up_rate"] == 0 or state["full_power_since"] > then:
        return False
    point = state["points"] - 2
    while history[point, TIME] > then:
        point -= 1
    before, after = history[point], history[point + 1]
    earlier = before[CHAMBER] + (after[CHAMBER] - before[CHAMBER]) * (then - before[TIME]) / (
        after[TIME] - before[TIME]
    )
    return bool(state["chamber"] - earlier < furnace["give_up_rate"] * GIVE_UP_WINDOW)


@jitable
def ramp(
    furnace: Record,
    state: Record,
    walls: Walls,
    contents: Contents,
    plan: Record,
    origin: float,
    to: float,
    set_time: float,
    waits: bool,
    history: Floats,
) -> None:
    """Move the set point from `origin` to `to` in `set_time`. If it `waits`, until the chamber arrives too."""
    start, direction = state["time"], 1.0 if to >= origin else -1.0
    stretch = furnace["coarseness"] ** 2
    restart(state, min(stretch * _FIRST_SPAN, set_time / 8) if set_time > INSTANT else stretch * _FIRST_SPAN_OF_JUMP)
    was_late = False
    while _is_running(state):
        left, distance = start + set_time - state["time"], direction * (to - state["chamber"])
        if left <= INSTANT and (distance <= _ARRIVED or not waits):
            if was_late:
                # The last step only closed a small gap. Until then the power was full, or off.
                power = full_power(state, contents.curves, to)[0] if direction > 0 else 0.0
                state["power"] = history[state["points"] - 1, POWER] = power if power < math.inf else state["power"]
                history[state["points"] - 1, AT_FULL_POWER] = direction > 0
            return
        span, rate = _longest_span(state, plan), direction * chamber_rate(state)
        if direction > 0 and furnace["give_up_rate"] > 0 and state["full_power_since"] < state["time"]:
            # Steps shrink to a minute as the rate nears that at which the controller gives up.
            span = min(span, max(60.0, 3600 * (rate / furnace["give_up_rate"] - 1)))
        set_point, was_late = to, left <= INSTANT
        if not was_late:
            span = span_within(span, left)
            set_point = to - (to - origin) * (left - span) / set_time
        elif rate > 0 and state["time"] > start:
            span = min(span, max(distance / rate, stretch * _LAST_SPAN))
        take_step(furnace, state, walls, contents, set_point, span, history)
        if direction > 0 and not state["failed"]:
            state["gave_up"] = _has_stalled(furnace, state, history)


@jitable
def _hold(
    furnace: Record, state: Record, walls: Walls, contents: Contents, plan: Record, segment: Record, history: Floats
) -> None:
    end = state["time"] + segment["hold"]
    restart(state, min(_FIRST_SPAN, segment["hold"] / 4))
    while _is_running(state) and state["time"] < end - INSTANT:
        span = span_within(_longest_span(state, plan), end - state["time"])
        take_step(furnace, state, walls, contents, segment["to"], span, history)


@jitable
def _run_program(
    furnace: Record, state: Record, walls: Walls, contents: Contents, plan: Record, segments: Records, history: Floats
) -> None:
    origin = furnace["start"]
    for number in range(len(segments)):
        if not _is_running(state):
            return
        segment, start, energy = segments[number], state["time"], state["totals"][SUPPLIED]
        waits = segment["waits"] > 0
        if segment["to"] == POWER_OFF:
            origin = POWER_OFF
        elif origin == POWER_OFF:
            origin = state["chamber"]
            if segment["rate"] > 0:
                segment["set_time"] = abs(segment["to"] - origin) / segment["rate"]
        ramp(furnace, state, walls, contents, plan, origin, segment["to"], segment["set_time"], waits, history)
        arrival, arrival_energy = state["time"], state["totals"][SUPPLIED]
        _hold(furnace, state, walls, contents, plan, segment, history)
        segment["ramp_time"], segment["time"] = arrival - start, state["time"] - start
        segment["energy"], segment["end_power"] = state["totals"][SUPPLIED] - energy, state["power"]
        if state["time"] > arrival:
            segment["hold_power"] = (state["totals"][SUPPLIED] - arrival_energy) / (state["time"] - arrival)
        origin = segment["to"]


@jitable
def _feed_power(
    furnace: Record, state: Record, walls: Walls, contents: Contents, plan: Record, feed: Records, history: Floats
) -> None:
    if not plan["by_duty"]:
        state["resistivity_row"] = CONSTANT_POWER
    for number in range(len(feed)):
        if state["failed"]:
            return
        if feed[number]["restarts"]:
            state["restarts"] = 1
        level, span = feed[number]["level"], feed[number]["end"] - state["time"]
        if number and not state["restarts"]:
            # A level is a mean over the step, but backward differences need the power at its end.
            level = max(level + (level - feed[number - 1]["level"]) * span / (span + state["span"]), 0.0)
        state["supply"] = level * (furnace["supply"] if plan["by_duty"] else 1.0)
        take_step(furnace, state, walls, contents, _OUT_OF_REACH, span, history)


@jitable
def start_firing(
    furnace: Record, state: Record, walls: Walls, contents: Contents, design: int, history: Floats
) -> None:
    build_walls(walls, design, furnace)
    state["design"] = design
    state["chamber"] = state["chamber_before"] = state["load"] = state["load_before"] = furnace["start"]
    state["sensible"] = weighted_integral(contents.bodies[design], contents.curves, furnace["start"])[0]
    state["supply"], state["resistivity_row"] = furnace["supply"], furnace["resistivity_row"]
    state["time"] = state["power"] = state["full_power_since"] = 0.0
    state["latent"] = state["load_gain"] = state["load_flow"] = 0.0
    state["at_full_power"] = state["points"] = state["failed"] = state["gave_up"] = 0
    for flow in range(len(state["totals"])):
        state["gains"][flow] = state["totals"][flow] = 0.0
    state["span"] = _FIRST_SPAN
    restart(state, _FIRST_SPAN)
    record_point(state, furnace["start"], history)


@jitable
def _note_end_of_firing(furnace: Record, state: Record, history: Floats, outcome: Record) -> None:
    outcome["time"], outcome["chamber"], outcome["load"] = state["time"], state["chamber"], state["load"]
    outcome["latent"] = state["latent"]
    outcome["gave_up"], outcome["firing_points"] = state["gave_up"], state["points"]
    for flow in range(len(state["totals"])):
        outcome["totals"][flow] = state["totals"][flow]
    outcome["peak"] = outcome["peak_load"] = furnace["start"]
    peak_point = 0
    for point in range(1, state["points"]):
        before, now = history[point - 1], history[point]
        if now[CHAMBER] > outcome["peak"] + _ARRIVED:
            outcome["peak"], outcome["peak_time"], peak_point = now[CHAMBER], now[TIME], point
        rate = (now[LOAD] - before[LOAD]) / max(now[TIME] - before[TIME], INSTANT)
        outcome["heating_rate"] = max(outcome["heating_rate"], rate)
        outcome["cooling_rate"] = max(outcome["cooling_rate"], -rate)
        outcome["peak_load"] = max(outcome["peak_load"], min(now[LOAD], outcome["peak"]))
        outcome["peak_power"] = max(outcome["peak_power"], now[POWER])
        outcome["flux"] = max(outcome["flux"], now[LOAD_FLOW] / furnace["area"])
    if peak_point > 0:
        outcome["climb_rate"] = _final_climb_rate(history, peak_point)
    outcome["hot_time"] = time_above(history, 0, state["points"], outcome["peak"] - HOT_BAND)


@jitable
def time_above(history: Floats, first: int, points: int, temperature: float) -> float:
    """The time [s] that the chamber spends above `temperature` after row `first`. It is linear within a step."""
    total = 0.0
    for point in range(first + 1, points):
        before, now = history[point - 1], history[point]
        low, high = min(before[CHAMBER], now[CHAMBER]), max(before[CHAMBER], now[CHAMBER])
        if high > temperature:
            share = 1.0 if low >= temperature else (high - temperature) / (high - low)
            total += share * (now[TIME] - before[TIME])
    return total


@jitable
def _final_climb_rate(history: Floats, peak_point: int) -> float:
    """The mean rate [K/s] over the last `FINAL_CLIMB` before the peak, or over all the climb if that is shorter."""
    peak, lowest = history[peak_point], peak_point
    foot = peak[CHAMBER] - FINAL_CLIMB
    for point in range(peak_point - 1, -1, -1):
        before, after = history[point], history[point + 1]
        if before[CHAMBER] <= foot + _ARRIVED:
            share = max(foot - before[CHAMBER], 0.0) / (after[CHAMBER] - before[CHAMBER])
            return float(FINAL_CLIMB / max(peak[TIME] - before[TIME] - share * (after[TIME] - before[TIME]), INSTANT))
        if before[CHAMBER] < history[lowest, CHAMBER] - 0.5 * _ARRIVED:
            lowest = point
    return float((peak[CHAMBER] - history[lowest, CHAMBER]) / max(peak[TIME] - history[lowest, TIME], INSTANT))


@jitable
def _note_steady_states(furnace: Record, state: Record, walls: Walls, contents: Contents, outcome: Record) -> None:
    """A steady state is a time step in which nothing stores heat."""
    state["new_weight"] = state["old_weight"] = 0.0
    state["chamber_guess"] = state["load_guess"] = furnace["top"]
    guess_steady_walls(walls, furnace["top"], record_of(walls.conditions, state["design"])["sink"])
    state["supply"], state["resistivity_row"] = math.inf, CONSTANT_POWER
    solve_balance(furnace, state, walls, contents, furnace["top"], STEADY)
    outcome["holding_power"] = state["power"]
    if furnace["supply"] < math.inf:
        state["supply"], state["resistivity_row"] = furnace["supply"], furnace["resistivity_row"]
        solve_balance(furnace, state, walls, contents, HIGHEST_STALL, STEADY)
        outcome["stall"] = state["chamber_guess"]


@kernel(interpreted_designs=5, scratch=("walls", "states", "unkept"))
def fire_furnaces(
    start: int,
    stop: int,
    furnaces: Records,
    quenched: Records,
    plans: Records,
    segments: Records,
    feed: Records,
    walls: Walls,
    contents: Contents,
    states: Records,
    histories: Floats,
    unkept: Floats,
    outcomes: Records,
) -> None:
    """Fire each design, by `feed` if that has rows and else by its segments. `histories` may be empty.

    `quenched` holds the furnaces as they are under gas. It is empty if they have no quench.
    """
    state = states[0]
    for design in range(start, stop):
        furnace, plan, outcome = record_of(furnaces, design), record_of(plans, design), outcomes[design]
        history = histories[design] if len(histories) else unkept
        start_firing(furnace, state, walls, contents, design, history)
        content = wall_heat_content(walls)
        state["stop_time"] = plan["switch_off"]
        if len(feed):
            _feed_power(furnace, state, walls, contents, plan, feed, history)
        else:
            _run_program(furnace, state, walls, contents, plan, segments[design], history)
        _note_end_of_firing(furnace, state, history, outcome)
        outcome["stored"] = wall_heat_content(walls) - content

        state["gave_up"], state["stop_time"] = 0, plan["end"]
        if len(quenched):
            quench(furnace, record_of(quenched, design), state, walls, contents, plan, history, outcome)
        else:
            ramp(furnace, state, walls, contents, plan, math.inf, furnace["unload"], 0.0, True, history)
        outcome["released"] = content + outcome["stored"] - wall_heat_content(walls)
        for flow in range(len(state["totals"])):
            outcome["cooling_totals"][flow] = state["totals"][flow] - outcome["totals"][flow]
        outcome["cooling_time"], outcome["points"] = state["time"] - outcome["time"], state["points"]
        if plan["with_steady_states"]:
            _note_steady_states(furnace, state, walls, contents, outcome)
        outcome["failed"] = state["failed"]
