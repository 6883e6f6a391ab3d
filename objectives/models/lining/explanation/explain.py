"""One lining in words and tables: its summary, its heat balance and the steps of its calculation."""

import math
from dataclasses import replace

from objectives import units
from objectives.contract import Inputs, Result
from objectives.contract.details import Balance, Details, Flow
from objectives.models.lining.anchors import explain as anchors
from objectives.models.lining.anchors.layout import has_anchors
from objectives.models.lining.anchors.solution import solve_with_anchors
from objectives.models.lining.enclosure import Enclosure
from objectives.models.lining.explanation import drawings, pictures
from objectives.models.lining.explanation.bill import bill
from objectives.models.lining.explanation.steps import steps
from objectives.models.lining.inputs import CLOSED, STACKS
from objectives.models.lining.money.costs import fuel_balances
from objectives.models.lining.shell import Shell
from objectives.models.lining.solver import steady
from objectives.models.lining.stack import Layer
from objectives.units import show


def summarize(inputs: Inputs, result: Result) -> str:
    shell, texts = Shell(inputs), []
    for name, stack in shell.stacks.items():
        layers = " + ".join(_describe(inputs, layer) for layer in stack.layers if layer.present[0]) or "bare shell"
        texts.append(layers if name == "layers" else f"{STACKS[name]}: {layers}")
    texts += anchors.summary(solve_with_anchors(shell)) if has_anchors(inputs) else []
    if "fuel" in inputs:
        air = show(inputs.get("fuel.air_temperature", inputs["ambient_temperature"])[0], units.TEMPERATURE)
        texts.append(f"fired with {inputs.entries('fuel.kind', 'fuels').at(0).id} and air at {air}")
    return "; ".join(texts)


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
    details.steps += steps(shell, solved, result)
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
