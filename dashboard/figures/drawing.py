"""A drawing to scale, as SVG. Laying it out in pixels lets every label be moved clear of the others."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from markupsafe import Markup, escape

from dashboard.figures.style import INK, MUTED, KeyColours
from objectives.contract.details import Dimension, Drawing, Point, Shape
from objectives.units import show
from studies.wording import plain

_WIDTH, _HEIGHT, _LINE, _LETTER = 420.0, 320.0, 15.0, 6.6
_FILLS = {"void": "#ffffff", "hot": "#fdc9a6", "water": "#a5dcf5"}
_UNNAMED = "#c4cad3"


@dataclass(frozen=True)
class _Box:
    x: float
    y: float
    half_width: float
    half_height: float

    def meets(self, other: "_Box") -> bool:
        return (
            abs(self.x - other.x) < self.half_width + other.half_width
            and abs(self.y - other.y) < self.half_height + other.half_height
        )


@dataclass(frozen=True)
class Words:
    """A label or a dimension's text, placed in pixels."""

    text: str
    centre: Point
    is_turned: bool
    leader: tuple[Point, Point] | None
    dimension: Dimension | None


class Canvas:
    """A drawing laid out in pixels, with y downward. The files for other programs use the same layout."""

    def __init__(self, points: Sequence[Point], room: float, headroom: float = _HEIGHT, most: float = math.inf) -> None:
        xs, ys = zip(*points, strict=True)
        self._left, self._top = min(xs), max(ys)
        width, height = max(xs) - min(xs), max(ys) - min(ys)
        self.scale = min(1 / (max(width / room, height / min(headroom, 1.2 * room)) or 1.0), most)
        half_width, half_height = width * self.scale / 2, height * self.scale / 2
        self._body = _Box(half_width, half_height, half_width, half_height)
        self._taken: list[_Box] = []
        self.shapes: list[Shape] = []
        self.strokes: list[tuple[tuple[Point, Point], str]] = []
        """The lines of dimensions and labels, each with its colour."""
        self.words: list[Words] = []
        self._polygons: list[str] = []

    def at(self, point: Point) -> Point:
        return (point[0] - self._left) * self.scale, (self._top - point[1]) * self.scale

    def shape(self, shape: Shape, colours: KeyColours) -> None:
        self.shapes.append(shape)
        corners = [self.at(point) for point in shape.points]
        points = " ".join(f"{x:.1f},{y:.1f}" for x, y in corners)
        if shape.style in ("line", "dashed"):
            look = 'stroke-width="1" stroke-dasharray="6 4"' if shape.style == "dashed" else 'stroke-width="2"'
            self._polygons.append(f'<polyline points="{points}" fill="none" stroke="{INK}" {look}/>')
            return
        fill = fill_of(shape, colours)
        # An outline would hide the colour of a foil.
        thin = min(max(along) - min(along) for along in zip(*corners, strict=True)) < 2.5
        edge = f'stroke="{fill}" stroke-width="1.6"' if thin and shape.style != "void" else f'stroke="{MUTED}"'
        title = f"<title>{escape(plain(shape.key))}</title>" if shape.key else ""
        self._polygons.append(f'<polygon points="{points}" fill="{fill}" {edge}>{title}</polygon>')

    def dimension(self, dimension: Dimension, words: str) -> None:
        (x0, y0), (x1, y1) = self.at(dimension.start), self.at(dimension.end)
        length = math.hypot(x1 - x0, y1 - y0) or 1.0
        dx, dy = 4 * (y1 - y0) / length, 4 * (x0 - x1) / length
        ticks = [((x - dx, y - dy), (x + dx, y + dy)) for x, y in ((x0, y0), (x1, y1))]
        self.strokes += [(stroke, INK) for stroke in (((x0, y0), (x1, y1)), *ticks)]
        x, y = (x0 + x1) / 2, (y0 + y1) / 2
        if abs(x1 - x0) >= abs(y1 - y0):
            side = 1 if y > self._body.y else -1
            self.write(words, (x, y), (x, y + 12 * side), side, dimension=dimension)
            return
        side, turned = 1 if x > self._body.x else -1, length > _LETTER * len(words)
        reach = 12 if turned else _LETTER * len(words) / 2 + 8
        self.write(words, (x, y), (x + reach * side, y), 1, turned, dimension)

    def write(
        self,
        words: str,
        anchor: Point,
        wish: Point,
        side: int = -1,
        turned: bool = False,
        dimension: Dimension | None = None,
    ) -> None:
        size = (_LETTER * len(words) / 2 + 2, _LINE / 2)
        places = (_Box(wish[0] + dx, wish[1] + dy, *(size[::-1] if turned else size)) for dx, dy in _shifts(side))
        box = next(place for place in places if not any(place.meets(other) for other in self._taken))
        self._taken.append(box)
        leader = None
        if (box.x, box.y) != wish:
            leader = anchor, (box.x, box.y - math.copysign(box.half_height, box.y - anchor[1]))
            self.strokes.append((leader, MUTED))
        self.words.append(Words(words, (box.x, box.y), turned, leader, dimension))

    def frame(self) -> tuple[float, float, float, float]:
        boxes = [self._body, *self._taken]
        left, top = min(box.x - box.half_width for box in boxes) - 6, min(box.y - box.half_height for box in boxes) - 6
        width = max(box.x + box.half_width for box in boxes) + 6 - left
        height = max(box.y + box.half_height for box in boxes) + 6 - top
        return left, top, width, height

    def svg(self, title: str, widest: float = 0.0) -> Markup:
        """Drawings with the same `widest` shrink alike in columns of equal width, and so keep one scale."""
        left, top, width, height = self.frame()
        share = f'style="max-width:{100 * width / widest:.1f}%" ' if widest else ""
        strokes = [
            f'<path d="M{x0:.1f} {y0:.1f}L{x1:.1f} {y1:.1f}" stroke="{colour}" '
            f'stroke-width="{1 if colour == INK else 0.7}"/>'
            for ((x0, y0), (x1, y1)), colour in self.strokes
        ]
        texts = [
            f'<text transform="translate({each.centre[0]:.1f} {each.centre[1]:.1f}){" rotate(-90)" * each.is_turned}" '
            f'dy="4">{escape(each.text)}</text>'
            for each in self.words
        ]
        return Markup(
            f'<svg class="drawing" role="img" aria-label="{escape(plain(title))}" width="{width:.0f}" {share}'
            f'viewBox="{left:.0f} {top:.0f} {width:.0f} {height:.0f}"><g stroke-width="0.7" stroke-linejoin="round">'
            f"{''.join(self._polygons + strokes)}</g>{''.join(texts)}</svg>"
        )


