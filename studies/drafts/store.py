"""Studies that are being written, kept as plain files in `runs/.drafts` so that closing the page loses nothing.

`NAME.toml` is the study. `NAME.json` holds the rest of the draft, and the earlier steps. A draft opens without it.
"""

import hashlib
import json
import re
import threading
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import accumulate, count
from pathlib import Path

from pydantic import TypeAdapter

from objectives.errors import InputError
from studies.files import atomic, size_limits
from studies.files.text import read_text

FORMAT = 1
_MOST_STEPS, _MOST_CHARACTERS = 50, 4 * size_limits.STUDY_BYTES


@dataclass(frozen=True)
class Refusal:
    typed: str
    reason: str


@dataclass(frozen=True)
class Step:
    """A draft at one time. A form shows nothing that does not follow from it."""

    text: str
    refused: dict[str, Refusal] = field(default_factory=dict)
    """The answers that the study did not take, by the names of their questions."""
    edited: str = ""
    """The key of the control that was used last."""
    notices: tuple[str, ...] = ()
    """What the last change did besides what was asked."""
    upfront: tuple[str, ...] | None = None
    """The inputs that stay unfolded, so that none moves as it is edited. None stands for those that the text gives."""
    numbering: str = ""
    """It changes whenever the items of a list get other numbers."""

    @property
    def revision(self) -> str:
        """It follows from the content, so it also changes when the file is edited with another program."""
        content = [self.text, sorted((name, refusal.typed) for name, refusal in self.refused.items())]
        return hashlib.sha256(json.dumps(content).encode()).hexdigest()[:16]


@dataclass(frozen=True)
class Draft:
    now: Step
    earlier: tuple[Step, ...] = ()
    """The oldest first."""

    def after(self, step: Step) -> "Draft":
        steps = (*self.earlier, self.now)[-_MOST_STEPS:]
        kept = sum(size <= _MOST_CHARACTERS for size in accumulate(len(each.text) for each in reversed(steps)))
        return Draft(step, steps[len(steps) - kept :])

    def undone(self) -> "Draft":
        if not self.earlier:
            raise InputError("", "there is nothing to undo")
        return Draft(self.earlier[-1], self.earlier[:-1])

    def require_revision(self, revision: str) -> None:
        if revision != self.now.revision:
            cause = "nothing was done, because the draft has changed since this page showed it, perhaps in another tab"
            raise InputError("", cause, "The page now shows the draft as it is. Check it, and try again.")


_STEPS = TypeAdapter(tuple[Step, ...])


class Drafts:
    def __init__(self, root: Path) -> None:
        self._folder, self._lock = root / ".drafts", threading.RLock()

    def names(self) -> list[str]:
        """The last changed first."""
        times = {}
        for file in self._folder.glob("*.toml"):
            with suppress(OSError):  # it was deleted since the folder was listed
                if not file.is_symlink():
                    times[file.stem] = file.stat().st_mtime
        return sorted(times, key=lambda name: -times[name])

    def text(self, name: str) -> str:
        return read_text(self._path(name))

    def read(self, name: str) -> Draft:
        with self._lock:
            text, steps = self.text(name), self._steps(name)
        if not steps:
            return Draft(Step(text))
        stored = Draft(steps[-1], steps[:-1])
        return stored if stored.now.text == text else stored.after(Step(text, stored.now.refused))

    def _steps(self, name: str) -> tuple[Step, ...]:
        with suppress(OSError, ValueError, KeyError, TypeError):
            record = json.loads((self._folder / f"{name}.json").read_bytes())
            if record["format"] == FORMAT:
                return _STEPS.validate_python(record["steps"])
        return ()

    def replace(self, name: str, draft: Draft, revision: str) -> None:
        """Store the draft in the place of the one with this revision. Refused if another change came first."""
        with self._lock:
            self.read(name).require_revision(revision)
            self._write(name, draft)

    def _write(self, name: str, draft: Draft) -> None:
        atomic.write_text(self._folder / f"{name}.toml", draft.now.text, update=True)
        # The text is recorded as it reads back, since reading may mend its line ends.
        steps = (*draft.earlier, replace(draft.now, text=self.text(name)))
        record = {"format": FORMAT, "steps": _STEPS.dump_python(steps, mode="json")}
        atomic.write_text(self._folder / f"{name}.json", json.dumps(record))

    def create(self, wish: str, draft: Draft) -> str:
        """Under a name like `wish` that no other draft has."""
        stem = re.sub(r"[^\w-]+", "-", wish).strip("-")[:60] or "study"
        with self._lock, atomic.disk_errors(self._folder):
            self._folder.mkdir(parents=True, exist_ok=True)
            for number in count(1):
                name = stem if number == 1 else f"{stem}.{number}"
                try:
                    (self._folder / f"{name}.toml").touch(exist_ok=False)
                except FileExistsError:
                    continue
                break
            self._write(name, draft)
        return name

    def delete(self, name: str) -> None:
        with self._lock, atomic.disk_errors(self._folder):
            self._path(name).unlink()
            (self._folder / f"{name}.json").unlink(missing_ok=True)

    def _path(self, name: str) -> Path:
        if name not in self.names():
            raise InputError("", f'there is no draft "{name}"', "Choose one on the start page.")
        return self._folder / f"{name}.toml"


def study_name(draft: str) -> str:
    """Without the number that tells drafts of one study apart."""
    return draft.partition(".")[0]
