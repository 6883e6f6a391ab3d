"""Optuna's own samplers, and one round of ask and tell on any sampler."""

import math
import warnings
from collections.abc import Callable, Sequence
from importlib.util import find_spec

import numpy as np
import optuna
from optuna.exceptions import ExperimentalWarning
from optuna.samplers import BaseSampler
from optuna.trial import FrozenTrial

from objectives.errors import InputError
from studies.problem.study import Study
from studies.search import parameters, trials
from studies.search.parallel import WorkerPool, judged_by
from studies.search.scores import Scores, judged
from studies.search.screening_sampler import ScreeningSampler

POPULATION = 100
OWN_SAMPLERS = {
    "nsga2": (POPULATION, 5000),
    "nsga3": (POPULATION, 5000),
    "tpe": (10, 300),
    "qmc": (POPULATION, 2000),
    "gp": (1, 100),
}
"""For each of Optuna's samplers: the trials in one round, and the default number of trials in all."""


def require_installed(sampler: str) -> None:
    if sampler == "gp" and find_spec("torch") is None:
        raise InputError("sampler", '"gp" needs PyTorch', 'Install it with: pip install "furnace-explorer[gp]"')


def working_study(study: Study, sampler: BaseSampler) -> optuna.Study:
    """An Optuna study in memory, so that a killed search leaves no running trial in the stored study."""
    return trials.new_study(study, sampler)


def told_values(values: Sequence[float]) -> list[float]:
    """An undefined goal is infinite for a sampler, which knows how to treat that."""
    return [math.copysign(math.inf, value) if abs(value) >= trials.NOT_DEFINED else value for value in values]


def optuna_study(study: Study, earlier: Sequence[FrozenTrial]) -> optuna.Study:
    """A working study on one of Optuna's samplers, which knows the trials of earlier starts."""
    seed = (study.search.seed + len(earlier)) % 2**32  # or a resumed search would repeat its first trials
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ExperimentalWarning)
        makers: dict[str, Callable[[], BaseSampler]] = {
            "nsga2": lambda: optuna.samplers.NSGAIISampler(population_size=POPULATION, seed=seed),
            "nsga3": lambda: optuna.samplers.NSGAIIISampler(population_size=POPULATION, seed=seed),
            "tpe": lambda: optuna.samplers.TPESampler(seed=seed, constant_liar=True),
            "qmc": lambda: optuna.samplers.QMCSampler(seed=seed, scramble=True, warn_independent_sampling=False),
            "gp": lambda: optuna.samplers.GPSampler(seed=seed, deterministic_objective=True),
        }
        sampler = makers[study.search.sampler]()
    working, distributions = working_study(study, sampler), trials.code_distributions(study)
    working.add_trials(
        optuna.trial.create_trial(
            values=told_values(trial.values),
            params=trials.code_parameters(study, np.array(trial.system_attrs["codes"])),
            distributions=distributions,
            constraints={"total": trial.system_attrs["constraints"][0]},
            system_attrs=trials.generation(trial),
        )
        for trial in earlier
    )
    return working


def ask_and_tell(
    study: Study, working: optuna.Study, count: int, pool: WorkerPool | None = None
) -> tuple[Scores, list[FrozenTrial]]:
    """Ask Optuna for designs, evaluate them together and tell it the results. Returns them, and their trials."""
    ours = working.sampler if isinstance(working.sampler, ScreeningSampler) else None
    distributions = parameters.distributions(study) if ours else trials.code_distributions(study)
    asked = [working.ask(distributions) for _ in range(count)]
    if ours:
        rows = np.array([ours.take_row(trial) for trial in asked])
    else:
        rows = np.array([[trial.params[path] for path in distributions] for trial in asked], dtype=float)
    found, told = judged_by(pool, rows) if pool else judged(study, rows), []
    for trial, values, violation in zip(
        asked, map(told_values, trials.goal_values(study, found.designs)), found.designs.violation, strict=True
    ):
        # One constraint for all limits, since GPSampler needs the same names in every trial and fits a model to each.
        trial.set_constraint("total", float(violation))
        told.append(trials.generation(working.tell(trial, values)))
    return found.designs, trials.stored_trials(study, found.designs, found.limits, told)
