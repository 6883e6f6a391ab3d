"""Eddy currents in half a billet, in r and z, by finite volumes.

With ψ = rA/μ₀, the field obeys −∂r(∂rψ/(μr)) − ∂z(∂zψ/(μr)) + jωμ₀ψ/(ρr) = J. The coil is a current sheet of one
ampere-turn. ψ is 0 on the axis and far away, and it is symmetric about the billet's middle.

The air does not change while the billet heats. Its nodes are therefore eliminated once for each design, which leaves
a small dense matrix on the billet's surface. Each later solution has only the billet's own nodes as unknowns.

Matrices are symmetric, and only their lower triangles are stored. Node 0 stands for the coil: its column holds the
source J, so that elimination leaves minus the sum of J·ψ on its diagonal. Arrays over the grid are indexed [z, r].
"""

import math

import numpy as np

from objectives.arrays import Floats, Ints, Record
from objectives.models.induction.radial import relative_permeability
from objectives.numerics.kernels import jitable
from objectives.physics.electromagnetics import Complexes

SIDE, END = 8, 6
"""The index of the billet's side among the radii, and of its end face among the axial positions."""
GRID = (END + 1, SIDE + 1)
RADII = 1 - (1 - np.arange(SIDE + 1) / SIDE) ** 2.5
"""As shares of the radius, crowded into the skin."""
POSITIONS = 1 - (1 - np.arange(END + 1) / END) ** 2
"""As shares of half the length from the middle, crowded towards the end."""
RADIAL_FACES = np.r_[0, (RADII[1:] + RADII[:-1]) / 2, 1]
LENGTH_SHARES = np.diff(np.r_[0, (POSITIONS[1:] + POSITIONS[:-1]) / 2, 1])
_AREAS_OVER_RADIUS = np.outer(LENGTH_SHARES, np.r_[0, np.diff(RADIAL_FACES)[1:] / RADII[1:]])
"""Each node's area in the r-z plane over its radius, as a share of half the billet's length."""

_NEAR_GROWTH, _FAR_GROWTH = 2.5, 4.0
"""The size of an air cell over that of the one before. The second holds for the radii outside the coil."""
_FIRST_AIR_CELL = 1 / 8
"""As a share of the billet's radius."""
_FAR_AWAY = 8.0
"""The distance at which ψ is 0, over the largest radius or half length."""
_MOST_AIR_CELLS = 8
"""In each stretch of air. Only proportions far outside the range of validity would need more."""
_AIR_GRID = (END + 2 * _MOST_AIR_CELLS + 1, SIDE + 2 * _MOST_AIR_CELLS + 1)

_FIXED = -1
"""The number of a node at which ψ is 0."""
_KEPT = 1 + SIDE + END
"""The coil and the nodes on the billet's surface have the first numbers, and are eliminated last."""
_BILLET_NODES = _KEPT + END * (SIDE - 1)
_AIR_NODES = _KEPT + _AIR_GRID[0] * _AIR_GRID[1]


def _billet_numbers() -> Ints:
    numbers = np.full(GRID, _FIXED)
    numbers[END, 1:] = np.arange(1, SIDE + 1)
    numbers[:END, SIDE] = np.arange(SIDE + 1, _KEPT)[::-1]
    numbers[:END, 1:SIDE] = np.arange(_KEPT, _BILLET_NODES)[::-1].reshape(END, SIDE - 1)
    return numbers


_NUMBERS = _billet_numbers()
FIELD = np.dtype(
    [
        ("radii", float, _AIR_GRID[1]),
        ("positions", float, _AIR_GRID[0]),
        ("air_numbers", np.intp, _AIR_GRID),
        ("air_matrix", float, (_AIR_NODES, _AIR_NODES)),
        ("matrix", complex, (_BILLET_NODES, _BILLET_NODES)),
        ("linked", np.uintp, _AIR_NODES),
        ("solution", complex, _BILLET_NODES),
        ("permeability", float, (END, SIDE)),
        ("strength", float, (END, SIDE)),
        ("eddy", float, GRID),
        ("empty_flux", float),
    ]
)
"""Working space for one design at a time. `strength` is each cell's |H|, and `eddy` each node's ωμ₀·area/(ρr)."""


@jitable
def _add_air_nodes(nodes: Floats, last: int, stop: float, first_cell: float, growth: float) -> int:
    """Continue `nodes` from the index `last` to the place `stop` with growing cells. Returns the new last index."""
    start = nodes[last]
    wanted = math.log(1 + (stop - start) * (growth - 1) / first_cell) / math.log(growth)
    cells = min(max(math.ceil(wanted), 1), _MOST_AIR_CELLS)
    size = (stop - start) * (growth - 1) / (math.pow(growth, cells) - 1)
    for node in range(last, last + cells):
        nodes[node + 1] = nodes[node] + size
        size *= growth
    return last + cells


