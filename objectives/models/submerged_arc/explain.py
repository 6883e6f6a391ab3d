"""One arc furnace in words and tables: its taps, its bill of materials and its calculation."""

from dataclasses import replace

from objectives import units
from objectives.arrays import Floats
from objectives.catalog.ferroalloys import CRITERION, CURRENT_DENSITY, ENERGY_PER_TONNE, RATING, SMELTING_GUIDE
from objectives.contract import Inputs, Result
from objectives.contract.details import Amount, Balance, Details, Flow, Sheet, Step
from objectives.contract.working import Calculation
from objectives.models.lining.model import MODEL as LINING
from objectives.models.submerged_arc import linings, pictures, taps
from objectives.models.submerged_arc.circuit import Circuit
from objectives.models.submerged_arc.declarations import INPUTS, KILOAMPERE, MEGAWATT, MILLIOHM, OUTPUTS
from objectives.units import LENGTH, RATIO, VOLTAGE, show

_UNITS = {output.name: output.unit for output in OUTPUTS}
_TAP_SHEETS = {
    "Circuit by tap": {
        "Voltage": ("voltage", VOLTAGE),
        "Current": ("current", KILOAMPERE),
        "Impedance": ("impedance", MILLIOHM),
        "R + r": ("total_resistance", MILLIOHM),
        "Bath R": ("bath_resistance", MILLIOHM),
        "Voltage ratio": ("voltage_ratio", RATIO),
    },
    "Powers by tap": {
        "Apparent": ("apparent_power", RATING),
        "Active": ("active_power", MEGAWATT),
        "Useful": ("useful_power", MEGAWATT),
        "Loss": ("electrical_loss", MEGAWATT),
        "cos φ": ("power_factor", RATIO),
        "η": ("efficiency", RATIO),
    },
}


def summarize(inputs: Inputs, result: Result) -> str:
    alloy = inputs.entries("ferroalloy", "ferroalloys").at(0).id
    return (
        f"{_shown(result, 'production_rate')} of {alloy}: {_shown(result, 'transformer_rating')} at "
        f"{_shown(result, 'secondary_voltage')}, {result['electrode_count'][0]:.0f} electrodes of "
        f"{_electrode(result)}, shell {_plan(result, 'shell')}"
    )


def explain(inputs: Inputs, result: Result) -> Details:
    circuit = Circuit(inputs)
    numbers, voltages = taps.listed_taps(inputs["tap_step"][0], result)
    by_tap, nominal = (taps.characteristics(circuit, result, each) for each in (voltages, result["secondary_voltage"]))
    details = Details(
        drawings=pictures.drawings(inputs, result),
        plots=pictures.tap_plots(by_tap, nominal),
        sheets=[*_tap_sheets(circuit, numbers, by_tap), _bill(inputs, result)],
        balances=[_balance(result)],
        steps=_steps(circuit, result),
    )
    for part in linings.given_linings(inputs):
        own = linings.lining_inputs(inputs, part, result)
        nested = LINING.details(own, LINING.evaluate(own))
        # The lining's running cost does not apply: its loss is already inside the alloy's energy.
        steps = [step for step in nested.steps if step.title != "Money"]
        sheets = [_numbered(sheet, part) if sheet.role == "bill" else sheet for sheet in nested.sheets]
        details.include(part.capitalize(), Details(plots=nested.plots, sheets=sheets, steps=steps))
    return details


def _numbered(bill: Sheet, part: str) -> Sheet:
    """The bill with its layers named after `part`. The lining model calls any single face a wall."""
    return replace(bill, rows=[[str(layer).replace("wall", part), *rest] for layer, *rest in bill.rows])


def _shown(result: Result, name: str) -> str:
    return show(result[name][0], _UNITS[name], digits=3)


def _plan(result: Result, of: str) -> str:
    if f"{of}_diameter" in result.outputs:
        return f"Ø{show(result[f'{of}_diameter'][0], LENGTH)}"
    return " × ".join(show(result[f"{of}_{side}"][0], LENGTH) for side in ("length", "width"))


