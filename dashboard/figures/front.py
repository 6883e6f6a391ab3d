"""The designs of a run: the Pareto plot and parallel coordinates."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from dashboard.figures.style import ACCENT, INK, LINES, MUTED, Figure, axis, layout, log_ticks, numbers, text
from objectives.arrays import Bools, Ints
from studies.analysis.front_summary import most_conflicting
from studies.designs.design import Design
from studies.runs.plot_data import UNUSED, Cloud, Filter, spread
from studies.wording import choice_name, label, with_unit

MOST_DRAWN = 800
"""Of each kind of point. More would show nothing new; filters, counts and downloads use every design."""
_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "cross")
_LOG_RATIO, _MOST_TICKS = 200, 14
_CHOSEN_LINE = "#ff3d00"
_MOST_DESCRIBED = 8
"""Variables in a point's hover text."""
SCALES = {"auto": "Automatic", "linear": "Linear", "x": "Log across", "y": "Log up", "xy": "Log both"}


@dataclass(frozen=True)
class Axes:
    x: str
    y: str
    z: str = ""
    color: str = ""
    scale: str = ""
    """One of `SCALES`. By default an axis is logarithmic if it spans several decades."""

    @staticmethod
    def of(cloud: Cloud, asked: Mapping[str, str]) -> "Axes":
        """Those asked for, or else the two goals that conflict most; a lone goal stands against a variable."""
        goals = cloud.goals
        choices = [path for path, variable in cloud.variables.items() if variable.options and variable.count > 1]
        amounts = [path for path, variable in cloud.variables.items() if not variable.options and path not in goals]
        if len(goals) > 1:
            y, x = (goals[position] for position in most_conflicting(cloud.run.front.goals))
        else:
            x, y = [*amounts, *cloud.variables, *goals][0], goals[0]
        default = {
            "x": x,
            "y": y,
            "z": "",
            "color": next(each for each in (*goals, *choices, "") if each not in (x, y)),
        }
        chosen = {key: name if (name := asked.get(key, "")) in cloud.names else default[key] for key in default}
        chosen["scale"] = scale if (scale := asked.get("scale", "")) in SCALES else "auto"
        return Axes(**chosen | ({"color": ""} if asked.get("color") == "none" else {}))

    @property
    def spatial(self) -> dict[str, str]:
        return {"x": self.x, "y": self.y} | ({"z": self.z} if self.z else {})

    def missing_from(self, overlay: Cloud, cloud: Cloud) -> list[str]:
        """The axes on which another run cannot be drawn."""
        names = self.spatial.values()
        return [
            name for name in names if name not in overlay.names or overlay.column(name).unit != cloud.column(name).unit
        ]


def title(cloud: Cloud, name: str) -> str:
    return with_unit(label(name), cloud.column(name).unit, name in cloud.estimates)


def names_of(cloud: Cloud, path: str) -> dict[str, str]:
    """The name of each choice that occurs, by its word or id."""
    return {word: choice_name(cloud.variables[path].field, word) for word in cloud.words(path)}


def _values(cloud: Cloud, name: str, designs: Ints) -> list[Any]:
    column = cloud.column(name)
    if column.unit:
        return numbers(column.values[designs], column.unit)
    names = {word: text(shown) for word, shown in names_of(cloud, name).items()}
    return [names[word] for word in column.values[designs]]


def _descriptions(cloud: Cloud, designs: Ints) -> list[dict[str, Any]]:
    """What each design is, for `assets/plots.js` to put into words: each variable's values, and each design's place.

    Whole lines for every point would make the figure three times as large. An unused variable has the place -1.
    """
    columns = []
    for position, variable in enumerate(cloud.study.variables[:_MOST_DESCRIBED]):
        codes, places = np.unique(cloud.scores.rows[designs, position], return_inverse=True)
        if variable.options:
            values = [text(choice_name(variable.field, variable.value(code))) for code in codes]
        else:
            unit = variable.unit.label()
            values = [f"{each:.4g} {unit}" for each in variable.unit.to_display(variable.numbers(codes)).tolist()]
        places[cloud.scores.unused[designs, position]] = -1
        columns.append({"label": text(label(variable.path)), "values": values, "places": places.tolist()})
    return columns


