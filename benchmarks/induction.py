"""What the billet's r-z solution costs, and how many designs of a search need it."""

import time
from unittest.mock import patch

import numpy as np

from benchmarks.common import fresh_processes, load, peak_megabytes, print_header, print_row
from benchmarks.costs import BATCH, seconds
from objectives.models.induction import rz_kernel
from objectives.models.induction.coil import Coil
from objectives.models.induction.cycle import heat, heat_in_rz
from objectives.models.induction.heater import Heater
from studies.search.resolution import resolved
from studies.search.scores import warm_up
from studies.search.screening import Screening
from studies.search.state import State

STUDY = "billet-heater"


def _search(cpu_seconds):
    """Screen for so many seconds of CPU time, or to the default budget if that is None."""
    study = load(STUDY, time=cpu_seconds)
    warm_up(study)
    screening = Screening(study, state := State.new(study))
    started, kernel, solved = time.process_time(), rz_kernel.heat_billets, []

    def counted(size, *arguments):
        solved.append(size)
        kernel(size, *arguments)

    with patch.object(rz_kernel, "heat_billets", counted):
        while not screening.stop_reason() and time.process_time() - started < (cpu_seconds or np.inf):
            screening.step()
    taken = time.process_time() - started
    delivered = resolved(state.archive.goals, study.goals)
    return taken, state.evaluations, sum(solved), len(state.archive), len(delivered), peak_megabytes()


def main(options):
    study = load(STUDY)
    warm_up(study)
    coil = Coil(Heater(study.model.complete(study.inputs(study.space.sample(BATCH, np.random.default_rng(0))))))
    radial, rz = seconds(lambda: heat(coil), 3) / BATCH, seconds(lambda: heat_in_rz(coil), 3) / BATCH
    print_header("µs a radial solution", "µs an r-z solution", "ratio")
    print_row(f"{radial * 1e6:.0f}", f"{rz * 1e6:.0f}", f"{rz / radial:.1f}")
    print()
    print_header("search", "CPU seconds", "evaluations", "solved in r-z", "front", "at its resolution", "peak MB")
    with fresh_processes() as pool:
        for label, budget in (("10 s", 10.0), ("default", None)):
            taken, evaluations, solved, front, delivered, megabytes = pool.submit(_search, budget).result()
            share = f"{solved / evaluations:.0%}"
            print_row(label, f"{taken:.1f}", f"{evaluations:,}", share, f"{front:,}", delivered, f"{megabytes:.0f}")
