"""The cache of compiled kernels, and results that are kept between batches."""

import errno
import os
import tempfile
from pathlib import Path

import numba
import numpy as np
import pytest

from objectives.numerics import kernels, memo


def double(start, stop, values):
    for design in range(start, stop):
        values[design] *= 2


@pytest.fixture
def doubling(monkeypatch):
    """Doubles with a new kernel, as a new process would, and returns what it said."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(Path("cache").resolve()))

    def run(dtype=float):
        said, values = [], np.array([1, 2], dtype=dtype)
        monkeypatch.setattr(kernels, "_listener", said.append)
        kernels.kernel(interpreted_designs=0)(double)(2, values)
        assert values.tolist() == [2, 4]
        return " ".join(said)

    return run


DAMAGES = {
    "empty": lambda content: b"",
    "cut": lambda content: content[: len(content) // 2],
    "zeroed": lambda content: content[: len(content) // 4] + bytes(200) + content[len(content) // 4 + 200 :],
}


@pytest.mark.parametrize("damage", DAMAGES)
@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_damaged_cache_is_made_again(doubling, suffix, damage):
    assert "only once" in doubling()
    (file,) = Path("cache").rglob(f"*.{suffix}")
    damaged = DAMAGES[damage](file.read_bytes())
    assert damaged != file.read_bytes()
    file.write_bytes(damaged)
    assert "only once" in doubling()
    assert doubling() == ""


def test_the_code_for_other_types_is_not_run(doubling):
    doubling(float), doubling(int)
    for_floats, for_integers = sorted(Path("cache").rglob("*.nbc"))
    for_floats.write_bytes(for_integers.read_bytes())
    assert "only once" in doubling(float)


def refuse(*arguments, **keywords):
    raise OSError(errno.EROFS, "Read-only file system")


def test_without_a_folder_for_the_cache_the_remedy_is_named(doubling, monkeypatch):
    monkeypatch.setattr(tempfile, "TemporaryFile", refuse)
    said = doubling()
    assert "NUMBA_CACHE_DIR" in said
    assert "only once" not in said


def test_a_cache_that_cannot_be_written_is_named_and_stops_nothing(doubling, monkeypatch):
    monkeypatch.setattr(os, "replace", refuse)
    assert str(Path("cache").resolve()) in doubling()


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
