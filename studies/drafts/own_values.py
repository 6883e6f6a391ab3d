"""A study's own values as the form edits them: like inputs, apart from their units and labels."""

from contextlib import suppress
from typing import Any

from objectives.contract import Model, Number, Output
from objectives.errors import InputError, join
from objectives.units import RATIO
from studies.problem.ruled_model import RuledModel
from studies.problem.rules import VALUES
from studies.study_file.document import Document
from studies.study_file.rules.own_values import SHOWING_KEYS, Names


def own_table(document: Document) -> Document:
    """Empty if `[values]` is no table."""
    table = document.get(VALUES)
    return table if isinstance(table, dict) else {}


def with_own_values(model: Model, document: Document) -> Model:
    """The model with a field for each own value. One that cannot be read stands as a plain number, to be mended."""
    table = own_table(document)
    fields = {name: Number(name, "", RATIO, (0, 1)) for name in table}
    stated = {name: each for name, each in table.items() if not (isinstance(each, dict) and "formula" in each)}
    for readable in (table, stated):
        with suppress(InputError):
            fields |= {name: each.field for name, each in Names({VALUES: readable}, model, []).own.items()}
            break
    outputs = [Output(join(VALUES, name), field.meaning, field.unit) for name, field in fields.items()]
    return RuledModel.of(model, list(fields.values()), outputs) if fields else model


def as_an_input(written: Any) -> Any:
    if not isinstance(written, dict):
        return written
    return written.get("value", {key: each for key, each in written.items() if key not in SHOWING_KEYS})
