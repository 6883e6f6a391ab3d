"""Which layers of a new lining the present one has already."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from objectives import units
from objectives.contract import Computed, Entry, Inputs, PricedPart
from objectives.models.lining.anchors import explain as anchors
from objectives.models.lining.anchors.solution import solve_with_anchors
from objectives.models.lining.shell import Face, Shell, SteadyFace, layer_volumes
from objectives.models.lining.solver import steady

_SAME_LENGTH = 0.6e-3
"""m. It covers the rounding of inch sizes, as 64 mm for 2.5 in."""
_SAME_VOLUME = 0.01


@dataclass(frozen=True)
class _Slab:
    """One layer of one face."""

    material: Entry
    sheets: int
    """The number of shields; 0 for a solid layer."""
    depth: float
    """The distance of its hot side from the hot face."""
    thickness: float
    volume: float
    cost: float
    hot_face_area: float

    @property
    def name(self) -> str:
        size = f"{self.sheets} shields of" if self.sheets else units.show(self.thickness, units.LENGTH, digits=3)
        return f"{size} {self.material.id}"


def priced_parts(new: Computed, present: Computed) -> list[PricedPart]:
    """Equal parts of several faces are listed once."""
    faces, old_faces = _faces(new[0]), _faces(present[0])
    if len(faces) != len(old_faces):
        old_faces = [(face, []) for face, _ in faces]
    costs: dict[tuple[str, bool], float] = defaultdict(float)
    places: dict[tuple[str, bool], dict[str, None]] = defaultdict(dict)
    laid_areas = {False: 0.0, True: 0.0}
    for (face, slabs), (old_face, old_slabs) in zip(faces, old_faces, strict=True):
        for slab in slabs:
            pieces = _divided(slab, old_slabs, _has_same_hot_face(face, old_face))
            laid_areas[all(kept for _, kept in pieces)] += slab.hot_face_area
            for piece, kept in pieces:
                costs[piece.name, kept] += piece.cost
                places[piece.name, kept][face.part] = None
    layers = [
        PricedPart(f"{name} ({', '.join(places[name, kept])})", cost, kept) for (name, kept), cost in costs.items()
    ]
    parts = layers + anchors.priced_parts(*(solve_with_anchors(Shell(inputs)) for inputs, _ in (new, present)))
    rate, fixed = (float(new[0][name][0]) for name in ("installation_cost_per_m2", "fixed_cost"))
    work = [PricedPart("labour", rate * area, kept, is_work=True) for kept, area in laid_areas.items()]
    work.append(PricedPart("fixed cost", fixed, all(part.kept for part in parts), is_work=True))
    return parts + [part for part in work if part.cost > 0]


def _faces(inputs: Inputs) -> list[tuple[Face, list[_Slab]]]:
    """Each copy of a face stands by itself, so that a door has the place of the end wall that it replaces."""
    shell = Shell(inputs)
    return [each for face in shell.faces for each in [(face, list(_slabs(shell.solve(face))))] * face.copies]


def _slabs(solved: SteadyFace) -> Iterator[_Slab]:
    stack, depth, area = solved.face.stack, 0.0, float(solved.totals[steady.INNER_AREA, 0])
    volumes = layer_volumes(stack, [solved])[:, 0] / solved.face.copies
    for layer, record, volume, mass in zip(stack.layers, stack.records[0], volumes, solved.masses[:, 0], strict=True):
        sheets, thickness = int(record["count"]) if layer.kind == "shields" else 0, float(record["thickness"])
        if layer.kind == "shields":
            thickness = sheets * (thickness + float(record["sheet_thickness"]))
        if layer.kind != "gap" and layer.present[0]:
            cost = float(mass * layer.material.number("price_per_kg", 0.0)[0])
            yield _Slab(layer.material.at(0), sheets, depth, thickness, float(volume), cost, area)
        depth += thickness


def _has_same_hot_face(face: Face, other: Face) -> bool:
    own, others = [[each.geometry[name][0] for name in ("shape", "p", "q", "girth")] for each in (face, other)]
    return bool(np.allclose(own, others, rtol=1e-3))


def _divided(slab: _Slab, old: list[_Slab], same_hot_face: bool) -> list[tuple[_Slab, bool]]:
    """The part of a layer that is there already, and the part that is bought; each with whether it is kept."""
    alike = [each for each in old if (each.material.id, each.sheets) == (slab.material.id, slab.sheets)]
    if same_hot_face and not slab.sheets:
        start, end = slab.depth - _SAME_LENGTH, slab.depth + slab.thickness + _SAME_LENGTH
        staying = [each for each in alike if start <= each.depth and each.depth + each.thickness <= end]
    else:
        # Around another chamber in the same casing, only a layer that has not moved keeps its volume.
        staying = [each for each in alike if math.isclose(each.volume, slab.volume, rel_tol=_SAME_VOLUME)][:1]
    added = slab.thickness - sum(each.thickness for each in staying)
    if staying and abs(added) <= _SAME_LENGTH:
        return [(slab, True)]
    # A layer can be made thicker only by a sheet or a brick that is sold.
    if not staying or added + _SAME_LENGTH < min(slab.material.values.get("stock_thicknesses") or [0.0]):
        return [(slab, False)]
    kept_cost = slab.cost * min(sum(each.volume for each in staying) / slab.volume, 1.0)
    return [
        (replace(slab, thickness=slab.thickness - added, cost=kept_cost), True),
        (replace(slab, thickness=added, cost=slab.cost - kept_cost), False),
    ]
