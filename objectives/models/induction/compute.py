"""The induction heater's outputs, by either method."""

import numpy as np

from objectives.arrays import Floats
from objectives.contract import FineSolution, Inputs, Result
from objectives.models.induction import limits
from objectives.models.induction.coil import Coil
from objectives.models.induction.cooling import add_cooling
from objectives.models.induction.cycle import heat, heat_in_rz, rz_arguments
from objectives.models.induction.handbook import Handbook
from objectives.models.induction.heater import Heater
from objectives.models.induction.outputs import RZ_OUTPUTS
from objectives.models.induction.pictures import fine_details, fine_mesh
from objectives.models.induction.rz_field import GRID
from objectives.models.induction.rz_kernel import SECTION_SHARES


def compute(inputs: Inputs) -> Result:
    heater, result = Heater(inputs), Result(inputs.size)
    limits.check_inputs(heater, result)
    result["billet_mass"], result["skin_depth"] = heater.mass, heater.skin_depth
    result["frequency"], result["min_frequency"] = heater.frequency, heater.min_frequency
    result["coil_diameter"], result["coil_length"] = heater.stated_coil_diameter, heater.coil_length
    if inputs.word("method") == "handbook":
        _by_handbook(heater, result)
    else:
        _by_physics(heater, result)
    return result


def design_time(inputs: Inputs) -> float:
    """The physical method's figure includes the r-z solution. An analysis needs it for every design."""
    return 2e-6 if inputs.word("method") == "handbook" else 750e-6


def _by_physics(heater: Heater, result: Result) -> None:
    coil = Coil(heater)
    limits.add_geometry(coil, result)
    shortfall = _add_radial_solution(coil, result)
    (_add_fine_solution if heater.inputs.is_fine else _add_rz_solution)(coil, shortfall, result)


def _add_radial_solution(coil: Coil, result: Result) -> Floats:
    """Returns how far [K] the surface stays below the final temperature."""
    heater, inputs = coil.heater, coil.heater.inputs
    hopeless_power = np.where(inputs.hopeless(result), 0.0, inputs.hopeless_above("peak_power"))
    cycle = heat(coil, hopeless_power)
    result.skipped = cycle["peak_power"] > hopeless_power
    time = cycle["time"]
    _add_energy(result, time, cycle["induced"] / time, cycle["lost"] / time, cycle["coil_heat"] / time)
    _add_circuit(result, cycle["resistance"], cycle["reactance"], np.sqrt(cycle["squared_current"]))
    _add_turns(heater, coil.turns, result)
    result["copper_mass"] = coil.copper_mass
    result["temperature_difference"] = cycle["hottest"] - cycle["coldest"]
    result["peak_temperature"], result["lining_temperature"] = cycle["hottest"], cycle["lining"]
    result["peak_power"], result["peak_current"] = cycle["peak_power"], np.sqrt(cycle["peak_squared_current"])
    result["peak_voltage"] = np.sqrt(cycle["peak_squared_voltage"])
    result["reactive_power"] = cycle["reactive_power"]
    result["capacitance"] = cycle["susceptance"] / heater.angular_frequency
    result["capital_cost"] = (
        inputs["price_per_kw"] * result["peak_power"] / 1000
        + inputs["price_per_kvar"] * result["reactive_power"] / 1000
        + inputs["copper_price_per_kg"] * coil.copper_mass
    )
    add_cooling(heater, coil.passage(), cycle["cooling_load"], result)
    limits.add_radial(coil, cycle["shortfall"], result)
    limits.add_shared(heater, result)
    return cycle["shortfall"]


def _add_rz_solution(coil: Coil, radial_shortfall: Floats, result: Result) -> None:
    """It is the costly part, so it comes last. Its outputs are NaN for the designs that are spared it."""
    heater, inputs = coil.heater, coil.heater.inputs
    chosen = limits.needs_rz(heater) | inputs.wants(*RZ_OUTPUTS)
    if not chosen.any():
        return
    chosen &= ~inputs.hopeless(result)
    dominated = chosen & inputs.dominated(result)
    chosen &= ~dominated
    result.skipped = dominated if result.skipped is None else result.skipped | dominated

    temperatures = np.full((inputs.size, *GRID), np.nan)
    time, shortfall = np.full(inputs.size, np.nan), np.zeros(inputs.size)
    if chosen.any():
        outcomes = heat_in_rz(coil, chosen)
        temperatures[chosen] = outcomes["temperatures"]
        time[chosen], shortfall[chosen] = outcomes["time"], outcomes["shortfall"]
    _add_rz_figures(temperatures, time, SECTION_SHARES, result)
    limits.add_rz(heater, chosen, np.maximum(shortfall, radial_shortfall), result)


