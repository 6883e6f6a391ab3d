"""One anchor in the round cell that has its share of a wall, as a small network of conductances.

Each row of the network is a depth, and has `RINGS` nodes from the anchor's surface to the edge of the cell. Their radii
grow by a constant factor, which suits the logarithmic field around a rod. The last row is the casing. The layers'
conductances through the wall are scaled so that the network without the anchor gives the bare wall's solution exactly.
That also lets gaps, shields and round walls count as flat solids.
"""

import math

import numpy as np

from objectives.arrays import Floats, Record, Records
from objectives.models.lining.solver.chain import FIXED_TEMPERATURE, SOLID, outer_coefficients
from objectives.models.lining.solver.shapes import convection_lengths
from objectives.numerics.kernels import jitable, kernel, record_of
from objectives.physics.curves import curve_integral, curve_inverse

RINGS = 4
ROWS_PER_PIECE = 3
"""A piece is a layer, or its part before or behind the anchor's tip."""
ADDED_SHARE, MEAN_SHARE, TIP, CONVERGED = TOTALS = range(4)
"""Rows of the kernel's `totals`. The anchor adds these shares to the loss, and to the shell's mean rise."""
ANCHOR = np.dtype(
    [("material", np.intp)]
    + [(name, float) for name in ("scale", "radius", "spacing", "length", "casing", "casing_conductivity", "flux")]
)
"""`flux` [W/m²] is that into a cooled shell."""
PIECE = np.dtype(
    [
        *((name, np.intp) for name in ("layer", "material", "has_anchor")),
        *((name, float) for name in ("through", "sideways")),
        ("cells", float, ROWS_PER_PIECE + 2),
    ]
)
"""`through` and `sideways` are the factors on the material's conductivity in these directions. `cells` are the
distances between its rows, with a 0 before and after them."""
AREA, POTENTIAL, SLOPE = RING_VALUES = range(3)
"""Rows of the scratch array `rings`, whose last column is the anchor's."""
NOW, LOSS = 2 * RINGS + 1, 2 * RINGS + 2
"""Columns of `network`, which has a row for each node: its band of the matrix, its temperature and its net loss."""
_END_SHARE = 0.2
"""The greatest share of a piece's thickness in one of its outer cells."""
_END_CELL, _TIP_CELL = 5.0, 1.0
"""In radii of the anchor: the thickest outer cell beside it, and the thickest cell before its tip."""
_THINNEST = 1e-6
_CONTACT = 1e7
"""W/(m²·K) to a fixed temperature."""
_LAST_CHANGE = 30.0
"""K. After a step of Newton's method that is smaller than this, the error is below 1 K."""
_MOST_ITERATIONS = 30


@jitable
def _lay_out(
    anchor: Record,
    flux: float,
    kinds: Records,
    layers: Records,
    scales: Records,
    thicknesses: Floats,
    boundaries: Floats,
    conductivity: Floats,
    pieces: Records,
    network: Floats,
) -> int:
    """Divide the layers into pieces, and give each row the bare wall's temperature. Returns the number of pieces."""
    count, to_tip = 0, -anchor["length"]
    for layer in range(len(kinds)):
        to_tip += thicknesses[layer]
    for ring in range(RINGS):
        network[ring, NOW] = boundaries[0]
    for layer in range(len(kinds)):
        thickness, material = thicknesses[layer], layers[layer]["material"]
        hot = curve_integral(conductivity, material, boundaries[layer])[0]
        drop = max(hot - curve_integral(conductivity, material, boundaries[layer + 1])[0], 1e-9)
        before, done = min(max(to_tip, 0.0), thickness), 0.0
        for has_anchor in range(2):
            size = thickness - before if has_anchor else before
            if size >= _THINNEST:
                piece = pieces[count]
                piece["layer"], piece["material"], piece["has_anchor"] = layer, material, has_anchor
                piece["through"] = flux * thickness / drop
                _divide(piece, size, anchor["radius"])
                piece["sideways"] = scales[layer]["conductivity"] if kinds[layer] == SOLID else piece["through"]
                for step in range(ROWS_PER_PIECE):
                    done += piece["cells"][step + 1]
                    temperature = curve_inverse(conductivity, material, hot - drop * done / thickness)
                    for ring in range(RINGS):
                        network[(count * ROWS_PER_PIECE + step + 1) * RINGS + ring, NOW] = temperature
                count += 1
        to_tip -= thickness
    return count


