"""A batch of chambers, with their walls and what is in them, as the kernels take them."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.lib.recfunctions import structured_to_unstructured

from objectives.arrays import Floats, Ints, Numbers, Records
from objectives.contract import Inputs
from objectives.models.lining.bridges import bridge_terms
from objectives.models.lining.shell import Shell
from objectives.models.lining.solver.cells import CELL, MOST_CELLS, STATE
from objectives.models.resistance_furnace.chamber import Chamber
from objectives.models.resistance_furnace.load.charge import Charge, atmosphere_of
from objectives.models.resistance_furnace.load.kernel import STEP
from objectives.models.resistance_furnace.load.ramp import pack_steps, pack_terms
from objectives.models.resistance_furnace.losses.construction import fittings_capacity, leak_conductance
from objectives.models.resistance_furnace.schedule import records as layout
from objectives.numerics.memo import cached_rows
from objectives.physics.constants import STEFAN_BOLTZMANN
from objectives.physics.curves import Curve, Curves, pack

MOST_STEPS = 12_000
"""The rows of a history. A firing takes about a hundred; one that needs more than these has not converged."""


def chamber_columns(inputs: Inputs, chamber: Chamber) -> dict[str, Numbers]:
    """The columns of `records.FURNACE` that describe an empty, shut chamber."""
    has_film = "inner_coefficient" in chamber.lining
    convection = 0.0 if atmosphere_of(inputs) == "vacuum" else inputs["convection_coefficient"]
    return {
        "ambient": inputs["ambient_temperature"],
        "fittings": fittings_capacity(inputs, chamber.area),
        "leak": leak_conductance(inputs, chamber.area),
        "allowance": 1 + inputs["unaccounted_fraction"],
        "wall_radiation": 0.0 if has_film else STEFAN_BOLTZMANN * inputs["wall_emissivity"],
        "wall_convection": chamber.lining["inner_coefficient"] if has_film else convection,
    }


def pack_contents(
    chamber: Chamber, charge: Charge | None = None, resistivity: Curves | None = None
) -> tuple[layout.Contents, tuple[Curve, ...]]:
    """Also returns the curves, in the order of their rows."""
    size, bodies = chamber.lining.size, charge.bodies if charge else []
    bridges = bridge_terms(chamber.lining, chamber.greatest_thickness)
    used = [curves for _, curves in (*bodies, *bridges)] + ([resistivity] if resistivity else [])
    curves = tuple(dict.fromkeys([Curve.constant(1.0), *(curve for each in used for curve in each.options)]))
    steps = pack_steps(charge) if charge else np.zeros((size, 0), STEP)
    contents = layout.Contents(pack_terms(size, bodies, curves), steps, pack_terms(size, bridges, curves), pack(curves))
    return contents, curves


def pack_walls(shell: Shell) -> layout.Walls:
    faces = shell.faces
    stacks = [face.stack for face in faces]
    most_cells = max(len(stack.links) + MOST_CELLS * len(stack.layers) for stack in stacks)
    face_states = np.zeros(len(faces), layout.FACE_STATE)
    face_states["copies"] = [face.copies for face in faces]
    return layout.Walls(
        conditions=shell.conditions,
        geometry=np.array(np.broadcast_arrays(*(face.geometry for face in faces))),
        kinds=_padded([stack.kinds for stack in stacks]),
        layers=_padded([stack.records for stack in stacks]),
        scales=_padded([stack.scales for stack in stacks]),
        density=_padded([stack.density for stack in stacks]),
        conductivity=_padded([stack.conductivity for stack in stacks]),
        specific_heat=_padded([stack.specific_heat for stack in stacks]),
        emissivity=_padded([stack.emissivity for stack in stacks]),
        links=_padded([stack.links for stack in stacks]),
        cells=np.zeros((len(faces), most_cells), CELL),
        nodes=np.zeros((len(faces), len(STATE), most_cells + 1)),
        faces=face_states,
    )


def remembered(
    run: Callable[..., Sequence[Records]], walls: layout.Walls, contents: layout.Contents, *others: Records
) -> Floats:
    """What `run(walls, contents, *others)` returns, as a row of numbers for each design.

    In a search, many designs differ only in parts such as elements or pumps. Each distinct chamber is run once.
    """
    size = len(contents.bridges)

    def run_some(designs: Ints) -> Floats:
        def taken(array: Records, axis: int = 0) -> Records:
            return array.take(designs, axis) if array.shape[axis] == size else array

        by_face = {name: taken(getattr(walls, name), 1) for name in ("geometry", "layers", "scales")}
        some_walls = walls._replace(conditions=taken(walls.conditions), **by_face)
        some_contents = layout.Contents(
            taken(contents.bodies), taken(contents.steps), taken(contents.bridges), contents.curves
        )
        results = run(some_walls, some_contents, *map(taken, others))
        return np.hstack([structured_to_unstructured(each).reshape(len(designs), -1) for each in results]).T

    of_walls = (walls.conditions, *walls.geometry, *walls.layers, *walls.scales)
    own = (*others, *of_walls, contents.bodies, contents.steps, contents.bridges)
    tables = (walls.kinds, walls.density, walls.conductivity, walls.specific_heat, walls.emissivity)
    shared = (*tables, contents.curves, walls.faces["copies"])
    return np.ascontiguousarray(cached_rows(size, own, shared, run_some).T)


def _padded(arrays: Sequence[Records]) -> Records:
    """The arrays as rows of one. A zero layer has no thickness, and no index points at a zero row of a table."""
    stacked = np.zeros((len(arrays), *np.max([array.shape for array in arrays], axis=0)), arrays[0].dtype)
    for row, array in zip(stacked, arrays, strict=True):
        row[tuple(map(slice, array.shape))] = array
    return stacked
