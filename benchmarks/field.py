"""What a temperature field adds to the cost of a design in a batch, by process time."""

import time

import numpy as np

from benchmarks.common import HERE, load, peak_megabytes, print_header, print_row
from benchmarks.costs import BATCH
from objectives.numerics.kernels import always_compile
from objectives.numerics.memo import forget
from studies.problem.evaluation import evaluate_rows
from studies.study_file import load_study

CASES = HERE.parent / "tests/cases/uniformity"
BY_HEIGHT = [{"along": "height", "end": 0.3, "relative_load": 2}, {"along": "height", "faces": "sides", "start": 0.3}]


def _between(low, high):
    return {"min": f"{low} mm", "max": f"{high} mm"}


SHAPES = {
    "box, two zones": ("box-door-zone", {"lining.length": _between(900, 1300), "lining.width": _between(600, 800)}),
    "box, bands by height": (
        "muffle-nabertherm-lt9",
        {"lining.length": _between(200, 300), "uniformity.banks": BY_HEIGHT},
    ),
    "lying cylinder": ("vacuum-trimmed-ends", {"lining.length": _between(650, 3000)}),
    "kiln, four shelves": ("kiln-equal-elements", {"lining.length": _between(600, 900)}),
    "tube, three zones": ("tube-three-zones", {"lining.length": _between(550, 1500)}),
}
"""Every design of a batch has its own sizes, so none shares its view factors."""


def _microseconds(study, wanted=frozenset()):
    """No design is skipped, and nothing is remembered from the batch before."""
    rows, times = study.space.sample(BATCH, np.random.default_rng(0)), []
    for _ in range(3):
        forget()
        start = time.process_time()
        evaluate_rows(study, rows, wanted=wanted)
        times.append(time.process_time() - start)
    return min(times) / BATCH * 1e6


def main(options):
    always_compile()
    print_header("furnace", "µs a design without the table", "with it", "more")
    for name, (case, changes) in SHAPES.items():
        path, changes = CASES / f"{case}.toml", changes | {"expected": None, "goals.minimize": ["capital_cost"]}
        without = {key: value for key, value in changes.items() if "uniformity" not in key} | {"uniformity": None}
        plain = _microseconds(load_study(path, without))
        surveyed = _microseconds(load_study(path, changes), frozenset({"uniformity.spread"}))
        print_row(name, f"{plain:.0f}", f"{surveyed:.0f}", f"{surveyed - plain:.0f}")
    print()
    print_header("study", "µs a design")
    for name in ("studio-kiln", "graded-kiln", "even-tube-furnace", "surveyed-furnace"):
        print_row(f"`{name}`", f"{_microseconds(load(name)):.0f}")
    print(f"\nThe process took at most {peak_megabytes():.0f} MB, with batches of {BATCH:,}.")
