"""What a firing costs in a batch, whether its length costs memory, and what the length of a log costs a fit."""

import tempfile
import tracemalloc
from pathlib import Path

import numpy as np

from benchmarks.common import HERE, load, print_header, print_row
from benchmarks.costs import BATCH, seconds
from objectives.numerics.kernels import always_compile
from studies.analysis import logs
from studies.analysis.calibration.fit import fit
from studies.designs.design import Design
from studies.files.logs.reader import LogSource
from studies.search.scores import score, warm_up
from studies.study_file import load_study

KILN = HERE.parent / "tests/cases/firing/calculated-240v-kiln-on-208v.toml"


def _batch(study):
    warm_up(study)
    rows = study.space.sample(BATCH, np.random.default_rng(0))
    taken = seconds(lambda: score(study, rows), 7) / BATCH
    tracemalloc.start()
    score(study, rows)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return f"{taken * 1e6:.0f}", f"{peak / 2**20:.1f}"


def _write_log(path, rows):
    made = load_study(KILN, {"leak_coefficient": "0.9 W/(m^2*K)"})
    times, temperatures = (np.asarray(column.values) for column in logs.trace(Design(made))[:2])
    moments = np.linspace(0, times[-1], rows)
    readings = np.interp(moments, times, temperatures) + np.random.default_rng(0).normal(0, 1, rows)
    np.savetxt(path, np.column_stack([moments, readings]), "%.2f", ",", header="time [s],temperature [K]", comments="")


def main(options):
    always_compile()
    print_header("study", "µs a design", "MB for a batch of 2,000")
    print_row("`batch-kiln-lining`", *_batch(load("batch-kiln-lining")))
    print_row("`kiln-firing`", *_batch(load("kiln-firing")))
    for rate in ("300 K/h", "10 K/h"):
        ramps = [{"rate": rate, "to": "1200 degC"}, {"rate": rate, "to": "900 degC"}] * 4
        print_row(f"the same with 8 ramps of {rate}", *_batch(load("kiln-firing", {"schedule": ramps})))
    print()
    print_header("rows of the log", "seconds for a fit")
    with tempfile.TemporaryDirectory() as folder:
        for rows in (1000, 10_000):
            _write_log(path := Path(folder, f"{rows}.csv"), rows)
            taken = seconds(lambda path=path: fit(load_study(KILN), [], log=LogSource(path)))
            print_row(f"{rows:,}", f"{taken:.2f}")
