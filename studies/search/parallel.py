"""Several searches side by side. Each continues from the merged front for a generation, with its own random numbers.

Tasks are sized by counts and merged in a fixed order, so the same seed and number of workers give the same front. A
result depends only on its task, so a task that a worker loses is done again.
"""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from operator import add
from typing import Any, Protocol

import numpy as np

from objectives.arrays import Floats
from studies.problem.study import Study
from studies.search import archive, seen
from studies.search.scores import Judged, Scores, judged
from studies.search.screening import Screening
from studies.search.state import State

_SECONDS_ALONE = 1.5
"""While the workers load, the coordinator searches by itself."""
_SECONDS_A_GENERATION, _SHARE_A_GENERATION = (0.8, 2.5), 0.1


@dataclass(frozen=True)
class Task:
    state: State
    evaluations: int
    seconds: float
    earlier: int = 0
    """The evaluations of the whole search before this task."""


Work = Task | Floats
"""A share of a generation of screening, or the designs that one of Optuna's samplers has asked for."""


class WorkerPool(Protocol):
    """Processes that run tasks."""

    size: int

    @property
    def working(self) -> int:
        """The size, less the workers that could not run the model."""

    def start(self, tasks: Sequence[Work]) -> None: ...

    def collect(self) -> list[Any]:
        """The results of the tasks last started, in their order. `run_task` says what they are."""


def run_task(study: Study, task: Work) -> State | Judged:
    if not isinstance(task, Task):
        return judged(study, task)
    screening, deadline = Screening(study, replace(task.state), task.earlier), time.perf_counter() + task.seconds
    while (left := task.evaluations - screening.state.evaluations) > 0:
        screening.screen(left)
        # An enumeration must finish its part, or designs would be missed.
        if time.perf_counter() > deadline and task.state.enumerated < 0:
            break
    return screening.state


def judged_by(pool: WorkerPool, rows: Floats) -> Judged:
    """The designs shared among the workers."""
    pool.start(np.array_split(rows, min(pool.size, len(rows))))
    parts: list[Judged] = pool.collect()
    return Judged(reduce(add, (part.designs for part in parts)), [each for part in parts for each in part.limits])


class ParallelScreening(Screening):
    def __init__(self, study: Study, state: State, pool: WorkerPool, deadline: float) -> None:
        super().__init__(study, state)
        self._pool, self._deadline, self._busy = pool, deadline, False
        state.workers = pool.size

    def step(self) -> bool:
        if not self._busy and self.state.evaluations + self.plan.batch <= _SECONDS_ALONE / self.plan.seconds_a_design:
            return super().step()
        if not self._busy:
            self._start()
        self._merge(self._pool.collect())
        self.state.workers = self._pool.working
        self.check_progress()
        # The workers continue while the coordinator stores trials.
        self._busy = not self.stop_reason() and time.perf_counter() < self._deadline
        if self._busy:
            self._start()
        return True

    def _start(self) -> None:
        state, plan, empty = self.state, self.plan, Scores.empty(self.study)
        # Late in a search the workers gain less from each other, so their fronts are merged less often.
        seconds = np.clip(_SHARE_A_GENERATION * state.evaluations * plan.seconds_a_design, *_SECONDS_A_GENERATION)
        each = plan.batch * math.ceil(seconds / (plan.batch * plan.seconds_a_design))
        ends = (
            np.linspace(0, min(self.room(), each * self._pool.size), self._pool.size + 1).round().astype(int).tolist()
        )
        tasks = []
        for worker in range(self._pool.size):
            random = np.random.default_rng([self.study.search.seed, state.evaluations, worker])
            start = state.enumerated + ends[worker] if state.enumerated >= 0 else -1
            own = State(
                state.archive,
                state.reserve,
                empty,
                empty,
                random,
                empty,
                enumerated=start,
                stride=state.stride,
                tried=state.tried,
            )
            tasks.append(
                Task(own, ends[worker + 1] - ends[worker], self._deadline - time.perf_counter(), state.evaluations)
            )
        self._pool.start(tasks)

    def _merge(self, results: list[State]) -> None:
        state, count = self.state, sum(result.evaluations for result in results)
        state.dropped = reduce(add, (result.dropped for result in results), state.dropped)
        state.learn(self.study, reduce(add, (result.archive + result.reserve for result in results)))
        state.tried = seen.merged(state.tried, [result.tried for result in results])
        sampled = reduce(add, (result.sample for result in results))
        state.sample, state.stride = archive.grown_sample(state.sample + sampled, sampled[:0], state.stride)
        state.evaluations += count
        state.batches += max(result.batches for result in results)
        if state.enumerated >= 0:
            state.enumerated += count
