"""A tunnel through whose zones trays are pushed."""

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Inputs, Result
from objectives.errors import InputError
from objectives.models.resistance_furnace.chamber import black_flux, gas_power
from objectives.models.resistance_furnace.firing import Firing, add_charge_heats, add_losses, total_heat
from objectives.models.resistance_furnace.load.charge import Charge
from objectives.models.resistance_furnace.load.ramp import LoadHistory, Stage, heat_through
from objectives.models.resistance_furnace.losses.construction import leak_conductance
from objectives.models.resistance_furnace.losses.openings import Openings
from objectives.models.resistance_furnace.parts import Parts
from objectives.models.resistance_furnace.power import install, shared_out
from objectives.models.resistance_furnace.week.shifts import Week, Zone, with_week

_LEAST_WARMTH = 0.01
"""K. The lining needs a hot face above the room, though an unheated zone may be given at the room's temperature."""
_SHARED = (
    "heat_loss",
    "wall_loss",
    "roof_loss",
    "floor_loss",
    "inner_area",
    "outer_area",
    "mass",
    "capital_cost",
    "installed_cost",
)
_OVER_ZONES = {
    "lining.total_thickness": np.fmax,
    "lining.shell_temperature": np.fmax,
    "lining.anchor_temperature": np.fmax,
    "lining.temperature_margin": np.fmin,
    "heater.cost": np.add,
    "heater.mass": np.add,
    "heater.element_count": np.add,
    "heater.service_life": np.fmin,
    "heater.temperature_margin": np.fmin,
    "heater.element_temperature": np.fmax,
    "heater.line_current": np.add,
    "heater.element_cost": np.add,
    "heater.element_years": np.fmin,
    **{f"heater.supply.{name}": np.add for name in ("cost", "transformer_cost", "controller_cost")},
    **{f"heater.supply.{name}": np.add for name in ("current", "transformer_rating", "loss")},
}
"""Nested outputs that also stand for the whole tunnel, as the sum or the worst of its zones."""


