"""Kernels compiled by other processes, which leave them in Numba's cache. Run as a module, this compiles one."""

import importlib
import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

Arguments = tuple[Any, ...]
"""Those of a kernel, for no design at all: only their types count."""
_MOST_PROCESSES = 4


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def compiled_elsewhere(kernels: Sequence[tuple[Callable[..., None], Arguments]]) -> Iterator[None]:
    """Compile while the body runs, and wait for that at its end. What fails here is compiled when it is needed."""
    with ExitStack() as stack:
        children = []
        for function, arguments in kernels[: min(cores(), _MOST_PROCESSES)] if cores() > 1 else ():
            with suppress(OSError):
                children.append(child := stack.enter_context(_start()))
                assert child.stdin
                with child.stdin:
                    child.stdin.write(pickle.dumps((function.__module__, function.__name__, arguments)))
        try:
            yield
            for child in children:
                child.wait()
        finally:
            for child in children:
                child.kill()


def _start() -> "subprocess.Popen[bytes]":
    folders = os.pathsep.join(map(os.path.abspath, sys.path))
    environment = {"OPENBLAS_NUM_THREADS": "1", **os.environ, "PYTHONPATH": folders}
    silent = subprocess.DEVNULL
    command = [sys.executable, "-P", "-m", __name__]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=silent, stderr=silent, env=environment)


if __name__ == "__main__":
    module, name, sample = pickle.load(sys.stdin.buffer)
    getattr(importlib.import_module(module), name).compiled()(*sample)
