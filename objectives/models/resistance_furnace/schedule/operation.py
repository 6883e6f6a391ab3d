"""The outputs, limits and warnings of a furnace that follows a schedule."""

from dataclasses import dataclass

import numpy as np

from objectives import units
from objectives.arrays import Bools, Floats
from objectives.contract import Inputs, Result
from objectives.models.heater.without_wire import has_resistance
from objectives.models.resistance_furnace.chamber import Chamber
from objectives.models.resistance_furnace.field.compute import heat_chamber
from objectives.models.resistance_furnace.firing import (
    Firing,
    add_charge_heats,
    add_losses,
    bought_energy,
    limit_peak_time,
    reject_unknown_heat,
)
from objectives.models.resistance_furnace.parts import Parts
from objectives.models.resistance_furnace.ranges import HOT_BAND, USUAL_TEMPERATURES
from objectives.models.resistance_furnace.schedule.cones import cone_reached, uses_cones
from objectives.models.resistance_furnace.schedule.furnace import LEAST_WARMTH, SHORTEST_TIME, Course, Furnace
from objectives.models.resistance_furnace.schedule.program import NEAR_THE_TOP
from objectives.models.resistance_furnace.schedule.records import GAS, LEAK, OPENING, SUPPLIED, WALL
from objectives.models.resistance_furnace.vacuum_cycle import quench
from objectives.units import KILOWATT_HOUR, show

_THIN_MARGIN = 0.85
"""The share of full power above which a holding power is within the method's error of it."""
_OVERSIZED = 0.01
"""A holding power below this share of full power suggests a mistake in the unit."""
_FULL_POWER_RATES = np.array([999, 9999, 999 / 1.8, 1799 / 1.8, 9999 / 1.8]) / units.HOUR
"""K/s. The rates in °C/h and in °F/h that stand for full power on controllers, such as Paragon's Sentry."""
_FAST_RISE = 2000 / units.HOUR
"""K/s. An estimate."""
_ROUNDING = 1e-3
"""s."""


@dataclass(frozen=True)
class ScheduledFiring(Firing):
    furnace: Furnace
    steps: Course


