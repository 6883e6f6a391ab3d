"""One design: its card beside the front, its whole sheet, and the what-if controls."""

import math
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np
from dash import html
from markupsafe import Markup

from dashboard import paper
from dashboard.address import Address
from dashboard.analysis import tab as analysis
from dashboard.components import Fragment
from dashboard.figures.front import Axes, add_mark, marker_trace, pareto_figure
from dashboard.figures.style import round_values
from dashboard.naming import value_name
from dashboard.pages import firing_log, verifying
from dashboard.selection import Subject, shown_subject, subject
from dashboard.sheets import render
from dashboard.workspace import Workspace
from objectives.contract import Flag, Number, Option, Reference
from objectives.contract.entry_names import family
from objectives.errors import InputError
from studies.designs import what_if
from studies.problem.rules import is_own_value
from studies.problem.space import Variable
from studies.problem.study import Study
from studies.wording import choice_name

_SLIDER_STOPS = 60
_POINTS_BESIDE = 120
_TEMPERATURE_SWING = 0.15


@dataclass(frozen=True)
class _Control:
    path: str
    value: str
    changed: bool
    options: dict[str, list[tuple[str, str]]] = field(default_factory=dict)
    """By heading, the words or ids with their names."""
    stops: list[float] = field(default_factory=list)
    """The values that a slider's positions stand for, in display units."""
    position: int = 0
    symbol: str = ""
    unit: str = ""


def layout() -> Any:
    side = html.Aside([Fragment(part="place"), Fragment(part="what-if", className="panel")], className="side")
    return html.Div([side, Fragment(part="sheet")], className="design")


def lone_page(workspace: Workspace, address: Address) -> list[Any]:
    """For a study with no ranges or choices."""
    if variables := workspace.study(*workspace.text(address)).variables:
        raise InputError(variables[0].path, "it is a range or a choice", "Search the study, or fix its inputs.")
    study = subject(workspace, address).base.study
    body = Fragment(part="build-sheet") if address["tab"] == "sheet" else layout()
    body = analysis.layout(workspace, address) if address["tab"] == "analyse" else body
    return [Fragment(render("design.lone_heading", study, address)), html.Div(body, className="view")]


def build_sheet(workspace: Workspace, address: Address) -> Markup:
    chosen = subject(workspace, address)
    return render("design.print_preview", paper.build_sheet(chosen.standalone, chosen.name))


def card(workspace: Workspace, address: Address) -> Markup:
    chosen = shown_subject(workspace, address)
    has_none = chosen.is_excluded and not address.number("design") and not chosen.changes
    mends = what_if.mending_changes(chosen.design, chosen.changes)
    return render("design.card", chosen, has_none, [(each, code, value_name(each, code)) for each, code in mends])


def sheet(workspace: Workspace, address: Address) -> Markup:
    chosen = shown_subject(workspace, address)
    return render(
        "design.sheet",
        chosen,
        firing_log.panel(workspace, address, chosen),
        verifying.mark(chosen),
        verifying.panel(chosen, address),
    )


def place(workspace: Workspace, address: Address) -> Markup:
    """A small front, on which the what-if moves."""
    chosen = shown_subject(workspace, address)
    if chosen.cloud is None or len(chosen.cloud) < 2:
        return Markup()
    full = Axes.of(chosen.cloud, address)
    axes = Axes(full.x, full.y, scale=full.scale)
    figure = pareto_figure(chosen.cloud, axes, most=_POINTS_BESIDE)
    figure["data"] = [
        trace
        | {"marker": {"size": 5, "color": "#a9b8c6"}, "hoverinfo": "skip", "hovertemplate": None, "described": None}
        for trace in figure["data"]
    ]
    add_mark(figure, marker_trace(chosen.cloud, axes, chosen.base, "Stored"))
    if chosen.changes:
        add_mark(figure, marker_trace(chosen.cloud, axes, chosen.design, "What if", filled=True))
    figure["layout"] |= {"height": 210, "showlegend": False, "margin": {"l": 48, "r": 8, "t": 6, "b": 38}}
    return render("design.place", figure, bool(chosen.changes))


