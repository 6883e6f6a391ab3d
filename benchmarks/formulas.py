"""What formulas add to the cost of a design, and how much of the exact front a search with alternatives finds."""

import time

import numpy as np

from benchmarks.common import load, print_header, print_row, share
from benchmarks.costs import BATCH
from studies.search.scores import score, warm_up
from studies.search.screening import Screening
from studies.search.state import State

TEN_FORMULAS = {
    "values.wall": {"formula": "layers.1.thickness + layers.2.thickness + layers.3.thickness"},
    "values.backing": {"formula": "wall - layers.1.thickness"},
    "values.brick_share": {"formula": "layers.1.thickness / wall"},
    "values.rise": {"formula": "shell_temperature - ambient_temperature"},
    "values.cost_per_watt": {"formula": "capital_cost / heat_loss"},
    "values.mean_density": {"formula": "mass / (area * total_thickness)"},
    "values.resistance": {"formula": "(hot_face_temperature - shell_temperature) / heat_flux"},
    "values.installed_cost": {"formula": "1.3 * capital_cost + 50"},
    "values.least_margin": {"formula": "min(temperature_margin, 100 K)"},
    "height": {"formula": "1.5 * sqrt(area)"},
}


def main(options):
    _cost()
    print()
    _alternatives(options.seeds)


def _cost(rounds=300):
    """The two studies take turns, so that a busy machine slows both alike."""
    studies = [load("kiln-wall"), load("kiln-wall", TEN_FORMULAS)]
    rows, times = studies[0].space.sample(BATCH, np.random.default_rng(0)), np.empty((rounds, 2))
    for study in studies:
        warm_up(study)
    for turn in np.ndindex(times.shape):
        started = time.process_time()
        score(studies[turn[1]], rows)
        times[turn] = (time.process_time() - started) / BATCH
    plain, ruled = np.median(times, axis=0)
    print_header("kiln-wall, µs a design", "with ten formulas", "added")
    print_row(f"{plain * 1e6:.2f}", f"{ruled * 1e6:.2f}", f"{ruled / plain - 1:.1%}")


def _searched(study):
    screening = Screening(study, State.new(study))
    while not screening.stop_reason():
        screening.step()
    return screening.state


def _alternatives(seeds):
    exact = _searched(load("three-builds", evaluations=10**7))
    print_header("three-builds", "evaluations", "designs on the front", "share of the hypervolume")
    print_row("enumerated", f"{exact.enumerated:,}", len(exact.archive), "100 %")
    for seed in range(seeds):
        state = _searched(load("three-builds", enumerate=False, seed=seed))
        found = share(state.archive.goals, exact.archive.goals)
        print_row(f"seed {seed}", f"{state.evaluations:,}", len(state.archive), f"{found:.3%}")
