"""Batch sizes and budgets. They use counts and not the clock, so results repeat."""

from dataclasses import dataclass

import numpy as np

from studies.problem.study import Study
from studies.search.scores import judging_time
from studies.search.state import State

_BATCH_SECONDS, _DEFAULT_SECONDS, _ENUMERATION_SECONDS, _AT_ONCE_SECONDS = 0.08, 50.0, 8.0, 0.1
_SCREENING_SECONDS, _SMALL_SPACE, _LEAST_GENERATIONS = 2.0, 1000, 16
SCREENING_OVERHEAD = 2e-6
"""Seconds that the search itself spends on a design, beside the model."""
_SMALLEST_BATCH, _LARGEST_BATCH, _ENUMERATION_BATCH = 16, 2048, 16_384
_GENERATION_ENDS = (10, 30, 70)
_LONGEST_GENERATION = 80
_FIRST_GAIN, _HALVING_EVALUATIONS = 0.025, 10_000
"""Tuned on `billet-heater`."""


@dataclass(frozen=True)
class Plan:
    batch: int
    enumeration_batch: int
    evaluations: float
    """The most designs that the search may evaluate."""
    enumerate_after: float
    """The most evaluations before all designs are enumerated. Screening finds the front, and enumerating proves it."""

    seconds_a_design: float
    """The model's declared cost of one design, plus that of the search."""

    @property
    def surplus(self) -> int:
        """Children made for each place in a batch. A slow model gets more, so that repeated designs can be dropped."""
        return 4 if self.seconds_a_design > 20e-6 else 2 if self.seconds_a_design > 5e-6 else 1

    def batch_after(self, evaluations: int) -> int:
        """In a large space, a slow model's batches grow from half to eight times their usual size.

        Early on, more generations gain most. Later, larger batches share more of their fixed cost and of their parts,
        and keep the threads busy. For a quick model that holds from the start.
        """
        if self.enumerate_after < np.inf:
            return self.batch
        if 2 * self.batch >= _LARGEST_BATCH:
            return _LARGEST_BATCH
        early = np.clip(evaluations // 4, max(self.batch // 2, _SMALLEST_BATCH), 2 * self.batch)
        return int(np.clip(evaluations // 16, early, min(8 * self.batch, _LARGEST_BATCH)))

    @staticmethod
    def of(study: Study) -> "Plan":
        settings, seconds, size = study.search, judging_time(study), study.space.size
        batch = int(np.clip(2 ** np.round(np.log2(_BATCH_SECONDS / seconds)), _SMALLEST_BATCH, _LARGEST_BATCH))
        budget: float = max(int(_DEFAULT_SECONDS / (seconds + SCREENING_OVERHEAD)), 20 * batch)
        budget = settings.evaluations or (np.inf if settings.time else budget)
        after = np.inf
        if size is not None and (settings.enumerate or size == 1):
            allowed = settings.evaluations or max(
                min(_ENUMERATION_SECONDS, (settings.time or np.inf) / 2) / seconds, 10 * batch
            )
            if size <= allowed:
                after = 0 if size <= max(_AT_ONCE_SECONDS / seconds, _SMALL_SPACE) else size // 3
                after = min(after, int(_SCREENING_SECONDS / seconds), (settings.evaluations or np.inf) - size)
                budget = settings.evaluations or np.inf
        return Plan(
            # In a small space, more generations find the front sooner than larger ones.
            int(np.clip(after // _LEAST_GENERATIONS, min(batch, 64), batch)) if 0 < after < np.inf else batch,
            int(np.clip(_BATCH_SECONDS / seconds, batch, _ENUMERATION_BATCH)),
            budget,
            after,
            seconds + SCREENING_OVERHEAD,
        )


def ends_generation(batches: int) -> bool:
    """Generations double in length, up to a limit."""
    last = _GENERATION_ENDS[-1]
    return batches in _GENERATION_ENDS or (batches > last and (batches - last) % _LONGEST_GENERATION == 0)


def least_gain(evaluations: int) -> float:
    """The share of the front's range by which a design must improve on it, to be worth a model's costliest check.

    It shrinks, so that the later search fills the gaps in the front.
    """
    return _FIRST_GAIN / (1 + evaluations / _HALVING_EVALUATIONS)


def is_worth_proving(state: State, plan: Plan) -> bool:
    """Whether screening should give way to enumerating: it has long found nothing new, or has had its share."""
    if plan.enumerate_after == np.inf:
        return False
    quiet = bool(len(state.archive)) and state.evaluations >= 2 * state.archive.found.max() + 3 * plan.batch
    return quiet or state.evaluations >= plan.enumerate_after
