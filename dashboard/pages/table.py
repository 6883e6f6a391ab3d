"""The table of a run's designs. Its filters, its order and its page are keys of the address."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from markupsafe import Markup

from dashboard.address import Address
from dashboard.figures.front import names_of, title
from dashboard.naming import roles
from dashboard.selection import shown_cloud, subject
from dashboard.sheets import render
from dashboard.workspace import Workspace
from objectives.units import clear_figure, figure
from objectives.units.quantities import parse_quantity, with_unit
from studies.designs.columns import Column
from studies.runs.plot_data import Cloud

PAGE_ROWS = 50
_MOST_OUTPUTS = 8
_NO_BOUNDS = (-math.inf, math.inf)


def table(workspace: Workspace, address: Address) -> Markup:
    cloud = shown_cloud(workspace, address)
    outputs = list(dict.fromkeys(name for each in cloud.highlighted_designs for name in each.key_names))
    names = list(dict.fromkeys([*cloud.goals, *cloud.variables, *outputs[:_MOST_OUTPUTS]]))
    listed = cloud.listed(address.filters, address["sort"])
    pages = max(math.ceil(len(listed) / PAGE_ROWS), 1)
    page = min(address.number("page") or 1, pages)
    designs = listed[(page - 1) * PAGE_ROWS : page * PAGE_ROWS]
    filters = cloud.applicable(address.filters)
    columns = [_column(cloud, each, filters.get(each.name)) for each in cloud.excerpt(names, designs)]
    rows = [(design, _remark(cloud, design)) for design in designs.tolist()]
    chosen = subject(workspace, address).position
    return render("explore.table", cloud, columns, rows, chosen, address["sort"], len(listed), page, pages)


def _column(cloud: Cloud, column: Column, wanted: Any) -> dict[str, Any]:
    name = column.name
    shown: dict[str, Any] = {"name": name, "title": title(cloud, name)}
    if column.unit:
        bounds = [bound_text(cloud, name, end, bool(side)) for side, end in enumerate(wanted or _NO_BOUNDS)]
        return shown | {"bounds": bounds, "cells": _cells(cloud, column)}
    words = names_of(cloud, name)
    return shown | {"words": words, "kept": sorted(wanted or ()), "cells": [words[word] for word in column.values]}


def _cells(cloud: Cloud, column: Column) -> list[str]:
    """An estimate has three digits, unless it is a count."""
    assert column.unit
    values = column.unit.to_display(column.values).tolist()
    if column.name in cloud.estimates and column.unit.name != "count":
        values = [float(f"{value:.3g}") for value in values]
    return ["–" if math.isnan(value) else "not reached" if math.isinf(value) else figure(value) for value in values]


def _remark(cloud: Cloud, design: int) -> str:
    if design < len(cloud.run.front):
        return roles(cloud, design)
    return "infeasible" if cloud.scores.violation[design] else "dominated"


def _reading_as(cloud: Cloud, name: str, shown: float) -> list[float]:
    """The values whose cells show this figure, from the least."""
    column = cloud.column(name)
    assert column.unit
    near = np.unique(column.values[np.isclose(column.unit.to_display(column.values), shown, rtol=0.01, atol=0)])
    cells = _cells(cloud, replace(column, values=near))
    return [value for value, cell in zip(near.tolist(), cells, strict=True) if math.isclose(float(cell), shown)]


def bound_text(cloud: Cloud, name: str, bound: float, is_upper: bool) -> str:
    """With the table's few digits only if it keeps every design that reads so."""
    column = cloud.column(name)
    assert column.unit
    if not math.isfinite(bound):
        return ""
    cell = _cells(cloud, replace(column, values=np.array([bound])))[0]
    outermost = (max if is_upper else min)(_reading_as(cloud, name, float(cell)), default=None)
    return cell if bound == outermost else figure(column.unit.to_display(bound), 5)


def set_bound(workspace: Workspace, address: Address, asked: Mapping[str, Any]) -> dict[str, Any]:
    """A typed bound takes in every design whose cell reads the same, although its exact value may lie beyond."""
    cloud, name, is_upper = shown_cloud(workspace, address), asked["name"], asked["upper"]
    column, wanted = cloud.column(name), address.filters.get(name)
    assert column.unit
    bounds = list(wanted if isinstance(wanted, tuple) else _NO_BOUNDS)
    bounds[is_upper] = _NO_BOUNDS[is_upper]
    if text := asked["value"].strip():
        # In a figure that was copied from a cell, the point does not mark thousands.
        if clear_figure(text) != text and _reading_as(cloud, name, float(text)):
            text = clear_figure(text)
        typed = parse_quantity(with_unit(text, column.unit.symbol()), column.unit, notes=[])
        alike = _reading_as(cloud, name, column.unit.to_display(typed))
        bounds[is_upper] = (max if is_upper else min)([typed, *alike])
    written = "..".join(repr(end).removesuffix(".0") if math.isfinite(end) else "" for end in bounds)
    return {"keys": {f"filter.{name}": None if written == ".." else written}}
