"""How much of a known front the search has when it stops by itself."""

import tempfile
from pathlib import Path

import numpy as np

from benchmarks.common import HERE, exact_front, load, print_header, print_row, share
from studies.runs.start import run_study

FINER = {"layers.1.thickness.step": "5 mm", "layers.2.thickness.step": "4 mm", "layers.3.thickness.step": "2 mm"}


def searched(name, changes=None, **settings):
    with tempfile.TemporaryDirectory() as folder:
        return run_study(load(name, changes, **settings), Path(folder))


OBJECTIVE_SECONDS = 10


def main(options):
    everything = searched("lining-exact", FINER, evaluations=10**8, workers=options.jobs)
    assert everything.exact
    print_header("wall", "designs", "settings", "least share of five seeds", "longest search")
    for label, changes, best, settings in (
        ("lining-exact", None, exact_front(), {}),
        ("lining-exact", None, exact_front(), {"enumerate": False}),
        ("the same in finer steps", FINER, everything.front.goals, {}),
    ):
        runs = [searched("lining-exact", changes, seed=seed, **settings) for seed in range(5)]
        least = min(share(run.front.goals, best) for run in runs)
        size, longest = runs[0].study.space.size, max(run.state.seconds for run in runs)
        print_row(
            label, f"{size:,}", "--no-enumerate" if settings else "default", f"{100 * least:.4f} %", f"{longest:.1f} s"
        )


def as_an_objective(options):
    """The README's Optuna lines, with our sampler and with Optuna's NSGA-II. Both get the same time."""
    import optuna

    import explorer

    optuna.logging.set_verbosity(optuna.logging.WARNING)
    objective = explorer.Objective(HERE / "lining-exact.toml")
    print_header("sampler", f"least share of the seeds after {OBJECTIVE_SECONDS} s", "fewest trials")
    for label, make in (("objective.sampler", objective.sampler), ("NSGAIISampler", optuna.samplers.NSGAIISampler)):
        shares, counts = [], []
        for seed in range(options.seeds):
            study = optuna.create_study(directions=objective.directions, sampler=make(seed=seed))
            study.optimize(objective, timeout=OBJECTIVE_SECONDS)
            counts.append(len(study.trials))
            shares.append(share(np.array([trial.values for trial in study.best_trials]), exact_front()))
        print_row(f"`{label}`", f"{100 * min(shares):.1f} %", f"{min(counts):,}")