def _axis(cloud: Cloud, name: str, designs: Ints, log: bool | None) -> dict[str, Any]:
    """Its range is that of `designs`. Without `log`, their spread decides the scale."""
    column = cloud.column(name)
    if not column.unit:
        names = [text(each) for each in names_of(cloud, name).values()]
        return axis(title(cloud, name)) | {"type": "category", "categoryarray": names}
    shown = column.unit.to_display(column.values[designs])
    shown = shown[np.isfinite(shown)]
    if not len(shown):
        return axis(title(cloud, name))
    low, high = float(shown.min()), float(shown.max())
    log = low > 0 and (_LOG_RATIO * low < high if log is None else log)
    more = log_ticks(shown) if log else {}
    if len(designs) < len(cloud) and low < high:
        # The other designs can lie so far out that the front would shrink to a dot.
        start, end = (math.log10(low), math.log10(high)) if log else (low, high)
        more["range"] = [start - 0.2 * (end - start), end + 0.4 * (end - start)]
    return axis(title(cloud, name), log, **more)


def _points(cloud: Cloud, axes: Axes, designs: Ints, name: str, marker: dict[str, Any], **more: Any) -> dict[str, Any]:
    lines = [
        f"{text(label(quantity))}: %{{{key}:.5~g}} {unit.label()}"
        if (unit := cloud.column(quantity).unit)
        else f"{text(label(quantity))}: %{{{key}}}"
        for key, quantity in axes.spatial.items()
    ]
    if isinstance(marker.get("color"), list) and (unit := cloud.column(axes.color).unit):
        lines.append(f"{text(label(axes.color))}: %{{marker.color:.5~g}} {unit.label()}")
    return {
        "type": "scatter3d" if axes.z else "scatter",
        "mode": "markers",
        "name": text(name),
        **{key: _values(cloud, quantity, designs) for key, quantity in axes.spatial.items()},
        "customdata": (designs + 1).tolist(),
        "marker": marker
        | (
            {"size": marker["size"] / 2, "symbol": "diamond-open" if "open" in marker.get("symbol", "") else "circle"}
            if axes.z
            else {}
        ),
        "hovertemplate": "<br>".join(["<b>Design %{customdata}</b>", *lines]) + "<br>%{text}<extra></extra>",
        "described": _descriptions(cloud, designs),
        **more,
    }


def _front_traces(cloud: Cloud, axes: Axes, designs: Ints) -> list[dict[str, Any]]:
    marker = {"size": 8 if len(designs) > 60 else 11, "color": LINES[0]}
    if not axes.color or not len(designs):
        return [_points(cloud, axes, designs, "On the front", marker)]
    column = cloud.column(axes.color)
    if column.unit:
        bar = {"title": {"text": text(title(cloud, axes.color)), "side": "right"}, "thickness": 12, "outlinewidth": 0}
        known = np.isfinite(column.values[designs])
        scale: dict[str, Any] = {
            "color": _values(cloud, axes.color, designs[known]),
            "colorscale": "Viridis",
            "colorbar": bar,
        }
        # The outline keeps the darkest points visible on a dark page.
        scale["line"] = {"color": "#8a94a3", "width": 1}
        return [
            _points(cloud, axes, designs[known], "On the front", marker | scale, showlegend=False),
            _points(cloud, axes, designs[~known], f"{label(axes.color)} {UNUSED}", marker | {"color": "#8a94a3"}),
        ]
    return [
        _points(
            cloud,
            axes,
            designs[column.values[designs] == word],
            name,
            marker | {"color": LINES[number % len(LINES)], "symbol": _SYMBOLS[number % len(_SYMBOLS)]},
        )
        for number, (word, name) in enumerate(names_of(cloud, axes.color).items())
    ]


