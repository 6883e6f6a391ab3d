"""Studies that are being written, kept as plain files in `runs/.drafts` so that closing the page loses nothing."""

import re
from itertools import count
from pathlib import Path

from objectives.errors import InputError
from studies.files import atomic
from studies.files.text import read_text


class Drafts:
    def __init__(self, root: Path) -> None:
        self._folder = root / ".drafts"

    def names(self) -> list[str]:
        """The last changed first."""
        files = sorted(self._folder.glob("*.toml"), key=lambda file: file.stat().st_mtime, reverse=True)
        return [file.stem for file in files if not file.is_symlink()]

    def read(self, name: str) -> str:
        return read_text(self._path(name))

    def write(self, name: str, text: str) -> None:
        atomic.write_text(self._path(name), text)

    def create(self, wish: str, text: str) -> str:
        """Under a name like `wish` that no other draft has."""
        stem = re.sub(r"[^\w-]+", "-", wish).strip("-")[:60] or "study"
        with atomic.disk_errors(self._folder):
            self._folder.mkdir(parents=True, exist_ok=True)
            for number in count(1):
                name = stem if number == 1 else f"{stem}.{number}"
                try:
                    (self._folder / f"{name}.toml").touch(exist_ok=False)
                except FileExistsError:
                    continue
                break
        self.write(name, text)
        return name

    def delete(self, name: str) -> None:
        with atomic.disk_errors(self._folder):
            self._path(name).unlink()

    def _path(self, name: str) -> Path:
        if name not in self.names():
            raise InputError("", f'there is no draft "{name}"', "Choose one on the start page.")
        return self._folder / f"{name}.toml"


def study_name(draft: str) -> str:
    """Without the number that tells drafts of one study apart."""
    return draft.partition(".")[0]
