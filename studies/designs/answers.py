"""The answers to a study's questions: reading them from the study, and changing the study to give new ones."""

import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from objectives.contract import Flag, Number
from objectives.errors import InputError, join, suggest
from objectives.units import System, Unit, celsius, clear_figure, current_system, display_system, labelled
from objectives.units.quantities import normalized, parse_quantity, unit_of_text
from objectives.units.symbols import unit_size
from objectives.units.trade_sizes import CONES
from studies.designs.design import Design
from studies.problem.question import CONE, Question, Target
from studies.problem.ruled_model import RuledModel, plain_model
from studies.problem.rules import is_within
from studies.problem.space import Plain
from studies.problem.study import Study
from studies.study_file import changed, full_path, values, with_changes
from studies.study_file.document import Document
from studies.study_file.form_data import outline
from studies.study_file.questions import BARE_NUMBER, PLACEHOLDER
from studies.study_file.rules.choices import written_places
from studies.wording import choice_name, reading

_SCALED_DIGITS = 4
"""Three sizes that are rounded to this many digits still give the volume that was asked for, to three."""
_MOST_SCALING = 1e6
_NOMINAL = 0.016
"""A computed size within this share of a round figure is called by that figure, as a maker would."""
NO_ANSWER = "…"
"""It stands in a title for the answer to a question that is not asked."""
_FIGURE_IN_TITLE = rf"{CONE} [\d.]+|\S{{0,4}}\d\S*(?: \S+)?"
_BARE_CONE = re.compile(r"(0*\d{1,2}(?:[.,]\d{1,2})?)(?:[ -](1/2))?")
"""A number below 100, which may end in a half."""


@dataclass(frozen=True)
class Answer:
    question: Question
    value: Plain
    """In SI."""

    @property
    def cone(self) -> str:
        """The cone that this temperature stands for, if the question asks for one."""
        is_cone = CONE in self.question.units
        return next((cone for cone in CONES if is_cone and abs(celsius(CONES[cone]) - float(self.value)) < 0.6), "")

    @property
    def number(self) -> str:
        """The answer in the unit `symbol`, as its box shows it."""
        kind = self.question.kind
        if kind is None or self.cone:
            return self.cone or str(self.value).lower()
        digits = 3 if self.question.reads else 4
        return _number(float(self.value), kind, _symbol(self.question), digits)

    @property
    def unit(self) -> str:
        """As people write it."""
        kind, symbol = self.question.kind, _symbol(self.question)
        if kind is None or self.cone:
            return CONE * bool(self.cone)
        return kind.label() if symbol == kind.symbol() else replace(kind, name="").shown_as(symbol).label()

    def __str__(self) -> str:
        kind = self.question.kind
        if kind is None:
            return choice_name(self.question.sets[0].field, self.value)
        if self.cone:
            return f"{CONE} {self.cone}"
        number = self.number
        if self.question.reads and math.isclose(
            short := float(f"{float(number):.2g}"), float(number), rel_tol=_NOMINAL
        ):
            number = f"{short:g}"
        return labelled(number, kind) if self.unit == kind.label() else f"{number} {self.unit}"

    @property
    def typed(self) -> str:
        """A text that gives this answer in any system of units."""
        if self.question.kind is None or self.cone:
            return f"{CONE} {self.cone}" if self.cone else self.number
        return f"{clear_figure(self.number)} {_symbol(self.question).replace('delta_', '')}".strip()


def _symbol(question: Question) -> str:
    assert question.kind
    symbol = question.units[current_system() == "us"]
    return symbol if symbol not in ("", CONE) else question.kind.symbol()


def _number(value: float, kind: Unit, symbol: str, digits: int) -> str:
    factor, offset = unit_size(symbol, kind) if symbol else (1.0, 0.0)
    return f"{float(f'{(value - offset) / factor:.{digits}g}'):.12g}"


@lru_cache(maxsize=8)
def typical_design(study: Study) -> Design:
    """The design in the middle of every range and list."""
    return Design(study, study.space.from_unit_cube(np.full((1, len(study.variables)), 0.5))[0])


def answers(study: Study) -> list[Answer]:
    """What the study states now. A question is left out while its input is searched or computed, or does not apply."""
    found = ((question, _value(study, question)) for question in study.questions.asked)
    return [Answer(question, value) for question, value in found if value is not None]


def _value(study: Study, question: Question) -> Plain | None:
    if question.reads:
        return typical_design(study).outputs.get(question.reads)
    path = question.sets[0].path
    if path.startswith("limits."):
        name, _, end = path.removeprefix("limits.").rpartition(".")
        value: object = getattr(study.limits.get(name), end, None)
    elif not _has_one_value(study, path):
        return None
    else:
        value = study.fixed.get(path)
        if value is None:
            value = study.model.complete(study.single(np.zeros(len(study.variables)))).values.get(path)
    if isinstance(value, float | int) and not isinstance(value, bool):
        return (value - question.offset) / question.factor if math.isfinite(value) else None
    return value if isinstance(value, str | bool) else None


