"""A chamber furnace that stays hot between loads, or is fired from cold with each."""

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Inputs, Result
from objectives.models.lining.inputs import YEARLY_OUTPUTS
from objectives.models.resistance_furnace.chamber import black_flux, gas_power, ramp_black_flux
from objectives.models.resistance_furnace.field.compute import heat_chamber
from objectives.models.resistance_furnace.firing import (
    Firing,
    add_charge_heats,
    add_losses,
    limit_peak_time,
    reject_unknown_heat,
    total_heat,
)
from objectives.models.resistance_furnace.load.charge import Charge
from objectives.models.resistance_furnace.load.hot_furnace import HeatingPath
from objectives.models.resistance_furnace.load.ramp import LoadHistory, Stage, heat_through
from objectives.models.resistance_furnace.losses.construction import fittings_capacity, leak_conductance
from objectives.models.resistance_furnace.losses.openings import Openings
from objectives.models.resistance_furnace.parts import Parts
from objectives.models.resistance_furnace.power import install
from objectives.models.resistance_furnace.pumping import evacuate
from objectives.models.resistance_furnace.ranges import HOT_BAND
from objectives.models.resistance_furnace.week.shifts import Week, Zone, with_week
from objectives.physics.constants import STEFAN_BOLTZMANN

_LEAST_LEAD = 0.1
"""K. A furnace that is not this much hotter than its load's target breaks a limit, and is computed as if it were."""


