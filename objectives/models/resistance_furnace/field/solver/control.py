"""The control zones: each gives the power at which its thermocouple reads its set point."""

from abc import ABC, abstractmethod
from contextlib import suppress

import numpy as np

from objectives.arrays import Bools, Floats, Ints, Records
from objectives.models.resistance_furnace.field.solver.layout import Plan
from objectives.models.resistance_furnace.field.solver.patches import Patches, bank_cover

_WORST_CONDITION = 1e9
"""Beyond this, two thermocouples read the same whatever the zones do."""


class Zones:
    """The banks of each zone, on the patches. A zone whose banks have no power drops out."""

    def __init__(self, plan: Plan, designs: Records, patches: Patches) -> None:
        cover = bank_cover(plan, designs, patches)
        shares = designs["share"][:, :, None] * (designs["zone"][:, :, None] == range(designs["set_points"].shape[1]))
        totals = shares.sum(axis=1, keepdims=True)
        self.is_active: Bools = totals[:, 0] > 0
        self.sources: Floats = (cover / cover.sum(axis=1, keepdims=True)) @ (shares / np.where(totals > 0, totals, 1))
        """Where one watt of each zone goes, by design, patch and zone."""
        self.bank_shares: Floats = cover / patches.areas[:, :, None]
        """The share of each patch that each bank covers."""
        self._zone_shares = self.bank_shares @ np.sign(shares)

    def responses(self, sight: Floats) -> Floats:
        """The share of the sphere that a zone's banks fill for its own thermocouple, less the most for another."""
        seen, is_own = sight @ self._zone_shares, np.eye(self.is_active.shape[1], dtype=bool)
        others = np.where(self.is_active[:, :, None] & ~is_own, seen, 0.0)
        return np.asarray(seen[:, is_own] - others.max(axis=1))

    def hold(
        self, balance: Floats, sources: Floats, losses: Floats, readings: Floats, targets: Floats, among: Ints | slice
    ) -> tuple[Floats, Floats]:
        """Solve balance·x + losses = sources·P with readings·x = targets, for x and the zones' powers P.

        The arrays are those of the designs `among` this group. Both results are NaN where the system is singular.
        """
        is_active, identity = self.is_active[among], np.eye(targets.shape[1])
        solved = solve_each(balance, np.concatenate([sources, losses[:, :, None]], axis=2))
        read = readings @ solved
        is_pair = is_active[:, :, None] & is_active[:, None, :]
        gains = np.where(is_pair, read[:, :, :-1], 0.0)
        gains += np.abs(gains).max(axis=(1, 2), keepdims=True) * identity * ~is_pair
        powers = solve_each(gains, np.where(is_active, targets + read[:, :, -1], 0.0)[:, :, None])
        if len(identity) > 1:
            powers[~(np.linalg.cond(np.nan_to_num(gains, posinf=0.0, neginf=0.0)) < _WORST_CONDITION)] = np.nan
        return (solved[:, :, :-1] @ powers)[:, :, 0] - solved[:, :, -1], powers[:, :, 0]


class Field(ABC):
    """The solved fields of designs with the same grid. A design that has no solution has NaN."""

    powers: Floats
    """Of each zone [W]."""
    responses: Floats
    """See `Zones.responses`."""
    losses: Floats
    """All that the furnace loses [W], from its temperatures."""
    hottest_wall: Floats
    bank_temperatures: Floats
    """The temperature [K] at which each bank is rated."""

    @abstractmethod
    def read(self, points: Floats) -> Floats:
        """The readings [K] of thermocouples, by design and point."""


def solve_each(matrices: Floats, sides: Floats) -> Floats:
    """`np.linalg.solve`, but a singular matrix gives NaN and leaves the other designs as they are."""
    try:
        return np.linalg.solve(matrices, sides).astype(float, copy=False)
    except np.linalg.LinAlgError:
        solved = np.full(sides.shape, np.nan)
        for design in range(len(solved)):
            with suppress(np.linalg.LinAlgError):
                solved[design] = np.linalg.solve(matrices[design], sides[design])
        return solved


def applied(matrices: Floats, vectors: Floats) -> Floats:
    """Each design's matrix times its vector."""
    return (matrices @ vectors[:, :, None])[:, :, 0]
