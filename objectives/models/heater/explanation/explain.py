"""One heater in words: its summary, its balance and its calculation."""

import math

from objectives import units
from objectives.contract import Inputs, Result
from objectives.contract.details import Amount, Balance, Details, Flow, Step
from objectives.models.heater.bank import Bank, State
from objectives.models.heater.breaker import FACTORS
from objectives.models.heater.compute import MOST_YEARS, supply_of
from objectives.models.heater.explanation import sheets, supply_sheets
from objectives.models.heater.explanation.drawings import drawings
from objectives.models.heater.explanation.plots import plots
from objectives.models.heater.explanation.wiring import describe_wiring, word
from objectives.models.heater.outputs import OUTPUTS
from objectives.models.heater.ratings import SCALING_FAMILIES, SHORT_PEAK_LOAD, Rating
from objectives.units import show

_HANDBOOK = "Murashkevich, Bogomazova and Alisienok (2014)"
_OUTPUTS = {output.name: output for output in OUTPUTS}
_FIT_STEPS = {
    "tube_count": ("tubes = elements × ⌈coil length/span⌉", ""),
    "piece_count": ("pieces = elements × ⌈element length/L⌉; L is at most span, and 100 thicknesses", "An estimate"),
    "required_cold_end_length": (
        "cold end ≥ max(0, span − hot zone)/2 + wall + max(75 mm, 3 diameters)",
        "SIC TECH's mounting notes",
    ),
}
Values = list[tuple[str, Amount]]


def summarize(inputs: Inputs, result: Result) -> str:
    bank = Bank(inputs)
    length = "" if bank.is_ceramic else f"{show(result['element_length'][0], units.LONG_LENGTH)} of "
    shape = bank.form.label
    if pieces := sheets.graphite_pieces(bank):
        shape = f"as {result['piece_count'][0]:.0f} {pieces}"
    if bank.has_stretches:
        shape += ", with a pitch of its own in each bank"
    elif bank.is_coil:
        outer, stretched = (
            show(result[name][0], units.LENGTH, digits=3) for name in ("coil_outer_diameter", "coil_length")
        )
        shape += f", ⌀{outer} × {stretched}"
    elif bank.is_ceramic:
        shape = f"at a pitch of {show(result['pitch'][0], units.LENGTH, digits=3)}"
    else:
        shape += f" at {show(result['pitch'][0], units.LENGTH, digits=3)}"
    voltage = supply_sheets.summary(supply_of(bank, result) if "supply" in inputs else None, result)
    return f"{bank.count[0]:.0f} × {length}{sheets.stock(bank)}, {shape}; {describe_wiring(inputs)}, on {voltage}"


def explain(inputs: Inputs, result: Result) -> Details:
    bank = Bank(inputs)
    state, rating = bank.solve()[0], Rating(bank)
    if bank.is_stretch:
        steps = _steps(bank, state, rating, result)
        return Details(drawings(bank, result), plots(bank, result), [], [sheets.stretch_sheet(bank, result)], [], steps)
    supply = [supply_sheets.sheet(supply_of(bank, result), result)] if "supply" in inputs else []
    return Details(
        drawings=drawings(bank, result),
        plots=[] if bank.has_stretches else plots(bank, result),
        sheets=[sheets.winding_sheet(bank, result), sheets.bill(bank, result), *supply],
        balances=_balances(bank, state),
        steps=_steps(bank, state, rating, result),
    )


def _balances(bank: Bank, state: State) -> list[Balance]:
    """Only MoSi2 has a balance, because only its cold ends take a part of the power."""
    power = float((bank.count * state.power)[0])
    radiated = float((bank.count * state.surface_load * bank.perimeter * state.length)[0])
    flows = [Flow("Supply", "Hot zones", radiated), Flow("Supply", "Cold ends", power - radiated)]
    return [Balance("Electric power", flows)] if power - radiated > 1e-9 * power else []


