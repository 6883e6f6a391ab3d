"""A design's drawings for a CAD program: side by side in model space, at full size, in millimetres or inches."""

import io
import math
import re
import textwrap
from collections.abc import Sequence

import ezdxf.colors
import numpy as np
from ezdxf.document import Drawing as Document
from ezdxf.enums import MTextEntityAlignment
from ezdxf.filemanagement import new
from ezdxf.math import Vec2
from ezdxf.units import IN, MM
from ezdxf.zoom import extents

from dashboard.figures import KeyColours
from dashboard.figures.drawing import Canvas, Words, fill_of, laid_out, legend_of
from dashboard.office import remarks
from objectives.contract.details import Drawing, Point, Shape
from objectives.errors import InputError
from objectives.units import LENGTH, current_system
from studies.designs.design import Design
from studies.output.table_writer import printable
from studies.wording import plain

_TEXT, _LINE, _GAP = 8.5, 15.0, 50.0
"""The height of capitals, the pitch of lines and the gap between drawings, in the pixels of the layout."""
_OUTLINES, _FILLS, _DIMENSIONS, _LABELS = "Outlines", "Fills", "Dimensions", "Text"
_FIXED_LAYERS = (_OUTLINES, _FILLS, _DIMENSIONS, _LABELS, "0", "Defpoints")
_LEAST_CORNERS_OF_A_CIRCLE = 32
_NO_SCALE = " (not to scale)"


def dxf_bytes(design: Design, name: str) -> bytes:
    drawings = design.details.drawings
    if not drawings:
        raise InputError("", "this design has no drawing for a .dxf file", "Write the build sheet as .html or .xlsx.")
    document = new("R2013", setup=["linetypes"], units=IN if current_system() == "us" else MM)
    document.styles.get("Standard").dxf.font = "arial.ttf"
    for layer in (_OUTLINES, _FILLS, _DIMENSIONS, _LABELS):
        document.layers.add(layer)
    colours, left, views = KeyColours(), 0.0, list[_View]()
    for drawing in drawings:
        canvas = laid_out(drawing, colours, 640.0, 480.0)
        # A diagram has no true size, so its words get the size of those in the first drawing.
        pixel = views[0].pixel if drawing.is_diagram and views else LENGTH.to_display(1 / canvas.scale)
        views.append(_View(document, canvas, left, pixel))
        left = views[-1].draw(drawing, colours)
    lines = [design.study.title, f"{name}: {remarks.verdict(design)}", f"Full size. Unit of length: {LENGTH.label()}."]
    lines += [*remarks.warnings(design), *remarks.caveats(design)]
    wrapped = [part for line in lines for part in textwrap.wrap(line, 110)]
    views[0].paragraph(wrapped, Vec2(0, (len(wrapped) + 4) * _LINE * views[0].pixel))
    extents(document.modelspace())
    stream = io.StringIO()
    document.write(stream)
    return document.encode(stream.getvalue())


def literal(text: str) -> str:
    """Text in which a CAD program finds no code. An empty group breaks those codes that have no escape."""
    escapes = {"\\": "\\\\{}", "{": "\\{", "}": "\\}", "^": "^ ", "%": "%{}", "<": "<{}", "\n": " ", "\t": " "}
    return printable(text).translate(str.maketrans(escapes))


