"""Our search as an Optuna sampler. It evaluates many designs for each trial, and proposes only the best of them."""

import threading
from collections import Counter, deque
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import optuna
from optuna.distributions import BaseDistribution
from optuna.samplers import BaseSampler, RandomSampler
from optuna.trial import FrozenTrial, TrialState

from objectives.arrays import Floats, Ints
from objectives.errors import InputError
from studies.problem.study import Study
from studies.search import parameters, pareto, trials
from studies.search.moves import offspring
from studies.search.scores import LARGEST_VIOLATION, Scores, score, warm_up
from studies.search.screening import Screening
from studies.search.state import State

_PROPOSAL_ATTRIBUTE = "furnace:proposal"
"""The design of a running trial, so that the samplers of other processes avoid it."""
_MOST_BATCHES_A_TRIAL = 20
"""Until a feasible design is known. After that, each trial screens one batch."""
_MOST_CANDIDATES = 1500
_MOST_FAILURES = 2
"""The design of a failed trial is offered once more, since the cause may lie elsewhere."""
_MOST_CLASHES, _CHOICES_AFTER_A_CLASH = 5, 8
_RANDOM_DESIGNS = 100


class ScreeningSampler(BaseSampler):
    """Each trial screens a batch of designs, and gets the design that fills the largest gap in the trials' front.

    The product's own loop screens a whole generation, and then says with `propose` which designs become trials.
    `make_study` stands in for the study in a pickle, since a model's functions cannot be pickled.
    """

    def __init__(self, screening: Screening, seed: int | None = 0, make_study: Callable[[], Study] | None = None):
        self.study, self.state, self._make_study = screening.study, screening.state, make_study
        self._distributions = parameters.distributions(self.study)
        self._others = RandomSampler(seed)
        self._lock = threading.Lock()
        self._waiting: deque[Floats] = deque()
        self._handed_out: dict[int, Floats] = {}
        self._fronts: dict[tuple[tuple[str, Any], ...], _TrialFront] = {(): _TrialFront(self.state)}
        """By the values that the user has fixed: one for none, and one for the latest."""

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name not in ("study", "_lock")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, study=state["_make_study"](), _lock=threading.Lock())

    def reseed_rng(self) -> None:
        self._others.reseed_rng()
        self.state.random = np.random.default_rng()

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
            if not trials.has_directions(study, self.study):
                cause = "they are not those of the study's goals, which are all that this sampler can search"
                fix = "Create the Optuna study with directions=objective.directions, or use another sampler."
                raise InputError("directions", cause, fix, self.study.source)
            fixed = self._fixed_values(study, trial, search_space)
            if not (free := search_space.keys() - fixed.keys()):
                return {}
            proposal = self._proposal(study, trial, fixed)
            return {path: value for path, value in proposal.items() if path in free}

    def sample_independent(
        self, study: optuna.Study, trial: FrozenTrial, param_name: str, param_distribution: BaseDistribution
    ) -> Any:
        """For the parameters that a user's own objective adds."""
        return self._others.sample_independent(study, trial, param_name, param_distribution)

    def _fixed_values(
        self, study: optuna.Study, trial: FrozenTrial, search_space: Mapping[str, BaseDistribution]
    ) -> dict[str, Any]:
        """The values that were enqueued, and those that a sampler around this one has taken from the search space."""
        enqueued, fixed = trial.system_attrs.get("fixed_params", {}), {}
        for path, distribution in self.infer_relative_search_space(study, trial).items():
            if path in enqueued:
                fixed[path] = enqueued[path]
            elif path not in search_space and isinstance(study.sampler, optuna.samplers.PartialFixedSampler):
                fixed[path] = study.sampler.sample_independent(study, trial, path, distribution)
        return fixed

    def _proposal(self, study: optuna.Study, trial: FrozenTrial, fixed: Mapping[str, Any]) -> dict[str, Any]:
        searched, key = parameters.with_only(self.study, fixed), tuple(fixed.items())
        if key not in self._fronts:
            state = State.new(searched, stream=int(self.state.random.integers(2**32)))
            self._fronts = {(): self._fronts[()], key: _TrialFront(state)}
        front = self._fronts[key]

        def other_trials() -> list[FrozenTrial]:
            return [other for other in study.get_trials(deepcopy=False) if other.number != trial.number]

        front.screen(searched, other_trials())
        others = other_trials()
        for clashes in range(_MOST_CLASHES):
            # Samplers that have clashed would all choose the same next design, unless chance parts them.
            rank = np.random.default_rng(trial.number).integers(_CHOICES_AFTER_A_CLASH) + clashes if clashes else 0
            row = front.next_design(searched, others, int(rank))
            proposal = parameters.parameters_of(searched, row, self._distributions)
            # Each sampler writes before it reads, so of two with the same design, at least one sees the other.
            # Optuna's own samplers set their attributes in this way too.
            study._storage.set_trial_system_attr(trial._trial_id, _PROPOSAL_ATTRIBUTE, proposal)
            if _key(row) not in front.taken(searched, others := other_trials())[0]:
                break
        return proposal


def _keys(rows: Floats) -> list[bytes]:
    """The same for a design's codes and for those read back from its parameters."""
    return [row.tobytes() for row in np.round(rows, 11) + 0.0]


def _key(row: Floats) -> bytes:
    return _keys(row[None])[0]


