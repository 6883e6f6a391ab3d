"""The table `[values]`, and the names that a formula may use."""

import re
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from typing import Any

from objectives.contract import Model, Number, Output
from objectives.errors import InputError, join, suggest
from objectives.units import RATIO, TEMPERATURE, TEMPERATURE_DIFFERENCE, Unit
from objectives.units.symbols import OTHER_CURRENCY
from studies.files import size_limits
from studies.formulas.checking import CheckedFormula, checked
from studies.formulas.dimensions import Dimension, dimension_of_quantity, dimension_of_symbol, shown_in, unit_for
from studies.formulas.syntax import FUNCTIONS, Formula, parse_formula
from studies.problem.rules import REMOVED, VALUES, circle_error
from studies.problem.study import unit_of
from studies.study_file.document import Document, as_table, describe, nest, only_keys
from studies.study_file.inputs import RANGE_KEYS, RULE_KEYS
from studies.study_file.site import read_site
from studies.study_file.values import at_key, read_string

MOST_VALUES = 100
SHOWING_KEYS = ("unit", "label")
_NAME = re.compile(r"[^\W\d]\w{0,59}")
_LARGEST = 1e30


@dataclass(frozen=True)
class OwnValue:
    field: Number
    label: str
    written: Any
    """As an input would be written: without its unit and its label."""

    @property
    def path(self) -> str:
        return join(VALUES, self.field.name)

    @property
    def output(self) -> Output:
        return Output(self.path, self.field.meaning, self.field.unit)


