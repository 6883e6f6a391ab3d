"""A design's result does not depend on the number of threads."""

import threading
from copy import deepcopy

import numpy as np
import pytest

from objectives.numerics import kernels, memo, threads
from studies.files.examples import example_names
from studies.search.scores import score, warm_up
from studies.study_file import load_study


def content(argument):
    arrays = argument if isinstance(argument, tuple) else [argument]
    return np.frombuffer(b"".join(np.asarray(array).tobytes() for array in arrays), np.uint8)


@pytest.mark.parametrize("name", example_names())
def test_threads_give_the_same_results_and_write_to_separate_places(name, monkeypatch):
    study = load_study(name)
    warm_up(study)
    rows, call = study.space.sample(24, np.random.default_rng(0)), kernels.Kernel.__call__

    def checked(kernel, size, *args):
        halves = deepcopy(args), deepcopy(args)
        kernel.compiled()(0, size // 2, *halves[0])
        kernel.compiled()(size // 2, size, *halves[1])
        for place, (given, first, second) in enumerate(zip(args, *halves, strict=True)):
            by_both = (content(first) != content(given)) & (content(second) != content(given))
            assert place in kernel._scratch or not by_both.any(), f"argument {place} of {kernel._loop.__name__}"
        call(kernel, size, *args)

    def scores(count):
        memo.forget()
        monkeypatch.setattr(threads, "thread_count", lambda: count)
        return score(study, rows)

    alone = scores(1)
    monkeypatch.setattr(kernels, "_PIECE_SECONDS", 1e-12)
    monkeypatch.setattr(kernels.Kernel, "__call__", checked)
    shared = scores(3)
    np.testing.assert_array_equal(shared.goals, alone.goals)
    np.testing.assert_array_equal(shared.violation, alone.violation)


@pytest.mark.parametrize(("size", "least"), [(1, 1), (7, 3), (1000, 1), (1000, 64), (5, 100)])
def test_the_ranges_hold_each_design_once(size, least):
    ranges = list(threads.shrinking_ranges(size, least))
    assert [design for start, stop in ranges for design in range(start, stop)] == list(range(size))
    assert min(stop - start for start, stop in ranges) >= min(least, size)


def test_a_fault_in_another_thread_reaches_the_caller(monkeypatch):
    monkeypatch.setattr(threads, "thread_count", lambda: 2)
    caller, both = threading.current_thread(), threading.Barrier(2, timeout=30)

    def work(pieces):
        both.wait()
        if threading.current_thread() is not caller:
            raise ZeroDivisionError
        list(pieces)

    with pytest.raises(ZeroDivisionError):
        threads.share(work, range(5))


@pytest.mark.parametrize(("asked", "count"), [("1", 1), ("3", 3), ("64", 6), ("0", 1), ("", 6)])
def test_the_environment_can_ask_for_fewer_threads(monkeypatch, asked, count):
    monkeypatch.setattr(threads, "cores", lambda: 6)
    monkeypatch.setenv("OMP_NUM_THREADS", asked)
    assert threads.thread_count() == count
