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
from objectives.models.lining.solver.shapes import CAPPED_SIDE, CYLINDER, convection_lengths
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
        ("sideways", float),
        *((name, float, ROWS_PER_PIECE + 2) for name in ("cells", "through")),
    ]
)
"""`sideways` is the factor on the material's conductivity along the wall. `cells` are the distances between its rows,
with a 0 before and after them, and `through` [1/m] is the shape factor of each m² of these cells."""
CELL = np.dtype(
    [
        *((name, float, RINGS) for name in ("areas", "casing_areas")),
        *((name, float, RINGS + 1) for name in ("potentials", "slopes")),
        *((name, float) for name in ("radial", "sheet", "root", "peak")),
    ]
)
"""`potentials` and `slopes` are ∫k dT and k in the row that was added last; the anchor's come after the rings'.
Between two rings, `radial` is the shape factor of each metre of depth, and `sheet` the casing's conductance. `peak` is
the hot spot's excess over the first ring, as a share of the drop to the second."""
NODE = np.dtype([("band", float, 2 * RINGS + 1), ("temperature", float), ("loss", float)])
"""`band` is the node's row of the matrix, with the diagonal at `RINGS`, and `loss` is the heat [W] that it loses."""
_END_SHARE = 0.2
"""The greatest share of a piece's thickness in one of its outer cells."""
_END_CELL, _TIP_CELL = 10.0, 1.0
"""In radii of the anchor: the thickest outer cell beside it, and the thickest cell before its tip."""
_BORDER = 0.3
"""Where two rings meet in the layers, on a logarithmic scale from the inner one to the outer one. This and the sizes
of the cells were chosen for the least error of the tip against finite elements."""
_THINNEST = 1e-6
_CONTACT = 1e7
"""W/(m²·K) to a fixed temperature."""
_LAST_CHANGE = 30.0
"""K. After a step of Newton's method that is smaller than this, the error is below 1 K."""
_MOST_ITERATIONS = 30


@jitable
def _lay_out(
    anchor: Record,
    face: Record,
    flux: float,
    kinds: Records,
    layers: Records,
    scales: Records,
    thicknesses: Floats,
    boundaries: Floats,
    conductivity: Floats,
    pieces: Records,
    network: Records,
) -> int:
    """Divide the layers into pieces, and give each row the bare wall's temperature. Returns the number of pieces."""
    count, to_tip, radius = 0, -anchor["length"], face["p"] / 2
    is_round = face["shape"] == CYLINDER or face["shape"] == CAPPED_SIDE
    for layer in range(len(kinds)):
        to_tip += thicknesses[layer]
    for ring in range(RINGS):
        network[ring]["temperature"] = boundaries[0]
    for layer in range(len(kinds)):
        thickness, material = thicknesses[layer], layers[layer]["material"]
        hot = curve_integral(conductivity, material, boundaries[layer])[0]
        drop = max(hot - curve_integral(conductivity, material, boundaries[layer + 1])[0], 1e-9)
        before, done, reached = min(max(to_tip, 0.0), thickness), 0.0, 0.0
        for has_anchor in range(2):
            size = thickness - before if has_anchor else before
            if size >= _THINNEST:
                piece = pieces[count]
                piece["layer"], piece["material"], piece["has_anchor"] = layer, material, has_anchor
                _divide(piece, size, anchor["radius"])
                is_solid = kinds[layer] == SOLID
                piece["sideways"] = scales[layer]["conductivity"] if is_solid else flux * thickness / drop
                for step in range(ROWS_PER_PIECE):
                    done += piece["cells"][step + 1]
                    share = math.log1p(done / radius) / math.log1p(thickness / radius) if is_round else done / thickness
                    piece["through"][step + 1], reached = flux / (drop * (share - reached)), share
                    temperature = curve_inverse(conductivity, material, hot - drop * share)
                    for ring in range(RINGS):
                        network[(count * ROWS_PER_PIECE + step + 1) * RINGS + ring]["temperature"] = temperature
                count += 1
        to_tip, radius = to_tip - thickness, radius + thickness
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
def _share_area(shares: Floats, area: float, first: float, growth: float) -> None:
    """Divide the cell among the rings. The area within each ring's border is `growth` times that of the one before."""
    inside, outside = 0.0, first
    for ring in range(RINGS - 1):
        shares[ring], inside, outside = outside - inside, outside, outside * growth
    shares[RINGS - 1] = area - inside


