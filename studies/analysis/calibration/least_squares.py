"""Weighted least squares of parameters against measurements, with their covariance."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from objectives.arrays import Bools, Floats
from studies.analysis.calibration.fit_statistics import NORMAL_95, outliers, spread_of
from studies.sampling.parameters import Parameter

ASSUMED_KELVINS, ASSUMED_SHARE = 2.0, 0.02
"""The standard errors that weigh readings without a tolerance against each other."""
_AT_BOUND = 1e-3
_ROWS_FOR_OWN_SCATTER = 5
_PULL = 1e-4
"""The weight that holds parameters near their start where the data cannot separate them."""
_NO_EFFECT, _EXACT = 1e-6, 1e-4
"""In standard errors. Readings that a fit meets exactly, such as one typed twice, do not show their scatter."""
_SCAN, _DECADES = 25, 14


@dataclass(frozen=True)
class Adjusted:
    """A parameter, and the coordinate in which it is fitted: its logarithm, unless it may be zero or negative."""

    parameter: Parameter
    start: float
    bounds: tuple[float, float]

    @property
    def log(self) -> bool:
        return self.bounds[0] >= 0 and not self.parameter.unit.is_temperature

    @property
    def scale(self) -> float:
        return 100.0 if self.parameter.unit.is_temperature else abs(self.start) or min(float(np.ptp(self.bounds)), 1.0)

    @property
    def coordinate_bounds(self) -> tuple[float, float]:
        low, high = self.bounds
        if self.log:
            high = min(high, 1e30)
            low = low or min(self.start or high, high) * 10.0 ** -(6 if self.start else _DECADES)
        return self.coordinate(low), self.coordinate(high)

    def coordinate(self, value: float) -> float:
        return float(np.log(max(value, 1e-300))) if self.log else value / self.scale

    def value(self, coordinates: Floats) -> Floats:
        return np.clip(np.exp(coordinates) if self.log else coordinates * self.scale, *self.bounds)


@dataclass(frozen=True)
class Readings:
    """What a fit is to match, with one item for each reading."""

    outputs: NDArray[Any]
    values: Floats
    tolerances: Floats
    """The 95 % bounds; NaN where none is stated."""
    in_kelvin: Bools
    independent: float | None = None
    """For readings that follow each other closely in time: how many of them count as independent."""
    step: float = 1e-3
    """The relative step of the finite differences. It must be well above the noise of the model's own solvers."""


@dataclass(frozen=True)
class Solution:
    values: Floats
    half_widths: Floats
    """Half of each 95 % interval. It is infinite where the data say nothing, and NaN where their scatter is unknown."""
    correlation: Floats
    inflation: Floats
    """The factor by which the other parameters raise each one's variance."""
    at_bound: Bools
    idle: Bools
    """The parameters without effect on any reading."""
    unmoved: Bools
    """The readings that no parameter has an effect on."""
    before: Floats
    after: Floats
    misfit: float
    """The root mean square of the residuals in their stated standard errors; 0 without tolerances."""
    converged: bool
    weighed_by_scatter: bool
    """Each output had enough readings to be weighed by its own scatter."""
    outliers: list[int]
    """The positions of the readings that are far from the rest."""