def _shifts(side: int) -> Iterator[Point]:
    """Ever further from the wished place, first to the given side."""
    yield 0.0, 0.0
    for step in range(1, 10_000):
        yield 0.0, side * step * (_LINE + 1)
        if step > 1:
            yield 0.0, -side * step * (_LINE + 1)


def fill_of(shape: Shape, colours: KeyColours) -> str:
    if shape.style in _FILLS:
        if shape.key and shape.style != "void":
            colours.setdefault(shape.key, _FILLS[shape.style])
        return _FILLS[shape.style]
    return colours[shape.key] if shape.key else _UNNAMED


def _finite(*points: Point) -> bool:
    return bool(points) and all(math.isfinite(x) and math.isfinite(y) for x, y in points)


def laid_out(drawing: Drawing, colours: KeyColours, width: float, height: float, most: float = math.inf) -> Canvas:
    """`most` is the largest scale allowed, in pixels for a metre."""
    shapes = [shape for shape in drawing.shapes if _finite(*shape.points)]
    dimensions = [measure for measure in drawing.dimensions if _finite(measure.start, measure.end)]
    labels = [label for label in drawing.labels if _finite(label.at)]
    points = [point for shape in shapes for point in shape.points]
    points += [end for measure in dimensions for end in (measure.start, measure.end)] + [label.at for label in labels]
    # Labels stand out at the sides. The shapes give way to them, since shrinking the whole would shrink the words.
    for room in (width - 12, 0.85 * width, 0.7 * width, 0.55 * width):
        canvas = Canvas(points or [(0.0, 0.0)], room, height, most)
        for measure in dimensions:
            length = show(math.dist(measure.start, measure.end), drawing.unit)
            canvas.dimension(measure, f"{plain(measure.label)} {length}".strip())
        for label in labels:
            canvas.write(plain(label.text), canvas.at(label.at), canvas.at(label.at))
        if canvas.frame()[2] <= width + 20 or math.isfinite(most):
            break
    for shape in shapes:
        canvas.shape(shape, colours)
    return canvas


def legend_of(drawing: Drawing) -> dict[str, Shape]:
    """A shape for each key."""
    return {shape.key: shape for shape in drawing.shapes if shape.key and _finite(*shape.points)}


def _legend(drawing: Drawing, colours: KeyColours) -> Markup:
    items = Markup().join(
        Markup('<li><i class="{}"></i>{}</li>').format(shape.style, plain(key))
        if shape.style in ("line", "dashed")
        else Markup('<li><i style="background:{}"></i>{}</li>').format(fill_of(shape, colours), plain(key))
        for key, shape in legend_of(drawing).items()
    )
    return Markup('<ul class="legend">{}</ul>').format(items)


def drawing_svg(
    drawing: Drawing, colours: KeyColours | None = None, width: float = _WIDTH, height: float = _HEIGHT
) -> Markup:
    """The picture and its legend, with all words escaped."""
    colours = KeyColours() if colours is None else colours
    return laid_out(drawing, colours, width, height).svg(drawing.title) + _legend(drawing, colours)


def thumbnail_svg(drawing: Drawing, colours: KeyColours, size: float = 96.0) -> Markup:
    """The shapes alone."""
    return laid_out(replace(drawing, dimensions=(), labels=()), colours, size, size).svg(drawing.title)


def to_one_scale(drawings: Sequence[Drawing | None], width: float, height: float = _HEIGHT) -> list[Markup]:
    """For columns of equal width: each drawing at the largest scale at which all of them fit."""
    colours, known = KeyColours(), [each for each in drawings if each]
    scale = min((laid_out(each, colours, width, height).scale for each in known), default=1.0)
    canvases = [laid_out(each, colours, width, height, scale) if each else None for each in drawings]
    widest = max((canvas.frame()[2] for canvas in canvases if canvas), default=0.0)
    return [
        canvas.svg(each.title, widest) + _legend(each, colours) if canvas and each else Markup()
        for each, canvas in zip(drawings, canvases, strict=True)
    ]
