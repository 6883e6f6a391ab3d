"""Field and conduction along a billet's radius, by finite volumes, for several designs side by side.

Both are recurrences from node to node, so a single design keeps the processor waiting. Each design therefore has a
lane. The innermost loops run over the lanes without a branch, and the compiler turns them into vector instructions.
"""

import math

import numpy as np

from objectives.arrays import Floats, Record, Records
from objectives.numerics.kernels import jitable

LANES = 16
NODES = 25
SURFACE = NODES - 1
TABLE_STEPS = 1024
RADII = 1 - (1 - np.arange(NODES) / SURFACE) ** 2.5
"""As shares of the radius, crowded into the skin."""
_FACES = (RADII[1:] + RADII[:-1]) / 2
SHARES = np.diff(np.r_[0, _FACES, 1] ** 2)
"""Each node's share of the section."""
_SHAPES = np.append(_FACES / np.diff(RADII) / 2, 0)
"""Each node's link outward, halved because it multiplies the sum of two nodes' properties."""
_GAPS = np.append(1 / _SHAPES[:-1], 0)
_IS_SURFACE = np.append(np.zeros(SURFACE), 1)
_AXIS_FIELD = 1e-120
"""The field's scale is free, and it grows outward by many powers of ten."""
_KNEE_FIELD = 2000.0
"""A/m. The field at which steel has half its saturation polarization; an estimate."""


def _by_lane(*names: str) -> list[tuple[str, type, int]]:
    return [(name, float, LANES) for name in names]


NODE = np.dtype(
    _by_lane("enthalpy", "temperature", "resistivity", "conductivity", "specific_heat", "field", "heat", "pull", "rise")
)
"""`field` and `heat` (from this node to the next) are unscaled. A node of zeros lies beyond the surface."""
LANE = np.dtype(
    [
        ("design", np.intp, LANES),
        ("first_row", np.intp, LANES),
        *_by_lane("mass", "induction", "saturation", "per_curie", "end_radiation", "ambient_fourth", "per_spacing"),
        *_by_lane("field_real", "field_imag", "flux_real", "flux_imag", "mean_fourth"),
        *_by_lane("field_scale", "heat_scale", "duration", "conduction", "side_loss", "part"),
        *_by_lane("carried_capacity", "carried_heat", "carried_rise"),
    ]
)
"""By line: the design, its constants, what `solve_field` gives, what a step takes, and working space."""


@jitable
def relative_permeability(curie_ratio: float, saturation: float, strength: float) -> float:
    """μ = 1 + max(0, 1 − (T/Tc)⁶)·Ms/(|H| + 2000 A/m), from T/Tc, the saturation Ms [A/m] and the field |H| [A/m].

    This is an engineering estimate for steel, without hysteresis.
    """
    return 1 + max(1 - curie_ratio**6, 0.0) * saturation / (strength + _KNEE_FIELD)


@jitable
def table_row(properties: Floats, first_row: int, position: float) -> tuple[Floats, float]:
    """The row at or before a position in a material's table, and how far past it the position lies.

    A row holds temperature, resistivity, conductivity and specific heat, and then their changes up to the next row.
    """
    position = min(position if position > 0 else 0.0, TABLE_STEPS)
    return properties[np.uintp(first_row + int(position))], position - int(position)


@jitable
def look_up(nodes: Records, lanes: Record, count: int, properties: Floats) -> None:
    """Find each node's temperature and properties from its enthalpy."""
    for index in range(NODES):
        node = nodes[index]
        for lane in range(count):
            position = node["enthalpy"][lane] * lanes["per_spacing"][lane]
            row, past = table_row(properties, lanes["first_row"][lane], position)
            node["temperature"][lane] = row[0] + past * row[4]
            node["resistivity"][lane] = row[1] + past * row[5]
            node["conductivity"][lane] = row[2] + past * row[6]
            node["specific_heat"][lane] = row[3] + past * row[7]


@jitable
def solve_field(nodes: Records, lanes: Record, count: int) -> None:
    """Solve from the axis outward, with the permeability that the last field gives. The flux is r·ρ·dH/dr."""
    for lane in range(count):
        lanes["field_real"][lane] = _AXIS_FIELD
        lanes["field_imag"][lane] = lanes["flux_real"][lane] = lanes["flux_imag"][lane] = 0.0
        lanes["mean_fourth"][lane] = 0.0
    for index in range(NODES):
        node, outer, share, gap = nodes[index], nodes[index + 1], SHARES[index], _GAPS[index]
        for lane in range(count):
            temperature, real, imag = node["temperature"][lane], lanes["field_real"][lane], lanes["field_imag"][lane]
            curie_ratio = temperature * lanes["per_curie"][lane]
            strength = node["field"][lane] * lanes["field_scale"][lane]
            permeability = relative_permeability(curie_ratio, lanes["saturation"][lane], strength)
            induced = share * lanes["induction"][lane] * permeability
            flux_real, flux_imag = lanes["flux_real"][lane] - induced * imag, lanes["flux_imag"][lane] + induced * real
            step = gap / (node["resistivity"][lane] + outer["resistivity"][lane])
            node["field"][lane] = math.sqrt(real * real + imag * imag)
            node["heat"][lane] = step * (flux_real * flux_real + flux_imag * flux_imag)
            lanes["field_real"][lane], lanes["field_imag"][lane] = real + step * flux_real, imag + step * flux_imag
            lanes["flux_real"][lane], lanes["flux_imag"][lane] = flux_real, flux_imag
            lanes["mean_fourth"][lane] += share * temperature**4


@jitable
def eliminate(nodes: Records, lanes: Record, count: int) -> None:
    """The outward sweep of one implicit step. A node then rises by `rise`, plus `pull` times the next one's rise."""
    for lane in range(count):
        lanes["carried_capacity"][lane] = lanes["carried_heat"][lane] = 0.0
    for index in range(NODES):
        node, outer = nodes[index], nodes[index + 1]
        share, shape, is_surface = SHARES[index], _SHAPES[index], _IS_SURFACE[index]
        for lane in range(count):
            temperature = node["temperature"][lane]
            link = shape * lanes["conduction"][lane] * (node["conductivity"][lane] + outer["conductivity"][lane])
            lost = share * lanes["end_radiation"][lane] * (temperature**4 - lanes["ambient_fourth"][lane])
            lost += is_surface * lanes["side_loss"][lane]
            induced = lanes["heat_scale"][lane] * node["heat"][lane]
            heat = lanes["carried_heat"][lane] + induced - lanes["duration"][lane] * lost
            capacity = lanes["carried_capacity"][lane] + share * lanes["mass"][lane] * node["specific_heat"][lane]
            inverse, drop = 1 / (capacity + link), outer["temperature"][lane] - temperature
            pull = link * inverse
            node["pull"][lane], node["rise"][lane] = pull, heat * inverse + pull * drop
            lanes["carried_capacity"][lane] = pull * capacity
            lanes["carried_heat"][lane] = induced + pull * (heat - capacity * drop)


@jitable
def advance(nodes: Records, lanes: Record, count: int) -> None:
    """The inward sweep. Adding to the enthalpy keeps the heat of a narrow peak that a node steps over."""
    for lane in range(count):
        lanes["carried_rise"][lane] = 0.0
    for inward in range(NODES):
        node = nodes[SURFACE - inward]
        for lane in range(count):
            rise = node["rise"][lane] + node["pull"][lane] * lanes["carried_rise"][lane]
            lanes["carried_rise"][lane] = rise
            node["enthalpy"][lane] += lanes["part"][lane] * node["specific_heat"][lane] * rise
