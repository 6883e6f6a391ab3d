"""The layers of one face as a chain of solids, sheets and gaps, and the heat flow through each link."""

import math

import numpy as np

from objectives.arrays import Floats, Record, Records
from objectives.models.lining.solver.shapes import area_at, resistance
from objectives.numerics.kernels import jitable
from objectives.physics.constants import STEFAN_BOLTZMANN
from objectives.physics.convection import handbook_coefficient, room_air_coefficient
from objectives.physics.curves import curve_value
from objectives.physics.gases import GAS, gap_coefficient

SOLID, GAP, SHEET = range(3)
ROOM_AIR, FIXED_COEFFICIENT, FIXED_TEMPERATURE = range(3)
THINNEST = 1e-9
"""A layer thinner than this [m] is left out."""
LEAST_EMISSIVITY = 1e-3

CONDITIONS = np.dtype(
    [("outer", np.intp), ("gas", GAS)]
    + [
        (name, float)
        for name in (
            "hot",
            "ambient",
            "sink",
            "inner_coefficient",
            "outer_coefficient",
            "air_speed",
            "least_convection",
            "shell_emissivity",
            "hot_face_emissivity",
            "shell_inner_emissivity",
            "pressure",
        )
    ]
)
"""What surrounds the lining. An inner coefficient of 0 means no film, and a pressure of 0 means vacuum.
`least_convection` is the coefficient of a rough wind, or 0."""
LAYER = np.dtype([("material", np.intp), ("count", np.intp), ("thickness", float), ("sheet_thickness", float)])
"""`material` is a row of the property tables. A pack's `thickness` is its spacing."""
SCALES = np.dtype([(name, float) for name in ("conductivity", "specific_heat", "emissivity", "density")])
"""A layer's factors on its material's properties."""
LINK = np.dtype(
    [("kind", np.intp), ("layer", np.intp), ("material", np.intp)]
    + [(name, float) for name in ("start", "end", "run_start", "resistance", "hot_area", "cold_area", "scale", "hot")]
)
"""`scale` is the factor on a solid's conductivity. `hot` is the solved temperature of the link's hot side."""


@jitable
def build_chain(kinds: Records, layers: Records, scales: Records, links: Records) -> int:
    """Lay out the layers that are present, merging gaps that touch; returns the number of links."""
    count = 0
    for number in range(len(kinds)):
        layer, scale = layers[number], scales[number]["conductivity"]
        if kinds[number] == SHEET:
            for _ in range(layer["count"]):
                count = _append(links, count, SHEET, number, layer["material"], layer["sheet_thickness"], scale)
                count = _append(links, count, GAP, number, 0, max(layer["thickness"], THINNEST), scale)
        elif layer["thickness"] >= THINNEST:
            count = _append(links, count, kinds[number], number, layer["material"], layer["thickness"], scale)
    return count


@jitable
def _append(links: Records, count: int, kind: int, layer: int, material: int, thickness: float, scale: float) -> int:
    start = run_start = 0.0
    if count:
        last = links[count - 1]
        if kind == GAP and last["kind"] == GAP:
            last["end"] += thickness
            last["layer"] = layer
            return count
        start = run_start = last["end"]
        # Touching solids of one material share one shape factor, so that splitting a layer changes nothing.
        if kind == SOLID and last["kind"] == SOLID and last["material"] == material:
            run_start = last["run_start"]
    link = links[count]
    link["kind"], link["layer"], link["material"], link["scale"] = kind, layer, material, scale
    link["start"], link["end"], link["run_start"] = start, start + thickness, run_start
    return count + 1


@jitable
def run_resistance(face: Record, shape: int, link: Record, start: float, end: float) -> float:
    """1/S [1/m] between two depths [m] inside a run, which is a series of touching solids of one material.

    With the handbook's factor for a short, thick cylinder, 1/S can fall with depth, so the result is kept positive.
    """
    origin = link["run_start"]
    rise = resistance(face, shape, origin, end - origin)
    if start > origin:
        rise = max(
            rise - resistance(face, shape, origin, start - origin), 1e-3 * (end - start) / area_at(face, shape, end)
        )
    return rise


@jitable
def shape_chain(face: Record, shape: int, links: Records, count: int) -> None:
    """Give each link its 1/S [1/m] in this shape, and each gap the areas [m²] of its two sides."""
    for position in range(count):
        link = links[position]
        link["resistance"] = run_resistance(face, shape, link, link["start"], link["end"])
        if link["kind"] == GAP:
            link["hot_area"], link["cold_area"] = area_at(face, shape, link["start"]), area_at(face, shape, link["end"])


@jitable
def emissivity_of(
    links: Records, position: int, count: int, temperature: float, conditions: Record, scales: Records, table: Floats
) -> float:
    """Emissivity of the link at `position`. Position -1 is the hot face, and position `count` is the shell."""
    if position < 0:
        return float(conditions["hot_face_emissivity"])
    if position >= count:
        return float(conditions["shell_inner_emissivity"])
    link = links[position]
    value: float = scales[link["layer"]]["emissivity"] * curve_value(table, link["material"], temperature)
    return min(max(value, LEAST_EMISSIVITY), 1.0)


@jitable
def radiation_conductance(gap: Record, hot_emissivity: float, cold_emissivity: float) -> float:
    """The factor G [W/K⁴] in Q = G·(T₁⁴ − T₂⁴) for two grey surfaces, of which the cold one encloses the hot one.

    G = σ/[1/(ε₁A₁) + (1/ε₂ − 1)/A₂]: Incropera et al., Fundamentals of Heat and Mass Transfer, chapter 13.
    """
    return STEFAN_BOLTZMANN / float(
        1 / (hot_emissivity * gap["hot_area"]) + (1 / cold_emissivity - 1) / gap["cold_area"]
    )


@jitable
def gas_conductance(gap: Record, conditions: Record, hot: float, cold: float) -> float:
    """Conductance [W/K] of the gas in a gap whose faces are at `hot` and `cold` [K]; 0 in vacuum.

    G = A·h, with the gap's mean area A and h from `gases.gap_coefficient`.
    """
    if conditions["pressure"] == 0:
        return 0.0
    width: float = gap["end"] - gap["start"]
    mean_area: float = width / gap["resistance"]
    return mean_area * gap_coefficient(conditions["gas"], conditions["pressure"], width, hot, cold)


@jitable
def outer_coefficients(
    face: Record, lengths: tuple[float, float], conditions: Record, shell: float
) -> tuple[float, float]:
    """Coefficients [W/(m²·K)] of convection and of radiation for a shell at the temperature `shell` [K].

    h_radiation = ε·σ·(Ts² + Ta²)·(Ts + Ta). A fixed total coefficient counts as convection.
    """
    if conditions["outer"] == FIXED_COEFFICIENT:
        return conditions["outer_coefficient"], 0.0
    ambient = conditions["ambient"]
    radiation = conditions["shell_emissivity"] * STEFAN_BOLTZMANN * (shell**2 + ambient**2) * (shell + ambient)
    if face["handbook"]:
        convection = handbook_coefficient(face["surface"], shell, ambient)
    else:
        speed = conditions["air_speed"]
        convection = room_air_coefficient(face["surface"], lengths[0], lengths[1], speed, shell, ambient)
    return max(convection, conditions["least_convection"]), radiation


@jitable
def radiating_temperature(flow: float, conductance: float, cold: float) -> float:
    """The temperature [K] that radiates `flow` [W] to `cold` [K]: T = (cold⁴ + flow/G)^¼, with G in W/K⁴."""
    return math.sqrt(math.sqrt(cold**4 + flow / conductance))
