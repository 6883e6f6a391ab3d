"""Users' files as text."""

import os
from pathlib import Path

from objectives.errors import InputError
from studies.files import atomic, size_limits
from studies.files.encoding import decode


def read_bytes(path: Path, most: int, fix: str = "Check that it is the right file, or split it.") -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(most + 1)
    except (OSError, ValueError) as error:
        raise InputError(
            "", f"it cannot be read ({getattr(error, 'strerror', error)})", "Check the path.", str(path)
        ) from None
    atomic.note_read(path)
    if len(data) > most:
        cause = f"it is larger than the {most // size_limits.MEGABYTE} MB that can be read"
        raise InputError("", cause, fix, str(path))
    return data


def read_text(path: Path, warnings: list[str] | None = None) -> str:
    return decode(read_bytes(path, size_limits.STUDY_BYTES), str(path), warnings)


def require_new(path: Path) -> None:
    if os.path.lexists(path):
        raise InputError("", "it exists already, and is not overwritten", "Give another file name.", str(path))


def is_folder(path: Path) -> bool:
    with atomic.disk_errors(path, "read"):
        return path.is_dir()
