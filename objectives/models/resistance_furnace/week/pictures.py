"""One furnace's week as plots, as a balance and as steps."""

import numpy as np

from objectives import units
from objectives.arrays import Floats, Ints
from objectives.contract import Result
from objectives.contract.details import Amount, Axis, Balance, Band, Details, Flow, Plot, Series, Step
from objectives.models.resistance_furnace.explanation.pictures import POWER_AXIS, TEMPERATURE_AXIS
from objectives.models.resistance_furnace.schedule.records import CHAMBER, POWER, TIME
from objectives.models.resistance_furnace.week.declarations import DAY, OUTPUTS
from objectives.models.resistance_furnace.week.shifts import Week

_TIME_AXIS = Axis("Time from the start of the first shift", units.TIME.shown_as("day"))
_INSTANT = 1e-3
"""s. A line that jumps gets a point on each side."""


def add_week(details: Details, week: Week, result: Result) -> None:
    details.balances.append(_balance(result))
    details.steps.append(_step(week, result))
    if not week.stalls.any() and not result.rejections:
        details.plots[:0] = _plots(week, result)


def _plots(week: Week, result: Result) -> list[Plot]:
    calendar, temperatures, powers = week.calendar, [], []
    starts = DAY * np.arange(calendar.days[0])
    ends = starts + calendar.production[0]
    for number, zone in enumerate(week.zones):
        outcome, history = week.history(number)
        if not history.size or (outcome["failed"] and history[TIME, -1] < outcome["starts"].max()):
            continue
        time, order = _clock(history[TIME], outcome["starts"][: len(starts)], starts, calendar.production[0])
        name = f"Zone {number + 1}" if len(week.zones) > 1 else "Chamber"
        temperatures.append(Series(name, time, history[CHAMBER, order]))
        powers.append((time, (history[POWER, order] * zone.share)))
    if not powers:
        return []
    time = np.unique(np.concatenate([starts + _INSTANT, ends + _INSTANT, *(each for each, _ in powers)]))
    power = np.sum([np.interp(time, *each) for each in powers], axis=0)
    steady = (week.shares * week.outcomes["holding_power"]).sum()
    in_production = ((time[:, None] > starts) & (time[:, None] <= ends)).any(axis=1)
    power += np.where(in_production, result["cycle_energy"][0] / result["cycle_time"][0] - steady, 0.0)
    bands = [Band("shift", start, end, "production") for start, end in zip(starts, ends, strict=True)]
    lines = [
        Series("Needed, as the mean over a cycle", time, np.maximum(power, 0)),
        Series("Power for reheating", [0, 7 * DAY], np.repeat(week.reheat_powers.sum(), 2), "limit"),
    ]
    return [
        Plot("Temperature through the week", _TIME_AXIS, TEMPERATURE_AXIS, temperatures, bands),
        Plot("Power through the week", _TIME_AXIS, POWER_AXIS, lines, bands),
    ]


def _clock(time: Floats, found: Floats, starts: Floats, production: float) -> tuple[Floats, Ints]:
    """The times of a history's rows by the clock, with the long pause at the end, and the order of those rows."""
    last_end = starts[-1] + production - 7 * DAY
    found, starts = (np.ravel([each, each + production], "F") for each in (found, starts))
    clock = np.interp(time, np.append(0, found), np.append(last_end, starts))
    clock = np.where(clock <= _INSTANT, clock + 7 * DAY, clock)
    order = np.argsort(clock[1:], kind="stable") + 1
    return np.append(0, clock[order]), np.append(order[0], order)


def _balance(result: Result) -> Balance:
    weekly, standby = float(result["weekly_energy"][0]), float(result["standby_energy"][0])
    steady = float(result["cycle_energy"][0] * result["cycles_per_week"][0])
    uses = {
        "Cycles in a hot furnace": steady,
        "Soaking of the walls during shifts": weekly - standby - steady,
        "Reheating and keeping warm": standby,
    }
    flows = [Flow("Heaters", use, energy) for use, energy in uses.items() if energy > 1e-9 * weekly]
    return Balance("Energy of one week", flows, units.ENERGY, duration=7 * DAY)


def _step(week: Week, result: Result) -> Step:
    values = [
        ("power for reheating", Amount(float(week.reheat_powers.sum()), units.ELECTRIC_POWER)),
        *(
            (output.name, Amount(result.readable(output.name, result[output.name][0]), output.unit))
            for output in OUTPUTS
            if not np.isnan(result[output.name][0])
        ),
    ]
    return Step(
        "Working week",
        "cfit·Aw·dTf/dt = P − (1 + u)Qfaces − hleak·Aw(Tf − Ta) for the empty, shut chamber; P holds the set point in "
        "a pause, is full from the timer's lead on, and holds Tf in a shift; weekly energy = cycles·cycle energy + "
        "∫P dt − the empty chamber's steady loss·the hours of production",
        values,
    )
