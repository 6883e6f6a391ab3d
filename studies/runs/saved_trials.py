"""A user's own Optuna study as a run folder. Saving only adds: a search that has continued there loses nothing."""

import math
import re
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
import optuna
from optuna.trial import FrozenTrial, TrialState

from objectives.errors import InputError
from studies.files import atomic
from studies.problem.evaluation import REJECTED, UNDEFINED
from studies.problem.study import Study
from studies.runs import folder as files
from studies.runs.journal import RECORD_ATTRIBUTE, read_only, read_trials, unpacked
from studies.runs.matching import choose_folder, require_fitting
from studies.runs.objective import GOALS_ATTRIBUTE, OTHER_LIMITS, TOTAL
from studies.runs.run import Run, open_run, recorded_study, stored_state
from studies.runs.start import FolderStore
from studies.search import parameters, trials
from studies.search.archive import unbeaten
from studies.search.scores import RELIABILITY, Judged, Scores, confirmed, judged
from studies.search.simplest import simplified
from studies.search.state import State

_SAME_VALUE = 1e-6
"""Relative. Some databases keep a trial's values in single precision."""
_OBJECTIVES_CONSTRAINTS = (TOTAL, OTHER_LIMITS, REJECTED, UNDEFINED, RELIABILITY)


def stored_as_run(
    optimised: optuna.Study,
    out: Path | None = None,
    own: files.Record | None = None,
    notify: Callable[[str], None] = warnings.warn,
) -> Run:
    """Add the trials to a run folder. `own` is the study, in case the Optuna study has only trials that were added."""
    complete = optimised.get_trials(deepcopy=False, states=[TrialState.COMPLETE])
    record = _record_in(optimised) or own
    study, is_outdated = _study_of(record) if record else (None, False)
    if study:
        complete = [trial for trial in complete if parameters.has_all(study, trial.params)]
    if not (record and study) or (record is own and not complete):
        cause = f'the Optuna study "{optimised.study_name}" has no trial of a furnace'
        raise InputError("", cause, "Optimise an explorer.Objective with it first.")
    _require_own_goals(optimised, study, complete)
    found = _designs_of(study, complete, is_outdated, notify)
    # An unnamed Optuna study is called "no-name-" and a UUID.
    word = re.sub(r"[^\w]+", "-", re.sub(r"^no-name-(.{8}).*", r"\1", optimised.study_name))[:60]
    old = record if is_outdated else None
    with atomic.disk_errors(out or files.DEFAULT_ROOT, "used"):
        folder = out or choose_folder(study, name=f"{record.name}-optuna-{word}", old=old)
        require_fitting(folder, study, old)
    if _lacks_any(folder, study, found.designs):
        with files.locked(folder), atomic.disk_errors(folder):
            require_fitting(folder, study, old)  # a search may have taken the folder before the lock was held
            _add(folder, study, found, old, may_simplify=not _has_users_constraints(study, complete))
    return open_run(folder)


def _record_in(optimised: optuna.Study) -> files.Record | None:
    stored = optimised.user_attrs.get(RECORD_ATTRIBUTE)
    return files.Record.from_json(unpacked(stored), Path(optimised.study_name)) if stored else None


def _study_of(record: files.Record) -> tuple[Study, bool]:
    """The study, and whether today's model is not the one that computed its trials."""
    try:
        study = recorded_study(record, record.name)
    except InputError:
        return recorded_study(record, record.name, probed=False), True
    return study, study.model.version != record.model_version


def _require_own_goals(optimised: optuna.Study, study: Study, complete: Sequence[FrozenTrial]) -> None:
    """A run shows the front of the study's goals, which for other values is not the front that was searched."""

    def is_changed(trial: FrozenTrial) -> bool:
        goals = trial.system_attrs.get(GOALS_ATTRIBUTE)
        told = np.clip(trial.values, -trials.NOT_DEFINED, trials.NOT_DEFINED)
        return goals is not None and (len(goals) != len(told) or not np.allclose(told, goals, _SAME_VALUE, 0))

    if not trials.has_directions(optimised, study) or any(map(is_changed, complete)):
        names = ", ".join(goal.name for goal in study.goals)
        cause = f'the values or directions of the Optuna study "{optimised.study_name}" are not those of its goals'
        fix = "To save a goal of your own, write it as a formula under [values] in the study, and name it in [goals]."
        raise InputError("", f"{cause} ({names})", fix)


