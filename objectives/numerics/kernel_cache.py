"""Numba's cache of compiled kernels, with a checksum. A power cut can damage its files, and Numba would run them.

Numba has no public way to check an entry, so its version is capped in pyproject.toml.
"""

import hashlib
import pickle
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from numba.core.caching import FunctionCache, NullCache
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

_COMPILING = "Compiling the solvers of this model. That takes some seconds, and is done only once."
_NOT_KEPT = (
    "The compiled solvers cannot be kept, so every search spends some seconds on compiling them: {cause}. "
    "Set the environment variable NUMBA_CACHE_DIR to a folder that may be written to and has room."
)


def keep_compiled(dispatcher: Any, tell: Callable[[str], None]) -> None:
    """Give a Numba function its cache. `tell` receives a sentence when it has to be compiled, or cannot be kept."""
    try:
        cache = _QuickCache(dispatcher.py_func)
    except RuntimeError:
        cache = NullCache()
        tell(_NOT_KEPT.format(cause="there is no folder for them"))
    else:
        cache._cache_file = _CheckedFiles(cache._cache_file, cache.cache_path, tell)
    dispatcher._cache = cache


class _QuickCache(FunctionCache):  # type: ignore[misc]
    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """Numba would first import its whole compiler and SciPy's linear algebra, which takes 0.3 s.

        A kernel needs only Numba's runtime. If it has to be compiled after all, the compiler imports the rest.
        """
        rtsys.initialize(target_context)
        return self._load_overload(sig, target_context)


class _CheckedFiles:
    """Stands in for the files of one function. The cache only saves time, so no fault in it ends a search."""

    def __init__(self, files: Any, folder: str, tell: Callable[[str], None]) -> None:
        self._files, self._folder, self._tell = files, folder, tell

    def load(self, key: Any) -> Any:
        """None if the entry is missing or damaged. Numba then compiles it, and saves it over the old one."""
        try:
            if (entry := self._files.load(key)) is not None:
                checksum, content = entry
                if hashlib.sha256(content).digest() == checksum:
                    # A damaged index can point to the code for other types of arguments.
                    stored_key, compiled = pickle.loads(content)
                    if stored_key == key:
                        return compiled
        except Exception:  # reading a damaged pickle may raise anything
            with suppress(OSError):
                self.flush()
        self._tell(_COMPILING)
        return None

    def save(self, key: Any, compiled: Any) -> None:
        content = dumps((key, compiled))
        try:
            self._files.save(key, (hashlib.sha256(content).digest(), content))
        except Exception as error:  # also a damaged index that could not be replaced
            reason = getattr(error, "strerror", None) or error
            self._tell(_NOT_KEPT.format(cause=f"{self._folder} cannot be written ({reason})"))

    def flush(self) -> None:
        """Empty the index."""
        self._files.flush()
