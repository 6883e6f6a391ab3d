"""A load in a furnace that is already hot: the least time, and the flux that a longer time needs."""

from dataclasses import dataclass

import numpy as np

from objectives.arrays import Floats
from objectives.models.resistance_furnace.load.charge import Charge, Exchange

_CELLS = 32
_SHARES = (1 - np.cos(np.linspace(0, np.pi, _CELLS + 1)))[:, None] / 2
"""Shares of the way to the target. They are closest at the end, where heating is slow, and at the start."""


@dataclass(frozen=True)
class HeatingPath:
    """The way to the target in small portions of heat. Arrays have one row for each portion."""

    area: Floats
    temperatures: Floats
    """The load's temperature at the end of each portion."""
    heats: Floats
    slowness: Floats
    """The mean of 1/flux over each portion, with unlimited power."""
    first_flux: Floats

    @staticmethod
    def of(charge: Charge, exchange: Exchange, furnace: Floats) -> "HeatingPath":
        rise = charge.target - charge.start
        edges, widths = charge.start + rise * _SHARES, rise * np.diff(_SHARES, axis=0)
        # At the logarithmic mean of the difference, a cell is exact for a constant coefficient.
        differences = widths / np.log1p(widths / (furnace - edges[1:]))
        steps = np.minimum(charge.step_temperatures, charge.target)
        return HeatingPath(
            exchange.area,
            np.vstack([edges[1:], steps]),
            np.vstack([np.diff(charge.sensible_heat(edges), axis=0), charge.step_heats]),
            1 / exchange.flux(furnace, np.vstack([furnace - differences, steps])),
            exchange.flux(furnace, charge.start),
        )

    def durations(self, flux: Floats) -> Floats:
        """The time [s] of each portion, when the heaters give the load no more than `flux`."""
        return self.heats * np.maximum(self.slowness, 1 / flux) / self.area

    @property
    def minimum_time(self) -> Floats:
        return np.asarray((self.heats * self.slowness).sum(axis=0) / self.area)

    def flux_for(self, time: Floats) -> Floats:
        """The least flux that reaches the target in `time`; where none does, the most that the load can take."""
        # The time is convex and piecewise linear in 1/flux, so Newton's steps from the mean flux end on the root.
        budget, unlimited = time * self.area, self.heats * self.slowness
        possible = budget > unlimited.sum(axis=0)
        slowness = budget / self.heats.sum(axis=0)
        for _ in self.heats:
            capped = self.slowness <= slowness
            capped_heat = (self.heats * capped).sum(axis=0)
            better = (budget - (unlimited * ~capped).sum(axis=0)) / np.where(capped_heat > 0, capped_heat, np.nan)
            moves = possible & (better < slowness)
            if not moves.any():
                break
            slowness = np.where(moves, better, slowness)
        return np.where(possible, np.minimum(1 / slowness, self.first_flux), self.first_flux)
