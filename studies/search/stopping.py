"""When a search has found its front. The rule counts evaluations and never reads the clock, so a seed repeats."""

import math

from objectives.arrays import Floats
from studies.problem.study import Study
from studies.search import pareto
from studies.search.plan import SCREENING_OVERHEAD
from studies.search.resolution import is_matched
from studies.search.scores import judging_time
from studies.search.state import Milestone, State

_THOROUGH_EVALUATIONS, _THOROUGH_GAIN = 140_000, 1e-4
_RESOLVED_GAIN = 5e-3
"""Where the missing hypervolume halves as the evaluations double, what is missing equals the later half's gain."""
_PER_ROOT_OF_SIZE, _IN_A_LARGE_SPACE, _SECONDS_IN_A_LARGE_SPACE = 30, 100_000, (2.0, 24.0)
"""Tuned on the studies that benchmarks/stopping.py names, whose fronts can rest for a while before they improve."""
_MILESTONE_RATIO = 1.1
"""Milestones this far apart are enough, and keep the memory from growing with the search."""
_STALL_POINTS = 300
"""With five goals the gain is measured on this many points of each front; all of them would take seconds."""


def stops_at_resolution(study: Study) -> bool:
    """A user who gives a time or a number of evaluations asks for a thorough search."""
    return not (study.search.time or study.search.evaluations)


def least_evaluations(study: Study) -> float:
    """A larger space can hide a better region for longer. A quick model can afford more evidence than a slow one."""
    shortest, longest = (seconds / (judging_time(study) + SCREENING_OVERHEAD) for seconds in _SECONDS_IN_A_LARGE_SPACE)
    most, size = min(max(_IN_A_LARGE_SPACE, shortest), longest), study.space.size
    return _PER_ROOT_OF_SIZE * math.sqrt(size) if size and size < (most / _PER_ROOT_OF_SIZE) ** 2 else most


def is_milestone_due(state: State) -> bool:
    return not state.milestones or state.evaluations >= _MILESTONE_RATIO * state.milestones[-1].evaluations


def record_milestone(state: State) -> None:
    """Also forget those that are older than the comparison needs."""
    if is_milestone_due(state):
        state.milestones = [*state.milestones, Milestone(state.evaluations, state.least_violation, state.archive.goals)]
    state.milestones = state.milestones[max(len(_first_half(state)) - 1, 0) :]


def _first_half(state: State) -> list[Milestone]:
    return [milestone for milestone in state.milestones if 2 * milestone.evaluations <= state.evaluations]


def has_converged(study: Study, state: State) -> bool:
    """Whether the later half of the evaluations has found nothing that matters."""
    is_long = state.evaluations >= _THOROUGH_EVALUATIONS
    may_be_resolved = stops_at_resolution(study) and state.evaluations >= least_evaluations(study)
    if not (is_long or may_be_resolved) or not (earlier := _first_half(state)):
        return False
    then, now = earlier[-1], state.archive.goals
    if then.violation > 0:
        # To say that nothing is feasible always takes the thorough search.
        return is_long and state.least_violation > (1 - 100 * _THOROUGH_GAIN) * then.violation
    gain = _gain(then.goals, now)
    if is_long and gain < _THOROUGH_GAIN:
        return True
    return may_be_resolved and gain < _RESOLVED_GAIN and bool(is_matched(now, then.goals, study.goals).all())


def _gain(then: Floats, now: Floats) -> float:
    """The share of the hypervolume that is new. With one goal, an improvement by 1 % counts as all of it."""
    if now.shape[1] == 1:
        return float(100 * (then.min() - now.min()) / max(abs(now.min()), 1e-200))
    fronts = [
        goals[pareto.thin(goals, _STALL_POINTS)] if goals.shape[1] > 4 and len(goals) > _STALL_POINTS else goals
        for goals in (then, now)
    ]
    old, new = (pareto.hypervolume(goals, now) for goals in fronts)
    return 1 - old / new
