"""Compiling side by side, and results that are kept between batches."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from objectives.numerics import kernel_processes, memo
from tests.support.command import ROOT

KERNELS = """\
import numpy as np
from objectives.numerics.kernels import kernel, on_compiling, rehearsed_by


@kernel(interpreted_designs=0)
def doubled(size, values):
    for design in range(size):
        values[design] *= 2


@kernel(interpreted_designs=0)
def raised(size, values):
    for design in range(size):
        values[design] += 1


@kernel(interpreted_designs=0)
def unneeded(size, values):
    values[0] = 0


def compute(size):
    values = np.ones(size)
    doubled(size, values)
    raised(size, values)
    return values


def main():
    on_compiling(lambda count: print("compiling", count))
    with rehearsed_by(lambda: compute(1)):
        print(*compute(2))
"""


@pytest.mark.skipif(kernel_processes.cores() < 2, reason="one core compiles one kernel after the other")
def test_the_kernels_that_a_batch_needs_are_compiled_together_and_once():
    Path("two_kernels.py").write_text(KERNELS)
    environment = {**os.environ, "PYTHONPATH": str(ROOT), "NUMBA_CACHE_DIR": "cache"}
    command = [sys.executable, "-c", "import two_kernels; two_kernels.main()"]
    first, second = (subprocess.check_output(command, env=environment, text=True) for _ in range(2))
    assert (first, second) == ("compiling 2\n3.0 3.0\n", "3.0 3.0\n")
    assert len(list(Path("cache").rglob("*.nbi"))) == 2


def test_a_result_is_computed_once_and_again_when_anything_changes():
    computed = []

    def products(values, factor):
        values, factor = np.array(values, dtype=float), np.array([factor], dtype=float)

        def compute(positions):
            computed.extend(values[positions])
            return (values[positions] * factor)[None]

        return memo.cached_rows(len(values), [values], [factor], compute)[0].tolist()

    memo.forget()
    assert products([1, 2, 1], 10) == [10, 20, 10]
    assert products([2, 3], 10) == [20, 30]
    assert products([2, 3], 7) == [14, 21]
    assert computed == [1, 2, 3, 2, 3]
    assert products([3], 7) == products([3], 7) == [21]
    assert computed[5:] == [3, 3]
