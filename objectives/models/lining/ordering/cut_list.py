"""The appendix of a build sheet: the pieces to cut, the units that they come from, and where they go."""

import math
from collections import Counter
from itertools import islice

from objectives import units
from objectives.contract.details import Amount, Details, Sheet
from objectives.models.lining.ordering.cutting import Layout, Piece, count_cut_to_size, face_size
from objectives.models.lining.ordering.drawings import Marks, drawings
from objectives.models.lining.ordering.faces import Body, Face
from objectives.models.lining.ordering.savings import savings
from objectives.models.lining.ordering.stock import BRICK_JOINT, MILLIMETRE, SAW_KERF, Stock
from objectives.models.lining.ordering.words import by, cut_size, ply_name, trade_size, unit_name, unit_size
from objectives.units import show

MOST_DRAWINGS, MOST_ROWS = 36, 150
"""In one lining's appendix, and in each of its tables."""
_MOST_PLACES = 3
"""That are named for one piece."""
_OWN_BRICK = "Every other piece takes a brick of its own."
_Rows = list[list[str | Amount]]


def cut_list(body: Body, layout: Layout) -> Details:
    places: dict[Piece, dict[str, int]] = {}
    for face, pieces_of_face in zip(layout.faces, layout.pieces, strict=True):
        name = ply_name(body, face.ply, face.name)
        for piece, number in pieces_of_face.items():
            where = places.setdefault(piece, {})
            where[name] = where.get(name, 0) + number
    stocks = list(dict.fromkeys(piece.stock for piece in places))
    names = {stock: unit_name(stock) for stock in stocks}
    pieces = sorted(
        places, key=lambda piece: (stocks.index(piece.stock), not piece.is_whole, -piece.length * piece.width)
    )
    marks = {piece: str(mark) for mark, piece in enumerate((piece for piece in pieces if not piece.is_whole), 1)}
    drawn = list(islice(drawings(body, layout, marks), MOST_DRAWINGS + 1))
    note = _how_to_lay(body, layout, stocks)
    if len(drawn) > MOST_DRAWINGS:
        note += f" Only the first {MOST_DRAWINGS} drawings are printed."
    rows: _Rows = [
        [marks.get(piece, "whole"), names[piece.stock], _size(body, piece), _number(sum(at.values())), _where(at)]
        for piece in pieces
        for at in [places[piece]]
    ]
    sheets = [
        _sheet("Cut list", ("Mark", "From", "Size", "Number", "Where"), rows, note),
        _sheet(
            "Bricks that give several pieces",
            ("Marks", "Bricks", "From"),
            _brick_rows(layout, marks, names),
            _OWN_BRICK,
        ),
        _sheet(
            "Blanks of the shields",
            ("Where", "Number", "Blank"),
            _shield_rows(body, layout),
            "Add the overlap at each seam.",
        ),
    ]
    return Details(drawings=drawn[:MOST_DRAWINGS], sheets=[sheet for sheet in sheets if sheet.rows])


def advice(body: Body, layout: Layout) -> str:
    """Which inside size would save cutting. It is empty if none would."""
    names = {} if body.geometry == "box" else {"width": "diameter", "height": "length"}
    cut = count_cut_to_size(layout.faces)
    options = [
        f"{each.pieces} at an inside {names.get(each.size, each.size)} of {_length(each.value)}"
        for each in savings(body, layout, cut)
    ]
    return f"To save cutting: {cut} pieces are cut to size now, but only {', or '.join(options)}." if options else ""


def _sheet(title: str, columns: tuple[str, ...], rows: _Rows, note: str) -> Sheet:
    if len(rows) > MOST_ROWS:
        note = f"Only the first {MOST_ROWS} of {len(rows)} rows are printed; the order covers all. {note}".strip()
    return Sheet(title, columns, rows[:MOST_ROWS], "appendix", note)


def _number(number: int) -> Amount:
    return Amount(number, units.COUNT)


def _length(length: float) -> str:
    return show(length, units.LENGTH)


