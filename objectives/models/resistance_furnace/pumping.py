"""The pumps and the hot zone, which act on each other.

The lining gives off gas that the pumps carry. The gas that the pumps leave conducts heat across the lining's gaps.
"""

from dataclasses import dataclass

import numpy as np

from objectives import units
from objectives.arrays import Bools, Floats
from objectives.catalog.materials import OTHER_SHIELD, OTHER_SOLID
from objectives.contract import Inputs, Pick, Present, Result, Value
from objectives.models.heater.forms import FORMS
from objectives.models.heater.supply_declarations import DEFAULT_FREQUENCY
from objectives.models.resistance_furnace.chamber import Chamber
from objectives.models.resistance_furnace.field.banks import circuits
from objectives.models.resistance_furnace.load.charge import Charge, atmosphere_of
from objectives.models.resistance_furnace.parts import Parts
from objectives.models.resistance_furnace.vacuum_cycle.quench import vessel_volume
from objectives.models.resistance_furnace.vacuum_cycle.water import NOT_COUPLED, is_coupled
from objectives.models.resistance_furnace.week.declarations import DAY
from objectives.models.vacuum.model import MODEL as VACUUM
from objectives.models.vacuum.partial_pressure import hot_atmosphere
from objectives.models.vacuum.pumps import Pump
from objectives.units import show

SOLID_PER_SURFACE = 0.025
"""m. An estimate: this thickness of a solid gives off gas like one surface of its face's area."""
_STOOD_OPEN_FACTOR, _STOOD_OPEN_EXPONENT = 4.0, 0.5
"""Estimates for a solid that has taken up water through its whole thickness."""
_MOST_FOR_POROUS_SOLIDS = 100.0
"""Pa. Above this, gas in the pores raises the conductivity of felt and fibre."""
_PRESSURE_STEP, _STEP_TEMPERATURE = 0.1, 1400.0
"""Pa, at K. Rounding to this step changed the loss through packs of 2 to 20 shields by less than 0.1 %."""
_NEEDED = (
    *("pump_down_time", "roughing_time", "installed_power", "running_power", "capital_cost", "gas_load"),
    *("working_pressure", "partial_pressure.pressure", "partial_pressure.flow", "partial_pressure.least_pressure"),
)


@dataclass(frozen=True)
class Standby:
    """The pumps between two loads."""

    power: Floats
    wait: Floats
    """s. The time that a cycle loses if the high-vacuum pump has to start."""


@dataclass(frozen=True)
class Pumping:
    chamber: Chamber
    """The chamber with the gas that the pumps leave in its gaps."""
    vacuum: Result | None = None
    standby: Standby | None = None
    """The handbook has none: its pumps take their installed power all the time."""

    @property
    def cost(self) -> Floats | float:
        return 0.0 if self.vacuum is None else self.vacuum["capital_cost"]

    def add_to_cycle(self, result: Result, standby_time: Floats) -> None:
        """Add the pump-down to `cycle_time`, and the pumps' energy. For `standby_time` [s] of it there is no vacuum."""
        if (vacuum := self.vacuum) is None:
            return
        result["cycle_time"] = result["cycle_time"] + vacuum["pump_down_time"]
        if self.standby is None:
            result["pump_energy"] = vacuum["installed_power"] * result["cycle_time"]
            return
        result.mark_estimated("vacuum_cycle", True)
        result["pump_standby_power"], result["pump_wait_time"] = self.standby.power, self.standby.wait
        result["cycle_time"] = result["cycle_time"] + self.standby.wait
        running_time = result["cycle_time"] - vacuum["roughing_time"] - standby_time
        result["pump_energy"] = (
            vacuum["installed_power"] * vacuum["roughing_time"]
            + vacuum["running_power"] * running_time
            + self.standby.power * standby_time
        )

    def add_pauses(self, result: Result, working_time: Floats) -> None:
        """The pumps are on standby for all of a week but its `working_time` [s]."""
        if (vacuum := self.vacuum) is None:
            return
        pauses = 7 * DAY - working_time
        if self.standby is None:
            result.warn(pauses > 0, "The handbook method does not count the pumps in the pauses of the week.")
            return
        standby, running = self.standby.power, vacuum["running_power"]
        result["pause_pump_energy"] = standby * pauses / result["cycles_per_week"]
        result.note(
            (pauses > 0) & (running > standby),
            lambda design: (
                "In the pauses of the week the chamber's valve is taken as shut, and the pumps take "
                f"{show(standby[design], units.ELECTRIC_POWER, digits=3)}. If the hot chamber must be "
                f"pumped all the time, they take {show(running[design], units.ELECTRIC_POWER, digits=3)}."
            ),
        )


