"""Posts and sheaths that conduct heat through a lining. In a firing, its anchors count as bridges too."""

import numpy as np

from objectives.arrays import Floats, Numbers
from objectives.catalog._conductivity import service_conductivity
from objectives.contract import Inputs
from objectives.models.lining import pores
from objectives.models.lining.anchors.layout import has_anchors
from objectives.models.lining.anchors.solution import as_bridges, solve_with_anchors
from objectives.models.lining.shell import Shell
from objectives.physics.curves import Curves

Terms = list[tuple[Floats, Curves]]
"""Parallel paths, each as its shape factor S = area/length [m] and its conductivity k [W/(m·K)]."""
_SHORTEST_BRIDGE = 1e-3


def bridge_terms(inputs: Inputs, total_thickness: Floats) -> Terms:
    """All paths beside the layers: the bridges and the anchors."""
    terms = stated_bridges(inputs, total_thickness)
    if has_anchors(inputs):
        shell = Shell(inputs)
        terms += as_bridges(shell, solve_with_anchors(shell))
    return terms


def stated_bridges(inputs: Inputs, total_thickness: Floats) -> Terms:
    """The gas in a porous bridge is a path of its own."""
    terms = []
    for path in inputs.items("bridges"):
        material = inputs.entries(f"{path}.material", "materials")
        length = inputs.get(f"{path}.length", np.maximum(total_thickness, _SHORTEST_BRIDGE))
        shape_factor = inputs[f"{path}.area"] / length
        curves = tuple(map(service_conductivity, material.options))
        terms.append((shape_factor, Curves(curves, material.index, material.factor("conductivity"))))
        if pores.has_conducting_gas(inputs):
            excess = Curves.of(pores.excess_conductivity(inputs.word("gas")), inputs.size)
            terms.append((shape_factor * pores.gas_share(inputs, material), excess))
    return terms


def bridge_flow(terms: Terms, hot: Numbers, cold: Numbers) -> Numbers:
    """Heat flow [W] through the paths, Q = Σ S·∫k dT, with their ends at `hot` and `cold` [K]."""
    flow: Numbers = 0.0
    for shape_factor, conductivity in terms:
        flow = flow + shape_factor * (conductivity.integral(hot) - conductivity.integral(cold))
    return flow
