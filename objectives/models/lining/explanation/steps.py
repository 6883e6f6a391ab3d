"""The calculation of one lining, step by step."""

from collections.abc import Sequence

from objectives import units
from objectives.arrays import Record, Records
from objectives.contract import Result
from objectives.contract.details import Step
from objectives.contract.working import Calculation
from objectives.models.lining import pores
from objectives.models.lining.anchors import solution as anchors
from objectives.models.lining.bridges import stated_bridges
from objectives.models.lining.explanation import pictures
from objectives.models.lining.inputs import INPUTS
from objectives.models.lining.money.combustion import Combustion
from objectives.models.lining.money.costs import annuity_line, laid_area
from objectives.models.lining.outputs import OUTPUTS
from objectives.models.lining.shell import Face, Shell, SteadyFace
from objectives.models.lining.solver import chain, shapes, steady
from objectives.physics.constants import STEFAN_BOLTZMANN
from objectives.units import AREA, FILM_COEFFICIENT, LENGTH, LONG_LENGTH, POWER, TEMPERATURE, Unit

_HANDBOOK = "Murashkevich, Bogomazova and Alisienok (2014), equations 46-48"
_WIND = "the Harbison-Walker Handbook of Refractory Practice (2005), page UR-7"
_TEXTBOOK = "Incropera et al., Fundamentals of Heat and Mass Transfer"
_RESISTANCE = Unit("thermal resistance", "K/W", "K/W", "delta_degF*h/Btu")
_CONDUCTANCE = Unit("thermal conductance", "W/K", "W/K", "Btu/(h*delta_degF)")
_PERCENT = units.RATIO.shown_as("percent")
_SIZES = {
    shapes.PLANE: "",
    shapes.CYLINDER: "D is the diameter at a layer's hot side, and L the length. ",
    shapes.BOX_FACE: "a and b are the face's sides at a layer's hot side, and e is the sum of the box's three sizes. ",
    shapes.CAPPED_SIDE: "D and L are the diameter and the length at a layer's hot side. ",
    shapes.CAPPED_END: "D is the diameter at a layer's hot side. ",
}
_RIM = "(0.27·π·D + 0.375·{t}/(1 + {t}/(2·D)))"
_SHAPE_FACTORS = {
    shapes.PLANE: "A/{t}",
    shapes.CYLINDER: "2·π·L/ln(1 + 2·{t}/D)",
    shapes.BOX_FACE: "a·b/{t} + 0.54·(a + b) + 0.2·{t}/(1 + 1.5·{t}/e)",
    shapes.CAPPED_SIDE: f"2·π·L/ln(1 + 2·{{t}}/D) + 2·{_RIM}",
    shapes.CAPPED_END: f"π·D²/(4·{{t}}) + {_RIM}",
}


def steps(shell: Shell, solved: Sequence[SteadyFace], result: Result) -> list[Step]:
    calc, conditions = Calculation(shell.inputs, result, (*INPUTS, *OUTPUTS)), shell.conditions[0]
    calc.step("Conditions")
    calc.given("T_h", "temperature inside", conditions["hot"], TEMPERATURE)
    is_cooled = conditions["outer"] == chain.FIXED_TEMPERATURE
    calc.given(
        "T_a", "temperature of the cooled shell" if is_cooled else "of the room", conditions["sink"], TEMPERATURE
    )
    calc.given("σ", "Stefan-Boltzmann constant", STEFAN_BOLTZMANN, units.RADIATION_CONSTANT)
    _pore_step(calc, solved)
    for number, part in enumerate(solved, 1):
        _face_steps(calc, shell, part.face, f"Q_{number}")
    _anchor_steps(calc, solved)
    _loss_step(calc, shell, solved)
    if "cycle" in shell.inputs:
        calc.step("Firing cycle", "ρc ∂T/∂t = ∇·(k∇T) through ramp and hold; energy = heat stored + heat lost")
        calc.outputs("cycle_stored_heat", "peak_power")
        calc.given("E_c", "cycle_energy")
    if "fuel" in shell.inputs:
        _fuel_step(calc)
    _money_step(calc, solved)
    return calc.steps


