"""Changes that give a study more room, written as a user would make them."""

import math

from objectives.contract import Number
from objectives.units import spell
from studies.analysis.results import Changes
from studies.analysis.short_search import as_written
from studies.designs.answers import Answer, answers, read_answer
from studies.problem.space import Variable
from studies.problem.study import Study

WAIVER = "to be justified"
SIGNS = {"min": -1.0, "max": 1.0}
RELATIONS = {"min": "≥", "max": "≤"}


def reach(field: Number, value: float, end: str) -> float:
    """How far an input may sensibly go from `value`: to the end of its usual range, or else of its bounds."""
    side, sign = int(end == "max"), SIGNS[end]
    usual, bound = field.usual[side], field.bounds[side]
    return usual if sign * value <= sign * usual < sign * bound else bound


def step_of(study: Study, variable: Variable) -> float | None:
    """The step of a stepped range; None for a continuous range or a list."""
    if variable.count < 2 or "choose" in as_written(study, variable.path):
        return None
    return variable.steps[1] - variable.steps[0]


def widening(study: Study, variable: Variable, end: str, value: float) -> Changes:
    """The changes that extend a numeric variable beyond its `end`, so that it can take `value`."""
    written, spelled = as_written(study, variable.path), spell(value, variable.unit)
    if "choose" in written:
        listed = written["choose"]
        return {f"{variable.path}.choose": [*(listed if isinstance(listed, list) else [listed]), spelled]}
    return {f"{variable.path}.{end}": spelled}


def is_own(study: Study, name: str, end: str) -> bool:
    """Whether the study itself bounds this output at that end."""
    return name in study.limits and math.isfinite(getattr(study.limits[name], end))


def next_answer(study: Study, name: str, end: str) -> Answer | None:
    """Where a question sets this limit and offers choices, as for a breaker: the nearest choice that loosens it."""
    for answer in answers(study):
        question = answer.question
        if any(target.path == f"limits.{name}.{end}" for target in question.sets):
            sign = SIGNS[end] * math.copysign(1.0, question.factor)
            offered = (read_answer(question, choice) for choice in question.choices)
            beyond = [each for each in offered if sign * (float(each.value) - float(answer.value)) > 1e-9]
            return min(beyond, key=lambda each: sign * float(each.value), default=None)
    return None


def bounding(study: Study, name: str, end: str, value: float) -> Changes:
    return {f"limits.{name}.{end}": spell(value, study.unit(name))}


def waiving(name: str) -> Changes:
    return {f"waive.{name}": WAIVER}


def is_waivable(study: Study, name: str) -> bool:
    return bool((declared := study.model.limit(name)) and declared.waivable)
