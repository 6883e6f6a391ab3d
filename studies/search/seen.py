"""A hash table of the designs tried recently, so that a slow model is not asked twice. New entries replace old ones."""

import numpy as np
from numpy.typing import NDArray

from objectives.arrays import Floats

Memory = NDArray[np.uint32]
_SLOTS = 2**18
_MIXER = np.uint64(0x9E3779B97F4A7C15)
_PLACES = 4
"""An entry takes the first free one of this many slots. With only one, frequent designs would replace each other."""


def untried(memory: Memory, rows: Floats, most: int) -> tuple[Floats, Memory]:
    """Up to `most` new designs, spread evenly over `rows`, and the memory with them in it."""
    keys = np.zeros(len(rows), dtype=np.uint64)
    for column in (rows + 0.0).view(np.uint64).T:
        keys = (keys ^ column) * _MIXER
        keys ^= keys >> np.uint64(29)
    slots, marks = (keys % np.uint64(_SLOTS)).astype(np.intp), (keys >> np.uint64(32)).astype(np.uint32)
    memory = memory.copy() if len(memory) else np.zeros(_SLOTS, dtype=np.uint32)
    first = np.sort(np.unique(keys, return_index=True)[1])
    new = first[(memory.take(slots[first, None] + np.arange(_PLACES), mode="wrap") != marks[first, None]).all(axis=1)]
    chosen = new[np.linspace(0, len(new) - 1, min(most, len(new))).astype(np.intp)]
    free = (memory.take(slots[chosen, None] + np.arange(_PLACES), mode="wrap") == 0).argmax(axis=1)
    memory.put(slots[chosen] + free, marks[chosen], mode="wrap")
    return rows[chosen], memory


def merged(before: Memory, afterwards: list[Memory]) -> Memory:
    """The table `before`, with the entries that each worker has added to its own copy."""
    start = before if len(before) else np.zeros(_SLOTS, dtype=np.uint32)
    memory = before
    for own in filter(len, afterwards):
        memory = np.where(own != start, own, memory if len(memory) else start)
    return memory
