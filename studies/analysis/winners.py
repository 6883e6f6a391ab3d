"""Which alternative wins where on a front, and why another wins nowhere."""

import numpy as np

from objectives.arrays import Bools, Floats
from studies.analysis.front_summary import most_conflicting
from studies.designs.design import Design
from studies.problem.study import Goal
from studies.runs.run import Run
from studies.search.scores import Scores
from studies.wording import choice_name, counted, label, listed, lower, rough

_MOST_STRETCHES, _MOST_LIMITS = 3, 3


def winners(run: Run, estimates: frozenset[str]) -> list[str]:
    """For each group of alternatives, a sentence about each choice. The front is followed along its cost."""
    goals, front = run.study.goals, run.front
    if not (len(front) and run.study.space.alternatives):
        return []
    money = [position for position, goal in enumerate(goals) if goal.unit.name == "money"]
    along = money[0] if money else most_conflicting(front.goals)[0] if len(goals) > 1 else 0
    front = front[np.argsort(goals[along].sign * front.goals[:, along], kind="stable")]
    values, paragraphs = goals[along].sign * front.goals[:, along], []
    for column in run.study.space.alternatives:
        group, taken, sentences = run.study.variables[column], front.rows[:, column], []
        for choice in dict.fromkeys([*taken.tolist(), *range(group.count)]):
            name, own = f"“{choice_name(group.field, group.value(choice))}”", taken == choice
            if not own.any():
                sentences.append(f"{name} wins nowhere: {_why_it_loses(run, column, choice)}.")
            elif own.all():
                sentences.append(f"{name} wins everywhere.")
            else:
                where = _where(own, values, goals[along], goals[along].name in estimates)
                sentences.append(f"{name} {where} ({counted(int(own.sum()), 'design')}){_ends(front, own, goals)}.")
        paragraphs.append(f"{label(group.path)}: {' '.join(sentences)}")
    return paragraphs


def _where(own: Bools, values: Floats, goal: Goal, estimate: bool) -> str:
    def span(first: int, last: int) -> str:
        low, high = (rough(values[at], goal.unit, estimate) for at in (first, last))
        return low if low == high else f"{low} to {high}"

    edges = np.flatnonzero(np.diff(own, prepend=False, append=False)).reshape(-1, 2)
    if len(edges) > _MOST_STRETCHES:
        return f"shares the front where the {lower(goal.name)} is {span(edges[0, 0], edges[-1, 1] - 1)}"
    spans = dict.fromkeys(span(first, end - 1) for first, end in edges)
    return f"wins where the {lower(goal.name)} is {' or '.join(spans)}"


def _ends(front: Scores, own: Bools, goals: tuple[Goal, ...]) -> str:
    best = [goal for goal, column in zip(goals, front.goals.T, strict=True) if column[own].min() < column[~own].min()]
    words = [f"the {'highest' if goal.maximize else 'lowest'} {lower(goal.name)}" for goal in best]
    return f", and has {listed(words)}" if words else ""


def _why_it_loses(run: Run, column: int, choice: float) -> str:
    if (run.state.front.rows[:, column] == choice).any():
        return "its best designs gain less than the goals' resolution"
    known = run.state.reserve + run.state.sample
    own = known[known.rows[:, column] == choice]
    if not len(own):
        return "none of its designs was tried"
    if own.violation.min() == 0:
        return "another choice beats each of its designs" + ("" if run.exact else " that was found")
    closest = Design(run.study, own.rows[own.violation.argmin()])
    broken = [lower(limit.name) for limit in closest.limits if not limit.ok][:_MOST_LIMITS]
    nearest = f"; the closest fails on {listed(broken)}" if broken else ""
    return f"no design was found that keeps every limit{nearest}"
