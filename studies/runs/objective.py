"""A study as the objective of a user's own Optuna study, and such a study as a run folder."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path

import numpy as np
import optuna
from optuna.distributions import BaseDistribution, CategoricalDistribution, FloatDistribution, IntDistribution
from optuna.trial import BaseTrial, FrozenTrial, TrialState

from objectives.arrays import Floats
from objectives.errors import InputError
from studies.files import atomic
from studies.problem.study import Study
from studies.runs import folder as files
from studies.runs.journal import RECORD_ATTRIBUTE, copy_of, name_goals, read_only, unpacked
from studies.runs.matching import require_fitting
from studies.runs.run import Run, recorded_study
from studies.runs.start import FolderStore, require_goals
from studies.search import parameters, trials
from studies.search.samplers import told_values
from studies.search.scores import LARGEST_VIOLATION, Judged, Scores, judged
from studies.search.simplest import simplified
from studies.search.state import State

OTHER_LIMITS = "other_limits"
"""The constraint for every limit that has none of its own, and for a design that cannot be computed."""
_MET = -1.0
_PROBING_SECONDS, _MOST_PROBED = 0.05, 64


class TrialObjective:
    def __init__(self, study: Study, separate_limits: bool = True) -> None:
        require_goals(study)
        self.study, self.separate_limits = study, separate_limits
        self._distributions = parameters.distributions(study)
        self._introduced: optuna.Study | None = None

    @cached_property
    def record(self) -> files.Record:
        return files.Record.of(self.study)

    @cached_property
    def _limit_names(self) -> list[str]:
        """GPSampler needs the same constraints in every trial, so they are those that a fixed sample of designs has."""
        names = dict.fromkeys(self.study.limits)
        size = int(np.clip(_PROBING_SECONDS / self.study.design_time, 1, _MOST_PROBED))
        # The sample's size follows from the declared cost and not from the clock, so every process finds the same.
        with suppress(Exception):
            found = judged(self.study, self.study.space.sample(size, np.random.default_rng(0)))
            names |= {name: None for limits in found.limits for name in limits}
        return list(names) if self.separate_limits else []

    def __call__(self, trial: BaseTrial) -> list[float]:
        if isinstance(trial, optuna.Trial):
            self._introduce(trial.study)
        values = {path: _suggest(trial, path, distribution) for path, distribution in self._distributions.items()}
        found, failure = self._judged(self.row_of(values))
        if isinstance(trial, optuna.Trial):
            (limits,) = found.limits
            others = (violation for name, violation in limits.items() if name not in self._limit_names)
            for name in self._limit_names:
                trial.set_constraint(name, limits.get(name, _MET))
            trial.set_constraint(OTHER_LIMITS, max(others, default=_MET))
            if failure:
                trial.set_user_attr("error", failure)
            # Optuna has no public way to set these. The version is capped in pyproject.toml.
            for key, value in trials.design_attributes(found.designs, 0).items():
                trial.storage.set_trial_system_attr(trial._trial_id, key, value)
        return told_values(trials.goal_values(self.study, found.designs)[0])

    def row_of(self, values: dict[str, object]) -> Floats:
        if (row := parameters.row_of(self.study, values)) is None:
            fix = "Give a trial of a study that was optimised with this objective."
            raise InputError("trial", "its parameters are not the variables of this study", fix, self.study.source)
        return row

    def _judged(self, row: Floats) -> tuple[Judged, str]:
        """With the cause, if the design cannot be computed."""
        try:
            return judged(self.study, row[None]), ""
        except Exception as error:  # a user's own model may raise anything
            goals, unused = np.full((1, len(self.study.goals)), math.nan), np.zeros((1, len(row)), dtype=bool)
            failed = Scores(row[None], goals, np.array([LARGEST_VIOLATION]), unused, np.zeros(1))
            return Judged(failed, [{OTHER_LIMITS: LARGEST_VIOLATION}]), f"{type(error).__name__}: {error}"

    def _introduce(self, optimised: optuna.Study) -> None:
        """Keep the study's record with the trials, so that the dashboard needs nothing else."""
        if [each.name.lower() for each in optimised.directions] != trials.directions(self.study):
            fix = "Create the Optuna study with directions=objective.directions."
            raise InputError("directions", "they are not those of the study's goals", fix, self.study.source)
        if optimised is self._introduced:
            return
        known = optimised.user_attrs.get("fingerprint")
        if known is None:
            optimised.set_user_attr("fingerprint", self.record.fingerprint)
            optimised.set_user_attr(RECORD_ATTRIBUTE, copy_of(vars(self.record)))
            name_goals(optimised, self.study)
        elif known != self.record.fingerprint:
            cause = f'the Optuna study "{optimised.study_name}" holds trials of another furnace study'
            raise InputError("", cause, "Give it another study_name.", self.study.source)
        self._introduced = optimised


