"""How much quicker the dearest studies are searched on two threads than on one."""

import os
import time
from statistics import median

from benchmarks.common import fresh_processes, load, peak_megabytes, print_header, print_row
from objectives.numerics import memo
from studies.files.examples import example_names
from studies.search.scores import warm_up
from studies.search.screening import Screening
from studies.search.state import State

STUDIES, ROUNDS, DECLARED_SECONDS = 8, 5, 2.0


def _designs_a_second(study, threads):
    """The start of the default search, without storing it. A small space is searched several times."""
    os.environ["OMP_NUM_THREADS"] = str(threads)
    wanted, done, started = DECLARED_SECONDS / study.design_time, 0, time.perf_counter()
    while done < wanted:
        memo.forget()
        screening = Screening(study, State.new(study))
        while not screening.stop_reason() and done + screening.state.evaluations < wanted:
            screening.step()
        done += screening.state.evaluations
    return done / (time.perf_counter() - started)


def _measured(name):
    study = load(name)
    warm_up(study)
    rounds = [(_designs_a_second(study, 1), _designs_a_second(study, 2)) for _ in range(ROUNDS)]
    one, two = map(median, zip(*rounds, strict=True))
    return one, two, median(two / one for one, two in rounds), peak_megabytes(), name


def main(options):
    names = options.studies or sorted(example_names(), key=lambda name: load(name).design_time)[-STUDIES:]
    print_header("study", "designs a second on one thread", "on two", "gain", "peak MB")
    with fresh_processes() as pool:
        for one, two, gain, megabytes, name in sorted(pool.map(_measured, names)):
            print_row(f"`{name}`", f"{one:,.0f}", f"{two:,.0f}", f"{gain:.2f}", f"{megabytes:.0f}")
