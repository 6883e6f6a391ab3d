"""One heater in words and tables: its bill of materials, its balance and its calculation."""

from dataclasses import replace

import numpy as np

from objectives import units
from objectives.arrays import Floats
from objectives.contract import Inputs, Result
from objectives.contract.details import Amount, Balance, Details, Flow, Sheet
from objectives.contract.working import Calculation
from objectives.models.induction import handbook, pictures
from objectives.models.induction.coil import Coil
from objectives.models.induction.cooling import WATER_DENSITY, WATER_HEAT_CAPACITY, WaterChannel
from objectives.models.induction.cycle import heat_in_rz, history
from objectives.models.induction.handbook import Handbook
from objectives.models.induction.heater import HOT_STEEL_RESISTIVITY, Heater
from objectives.models.induction.inputs import INPUTS, WATER_PRESSURE
from objectives.models.induction.limits import rated_voltage
from objectives.models.induction.outputs import CAPACITANCE, COIL_RESISTANCE, OUTPUTS, RZ_OUTPUTS
from objectives.models.induction.radial import NODES
from objectives.models.induction.rz_field import GRID
from objectives.models.induction.tables import SOURCE, bend_loss, water_properties
from objectives.physics.constants import STEFAN_BOLTZMANN, VACUUM_PERMEABILITY
from objectives.physics.electromagnetics import nagaoka
from objectives.units import LENGTH, RATIO, Unit, show

_OUTPUTS = {output.name: output for output in OUTPUTS}
_FITTED = "the numbers are fitted to axisymmetric field solutions"


def summarize(inputs: Inputs, result: Result) -> str:
    def shown(name: str) -> str:
        return show(result[name][0], _OUTPUTS[name].unit)

    physical = inputs.word("method") == "physical"
    lining = f", {show(inputs['lining_thickness'][0], LENGTH)} lining" if physical else ""
    if physical and "coil_current" in inputs:
        held = show(inputs["coil_current"][0], units.CURRENT)
    else:
        held = show(inputs["voltage"][0], units.VOLTAGE)
    return (
        f"{shown('turns')} turns, {shown('coil_diameter')} bore × {shown('coil_length')}{lining}, "
        f"at {held} and {shown('frequency')}"
    )


def explain(inputs: Inputs, result: Result) -> Details:
    heater = Heater(inputs)
    calc = Calculation(inputs, result, (*INPUTS, *OUTPUTS), heater.material.at(0))
    _billet_steps(calc, heater)
    if inputs.word("method") == "handbook":
        drawing, plots = pictures.bare_section(heater, result), [pictures.hot_current(heater)]
        maps = []
        parts, book = _round_tube(heater, result), Handbook(heater)
        _handbook_heat_steps(calc, book)
        _handbook_circuit_steps(calc, book)
        _closing_steps(calc, heater, book.passage())
    else:
        coil = Coil(heater)
        drawing, plots = pictures.lined_section(coil), pictures.cycle_plots(heater, history(coil))
        temperatures = heat_in_rz(coil)[0]["temperatures"]
        plots.insert(1, pictures.lengthwise_plot(heater, temperatures))
        maps = [pictures.temperature_map(heater, temperatures)]
        parts = _lined_coil(coil)
        _physical_steps(calc, coil)
        _closing_steps(calc, heater, coil.passage())
    return Details(
        drawings=[drawing],
        plots=plots,
        maps=maps,
        sheets=[_bill(heater, parts, result)],
        balances=[_balance(result)],
        steps=calc.steps,
    )


def _amount(value: Floats, unit: Unit = RATIO) -> Amount:
    return Amount(float(value[0]), unit)


def _lined_coil(coil: Coil) -> list[list[str | Amount]]:
    heater = coil.heater
    width, depth, wall, bore, outside, length = (
        show(size[0], LENGTH, digits=3)
        for size in (coil.width, coil.depth, coil.wall, coil.bore, heater.coil_diameter, heater.coil_length)
    )
    tube = f"{width} axial × {depth} radial, {wall} wall; {show(coil.copper_mass[0], units.MASS, digits=3)}"
    rows: list[list[str | Amount]] = [["Rectangular copper tube", tube, _amount(coil.tube_length, units.LONG_LENGTH)]]
    volume = np.pi / 4 * (heater.coil_diameter**2 - coil.bore**2) * heater.coil_length
    if volume[0] > 0:
        conductivity = show(heater.inputs["lining_conductivity"][0], units.CONDUCTIVITY)
        rows.append(
            ["Lining", f"{bore} bore, {outside} outside, {length} long; {conductivity}", _amount(volume, units.VOLUME)]
        )
    return rows