def _steps(bank: Bank, state: State, rating: Rating, result: Result) -> list[Step]:
    def outputs(*names: str) -> Values:
        known = [_OUTPUTS[name] for name in names if name in result.outputs and not math.isnan(result[name][0])]
        return [(each.name, Amount(result[each.name][0], each.unit, each.estimate)) for each in known]

    voltage = result["line_voltage"][0] / bank.circuit.voltage_ratio[0]
    circuit = [
        ("power of one element Pe", Amount(state.power[0], units.ELECTRIC_POWER)),
        ("voltage across it Ue", Amount(voltage, units.VOLTAGE)),
        ("section S", Amount(bank.section[0], units.SMALL_AREA)),
        ("perimeter Π", Amount(bank.perimeter[0], units.LENGTH)),
    ]
    if bank.form.family != "sic":
        circuit.append(("hot resistivity ρ", Amount(state.resistivity[0], units.RESISTIVITY)))
    exchange = [
        ("emissivity ε", Amount(bank.alloy.number("emissivity")[0])),
        ("K", Amount(state.exchange[0])),
        ("load temperature TL", Amount(bank.load_temperature[0], units.TEMPERATURE)),
    ]
    taps = () if "supply" in bank.inputs else ("tap_count",)
    shifts = {"atmosphere": rating.atmosphere_shift, "duty": rating.duty_shift, "size": rating.size_shift}
    limit = [
        ("the alloy's limit Tmax", Amount(rating.highest[0], units.TEMPERATURE)),
        *((f"Δ for the {name}", Amount(shift[0], units.TEMPERATURE_DIFFERENCE)) for name, shift in shifts.items()),
    ]
    if bank.form.kind == "ribbon" and not bank.by_handbook:
        limit.append(("equivalent diameter 4S/Π, for the size", Amount(rating.size[0], units.LENGTH)))
    steps = [
        Step(
            "Circuit",
            _circuit_formula(bank),
            [*outputs("element_count"), *circuit, *outputs("hot_resistance", "element_length", "surface_load")],
            f"{_HANDBOOK}, section 1.3.6",
        ),
        *_coil_steps(bank, outputs("mandrel_diameter", "stretched_length", "turns", "pitch", "stretch_ratio")),
        Step(
            "View factor",
            _view_formula(bank),
            outputs("pitch", "view_factor", "required_wall_area", "wall_coverage"),
            "" if bank.is_on_work_tube else "Hottel's factor for a row of tubes; crossed strings for ribbon",
        ),
        Step(
            "Temperature",
            f"σ(T⁴ − TL⁴) = K·p, with {_exchange_formula(bank)}; solved together with ρ(T)",
            [*exchange, *outputs("element_temperature")],
            f"{_HANDBOOK}, equations 77-78" if bank.by_handbook else "Grey surfaces, as resistances in series",
        ),
        Step(
            "Limit and life",
            f"{_limit_formula(rating)}; ln(life) is linear in 1/(T − ΣΔ), through 10 000 h at the recommended "
            "temperature and the catalog's life at Tmax" + _life_factors(bank),
            [*limit, *outputs("temperature_limit", "allowed_surface_load", "service_life", "element_years")],
            f"{_HANDBOOK}, section 1.3.5; the line between its two lives is an estimate",
        ),
        *_maker_steps(rating, outputs("maker_surface_load", "surface_load")),
        Step(
            "Supply",
            "I = P/U on one phase, P/(√3·U) on three; cold current = I·R/Rcold" + ("; taps 15 % apart" if taps else ""),
            outputs("power", "line_voltage", "line_current", "cold_current", *taps),
            f"{_HANDBOOK}, section 1.3.6",
        ),
    ]
    if bank.has_stretches:
        steps = steps[-1:]  # the others belong to the stretches
    if "supply.cost" in result.outputs:
        steps += supply_sheets.steps(supply_of(bank, result), result)
    for name, (formula, source) in _FIT_STEPS.items():
        if values := outputs(name):
            sizes = [key for key in ("span", "wall_thickness") if key in bank.inputs]
            given = [(key, Amount(bank.inputs[key][0], units.LENGTH)) for key in sizes]
            steps.append(Step("Fit in the chamber", formula, [*given, *values], source))
    if breaker := outputs("breaker_current"):
        code = word(bank.inputs, "wiring_code")
        formula = f"The smallest standard size that is at least 0.99 × {FACTORS[code]:g} × the current on the mains"
        source = "NEC 210.20(A) and 240.6(A), as L&L Kiln applies them" if code == "nec" else "Common IEC practice"
        steps.append(Step("Circuit breaker", formula, breaker, f"{source}; an electrician must confirm it"))
    if sizing := outputs("sizing_diameter", "sizing_thickness", "sizing_length"):
        target = bank.inputs.get("design_surface_load", result["allowed_surface_load"])[0]
        steps.append(
            Step(
                "The next size to try",
                "At the same power and voltage, size ∝ ∛(p/pd) and length ∝ size²",
                [("target surface load pd", Amount(target, units.SURFACE_LOAD)), *sizing],
                f"{_HANDBOOK}, equations 80-83",
            )
        )
    return steps