def pareto_figure(
    cloud: Cloud, axes: Axes, kept: Bools | None = None, overlay: Cloud | None = None, most: int = MOST_DRAWN
) -> Figure:
    """Designs that the filters drop stay as faint dots, so that the plot holds still while the user brushes."""
    kept = np.ones(len(cloud), dtype=bool) if kept is None else kept
    on_front, feasible = np.arange(len(cloud)) < len(cloud.run.front), cloud.scores.violation == 0
    backdrop = {
        "Infeasible": (kept & ~feasible, {"size": 6, "color": "#c3c9d2", "symbol": "x"}),
        "Dominated": (kept & feasible & ~on_front, {"size": 6, "color": "#98a2b0"}),
        "Filtered out": (~kept & on_front, {"size": 5, "color": "#dde1e7"}),
    }
    traces = [
        _points(cloud, axes, spread(np.flatnonzero(where), most // 2), name, marker)
        for name, (where, marker) in backdrop.items()
    ]
    if overlay and not axes.missing_from(overlay, cloud):
        marker = {"size": 8, "color": INK, "symbol": "diamond-open"}
        theirs = _points(overlay, axes, spread(np.arange(len(overlay)), most), f"Run {overlay.run.folder.name}", marker)
        traces.append(theirs | {"customdata": None, "hovertemplate": theirs["hovertemplate"].partition("<br>")[2]})
    traces += _front_traces(cloud, axes, spread(cloud.on_front(kept), most, list(cloud.highlights)))
    if cloud.knee is not None and len(cloud.run.front) > 2:
        star = {"size": 16, "symbol": "star", "color": "white", "line": {"color": INK, "width": 1.5}}
        traces.append(
            _points(
                cloud, axes, np.array([cloud.knee]), "Balanced (the knee)", star | ({"color": INK} if axes.z else {})
            )
        )
    framed = np.flatnonzero(on_front if len(cloud.run.front) > 2 and not overlay else np.ones_like(on_front))
    frame = {
        f"{key}axis": _axis(cloud, name, framed, None if axes.scale in ("", "auto") else key in axes.scale)
        for key, name in axes.spatial.items()
    }
    scene = {"aspectmode": "cube", "camera": {"eye": {"x": 1.5, "y": 1.5, "z": 0.7}, "center": {"z": -0.22}}, **frame}
    look = layout(470, showlegend=True, hovermode="closest", uirevision=repr((axes.spatial, axes.scale)))
    look["modebar"] = {"bgcolor": "rgba(255,255,255,0.9)", "color": MUTED, "activecolor": ACCENT}
    if axes.color and not cloud.column(axes.color).unit:
        look["legend"] |= {"title": {"text": text(label(axes.color)), "side": "top"}}
    look |= {"scene": scene, "margin": dict.fromkeys("lrtb", 0)} if axes.z else {**frame, "dragmode": "select"}
    return {"data": [trace for trace in traces if trace["x"]], "layout": look}


def marker_trace(cloud: Cloud, axes: Axes, design: Design, name: str, filled: bool = False) -> Figure:
    """One design, which need not be among the cloud's."""
    inputs, is_unused = design.evaluation.inputs.values, design.evaluation.is_unused
    values: dict[str, Any] = {path: inputs[path] for path in cloud.variables.keys() & inputs if not is_unused(path)[0]}
    values |= design.outputs
    place = {
        key: numbers([values.get(quantity, np.nan)], unit)
        if (unit := cloud.column(quantity).unit)
        else [text(choice_name(cloud.variables[quantity].field, values.get(quantity, UNUSED)))]
        for key, quantity in axes.spatial.items()
    }
    ring = {"symbol": "circle-open", "size": 10 if axes.z else 20, "line": {"width": 3}}
    marker = {"color": ACCENT, **({"symbol": "diamond", "size": 13} if filled else ring)}
    kind = "scatter3d" if axes.z else "scatter"
    return {"type": kind, "mode": "markers", "name": text(name), "marker": marker, "hoverinfo": "skip", **place}


def add_mark(figure: Figure, trace: Figure) -> None:
    """Among the points already drawn, the browser lays the mark over the plot, and so need not draw that again."""

    def is_among(key: str) -> bool:
        value, others = trace[key][0], [each for old in figure["data"] for each in old[key] if each is not None]
        if isinstance(value, float) and others:
            return bool(min(others) <= value <= max(others))
        return value in others

    if "z" not in trace and is_among("x") and is_among("y"):
        mark = {"x": trace["x"][0], "y": trace["y"][0], "shape": trace["marker"]["symbol"]}
        figure.setdefault("marks", []).append(mark)
    else:
        figure["data"].append(trace | {"showlegend": False})


def parallel_figure(
    cloud: Cloud, names: list[str], kept: Bools, filters: Mapping[str, Filter], chosen: int | None = None
) -> Figure:
    """Lines that pass the filters are shaded by the first goal, and a sample of the others is grey.

    The chosen design comes last, so that its line lies on top.
    """
    dropped, passing = spread(np.flatnonzero(~kept), MOST_DRAWN // 4), spread(np.flatnonzero(kept), MOST_DRAWN // 2)
    marked = np.array([] if chosen is None else [chosen], dtype=np.intp)
    designs = np.concatenate([dropped, passing, marked])
    ranks = np.argsort(np.argsort(-cloud.scores.goals[passing, 0])) / max(len(passing), 1)
    trace = {
        "type": "parcoords",
        "dimensions": [_dimension(cloud, name, designs, filters.get(name)) for name in names],
        "line": {
            "color": [0] * len(dropped) + (0.1 + 0.8 * ranks).round(2).tolist() + [1] * len(marked),
            "colorscale": [[0, "#dde1e7"], [0.1, "#b5e3d2"], [0.5, "#6db8d6"], [0.9, "#3d74b8"], [1, _CHOSEN_LINE]],
            "cmin": 0,
            "cmax": 1,
        },
        "unselected": {"line": {"color": "#dde1e7", "opacity": 0.6}},
        "labelfont": {"size": 11},
        "tickfont": {"size": 11, "color": INK},
        "rangefont": {"size": 1, "color": "rgba(0,0,0,0)"},
    }
    first = [] if cloud.column(names[0]).unit else list(names_of(cloud, names[0]).values())
    left = max([70, *(14 + 6 * len(_shortened(word)) for word in first)])
    return {"data": [trace], "layout": layout(380, margin={"l": left, "r": 50, "t": 92, "b": 20})}


def _dimension(cloud: Cloud, name: str, designs: Ints, wanted: Filter | None) -> dict[str, Any]:
    column = cloud.column(name)
    dimension: dict[str, Any] = {"label": text(title(cloud, name), 12), "name": name}
    if column.unit:
        shown = column.unit.to_display(column.values)
        known = shown[np.isfinite(shown)]
        low, high = (float(known.min()), float(known.max())) if len(known) else (0.0, 0.0)
        room = 0.03 * (high - low or abs(high) or 1.0)
        brush = (
            numbers(np.clip(column.unit.to_display(np.array(wanted)), low - room, high + room))
            if isinstance(wanted, tuple)
            else None
        )
        values = np.nan_to_num(shown[designs], nan=low - room).tolist()
        scale = {"range": [low - room, high + room], "tickformat": ",.4~r", "multiselect": False}
        if (variable := cloud.variables.get(name)) and 0 < variable.count <= _MOST_TICKS:
            scale["tickvals"] = [
                step for step in numbers(variable.steps, column.unit) if abs(step - np.clip(step, low, high)) < room
            ]
        return dimension | scale | {"values": values, "constraintrange": brush}
    words = names_of(cloud, name)
    places = {word: place for place, word in enumerate(words)}
    ranges = [
        [places[word] - 0.25, places[word] + 0.25] for word in words if isinstance(wanted, frozenset) and word in wanted
    ]
    return dimension | {
        "values": [places[word] for word in column.values[designs]],
        "range": [-0.3, len(words) - 0.7],
        "tickvals": list(places.values()),
        "ticktext": [text(_shortened(shown)) if len(words) <= 24 else "" for shown in words.values()],
        "constraintrange": ranges or None,
    }


def _shortened(word: str, most: int = 26) -> str:
    """Names of one family often differ at their ends."""
    return word if len(word) <= most else f"{word[: most - 12]}…{word[-11:]}"
