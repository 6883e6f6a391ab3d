"""The search from start to stop: generations, budgets, and what is stored when."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Protocol

import numpy as np
from optuna.trial import FrozenTrial

from studies.problem.study import Study
from studies.search import pareto, samplers, trials
from studies.search.parallel import ParallelScreening, WorkerPool
from studies.search.resolution import resolved
from studies.search.scores import Scores, confirmed, judged, warm_up
from studies.search.screening import Screening
from studies.search.screening_sampler import ScreeningSampler
from studies.search.simplest import simplified
from studies.search.state import State
from studies.search.stopping import has_converged

_TRIALS_A_GENERATION = 32
_TRIALS_AT_ONCE, _SLOW_TRIALS_AT_ONCE = 1024, 16
_SLOW_TRIALS_A_GENERATION, _SLOW_FRONT = 4, 500


class Store(Protocol):
    is_slow: bool
    """A database takes under twenty trials a second, so it gets fewer."""

    def earlier_trials(self) -> list[FrozenTrial]: ...

    def add_trials(self, new: Sequence[FrozenTrial]) -> None: ...

    def save(self, state: State) -> None: ...


class Search:
    """Resumes from `state`, or from the stored trials if that was lost. `watch` sees the state after every batch."""

    def __init__(
        self,
        study: Study,
        store: Store,
        state: State | None = None,
        watch: Callable[[State], None] = lambda state: None,
        interrupted: Callable[[], bool] = lambda: False,
    ) -> None:
        self.study, self._store, self._watch, self._interrupted = study, store, watch, interrupted
        self._earlier = store.earlier_trials()
        stored = trials.scores_of(study, self._earlier)
        self._stored = {row.tobytes() for row in stored.rows}
        self.state = state or State.new(study, stream=len(stored))
        # Optuna's own samplers store every design, so a state that is behind the journal catches up from it.
        behind = state is None or (study.search.sampler != "screening" and len(stored) > state.trials)
        if behind and len(stored):
            self.state.absorb(study, stored[self.state.trials :])
            self.state.evaluations = max(self.state.evaluations, len(stored))
        self.state.trials = len(stored)
        # A time limit or a finer resolution can ask for more than the last start did.
        if self.state.stopped != "converged" or not has_converged(study, self.state):
            self.state.stopped = ""
        self._trial_budget: float = study.search.trials or math.inf
        self._started = self._clock = time.perf_counter()

    def run(self, pool: WorkerPool | None = None) -> State:
        warm_up(self.study)
        self._started = self._clock = time.perf_counter()
        reason = self._screen(pool) if self.study.search.sampler == "screening" else self._sample(pool)
        state = self.state
        state.front = confirmed(self.study, simplified(self.study, state.whole_front(self.study)))
        self._store.save(state)
        state.stopped = reason if self._store_front() else "interrupted"
        self._store.save(state)
        return state

    def _store_front(self) -> bool:
        """Store the rest of the front as trials. Returns False if Ctrl-C ended that, which only a slow store allows."""
        state, is_slow = self.state, self._store.is_slow
        best = state.front if len(state.front) else state.closest
        if is_slow and len(best) > _SLOW_FRONT:
            best = best[pareto.thin(best.goals, _SLOW_FRONT)]
        elif len(best) > len(state.archive) and len(state.dropped):
            # A trial costs more than a design, so of the designs that were thinned out, only those shown are stored.
            shown = resolved(best.goals, self.study.goals)
            best = best[np.union1d(shown, pareto.thin(best.goals, len(state.archive)))]
        unstored = self._unstored(best, self._trial_budget)
        at_once = _SLOW_TRIALS_AT_ONCE if is_slow else _TRIALS_AT_ONCE
        for start in range(0, len(unstored), at_once):
            if is_slow and self._interrupted():
                return False
            self._watch(replace(state, unstored=len(unstored) - start))
            rows = unstored.rows[start : start + at_once]
            # These skip ask and tell, which would only double the time of storing them.
            found = judged(self.study, rows)
            self._keep(found.designs, trials.stored_trials(self.study, found.designs, found.limits))
        return True

    def _screen(self, pool: WorkerPool | None) -> str:
        deadline = self._started + (self.study.search.time or math.inf)
        screening = (
            ParallelScreening(self.study, self.state, pool, deadline) if pool else Screening(self.study, self.state)
        )
        sampler = ScreeningSampler(screening)
        most = _SLOW_TRIALS_A_GENERATION if self._store.is_slow else _TRIALS_A_GENERATION
        while not (reason := screening.stop_reason() or self._outer_reason()):
            if screening.step():
                best = self.state.archive if len(self.state.archive) else self.state.closest
                if len(new := self._unstored(best, most)):
                    sampler.propose(new)
                    _, told = samplers.ask_and_tell(self.study, samplers.working_study(self.study, sampler), len(new))
                    self._keep(new, told)
                self._checkpoint()
            self._tick()
        return reason

    def _sample(self, pool: WorkerPool | None) -> str:
        settings, state = self.study.search, self.state
        at_once, default = samplers.OWN_SAMPLERS[settings.sampler]
        at_once = max(at_once, pool.size if pool else 1)
        if not (settings.trials or settings.evaluations or settings.time):
            self._trial_budget = default
        working, most = samplers.optuna_study(self.study, self._earlier), settings.evaluations or math.inf
        while not (reason := "evaluations" if state.evaluations >= most else self._outer_reason()):
            count = int(min(at_once, most - state.evaluations, self._trial_budget - state.trials))
            designs, new = samplers.ask_and_tell(self.study, working, count, pool)
            state.absorb(self.study, designs.counted_from(state.evaluations))
            state.workers = pool.working if pool else 1
            state.evaluations += count
            state.batches += 1
            self._keep(designs, new)
            self._checkpoint()
            self._tick()
        return reason

    def _outer_reason(self) -> str:
        if self.state.trials >= self._trial_budget:
            return "trials"
        if self.state.evaluations and self._clock - self._started >= (self.study.search.time or math.inf):
            return "time"
        return "interrupted" if self._interrupted() else ""

    def _tick(self) -> None:
        now = time.perf_counter()
        self.state.seconds += now - self._clock
        self._clock = now
        self._watch(self.state)

    def _unstored(self, designs: Scores, most: float) -> Scores:
        """The designs that are not yet trials. They are in the order in which they were found.

        If there is no room for all, they are a selection that is spread along the front.
        """
        new = designs[np.array([row.tobytes() not in self._stored for row in designs.rows], dtype=bool)]
        room = int(max(0, min(most, self._trial_budget - self.state.trials, len(new))))
        if room < len(new):
            spread = np.linspace(0, len(new) - 1, room).astype(np.intp).tolist()
            new = new[np.array(list(dict.fromkeys([*pareto.extremes(new.goals), *spread]))[:room], dtype=np.intp)]
        return new[np.argsort(new.found, kind="stable")]

    def _keep(self, designs: Scores, new: Sequence[FrozenTrial]) -> None:
        self._store.add_trials(new)
        self._stored.update(row.tobytes() for row in designs.rows)
        self.state.trials += len(new)

    def _checkpoint(self) -> None:
        self.state.front = self.state.archive
        self._store.save(self.state)
