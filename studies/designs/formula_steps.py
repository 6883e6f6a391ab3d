"""A study's formulas with one design's numbers put in, as steps of its calculation."""

import math
from dataclasses import replace

from objectives.contract.details import Amount, Details, Step
from studies.problem.evaluation import Evaluation
from studies.problem.ruled_model import RuledModel
from studies.problem.rules import Rule, is_own_value
from studies.wording import amount, label

SOURCE = "The study's own formula"


def with_formula_steps(details: Details, evaluation: Evaluation) -> Details:
    """The formulas of inputs stand before the model's steps, and those that use its outputs after them."""
    model, inputs = evaluation.study.model, evaluation.inputs
    if not isinstance(model, RuledModel):
        return details
    order = model.order_of(inputs)

    def figure(path: str) -> Amount:
        """The model may give an output the name of an input, and another value."""
        is_input = path in evaluation.complete_inputs and path not in order.outputs and not is_own_value(path)
        value = evaluation.complete_inputs[path][0] if is_input else evaluation[path][0]
        is_estimate = not is_input and bool(evaluation.is_estimate(path)[0])
        return Amount(evaluation.result.readable(path, value), evaluation.study.unit(path), is_estimate)

    def steps(rules: tuple[Rule, ...]) -> list[Step]:
        found = []
        for rule in rules:
            if rule.formula and rule.path not in inputs and math.isfinite((own := figure(rule.path)).value):
                used = {name: _put_in(figure(path), rule.text) for name, path in rule.formula.paths.items()}
                text = f"{rule.text} = {rule.formula.formula.with_names_replaced(used)}" if used else rule.text
                found.append(Step(label(rule.path), text, [(rule.path, own)], SOURCE))
        return found

    return replace(details, steps=[*steps(order.before), *details.steps, *steps(order.after)])


def _put_in(figure: Amount, formula: str) -> str:
    text = amount(figure.value, figure.unit, figure.estimate)
    return f"({text})" if "^" in formula or set(text) & set("-/·") else text
