"""Time stepping and iteration, written once as plain loops and compiled by Numba when the batch is worth it.

Loading Numba takes longer than interpreting one wall, so a command that computes a single design never loads it.
Both ways run the same source. A kernel allocates nothing: its caller passes in every array, scratch space included.
"""

import hashlib
import inspect
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any, Concatenate, Generic, ParamSpec, TypeVar

import numpy as np

from objectives.arrays import Numbers, Record, Records

_Arguments = ParamSpec("_Arguments")
_Function = TypeVar("_Function", bound=Callable[..., Any])

# Without reference counting, passing an array to a helper is free.
_OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_helpers: set[Callable[..., Any]] = set()
_compiling = threading.Lock()
_always_compiled = threading.Event()
_listener: Callable[[str], None] = lambda text: None  # noqa: E731


def always_compile() -> None:
    """For a process that will compute many designs, and should pay for loading Numba before any clock starts."""
    _always_compiled.set()


def on_compiling(listener: Callable[[str], None]) -> None:
    """`listener` receives a sentence whenever a kernel has to be compiled, which takes seconds, or cannot be kept."""
    global _listener
    _listener = listener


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

    def __call__(self, size: int, /, *args: _Arguments.args, **kwargs: _Arguments.kwargs) -> None:
        self._allowance -= size
        if self._allowance < 0 or _always_compiled.is_set():
            self.compiled()(size, *args, **kwargs)
        else:
            with np.errstate(all="ignore"):
                self.interpreted(size, *args, **kwargs)

    def compiled(self) -> Any:
        with _compiling:
            if self._compiled is None:
                self._compiled = _compile(self.interpreted)
        return self._compiled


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