def _has_one_value(study: Study, path: str) -> bool:
    """A value under `[inputs]` counts while some choice of each group of alternatives keeps it."""
    if path not in study.fixed:
        return not any(is_within(path, other) for other in (*study.searched, *study.computed))
    groups = study.model.alternatives if isinstance(study.model, RuledModel) else ()
    return not any(all(choice.replaces(path) for choice in group.choices) for group in groups)


def read_answer(question: Question, typed: object) -> Answer:
    """A bare number is in the question's unit."""
    key, text = join("questions", question.name), str(typed).strip()
    if not text:
        raise InputError(key, "the answer is empty", "Type a value.")
    if question.kind is None:
        return Answer(question, text.lower() == "true" if isinstance(question.sets[0].field, Flag) else text)
    if CONE in question.units and (cone := _BARE_CONE.fullmatch(normalized(text))):
        text = f"{CONE} {cone[1]} {cone[2] or ''}"
    elif BARE_NUMBER.fullmatch(normalized(text)):
        text = f"{text} {_symbol(question).replace('delta_', '')}"
    value = values.read_quantity(text.strip(), question.kind, key, [])
    if question.scales and not value > 0:
        raise InputError(key, f'"{typed}" is not above zero', "Give a positive value.")
    return Answer(question, value)


def changes_for(study: Study, new: Answer) -> dict[str, Any]:
    """The changes, by path, that make the study give this answer."""
    question, old = new.question, _value(study, new.question)
    key = join("questions", question.name)
    if old is None:
        cause = "the study searches what this answer sets, computes it, or does not use it"
        raise InputError(key, cause, "Change the inputs themselves.")
    if question.kind is None:
        return {target.path: new.value for target in question.sets}
    document, value, before = outline(study.text)[1], float(new.value), float(old)
    is_as_typed = question.factor == 1 and not question.offset
    changes: dict[str, Any] = {}
    for target in question.sets:
        written = _written(study, document, target).get(target.path)
        symbol = _symbol(question) if is_as_typed else _written_unit(written, question.kind, study)
        spelt = _spelt(value * question.factor + question.offset, target, symbol, 6)
        changes[target.path] = new.typed if new.cone and is_as_typed else spelt
        if (question.scales or question.shifts) and isinstance(target.field, Number):
            values.read_number(spelt, target.field, key, [])  # nothing is scaled by an answer that is out of range
    if question.scales and before > 0 and not 1 / _MOST_SCALING <= value / before <= _MOST_SCALING:
        cause = f'"{new.typed}" differs from the present {Answer(question, before)} by more than a million times'
        raise InputError(key, cause, "Check the figure and its unit.")
    for target, power in question.scales.values() if before > 0 else ():
        changes |= _moved(study, document, target, (value / before) ** power, 0.0)
    for target in question.shifts:
        changes |= _moved(study, document, target, 1.0, value - before)
    return changes


def _written(study: Study, document: Document, target: Target) -> dict[str, Any]:
    """The target's value as the study writes it, by the path of each place. Alternatives may give it several."""
    if target.path.startswith("limits."):
        name, _, end = target.path.removeprefix("limits.").rpartition(".")
        return {target.path: document["limits"].get(name, {}).get(end)}
    places = written_places(document, plain_model(study.model), target.path)
    return {path: each.get("value", each) if isinstance(each, dict) else each for path, each in places.items()}


def _written_unit(written: object, kind: Unit, study: Study) -> str:
    return (kind.base and unit_of_text(str(written or ""))) or kind.symbol(study.site.system)


def _spelt(value: float, target: Target, symbol: str, digits: int) -> Plain | int:
    assert isinstance(target.field, Number)
    number = _number(value, target.field.unit, symbol, digits)
    if symbol:
        return f"{clear_figure(number)} {symbol.replace('delta_', '')}"
    return int(float(number)) if float(number).is_integer() else float(number)


def _moved(study: Study, document: Document, target: Target, factor: float, shift: float) -> dict[str, Any]:
    changes: dict[str, Any] = {}
    for path, written in _written(study, document, target).items():
        changes |= _moved_place(study, written, replace(target, path=path), factor, shift)
    return changes


