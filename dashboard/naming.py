"""Runs, their questions and their designs in a few words."""

import math
from collections.abc import Iterator

from objectives.units import figure, show
from studies.problem.space import Variable
from studies.problem.study import Study
from studies.runs.plot_data import Cloud
from studies.runs.run import Run
from studies.wording import choice_name, counted, label, role_words

_MOST_LISTED = 12


def roles(cloud: Cloud, position: int) -> str:
    """Such as "balanced, least heat loss"."""
    return role_words(cloud.highlights.get(position, ""))


def design_name(cloud: Cloud, position: int | None) -> str:
    if position is None:
        return "The closest design"
    role = roles(cloud, position) if position < len(cloud.run.front) else "not on the front"
    return f"Design {position + 1}" + (f" · {role}" if role else "")


def outcome(run: Run, running: bool = False) -> str:
    state, size = run.state, len(run.front)
    found = "No feasible design" if not size else "One best design" if size == 1 else f"{size:,} designs on the front"
    effort = f"{found}, from {counted(state.evaluations, 'evaluation')} in {figure(state.seconds, 2)} s"
    return f"{effort} so far." if running else f"{effort}; {run.ending}"


def question_rows(study: Study) -> Iterator[tuple[str, str]]:
    for goal in study.goals:
        yield label(goal.name), "as high as possible" if goal.maximize else "as low as possible"
    for name, bounds in study.limits.items():
        sides = (("at least", bounds.min), ("at most", bounds.max))
        limits = (f"{side} {show(bound, study.unit(name))}" for side, bound in sides if math.isfinite(bound))
        yield label(name), " and ".join(limits)
    for variable in study.variables:
        yield label(variable.path), _extent(variable)


def value_name(variable: Variable, code: float) -> str:
    return choice_name(variable.field, variable.value(code)) if variable.options else variable.shown(code)


def _extent(variable: Variable) -> str:
    if variable.options or 0 < variable.count <= 4:
        listed = ", ".join(value_name(variable, code) for code in range(min(variable.count, _MOST_LISTED)))
        return f"one of {listed}" + (
            f" and {variable.count - _MOST_LISTED} more" if variable.count > _MOST_LISTED else ""
        )
    low, high = (show(bound, variable.unit) for bound in variable.bounds)
    return f"from {low} to {high}" + (f", {variable.count} values" if variable.count else "")
