"""The heater's outputs."""

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Inputs, Result
from objectives.models.heater import cautions, fit, limits, ratings
from objectives.models.heater.bank import Bank, State
from objectives.models.heater.breaker import add_breaker
from objectives.models.heater.circuit import COLD, ELECTRICAL_OUTPUTS, add_tap_count, voltage_path
from objectives.models.heater.ignored import mark_ignored
from objectives.models.heater.supply import STEADY_FAMILIES, Supply
from objectives.units import YEAR

LEAD_SECTIONS = 3
"""A lead has this many times the element's section, so that it stays cool in the wall."""
THICKEST_FOLDED_WIRE = 3e-3
"""Up to this diameter a lead is the wire itself, folded and twisted. Thicker wire gets a welded rod. An estimate."""
SIC_AGEING_RESERVE = 2.5
"""Aged SiC rods need up to this many times the voltage of new ones. A supply has its own reserve instead."""
MOST_YEARS = 20.0
"""Other causes than heat end the life of elements by then. An estimate."""


def compute(inputs: Inputs) -> Result:
    bank, result = Bank(inputs), Result(inputs.size)
    state, converged = bank.solve()
    rating = ratings.Rating(bank)
    _add_heat(bank, state, rating, result)
    result["element_count"], result["element_length"] = bank.count, state.length
    if "supply" in inputs or inputs.is_probe or inputs.wants(*ELECTRICAL_OUTPUTS):
        _add_circuit(bank, state, result)
    _add_shape(bank, state, result)
    fit.add_fit(bank, result)
    _add_amounts(bank, state, result)
    if not bank.is_ceramic:
        if inputs.wants("lead_diameter", "cut_length", "lead_cost"):
            _add_leads(bank, state, result)
        if inputs.wants("sizing_diameter", "sizing_thickness", "sizing_length"):
            _add_sizing(bank, state, result)
    limits.add_limits(bank, state.layout, rating, result)
    result.require("converged", converged)
    mark_ignored(bank, rating, result)
    if inputs.wanted is None:
        cautions.add_warnings(bank, state, rating, result)
    return result


def _add_heat(bank: Bank, state: State, rating: ratings.Rating, result: Result) -> None:
    result["power"] = bank.inputs.get("power", state.power * bank.count)
    result["element_temperature"], result["temperature_limit"] = state.temperature, rating.temperature_limit
    result["temperature_margin"] = rating.temperature_limit - state.temperature
    result["service_life"] = rating.life(state.temperature)
    if "yearly_hot_time" in bank.inputs:
        life = result["service_life"]
        result["element_years"] = YEAR * life / np.maximum(bank.inputs["yearly_hot_time"], life / MOST_YEARS)
    result["surface_load"], result["view_factor"] = state.surface_load, state.view_factor
    result["allowed_surface_load"] = rating.allowed_surface_load(state.exchange)
    if not bank.is_ceramic:
        result["maker_surface_load"] = rating.maker_surface_load


def supply_of(bank: Bank, result: Result) -> Supply:
    return Supply(bank.inputs, result, bank.rod_tolerance, bank.is_of(*STEADY_FAMILIES))


def _add_circuit(bank: Bank, state: State, result: Result) -> None:
    inputs, cold = bank.inputs, bank.resistance_at(COLD, state.length)
    if bank.is_ceramic and "power" in inputs:
        voltage = bank.circuit.voltage_ratio * np.sqrt(state.power * state.resistance)
    else:
        voltage = inputs[voltage_path(inputs)]
    bank.circuit.add_outputs(result, voltage, state.resistance, cold)
    if bank.is_stretch:
        del result.outputs["lowest_tap_voltage"], result.outputs["highest_tap_voltage"]
        return
    if "supply" in inputs:
        supply_of(bank, result).add_to(result)
        add_breaker(inputs, result)
        return
    if bank.is_ceramic:
        ages = ~np.isnan(bank.rod_resistance)
        least, most = (voltage * np.sqrt(share) for share in bank.rod_tolerance)
        result["lowest_tap_voltage"] = np.where(ages, least, result["lowest_tap_voltage"])
        result["highest_tap_voltage"] = np.where(ages, SIC_AGEING_RESERVE * most, voltage)
    add_tap_count(inputs, result)
    if not bank.is_ceramic:
        add_breaker(inputs, result)


