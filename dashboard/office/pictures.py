"""Drawings, plots and maps as PNG images, for a document that can run no script."""

import io
import textwrap
import warnings
from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Polygon
from matplotlib.patheffects import withStroke
from matplotlib.text import Text
from matplotlib.ticker import LogFormatter

from dashboard.figures.drawing import fill_of, laid_out, legend_of
from dashboard.figures.style import BROKEN, GRID, INK, LINES, MUTED, KeyColours
from objectives.arrays import Floats
from objectives.contract.details import Axis, Drawing, Map, Plot, Points
from studies.output.table_writer import printable
from studies.wording import plain, with_unit

DOTS_PER_INCH = 200
_PIXELS_PER_INCH, _FONT_SIZE = 100.0, 8.0
_DASHES = ("--", ":", "-.")


def drawing_png(drawing: Drawing, colours: KeyColours) -> bytes:
    canvas = laid_out(drawing, colours, 560.0, 340.0)
    left, top, width, height = canvas.frame()
    figure = Figure((width / _PIXELS_PER_INCH, height / _PIXELS_PER_INCH))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(left, left + width), ylim=(top + height, top))
    axes.set_axis_off()
    for order, shape in enumerate(canvas.shapes):
        points = np.array([canvas.at(point) for point in shape.points])
        if shape.style in ("line", "dashed"):
            axes.add_line(_line(shape.style, points)).set_zorder(order)
            continue
        fill = fill_of(shape, colours)
        # An outline would hide the colour of a foil.
        is_thin = np.ptp(points, axis=0).min() < 2.5 and shape.style != "void"
        edge, thickness = (fill, 1.1) if is_thin else (MUTED, 0.5)
        axes.add_artist(Polygon(points, facecolor=fill, edgecolor=edge, linewidth=thickness, zorder=order))
    above = len(canvas.shapes)
    for stroke, colour in canvas.strokes:
        axes.plot(*zip(*stroke, strict=True), color=colour, linewidth=0.6, zorder=above)
    for words in canvas.words:
        halo = [withStroke(linewidth=2, foreground="white")]
        text = axes.text(*words.centre, printable(words.text), ha="center", va="center", path_effects=halo)
        text.set(rotation=90 * words.is_turned, zorder=above + 1)
    keys = legend_of(drawing)
    samples = [
        _line(shape.style, np.empty((0, 2)))
        if shape.style in ("line", "dashed")
        else Patch(facecolor=fill_of(shape, colours), edgecolor=MUTED, linewidth=0.5)
        for shape in keys.values()
    ]
    _legend(axes, samples, list(keys), 0.0)
    return _png(figure)


def plot_png(plot: Plot, colours: KeyColours) -> bytes:
    figure, axes = _chart(plot.x, plot.y)
    axes.grid(color=GRID, linewidth=0.5)
    samples: dict[str, Artist] = {}
    for band in plot.bands:
        ends = _shown(plot.x, [band.start, band.end])
        samples[band.label] = axes.axvspan(*ends, color=colours[band.key or band.label], alpha=0.35, linewidth=0)
    for number, series in enumerate(plot.series):
        limits = sum(other.style == "limit" for other in plot.series[:number])
        (line,) = axes.plot(
            _shown(plot.x, series.x), _shown(plot.y, series.y), color=LINES[(number - limits) % len(LINES)]
        )
        if series.style == "limit":
            line.set(color=BROKEN, linestyle=_DASHES[limits % len(_DASHES)], linewidth=1.1)
        elif series.style == "points":
            line.set(linestyle="none", marker="o", markersize=4)
        elif number - limits >= len(LINES):
            line.set_linestyle("--")
        samples[series.name] = line
    _legend(axes, list(samples.values()), list(samples), -0.2)
    return _png(figure)


def map_png(field: Map) -> bytes:
    figure, axes = _chart(field.x, field.y)
    values = field.z.unit.to_display(np.asarray(field.values, dtype=float))
    mesh = axes.pcolormesh(_shown(field.x, field.xs), _shown(field.y, field.ys), values, cmap="plasma")
    figure.colorbar(mesh, label=_title(field.z))
    for shape in field.outlines:
        xs, ys = zip(*shape.points, strict=True)
        points = np.column_stack([_shown(field.x, xs), _shown(field.y, ys)])
        covers, is_closed = shape.style in ("hot", "void"), shape.style not in ("line", "dashed")
        axes.add_artist(Polygon(points, closed=is_closed, fill=covers, facecolor="white", edgecolor=INK, linewidth=0.5))
    if field.outlines:
        axes.set_aspect("equal")
    return _png(figure)


def _line(style: str, points: Floats) -> Line2D:
    is_dashed = style == "dashed"
    return Line2D(*points.T, color=INK, linewidth=0.7 if is_dashed else 1.3, linestyle="--" if is_dashed else "-")


def _shown(axis: Axis, values: Points) -> Floats:
    return axis.unit.to_display(np.asarray(values, dtype=float))


def _title(axis: Axis) -> str:
    return textwrap.fill(printable(with_unit(plain(axis.label), axis.unit, axis.estimate)), 45)


def _chart(x: Axis, y: Axis) -> tuple[Figure, Axes]:
    figure = Figure((6.2, 2.8))
    axes = figure.add_subplot(xlabel=_title(x), ylabel=_title(y))
    axes.tick_params(labelsize=_FONT_SIZE)
    for declared, axis, set_scale in ((x, axes.xaxis, axes.set_xscale), (y, axes.yaxis, axes.set_yscale)):
        if declared.log:
            set_scale("log")
            axis.set_major_formatter("{x:g}")
            axis.set_minor_formatter(LogFormatter())
    return figure, axes


def _legend(axes: Axes, samples: Sequence[Artist], names: Sequence[str], below: float) -> None:
    if samples:
        labels = [textwrap.fill(printable(plain(name)), 42) for name in names]
        axes.legend(samples, labels, loc="upper center", bbox_to_anchor=(0.5, below), ncols=2, frameon=False)


def _png(figure: Figure) -> bytes:
    for text in figure.findobj(Text):
        # Between two dollar signs, Matplotlib would read a formula.
        text.set(parse_math=False, fontsize=_FONT_SIZE)
    buffer = io.BytesIO()
    with warnings.catch_warnings():
        # A letter that the font lacks is drawn as a box, and the tables have the same name as text.
        warnings.simplefilter("ignore", UserWarning)
        figure.savefig(buffer, format="png", dpi=DOTS_PER_INCH, bbox_inches="tight", pad_inches=0.05)
    return buffer.getvalue()
