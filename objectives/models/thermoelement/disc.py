"""The temperature along the radius, by finite volumes and Newton's method. Arrays have one row for each node."""

from dataclasses import dataclass

import numpy as np

from objectives.arrays import Bools, Floats
from objectives.contract import Inputs
from objectives.physics.constants import STEFAN_BOLTZMANN

CONTACT = 24
"""The index of the node at the edge of the spot. The nodes are crowded towards it from both sides."""
_IN_SPOT = 1 - np.linspace(1, 0, CONTACT + 1)[:, None] ** 1.5
_IN_RING = np.linspace(0, 1, 29)[1:, None] ** 1.5
_NARROWEST_RING, _LEAST_COEFFICIENT = 1e-3, 1e-3
"""They keep the numbers finite for a disc that has no ring, or that loses no heat. Both are refused."""
_MOST_PASSES, _TOLERANCE = 100, 1e-7


@dataclass(frozen=True)
class Disc:
    radii: Floats
    temperatures: Floats
    convected: Floats
    radiated: Floats
    """Each node's loss [W]. They mean nothing for the straight fin of the handbook method."""
    converged: Bools


def solve(inputs: Inputs) -> Disc:
    spot, ambient, faces = inputs["spot_radius"], inputs["ambient_temperature"], inputs["cooled_faces"]
    ratio = np.maximum(inputs["disc_radius"] / spot, 1 + _NARROWEST_RING)
    radii = spot * np.vstack([np.broadcast_to(_IN_SPOT, (CONTACT + 1, inputs.size)), ratio**_IN_RING])
    edges = np.vstack([radii[:1], (radii[1:] + radii[:-1]) / 2, radii[-1:]])
    # The handbook drops the 1/r term, which makes the disc a straight fin.
    is_round = inputs.word("method") == "physical"
    inside, lit = (np.pi * each**2 if is_round else each for each in (edges, np.minimum(edges, spot)))
    areas, gains = np.diff(inside, axis=0), inputs["absorbed_flux"] * np.diff(lit, axis=0)
    widths = 2 * np.pi * edges[1:-1] if is_round else 1.0
    links = inputs["conductivity"] * inputs["thickness"] * widths / np.diff(radii, axis=0)
    convection = faces * np.maximum(inputs["convection_coefficient"], _LEAST_COEFFICIENT * (inputs["emissivity"] == 0))
    radiation = faces * inputs["emissivity"] * STEFAN_BOLTZMANN

    # The loss is convex, so Newton's method falls steadily from any upper bound.
    with np.errstate(divide="ignore"):
        by_radiation = (inputs["absorbed_flux"] / radiation + ambient**4) ** 0.25
        temperatures = np.tile(
            np.minimum(ambient + inputs["absorbed_flux"] / convection, by_radiation), (len(radii), 1)
        )
    for _ in range(_MOST_PASSES):
        cubes = temperatures**3
        slopes = areas * (convection + 4 * radiation * cubes)
        sources = gains + areas * (convection * ambient + radiation * (3 * cubes * temperatures + ambient**4))
        before, temperatures = temperatures, _solve_chain(links, slopes, sources)
        if (converged := (np.abs(before / temperatures - 1) < _TOLERANCE).all(axis=0)).all():
            break
    losses = areas * convection * (temperatures - ambient), areas * radiation * (temperatures**4 - ambient**4)
    return Disc(radii, temperatures, *losses, converged)


def _solve_chain(links: Floats, slopes: Floats, sources: Floats) -> Floats:
    """Solve slope·T + Σ link·(T − neighbour's T) = source. This form never subtracts, so it suits any stiffness."""
    for node in range(len(links) - 1, -1, -1):
        share = links[node] / (links[node] + slopes[node + 1])
        slopes[node] += share * slopes[node + 1]
        sources[node] += share * sources[node + 1]
    temperatures = sources / slopes
    for node, link in enumerate(links, 1):
        temperatures[node] = (sources[node] + link * temperatures[node - 1]) / (link + slopes[node])
    return temperatures