@jitable
def _divide(piece: Record, size: float, radius: float) -> None:
    """The cells are thinnest where the anchor's temperature bends: at each interface, and just before its tip."""
    cells = piece["cells"]
    if piece["has_anchor"]:
        cells[1] = cells[3] = min(_END_SHARE * size, _END_CELL * radius)
        cells[2] = size - 2 * cells[1]
    else:
        cells[3] = min(_END_SHARE * size, _TIP_CELL * radius)
        cells[2] = math.sqrt(cells[3] * size / 2)
        cells[1] = size - cells[2] - cells[3]


@jitable
def _link(network: Floats, first: int, second: int, flow: float, by_first: float, by_second: float) -> None:
    """Add a `flow` [W] to the second node, which rises with the first's temperature and falls with the second's."""
    network[first, LOSS] += flow
    network[second, LOSS] -= flow
    network[first, RINGS] += by_first
    network[second, RINGS + first - second] -= by_first
    network[first, RINGS + second - first] -= by_second
    network[second, RINGS] += by_second


@jitable
def _add_piece(
    piece: Record,
    first_row: int,
    anchor: Record,
    root: float,
    radial: float,
    conductivity: Floats,
    metals: Floats,
    rings: Floats,
    network: Floats,
) -> None:
    """`radial` is the shape factor between two rings for each metre of depth, and `root` [1/m] the casing's 1/S."""
    section = math.pi * anchor["radius"] ** 2 * piece["has_anchor"]
    for step in range(ROWS_PER_PIECE + 1):
        first, depth = (first_row + step) * RINGS, piece["cells"][step]
        sideways = radial * piece["sideways"] * (depth + piece["cells"][step + 1]) / 2
        through = piece["through"] / depth if step else 0.0
        for column in range(RINGS + piece["has_anchor"]):
            if column < RINGS:
                node, factor = first + column, through * (rings[AREA, column] - (0.0 if column else section))
                potential, slope = curve_integral(conductivity, piece["material"], network[node, NOW])
            else:
                node, factor = first, anchor["scale"] / (depth / section + root * (step == ROWS_PER_PIECE) + 1e-30)
                potential, slope = curve_integral(metals, anchor["material"], network[node, NOW])
            if step:
                flow = factor * (rings[POTENTIAL, column] - potential)
                _link(network, node - RINGS, node, flow, factor * rings[SLOPE, column], factor * slope)
            if 0 < column < RINGS:
                flow = sideways * (rings[POTENTIAL, column - 1] - potential)
                _link(network, node - 1, node, flow, sideways * rings[SLOPE, column - 1], sideways * slope)
            rings[POTENTIAL, column], rings[SLOPE, column] = potential, slope


@jitable
def _correct(network: Floats, nodes: int) -> float:
    """Take one step of Newton's method by Gauss elimination in the band. Returns the largest change [K]."""
    for pivot in range(nodes):
        inverse = network[pivot, RINGS] = 1 / network[pivot, RINGS]
        for below in range(1, RINGS + 1):
            factor = network[pivot + below, RINGS - below] * inverse
            network[pivot + below, LOSS] -= factor * network[pivot, LOSS]
            for right in range(1, RINGS + 1):
                network[pivot + below, RINGS - below + right] -= factor * network[pivot, RINGS + right]
    largest = 0.0
    for node in range(nodes - 1, -1, -1):
        change = network[node, LOSS]
        for right in range(1, RINGS + 1):
            change -= network[node, RINGS + right] * network[node + right, LOSS]
        change = network[node, LOSS] = change * network[node, RINGS]
        network[node, NOW] = max(network[node, NOW] - change, 0.5 * network[node, NOW])
        largest = max(largest, abs(change))
    return largest


@jitable
def _shell_flux(face: Record, depth: float, conditions: Record, shell: float) -> tuple[float, float, float]:
    """The bare shell's flux q [W/m²], and a and b in the flux q + a·x + b·x² of a spot that is x [K] hotter."""
    lengths, rise = convection_lengths(face, depth), max(shell - conditions["sink"], 1e-9)
    bare = hotter = 0.0
    for step in range(2):
        convection, radiation = outer_coefficients(face, lengths, conditions, shell + step * rise / 2)
        bare, hotter = hotter, convection + radiation
    growth = 2 * (hotter - bare) / rise
    return bare * rise, bare + growth * rise, growth


