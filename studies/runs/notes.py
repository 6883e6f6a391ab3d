"""Pins and notes, in a run's `notes.json`. A pin holds values, since a design's number changes as a search goes on."""

import json
import re
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path

from filelock import FileLock

from objectives.errors import InputError
from studies.files import atomic
from studies.problem.space import Plain
from studies.runs.folder import NOTES, read_record

FORMAT = 2
"""Format 2 added `Pin.origin`, `Notes.emission_factor` and `Notes.project_costs`."""
MOST_PINS = 4
"""The pin of the present furnace is not counted."""


@dataclass
class Pin:
    label: str
    inputs: dict[str, Plain] = field(default_factory=dict)
    """By path, as a study file writes them: every variable of the run's study, and any other input that differs."""
    study: str = ""
    """In place of `inputs`, the text of a study of one design."""
    note: str = ""
    present: bool = False
    """The furnace that the user has now."""
    id: str = field(default_factory=lambda: uuid.uuid4().hex[:8])
    origin: dict[str, Plain] = field(default_factory=dict)
    """Until the user names the pin: the variables of the run's design that it was made from, and is named after."""


@dataclass
class Notes:
    pins: list[Pin] = field(default_factory=list)
    note: str = ""
    emission_factor: str = ""
    """As the user gave it, such as "380 g/kWh"; empty for the study's."""
    project_costs: dict[str, str] = field(default_factory=dict)
    """By path, the fixed cost and the labour rate as the user gave them, in the place of the study's."""

    def pin(self, id: str) -> Pin:
        for pin in self.pins:
            if pin.id == id:
                return pin
        raise InputError("", "that design is no longer pinned", "Reload the page.")

    def add(self, new: Pin) -> None:
        if any((pin.inputs, pin.study) == (new.inputs, new.study) for pin in self.pins):
            raise InputError("", "this design is pinned already", "It is on the Compare tab.")
        if new.present and any(pin.present for pin in self.pins):
            raise InputError("", "a present furnace is pinned already", "Unpin it on the Compare tab first.")
        if not new.present and sum(not pin.present for pin in self.pins) >= MOST_PINS:
            raise InputError("", f"{MOST_PINS} designs are pinned already", "Unpin one on the Compare tab first.")
        self.pins.insert(0 if new.present else len(self.pins), new)


def read_notes(folder: Path) -> Notes:
    path = folder / NOTES
    if not path.exists():
        return Notes()
    with atomic.disk_errors(path, "read"):
        data = path.read_bytes()
    try:
        stored = json.loads(data)
        if stored["format"] <= FORMAT:
            notes = Notes([Pin(**pin) for pin in stored["pins"]], str(stored["note"]))
            notes.emission_factor = str(stored.get("emission_factor", ""))
            notes.project_costs = {path: str(text) for path, text in dict(stored.get("project_costs", {})).items()}
            if all(map(_is_well_formed, notes.pins)):
                return _from_format_1(notes) if stored["format"] == 1 else notes
            raise TypeError
    except (ValueError, KeyError, TypeError):
        raise InputError(
            "", "the file is damaged, and stays as it is", "Repair it, or move it away.", str(path)
        ) from None
    raise InputError("format", f"this release reads formats up to {FORMAT}", "Upgrade furnace-explorer.", str(path))


def _is_well_formed(pin: Pin) -> bool:
    tables, texts = (pin.inputs, pin.origin), (pin.label, pin.study)
    return all(isinstance(each, dict) for each in tables) and all(isinstance(each, str) for each in texts)


def _from_format_1(notes: Notes) -> Notes:
    """A pin that has only a design's number for a name follows that design from now on."""
    for pin in notes.pins:
        if re.fullmatch(r"Design \d+", pin.label):
            pin.origin = dict(pin.inputs)
    return notes


def pinned_elsewhere(folder: Path, runs: Iterable[Path]) -> dict[Path, int]:
    """The number of pins in each other run of the same model that has some. An edited study gets a new run."""
    own, found = read_record(folder), {}
    for other in runs:
        with suppress(InputError):
            if other != folder and (count := len(read_notes(other).pins)):
                record = read_record(other)
                if own and record and record.model == own.model:
                    found[other] = count
    return found


@contextmanager
def changing_notes(folder: Path) -> Iterator[Notes]:
    """Read, change and write the notes under a lock, so that two tabs or dashboards keep each other's changes."""
    with atomic.disk_errors(folder / NOTES), FileLock(folder / ".notes.lock", timeout=10):
        notes = read_notes(folder)
        yield notes
        atomic.write_text(folder / NOTES, json.dumps({"format": FORMAT, **asdict(notes)}, indent=1), update=True)
