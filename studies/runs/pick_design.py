"""The one design that a command is about: a fixed study's, or one from a run's front."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from objectives.errors import InputError
from studies.designs.design import Design
from studies.files.text import is_folder
from studies.problem.rules import ALTERNATIVES, is_within
from studies.study_file import changed, load_study


def one_design(source: Path, number: int | None = None, changes: Mapping[str, Any] | None = None) -> Design:
    if not is_folder(source):
        if number is not None:
            raise InputError("--design", "only a run folder has numbered designs", "Give a run folder.", str(source))
        return Design(load_study(source, changes))
    from studies.runs.run import open_run

    run = open_run(source)
    design = run.design(number)
    if not changes:
        return design
    for path in changes:
        if is_within(path, ALTERNATIVES) and run.study.space.alternatives:
            fix = f"Set the inputs by their own paths, or search one choice alone: furnace run FILE --set {path}=..."
            raise InputError(path, "a design of the front keeps its alternatives", fix, str(source))
    study = changed(design.fixed_study(), changes)
    edits = () if run.outdated else run.remarks
    return Design(replace(study, warnings=(*edits, *study.warnings)))
