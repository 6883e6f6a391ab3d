"""How much quicker the dearest studies are searched on two threads than on one."""

import os
import time
from statistics import median

import numpy as np

from benchmarks.common import fresh_processes, load, peak_megabytes, print_header, print_row
from objectives.numerics import memo
from studies.files.examples import example_names
from studies.search.scores import score, warm_up
from studies.search.screening import Screening
from studies.search.state import State

STUDIES, ROUNDS, DECLARED_SECONDS, BATCH = 12, 3, 1.5, 2000


def _in_a_batch(study):
    """Random designs. A small space is evaluated whole, several times, since repeated designs would cost nothing."""
    space, done = study.space, 0
    is_small = space.size is not None and space.size <= BATCH
    rows = space.enumerate(0, space.size) if is_small else space.sample(BATCH, np.random.default_rng(0))
    while done < BATCH / 2:
        memo.forget()
        done += len(score(study, rows))
    return done


def _in_a_search(study):
    """The default search, without storing it. A small space is searched several times."""
    wanted, done = DECLARED_SECONDS / study.design_time, 0
    while done < wanted:
        memo.forget()
        screening = Screening(study, State.new(study))
        while not screening.stop_reason():
            screening.step()
        done += screening.state.evaluations
    return done


def _designs_a_second(job, study, threads):
    os.environ["OMP_NUM_THREADS"] = str(threads)
    started = time.perf_counter()
    return job(study) / (time.perf_counter() - started)


def _rate_and_gain(job, study):
    """The rounds alternate, so that a drift in the machine's speed falls on both alike."""
    rounds = [(_designs_a_second(job, study, 1), _designs_a_second(job, study, 2)) for _ in range(ROUNDS)]
    return median(one for one, _ in rounds), median(two / one for one, two in rounds)


def _measured(name):
    study = load(name)
    warm_up(study)
    return *_rate_and_gain(_in_a_batch, study), *_rate_and_gain(_in_a_search, study), peak_megabytes(), name


def main(options):
    names = options.studies or sorted(example_names(), key=lambda name: load(name).design_time)[-STUDIES:]
    rate = "designs a second on one thread"
    print_header("study", f"in a batch: {rate}", "gain with two", f"in a search: {rate}", "gain with two", "peak MB")
    with fresh_processes() as pool:
        for batch, gain, search, search_gain, megabytes, name in sorted(pool.map(_measured, names)):
            figures = f"{batch:,.0f}", f"{gain:.2f}", f"{search:,.0f}", f"{search_gain:.2f}"
            print_row(f"`{name}`", *figures, f"{megabytes:.0f}")
