"""Kernels are compiled before a search needs them, and a search compiles no others."""

import time
from contextlib import closing
from pathlib import Path

from objectives.numerics import kernels
from objectives.physics import beams
from studies.runs.workers.precompiler import Precompiler
from studies.study_file import load_study


def test_the_study_on_screen_is_compiled_first_and_closing_ends_the_worker(monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(Path("cache").resolve()))
    monkeypatch.setattr("studies.runs.workers.precompiler._LOWEST_PRIORITY", 0)  # other tests fill the cores
    with closing(Precompiler()) as precompiler:
        precompiler.ask(load_study("solar-melter"))
        precompiler.start(["studio-kiln"])
        deadline = time.monotonic() + 120
        while not (compiled := list(Path("cache").rglob("*.nbi"))) and time.monotonic() < deadline:
            time.sleep(0.05)
    assert [file.name.partition(".")[0] for file in compiled] == ["beams"]
    precompiler._worker.wait(30)


def test_the_summary_of_a_search_compiles_no_kernel_of_its_own(furnace, monkeypatch):
    monkeypatch.setattr(kernels, "_always_compiled", type(kernels._always_compiled)())
    spots = kernels.Kernel(beams._find_spots._loop, 80, ())
    monkeypatch.setattr(beams, "_find_spots", spots)
    assert furnace("run", "arc-image", "--evaluations", "200").status == 0
    assert spots._allowance < 80
    assert spots._compiled is None