class _View:
    """One drawing, with the top left corner of its frame at (`left`, 0). A `pixel` is a length in the file."""

    def __init__(self, document: Document, canvas: Canvas, left: float, pixel: float) -> None:
        self.document, self.space, self.canvas, self.pixel = document, document.modelspace(), canvas, pixel
        self._frame, self._left = canvas.frame(), left

    def of_pixels(self, point: Point) -> Vec2:
        return Vec2(self._left + (point[0] - self._frame[0]) * self.pixel, (self._frame[1] - point[1]) * self.pixel)

    def at(self, point: Point) -> Vec2:
        return self.of_pixels(self.canvas.at(point))

    def draw(self, drawing: Drawing, colours: KeyColours) -> float:
        """Returns where the next drawing may begin."""
        for shape in self.canvas.shapes:
            self._shape(shape, [self.at(point) for point in shape.points], colours)
        for words in self.canvas.words:
            self._words(words, drawing.is_diagram)
        title = textwrap.wrap(plain(drawing.title).removesuffix(_NO_SCALE) + _NO_SCALE * drawing.is_diagram, 70)
        below = Vec2(self._left, -(self._frame[3] + _LINE) * self.pixel)
        self.paragraph(title, below)
        keys = legend_of(drawing)
        for row, (key, shape) in enumerate(keys.items(), len(title) + 1):
            corner = below - Vec2(0, row * _LINE * self.pixel)
            square = [corner + Vec2(x, -y) * _TEXT * self.pixel for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]
            self._shape(Shape((), "", shape.style), square[:2] if _is_line(shape) else square, colours, shape)
            self.paragraph([plain(key)], corner + Vec2(_LINE * self.pixel, 0))
        widest = max(len(line) + 3 for line in (*title, *map(plain, keys))) * 0.75 * _TEXT if title or keys else 0.0
        return self._left + (max(self._frame[2], widest) + _GAP) * self.pixel

    def paragraph(self, lines: Sequence[str], corner: Vec2) -> None:
        text = self.space.add_mtext("\\P".join(map(literal, lines)), {"layer": _LABELS})
        text.dxf.char_height = _TEXT * self.pixel
        text.set_location(corner, attachment_point=MTextEntityAlignment.TOP_LEFT)

    def _layer(self, shape: Shape) -> str:
        """Each material has a layer of its own."""
        name = re.sub(r'[<>/\\":;?*|=,`^%\s]+', " ", printable(plain(shape.key)))[:200].strip() or _OUTLINES
        if shape.key and name.lower() in map(str.lower, _FIXED_LAYERS):
            name += " (part)"
        if name not in self.document.layers:
            self.document.layers.add(name)
        return name

    def _shape(self, shape: Shape, points: list[Vec2], colours: KeyColours, sample_of: Shape | None = None) -> None:
        look: dict[str, str | float] = {"layer": _LABELS if sample_of else self._layer(shape)}
        if shape.style == "dashed":
            look |= {"linetype": "DASHED", "ltscale": 6 * self.pixel}
        if _is_line(shape):
            self.space.add_lwpolyline(points, dxfattribs=look)
            return
        fill = self.space.add_hatch(dxfattribs={"layer": _FILLS})
        fill.rgb = ezdxf.colors.RGB.from_hex(fill_of(sample_of or shape, colours))
        fill.paths.add_polyline_path(points)
        centre = Vec2.sum(points) / len(points)
        radii = [point.distance(centre) for point in points]
        if len(points) >= _LEAST_CORNERS_OF_A_CIRCLE and np.ptp(radii) < 1e-9 * radii[0]:
            self.space.add_circle(centre, radii[0], dxfattribs=look)
        else:
            self.space.add_lwpolyline(points, close=True, dxfattribs=look)

    def _words(self, words: Words, is_diagram: bool) -> None:
        centre, measure = self.of_pixels(words.centre), words.dimension
        if words.leader:
            layer = _DIMENSIONS if measure else _LABELS
            self.space.add_line(
                self.of_pixels(words.leader[0]), self.of_pixels(words.leader[1]), dxfattribs={"layer": layer}
            )
        if not measure or is_diagram or not math.dist(measure.start, measure.end):
            text = self.space.add_mtext(literal(words.text), {"layer": _LABELS, "char_height": _TEXT * self.pixel})
            text.set_location(centre, 90 * words.is_turned, MTextEntityAlignment.MIDDLE_CENTER)
            return
        start, end = self.at(measure.start), self.at(measure.end)
        style = {"dimtxt": _TEXT * self.pixel, "dimtsz": 4 * self.pixel, "dimgap": 2 * self.pixel, "dimlfac": 1.0}
        style |= {"dimse1": 1, "dimse2": 1, "dimdsep": ord("."), "dimzin": 8, "dimtad": 0, "dimtmove": 2}
        style["dimdec"] = max(3 if current_system() == "us" else 1, 2 - math.floor(math.log10(start.distance(end))))
        dimension = self.space.add_linear_dim(
            base=start,
            p1=start,
            p2=end,
            location=centre,
            angle=(end - start).angle_deg,
            text=f"{literal(plain(measure.label))} <>".strip(),
            text_rotation=90 * words.is_turned,
            dimstyle="Standard",
            override=style,
            dxfattribs={"layer": _DIMENSIONS},
        )
        dimension.set_location(centre, leader=False, relative=False)
        dimension.render()


def _is_line(shape: Shape) -> bool:
    return shape.style in ("line", "dashed")
