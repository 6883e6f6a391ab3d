"""One lining in words and tables: its summary, its heat balance and the steps of its calculation."""

import math
from collections.abc import Sequence
from dataclasses import replace

from objectives import units
from objectives.contract import Inputs, Result
from objectives.contract.details import Amount, Balance, Details, Flow, Step
from objectives.models.lining import pores
from objectives.models.lining.anchors import explain as anchors
from objectives.models.lining.anchors.layout import has_anchors
from objectives.models.lining.anchors.solution import solve_with_anchors
from objectives.models.lining.enclosure import Enclosure
from objectives.models.lining.explanation import drawings, pictures
from objectives.models.lining.explanation.bill import bill
from objectives.models.lining.inputs import CLOSED, STACKS
from objectives.models.lining.money.costs import fuel_balances, fuel_step
from objectives.models.lining.shell import Shell, SteadyFace
from objectives.models.lining.solver import chain, steady
from objectives.models.lining.stack import Layer
from objectives.units import show

_HANDBOOK = "Murashkevich, Bogomazova and Alisienok (2014), equations 46-48"
_WIND = "the Harbison-Walker Handbook of Refractory Practice (2005), page UR-7"
_TEXTBOOK = "Incropera et al., Fundamentals of Heat and Mass Transfer"


def summarize(inputs: Inputs, result: Result) -> str:
    shell, texts = Shell(inputs), []
    for name, stack in shell.stacks.items():
        layers = " + ".join(_describe(inputs, layer) for layer in stack.layers if layer.present[0]) or "bare shell"
        texts.append(layers if name == "layers" else f"{STACKS[name]}: {layers}")
    return "; ".join(texts + (anchors.summary(solve_with_anchors(shell)) if has_anchors(inputs) else []))


def _describe(inputs: Inputs, layer: Layer) -> str:
    if layer.kind == "shields":
        count, sheet, spacing = (inputs[f"{layer.path}.{name}"][0] for name in ("count", "sheet_thickness", "spacing"))
        return f"{count:.0f} × {show(sheet, units.LENGTH)} {layer.material.at(0).id} at {show(spacing, units.LENGTH)}"
    thickness = show(inputs[f"{layer.path}.thickness"][0], units.LENGTH)
    return f"{thickness} {'gap' if layer.kind == 'gap' else layer.material.at(0).id}"


def explain(inputs: Inputs, result: Result) -> Details:
    shell, details = Shell(inputs), Details()
    solved = solve_with_anchors(shell)
    if inputs.word("geometry") in CLOSED:
        chamber = Enclosure(inputs)
        details.drawings += [drawings.section(chamber), drawings.plan(chamber)]
    elif inputs.word("geometry") == "cylinder":
        details.drawings.append(drawings.across_the_axis(inputs, "Section"))
    has_shape = bool(details.drawings)
    for name, stack in shell.stacks.items():
        hottest = max((part for part in solved if part.face.stack is stack), key=lambda part: part.boundaries.sum())
        face = hottest.face
        of = f" of the {STACKS[name]}" if len(shell.stacks) > 1 else ""
        layers = anchors.with_anchor(pictures.section(face, f"Layers{of}"), hottest)
        details.drawings.append(replace(layers, role="build") if has_shape else layers)
        if pictures.layer_edges(face):
            centre = f" (centre of the {face.label})" if steady.centre_shape(face.geometry[0]) >= 0 else ""
            title = f"Temperature profile{' without anchors' if hottest.effect else ''}{centre or of}"
            details.plots.append(pictures.temperature_profile(shell, face, title))
    if _known(result, "cycle_energy"):
        details.plots += pictures.firing(shell)
    ordered = bill(shell, solved, result)
    details.sheets += ordered.sheets
    details.drawings += ordered.drawings
    details.balances += [_balance(result), *(fuel_balances(result) if "fuel" in inputs else ())]
    details.steps += _pore_steps(shell, solved)
    details.steps += [step for part in solved for step in _face_steps(shell, shell.solve(part.face))]
    details.steps += anchors.steps(solved) + _total_steps(inputs, result)
    return details


def _known(result: Result, name: str) -> bool:
    return name in result.outputs and not math.isnan(result[name][0])


def _balance(result: Result) -> Balance:
    names = {"wall_loss": "Walls", "roof_loss": "Roof", "floor_loss": "Floor", "door_loss": "Door"}
    names["anchor_loss"] = "Anchors"
    faces = [(label, float(result[name][0])) for name, label in names.items() if _known(result, name)]
    faces = [(label, loss) for label, loss in faces if loss > 0]
    flows = [Flow("Chamber", label, value) for label, value in faces]
    flows += [Flow(label, "Shell", value) for label, value in faces]
    if "radiation_loss" in result.outputs:
        flows += [
            Flow("Shell", mode.capitalize(), float(result[f"{mode}_loss"][0])) for mode in ("convection", "radiation")
        ]
    if result["bridge_loss"][0] > 0:
        flows.append(Flow("Chamber", "Bridges", float(result["bridge_loss"][0])))
    return Balance("Steady heat loss", flows)