def _suggest(trial: BaseTrial, path: str, drawn_from: BaseDistribution) -> object:
    if isinstance(drawn_from, CategoricalDistribution):
        return trial.suggest_categorical(path, drawn_from.choices)
    if isinstance(drawn_from, IntDistribution):
        return trial.suggest_int(path, drawn_from.low, drawn_from.high, step=drawn_from.step)
    assert isinstance(drawn_from, FloatDistribution)
    return trial.suggest_float(path, drawn_from.low, drawn_from.high, step=drawn_from.step, log=drawn_from.log)


def stored_as_run(optimised: optuna.Study, out: Path | None = None) -> Run:
    """Write the trials to a run folder. Doing so again adds the trials that have come since."""
    if RECORD_ATTRIBUTE not in optimised.user_attrs:
        cause = f'the Optuna study "{optimised.study_name}" has no trial of a furnace'
        raise InputError("", cause, "Optimise an explorer.Objective with it first.")
    record = files.Record.from_json(unpacked(optimised.user_attrs[RECORD_ATTRIBUTE]), Path(optimised.study_name))
    study = recorded_study(record, record.name)
    # An unnamed Optuna study is called "no-name-" and a UUID.
    word = re.sub(r"[^\w]+", "-", re.sub(r"^no-name-(.{8}).*", r"\1", optimised.study_name))[:60]
    folder = out or files.DEFAULT_ROOT / f"{record.name}-optuna-{word}"
    require_fitting(folder, study)
    with files.locked(folder), atomic.disk_errors(folder):
        store = FolderStore(folder, study, written := files.write_record(folder, study))
        state = _with_trials(study, store, optimised.get_trials(deepcopy=False, states=[TrialState.COMPLETE]))
        store.save(state)
    return Run(folder, written, study, state)


def _with_trials(study: Study, store: FolderStore, complete: Sequence[FrozenTrial]) -> State:
    """The designs are computed again, since a user's objective may have changed their values."""
    known = {tuple(trial.system_attrs["codes"]) for trial in store.earlier_trials()}
    computed = (trial for trial in complete if "error" not in trial.user_attrs)
    rows = [row for trial in computed if (row := parameters.row_of(study, trial.params)) is not None]
    if rows:
        found = judged(study, np.array(rows))
        first = {tuple(row): at for at, row in reversed(list(enumerate(found.designs.rows.tolist())))}
        new = np.array(sorted(at for row, at in first.items() if row not in known), dtype=np.intp)
        store.add_trials(trials.stored_trials(study, found.designs[new], [found.limits[at] for at in new]))
    designs, state = trials.scores_of(study, store.earlier_trials()), State.new(study, stream=len(known))
    if len(designs):
        state.absorb(study, designs)
    front = simplified(study, state.archive)
    return replace(state, front=front, evaluations=len(designs), trials=len(designs), stopped="trials")


def runs_in_storage(path: Path) -> list[Run]:
    """A run folder for each furnace study in an SQLite file or a journal of Optuna's."""
    with atomic.disk_errors(path, "read"), path.open("rb") as file:
        is_sqlite = file.read(16).startswith(b"SQLite format")
    try:
        storage = (
            optuna.storages.RDBStorage(f"sqlite:///{path}", skip_table_creation=True) if is_sqlite else read_only(path)
        )
        sampler = optuna.samplers.RandomSampler()
        names = optuna.get_all_study_names(storage)
        studies = [optuna.load_study(study_name=name, storage=storage, sampler=sampler) for name in names]
    except Exception:  # each storage has errors of its own
        studies = []
    if not (found := [each for each in studies if RECORD_ATTRIBUTE in each.user_attrs]):
        fix = "Give a run folder, or the SQLite or journal file of a study that optimised an explorer.Objective."
        raise InputError("", "this is not a run folder, and it holds no Optuna study of a furnace", fix, str(path))
    return [stored_as_run(each) for each in found]
