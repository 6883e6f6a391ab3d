"""One design in the terminal: in brief and in words, or in full with its keys."""

from functools import partial
from typing import TYPE_CHECKING

from explorer.commands.terminal import console, print_table, say, warn

if TYPE_CHECKING:
    from objectives.contract.details import Sheet
    from studies.designs.design import Design, LimitState

_MOST_LINES = 50
_KEY_FIGURES, _TIGHTEST, _MOST_BROKEN, _MOST_COMPARED = 8, 4, 4, 6
_STATES = {True: ": ok", False: ": MISSED", None: ""}


def _verdict(design: "Design") -> tuple[str, str]:
    if design.needs_waivers:
        return "Feasible with waivers: it breaks a waived limit, and keeps every other limit.", "yellow"
    return "Feasible: it keeps every limit.", "green"


def print_in_brief(design: "Design", spare: int = 0) -> None:
    """At most 50 lines less `spare`, with the warnings. What does not fit is counted in the last line."""
    from studies.wording import plain, reading, sentence

    with reading(design.study):
        lines = _brief_lines(design)
        notes = [f"Note: {sentence(plain(text))}" for text in design.notes]
    # Warnings keep their keys, since they say what to look at in the study file.
    warnings = [text for text in design.warnings if text not in design.notes]
    room, width, left_out = _MOST_LINES - spare - 3, console().width, 0

    def fits(text: str) -> bool:
        nonlocal room, left_out
        if (needed := len(text) // width + 1) > room:
            left_out += 1
            return False
        room -= needed
        return True

    for text, style in lines:
        if fits(text):
            say(text, style)
    warn([text for text in warnings if fits(f"Warning: {text}")])
    for text in filter(fits, notes):
        say(text)
    estimates = "~ marks an estimate. " if design.estimates else ""
    more = f", and {left_out} more lines like those above" if left_out else ""
    say(f"\n{estimates}--all gives every output, table and limit with its key{more}.")


def _brief_lines(design: "Design") -> list[tuple[str, str]]:
    """Each line with its style."""
    from studies.wording import amount, label, meaning, plain, rough, summary_lines

    study, broken = design.study, [limit for limit in design.limits if not limit.ok]
    lines = [(study.title, "bold"), *([_verdict(design)] if design.feasible else [])]
    lines += [(f"Not feasible: {plain(str(limit))} [{limit.name}].", "red") for limit in broken[:_MOST_BROKEN]]
    lines += [(f"It breaks {len(broken) - _MOST_BROKEN} more limits.", "red")] if len(broken) > _MOST_BROKEN else []
    lines += [(waiver, "yellow") for waiver in design.waivers]
    if missed := [each.expectation.name for each in design.comparisons if each.ok is False]:
        lines.append((f"It misses the expected value of: {', '.join(missed)}.", "red"))
    lines += [("", ""), *((f"  {line}", "") for line in summary_lines(design.summary))]
    figures = [
        (
            label(name),
            rough(design.outputs[name], study.unit(name), name in design.estimates),
            meaning(study.model, name) if study.unit(name).name == "money" else "",
        )
        for name in design.key_names[:_KEY_FIGURES]
    ]
    tightest = [
        (label(limit.name), amount(limit.value, limit.unit, limit.name in design.estimates, 4), _rule(limit))
        for limit in [each for each in design.limits if each.ok and not each.yes_no][:_TIGHTEST]
    ]
    compared = [
        (label(name), amount(each.computed, unit), f"{stated} expected{_STATES[each.ok]}")
        for each in sorted(design.comparisons, key=lambda each: each.ok is not False)[:_MOST_COMPARED]
        for name, unit in [(each.expectation.name, study.unit(each.expectation.name))]
        for stated in [each.expectation.in_words(partial(amount, unit=unit))]
    ]
    tables = {"Key figures": figures, "Tightest limits that it keeps": tightest, "Against expected values": compared}
    names, values = (max((len(row[at]) for rows in tables.values() for row in rows), default=0) for at in (0, 1))
    for heading, rows in tables.items():
        lines += [("", ""), (heading, "bold")] if rows else []
        lines += [(f"  {name:<{names}}  {value:<{values}}  {remark}".rstrip(), "") for name, value, remark in rows]
    return lines


def _rule(limit: "LimitState") -> str:
    return f"{limit.rule} (estimate)" if limit.estimate else limit.rule


def _output_row(design: "Design", name: str) -> tuple[str, str, str]:
    from objectives.units import figure
    from objectives.unreached import Unreached

    value, unit = design.outputs[name], design.study.unit(name)
    if isinstance(value, Unreached):
        return name, value.words, ""
    mark = "~" if name in design.estimates else ""
    return name, mark + figure(unit.to_display(value)), unit.label()


def print_sheet(sheet: "Sheet") -> None:
    from objectives.contract.details import Amount
    from objectives.units import show

    def text(cell: "str | Amount") -> str:
        return ("~" if cell.estimate else "") + show(cell.value, cell.unit) if isinstance(cell, Amount) else cell

    print_table(sheet.columns, ([text(cell) for cell in row] for row in sheet.rows), sheet.title)
    if sheet.note:
        say(sheet.note)


def print_expected(design: "Design") -> None:
    from objectives.units import show

    study = design.study
    if design.comparisons:
        verdicts = {True: "ok", False: "MISSED", None: ""}
        rows = [
            (
                expected.name,
                verdicts[each.ok],
                show(each.computed, study.unit(expected.name), digits=5),
                expected.in_words(partial(show, unit=study.unit(expected.name), digits=5)),
                expected.source,
            )
            for each in design.comparisons
            for expected in [each.expectation]
        ]
        print_table(("compared", "state", "computed", "expected", "source"), rows, right=[2, 3])


def print_in_full(design: "Design") -> None:
    from objectives.units import show

    study = design.study
    say(study.title, "bold")
    say(design.summary)
    print_table(("output", "value", "unit"), [_output_row(design, name) for name in design.outputs], right=[1])
    for sheet in design.details.sheets:
        print_sheet(sheet)
    limits = (
        (
            limit.name,
            "ok" if limit.ok else "BROKEN",
            "" if limit.yes_no else show(limit.value, limit.unit),
            _rule(limit),
        )
        for limit in design.limits
    )
    print_table(("limit", "state", "value", "rule"), limits, right=[2])
    print_expected(design)
    say()
    if design.estimates:
        say("~ marks a figure that is an estimate or rests on one; `furnace catalog` gives each entry's origins.")
    for waiver in design.waivers:
        say(waiver, "yellow")
    if missed := [each.expectation.name for each in design.comparisons if each.ok is False]:
        say(f"It misses the expected value of: {', '.join(missed)}.", "red")
    for limit in design.limits:
        if not limit.ok:
            say(f"Not feasible: {limit}.", "red")
    if design.feasible:
        say(*_verdict(design))
