"""The kernel of a working week: an empty, shut chamber cools, is reheated, and is held through production.

The time steps are those of a firing. The week starts with its longest pause, from the steady state.
"""

import math

import numpy as np

from objectives.arrays import Floats, Record, Records
from objectives.models.resistance_furnace.ranges import HOT_BAND
from objectives.models.resistance_furnace.schedule.balance import solve_balance
from objectives.models.resistance_furnace.schedule.controller import STEADY, ramp, start_firing, time_above
from objectives.models.resistance_furnace.schedule.records import LEAK, SUPPLIED, WALL, Contents, Walls
from objectives.models.resistance_furnace.schedule.stepping import chamber_rate, record_point
from objectives.models.resistance_furnace.schedule.walls import accept_walls, guess_steady_walls
from objectives.numerics.kernels import jitable, kernel, record_of

SHIFTS = np.dtype(
    [(name, float) for name in ("power", "production", "days", "tolerance", "day_tolerance")]
    # The first of each pair is for the pause before the first working day, and the second for a night.
    + [("pauses", float, (2,)), ("set_points", float, (2,))]
)
"""What is given of one design. With no `days` it is skipped. The tolerances are shares of the energy.

Once a day ends as it began, within `day_tolerance`, the days after it are taken to be the same.
"""
SUMS = ("supplied", "standby", "lost", "hot_time")
OUTCOME = np.dtype(
    [(name, float) for name in (*SUMS, "holding_power", "lowest", "night_lowest", "failed")]
    + [("leads", float, (7,)), ("starts", float, (7,)), ("points", float)]
)
"""The last week. `leads` are the timer's, and `starts` the times at which production begins, for each working day."""
LEAST_SURPLUS = 1.01
"""With less than this times the holding power, a chamber would creep up to its temperature for ever."""
_MOST_WEEKS = 60
_WEEKS_TO_CLOSE = 12
"""Very thick walls soak for months. After so many weeks it is enough that the energy has stopped changing."""
_COOLING, _REHEATING, _PRODUCTION = _PHASES = range(3)
_PHASE_COUNT = len(_PHASES)


@jitable
def _loss(furnace: Record, flows: Floats) -> float:
    """What the heaters must make up for, from `flows` [W] or from their totals [J]."""
    return float(flows[LEAK] + furnace["allowance"] * flows[WALL])


@kernel(interpreted_designs=0, scratch=("walls", "states", "history"))
def run_weeks(
    start: int,
    stop: int,
    furnaces: Records,
    plans: Records,
    shifts: Records,
    walls: Walls,
    contents: Contents,
    states: Records,
    history: Floats,
    outcomes: Records,
) -> None:
    """Repeat each design's week until it ends as it began, and until the timer's leads fit. Keeps the last history."""
    state, plan = states[0], plans[0]
    totals = state["totals"]
    for design in range(start, stop):
        furnace, week, outcome = record_of(furnaces, design), record_of(shifts, design), outcomes[design]
        top, days, tolerance, leads = furnace["top"], int(week["days"]), week["tolerance"], outcome["leads"]
        if days == 0:
            continue
        start_firing(furnace, state, walls, contents, design, history)
        state["new_weight"] = state["old_weight"] = 0.0
        state["chamber_guess"] = state["load_guess"] = top
        guess_steady_walls(walls, top, record_of(walls.conditions, design)["sink"])
        solve_balance(furnace, state, walls, contents, top, STEADY)
        accept_walls(walls)
        holding_power = outcome["holding_power"] = state["power"]
        share = max(LEAST_SURPLUS * holding_power / week["power"], 0.0)
        for day in range(days):
            # A first guess. At most, reheating would make up for the steady loss of the whole pause.
            leads[day] = week["pauses"][min(day, 1)] * share * math.sqrt(min(share, 1.0))
        outcome["failed"], outcome["lowest"] = state["failed"], top
        if share >= 1 or state["failed"]:
            continue

        outcome["failed"] = 1
        for repeat in range(_MOST_WEEKS):
            last_energy, misfit = outcome["supplied"], 0.0
            outcome["supplied"] = outcome["standby"] = outcome["lost"] = outcome["hot_time"] = 0.0
            state["time"], state["points"], outcome["night_lowest"] = 0.0, 0, top
            record_point(state, top, history)
            for day in range(days):
                pause, first_point = week["pauses"][min(day, 1)], state["points"] - 1
                totals[SUPPLIED] = totals[LEAK] = totals[WALL] = 0.0
                cooled = cooling_rate = loss = net_loss = deficit = standby = reheating = 0.0
                # One call serves the three phases, since each call adds to the time of compiling.
                for phase in range(_PHASE_COUNT):
                    to, duration, began = top, week["production"], state["time"]
                    state["supply"], state["stop_time"] = week["power"], math.inf
                    if phase == _COOLING:
                        to, duration = week["set_points"][min(day, 1)], pause - leads[day]
                    elif phase == _REHEATING:
                        duration, state["stop_time"] = 0.0, began + pause
                    else:
                        state["supply"], outcome["starts"][day] = math.inf, began
                    ramp(furnace, state, walls, contents, plan, to, to, duration, phase == _REHEATING, history)
                    if phase == _COOLING and state["time"] > began:
                        cooled, cooling_rate, loss = (
                            state["chamber"],
                            chamber_rate(state),
                            _loss(furnace, state["flows"]),
                        )
                        standby = totals[SUPPLIED]
                        net_loss, deficit = loss - state["power"], _loss(furnace, totals) - totals[SUPPLIED]
                    elif phase == _REHEATING:
                        # The last step may have needed less than full power, so the energy tells the time best.
                        standby, reheating = totals[SUPPLIED], (totals[SUPPLIED] - standby) / week["power"]

                # Newton's step for the lead, with a reheating time in proportion to the heat that was lost.
                late = reheating - leads[day]
                change = late / (1 + (max(net_loss, 0.0) * reheating / deficit if deficit > 0 else 0.0))
                leads[day] = min(max(leads[day] + change, 0.0), 0.5 * (pause + leads[day]))
                if day == 0 and cooled > 0:
                    outcome["lowest"] = min(cooled - cooling_rate * change, top)
                elif cooled > 0:
                    outcome["night_lowest"] = min(cooled - cooling_rate * change, outcome["night_lowest"])
                supplied, lost = totals[SUPPLIED], _loss(furnace, totals)
                day_misfit = abs(late) * max(loss, 0.1 * holding_power)
                is_settled = day > 0 and abs(supplied - lost) + day_misfit < week["day_tolerance"] * supplied
                count = days - day if is_settled else 1
                outcome["supplied"] += count * supplied
                outcome["standby"] += count * standby
                outcome["lost"] += count * lost
                outcome["hot_time"] += count * time_above(history, first_point, state["points"], top - HOT_BAND)
                misfit += count * day_misfit
                if day > 0 and (is_settled or repeat == 0):
                    for later in range(day + 1, days):
                        leads[later] = leads[day]
                if is_settled or state["failed"]:
                    break
            energy, outcome["points"] = outcome["supplied"], state["points"]
            if state["failed"]:
                break
            # The heat that the walls gained or lost in this week is the most by which the next one can differ.
            change = abs(energy - outcome["lost"])
            if repeat >= _WEEKS_TO_CLOSE:
                change = min(change, abs(energy - last_energy))
            if change + misfit <= tolerance * energy:
                outcome["failed"] = 0
                break