def _pore_step(calc: Calculation, solved: Sequence[SteadyFace]) -> None:
    method = "The gas adds this to a layer's conductivity in air, here at the layer's mean temperature"
    calc.step("Gas in the pores", method, "An estimate, compared with no measurement")
    for part in {part.face.stack.name: part for part in solved}.values():
        for number, layer in enumerate(part.face.stack.layers):
            porosity = pores.gas_share(calc.inputs, layer.material)[0]
            if layer.kind == "solid" and layer.present[0] and porosity > 0:
                middle = part.boundaries[number : number + 2, 0].mean()
                excess = pores.excess_conductivity(calc.inputs.word("gas")).at(middle)
                calc.given(
                    "ψ", f"{layer.path}: porosity", porosity, estimate="porosity" in layer.material.at(0).estimates
                )
                calc.given("Δk_g", "conductivity of the gas above that of air", excess, units.CONDUCTIVITY)
                calc.find("Δk = ψ·Δk_g", f"{layer.path}: gain", units.CONDUCTIVITY, estimate=True)


def _face_steps(calc: Calculation, shell: Shell, face: Face, symbol: str) -> None:
    stack, links, geometry, conditions = face.stack, pictures.links_of(face), face.geometry[0], shell.conditions[0]
    tables = stack.scales[0], stack.conductivity, stack.emissivity
    flow, outside, _ = steady.solve_chain(geometry, geometry["shape"], links, len(links), conditions, *tables)
    method = _SIZES[geometry["shape"]] if (links["kind"] == chain.SOLID).any() else ""
    if (links["kind"] == chain.GAP).any():
        method += (
            "A gap lies between a hot side 1 and a cold side 2, with their emissivities ε and areas A, and its gas "
            "has the conductance G. "
        )
    method += "The temperatures are solved for, and each conductivity is the exact mean over its layer"
    source = _HANDBOOK if geometry["handbook"] else f"{_TEXTBOOK}, chapters 3, 4 and 13"
    calc.step(f"Resistances of the {face.label}", method, source)
    resistances = {}
    if conditions["inner_coefficient"]:
        calc.given("h_i", "coefficient inside", conditions["inner_coefficient"], FILM_COEFFICIENT)
        calc.given("A_i", "inner area", shapes.area_at(geometry, geometry["shape"], 0.0), AREA)
        calc.find("R_i = 1/(h_i·A_i)", "film inside", _RESISTANCE)
        resistances["R_i"] = "hot face"
    colds = [*links["hot"][1:], outside][: len(links)]
    for number, position in enumerate((place for place, link in enumerate(links) if link["kind"] != chain.SHEET), 1):
        if links[position]["kind"] == chain.SOLID:
            _solid_lines(calc, face, links[position], colds[position], flow, number)
        else:
            _gap_line(calc, face, conditions, links, position, colds[position], number)
        resistances[f"R_{number}"] = f"{stack.layers[links[position]['layer']].path}: cold side"
    outer = []
    if conditions["outer"] != chain.FIXED_TEMPERATURE:
        _shell_step(calc, face, conditions, links[-1]["end"] if len(links) else 0.0, outside)
        outer = ["R_o"]
    calc.step(
        f"Through the {face.label}", "These are means over the face" if steady.centre_shape(geometry) >= 0 else ""
    )
    calc.find(f"{symbol} = (T_h − T_a)/({calc.sum_of(*resistances, *outer)})", "heat flow, each face", POWER, flow)
    before = "T_h"
    for resistance, name in resistances.items():
        calc.find(f"T{resistance[1:]} = {before} − {symbol}·{resistance}", name, TEMPERATURE)
        before = f"T{resistance[1:]}"


def _solid_lines(calc: Calculation, face: Face, link: Record, cold: float, flow: float, number: int) -> None:
    layer, geometry, t = face.stack.layers[link["layer"]], face.geometry[0], f"t_{number}"
    is_estimate = bool(pores.gas_share(calc.inputs, layer.material)[0] > 0)
    is_estimate |= "conductivity" in layer.material.at(0).estimates
    mean = flow * link["resistance"] / max(link["hot"] - cold, 1e-300)
    calc.given(t, f"{layer.path}: thickness", link["end"] - link["start"], LENGTH)
    calc.given(f"k_{number}", f"{layer.path}: mean conductivity", mean, units.CONDUCTIVITY, is_estimate)
    if link["run_start"] < link["start"]:
        name = f"{layer.path}: shape factor, as a part of the same material before it"
        calc.given(f"S_{number}", name, 1 / link["resistance"], LONG_LENGTH)
    else:
        formula = _shape_factor(calc, geometry, link).format(t=t)
        calc.find(f"S_{number} = {formula}", f"{layer.path}: shape factor", LONG_LENGTH, 1 / link["resistance"])
    calc.find(f"R_{number} = 1/(S_{number}·k_{number})", f"{layer.path}: resistance", _RESISTANCE)


