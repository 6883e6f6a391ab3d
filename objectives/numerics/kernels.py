"""Time stepping and iteration, written once as plain loops and compiled by Numba when the batch is worth it.

Loading Numba takes longer than interpreting one wall, so a command that computes a single design never loads it.
Both ways run the same source. A kernel allocates nothing: its caller passes in every array, scratch space included.
"""

import hashlib
import inspect
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any, Concatenate, Generic, ParamSpec, TypeVar

import numpy as np

from objectives.arrays import Numbers, Record, Records
from objectives.errors import InputError
from objectives.numerics.kernel_processes import Arguments, compiled_elsewhere

_Arguments = ParamSpec("_Arguments")
_Function = TypeVar("_Function", bound=Callable[..., Any])

# Without reference counting, passing an array to a helper is free.
_OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_helpers: set[Callable[..., Any]] = set()
_compiling = threading.Lock()
_always_compiled = threading.Event()
_rehearsal: ContextVar[Callable[[], object]] = ContextVar("rehearsal", default=lambda: None)
_noted: ContextVar["dict[Kernel[Any], Arguments] | None"] = ContextVar("noted", default=None)
_listener: Callable[[int], None] = lambda count: None  # noqa: E731


def always_compile() -> None:
    """For a process that will compute many designs, and should pay for loading Numba before any clock starts."""
    _always_compiled.set()


def on_compiling(listener: Callable[[int], None]) -> None:
    """`listener` is told the number of kernels whenever some have to be compiled, which takes seconds."""
    global _listener
    _listener = listener


@contextmanager
def rehearsed_by(compute_one: Callable[[], object]) -> Iterator[None]:
    """Say how to compute one design of the batch inside. If a kernel must be compiled, that finds the others."""
    token = _rehearsal.set(compute_one)
    try:
        yield
    finally:
        _rehearsal.reset(token)


def jitable(function: _Function) -> _Function:
    """Let kernels call `function`. It stays an ordinary function for everyone else."""
    _helpers.add(function)
    return function


class Kernel(Generic[_Arguments]):
    """A loop over designs whose first argument is their number, and which writes its results into its arrays."""

    def __init__(self, function: Callable[Concatenate[int, _Arguments], None], interpreted_designs: int) -> None:
        self.interpreted = function
        self._allowance = interpreted_designs
        self._compiled: Any = None
        self._is_loaded = False

    def __call__(self, size: int, /, *args: _Arguments.args, **kwargs: _Arguments.kwargs) -> None:
        if (noted := _noted.get()) is not None:
            noted.setdefault(self, (0, *args))
        else:
            self._allowance -= size
        if noted is None and (self._allowance < 0 or _always_compiled.is_set()):
            if not self._is_loaded:
                self._load((0, *args))
            self.compiled()(size, *args, **kwargs)
        else:
            with np.errstate(all="ignore"):
                self.interpreted(size, *args, **kwargs)

    def compiled(self) -> Any:
        if self._compiled is None:
            self._compiled = _compile(self.interpreted)
        return self._compiled

    def _is_cached(self) -> bool:
        dispatcher = self.compiled()
        folder, name = dispatcher.stats.cache_path, dispatcher.py_func.__qualname__
        return self._is_loaded or (folder is not None and any(Path(folder).glob(f"*{name}-*.nbi")))

    def _load(self, arguments: Arguments) -> None:
        """Compile this kernel unless it is cached. Others that the batch needs are compiled beside it."""
        with _compiling:
            if self._is_loaded:
                return
            others: dict[Kernel[Any], Arguments] = {}
            if not self._is_cached():
                others = {
                    each: sample for each, sample in _needed().items() if each is not self and not each._is_cached()
                }
                _listener(1 + len(others))
            can_share = self.compiled().stats.cache_path is not None
            with compiled_elsewhere([(each.interpreted, sample) for each, sample in others.items() if can_share]):
                self.compiled()(*arguments)
            self._is_loaded = True


def _needed() -> dict[Kernel[Any], Arguments]:
    """The kernels that the batch needs, with arguments of the right types. One design is interpreted for that."""
    noted: dict[Kernel[Any], Arguments] = {}
    token = _noted.set(noted)
    try:
        with suppress(InputError):  # the whole batch will raise it too
            _rehearsal.get()()
    finally:
        _noted.reset(token)
    return noted


def kernel(*, interpreted_designs: int) -> Callable[[Callable[Concatenate[int, _Arguments], None]], Kernel[_Arguments]]:
    """Declare a kernel. A process interprets its first `interpreted_designs`: as many as take about 0.3 s."""
    return lambda function: Kernel(function, interpreted_designs)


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

    # Numba's cache watches the kernel's own file only; the name carries the files of its helpers too.
    files = sorted({inspect.getfile(used) for used in _with_helpers(function)})
    digest = hashlib.sha256(b"".join(Path(file).read_bytes() for file in files)).hexdigest()[:12]
    twin = _twin(function)
    twin.__qualname__ = f"{function.__name__}_{digest}"
    try:
        return numba.njit(cache=True, nogil=True, **_OPTIONS)(twin)
    except RuntimeError:  # no folder to keep the cache in
        return numba.njit(nogil=True, **_OPTIONS)(twin)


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
