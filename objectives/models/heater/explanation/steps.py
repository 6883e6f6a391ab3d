"""The calculation of one heater, step by step."""

import math

from objectives import units
from objectives.catalog.alloys import LIFE_AT_RECOMMENDED
from objectives.contract import Inputs, Result
from objectives.contract.details import Step
from objectives.contract.working import Calculation
from objectives.models.heater import fit, radiation
from objectives.models.heater.bank import Bank, State
from objectives.models.heater.breaker import FACTORS
from objectives.models.heater.circuit import COLD
from objectives.models.heater.compute import MOST_YEARS, supply_of
from objectives.models.heater.explanation.supply_steps import current_step, supply_steps
from objectives.models.heater.explanation.wiring import word
from objectives.models.heater.inputs import INPUTS
from objectives.models.heater.layout import STRAIGHTEST
from objectives.models.heater.outputs import OUTPUTS
from objectives.models.heater.ratings import (
    LONGEST_LIFE,
    SCALING_FAMILIES,
    SHORT_PEAK_LOAD,
    SHORT_PEAK_SIZE_ALLOWANCE,
    Rating,
)
from objectives.physics.constants import STEFAN_BOLTZMANN
from objectives.units import AREA, LENGTH, RATIO, TEMPERATURE, TEMPERATURE_DIFFERENCE

_HANDBOOK = "Murashkevich, Bogomazova and Alisienok (2014)"


def calculation(inputs: Inputs, result: Result) -> Calculation:
    return Calculation(inputs, result, (*INPUTS, *OUTPUTS))


def steps(bank: Bank, state: State, rating: Rating, result: Result) -> list[Step]:
    calc = calculation(bank.inputs, result)
    if not bank.has_stretches:  # each stretch has these of its own
        _section_step(calc, bank, state)
        _circuit_step(calc, bank, state)
        if bank.is_coil:
            _coil_step(calc, bank, state)
        _view_step(calc, bank, state)
        _temperature_step(calc, bank, state)
        _limit_step(calc, bank, rating)
        _life_step(calc, bank)
        _maker_step(calc, rating)
    current_step(calc)
    if "supply.cost" in result.outputs:
        supply_steps(calc, supply_of(bank, result))
    _breaker_step(calc)
    if not bank.has_stretches:
        _fit_step(calc, bank)
        _sizing_step(calc, bank)
    return calc.steps


def _is_rod(bank: Bank) -> bool:
    return bank.is_ceramic and bool(bank.is_of("sic")[0])


def _section_step(calc: Calculation, bank: Bank, state: State) -> None:
    calc.step("Conductor")
    if bank.form.kind == "ribbon":
        calc.given("d", "thickness", bank.thickness, LENGTH)
        calc.given("b", "width", bank.width, LENGTH)
        section, perimeter = "d·b", "2·(d + b)"
    else:
        calc.given("d", "diameter", bank.thickness, LENGTH)
        calc.given("d_i", "bore", bank.bore, LENGTH, is_listed=bool(bank.bore))
        section, perimeter = "π·(d² − d_i²)/4" if calc.has("d_i") else "π·d²/4", "π·d"
    if not _is_rod(bank):
        is_guess = "resistivity" in bank.alloy.at(0).estimates
        calc.given("ρ", "resistivity at the element's temperature", state.resistivity, units.RESISTIVITY, is_guess)
    calc.find(f"S = {section}", "section", units.SMALL_AREA, bank.section)
    calc.find(f"Π = {perimeter}", "perimeter", LENGTH, bank.perimeter)


def _circuit_step(calc: Calculation, bank: Bank, state: State) -> None:
    inputs, is_rod = bank.inputs, _is_rod(bank)
    method = "A rod's resistance is the middle of the catalog's range" if is_rod else ""
    calc.step("Circuit", method, f"{_HANDBOOK}, section 1.3.6")
    calc.named(n="element_count", n_s="elements_in_series")
    ratio = "(√(3)·n_s)" if word(inputs, "connection") == "star" else "n_s"
    if bank.is_ceramic or "power" not in inputs:
        _resistance_lines(calc, bank)
    if "power" in inputs:
        calc.given("P", "power")
        calc.find("P_e = P/n", "power of one element", units.ELECTRIC_POWER, state.power)
    if bank.is_ceramic and "power" in inputs:
        calc.find(f"U = {ratio}·√(P_e·R)", "line_voltage")
    else:
        calc.given("U", "line_voltage")
        calc.find(f"U_e = U/{ratio}", "voltage across one element", units.VOLTAGE)
    if "power" not in inputs:
        calc.find("P_e = U_e²/R", "power of one element", units.ELECTRIC_POWER, state.power)
        calc.find("P = n·P_e", "power")
    elif not bank.is_ceramic:
        calc.find("R = U_e²/P_e", "hot_resistance")
        calc.find("l = R·S/ρ", "element_length")
    calc.find(f"p = P_e{'·(1 − R_e/R)' if bank.is_ceramic and not is_rod else ''}/(Π·l)", "surface_load")