def _round_tube(heater: Heater, result: Result) -> list[list[str | Amount]]:
    bore, wall = result["hydraulic_diameter"], heater.inputs["wall_thickness"]
    length = result["turns"] * np.pi * (heater.coil_diameter + bore + 2 * wall)
    size = f"{show(bore[0], LENGTH, digits=3)} bore, {show(wall[0], LENGTH)} wall"
    return [["Round copper tube", size, _amount(length, units.LONG_LENGTH)]]


def _bill(heater: Heater, parts: list[list[str | Amount]], result: Result) -> Sheet:
    inputs, guessed = heater.inputs, bool(heater.material.at(0).estimates)
    rating = f"{show(rated_voltage(heater, result)[0], units.VOLTAGE)}, {show(heater.frequency[0], units.FREQUENCY)}"
    power = result.outputs.get("peak_power", result["mean_power"])
    bank = f"{rating}; {show(result['reactive_power'][0], units.APPARENT_POWER, digits=3)}"
    water = (
        f"{inputs['cooling_sections'][0]:.0f} in parallel; {show(result['pressure_drop'][0], WATER_PRESSURE, digits=3)}"
    )
    rows: list[list[str | Amount]] = [
        *parts,
        ["Supply", rating, Amount(power[0], units.ELECTRIC_POWER, guessed)],
        ["Capacitor bank, in parallel", bank, Amount(result["capacitance"][0], CAPACITANCE, guessed)],
        ["Cooling water", water, Amount(result["water_flow"][0], units.WATER_FLOW, guessed)],
    ]
    note = "The ratings hold at the coil's terminals. Allow for leads and for losses in converter, bus and capacitors."
    return Sheet("Bill of materials", ("Item", "Size or rating", "Amount"), rows, "bill", note)


def _balance(result: Result) -> Balance:
    useful, lost, copper = (float(result[name][0]) for name in ("useful_power", "heat_loss", "coil_loss"))
    flows = [
        Flow("Supply", "Copper loss", copper),
        Flow("Supply", "Billet", useful + lost),
        Flow("Billet", "Stored heat", useful) if useful >= 0 else Flow("Stored heat", "Billet", -useful),
        Flow("Billet", "Heat loss", lost) if lost >= 0 else Flow("Surroundings", "Billet", -lost),
    ]
    return Balance("Mean power over the cycle", [flow for flow in flows if flow.value > 0], units.ELECTRIC_POWER)


def _billet_steps(calc: Calculation, heater: Heater) -> None:
    guesses = heater.material.at(0).estimates
    calc.step("Billet and coil")
    calc.named(D_2="billet_diameter", l_2="billet_length", T_0="initial_temperature", T_1="final_temperature")
    calc.given("D_1", "bore of the coil", heater.coil_diameter, LENGTH)
    calc.given("l_1", "coil_length")
    calc.given("γ", "density", heater.material.number("density"), units.DENSITY, "density" in guesses)
    calc.find("m = γ·π·D_2²/4·l_2", "billet_mass")

    calc.step("Frequency and skin depth", source=f"{SOURCE}, equation 1 and table A.1")
    calc.given("ρ", "hot resistivity", heater.hot_resistivity, units.RESISTIVITY, "resistivity" in guesses)
    calc.given("ρ_0", "resistivity of the table's steel", HOT_STEEL_RESISTIVITY, units.RESISTIVITY)
    calc.given("F", "factor of the billet's shape", heater.frequency_factor, Unit("frequency factor", "Hz*m^2"))
    calc.given("μ_0", "magnetic constant", VACUUM_PERMEABILITY, Unit("permeability", "ohm*s/m"))
    calc.given("f", "frequency")
    calc.find("f_min = F·(ρ/ρ_0)/D_2²", "min_frequency")
    calc.find("ω = 2·π·f", "angular frequency", Unit("angular frequency", "1/s"))
    calc.find("δ = √(2·ρ/(ω·μ_0))", "skin_depth")


