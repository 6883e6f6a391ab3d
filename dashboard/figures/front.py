"""The designs of a run as a Pareto plot."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from dashboard.figures.style import ACCENT, INK, LINES, Figure, axis, layout, log_ticks, numbers, text
from objectives.arrays import Bools, Ints
from objectives.unreached import Unreached
from studies.analysis.front_summary import most_conflicting
from studies.analysis.overlay import Overlay
from studies.designs.design import Design
from studies.runs.plot_data import UNUSED, Cloud, sample
from studies.wording import choice_name, label, with_unit

MOST_DRAWN = 800
"""Of each kind of point. More would show nothing new; filters, counts and downloads use every design."""
_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "cross")
_LOG_RATIO = 200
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
    zoom: str = ""
    """With "1", the axes span only the designs that pass the filters."""

    @staticmethod
    def of(cloud: Cloud, asked: Mapping[str, str]) -> "Axes":
        """Those asked for, or else the two goals that conflict most; a lone goal stands against a variable."""
        goals = cloud.goals
        choices = [path for path, variable in cloud.variables.items() if variable.options and variable.count > 1]
        builds = [path for path in choices if cloud.variables[path].is_alternatives]
        amounts = [path for path, variable in cloud.variables.items() if not variable.options and path not in goals]
        if len(goals) > 1:
            y, x = (goals[position] for position in most_conflicting(cloud.run.front.goals))
        else:
            x, y = [*amounts, *cloud.variables, *goals][0], goals[0]
        default = {
            "x": x,
            "y": y,
            "z": "",
            "color": next(each for each in (*builds, *goals, *choices, "") if each not in (x, y)),
        }
        chosen = {key: name if (name := asked.get(key, "")) in cloud.names else default[key] for key in default}
        chosen["scale"] = scale if (scale := asked.get("scale", "")) in SCALES else "auto"
        chosen["zoom"] = asked.get("zoom", "")
        return Axes(**chosen | ({"color": ""} if asked.get("color") == "none" else {}))

    @property
    def spatial(self) -> dict[str, str]:
        return {"x": self.x, "y": self.y} | ({"z": self.z} if self.z else {})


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


def _shaded(cloud: Cloud, axes: Axes, designs: Ints) -> dict[str, Any]:
    return {"color": _values(cloud, axes.color, designs), "colorscale": "Viridis"}


def _front_traces(cloud: Cloud, axes: Axes, designs: Ints, name: str) -> list[dict[str, Any]]:
    marker = {"size": 8 if len(designs) > 60 else 11, "color": LINES[0]}
    if not axes.color or not len(designs):
        return [_points(cloud, axes, designs, name, marker)]
    column = cloud.column(axes.color)
    if column.unit:
        known = np.isfinite(column.values[designs])
        bar = {"title": {"text": text(title(cloud, axes.color)), "side": "right"}, "thickness": 12, "outlinewidth": 0}
        # The outline keeps the darkest points visible on a dark page.
        shaded = (
            marker | _shaded(cloud, axes, designs[known]) | {"colorbar": bar, "line": {"color": "#8a94a3", "width": 1}}
        )
        return [
            _points(cloud, axes, designs[known], name, shaded),
            _points(cloud, axes, designs[~known], f"{label(axes.color)} {UNUSED}", marker | {"color": "#8a94a3"}),
        ]
    return [
        _points(
            cloud,
            axes,
            designs[column.values[designs] == word],
            choice,
            marker | {"color": LINES[number % len(LINES)], "symbol": _SYMBOLS[number % len(_SYMBOLS)]},
        )
        for number, (word, choice) in enumerate(names_of(cloud, axes.color).items())
    ]


def _overlay_trace(overlay: Overlay, axes: Axes, most: int) -> dict[str, Any]:
    """Open marks that are larger than the run's own, so that a design which both runs have shows as both."""
    cloud, designs = overlay.cloud, sample(np.flatnonzero(overlay.kept), overlay.kept, most)
    marker = {"size": 15, "color": INK, "symbol": "diamond-open"}
    if overlay.has(axes.color) and cloud.column(axes.color).unit:
        marker |= _shaded(cloud, axes, designs)
    trace = _points(cloud, axes, designs, f"Run {overlay.name}", marker, customdata=None)
    return trace | {"hovertemplate": f"<b>{trace['name']}</b><br>{trace['hovertemplate'].partition('<br>')[2]}"}


