"""The temperatures along the part, by finite volumes and Newton's method.

The unknown is the integral of the core's conductivity, in which conduction along the core is linear.
"""

from dataclasses import dataclass

import numpy as np

from objectives.arrays import Bools, Floats, Record, Records
from objectives.models.profiled_insulation.part import Part
from objectives.numerics.kernels import jitable, kernel, records
from objectives.physics.constants import STEFAN_BOLTZMANN
from objectives.physics.curves import curve_integral, curve_inverse, curve_value

_TOLERANCE = 1e-4
"""K, of the last correction; what is left after it is of the order of its square."""
_MOST_PASSES = 100
_UNDAMPED_PASSES = 20
"""After these, steps are halved: a table with a sharp bend can make full ones cycle."""
_FACE_STEP = 5.0
"""K. A face is corrected again at once while it moves by more than this."""
_NUMBERS = (
    "root",
    "ambient",
    "back",
    "convection",
    "radiation",
    "absorbed",
    "back_conductance",
    "conduction",
    "cover_factor",
)
_DESIGN = np.dtype([("metal", np.intp), ("cover", np.intp), *((name, float) for name in _NUMBERS)])
_NODE = np.dtype(
    [(name, float) for name in ("potential", "conductivity", "shift", "follows", "loss", "slope", "pull", "change")]
)


@dataclass(frozen=True)
class Solution:
    core: Floats
    face: Floats
    loss: Floats
    """The loss per length, from the outer face and the back together."""
    converged: Bools


def solve(part: Part) -> Solution:
    inputs, metal, cover = part.inputs, part.core_conductivity, part.cover_conductivity
    designs = records(
        _DESIGN,
        metal=metal.index.astype(float),
        cover=cover.index.astype(float),
        root=part.root,
        ambient=part.ambient,
        back=part.back,
        convection=inputs["convection_coefficient"],
        radiation=STEFAN_BOLTZMANN * inputs["emissivity"],
        absorbed=inputs["absorbed_flux"],
        back_conductance=part.back_conductance,
        conduction=metal.scale * part.section / part.length**2,
        cover_factor=1 / cover.scale,
    )
    core, face, loss = np.empty((3, *part.cells.shape))
    errors, nodes = np.empty(inputs.size), np.zeros(part.cells.shape[1], _NODE)
    _solve(
        inputs.size,
        designs,
        metal.table,
        cover.table,
        part.cells,
        1 / np.diff(part.positions, axis=1),
        part.perimeter(),
        part.flat_thickness(),
        nodes,
        core,
        face,
        loss,
        errors,
    )
    return Solution(core, face, loss, errors <= _TOLERANCE)


@jitable
def _linearise(
    design: Record, node: Record, cover: Floats, perimeter: float, flat: float, core: float, face: float
) -> float:
    """Bring the face into balance with the core, and note the node's loss and its slope there. Returns the face."""
    inner, inner_conductivity = curve_integral(cover, design["cover"], core)
    flat *= design["cover_factor"]
    flux = slope = shift = compliance = 0.0
    for attempt in range(_MOST_PASSES):
        outer, outer_conductivity = curve_integral(cover, design["cover"], face)
        flux = design["convection"] * (face - design["ambient"]) - design["absorbed"]
        flux += design["radiation"] * (face**4 - design["ambient"] ** 4)
        slope = design["convection"] + 4 * design["radiation"] * face**3
        compliance = 1 / (outer_conductivity + flat * slope)
        shift = min(max((inner - outer - flat * flux) * compliance, -face / 2), face)
        face += shift if attempt < _UNDAMPED_PASSES else shift / 2
        if abs(shift) < _FACE_STEP:
            break
    node["shift"], node["follows"] = shift, inner_conductivity * compliance
    node["loss"] = perimeter * (flux + slope * shift) + design["back_conductance"] * (core - design["back"])
    node["slope"] = perimeter * slope * node["follows"] + design["back_conductance"]
    return face


@kernel(interpreted_designs=40, scratch=("nodes",))
def _solve(
    start: int,
    stop: int,
    designs: Records,
    metal: Floats,
    cover: Floats,
    cells: Floats,
    links: Floats,
    perimeter: Floats,
    flat: Floats,
    nodes: Records,
    core: Floats,
    face: Floats,
    loss: Floats,
    errors: Floats,
) -> None:
    for row in range(start, stop):
        design = designs[row]
        potential, conductivity = curve_integral(metal, design["metal"], design["root"])
        for index in range(len(nodes)):
            core[row, index], nodes[index]["potential"], nodes[index]["conductivity"] = (
                design["root"],
                potential,
                conductivity,
            )
        for attempt in range(_MOST_PASSES):
            # From the tip inward: all that lies beyond a node takes `taken` plus `stiffness` times its change.
            taken, stiffness, guess = 0.0, 0.0, design["root"]
            for index in range(len(nodes) - 1, -1, -1):
                node, first_face = nodes[index], face[row, index] if attempt else guess
                face[row, index] = guess = _linearise(
                    design, node, cover, perimeter[row, index], flat[row, index], core[row, index], first_face
                )
                if index:
                    taken += cells[row, index] * node["loss"]
                    stiffness += cells[row, index] * node["slope"] / node["conductivity"]
                    link, drop = (
                        design["conduction"] * links[row, index - 1],
                        nodes[index - 1]["potential"] - node["potential"],
                    )
                    inverse = 1 / (link + stiffness)
                    node["pull"], node["change"] = link * inverse, (link * drop - taken) * inverse
                    taken, stiffness = node["pull"] * (taken + stiffness * drop), node["pull"] * stiffness
            error, change, loss[row, 0] = abs(nodes[0]["shift"]), 0.0, nodes[0]["loss"]
            for index in range(1, len(nodes)):
                node = nodes[index]
                change = node["change"] + node["pull"] * change
                step = change if attempt < _UNDAMPED_PASSES else change / 2
                node["potential"] += min(max(step, -0.9 * node["potential"]), node["potential"])
                rise = curve_inverse(metal, design["metal"], node["potential"]) - core[row, index]
                core[row, index] += rise
                node["conductivity"] = curve_value(metal, design["metal"], core[row, index])
                face[row, index] = max(face[row, index] + node["follows"] * rise, face[row, index] / 10)
                loss[row, index] = node["loss"] + node["slope"] * rise
                error = max(error, abs(rise) + abs(node["shift"]))
            errors[row] = error
            if error <= _TOLERANCE:
                break