@jitable
def _divide_cell(cell: Record, anchor: Record, shell: float, metals: Floats) -> None:
    radius, area = anchor["radius"], anchor["spacing"] ** 2
    circle = math.pi * radius**2
    logarithm = math.log(area / circle) / (RINGS - 1)
    growth, cell["radial"] = math.exp(logarithm), 4 * math.pi / logarithm
    _share_area(cell["areas"], area, circle * growth**_BORDER, growth)
    # The logarithmic mean of two rings' areas is exact for a plate that loses heat evenly.
    _share_area(cell["casing_areas"], area, circle * (growth - 1) / logarithm, growth)
    cell["sheet"] = cell["radial"] * anchor["casing"] * anchor["casing_conductivity"]
    # The heat crowds into the casing under the root, with about half the resistance of a disc on a half-space.
    metal = anchor["scale"] * curve_integral(metals, anchor["material"], shell)[1]
    cell["root"] = metal / (8 * anchor["casing_conductivity"] * radius)
    # The outside of a plate is as hot over the root as the logarithmic field is at the radius r. For a thin plate,
    # r² = radius²/e. For a thick one, r = thickness·e^−γ, with Euler's constant.
    squared = radius**2 / math.e + (anchor["casing"] * math.exp(-np.euler_gamma)) ** 2
    cell["peak"] = math.log(radius**2 / squared) / logarithm


@jitable
def _link(first: Record, second: Record, apart: int, flow: float, by_first: float, by_second: float) -> None:
    """Add a `flow` [W] to the second node, which rises with the first's temperature and falls with the second's."""
    first["loss"] += flow
    second["loss"] -= flow
    first["band"][RINGS] += by_first
    second["band"][RINGS - apart] -= by_first
    first["band"][RINGS + apart] -= by_second
    second["band"][RINGS] += by_second


@jitable
def _add_piece(
    piece: Record,
    first_row: int,
    anchor: Record,
    root: float,
    conductivity: Floats,
    metals: Floats,
    cell: Record,
    network: Records,
) -> None:
    """`root` [1/m] is added to the 1/S of the anchor's last cell."""
    section, potentials, slopes = (
        math.pi * anchor["radius"] ** 2 * piece["has_anchor"],
        cell["potentials"],
        cell["slopes"],
    )
    for step in range(ROWS_PER_PIECE + 1):
        row, depth = network[(first_row + step) * RINGS :], piece["cells"][step]
        above = network[max(first_row + step - 1, 0) * RINGS :]
        sideways = cell["radial"] * piece["sideways"] * (depth + piece["cells"][step + 1]) / 2
        through = piece["through"][step]
        potential = slope = 0.0
        for ring in range(RINGS):
            # In the first step, all rings of a row have the bare wall's temperature.
            if ring == 0 or row[ring]["temperature"] != row[ring - 1]["temperature"]:
                potential, slope = curve_integral(conductivity, piece["material"], row[ring]["temperature"])
            if step:
                factor = through * (cell["areas"][ring] - (0.0 if ring else section))
                flow = factor * (potentials[ring] - potential)
                _link(above[ring], row[ring], RINGS, flow, factor * slopes[ring], factor * slope)
            if ring:
                flow = sideways * (potentials[ring - 1] - potential)
                _link(row[ring - 1], row[ring], 1, flow, sideways * slopes[ring - 1], sideways * slope)
            potentials[ring], slopes[ring] = potential, slope
        if section:
            potential, slope = curve_integral(metals, anchor["material"], row[0]["temperature"])
            if step:
                factor = anchor["scale"] * section / (depth + (root * section if step == ROWS_PER_PIECE else 0.0))
                flow = factor * (potentials[RINGS] - potential)
                _link(above[0], row[0], RINGS, flow, factor * slopes[RINGS], factor * slope)
            potentials[RINGS], slopes[RINGS] = potential, slope


@jitable
def _add_surfaces(
    face: Records, casing: Records, cell: Record, bare: Floats, film: float, shell_flux: tuple[float, float, float]
) -> None:
    """The heat that enters the rings of the hot face, and that the rings of the casing pass on and give off."""
    (flux, by_rise, by_square), sheet = shell_flux, cell["sheet"]
    for ring in range(RINGS):
        area, casing_area, node = cell["areas"][ring], cell["casing_areas"][ring], casing[ring]
        face[ring]["loss"] += area * (film * (face[ring]["temperature"] - bare[0]) - flux)
        face[ring]["band"][RINGS] += area * film
        rise = node["temperature"] - bare[-1]
        node["loss"] += area * flux + casing_area * rise * (by_rise + by_square * rise)
        node["band"][RINGS] += casing_area * (by_rise + 2 * by_square * rise)
        if ring:
            inner = casing[ring - 1]
            _link(inner, node, 1, sheet * (inner["temperature"] - node["temperature"]), sheet, sheet)