def _electrode(result: Result) -> str:
    if "electrode_width" in result.outputs:
        return f"{_shown(result, 'electrode_width')} × {_shown(result, 'electrode_thickness')}"
    return _plan(result, "electrode")


def _tap_sheets(circuit: Circuit, numbers: Floats, by_tap: taps.Characteristics) -> list[Sheet]:
    def rows(columns: dict[str, tuple[str, units.Unit]]) -> list[list[str | Amount]]:
        return [
            [
                f"{number:.0f}" if by_tap.drives[tap] else f"{number:.0f} (cannot drive the current)",
                *(Amount(getattr(by_tap, name)[tap], unit) for name, unit in columns.values()),
            ]
            for tap, number in enumerate(numbers)
        ]

    note = (
        "The nominal current is assumed below the nominal voltage, and the nominal rating above it. "
        "The bath is like the alloy's usual one where the voltage ratio is from 0.9 to 1.1."
    )
    if circuit.handbook:
        note += " These follow from the circuit, so they differ from the hand procedure's assumed cos φ and η."
    if numbers[-1] > len(numbers):
        note += f" Only {len(numbers)} of the taps are listed."
    first, second = (Sheet(title, ("Tap", *columns), rows(columns)) for title, columns in _TAP_SHEETS.items())
    return [replace(first, note=note), second]


def _bill(inputs: Inputs, result: Result) -> Sheet:
    six = result["electrode_count"][0] > 3
    rating = show(result["transformer_rating"][0] / (3 if six else 1), RATING, digits=3)
    span = f"{_shown(result, 'lowest_tap_voltage')} to {_shown(result, 'highest_tap_voltage')}"
    steps = f"{result['tap_count'][0]:.0f} taps {show(inputs['tap_step'][0], VOLTAGE)} apart, within {span}"
    rows = [
        ["Single-phase transformer" if six else "Three-phase transformer", "3" if six else "1", f"{rating}; {steps}"],
        [
            "Self-baking electrode",
            f"{result['electrode_count'][0]:.0f}",
            f"{_electrode(result)}, for {_shown(result, 'electrode_current')}",
        ],
        ["Bath", "1", f"{_plan(result, 'bath')}, {_shown(result, 'bath_depth')} deep"],
        ["Shell", "1", f"{_plan(result, 'shell')}, around a wall of {_shown(result, 'wall_thickness')}"],
    ]
    note = "A first sizing. Sizes are not rounded, apart from the electrode's diameter."
    return Sheet("Main equipment", ("Item", "Number", "Size"), rows, "bill", note)


def _balance(result: Result) -> Balance:
    useful = float(result["useful_power"][0])
    flows = [Flow("Grid", "Bath", useful), Flow("Grid", "Electrical loss", float(result["electrical_loss"][0]))]
    if "lining_loss" in result.outputs and 0 < result["lining_loss"][0] < useful:
        flows += [
            Flow("Bath", "Smelting, gas and other losses", useful - float(result["lining_loss"][0])),
            *(Flow("Bath", part.capitalize(), float(result[f"{part}.heat_loss"][0])) for part in ("wall", "hearth")),
        ]
    return Balance("Active power", flows, MEGAWATT)


def _steps(circuit: Circuit, result: Result) -> list[Step]:
    calc = Calculation(circuit.inputs, result, (*INPUTS, *OUTPUTS))
    source = f"{SMELTING_GUIDE}, table 2.1; unless given, r from table 2.2"
    calc.step("Alloy and supply", source=source + ("" if circuit.handbook else " and X from table 4.1"))
    _from_alloy(calc, circuit, "A", "specific_energy", ENERGY_PER_TONNE)
    _from_alloy(calc, circuit, "c", "voltage_coefficient")
    calc.given("n", "exponent of the power", circuit.exponent)
    calc.given("U_0", "voltage that c counts in", 1.0, VOLTAGE)
    calc.given("P_0", "power that c is for", 1e3, units.ELECTRIC_POWER)
    calc.given("κ", "line voltage over phase voltage", circuit.line_factor)
    calc.named(u="utilization", N="electrode_count", r="circuit_resistance", X="circuit_reactance")
    if circuit.handbook:
        _handbook_steps(calc)
    else:
        _from_alloy(calc, circuit, "η_0", "reference_efficiency")
        (_steps_on_a_tap if circuit.on_tap else _physical_steps)(calc)
    _electrode_steps(calc, circuit)
    _bath_steps(calc)
    return calc.steps


