"""The anchors of one lining in its summary, its bill, its drawing and the steps of its calculation."""

import math
from collections.abc import Sequence
from dataclasses import replace

from objectives import units
from objectives.contract import PricedPart
from objectives.contract.details import Amount, Drawing, Shape, Sheet, rectangle
from objectives.models.lining.anchors.layout import Anchors
from objectives.models.lining.anchors.solution import anchored, count_of
from objectives.models.lining.shell import SteadyFace
from objectives.units import show

_COLUMNS = ("Face", "Alloy", "Diameter", "Length", "Spacing", "Pieces", "Mass", "Cost")


def described(anchors: Anchors) -> str:
    diameter, length, spacing = (show(size[0], units.LENGTH) for size in _sizes(anchors))
    return f"{anchors.material.at(0).id} rods of {diameter} × {length}, {spacing} apart"


def _sizes(anchors: Anchors) -> list[Sequence[float]]:
    return [size.tolist() for size in (anchors.diameter, anchors.length, anchors.spacing)]


def _by_part(solved: Sequence[SteadyFace]) -> dict[str, tuple[Anchors, float]]:
    """The anchors of the "wall" and the "roof", each with their number."""
    found: dict[str, tuple[Anchors, float]] = {}
    for part, effect in anchored(solved):
        _, before = found.get(part.face.part, (None, 0.0))
        found[part.face.part] = effect.anchors, before + float(count_of(part, effect)[0])
    return found


def summary(solved: Sequence[SteadyFace]) -> list[str]:
    texts = {part: described(anchors) for part, (anchors, _) in _by_part(solved).items()}
    roof = [f"roof anchors: {texts['roof']}"] if texts.get("roof") not in (None, texts.get("wall")) else []
    return [f"anchors: {texts['wall']}", *roof] if "wall" in texts else roof


def bill(solved: Sequence[SteadyFace]) -> list[Sheet]:
    rows: list[list[str | Amount]] = []
    for part, (anchors, count) in _by_part(solved).items():
        alloy = anchors.material.at(0)
        amounts = [Amount(size[0], units.LENGTH) for size in _sizes(anchors)]
        amounts += [
            Amount(math.ceil(count), units.COUNT),
            Amount(count * anchors.mass[0], units.MASS, "density" in alloy.estimates),
        ]
        is_guessed = "price_per_kg" in alloy.estimates or not anchors.inputs.given(anchors.path("fixing_price"))
        rows.append([part, alloy.name or alloy.id, *amounts, Amount(count * anchors.price[0], units.MONEY, is_guessed)])
    if not rows:
        return []
    note = (
        "The number is the casing's area over the square of the spacing. Add anchors around edges and openings. "
        f"Weld them to a casing of carbon steel that is {show(anchors.inputs['casing_thickness'][0], units.LENGTH)} "
        "thick; a thinner one is hotter at each anchor."
    )
    return [Sheet("Anchors", _COLUMNS, rows, "bill", note)]


def priced_parts(solved: Sequence[SteadyFace], present: Sequence[SteadyFace]) -> list[PricedPart]:
    """Anchors stay only where the present lining has as many of the same kind."""
    old = {part: (described(anchors), count) for part, (anchors, count) in _by_part(present).items()}
    return [
        PricedPart(
            f"anchors: {described(each)} ({part})",
            count * float(each.price[0]),
            old.get(part) == (described(each), count),
        )
        for part, (each, count) in _by_part(solved).items()
    ]


def with_anchor(layers: Drawing, part: SteadyFace) -> Drawing:
    """The drawing of a face's layers, with one anchor across it."""
    if not part.effect:
        return layers
    anchors, middle = part.effect.anchors, max(y for shape in layers.shapes for _, y in shape.points) / 2
    casing, radius = float(anchors.thickness[0]), float(anchors.diameter[0]) / 2
    rod = rectangle(casing - float(anchors.length[0]), middle - radius, casing, middle + radius)
    return replace(layers, shapes=[*layers.shapes, Shape(rod, anchors.material.at(0).id)])
