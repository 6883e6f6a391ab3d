"""What anchors add to the cost of computing a wall."""

from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks.common import load, print_header, print_row
from benchmarks.costs import BATCH, seconds
from studies.search.scores import warm_up

SHAPES = {
    "plane, in room air": {},
    "plane, with a fixed coefficient": {"outer_coefficient": 12.0},
    "box, in room air": {"geometry": "box", "length": 2.0, "width": 1.5},
}


def main(options):
    study = load("anchored-wall")
    warm_up(study)
    sample = study.inputs(study.space.sample(BATCH, np.random.default_rng(0)), wanted=study.wanted)
    print_header("two layers", "µs without anchors", "µs with anchors", "ratio")
    for name, values in SHAPES.items():
        anchored = sample.with_values(values)
        bare = replace(anchored, values={path: each for path, each in anchored.values.items() if "anchors" not in path})
        without, with_anchors = (seconds(partial(study.model.evaluate, each), 15) for each in (bare, anchored))
        costs = (f"{each / BATCH * 1e6:.2f}" for each in (without, with_anchors))
        print_row(name, *costs, f"{with_anchors / without:.1f}")
