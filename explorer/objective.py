"""A study as an ordinary Optuna objective."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import optuna

from explorer.arguments import StudySource, checked_units, inner_study
from explorer.results import Design, Run, Study
from objectives.errors import InputError
from objectives.units import System, display_system
from studies.designs import design as _design
from studies.files import atomic
from studies.runs.folder import Record
from studies.runs.objective import TrialObjective
from studies.runs.run import recorded_study
from studies.runs.saved_trials import stored_as_run
from studies.search import parameters, trials
from studies.search.screening import Screening
from studies.search.screening_sampler import ScreeningSampler
from studies.search.state import State


class Objective:
    """A study as an objective for `optuna.Study.optimize`, with any sampler and storage.

    It suggests each variable under its own key, and returns the goals. Both are in SI, with temperatures in kelvin.
    Each limit is an Optuna constraint, so `best_trials` are feasible. A design that cannot be computed is an
    infeasible trial with infinite values. An enqueued number is computed as it is given, also off its steps.

    Parameters
    ----------
    study : str, Path or Study
        A study file, the name of a bundled study, or a study that was read already.
    changes : mapping, optional
        Values to change, by path, written as in a study file: `{"layers.1.thickness": "230 mm"}`.
    separate_limits : bool
        False sets only two constraints: `0`, the violation of all limits together, and `other_limits`, the worst of
        them. That is much quicker with a database or with `GPSampler`.
    units : {"si", "us"}
        The units of the designs and the runs that this objective gives.

    Attributes
    ----------
    study : Study
        The study.
    directions : list of str
        For each goal, "minimize" or "maximize".

    Examples
    --------
    >>> import optuna
    >>> objective = explorer.Objective("kiln-wall")
    >>> study = optuna.create_study(directions=objective.directions, sampler=objective.sampler(seed=1))
    >>> study.optimize(objective, n_trials=20)
    >>> all(objective.design(trial).feasible for trial in study.best_trials)
    True
    """

    def __init__(
        self,
        study: StudySource,
        *,
        changes: Mapping[str, Any] | None = None,
        separate_limits: bool = True,
        units: System = "si",
    ) -> None:
        self._units = checked_units(units)
        with display_system(units):
            self._objective = TrialObjective(inner_study(study, changes), separate_limits)
        self.study: Study = Study(self._objective.study)
        self.directions: list[str] = list(trials.directions(self._objective.study))

    def __call__(self, trial: optuna.trial.BaseTrial) -> float | tuple[float, ...]:
        values = self._objective(trial)
        return values[0] if len(values) == 1 else tuple(values)

    def sampler(self, seed: int | None = None) -> optuna.samplers.BaseSampler:
        """The screening sampler of `furnace run`, for one Optuna study.

        A trial is not one evaluation: for each trial, this sampler evaluates a batch of up to 16,384 designs, and
        proposes one of the best that it knows. It also learns from the trials that it did not propose, and avoids
        the designs of running trials. Without a seed, it draws a new one.
        """
        study, record = self._objective.study, self._objective.record
        state = State.new(study)
        # The study keeps its own seed, from which the samples for its reliability are drawn.
        state.random = np.random.default_rng(None if seed is None else [study.search.overridden(seed=seed).seed, 0])
        others_seed = None if seed is None else seed % 2**32
        return ScreeningSampler(Screening(study, state), others_seed, partial(recorded_study, record, record.name))

    def design(self, trial: optuna.trial.BaseTrial) -> Design:
        """The design of a trial, with all its outputs and limits."""
        study = self._objective.study
        is_unfinished = isinstance(trial, optuna.Trial) or (
            isinstance(trial, optuna.trial.FrozenTrial) and trial.state != optuna.trial.TrialState.COMPLETE
        )
        if is_unfinished and not parameters.has_all(study, trial.params):
            cause = f"trial {trial.number} has not finished, and does not have a value for every variable"
            raise InputError("trial", cause, "Give a completed trial, or call objective(trial) first.", study.source)
        with display_system(self._units):
            return Design(_design.Design(*parameters.design_of(study, trial.params)), self._units)

    def save(self, study: optuna.Study, out: str | Path | None = None) -> Run:
        """Write the trials to a run folder, which the dashboard and every command can open.

        The default folder is `runs/NAME-optuna-STUDY`. Saving again adds the trials that have come since, and a search
        that has continued in the folder loses nothing. A design that breaks a constraint of your own is left out.
        An Optuna study whose values are not the study's goals is refused.
        """
        with display_system(self._units), atomic.protect_inputs():
            return Run(stored_as_run(study, None if out is None else Path(out), self._objective.record), self._units)

    def __reduce__(self) -> tuple[Any, ...]:
        """Other processes get the study with its catalog entries, and need no file."""
        return _restored, (self._objective.record, self._objective.separate_limits, self._units)

    def __repr__(self) -> str:
        return f"<Objective {self.study.title!r}: {', '.join(self.study.goals)}>"


def _restored(record: Record, separate_limits: bool, units: System) -> Objective:
    return Objective(Study(recorded_study(record, record.name)), separate_limits=separate_limits, units=units)