@kernel(interpreted_designs=40)
def solve_cells(
    size: int,
    anchors: Records,
    faces: Records,
    surroundings: Records,
    kinds: Records,
    layers: Records,
    layer_scales: Records,
    thicknesses: Floats,
    boundaries: Floats,
    conductivity: Floats,
    metals: Floats,
    pieces: Records,
    rings: Floats,
    network: Floats,
    totals: Floats,
    rises: Floats,
) -> None:
    """For one face of each design: the `totals`, and the `rises` of the hottest point of each of its `boundaries`.

    `thicknesses`, `boundaries` and `rises` have a row for each design. The anchor must not be longer than the layers.
    """
    for design in range(size):
        anchor, conditions, bare = anchors[design], record_of(surroundings, design), boundaries[design]
        radius, is_cooled, depth = anchor["radius"], conditions["outer"] == FIXED_TEMPERATURE, 0.0
        for layer in range(len(kinds)):
            depth += thicknesses[design, layer]
        flux, by_rise, by_square = anchor["flux"], _CONTACT, 0.0
        if not is_cooled:
            flux, by_rise, by_square = _shell_flux(record_of(faces, design), depth, conditions, bare[-1])
        scales = layer_scales[min(design, len(layer_scales) - 1)]
        count = _lay_out(
            anchor, flux, kinds, layers[design], scales, thicknesses[design], bare, conductivity, pieces, network
        )
        totals[TIP, design], totals[CONVERGED, design] = bare[-1], 1.0
        if count == 0 or not pieces[count - 1]["has_anchor"]:
            continue

        # The rings meet at the logarithmic mean of their areas.
        area, inside = anchor["spacing"] ** 2, 0.0
        circle = math.pi * radius**2
        logarithm = math.log(area / circle) / (RINGS - 1)
        growth, radial = math.exp(logarithm), 4 * math.pi / logarithm
        for ring in range(RINGS):
            outside = circle * (growth - 1) / logarithm if ring < RINGS - 1 else area
            rings[AREA, ring], inside, circle = outside - inside, outside, circle * growth
        casing, sheet = count * ROWS_PER_PIECE * RINGS, radial * anchor["casing"] * anchor["casing_conductivity"]
        # The heat crowds into the casing under the root: about half the resistance of a disc on a half-space.
        root = anchor["scale"] * curve_integral(metals, anchor["material"], bare[-1])[1]
        root /= 8 * anchor["casing_conductivity"] * radius
        film = conditions["inner_coefficient"] if conditions["inner_coefficient"] else _CONTACT

        change = 0.0
        for iteration in range(_MOST_ITERATIONS):
            for node in range(casing + 2 * RINGS):
                for column in range(NOW):
                    network[node, column] = 0.0
                network[node, LOSS] = 0.0
            for number in range(count):
                own_root = root if number == count - 1 else 0.0
                row = number * ROWS_PER_PIECE
                _add_piece(pieces[number], row, anchor, own_root, radial, conductivity, metals, rings, network)
            for ring in range(RINGS):
                node, share = casing + ring, rings[AREA, ring]
                network[ring, LOSS] += share * (film * (network[ring, NOW] - bare[0]) - flux)
                network[ring, RINGS] += share * film
                rise = network[node, NOW] - bare[-1]
                network[node, LOSS] += share * (flux + rise * (by_rise + by_square * rise))
                network[node, RINGS] += share * (by_rise + 2 * by_square * rise)
                if ring:
                    _link(network, node - 1, node, sheet * (network[node - 1, NOW] - network[node, NOW]), sheet, sheet)
            change = _correct(network, casing + RINGS)
            if iteration and change < _LAST_CHANGE:
                break
        totals[CONVERGED, design] = change < _LAST_CHANGE

        for ring in range(RINGS):
            share, rise = rings[AREA, ring] / area, network[casing + ring, NOW] - bare[-1]
            totals[ADDED_SHARE, design] += share * rise * (by_rise + by_square * rise) / flux
            totals[MEAN_SHARE, design] += 0.0 if is_cooled else share * rise / max(bare[-1] - conditions["sink"], 1e-9)
        # The outside of the casing over the root is as hot as the logarithmic field is at this radius.
        centre = (radius**2 / math.e + (anchor["casing"] * math.exp(-np.euler_gamma)) ** 2) / radius**2
        spot = network[casing, NOW] - (network[casing, NOW] - network[casing + 1, NOW]) * math.log(centre) / logarithm
        number = count
        for layer in range(len(kinds), -1, -1):
            while number and pieces[number - 1]["layer"] >= layer:
                number -= 1
                if pieces[number]["has_anchor"]:
                    totals[TIP, design] = min(network[number * ROWS_PER_PIECE * RINGS, NOW], conditions["hot"])
            first = number * ROWS_PER_PIECE * RINGS
            hottest = max(spot if number == count else network[first, NOW], network[first + RINGS - 1, NOW])
            is_fixed = is_cooled if number == count else number == 0 and film == _CONTACT
            rises[design, layer] = 0.0 if is_fixed else hottest - bare[layer]
