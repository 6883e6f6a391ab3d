"""The anchors of one face as the inputs give them, and what they do to it."""

from dataclasses import dataclass

import numpy as np

from objectives.arrays import Bools, Floats
from objectives.catalog._conductivity import service_conductivity
from objectives.contract import Entries, Inputs
from objectives.errors import InputError
from objectives.models.lining.anchors.declarations import GROUPS, REQUIRED_KEYS
from objectives.physics.curves import Curves

CASING_CONDUCTIVITY = 45.0
"""W/(m·K), of carbon steel."""
LEAST_SPACING_RATIO = 4.0
"""In diameters. Closer anchors are refused, and are computed as if they were this thin."""
_USUAL_REACH = 0.75
_FIXING_PRICE = 2.0
_ROUNDING = 1e-9


def has_anchors(inputs: Inputs) -> bool:
    return any(group in inputs for group in GROUPS)


def groups_of(inputs: Inputs, part: str) -> list[str]:
    """The tables that give the anchors of a "wall", "roof", "floor" or "door". The first one that has a key counts."""
    names = {"wall": ("anchors",), "roof": ("roof_anchors", "anchors")}.get(part, ())
    return [name for name in names if name in inputs]


class Anchors:
    """Those of a face that is `thickness` thick. `diameter` and `length` are the stated ones, cut down to what fits."""

    def __init__(self, inputs: Inputs, part: str, thickness: Floats) -> None:
        self.inputs, self.groups, self.thickness = inputs, groups_of(inputs, part), thickness
        for key in REQUIRED_KEYS:
            if self.path(key.name) not in inputs:
                cause = "it is missing, and there is no table anchors to take it from"
                raise InputError(self.path(key.name), cause, f"Add it: {key.meaning}.")
        self.material: Entries = inputs.entries(self.path("material"), "materials")
        self.spacing, self.stated_diameter = inputs[self.path("spacing")], inputs[self.path("diameter")]
        self.stated_length = inputs.get(self.path("length"), _USUAL_REACH * thickness)
        self.diameter = np.minimum(self.stated_diameter, self.spacing / LEAST_SPACING_RATIO)
        self.length = np.minimum(self.stated_length, thickness)

    def path(self, key: str) -> str:
        paths = [f"{group}.{key}" for group in self.groups]
        return next((path for path in paths if path in self.inputs), paths[0])

    @property
    def conductivity(self) -> Curves:
        curves = tuple(map(service_conductivity, self.material.options))
        return Curves(curves, self.material.index, self.material.factor("conductivity"))

    @property
    def mass(self) -> Floats:
        """Of one anchor."""
        return np.asarray(np.pi / 4 * self.diameter**2 * self.length * self.material.number("density"))

    @property
    def price(self) -> Floats:
        """Of one anchor, welded on; NaN if its alloy has no price."""
        fixing = self.inputs.get(self.path("fixing_price"), _FIXING_PRICE * self.inputs.catalog.exchange_rate)
        return self.mass * self.material.number("price_per_kg") + fixing

    def count(self, casing_area: Floats) -> Floats:
        return np.where(self.thickness > 0, np.ceil(casing_area / self.spacing**2 * (1 - _ROUNDING)), 0.0)


@dataclass(frozen=True)
class AnchorEffect:
    """What the anchors do at the centre of a face, by the quick model or by finite elements."""

    anchors: Anchors
    added_share: Floats
    """The added loss, as a share of the bare face's."""
    mean_share: Floats
    """The added mean temperature of the shell, as a share of its rise above the room."""
    tip: Floats
    rises: Floats
    """For the hot face, each interface and the shell: how much hotter than without anchors its hottest point is."""
    converged: Bools
