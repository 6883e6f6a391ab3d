"""Our search as an Optuna sampler. It evaluates many designs for each trial, and proposes only the best of them."""

import threading
from collections import deque
from typing import Any

import numpy as np
import optuna
from optuna.distributions import BaseDistribution
from optuna.samplers import BaseSampler, RandomSampler
from optuna.trial import FrozenTrial, TrialState

from objectives.arrays import Floats
from studies.search import parameters, pareto
from studies.search.moves import offspring
from studies.search.scores import Scores, score, warm_up
from studies.search.screening import Screening

_MOST_BATCHES_A_TRIAL = 20
"""Until a feasible design is known. After that, each trial screens one batch."""
_MOST_CANDIDATES = 1500


class ScreeningSampler(BaseSampler):
    """Each trial screens a batch of designs, and gets the design of the front that the trials so far lack most.

    The product's own loop screens a whole generation, and then says with `propose` which designs become trials.
    """

    def __init__(self, screening: Screening) -> None:
        self.screening, self.study, self.state = screening, screening.study, screening.state
        self._distributions = parameters.distributions(self.study)
        self._others = RandomSampler(self.study.search.seed)
        self._lock = threading.Lock()
        self._waiting: deque[Floats] = deque()
        self._handed_out: dict[int, Floats] = {}
        self._proposed: dict[int, dict[str, Any]] = {}
        """The parameters of the trials that have not been seen complete, by their number."""
        self._seen: set[int] = set()
        self._tried: set[bytes] = set()
        self._tried_goals = np.empty((0, len(self.study.goals)))
        self._is_warm = False

    def propose(self, designs: Scores) -> None:
        """The next trials get these designs, with no screening."""
        self._waiting.extend(designs.rows)

    def take_row(self, trial: optuna.Trial) -> Floats:
        """The exact codes of a design given to `propose`. Read back from its parameters, they would be rounded."""
        return self._handed_out.pop(trial.number)

    def infer_relative_search_space(self, study: optuna.Study, trial: FrozenTrial) -> dict[str, BaseDistribution]:
        return {path: distribution for path, distribution in self._distributions.items() if not distribution.single()}

    def sample_relative(
        self, study: optuna.Study, trial: FrozenTrial, search_space: dict[str, BaseDistribution]
    ) -> dict[str, Any]:
        with self._lock:
            if self._waiting:
                row = self._handed_out[trial.number] = self._waiting.popleft()
                return parameters.parameters_of(self.study, row, self._distributions)
            self._learn(study)
            self._screen()
            self._proposed[trial.number] = parameters.parameters_of(self.study, self._next(), self._distributions)
            return dict(self._proposed[trial.number])

    def sample_independent(
        self, study: optuna.Study, trial: FrozenTrial, param_name: str, param_distribution: BaseDistribution
    ) -> Any:
        """For the parameters that a user's own objective adds."""
        return self._others.sample_independent(study, trial, param_name, param_distribution)

    def _learn(self, study: optuna.Study) -> None:
        """Take in the trials of other samplers and processes, and those that were enqueued or added.

        They are computed again, since their values may come from another objective, or lack the limits.
        """
        rows = []
        for trial in study.get_trials(deepcopy=False, states=[TrialState.COMPLETE]):
            if trial.number not in self._seen:
                self._seen.add(trial.number)
                is_own = self._proposed.pop(trial.number, None) == trial.params
                if not is_own and (row := parameters.row_of(self.study, trial.params)) is not None:
                    rows.append(row)
        for start in range(0, len(rows), self.screening.plan.batch):
            if len(designs := self._scored(np.array(rows[start : start + self.screening.plan.batch]))):
                self.state.absorb(self.study, designs)
                self._note(designs)

    def _scored(self, rows: Floats) -> Scores:
        """Without the designs on which a user's model fails."""
        try:
            return score(self.study, rows)
        except Exception:
            if len(rows) == 1:
                return Scores.empty(self.study)
            return self._scored(rows[: len(rows) // 2]) + self._scored(rows[len(rows) // 2 :])

    def _screen(self) -> None:
        state = self.state
        for _ in range(_MOST_BATCHES_A_TRIAL):
            if self.screening.stop_reason():
                return
            try:
                if not self._is_warm:
                    self._is_warm = True
                    warm_up(self.study)
                self.screening.step()
            except Exception:  # a user's model that fails on some designs of a batch
                state.absorb(self.study, self._scored(self._children(_MOST_BATCHES_A_TRIAL)))
            if len(state.archive):
                return

    def _children(self, count: int) -> Floats:
        state, space = self.state, self.study.space
        if not len(state.reserve):
            return space.sample(count, state.random)
        return offspring(space, state.archive, state.reserve, count, state.random)

    def _next(self) -> Floats:
        """Once the whole front has been tried, the best of the other designs follow."""
        state = self.state
        for designs in (state.archive, state.reserve, state.sample):
            designs = designs[np.array([row.tobytes() not in self._tried for row in designs.rows], dtype=bool)]
            if len(designs):
                position = self._most_lacking(designs)
                self._note(chosen := designs[position : position + 1])
                return np.asarray(chosen.rows[0])
        return np.asarray(self.study.space.sample(1, state.random)[0])

    def _most_lacking(self, designs: Scores) -> int:
        """The feasible design that beats every earlier trial by most in some goal; else the least infeasible."""
        feasible = np.flatnonzero(designs.violation == 0)
        if not len(feasible):
            return int(designs.violation.argmin())
        if not len(self._tried_goals):
            return int(feasible[pareto.knee(designs.goals[feasible])])
        if len(feasible) > _MOST_CANDIDATES:
            feasible = self.state.random.choice(feasible, _MOST_CANDIDATES, replace=False)
        front = self.state.archive.goals
        new, old = pareto.scaled(designs.goals[feasible], front), pareto.scaled(self._tried_goals, front)
        leads = np.maximum.reduce([theirs[None] - own[:, None] for own, theirs in zip(new.T, old.T, strict=True)])
        return int(feasible[leads.min(axis=1).argmax()])

    def _note(self, designs: Scores) -> None:
        self._tried.update(row.tobytes() for row in designs.rows)
        goals = np.vstack([self._tried_goals, designs.goals[designs.violation == 0]])
        self._tried_goals = goals[pareto.nondominated(goals)]
