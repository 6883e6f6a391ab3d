"""What the cut list costs: beside a design's other details, and in a search."""

import time
from statistics import median

import numpy as np

from benchmarks.common import load, print_header, print_row
from objectives.models.lining.ordering import bond, cut_list, cutting, faces, order, stock
from objectives.numerics import memo
from studies.designs.design import Design
from studies.problem.evaluation import evaluate_rows
from studies.search.scores import warm_up

STUDIES = ("studio-kiln", "pottery-kiln", "tube-furnace", "reline", "vacuum-furnace", "batch-kiln-lining")
DESIGNS, BATCH = 15, 2000


def forget():
    memo.forget()
    for module in (bond, cutting, faces, order, stock):
        for function in vars(module).values():
            getattr(function, "cache_clear", lambda: None)()


def milliseconds(action, *arguments, **options):
    started = time.process_time()
    action(*arguments, **options)
    return 1e3 * (time.process_time() - started)


def one_design(study, row):
    """The time of its cut list, from empty caches, and that of all its other details."""
    design, bodies, whole = Design(study, row), [], cut_list.cut_list

    def make(body):
        layout = cutting.lay_out(body)
        return whole(body, layout), cut_list.advice(body, layout)

    # This finds the lining as a whole furnace hands it on.
    cut_list.cut_list = lambda body, layout: bodies.append(body) or whole(body, layout)
    try:
        assert design.outputs
        forget()
        both = milliseconds(lambda: design.details)
    finally:
        cut_list.cut_list = whole
    forget()
    own = sum(milliseconds(make, body) for body in bodies)
    return own, both - own


def in_a_search(study, rows, *wanted):
    forget()
    return 1e3 * milliseconds(evaluate_rows, study, rows, wanted=frozenset(wanted)) / len(rows)


def main(options):
    print_header(
        "study",
        "cut list, ms",
        "other details, ms",
        "greatest ratio",
        "µs a design in a search",
        "µs with `purchase_cost`",
    )
    for name in options.studies or STUDIES:
        study = load(name)
        warm_up(study)
        rows = study.space.sample(BATCH, np.random.default_rng(0))
        times = [np.median([one_design(study, row) for _ in range(3)], axis=0) for row in rows[:DESIGNS]]
        own, others = zip(*times, strict=True)
        searches = [(in_a_search(study, rows), in_a_search(study, rows, "purchase_cost")) for _ in range(3)]
        print_row(
            name,
            *(f"{median(each):.1f}" for each in (own, others)),
            f"{max(cut / other for cut, other in times):.2f}",
            *(f"{median(each):.1f}" for each in zip(*searches, strict=True)),
        )