def _physical_steps(calc: Calculation, coil: Coil) -> None:
    surface, empty = coil.surface_impedance()[0], coil.turns[0] ** 2 * coil.empty_impedance[0]
    method = "The tube's surface impedance is that of three flat layers: its outer wall, its sides and its inner wall"
    calc.step("Empty coil", method, f"Nagaoka (1909); {_FITTED}")
    calc.named(n="turns", t="tube_depth")
    calc.given("R_s", "surface resistance of the tube", surface.real, COIL_RESISTANCE)
    calc.given("X_s", "surface reactance of the tube", surface.imag, COIL_RESISTANCE)
    calc.given("k_1", "Nagaoka's coefficient", coil.shortness)
    calc.find("s = l_1/n", "pitch", LENGTH, coil.pitch)
    calc.find("D_c = D_1 + t/2", "diameter of the current", LENGTH, coil.sheet_diameter)
    calc.find("D_e = D_1 + 2·X_s/(ω·μ_0)", "diameter of the flux", LENGTH)
    calc.find("R_1 = n²·R_s·π·D_e/l_1·(0.6 + 0.4·k_1)", "resistance of the coil", COIL_RESISTANCE, empty.real)
    calc.find("X_1 = n²·ω·μ_0·π/(4·l_1)·(D_e² − (1 − k_1)·D_c²)", "reactance of the coil", COIL_RESISTANCE, empty.imag)

    method = "(1/r) d/dr(rρ dH/dr) = jωμ₀μH is solved for the billet's susceptibility χr − jχi, here at the end"
    calc.step("Field in the billet", method, f"Steel's permeability is an estimate; in the coupling {_FITTED}")
    billet = complex(calc.result["resistance"][0], calc.result["reactance"][0]) - empty
    susceptibility = billet / (1j * coil.turns[0] ** 2 * coil.coupling[0])
    calc.given("χ_r", "real part of the susceptibility", susceptibility.real)
    calc.given("χ_i", "its loss part", -susceptibility.imag)
    calc.given("", "demagnetising factor, which both include", coil.demagnetising)
    mutual = "k_m = (√(D_c² + (l_1 + l_2)²) − √(D_c² − D_2²/4 + (l_1 − l_2)²))/(2·l_1)"
    calc.find(mutual, "mutual factor", RATIO, coil.mutual)
    calc.find("X_0 = n²·ω·μ_0·π·D_2²/(4·l_2)·k_m²", "coupling", COIL_RESISTANCE)

    held = "coil_current" if coil.heater.holds_current else "voltage/Z"
    calc.step("Circuit at the end of heating", f"The current is {held}, or less to keep to supply_power")
    calc.find("R = R_1 + X_0·χ_i", "resistance")
    calc.find("X = X_1 + X_0·χ_r", "reactance")
    calc.find("Z = √(R² + X²)", "impedance", COIL_RESISTANCE)
    calc.find("cosφ = R/Z", "power_factor")
    calc.outputs("current", "peak_current", "peak_voltage")
    calc.named(P_peak="peak_power", Q="reactive_power", C="capacitance")

    calc.step(
        "Heating",
        "γ·∂h/∂t = (1/r) ∂/∂r(rλ ∂T/∂r) + ρ|dH/dr|² − radiation from the ends; the side loses heat to the lining",
        f"Finite volumes on {NODES} radii, with the field solved at every step",
    )
    calc.named(τ="heating_time", P_u="useful_power", P_loss="heat_loss", P_Cu="coil_loss", P_w="cooling_load")
    calc.outputs("temperature_difference", "peak_temperature", "lining_temperature")
    calc.step(
        "Heating in r and z",
        "−∂/∂r(ν/r ∂ψ/∂r) − ∂/∂z(ν/r ∂ψ/∂z) + jωψ/(ρr) = J, with ψ = rA and ν = 1/(μ₀μ); "
        "γ·∂h/∂t = ∇·(λ∇T) + ω²|ψ|²/(ρr²)",
        f"Finite volumes on {GRID[1]} radii and {GRID[0]} positions in half the billet. "
        "No end temperature has been compared with a measurement.",
    )
    calc.outputs(*RZ_OUTPUTS)


