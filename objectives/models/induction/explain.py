"""One heater in words and tables: its bill of materials, its balance and its calculation."""

import numpy as np

from objectives import units
from objectives.arrays import Floats
from objectives.contract import Inputs, Result
from objectives.contract.details import Amount, Balance, Details, Flow, Sheet, Step
from objectives.models.induction import pictures
from objectives.models.induction.coil import Coil
from objectives.models.induction.cycle import heat_in_rz, history
from objectives.models.induction.handbook import Handbook
from objectives.models.induction.heater import Heater
from objectives.models.induction.inputs import WATER_PRESSURE
from objectives.models.induction.limits import rated_voltage
from objectives.models.induction.outputs import CAPACITANCE, COIL_RESISTANCE, OUTPUTS, RZ_OUTPUTS, WATER_FLOW
from objectives.models.induction.radial import NODES
from objectives.models.induction.rz_field import GRID
from objectives.models.induction.tables import SOURCE
from objectives.units import LENGTH, RATIO, Unit, show

_OUTPUTS = {output.name: output for output in OUTPUTS}
_FITTED = "the numbers are fitted to axisymmetric field solutions"
Values = list[tuple[str, Amount]]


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
    if inputs.word("method") == "handbook":
        drawing, plots = pictures.bare_section(heater, result), [pictures.hot_current(heater)]
        maps = []
        parts, steps = _round_tube(heater, result), _handbook_steps(Handbook(heater), result)
    else:
        coil = Coil(heater)
        drawing, plots = pictures.lined_section(coil), pictures.cycle_plots(heater, history(coil))
        temperatures = heat_in_rz(coil)[0]["temperatures"]
        plots.insert(1, pictures.lengthwise_plot(heater, temperatures))
        maps = [pictures.temperature_map(heater, temperatures)]
        parts, steps = _lined_coil(coil), _physical_steps(coil, result)
    return Details(
        drawings=[drawing],
        plots=plots,
        maps=maps,
        sheets=[_bill(heater, parts, result)],
        balances=[_balance(result)],
        steps=[_frequency_step(heater, result), *steps, *_closing_steps(heater, result)],
    )


def _amount(value: Floats, unit: Unit = RATIO) -> Amount:
    return Amount(float(value[0]), unit)


def _outputs(heater: Heater, result: Result, *names: str) -> Values:
    guesses = heater.material.at(0).estimates
    values = []
    for name in names:
        output = _OUTPUTS[name]
        estimate = output.estimate or not guesses.isdisjoint(output.rests_on)
        values.append((name, Amount(result[name][0], output.unit, estimate)))
    return values


def _impedance(name: str, impedance: complex) -> Values:
    return [
        (f"{name}: resistance", Amount(impedance.real, COIL_RESISTANCE)),
        (f"{name}: reactance", Amount(impedance.imag, COIL_RESISTANCE)),
    ]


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
        ["Cooling water", water, Amount(result["water_flow"][0], WATER_FLOW, guessed)],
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


def _frequency_step(heater: Heater, result: Result) -> Step:
    values = [
        ("hot resistivity ρ", _amount(heater.hot_resistivity, units.RESISTIVITY)),
        ("factor F", _amount(heater.frequency_factor, Unit("frequency factor", "Hz*m^2"))),
        *_outputs(heater, result, "min_frequency", "frequency", "skin_depth"),
    ]
    formula = "f ≥ F·(ρ/1 µΩ·m)/D₂²; δ = √(2ρ/(ωμ₀))"
    return Step("Frequency and skin depth", formula, values, f"{SOURCE}, equation 1 and table A.1")


