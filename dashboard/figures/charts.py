"""Curves, maps and balances."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np

from dashboard.figures.style import (
    AREAS,
    BROKEN,
    INK,
    LINES,
    Figure,
    KeyColours,
    axis,
    layout,
    log_ticks,
    numbers,
    text,
)
from objectives.contract.details import Axis, Balance, Map, Plot, Points, Series, Shape
from studies.wording import amount, with_unit

_LIMIT_DASHES = ("dash", "dot", "dashdot", "longdash")
_LINE_DASHES = ("solid", "longdash", "dot")
_ISOTHERM_COLOURS = [[0, "#3d5a98"], [0.35, "#8a4fa3"], [0.7, "#d2546a"], [1, "#e8891c"]]
_SYMBOLS = ("circle", "diamond", "square", "triangle-up")


def _axis(declared: Axis, values: Iterable[Points], **more: Any) -> dict[str, Any]:
    if declared.log:
        more |= log_ticks(declared.unit.to_display(np.concatenate([[], *values])))
    return axis(with_unit(declared.label, declared.unit, declared.estimate), declared.log, **more)


def colour_bar(declared: Axis) -> dict[str, Any]:
    title = with_unit(declared.label, declared.unit, declared.estimate)
    return {"title": {"text": text(title), "side": "right"}, "thickness": 12}


def _hover(**axes: Axis) -> str:
    return "<br>".join(f"{text(one.label)}: %{{{key}:.5~g}} {one.unit.label()}" for key, one in axes.items())


def _trace(plot: Plot, series: Series, number: int) -> dict[str, Any]:
    same_style = sum(other.style == series.style for other in plot.series[:number])
    coloured = sum(other.style != "limit" for other in plot.series[:number])
    colour, lap = LINES[coloured % len(LINES)], coloured // len(LINES)
    if series.style == "points" and [other.style for other in plot.series].count("points") == 1 < len(plot.series):
        colour = INK  # a working point, which belongs to no one curve
    looks = {
        "line": {"mode": "lines", "line": {"color": colour, "width": 2.5, "dash": _LINE_DASHES[lap % 3]}},
        "limit": {"mode": "lines", "line": {"color": BROKEN, "width": 1.8, "dash": _LIMIT_DASHES[same_style % 4]}},
        "points": {
            "mode": "markers",
            "marker": {"color": colour, "size": 10 if len(series.x) < 30 else 5, "symbol": _SYMBOLS[same_style % 4]},
        },
    }
    return {
        "type": "scatter",
        "name": text(series.name),
        "x": numbers(series.x, plot.x.unit),
        "y": numbers(series.y, plot.y.unit),
        "hovertemplate": _hover(x=plot.x, y=plot.y),
        **looks[series.style],
    }


def plot_figure(plot: Plot, colours: KeyColours | None = None) -> Figure:
    """Bands are named in the legend, where the names of thin ones cannot run into each other."""
    colours = KeyColours() if colours is None else colours
    labels = [band.label for band in plot.bands]
    bands = [
        {
            "type": "rect",
            "layer": "below",
            "yref": "paper",
            **dict(zip(("x0", "x1"), numbers([band.start, band.end], plot.x.unit), strict=True)),
            "y0": 0,
            "y1": 1,
            "fillcolor": colours[band.key or band.label],
            "opacity": 0.4,
            "line": {"width": 1, "color": "white"},
            "name": text(band.label),
            "showlegend": bool(band.label) and labels.index(band.label) == number,
        }
        for number, band in enumerate(plot.bands)
    ]
    entries = len(plot.series) + len(set(labels))
    return {
        "data": [_trace(plot, series, number) for number, series in enumerate(plot.series)],
        "layout": layout(
            290 + 10 * min(entries, 14),
            xaxis=_axis(plot.x, (series.x for series in plot.series)),
            yaxis=_axis(plot.y, (series.y for series in plot.series)),
            shapes=bands,
            showlegend=entries > 1,
        ),
    }


def _outline(field: Map, shape: Shape) -> dict[str, Any]:
    xs, ys = zip(*shape.points, strict=True)
    path = "L".join(f"{x},{y}" for x, y in zip(numbers(xs, field.x.unit), numbers(ys, field.y.unit), strict=True))
    line = {"color": INK, "width": 1.2, "dash": "dash" if shape.style == "dashed" else "solid"}
    if shape.style in ("hot", "void"):
        return {"type": "path", "path": f"M{path}Z", "line": line, "fillcolor": "white", "opacity": 1}
    return {"type": "path", "path": f"M{path}", "line": line}


def map_figure(field: Map) -> Figure:
    trace: dict[str, Any] = {
        "type": "heatmap",
        "x": numbers(field.xs, field.x.unit),
        "y": numbers(field.ys, field.y.unit),
        "z": numbers(field.values, field.z.unit),
        "colorscale": "Viridis",
        "colorbar": colour_bar(field.z),
        "hovertemplate": _hover(x=field.x, y=field.y, z=field.z) + "<extra></extra>",
    }
    if field.has_contours:
        trace |= {"type": "contour", "ncontours": 14, "line": {"width": 0.6, "color": "white", "smoothing": 0}}
        trace["contours"] = {"showlabels": True, "labelfont": {"size": 10, "color": "white"}}
        # No colour is pale or dark, so that white labels and black outlines show on all of them.
        trace["colorscale"] = _ISOTHERM_COLOURS
    to_scale = field.x.unit == field.y.unit and field.x.unit.base == "m" and not (field.x.log or field.y.log)
    scale = {"scaleanchor": "x"} if to_scale else {}
    axes = {
        "xaxis": _axis(field.x, [field.xs], constrain="domain"),
        "yaxis": _axis(field.y, [field.ys], constrain="domain", **scale),
    }
    return {"data": [trace], "layout": layout(360, shapes=[_outline(field, each) for each in field.outlines], **axes)}


def balance_figure(balance: Balance) -> Figure:
    flows = [flow for flow in balance.flows if flow.value > 0]
    names = list(dict.fromkeys(name for flow in flows for name in (flow.source, flow.target)))
    leaving, arriving = Counter[str](), Counter[str]()
    for flow in flows:
        leaving[flow.source] += flow.value  # type: ignore[assignment]
        arriving[flow.target] += flow.value  # type: ignore[assignment]
    totals = [amount(max(leaving[name], arriving[name]), balance.unit) for name in names]
    trace = {
        "type": "sankey",
        "arrangement": "fixed",
        "valueformat": ".4~g",
        "valuesuffix": f" {balance.unit.label()}",
        "textfont": {"size": 12, "shadow": "none"},
        "node": {
            "label": [f"{text(name)}<br><b>{total}</b>" for name, total in zip(names, totals, strict=True)],
            "color": [AREAS[number % len(AREAS)] for number in range(len(names))],
            "line": {"width": 0.5},
            "pad": 32,
            "thickness": 12,
            "hoverinfo": "skip",
        },
        "link": {
            "source": [names.index(flow.source) for flow in flows],
            "target": [names.index(flow.target) for flow in flows],
            "value": numbers([flow.value for flow in flows], balance.unit),
            "color": "rgba(150,160,175,0.22)",
        },
    }
    widest = max(len(set(names) - set(leaving)), len(set(names) - set(arriving)), 2)
    return {"data": [trace], "layout": layout(110 + 50 * widest, margin={"l": 6, "r": 6, "t": 20, "b": 20})}
