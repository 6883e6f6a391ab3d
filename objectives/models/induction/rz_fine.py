"""One billet in r and z on a fine grid, for `furnace verify`.

The equations are those of `rz_field` and `rz_kernel`. Here the grid has any size, and SciPy solves the whole field and
each whole time step. Arrays over a grid are indexed [z, r], and heats are those of both halves of the billet.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from objectives.arrays import Floats, Record
from objectives.models.induction import cycle_kernel
from objectives.models.induction.radial import TABLE_STEPS, relative_permeability

CELLS = 24
"""Along the radius, and along half the length. The grid that it is compared with has half as many."""
_STEPS_PER_CELL = 12
_MOST_STEPS = 4000
_GIVE_UP = 6.0
"""A cycle ends unfinished when the coil has induced this many times the heat that the billet needs."""
_FIRST_SOLUTIONS, _MAGNETIC_INTERVAL, _NON_MAGNETIC_INTERVAL = 8, 2, 6
_FAR_AWAY = 12.0
"""The distance at which the field is 0, over the largest radius or half length."""


@dataclass(frozen=True)
class Heated:
    """The billet when its surface at mid-length has reached the final temperature, or the cycle is given up."""

    radii: Floats
    positions: Floats
    temperatures: Floats
    time: float
    shortfall: float
    converged: bool

    @property
    def section_shares(self) -> Floats:
        return np.asarray(np.diff(_faces(self.radii) ** 2) / self.radii[-1] ** 2)


def _faces(nodes: Floats) -> Floats:
    return np.concatenate([nodes[:1], (nodes[1:] + nodes[:-1]) / 2, nodes[-1:]])


def _extended(nodes: Floats, stop: float, first_cell: float, growth: float) -> Floats:
    """The nodes, continued to `stop` with growing cells."""
    count = max(math.ceil(math.log1p((stop - nodes[-1]) * (growth - 1) / first_cell) / math.log(growth)), 1)
    shares = np.cumsum(growth ** np.arange(count))
    return np.concatenate([nodes, nodes[-1] + (stop - nodes[-1]) * shares / shares[-1]])


def _network(across: Floats, along: Floats, diagonal: Floats) -> sparse.csc_array:
    """The matrix of a grid with these conductances to the next node in r and in z, and from each node to zero."""
    columns = diagonal.shape[1]
    total = diagonal + np.pad(across, ((0, 0), (0, 1))) + np.pad(across, ((0, 0), (1, 0)))
    total = total + np.pad(along, ((0, 1), (0, 0))) + np.pad(along, ((1, 0), (0, 0)))
    in_r, in_z = -np.pad(across, ((0, 0), (0, 1))).ravel()[:-1], -along.ravel()
    bands: list[Any] = [total.ravel(), in_r, in_r, in_z, in_z]
    return sparse.diags_array(bands, offsets=[0, 1, -1, columns, -columns], shape=(total.size, total.size)).tocsc()


class _Field:
    """The eddy currents, from ψ = rA/μ₀ in the billet and in the air around it."""

    def __init__(self, design: Record, radii: Floats, positions: Floats) -> None:
        self._design, self._billet = design, (slice(len(positions)), slice(len(radii)))
        cells, coil_end = len(radii) - 1, design["coil_half_length"]
        first, growth = radii[-1] / cells, 1 + 8 / cells
        far = _FAR_AWAY * max(coil_end, positions[-1], design["sheet_radius"])
        r = _extended(radii, design["sheet_radius"], first, growth)
        sheet, z = len(r) - 1, positions
        if coil_end > positions[-1] + 1e-3 * first:
            z = _extended(z, coil_end, first, growth)
        self._r = _extended(r, far, r[-1] - r[-2], growth)
        self._z = _extended(z, far, max(z[-1] - z[-2], first), growth)
        self._source = np.zeros((len(self._z), len(self._r)))
        self._source[:, sheet] = np.diff(np.minimum(_faces(self._z), coil_end)) / (2 * coil_end)
        self._areas = np.outer(np.diff(_faces(positions)), np.r_[0, np.diff(_faces(radii))[1:] / radii[1:]])
        self._strength = np.full((len(positions) - 1, cells), cycle_kernel.FIRST_FIELD)
        self._empty_flux = self._solve(np.ones_like(self._strength), np.zeros_like(self._areas))[1].real
        self.is_magnetic = False

    def _solve(self, permeability: Floats, eddy: Floats) -> tuple[Floats, complex]:
        """ψ in the billet for one ampere-turn, and the flux through the coil's mean turn over μ₀."""
        r, lengths = self._r, np.diff(self._z)[:, None]
        reluctivity, diagonal = np.ones((len(lengths), len(r) - 1)), np.zeros(self._source.shape, dtype=complex)
        reluctivity[: len(permeability), : permeability.shape[1]] = 1 / permeability
        diagonal[self._billet] = 1j * eddy
        # Each cell links its corners along its edges.
        across = np.pad(reluctivity * lengths / np.diff(r**2), ((1, 1), (0, 0)))
        along = np.pad(reluctivity * np.diff(r) / (2 * lengths), ((0, 0), (1, 1)))
        across, along = across[1:] + across[:-1], (along[:, 1:] + along[:, :-1]) / np.r_[np.inf, r[1:]]
        # ψ is 0 on the axis and far away, so the links to those nodes go to zero.
        diagonal[:, 1] += across[:, 0]
        diagonal[:, -2] += across[:, -1]
        diagonal[-2] += along[-1]
        free, psi = (slice(-1), slice(1, -1)), np.zeros_like(diagonal)
        matrix = _network(across[free], along[free], diagonal[free])
        psi[free] = spsolve(matrix, self._source[free].ravel() + 0j, "MMD_AT_PLUS_A").reshape(psi[free].shape)
        return psi[self._billet], complex(4 * np.pi * (self._source * psi).sum())

    def induce(self, temperatures: Floats, resistivity: Floats) -> Floats:
        """The heat [W] that each node takes at the current that the supply gives."""
        design, pairs = self._design, temperatures[1:] + temperatures[:-1]
        curie_ratios = (pairs[:, 1:] + pairs[:, :-1]) / 4 * design["per_curie"]
        permeability = np.vectorize(relative_permeability, [float])(curie_ratios, design["saturation"], self._strength)
        self.is_magnetic = bool((permeability > 1).any())
        eddy = design["omega_mu"] * self._areas / (resistivity * design["resistivity_factor"])
        psi, flux = self._solve(permeability, eddy)
        added = design["turns"] ** 2 * 1j * design["omega_mu"] * (flux - self._empty_flux)
        impedance = design["coil_resistance"] + max(added.real, 0.0), design["coil_reactance"] + added.imag
        psi = psi * design["turns"] * math.sqrt(cycle_kernel.supplied_squared_current(design, *impedance))
        r, z = self._r[self._billet[1]], self._z[self._billet[0]]
        by_r, by_z = (
            np.diff(psi, axis=1) / np.diff(r**2),
            np.diff(psi / np.r_[np.inf, r[1:]], axis=0) / np.diff(z)[:, None],
        )
        self._strength = np.hypot(abs(by_r[1:] + by_r[:-1]), abs(by_z[:, 1:] + by_z[:, :-1]) / 2) / permeability
        return np.asarray(4 * np.pi * design["omega_mu"] * eddy * abs(psi) ** 2)