def _from_alloy(calc: Calculation, circuit: Circuit, symbol: str, name: str, unit: units.Unit = RATIO) -> None:
    is_estimate = name in circuit.alloy.at(0).estimates
    calc.given(symbol, f"the alloy's {name.replace('_', ' ')}", circuit.alloy.number(name), unit, is_estimate)


def _similarity_step(calc: Calculation, ratio: str = "") -> None:
    calc.step("Useful voltage and current", source=f"{SMELTING_GUIDE}, equations 2.4 and 2.7")
    if ratio:
        calc.given(ratio, "voltage_ratio")
    calc.find(f"U = {ratio and f'{ratio}·'}c·U_0·(3·P_u/(N·P_0))^n", "useful_voltage")
    calc.find("I = P_u/(N·U)", "electrode_current")
    calc.find("R = U/I", "bath_resistance")


def _power_lines(calc: Calculation) -> None:
    calc.find("cosφ = (R + r)/Z", "power_factor")
    calc.find("η = R/(R + r)", "electrical_efficiency")
    calc.find("P = P_u/η", "active_power")
    calc.find("Q = N·I²·X", "reactive_power")
    calc.find("w = A·η_0/η", "specific_energy")


def _physical_steps(calc: Calculation) -> None:
    has_rating = "transformer_rating" in calc.inputs
    method = "The useful power is solved for, so that the circuit takes the given rating" if has_rating else ""
    calc.step("Output and useful power", method, f"{SMELTING_GUIDE}, equation 2.1")
    if has_rating:
        calc.given("P_u", "useful_power")
        calc.find("G = u·P_u/(A·η_0)", "production_rate")
    else:
        calc.given("G", "production_rate")
        calc.find("P_u = G·A·η_0/u", "useful_power")
    _similarity_step(calc, "v")
    calc.step("Circuit", source=f"{SMELTING_GUIDE}, section 4")
    calc.find("Z = √((R + r)² + X²)", "impedance", MILLIOHM)
    calc.find("S = N·I²·Z", "transformer_rating")
    calc.find("V = κ·I·Z", "secondary_voltage")
    _power_lines(calc)


def _steps_on_a_tap(calc: Calculation) -> None:
    calc.step("Circuit", source=f"{SMELTING_GUIDE}, section 4")
    calc.named(S="transformer_rating", V="secondary_voltage")
    calc.find("I = κ·S/(N·V)", "electrode_current")
    calc.find("Z = V/(κ·I)", "impedance", MILLIOHM)
    if calc["Z"] <= abs(complex(calc["r"], calc["X"])):
        calc.step("A tap that is too low", "The circuit alone has a greater impedance, so this bath is only assumed")
        calc.given("R", "bath_resistance")
        return
    calc.find("R = √(Z² − X²) − r", "bath_resistance")
    calc.find("P_u = N·I²·R", "useful_power")
    _power_lines(calc)
    calc.step("Useful voltage and output", source=f"{SMELTING_GUIDE}, equations 2.1, 2.4 and 2.7")
    calc.find("U = I·R", "useful_voltage")
    calc.find("v = U/(c·U_0·(3·P_u/(N·P_0))^n)", "voltage_ratio")
    calc.find("G = u·P_u/(A·η_0)", "production_rate")


