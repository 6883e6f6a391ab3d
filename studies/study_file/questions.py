"""The table `[questions]`: what a study asks its user, and what each answer sets."""

import math
import re
from collections.abc import Sequence

from objectives.contract import Flag, Model, Number, Option, Reference
from objectives.errors import InputError, join, suggest
from objectives.units import RATIO, Unit
from objectives.units.symbols import unit_size
from studies.files import size_limits
from studies.problem.question import CONE, Question, Questions, Target
from studies.problem.study import unit_of
from studies.study_file import values
from studies.study_file.document import Document, as_list, as_table, describe, flatten, only_keys

PLACEHOLDER = re.compile(r"\{([\w-]+)\}")
BARE_NUMBER = re.compile(r"[-+]?[\d.,/ ]*\d(?:e[-+]?\d+)?", re.IGNORECASE)
_KEYS = ("label", "note", "unit", "choices", "sets", "factor", "offset", "reads", "scales", "shifts")
_LIMIT_END = re.compile(r"limits\.(.+)\.(?:min|max)")
_MOST_QUESTIONS, _MOST_CHOICES, _HIGHEST_POWER = 12, 60, 10


def read_questions(document: Document, model: Model) -> Questions:
    table = dict(as_table(document.get("questions", {}), "questions"))
    pattern = values.read_string(table.pop("title", ""), "questions.title")
    shows = tuple(
        values.read_string(name, "questions.shows") for name in as_list(table.pop("shows", []), "questions.shows")
    )
    for name in shows:
        _output_unit(name, model, "questions.shows")
    size_limits.at_most(len(table), _MOST_QUESTIONS, "questions", "questions")
    for name in PLACEHOLDER.findall(pattern):
        if name not in table:
            raise InputError("questions.title", f"there is no question {{{name}}}", suggest(name, table))
    return Questions(tuple(_question(name, written, model) for name, written in table.items()), pattern, shows)


def _question(name: str, written: object, model: Model) -> Question:
    key = join("questions", name)
    if not re.fullmatch(r"[\w-]+", name):
        raise InputError(key, "a question's name is one word", "Use letters, digits and underscores.")
    table = as_table(written, key)
    only_keys(table, _KEYS, key)
    label, note, reads = (
        values.read_string(table.get(each, ""), join(key, each)) for each in ("label", "note", "reads")
    )
    if not label.strip():
        raise InputError(join(key, "label"), "it is missing", "Add the words that the user reads.")
    sets, shifts = (_targets(table.get(each, []), model, join(key, each)) for each in ("sets", "shifts"))
    scales = _scales(table.get("scales", {}), model, join(key, "scales"))
    if bool(sets) == bool(reads):
        fix = "Give `sets`, for the input or limit that takes the answer; or `reads` with `scales`, for an output."
        raise InputError(key, "it needs exactly one of `sets` and `reads`", fix)
    if reads and not (scales or shifts):
        raise InputError(join(key, "scales"), "it is missing", "Add the inputs that grow with the answer.")
    kind = _output_unit(reads, model, join(key, "reads")) if reads else getattr(sets[0].field, "unit", None)
    for other in ("unit", "factor", "offset", "scales", "shifts") if kind is None else ():
        if other in table:
            raise InputError(join(key, other), f"the answer is a word, since it sets {sets[0].path}", "Remove it.")
    _require_kind(sets, kind, join(key, "sets"))
    _require_kind(shifts, kind, join(key, "shifts"))
    factor = values.read_quantity(table.get("factor", 1), RATIO, join(key, "factor"))
    if factor <= 0:
        raise InputError(join(key, "factor"), "it is not positive", "Give a number above 0.")
    offset = 0.0
    if kind and "offset" in table:
        offset = values.read_quantity(table["offset"], values.difference_of(kind), join(key, "offset"))
    units = _units(table["unit"], kind, join(key, "unit")) if kind and "unit" in table else ("", "")
    choices = _choices(table.get("choices", []), join(key, "choices"))
    for choice in choices if kind else ():
        if not BARE_NUMBER.fullmatch(choice):
            values.read_quantity(choice, kind or RATIO, join(key, "choices"), [])
    return Question(name, label.strip(), note, kind, units, sets, factor, offset, reads, scales, shifts, choices)


def _targets(written: object, model: Model, key: str) -> tuple[Target, ...]:
    paths = [written] if isinstance(written, str) else as_list(written, key)
    return tuple(_target(values.read_string(path, key), model, key) for path in paths)


def _target(path: str, model: Model, key: str) -> Target:
    path = path.strip().removeprefix("inputs.")
    if limit := _LIMIT_END.fullmatch(path):
        return Target(path, Number(limit[1], "", _output_unit(limit[1], model, key), (-math.inf, math.inf)))
    if path.startswith("limits."):
        raise InputError(key, f'"{path}" does not say which end of the limit', "End it with .min or .max.")
    if path.startswith("alternatives."):
        raise InputError(key, "the search chooses among alternatives, so no answer sets them", "Ask for an own value.")
    path = f"values.{path}" if not model.field(path) and model.field(f"values.{path}") else path
    field = model.field(path)
    if not isinstance(field, Number | Option | Reference | Flag) or ".N." in path:
        valid = [each.replace(".N", ".1") for each in model.fields]
        raise InputError(key, f'"{path}" is not an input of {model.name} that takes one value', suggest(path, valid))
    return Target(path, field)


def _output_unit(name: str, model: Model, key: str) -> Unit:
    if (unit := unit_of(model, name)) is None:
        valid = [output.name.replace(".N.", ".1.") for output in model.outputs]
        raise InputError(key, f'"{name}" is not an output of {model.name}', suggest(name, valid))
    return unit


def _require_kind(targets: Sequence[Target], kind: Unit | None, key: str) -> None:
    for target in targets:
        unit = getattr(target.field, "unit", None)
        if (unit and unit.base) != (kind and kind.base):
            raise InputError(key, f"{target.path} is another kind of quantity than the answer", "Use `scales` for it.")


def _scales(written: object, model: Model, key: str) -> dict[str, tuple[Target, float]]:
    scales = {}
    for path, text in flatten(as_table(written, key), ()):
        target, power = _target(path, model, key), values.read_quantity(text, RATIO, join(key, path))
        if not isinstance(target.field, Number):
            raise InputError(join(key, path), "it is not a number, so it cannot be scaled", "Remove it.")
        if abs(power) > _HIGHEST_POWER:
            fix = 'Give the power of the answer that it follows, such as 1, -1 or "1/3".'
            raise InputError(join(key, path), f"{describe(text)} is too high a power", fix)
        scales[target.path] = target, power
    return scales


def _units(written: object, kind: Unit, key: str) -> tuple[str, str]:
    symbols = [values.read_string(each, key).strip() for each in (written if isinstance(written, list) else [written])]
    if len(symbols) not in (1, 2) or not all(symbols):
        raise InputError(key, "it needs one unit, or two", 'Write "kg", or ["L", "ft^3"] for SI and US readers.')
    for symbol in symbols:
        if not (symbol == CONE and kind.is_temperature):
            with values.at_key(key):
                unit_size(symbol, kind)
    return symbols[0], symbols[-1]


def _choices(written: object, key: str) -> tuple[str, ...]:
    listed = as_list(written, key)
    size_limits.at_most(len(listed), _MOST_CHOICES, "choices", key)
    if any(isinstance(each, dict | list) for each in listed):
        raise InputError(key, "a choice is one value", 'Write a plain list, such as ["120 V", "240 V"].')
    return tuple(str(each).lower() if isinstance(each, bool) else str(each) for each in listed)
