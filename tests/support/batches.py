"""Batches for tests: from plain values, from TOML text, or at random across a model's declared bounds."""

import math
from dataclasses import replace

import numpy as np

from objectives.contract import Flag, Group, Inputs, Items, Number, Option, Pick, Present, Reference, Text, get_table
from objectives.errors import join
from studies.designs.design import Design
from studies.study_file import read_study, with_changes

TEXTS = {"formula": "CaCO3", "equation": "CaCO3 -> CaO + CO2", "of": "CaCO3"}


def design_of(text, **changes):
    """The fixed design of a study's text. In a change's name, a double underscore stands for a dot."""
    changes = {path.replace("__", "."): value for path, value in changes.items()}
    return Design(read_study(with_changes(text, changes, "test")))


def random_batch(model, size, random, wildness=0.3):
    """A random structure, with numbers that vary across the batch.

    With the chance `wildness` a number comes from anywhere in its bounds, ends included; else from near its default.
    """
    values = {}
    _fill(model.inputs, "", values, size, random, wildness, random.choice([0.15, 0.5, 0.8]))
    return Inputs(size, values)


def random_values(field, path, random):
    """Ordinary values for one design: of one field, and of all that it contains."""
    values = {}
    _put(field, path, values, 1, random, 0.0, 0.3)
    return values


def without(model, inputs, path):
    """The batch less an optional input and all that it contains, or None if it has no such input."""
    field = model.field(path) if path in inputs and not path.rpartition(".")[2].isdigit() else None
    if field is None or field.required:
        return None
    kept = {key: value for key, value in inputs.values.items() if key != path and not key.startswith(f"{path}.")}
    return replace(inputs, values=kept)


def single(inputs, design):
    one = inputs.take(np.array([design]))
    plain = {path: value.options[value.index[0]] for path, value in one.values.items() if isinstance(value, Pick)}
    return replace(one, values={**one.values, **plain})


def _fill(fields, prefix, values, size, random, wildness, share):
    for field in fields:
        words = {name: values.get(join(prefix, name), _default(fields, name)) for name in field.when}
        applies = all(not isinstance(word, str) or word in field.when[name] for name, word in words.items())
        has_default = getattr(field, "default", None) is not None
        if applies and (field.required or random.random() < (0.8 if has_default else share)):
            _put(field, join(prefix, field.name), values, size, random, wildness, share)


def _default(fields, name):
    return next((getattr(field, "default", None) for field in fields if field.name == name), None)


def _put(field, path, values, size, random, wildness, share):
    if isinstance(field, Group):
        values[path] = Present()
        _fill(field.fields, path, values, size, random, wildness, share)
    elif isinstance(field, Items):
        values[path] = Present(int(random.integers(field.least, max(min(field.most, 3), field.least) + 1)))
        for number in range(values[path].length):
            _put(field.item, join(path, number + 1), values, size, random, wildness, share)
    elif isinstance(field, Number):
        values[path] = _numbers(field, size, random, wildness)
    elif isinstance(field, Option):
        mixed = random.random() < 0.15
        values[path] = _pick(field.words, size, random) if mixed else str(random.choice(field.words))
    elif isinstance(field, Text) and field.name in TEXTS:
        values[path] = TEXTS[field.name]
    elif isinstance(field, Flag):
        values[path] = _pick((False, True), size, random)
    elif isinstance(field, Reference):
        values[path] = _pick((*allowed_ids(field), *["none"] * field.optional), size, random)


def allowed_ids(field):
    needs = {*field.needs, *field.needs_for}
    return [
        entry.id
        for entry in get_table(field.table).built_in.values()
        if needs <= entry.values.keys()
        and not (field.refuses and field.refuses(entry))
        and (not field.matches or field.matches(entry))
    ]


def _pick(options, size, random):
    return Pick(tuple(options), random.integers(len(options), size=size))


def _numbers(field, size, random, wildness):
    low, high = field.bounds

    def between(low, high):
        if low < 0:
            return random.uniform(low, high, size)
        return np.exp(random.uniform(math.log(low or high * 1e-4), math.log(high), size))

    tame = between(max(low, field.usual[0]), min(high, field.usual[1]))
    if field.default:
        tame = field.default * np.exp(random.normal(0, 0.05 if field.unit.is_temperature else 0.3, size))
    wild = np.where(random.random(size) < 0.3, random.choice([low, high], size), between(low, high))
    # Some designs are tame throughout, so that ordinary ones are tried too.
    numbers = np.clip(np.where(random.random(size) < wildness * np.linspace(0, 2, size), wild, tame), low, high)
    return np.rint(numbers) if field.integer else numbers