def _handbook_heat_steps(calc: Calculation, book: Handbook) -> None:
    heater = book.heater
    calc.step("Heating", source=f"{SOURCE}, example 1")
    calc.given("ΔT", "max_temperature_difference")
    calc.given("ΔT_0", "difference of the table", handbook.TABULATED_DIFFERENCE, units.TEMPERATURE_DIFFERENCE)
    calc.given("K", "time constant", handbook.TIME_CONSTANT, Unit("time per area", "s/m^2"))
    is_guess = "specific_heat" in heater.material.at(0).estimates
    calc.given("Δh", "enthalpy gained, up to half of ΔT below the end", book.gain, units.LATENT_HEAT, is_guess)
    calc.find("D′ = D_2 − min(δ, 0.2·D_2)", "diameter of the core", LENGTH, book.core_diameter)
    calc.find("τ = K·(ΔT_0/ΔT)·D′²", "heating_time")
    calc.find("P_u = m·Δh/τ", "useful_power")

    calc.step("Heat loss to the coil", source=f"{SOURCE}, example 1")
    calc.given("σ", "Stefan-Boltzmann constant", STEFAN_BOLTZMANN, units.RADIATION_CONSTANT)
    calc.given("ε_2", "emissivity of the billet", heater.emissivity)
    calc.given("ε_1", "emissivity of the coil", handbook.COIL_EMISSIVITY)
    calc.given("T_c", "temperature of the coil", handbook.COIL_TEMPERATURE, units.TEMPERATURE)
    calc.given("λ_a", "conductivity of the air", handbook.AIR_CONDUCTIVITY, units.CONDUCTIVITY)
    calc.find("T_m = max((T_0 + T_1)/2, T_c)", "mean temperature", units.TEMPERATURE)
    calc.find("ε = ε_2/(1 + ε_2·(1/ε_1 − 1)·D_2·l_2/(D_1·l_1))", "effective emissivity", RATIO)
    calc.find("P_rad = σ·ε·π·D_2·l_2·(T_m⁴ − T_c⁴)", "radiation", units.ELECTRIC_POWER)
    calc.find("P_air = 2·π·λ_a·l_1·(T_m − T_c)/ln(D_1/D_2)", "conduction by the air", units.ELECTRIC_POWER)
    calc.find("P_loss = P_rad + P_air", "heat_loss")


def _handbook_circuit_steps(calc: Calculation, book: Handbook) -> None:
    corrected, billet, empty = f"{SOURCE}, example 1, corrected", book.billet_impedance, book.empty_impedance
    calc.step("Impedance of the billet, for one turn", "A and B follow from M, by Bessel functions", corrected)
    calc.find("M = D_2/(√(2)·δ)", "relative size", RATIO)
    calc.given("A", "function of the absorbed power", -book.permeability.imag)
    calc.given("B", "function of the stored flux", book.permeability.real)
    calc.given("k_2", "Nagaoka's coefficient of the billet", nagaoka(np.array([calc["D_2"] / calc["l_2"]])))
    calc.find("k_m = (√(D_1² + (l_1 + l_2)²) − √(D_1² + (l_1 − l_2)²))/(2·l_1)", "mutual factor", RATIO, book.mutual)
    calc.find("x_0 = k_m²/(k_2² + A²)·ω·μ_0·π·D_2²/(4·l_2)", "coupling", COIL_RESISTANCE)
    calc.find("r_2 = x_0·A", "resistance", COIL_RESISTANCE, billet.real)
    calc.find("x_2 = −x_0·k_2·(1 − B)", "reactance", COIL_RESISTANCE, billet.imag)

    calc.step("Impedance of the coil, for one turn", "κ = y/tanh y, with y = (1 + j)·wall/skin depth", corrected)
    calc.named(ρ_1="coil_resistivity", t="wall_thickness", g="fill_factor")
    calc.given("κ_r", "real part of κ", book.skin_factor.real)
    calc.given("κ_x", "imaginary part of κ", book.skin_factor.imag)
    calc.given("k_1", "Nagaoka's coefficient of the coil", nagaoka(np.array([calc["D_1"] / calc["l_1"]])))
    calc.find("r_0 = ρ_1·π·(D_1 + t)/(l_1·t·g)", "resistance to direct current", COIL_RESISTANCE)
    calc.find("r_1 = r_0·κ_r", "resistance", COIL_RESISTANCE, empty.real)
    calc.find("x_1 = k_1·(ω·μ_0·π·D_1²/(4·l_1) + r_0·κ_x)", "reactance", COIL_RESISTANCE, empty.imag)

    calc.step("Turns and current", source=corrected)
    calc.given("U", "voltage")
    calc.find("I_1 = √((P_u + P_loss)/r_2)", "ampere-turns", units.CURRENT, book.ampere_turns)
    calc.find("z = √((r_1 + r_2)² + (x_1 + x_2)²)", "impedance of one turn", COIL_RESISTANCE)
    calc.find("n = ceil(U/(z·I_1))", "turns")
    calc.find("I = I_1/n", "current")
    calc.find("R = n²·(r_1 + r_2)", "resistance")
    calc.find("X = n²·(x_1 + x_2)", "reactance")
    calc.find("cosφ = R/√(R² + X²)", "power_factor")
    calc.find("P_Cu = I_1²·r_1", "coil_loss")
    calc.find("P_w = P_Cu + P_loss", "cooling_load")
    calc.step("Capacitor bank")
    calc.find("Q = I²·X", "reactive_power")
    calc.find("C = X/(ω·(R² + X²))", "capacitance")