def controls(workspace: Workspace, address: Address) -> Markup:
    """The variables first, then the inputs that the study fixes. What it computes from them follows."""
    chosen = shown_subject(workspace, address)
    base, inputs = chosen.base, chosen.base.evaluation.complete_inputs
    variables = {variable.input_path: variable for variable, _ in base.variables if not variable.is_alternatives}
    left_out = {*base.inputs, *base.rules}
    fixed = [path for path in inputs.values if path not in left_out and not base.evaluation.is_unused(path)[0]]
    main = [path for path in fixed if (field := base.study.model.field(path)) and field.primary and inputs.given(path)]
    main = [*filter(is_own_value, fixed), *main]
    groups = {
        "Searched": list(variables),
        "Fixed in the study": main,
        "More inputs": [path for path in fixed if path not in main],
    }
    kept = chosen.sized_parts.as_built if chosen.sized_parts and chosen.keeps_parts else {}
    found = {
        name: [
            control for path in paths if path not in kept and (control := _control(chosen, path, variables.get(path)))
        ]
        for name, paths in groups.items()
    }
    return render("design.controls", found, chosen, address.below("set"))


def _control(chosen: Subject, path: str, variable: Variable | None) -> _Control | None:
    study, changed = chosen.base.study, path in chosen.changes
    declared, stored = study.model.field(path), chosen.base.evaluation.complete_inputs.values[path]
    if isinstance(declared, Reference | Option | Flag):
        if isinstance(declared, Option) and declared.grouped and not variable:
            return None  # another form or geometry needs other inputs, which is a matter for the study's form
        searched = [str(option).lower() for option in variable.options] if variable else []
        words = what_if.usable_ids(study.catalog, declared) if isinstance(declared, Reference) else []
        words += ["false", "true"] if isinstance(declared, Flag) else []
        words += declared.words if isinstance(declared, Option) and not declared.grouped else []
        value = str(chosen.changes.get(path, stored)).lower()
        return _Control(path, value, changed, _grouped(study, path, tuple(searched), (*words, value)))
    if not isinstance(declared, Number) or not isinstance(stored, float | int) or not math.isfinite(stored):
        return None
    unit = declared.unit
    now = what_if.overrides(study, {path: chosen.changes[path]})[path] if changed else stored
    assert isinstance(now, float | int)
    stops, shown = _stops(declared, float(stored), variable), float(unit.to_display(float(now)))
    position = int(np.abs(np.array(stops) - shown).argmin())
    symbol = unit.symbol().replace("delta_", "")
    return _Control(path, f"{round(shown, 12):.6g}", changed, {}, stops, position, symbol, unit.label())


@lru_cache(maxsize=64)
def _grouped(
    study: Study, path: str, searched: tuple[str, ...], others: tuple[str, ...]
) -> dict[str, list[tuple[str, str]]]:
    """The searched choices first, then the other entries by family."""
    declared = study.model.field(path)
    entries = study.catalog.entries(declared.table) if isinstance(declared, Reference) else {}
    groups: dict[str, list[tuple[str, str]]] = {}
    for word in dict.fromkeys([*searched, *others]):
        heading = family(entries[word]) if word in entries else ""
        heading = "In the study" if entries and word in searched else heading
        groups.setdefault(heading, []).append((word, choice_name(declared, word)))
    return groups


def _stops(declared: Number, stored: float, variable: Variable | None) -> list[float]:
    """The searched steps if there are enough to drag through; else round numbers around the stored value."""
    unit = declared.unit
    if variable and 4 < variable.count <= 2 * _SLIDER_STOPS:
        return [float(f"{unit.to_display(step):.10g}") for step in variable.steps]
    swing = (
        _TEMPERATURE_SWING * stored if unit.is_temperature else abs(stored) / 2 or abs(float(unit.from_display(10.0)))
    )
    low, high = variable.bounds if variable and variable.count != 1 else (stored - swing, stored + swing)
    low, high = (float(unit.to_display(float(np.clip(end, *declared.bounds)))) for end in (low, high))
    if variable and variable.log:
        stops = [float(f"{stop:.2g}") for stop in np.geomspace(low, high, _SLIDER_STOPS)]
    else:
        stops = round_values(low, high, min(_SLIDER_STOPS, high - low) if declared.integer else _SLIDER_STOPS)
    inside = [stop for stop in stops if low <= stop <= high]
    return sorted({float(f"{stop:.10g}") for stop in (*inside, unit.to_display(stored))})
