"""Which run folder a search belongs in. A search never joins the trials of another study or of another model."""

from contextlib import suppress
from pathlib import Path

from objectives.errors import InputError
from studies.problem.snapshot import fingerprint
from studies.problem.study import Study
from studies.runs import folder as files
from studies.runs.run import is_outdated, stored_state


def choose_folder(
    study: Study, root: Path = files.DEFAULT_ROOT, name: str = "", old: files.Record | None = None
) -> Path:
    """`root/NAME`, or `NAME-2` and so on: the folder that holds this same study, or else the first that is free.

    `old` is for trials that an earlier model computed. They belong with the other trials of that record.
    """
    name, wanted = name or study.name, old.fingerprint if old else fingerprint(study)
    existing = sorted(root.iterdir()) if root.is_dir() else []
    numbered = [path for path in existing if path.name.removeprefix(f"{name}-").isdigit()]
    for folder in [root / name, *numbered]:
        with suppress(InputError):
            record = files.read_record(folder)
            is_same = record is not None and record.fingerprint == wanted
            if record and is_same and (old or not is_outdated(record, study, stored_state(folder, study))):
                return folder
    folder, number = root / name, 1
    while not files.is_free(folder):
        number += 1
        folder = root / f"{name}-{number}"
    return folder


def require_fitting(folder: Path, study: Study, old: files.Record | None = None) -> None:
    """Refuse a folder that is not free and does not hold a run of this study. `old` is as in `choose_folder`."""
    record = files.read_record(folder)
    version, wanted = (old.model_version, old.fingerprint) if old else (study.model.version, fingerprint(study))
    if record is None:
        if files.is_free(folder):
            return
        cause = "the folder holds other files and no run"
    elif record.model == study.model.name and record.model_version != version:
        cause = "the folder holds a run made with another version of the model, which stays as it is"
    elif record.fingerprint != wanted:
        cause = "the folder holds a run of a different study, seed or sampler, which stays as it is"
    elif not old and is_outdated(record, study, stored_state(folder, study)):
        cause = "the model has changed and does not give the figures of the run in this folder, which stays as it is"
    else:
        return
    raise InputError("", cause, "Give a new folder with --out, or leave --out off and one is chosen.", str(folder))