class Tunnel:
    """Arrays with two axes have one row for each zone."""

    def __init__(self, inputs: Inputs, parts: Parts, result: Result) -> None:
        if "lining.length" in inputs:
            raise InputError("lining.length", "it comes from the sum of the zones' lengths", "Remove it here.")
        if "vacuum" in inputs:
            fix = 'Remove it; atmosphere = "vacuum" gives an evacuated tunnel without its pumps.'
            raise InputError("vacuum", "pumps are sized for batch furnaces only", fix)
        self.inputs, self.parts, self.result = inputs, parts, result
        self.zones, self.interval = inputs.items("zones"), inputs["push_interval"]
        self.lengths = np.array([inputs[f"{zone}.length"] for zone in self.zones])
        self.temperatures = np.array([inputs[f"{zone}.temperature"] for zone in self.zones])
        self.length, self.hottest = self.lengths.sum(axis=0), self.temperatures.max(axis=0)
        self.shares = self.lengths / self.length
        self.exhaust = inputs.get("exhaust_temperature", self.hottest)
        self.charge = Charge(inputs, self.exhaust)
        faces = np.maximum(self.temperatures, inputs["ambient_temperature"] + _LEAST_WARMTH)
        self.chambers = [
            parts.chamber(zone, hot_face_temperature=face, length=self.length)
            for zone, face in zip(self.zones, faces, strict=True)
        ]
        self.wall_areas = np.array([chamber.area for chamber in self.chambers]) * inputs["pitch"] / self.length
        self.sections = np.array([chamber.section for chamber in self.chambers])
        self.volume = (self.sections * self.lengths).sum(axis=0)

    def fire(self) -> Firing:
        inputs, result, charge = self.inputs, self.result, self.charge
        passage = self._add_passage()
        linings = [
            self.parts.lining(chamber, zone=zone) for zone, chamber in zip(self.zones, self.chambers, strict=True)
        ]
        first_hottest = np.arange(len(self.zones))[:, None] == self.temperatures.argmax(axis=0)
        walls = self.shares * np.array([lining["heat_loss"] for lining in linings])
        openings = Openings.of(inputs, self.chambers, self.temperatures, self.shares)
        radiated = openings.black_areas * black_flux(self.temperatures, inputs["ambient_temperature"])
        gas = gas_power(inputs, self.volume, self.exhaust)
        losses = (1 + inputs["unaccounted_fraction"]) * (walls + radiated) + self._add_air(openings)
        powers = passage.gains / self.interval + gas * first_hottest + losses

        wall_heat, opening_heat = walls.sum(axis=0) * self.interval, radiated.sum(axis=0) * self.interval
        add_losses(inputs, result, wall=wall_heat, stored=0.0, opening=opening_heat, gas=gas * self.interval)
        result["cycle_time"], result["required_power"] = self.interval, np.maximum(powers, 0).sum(axis=0)
        install(inputs, inputs["power_margin"] * result["required_power"], result)
        result["cycle_energy"] = result["required_power"] * self.interval
        total = total_heat(result)
        recovered = total - result["cycle_energy"]
        result["recovered_heat"] = np.where(np.abs(recovered) > 1e-9 * total, recovered, 0.0)

        needed = inputs["power_margin"] * powers
        week, installed, hot_times = None, shared_out(inputs, needed), self.interval * np.ones_like(powers)
        if "week" in inputs:
            week = Week(inputs, list(map(Zone, self.chambers, linings, needed, self.shares)))
            week.run(result)
            installed, hot_times = week.installed_powers, hot_times * week.hot_factors
        heater_cost = np.zeros(inputs.size)
        for number, (zone, chamber) in enumerate(zip(self.zones, self.chambers, strict=True)):
            result[f"{zone}.power"], result[f"{zone}.wall_loss"] = powers[number], walls[number]
            result[f"{zone}.exit_temperature"] = passage.exit_temperatures[number]
            heater_cost += self.parts.heater(chamber, installed[number], hot_times[number], self.shares[number], zone)
            result.reject(
                self.temperatures[number] < inputs["ambient_temperature"],
                f"{zone}.temperature",
                "it is below ambient_temperature",
                "Raise it to at least ambient_temperature.",
            )
        self._add_whole(linings)
        result["capital_cost"] = result["lining.capital_cost"] + heater_cost
        exchange = charge.exchange((self.wall_areas * first_hottest).sum(axis=0))
        least_area = self.wall_areas.min(axis=0)
        firing = Firing(charge, self.chambers, self.hottest, exchange, least_area, passage.peak_temperature, passage)
        return with_week(firing, week)

    def _add_passage(self) -> LoadHistory:
        inputs, result, charge = self.inputs, self.result, self.charge
        durations = self.interval * self.lengths / inputs["pitch"]
        stages = [
            Stage(charge.exchange(area), temperature, temperature, duration)
            for area, temperature, duration in zip(self.wall_areas, self.temperatures, durations, strict=True)
        ]
        passage = heat_through(charge, stages)
        add_charge_heats(charge, passage.peak_temperature, passage.latent_heat, result)
        result["residence_time"], result["soak_time"] = durations.sum(axis=0), passage.soak_time
        result["peak_load_temperature"], result["load_flux"] = passage.peak_temperature, passage.greatest_flux
        result["heating_rate"], result["cooling_rate"] = passage.heating_rate, passage.cooling_rate
        result.limit("peak_load_temperature", passage.peak_temperature, min=charge.target, scale=100.0)
        result.limit("soak_time", passage.soak_time, min=inputs["hold_time"], where=inputs["hold_time"] > 0)
        return passage

    def _add_air(self, openings: Openings) -> Floats:
        """Returns the power [W] that leaks and open doors take from each zone."""
        inputs, result = self.inputs, self.result
        rises = np.maximum(self.temperatures - inputs["ambient_temperature"], 0)
        leaks = leak_conductance(inputs, self.shares * np.array([chamber.area for chamber in self.chambers])) * rises
        door_air = openings.air_conductances * rises
        if "construction" in inputs:
            result["leak_heat"], result["fittings_heat"] = leaks.sum(axis=0) * self.interval, 0.0
        if openings.lets_air_in:
            result["door_air_heat"] = door_air.sum(axis=0) * self.interval
        return leaks + door_air

    def _add_whole(self, linings: list[Result]) -> None:
        result = self.result
        result["tunnel_length"], result["chamber_volume"] = self.length, self.volume
        result["fill_fraction"] = self.charge.volume / (self.sections.min(axis=0) * self.inputs["pitch"])
        is_ordered = all("purchase_cost" in lining.outputs for lining in linings)
        for name in (*_SHARED, "purchase_cost") if is_ordered else _SHARED:
            result[f"lining.{name}"] = (self.shares * np.array([lining[name] for lining in linings])).sum(axis=0)
        if any("anchor_count" in lining.outputs for lining in linings):
            for name in ("anchor_loss", "anchor_cost", "anchor_count"):
                zones = [lining.outputs.get(name, np.zeros(result.size)) for lining in linings]
                result[f"lining.{name}"] = (self.shares * np.array(zones)).sum(axis=0)
            result["lining.anchor_count"] = np.rint(result["lining.anchor_count"])
        for name, combine in _OVER_ZONES.items():
            rows = np.array([result[path] for zone in self.zones if (path := f"{zone}.{name}") in result.outputs])
            if len(rows):
                combined = np.nansum(rows, axis=0) if combine is np.add else combine.reduce(rows)
                result[name] = np.where(np.isnan(rows).all(axis=0), np.nan, combined)
        of_pumps = ("hot_zone_gas", "hot_zone_condition", "pump_standby", "max_residual_pressure")
        result.mark_unused(of_pumps, True, "a tunnel has no pumps")
        self.parts.mark_unused_in_every_zone("lining")
        self.parts.mark_unused_in_every_zone("heater")