@jitable
def _link(matrix: Floats | Complexes, first: int, second: int, conductance: float) -> None:
    high, low = max(first, second), min(first, second)
    if high != _FIXED:
        matrix[high, high] += conductance
    if low != _FIXED:
        matrix[low, low] += conductance
        matrix[high, low] -= conductance


@jitable
def _add_cell(matrix: Floats | Complexes, numbers: Ints, field: Record, z: int, r: int, permeability: float) -> None:
    """Link the four corners of a cell along its edges."""
    inner, outer = field["radii"][r], field["radii"][r + 1]
    length = field["positions"][z + 1] - field["positions"][z]
    across = length / (permeability * (outer * outer - inner * inner))
    along = (outer - inner) / (2 * permeability * length)
    _link(matrix, numbers[z, r], numbers[z, r + 1], across)
    _link(matrix, numbers[z + 1, r], numbers[z + 1, r + 1], across)
    _link(matrix, numbers[z, r + 1], numbers[z + 1, r + 1], along / outer)
    if r > 0:
        _link(matrix, numbers[z, r], numbers[z + 1, r], along / inner)


@jitable
def _eliminate(matrix: Floats | Complexes, pivot: int, band: int, linked: Ints) -> None:
    """Gauss elimination of the highest node that is left. It is linked only to kept nodes and to the `band` below."""
    count = 0
    for place in range(min(pivot, _KEPT + band)):
        node = place if place < _KEPT else place + max(pivot - band - _KEPT, 0)
        if matrix[pivot, node] != 0:
            linked[count] = node
            count += 1
    inverse, own = 1 / matrix[pivot, pivot], matrix[pivot]
    for place in range(count):
        row, factor = matrix[linked[place]], own[linked[place]] * inverse
        for other in range(place + 1):
            row[linked[other]] -= factor * own[linked[other]]


@jitable
def _lay_out_grid(design: Record, field: Record) -> tuple[int, int, int]:
    """Returns the indices of the coil's radius, of the last radius and of the last axial position."""
    radii, positions, radius, half = field["radii"], field["positions"], design["radius"], design["half_length"]
    for r in range(SIDE + 1):
        radii[r] = radius * RADII[r]
    for z in range(END + 1):
        positions[z] = half * POSITIONS[z]
    first_cell, coil_end = _FIRST_AIR_CELL * radius, design["coil_half_length"]
    far = _FAR_AWAY * max(coil_end, half, design["sheet_radius"])
    sheet = _add_air_nodes(radii, SIDE, design["sheet_radius"], first_cell, _NEAR_GROWTH)
    last_r = _add_air_nodes(radii, sheet, far, radii[sheet] - radii[sheet - 1], _FAR_GROWTH)
    last_z = END
    if coil_end > half + 1e-3 * first_cell:
        last_z = _add_air_nodes(positions, END, coil_end, first_cell, _NEAR_GROWTH)
    first_cell = max(positions[last_z] - positions[last_z - 1], first_cell)
    return sheet, last_r, _add_air_nodes(positions, last_z, far, first_cell, _NEAR_GROWTH)


@jitable
def _eliminate_air(design: Record, field: Record) -> None:
    """Leave the effect of the air and the coil in the kept corner of `air_matrix`, and zeros in all the rest."""
    sheet, last_r, last_z = _lay_out_grid(design, field)
    matrix, numbers, positions, band = field["air_matrix"], field["air_numbers"], field["positions"], last_r - 1
    for row in range(_KEPT):
        for column in range(row + 1):
            matrix[row, column] = 0.0
    for z in range(last_z + 1):
        for r in range(last_r + 1):
            if z <= END and r <= SIDE:
                numbers[z, r] = _NUMBERS[z, r]
            elif r in (0, last_r) or z == last_z:
                numbers[z, r] = _FIXED
            else:
                numbers[z, r] = _KEPT + z * band + r - 1
    coil_end, covered = design["coil_half_length"], 0.0
    for z in range(last_z):
        for r in range(SIDE if z < END else 0, last_r):
            _add_cell(matrix, numbers, field, z, r, 1.0)
        face = min((positions[z] + positions[z + 1]) / 2, coil_end)
        matrix[numbers[z, sheet], 0] = (face - covered) / (2 * coil_end)
        covered = face
    for z in range(last_z - 1, -1, -1):
        for r in range(band, SIDE if z <= END else 0, -1):
            pivot = numbers[z, r]
            _eliminate(matrix, pivot, band, field["linked"])
            for column in range(_KEPT):
                matrix[pivot, column] = 0.0
            for column in range(max(pivot - band, 0), pivot + 1):
                matrix[pivot, column] = 0.0


