"""A study as the objective of a user's own Optuna study."""

import warnings
from contextlib import suppress
from difflib import get_close_matches
from functools import cached_property

import numpy as np
import optuna
from optuna.distributions import BaseDistribution, CategoricalDistribution, FloatDistribution, IntDistribution
from optuna.trial import BaseTrial

from objectives.arrays import Floats
from objectives.errors import InputError
from studies.problem.space import Variable
from studies.problem.study import Study
from studies.runs import folder as files
from studies.runs.journal import RECORD_ATTRIBUTE, copy_of, name_goals
from studies.runs.start import require_goals
from studies.search import parameters, trials
from studies.search.samplers import told_values
from studies.search.scores import LARGEST_VIOLATION, Judged, judged

OTHER_LIMITS = "other_limits"
"""The constraint for every limit that has none of its own, and for a design that cannot be computed."""
TOTAL = "0"
"""Optuna's name for the total violation, which is the first and only item of the list that optuna-dashboard reads."""
GOALS_ATTRIBUTE = "furnace:goals"
"""What the objective returned. A function around it may tell Optuna something else."""
_MET = -1.0
_SIMILAR = 0.8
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
        with suppress(*trials.own_model_faults(self.study)):
            found = judged(self.study, self.study.space.sample(size, np.random.default_rng(0)))
            names |= {name: None for limits in found.limits for name in limits}
        return list(names) if self.separate_limits else []

    def __call__(self, trial: BaseTrial) -> list[float]:
        if isinstance(trial, optuna.Trial):
            self._introduce(trial.study)
            self._check_enqueued(trial)
        values: dict[str, object] = {}
        for variable in self.study.variables:
            if variable.is_in_force(values):
                values[variable.path] = self._suggested(trial, variable)
        found, failure = _judged(*parameters.design_of(self.study, values))
        (goals,) = trials.goal_values(self.study, found.designs)
        if isinstance(trial, optuna.Trial):
            (limits,) = found.limits
            others = (violation for name, violation in limits.items() if name not in self._limit_names)
            for name in self._limit_names:
                trial.set_constraint(name, limits.get(name, _MET))
            trial.set_constraint(OTHER_LIMITS, max(others, default=_MET))
            if failure and "error" not in trial.user_attrs:
                trial.set_user_attr("error", failure)
            # Optuna has no public way to set these. The version is capped in pyproject.toml.
            for key, value in (trials.design_attributes(found.designs, 0) | {GOALS_ATTRIBUTE: goals}).items():
                trial.storage.set_trial_system_attr(trial._trial_id, key, value)
        return told_values(goals)

    def _suggested(self, trial: BaseTrial, variable: Variable) -> object:
        try:
            return _suggest(trial, variable.path, self._distributions[variable.path])
        except InputError:
            raise
        except ValueError:  # Optuna does not say which enqueued value it cannot use
            if not isinstance(trial, optuna.Trial) or (value := _enqueued(trial).get(variable.path)) is None:
                raise
            raise parameters.refusal(self.study, variable, value) from None

    def _check_enqueued(self, trial: optuna.Trial) -> None:
        """Optuna drops a parameter that is never suggested. A name unlike the study's may be the user's own."""
        for name in _enqueued(trial):
            if name in self._distributions or name in trial.params:
                continue
            if name in self.study.fixed or get_close_matches(name, self._distributions, cutoff=_SIMILAR):
                warnings.warn(
                    f'The enqueued parameter "{name}" is not a variable of {self.study.source}, so it does not change '
                    f"the design. The variables are: {', '.join(self._distributions)}.",
                    stacklevel=1,
                )

    def _introduce(self, optimised: optuna.Study) -> None:
        """Keep the study's record with the trials, so that the dashboard needs nothing else."""
        if optimised is self._introduced:
            return
        has_directions = trials.has_directions(optimised, self.study)
        if not has_directions and len(optimised.directions) == len(self.study.goals):
            wanted = trials.directions(self.study)
            warnings.warn(
                f"The goals of {self.study.source} have the directions {wanted}, but the Optuna study has others. "
                "Unless your function changes the values, create it with directions=objective.directions.",
                stacklevel=1,
            )
        known = optimised.user_attrs.get(RECORD_ATTRIBUTE)
        if known is None:
            optimised.set_user_attr(RECORD_ATTRIBUTE, copy_of(vars(self.record)))
            optimised.set_user_attr("fingerprint", self.record.fingerprint)
            if has_directions and optimised.metric_names is None:
                name_goals(optimised, self.study)
        elif known["fingerprint"] != self.record.fingerprint:
            is_older = known["model"] == self.record.model and known["model_version"] != self.record.model_version
            other = "another version of the model" if is_older else "another furnace study"
            cause = f'the Optuna study "{optimised.study_name}" holds trials of {other}'
            raise InputError("", cause, "Give it another study_name.", self.study.source)
        self._introduced = optimised


def _enqueued(trial: optuna.Trial) -> dict[str, object]:
    return dict(trial.storage.get_trial_system_attrs(trial._trial_id).get("fixed_params", {}))


def _judged(study: Study, row: Floats) -> tuple[Judged, str]:
    """With the cause, if a user's own model cannot compute the design."""
    try:
        return judged(study, row[None]), ""
    except trials.own_model_faults(study) as error:
        failed = Judged(trials.not_computed(study, row[None]), [{OTHER_LIMITS: LARGEST_VIOLATION}])
        return failed, f"{type(error).__name__}: {error}"


def _suggest(trial: BaseTrial, path: str, drawn_from: BaseDistribution) -> object:
    if isinstance(drawn_from, CategoricalDistribution):
        return trial.suggest_categorical(path, drawn_from.choices)
    if isinstance(drawn_from, IntDistribution):
        return trial.suggest_int(path, drawn_from.low, drawn_from.high, step=drawn_from.step)
    assert isinstance(drawn_from, FloatDistribution)
    return trial.suggest_float(path, drawn_from.low, drawn_from.high, step=drawn_from.step, log=drawn_from.log)