def _size(body: Body, piece: Piece) -> str:
    def side(size: int) -> str:
        is_uncut = size in face_size(piece.stock)
        return (trade_size if is_uncut and piece.stock.kind == "brick" else cut_size)(size * MILLIMETRE)

    parts = [unit_size(piece.stock) if piece.has_full_size else by(side(piece.length), side(piece.width))]
    if piece.mitres:
        parts.append(f"{'one end' if piece.mitres == 1 else 'both ends'} mitred")
    if piece.is_trimmed:
        parts.append(f"trimmed to the {'outline' if body.sides else 'circle'}")
    if piece.thinned_to:
        parts.append(f"thinned to {cut_size(piece.thinned_to)}")
    return ", ".join(parts)


def _where(places: dict[str, int]) -> str:
    if len(places) == 1:
        return next(iter(places))
    named = "; ".join(f"{name} ({number})" for name, number in islice(places.items(), _MOST_PLACES))
    return named + (f"; and {len(places) - _MOST_PLACES} more" if len(places) > _MOST_PLACES else "")


def _brick_rows(layout: Layout, marks: Marks, names: dict[Stock, str]) -> _Rows:
    bricks: Counter[tuple[str, Stock]] = Counter()
    for pattern in layout.patterns:
        if pattern.stock.kind == "brick" and len(pattern.placed) > 1:
            cut = Counter(marks[each.piece] for each in pattern.placed)
            text = " + ".join(
                f"no. {mark}" if number == 1 else f"{number} × no. {mark}" for mark, number in cut.items()
            )
            bricks[text, pattern.stock] += pattern.units
    return [[text, _number(number), names[stock]] for (text, stock), number in bricks.items()]


def _shield_rows(body: Body, layout: Layout) -> _Rows:
    blanks: Counter[tuple[str, str]] = Counter()
    for face in layout.faces:
        if face.ply.stock is None:
            blanks[ply_name(body, face.ply, face.name), _blank(body, face)] += face.copies
    return [[where, _number(number), blank] for (where, blank), number in blanks.items()]


def _blank(body: Body, face: Face) -> str:
    (row,), coat = face.rows, face.ply.coat
    sheet = f"{_length(coat.thickness)} {coat.material.id}"
    if face.outline:
        across = _length(-2 * row.bottom)
        return f"{sheet}, polygon of {across} across the flats" if body.sides else f"{sheet}, disc of {across}"
    size = by(_length(row.joints[-1] - row.joints[0]), _length(row.top - row.bottom))
    return f"{sheet}, {size}" + (f", rolled to {_length(2 * face.near)} inside" if face.is_wrapped else "")


def _how_to_lay(body: Body, layout: Layout, stocks: list[Stock]) -> str:
    kinds = {stock.kind for stock in stocks}
    texts = [
        "Sizes are along the row and then across it. The drawings show the marks, and grey pieces are whole.",
        "Each ply covers those inside it, so roof and floor meet the walls square, not as the section draws them.",
    ]
    if body.sides and kinds - {"roll"}:
        angle = units.figure(math.degrees(math.pi / body.sides), 3)
        texts.append(f"Each mitre is {angle}° off square, and a mitred piece is measured on its cold side.")
    if (notch := max((face.open_corner for face in layout.faces), default=0.0)) > MILLIMETRE:
        texts.append(
            f"One brick makes a side, which leaves the corners open by {cut_size(notch)} on the cold side: fill them."
        )
    if any(face.name == "roof" and face.ply.stock and face.ply.stock.kind == "brick" for face in layout.faces):
        texts.append("A flat roof of bricks must be cemented and clamped, or hung.")
    if "brick" in kinds:
        texts.append(
            f"Joints between bricks are 0 to {cut_size(BRICK_JOINT)}, so fit the last brick of a row in place."
        )
    if kinds - {"roll"}:
        texts.append(f"A saw cut takes {cut_size(SAW_KERF)}.")
    if kinds - {"brick"}:
        texts.append("Boards and rolls that give several pieces are drawn; any other piece takes one of its own.")
    if "roll" in kinds:
        texts.append("Nothing is added for compressing blanket at its joints.")
    if body.geometry == "box" and not {"door_layers", "roof_layers"} & {coat.stack for coat in body.coats}:
        texts.append("These pieces make a closed box. To cut a door or a lid, give door_layers or roof_layers.")
    if body.geometry == "tube":
        texts.append(f"Cut a hole of {_length(body.width)} for the work tube in the middle of each end.")
    return " ".join([*texts, "Cut openings, grooves and holes for leads afterwards."])
