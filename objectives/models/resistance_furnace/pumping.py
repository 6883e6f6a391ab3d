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
from objectives.models.resistance_furnace.chamber import Chamber
from objectives.models.resistance_furnace.field.banks import circuits
from objectives.models.resistance_furnace.load.charge import Charge, atmosphere_of
from objectives.models.resistance_furnace.parts import Parts
from objectives.models.vacuum.model import MODEL as VACUUM
from objectives.models.vacuum.partial_pressure import hot_atmosphere
from objectives.units import show

SOLID_PER_SURFACE = 0.025
"""m. An estimate: this thickness of a solid gives off gas like one surface of its face's area."""
_MOST_FOR_POROUS_SOLIDS = 100.0
"""Pa. Above this, gas in the pores raises the conductivity of felt and fibre."""
_PRESSURE_STEP, _STEP_TEMPERATURE = 0.1, 1400.0
"""Pa, at K. Rounding to this step changed the loss through packs of 2 to 20 shields by less than 0.1 %."""
_NEEDED = (
    *("pump_down_time", "roughing_time", "installed_power", "running_power", "capital_cost", "gas_load"),
    *("working_pressure", "partial_pressure.pressure", "partial_pressure.flow", "partial_pressure.least_pressure"),
)


@dataclass(frozen=True)
class Pumping:
    chamber: Chamber
    """The chamber with the gas that the pumps leave in its gaps. It is the same object if that changes nothing."""
    vacuum: Result | None = None
    by_handbook: bool = False

    @property
    def cost(self) -> Floats | float:
        return 0.0 if self.vacuum is None else self.vacuum["capital_cost"]

    def add_to_cycle(self, result: Result) -> None:
        """Add the pump-down to `cycle_time`, and the pumps' energy."""
        if (vacuum := self.vacuum) is None:
            return
        result["cycle_time"] = result["cycle_time"] + vacuum["pump_down_time"]
        roughing = result["cycle_time"] if self.by_handbook else vacuum["roughing_time"]
        result["pump_energy"] = vacuum["installed_power"] * roughing
        if not self.by_handbook:
            result["pump_energy"] = result["pump_energy"] + vacuum["running_power"] * (result["cycle_time"] - roughing)


def evacuate(parts: Parts, chamber: Chamber, charge: Charge, heating_time: Floats, hold_time: Floats) -> Pumping:
    """Evaluate the pumps, if the furnace has any."""
    inputs, result = parts.inputs, parts.result
    by_handbook = "handbook" in (inputs.word("method"), inputs.values.get("vacuum.method"))
    is_coupled = "vacuum" in inputs and not by_handbook
    stays_evacuated = is_coupled and atmosphere_of(inputs) == "vacuum"
    result.mark_unused("hot_zone_gas", not is_coupled, "it needs a vacuum table and the physical method")
    result.mark_unused(
        "max_residual_pressure", not stays_evacuated, "it needs a vacuum table, no gas and the physical method"
    )
    if "vacuum" not in inputs:
        return Pumping(chamber)
    pumps = inputs.group("vacuum").wanting(*_NEEDED)
    supplied: dict[str, Value] = {
        "load_mass": sum((mass for mass, _ in charge.bodies), np.zeros(inputs.size)),
        "degassing_time": heating_time,
        "chamber_volume": pumps.get("chamber_volume", chamber.outer_volume),
    }
    if inputs.word("vacuum.method") != "handbook":
        supplied["load_temperature"] = charge.target
    if "partial_pressure" in pumps:
        supplied["partial_pressure.time"] = hold_time
    if is_coupled and (has_gas := inputs.flag("hot_zone_gas")).any():
        supplied |= _hot_zone(chamber, has_gas)
        result.mark_estimated("outgassing_rate", has_gas)
        result.note(
            has_gas & ("vacuum.surfaces" in inputs),
            "The lining's layers give off gas besides vacuum.surfaces, so a lining that is listed there counts twice. "
            "List only the vessel and its seals there, or set hot_zone_gas = false.",
        )
    pumps = pumps.with_values(supplied)
    vacuum = parts.evaluate(VACUUM, "vacuum", pumps)
    if stays_evacuated:
        chamber = _with_residual_gas(parts, chamber, VACUUM.complete(pumps), vacuum)
    return Pumping(chamber, vacuum, by_handbook)


def _hot_zone(chamber: Chamber, has_gas: Bools) -> dict[str, Value]:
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
            values |= {f"hot_zone.{number}.{key}": material.number(key, other) for key, other in figures.items()}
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