@jitable
def _coil_flux(field: Record) -> complex:
    """Assemble and eliminate the billet's nodes. Returns the flux through the coil's mean turn over μ₀ [m]."""
    matrix, air = field["matrix"], field["air_matrix"]
    for row in range(_BILLET_NODES):
        for column in range(row + 1):
            matrix[row, column] = air[row, column] if row < _KEPT else 0.0
    for z in range(END):
        for r in range(SIDE):
            _add_cell(matrix, _NUMBERS, field, z, r, field["permeability"][z, r])
    for z in range(END + 1):
        for r in range(1, SIDE + 1):
            matrix[_NUMBERS[z, r], _NUMBERS[z, r]] += 1j * field["eddy"][z, r]
    for pivot in range(_BILLET_NODES - 1, 0, -1):
        _eliminate(matrix, pivot, SIDE - 1, field["linked"])
    return complex(-4 * np.pi * matrix[0, 0])


@jitable
def prepare_field(design: Record, field: Record, first_strength: float) -> None:
    """Do the work that a design needs only once: eliminate the air, and find the flux of the empty coil."""
    _eliminate_air(design, field)
    for z in range(END):
        for r in range(SIDE):
            field["permeability"][z, r] = 1.0
            field["strength"][z, r] = first_strength
    for z in range(END + 1):
        for r in range(SIDE + 1):
            field["eddy"][z, r] = 0.0
    field["empty_flux"] = _coil_flux(field).real


@jitable
def update_permeability(design: Record, field: Record, temperature: Floats) -> bool:
    """Set each cell's permeability from its temperature and its last |H|. Returns whether any cell is magnetic."""
    magnetic = False
    for z in range(END):
        for r in range(SIDE):
            mean = (temperature[z, r] + temperature[z, r + 1] + temperature[z + 1, r] + temperature[z + 1, r + 1]) / 4
            permeability = relative_permeability(
                mean * design["per_curie"], design["saturation"], field["strength"][z, r]
            )
            field["permeability"][z, r] = permeability
            if permeability > 1:
                magnetic = True
    return magnetic


@jitable
def solve_field(design: Record, field: Record, resistivity: Floats) -> complex:
    """Find ψ for one ampere-turn. Returns the impedance [ohm] that the billet adds to the coil, per turn squared."""
    scale = design["omega_mu"] * design["half_length"] / design["resistivity_factor"]
    for z in range(END + 1):
        for r in range(1, SIDE + 1):
            field["eddy"][z, r] = scale * _AREAS_OVER_RADIUS[z, r] / resistivity[z, r]
    added_flux = _coil_flux(field) - field["empty_flux"]
    matrix, solution = field["matrix"], field["solution"]
    solution[0] = -1.0
    for node in range(1, _BILLET_NODES):
        total = 0j
        for other in range(min(node, _KEPT)):
            total += matrix[node, other] * solution[other]
        for other in range(max(node - (SIDE - 1), _KEPT), node):
            total += matrix[node, other] * solution[other]
        solution[node] = -total / matrix[node, node]
    return complex(1j * design["omega_mu"] * added_flux)


@jitable
def _psi(field: Record, z: int, r: int) -> complex:
    return complex(field["solution"][_NUMBERS[z, r]]) if r > 0 else 0j


@jitable
def _size(value: complex) -> float:
    """The same as `abs`, without its slow guard against overflow."""
    return math.sqrt(value.real * value.real + value.imag * value.imag)


@jitable
def apply_current(design: Record, field: Record, ampere_turns: float, heat: Floats) -> None:
    """Scale the last solution to the coil's current. This gives each node's `heat` [W], for both halves, and |H|."""
    scale = 4 * np.pi * design["omega_mu"] * ampere_turns * ampere_turns
    for z in range(END + 1):
        for r in range(SIDE + 1):
            psi = _psi(field, z, r)
            heat[z, r] = scale * field["eddy"][z, r] * (psi.real * psi.real + psi.imag * psi.imag)
    for z in range(END):
        length = field["positions"][z + 1] - field["positions"][z]
        for r in range(SIDE):
            inner, outer = field["radii"][r], field["radii"][r + 1]
            near_inner, near_outer = _psi(field, z, r), _psi(field, z, r + 1)
            far_inner, far_outer = _psi(field, z + 1, r), _psi(field, z + 1, r + 1)
            axial = _size(near_outer - near_inner + far_outer - far_inner) / (outer * outer - inner * inner)
            per_inner = 1 / inner if r > 0 else 0.0
            radial = _size((far_inner - near_inner) * per_inner + (far_outer - near_outer) * (1 / outer)) / (2 * length)
            field["strength"][z, r] = ampere_turns * _size(complex(axial, radial)) / field["permeability"][z, r]
