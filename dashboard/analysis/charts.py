"""The figures that only analyses need: tornado, the ranking of variables, and contours with the limits drawn in."""

from dataclasses import replace
from typing import Any

import numpy as np

from dashboard.figures.charts import colour_bar
from dashboard.figures.style import BROKEN, INK, LINES, Figure, axis, layout, numbers, text
from studies.analysis.ranking import Ranking
from studies.analysis.sweep import Sweep
from studies.analysis.tornado import Tornado
from studies.wording import amount, label, lower, plain, with_unit

_ROW, _FRAME = 34, 96
_MOST_VARIABLES = 12
_DASHES = ("solid", "dash", "dot", "dashdot")


def figure_name(path: str, is_catalog: bool) -> str:
    id, _, name = path.partition(".")[2].rpartition(".")
    return f"{plain(id)}: {lower(name)}" if is_catalog else label(path)


def _bars(names: list[str], traces: list[dict[str, Any]], across: dict[str, Any], **more: Any) -> Figure:
    rows: dict[str, Any] = {
        "tickvals": list(range(len(names))),
        "ticktext": names,
        "autorange": "reversed",
        "showgrid": False,
    }
    return {
        "data": [{"type": "bar", "orientation": "h", "y": rows["tickvals"], **trace} for trace in traces],
        "layout": layout(_FRAME + _ROW * len(names), xaxis=across, yaxis=axis("", **rows), showlegend=True, **more),
    }


def tornado_figure(tornado: Tornado, output: str) -> Figure:
    bars, study = tornado.longest(output), tornado.design.study
    unit, nominal = study.unit(output), tornado.design.outputs[output]
    base = unit.to_display(nominal)
    traces = [
        {
            "name": name,
            "base": base,
            "x": [unit.to_display(value) - base for value in values],
            "marker": {"color": colour},
            "opacity": 0.85,
            "hovertext": [amount(value, unit) for value in values],
            "hoverinfo": "text+name",
        }
        for name, colour, values in (
            ("at its low", LINES[0], [bar.at_low for bar in bars]),
            ("at its high", LINES[1], [bar.at_high for bar in bars]),
        )
    ]
    names = [
        text(figure_name(bar.path, not study.model.field(bar.path)) + " " + bar.swing.replace(" ", "\u00a0"), 36)
        for bar in bars
    ]
    line = {
        "type": "line",
        "x0": base,
        "x1": base,
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "line": {"color": INK, "width": 1},
    }
    title = with_unit(label(output), unit, output in tornado.design.estimates)
    return _bars(names, traces, axis(title), barmode="overlay", shapes=[line])


def ranking_figure(ranking: Ranking, output: str) -> Figure:
    effects, unit = [each for each in ranking.effects[output] if each.change][:_MOST_VARIABLES], ranking.unit(output)
    trace = {
        "x": numbers([each.change for each in effects], unit),
        "marker": {"color": LINES[0]},
        "hovertemplate": "%{x:.2~g}<extra></extra>",
    }
    across = axis(with_unit("Average change", unit, True), rangemode="tozero")
    figure = _bars([text(label(each.variable), 30) for each in effects], [trace], across)
    figure["layout"]["showlegend"] = False
    return figure


def contour_figure(sweep: Sweep, output: str) -> Figure:
    """The side of each limit that breaks it is veiled."""
    (x, y), unit = sweep.swept, sweep.design.study.unit(output)
    plane = {"type": "contour", "x": numbers(x.numbers, x.unit), "y": numbers(y.numbers, y.unit)}
    titles = [with_unit(label(each.axis.label), each.unit) for each in (x, y)]
    hover = [f"{text(title)}: %{{{key}:.4~g}}" for key, title in zip("xy", titles, strict=True)]
    data: list[dict[str, Any]] = [
        {
            **plane,
            "z": numbers(sweep.grid(sweep.evaluation[output]), unit),
            "colorscale": "Viridis",
            "line": {"width": 0.5, "color": "white"},
            "colorbar": colour_bar(replace(sweep.axis_of(output), label=label(output))),
            "hovertemplate": "<br>".join([*hover, "%{z:.5~g}<extra></extra>"]),
        }
    ]
    broken = {name: each for name, each in sweep.evaluation.violations.items() if (each > 0).any()}
    for count, (name, violation) in enumerate(broken.items()):
        declared = sweep.design.study.model.limit(name)
        graded = name in sweep.design.study.limits or (declared and not declared.yes_no)
        values = np.clip(violation, -1e3, 1e3) if graded else np.where(violation > 0, 1.0, -1.0)
        data.append(
            {
                **plane,
                "z": numbers(sweep.grid(values)),
                "name": text(f"breaks {label(name).lower()}"),
                "contours": {"type": "constraint", "operation": "<=", "value": 0},
                "fillcolor": "rgba(255,255,255,0.55)",
                "line": {"color": BROKEN, "width": 2, "dash": _DASHES[count % len(_DASHES)]},
                "showlegend": True,
                "hoverinfo": "skip",
            }
        )
    if all(each.numbers[0] <= each.own <= each.numbers[-1] for each in (x, y)):
        marker = {"color": "white", "size": 11, "line": {"color": INK, "width": 2}}
        place = {"x": numbers([x.own], x.unit), "y": numbers([y.own], y.unit), "cliponaxis": False}
        data.append({"type": "scatter", "mode": "markers", "name": "this design", "marker": marker, **place})
    axes = {
        key: axis(title, each.log, range=numbers(np.log10(ends) if each.log else ends))
        for key, title, each in zip(("xaxis", "yaxis"), titles, (x, y), strict=True)
        for ends in [each.unit.to_display(each.numbers[[0, -1]])]
    }
    return {"data": data, "layout": layout(380, showlegend=True, **axes)}
