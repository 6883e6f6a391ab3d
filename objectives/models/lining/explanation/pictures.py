"""The layers of one face drawn to scale, with their temperatures in depth and in time."""

from itertools import pairwise

import numpy as np

from objectives import units
from objectives.arrays import Floats, Records
from objectives.contract.details import Axis, Band, Dimension, Drawing, Plot, Series, Shape, rectangle
from objectives.models.lining.ratings import temperature_limit
from objectives.models.lining.shell import Face, Shell
from objectives.models.lining.solver import chain, cycle, shapes, steady
from objectives.models.lining.stack import Layer

_POINTS_PER_SOLID = 13


def links_of(face: Face) -> Records:
    stack = face.stack
    links = stack.links.copy()
    return links[: chain.build_chain(stack.kinds, stack.records[0], stack.scales[0], links)]


def _key(layer: Layer, kind: int) -> str:
    return "gap" if kind == chain.GAP else layer.material.at(0).id


def _shape(face: Face, link: Records, points: list[tuple[float, float]]) -> Shape:
    kind = int(link["kind"])
    return Shape(points, _key(face.stack.layers[int(link["layer"])], kind), "void" if kind == chain.GAP else "solid")


def layer_edges(face: Face) -> list[tuple[Layer, float, float]]:
    """Each layer that is present, with the depths of its faces."""
    edges, depth = [], 0.0
    for layer, record in zip(face.stack.layers, face.stack.records[0], strict=True):
        if layer.present[0]:
            thickness = record["thickness"]
            if layer.kind == "shields":
                thickness = record["count"] * (record["thickness"] + record["sheet_thickness"])
            edges.append((layer, depth, depth + thickness))
            depth += thickness
    return edges


def section(face: Face, title: str) -> Drawing:
    edges = layer_edges(face)
    depth = edges[-1][2] if edges else 0.01
    height = 0.45 * depth
    layers = [_shape(face, link, rectangle(link["start"], 0, link["end"], height)) for link in links_of(face)]
    casing = depth if edges else 0.0
    return Drawing(
        title,
        [
            Shape(rectangle(-0.06 * depth, 0, 0, height), "chamber", "hot"),
            *layers,
            Shape([(casing, 0), (casing, height)], "shell", "line"),
        ],
        [
            *(Dimension((start, -0.08 * depth), (end, -0.08 * depth)) for _, start, end in edges if len(edges) > 1),
            *([Dimension((0, height + 0.06 * depth), (depth, height + 0.06 * depth))] if edges else []),
        ],
    )


def _profile(shell: Shell, face: Face, shape: int) -> tuple[Floats, Floats]:
    stack, links, geometry = face.stack, links_of(face), face.geometry[0]
    flow, outside, _ = steady.solve_chain(
        geometry, shape, links, len(links), shell.conditions[0], stack.scales[0], stack.conductivity, stack.emissivity
    )
    points: list[tuple[float, float]] = []
    for link, (hot, cold) in zip(links, pairwise([*links["hot"], outside]), strict=True):
        points.append((link["start"], hot))
        for depth in (
            np.linspace(link["start"], link["end"], _POINTS_PER_SOLID)[1:-1] if link["kind"] == chain.SOLID else ()
        ):
            behind = chain.run_resistance(geometry, shape, link, depth, link["end"])
            points.append((depth, steady.solid_temperature(link, cold, flow, behind, stack.conductivity)))
    depths, temperatures = np.array([*points, (links[-1]["end"], outside)]).T
    return depths, temperatures


def temperature_profile(shell: Shell, face: Face, title: str) -> Plot:
    geometry = face.geometry[0]
    depths, temperatures = _profile(shell, face, geometry["shape"])
    if (endless := steady.centre_shape(geometry)) >= 0:
        temperatures += shapes.centre_weight(geometry, depths[-1]) * (_profile(shell, face, endless)[1] - temperatures)
    edges = layer_edges(face)
    limit_depths = [depth for _, start, end in edges for depth in (start, end, np.nan)]
    limits = [
        float(temperature_limit(layer.material, shell.inputs.word("rating"))[0])
        for layer, _, _ in edges
        for _ in range(3)
    ]
    keys = [_key(layer, chain.GAP if layer.kind == "gap" else chain.SOLID) for layer, _, _ in edges]
    return Plot(
        title,
        Axis("Depth from the hot face", units.LENGTH),
        Axis("Temperature", units.TEMPERATURE),
        [Series("Temperature", depths, temperatures), Series("Each layer's limit", limit_depths, limits, "limit")],
        [Band(key, start, end, key) for key, (_, start, end) in zip(keys, edges, strict=True)],
    )


def firing(shell: Shell) -> list[Plot]:
    histories = [shell.history(face) for face in shell.faces]
    time, clock = histories[0][cycle.TIME], Axis("Time", units.TIME)
    hottest = np.max(histories, axis=0)
    power = np.sum(
        [face.copies * history[cycle.POWER] for face, history in zip(shell.faces, histories, strict=True)], axis=0
    )
    heated = power > 0
    return [
        Plot(
            "Temperatures through the cycle",
            clock,
            Axis("Mean temperature of the hottest face", units.TEMPERATURE),
            [Series("Hot face", time, hottest[cycle.HOT_FACE]), Series("Shell", time, hottest[cycle.SHELL])],
        ),
        Plot(
            "Power into the layers",
            clock,
            Axis("Power", units.ELECTRIC_POWER),
            [Series("Power", time[heated], power[heated])],
        ),
    ]