class _Billet:
    """The conduction in the billet, and its losses."""

    def __init__(self, design: Record, radii: Floats, positions: Floats) -> None:
        self._design, self._lining = design, np.full(len(positions), design["water"])
        self._lengths = np.diff(_faces(positions)) / positions[-1]
        self._sections = np.diff(_faces(radii) ** 2) / radii[-1] ** 2
        self.masses = design["mass"] * np.outer(self._lengths, self._sections)
        self._across = design["conduction"] * np.outer(self._lengths, _faces(radii)[1:-1] / np.diff(radii))
        axial = design["conduction"] * radii[-1] ** 2 / (2 * positions[-1])
        self._along = axial * np.outer(1 / np.diff(positions), self._sections)

    def losses(self, temperatures: Floats) -> tuple[Floats, Floats]:
        """The heat [W] that each node loses, and the derivative of the end's radiation."""
        design, losses, slopes = self._design, np.zeros_like(temperatures), np.zeros_like(temperatures)
        for z, surface in enumerate(temperatures[:, -1]):
            self._lining[z], flow = cycle_kernel.side_loss(design, surface, self._lining[z])
            losses[z, -1] = self._lengths[z] * flow
        radiation = design["end_radiation"] * self._sections
        losses[-1] += radiation * (temperatures[-1] ** 4 - design["ambient_fourth"])
        slopes[-1] = 4 * radiation * temperatures[-1] ** 3
        return losses, slopes

    def rises(self, temperatures: Floats, conductivity: Floats, gains: Floats, stiffness: Floats) -> Floats:
        """One implicit step. `stiffness` [W/K] is each node's heat capacity over the step's duration."""
        across = self._across * (conductivity[:, 1:] + conductivity[:, :-1]) / 2
        matrix = _network(across, self._along * (conductivity[1:] + conductivity[:-1]) / 2, stiffness)
        conducted = matrix @ temperatures.ravel() - (stiffness * temperatures).ravel()
        return np.asarray(spsolve(matrix, gains.ravel() - conducted, "MMD_AT_PLUS_A")).reshape(temperatures.shape)