def evacuate(parts: Parts, chamber: Chamber, charge: Charge, heating_time: Floats, hold_time: Floats) -> Pumping:
    """Evaluate the pumps, if the furnace has any."""
    inputs, result = parts.inputs, parts.result
    coupled = is_coupled(inputs)
    stays_evacuated = coupled and atmosphere_of(inputs) == "vacuum"
    result.mark_unused(("hot_zone_gas", "hot_zone_condition", "pump_standby"), not coupled, NOT_COUPLED)
    result.mark_unused(
        "max_residual_pressure", not stays_evacuated, "it needs a vacuum table, no gas and the physical method"
    )
    if "vacuum" not in inputs:
        return Pumping(chamber)
    pumps = inputs.group("vacuum").wanting(*_NEEDED)
    supplied: dict[str, Value] = {
        "load_mass": sum((mass for mass, _ in charge.bodies), np.zeros(inputs.size)),
        "degassing_time": heating_time,
        "chamber_volume": vessel_volume(inputs, chamber),
    }
    if inputs.word("vacuum.method") != "handbook":
        supplied["load_temperature"] = charge.target
    if "partial_pressure" in pumps:
        supplied["partial_pressure.time"] = hold_time
    has_gas = inputs.flag("hot_zone_gas")
    if coupled and inputs.is_probe:
        because = "no felt, board or other solid of the lining gives off gas"
        result.mark_unused("hot_zone_condition", ~(has_gas & _has_solid(chamber)), because)
    if coupled and has_gas.any():
        supplied |= _hot_zone(chamber, has_gas, inputs.lookup("hot_zone_condition", {"daily": 0, "stood-open": 1}) > 0)
        result.mark_estimated("outgassing_rate", has_gas)
        result.note(
            has_gas & ("vacuum.surfaces" in inputs),
            "The lining's layers give off gas besides vacuum.surfaces, so a lining that is listed there counts twice. "
            "List only the vessel and its seals there, or set hot_zone_gas = false.",
        )
    pumps = pumps.with_values(supplied)
    vacuum = parts.evaluate(VACUUM, "vacuum", pumps)
    if inputs.wanted is None:
        for path, heater in circuits(inputs).items():
            if "supply" in heater:
                _warn_of_two_frequencies(inputs, path, heater, VACUUM.complete(pumps), result)
    if not coupled:
        return Pumping(chamber, vacuum)
    pumps = VACUUM.complete(pumps)
    if stays_evacuated:
        chamber = _with_residual_gas(parts, chamber, pumps, vacuum)
    return Pumping(chamber, vacuum, _standby(parts, pumps, vacuum))


def _warn_of_two_frequencies(inputs: Inputs, path: str, heater: Inputs, pumps: Inputs, result: Result) -> None:
    """A pump's speed follows the mains, which the heater's supply is rated for too."""
    is_own = f"{path}.supply.frequency" in inputs or "heater.supply" not in inputs
    key = f"{path if is_own else 'heater'}.supply.frequency"
    supply, differs = heater.get("supply.frequency", DEFAULT_FREQUENCY), np.zeros(inputs.size, dtype=bool)
    for place in ("backing", "booster", "holding"):
        rated = Pump(pumps, f"{place}_pump").entries.number("rated_frequency")
        differs |= (rated > 0) & ~np.isclose(pumps.get("mains_frequency", rated), supply)
    result.warn(
        differs,
        lambda design: (
            f"The heater's supply is rated for {show(supply[design], units.FREQUENCY)}, but a pump's speed is that "
            f"at another frequency. Give the same value for vacuum.mains_frequency and {key}."
        ),
    )


def _standby(parts: Parts, pumps: Inputs, vacuum: Result) -> Standby:
    """A high-vacuum pump that stays on is backed by the holding pump, or else by the backing pumps."""
    high, holding, backing = (Pump(pumps, f"{place}_pump") for place in ("high_vacuum", "holding", "backing"))
    pumps_through = pumps.flag("pump_through") & high.is_a("turbo")
    can_stay_on = high.present & ~pumps_through
    parts.result.mark_unused("pump_standby", ~can_stay_on, "there is no high-vacuum pump behind a valve of its own")
    stays_on = can_stay_on & parts.inputs.flag("pump_standby")
    backer = np.where(holding.present, holding.running_power, backing.running_power)
    power = high.running_power + np.where(high.is_a("cryo"), 0.0, backer)
    # A pump that is backed all the time can start while the chamber is roughed.
    head_start = np.where(holding.present | pumps_through, vacuum["roughing_time"], 0.0)
    wait = np.maximum(high.entries.number("warm_up_time", 0.0) - head_start, 0.0)
    return Standby(np.where(stays_on, power, 0.0), np.where(stays_on, 0.0, wait))


