"""One covered part: its section, its temperatures, its balance, its bill of materials and its calculation."""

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
from objectives.models.profiled_insulation.declarations import COVER_VOLUME, OUTPUTS
from objectives.models.profiled_insulation.part import COVER_NODES, Part
from objectives.models.profiled_insulation.solve import Solution, solve
from objectives.units import LENGTH, TEMPERATURE, Unit, show

_SOURCE = (
    "Gorobets and Novikov, in Use of the Sun and other sources of radiant energy in materials science (Kiev, 1983)"
)
_OUTPUTS = {output.name: output for output in OUTPUTS}
_LOSS_PER_LENGTH = Unit("power per length", "W/m", "W/m", "Btu/(h*ft)")


def summarize(inputs: Inputs, result: Result) -> str:
    part = Part(inputs)
    if part.max_thickness[0] == 0:
        return f"bare {inputs.word('geometry')}"
    root, middle, tip = (show(thickness[0], LENGTH, digits=3) for thickness in part.thicknesses)
    start = f"{part.cover.at(0).id}: {root} at the root, {middle} in the middle"
    if part.covered_length[0] < part.length[0]:
        return f"{start}, {tip} where it ends after {show(part.covered_length[0], LENGTH)}"
    return f"{start}, {tip} at the tip"


def explain(inputs: Inputs, result: Result) -> Details:
    part = Part(inputs)
    solution = solve(part)
    return Details(
        drawings=[_section(part)],
        plots=_plots(part, solution),
        sheets=[_bill(part, result), _stations(part, solution)],
        balances=[_balance(part, solution, result)],
        steps=_steps(part, solution, result),
    )


def _section(part: Part) -> Drawing:
    inputs, length = part.inputs, float(part.length[0])
    half = float(inputs["diameter" if part.is_rod else "core_thickness"][0]) / 2
    top, margin = half + float(part.max_thickness[0]), 0.04 * length
    signs = (1, -1) if part.is_rod or inputs["covered_sides"][0] == 2 else (1,)
    bottom = -top if len(signs) == 2 else -half
    end = float(part.covered_length[0])
    profile = zip(length * part.positions[0, :COVER_NODES], half + part.thickness[0, :COVER_NODES], strict=True)
    outline = [(0.0, half), *profile, (end, half)]
    shapes = [
        Shape(rectangle(-margin, -half, 0, half), "hot root", "hot"),
        Shape(rectangle(0, -half, length, half), part.core.at(0).id),
        *(Shape([(x, sign * y) for x, y in outline], part.cover.at(0).id) for sign in signs if top > half),
    ]
    places = (-1.5 * margin, end / 2, end + margin)
    measures = [
        Dimension((x, half), (x, half + thickness[0]))
        for x, thickness in zip(places, part.thicknesses, strict=True)
        if thickness[0] > 0
    ]
    measures += [
        Dimension((0, bottom - margin), (length, bottom - margin)),
        Dimension((length + 3 * margin, -half), (length + 3 * margin, half)),
    ]
    if end < length:
        measures.append(Dimension((0, top + margin), (end, top + margin)))
    return Drawing("Section from root to tip", shapes, measures)


def _plots(part: Part, solution: Solution) -> list[Plot]:
    x, along = part.length[0] * part.positions[0], Axis("Distance from the root", LENGTH)
    temperatures = [Series("Core", x, solution.core[0]), Series("Outer face", x, solution.face[0])]
    return [
        Plot("Temperatures along the part", along, Axis("Temperature", TEMPERATURE), temperatures),
        Plot("Profile of the cover", along, Axis("Thickness", LENGTH), [Series("Thickness", x, part.thickness[0])]),
        Plot(
            "Loss along the part",
            along,
            Axis("Loss per length", _LOSS_PER_LENGTH),
            [Series("Loss", x, solution.loss[0])],
        ),
    ]


