"""One face of a shell as a path for heat: its area and shape factor at each depth."""

import math

import numpy as np

from objectives.arrays import Record
from objectives.numerics.kernels import jitable
from objectives.physics.convection import FLOOR, LYING_CYLINDER, ROOF, UPRIGHT_CYLINDER

PLANE, CYLINDER, BOX_FACE, CAPPED_SIDE, CAPPED_END = range(5)
FACE = np.dtype(
    [(name, np.intp) for name in ("shape", "surface", "handbook")]
    + [(name, float) for name in ("p", "q", "girth", "polygon_factor", "diameter_factor")]
)
"""Inside dimensions. A flat face is p wide and q high; a round one has diameter p and length q. `girth` is the sum of
a box's three dimensions. `polygon_factor` is a polygon's g, and `diameter_factor` is √g; both are otherwise 1."""


@jitable
def area_at(face: Record, shape: int, depth: float) -> float:
    """Area [m²] of the surface at `depth` [m] from the hot face. Faces that meet share their edge in a mitre."""
    p: float = face["p"]
    q: float = face["q"]
    if shape == PLANE:
        return p * q
    if shape == BOX_FACE:
        return (p + 2 * depth) * (q + 2 * depth)
    perimeter: float = math.pi * (p + 2 * depth) * face["polygon_factor"]
    if shape == CYLINDER:
        return perimeter * q
    if shape == CAPPED_SIDE:
        return perimeter * (q + 2 * depth)
    return perimeter * (p + 2 * depth) / 4


@jitable
def volume_between(face: Record, shape: int, start: float, end: float) -> float:
    """Volume [m³] between two depths [m], by Simpson's rule, which is exact for these areas."""
    middle = area_at(face, shape, 0.5 * (start + end))
    return (end - start) * (area_at(face, shape, start) + 4 * middle + area_at(face, shape, end)) / 6


@jitable
def resistance(face: Record, shape: int, start: float, thickness: float) -> float:
    """1/S [1/m] for a layer of `thickness` [m] that begins at the depth `start` [m], so that Q = S·k·ΔT.

    S is A/t for a plane and 2πL/ln(1 + 2t/D) for a cylinder. Closed shapes add 0.54 per length of edge and 0.15·t per
    corner, after Langmuir, Adams and Meikle (1913), with the corner term made to level off. A closed polygon is taken
    as the cylinder with the same cross-section, whose diameter is D·√g.
    """
    if thickness <= 0:
        return 0.0
    if shape == PLANE:
        return thickness / area_at(face, shape, start)
    p: float = face["p"] + 2 * start
    q: float = face["q"] + 2 * start
    if shape == CYLINDER:
        return math.log1p(2 * thickness / p) / (2 * math.pi * float(face["q"] * face["polygon_factor"]))
    p *= float(face["diameter_factor"])
    if face["handbook"]:
        if shape == CAPPED_SIDE:
            return math.log1p(2 * thickness / p) / (2 * math.pi * (q + thickness))
        return thickness / math.sqrt(area_at(face, shape, start) * area_at(face, shape, start + thickness))
    if shape == BOX_FACE:
        corners: float = 0.2 * thickness / (1 + 1.5 * thickness / (face["girth"] + 6 * start))
        return 1 / (p * q / thickness + 0.54 * (p + q) + corners)
    rim = 0.27 * math.pi * p + 0.375 * thickness / (1 + thickness / (2 * p))
    if shape == CAPPED_SIDE:
        return 1 / (2 * math.pi * q / math.log1p(2 * thickness / p) + 2 * rim)
    return 1 / (math.pi * p * p / (4 * thickness) + rim)


@jitable
def convection_lengths(face: Record, depth: float) -> tuple[float, float]:
    """The characteristic lengths [m] of the shell at `depth` [m], for natural and for forced convection."""
    shape, surface = face["shape"], face["surface"]
    p = face["p"] + (0.0 if shape == PLANE else 2 * depth)
    q = face["q"] + (0.0 if shape <= CYLINDER else 2 * depth)
    if surface == LYING_CYLINDER:
        return p, p
    if surface == UPRIGHT_CYLINDER:
        return q, p
    flow_length = math.sqrt(area_at(face, shape, depth))
    if surface in (ROOF, FLOOR):
        return (p / 4 if shape == CAPPED_END else p * q / (2 * (p + q))), flow_length
    return (p if shape == CAPPED_END else q), flow_length


@jitable
def centre_weight(face: Record, depth: float) -> float:
    """The weight w in T_centre = T_mean + w·(T_endless − T_mean), for a face of a closed shape.

    w = 1/√(1 + Σ(depth/side)²), where T_endless is the temperature in an endless wall of the same layers.
    """
    crowding = (depth / face["q"]) ** 2
    if face["shape"] != CAPPED_SIDE:
        crowding += (depth / face["p"]) ** 2
    return 1 / math.sqrt(1 + crowding)
