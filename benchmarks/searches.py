"""Our search and its peers on one study. Each gives its best designs over time; all call the same batch function."""

import pickle
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks.common import best_of, load, peak_megabytes
from studies.problem import evaluation
from studies.search.scores import score, warm_up

POPULATION = 200
_MOMENTS = np.geomspace(0.005, 1000, 160)


@dataclass
class Trace:
    times: list
    fronts: list
    evaluations: int
    seconds: float
    delivered: np.ndarray
    model_seconds: float
    megabytes: float


class Recorder:
    """For peers, every feasible design that they ever evaluate counts, not only their last population."""

    def __init__(self, study, seconds):
        self.study, self.batches, self.evaluations, self.seconds = study, [], 0, seconds
        self.started = time.perf_counter()

    def __call__(self, rows):
        scores = score(self.study, rows)
        self.batches.append((time.perf_counter() - self.started, scores.goals[scores.violation == 0]))
        self.evaluations += len(rows)
        return np.nan_to_num(scores.goals, nan=1e300), scores.violation

    @property
    def has_time(self):
        return time.perf_counter() - self.started < self.seconds

    def history(self):
        times, fronts, waiting = [], [], []
        for position, (moment, goals) in enumerate(self.batches):
            waiting.append(goals)
            if position + 1 == len(self.batches) or _slot(self.batches[position + 1][0]) > _slot(moment):
                waiting = [best_of(np.concatenate(waiting))]
                times.append(moment)
                fronts.append(waiting[0])
        return times, fronts, self.evaluations, self.batches[-1][0], fronts[-1]


def _slot(moment):
    return np.searchsorted(_MOMENTS, moment)


def ours(study, seconds):
    """With its journal. Whatever was ever on its front counts, as for the peers; the last item is its whole front."""
    from studies.runs.start import run_study

    recorder, known = Recorder(study, seconds), np.empty(0)

    def watch(state):
        nonlocal known
        sums = state.archive.goals.sum(axis=1)
        recorder.batches.append((state.seconds, state.archive.goals[~np.isin(sums, known)]))
        known = sums

    with tempfile.TemporaryDirectory() as folder:
        run = run_study(study, Path(folder), watch)
    times, fronts, *_ = recorder.history()
    return times, fronts, run.state.evaluations, run.state.seconds, run.state.front.goals


def pymoo(study, seconds):
    """NSGA-II on plain arrays. A low eta suits whole numbers; pymoo's usual 15 and 20 suit continuous ones."""
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.problem import Problem
    from pymoo.core.repair import Repair
    from pymoo.operators.crossover.sbx import SBX
    from pymoo.operators.mutation.pm import PM

    space = study.space

    class Wrapped(Problem):
        def _evaluate(self, rows, out, *_, **__):
            out["F"], out["G"] = recorder(rows)

    class Whole(Repair):
        def _do(self, problem, rows, **_):
            return np.where(space.discrete, np.clip(np.rint(rows), 0, space.top), rows)

    margin, etas = 0.499 * space.discrete, (3, 3) if space.discrete.mean() >= 0.5 else (15, 20)
    problem = Wrapped(
        n_var=len(space.top), n_obj=len(study.goals), n_ieq_constr=1, xl=0 - margin, xu=space.top + margin
    )
    algorithm = NSGA2(
        POPULATION, crossover=SBX(prob=1.0, eta=etas[0]), mutation=PM(prob=1.0, eta=etas[1]), repair=Whole()
    )
    algorithm.setup(problem, seed=study.search.seed, termination=("n_gen", 10**9))
    recorder = Recorder(study, seconds)
    while recorder.has_time and algorithm.has_next():
        algorithm.next()
    return recorder.history()


def optuna(study, seconds):
    """NSGA-II in memory, asked for a whole population at a time."""
    import optuna

    from studies.search.trials import code_distributions

    distributions = code_distributions(study)
    sampler = optuna.samplers.NSGAIISampler(population_size=POPULATION, seed=study.search.seed)
    plain = optuna.create_study(directions=["minimize"] * len(study.goals), sampler=sampler)
    recorder = Recorder(study, seconds)
    while recorder.has_time:
        asked = [plain.ask(distributions) for _ in range(POPULATION)]
        rows = np.array([[trial.params[path] for path in distributions] for trial in asked], dtype=float)
        for trial, goals, violation in zip(asked, *recorder(rows), strict=True):
            trial.set_constraint("all", float(violation))
            plain.tell(trial, goals.tolist())
    return recorder.history()


SEARCHES = {"ours": ours, "pymoo": pymoo, "optuna": optuna}


def trace(name, search, seed, seconds):
    study = load(name, seed=seed, time=seconds, workers=1)
    warm_up(study)
    spent, plain = [], evaluation.Evaluation.__init__

    def timed(*arguments):
        started = time.perf_counter()
        plain(*arguments)
        spent.append(time.perf_counter() - started)

    evaluation.Evaluation.__init__ = timed
    return Trace(*SEARCHES[search](study, seconds), sum(spent), peak_megabytes())


def kept_trace(name, search, seed, seconds, folder):
    """A peer's trace is read from `folder` if it is there, since it does not change while our search is tuned."""
    if folder is None or search == "ours":
        return trace(name, search, seed, seconds)
    path = Path(folder) / f"{name}-{search}-{seed}-{seconds:g}.pickle"
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(pickle.dumps(trace(name, search, seed, seconds)))
    return pickle.loads(path.read_bytes())