def heat_finely(design: Record, properties: Floats, cells: int) -> Heated:
    """`design` is a `cycle_kernel.DESIGN`, and `properties` are the tables that it refers to."""
    shares = np.linspace(1, 0, cells + 1)
    radii, positions = design["radius"] * (1 - shares**2.5), design["half_length"] * (1 - shares**2)
    field, billet = _Field(design, radii, positions), _Billet(design, radii, positions)
    table = properties[int(design["first_row"]) :][: TABLE_STEPS + 1, :4]
    enthalpy, needed = np.full(billet.masses.shape, design["first"]), design["last"] - design["first"]
    full_step = 1 / (_STEPS_PER_CELL * cells)
    share, spent, time, next_solution, reached = cycle_kernel.FIRST_STEP_SHARE * full_step, 0.0, 0.0, 0, False
    for step in range(_MOST_STEPS + 1):
        temperatures, resistivity, conductivity, specific_heat = (
            np.interp(enthalpy / design["spacing"], np.arange(len(table)), column) for column in table.T
        )
        if reached or share < cycle_kernel.NO_STEP or step == _MOST_STEPS:
            break
        if step == next_solution:
            # A magnetic billet's permeability must settle before the first step.
            for _ in range(_FIRST_SOLUTIONS if step == 0 and design["saturation"] else 1):
                heat = field.induce(temperatures, resistivity)
            next_solution += _MAGNETIC_INTERVAL if field.is_magnetic else _NON_MAGNETIC_INTERVAL
        (losses, slopes), power = billet.losses(temperatures), max(heat.sum(), cycle_kernel.LEAST_POWER)
        duration = share * design["mass"] * needed / max(power, abs(losses.sum()))
        stiffness = billet.masses * specific_heat / duration + slopes
        gains = specific_heat * billet.rises(temperatures, conductivity, heat - losses, stiffness)
        wanted = design["last"] - enthalpy[0, -1]
        reached = bool(gains[0, -1] >= wanted)
        part = wanted / gains[0, -1] if reached else 1.0
        enthalpy, time, spent = enthalpy + part * gains, time + part * duration, spent + share
        share = cycle_kernel.next_step_share(share, full_step, gains[0, -1] / needed, losses.sum() / power)
        share = min(share, _GIVE_UP - spent)
    shortfall = 0.0 if reached else design["final"] - temperatures[0, -1]
    return Heated(radii, positions, temperatures, float(time), float(shortfall), step < _MOST_STEPS)
