"""Before a search: whether any design can work, and if not, which changes would help."""

from dataclasses import dataclass

import numpy as np

from objectives.errors import join
from studies.analysis.feasibility.nearest_answers import CHECK_SECONDS, OtherAnswers, nearest_answers
from studies.analysis.feasibility.remedies import Remedies
from studies.analysis.results import Changes
from studies.analysis.short_search import search, spread_out
from studies.designs.design import Design
from studies.problem.study import Study
from studies.search.state import State
from studies.study_file import full_path
from studies.wording import plain, sentence


@dataclass(frozen=True)
class Remedy:
    """A change with which a feasible design was found."""

    text: str
    key: str
    """The question, input or limit that it changes, such as `questions.breaker` or `inputs.load.mass`.

    Of several questions it is the one that was answered last, or else the first.
    """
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
    state = state or search(study, CHECK_SECONDS, until_feasible=True)
    if len(state.archive) or not len(state.closest):
        return None
    seeds = np.vstack([state.closest.rows, spread_out(state.reserve, 50)])
    closest, is_in_full_form = Design(study, seeds[0]), edited.startswith(("inputs.", "limits."))

    def other_answers() -> list[Remedy]:
        question = edited.removeprefix("questions.")
        return [_remedy(each, edited) for each in nearest_answers(study, seeds, state.least_violation, question)]

    found = [] if is_in_full_form else other_answers()
    remedies, asked = Remedies(closest, seeds), {each.field.name for one in study.questions.asked for each in one.sets}
    if found:
        others = remedies.looser_limits(name for name in study.limits if name not in asked)
    else:
        others = remedies.find([limit.name for limit in closest.limits if not limit.ok])
    # A waiver needs a reason from the user, so it is never a matter of one click.
    for each in (each for each in others if not any(path.startswith("waive.") for path in each.changes)):
        text = f"allow {each.text.removesuffix(' is reachable')}" if each.kind == "limit" else each.text
        found.append(Remedy(sentence(plain(text)), full_path(next(iter(each.changes))), each.changes))
    if is_in_full_form and not found:
        found = other_answers()
    return Obstacle(closest, sorted(found, key=lambda each: f"{each.key}.".startswith(f"{edited}.")))


def _remedy(other: OtherAnswers, edited: str) -> Remedy:
    text = "; ".join(f"{old.question.label}: {new} in place of {old}" for old, new in other.pairs)
    keys = [join("questions", old.question.name) for old, _ in other.pairs]
    return Remedy(text, edited if edited in keys else keys[0], other.changes)
