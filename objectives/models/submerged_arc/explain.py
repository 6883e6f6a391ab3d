"""One arc furnace in words and tables: its taps, its bill of materials and its calculation."""

from dataclasses import replace

from objectives import units
from objectives.arrays import Floats
from objectives.catalog.ferroalloys import CRITERION, ENERGY_PER_TONNE, RATING, SMELTING_GUIDE
from objectives.contract import Inputs, Result
from objectives.contract.details import Amount, Balance, Details, Flow, Sheet, Step
from objectives.models.lining.model import MODEL as LINING
from objectives.models.submerged_arc import linings, pictures, taps
from objectives.models.submerged_arc.circuit import Circuit
from objectives.models.submerged_arc.declarations import KILOAMPERE, MEGAWATT, MILLIOHM, OUTPUTS
from objectives.units import LENGTH, RATIO, VOLTAGE, show

_UNITS = {output.name: output.unit for output in OUTPUTS}
_ESTIMATES = {output.name for output in OUTPUTS if output.estimate}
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
        steps=[
            *(_handbook_steps if circuit.handbook else _physical_steps)(circuit, result),
            *_size_steps(circuit, result),
        ],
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


def _outputs(result: Result, *names: str) -> list[tuple[str, Amount]]:
    return [
        (name, Amount(result[name][0], _UNITS[name], name in _ESTIMATES)) for name in names if name in result.outputs
    ]


def _from_alloy(circuit: Circuit, symbol: str, name: str, unit: units.Unit = RATIO) -> tuple[str, Amount]:
    return f"the alloy's {name} {symbol}", Amount(
        circuit.alloy.number(name)[0], unit, name in circuit.alloy.at(0).estimates
    )


def _similarity_step(circuit: Circuit, result: Result) -> Step:
    return Step(
        "Useful voltage and current",
        "U = v·c·(P/1 kW)ⁿ, with P the useful power of three electrodes; I = P/(3U); R = U/I",
        [
            _from_alloy(circuit, "c", "voltage_coefficient"),
            ("exponent n", Amount(circuit.exponent[0])),
            *_outputs(result, "voltage_ratio", "useful_voltage", "electrode_current", "bath_resistance"),
        ],
        f"{SMELTING_GUIDE}, equations 2.4 and 2.7",
    )


def _physical_steps(circuit: Circuit, result: Result) -> list[Step]:
    energy = Step(
        "Output and energy",
        "production_rate = utilization·useful_power/(A·η₀); specific_energy = A·η₀/η",
        [
            _from_alloy(circuit, "A", "specific_energy", ENERGY_PER_TONNE),
            _from_alloy(circuit, "η₀", "reference_efficiency"),
            *_outputs(result, "production_rate", "useful_power", "specific_energy"),
        ],
        f"{SMELTING_GUIDE}, equation 2.1 and table 2.1",
    )
    formula = (
        "I = κS/(3V); Z = V/(κI); R = √(Z² − X²) − r" if circuit.on_tap else "Z = √((R + r)² + X²); S = 3I²Z; V = κIZ"
    )
    electrical = Step(
        "Circuit",
        f"{formula}; cos φ = (R + r)/Z; η = R/(R + r). κ is √3 for three electrodes and 2 for six",
        _outputs(
            result,
            *("circuit_resistance", "circuit_reactance", "transformer_rating", "secondary_voltage"),
            *("power_factor", "electrical_efficiency", "active_power", "reactive_power"),
        ),
        f"{SMELTING_GUIDE}, section 4; unless given, r from table 2.2 and X from table 4.1",
    )
    steps = [energy, _similarity_step(circuit, result), electrical]
    return steps[::-1] if circuit.on_tap else steps


def _handbook_steps(circuit: Circuit, result: Result) -> list[Step]:
    bath, resistance, reactance = (
        result[name][0] for name in ("bath_resistance", "circuit_resistance", "circuit_reactance")
    )
    return [
        Step(
            "Transformer",
            "active_power = production_rate·A/utilization; cos φ = p/η, both assumed by rating; S = active_power/cos φ",
            _outputs(
                result,
                *("production_rate", "specific_energy", "active_power", "power_factor", "electrical_efficiency"),
                *("transformer_rating", "useful_power"),
            ),
            f"{SMELTING_GUIDE}, equations 2.1-2.3 and table 2.1",
        ),
        _similarity_step(circuit, result),
        Step(
            "Check of the assumption",
            "p′ = R/√((R + r)² + X²); while it is over 5 % from p, repeat with their mean. V = κU/p",
            [
                ("assumed p", Amount(result["useful_power"][0] / result["transformer_rating"][0])),
                ("the circuit's p′", Amount(bath / abs(complex(bath + resistance, reactance)))),
                *_outputs(result, "circuit_resistance", "circuit_reactance", "secondary_voltage"),
            ],
            f"{SMELTING_GUIDE}, equations 2.5 and 2.10-2.12, and table 2.2",
        ),
    ]


def _size_steps(circuit: Circuit, result: Result) -> list[Step]:
    sizing = "d as given" if "electrode_diameter" in circuit.inputs else "d ≥ E/R, in steps of 50 mm up to 2.1 m"
    criterion = circuit.alloy.curve("similarity_criterion")(result["transformer_rating"] / circuit.sets)
    if "bath_diameter" in result.outputs:
        plan = "pitch circle = 2B/√3; bath = pitch circle + d + 2f"
    else:
        plan = "electrode b = d·√(π/4α) by a = αb; bath = (N − 1)B + 2f by a + 2f"
    sizes = [name for name in _UNITS if name.startswith(("bath_", "shell_", "pitch_")) and _UNITS[name] is LENGTH]
    return [
        Step(
            "Taps",
            "From 0.75 to 1.2 times secondary_voltage, tap_step apart",
            _outputs(result, "lowest_tap_voltage", "highest_tap_voltage", "tap_count"),
            f"{SMELTING_GUIDE}, equation 2.6",
        ),
        Step(
            "Electrode",
            f"{sizing}; j = 4I/(πd²) ≤ j₀{'' if circuit.handbook else '·√(1 m/d) above 1 m, which is an estimate'}",
            [
                ("the alloy's criterion E", Amount(criterion[0], CRITERION)),
                *_outputs(result, "electrode_diameter", "current_density", "allowed_current_density"),
            ],
            f"{SMELTING_GUIDE}, equations 2.8 and 2.9",
        ),
        Step(
            "Bath and shell",
            f"Spacing B, clearance f and depth are their ratios times d; {plan}; shell = bath + two walls",
            _outputs(
                result, "electrode_width", "electrode_thickness", "electrode_spacing", *sizes, "wall_ratio", "footprint"
            ),
            f"{SMELTING_GUIDE}, section 3 and table 3.1",
        ),
    ]
