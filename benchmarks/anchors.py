"""What anchors add to the cost of computing a wall."""

import time
from dataclasses import replace
from statistics import median

import numpy as np

from benchmarks.common import load, print_header, print_row
from benchmarks.costs import BATCH
from studies.search.scores import warm_up

SHAPES = {
    "plane, in room air": {},
    "plane, with a fixed coefficient": {"outer_coefficient": 12.0},
    "box, in room air": {"geometry": "box", "length": 2.0, "width": 1.5},
}
ROUNDS = 31


def _microseconds(model, inputs):
    """Of processor time, for each design."""
    started = time.process_time()
    model.evaluate(inputs)
    return (time.process_time() - started) / BATCH * 1e6


def main(options):
    study = load("anchored-wall")
    warm_up(study)
    sample = study.inputs(study.space.sample(BATCH, np.random.default_rng(0)), wanted=study.wanted)
    print_header("two layers", "µs without anchors", "µs with anchors", "ratio")
    for name, values in SHAPES.items():
        anchored = sample.with_values(values)
        bare = replace(anchored, values={path: each for path, each in anchored.values.items() if "anchors" not in path})
        rounds = [[_microseconds(study.model, each) for each in (bare, anchored)] for _ in range(ROUNDS)]
        without, with_anchors = map(median, zip(*rounds, strict=True))
        print_row(name, f"{without:.2f}", f"{with_anchors:.2f}", f"{with_anchors / without:.1f}")
