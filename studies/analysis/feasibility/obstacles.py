"""Before a search: whether any design can work, and if not, which one change would help."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from objectives.arrays import Floats
from objectives.errors import InputError, join
from studies.analysis.feasibility.remedies import Remedies
from studies.analysis.results import Changes, rounded_towards
from studies.analysis.short_search import carried, search, spread_out
from studies.designs.answers import Answer, answers, changes_for, read_answer
from studies.designs.design import Design
from studies.problem.study import Study
from studies.search.state import State
from studies.study_file import changed, full_path
from studies.wording import plain, sentence

_SECONDS, _SECONDS_A_TRY = 1.5, 0.2
_MOST_STEPS, _MOST_SETBACKS = 8, 2
_FACTORS, _KELVIN_STEPS = (1.25, 1.6, 2, 3, 5, 10), (25, 50, 100, 200, 400)


@dataclass(frozen=True)
class Remedy:
    """A change with which a feasible design was found."""

    text: str
    key: str
    """The question, input or limit that it changes, such as `questions.breaker` or `inputs.load.mass`."""
    changes: Changes


@dataclass(frozen=True)
class Obstacle:
    closest: Design
    remedies: list[Remedy]


def obstacle(study: Study, edited: str = "", state: State | None = None) -> Obstacle | None:
    """None if a short search finds a feasible design. `state` is that of a search which found none.

    A remedy that would undo the change to the key `edited` comes last.
    """
    if not study.variables or not study.goals:
        return None
    state = state or search(study, _SECONDS, until_feasible=True)
    if len(state.archive) or not len(state.closest):
        return None
    seeds = np.vstack([state.closest.rows, spread_out(state.reserve, 50)])
    closest, found = Design(study, seeds[0]), list[Remedy]()
    for answer in () if edited.startswith(("inputs.", "limits.")) else answers(study):
        patience = _MOST_STEPS if edited == join("questions", answer.question.name) else _MOST_SETBACKS
        for sign in (1, -1):
            found += _other_answer(study, answer, sign, seeds, float(state.closest.violation[0]), patience)
    remedies, asked = Remedies(closest, seeds), {each.field.name for one in study.questions.asked for each in one.sets}
    if found:
        others = remedies.looser_limits(name for name in study.limits if name not in asked)
    else:
        others = remedies.find([limit.name for limit in closest.limits if not limit.ok])
    # A waiver needs a reason from the user, so it is never a matter of one click.
    for each in (each for each in others if not any(path.startswith("waive.") for path in each.changes)):
        text = f"allow {each.text.removesuffix(' is reachable')}" if each.kind == "limit" else each.text
        found.append(Remedy(sentence(plain(text)), full_path(next(iter(each.changes))), each.changes))
    return Obstacle(closest, sorted(found, key=lambda each: f"{each.key}.".startswith(f"{edited}.")))


def _other_answer(
    study: Study, answer: Answer, sign: int, seeds: Floats, violation: float, patience: int
) -> Iterator[Remedy]:
    """The nearest answer above (`sign` 1) or below (-1) with which some design is feasible.

    It gives up after `patience` steps that bring the closest design no nearer.
    """
    key, setbacks = join("questions", answer.question.name), 0
    with suppress(InputError):  # an answer beyond what the model accepts
        for other in _steps(answer, sign)[:_MOST_STEPS]:
            trial = changed(study, changes := changes_for(study, other))
            state = search(trial, _SECONDS_A_TRY, carried(seeds, study, trial), until_feasible=True)
            if len(state.archive):
                yield Remedy(f"{answer.question.label}: {other} in place of {answer}", key, changes)
                return
            reached = float(state.closest.violation[0])
            setbacks += reached > 0.98 * violation
            if setbacks >= patience or math.isclose(reached, violation, rel_tol=1e-6):
                return
            violation = min(violation, reached)


def _steps(answer: Answer, sign: int) -> list[Answer]:
    """The question's own choices, or else round figures, ever further from the present answer."""
    question, kind = answer.question, answer.question.kind
    if kind is None or kind.per:
        return []
    now = float(answer.value)
    if question.choices:
        offered = (read_answer(question, choice) for choice in question.choices)
        beyond = (each for each in offered if sign * (float(each.value) - now) > 1e-3 * abs(now))
        return sorted(beyond, key=lambda each: sign * float(each.value))
    if kind.is_temperature:
        return [Answer(question, rounded_towards(now + sign * step, kind, sign)) for step in _KELVIN_STEPS]
    return [read_answer(question, f"{float(answer.number) * factor**sign:.2g}") for factor in _FACTORS]