def _add_fine_solution(coil: Coil, radial_shortfall: Floats, result: Result) -> None:
    # This loads SciPy's sparse solvers, which nothing else needs.
    from objectives.models.induction.rz_fine import CELLS, heat_finely

    (design,), properties = rz_arguments(coil)
    coarse, fine = (heat_finely(design, properties, cells) for cells in (CELLS // 2, CELLS))
    before = Result(1)
    for heated, into in ((coarse, before), (fine, result)):
        _add_rz_figures(heated.temperatures[None], np.array([heated.time]), heated.section_shares, into)
    limits.add_rz(coil.heater, np.array([True]), np.maximum(fine.shortfall, radial_shortfall), result)
    result.warn(not fine.converged, "The solution on the fine grid did not converge: it ran out of time steps.")
    method = (
        f"The eddy currents and the temperatures in half the billet were solved on {CELLS // 2} × {CELLS // 2} and "
        f"{CELLS} × {CELLS} cells. The energy, the supply and the cooling remain those of the radial solution."
    )
    errors = {name: float(abs(result[name][0] - before[name][0])) for name in before.outputs}
    field = fine.radii, fine.positions, fine.temperatures
    result.fine_solutions.append(FineSolution(method, errors, fine_details(*field), [fine_mesh(*field)]))


def _add_rz_figures(temperatures: Floats, time: Floats, section_shares: Floats, result: Result) -> None:
    result["middle_heating_time"] = time
    result["hottest_temperature"] = temperatures.max(axis=(1, 2))
    result["coldest_temperature"] = temperatures.min(axis=(1, 2))
    result["temperature_spread"] = result["hottest_temperature"] - result["coldest_temperature"]
    result["end_temperature_difference"] = ((temperatures[:, -1] - temperatures[:, 0]) * section_shares).sum(axis=1)


def _by_handbook(heater: Heater, result: Result) -> None:
    book = Handbook(heater)
    impedance = book.turns**2 * book.impedance
    _add_energy(result, book.time, book.useful_power + book.heat_loss, book.heat_loss, book.coil_loss)
    _add_circuit(result, impedance.real, impedance.imag, book.ampere_turns / book.turns)
    _add_turns(heater, book.turns, result)
    result["temperature_difference"] = heater.inputs["max_temperature_difference"]
    result["reactive_power"] = result["current"] ** 2 * impedance.imag
    result["capacitance"] = impedance.imag / (heater.angular_frequency * np.abs(impedance) ** 2)
    add_cooling(heater, book.passage(), book.coil_loss + book.heat_loss, result)
    limits.add_handbook(heater, result)
    limits.add_shared(heater, result)


def _add_turns(heater: Heater, turns: Floats, result: Result) -> None:
    result["turns"] = turns
    result["turn_gap"] = (1 - heater.inputs["fill_factor"]) * heater.coil_length / turns


def _add_energy(result: Result, time: Floats, induced: Floats, lost: Floats, coil_loss: Floats) -> None:
    # A billet that stays colder than the room and the coil gains heat from them, which is not the heater's work.
    lost = np.maximum(lost, 0.0)
    useful = induced - lost
    result["heating_time"], result["throughput"] = time, result["billet_mass"] / time
    result["useful_power"], result["heat_loss"], result["coil_loss"] = useful, lost, coil_loss
    result["mean_power"] = induced + coil_loss
    result["specific_energy"] = result["mean_power"] / result["throughput"]
    result["electrical_efficiency"], result["thermal_efficiency"] = induced / result["mean_power"], useful / induced
    result["efficiency"] = useful / result["mean_power"]


def _add_circuit(result: Result, resistance: Floats, reactance: Floats, current: Floats) -> None:
    result["resistance"], result["reactance"], result["current"] = resistance, reactance, current
    result["power_factor"] = resistance / np.hypot(resistance, reactance)
