"""The folders that the dashboard may use, and what it has read from them."""

import hashlib
import os
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from dashboard.address import Address
from objectives.errors import InputError
from objectives.units import System, current_system, display_system
from studies import wording
from studies.designs.answers import readers_title, titled_for_reader
from studies.drafts.store import Draft, Drafts, Step, study_name
from studies.files.examples import example_path
from studies.files.logs.reader import LogSource
from studies.files.text import read_text
from studies.problem.study import Study
from studies.runs import folder as files
from studies.runs.background import Searches
from studies.runs.notes import read_notes
from studies.runs.pins import pinned_design
from studies.runs.plot_data import Cloud
from studies.runs.run import Run, open_run, refreshed
from studies.runs.workers.precompiler import Precompiler
from studies.study_file import read_study
from studies.study_file.document import as_table, parse
from studies.study_file.site import read_site

_MOST_LOGS = 8


class Workspace:
    """`runs/`, where new runs and drafts go, and the given folders: runs, or folders of runs."""

    def __init__(self, folders: Sequence[Path] = (), system: System | None = None) -> None:
        self.system, self.root = system, files.DEFAULT_ROOT.resolve()
        self._base, self._given = Path.cwd().resolve(), [folder.resolve() for folder in folders]
        self.drafts, self.searches = Drafts(self.root), Searches()
        self.precompiler = Precompiler()
        self._opening = threading.Lock()
        self._opened = lru_cache(16)(lambda folder, stamp: _titled_for_reader(open_run(folder)))
        self._refreshed = lru_cache(8)(self._refresh)
        self._cloud = lru_cache(8)(Cloud)
        self._logs: dict[str, LogSource] = {}
        self._study = lru_cache(16)(self._read)
        self._title = lru_cache(256)(lambda name, text, system: readers_title(self.study(name, text, False)))

    def runs(self) -> list[Path]:
        """Those given first, then the last changed."""
        given = [folder for folder in self._given if _is_run(folder)]
        inside = (run for root in (*self._given, self.root) for run in files.find_runs(root) if not run.is_symlink())
        return list(dict.fromkeys([*given, *inside]))

    def name(self, folder: Path) -> str:
        """As addresses give it."""
        return (folder.relative_to(self._base) if folder.is_relative_to(self._base) else folder).as_posix()

    def folder(self, name: str) -> Path:
        # The name is only compared, never looked up: on Windows even that could reach another machine.
        wanted = Path(os.path.normpath(self._base / name))
        allowed = wanted in self._given or (wanted.parent in (*self._given, self.root) and not os.path.islink(wanted))  # noqa: PTH114
        if not allowed or not _is_run(wanted):
            fix = "Choose a run on the start page, or start the dashboard with `furnace dashboard DIR`."
            raise InputError("", f'"{name}" is not among the runs that this dashboard was given', fix)
        return wanted

    def stamp(self, folder: Path) -> str:
        """It changes whenever a search stores something."""
        return _stamp(folder / files.STATE) or _stamp(folder / files.JOURNAL)

    def run(self, name: str) -> Run:
        folder = self.folder(name)
        with self._opening:
            return self._refreshed(folder, _stamp(folder / files.RECORD), self.stamp(folder), _units())

    def _refresh(self, folder: Path, record: str, state: str, system: str) -> Run:
        return refreshed(self._opened(folder, (record, system)))

    def cloud(self, name: str, others: bool = False) -> Cloud:
        return self._cloud(self.run(name), others)

    def text(self, address: Address) -> tuple[str, str]:
        """The name and text of the study that an address is about."""
        if "draft" in address:
            return study_name(address["draft"]), self.drafts.text(address["draft"])
        if "example" in address:
            return address["example"], read_text(example_path(address["example"]))
        run = self.run(address["folder"])
        pin = read_notes(run.folder).pin(address["pin"]) if "pin" in address else None
        return run.record.name, pinned_design(run, pin).as_study_text() if pin else run.study.text

    def draft(self, address: Address) -> tuple[str, Draft]:
        """As `text`. A study that has not been changed yet is a draft with no past."""
        name, text = self.text(address)
        return name, self.drafts.read(address["draft"]) if "draft" in address else Draft(Step(text))

    def study(self, name: str, text: str, probed: bool = True) -> Study:
        self.check_catalog_files(text)
        if "catalogs" in parse(text):
            return self._read(name, text, probed, "")
        return self._study(name, text, probed, _units())

    def title(self, address: Address, name: str, text: str) -> str:
        """The study's title for a reader who has chosen other units than the study's. Otherwise it is empty."""
        with suppress(InputError):
            if (address["units"] or self.system) and current_system() != _written_system(text):
                return self._title(name, text, current_system())
        return ""

    @contextmanager
    def reading(self, address: Address) -> Iterator[System]:
        """Word all that is made inside for the study that the address is about.

        The units are those of the address, else those that the dashboard was started with, else the study's own.
        """
        own: System = "si"
        study = None
        # A page shows the fault of a study that cannot be read.
        with suppress(InputError):
            if address.source and not self.system and address["units"] not in ("si", "us"):
                own = _written_system(self.text(address)[1])
        with display_system(system := address.system(self.system or own)):
            with suppress(InputError):
                if address.source:
                    study = (
                        self.run(address["folder"]).study if "folder" in address else self.study(*self.text(address))
                    )
                    self.precompiler.ask(study)
            with wording.reading(study):
                yield system

    def _read(self, name: str, text: str, probed: bool, system: str) -> Study:
        return read_study(text, name, name=name, folder=self.root, probed=probed)

    def keep_log(self, name: str, content: bytes) -> str:
        """Keep an uploaded log in memory, and return its key for the address."""
        key = hashlib.sha256(content).hexdigest()[:16]
        others = [each for each in self._logs.items() if each[0] != key]
        self._logs = dict([*others, (key, LogSource(Path(name), content=content))][-_MOST_LOGS:])
        return key

    def log(self, key: str) -> LogSource:
        if (found := self._logs.get(key)) is None:
            raise InputError("", "the dashboard no longer holds this log", "Upload it again.")
        return found

    def check_catalog_files(self, text: str) -> None:
        for table, names in as_table(parse(text).get("catalogs", {}), "catalogs").items():
            for name in names.values() if isinstance(names, dict) else names if isinstance(names, list) else [names]:
                path = Path(os.path.normpath(self.root / str(name).replace("\\", "/").replace("\0", "")))
                if ".." in str(name) or not (self._holds(path) and self._holds(path.resolve())):
                    fix = f"Copy it into {self.name(self.root)}/ and give its bare name, or search with `furnace run`."
                    raise InputError(f"catalogs.{table}", f'"{name}" is outside the dashboard\'s folders', fix)

    def _holds(self, path: Path) -> bool:
        return any(path.is_relative_to(root) for root in (self.root, *self._given))


@lru_cache(maxsize=256)
def _written_system(text: str) -> System:
    return read_site(parse(text), []).system


def _titled_for_reader(run: Run) -> Run:
    is_kept = run.outdated or current_system() == run.study.site.system
    return run if is_kept else replace(run, study=titled_for_reader(run.study))


def _is_run(folder: Path) -> bool:
    return any(os.path.isfile(folder / name) for name in (files.RECORD, files.JOURNAL))  # noqa: PTH113 - never raises


def _stamp(file: Path) -> str:
    try:
        status = file.stat()
    except OSError:
        return ""
    return f"{status.st_mtime_ns}-{status.st_size}"


def _units() -> str:
    """Part of the caches' keys, because a study's warnings are worded as it is read."""
    return current_system()