def _coil_steps(bank: Bank, values: Values) -> list[Step]:
    if bank.groove is None:
        return []
    formula = "Turns N = √(l² − G²)/(πD) and pitch t = G/N, for the stretched length G and the mean coil diameter D"
    return [Step("Coil", formula, values, "The geometry of a helix")]


def _life_factors(bank: Bank) -> str:
    inputs, text = bank.inputs, ""
    if "supply" in inputs and bank.is_of("sic")[0]:
        text += "; × min(1, (k − 1)/2) for the resistance reserve k"
    if "supply" in inputs and bank.is_of(*SCALING_FAMILIES)[0] and word(inputs, "control") == "on-off":
        text += "; with a contactor, T is that of p/0.8"
    if "yearly_hot_time" in inputs:
        hot_time = show(inputs["yearly_hot_time"][0], units.TIME)
        text += f"; years = life/{hot_time} of heat in a year, at most {MOST_YEARS:.0f}"
    return text


def _limit_formula(rating: Rating) -> str:
    if rating.short_peak[0]:
        return "For a short peak, limit = Tmax + min(0, Δ for the size + 50 K) (an estimate), at most the atmosphere's"
    return "limit = Tmax + ΣΔ, and at most the atmosphere's"


def _maker_steps(rating: Rating, values: Values) -> list[Step]:
    curve = rating.maker_curve[0]
    if math.isnan(curve):
        return []
    source = "Kanthal, furnace mini handbook, figure 4"
    formula = "The maker's curve for this form at the load temperature, × 0.8 for on-off control"
    if rating.short_peak[0]:
        formula = f"The maker's curve for this form at the load temperature, × {SHORT_PEAK_LOAD} for a short peak"
        source += "; the factor is fitted to one figure of Krueger Pottery"
    return [Step("The maker's surface load", formula, [("curve", Amount(curve, units.SURFACE_LOAD)), *values], source)]


def _circuit_formula(bank: Bank) -> str:
    supply = "Ue = √(Pe·R)" if "power" in bank.inputs else "Pe = Ue²/R"
    if bank.form.family == "sic":
        return f"R = the middle of the catalog's range; {supply}; p = Pe/(Π·l)"
    if bank.is_ceramic:
        return f"R = ρ·l/S + the cold ends at 700 °C; {supply}; p = (the hot zone's share of Pe)/(Π·l)"
    if "power" in bank.inputs:
        return "R = Ue²/Pe; l = R·S/ρ; p = Pe/(Π·l)"
    length = "l = Rcold·S/ρ(20 °C); " if "element_resistance" in bank.inputs else ""
    return f"{length}R = ρ·l/S; Pe = Ue²/R; p = Pe/(Π·l)"


def _view_formula(bank: Bank) -> str:
    if bank.is_on_work_tube:
        return "φ = 0.5 (an estimate), because half of the wire faces the work tube"
    cylinders = "F(x) = 1 − √(1 − x²) + x·arccos x"
    if bank.is_spiral:
        return (
            f"φ = G/surface; coil length/G = (1/Fw(d/t) − 1)/(πD) + 1/(w·Fw(D/w)) + {bank.form.recess:g}/D, with the "
            f"opening w, Fw = F(2 − F) and {cylinders}"
        )
    if bank.form.kind == "ribbon":
        return "φ = F(2 − F)·e/Π, with the pitch e and F = 1 − (√(gap² + depth²) − depth)/e"
    return f"φ = F(2 − F)·e/Π, with the pitch e, x = d/e and {cylinders}"


def _exchange_formula(bank: Bank) -> str:
    if bank.by_handbook:
        return f"K = (1/ε + 1/εL − 1)/({bank.form.handbook_scale:g}·φ)"
    load = " + surface·[(1/εL − 1)/AL + max(0, 1/AL − 1/Awall)]" if "load_area" in bank.inputs else ""
    return f"K = 1/ε − 1 + 1/φ{load}"