def _resistance_lines(calc: Calculation, bank: Bank) -> None:
    if "element_resistance" in bank.inputs and not bank.is_ceramic:
        calc.given("R_0", "element_resistance")
        calc.given("ρ_0", "resistivity at 20 °C", bank.resistivity(COLD), units.RESISTIVITY)
        calc.find("l = R_0·S/ρ_0", "element_length")
    else:
        calc.given("l", "element_length")
    if _is_rod(bank):
        calc.given("R", "hot_resistance")
    elif bank.is_ceramic:
        calc.given("R_e", "resistance of the cold ends at 700 °C", bank.hot_lead_resistance, units.RESISTANCE)
        calc.find("R = ρ·l/S + R_e", "hot_resistance")
    else:
        calc.find("R = ρ·l/S", "hot_resistance")


def _coil_step(calc: Calculation, bank: Bank, state: State) -> None:
    calc.step("Coil", source="The geometry of a helix")
    calc.given("D_m", "mandrel_diameter")
    calc.find("D = D_m + d", "mean diameter of the coil", LENGTH, state.layout.coil_diameter)
    if bank.groove is None:
        calc.given("k_t", "stretch_ratio")
        calc.find("t = k_t·d", "pitch")
    else:
        calc.given("G", "stretched_length")
        stretch = "G/l" if calc["G"] <= STRAIGHTEST * calc["l"] else str(STRAIGHTEST)
        calc.find(f"t = π·D·{stretch}/√(1 − ({stretch})²)", "pitch")
        calc.find("k_t = t/d", "stretch_ratio")
    calc.find("l_t = √((π·D)² + t²)", "wire in one turn", LENGTH)
    calc.find("N = l/l_t", "turns")
    if bank.groove is None:
        calc.find("G = N·t", "stretched_length")


def _row_of_cylinders(calc: Calculation, index: str, fill: str, name: str) -> None:
    calc.find(f"x_{index} = min({fill}, 1)", f"filled share of {name}", RATIO)
    x = f"x_{index}"
    calc.find(f"F_{index} = 1 − √(1 − {x}²) + {x}·acos({x})", f"radiation stopped by {name}", RATIO)


def _view_step(calc: Calculation, bank: Bank, state: State) -> None:
    layout, total = state.layout, bank.count * state.length
    if bank.is_on_work_tube:
        calc.step("View factor", "Half of the wire faces the work tube", "An estimate")
        calc.given("φ", "view_factor")
        return
    calc.step("View factor", source="Hottel's factor for a row of tubes; crossed strings for ribbon")
    if bank.is_spiral:
        shades = bank.form.name in ("spiral-tube", "spiral-shelf") and not bank.by_handbook
        rows = layout.row_spacing(total) if shades else radiation.CLOSEST_ROWS * layout.coil_diameter
        window = radiation.spiral_window(bank.form, rows, layout.coil_diameter + bank.thickness)
        calc.given("w", "opening through which a row sees the chamber", window, LENGTH)
        calc.given("c", "resistance of the shelf or groove", bank.form.recess)
        _row_of_cylinders(calc, "1", "d/t", "the turns")
        _row_of_cylinders(calc, "2", "D/w", "the rows")
        resistance = "(1/(F_1·(2 − F_1)) − 1)/(π·D) + c/D + 1/(w·F_2·(2 − F_2))"
        calc.find(f"φ = t/(l_t·Π·({resistance}))", "view_factor")
        calc.find(f"A_r = n·G·{radiation.CLOSEST_ROWS:g}·D", "wall that the coils need", AREA)
    else:
        calc.given("t", "pitch")
        if bank.form.kind == "ribbon":
            face, depth = ("d", "b") if bank.form.name == "ribbon-zigzag" else ("b", "d")
            gap = f"(t − {face})" if calc["t"] >= calc[face] else f"(max(t, {face}) − {face})"
            stopped = f"F_1 = 1 − (√({gap}² + {depth}²) − {depth})/t"
            calc.find(stopped, "radiation stopped by the row", RATIO)
        else:
            _row_of_cylinders(calc, "1", "d/t", "the row")
        calc.find("φ = F_1·(2 − F_1)·t/Π", "view_factor")
        calc.find(f"A_r = n·l·t/{bank.form.wall_fill:g}", "required_wall_area")
    calc.given("A_w", "wall_area")
    calc.find("f = A_r/A_w", "wall_coverage")