@jitable
def _correct(network: Records, nodes: int) -> float:
    """Take one step of Newton's method by Gauss elimination in the band. Returns the largest change [K].

    The `RINGS` nodes after the last must be zero.
    """
    for number in range(nodes):
        pivot = network[number]
        inverse = pivot["band"][RINGS] = 1 / pivot["band"][RINGS]
        for below in range(1, RINGS + 1):
            node = network[number + below]
            factor = node["band"][RINGS - below] * inverse
            node["loss"] -= factor * pivot["loss"]
            for right in range(1, RINGS + 1):
                node["band"][RINGS - below + right] -= factor * pivot["band"][RINGS + right]
    largest = 0.0
    for number in range(nodes - 1, -1, -1):
        node, known = network[number], 0.0
        for right in range(RINGS, 0, -1):
            known += node["band"][RINGS + right] * network[number + right]["loss"]
        change = node["loss"] = (node["loss"] - known) * node["band"][RINGS]
        node["temperature"] = max(node["temperature"] - change, 0.5 * node["temperature"])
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


@kernel(interpreted_designs=40, scratch=("pieces", "cells", "network"))
def solve_cells(
    start: int,
    stop: int,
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
    cells: Records,
    network: Records,
    totals: Floats,
    rises: Floats,
) -> None:
    """For one face of each design: the `totals`, and the `rises` of the hottest point of each of its `boundaries`.

    `thicknesses`, `boundaries` and `rises` have a row for each design. The anchor must not be longer than the layers.
    """
    cell = cells[0]
    for design in range(start, stop):
        anchor, conditions, bare = anchors[design], record_of(surroundings, design), boundaries[design]
        is_cooled, depth = conditions["outer"] == FIXED_TEMPERATURE, 0.0
        for layer in range(len(kinds)):
            depth += thicknesses[design, layer]
        face, flux, by_rise, by_square = record_of(faces, design), anchor["flux"], _CONTACT, 0.0
        if not is_cooled:
            flux, by_rise, by_square = _shell_flux(face, depth, conditions, bare[-1])
        scales = layer_scales[min(design, len(layer_scales) - 1)]
        count = _lay_out(
            anchor, face, flux, kinds, layers[design], scales, thicknesses[design], bare, conductivity, pieces, network
        )
        totals[TIP, design], totals[CONVERGED, design] = bare[-1], 1.0
        if count == 0 or not pieces[count - 1]["has_anchor"]:
            continue

        _divide_cell(cell, anchor, bare[-1], metals)
        film = conditions["inner_coefficient"] if conditions["inner_coefficient"] else _CONTACT
        casing, change = count * ROWS_PER_PIECE * RINGS, 0.0
        for iteration in range(_MOST_ITERATIONS):
            for node in range(casing + 2 * RINGS):
                for column in range(2 * RINGS + 1):
                    network[node]["band"][column] = 0.0
                network[node]["loss"] = 0.0
            for number in range(count):
                root = cell["root"] if number == count - 1 else 0.0
                _add_piece(pieces[number], number * ROWS_PER_PIECE, anchor, root, conductivity, metals, cell, network)
            _add_surfaces(network, network[casing:], cell, bare, film, (flux, by_rise, by_square))
            change = _correct(network, casing + RINGS)
            if iteration and change < _LAST_CHANGE:
                break
        totals[CONVERGED, design] = change < _LAST_CHANGE
        for ring in range(RINGS):
            share = cell["casing_areas"][ring] / anchor["spacing"] ** 2
            rise = network[casing + ring]["temperature"] - bare[-1]
            totals[ADDED_SHARE, design] += share * rise * (by_rise + by_square * rise) / flux
            totals[MEAN_SHARE, design] += 0.0 if is_cooled else share * rise / max(bare[-1] - conditions["sink"], 1e-9)

        over_root, beside = network[casing]["temperature"], network[casing + 1]["temperature"]
        spot, number = over_root + (over_root - beside) * cell["peak"], count
        for layer in range(len(kinds), -1, -1):
            while number and pieces[number - 1]["layer"] >= layer:
                number -= 1
                if pieces[number]["has_anchor"]:
                    tip = network[number * ROWS_PER_PIECE * RINGS]["temperature"]
                    totals[TIP, design] = min(tip, conditions["hot"])
            row = network[number * ROWS_PER_PIECE * RINGS :]
            hottest = max(spot if number == count else row[0]["temperature"], row[RINGS - 1]["temperature"])
            is_fixed = is_cooled if number == count else number == 0 and film == _CONTACT
            rises[design, layer] = 0.0 if is_fixed else hottest - bare[layer]
