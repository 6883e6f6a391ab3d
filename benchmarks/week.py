"""What a working week costs in a batch, against a kiln's firing."""

import numpy as np

from benchmarks.common import HERE, load, peak_megabytes, print_header, print_row
from benchmarks.costs import BATCH, seconds
from objectives.numerics.kernels import always_compile
from studies.problem.evaluation import evaluate_rows
from studies.study_file import load_study

CASES = HERE.parent / "tests/cases/week"
EACH_ITS_OWN = {"lining.layers.1.thickness": {"min": "100 mm", "max": "250 mm"}, "goals.minimize": ["yearly_energy"]}
"""With this, no two designs of a case share one calculation."""


def _design_seconds(study):
    rows = study.space.sample(BATCH, np.random.default_rng(0))
    evaluate_rows(study, rows[:2], wanted=frozenset())
    return seconds(lambda: evaluate_rows(study, rows, wanted=frozenset()), 3) / BATCH


def main(options):
    always_compile()
    studies = {"`studio-kiln`": load("studio-kiln"), "`reline`": load("reline")}
    studies |= {f"the case `{path.stem}`": load_study(path, EACH_ITS_OWN) for path in sorted(CASES.glob("*.toml"))}
    times = {name: _design_seconds(study) for name, study in studies.items()}
    print_header("study", "µs a design", "times `studio-kiln`")
    for name, taken in times.items():
        print_row(name, f"{taken * 1e6:.0f}", f"{taken / times['`studio-kiln`']:.1f}")
    print(f"\nThe process took at most {peak_megabytes():.0f} MB.")