def _temperature_step(calc: Calculation, bank: Bank, state: State) -> None:
    source = f"{_HANDBOOK}, equations 77-78" if bank.by_handbook else "Grey surfaces, as resistances in series"
    calc.step("Temperature", "The steps so far are repeated until the resistivity is that at this temperature", source)
    calc.given("σ", "Stefan-Boltzmann constant", STEFAN_BOLTZMANN, units.RADIATION_CONSTANT)
    is_guess = "emissivity" in bank.alloy.at(0).estimates
    calc.given("ε", "emissivity of the element", bank.alloy.number("emissivity"), estimate=is_guess)
    calc.given("T_L", "load_temperature")
    exchange = "1/ε − 1 + 1/φ"
    if bank.by_handbook:
        calc.given("ε_L", "load_emissivity")
        calc.given("k_φ", "the handbook's factor over the view factor", bank.form.handbook_scale)
        exchange = "(1/ε + 1/ε_L − 1)/(k_φ·φ)"
    elif "load_area" in bank.inputs:
        calc.named(ε_L="load_emissivity", A_L="load_area")
        calc.given("A_e", "wall that radiates", state.layout.radiating_wall(bank.count * state.length), AREA)
        exchange += f" + n·Π·l·((1/ε_L − 1)/A_L{' + 1/A_L − 1/A_e' if calc['A_L'] < calc['A_e'] else ''})"
    calc.find(f"K = {exchange}", "resistance to radiation", RATIO, state.exchange)
    calc.find("T = (T_L⁴ + K·p/σ)^0.25", "element_temperature")


def _limit_step(calc: Calculation, bank: Bank, rating: Rating) -> None:
    source = f"{_HANDBOOK}, section 1.3.5" + (
        "; the rule for a short peak is an estimate" if rating.short_peak[0] else ""
    )
    calc.step("Temperature limit", source=source)
    calc.given("T_max", "the alloy's limit", rating.highest, TEMPERATURE)
    calc.given("Δ_a", "change for the atmosphere", rating.atmosphere_shift, TEMPERATURE_DIFFERENCE)
    calc.given("Δ_d", "change for the duty", rating.duty_shift, TEMPERATURE_DIFFERENCE)
    if bank.form.kind == "ribbon" and not bank.by_handbook:
        calc.find("d_e = 4·S/Π", "equivalent diameter, for the size", LENGTH, rating.size)
    calc.given("Δ_s", "change for the size", rating.size_shift, TEMPERATURE_DIFFERENCE)
    calc.given("T_atm", "its limit in this atmosphere", rating.in_atmosphere, TEMPERATURE)
    calc.find("Δ = Δ_a + Δ_d + Δ_s", "all changes", TEMPERATURE_DIFFERENCE, rating.shift)
    if rating.short_peak[0]:
        calc.given("Δ_p", "allowance for a short peak", SHORT_PEAK_SIZE_ALLOWANCE, TEMPERATURE_DIFFERENCE, True)
        calc.find("T_lim = min(T_max + Δ_s + Δ_p, T_max, T_atm)", "temperature_limit")
    else:
        calc.find("T_lim = min(T_max + Δ, T_atm)", "temperature_limit")
    radiated = f"σ·({'T_lim' if calc['T_lim'] >= calc['T_L'] else 'max(T_lim, T_L)'}⁴ − T_L⁴)/K"
    if math.isfinite(tabled := rating.tabled_surface_load()[0]):
        calc.given("p_max", "the material's own highest load", tabled, units.SURFACE_LOAD)
        radiated = f"min({radiated}, p_max)"
    calc.find(f"p_lim = {radiated}", "allowed_surface_load")