def _bill(part: Part, result: Result) -> Sheet:
    entry = part.cover.at(0)
    row: list[str | Amount] = [
        entry.name or entry.id,
        Amount(result["insulation_volume"][0], COVER_VOLUME),
        Amount(result["insulation_mass"][0], units.MASS, "density" in entry.estimates),
        Amount(result["insulation_cost"][0], units.MONEY, bool({"density", "price_per_kg"} & entry.estimates)),
    ]
    rows = [row] if part.max_thickness[0] > 0 else []
    return Sheet(
        "Bill of materials",
        ("Material", "Volume", "Mass", "Cost"),
        rows,
        "bill",
        "Net amounts: add for cutting, ties and cladding.",
    )


def _stations(part: Part, solution: Solution) -> Sheet:
    stations, guessed = (
        np.linspace(0, 1, 11),
        any("conductivity" in material.at(0).estimates for material in (part.core, part.cover)),
    )
    places = stations * part.covered_length[0]
    core, face = (
        np.interp(places, part.length[0] * part.positions[0], values[0]) for values in (solution.core, solution.face)
    )
    rows = [
        [
            Amount(place, LENGTH),
            Amount(thickness, LENGTH),
            Amount(inside, TEMPERATURE, guessed),
            Amount(outside, TEMPERATURE, guessed),
        ]
        for place, thickness, inside, outside in zip(places, part.thickness_at(stations)[0], core, face, strict=True)
    ]
    return Sheet("Thicknesses to cut to", ("From the root", "Thickness", "Core", "Outer face"), rows)


def _balance(part: Part, solution: Solution, result: Result) -> Balance:
    lengths = part.length[0] * part.cells[0]
    areas = lengths * part.perimeter()[0]
    leaving = {
        "Root": -result["heat_flow"][0],
        "Absorbed radiation": -areas.sum() * part.inputs["absorbed_flux"][0],
        "Convection": areas @ part.convection(solution.face[0]),
        "Radiation": areas @ part.radiation(solution.face[0]),
        "Bare back": lengths @ part.back_loss(solution.core[0]),
    }
    hub = part.inputs.word("geometry").capitalize()
    flows = [
        Flow(hub, name, value) if value > 0 else Flow(name, hub, -value) for name, value in leaving.items() if value
    ]
    return Balance("Steady heat flow", flows)


def _steps(part: Part, solution: Solution, result: Result) -> list[Step]:
    def outputs(*names: str) -> list[tuple[str, Amount]]:
        guesses = part.cover.at(0).estimates | (part.core.at(0).estimates & {"conductivity"})
        return [
            (name, Amount(result[name][0], _OUTPUTS[name].unit, not guesses.isdisjoint(_OUTPUTS[name].rests_on)))
            for name in names
            if np.isfinite(result[name][0])
        ]

    metal, cover = (
        Amount(curve(part.root)[0], units.CONDUCTIVITY) for curve in (part.core_conductivity, part.cover_conductivity)
    )
    flat = "(d/2 + δ)·ln(1 + 2δ/d)" if part.is_rod else "δ"
    return [
        Step(
            "The cover",
            "δ = max(0, δ₀(1 − ξ)(1 − 2ξ) + 4δ₁ξ(1 − ξ) + δ₂ξ(2ξ − 1)), with ξ = x/covered_length",
            outputs("max_thickness", "min_thickness", "insulation_volume", "insulation_mass", "insulation_cost"),
        ),
        Step(
            "Across the cover",
            f"∫k dT from Ts to T = {flat}·q, with q = h(Ts − Ta) + εσ(Ts⁴ − Ta⁴) − absorbed flux",
            [
                ("the cover's k at root_temperature", cover),
                ("Ts at the root", Amount(solution.face[0, 0], TEMPERATURE)),
                ("q at the root", Amount(part.flux(solution.face[:, 0])[0], units.HEAT_FLUX)),
                *outputs("max_surface_temperature", "surface_temperature_spread"),
            ],
            _SOURCE + ("; the rod is our extension" if part.is_rod else ""),
        ),
        Step(
            "Along the core",
            "d/dx(k·A·dT/dx) = P·q + the loss from a bare back, with T given at the root and no flow through the tip",
            [
                ("the core's k at root_temperature", metal),
                ("section A", Amount(part.section[0], units.SMALL_AREA)),
                *outputs("tip_temperature", "heat_flow", "fin_efficiency"),
            ],
            f"Finite volumes on {part.cells.shape[1]} nodes",
        ),
    ]
