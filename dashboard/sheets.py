"""A design as HTML, for the pages and the report alike. Jinja escapes every word that goes in."""

import math
from collections.abc import Iterator
from dataclasses import astuple
from functools import cache, partial
from itertools import groupby
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from dashboard import figures
from objectives.contract import Entry, Field, Flag, Option, Present, Reference, Table, generic, get_table
from objectives.contract.details import Amount, Balance, Details, Line, Sheet, Step
from objectives.units import ELECTRIC_POWER, POWER, RATIO, Unit
from objectives.unreached import Unreached
from objectives.validation import validation_line
from studies import wording as words
from studies.designs.design import Design, LimitState
from studies.output import reference

LEAST_CHANGE = 5e-5
"""As a share of the value. A smaller difference is in no printed digit, and is often only a solver's noise."""
_KEY_FIGURES = 8
_BINDING_MARGIN = 0.05
_PHONE_CHARACTERS = 100
"""Two lines across a screen of 390 px."""


@cache
def environment() -> Environment:
    jinja = Environment(
        loader=PackageLoader("dashboard"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    helpers = (
        *(words.label, words.lower, words.amount, words.rough, words.cell, words.meaning, words.counted),
        *(words.difference, words.step_name, words.summary_lines, words.choice_name, words.equation, words.subscripted),
        *(figures.drawing_svg, figures.plot_figure, figures.map_figure, figures.balance_figure, figures.KeyColours),
        *(key_figures, limit_bar, input_rows, entry_sheets, expected_sheet, numeric_columns, money_note, waiver_lines),
        *(
            figures.thumbnail_svg,
            validation_line,
            is_too_wide_for_a_phone,
            is_worth_drawing,
            runs_of_lines,
            power_sheets,
        ),
    )
    jinja.globals |= {helper.__name__: helper for helper in helpers}
    jinja.filters |= {"sentence": words.sentence, "plain": words.plain}
    jinja.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return jinja


def render(macro: str, *arguments: Any, **options: Any) -> Markup:
    """A macro of `templates/parts.html`, or with "FILE.MACRO" of another template."""
    file, _, name = macro.rpartition(".")
    return Markup(getattr(environment().get_template(f"{file or 'parts'}.html").module, name)(*arguments, **options))


def details_html(details: Details) -> Markup:
    return render("all_details", details)


def key_figures(design: Design, base: Design | None = None, most: int = _KEY_FIGURES) -> list[tuple[str, str, str]]:
    """Name, value, and the change from `base`."""
    rows = []
    for name in design.key_names[:most]:
        value, unit = design.outputs[name], design.study.unit(name)
        before = base.outputs.get(name, value) if base else value
        unreached = isinstance(value, Unreached) or isinstance(before, Unreached)
        same = math.isclose(value, before, rel_tol=LEAST_CHANGE)
        change = "" if same or unreached else words.difference(value - before, unit)
        rows.append((name, words.rough(value, unit, name in design.estimates), change))
    return rows


def limit_bar(limit: LimitState) -> dict[str, Any]:
    """The room left is given in the limit's own unit; the bar shows it as a share of the limit's scale."""
    room = min(limit.max - limit.value, limit.value - limit.min)
    state = "broken" if not limit.ok else "binding" if limit.margin < _BINDING_MARGIN and not limit.yes_no else "met"
    if limit.yes_no or isinstance(limit.value, Unreached) or not math.isfinite(room):
        return {"state": state, "width": 0, "room": "met" if limit.ok else "broken"}
    size = words.difference(abs(room), limit.unit).removeprefix("+")
    room_text = f"off by {size}" if not limit.ok else "at the limit" if limit.margin < 1e-6 else f"{size} to spare"
    return {"state": state, "width": round(max(2.0, 100 * min(abs(limit.margin), 1.0))), "room": room_text}


def money_note(design: Design, most: int = _KEY_FIGURES) -> str:
    """What each sum of money among the key figures covers."""
    study = design.study
    names = [name for name, _, _ in key_figures(design, most=most) if study.unit(name).name == "money"]
    covers = ((words.label(name), words.meaning(study.model, name).rstrip(".")) for name in names)
    return " ".join(f"{name}: {text[:1].lower()}{text[1:]}." for name, text in covers)


def waiver_lines(design: Design) -> list[str]:
    """With the limit's name in words, and the user's reason as it was written."""
    parts = (text.partition(" is waived ") for text in design.waivers)
    return [words.plain(limit) + between + reason for limit, between, reason in parts]


def input_text(value: Any, field: Field) -> str:
    if isinstance(field, Reference | Option | Flag):
        return words.choice_name(field, value)
    return reference.shown(value, field)


def input_rows(design: Design) -> Iterator[tuple[str, str, str]]:
    """Each input that has an effect: its path, its value and where that comes from."""
    inputs, model = design.evaluation.complete_inputs, design.study.model
    order = {path: place for place, path in enumerate(model.fields)}

    def as_declared(path: str) -> list[int]:
        parts = path.split(".")
        return [
            int(part) if part.isdigit() else order.get(generic(".".join(parts[:end])), 0)
            for end, part in enumerate(parts, 1)
        ]

    for path in sorted(inputs.values, key=as_declared):
        value, field = inputs.values[path], model.field(path)
        if field and not isinstance(value, Present) and not design.evaluation.is_unused(path)[0]:
            default = "default, an estimate" if field.estimate else "default"
            origin = "searched" if path in design.inputs else "given" if inputs.given(path) else default
            if rule := design.rules.get(path):
                origin = f"{'=' if rule.formula else 'same as'} {words.plain(rule.text)}"
            yield path, input_text(value, field), origin


def entry_sheet(table: Table, entry: Entry) -> Sheet:
    rows = [(words.label(name), *rest) for name, *rest in reference.entry_rows(table, entry)]
    return Sheet(entry.name or entry.id, ("Property", "Value", "Source"), rows, note=entry.note)


def entry_sheets(design: Design) -> list[Sheet]:
    return [entry_sheet(get_table(table), entry) for table, entry in design.entries]


def expected_sheet(design: Design) -> Sheet:
    rows: list[list[str | Amount]] = []
    for comparison in design.comparisons:
        expected = comparison.expectation
        unit, verdict = design.study.unit(expected.name), {True: "agrees", False: "differs", None: ""}[comparison.ok]
        computed = Amount(comparison.computed, unit, expected.name in design.estimates)
        stated = (
            expected.in_words(partial(words.amount, unit=unit)) if expected.bounds else Amount(expected.value, unit)
        )
        rows.append([words.label(expected.name), computed, stated, verdict, expected.source])
    return Sheet("Against expected values", ("Output", "Computed", "Expected", "Verdict", "Source"), rows)


def is_too_wide_for_a_phone(sheet: Sheet) -> bool:
    """Long text beside other columns would get a line for each word. Such a table shows each row as a block there."""
    texts = (content for row in sheet.rows for content in row if isinstance(content, str))
    return len(sheet.columns) > 2 and len(sheet.columns) * max(map(len, texts), default=0) > _PHONE_CHARACTERS


def is_worth_drawing(balance: Balance) -> bool:
    """A balance that neither splits nor joins, such as 40 lb in and 40 lb out, says nothing."""
    flows = [flow for flow in balance.flows if flow.value > 0]
    return min(len({flow.source for flow in flows}), len({flow.target for flow in flows})) < len(flows)


def power_sheets(details: Details) -> list[Sheet]:
    """Each balance of power as a table with a column of kW. So is one of energy that names its duration."""
    sheets = []
    for balance in filter(is_worth_drawing, details.balances):
        is_power = balance.unit.name == POWER.name
        if balance.has_own_table or not (is_power or balance.duration > 0):
            continue
        flows = [flow for flow in balance.flows if flow.value > 0]
        total = math.fsum(flow.value for flow in flows if all(other.target != flow.source for other in flows))
        own = {"Heat flow" if is_power else "Energy": balance.unit} if not is_power or _is_in_btu(balance.unit) else {}
        rows: list[list[str | Amount]] = [
            [
                source,
                target,
                *(Amount(value, unit) for unit in own.values()),
                Amount(value if is_power else value / balance.duration, ELECTRIC_POWER),
                Amount(value / total, RATIO.shown_as("percent")),
            ]
            for source, target, value in (*map(astuple, flows), ("Total that enters", "", total))
        ]
        sheets.append(Sheet(balance.title, ("From", "To", *own, "Power" if is_power else "Mean power", "Share"), rows))
    return sheets


def _is_in_btu(unit: Unit) -> bool:
    return not unit.symbol().endswith("W")


def numeric_columns(sheet: Sheet) -> set[int]:
    return {column for row in sheet.rows for column, content in enumerate(row) if isinstance(content, Amount)}


def runs_of_lines(step: Step) -> list[tuple[bool, list[Line]]]:
    """A step's figures in their order, in runs that have formulas and runs that have none."""
    lines = [*step.lines, *(Line("", name, amount) for name, amount in step.values)]
    return [(is_worked, list(run)) for is_worked, run in groupby(lines, lambda line: bool(line.formula))]
