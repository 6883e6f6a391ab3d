"""What is searched when a run folder is given in place of a study."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from objectives.errors import InputError
from studies.problem.study import Study
from studies.runs.run import Run
from studies.study_file import changed, read_study
from studies.study_file.document import parse
from studies.study_file.probe import probe


@dataclass(frozen=True)
class Resumption:
    study: Study
    folder: Path | None
    """None if the search needs a new folder."""
    notes: tuple[str, ...] = ()


def resumption(run: Run, changes: Mapping[str, Any], flags: Mapping[str, Any]) -> Resumption:
    """Continue with the budgets that are not yet spent. `flags` are the search settings that the user gives again."""
    if run.outdated:
        note = f"The model has changed since {run.folder} was made. That run stays as it is, and a new one is started."
        study = _read_again(run)
        return Resumption(changed(study, changes) if changes else _accepted(study), None, (note,))
    if changes:
        return Resumption(changed(run.study, changes), None, run.remarks)
    settings, state = run.study.search, run.state
    spent = {}
    if settings.evaluations and state.evaluations >= settings.evaluations:
        spent["evaluations"] = f"{settings.evaluations:,} evaluations"
    if settings.trials and state.trials >= settings.trials:
        spent["trials"] = f"{settings.trials:,} trials"
    if settings.time and state.stopped == "time":
        spent["time"] = f"{settings.time:g} s"
    notes = tuple(
        f"The budget of {budget} is spent, so the search continues without it. --{name} sets a new one."
        for name, budget in spent.items()
        if flags.get(name) is None and not run.exact
    )
    return Resumption(replace(run.study, search=settings.model_copy(update=dict.fromkeys(spent))), run.folder, notes)


def _accepted(study: Study) -> Study:
    """A run opens even if today's model refuses its study, but such a study cannot be searched."""
    try:
        probe(study, None)
    except InputError as refusal:
        raise refusal.in_file(study.source) from None
    return study


def _read_again(run: Run) -> Study:
    """With today's catalog where that is possible, since today's model may need properties that the run lacks."""
    study = run.study
    if "catalogs" not in parse(study.text):
        with suppress(InputError):
            study = read_study(study.text, study.source, name=study.name)
    warnings = tuple(text for text in study.warnings if text not in run.remarks)
    return replace(study, search=run.study.search, files=run.study.files, warnings=warnings)