class Problem:
    def __init__(self, adjusted: list[Adjusted], readings: Readings, computed: Callable[[Floats], Floats]) -> None:
        """`computed` gives a row of the readings for each row of the parameters' values."""
        self._adjusted, self._readings, self._computed = adjusted, readings, computed
        self._names, self._values = readings.outputs, readings.values
        self._stated = np.isfinite(readings.tolerances)
        # The error of most readings grows with their size, and a pressure may span decades: compare those as ratios.
        self._ratio = ~readings.in_kelvin & ~self._stated & (self._values > 0)
        largest = np.ones(len(self._values))
        for name in set(self._names.tolist()):
            largest[self._names == name] = np.abs(self._values[self._names == name]).max() or 1.0
        assumed = np.where(readings.in_kelvin, ASSUMED_KELVINS, ASSUMED_SHARE * np.where(self._ratio, 1.0, largest))
        self._first_errors = np.where(self._stated, readings.tolerances / NORMAL_95, assumed)
        self._errors = self._first_errors.copy()
        self._low, self._high = np.array([each.coordinate_bounds for each in adjusted]).T

    def _values_at(self, coordinates: Floats) -> Floats:
        return np.column_stack([each.value(column) for each, column in zip(self._adjusted, coordinates.T, strict=True)])

    def _residuals(self, coordinates: Floats) -> Floats:
        computed = self._computed(self._values_at(coordinates))
        with np.errstate(all="ignore"):
            ratio = computed / self._values
            # Far below the measurement the logarithm goes on as a line, so that zero and less still have a slope.
            logarithm = np.where(ratio > 1e-6, np.log(ratio), np.log(1e-6) + (ratio - 1e-6) * 1e6)
        scaled: Floats = np.where(self._ratio, logarithm, computed - self._values) / self._errors
        return np.nan_to_num(scaled, nan=1e6)

    def _jacobian(self, at: Floats) -> Floats:
        steps = self._readings.step * np.eye(len(at))
        above, below = np.minimum(at + steps, self._high), np.maximum(at - steps, self._low)
        residuals = self._residuals(np.vstack([above, below]))
        return np.asarray((residuals[: len(at)] - residuals[len(at) :]).T / np.diag(above - below))

    def _start(self) -> Floats:
        """A parameter that starts at zero, or decades off, has no slope to follow, so scan for its size."""
        at = np.clip([each.coordinate(each.start) for each in self._adjusted], self._low, self._high)
        for column, each in enumerate(self._adjusted):
            if each.log and (each.start == 0 or np.abs(self._jacobian(at)[:, column]).max() < 0.1):
                trials = np.tile(at, (_SCAN + 1, 1))
                trials[1:, column] = np.linspace(self._low[column], self._high[column], _SCAN)
                at = trials[np.argmin((self._residuals(trials) ** 2).sum(axis=1))]
        return np.asarray(at)

    def solve(self) -> Solution:
        from scipy.optimize import least_squares

        before = self._computed(np.array([[each.start for each in self._adjusted]]))[0]
        start = at = self._start()

        def residuals(x: Floats) -> Floats:
            return np.append(self._residuals(x[None])[0], _PULL * (x - start))

        def jacobian(x: Floats) -> Floats:
            return np.vstack([self._jacobian(x), _PULL * np.eye(len(x))])

        for round in range(3):
            found = least_squares(residuals, at, jacobian, (self._low, self._high), max_nfev=100)
            at = found.x
            if round == 2 or not self._reweigh(at):
                break
        return self._solution(at, before, converged=found.status > 0, weighed_by_scatter=round > 0)

    def _reweigh(self, at: Floats) -> bool:
        """Weigh each output by its own scatter, where there are several and each has enough rows to show it."""
        counts = Counter(self._names.tolist())
        if len(counts) < 2 or min(counts.values()) < max(_ROWS_FOR_OWN_SCATTER, len(at) + 2) or self._stated.any():
            return False
        residuals = self._residuals(at[None])[0]
        leverage = (np.linalg.svd(self._jacobian(at), full_matrices=False)[0] ** 2).sum(axis=1)
        for name in counts:
            own = self._names == name
            self._errors[own] *= max(np.sqrt((residuals[own] ** 2).sum() / (1 - leverage[own]).sum()), 1e-2)
        return True

    def _solution(self, at: Floats, before: Floats, converged: bool, weighed_by_scatter: bool) -> Solution:
        jacobian, residuals = self._jacobian(at), self._residuals(at[None])[0]
        independent = self._readings.independent
        # A reading that no parameter moves says nothing about them, so its residual is no measure of their scatter.
        deaf = (np.abs(jacobian).max(axis=1) < _NO_EFFECT) & (not independent)
        used = ~deaf | deaf.all()
        count = independent or int(used.sum())
        spread = spread_of(jacobian[used], residuals[used], self._names[used], self._stated[used], count)
        half_widths = spread.half_widths
        if not (independent or self._stated[used].any()) and np.abs(residuals[used]).max() < _EXACT:
            half_widths = np.where(np.isfinite(half_widths), np.nan, half_widths)
        values = self._values_at(at[None])[0]
        slopes = [value if each.log else each.scale for each, value in zip(self._adjusted, values, strict=True)]
        least_scatter = self._first_errors / self._errors
        return Solution(
            values=values,
            half_widths=half_widths * slopes,
            correlation=spread.correlation,
            inflation=spread.inflation,
            at_bound=np.minimum(at - self._low, self._high - at) < _AT_BOUND,
            idle=spread.idle,
            unmoved=deaf,
            before=before,
            after=self._computed(values[None])[0],
            misfit=float(np.sqrt(np.mean(residuals[self._stated] ** 2))) if self._stated.any() else 0.0,
            converged=converged,
            weighed_by_scatter=weighed_by_scatter,
            outliers=[] if independent else outliers(jacobian, residuals, self._names, least_scatter),
        )