def _designs_of(
    study: Study, complete: Sequence[FrozenTrial], is_outdated: bool, notify: Callable[[str], None]
) -> Judged:
    """The designs to store, each once. A design that only a constraint of the user's rules out is not among them."""
    computed = [trial for trial in complete if not ("error" in trial.user_attrs and math.isinf(trial.values[0]))]
    rows = {trial.number: parameters.row_of(study, trial.params) for trial in computed}
    if outside := [str(number) for number, row in rows.items() if row is None]:
        notify(
            "A run holds only designs within the study's ranges, steps and choices, so these trials are left out: "
            f"{', '.join(outside[:10])}{' and more' if len(outside) > 10 else ''}. `Objective.design` gives them."
        )
    inside = [trial for trial in computed if rows[trial.number] is not None]
    if is_outdated:
        inside = trials.own_trials(inside)
    if not inside:
        return Judged(Scores.empty(study), [])
    if is_outdated:
        # As in any run of an earlier model, the figures are the stored ones.
        found = Judged(trials.scores_of(study, inside), [_named_constraints(trial) for trial in inside])
    else:
        found = judged(study, np.array([rows[trial.number] for trial in inside]))
    first: dict[bytes, int] = {}
    for at, trial in enumerate(inside):
        if found.designs.violation[at] > 0 or max(trial.constraints.values(), default=0) <= 0:
            first.setdefault(found.designs.rows[at].tobytes(), at)
    return _taken(found, list(first.values()))


def _named_constraints(trial: FrozenTrial) -> dict[str, float]:
    return {name: value for name, value in trial.constraints.items() if name != TOTAL}


def _taken(found: Judged, positions: Sequence[int]) -> Judged:
    return Judged(found.designs[np.array(positions, dtype=np.intp)], [found.limits[at] for at in positions])


def _has_users_constraints(study: Study, complete: Sequence[FrozenTrial]) -> bool:
    names = {name for trial in complete for name in trial.constraints}.difference(_OBJECTIVES_CONSTRAINTS, study.limits)
    return any(study.model.limit(name) is None for name in names)


def _missing(designs: Scores, stored: Sequence[FrozenTrial]) -> list[int]:
    known = {tuple(trial.system_attrs["codes"]) for trial in stored}
    return [at for at, row in enumerate(designs.rows.tolist()) if tuple(row) not in known]


def _lacks_any(folder: Path, study: Study, designs: Scores) -> bool:
    """After a kill the journal can be ahead of the state, so only the trials that the state has counted are known."""
    if files.read_record(folder) is None:
        return True
    counted = stored_state(folder, study).trials
    return bool(_missing(designs, read_trials(folder / files.JOURNAL)[:counted]))


def _add(folder: Path, study: Study, found: Judged, old: files.Record | None, *, may_simplify: bool) -> None:
    """`may_simplify` is false where a design in a simpler form could break a constraint that the study lacks."""
    earlier = files.read_record(folder)  # it keeps the budgets of a search that is still to be resumed
    store = FolderStore(folder, study, earlier or files.write_record(folder, study, old))
    state = files.read_state(folder) or replace(State.new(study), stopped="trials")
    known = store.earlier_trials()
    new = _taken(found, _missing(found.designs, known))
    store.add_trials(trials.stored_trials(study, new.designs, new.limits))
    designs = trials.scores_of(study, known[state.trials :]) + new.designs
    if len(designs):
        state.absorb(study, designs)
    best = unbeaten(study.space, Scores.empty(study), designs)
    with suppress(InputError):  # today's model may refuse the stored study
        best = simplified(study, best) if may_simplify else best
    state.front = unbeaten(study.space, state.front, best if old else confirmed(study, best))
    state.trials = len(known) + len(new.designs)
    state.evaluations = max(state.evaluations + len(new.designs), state.trials)
    store.save(state)


def runs_in_storage(path: Path, notify: Callable[[str], None] = warnings.warn) -> list[Run]:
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
        if path.suffix == ".toml":
            fix = "Search a study file with `furnace run` first, or see a single design with `furnace report`."
        raise InputError("", "this is not a run folder, and it holds no Optuna study of a furnace", fix, str(path))
    runs, refusals = [], []
    for each in found:
        try:
            runs.append(stored_as_run(each, notify=notify))
        except InputError as refusal:
            refusals.append(refusal.in_file(str(path)))
    if not runs:
        raise refusals[0]
    for each_refusal in refusals:
        notify(f"One study is left out. {each_refusal}")
    return runs