def _add_shape(bank: Bank, state: State, result: Result) -> None:
    required = result["required_wall_area"] = bank.count * state.length * state.layout.wall_per_length
    if bank.is_on_work_tube:
        result["wall_load"] = result["power"] / required
    else:
        result["wall_load"] = result["power"] / bank.inputs["wall_area"]
        result["wall_coverage"] = required / bank.inputs["wall_area"]
    result["pitch"] = state.layout.pitch
    if bank.is_coil or bank.form.kind == "wire":
        result["wire_diameter"] = bank.thickness
    if bank.is_coil:
        _add_coil(bank, state, result)
    elif bank.is_ceramic:
        legs = 1 if bank.form.family == "sic" else 2
        result["hot_span"] = state.length / legs
        result["cold_end_length"] = bank.element.number("lead_length")
    else:
        result["max_zigzag_height"] = ratings.max_zigzag_height(bank, state.temperature)


def _add_coil(bank: Bank, state: State, result: Result) -> None:
    inputs, layout = bank.inputs, state.layout
    wire, coil = bank.thickness, layout.coil_diameter
    result["turns"] = state.length / layout.turn_length
    result["coil_length"] = result["turns"] * layout.pitch if bank.groove is None else bank.groove
    result["stretched_length"] = result["coil_length"]
    result["stretch_ratio"] = layout.pitch_ratio
    result["coil_outer_diameter"] = coil + wire
    result["mandrel_diameter"] = inputs.get("mandrel_diameter", coil - wire)
    if bank.is_on_work_tube:
        return
    if inputs.wants("close_wound_length"):
        result["close_wound_length"] = state.length * wire / np.sqrt((np.pi * coil) ** 2 + wire**2)
    result["max_coil_ratio"] = ratings.max_coil_ratio(bank, state.temperature, ratings.is_short_peak(bank))
    if "laps" in inputs:
        result["groove_rows"] = bank.count * inputs["laps"]
        result["row_spacing"] = inputs["wall_height"] / result["groove_rows"]


def _add_amounts(bank: Bank, state: State, result: Result) -> None:
    volume = state.length * bank.section
    if bank.is_ceramic:
        volume = volume + np.pi / 2 * bank.element.number("lead_diameter") ** 2 * bank.element.number("lead_length")
    result["mass"] = bank.count * volume * bank.alloy.number("density")
    inputs, cost = bank.inputs, material_cost(bank, result)
    if "piece_count" in result.outputs:
        cost = cost + inputs["machining_price"] * np.nan_to_num(result["piece_count"])
        result.mark_estimated("part_price", bank.is_of("graphite") & (not inputs.given("machining_price")))
    if "tube_count" in result.outputs and "supply" in inputs:
        cost = cost + inputs["tube_price"] * result["tube_count"]
        result.mark_estimated("part_price", not inputs.given("tube_price"))
    result["element_cost"] = cost
    result["cost"] = cost + result.outputs.get("supply.cost", 0.0)


def material_cost(bank: Bank, result: Result) -> Floats:
    """The cost of the ceramic elements, or of the heated wire, ribbon or graphite."""
    if bank.is_ceramic:
        return bank.count * bank.element.number("price_per_piece")
    # Only ceramics have no price per kilogram, and a wire of ceramic breaks the limit `form`.
    return result["mass"] * bank.alloy.number("price_per_kg", 0.0)


def folded_lead_wire(bank: Bank, result: Result) -> Floats:
    """Length [m] of the wire in both leads of one element. It is zero where the leads are separate rods."""
    folds = (bank.thickness <= THICKEST_FOLDED_WIRE) & bank.is_of(*ratings.SCALING_FAMILIES, "noble")
    return np.where(folds & (bank.form.kind != "ribbon"), 2 * LEAD_SECTIONS * result["lead_length"], 0.0)


def _add_leads(bank: Bank, state: State, result: Result) -> None:
    result["lead_diameter"] = np.sqrt(4 / np.pi * LEAD_SECTIONS * bank.section)
    folded = folded_lead_wire(bank, result) * bank.inputs.compact("share_of_wire", 1.0)
    result["cut_length"] = state.length + folded
    result["lead_cost"] = material_cost(bank, result) * folded / state.length


def _add_sizing(bank: Bank, state: State, result: Result) -> None:
    """At a fixed resistance and power, the length is proportional to size² and the surface load to 1/size³."""
    target = bank.inputs.get("design_surface_load", result["allowed_surface_load"])
    growth = np.cbrt(state.surface_load / np.where(target > 0, target, np.nan))
    result["sizing_thickness" if bank.form.kind == "ribbon" else "sizing_diameter"] = bank.thickness * growth
    result["sizing_length"] = state.length * growth**2
