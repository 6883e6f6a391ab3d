"""Short searches in memory, on a study with something changed."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from objectives.arrays import Floats
from objectives.numerics import threads
from objectives.numerics.kernels import always_compile
from objectives.registry import built_in_names
from studies.problem.ruled_model import plain_model
from studies.problem.study import Study
from studies.search.plan import SCREENING_OVERHEAD, Plan
from studies.search.scores import Scores, confirmed, judging_time, score
from studies.search.screening import Screening
from studies.search.simplest import simplified
from studies.search.state import State
from studies.study_file.document import parse
from studies.study_file.rules.choices import written_places

_LEAST_BATCHES, _SLOW_DESIGN = 6, 20e-6
_Item = TypeVar("_Item")


def search(study: Study, seconds: float, seeds: Floats | None = None, *, until_feasible: bool = False) -> State:
    """Run a short search from the `seeds`. `seconds` becomes a number of evaluations, so the result is repeatable."""
    always_compile()
    budget = max(int(seconds / (judging_time(study) + SCREENING_OVERHEAD)), _LEAST_BATCHES * Plan.of(study).batch)
    # Enumerating a small space gives an exact answer, which is worth a longer wait.
    if study.space.size is not None and study.space.size <= 3 * budget:
        budget = study.space.size
    study = replace(study, search=study.search.overridden(evaluations=budget, enumerate=True))
    state = State.new(study)
    if seeds is not None and len(seeds):
        state.absorb(study, score(study, seeds, state.archive))
    screening = Screening(study, state)
    while not (screening.stop_reason() or (until_feasible and len(state.archive))):
        screening.step()
    return state


def side_by_side(study: Study, work: Callable[[_Item], _Item], items: Sequence[_Item]) -> list[_Item]:
    """Each item's result. Kernels release the interpreter, so threads pay for a slow model.

    A user's own model may not be safe in threads, so it gets none.
    """
    if study.model.name not in built_in_names() or study.design_time < _SLOW_DESIGN:
        return [work(item) for item in items]
    results = list(items)

    def work_on(positions: Iterator[int]) -> None:
        for position in positions:
            results[position] = work(items[position])

    threads.share(work_on, range(len(items)))
    return results


def finished(study: Study, state: State) -> State:
    """The state with its front in the final form that users get."""
    state.front = confirmed(study, simplified(study, state.archive))
    return state


def carried(rows: Floats, source: Study, target: Study) -> Floats:
    """The nearest designs in another design space. A variable that is new there starts from the fixed value."""
    result = np.zeros((len(rows), len(target.variables)))
    old = {variable.path: (variable, codes) for variable, codes in zip(source.variables, rows.T, strict=True)}
    for column, variable in enumerate(target.variables):
        if variable.path not in old:
            value = source.fixed.get(variable.path)
            if isinstance(value, float) or value in variable.options:
                result[:, column] = variable.code(value)  # type: ignore[arg-type]
            continue
        before, codes = old[variable.path]
        if variable.options:
            positions = [variable.options.index(word) if word in variable.options else 0 for word in before.options]
            result[:, column] = np.array(positions)[codes.astype(np.intp)]
        else:
            result[:, column] = variable.codes(before.numbers(codes))
    return result


def spread_out(designs: Scores, most: int) -> Floats:
    return designs.rows[:: max(len(designs) // most, 1)]


def as_written(study: Study, path: str) -> dict[str, object]:
    """The table that makes an input a variable: its `choose`, or its `min`, `max` and `step`."""
    input_path = path.split(".", 3)[3] if path.startswith("alternatives.") else path
    return dict(written_places(parse(study.text), plain_model(study.model), input_path)[path])