def _handbook_steps(calc: Calculation) -> None:
    calc.step("Transformer", "p and η are assumed by the rating", f"{SMELTING_GUIDE}, equations 2.1-2.3 and table 2.1")
    calc.given("p", "useful power over rating", calc.result["useful_power"] / calc.result["transformer_rating"])
    calc.given("η", "electrical_efficiency")
    calc.find("cosφ = p/η", "power_factor")
    if "transformer_rating" in calc.inputs:
        calc.given("S", "transformer_rating")
        calc.find("P = S·cosφ", "active_power")
        calc.find("G = u·P/A", "production_rate")
    else:
        calc.given("G", "production_rate")
        calc.find("P = G·A/u", "active_power")
        calc.find("S = P/cosφ", "transformer_rating")
    calc.find("P_u = p·S", "useful_power")
    _similarity_step(calc)
    method = "While p′ is over 5 % from p, the steps are repeated with their mean"
    calc.step("Check of the assumption", method, f"{SMELTING_GUIDE}, equations 2.5 and 2.10-2.12")
    calc.find("p′ = R/√((R + r)² + X²)", "the circuit's own ratio", RATIO)
    calc.find("V = κ·U/p", "secondary_voltage")


def _electrode_steps(calc: Calculation, circuit: Circuit) -> None:
    calc.step("Taps", source=f"{SMELTING_GUIDE}, equation 2.6")
    calc.given("ΔV", "tap_step")
    calc.find("V_min = 0.75·V", "lowest_tap_voltage")
    calc.find("V_max = 1.2·V", "highest_tap_voltage")
    calc.find("n_taps = floor((V_max − V_min)/ΔV) + 1", "tap_count")

    sizing = "The diameter is rounded up in steps of 50 mm, to at most 2.1 m"
    sizing += "" if circuit.handbook else ". It must also carry the current"
    source = f"{SMELTING_GUIDE}, equations 2.8 and 2.9"
    source += "" if circuit.handbook else "; the lower current density of a thick electrode is an estimate"
    calc.step("Electrode", "" if "electrode_diameter" in circuit.inputs else sizing, source)
    criterion = circuit.alloy.curve("similarity_criterion")(calc.result["transformer_rating"] / circuit.sets)
    calc.given("E", "the alloy's criterion", criterion, CRITERION)
    _from_alloy(calc, circuit, "j_0", "max_current_density", CURRENT_DENSITY)
    calc.find("d_E = E/R", "diameter by the criterion", LENGTH)
    calc.given("d", "electrode_diameter")
    calc.find("j = 4·I/(π·d²)", "current_density")
    if not circuit.handbook:
        calc.given("d_0", "largest diameter for the full density", 1.0, LENGTH)
        calc.find("j_max = j_0·√(d_0/max(d, d_0))", "allowed_current_density")


def _bath_steps(calc: Calculation) -> None:
    calc.step("Bath and shell", source=f"{SMELTING_GUIDE}, section 3 and table 3.1")
    calc.named(k_B="spacing_ratio", k_f="clearance_ratio", k_H="depth_ratio", t="wall_thickness")
    calc.find("B = k_B·d", "electrode_spacing")
    calc.find("f = k_f·d", "clearance", LENGTH)
    calc.find("H = k_H·d", "bath_depth")
    if "bath_diameter" in calc.result.outputs:
        calc.find("D_p = 2·B/√(3)", "pitch_circle_diameter")
        calc.find("D_b = D_p + d + 2·f", "bath_diameter")
        calc.find("D_s = D_b + 2·t", "shell_diameter")
        calc.find("F = π·D_s²/4", "footprint")
    else:
        calc.given("α", "electrode_aspect_ratio")
        calc.find("b = d·√(π/(4·α))", "electrode_thickness")
        calc.find("a = α·b", "electrode_width")
        calc.find("L_b = (N − 1)·B + 2·f", "bath_length")
        calc.find("W_b = a + 2·f", "bath_width")
        calc.find("L_s = L_b + 2·t", "shell_length")
        calc.find("W_s = W_b + 2·t", "shell_width")
        calc.find("F = L_s·W_s", "footprint")
    calc.find("k_t = t/d", "wall_ratio")
