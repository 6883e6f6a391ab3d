"""One sputter coater: its conveyor, its mass balance and its calculation."""

import numpy as np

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
    circle,
    rectangle,
)
from objectives.contract.working import output_amounts
from objectives.models.sputter_coater.declarations import FILM, GRAMS, OWN_OUTPUTS
from objectives.models.vacuum.model import MODEL as VACUUM
from objectives.units import COUNT, LENGTH, MINUTES, show

_MOST_WAFERS_DRAWN = 60
_SOURCE = "Murashkevich, Bogomazova and Alisienok (2014), example 2"


def summarize(inputs: Inputs, result: Result) -> str:
    text = (
        f"{show(inputs['film_thickness'][0], FILM)} on {inputs['batch_size'][0]:.0f} wafers of "
        f"{show(inputs['wafer_diameter'][0], LENGTH)}"
    )
    pumps = inputs.group("vacuum")
    return f"{text} | {VACUUM.summary(pumps, VACUUM.evaluate(pumps))}" if "vacuum" in inputs else text


def explain(inputs: Inputs, result: Result) -> Details:
    film, sputtered = result["film_mass"][0], result["sputtered_mass"][0]
    going = {"Film on the wafers": film, "Shields and walls": sputtered - film}
    rows: list[list[str | Amount]] = [["in", "Sputtered from the target", Amount(sputtered, GRAMS)]]
    rows += [["out", name, Amount(mass, GRAMS)] for name, mass in going.items()]

    def step(title: str, formula: str, *outputs: str) -> Step:
        return Step(title, formula, output_amounts(OWN_OUTPUTS, result, *outputs), _SOURCE)

    details = Details(
        drawings=[_conveyor(inputs)],
        plots=[_progress(inputs, result)],
        sheets=[Sheet("Mass balance of one cassette", ("Side", "Item", "Mass"), rows)],
        balances=[
            Balance("Metal of one cassette", [Flow("Target", *each) for each in going.items() if each[1] > 0], GRAMS)
        ],
        steps=[
            step("Conveyor", "speed = rate·zone/film; interval = (d + gap)/speed", "conveyor_speed", "wafer_interval"),
            step("Cycle", "t = handling + pump-down + length/speed + (N − 1)·interval", "cycle_time", "throughput"),
            step(
                "Metal",
                "sputtered = ratio·rate·A·ρ·(zone/speed + (N − 1)·interval)",
                *("film_mass", "sputtered_mass", "metal_yield"),
            ),
            step("Target", "cycles = min(0.4·mass, 0.5·thickness·A·ρ)/sputtered", "target_cycles"),
        ],
    )
    if "vacuum" in inputs:
        details.include("Lock", VACUUM.details(pumps := inputs.group("vacuum"), VACUUM.evaluate(pumps)))
    return details


def _conveyor(inputs: Inputs) -> Drawing:
    length, zone, diameter = (inputs[name][0] for name in ("conveyor_length", "zone_length", "wafer_diameter"))
    pitch, half = diameter + inputs["wafer_gap"][0], 0.6 * diameter
    start, end = (length - zone) / 2, (length + zone) / 2
    shapes = [
        Shape(rectangle(0, -half, length, half), "conveyor", "void"),
        Shape(rectangle(start, -1.3 * half, end, 1.3 * half), "deposition zone", "hot"),
    ]
    count = int(min(length / pitch, inputs["batch_size"][0], _MOST_WAFERS_DRAWN))
    shapes += [Shape(circle(((number + 0.5) * pitch, 0), diameter), "wafers") for number in range(count)]
    sizes = [Dimension((start, 2 * half), (end, 2 * half)), Dimension((0, -2 * half), (length, -2 * half))]
    return Drawing("The conveyor, from above", shapes, sizes)


def _progress(inputs: Inputs, result: Result) -> Plot:
    count, end = inputs["batch_size"][0], result["cycle_time"][0]
    times = np.array([0.0, end - (count - 1) * result["wafer_interval"][0], end])
    series = [Series("Coated", times[[0, 1, 1, 2]], np.array([0, 0, 1, count]))]
    return Plot("Wafers done, with all handling first", Axis("Time", MINUTES), Axis("Wafers", COUNT), series)
