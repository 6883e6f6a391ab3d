"""The duty of a design: its size, temperatures, load, hours and energy price."""

import math
from collections.abc import Collection, Sequence
from typing import Any

from objectives.contract import Present
from studies.designs.design import Design
from studies.designs.payback import CAPACITY
from studies.study_file import with_text
from studies.study_file.form_data import outline, rewritten


def _roots(design: Design, searched: Collection[str]) -> tuple[str, ...]:
    """Where a model declares no duty, it is all that the search leaves alone."""
    model, open_tables = design.study.model, {path.partition(".")[0] for path in searched}
    return model.duty or tuple(field.name for field in model.inputs if field.name not in open_tables)


def _free(design: Design, searched: Collection[str]) -> Collection[str]:
    """Yearly costs are scaled to the same production, so a searched load or heating time is a part of the design."""
    return searched if CAPACITY in design.outputs else ()


def conditions(design: Design, searched: Collection[str] = ()) -> dict[str, Any]:
    """By path, each input of the duty that has an effect."""
    evaluation, free = design.evaluation, _free(design, searched)
    roots = tuple(f"{root}." for root in _roots(design, searched))
    return {
        path: value
        for path, value in evaluation.complete_inputs.values.items()
        if f"{path}.".startswith(roots)
        and path not in free
        and not isinstance(value, Present)
        and not evaluation.is_unused(path)[0]
    }


def differences(designs: Sequence[Design], searched: Collection[str] = ()) -> list[str]:
    """The paths of the duty in which the designs differ. `searched` are the variables of their run."""
    stated = [conditions(design, searched) for design in designs]
    given = {path for design in designs for path in design.evaluation.inputs.values}
    paths = dict.fromkeys(path for each in stated for path in each if path in given)
    return [path for path in paths if not all(_same(each.get(path), stated[0].get(path)) for each in stated)]


def _same(first: object, second: object) -> bool:
    if isinstance(first, float | int) and isinstance(second, float | int):
        # One figure may have been written in two units.
        return math.isclose(first, second, rel_tol=1e-4)
    return first == second


def with_duty_of(source: Design, design: Design, searched: Collection[str] = ()) -> Design:
    """The design, computed for the duty of `source`. Each is the one design of its study."""
    text = design.study.text
    theirs, own, document = (outline(each)[1] for each in (source.study.text, text, text))
    for root in _roots(design, searched):
        _copy(theirs["inputs"], document["inputs"], root)
    for path in _free(design, searched):
        _copy(own["inputs"], document["inputs"], path)
    return Design(with_text(design.study, rewritten(text, document)))


def _copy(source: Any, target: Any, path: str) -> None:
    """Give `target` what `source` has at this path, or remove what it has there."""
    *tables, key = path.split(".")
    for name in tables:
        source, target = (
            dict(enumerate(each, 1)).get(int(name), {}) if isinstance(each, list) else each.get(name, {})
            for each in (source, target)
        )
    if key in source:
        target[key] = source[key]
    elif isinstance(target, dict):
        target.pop(key, None)
