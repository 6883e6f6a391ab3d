"""The drawings of a cut list: a course of each kind, each face that has joints, and each sheet with its panels."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, pairwise

from objectives.contract.details import Dimension, Drawing, Label, Point, Shape, rectangle
from objectives.models.lining.ordering.cutting import Layout, Pattern, Piece, face_size, pieces_in
from objectives.models.lining.ordering.faces import Body, Face
from objectives.models.lining.ordering.stock import MILLIMETRE
from objectives.models.lining.ordering.words import counted, ply_name, unit_name

_MARGIN = 0.06
"""The distance of a measure from the drawing, as a share of the drawing's size."""
_MOST_LABELLED = 60
"""In a drawing with more pieces, each mark is written only once."""

Marks = Mapping[Piece, str]
_Drawn = tuple[Piece, list[Point]]


def drawings(body: Body, layout: Layout, marks: Marks) -> Iterator[Drawing]:
    """Each is made only when it is asked for."""
    alike: dict[object, list[Face]] = {}
    for ply, group in groupby(layout.faces, key=lambda face: face.ply):
        if ply.stock is None:
            continue
        faces = list(group)
        if ply.stock.kind == "brick" and ply.coat.stack == "layers":
            if walls := [face for face in faces if face.turns]:
                yield from _courses(body, walls, marks)
            faces = [face for face in faces if not face.turns]
        for face in faces:
            if len(face.rows) > 1 or len(face.rows[0].joints) > 2 or (face.outline and body.sides):
                alike.setdefault((ply.stock, ply.is_thinned, face.rows), []).append(face)
    for faces in alike.values():
        yield _face(body, faces, marks)
    for pattern in layout.patterns:
        # The cut list says all that there is to say about a board that gives one piece.
        if pattern.stock.kind != "brick" and len(pattern.placed) > 1:
            yield _sheet(pattern, marks)


def _courses(body: Body, walls: Sequence[Face], marks: Marks) -> Iterator[Drawing]:
    kinds: dict[object, list[int]] = {}
    for number, rows in enumerate(zip(*(wall.rows for wall in walls), strict=True)):
        height = round((rows[0].top - rows[0].bottom) / MILLIMETRE)
        kinds.setdefault((height, *(row.joints for row in rows)), []).append(number)
    for numbers in kinds.values():
        drawn = [each for wall in walls for each in in_plan(wall, numbers[0])]
        shown = [str(number + 1) for number in numbers]
        listed = ", ".join(shown) if len(shown) <= 4 else f"{shown[0]}, {shown[1]}, … {shown[-1]}"
        noun = "course" if body.geometry == "box" or body.is_standing else "ring"
        title = f"{ply_name(body, walls[0].ply)}: {noun}{'s' if len(shown) > 1 else ''} {listed}"
        yield _drawing(title[0].upper() + title[1:], drawn, marks, [point for _, points in drawn for point in points])


def in_plan(wall: Face, course: int) -> Iterator[_Drawn]:
    row, far = wall.rows[course], wall.near + wall.ply.thickness
    pieces, slope = pieces_in(wall, row), math.tan(wall.mitre)
    between_mitres = [(0.0, 0.0), (far, -far * slope), (far, far * slope)]
    for piece, (start, end) in zip(pieces, pairwise(row.joints), strict=True):
        points = rectangle(wall.near, start, far, end)
        points = clipped(points, between_mitres) if wall.mitre else points
        for turn in wall.turns:
            cos, sin = math.cos(turn), math.sin(turn)
            yield piece, [(x * cos - y * sin, x * sin + y * cos) for x, y in points]


def _face(body: Body, faces: Sequence[Face], marks: Marks) -> Drawing:
    face, drawn = faces[0], []
    for row in face.rows:
        for piece, (start, end) in zip(pieces_in(face, row), pairwise(row.joints), strict=True):
            points = rectangle(start, row.bottom, end, row.top)
            drawn.append((piece, clipped(points, face.outline) if piece.is_trimmed else points))
    title = " and ".join(dict.fromkeys(ply_name(body, each.ply, each.name) for each in faces))
    return _drawing(title[0].upper() + title[1:], drawn, marks, face.border)


def _sheet(pattern: Pattern, marks: Marks) -> Drawing:
    """A roll is drawn only as far as it is used."""
    length, width = face_size(pattern.stock)
    title = f"How to cut {counted(pattern.units, pattern.stock.kind)} of {unit_name(pattern.stock)}"
    if pattern.stock.kind == "roll":
        length = max(each.x + each.across for each in pattern.placed)
    drawn = [
        (piece, rectangle(*(size * MILLIMETRE for size in (x, y, x + across, y + up))))
        for piece, x, y, across, up in pattern.placed
    ]
    border = rectangle(0.0, 0.0, length * MILLIMETRE, width * MILLIMETRE)
    return _drawing(title, drawn, marks, border, [Shape(border, style="void")])


def _drawing(
    title: str, drawn: Sequence[_Drawn], marks: Marks, border: Sequence[Point], behind: Sequence[Shape] = ()
) -> Drawing:
    drawn = [(piece, points) for piece, points in drawn if points]
    shapes = [*behind, *(Shape(points, piece.stock.material.id if piece in marks else "") for piece, points in drawn)]
    marked: dict[str, list[list[Point]]] = {}
    for piece, points in drawn:
        if piece in marks:
            marked.setdefault(marks[piece], []).append(points)
    if len(drawn) > _MOST_LABELLED:
        # Neighbouring marks go to different rows.
        marked = {mark: [alike[3 * place % len(alike)]] for place, (mark, alike) in enumerate(marked.items(), 1)}
    labels = [Label(_middle(points), mark) for mark, alike in marked.items() for points in alike]
    xs, ys = zip(*border, strict=True)
    left, right, bottom, top = min(xs), max(xs), min(ys), max(ys)
    margin = _MARGIN * max(right - left, top - bottom)
    measures = [
        Dimension((left, bottom - margin), (right, bottom - margin)),
        Dimension((right + margin, bottom), (right + margin, top)),
    ]
    return Drawing(title, shapes, measures, labels, role="appendix")


def _middle(points: Sequence[Point]) -> Point:
    xs, ys = zip(*points, strict=True)
    return sum(xs) / len(xs), sum(ys) / len(ys)


def clipped(points: list[Point], outline: Sequence[Point]) -> list[Point]:
    """The part of a convex shape inside a convex, counter-clockwise outline (Sutherland and Hodgman, 1974)."""
    for (ax, ay), (bx, by) in pairwise([*outline, outline[0]]):
        depths = [(bx - ax) * (y - ay) - (by - ay) * (x - ax) for x, y in points]
        if min(depths, default=0.0) >= 0:
            continue
        kept = []
        for ((x, y), here), ((next_x, next_y), there) in pairwise(
            zip([*points, points[0]], [*depths, depths[0]], strict=True)
        ):
            if here >= 0:
                kept.append((x, y))
            if here * there < 0:
                share = here / (here - there)
                kept.append((x + share * (next_x - x), y + share * (next_y - y)))
        points = kept
    return points