class Names:
    """A study's own values, beside the model's inputs and outputs."""

    def __init__(self, document: Document, model: Model, warnings: list[str]) -> None:
        self._model, self._warnings = model, warnings
        self._currency = read_site(document, []).currency
        self._table = nest(as_table(document.get(VALUES, {}), VALUES), VALUES)
        size_limits.at_most(len(self._table), MOST_VALUES, "own values", VALUES)
        self.own: dict[str, OwnValue] = {}
        for name in self._table:
            _check_name(name)
            if kind := "an output" if model.output(name) else "an input" if model.field(name) else "":
                warnings.append(
                    f"{join(VALUES, name)}: {model.name} has {kind} of this name too. In a formula, "
                    f"{name} means the own value. Rename it if you need both."
                )
        for name in self._in_order():
            self.own[name] = self._declared(name)
        self.own = {name: self.own[name] for name in self._table}

    def own_name(self, written: str) -> str | None:
        name = written.removeprefix(f"{VALUES}.")
        return name if name in self._table else None

    def path(self, written: str) -> str:
        name = self.own_name(written)
        return join(VALUES, name) if name else written.removeprefix("inputs.")

    def lookup(self, written: str) -> tuple[str, Unit]:
        path = self.path(written)
        if name := self.own_name(written):
            # Only a word that was mistaken for a unit, as in "2 wall", is looked up before it has been read.
            return path, self.own[name].field.unit if name in self.own else RATIO
        if ".N." not in path and (unit := unit_of(self._model, path)):
            return path, unit
        if self._model.field(path) and ".N." not in path:
            raise InputError("", f"{path} is not a number", f'To copy it, write {{ same_as = "{path}" }}.')
        if written == REMOVED:
            raise InputError("", "what stood here has been removed", f'Replace "{REMOVED}" by a name or a quantity.')
        numeric = [each for each, field in self._model.fields.items() if isinstance(field, Number)]
        valid = [
            each.replace(".N.", ".1.") for each in (*self._table, *numeric, *(o.name for o in self._model.outputs))
        ]
        if len(nested := [each for each in valid if each.endswith(f".{path}")]) == 1:
            valid = nested
        fix = f'Did you mean "{valid[0]}"?' if len(valid) == 1 else suggest(path, valid)
        raise InputError("", f'"{written}" is no own value, and no input or output of {self._model.name}', fix)

    def checked(self, written: object, key: str) -> CheckedFormula:
        formula = _parsed(written, key)
        for term in formula.terms:
            if term.kind == "quantity":
                self._warn_of_currency(term.text, key)
        with at_key(key):
            return checked(formula, self.lookup)

    def _warn_of_currency(self, text: str, key: str) -> None:
        warning = f'{key}: "{text}" is taken in {self._currency}, the currency of the study, and is not converted.'
        if re.search(OTHER_CURRENCY if self._currency == "USD" else "USD", text) and warning not in self._warnings:
            self._warnings.append(warning)

    def _in_order(self) -> list[str]:
        uses: dict[str, list[str]] = {}
        for name, written in self._table.items():
            key, table = join(VALUES, name), written if isinstance(written, dict) else {}
            used = [term.text for term in _parsed(table["formula"], key).names] if "formula" in table else []
            used += [read_string(table["same_as"], key).strip()] if "same_as" in table else []
            uses[name] = [own for each in used if (own := self.own_name(each))]
        try:
            return list(TopologicalSorter(uses).static_order())
        except CycleError as error:
            circle = [join(VALUES, name) for name in reversed(error.args[1])]
            raise circle_error(circle[0], circle) from None

    def _declared(self, name: str) -> OwnValue:
        key, written = join(VALUES, name), self._table[name]
        table = written if isinstance(written, dict) else {"value": written}
        only_keys(table, ("value", "choose", *RANGE_KEYS, *RULE_KEYS, *SHOWING_KEYS), key)
        symbol, label = (read_string(table.get(each, ""), join(key, each)).strip() for each in SHOWING_KEYS)
        stated = {each: value for each, value in table.items() if each not in SHOWING_KEYS}
        if not stated or ("value" in stated and len(stated) > 1):
            fix = "Give one of these: a value, a range with min and max, choose, or a formula."
            raise InputError(key, "it has more than one value" if stated else "it has no value", fix)
        self._warn_of_currency(symbol, join(key, "unit"))
        dimension, like = self._dimension(stated, symbol, key)
        unit = unit_for(dimension, [*like, *(output.unit for output in self._model.outputs)])
        with at_key(join(key, "unit")):
            unit = shown_in(unit, symbol) if symbol else unit
        meaning = label or (f"The study's own value: {stated['formula']}" if "formula" in stated else "An own value")
        field = Number(name, meaning, unit, (0.0 if unit.is_temperature else -_LARGEST, _LARGEST))
        return OwnValue(field, label, stated.get("value", stated))

    def _dimension(self, stated: Document, symbol: str, key: str) -> tuple[Dimension, list[Unit]]:
        """With the units of the names that it uses."""
        if "formula" in stated:
            formula = self.checked(stated["formula"], key)
            return formula.dimension, [self.lookup(name)[1] for name in formula.paths]
        if "same_as" in stated:
            with at_key(key):
                unit = self.lookup(stated["same_as"].strip())[1]
            return Dimension.of(unit), [unit]
        dimension = dimension_of_stated(stated, key)
        if symbol and dimension.powers == Dimension.of(TEMPERATURE).powers:
            # Degrees may be a temperature or a difference, and the unit says which.
            with at_key(join(key, "unit")):
                is_temperature = dimension_of_symbol(symbol).is_temperature
            dimension = Dimension.of(TEMPERATURE if is_temperature else TEMPERATURE_DIFFERENCE)
        return dimension, []


def dimension_of_stated(stated: Document, key: str) -> Dimension:
    """Of a value, a range or a choice."""
    first = next((stated[each] for each in ("value", "min", "max", "choose") if each in stated), 0)
    first = (first or [0])[0] if isinstance(first, list) else first
    try:
        return dimension_of_quantity(first)
    except InputError as error:
        if error.cause.endswith(("is not a number", "is needed here")):
            fix = 'Write a quantity such as "300 mm", or { formula = "..." }. [alternatives] chooses among words.'
            raise InputError(key, f"{describe(first)} is not a quantity", fix) from None
        raise error.under(key) from None


def _parsed(written: object, key: str) -> Formula:
    text = read_string(written, join(key, "formula"))
    with at_key(key):
        return parse_formula(text)


def _check_name(name: str) -> None:
    if not _NAME.fullmatch(name):
        fix = "Use up to 60 letters, digits and underscores, and start with a letter."
        raise InputError(join(VALUES, name[:80]), "a formula could not use this name", fix)
    if name in ("pi", *FUNCTIONS):
        raise InputError(join(VALUES, name), "this name has a meaning in formulas already", "Choose another.")
