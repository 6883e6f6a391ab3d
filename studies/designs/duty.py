"""The duty of a design: its size, temperatures, load, hours and energy price."""

import math
import re
from collections.abc import Collection, Sequence
from typing import Any

from objectives.contract import Number, Present
from objectives.units import spell
from studies.designs.design import Design
from studies.designs.payback import CAPACITY
from studies.problem.ruled_model import plain_model
from studies.problem.rules import is_own_value, is_within
from studies.study_file import with_changes, with_text
from studies.study_file.form_data import outline, rewritten


def _roots(designs: Sequence[Design], searched: Collection[str]) -> tuple[str, ...]:
    """The duty that a study states, else the model's. If a model has none, it is all that is not searched."""
    stated = [path for design in designs for path in design.study.site.duty]
    model, open_tables = plain_model(designs[0].study.model), {path.partition(".")[0] for path in searched}
    unsearched = (field.name for field in model.inputs if field.name not in open_tables)
    return tuple(path for path in dict.fromkeys(stated or model.duty or unsearched) if path not in own_prices(designs))


def own_prices(designs: Sequence[Design]) -> list[str]:
    """The prices that the designs need not share, since they pay for unlike things, such as gas and electricity."""
    return [
        price
        for price, bought in plain_model(designs[0].study.model).priced_by.items()
        if len({each.evaluation.complete_inputs.values.get(bought) for each in designs}) > 1
    ]


def _free(design: Design, searched: Collection[str]) -> Collection[str]:
    """Yearly costs are scaled to the same production, so a searched load or heating time is a part of the design."""
    free = [path for path in searched if CAPACITY in design.outputs or is_own_value(path)]
    outside, values = plain_model(design.study.model).outside_duty, design.evaluation.complete_inputs.values
    own = [path for path in values if re.sub(r"\.\d+\.", ".N.", path) in outside]
    return free + [path for path in own if path not in design.study.site.duty]


def _computed_in_all(designs: Sequence[Design]) -> set[str]:
    return set.intersection(*(set(design.rules) for design in designs))


def conditions(design: Design, searched: Collection[str] = (), among: Sequence[Design] = ()) -> dict[str, Any]:
    """By path, each part of the duty that has an effect.

    An input that is a formula in all the designs is no part of it. What that is made of is, unless it is searched.
    """
    evaluation, designs, rules = design.evaluation, [design, *among], design.rules
    roots, computed, values = _roots(designs, searched), _computed_in_all(designs), evaluation.complete_inputs.values
    paths = [
        path
        for path, value in values.items()
        if _is_below(path, roots)
        and not _is_below(path, _free(design, searched))
        and not isinstance(value, Present)
        and not evaluation.is_unused(path)[0]
    ]
    for path in paths:  # the list grows while it is read
        used = rules[path].uses if path in computed else ()
        paths += [each for each in used if each not in paths and not _is_below(each, searched)]
    found: dict[str, Any] = {path: values[path] for path in paths if path not in computed and path in values}
    return found | {name: design.outputs[name] for name in roots if name not in values and name in design.outputs}


def _is_below(path: str, roots: Collection[str]) -> bool:
    return any(is_within(path, root) for root in roots)


def differences(designs: Sequence[Design], searched: Collection[str] = ()) -> list[str]:
    """The paths of the duty in which the designs differ. `searched` are the variables of their run."""
    stated = [conditions(design, searched, designs) for design in designs]
    given = {path for each in designs for path in (*each.evaluation.inputs.values, *each.rules, *each.study.site.duty)}
    paths = dict.fromkeys(path for each in stated for path in each if path in given)
    return [path for path in paths if not all(_same(each.get(path), stated[0].get(path)) for each in stated)]


def left_open(first: Design, second: Design, searched: Collection[str] = ()) -> list[str]:
    """The numbers of the model's duty in which two designs differ, although they share the duty of their study."""
    model, old, new = plain_model(second.study.model), first.evaluation, second.evaluation
    return [
        path
        for path in dict.fromkeys([*new.inputs.values, *second.rules])
        if isinstance(model.field(path), Number) and old.has(path) and new.has(path) and not new.is_unused(path)[0]
        if _is_below(path, model.duty) and not _is_below(path, [*_free(second, searched), *own_prices([first, second])])
        if not _same(float(old[path][0]), float(new[path][0]))
    ]


def _same(first: object, second: object) -> bool:
    if isinstance(first, float | int) and isinstance(second, float | int):
        # One figure may have been written in two units.
        return math.isclose(first, second, rel_tol=1e-4)
    return first == second


def with_duty_of(source: Design, design: Design, searched: Collection[str] = ()) -> Design:
    """The design, computed for the duty of `source`. Each is the one design of its study."""
    text = design.study.text
    theirs, own, document = (outline(each)[1] for each in (source.study.text, text, text))
    roots, computed = _roots([design, source], searched), _computed_in_all([design, source])
    for root in roots:
        _copy(theirs["inputs"], document["inputs"], root)
    for path in (*_free(design, searched), *computed):
        _copy(own["inputs"], document["inputs"], path)
    # The formulas of the source may use values that this study lacks, so their results are taken.
    wanted, changes = conditions(source, searched, [design]), {}
    for path, value in wanted.items():
        is_copied = _is_below(path, roots) and path not in source.rules and not is_own_value(path)
        if path in source.evaluation.complete_inputs and not is_copied:
            changes[path] = spell(value, source.study.unit(path), "si") if isinstance(value, float) else value
    return Design(with_text(design.study, with_changes(rewritten(text, document), changes, design.study.source)))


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