def pareto_figure(
    cloud: Cloud, axes: Axes, kept: Bools | None = None, overlay: Overlay | None = None, most: int = MOST_DRAWN
) -> Figure:
    """In a flat plot the browser fades the designs that the filters drop, so a brush needs no redrawing."""
    everything = np.ones(len(cloud), dtype=bool)
    kept = everything if kept is None else kept
    bright = kept if axes.z else everything
    on_front, feasible = np.arange(len(cloud)) < len(cloud.run.front), cloud.scores.violation == 0
    backdrop = {
        "Infeasible": (bright & ~feasible, {"size": 6, "color": "#c3c9d2", "symbol": "x"}),
        "Dominated": (bright & feasible & ~on_front, {"size": 6, "color": "#98a2b0"}),
        "Filtered out": (~bright & on_front, {"size": 5, "color": "#dde1e7"}),
    }
    traces = [
        _points(cloud, axes, sample(np.flatnonzero(where), kept, most // 2), name, marker)
        for name, (where, marker) in backdrop.items()
    ]
    name = f"Run {cloud.run.folder.name} (this one)" if overlay else "On the front"
    traces += _front_traces(cloud, axes, sample(cloud.on_front(bright), kept, most, list(cloud.highlights)), name)
    if overlay:
        traces.append(_overlay_trace(overlay, axes, most))
        shaded = [trace["marker"] for trace in traces if "colorscale" in trace["marker"]]
        shades = [shade for marker in shaded for shade in marker["color"] if shade is not None]
        for marker in shaded:
            marker |= {"cmin": min(shades, default=0), "cmax": max(shades, default=1)}
    if cloud.knee is not None and len(cloud.run.front) > 2:
        star = {"size": 16, "symbol": "star", "color": "white", "line": {"color": INK, "width": 1.5}}
        traces.append(
            _points(
                cloud, axes, np.array([cloud.knee]), "Balanced (the knee)", star | ({"color": INK} if axes.z else {})
            )
        )
    usual = on_front if len(cloud.run.front) > 2 and not overlay else everything
    framed = np.flatnonzero(kept if axes.zoom == "1" else usual)
    frame = {
        f"{key}axis": _axis(cloud, name, framed, None if axes.scale in ("", "auto") else key in axes.scale)
        for key, name in axes.spatial.items()
    }
    scene = {"aspectmode": "cube", "camera": {"eye": {"x": 1.5, "y": 1.5, "z": 0.7}, "center": {"z": -0.22}}, **frame}
    look = layout(470, showlegend=True, hovermode="closest", uirevision=repr((axes.spatial, axes.scale)))
    if axes.color and not cloud.column(axes.color).unit:
        heading = f"{label(axes.color)} in {cloud.run.folder.name}" if overlay else label(axes.color)
        look["legend"] |= {"title": {"text": text(heading), "side": "top"}}
    look |= {"scene": scene, "margin": dict.fromkeys("lrtb", 0)} if axes.z else frame
    return {"data": [trace for trace in traces if trace["x"]], "layout": look}


def marker_trace(cloud: Cloud, axes: Axes, design: Design, name: str, filled: bool = False) -> Figure:
    """One design, which need not be among the cloud's."""
    inputs, is_unused = design.evaluation.inputs.values, design.evaluation.is_unused
    paths = {each.path: each.input_path for each in cloud.variables.values() if each.is_in_force(inputs)}
    values: dict[str, Any] = {
        name: inputs[path] for name, path in paths.items() if path in inputs and not is_unused(path)[0]
    }
    values |= {name: value for name, value in design.outputs.items() if not isinstance(value, Unreached)}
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
