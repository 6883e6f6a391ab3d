"""Anchors, posts and sheaths that conduct heat through a lining."""

import numpy as np

from objectives.arrays import Floats, Numbers
from objectives.catalog._conductivity import service_conductivity
from objectives.contract import Inputs
from objectives.models.lining import pores
from objectives.physics.curves import Curves

_SHORTEST_BRIDGE = 1e-3


def bridge_terms(inputs: Inputs, total_thickness: Floats) -> list[tuple[Floats, Curves]]:
    """Each parallel path as its shape factor S = area/length [m] and its conductivity k [W/(m·K)].

    The gas in a porous bridge is a path of its own.
    """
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


def bridge_flow(inputs: Inputs, total_thickness: Floats, hot: Numbers, cold: Numbers) -> Floats:
    """Heat flow [W] through all bridges, Q = Σ S·∫k dT, with their ends at `hot` and `cold` [K]."""
    flow = np.zeros(inputs.size)
    for shape_factor, conductivity in bridge_terms(inputs, total_thickness):
        flow += shape_factor * (conductivity.integral(hot) - conductivity.integral(cold))
    return flow
