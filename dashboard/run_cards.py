"""What a run's card on the start page says. It computes no design, so that the page stays quick."""

from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from dashboard.sheets import input_text
from objectives.contract import Present
from objectives.errors import InputError
from objectives.units import System, show
from studies.files.examples import example_names
from studies.problem.study import Study
from studies.runs.folder import read_record, read_state
from studies.runs.run import Run, recorded_study
from studies.study_file import load_study
from studies.wording import counted, lower, reading, rough

_MOST_CHANGES, _MOST_GOALS = 3, 2


@lru_cache(maxsize=32)
def run_lines(folder: Path, stamp: str, system: System) -> tuple[str, ...]:
    """What was changed from the bundled study, and what came out. `stamp` and `system` only key the cache."""
    try:
        if (record := read_record(folder)) is None:
            return ()
        study, state = recorded_study(record, str(folder), probed=False), read_state(folder)
    except InputError:
        return ()
    with reading(study):
        changes = list(_changes(study))
        more = f" and {len(changes) - _MOST_CHANGES} more" if len(changes) > _MOST_CHANGES else ""
        lines = [f"Changed: {', '.join(changes[:_MOST_CHANGES])}{more}."] if changes else []
        return (*lines, _result(Run(folder, record, study, state))) if state else tuple(lines)


def _changes(study: Study) -> Iterator[str]:
    if (
        study.name not in example_names()
        or (bundled := load_study(study.name, probed=False)).model.name != study.model.name
    ):
        return
    for name, bounds in study.limits.items():
        for end, words in (("min", "at least"), ("max", "at most")):
            bound = getattr(bounds, end)
            if abs(bound) < float("inf") and bound != getattr(bundled.limits.get(name), end, None):
                yield f"{lower(name)} {words} {show(bound, study.unit(name))}"
    for path, value in study.fixed.items():
        if value != bundled.fixed.get(path) and not isinstance(value, Present) and (field := study.model.field(path)):
            yield f"{lower(path)} {input_text(value, field)}"


def _result(run: Run) -> str:
    """Every figure is given as an estimate, since only computing the designs would tell which are not."""
    if not len(run.front):
        return "No design meets every limit."
    spans = []
    for goal, values in zip(run.study.goals[:_MOST_GOALS], run.front.goals.T, strict=False):
        ends = sorted((goal.sign * values.min(), goal.sign * values.max()))
        spans.append(f"{lower(goal.name)} {' to '.join(dict.fromkeys(rough(end, goal.unit, True) for end in ends))}")
    return f"{counted(len(run.front), 'design')}: {'; '.join(spans)}."
