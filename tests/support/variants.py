"""Designs near the reference cases, with other options and more inputs, drawn from a model's own declarations."""

import os
from collections import defaultdict
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from objectives.contract import Group, Items, Option, Pick
from objectives.contract.fields import generic
from objectives.errors import InputError, join
from objectives.numerics.kernels import always_compile
from studies.study_file import load_study
from tests.support.batches import random_values

CASES = Path(__file__).parents[1] / "cases"
COUNT = int(os.environ.get("CONTRACT_VARIANTS", "30"))
_MOST_REPAIRS = 12


@cache
def cases_of(model):
    """The inputs of the model's reference cases. Those that are meant to be refused are left out."""
    found = []
    for path in sorted(CASES.rglob("*.toml")):
        text = path.read_text(encoding="utf-8")
        if f'model = "{model.name}"' in text and "verdict: refused" not in text:
            found.append(load_study(path, probed=False).single(np.empty(0)))
    return found


def evaluate(model, inputs):
    always_compile()
    with np.errstate(all="ignore"):
        return model.evaluate(inputs)


@cache
def variants_of(model):
    return list(variants(model, COUNT, np.random.default_rng(1)))


def variants(model, count, random):
    """Single designs that the model accepts, each with its result."""
    cases, found = cases_of(model), 0
    for attempt in range(50 * count):
        case = cases[random.integers(len(cases))]
        values = dict(case.values)
        _vary(model, model.inputs, "", values, random, share=(0.6, 0.15, 0.35)[attempt % 3])
        if design := _repaired(model, case, values, random):
            yield design
            if (found := found + 1) == count:
                return
    raise AssertionError(f"only {found} variants were accepted")


def _vary(model, fields, prefix, values, random, share):
    """Switch some options, and give some of the inputs that are left out."""
    for field in fields:
        path = join(prefix, field.name)
        words = {other.name: values.get(join(prefix, other.name), getattr(other, "default", None)) for other in fields}
        if any(isinstance(words[name], str) and words[name] not in allowed for name, allowed in field.when.items()):
            _remove(values, path)
        elif path not in values or isinstance(field, Option):
            if random.random() < share:
                values |= _drawn(model, field, path, random)
        elif isinstance(field, Group):
            _vary(model, field.fields, path, values, random, share)
        elif isinstance(field, Items) and isinstance(field.item, Group):
            for number in range(values[path].length):
                _vary(model, field.item.fields, join(path, number + 1), values, random, share)


def _drawn(model, field, path, random):
    """A number comes from a case that gives it, if there is one, since bounds are far wider than real designs."""

    def plain(each, value):
        if isinstance(value, Pick):
            return value.options[value.index[0]]
        if isinstance(value, np.ndarray):
            known = _numbers_in_cases(model).get(generic(each))
            return float(random.choice(known)) if known else value.item()
        return value

    return {each: plain(each, value) for each, value in random_values(field, path, random).items()}


@cache
def _numbers_in_cases(model):
    numbers = defaultdict(list)
    for case in cases_of(model):
        for path, value in case.values.items():
            if isinstance(value, float):
                numbers[generic(path)].append(value)
    return numbers


def _remove(values, path):
    for each in [each for each in values if f"{each}.".startswith(f"{path}.")]:
        del values[each]


def _repaired(model, case, values, random):
    """Do what a user does with a refusal: add the input that it names, or take back the change to it."""
    for _ in range(_MOST_REPAIRS):
        inputs = replace(case, values=dict(values), is_probe=True)
        try:
            result = evaluate(model, inputs)
            if not result.rejections:
                return inputs, result
            path = result.rejections[0].key
        except InputError as error:
            path = error.key
        head, _, last = path.rpartition(".")
        path = head if last.isdigit() else path
        if not (field := model.field(path)):
            return None
        if path not in values:
            if "." in path and path.rpartition(".")[0] not in values:
                return None
            values |= _drawn(model, field, path, random)
        else:
            own = {each: value for each, value in case.values.items() if f"{each}.".startswith(f"{path}.")}
            is_changed = any(values.get(each) != value for each, value in own.items())
            _remove(values, path)
            values |= own if is_changed else {}
    return None


def with_changes(inputs, changes):
    """A batch: the design itself, and then the design with each of the changes, which are a path and a value."""
    size, values = len(changes) + 1, dict(inputs.values)
    for path in {path for path, _ in changes}:
        column = [inputs.values[path], *(value if each == path else inputs.values[path] for each, value in changes)]
        if isinstance(column[0], str | bool):
            options = tuple(dict.fromkeys(column))
            values[path] = Pick(options, np.array([options.index(each) for each in column]))
        else:
            values[path] = np.array(column, dtype=float)
    return replace(inputs, size=size, values=values, is_probe=False)


def scattered(model, inputs, size, random):
    """A batch around a design, in which a few numbers of each row are near, far off, or at one of their bounds."""
    paths = [path for path, value in inputs.values.items() if isinstance(value, float) and model.field(path)]
    values = dict(inputs.values)
    for path in paths:
        field = model.field(path)
        spread = random.choice([0.1, 0.5, 2.0], size) * (0.3 if field.unit.is_temperature else 1.0)
        numbers = np.where(
            random.random(size) < 0.15,
            random.choice(field.bounds, size),
            np.clip(values[path] * np.exp(random.normal(0, spread)), *field.bounds),
        )
        numbers = np.rint(numbers) if field.integer else numbers
        values[path] = np.where(random.random(size) < 3 / len(paths), numbers, values[path])
    return replace(inputs, size=size, values=values, is_probe=False)
