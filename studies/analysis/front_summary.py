"""A front in two sentences: what it trades, and which limit binds it. Neither needs a further search."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from objectives.arrays import Floats
from objectives.units import figure, show
from studies.analysis.feasibility import relaxing
from studies.analysis.feasibility.binding_limits import one_step
from studies.analysis.results import Changes, percent, rounded_towards
from studies.designs.answers import Answer, answers, changes_for, read_answer
from studies.problem.evaluation import Evaluation, evaluate_rows
from studies.problem.study import Goal, Study
from studies.runs.run import Run
from studies.search.scores import dominated
from studies.wording import label, listed, lower, rough

_MOST_DESIGNS, _MOST_RANKED, _SECONDS = 200, 60, 0.15
_ON_A_LIMIT, _LEAST_GAIN, _MUCH_OF_THE_FRONT = 0.01, 0.005, 0.25
_MANY_TIMES = 1.5
"""From this ratio on, a gain reads better as a factor than as a percentage."""


def most_conflicting(goals: Floats) -> tuple[int, int]:
    """The two goals whose ranks run most against each other along the front. Less is better in every column."""
    pairs, sample = list(combinations(range(goals.shape[1]), 2)), goals[:: len(goals) // _MOST_RANKED + 1]
    # Kendall's tau, in which tied designs count as neither agreeing nor conflicting.
    orders = np.sign(sample[:, None] - sample[None]).reshape(-1, goals.shape[1])
    agreement = orders.T @ orders
    return min(pairs, key=lambda pair: agreement[pair])


def trade_off(run: Run, estimates: frozenset[str]) -> str:
    """What is gained by giving way on one goal, which is the cost if that is a goal."""
    goals, front = run.study.goals, run.front.goals
    if len(front) < 2 or len(goals) < 2:
        return (
            "One design is best in every goal, so there is nothing to trade."
            if len(goals) > 1 and len(front) == 1
            else ""
        )
    money = [position for position, goal in enumerate(goals) if goal.unit.name == "money"]
    column = money[0] if money else most_conflicting(front)[0]
    given, start = goals[column], front[front[:, column].argmin()]
    ends = (
        rough(given.sign * end, given.unit, given.name in estimates) for end in (start[column], front[:, column].max())
    )
    gains = [
        _gain(goal, goal.sign * start[position], goal.sign * best, goal.name in estimates)
        for position, (goal, best) in enumerate(zip(goals, front.min(axis=0), strict=True))
        if best < start[position]
    ]
    way = "paying more" if money else f"accepting {'less' if given.maximize else 'more'}"
    return f"{label(given.name)} runs from {' to '.join(ends)}: {way} {listed(gains) or 'gains nothing'}."


def _gain(goal: Goal, start: float, best: float, estimate: bool) -> str:
    size = ""
    if min(start, best) > 0 and not goal.unit.is_temperature:
        ratio = best / start
        size = (
            f" up to {figure(ratio, 2)} times" if ratio >= _MANY_TIMES else f" by at most {percent(abs(ratio - 1), 2)}"
        )
    values = " to ".join(rough(value, goal.unit, estimate) for value in (start, best))
    return f"{'raises' if goal.maximize else 'lowers'} {lower(goal.name)}{size} (from {values})"


@dataclass(frozen=True)
class Binding:
    sentence: str
    offer: str = ""
    """The looser bound that is worth a try, as the user would state it."""
    changes: Changes | None = None


def binding(run: Run, estimates: frozenset[str]) -> Binding:
    """The limit that alone bars the best of the stored designs; else the one that most of the front lies on.

    The study's own limits come first, since those are the ones that a user can change.
    """
    study, state, most = run.study, run.state, int(np.clip(_SECONDS / run.study.design_time, 50, _MOST_DESIGNS))
    front, barred = run.front[:: len(run.front) // most + 1], state.sample + state.reserve
    barred = barred[(barred.violation > 0) & np.isfinite(barred.goals).all(axis=1)]
    barred = barred[~dominated(barred.goals, front.goals)]
    rows = np.vstack([front.rows, barred.rows[np.argsort(barred.violation)[:most]]])
    evaluation, best = evaluate_rows(study, rows, wanted=frozenset()), state.front.goals.min(axis=0)
    broken = np.sum([violation > 0 for violation in evaluation.violations.values()], axis=0)
    scale, found = np.maximum(np.abs(best), np.ptp(front.goals, axis=0)) + 1e-300, []
    for name, violation in evaluation.violations.items():
        if name not in study.limits and ((declared := study.model.limit(name)) is None or declared.yes_no):
            continue
        gains = (best - evaluation.goals[(violation > 0) & (broken == 1)].min(axis=0, initial=np.inf)) / scale
        gain, share = float(gains.max()), float((violation[: len(front)] > -_ON_A_LIMIT).mean())
        gain = gain if gain > _LEAST_GAIN else 0.0
        if gain or share:
            is_first = name in study.limits and bool(gain or share >= _MUCH_OF_THE_FRONT)
            found.append((is_first, gain, share, name, int(gains.argmax())))
    if not found:
        return Binding("No limit was found to bind: the ranges and choices of the study set the ends of the front.")
    _, gain, share, name, position = max(found)
    subject, offer, changes = f"The built-in limit on {lower(name)}", "", None
    if relaxing.is_own(study, name, end := _end(evaluation, name)):
        subject, offer, changes = _own_limit(study, evaluation, name, end)
    if not gain:
        designs = "every design" if share == 1 else f"{percent(share, 2)} of the designs"
        return Binding(f"{subject} binds {designs} on the front.", offer, changes)
    goal = study.goals[position]
    reach = rough(goal.sign * run.front.goals[:, position].min(), goal.unit, goal.name in estimates)
    return Binding(f"{subject} holds back {lower(goal.name)}, which is {reach} at best.", offer, changes)


def _end(evaluation: Evaluation, name: str) -> str:
    """The end of the limit that the design with the least room is at."""
    check, tightest = evaluation.checks[name], int(evaluation.violations[name].argmax())
    low, high = (np.broadcast_to(bound, check.value.shape)[tightest] for bound in (check.min, check.max))
    return "max" if abs(check.value[tightest] - high) <= abs(check.value[tightest] - low) else "min"


def _own_limit(study: Study, evaluation: Evaluation, name: str, end: str) -> tuple[str, str, Changes | None]:
    """The limit in words, a looser bound, and the changes that set it. A question that sets it lends its words."""
    bound, unit, sign = getattr(study.limits[name], end), study.unit(name), relaxing.SIGNS[end]
    looser = one_step(bound, unit, sign, float(np.nanmax(np.abs(evaluation[name]))))
    roundest = rounded_towards(looser, unit, sign, 1)
    looser = roundest if abs(roundest - bound) <= abs(bound) / 2 else rounded_towards(looser, unit, sign, 2)
    for answer in answers(study):
        if (question := answer.question).sets and question.sets[0].path == f"limits.{name}.{end}":
            offered = (read_answer(question, choice) for choice in question.choices)
            beyond = [each for each in offered if sign * (float(each.value) - float(answer.value)) > 1e-9]
            stepped = Answer(question, (looser - question.offset) / question.factor)
            new = min(beyond, key=lambda each: sign * float(each.value), default=stepped)
            return f"The {question.label[:1].lower()}{question.label[1:]} ({answer})", str(new), changes_for(study, new)
    rule = f"{'at most' if end == 'max' else 'at least'} {show(bound, unit)}"
    return f"The limit on {lower(name)} ({rule})", show(looser, unit), relaxing.bounding(study, name, end, looser)
