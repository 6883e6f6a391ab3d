"""What a few evaluated designs show about a study's rules."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Number, Result
from objectives.contract.ignored import ignored_inputs
from objectives.errors import InputError, join
from studies.problem.computing import RuleFault
from studies.problem.evaluation import Evaluation, evaluate_rows
from studies.problem.ruled_model import RuledModel
from studies.problem.rules import ALTERNATIVES, is_own_value
from studies.problem.space import Space
from studies.problem.study import Study
from studies.study_file.document import Document, as_table, flatten

_DESIGNS_A_CHOICE = 4


def least_probed(space: Space) -> int:
    return _DESIGNS_A_CHOICE * max(map(len, space.alternatives.values()), default=0)


def with_every_choice(space: Space, rows: Floats) -> Floats:
    """The rows, with the choices of each group of alternatives taken equally often."""
    random = np.random.default_rng(0)
    for column, choices in space.alternatives.items():
        rows[:, column] = random.permutation(np.arange(len(rows)) % len(choices))
    return rows


def raise_if_all_rejected(evaluation: Evaluation) -> None:
    """A formula that fails for the few probed designs may hold for others, which a search can find."""
    rejections = evaluation.result.rejections
    faults = [each for each in rejections if isinstance(each, RuleFault)]
    if evaluation.study.variables and any(each.varies for each in faults):
        # The model was given other values than those of the formula, so its own objections may follow from that.
        rejections = [each for each in faults if not each.varies]
    if rejections and np.any([each.where for each in rejections], axis=0).all():
        commonest = max(rejections, key=lambda each: (each.where.sum(), isinstance(each, RuleFault)))
        raise commonest.error(int(commonest.where.argmax()))


def placed(error: InputError) -> InputError:
    """A model's key is below `inputs`. A rule has its whole key, and a user's own model its file and its line."""
    return (
        error if error.file or error.key.startswith(("inputs.", "values.", "alternatives.")) else error.under("inputs")
    )


def check_rules(evaluation: Evaluation) -> list[str]:
    """Raise for an own value that no design has, and warn of a choice or a formula that always fails."""
    model, rejections = evaluation.study.model, evaluation.result.rejections
    if not isinstance(model, RuledModel):
        return []
    for rule in model.all_rules:
        lacking = [used for used in rule.uses if not evaluation.has(used)]
        if is_own_value(rule.path) and not evaluation.has(rule.path) and lacking and not is_own_value(lacking[0]):
            fix = f"`furnace models {model.name}` says what it needs."
            raise rule.error(lacking[0], f"{lacking[0]} has no value for these inputs", fix)
    scopes = {"the study": np.ones(evaluation.inputs.size, dtype=bool)}
    for group in model.alternatives:
        scopes |= {choice.path: group.taken(evaluation.inputs) == at for at, choice in enumerate(group.choices)}
    rejected = np.any([np.zeros(evaluation.inputs.size, dtype=bool), *(each.where for each in rejections)], axis=0)
    warnings = []
    for name, designs in scopes.items():
        if designs.any() and rejected[designs].all():
            commonest = max(rejections, key=lambda each: (each.where & designs).sum())
            error = placed(commonest.error(int((commonest.where & designs).argmax())))
            warnings.append(f"None of the first designs tried of {name} is possible. For one: {error}")
    return warnings[:1] if rejected.all() else warnings


def ignored_under_rules(model: RuledModel, evaluation: Evaluation) -> dict[str, str]:
    """By key, why an input has no effect. One that is there for other alternatives, or for a formula, has one."""
    study, inputs, computed = evaluation.study, evaluation.inputs, evaluation.complete_inputs.values
    given = replace(
        inputs, values={**inputs.values, **{path: computed[path] for path in model.rules if path in computed}}
    )
    found = ignored_inputs(model, given, evaluation.result)
    ignored = {join("inputs", path): (path, why) for path, why in found.items() if not path.startswith(ALTERNATIVES)}
    for column in study.space.alternatives:
        group = next(each for each in model.alternatives if each.path == study.variables[column].path)
        for position, choice in enumerate(group.choices):
            row = np.zeros(len(study.variables))
            row[column] = position
            open_paths = {each.input_path for each in study.variables if each.is_in_force({group.path: choice.name})}
            open_paths.update(path for each in model.choices if each.group != group.path for path in each.sets)
            # With an empty result, only the inputs that an option switches off are found. The reason starts with it.
            for path, why in ignored_inputs(model, study.single(row), Result(1)).items():
                if choice.replaces(path) and why.partition(" ")[0] not in open_paths:
                    ignored[join(choice.path, path)] = path, why
    return {
        key: why for key, (path, why) in ignored.items() if not (path in study.wanted or model.is_used_by_rule(path))
    }


def leftovers(study: Study, document: Document, rows: Floats) -> dict[str, Any]:
    """After one alternative is taken: the changes that remove what the study says only about the others."""
    with suppress(InputError):
        named = [*(each.name for each in study.expected), *study.questions.shows]
        has = evaluate_rows(study, rows, wanted=frozenset(named)).has
        changes: dict[str, Any] = {path: None for path, name in _named(study, document) if not has(name)}
        if not all(map(has, study.questions.shows)):
            changes["questions.shows"] = list(filter(has, study.questions.shows))
        return changes
    return {}


def _named(study: Study, document: Document) -> Iterator[tuple[str, str]]:
    """Each entry that names an input or an output: its path in the file, and that name."""
    goals = {goal.name for goal in study.goals}
    yield from (
        (each.name, each.name) for each in study.model.outputs if is_own_value(each.name) and each.name not in goals
    )
    yield from ((join("limits", name), name) for name in study.limits)
    yield from ((join("expected", each.name), each.name) for each in study.expected)
    for path, _ in flatten(as_table(document.get("uncertainty", {}), "uncertainty"), ("plus_minus", "factor")):
        if isinstance(study.model.field(path), Number):
            yield join("uncertainty", path), path
