"""A design as the parameters of an Optuna trial: ids, words, and numbers in SI and kelvin."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise
from typing import Any

import numpy as np
from optuna.distributions import BaseDistribution, CategoricalDistribution, FloatDistribution, IntDistribution

from objectives.arrays import Floats
from objectives.contract import Number
from objectives.errors import InputError
from studies.problem.space import Variable
from studies.problem.study import Study

_ROUNDING = 1e-9
"""Relative. A sampler that adds up steps misses a variable's own values by less."""
_MOST_LISTED = 20


def distributions(study: Study) -> dict[str, BaseDistribution]:
    """Of every variable. A trial has them all, except those of the alternatives that it does not take."""
    return {variable.path: _distribution(variable) for variable in study.variables}


def _distribution(variable: Variable) -> BaseDistribution:
    if variable.options:
        return CategoricalDistribution(variable.options)
    if not variable.steps:
        return FloatDistribution(*variable.span, log=variable.log)
    # Optuna counts steps in decimal arithmetic, so sizes such as 5/9 K can only be listed.
    exact = [Decimal(repr(step)) for step in variable.steps]
    gaps = {after - before for before, after in pairwise(exact)}
    if len(gaps) != 1:
        return CategoricalDistribution(variable.steps)
    if getattr(variable.field, "integer", False):
        return IntDistribution(int(exact[0]), int(exact[-1]), step=int(gaps.pop()))
    return FloatDistribution(*variable.bounds, step=float(gaps.pop()))


def parameters_of(study: Study, row: Floats, drawn_from: Mapping[str, BaseDistribution]) -> dict[str, Any]:
    values = {variable.path: variable.value(code) for variable, code in zip(study.variables, row, strict=True)}
    values = {variable.path: values[variable.path] for variable in in_force(study, values)}
    return {path: int(each) if isinstance(drawn_from[path], IntDistribution) else each for path, each in values.items()}


def in_force(study: Study, parameters: Mapping[str, Any]) -> list[Variable]:
    """The variables that a trial with these parameters needs."""
    return [variable for variable in study.variables if variable.is_in_force(parameters)]


def has_all(study: Study, parameters: Mapping[str, Any]) -> bool:
    return all(variable.path in parameters for variable in in_force(study, parameters))


def row_of(study: Study, parameters: Mapping[str, Any]) -> Floats | None:
    """None if a parameter is missing, or has a value that its variable cannot take."""
    codes = [
        _code(each, parameters.get(each.path)) if each.is_in_force(parameters) else 0.0 for each in study.variables
    ]
    return None if None in codes else np.array(codes, dtype=float)


def _code(variable: Variable, value: Any) -> float | None:
    if variable.options:
        return variable.code(value) if value in variable.options else None
    try:
        number = float(value)
    except (ValueError, TypeError):
        return None
    code = variable.code(number) if math.isfinite(number) else 0.0
    return code if math.isclose(float(variable.value(code)), number, rel_tol=_ROUNDING, abs_tol=1e-15) else None


def with_only(study: Study, values: Mapping[str, Any]) -> Study:
    """The study in which each of these variables has one value. A number may lie off its steps or outside its range."""
    if not values:
        return study
    variables = (
        _with_only(study, each, values[each.path]) if each.path in values else each for each in study.variables
    )
    return replace(study, space=replace(study.space, variables=tuple(variables)))


def _with_only(study: Study, variable: Variable, value: Any) -> Variable:
    if variable.options and value in variable.options:
        return replace(variable, options=(value,))
    if isinstance(field := variable.field, Number) and not variable.options:
        with suppress(ValueError, TypeError):
            number = float(value)
            if field.bounds[0] <= number <= field.bounds[1] and (number.is_integer() or not field.integer):
                return replace(variable, steps=(number,), log=False)
    raise refusal(study, variable, value)


def refusal(study: Study, variable: Variable, value: Any) -> InputError:
    """The error for a value that a trial cannot have, with those that it can."""
    field, unit = variable.field, variable.unit.base
    in_unit = f" in {unit}" if unit not in ("", "1", "dimensionless") else ""
    if isinstance(drawn_from := _distribution(variable), CategoricalDistribution):
        listed = ", ".join(map(repr, drawn_from.choices[:_MOST_LISTED]))
        more = " and others" if len(drawn_from.choices) > _MOST_LISTED else ""
        fix = f"Give one of the study's choices{in_unit}: {listed}{more}."
    else:
        assert isinstance(field, Number)
        kind = "whole number" if field.integer else "plain number"
        fix = f"Give a {kind}{in_unit}, from {field.bounds[0]:g} to {field.bounds[1]:g}."
    return InputError(variable.path, f"a trial cannot have the value {value!r}", fix, study.source)


def design_of(study: Study, parameters: Mapping[str, Any]) -> tuple[Study, Floats]:
    """A trial's design exactly as it is given: a study that holds it, and its row there."""
    if not has_all(study, parameters):
        fix = "Give a trial of a study that was optimised with this objective."
        raise InputError("trial", "its parameters are not the variables of this study", fix, study.source)
    outside = (each.path for each in in_force(study, parameters) if _code(each, parameters[each.path]) is None)
    holder = with_only(study, {path: parameters[path] for path in outside})
    codes = [each.code(parameters[each.path]) if each.is_in_force(parameters) else 0.0 for each in holder.variables]
    return holder, np.array(codes, dtype=float)