def _has_solid(chamber: Chamber) -> Bools:
    lining, found = chamber.lining, np.zeros(chamber.lining.size, dtype=bool)
    for path in (path for stack in chamber.lined_areas() for path in lining.items(stack)):
        if lining.word(f"{path}.kind") not in ("gap", "shields"):
            found |= chamber.layer_thickness(path) > 0
    return found


def _hot_zone(chamber: Chamber, has_gas: Bools, stood_open: Bools) -> dict[str, Value]:
    """Each layer but a gap, as an item of the vacuum model's `hot_zone`."""
    lining, values, number = chamber.lining, dict[str, Value](), 0
    for stack, area in chamber.lined_areas().items():
        for path in lining.items(stack):
            if (kind := lining.word(f"{path}.kind")) == "gap":
                continue
            if kind == "shields":
                surfaces, figures = 2 * lining[f"{path}.count"], OTHER_SHIELD
            else:
                surfaces, figures = lining[f"{path}.thickness"] / SOLID_PER_SURFACE, OTHER_SOLID
            number, material = number + 1, lining.entries(f"{path}.material", "materials")
            values[f"hot_zone.{number}"], values[f"hot_zone.{number}.area"] = Present(), has_gas * surfaces * area
            rate, exponent = (material.number(key, figures[key]) for key in ("outgassing_rate", "outgassing_exponent"))
            if kind != "shields":
                rate = np.where(stood_open, _STOOD_OPEN_FACTOR * rate, rate)
                exponent = np.where(stood_open, _STOOD_OPEN_EXPONENT, exponent)
            values[f"hot_zone.{number}.outgassing_rate"] = rate
            values[f"hot_zone.{number}.outgassing_exponent"] = exponent
    return {"hot_zone": Present(number), **values}


def _with_residual_gas(parts: Parts, chamber: Chamber, pumps: Inputs, vacuum: Result) -> Chamber:
    inputs, result, lining, left = parts.inputs, parts.result, chamber.lining, hot_atmosphere(pumps, vacuum)
    result["chamber_pressure"], result["residual_pressure"] = left.pressure, left.pressure * left.residual_share
    paths = [path for stack in chamber.lined_areas() for path in lining.items(stack)]
    kinds = {path: lining.word(f"{path}.kind") for path in paths}
    burns, is_porous = _alloy_burns(inputs), np.zeros(inputs.size, dtype=bool)
    for path in (path for path in paths if kinds[path] != "gap"):
        material, present = lining.entries(f"{path}.material", "materials"), chamber.layer_thickness(path) > 0
        burns = burns | present & material.where(lambda entry: "air" not in entry.values.get("atmospheres", ("air",)))
        if kinds[path] != "shields":
            is_porous |= present & material.where(lambda entry: entry.values.get("family") != "metal")
    result.limit("residual_pressure", result["residual_pressure"], max=inputs["max_residual_pressure"], where=burns)
    if inputs.is_probe:
        result.mark_unused("max_residual_pressure", ~burns, "nothing in the hot zone would burn in air")
    result.warn(
        is_porous & (left.pressure > _MOST_FOR_POROUS_SOLIDS),
        f"Above {show(_MOST_FOR_POROUS_SOLIDS, units.VACUUM_PRESSURE)} gas conducts in the pores of felt and fibre. "
        "That is not counted, so the real loss may be higher.",
    )
    if not {"gap", "shields"} & set(kinds.values()):
        return chamber
    gas = Pick(tuple("nitrogen" if name == "water-vapour" else name for name in left.gas.options), left.gas.index)
    pressure = _rounded_for_gaps(left.pressure, lining["hot_face_temperature"])
    return Chamber(lining.with_values({"residual_gas": gas, "residual_pressure": pressure}))


def _rounded_for_gaps(pressure: Floats, hot: Floats) -> Floats:
    """Designs whose pumps leave nearly the same pressure then share one calculation of their lining.

    Radiation across a gap goes as T³ and conduction as p/√T, so the step is the same small share of the loss at any T.
    """
    step = _PRESSURE_STEP * (hot / _STEP_TEMPERATURE) ** 3.5
    return np.asarray(step * np.round(pressure / step))


def _alloy_burns(inputs: Inputs) -> Bools:
    """The designs whose elements are of an alloy that is not rated for air."""
    burns = np.zeros(inputs.size, dtype=bool)
    for heater in circuits(inputs).values():
        if FORMS[heater.word("form")].kind != "ceramic":
            burns |= heater.entries("alloy", "alloys").where(lambda entry: "air" not in entry.values["atmospheres"])
    return burns
