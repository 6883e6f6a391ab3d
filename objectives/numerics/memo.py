"""Results of a costly kernel, kept from batch to batch. In a search, many designs share one part, such as a wall."""

import hashlib
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from objectives.arrays import Floats, Ints

_MOST_RESULTS = 30_000
"""They take 15 to 50 MB."""
_results: dict[bytes, bytes] = {}


def forget() -> None:
    _results.clear()


def cached_rows(
    size: int, own: Sequence[NDArray[Any]], shared: Sequence[NDArray[Any]], compute: Callable[[Ints], Floats]
) -> Floats:
    """A column of results for each design, where `compute` gives those of the designs at some positions.

    The results must follow from these arrays alone. Each of `own` has a row for each design, or one row for all.
    A batch of one is always computed, so that `compute` may also record its course.
    """
    if size == 1:
        return compute(np.zeros(1, np.intp))
    common = [*shared, *(array for array in own if len(array) < size)]
    digest = hashlib.blake2b(repr([array.shape for array in common]).encode(), digest_size=16)
    for array in common:
        digest.update(array.tobytes())
    rows = [np.frombuffer(array.tobytes(), np.uint8).reshape(size, -1) for array in own if len(array) == size]
    table = np.hstack([np.tile(np.frombuffer(digest.digest(), np.uint8), (size, 1)), *rows])
    keys: list[bytes] = table.view(f"V{table.shape[1]}").ravel().tolist()
    found = {key: _results.get(key, b"") for key in keys}
    if missing := {key: design for design, key in enumerate(keys) if not found[key]}:
        columns = compute(np.fromiter(missing.values(), np.intp)).T
        new = {key: column.tobytes() for key, column in zip(missing, columns, strict=True)}
        if len(_results) + len(new) > _MOST_RESULTS:
            forget()
        _results.update(new)
        found |= new
    return np.frombuffer(b"".join([found[key] for key in keys])).reshape(size, -1).T.copy()
