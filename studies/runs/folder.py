"""The files of a run folder, its format version and its lock."""

import json
import os
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import numpy as np
from filelock import FileLock, Timeout

from objectives.errors import InputError
from studies.files import atomic
from studies.problem.snapshot import Snapshot, fingerprint
from studies.problem.study import Study
from studies.search.state import State
from studies.study_file.catalog_text import standalone_text

FORMAT = 2
RECORD, STUDY, JOURNAL, STATE, LOCK, STOP = "run.json", "study.toml", "optuna.log", "search.npz", ".lock", ".stop"
NOTES = "notes.json"
DEFAULT_ROOT = Path("runs")
_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")
_FILE_MANAGERS_FILES = (".ds_store", "thumbs.db", "desktop.ini", ".directory")
"""macOS, Windows and KDE leave these in a folder that somebody has looked at. macOS also leaves `._NAME`."""
_MOST_ENTRIES_IN_TEXT = 500
"""An entry takes about 750 characters, and a study file may have a million."""
_LOCK_PATIENCE = 0.5
"""Seconds. A reader may hold the lock for a moment, to see whether a search is running."""


@dataclass(frozen=True)
class Record:
    """The study of a run, with all that is needed to compute it again. The journal holds a second copy."""

    format: int
    name: str
    title: str
    model: str
    model_version: int
    created: str
    fingerprint: str
    study: str
    search: dict[str, Any]
    catalog: dict[str, Any]
    tables: Sequence[str] = ()
    """The catalog files that the study was read from, relative to the run folder. Exports never overwrite them."""

    @staticmethod
    def of(study: Study) -> "Record":
        return Record(
            format=FORMAT,
            name=study.name,
            title=study.title,
            model=study.model.name,
            model_version=study.model.version,
            created=datetime.now(UTC).isoformat(timespec="seconds"),
            fingerprint=fingerprint(study),
            study=_stored_text(study),
            search=study.search.model_dump(exclude_defaults=True),
            catalog=Snapshot.of(study).to_json(),
        )

    @staticmethod
    def from_json(stored: Any, folder: Path) -> "Record":
        if stored["format"] > FORMAT:
            cause = f"the run has format {stored['format']}, and this release reads up to {FORMAT}"
            raise InputError("format", cause, "Upgrade furnace-explorer.", str(folder / RECORD))
        return Record(**stored)


def _stored_text(study: Study) -> str:
    """With the entries of its catalog files written into it, unless that would be too long for a study file."""
    own = study.catalog.own
    count = sum(id in own.get(table, {}) for table, used in study.catalog.used.items() for id in used)
    return standalone_text(study) if count <= _MOST_ENTRIES_IN_TEXT else study.text


def read_record(folder: Path) -> Record | None:
    """Read `run.json`, or else its copy in the journal. None if the folder holds no run."""
    try:
        return Record.from_json(json.loads((folder / RECORD).read_bytes()), folder)
    except InputError:
        raise
    except (OSError, ValueError, TypeError, KeyError):
        if not (folder / JOURNAL).is_file():
            return None
    from studies.runs.journal import recorded

    stored = recorded(folder / JOURNAL)
    return None if stored is None else Record.from_json(stored, folder)


def write_record(folder: Path, study: Study, record: Record | None = None) -> Record:
    """Record the study of a new or a resumed run. `study.toml` is a copy for people, which stays if it was edited."""
    earlier, record = read_record(folder), record or Record.of(study)
    read = [path for path in (*study.files, *atomic.files_read()) if path.suffix.lower() in _TABLE_SUFFIXES]
    tables = {_relative(path, folder) for path in read}
    if earlier:
        record = replace(record, name=earlier.name, created=earlier.created)
        tables.update(earlier.tables)
    record = replace(record, tables=sorted(tables))
    atomic.write_text(folder / RECORD, json.dumps(vars(record), indent=1), update=True)
    if not (folder / STUDY).exists() or (earlier and not is_edited(folder, earlier)):
        atomic.write_text(folder / STUDY, record.study, update=True)
    return record


def _relative(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path, folder.resolve())).as_posix()
    except ValueError:  # it is on another drive
        return path.as_posix()


def is_edited(folder: Path, record: Record) -> bool:
    """Whether somebody has changed `study.toml`. Other line ends, or a file that is missing or empty, are no edit."""
    try:
        text = (folder / STUDY).read_bytes().decode("utf-8-sig", errors="replace")
    except OSError:
        return False
    return bool(text.strip()) and text.strip().splitlines() != record.study.strip().splitlines()


def protect(folder: Path) -> None:
    """Keep the command's output from replacing a file of the run."""
    atomic.note_read(*(folder / name for name in (RECORD, STUDY, JOURNAL, STATE, NOTES)))


def read_state(folder: Path) -> State | None:
    """None if the state is missing or damaged. The journal is then used in its place."""
    try:
        with (folder / STATE).open("rb") as file, np.load(file, allow_pickle=False) as arrays:
            return State.from_arrays(dict(arrays))
    except (OSError, ValueError, KeyError, TypeError, EOFError, NotImplementedError, zipfile.BadZipFile, zlib.error):
        return None


def write_state(folder: Path, state: State) -> None:
    with atomic.replacing(folder / STATE, update=True) as file:
        np.savez(file, **state.arrays())


def is_free(folder: Path) -> bool:
    """Whether a new run can go here without touching anything."""
    if not folder.exists():
        return True
    return folder.is_dir() and all(map(_is_disposable, folder.iterdir()))


def _is_disposable(file: Path) -> bool:
    return file.name.lower() in (LOCK, *_FILE_MANAGERS_FILES) or file.suffix == atomic.PARTIAL or file.name[:2] == "._"


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Hold the folder with a lock of the operating system, which a killed process cannot leave behind."""
    lock = FileLock(folder / LOCK)
    try:
        with atomic.disk_errors(folder):
            folder.mkdir(parents=True, exist_ok=True)
            try:
                lock.acquire(timeout=_LOCK_PATIENCE)
            except Timeout:
                fix = "Wait for it, stop it, or give another folder with --out."
                raise InputError("", "another search is running in this folder", fix, str(folder)) from None
        yield
    finally:
        lock.release()


def is_running(folder: Path) -> bool:
    if not (folder / LOCK).exists():
        return False
    try:
        with FileLock(folder / LOCK, timeout=0):
            return False
    except Timeout:
        return True
    except OSError:
        return False


def request_stop(folder: Path) -> None:
    """Ask the search in this folder, whoever started it, to store its front and stop."""
    with atomic.disk_errors(folder):
        (folder / STOP).touch()


def find_runs(root: Path = DEFAULT_ROOT) -> list[Path]:
    """The run folders in `root`, the last changed first."""
    folders = {file.parent for name in (RECORD, JOURNAL) for file in root.glob(f"*/{name}")}
    return sorted(folders, key=lambda folder: folder.stat().st_mtime, reverse=True)
