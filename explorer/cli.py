"""The `furnace` command."""

import atexit
import errno
import gc
import importlib
import os
import pkgutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from pathlib import Path
from typing import Annotated, Any, NoReturn, TextIO

import typer

from explorer import commands
from explorer.commands.terminal import tell
from objectives.errors import InputError
from studies.files import atomic

BAD_INPUT = 2

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
for module in pkgutil.iter_modules(commands.__path__):
    for command in getattr(importlib.import_module(f"{commands.__name__}.{module.name}"), "COMMANDS", ()):
        app.command()(command)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(version("furnace-explorer"))
        raise typer.Exit


@app.callback()
def _furnace(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Search furnace designs for their best trade-offs. Try: furnace run kiln-wall"""


class _CheckedOutput:
    """Standard output, on which a failed write gives a message that names it."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        with self._explained():
            return self._stream.write(text)

    def flush(self) -> None:
        with self._explained():
            self._stream.flush()

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            _discard(self._stream)
            # The reader, such as `head`, has all that it wants. Windows reports a closed pipe as an invalid argument.
            if isinstance(error, BrokenPipeError) or (sys.platform == "win32" and error.errno == errno.EINVAL):
                sys.exit(1)
            cause = f"it cannot be written ({error.strerror or error})"
            raise InputError("", cause, "Check that its disk has room.", "standard output") from None


def _discard(stream: TextIO) -> None:
    """Drop what a failed stream still holds, or Python would try to write it again at exit and print the error."""
    with suppress(OSError, ValueError), Path(os.devnull).open("wb") as nothing:
        os.dup2(nothing.fileno(), stream.fileno())


def _run(arguments: list[str] | None) -> None:
    with atomic.protect_inputs(), redirect_stdout(_CheckedOutput(sys.stdout) if sys.stdout else None):
        try:
            if os.environ.get("FURNACE_MODELS"):
                from explorer.modelling import load_model_files

                load_model_files()
            # On Windows, Typer would replace a pattern such as "ifb-*" with the names of files.
            app(arguments, prog_name="furnace", windows_expand_args=False)
        finally:
            if sys.stdout:
                sys.stdout.flush()


def _fail(error: InputError) -> NoReturn:
    try:
        tell(f"Error: {error}")
    except OSError:
        _discard(sys.stderr)
    sys.exit(BAD_INPUT)


def main(arguments: list[str] | None = None) -> None:
    # The arrays are too small for threads to pay, and starting them slows every command.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Python would search all its objects for cycles several times as it exits, which takes about 0.15 s.
    atexit.register(gc.freeze)
    try:
        _run(arguments)
    except InputError as error:
        _fail(error)
    except OSError as error:  # a file that a library keeps for itself, or standard error
        place = str(error.filename or "a temporary or cache file")
        _fail(InputError("", f"it cannot be used ({error.strerror or error})", "Check that its disk has room.", place))
