"""The durable Optuna study: Optuna's journal file, written a generation at a time."""

import json
import os
import warnings
import zlib
from base64 import b64decode, b64encode
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import optuna
from optuna.storages import JournalStorage
from optuna.storages.journal import BaseJournalBackend
from optuna.study import StudyDirection
from optuna.trial import FrozenTrial

from studies.files import atomic
from studies.problem.study import Study
from studies.search import trials

RECORD_ATTRIBUTE = "furnace_run"
_MOST_PLAIN_BYTES, _MOST_BYTES = 200_000, 2**28
_CREATE_STUDY = 0
"""Optuna's code for the record that a journal starts with."""


class _Buffered(BaseJournalBackend):
    """Optuna syncs the disk for every record; this holds them back until `flush`."""

    def __init__(self, path: Path, records: list[dict[str, Any]]) -> None:
        self._path, self._logs = path, records
        self._dropped, self._written = 0, len(self._logs)

    def read_logs(self, log_number_from: int) -> Iterable[dict[str, Any]]:
        return self._logs[log_number_from - self._dropped :]

    def append_logs(self, logs: list[dict[str, Any]]) -> None:
        self._logs += logs

    def flush(self) -> None:
        if new := self._logs[self._written :]:
            # The folder's lock keeps other writers out. Optuna's own renames a file, which a virus scanner can prevent.
            with atomic.disk_errors(self._path), self._path.open("ab") as file:
                file.write(_as_text(new).encode())
                file.flush()
                os.fsync(file.fileno())
        self._dropped, self._logs, self._written = self._dropped + len(self._logs), [], 0


def _as_text(records: Iterable[dict[str, Any]]) -> str:
    return "".join(json.dumps(record, separators=(",", ":")) + "\n" for record in records)


def _lines(path: Path) -> list[tuple[bytes, dict[str, Any] | None]]:
    """Each line with its record, or None if it is damaged. A last line without its end is torn or being written."""
    with atomic.disk_errors(path, "read"):
        *whole, rest = path.read_bytes().split(b"\n") if path.exists() else [b""]
    lines = [(line, _record(line)) for line in whole]
    return [*lines, (rest, None)] if rest else lines


def _record(line: bytes) -> dict[str, Any] | None:
    try:
        record = json.loads(line)
    except ValueError:
        return None
    return record if isinstance(record, dict) and "op_code" in record else None


def _whole_records(path: Path, head: dict[str, Any] | None = None) -> list[dict[str, Any]]:
    """Every trial is one line, so a damaged line costs no other. `head` stands in if the study's own line is lost."""
    records = [record for _, record in _lines(path) if record]
    return [head, *records] if head and records and records[0]["op_code"] != _CREATE_STUDY else records


def _head(name: str, directions: Sequence[str]) -> dict[str, Any]:
    codes = [StudyDirection[direction.upper()].value for direction in directions]
    return {"op_code": _CREATE_STUDY, "worker_id": "", "study_name": name, "directions": codes}


def recorded(path: Path) -> dict[str, Any] | None:
    """The latest copy of the run's record in the journal."""
    copies = (line.get("user_attr", {}).get(RECORD_ATTRIBUTE) for line in reversed(_whole_records(path)))
    record: dict[str, Any] | None = next(filter(None, copies), None)
    return record and unpacked(record)


def unpacked(record: dict[str, Any]) -> dict[str, Any]:
    """The record that `copy_of` was given."""
    if isinstance(packed := record["catalog"].get("entries"), str):
        with suppress(ValueError, zlib.error):  # a catalog that stays packed is reported as damaged
            record["catalog"]["entries"] = json.loads(zlib.decompressobj().decompress(b64decode(packed), _MOST_BYTES))
    return record


def copy_of(record: dict[str, Any]) -> dict[str, Any]:
    """The record as an attribute of the Optuna study. A long catalog is compressed, and local paths are left out."""
    catalog, entries = record["catalog"], json.dumps(record["catalog"]["entries"]).encode()
    if len(entries) > _MOST_PLAIN_BYTES:
        catalog = catalog | {"entries": b64encode(zlib.compress(entries)).decode()}
    return record | {"catalog": catalog, "tables": []}


def read_only(path: Path) -> JournalStorage:
    return JournalStorage(_Buffered(path, _whole_records(path, _head("", ["minimize"]))))


def read_trials(path: Path) -> list[FrozenTrial]:
    """Read the stored trials without writing to the folder."""
    storage = read_only(path)
    studies = storage.get_all_studies()
    return trials.own_trials(storage.get_all_trials(studies[0]._study_id, deepcopy=False)) if studies else []


def _is_damaged(path: Path, record_count: int) -> bool:
    content = path.read_bytes() if path.exists() else b""
    if not content:
        return False
    first_line = content[: content.find(b"\n")]
    return content.count(b"\n") != record_count or not content.endswith(b"\n") or not _record(first_line)


class Journal:
    """The journal, repaired and open for writing. Only the holder of the folder's lock may make one."""

    def __init__(self, path: Path, name: str, directions: Sequence[str]) -> None:
        records = _whole_records(path, _head(name, directions))
        if _is_damaged(path, len(records)):
            atomic.write_text(path, _as_text(records), update=True)
        self._backend = _Buffered(path, records)
        self.storage = JournalStorage(self._backend)

    def flush(self) -> None:
        self._backend.flush()


def name_goals(optimised: optuna.Study, study: Study) -> None:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", optuna.exceptions.ExperimentalWarning)
        optimised.set_metric_names([goal.name for goal in study.goals])


def open_study(storage: optuna.storages.BaseStorage, name: str, study: Study, record: dict[str, Any]) -> optuna.Study:
    """Load or create the durable Optuna study, and keep its copy of the record up to date."""
    sampler = optuna.samplers.RandomSampler()  # never asked, but the default one is slow to make
    try:
        durable = optuna.load_study(storage=storage, study_name=name, sampler=sampler)
    except KeyError:
        durable = trials.new_study(study, sampler, storage=storage, study_name=name, load_if_exists=True)
    earlier = durable.user_attrs.get(RECORD_ATTRIBUTE)
    if earlier is None:
        name_goals(durable, study)
        durable.set_user_attr("fingerprint", record["fingerprint"])
    if earlier is None or any(earlier[key] != record[key] for key in ("format", "study")):
        if long_lists := trials.long_lists(study):
            durable.set_user_attr("choices", long_lists)
        durable.set_user_attr(RECORD_ATTRIBUTE, copy_of(record))
    return durable
