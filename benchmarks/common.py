import multiprocessing
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np

from studies.designs.answers import answered
from studies.search import pareto
from studies.study_file import load_study

HERE = Path(__file__).parent


def load(name, changes=None, **settings):
    """`name` may end in an answer to one of the study's questions, as in `pottery-kiln:volume=120 L`."""
    name, *answers = name.split(":")
    study = load_study(HERE / f"{name}.toml" if (HERE / f"{name}.toml").exists() else name, changes)
    study = answered(study, dict(answer.split("=") for answer in answers))
    return replace(study, search=study.search.overridden(**settings))


def exact_front():
    return np.loadtxt(HERE / "lining-exact.front.csv", delimiter=",", skiprows=1)


def best_of(goals):
    goals = np.unique(goals, axis=0)
    return goals[pareto.nondominated(goals)]


def share(goals, best):
    return pareto.hypervolume(goals, best) / pareto.hypervolume(best, best)


def peak_megabytes():
    """Of this process alone. Linux's ru_maxrss would include the parent that started it."""
    if sys.platform == "linux":
        return int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def fresh_processes(jobs=1):
    """Each task gets a process of its own, so that its peak memory is its own."""
    return ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), max_tasks_per_child=1)


def print_row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*cells):
    print_row(*cells)
    print_row(*["---"] * len(cells))