def _shape_factor(calc: Calculation, geometry: Record, link: Record) -> str:
    """The formula of `shapes.resistance`, whose sizes it makes known."""
    shape, start = geometry["shape"], link["start"]
    p, q = geometry["p"] + 2 * start, geometry["q"] + (0 if shape == shapes.CYLINDER else 2 * start)
    sizes = {"a": p, "b": q, "e": geometry["girth"] + 6 * start, "L": q}
    sizes["D"] = p if shape == shapes.CYLINDER else p * geometry["diameter_factor"]
    for symbol, size in sizes.items():
        calc.given(symbol, "", size, LENGTH, is_listed=False)
    for symbol, depth in (("A", start), ("A_cold", link["end"])):
        calc.given(symbol, "", shapes.area_at(geometry, shape, depth), AREA, is_listed=False)
    if shape == shapes.CYLINDER and geometry["polygon_factor"] != 1:
        calc.given("g", "perimeter of the polygon over that of its inner circle", geometry["polygon_factor"])
        return f"g·{_SHAPE_FACTORS[shape]}"
    if geometry["handbook"] and shape >= shapes.BOX_FACE:
        return "2·π·(L + {t})/ln(1 + 2·{t}/D)" if shape == shapes.CAPPED_SIDE else "√(A·A_cold)/{t}"
    return _SHAPE_FACTORS[shape]


def _gap_line(
    calc: Calculation, face: Face, conditions: Record, links: Records, position: int, cold: float, number: int
) -> None:
    gap, stack = links[position], face.stack
    for side, neighbour, temperature, area in ((1, -1, gap["hot"], "hot_area"), (2, 1, cold, "cold_area")):
        emissivity = chain.emissivity_of(
            links, position + neighbour, len(links), temperature, conditions, stack.scales[0], stack.emissivity
        )
        calc.given(f"T_{side}", "", temperature, TEMPERATURE, is_listed=False)
        calc.given(f"ε_{side}", "", emissivity, is_listed=False)
        calc.given(f"A_{side}", "", gap[area], AREA, is_listed=False)
    calc.given("G", "", chain.gas_conductance(gap, conditions, gap["hot"], cold), _CONDUCTANCE, is_listed=False)
    surfaces, black = "(1/(ε_1·A_1) + (1/ε_2 − 1)/A_2)", "σ·(T_1² + T_2²)·(T_1 + T_2)"
    formula = f"1/({black}/{surfaces} + G)" if calc.has("G") else f"{surfaces}/({black})"
    calc.find(f"R_{number} = {formula}", f"{stack.layers[gap['layer']].path}: gap", _RESISTANCE)


def _shell_step(calc: Calculation, face: Face, conditions: Record, depth: float, outside: float) -> None:
    geometry, is_given = face.geometry[0], conditions["outer"] == chain.FIXED_COEFFICIENT
    source = _HANDBOOK if geometry["handbook"] else f"{_TEXTBOOK}, chapters 7 and 9"
    if conditions["least_convection"] > 0:
        source += f"; in a rough wind, convection of at least 5.68 + 4.19·v W/(m²·K), from {_WIND}"
    calc.step(f"From the {face.label} to the room", source="h as given" if is_given else source)
    convection, _ = chain.outer_coefficients(geometry, shapes.convection_lengths(geometry, depth), conditions, outside)
    calc.given("A_o", "outer area", shapes.area_at(geometry, geometry["shape"], depth), AREA)
    calc.given("h_c", "total coefficient" if is_given else "coefficient of convection", convection, FILM_COEFFICIENT)
    if not is_given:
        calc.given("T_s", "mean shell temperature", outside, TEMPERATURE)
        calc.given("ε_s", "shell_emissivity")
        calc.find("h_r = ε_s·σ·(T_s² + T_a²)·(T_s + T_a)", "coefficient of radiation", FILM_COEFFICIENT)
    calc.find(f"R_o = 1/({'h_c' if is_given else '(h_c + h_r)'}·A_o)", "resistance outside", _RESISTANCE)


def _anchor_steps(calc: Calculation, solved: Sequence[SteadyFace]) -> None:
    for number, part in enumerate(solved, 1):
        if effect := part.effect:
            calc.step(
                f"Anchors in the {part.face.label}",
                "One anchor in a round cell of the area spacing², as a network of conductances in r and z with the "
                "casing",
                "Compared with finite elements, which `furnace verify` runs for this design",
            )
            calc.given("", "number of anchors", anchors.count_of(part, effect), units.COUNT)
            calc.given("s", "added loss, as a share of the bare face's", effect.added_share)
            calc.given("", "temperature of the tip", effect.tip, TEMPERATURE)
            calc.given("", "rise of the shell at an anchor", effect.rises[-1], units.TEMPERATURE_DIFFERENCE)
            calc.given("", "shell at an anchor", part.boundaries[-1], TEMPERATURE)
            added = f"Q_a{number} = s·{_all_copies(part, number)}"
            calc.find(added, "added loss", POWER, anchors.added_loss(part, effect))