def _physical_steps(coil: Coil, result: Result) -> list[Step]:
    heater = coil.heater
    empty = complex(coil.turns[0] ** 2 * coil.empty_impedance[0])
    billet = complex(result["resistance"][0], result["reactance"][0]) - empty
    current = "coil_current" if heater.holds_current else "U/|Z|"
    peaks = ("peak_current", "peak_voltage", "peak_power")
    return [
        Step(
            "Empty coil",
            "z₁ = Re Zs·πDe/l₁·(0.6 + 0.4k₁) + jωμ₀π/(4l₁)·(De² − (1 − k₁)Dc²), with Zs the tube's surface impedance",
            [
                ("pitch", _amount(coil.pitch, LENGTH)),
                ("Nagaoka's coefficient k₁", _amount(coil.shortness)),
                *_impedance("n²z₁", empty),
            ],
            f"Nagaoka (1909); {_FITTED}",
        ),
        Step(
            "Field in the billet, and its coupling",
            "(1/r) d/dr(rρ dH/dr) = jωμ₀μH gives the susceptibility χe; z₂ = jωμ₀·πD₂²/(4l₂)·km²χe",
            [
                ("mutual factor km", _amount(coil.mutual)),
                ("demagnetising factor N", _amount(coil.demagnetising)),
                *_impedance("n²z₂ at the end", billet),
            ],
            f"Steel's permeability is an estimate; in km and χe {_FITTED}",
        ),
        Step(
            "Circuit",
            f"Z = n²(z₁ + z₂); I = {current}, or less to keep to supply_power",
            _outputs(heater, result, "resistance", "reactance", "power_factor", "current", *peaks),
        ),
        Step(
            "Heating",
            "density·∂h/∂t = (1/r) ∂/∂r(rλ ∂T/∂r) + ρ|dH/dr|² − radiation from the ends; "
            "the side loses heat to the lining",
            _outputs(
                heater,
                result,
                "billet_mass",
                "heating_time",
                "temperature_difference",
                "peak_temperature",
                "lining_temperature",
            ),
            f"Finite volumes on {NODES} radii, with the field solved at every step",
        ),
        Step(
            "Heating in r and z",
            "−∂/∂r(ν/r ∂ψ/∂r) − ∂/∂z(ν/r ∂ψ/∂z) + jωψ/(ρr) = J, with ψ = rA and ν = 1/(μ₀μ); "
            "density·∂h/∂t = ∇·(λ∇T) + ω²|ψ|²/(ρr²)",
            _outputs(heater, result, *RZ_OUTPUTS),
            f"Finite volumes on {GRID[1]} radii and {GRID[0]} positions in half the billet. "
            "No end temperature has been compared with a measurement.",
        ),
    ]


def _handbook_steps(book: Handbook, result: Result) -> list[Step]:
    heater, squared_turns, corrected = book.heater, book.turns[0] ** 2, f"{SOURCE}, example 1, corrected"
    return [
        Step(
            "Heating",
            "τ = 3.7·10⁴ s/m²·(150 K/ΔT)·D′², with D′ = D₂ − min(δ, 0.2D₂); useful power = m·Δh/τ",
            [
                ("D′", _amount(book.core_diameter, LENGTH)),
                *_outputs(heater, result, "billet_mass", "heating_time", "useful_power"),
            ],
            f"{SOURCE}, example 1",
        ),
        Step(
            "Coil and billet",
            "z₂ = km²/(k₂² + A²)·ωμ₀πD₂²/(4l₂)·(A − jk₂(1 − B)); z₁ = r₀ Re κ + jk₁(ωμ₀πD₁²/(4l₁) + r₀ Im κ)",
            [
                ("mutual factor km", _amount(book.mutual)),
                *_impedance("n²z₁", squared_turns * book.empty_impedance[0]),
                *_impedance("n²z₂", squared_turns * book.billet_impedance[0]),
            ],
            corrected,
        ),
        Step(
            "Turns",
            "I₁ = √((useful power + heat loss)/Re z₂); n = U/(|z₁ + z₂|·I₁), rounded up; I = I₁/n",
            [
                ("ampere-turns I₁", _amount(book.ampere_turns, units.CURRENT)),
                *_outputs(heater, result, "turns", "current", "power_factor"),
            ],
            corrected,
        ),
    ]


def _closing_steps(heater: Heater, result: Result) -> list[Step]:
    powers = ("useful_power", "heat_loss", "coil_loss", "mean_power", "specific_energy", "efficiency")
    water = ("cooling_load", "water_flow", "water_velocity", "reynolds_number", "pressure_drop", "copper_temperature")
    steps = [
        Step("Energy", "mean power = useful power + heat loss + coil loss", _outputs(heater, result, *powers)),
        Step("Capacitor bank", "Q = I²X; C = X/(ω|Z|²)", _outputs(heater, result, "reactive_power", "capacitance")),
        Step(
            "Cooling",
            "V = P/(c·ΔTw); Nu = 0.023(1 + 3.54d/(D₁ + d))·Pr^0.43·Re^0.8; "
            "Δp = (0.316Re^−0.25·kr·πDh/d + ξ)·(n/ns)·ρv²/2",
            _outputs(heater, result, *water),
            f"{SOURCE}, example 1 and tables A.5 and A.6",
        ),
    ]
    if "capital_cost" in result.outputs:
        formula = "price_per_kw·peak_power + price_per_kvar·reactive_power + copper_price_per_kg·copper_mass"
        values = _outputs(heater, result, "peak_power", "reactive_power", "copper_mass", "capital_cost")
        steps.append(Step("Capital cost", formula, values, "The default prices are placeholders without a source"))
    return steps