def _life_step(calc: Calculation, bank: Bank) -> None:
    inputs, alloy, wearing, reserve = bank.inputs, bank.alloy, "T", ""
    calc.step("Life", source=f"{_HANDBOOK}, section 1.3.5; the line between its two lives is an estimate")
    calc.given("T_r", "recommended temperature", alloy.number("recommended_temperature"), TEMPERATURE)
    calc.given("τ_r", "life at that temperature", LIFE_AT_RECOMMENDED, units.TIME)
    calc.given("τ_max", "life at the alloy's limit", alloy.number("life_at_max_temperature"), units.TIME)
    calc.given("τ_top", "longest life that is claimed", LONGEST_LIFE, units.TIME)
    if "supply" in inputs and bank.is_of("sic")[0]:
        calc.given("k", "supply.resistance_reserve")
        reserve = "·min(1, (k − 1)/2)"
    if "supply" in inputs and bank.is_of(*SCALING_FAMILIES)[0] and word(inputs, "control") == "on-off":
        calc.find("T_c = (T_L⁴ + (T⁴ − T_L⁴)/0.8)^0.25", "temperature that wears as a contactor does", TEMPERATURE)
        wearing = "T_c"
    calc.find(f"y = (1/T_r − 1/({wearing} − Δ))/(1/T_r − 1/T_max)", "place between the two lives", RATIO)
    calc.find(f"τ = min(τ_r·(τ_max/τ_r)^y, τ_top){reserve}", "service_life")
    if "yearly_hot_time" in inputs:
        calc.given("τ_y", "yearly_hot_time")
        calc.given("a", "one year", units.YEAR, units.YEARS, is_listed=False)
        calc.find(f"τ_a = min(τ/τ_y, {MOST_YEARS:g})·a", "element_years")


def _maker_step(calc: Calculation, rating: Rating) -> None:
    source, factor, name = (
        "Kanthal, furnace mini handbook, figure 4",
        float(rating.control_factor[0]),
        "factor for the control",
    )
    if rating.short_peak[0]:
        source += "; the factor is fitted to one figure of Krueger Pottery"
        factor, name = SHORT_PEAK_LOAD, "factor for a short peak"
    if not math.isnan(rating.maker_curve[0]):
        calc.step("The maker's surface load", source=source)
        calc.given("p_c", "curve for this form at the load temperature", rating.maker_curve, units.SURFACE_LOAD)
        calc.given("k_c", name, factor)
        calc.find("p_m = k_c·p_c", "maker_surface_load")


def _breaker_step(calc: Calculation) -> None:
    if math.isnan(calc.result.outputs.get("breaker_current", [math.nan])[0]):
        return
    code = word(calc.inputs, "wiring_code")
    source = "NEC 210.20(A) and 240.6(A), as L&L Kiln applies them" if code == "nec" else "Common IEC practice"
    calc.step("Circuit breaker", "The next standard size is taken", f"{source}; an electrician must confirm it")
    current = "I_m" if "supply.current" in calc.result.outputs else "I"
    calc.find(f"I_b = 0.99·{FACTORS[code]:g}·{current}", "least size", units.CURRENT)
    calc.outputs("breaker_current")


def _fit_step(calc: Calculation, bank: Bank) -> None:
    outputs, has_span = calc.result.outputs, "span" in bank.inputs
    if "required_cold_end_length" in outputs:
        calc.step("Fit in the chamber", source="SIC TECH's mounting notes")
        calc.named(s="span", l_h="hot_span", t_w="wall_thickness")
        calc.given("o", "least overhang", fit.OVERHANG, LENGTH)
        inside = "(max(s, l_h) − l_h)/2 + " if has_span else ""
        calc.find(f"l_c = {inside}t_w + max(o, 3·d)", "required_cold_end_length")
    elif "tube_count" in outputs:
        calc.step("Fit in the chamber")
        calc.given("s", "span")
        calc.find("n_t = n·ceil(G/s)", "tube_count")
    elif "piece_count" in outputs:
        calc.step("Fit in the chamber", source="An estimate")
        calc.given("s", "span")
        longest = f"min({fit.PIECE_SLENDERNESS:g}·d, s)" if has_span else f"({fit.PIECE_SLENDERNESS:g}·d)"
        calc.find(f"n_p = n·ceil(l/{longest})", "piece_count")


def _sizing_step(calc: Calculation, bank: Bank) -> None:
    if not math.isnan(calc.result.outputs.get("sizing_length", [math.nan])[0]):
        calc.step("The next size to try", "The power and the voltage stay the same", f"{_HANDBOOK}, equations 80-83")
        target = bank.inputs.get("design_surface_load", calc.result["allowed_surface_load"])
        calc.given("p_d", "target surface load", target, units.SURFACE_LOAD)
        calc.find("d′ = d·(p/p_d)^(1/3)", "sizing_thickness" if bank.form.kind == "ribbon" else "sizing_diameter")
        calc.find("l′ = l·(d′/d)²", "sizing_length")
