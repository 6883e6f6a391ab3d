"""The one place where files are written: whole or not at all, and never over a file that the command has read.

A command, or a Python function that writes, runs inside `protect_inputs`. Readers report their files with
`note_read`, and `replacing` refuses to write to any of them.
"""

import os
import shutil
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import IO

from objectives.errors import InputError

PARTIAL = ".partial"
_RETRIES, _RETRY_SECONDS = 40, 0.05
_read: ContextVar[set[Path] | None] = ContextVar("files that were read", default=None)


@contextmanager
def protect_inputs() -> Iterator[None]:
    """Inside this block, a file that has been read cannot be written. An inner block joins the outer one."""
    outer = _read.get()
    token = _read.set(set() if outer is None else outer)
    try:
        yield
    finally:
        _read.reset(token)


def note_read(*paths: Path) -> None:
    """Protect these files until the `protect_inputs` block ends."""
    if (read := _read.get()) is not None:
        read.update(Path(os.path.realpath(path)) for path in paths)


def files_read() -> tuple[Path, ...]:
    """The full paths of the files that have been read in the `protect_inputs` block."""
    return tuple(sorted(_read.get() or ()))


def require_not_read(path: Path) -> None:
    """Refuse a file that has been read, under any of its names. Call it before long work, so that it fails early."""
    for read in files_read():
        if _is_same_file(path, read):
            cause = f"writing it would overwrite {read.name}, which is an input of this command"
            raise InputError("", cause, "Give another file name.", str(path))


def _is_same_file(path: Path, read: Path) -> bool:
    try:
        return Path(os.path.realpath(path)) == read or path.samefile(read)
    except (OSError, ValueError):
        return False


@contextmanager
def disk_errors(path: Path, action: str = "written") -> Iterator[None]:
    """Turn a failure of the disk into a message."""
    try:
        yield
    except OSError as error:
        if action == "read":
            fix = "Check the path, and that you may read it."
        else:
            fix = "Check that the folder exists, may be written to and has room; what was stored before is safe."
        raise InputError("", f"it cannot be {action} ({error.strerror or error})", fix, str(path)) from None


@contextmanager
def replacing(path: Path, *, update: bool = False) -> Iterator[IO[bytes]]:
    """Open a file that takes the place of `path` once it is complete and on the disk.

    `update` is for the program's own files, such as a run's state, which are read and then written again on purpose.
    """
    if not update:
        require_not_read(path)
    partial = path.parent / f".{path.name[:100]}.{uuid.uuid4().hex[:8]}{PARTIAL}"
    with disk_errors(path):
        try:
            with partial.open("wb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            if os.name == "posix":
                with suppress(OSError):
                    shutil.copymode(path, partial)  # a private file stays private
            _replace(partial, path)
        finally:
            with suppress(OSError):
                partial.unlink(missing_ok=True)


def _replace(partial: Path, path: Path) -> None:
    """Windows refuses while another program, such as the dashboard or a virus scanner, has the file open."""
    for _ in range(_RETRIES):
        try:
            partial.replace(path)
            return
        except PermissionError:
            time.sleep(_RETRY_SECONDS)
    if path.is_dir():
        raise InputError("", "it is a folder", "Give the name of a file.", str(path))
    fix = "Close it in the program that has it open, such as Excel, and check that it is not read-only."
    raise InputError("", "it cannot be replaced", f"{fix} The file is unchanged.", str(path))


def write_bytes(path: Path, data: bytes, *, update: bool = False) -> None:
    with replacing(path, update=update) as file:
        file.write(data)


def write_text(path: Path, text: str, *, update: bool = False) -> None:
    write_bytes(path, text.encode(), update=update)