def _all_copies(part: SteadyFace, number: int) -> str:
    return f"{part.face.copies}·Q_{number}" if part.face.copies > 1 else f"Q_{number}"


def _loss_step(calc: Calculation, shell: Shell, solved: Sequence[SteadyFace]) -> None:
    is_fine = shell.inputs.is_fine
    calc.step("Steady loss", "These come from the finite elements" if is_fine else "")
    parts = dict.fromkeys(part.face.part for part in solved)
    for name in parts:
        flows = [_all_copies(part, number) for number, part in enumerate(solved, 1) if part.face.part == name]
        if is_fine:
            calc.given(f"Q_{name}", f"{name}_loss")
        else:
            calc.find(f"Q_{name} = {' + '.join(flows)}", f"{name}_loss")
    if is_fine:
        calc.given("Q_anchors", "anchor_loss")
    else:
        calc.find(f"Q_anchors = {calc.sum_of(*(f'Q_a{number + 1}' for number in range(len(solved))))}", "anchor_loss")
    terms = []
    for number, (shape, conductivity) in enumerate(stated_bridges(shell.inputs, calc.result["total_thickness"]), 1):
        mean = (conductivity.integral(shell.hot) - conductivity.integral(shell.sink)) / (shell.hot - shell.sink)
        calc.given(f"S_b{number}", "a bridge's area over its length", shape, LONG_LENGTH)
        calc.given(f"k_b{number}", "its mean conductivity", mean, units.CONDUCTIVITY)
        terms.append(f"S_b{number}·k_b{number}")
    if terms:
        calc.find(f"Q_bridges = ({' + '.join(terms)})·(T_h − T_a)", "bridge_loss")
    calc.find(f"Q = {calc.sum_of(*(f'Q_{name}' for name in (*parts, 'anchors', 'bridges')))}", "heat_loss")


def _fuel_step(calc: Calculation) -> None:
    fuel = Combustion(calc.inputs)
    source = "Complete combustion in dry air, with the enthalpies of the table species"
    calc.step("Fuel", "The heats are counted from 25 °C, as shares of the higher heating value", source)
    calc.given("", "temperature of the flue gas", fuel.flue_temperature, TEMPERATURE)
    calc.given("", "temperature of the air", fuel.air_temperature, TEMPERATURE)
    calc.given("", "excess air", fuel.excess_air, _PERCENT)
    calc.given("", "oxygen in the dry flue gas", fuel.flue_oxygen, _PERCENT)
    calc.given("q_air", "heat of the air", fuel.air_heat(fuel.air_temperature) / fuel.heating_value, _PERCENT)
    flue = fuel.flue_heat(fuel.flue_temperature) / fuel.heating_value
    calc.given("q_flue", "heat of the flue gas and its vapour", flue, _PERCENT)
    calc.find("η = 1 + q_air − q_flue", "available_heat")
    calc.find("P_fuel = Q/η", "fuel_power")


def _money_step(calc: Calculation, solved: Sequence[SteadyFace]) -> None:
    inputs, is_fired = calc.inputs, "fuel" in calc.inputs
    calc.step("Money", "The fuel of a cycle is summed over its ramp and hold" if is_fired and "cycle" in inputs else "")
    calc.named(C="capital_cost", C_f="fixed_cost", c_l="installation_cost_per_m2", p="price_per_kwh")
    calc.given("A_l", "hot face area of all layers", laid_area(solved), AREA)
    if "cycle" not in inputs:
        calc.given("τ", "yearly_operating_time")
        calc.find(f"E = {'P_fuel' if is_fired else 'Q'}·τ", "yearly_energy")
    elif is_fired:
        calc.given("E", "yearly_energy")
    else:
        calc.given("N", "cycle.cycles_per_year")
        calc.find("E = N·E_c", "yearly_energy")
    calc.find("C_i = C + C_f + c_l·A_l", "installed_cost")
    calc.find("C_e = p·E", "yearly_energy_cost")
    annuity_line(calc)
    calc.find("C_life = C_i + a·C_e", "lifetime_cost")