def _closing_steps(calc: Calculation, heater: Heater, passage: WaterChannel) -> None:
    calc.step("Energy")
    calc.find("P = P_u + P_loss + P_Cu", "mean_power")
    calc.find("w = P·τ/m", "specific_energy")
    calc.find("η = P_u/P", "efficiency")

    calc.step("Cooling water", source=f"{SOURCE}, example 1 and tables A.5 and A.6")
    conductivity, viscosity, prandtl = water_properties(heater.water_temperature)
    calc.named(T_in="water_inlet_temperature", ΔT_w="water_temperature_rise", n_s="cooling_sections")
    calc.named(k_r="roughness_factor", d="hydraulic_diameter")
    calc.given("S", "section of the bore", passage.area, units.SMALL_AREA)
    calc.given("D_h", "diameter of the helix", passage.helix_diameter, LENGTH)
    calc.given("A_w", "heated side of the bore", passage.heated_area, units.AREA)
    calc.given("c_w", "heat capacity of water", WATER_HEAT_CAPACITY, Unit("heat capacity", "J/(m^3*K)", "kJ/(m^3*K)"))
    calc.given("γ_w", "density of water", WATER_DENSITY, units.DENSITY)
    calc.given("λ_w", "conductivity of water", conductivity, units.CONDUCTIVITY)
    calc.given("ν", "kinematic viscosity", viscosity, Unit("kinematic viscosity", "m^2/s", "mm^2/s"))
    calc.given("Pr", "Prandtl number", prandtl)
    bends = bend_loss(passage.helix_diameter / passage.diameter, calc.result["reynolds_number"])
    calc.given("ξ", "loss coefficient of one turn", bends)
    calc.find("V = P_w/(c_w·ΔT_w)", "water_flow")
    calc.find("v = V/(n_s·S)", "water_velocity")
    calc.find("Re = v·d/ν", "reynolds_number")
    calc.find("Nu = 0.023·(1 + 3.54·d/(D_1 + d))·Pr^0.43·Re^0.8", "Nusselt number", RATIO)
    calc.find("T_Cu = T_in + ΔT_w + P_w·d/(Nu·λ_w·A_w)", "copper_temperature")
    calc.find("Δp = (0.316/Re^0.25·k_r·π·D_h/d + ξ)·n/n_s·γ_w·v²/2", "pressure_drop")

    if "capital_cost" in calc.result.outputs:
        calc.step("Capital cost", source="The default prices are placeholders without a source")
        for symbol, name, per in (("p_P", "price_per_kw", "kW"), ("p_Q", "price_per_kvar", "kVA")):
            calc.given(symbol, name, calc.inputs[name], replace(units.MONEY, per=per), not calc.inputs.given(name))
        calc.named(p_Cu="copper_price_per_kg", m_Cu="copper_mass")
        calc.find("cost = p_P·P_peak + p_Q·Q + p_Cu·m_Cu", "capital_cost")
