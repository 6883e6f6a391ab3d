"""A furnace's working week: its energy, the timer's leads, and the power that the heaters are rated for."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.lib.recfunctions import unstructured_to_structured

from objectives import units
from objectives.arrays import Bools, Floats, Numbers, Records
from objectives.contract import Inputs, Result, Value
from objectives.errors import InputError
from objectives.models.lining.shell import Shell
from objectives.models.resistance_furnace.chamber import Chamber
from objectives.models.resistance_furnace.firing import Firing, reject_unknown_heat
from objectives.models.resistance_furnace.losses.construction import leak_conductance
from objectives.models.resistance_furnace.power import AVAILABLE, install, shared_out
from objectives.models.resistance_furnace.schedule import records as layout
from objectives.models.resistance_furnace.schedule.packing import (
    MOST_STEPS,
    chamber_columns,
    pack_contents,
    pack_walls,
    remembered,
)
from objectives.models.resistance_furnace.week.declarations import DAY, DAYS_PER_WEEK, WEEKS_PER_YEAR
from objectives.models.resistance_furnace.week.kernel import LEAST_SURPLUS, OUTCOME, SHIFTS, run_weeks
from objectives.numerics.kernels import records
from objectives.units import HOUR, show

_TOLERANCE, _COARSENESS = 0.005, 5.0
"""The share of its energy to which a week has settled, and how much longer its time steps are than a firing's."""
_DRAWN_TOLERANCE = 2e-4
_ALWAYS_HOT = 8000 * HOUR
_ROUNDING = 1e-6
"""K."""
_LEAST_POWER = 1e-9
"""W. It stands in for none, which other figures are divided by."""


def default_operating_time(inputs: Inputs) -> dict[str, Value]:
    """`inputs` are as the study gives them."""
    if "week.hours_per_day" not in inputs:
        return {}
    days = np.rint(inputs.get("week.days_per_week", DAYS_PER_WEEK)) * inputs.get("week.weeks_per_year", WEEKS_PER_YEAR)
    return {"yearly_operating_time": inputs["week.hours_per_day"] * days}


def check_keys(inputs: Inputs) -> None:
    if "week" not in inputs:
        return
    if (operation := inputs.word("operation")) not in ("hot-batch", "continuous"):
        cause = f'it cannot go with operation = "{operation}", which starts every firing anew'
        raise InputError("week", cause, 'Remove it, or use operation = "hot-batch" or "continuous".')
    if inputs.given("yearly_operating_time"):
        cause = "it cannot go with the table week, whose hours take its place"
        raise InputError("yearly_operating_time", cause, "Remove it, and give week.weeks_per_year if that is not 50.")


def warn_of_no_week(inputs: Inputs, result: Result) -> None:
    if inputs.word("operation") == "hot-batch" and "week" not in inputs:
        hours = inputs["yearly_operating_time"]
        result.warn(
            hours < _ALWAYS_HOT,
            lambda design: (
                f"The furnace runs {show(hours[design], units.YEARLY_TIME)} a year, but its lining.stored_heat is "
                'never reheated. To count nights and weekends, give week = { hours_per_day = "8 h" } or your own hours.'
            ),
        )


@dataclass(frozen=True)
class Calendar:
    """The hours of a week. `pauses` and `set_points` have one row for the first pause, and one for a night."""

    production: Floats
    days: Floats
    pauses: Floats
    set_points: Floats
    """0 K stands for no power."""

    @staticmethod
    def read(inputs: Inputs) -> "Calendar":
        production, days = inputs["week.hours_per_day"], np.rint(inputs["week.days_per_week"])
        night, weekend = (inputs.get(f"week.{name}_temperature", 0.0) for name in ("night", "weekend"))
        pauses = np.array([(8 - days) * DAY - production, DAY - production])
        return Calendar(production, days, pauses, np.array([np.where(days < 7, weekend, night), night]))

    @property
    def working_time(self) -> Floats:
        return self.production * self.days


@dataclass(frozen=True)
class Zone:
    """A batch furnace's chamber, or one zone of a tunnel, whose chamber has the whole tunnel's length."""

    chamber: Chamber
    lining: Result
    power: Floats
    """What its heaters need for production. A zone that needs none is heated by the ware alone."""
    share: Numbers = 1.0

    @property
    def temperature(self) -> Floats:
        return self.chamber.lining["hot_face_temperature"]


