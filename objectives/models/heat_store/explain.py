"""One heat store: its section, its discharge, its heat and its calculation."""

import numpy as np

from objectives import units
from objectives.contract import Inputs, Result
from objectives.contract.details import (
    Amount,
    Axis,
    Balance,
    Details,
    Dimension,
    Drawing,
    Flow,
    Plot,
    Series,
    Shape,
    Sheet,
    Step,
    rectangle,
)
from objectives.contract.working import output_amounts
from objectives.models.heat_store.compute import heats_per_mass, lining_inputs, radii, time_to_freeze
from objectives.models.heat_store.declarations import OWN_OUTPUTS
from objectives.models.lining.model import MODEL as LINING
from objectives.units import LENGTH, LONG_LENGTH, MASS, show

_MOST_TUBES_DRAWN = 60


def summarize(inputs: Inputs, result: Result) -> str:
    tank = " × ".join(show(result[name][0], LONG_LENGTH, digits=3) for name in ("diameter", "height"))
    tube, pitch = (show(inputs[name][0], LENGTH) for name in ("tube_diameter", "tube_pitch"))
    text = (
        f"{show(result['salt_mass'][0], MASS, digits=3)} of {inputs.entries('salt', 'salts').at(0).id} in ⌀{tank}, "
        f"{result['tube_count'][0]:.0f} tubes of {tube} at {pitch}"
    )
    if "lining" not in inputs:
        return text
    lining = lining_inputs(inputs, result)
    return f"{text} | {LINING.summary(lining, LINING.evaluate(lining))}"


def explain(inputs: Inputs, result: Result) -> Details:
    salt, mass = inputs.entries("salt", "salts").at(0), result["salt_mass"][0]
    names = ("Warming the solid", "Melting", "Warming the melt")
    flows = [Flow("Stored", name, mass * heat[0]) for name, heat in zip(names, heats_per_mass(inputs), strict=True)]

    def step(title: str, formula: str, *outputs: str) -> Step:
        return Step(title, formula, output_amounts(OWN_OUTPUTS, result, *outputs, entry=salt))

    details = Details(
        drawings=[_section(inputs, result)],
        plots=[_discharge(inputs)],
        sheets=[_bill(inputs, result)],
        balances=[Balance("Heat in the full store", [flow for flow in flows if flow.value > 0], units.ENERGY)],
        steps=[
            step("Salt", "m = E/(cs(Tm − Tlow) + L + cl(Thigh − Tm))", "salt_mass"),
            step(
                "Tank",
                "V = (m/ρ)(1 + ullage)/(1 − r²/R²), with the tube's radius r and R = pitch/√π",
                *("tank_volume", "diameter", "height", "tube_count"),
            ),
            step(
                "Freezing",
                "t = ρL/(Tm − Tfluid)·[(2R² ln(R/r) − (R² − r²))/(4k) + (R² − r²)/(2hr)]; P = mL/t",
                *("stefan_number", "freezing_time", "discharge_power"),
            ),
            step("Loss and cost", "cost = salt + steel + lining", "daily_loss_fraction", "steel_mass", "capital_cost"),
        ],
    )
    if "lining" in inputs:
        lining = lining_inputs(inputs, result)
        details.include("Lining", LINING.details(lining, LINING.evaluate(lining)))
    return details


def _section(inputs: Inputs, result: Result) -> Drawing:
    radius, height, tube = result["diameter"][0] / 2, result["height"][0], inputs["tube_diameter"][0] / 2
    shapes = [
        Shape(rectangle(-radius, 0, radius, height), "ullage", "void"),
        Shape(rectangle(-radius, 0, radius, height / (1 + inputs["ullage"][0])), "salt", "hot"),
    ]
    pitch = inputs["tube_pitch"][0]
    count = min(max(int(2 * radius / pitch), 1), _MOST_TUBES_DRAWN)
    places = pitch * (np.arange(count) - (count - 1) / 2)
    shapes += [Shape(rectangle(x - tube, 0, x + tube, height), "tubes", "water") for x in places]
    below, beside = -0.08 * height, 1.15 * radius
    sizes = [Dimension((-radius, below), (radius, below)), Dimension((beside, 0), (beside, height))]
    return Drawing("Section of the tank", shapes, sizes, unit=LONG_LENGTH)


def _discharge(inputs: Inputs) -> Plot:
    (tube,), (cell,) = radii(inputs)
    shares = np.linspace(0, 1, 41)
    times = time_to_freeze(inputs, np.sqrt(tube**2 + shares * (cell**2 - tube**2)))
    frozen = Axis("Frozen share", units.RATIO.shown_as("percent"))
    return Plot("Freezing over time", Axis("Time", units.TIME), frozen, [Series("Frozen", times, shares)])


def _bill(inputs: Inputs, result: Result) -> Sheet:
    salt = inputs.entries("salt", "salts").at(0)
    tubes = f"{result['tube_count'][0]:.0f} tubes of {show(inputs['tube_diameter'][0], LENGTH)}"
    rows: list[list[str | Amount]] = [
        [salt.name or salt.id, Amount(result["salt_mass"][0], MASS, "latent_heat" in salt.estimates)],
        [f"Steel for the tank and {tubes}", Amount(result["steel_mass"][0], MASS, True)],
    ]
    note = "Headers, supports and the heater are not counted. The walls are not checked for strength or corrosion."
    return Sheet("Bill of materials", ("Part", "Mass"), rows, "bill", note)