class Batch:
    def __init__(self, inputs: Inputs, parts: Parts, result: Result) -> None:
        self.inputs, self.parts, self.result = inputs, parts, result
        self.hot, self.heating_time = inputs["furnace_temperature"], inputs["heating_time"]
        exhaust = inputs.get("exhaust_temperature", self.hot)
        self.is_empty = "load" not in inputs
        self.charge = Charge(inputs, exhaust, default_target=self.hot if self.is_empty else None)
        self.chamber = parts.chamber(hot_face_temperature=inputs.values["furnace_temperature"])
        self.gas_power = gas_power(inputs, self.chamber.volume, exhaust)
        self.openings = Openings.of(inputs, [self.chamber], [self.hot])
        self.exchange = self.charge.exchange(self.chamber.area)
        self.driving = np.maximum(self.hot, self.charge.target + _LEAST_LEAD)
        self.by_handbook = inputs.word("method") == "handbook"
        self.from_cold = inputs.word("operation") == "cold-batch"
        self.allowance = 1 + inputs["unaccounted_fraction"]
        self.charge_power = np.zeros(inputs.size)
        """The highest power into the load and its fixtures, in a furnace that is hot."""

    def fire(self) -> Firing:
        inputs, result, charge = self.inputs, self.result, self.charge
        latent_heat = charge.step_heats.sum(axis=0)
        add_charge_heats(charge, charge.target, latent_heat, result)
        content = result["load_heat"] + result["fixture_heat"] + latent_heat
        course = None
        if self.is_empty:
            self.charge_power = content / self.heating_time
        elif self.by_handbook:
            self._heat_by_handbook(content)
        else:
            course = self._heat_load()

        hold_time = inputs["hold_time"] + result.outputs.get("lag_time", 0.0)
        result["cycle_time"] = self.heating_time + hold_time + inputs["idle_time"]
        pumping = evacuate(self.parts, self.chamber, charge, self.heating_time, inputs["hold_time"])
        pumping.add_to_cycle(result, inputs["idle_time"])
        self.chamber = pumping.chamber
        if self.from_cold and not self.by_handbook:
            lining = self._add_ramp_losses(content, hold_time)
        else:
            lining = self._add_steady_losses(self.heating_time + hold_time if self.from_cold else result["cycle_time"])
        result["cycle_energy"], result["recovered_heat"] = total_heat(result), 0.0
        needed = inputs["power_margin"] * result["required_power"]
        install(inputs, needed, result)
        week, hot_time = None, self._hot_time(hold_time)
        if "week" in inputs:
            week = Week(inputs, [Zone(self.chamber, lining, needed)])
            week.run(result)
            pumping.add_pauses(result, week.calendar.working_time)
            hot_time = hot_time * week.hot_factors[0]
        heater_cost = heat_chamber(self.parts, self.chamber, hot_time)
        result["capital_cost"] = lining["capital_cost"] + heater_cost + pumping.cost
        result["chamber_volume"] = self.chamber.volume
        limit_peak_time(inputs, inputs["hold_time"], result)
        if not self.is_empty:
            self._add_load_limits()
        firing = Firing(charge, [self.chamber], self.hot, self.exchange, self.chamber.area, charge.target, course)
        return with_week(firing, week)

    def _hot_time(self, hold_time: Floats) -> Floats:
        """The time [s] of one cycle that the chamber spends within `HOT_BAND` of its top."""
        if not self.from_cold:
            return self.result["cycle_time"]
        rise = self.hot - self.inputs["ambient_temperature"]
        return hold_time + self.heating_time * HOT_BAND / np.maximum(rise, HOT_BAND)

    def _add_load_limits(self) -> None:
        result = self.result
        result["fill_fraction"] = self.charge.volume / self.chamber.volume
        if self.from_cold:
            result.limit("lag_time", result["lag_time"], max=self.heating_time)
        else:
            result.limit("heating_time", self.heating_time, min=result["minimum_heating_time"])

    def _heat_load(self) -> HeatingPath | LoadHistory:
        result, charge, exchange = self.result, self.charge, self.exchange
        if not self.from_cold:
            path = HeatingPath.of(charge, exchange, self.driving)
            result["minimum_heating_time"] = path.minimum_time
            self._add_constant_flux(path.flux_for(self.heating_time))
            return path
        if self.inputs.wants("minimum_heating_time"):
            result["minimum_heating_time"] = HeatingPath.of(charge, exchange, self.driving).minimum_time
        ramp = Stage(exchange, self.inputs["ambient_temperature"], self.driving, self.heating_time)
        passage = heat_through(charge, [ramp, Stage(exchange, self.driving, self.driving)])
        result["lag_time"] = passage.durations[1]
        result["load_flux"], result["heating_rate"] = passage.greatest_flux, passage.heating_rate
        return passage

    def _heat_by_handbook(self, content: Floats) -> None:
        """Equations 30, 31 and 71: a mean coefficient, a mean difference of 0.3 T, and the mean power."""
        coefficient = 0.03 * 1e8 * self.exchange.emissivity * STEFAN_BOLTZMANN * (self.hot / 100) ** 3 + 10
        self.result["minimum_heating_time"] = content / (coefficient * 0.3 * self.hot * self.charge.area)
        self._add_constant_flux(content / (self.charge.area * self.heating_time))
        if self.from_cold:
            self.result["lag_time"] = 0.0

    def _add_constant_flux(self, flux: Floats) -> None:
        self.result["load_flux"], self.charge_power = flux, self.charge.area * flux
        self.result["heating_rate"] = self.charge.area * flux / self.charge.capacity(self.charge.start)

    def _add_air_and_fittings(self, hot_time: Floats) -> Floats:
        """Returns their power [W] at full temperature. A ramp counts in `hot_time` [s] with half its length."""
        inputs, result, area = self.inputs, self.result, self.chamber.area
        rise = np.maximum(self.hot - inputs["ambient_temperature"], 0)
        leak, door_air = leak_conductance(inputs, area) * rise, self.openings.air_conductances[0] * rise
        fittings = fittings_capacity(inputs, area) * rise if self.from_cold else 0.0
        if "construction" in inputs:
            result["leak_heat"], result["fittings_heat"] = leak * hot_time, fittings
        if self.openings.lets_air_in:
            result["door_air_heat"] = door_air * hot_time
        return np.asarray(leak + door_air + fittings / self.heating_time)

    def _add_steady_losses(self, hot_time: Floats) -> Result:
        needed = ("stored_heat",) if self.from_cold else ()
        lining = self.parts.lining(self.chamber, *needed)
        stored = self._known(lining["stored_heat"]) if self.from_cold else 0.0
        wall, gas = lining["heat_loss"], self.gas_power
        opening = self.openings.black_areas[0] * black_flux(self.hot, self.inputs["ambient_temperature"])
        add_losses(
            self.inputs,
            self.result,
            wall=wall * hot_time,
            stored=stored,
            opening=opening * hot_time,
            gas=gas * hot_time,
        )
        losses = self.allowance * (wall + opening + stored / self.heating_time)
        self.result["required_power"] = self.charge_power + gas + losses + self._add_air_and_fittings(hot_time)
        return lining

    def _add_ramp_losses(self, content: Floats, hold_time: Floats) -> Result:
        inputs, ramp_time, ambient = self.inputs, self.heating_time, self.inputs["ambient_temperature"]
        cycle = {
            "ramp_time": ramp_time,
            "hold_time": hold_time,
            "cool_time": inputs["idle_time"],
        }
        # This depends on the pumps. It is left out if nobody reads it, so that equal linings share one calculation.
        if inputs.wants(*(f"lining.{name}" for name in YEARLY_OUTPUTS)):
            cycle["cycles_per_year"] = inputs["yearly_operating_time"] / self.result["cycle_time"]
        needed = ("cycle_energy", "cycle_stored_heat", "peak_power")
        lining = self.parts.lining(self.chamber, *needed, cycle=cycle)
        energy, stored, peak_power = (self._known(lining[name]) for name in needed)
        open_area, hot_flux = self.openings.black_areas[0], black_flux(self.hot, ambient)
        add_losses(
            inputs,
            self.result,
            wall=energy - stored,
            stored=stored,
            opening=open_area * (ramp_black_flux(self.hot, ambient) * ramp_time + hot_flux * hold_time),
            gas=self.gas_power * (ramp_time / 2 + hold_time),
        )
        losses = self.allowance * (peak_power + open_area * hot_flux)
        losses += self._add_air_and_fittings(ramp_time / 2 + hold_time)
        self.result["required_power"] = content / ramp_time + self.gas_power + losses
        return lining

    def _known(self, heat: Floats) -> Floats:
        """The lining withholds its heats where a material lacks the figures for them."""
        reject_unknown_heat(self.result, np.isnan(heat))
        return np.nan_to_num(heat)
