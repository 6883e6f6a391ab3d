"""Designs as the search sees them: rows of codes with goals and a violation."""

import math
from dataclasses import dataclass, fields, replace

import numpy as np

from objectives.arrays import Bools, Floats, Ints
from objectives.numerics.kernels import always_compile
from studies.problem.evaluation import Evaluation, evaluate_rows
from studies.problem.study import Study
from studies.search import pareto as fronts

RELIABILITY = "reliability"
LARGEST_VIOLATION = 1e12
UNRELIABLE = 1e-3
"""The largest violation that missing the wanted reliability adds."""
_LAYERS = 6
"""The number of successive fronts of a batch that are sampled in turn. What a reliable one dominates is skipped."""
_COMPARED_AT_ONCE = 256
_SPACE_SIZES, _SAMPLES_A_DESIGN = (1e4, 1e7), (16, 256)
"""Typical samples for each design of a robust search. In a larger space, more designs lie close to a limit."""
_CONFIRMATION_SECONDS, _LEAST_CONFIRMED = 10.0, 30


@dataclass(frozen=True)
class Scores:
    rows: Floats
    """An unused variable has the code 0."""
    goals: Floats
    """Signed so that less is better."""
    violation: Floats
    unused: Bools
    found: Floats
    """The number of evaluations that the search had made before this design. It is 0 where that is not known."""

    def __len__(self) -> int:
        return len(self.violation)

    def __getitem__(self, designs: Ints | Bools | slice) -> "Scores":
        if isinstance(designs, slice):
            return Scores(*(getattr(self, part.name)[designs] for part in fields(self)))
        index = np.flatnonzero(designs) if designs.dtype == bool else designs
        return Scores(*(getattr(self, part.name).take(index, axis=0) for part in fields(self)))

    def __add__(self, other: "Scores") -> "Scores":
        return Scores(*(np.concatenate([getattr(self, part.name), getattr(other, part.name)]) for part in fields(self)))

    @staticmethod
    def empty(study: Study) -> "Scores":
        width = len(study.variables)
        rows, goals = np.empty((0, width)), np.empty((0, len(study.goals)))
        return Scores(rows, goals, np.empty(0), np.empty((0, width), dtype=bool), np.empty(0))

    @staticmethod
    def of(rows: Floats, evaluation: Evaluation) -> "Scores":
        plain = np.where(evaluation.unused, 0.0, rows)
        return Scores(plain, evaluation.goals, evaluation.violation, evaluation.unused, np.zeros(len(rows)))

    def counted_from(self, first: float) -> "Scores":
        return replace(self, found=first + np.arange(len(self), dtype=float))

    def arrays(self, name: str) -> dict[str, Floats]:
        return {f"{name}.{part.name}": getattr(self, part.name) for part in fields(self)}

    @staticmethod
    def from_arrays(arrays: dict[str, Floats], name: str) -> "Scores":
        # A released run folder does not say when its designs were found.
        arrays = {f"{name}.found": np.zeros(len(arrays[f"{name}.violation"])), **arrays}
        return Scores(*(arrays[f"{name}.{part.name}"] for part in fields(Scores)))  # type: ignore[arg-type]


def dominated(goals: Floats, by: Floats) -> Bools:
    found = np.zeros(len(goals), dtype=bool)
    # Each part is spread over a sorted front, so the first parts settle most designs.
    parts = math.ceil(len(by) / _COMPARED_AT_ONCE)
    for part in range(parts):
        rest, others = np.flatnonzero(~found), np.asfortranarray(by[part::parts])
        no_worse, equal = np.ones((2, len(rest), len(others)), dtype=bool)
        for own, other in zip(goals[rest].T, others.T, strict=True):
            no_worse &= other <= own[:, None]
            equal &= other == own[:, None]
        found[rest] = (no_worse & ~equal).any(axis=1)
    return found


