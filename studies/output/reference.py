"""Declarations and catalog entries in words, for the commands, the reference pages and the dashboard alike."""

import math
from collections.abc import Iterator
from typing import Any

from objectives.contract import (
    Entry,
    Field,
    Flag,
    Group,
    Items,
    Model,
    Number,
    Option,
    Property,
    Reference,
    Table,
    Words,
)
from objectives.physics.curves import Curve
from objectives.units import figure, show
from studies.study_file.values import slope_unit

INPUT_HEADERS = ("input", "unit or values", "default", "meaning")
OUTPUT_HEADERS = ("output", "unit", "meaning")
LIMIT_HEADERS = ("built-in limit", "rule")
Row = tuple[str, ...]


def accepts(field: Field) -> str:
    if isinstance(field, Number):
        low, high = (figure(field.unit.to_display(float(bound))) for bound in field.bounds)
        text = f"{low} to {high} {field.unit.label()}".rstrip()
        if field.integer:
            return f"{text}, a whole number"
        return text + f"; may vary with {field.against.name}" if isinstance(field, Property) else text
    if isinstance(field, Option | Words):
        return ", ".join(field.words)
    if isinstance(field, Reference):
        return f"id in {field.table}, or none" if field.optional else f"id in {field.table}"
    if isinstance(field, Items):
        return f"list of up to {field.most}"
    return "table" if isinstance(field, Group) else "true, false" if isinstance(field, Flag) else "text"


def _marked(text: str, estimate: bool) -> str:
    return f"{text} (estimate)" if estimate else text


def default_of(field: Field) -> str:
    default = getattr(field, "default", None)
    if field.unless:
        return f"required, unless {field.unless} is given"
    if default is None:
        return "required" if field.required else field.default_note
    return _marked(shown(default, field), field.estimate)


def meaning_of(field: Field) -> str:
    conditions = " and ".join(f"{name} is {' or '.join(words)}" for name, words in field.when.items())
    return f"{field.meaning} (only if {conditions})" if conditions else field.meaning


def input_rows(model: Model) -> Iterator[Row]:
    """A list or table that repeats an earlier one's contents only points to it."""
    seen: dict[tuple[int, ...], str] = {}
    skipped: tuple[str, ...] = ()
    for path, field in model.fields.items():
        inner = field.item if isinstance(field, Items) else field
        if path.startswith(skipped) or (path.endswith(".N") and isinstance(field, Group)):
            continue
        first = seen.setdefault(tuple(map(id, inner.fields)), path) if isinstance(inner, Group) else path
        if first != path:
            skipped += (path + ".",)
        yield path, accepts(field) if first == path else f"as {first}", default_of(field), meaning_of(field)


def output_rows(model: Model) -> Iterator[Row]:
    for output in model.outputs:
        yield output.name, output.unit.label(), _marked(output.meaning, output.estimate)


def limit_rows(model: Model) -> Iterator[Row]:
    for limit in model.limits:
        rule = _marked(limit.meaning, limit.estimate)
        yield limit.name, rule if limit.waivable else f"{rule.rstrip('.')}. This limit cannot be waived."


def shown(value: Any, field: Field) -> str:
    """A default, or a property of a catalog entry."""
    if isinstance(field, Property) and isinstance(value, Curve):
        return _shown_curve(value, field)
    if isinstance(field, Number):
        return show(value, field.unit) if math.isfinite(value) else "none"
    if isinstance(field, Items):
        return ", ".join(shown(item, field.item) for item in value)
    if isinstance(field, Group):
        return ", ".join(
            f"{inner.name}: {shown(value[inner.name], inner)}" for inner in field.fields if inner.name in value
        )
    return (
        ", ".join(value) if isinstance(value, tuple) else str(value).lower() if isinstance(value, bool) else str(value)
    )


def _shown_curve(curve: Curve, field: Property) -> str:
    first = show(curve.y[0], field.unit)
    if curve.kind == "line":
        return f"{first} at {show(curve.x[0], field.against)}, slope {show(curve.last_slope, slope_unit(field.unit))}"
    if curve.kind == "constant":
        return first
    points = (
        f"{show(x, field.against)}: {figure(field.unit.to_display(y))}" for x, y in zip(curve.x, curve.y, strict=True)
    )
    return f"{', '.join(points)} {field.unit.label()}".rstrip()


def entry_rows(table: Table, entry: Entry) -> Iterator[Row]:
    """Each property with its value and its origin."""
    for field in table.fields:
        if field.name in entry.values:
            origin = entry.origins.get(field.name, "")
            marked = field.name in entry.estimates and "estimate" not in origin
            yield (
                field.name,
                shown(entry.values[field.name], field),
                f"estimate; {origin}".rstrip("; ") if marked else origin,
            )


def listing_row(table: Table, entry: Entry) -> Row:
    """The id, the table's few listed properties, and the name. A tilde marks an estimate."""
    cells = (
        ("~" if key in entry.estimates else "") + shown(entry.values[key], table.field(key))
        if key in entry.values
        else ""
        for key in table.listed
    )
    return entry.id, *cells, entry.name