@dataclass
class Week:
    """Arrays with two axes have one row for each zone."""

    inputs: Inputs
    zones: Sequence[Zone]
    calendar: Calendar = field(init=False)
    needed_power: Floats = field(init=False)
    reheat_powers: Floats = field(init=False)
    installed_powers: Floats = field(init=False)
    outcomes: Records = field(init=False)
    """Of each whole chamber; see `shares`."""

    def __post_init__(self) -> None:
        inputs, self.calendar = self.inputs, Calendar.read(self.inputs)
        # The ware may heat a zone during production, but not before it.
        powers = np.array([np.maximum(zone.power, self._empty_power(zone)) * (zone.power > 0) for zone in self.zones])
        self.needed_power, powers = powers.sum(axis=0), shared_out(inputs, powers)
        total = np.maximum(powers.sum(axis=0), _LEAST_POWER)
        self.reheat_powers = powers * (inputs.get("week.reheat_power", total) / total)
        self.installed_powers = np.maximum(powers, self.reheat_powers)

    def _empty_power(self, zone: Zone) -> Floats:
        inputs = self.inputs
        leak = leak_conductance(inputs, zone.chamber.area) * (zone.temperature - inputs["ambient_temperature"])
        loss = (1 + inputs["unaccounted_fraction"]) * zone.lining["heat_loss"] + leak
        return inputs["power_margin"] * zone.share * loss

    @property
    def shares(self) -> Floats:
        return np.array([zone.share * np.ones(self.inputs.size) for zone in self.zones])

    @property
    def hot_factors(self) -> Floats:
        """The time that each zone spends near its temperature, as a multiple of the hours of production."""
        return np.asarray(np.maximum(self.outcomes["hot_time"] / self.calendar.working_time, 1.0))

    def run(self, result: Result) -> None:
        """Add the week's outputs to those of the cycle."""
        self._check(result)
        needed = self.needed_power if AVAILABLE in self.inputs else self.installed_powers.sum(axis=0)
        install(self.inputs, needed, result)
        hopeless = self.inputs.hopeless(result)
        if hopeless.any():
            result.skipped = hopeless if result.skipped is None else result.skipped | hopeless
        self.outcomes = np.array([self._outcome(number, hopeless, result) for number in range(len(self.zones))])
        self._add_energies(result)
        self._add_times(result)
        result.require("converged", (self.outcomes["failed"] == 0).all(axis=0))
        if self.inputs.wanted is None:
            self._remark_on_set_points(result)

    def history(self, number: int) -> tuple[Records, Floats]:
        """One design's outcome for a zone, from a firing's short time steps, and the rows of `records.HISTORY`."""
        arguments = self._arguments(number, is_drawn=True)
        outcomes, history = _run(*arguments)
        return outcomes[0], history[: int(outcomes["points"][0])].T

    def _arguments(self, number: int, is_drawn: bool = False) -> tuple[layout.Walls, layout.Contents, Records, Records]:
        inputs, calendar, zone = self.inputs, self.calendar, self.zones[number]
        shell, power = Shell(zone.chamber.lining), self.reheat_powers[number]
        # There is no load, but its node needs some link to the chamber.
        columns = {"start": shell.hot, "top": shell.hot, "area": 1.0, "convection": 1.0, "supply": np.inf}
        columns |= {"resistivity_row": layout.CONSTANT_POWER, "coarseness": 1.0 if is_drawn else _COARSENESS}
        furnaces = records(layout.FURNACE, **chamber_columns(inputs, zone.chamber), **columns)
        shifts = np.zeros(inputs.size, SHIFTS)
        shifts["power"] = np.maximum(power / zone.share, _LEAST_POWER)
        shifts["tolerance"], shifts["day_tolerance"] = (
            (_DRAWN_TOLERANCE, 0) if is_drawn else (_TOLERANCE, _TOLERANCE / 2)
        )
        shifts["production"], shifts["pauses"] = calendar.production, calendar.pauses.T
        shifts["set_points"] = np.minimum(calendar.set_points, shell.hot).T
        shifts["days"] = np.where(
            (power > 0) & np.logical_not(shell.lacks("density", "specific_heat")), calendar.days, 0
        )
        return pack_walls(shell), pack_contents(zone.chamber)[0], furnaces, shifts

    def _outcome(self, number: int, skipped: Bools, result: Result) -> Records:
        """A chamber that an earlier batch has taken through the same week is not computed again."""
        walls, contents, furnaces, shifts = self._arguments(number)
        reject_unknown_heat(result, (shifts["days"] == 0) & (self.reheat_powers[number] > 0))
        shifts["days"][skipped] = 0
        rows = remembered(lambda *some: _run(*some)[:1], walls, contents, furnaces, shifts)
        return np.asarray(unstructured_to_structured(rows, OUTCOME))

    @property
    def stalls(self) -> Bools:
        """The zones that cannot be reheated. Their energy is that of a furnace which is never switched off."""
        needed = LEAST_SURPLUS * self.outcomes["holding_power"] * self.shares
        return np.asarray((needed >= self.reheat_powers) & (self.reheat_powers > 0))

    def _add_energies(self, result: Result) -> None:
        """The week adds to the steady cycles what the empty chamber takes beyond its own steady loss."""
        outcomes, working_time = self.outcomes, self.calendar.working_time
        idle = outcomes["holding_power"] * (7 * DAY - working_time)
        standby = np.where(self.stalls, idle, outcomes["standby"])
        soaking = np.maximum(outcomes["supplied"] - standby - outcomes["holding_power"] * working_time, 0)
        result["cycles_per_week"] = working_time / result["cycle_time"]
        result["standby_energy"] = (self.shares * np.maximum(standby, 0)).sum(axis=0)
        extra = result["standby_energy"] + (self.shares * soaking).sum(axis=0)
        result["weekly_energy"] = result["cycle_energy"] * result["cycles_per_week"] + extra

    def _add_times(self, result: Result) -> None:
        calendar, designs = self.calendar, np.arange(self.inputs.size)
        first, daily = self.outcomes["leads"][..., :2].max(axis=0).T
        result["first_reheat_time"] = first
        result["daily_reheat_time"] = np.where(calendar.days > 1, daily, np.nan)
        temperatures = np.array([zone.temperature for zone in self.zones])
        lowest = self.outcomes["lowest"][temperatures.argmax(axis=0), designs]
        result["lowest_temperature"] = np.where(lowest > 0, lowest, temperatures.max(axis=0))
        # A night's lead is too long only if the first one is: either means that the power cannot hold the chamber.
        has_pause = calendar.pauses[0] > 0
        result.limit("reheat_time", first, max=calendar.pauses[0], where=has_pause)
        never = self.stalls.any(axis=0) & has_pause
        result.mark_unreached(never, "longer than the pause", "first_reheat_time", "daily_reheat_time")

    def _check(self, result: Result) -> None:
        inputs, calendar = self.inputs, self.calendar
        hottest = np.max([zone.temperature for zone in self.zones], axis=0)
        for name in ("week.night_temperature", "week.weekend_temperature"):
            result.reject(
                inputs.get(name, 0.0) > hottest + _ROUNDING,
                name,
                "it is above the temperature at which the furnace works",
                "Lower it, or leave it out to switch the power off.",
            )
        if AVAILABLE in inputs and "week.reheat_power" in inputs:
            result.reject(
                inputs["week.reheat_power"] > inputs[AVAILABLE],
                "week.reheat_power",
                f"it is above {AVAILABLE}, which is all that the elements give",
                "Lower it, or leave it out to reheat at full power.",
            )
        has_nights = (calendar.days > 1) & (calendar.pauses[1] > 0)
        result.mark_unused("week.night_temperature", ~has_nights, "there is no pause between two working days")
        result.mark_unused("week.weekend_temperature", calendar.days == 7, "a week of 7 days has only nights")

    def _remark_on_set_points(self, result: Result) -> None:
        calendar, outcomes = self.calendar, self.outcomes
        # A zone with no heaters is not computed, and has a temperature of 0.
        first, night = (
            np.where(outcomes[name] > 0, outcomes[name], np.inf).min(axis=0) for name in ("lowest", "night_lowest")
        )
        has_weekend, has_nights = calendar.days < 7, (calendar.days > 1) & (calendar.pauses[1] > 0)
        self._note_if_idle("weekend", first, has_weekend, result)
        self._note_if_idle("night", np.where(has_weekend, night, np.minimum(first, night)), has_nights, result)

    def _note_if_idle(self, pause: str, lowest: Floats, has_pause: Bools, result: Result) -> None:
        if (name := f"week.{pause}_temperature") not in self.inputs:
            return
        result.note(
            has_pause & np.isfinite(lowest) & (lowest > self.inputs[name] + 1) & ~self.stalls.any(axis=0),
            lambda design: (
                f"In a {pause} the chamber cools only to {show(lowest[design], units.TEMPERATURE, digits=3)}, so it "
                f"never reaches {name}. That set-back changes nothing."
            ),
        )


@dataclass(frozen=True)
class WeeklyFiring(Firing):
    week: Week


def with_week(firing: Firing, week: Week | None) -> Firing:
    return firing if week is None else WeeklyFiring(**vars(firing), week=week)


def _run(walls: layout.Walls, contents: layout.Contents, furnaces: Records, shifts: Records) -> tuple[Records, Floats]:
    outcomes, history = np.zeros(len(shifts), OUTCOME), np.empty((MOST_STEPS, len(layout.HISTORY)))
    plans, states = records(layout.PLAN, longest_step=np.inf), np.zeros(1, layout.STATE)
    run_weeks(len(shifts), furnaces, plans, shifts, walls, contents, states, history, outcomes)
    return outcomes, history