def judge(study: Study, rows: Floats, best: Scores | None = None, least_gain: float = 0.0) -> Evaluation:
    """Evaluate designs for a search, computing only what the goals and limits need.

    A robust search samples each design that is feasible at its nominal inputs. Given the `best` designs so far, it
    samples only those that could join them. A model may also skip a costly check of a design that would improve on
    them by less than `least_gain`, a share of the front's range in each goal.
    """

    def is_dominated(goals: Floats) -> Bools:
        assert best is not None
        marked = np.asarray(np.isfinite(goals).all(axis=1))
        handicapped = fronts.rounded(goals[marked] + least_gain * np.ptp(best.goals, axis=0))
        marked[marked] = dominated(handicapped, fronts.rounded(best.goals))
        return marked

    evaluation = evaluate_rows(study, rows, wanted=frozenset(), cut_short=bool(best), is_dominated=is_dominated)
    if study.search.reliability:
        shortfall = _shortfall(evaluation, rows, best)
        # This violation is kept small, so that a design that fails at its nominal inputs ranks behind the others.
        evaluation.violations[RELIABILITY] = UNRELIABLE * (1 - 1 / (1 + np.maximum(shortfall, 0.0)))
        evaluation.violation = evaluation.violation + evaluation.violations[RELIABILITY]
    return evaluation


def _shortfall(evaluation: Evaluation, rows: Floats, best: Scores | None) -> Floats:
    from studies.sampling.reliability import search_check

    check = search_check(evaluation.study)
    rows = np.where(evaluation.unused, 0.0, rows)
    shortfall, waiting = np.where(evaluation.feasible, 0.0, np.inf), np.flatnonzero(evaluation.feasible)
    if best is not None:
        goals = fronts.rounded(evaluation.goals)
        waiting = waiting[~dominated(goals[waiting], fronts.rounded(best.goals))]
        for _ in range(_LAYERS):
            leading = fronts.nondominated(goals[waiting])
            layer, waiting = waiting[leading], waiting[~leading]
            shortfall[layer] = check.shortfall(rows[layer])
            waiting = waiting[~dominated(goals[waiting], goals[layer[shortfall[layer] <= 0]])]
    shortfall[waiting] = check.shortfall(rows[waiting])
    return shortfall


def score(study: Study, rows: Floats, best: Scores | None = None, least_gain: float = 0.0) -> Scores:
    return Scores.of(rows, judge(study, rows, best, least_gain))


def warm_up(study: Study) -> None:
    """Load the compiled solvers in advance, so that loading does not count as time spent searching."""
    always_compile()
    size = int(np.clip(0.01 / judging_time(study), 1, 32))
    judge(study, study.space.sample(size, np.random.default_rng(0)), Scores.empty(study))


def judging_time(study: Study) -> float:
    """The approximate seconds that `judge` takes for one design."""
    if not study.search.reliability:
        return study.design_time
    size = min(study.space.size or math.inf, _SPACE_SIZES[1])
    return study.design_time * float(np.interp(math.log(size), np.log(_SPACE_SIZES), _SAMPLES_A_DESIGN))


def may_be_thinned(study: Study, front: Scores) -> bool:
    """Whether a robust front is large, in a space that is large."""
    return len(front) >= _LEAST_CONFIRMED and (study.space.size or math.inf) > _SPACE_SIZES[0]


def confirmed(study: Study, front: Scores) -> Scores:
    """The finished front as users get it. A robust front keeps only the designs that pass on new samples too."""
    if not (study.search.reliability and len(front)):
        return front
    from studies.sampling.reliability import confirmation_check

    check = confirmation_check(study)
    seconds = min(_CONFIRMATION_SECONDS, study.search.time or np.inf)
    most = max(int(seconds / (study.design_time * check.samples.count / 8)), _LEAST_CONFIRMED)
    if len(front) > most and may_be_thinned(study, front):
        front = front[fronts.thin(front.goals, most)]
    return front[check.shortfall(front.rows) <= 0]


@dataclass(frozen=True)
class Judged:
    designs: Scores
    limits: list[dict[str, float]]
    """For each design, the scaled violation of every limit that applies."""


def judged(study: Study, rows: Floats) -> Judged:
    """Designs with all that a trial records."""
    evaluation = judge(study, rows)
    columns = {name: violation.tolist() for name, violation in evaluation.violations.items()}
    limits = [
        {
            name: min(max(column[at], -LARGEST_VIOLATION), LARGEST_VIOLATION)
            for name, column in columns.items()
            if column[at] > -np.inf
        }
        for at in range(len(rows))
    ]
    return Judged(Scores.of(rows, evaluation), limits)
