"""A front in a few sentences: what it trades, and which limit binds it. Neither needs a further search."""

from dataclasses import dataclass
from itertools import combinations, groupby

import numpy as np

from objectives.arrays import Floats
from objectives.units import figure, show
from studies.analysis.feasibility import relaxing
from studies.analysis.feasibility.binding_limits import one_step
from studies.analysis.results import Changes, percent, rounded_towards
from studies.designs.answers import Answer, answers, changes_for
from studies.problem.evaluation import Evaluation, evaluate_rows
from studies.problem.study import Goal, Study
from studies.runs.run import Run
from studies.search.scores import dominated
from studies.wording import listed, lower, rough

_MOST_DESIGNS, _MOST_RANKED, _SECONDS = 200, 60, 0.15
_ON_A_LIMIT, _LEAST_GAIN, _MUCH_OF_THE_FRONT = 0.01, 0.005, 0.25
_NEARLY_EQUAL = 5e-4
"""Figures that differ by this share look the same in print."""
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
    """The best value of one goal, the cost if that is a goal, and its value where each other goal is best.

    Each gain speaks of one design of the front, since the best values of two goals are seldom found together.
    """
    goals, front = run.study.goals, run.front.goals
    if len(goals) < 2 or not len(front):
        return ""
    if len(front) == 1:
        return "One design is best in every goal, so there is nothing to trade."
    money = [position for position, goal in enumerate(goals) if goal.unit.name == "money"]
    column = money[0] if money else most_conflicting(front)[0]
    given, prices = goals[column], front[:, column]
    # What a design offers at nearly the lowest price is not bought by paying more.
    start = front[prices <= prices.min() + _NEARLY_EQUAL * abs(prices.min())].min(axis=0)
    gains: dict[int, list[str]] = {}
    for position, goal in enumerate(goals):
        design = int(np.lexsort((prices, front[:, position]))[0])
        if gain := _gain(goal, start[position], front[design, position], goal.name in estimates):
            gains.setdefault(design, []).append(gain)

    def price(value: float) -> str:
        return rough(given.sign * value, given.unit, given.name in estimates)

    best = f"The {'highest' if given.maximize else 'lowest'} {lower(given.name)} is {price(prices.min())}."
    by_price = groupby(sorted(gains, key=lambda design: prices[design]), key=lambda design: price(prices.item(design)))
    offers = (
        f"{'For' if money else 'At'} {amount}, {', or '.join(listed(gains[design]) for design in designs)}."
        for amount, designs in by_price
    )
    return " ".join([best, *offers]) if gains else ""


def _gain(goal: Goal, start: float, best: float, estimate: bool) -> str:
    """Empty if the printed figures would not differ. Less is better in `start` and `best`."""
    start, best = goal.sign * start, goal.sign * best
    before, after = (rough(value, goal.unit, estimate) for value in (start, best))
    if before == after:
        return ""
    size = ""
    if min(start, best) > 0 and not goal.unit.is_temperature:
        ratio = best / start
        size = f" ({figure(ratio, 2)} times as much)" if ratio >= _MANY_TIMES else f" (by {percent(abs(ratio - 1), 2)})"
    return f"the {lower(goal.name)} {'rises' if goal.maximize else 'falls'} from {before} to {after}{size}"


@dataclass(frozen=True)
class Binding:
    sentence: str
    """Empty if there is nothing to say."""
    offer: str = ""
    """The looser bound that is worth a try, as the user would state it."""
    changes: Changes | None = None


def binding(run: Run, estimates: frozenset[str]) -> Binding:
    """The limit that alone bars the best of the stored designs; else an own limit that much of the front lies on.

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
        is_the_goal = [goal.name == name for goal in study.goals]
        gains[is_the_goal] = 0.0  # everyone knows that a limit on a goal bounds that goal
        gain, share = float(gains.max()), float((violation[: len(front)] > -_ON_A_LIMIT).mean())
        gain = gain if gain > _LEAST_GAIN else 0.0
        if gain or (name in study.limits and share >= _MUCH_OF_THE_FRONT and not any(is_the_goal)):
            found.append((name in study.limits, gain, share, name, int(gains.argmax())))
    if not found:
        return Binding("")
    _, gain, share, name, position = max(found)
    subject, offer, changes = f"The built-in limit on {lower(name)}", "", None
    if relaxing.is_own(study, name, end := _end(evaluation, name)):
        subject, offer, changes = _own_limit(study, evaluation, name, end)
    if not gain:
        designs = "every design" if share == 1 else f"{percent(share, 2)} of the designs"
        return Binding(f"{subject} is binding for {designs} on the front.", offer, changes)
    goal = study.goals[position]
    reach = rough(goal.sign * run.front.goals[:, position].min(), goal.unit, goal.name in estimates)
    side = "above" if goal.maximize else "below"
    return Binding(f"{subject} rules out designs whose {lower(goal.name)} is {side} {reach}.", offer, changes)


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
            stepped = Answer(question, (looser - question.offset) / question.factor)
            new = relaxing.next_answer(study, name, end) or stepped
            return f"The {question.label[:1].lower()}{question.label[1:]} ({answer})", str(new), changes_for(study, new)
    rule = f"{'at most' if end == 'max' else 'at least'} {show(bound, unit)}"
    if (output := study.model.output(name)) and output.standard_sizes:
        return f"The limit on {lower(name)} ({rule})", "", None  # a round step may be a size that is not made
    return f"The limit on {lower(name)} ({rule})", show(looser, unit), relaxing.bounding(study, name, end, looser)
