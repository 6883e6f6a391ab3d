"""The tables that speak about outputs: goals, limits, waivers and expected values."""

from collections.abc import Iterator
from dataclasses import replace

from objectives.contract import Model, Number
from objectives.errors import InputError, join, suggest
from objectives.units import Unit
from studies.problem.study import Bounds, Expectation, Goal, names_limit, unit_of
from studies.study_file import values
from studies.study_file.document import Document, as_list, as_table, describe, flatten, only_keys

MOST_GOALS = 5
_FIGURES = ("value", "min", "max")


def _unit(model: Model, name: str, key: str) -> Unit:
    unit = unit_of(model, name)
    if unit is None or ".N." in name:
        numeric = [path for path, field in model.fields.items() if isinstance(field, Number)]
        valid = [path.replace(".N.", ".1.") for path in (*(output.name for output in model.outputs), *numeric)]
        fix = suggest(name, [f"values.{name}"] if model.output(f"values.{name}") else valid)
        if set(name) & set("+*/^(") or " - " in name:
            fix = f'Under [values], write NAME = {{ formula = "{name}" }}. Then use "values.NAME" here.'
        raise InputError(key, f'"{name}" is not an output or a numeric input of {model.name}', fix)
    return unit


def by_path(
    document: Document, section: str, keys: tuple[str, ...], example: str
) -> Iterator[tuple[str, Document, str]]:
    seen = set()
    for name, written in flatten(as_table(document.get(section, {}), section), keys):
        key = join(section, name)
        if not isinstance(written, dict) or not written:
            raise InputError(key, f"{describe(written)} is not enough here", f"Write {{ {example} = ... }}.")
        if name in seen:
            raise InputError(key, "it is given twice", "Keep one of the two.")
        seen.add(name)
        only_keys(written, keys, key)
        yield name, written, key


def read_goals(document: Document, model: Model) -> tuple[Goal, ...]:
    table, goals = as_table(document.get("goals", {}), "goals"), list[Goal]()
    only_keys(table, ("minimize", "maximize", "resolution"), "goals")
    for direction, written in table.items():
        if direction == "resolution":
            continue
        key = join("goals", direction)
        for item in [written] if isinstance(written, str) else as_list(written, key):
            name = values.read_string(item, key).strip()
            if any(goal.name == name for goal in goals):
                raise InputError(key, f'"{name}" is a goal twice', "Keep one.")
            goals.append(Goal(name, direction == "maximize", _unit(model, name, key)))
    if len(goals) > MOST_GOALS:
        raise InputError(
            "goals", f"there are {len(goals)} goals", f"Keep at most {MOST_GOALS}, and make limits of the rest."
        )
    return _with_resolutions(goals, table.get("resolution", {}), model)


def _with_resolutions(goals: list[Goal], written: object, model: Model) -> tuple[Goal, ...]:
    if not isinstance(written, dict):
        fix = f'Write resolution = {{ "{goals[-1].name if goals else "GOAL"}" = "1 %" }}.'
        raise InputError("goals.resolution", f"{describe(written)} does not name a goal", fix)
    by_name = {goal.name: goal for goal in goals}
    for name, size in flatten(written, ()):
        key = join("goals.resolution", name)
        if name not in by_name:
            if model.output(name) or model.field(name):
                continue  # so that the goals of a study can be changed without touching its resolutions
            raise InputError(key, f'"{name}" is not a goal of this study', suggest(name, by_name))
        goal, relative = by_name[name], values.is_share(size)
        if relative and goal.unit.is_temperature:
            cause = f"{describe(size)} is ambiguous: it may be a share of the degrees or of the kelvins"
            raise InputError(key, cause, 'Give a temperature difference, such as "5 K".')
        resolution = values.read_size(size, goal.unit, key)
        if relative and resolution >= 1:
            raise InputError(key, f"{describe(size)} is too large", "Give a share below 100 %.")
        by_name[name] = replace(goal, resolution=resolution, relative=relative)
    return tuple(by_name.values())


def read_limits(document: Document, model: Model, warnings: list[str]) -> dict[str, Bounds]:
    limits = {}
    for name, written, key in by_path(document, "limits", ("min", "max"), "max"):
        unit = _unit(model, name, key)
        bounds = Bounds(
            **{end: values.read_quantity(value, unit, join(key, end), warnings) for end, value in written.items()}
        )
        limits[name] = _ordered(bounds, written, key)
    return limits


def _ordered(bounds: Bounds, written: Document, key: str) -> Bounds:
    if bounds.min > bounds.max:
        raise InputError(key, f"min ({written['min']}) is above max ({written['max']})", "Swap them.")
    return bounds


def read_waivers(document: Document, model: Model) -> dict[str, str]:
    waivers = {}
    waivable = [limit.name.replace(".N.", ".1.") for limit in model.limits if limit.waivable]
    for name, reason in flatten(as_table(document.get("waive", {}), "waive"), ()):
        key = join("waive", name)
        declared = [model.limit(name), *(limit for limit in model.limits if names_limit(name, limit.name))]
        if not any(declared):
            raise InputError(key, f"{model.name} has no such built-in limit", suggest(name, waivable))
        if not all(limit.waivable for limit in declared if limit):
            raise InputError(key, "this limit cannot be waived", "Remove the line.")
        if not isinstance(reason, str) or not reason.strip():
            raise InputError(key, "a waiver needs a reason", f'Write {name} = "why this is acceptable".')
        waivers[name] = reason.strip()
    return waivers


def read_expected(document: Document, model: Model, warnings: list[str]) -> tuple[Expectation, ...]:
    entries = by_path(document, "expected", (*_FIGURES, "within", "source"), "value")
    return tuple(_expectation(name, written, _unit(model, name, key), key, warnings) for name, written, key in entries)


def _expectation(name: str, written: Document, unit: Unit, key: str, warnings: list[str]) -> Expectation:
    figures = {
        end: values.read_quantity(written[end], unit, join(key, end), warnings) for end in _FIGURES if end in written
    }
    if not figures:
        raise InputError(join(key, "value"), "it is missing", "Add the measured or published value, or a min or a max.")
    if "value" in figures and len(figures) > 1:
        raise InputError(key, "it has both a value and a bound", "Keep either value, or min and max.")
    source = values.read_string(written.get("source", ""), join(key, "source"))
    within, within_key = written.get("within"), join(key, "within")

    def around(end: str) -> Bounds:
        figure = figures[end]
        if within is None:
            return Bounds(figure, figure)
        if factor := values.read_factor(within, figure, unit, within_key):
            return Bounds(*sorted((figure / factor, figure * factor)))
        tolerance = values.read_tolerance(within, written[end], figure, unit, within_key)
        return Bounds(figure - tolerance, figure + tolerance)

    if "value" not in figures:
        bounds = _ordered(Bounds(**figures), written, key)
        accepted = Bounds(**{end: getattr(around(end), end) for end in figures})
        return Expectation(name, sum(figures.values()) / len(figures), None, source, accepted, bounds)
    if within is None:
        return Expectation(name, figures["value"], None, source, None)
    tolerance = values.read_tolerance(within, written["value"], figures["value"], unit, within_key)
    return Expectation(name, figures["value"], tolerance, source, around("value"))
