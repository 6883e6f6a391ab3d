"""Work that is shared among the processor's cores. It pays only for code that releases the interpreter's lock."""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from functools import cache
from queue import Empty, SimpleQueue
from typing import TypeVar

from objectives.numerics.cores import cores

_Piece = TypeVar("_Piece")
_MOST_THREADS = 8
"""A batch is too small to keep more of them busy."""


def thread_count() -> int:
    """One for each core, unless `OMP_NUM_THREADS` asks for fewer. Dask and joblib set that in their workers."""
    asked = os.environ.get("OMP_NUM_THREADS", "")
    return max(1, min(cores(), _MOST_THREADS, int(asked) if asked.isdecimal() else _MOST_THREADS))


def shrinking_ranges(size: int, least: int) -> Iterator[tuple[int, int]]:
    """The start and the stop of each piece. The last ones are small, so that all threads end together."""
    start, parts = 0, 2 * thread_count()
    while start < size:
        stop = start + max((size - start) // parts, least)
        stop = size if size - stop < least else stop
        yield start, stop
        start = stop


def share(work: Callable[[Iterator[_Piece]], None], pieces: Iterable[_Piece]) -> None:
    """Call `work` once in each thread, this one included. Each piece goes to the thread that asks for it first."""
    waiting: SimpleQueue[_Piece] = SimpleQueue()
    for piece in pieces:
        waiting.put(piece)
    others = min(thread_count(), waiting.qsize()) - 1
    helpers = [_pool(os.getpid()).submit(copy_context().run, work, _taken(waiting)) for _ in range(others)]
    try:
        work(_taken(waiting))
    finally:
        # After Ctrl-C or a fault, the other threads end with the piece that they have.
        list(_taken(waiting))
        # A thread that is busy for another caller has not started, and is not waited for.
        for helper in [helper for helper in helpers if not helper.cancel()]:
            helper.result()


def _taken(waiting: SimpleQueue[_Piece]) -> Iterator[_Piece]:
    try:
        while True:
            yield waiting.get_nowait()
    except Empty:
        return


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """A forked process has none of its parent's threads, so each process has its own pool."""
    return ThreadPoolExecutor(_MOST_THREADS - 1, "kernel")