class Schedule:
    def __init__(self, inputs: Inputs, parts: Parts, result: Result) -> None:
        self.inputs, self.parts, self.result = inputs, parts, result
        self.furnace = Furnace(inputs, parts)

    def fire(self) -> ScheduledFiring:
        inputs, result, furnace = self.inputs, self.result, self.furnace
        with_steady_states = inputs.wants("holding_power", "stall_temperature")
        skipped = self._reject_impossible()
        pumping = furnace.evacuate(self.parts, skipped)
        course = furnace.fire(with_steady_states=with_steady_states, skipped=skipped)
        outcome = course.outcomes
        self._add_segments(course)
        self._add_temperatures(course)
        self._add_heats(course)
        self._add_powers(course, with_steady_states)
        result["cooling_time"] = outcome["cooling_time"]
        result["cycle_time"] = np.maximum(
            outcome["time"] + outcome["cooling_time"] + inputs["idle_time"], SHORTEST_TIME
        )
        if furnace.quench:
            furnace.quench.add_outputs(outcome, result)
        pumping.add_to_cycle(result, outcome["quench_time"] + inputs["idle_time"])
        result.require("converged", outcome["failed"] == 0)
        chamber = self._add_parts(course, pumping.cost + result.outputs.get("quench.capital_cost", 0.0))
        limit_peak_time(inputs, furnace.program.hold_at_top, result)
        energy_cost = bought_energy(result) / KILOWATT_HOUR * inputs["price_per_kwh"]
        result["firing_cost"] = energy_cost + result.outputs.get("quench.gas_cost", 0.0)
        self._mark_unused()
        if inputs.wanted is None:
            self._add_warnings(course)
            quench.add_warnings(inputs, energy_cost, result)
        peak, reached = outcome["peak"], outcome["peak_load"]
        return ScheduledFiring(
            furnace.charge, [chamber], peak, furnace.exchange, chamber.area, reached, None, furnace, course
        )

    def _reject_impossible(self) -> Bools:
        """Returns the designs whose firing would never end, and which are therefore not fired."""
        inputs, result, furnace = self.inputs, self.result, self.furnace
        program, coldest = furnace.program, furnace.coldest
        around = "the room and the cooled shell" if "lining.outer_temperature" in inputs else "ambient_temperature"
        cause = f"it is less than {show(LEAST_WARMTH, units.TEMPERATURE_DIFFERENCE)} above {around}"
        passes_time = program.idles(coldest) & (furnace.top >= coldest) | program.is_off
        too_cold = {"unload_temperature": inputs["unload_temperature"] < coldest}
        for path, where in zip(furnace.paths, (program.targets < coldest) & ~passes_time, strict=True):
            too_cold[f"{path}.to"] = where
        endless = np.zeros(inputs.size, dtype=bool)
        for path, where in too_cold.items():
            result.reject(where, path, cause, "Raise it: a furnace only creeps down to that.")
            endless |= where
        if furnace.quench:
            endless |= furnace.quench.reject_impossible(result, LEAST_WARMTH)
        if not furnace.supply.is_limited:
            for path, rise, set_time in zip(furnace.paths, program.rises, program.set_times, strict=True):
                at_full_power = (rise > 0) & (set_time == 0)
                result.reject(
                    at_full_power,
                    path,
                    "it has no rate or time, so it rises at full power, but the study gives no power",
                    "Add available_power or heater.element_resistance, or give the segment a rate.",
                )
                endless |= at_full_power
        for stack in furnace.shell.stacks.values():
            reject_unknown_heat(result, stack.lacks("density", "specific_heat"))
        return endless

    def _add_segments(self, course: Course) -> None:
        inputs, result = self.inputs, self.result
        lag = np.zeros(inputs.size)
        for path, segment in zip(self.furnace.paths, course.segments.T, strict=True):
            for name in ("time", "energy", "end_power"):
                result[f"{path}.{name}"] = segment[name]
            if (has_hold := segment["hold"] > 0).any():
                result[f"{path}.hold_power"] = np.where(has_hold, segment["hold_power"], np.nan)
            if f"{path}.rate" in inputs or f"{path}.time" in inputs:
                late = segment["ramp_time"] - segment["set_time"]
                lag += np.where(late > _ROUNDING, late, 0.0)
        result["firing_time"], result["schedule_lag"] = course.outcomes["time"], lag

    def _add_temperatures(self, course: Course) -> None:
        inputs, result, outcome = self.inputs, self.result, course.outcomes
        result["peak_temperature"], result["final_climb_rate"] = outcome["peak"], outcome["climb_rate"]
        result["time_to_peak"] = outcome["peak_time"]
        if inputs.wants("cone"):
            cone = cone_reached(outcome["peak"], outcome["climb_rate"], self.furnace.hold_at_peak(course))
            result["cone"] = np.where(uses_cones(inputs), cone, np.nan)
        result.limit("peak_temperature", outcome["peak"], min=self.furnace.top - NEAR_THE_TOP, scale=100.0)
        if self.furnace.charge.bodies:
            result["peak_load_temperature"] = outcome["peak_load"]
        if "load" in inputs:
            result["load_flux"] = outcome["flux"]
            result["heating_rate"], result["cooling_rate"] = outcome["heating_rate"], outcome["cooling_rate"]
        if "load.final_temperature" in inputs:
            result.limit(
                "peak_load_temperature", outcome["peak_load"], min=inputs["load.final_temperature"], scale=100.0
            )

    def _add_heats(self, course: Course) -> None:
        result, furnace, outcome = self.result, self.furnace, course.outcomes
        # A furnace that starts colder than the room gains heat where it would lose it.
        totals, gains = np.maximum(outcome["totals"].T, 0), np.maximum(-outcome["totals"].T, 0)
        from_the_room = gains.sum(axis=0) + self.inputs["unaccounted_fraction"] * (gains[WALL] + gains[OPENING])
        hottest = np.maximum(outcome["peak_load"], outcome["load"])
        add_charge_heats(furnace.charge, hottest, outcome["latent"], result)
        add_losses(
            self.inputs, result, wall=totals[WALL], stored=outcome["stored"], opening=totals[OPENING], gas=totals[GAS]
        )
        doors = furnace.openings.air_conductances[0]
        door_air = totals[LEAK] * np.divide(doors, furnace.air, out=np.zeros(result.size), where=doors > 0)
        result["leak_heat"] = np.maximum(totals[LEAK] - door_air, 0)
        if furnace.openings.lets_air_in:
            result["door_air_heat"] = door_air
        result["fittings_heat"] = furnace.fittings * (outcome["chamber"] - furnace.start)
        result["firing_energy"] = result["cycle_energy"] = totals[SUPPLIED]
        from_the_ware = furnace.charge.sensible_heat(hottest) - furnace.charge.sensible_heat(outcome["load"])
        result["recovered_heat"] = from_the_ware + from_the_room

    def _add_powers(self, course: Course, with_steady_states: bool) -> None:
        result, supply, outcome = self.result, self.furnace.supply, course.outcomes
        result["required_power"] = outcome["peak_power"]
        if supply.is_limited:
            result["full_power"] = result["installed_power"] = supply.at(self.furnace.top)
        else:
            result["installed_power"] = self.inputs["power_margin"] * outcome["peak_power"]
        if with_steady_states:
            result["holding_power"] = outcome["holding_power"]
        if with_steady_states and supply.is_limited:
            result["stall_temperature"] = outcome["stall"]

    def _add_parts(self, course: Course, plant_cost: Floats | float) -> Chamber:
        """Rate the lining and the elements. Returns the chamber, as it is at the peak."""
        result, furnace, outcome = self.result, self.furnace, course.outcomes
        hot_face = np.maximum(outcome["peak"], furnace.shell.sink + LEAST_WARMTH)
        chamber = Chamber(furnace.chamber.lining.with_values({"hot_face_temperature": hot_face}))
        if "firings_per_year" in self.inputs:
            hot_time = np.minimum(self.inputs["firings_per_year"] * outcome["time"], units.YEAR)
            chamber = Chamber(chamber.lining.with_values({"yearly_operating_time": hot_time}))
        lining = self.parts.lining(chamber)
        heater_cost = heat_chamber(self.parts, chamber, outcome["hot_time"])
        result["capital_cost"] = lining["capital_cost"] + heater_cost + plant_cost
        result["chamber_volume"] = chamber.volume
        if "load" in self.inputs:
            result["fill_fraction"] = furnace.charge.volume / chamber.volume
        return chamber

    def _mark_unused(self) -> None:
        inputs, result = self.inputs, self.result
        is_limited = self.furnace.supply.is_limited
        result.mark_unused("power_margin", is_limited, "the furnace's power is given")
        result.mark_unused("element_ageing", not is_limited, "no power is given that could fall")
        if "firings_per_year" in inputs:
            result.mark_unused(
                "yearly_operating_time",
                "yearly_output" not in inputs or "load" not in inputs,
                "firings_per_year is given",
            )
        if "heater" in inputs and not has_resistance(inputs.group("heater")):
            result.mark_unused("heater.element_resistance", True)
        if inputs.is_probe:
            for path, rise in zip(self.furnace.paths, self.furnace.as_written.rises, strict=True):
                result.mark_unused(f"{path}.rate", rise == 0, "the segment neither rises nor falls")

    def _add_warnings(self, course: Course) -> None:
        inputs, result, outcome = self.inputs, self.result, course.outcomes

        def giving_up(design: int) -> str:
            segment = np.flatnonzero(course.segments["time"][design] > 0)[-1] + 1
            temperature = show(outcome["chamber"][design], units.TEMPERATURE)
            return (
                f"The controller gives up in segment {segment}, at {temperature} "
                f"after {show(outcome['time'][design], units.TIME, digits=3)}: at full power the chamber rises by less "
                f"than {show(inputs['give_up_rate'][design], units.HEATING_RATE, digits=3)}."
            )

        result.warn(outcome["gave_up"] > 0, giving_up)
        self._remark_on_cold_segments()
        self._warn_of_fast_rises(course)
        if "full_power" in result.outputs:
            share: Floats = result["holding_power"] / result["full_power"]
            result.warn(
                share > _THIN_MARGIN,
                lambda design: (
                    f"holding_power is {100 * share[design]:.0f} % of full_power. Above {100 * _THIN_MARGIN:.0f} % the "
                    "margin is within the method's error, so the real furnace may stall below the top."
                ),
            )
            result.warn(
                (share < _OVERSIZED) & ("available_power" in inputs),
                f"available_power is over {1 / _OVERSIZED:.0f} times holding_power. Check that watts were not typed "
                "as kilowatts.",
            )
        for path in (f"{segment}.rate" for segment in self.furnace.paths if f"{segment}.rate" in inputs):
            result.warn(
                np.isclose(inputs[path][:, None], _FULL_POWER_RATES, rtol=1e-5).any(axis=1),
                f"{path}: Many controllers take this rate to mean as fast as possible. Here it is a real rate, so most "
                "of the ramp may count as schedule_lag. Leave rate out for full power, or for free cooling.",
            )
        if "firings_per_year" in inputs:
            result.warn(
                inputs["firings_per_year"] * result["cycle_time"] > 366 * 24 * units.HOUR,
                "firings_per_year is more than fit in a year, with the time to cool.",
            )

    def _remark_on_cold_segments(self) -> None:
        result, furnace = self.result, self.furnace
        program, written = furnace.program, furnace.as_written
        for number, path in enumerate(furnace.paths):
            result.note(
                (program.targets[number] != written.targets[number]) & (furnace.top >= furnace.coldest),
                f"{path} ends below unload_temperature, at which the furnace is opened, so the rest of this segment "
                "is left out. Lower unload_temperature to count more of it.",
            )
            result.warn(
                (written.targets[number] == written.top) & (written.top < USUAL_TEMPERATURES[0]),
                f"inputs.{path}.to: the top of the program is unusually low. Check the figure and its unit.",
            )

    def _warn_of_fast_rises(self, course: Course) -> None:
        """The faster an empty chamber rises at full power, the more of that power goes into its fittings."""
        segments, program = course.segments.T, self.furnace.program
        at_full_power = segments["ramp_time"] > segments["set_time"] + _ROUNDING
        is_fast = (
            at_full_power
            & ~program.may_fall
            & (program.rises > np.maximum(_FAST_RISE * segments["ramp_time"], HOT_BAND))
        )
        self.result.warn(
            is_fast.any(axis=0) & (course.outcomes["gave_up"] == 0) & ("load" not in self.inputs),
            f"At full power the empty chamber rises faster than {show(_FAST_RISE, units.HEATING_RATE, digits=2)}. Its "
            "time then rests on fittings_heat_capacity, which is an estimate. Makers of fibre furnaces state four "
            "times as long as a bare box of fibre takes.",
        )
