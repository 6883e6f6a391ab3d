"""Parallel coordinates, for `templates/explore.html` to draw as SVG. Plotly's take many frames to follow a brush."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from dashboard.figures.front import MOST_DRAWN, names_of, title
from dashboard.figures.style import round_values
from objectives.arrays import Bools
from objectives.units import figure
from studies.runs.plot_data import Cloud, sample

_MOST_WIDTH, _TICKS = 12, 8
_LINES, _LINE_LETTERS = 28, 17
"""The room for the names along one axis."""


@dataclass(frozen=True)
class ParallelAxis:
    name: str
    title: str
    low: float
    span: float
    """With `low`, its extent: in SI, or in the places of words."""
    labels: list[tuple[float, str]]
    """Each with its height, as a share of the axis."""
    width: int = 1
    """Words get twice the room of numbers."""


def _axis(cloud: Cloud, name: str) -> ParallelAxis:
    column = cloud.column(name)
    if not column.unit:
        words = list(names_of(cloud, name).values())
        if 2 * len(words) > _LINES:  # each has one line, and the names of one family differ at their ends
            words = [word if len(word) <= _LINE_LETTERS else f"…{word[1 - _LINE_LETTERS :]}" for word in words]
        labels = [((place + 0.5) / len(words), word) for place, word in enumerate(words)][:: len(words) // _LINES + 1]
        return ParallelAxis(name, title(cloud, name), -0.5, len(words), labels, width=2)
    known = np.unique(column.values[np.isfinite(column.values)])
    least, greatest = known[[0, -1]].tolist() if len(known) else (0.0, 0.0)
    room = 0.04 * (greatest - least or abs(least) or 1.0)
    low, span = least - room, greatest - least + 2 * room
    ticks = round_values(column.unit.to_display(low), column.unit.to_display(low + span), _TICKS)
    if 1 < len(known) <= 2 * _TICKS and np.diff(known).min() > span / _LINES:
        ticks = column.unit.to_display(known).tolist()
    labels = [((column.unit.from_display(tick) - low) / span, figure(tick)) for tick in ticks]
    return ParallelAxis(name, title(cloud, name), low, span, labels)


def parallel_coordinates(cloud: Cloud, kept: Bools, chosen: int | None) -> dict[str, Any]:
    """The lines have their rank in the first goal, from 0 for the worst to 1. The chosen design comes last."""
    spans = np.ptp(cloud.scores.rows, axis=0) if len(cloud) else np.zeros(len(cloud.variables))
    varied = [path for path, span in zip(cloud.variables, spans, strict=True) if span and path not in cloud.goals]
    axes = [_axis(cloud, name) for name in (*varied, *cloud.goals)]
    while sum(axis.width for axis in axes) > _MOST_WIDTH:
        del axes[-len(cloud.goals) - 1]
    designs = sample(np.arange(len(cloud)), kept, MOST_DRAWN // 2)
    designs = designs if chosen is None else np.append(designs, chosen)
    heights = np.column_stack([(cloud.numbers(axis.name)[designs] - axis.low) / axis.span for axis in axes])
    depths = (1000 * (1 - np.nan_to_num(heights, posinf=1.0))).round().astype(int).tolist()
    *lefts, width = np.cumsum([0, *(axis.width for axis in axes)]).tolist()
    points = [" ".join(map("{},{}".format, lefts, line)) for line in depths]
    ranks = (np.argsort(np.argsort(-cloud.scores.goals[designs, 0])) / max(len(designs), 1)).tolist()
    lines = list(zip((designs + 1).tolist(), points, ranks, strict=True))
    return {"axes": axes, "width": width, "lines": lines, "left_out": len(varied) + len(cloud.goals) - len(axes)}
