"""One process balance: its table, its flows, its enthalpies over temperature and its calculation."""

import numpy as np

from objectives import units
from objectives.catalog.species import MOLAR_ENERGY
from objectives.contract import Inputs, Result
from objectives.contract.details import Amount, Axis, Balance, Details, Flow, Plot, Series, Sheet, Step
from objectives.models import chemistry
from objectives.models.process_balance.compute import read_reaction
from objectives.models.process_balance.declarations import AMOUNT, HEAT
from objectives.units import MASS, show

_PERCENT = units.RATIO.shown_as("percent")
_POINTS = 30


def _sides(inputs: Inputs, result: Result) -> dict[str, list[tuple[str, float]]]:
    """The formula and mass of what goes in, and of what comes out."""
    fed = [(inputs.word(f"{path}.formula"), result[f"{path}.mass"][0]) for path in inputs.items("feed")]
    names = [name for name in result.outputs if name.startswith("products.")]
    left = [(name.removeprefix("products.").removesuffix(".mass"), result[name][0]) for name in names]
    return {"in": fed, "out": [each for each in left if each[1] > 1e-12 * result["total_mass"][0]]}


def summarize(inputs: Inputs, result: Result) -> str:
    fed, left = (
        " + ".join(f"{show(mass, MASS)} {name}" for name, mass in side) for side in _sides(inputs, result).values()
    )
    return f"{fed} → {left}" if inputs.items("reactions") else fed


def explain(inputs: Inputs, result: Result) -> Details:
    sides, total = _sides(inputs, result), max(result["total_mass"][0], 1e-300)
    rows: list[list[str | Amount]] = []
    for side, masses in sides.items():
        for name, mass in masses:
            moles = Amount(mass / chemistry.molar_mass(name), AMOUNT)
            rows.append([side, name, Amount(mass, MASS), moles, Amount(mass / total, _PERCENT)])
        side_total = sum(mass for _, mass in masses)
        rows.append([side, "Total", Amount(side_total, MASS), "", Amount(side_total / total, _PERCENT)])
    flows = [Flow(f"{name} in", "Process", mass) for name, mass in sides["in"] if mass > 0]
    flows += [Flow("Process", f"{name} out", mass) for name, mass in sides["out"]]
    feed = [(f"mass of {name}", Amount(mass, MASS)) for name, mass in sides["in"]]
    details = Details(
        sheets=[Sheet("Mass balance", ("Side", "Substance", "Mass", "Amount", "Share"), rows)],
        balances=[Balance("Mass", flows, MASS)],
        steps=[Step("Feed", "mass = amount·molar mass", feed, "IUPAC's standard atomic weights")],
    )
    details.steps += [_reaction_step(inputs, result, path) for path in inputs.items("reactions")]
    if "temperature" in inputs and inputs.items("reactions"):
        heat = Amount(result["reaction_heat"][0], HEAT, "heat_capacity" in result.estimated)
        details.steps.append(Step("Heat", "Q = Σ moles that react·ΔH(T)", [("reaction_heat", heat)]))
        details.plots.append(_enthalpies(inputs))
    return details


def _reaction_step(inputs: Inputs, result: Result, path: str) -> Step:
    values = [(f"conversion of {inputs.word(f'{path}.of')}", Amount(inputs[f"{path}.conversion"][0]))]
    formula = "Each substance changes by its moles in the equation"
    if "temperature" in inputs:
        formula += "; ΔH(T) = Σν·ΔHf + ∫Σν·Cp dT from 25 °C"
        is_estimate = {"standard_enthalpy": False, "enthalpy": "heat_capacity" in result.estimated}
        values += [
            (name, Amount(result[f"{path}.{name}"][0], MOLAR_ENERGY, mark)) for name, mark in is_estimate.items()
        ]
    return Step(inputs.word(f"{path}.equation"), formula, values)


def _enthalpies(inputs: Inputs) -> Plot:
    temperatures = np.linspace(chemistry.STANDARD, inputs["temperature"][0], _POINTS)
    copies, series = inputs.take(np.zeros(_POINTS, dtype=np.intp)), []
    for path in inputs.items("reactions"):
        values = chemistry.enthalpy(copies, read_reaction(inputs, path).species(inputs), temperatures)
        series.append(Series(inputs.word(f"{path}.equation"), temperatures, values))
    axes = Axis("Temperature", units.TEMPERATURE), Axis("Enthalpy", MOLAR_ENERGY)
    return Plot("Enthalpy of each reaction over temperature", *axes, series)
