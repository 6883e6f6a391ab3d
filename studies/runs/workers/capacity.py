"""How many searches this machine can run side by side."""

from contextlib import suppress
from pathlib import Path

from objectives.numerics.cores import cores

_BYTES_PER_WORKER = 250e6
"""A search takes about 200 MB."""


def most_workers() -> int:
    """As many as there are cores, or fewer if the free memory would not hold them."""
    return max(1, int(min(cores(), _free_bytes() / _BYTES_PER_WORKER)))


def _free_bytes() -> float:
    """Infinite where the system does not tell."""
    bounds = [float("inf")]
    with suppress(OSError, ValueError, IndexError):
        bounds.append(1024 * int(Path("/proc/meminfo").read_text().partition("MemAvailable:")[2].split()[0]))
    with suppress(OSError, ValueError):  # the limit of a container
        bounds.append(int(Path("/sys/fs/cgroup/memory.max").read_text()))
    return min(bounds)
