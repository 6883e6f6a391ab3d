"""What the form says about a study's formulas and alternatives."""

import math
from dataclasses import dataclass
from typing import Any

from objectives.contract import Model
from objectives.errors import InputError
from objectives.units import spell
from studies.designs.answers import typical_design
from studies.drafts.own_values import own_table
from studies.drafts.written import choices_of, mode_of
from studies.problem.ruled_model import RuledModel
from studies.problem.space import Plain
from studies.problem.study import Study, unit_of
from studies.study_file.document import Document
from studies.study_file.rules.choices import written_alternatives
from studies.wording import amount, choice_name, lower


@dataclass(frozen=True)
class Present:
    """What a formula or a `same_as` gives."""

    text: str
    written: Plain
    """As a study file takes it."""


def present_values(study: Study) -> dict[str, Present]:
    """For the design in the middle of every range."""
    if not isinstance(model := study.model, RuledModel):
        return {}
    design, found = typical_design(study), {}
    order, evaluation = model.order_of(design.evaluation.inputs), design.evaluation
    remark = " in one of the designs" if study.variables else ""
    for rule in (*order.before, *order.after):
        path, word = rule.path, evaluation.complete_inputs.values.get(rule.path)
        if path not in model.rules or model.rules[path].key != rule.key:
            continue
        if isinstance(word, str | bool):
            found[path] = Present(f"= {choice_name(model.field(path), word)}{remark}", word)
        elif (unit := unit_of(model, path)) and math.isfinite(
            value := word if isinstance(word, float) else evaluation[path][0]
        ):
            found[path] = Present(f"= {amount(value, unit, path in design.estimates)}{remark}", spell(value, unit))
    return found


def alternatives_in_words(model: Model, document: Document) -> dict[str, dict[str, dict[str, str]]]:
    """Empty if they cannot be read."""
    try:
        groups = written_alternatives(document, model, own_table(document))
    except InputError:
        return {}
    return {
        group: {name: {path: _in_words(each) for path, each in paths.items()} for name, paths in choices.items()}
        for group, choices in groups.items()
    }


def _in_words(written: Any) -> str:
    if isinstance(written, list):
        return " + ".join(f"({_in_words(item)})" for item in written)
    if not isinstance(written, dict):
        return str(written)
    mode = mode_of(written)
    if mode in ("formula", "same_as") and len(written) == 1:
        return f"{'=' if mode == 'formula' else 'same as'} {written[mode]}"
    if mode == "choice":
        return " or ".join(map(str, choices_of(written)))
    if {"min", "max"} <= written.keys():
        return f"{written['min']} to {written['max']}"
    return ", ".join(f"{lower(key)} {_in_words(each)}" for key, each in written.items())
