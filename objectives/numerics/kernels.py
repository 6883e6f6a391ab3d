"""Time stepping and iteration, written once as plain loops and compiled by Numba when the batch is worth it.

Loading Numba takes longer than interpreting one wall, so a command that computes a single design never loads it.
Both ways run the same source. A kernel allocates nothing: its caller passes in every array, scratch space included.
A large batch is shared among threads. Each design is computed alone, so the results do not depend on their number.
"""

import hashlib
import inspect
import math
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any, Concatenate, Generic, ParamSpec, TypeVar

import numpy as np

from objectives.arrays import Numbers, Record, Records
from objectives.numerics import threads

_Arguments = ParamSpec("_Arguments")
_Function = TypeVar("_Function", bound=Callable[..., Any])

# Without reference counting, passing an array to a helper is free.
_OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_PIECE_SECONDS = 1e-3
"""The least work that is worth handing to a thread."""
_helpers: set[Callable[..., Any]] = set()
_compiling = threading.Lock()
_always_compiled = threading.Event()
_listener: Callable[[str], None] = lambda text: None  # noqa: E731


def always_compile() -> None:
    """For a process that will compute many designs, and should pay for loading Numba before any clock starts."""
    _always_compiled.set()


@contextmanager
def compiling_as_before() -> Iterator[None]:
    """Undo `always_compile` at the end, so that the few designs of a summary wait for no kernel that is new."""
    was_set = _always_compiled.is_set()
    try:
        yield
    finally:
        if not was_set:
            _always_compiled.clear()


def on_compiling(listener: Callable[[str], None]) -> None:
    """`listener` receives a sentence whenever a kernel has to be compiled, which takes seconds, or cannot be kept."""
    global _listener
    _listener = listener


def jitable(function: _Function) -> _Function:
    """Let kernels call `function`. It stays an ordinary function for everyone else."""
    _helpers.add(function)
    return function


class Kernel(Generic[_Arguments]):
    """A loop over the designs from `start` to `stop`, which writes its results into its arrays.

    Callers give the number of designs in place of these two arguments.
    """

    def __init__(
        self,
        loop: Callable[Concatenate[int, int, _Arguments], None],
        interpreted_designs: int,
        scratch: tuple[str, ...],
    ) -> None:
        self._loop, self._allowance = loop, interpreted_designs
        names = list(inspect.signature(loop).parameters)[2:]
        self._scratch = {names.index(name) for name in scratch}
        self._compiled: Any = None
        self._seconds_a_design = 0.0

    def __call__(self, size: int, /, *args: _Arguments.args, **kwargs: _Arguments.kwargs) -> None:
        self._allowance -= size
        if self._compiled is None and self._allowance >= 0 and not _always_compiled.is_set():
            self.interpreted(size, *args, **kwargs)
        elif size > 1 and size * self._seconds_a_design > 2 * _PIECE_SECONDS and threads.thread_count() > 1:
            self._in_threads(size, args)
        else:
            self._timed(0, size, args)

    def interpreted(self, size: int, /, *args: _Arguments.args, **kwargs: _Arguments.kwargs) -> None:
        with np.errstate(all="ignore"):
            self._loop(0, size, *args, **kwargs)

    def _timed(self, start: int, stop: int, args: Sequence[Any]) -> None:
        """The time decides only how the next batch is shared."""
        loop = self.compiled()
        is_loaded, started = bool(loop.overloads), time.perf_counter()
        loop(start, stop, *args)
        if is_loaded and stop > start:
            self._seconds_a_design += ((time.perf_counter() - started) / (stop - start) - self._seconds_a_design) / 2

    def _in_threads(self, size: int, args: Sequence[Any]) -> None:
        def work(ranges: Iterator[tuple[int, int]]) -> None:
            own = [_copied(each) if place in self._scratch else each for place, each in enumerate(args)]
            for start, stop in ranges:
                self._timed(start, stop, own)

        threads.share(work, threads.shrinking_ranges(size, math.ceil(_PIECE_SECONDS / self._seconds_a_design)))

    def compiled(self) -> Any:
        with _compiling:
            if self._compiled is None:
                self._compiled = _compile(self._loop)
        return self._compiled


def _copied(scratch: Any) -> Any:
    """An array, or a named tuple of arrays. NumPy copies records field by field, which is much slower than as bytes."""
    if isinstance(scratch, tuple):
        return type(scratch)(*map(_copied, scratch))
    return scratch.reshape(-1).view(np.uint8).copy().view(scratch.dtype).reshape(scratch.shape)


def kernel(
    *, interpreted_designs: int, scratch: tuple[str, ...] = ()
) -> Callable[[Callable[Concatenate[int, int, _Arguments], None]], Kernel[_Arguments]]:
    """Declare a kernel. A process interprets its first `interpreted_designs`: as many as take about 0.3 s.

    `scratch` names every argument that is written but has no place for each design. Each thread gets its own copy, so
    what the kernel leaves there can be read only after a batch of one.
    """
    return lambda loop: Kernel(loop, interpreted_designs, scratch)


def records(dtype: np.dtype[Any], **columns: Numbers) -> Records:
    """A kernel's arguments as one record a design, or a single record if none varies. Read them with `record_of`."""
    table = np.zeros(max(np.size(column) for column in columns.values()), dtype)
    for name, column in columns.items():
        table[name] = column
    return table


@jitable
def record_of(table: Records, design: int) -> Record:
    return table[min(design, len(table) - 1)]


def _compile(function: Any) -> Any:
    import numba

    from objectives.numerics.kernel_cache import keep_compiled

    # Numba's cache watches the kernel's own file only; the name carries the files of its helpers too.
    files = sorted({inspect.getfile(used) for used in _with_helpers(function)})
    digest = hashlib.sha256(b"".join(Path(file).read_bytes() for file in files)).hexdigest()[:12]
    twin = _twin(function)
    twin.__qualname__ = f"{function.__name__}_{digest}"
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(twin)
    keep_compiled(dispatcher, lambda text: _listener(text))
    return dispatcher


def _helpers_of(function: Any) -> dict[str, Any]:
    named = {name: function.__globals__.get(name) for name in function.__code__.co_names}
    return {name: used for name, used in named.items() if isinstance(used, FunctionType) and used in _helpers}


def _with_helpers(function: Any) -> set[Any]:
    return {function}.union(*map(_with_helpers, _helpers_of(function).values()))


def _twin(function: Any) -> Any:
    """A copy that calls compiled helpers, which leaves the interpreted original as it is."""
    compiled = {name: _compiled_helper(helper) for name, helper in _helpers_of(function).items()}
    return FunctionType(function.__code__, function.__globals__ | compiled, argdefs=function.__defaults__)


@cache
def _compiled_helper(function: Any) -> Any:
    import numba

    return numba.njit(no_cpython_wrapper=True, **_OPTIONS)(_twin(function))
