"""What the residuals of a least-squares fit say about its parameters, and about single readings.

Residuals and Jacobians are in units of each reading's standard error. The model is taken as linear at the solution.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from objectives.arrays import Bools, Floats

NORMAL_95 = 1.96
"""95 % of a normal distribution lies within this many standard deviations."""
_SINGULAR = 1e-4
_SUSPECTS = 10
_LEAST_OUTLIER, _SURE_OUTLIER = 4.0, 10.0
"""In standard deviations of the other readings. Between the two, Student's t decides."""


@dataclass(frozen=True)
class Spread:
    half_widths: Floats
    """Half of each 95 % interval. It is infinite where the data say nothing, and NaN where their scatter is unknown."""
    correlation: Floats
    inflation: Floats
    """The factor by which the other parameters raise each one's variance."""
    idle: Bools
    """The parameters without effect on any reading."""


def spread_of(jacobian: Floats, residuals: Floats, outputs: NDArray[Any], stated: Bools, independent: float) -> Spread:
    """The covariance s²·(JᵀJ)⁻¹. `independent` is how many of the readings count as independent of each other."""
    from scipy.stats import t

    norms = np.linalg.norm(jacobian, axis=0)
    idle = norms < 1e-6
    norms = np.maximum(norms, 1e-300)
    scaled = np.where(idle, 0.0, jacobian / norms)
    strengths, directions = np.linalg.eigh(scaled.T @ scaled + np.diag(idle))
    blind = strengths < _SINGULAR**2
    covariance = directions / np.maximum(strengths, 1e-4 * _SINGULAR**2) @ directions.T
    inflation = np.diag(covariance)
    inverse = directions[:, ~blind] / strengths[~blind] @ directions[:, ~blind].T
    freedom = independent - int((~blind).sum()) + int(idle.sum())
    scatter = float(np.sqrt(residuals @ residuals / freedom)) if freedom > 0 else np.nan
    reach = scatter * float(t.ppf(0.975, max(freedom, 1)))
    if stated.all():
        reach = reach if scatter > 1 else NORMAL_95
    elif stated.any() and freedom > 0:
        reach = max(reach, NORMAL_95)
    half_widths = reach * np.sqrt(np.diag(inverse))
    if len(set(outputs.tolist())) > 1 and freedom > 0:
        by_output = _half_widths_by_output(scaled, inverse, residuals, outputs, stated)
        half_widths = np.maximum(half_widths, by_output)
    unknown = idle | ((directions[:, blind] ** 2).sum(axis=1) > 1e-3)
    correlation = covariance / np.sqrt(np.outer(inflation, inflation))
    return Spread(np.where(unknown, np.inf, half_widths / norms), correlation, inflation, idle)


def _half_widths_by_output(
    jacobian: Floats, inverse: Floats, residuals: Floats, outputs: NDArray[Any], stated: Bools
) -> Floats:
    """With each output's own scatter, so that a wrongly assumed weight does not make the intervals too narrow.

    This is the sandwich estimator, with the degrees of freedom of Satterthwaite (1946).
    """
    from scipy.stats import t

    influence = inverse @ jacobian.T
    leverage = (jacobian * influence.T).sum(axis=1)
    variance, doubt = np.zeros(len(inverse)), np.zeros(len(inverse))
    for output in set(outputs.tolist()):
        own = outputs == output
        freedom = float((1 - leverage[own]).sum())
        share = (influence[:, own] ** 2).sum(axis=1)
        mean_square = float((residuals[own] ** 2).sum()) / max(freedom, 1e-9)
        # A stated tolerance holds unless the residuals clearly contradict it.
        if stated[own].all() and (freedom < 1 or mean_square < 1 + 2 * np.sqrt(2 / freedom)):
            variance += share
        elif freedom >= 1:
            variance += mean_square * share
            doubt += (mean_square * share) ** 2 / freedom
    total_freedom = np.clip(variance**2 / np.maximum(doubt, 1e-6 * variance**2 + 1e-300), 1, 1e6)
    return np.asarray(t.ppf(0.975, total_freedom) * np.sqrt(variance))


def outliers(jacobian: Floats, residuals: Floats, outputs: NDArray[Any], least_scatter: Floats) -> list[int]:
    """The readings that a fit to all the others would miss by far more than it misses those.

    The measure is the externally studentized residual. `least_scatter` keeps a small miss among exact readings from
    counting. The worst reading is left out, and the search is repeated.
    """
    from scipy.stats import t

    found: list[int] = []
    kept = np.arange(len(residuals))
    while len(found) < _SUSPECTS:
        left, strengths, _ = np.linalg.svd(jacobian[kept], full_matrices=False)
        basis = left[:, strengths > _SINGULAR * strengths.max()]
        freedom = len(kept) - basis.shape[1] - 1
        if freedom < 1:
            break
        misses = residuals[kept] - basis @ (basis.T @ residuals[kept])
        room = np.maximum(1 - (basis**2).sum(axis=1), 1e-6)
        scores = {}
        for suspect in np.argsort(-np.abs(misses) / np.sqrt(room) / least_scatter[kept])[:_SUSPECTS].tolist():
            without = np.delete(misses + basis @ basis[suspect] * misses[suspect] / room[suspect], suspect)
            peers = without[np.delete(outputs[kept], suspect) == outputs[kept[suspect]]]
            scatter = _scatter(peers) if len(peers) > 1 else np.sqrt(without @ without / freedom)
            score = abs(misses[suspect]) / np.sqrt(room[suspect]) / max(scatter, least_scatter[kept[suspect]])
            peers_freedom = min(freedom, len(peers) - 1) if len(peers) > 1 else freedom
            threshold = np.clip(t.ppf(1 - 0.01 / len(kept), peers_freedom), _LEAST_OUTLIER, _SURE_OUTLIER)
            scores[suspect] = score / threshold
        worst = max(scores, key=scores.__getitem__)
        if scores[worst] < 1:
            break
        found.append(int(kept[worst]))
        kept = np.delete(kept, worst)
    return found


def _scatter(misses: Floats) -> float:
    """A standard deviation. Among many readings it comes from the median, so that one bad one cannot hide another."""
    if len(misses) < 7:
        return float(np.sqrt(misses @ misses / (len(misses) - 1)))
    return min(float(np.sqrt(misses @ misses / (len(misses) - 1))), 2 * float(np.median(np.abs(misses))))
