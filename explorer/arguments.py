"""The arguments of the public functions, checked and turned into the objects that the other packages take."""

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from explorer.conversions import written_changes
from explorer.results import Design, Run, Study
from objectives.errors import InputError, suggest
from objectives.registry import get_model
from objectives.units import System
from studies import study_file
from studies.files import atomic
from studies.problem import study as _study
from studies.runs import folder as _folder
from studies.runs import run as _run

StudySource = str | Path | Study | Design | Run
"""A design stands for the study that has its values, and a run for the study that it searched."""
RunSource = str | Path | Run


def inner_study(study: StudySource, changes: Mapping[str, Any] | None = None, *, probed: bool = True) -> _study.Study:
    changes = dict(changes.items()) if changes is not None else {}
    if isinstance(study, str | os.PathLike):
        if changes:
            changes = written_changes(
                changes, get_model(changes["model"]) if "model" in changes else study_file.model_of(study)
            )
        return with_files(partial(study_file.load_study, study, changes, probed=probed))
    if not isinstance(study, Study | Design | Run):
        fix = "Give the path of a study file, the name of a bundled study, or a Study, a Design or a Run."
        raise InputError("study", f"a {type(study).__name__} is not a study", fix)
    study = study.study if isinstance(study, Run) else study
    found = study._design.fixed_study() if isinstance(study, Design) else study._study
    atomic.note_read(*found.files)
    if not changes:
        return found
    return replace(study_file.changed(found, written_changes(changes, found.model)), files=found.files)


def with_files(read: Callable[[], _study.Study]) -> _study.Study:
    """Read a study and remember its files, so that a later call does not overwrite them."""
    with atomic.protect_inputs():
        return replace(read(), files=atomic.files_read())


def inner_run(run: RunSource) -> _run.Run:
    if isinstance(run, str | os.PathLike):
        return _run.open_run(run)
    if not isinstance(run, Run):
        raise InputError("run", f"a {type(run).__name__} is not a run", "Give a Run, or the path of a run folder.")
    _folder.protect(run.folder)
    atomic.note_read(*run._run.study.files)
    return run._run


def checked_units(units: System) -> System:
    if units not in ("si", "us"):
        raise InputError("units", f'there is no system "{units}"', suggest(str(units), ("si", "us")))
    return units
