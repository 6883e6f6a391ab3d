"""The quick solution of the anchors, and their totals over all faces."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Result
from objectives.models.lining.anchors.layout import CASING_CONDUCTIVITY, AnchorEffect, Anchors, groups_of
from objectives.models.lining.enclosure import layer_thickness
from objectives.models.lining.shell import Shell, SteadyFace
from objectives.models.lining.solver import anchor_cell, shapes, steady
from objectives.numerics.kernels import records
from objectives.physics.curves import Curves

Anchored = list[tuple[SteadyFace, AnchorEffect]]


def anchored(solved: Sequence[SteadyFace]) -> Anchored:
    return [(part, part.effect) for part in solved if part.effect]


def solve_with_anchors(shell: Shell) -> list[SteadyFace]:
    """Every face in the steady state."""
    solved = (shell.solve(face) for face in shell.faces)
    return [
        with_effect(shell, part, _effect(shell, part)) if groups_of(shell.inputs, part.face.part) else part
        for part in solved
    ]


def with_effect(shell: Shell, bare: SteadyFace, effect: AnchorEffect) -> SteadyFace:
    """The face with the temperatures that its anchors give it. Its `FLOW` stays that of the bare face."""
    totals = bare.totals.copy()
    totals[steady.MEAN_SHELL] += effect.mean_share * (totals[steady.MEAN_SHELL] - shell.sink)
    # Close anchors cool the layers behind them. A search must not count on that to keep a layer within its limit.
    rises = np.maximum(effect.rises, 0.0)
    highest = None if bare.highest is None else bare.highest + rises
    return replace(bare, totals=totals, boundaries=bare.boundaries + rises, highest=highest, effect=effect)


def _effect(shell: Shell, bare: SteadyFace) -> AnchorEffect:
    inputs, face, size = shell.inputs, bare.face, shell.inputs.size
    stack, anchors = face.stack, Anchors(inputs, face.part, bare.totals[steady.DEPTH])
    metal, area = anchors.conductivity, bare.totals[steady.OUTER_AREA]
    if face.geometry["shape"][0] >= shapes.BOX_FACE:
        # The centre of a closed shape's face gives off more than the mean of its outside.
        area = np.sqrt(area * bare.totals[steady.INNER_AREA])
    sizes = records(
        anchor_cell.ANCHOR,
        material=metal.index,  # type: ignore[arg-type]
        scale=metal.scale,
        radius=anchors.diameter / 2,
        spacing=anchors.spacing,
        length=anchors.length,
        casing=inputs.compact("casing_thickness"),
        casing_conductivity=CASING_CONDUCTIVITY,
        flux=bare.totals[steady.FLOW] / area,
    )
    thicknesses = np.zeros((size, len(stack.layers)))
    for number, layer in enumerate(stack.layers):
        thicknesses[:, number] = layer_thickness(inputs, layer.path)
    pieces = np.zeros(len(stack.layers) + 1, anchor_cell.PIECE)
    nodes = (len(pieces) * anchor_cell.ROWS_PER_PIECE + 2) * anchor_cell.RINGS
    totals, rises = np.zeros((len(anchor_cell.TOTALS), size)), np.zeros((size, len(stack.layers) + 1))
    anchor_cell.solve_cells(
        size,
        sizes,
        face.geometry,
        shell.conditions,
        stack.kinds,
        stack.records,
        stack.scales,
        thicknesses,
        np.ascontiguousarray(bare.boundaries.T),
        stack.conductivity,
        metal.table,
        pieces,
        np.zeros(1, anchor_cell.CELL),
        np.zeros(nodes, anchor_cell.NODE),
        totals,
        rises,
    )
    added, mean, tip, converged = totals
    return AnchorEffect(anchors, np.maximum(added, 0.0), np.maximum(mean, 0.0), tip, rises.T, converged > 0)


def added_loss(part: SteadyFace, effect: AnchorEffect, row: int = steady.FLOW) -> Floats:
    """For all copies of the face. Near an edge the anchors run cooler, as the face does, so they add the same share."""
    return np.asarray(part.face.copies * effect.added_share * part.totals[row])


def count_of(part: SteadyFace, effect: AnchorEffect) -> Floats:
    """For all copies of the face."""
    return part.face.copies * effect.anchors.count(part.totals[steady.OUTER_AREA])


def add_amounts(solved: Sequence[SteadyFace], result: Result) -> None:
    """Count the anchors, and add them to the mass and the cost."""
    if faces := [(count_of(part, effect), effect.anchors) for part, effect in anchored(solved)]:
        result["anchor_count"] = reduce(np.add, [count for count, _ in faces])
        result["anchor_cost"] = reduce(np.add, [count * anchors.price for count, anchors in faces])
        result["mass"] = result["mass"] + reduce(np.add, [count * anchors.mass for count, anchors in faces])
        result["capital_cost"] = result["capital_cost"] + result["anchor_cost"]


def as_bridges(shell: Shell, solved: Sequence[SteadyFace]) -> list[tuple[Floats, Curves]]:
    """For a firing: the anchors of each face as the bridge of their alloy that has their loss in the steady state."""
    terms = []
    for part, effect in anchored(solved):
        metal = effect.anchors.conductivity
        terms.append((added_loss(part, effect) / (metal.integral(shell.hot) - metal.integral(shell.sink)), metal))
    return terms
