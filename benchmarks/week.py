"""What a working week costs in a batch, against a kiln's firing."""

import time

import numpy as np

from benchmarks.common import HERE, load, peak_megabytes, print_header, print_row
from benchmarks.costs import BATCH
from objectives.numerics import memo
from objectives.numerics.kernels import always_compile
from studies.problem.evaluation import evaluate_rows
from studies.study_file import load_study

CASES = HERE.parent / "tests/cases/week"
EACH_ITS_OWN = {"lining.layers.1.thickness": {"min": "100 mm", "max": "250 mm"}, "goals.minimize": ["yearly_energy"]}
EACH_ITS_OWN_LOAD = {"load.mass": {"min": "20 kg", "max": "40 kg"}}
"""With these, no two designs share one calculation."""


def _design_seconds(study):
    """Processor time, so that neither a busy machine nor the number of cores changes the ratio."""
    rows = study.space.sample(BATCH, np.random.default_rng(0))
    evaluate_rows(study, rows[:2], wanted=frozenset())
    memo.forget()
    started = time.process_time()
    evaluate_rows(study, rows, wanted=frozenset())
    return (time.process_time() - started) / BATCH


def main(options):
    always_compile()
    studies = {"`studio-kiln`": load("studio-kiln", EACH_ITS_OWN_LOAD)}
    studies |= {f"the case `{path.stem}`": load_study(path, EACH_ITS_OWN) for path in sorted(CASES.glob("*.toml"))}
    rounds = [[_design_seconds(study) for study in studies.values()] for _ in range(3)]
    times = dict(zip(studies, np.median(rounds, axis=0), strict=True))
    print_header("study", "µs a design", "times `studio-kiln`")
    for name, taken in times.items():
        print_row(name, f"{taken * 1e6:.0f}", f"{taken / times['`studio-kiln`']:.1f}")
    print(f"\nThe process took at most {peak_megabytes():.0f} MB.")