class _TrialFront:
    """A search, with what the trials have taken from it. It is given the study each time, so that it can be pickled."""

    def __init__(self, state: State) -> None:
        self._state = state
        self._designs: dict[bytes, Scores] = {}
        """Those of all trials, one in each entry."""
        self._settled: set[int] = set()
        self._tried: set[bytes] = set()
        self._failures: Counter[bytes] = Counter()
        self._tried_goals = state.archive.goals[:0]

    def screen(self, study: Study, others: Sequence[FrozenTrial]) -> None:
        self.taken(study, others)
        state, screening = self._state, Screening(study, self._state)
        for _ in range(_MOST_BATCHES_A_TRIAL):
            if screening.stop_reason():
                return
            try:
                if not state.batches:
                    warm_up(study)
                screening.step()
            except trials.own_model_faults(study):  # it fails on some designs of the batch
                self._absorb(study, _scored(study, self._children(study, _MOST_BATCHES_A_TRIAL)))
                state.batches += 1
            if len(state.archive):
                return

    def taken(self, study: Study, others: Sequence[FrozenTrial]) -> tuple[set[bytes], Floats]:
        """The designs that trials have had or are running, and the goals of the feasible ones."""
        unsettled = [trial for trial in others if trial.number not in self._settled]
        rows = {trial.number: parameters.row_of(study, _parameters(trial)) for trial in unsettled}
        self._learn(study, [row for row in rows.values() if row is not None])
        running: set[bytes] = set()
        complete, expected = [self._tried_goals], []
        for trial in unsettled:
            if trial.state.is_finished():
                self._settled.add(trial.number)
            if (row := rows[trial.number]) is None:
                continue
            design = self._designs[_key(row)]
            keys, goals = {_key(row), _key(design.rows[0])}, design.goals[design.violation == 0]
            self._failures[_key(row)] += trial.state == TrialState.FAIL
            if not trial.state.is_finished():
                running |= keys
                expected.append(goals)
            elif trial.state != TrialState.FAIL or self._failures[_key(row)] >= _MOST_FAILURES:
                self._tried |= keys
                complete.append(goals)
        if len(complete) > 1:
            self._tried_goals = (stacked := np.vstack(complete))[pareto.nondominated(stacked)]
        return self._tried | running, np.vstack([self._tried_goals, *expected])

    def _learn(self, study: Study, rows: Sequence[Floats]) -> None:
        """Take in the designs of other samplers and processes, and those that were enqueued or added.

        They are computed again, since their values may come from another objective, or lack the limits.
        """
        new = list({_key(row): row for row in rows if _key(row) not in self._designs}.values())
        size = Screening(study, self._state).plan.batch if new else 1
        for start in range(0, len(new), size):
            self._absorb(study, designs := _scored(study, np.array(batch := new[start : start + size])))
            self._designs.update((_key(row), designs[at : at + 1]) for at, row in enumerate(batch))

    def _absorb(self, study: Study, designs: Scores) -> None:
        if len(computed := designs[designs.violation < LARGEST_VIOLATION]):
            self._state.absorb(study, computed)

    def _children(self, study: Study, count: int) -> Floats:
        state = self._state
        if not len(state.reserve):
            return study.space.sample(count, state.random)
        return offspring(study.space, state.archive, state.reserve, count, state.random)

    def next_design(self, study: Study, others: Sequence[FrozenTrial], rank: int) -> Floats:
        """The best that no trial has, or with a `rank` a later one. After the whole front, other designs follow."""
        state, (taken, goals) = self._state, self.taken(study, others)

        def is_free(rows: Floats) -> list[bool]:
            return [key not in taken for key in _keys(rows)]

        for designs in (state.archive, state.reserve, state.sample):
            if len(designs := designs[np.array(is_free(designs.rows), dtype=bool)]):
                order = self._by_gap(designs, goals)
                chosen = designs[order[[rank % len(order)]]]
                self._designs[_key(chosen.rows[0])] = chosen
                return np.asarray(chosen.rows[0])
        rows = study.space.sample(_RANDOM_DESIGNS, state.random)
        return np.asarray(rows[np.argmax(is_free(rows))])

    def _by_gap(self, designs: Scores, tried: Floats) -> Ints:
        """First the feasible design that beats every earlier trial by most in some goal; else the least infeasible."""
        feasible = np.flatnonzero(designs.violation == 0)
        if not len(feasible):
            return np.argsort(designs.violation, kind="stable")
        if not len(tried):
            return np.roll(feasible, -pareto.knee(designs.goals[feasible]))
        if len(feasible) > _MOST_CANDIDATES:
            feasible = self._state.random.choice(feasible, _MOST_CANDIDATES, replace=False)
        front = self._state.archive.goals
        new, old = pareto.scaled(designs.goals[feasible], front), pareto.scaled(tried, front)
        leads = np.maximum.reduce([theirs[None] - own[:, None] for own, theirs in zip(new.T, old.T, strict=True)])
        return feasible[np.argsort(-leads.min(axis=1), kind="stable")]


def _parameters(trial: FrozenTrial) -> dict[str, Any]:
    """Also those that a waiting or running trial is still to be given."""
    attributes = trial.system_attrs
    return {**attributes.get(_PROPOSAL_ATTRIBUTE, {}), **attributes.get("fixed_params", {}), **trial.params}


def _scored(study: Study, rows: Floats) -> Scores:
    """A design on which a user's model fails is infeasible."""
    try:
        return score(study, rows)
    except trials.own_model_faults(study):
        if len(rows) == 1:
            return trials.not_computed(study, rows)
        return _scored(study, rows[: len(rows) // 2]) + _scored(study, rows[len(rows) // 2 :])
