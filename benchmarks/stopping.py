"""How long a default run takes, and how much it has of what a long search and pymoo find."""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import numpy as np

from benchmarks import searches
from benchmarks.common import fresh_processes, print_header, print_row, share
from benchmarks.costs import UNIT
from benchmarks.quality import searched
from studies.files.examples import example_names
from studies.runs.folder import read_state
from studies.search.resolution import is_matched, resolved

LONG_SECONDS = 30
TUNED_ON = """
anchored-wall arc-image batch-kiln-lining billet-heater economic-thickness element-choice ferroalloy-furnace fired-wall
hardening-furnace heat-treat-oven kiln-firing kiln-wall lab-furnace-1700 lamp-bank pottery-kiln pump-train
replace-elements roller-shaft sic-or-mosi2 sintering-furnace solar-thermoelement studio-kiln tube-furnace tunnel-kiln
vacuum-hot-zone wafer-coater
""".split()  # noqa: SIM905
"""Every third study by name was held out, and so is each study that is added."""
CHANGED_ANSWERS = (
    "billet-heater:diameter=120 mm",
    "brazing-furnace:load=200 kg",
    "graded-kiln:cone=04",
    "hardening-furnace:temperature=900 degC",
    "lab-furnace-1700:temperature=1600 degC",
    "pottery-kiln:volume=120 L",
    "pump-train:volume=2 m^3",
    "roller-shaft:diameter=40 mm",
    "surveyed-furnace:temperature=950 degC",
    "tunnel-kiln:soak=20 min",
)


@dataclass
class Outcome:
    seconds: float
    unit: float
    stopped: str
    evaluations: int
    shown: float = 1.0
    """The worst seed's share of the long search's hypervolume, with both fronts thinned to the resolution."""
    whole: float = 1.0
    missed: str = "-"
    """The long search's designs that lead the worst seed's front by more than the resolution."""
    missed_of_pymoo: str = "-"

    @property
    def units(self):
        return self.seconds / self.unit


def main(options):
    names = options.studies or [*example_names(), *CHANGED_ANSWERS]
    groups = {
        "Studies that the rule was tuned on": [name for name in names if name in TUNED_ON],
        "Studies that were held out": [name for name in names if name not in TUNED_ON and ":" not in name],
        "Changed answers, which were held out too": [name for name in names if ":" in name],
    }
    outcomes, units = {}, [_seconds("-c", UNIT) for _ in range(2)]
    for title, group in groups.items():
        if group:
            print(f"{title}:\n")
            print_header(
                *("study", "seconds", "units", "evaluations", "ends as", "hypervolume at the resolution, %"),
                *("of the whole front, %", "missed of the long search", "missed of pymoo"),
            )
            for name in group:
                found = outcomes[name] = _measured(name, options, units)
                print_row(
                    _label(name),
                    *(f"{found.seconds:.1f}", f"{found.units:.1f}", f"{found.evaluations:,}", found.stopped),
                    *(f"{100 * found.shown:.2f}", f"{100 * found.whole:.2f}", found.missed, found.missed_of_pymoo),
                )
            print()
    if bundled := [found.units for name, found in outcomes.items() if ":" not in name]:
        print(f"The unit took {median(units):.2f} s. The median study took {median(bundled):.1f} units.")


def _label(name):
    study, _, answer = name.partition(":")
    return f"`{study}`, `{answer}`" if answer else f"`{study}`"


def _measured(name, options, units):
    """The command runs while nothing else does."""
    units.append(_seconds("-c", UNIT))
    seconds, state = _command(name)
    outcome = Outcome(seconds, median(units[-3:]), state.stopped, state.evaluations)
    if state.stopped == "exact":  # no search can find more
        return outcome
    with fresh_processes(options.jobs) as pool:
        long = pool.submit(_on_one_core, _long_front, name, options.seeds)
        peer = pool.submit(_on_one_core, searches.kept_trace, name, "pymoo", 0, options.seconds, options.keep)
        others = pool.submit(_on_one_core, _default_fronts, name, range(1, options.seeds))
        goals, best = long.result()
        fronts, theirs = [state.front.goals, *others.result()], peer.result().delivered
    if not len(best):
        outcome.shown = outcome.whole = np.nan
        return outcome

    def shown(front):
        return front[resolved(front, goals)]

    def missed(others):
        return f"{max(np.sum(~is_matched(others, front, goals)) for front in fronts):,} of {len(others):,}"

    outcome.shown = min(share(shown(front), shown(best)) for front in fronts)
    outcome.whole = min(share(front, best) for front in fronts)
    outcome.missed, outcome.missed_of_pymoo = missed(best), missed(theirs)
    return outcome


def _seconds(*arguments, statuses=(0,)):
    """None if the command had to compile a solver."""
    started = time.perf_counter()
    process = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, check=False)
    assert process.returncode in statuses, process.stderr
    return None if "Compiling the solvers" in process.stderr else time.perf_counter() - started


def _command(name):
    """The seconds and the final state of a default run, with warm caches."""
    study, _, answer = name.partition(":")
    for _ in range(2):
        with tempfile.TemporaryDirectory() as folder:
            arguments = ["run", study, "--out", folder, *(["--answer", answer] if answer else [])]
            # With the status 3, the search has found nothing feasible.
            if seconds := _seconds("-m", "explorer", *arguments, statuses=(0, 3)):
                return seconds, read_state(Path(folder))
    raise SystemExit("The compiled solvers are not kept, so no run is warm.")


def _on_one_core(function, *arguments):
    os.environ["OMP_NUM_THREADS"] = "1"
    return function(*arguments)


def _default_fronts(name, seeds):
    return [searched(name, seed=seed).state.front.goals for seed in seeds]


def _long_front(name, seed):
    """With a seed of its own, and a budget of evaluations so that it cannot stop early."""
    run = searched(name, seed=seed, time=LONG_SECONDS, evaluations=10**12, enumerate=False)
    return run.study.goals, run.state.front.goals