def _pore_steps(shell: Shell, solved: Sequence[SteadyFace]) -> list[Step]:
    inputs, values = shell.inputs, []
    for part in {part.face.stack.name: part for part in solved}.values():
        for number, layer in enumerate(part.face.stack.layers):
            porosity = pores.gas_share(inputs, layer.material)[0]
            if layer.kind == "solid" and layer.present[0] and porosity > 0:
                middle = part.boundaries[number : number + 2, 0].mean()
                gain = Amount(
                    porosity * pores.excess_conductivity(inputs.word("gas")).at(middle), units.CONDUCTIVITY, True
                )
                guessed = "porosity" in layer.material.at(0).estimates
                values.append((f"{layer.path}: porosity", Amount(porosity, estimate=guessed)))
                values.append((f"{layer.path}: gain in k at its mean temperature", gain))
    formula = "k = k in air + porosity·(k of the gas − k of air)"
    return [Step("Gas in the pores", formula, values, "An estimate, compared with no measurement")] if values else []


def _face_steps(shell: Shell, part: SteadyFace) -> list[Step]:
    face, stack, totals = part.face, part.face.stack, part.totals[:, 0]
    links, geometry, conditions = pictures.links_of(face), face.geometry[0], shell.conditions[0]
    flow, outside, _ = steady.solve_chain(
        geometry,
        geometry["shape"],
        links,
        len(links),
        conditions,
        stack.scales[0],
        stack.conductivity,
        stack.emissivity,
    )
    values = [("heat flow Q, each face", Amount(flow, units.POWER))]
    for link, cold in zip(links, [*links["hot"][1:], outside][: len(links)], strict=True):
        name, drop = stack.layers[link["layer"]].path, link["hot"] - cold
        if link["kind"] == chain.SOLID and drop > 0:
            values.append((f"{name}: shape factor S", Amount(1 / link["resistance"], units.LONG_LENGTH)))
            estimate = bool(pores.gas_share(shell.inputs, stack.layers[link["layer"]].material)[0] > 0)
            mean = Amount(flow * link["resistance"] / drop, units.CONDUCTIVITY, estimate)
            values.append((f"{name}: mean conductivity k", mean))
        if link["kind"] != chain.SHEET:
            label = f"{name}: drop ΔT across a gap" if link["kind"] == chain.GAP else f"{name}: drop ΔT"
            values.append((label, Amount(drop, units.TEMPERATURE_DIFFERENCE)))
    formula = "Q = S·k·ΔT in each solid, with k the exact mean over ΔT"
    if (links["kind"] == chain.GAP).any():
        formula += "; Q = σ(T₁⁴ − T₂⁴)/[1/(ε₁A₁) + (1/ε₂ − 1)/A₂] + conduction by the gas in each gap"
    source = _HANDBOOK if geometry["handbook"] else f"{_TEXTBOOK}, chapters 3, 4 and 13"
    steps = [Step(f"Through the {face.label}", formula, values, source)]
    if conditions["outer"] != chain.FIXED_TEMPERATURE:
        rise, area = outside - conditions["ambient"], totals[steady.OUTER_AREA]
        values = [
            ("outer area A", Amount(area, units.AREA)),
            ("total coefficient h", Amount(flow / (area * rise), units.FILM_COEFFICIENT)),
            ("mean shell temperature Ts", Amount(outside, units.TEMPERATURE)),
            ("at the centre", Amount(part.boundaries[-1, 0], units.TEMPERATURE)),
        ]
        source = _HANDBOOK if geometry["handbook"] else f"{_TEXTBOOK}, chapters 7 and 9"
        if conditions["least_convection"] > 0:
            source += f"; in a rough wind, convection of at least 5.68 + 4.19·v W/(m²·K), from {_WIND}"
        given = conditions["outer"] == chain.FIXED_COEFFICIENT
        steps.append(
            Step(f"From the {face.label} to the room", "Q = A·h·(Ts − Ta)", values, "h as given" if given else source)
        )
    return steps


def _total_steps(inputs: Inputs, result: Result) -> list[Step]:
    def step(title: str, formula: str, *outputs: tuple[str, units.Unit]) -> Step:
        return Step(
            title,
            formula,
            [
                (name, Amount(result.readable(name, result[name][0]), unit))
                for name, unit in outputs
                if _known(result, name)
            ],
        )

    losses = [(f"{name}_loss", units.POWER) for name in ("wall", "roof", "floor", "anchor", "bridge", "heat")]
    faces = "The faces and their anchors" if has_anchors(inputs) else "The faces"
    steps = [step("Steady loss", f"{faces}, plus (area/length)·∫k dT for each bridge", *losses)]
    if "cycle" in inputs:
        formula = "ρc ∂T/∂t = ∇·(k∇T) through ramp and hold; energy = heat stored + heat lost"
        energies = (("cycle_stored_heat", units.ENERGY), ("cycle_energy", units.ENERGY))
        steps.append(step("Firing cycle", formula, *energies, ("peak_power", units.ELECTRIC_POWER)))
    costs = [(name, units.MONEY) for name in ("capital_cost", "installed_cost", "yearly_energy_cost", "lifetime_cost")]
    if "fuel" in inputs:
        steps.append(fuel_step(inputs, result))
    formula = (
        "installed cost = capital cost + fixed cost + labour rate·hot face area·layers; "
        "lifetime cost = installed cost + yearly energy cost·(1 − (1 + i)⁻ⁿ)/i"
    )
    return [*steps, step("Money", formula, ("yearly_energy", units.ENERGY), *costs)]
