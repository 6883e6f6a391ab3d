"""Sobol indices: the share of each goal's variance over the design space that is due to each variable."""

from dataclasses import dataclass

import numpy as np

from objectives.arrays import Floats
from objectives.contract.details import Details, Sheet
from objectives.errors import InputError
from objectives.units import System
from studies.output.to_json import Json
from studies.problem.evaluation import evaluate_rows
from studies.problem.study import Study
from studies.sampling.samples import BATCH, SENSITIVITY, affordable, sobol_points

_SECONDS = 1.5
_RESAMPLES = 200
_LEAST_DESIGNS = 32
_TAIL, _TAIL_VARIANCE = 0.01, 0.7
"""If so few designs hold so much of the variance, the indices would say nothing about the other designs."""


@dataclass(frozen=True)
class Index:
    output: str
    variable: str
    first_order: tuple[float, float, float]
    """The estimate and its 95 % interval."""
    total: tuple[float, float, float]
    logarithmic: bool


@dataclass(frozen=True)
class Sensitivity:
    indices: list[Index]
    """Grouped by output, with the largest total index first."""
    samples: int

    @property
    def outputs(self) -> list[str]:
        return list(dict.fromkeys(index.output for index in self.indices))

    @property
    def note(self) -> str:
        return (
            f"Shares of the variance over the whole design space, feasible or not, from {self.samples:,} base samples, "
            "with 95 % intervals. The total includes what a variable does together with others."
        )

    def details(self) -> Details:
        def text(values: tuple[float, float, float]) -> str:
            return "{:.2f} ({:.2f} to {:.2f})".format(*np.clip(values, 0, 1) + 0.0)

        sheets = []
        for output in self.outputs:
            own = [index for index in self.indices if index.output == output]
            title = (
                f"Sobol indices of the logarithm of {output}" if own[0].logarithmic else f"Sobol indices of {output}"
            )
            rows = [[index.variable, text(index.total), text(index.first_order)] for index in own]
            sheets.append(
                Sheet(title, ("variable", "total", "alone"), rows, note=self.note * (output == self.outputs[-1]))
            )
        return Details(sheets=sheets)

    def to_json(self, system: System) -> Json:
        return {
            "sobol_samples": self.samples,
            "sobol": [
                {
                    "output": index.output,
                    "variable": index.variable,
                    **dict(zip(("first_order", "first_order_low", "first_order_high"), index.first_order, strict=True)),
                    **dict(zip(("total", "total_low", "total_high"), index.total, strict=True)),
                    "logarithmic": index.logarithmic,
                }
                for index in self.indices
            ],
        }


def check_samples(samples: int | None) -> None:
    if samples is not None and not _LEAST_DESIGNS <= samples <= 2**17:
        raise InputError("samples", f"{samples} is out of range", f"Give from {_LEAST_DESIGNS} to {2**17:,}.")


def sensitivity(study: Study, outputs: list[str] | None = None, samples: int | None = None) -> Sensitivity:
    """Saltelli's scheme, with his estimator of 2010 for the first order and Jansen's for the total.

    Every value of a choice or a stepped range is equally likely. The intervals come from a bootstrap.
    """
    check_samples(samples)
    names, width = outputs or [goal.name for goal in study.goals], len(study.variables)
    if not width:
        return Sensitivity([], 0)
    count = samples or affordable(_SECONDS, study.design_time * (width + 2), 128, 16_384)
    points = sobol_points(2 * width, count, study.search.seed, SENSITIVITY)
    first, second = (study.space.from_unit_cube(half) for half in (points[:, :width], points[:, width:]))
    mixed = (np.where(np.arange(width) == column, second, first) for column in range(width))
    values = np.stack([_outputs(study, rows, names) for rows in (first, second, *mixed)], axis=1)
    indices = [index for name, each in zip(names, values, strict=True) for index in _indices(study, name, each)]
    return Sensitivity(indices, count)


def _outputs(study: Study, rows: Floats, names: list[str]) -> Floats:
    batches = (
        evaluate_rows(study, rows[at : at + BATCH], wanted=frozenset(names)) for at in range(0, len(rows), BATCH)
    )
    return np.hstack([[evaluation[name] for name in names] for evaluation in batches])


def _indices(study: Study, name: str, values: Floats) -> list[Index]:
    values = values[:, np.isfinite(values).all(axis=0)]
    size = values.shape[1]
    if size < _LEAST_DESIGNS or np.ptp(values[:2]) <= 1e-12 * np.abs(values).max():
        return []
    squares = np.sort((values[:2] - values[:2].mean()).ravel() ** 2)
    logarithmic = bool(
        values.min() > 0 and squares[-int(2 * size * _TAIL + 1) :].sum() > _TAIL_VARIANCE * squares.sum()
    )
    values = np.log(values) if logarithmic else values
    values = values - values[:2].mean()
    first, second, mixed = values[0], values[1], values[2:]
    terms = np.vstack([(first**2 + second**2) / 2, second * (mixed - first), (mixed - first) ** 2 / 2])
    random = np.random.default_rng(0)
    weights = (np.bincount(random.integers(size, size=size), minlength=size) for _ in range(_RESAMPLES))
    sums = np.array([terms.sum(axis=1), *(terms @ each for each in weights)])
    shares = sums[:, 1:] / np.maximum(sums[:, :1], 1e-300)
    found = [
        (float(a), float(b), float(c))
        for a, b, c in zip(shares[0], *np.quantile(shares[1:], [0.025, 0.975], axis=0), strict=True)
    ]
    indices = [
        Index(name, variable.path, found[column], found[len(mixed) + column], logarithmic)
        for column, variable in enumerate(study.variables)
    ]
    return sorted(indices, key=lambda index: -index.total[0])