def _moved_place(study: Study, written: Any, target: Target, factor: float, shift: float) -> dict[str, Any]:
    """A fixed value, every choice or a whole range, scaled or shifted. Each keeps the unit that it is written in."""
    field = target.field
    assert isinstance(field, Number)

    def moved(text: object, digits: int, rounding: Callable[[float], float] = float) -> Plain | int:
        value = rounding(parse_quantity(text, field.unit, notes=[]) * factor + shift)
        value = max(round(value), 1) if field.integer else value
        return _spelt(value, target, _written_unit(text, field.unit, study), digits)

    if isinstance(written, str | int | float):
        return {target.path: moved(written, _SCALED_DIGITS)}
    if not isinstance(written, dict):
        return {}
    if "choose" in written:
        listed = written["choose"] if isinstance(written["choose"], list) else [written["choose"]]
        return {f"{target.path}.choose": list(dict.fromkeys(moved(each, 3) for each in listed))}
    ends = [end for end in ("min", "max") if end in written]
    if "step" not in written or shift or field.integer:
        return {f"{target.path}.{end}": moved(written[end], _SCALED_DIGITS) for end in ends}
    symbol = _written_unit(written["step"], field.unit, study)
    size = unit_size(symbol, values.difference_of(field.unit))[0] if symbol else 1.0
    step = size * _round_step(
        parse_quantity(written["step"], values.difference_of(field.unit), notes=[]) * factor / size
    )
    changes = {end: moved(written[end], 6, lambda value: max(round(value / step), 1) * step) for end in ends}
    changes["step"] = f"{step / size:.6g} {symbol}" if symbol else step
    return {f"{target.path}.{key}": value for key, value in changes.items()}


def _round_step(step: float) -> float:
    decade = 10.0 ** math.floor(math.log10(step))
    return min((decade * size for size in (1, 2, 2.5, 5, 10)), key=lambda each: abs(math.log(each / step)))


def title_of(study: Study, system: System | None = None) -> str:
    """The title that the answers give, by default in the study's own units; the present one if it has no pattern."""
    if not study.questions.title:
        return study.title
    with display_system(system or study.site.system), reading(study):
        words = {answer.question.name: str(answer) for answer in answers(study)}
    return PLACEHOLDER.sub(lambda name: words.get(name[1], NO_ANSWER), study.questions.title)


def has_own_title(study: Study) -> bool:
    """Whether the title is the user's wording, and not what the pattern gives for these or for other answers."""
    if not study.questions.title or study.title == study.name:
        return not study.questions.title
    # A pattern may have lost a question, whose answer still stands in the title.
    parts = PLACEHOLDER.split(study.questions.title.replace(NO_ANSWER, "{-}"))
    takes_word = {"-", *(question.name for question in study.questions.asked if question.kind is None)}
    if not study.title.startswith(parts[0]):
        return True
    rest = study.title.removeprefix(parts[0])
    for name, text in zip(parts[1::2], parts[2::2], strict=True):
        answer = ".+?" if name in takes_word and text else ".+" if name in takes_word else _FIGURE_IN_TITLE
        if not (match := re.match(f"(?:{answer}|{NO_ANSWER}){re.escape(text)}", rest)):
            return True
        rest = rest[match.end() :]
    return bool(rest)


def readers_title(study: Study) -> str:
    """The title for the present answers, in the reader's units."""
    return study.title if has_own_title(study) else title_of(study, current_system())


def titled_for_reader(study: Study) -> Study:
    """The study with that title. Its text stays as it is."""
    return study if (title := readers_title(study)) == study.title else replace(study, title=title)


def retitled(study: Study) -> str:
    """The study's text, with the present answers in its title unless that is the user's own."""
    title = study.title if has_own_title(study) else title_of(study)
    return study.text if title == study.title else with_changes(study.text, {"title": title}, study.source)


def overruled(study: Study, given: Collection[str], changes: Iterable[str]) -> list[str]:
    """A warning for each of the changed paths that one of the `given` questions sets afterwards."""
    paths = {full_path(path) for path in changes}
    return [
        f"The change of {target.path} has no effect, because the answer to the question {question.name} sets it."
        for question in study.questions.asked
        for target in question.sets
        if question.name in given and full_path(target.path) in paths
    ]


def answered(study: Study, given: Mapping[str, object]) -> Study:
    """The study with these answers, by the names of their questions, and with its title rewritten."""
    if not given:
        return study
    questions, result = {question.name: question for question in study.questions.asked}, study
    for name, typed in given.items():
        if name not in questions:
            fix = suggest(name, questions) if questions else "This study asks none. Use --set."
            raise InputError(join("questions", name), "there is no such question", fix, study.source)
        try:
            result = changed(result, changes_for(result, read_answer(questions[name], typed)))
        except InputError as error:
            raise error.in_file(study.source) from None
    if (title := title_of(result)) != result.title:
        result = changed(result, {"title": title})
    return replace(result, files=study.files)
