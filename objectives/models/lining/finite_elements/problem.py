"""What the finite elements are to solve: the faces of one lining, with their layers and their surroundings."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Inputs
from objectives.errors import InputError
from objectives.models.lining.enclosure import Enclosure, is_standing, layer_thickness, polygon_factor
from objectives.models.lining.finite_elements.conduction import Flux
from objectives.models.lining.inputs import CLOSED
from objectives.physics import convection
from objectives.physics.constants import STEFAN_BOLTZMANN
from objectives.physics.curves import Curve

THINNEST = 1e-6
"""m. A thinner layer is left out."""
_FLAT_SURFACES = {"roof": convection.ROOF, "floor": convection.FLOOR}


@dataclass(frozen=True)
class Slab:
    name: str
    thickness: float
    conductivity: Curve


@dataclass(frozen=True)
class Side:
    """One face of the lining, with those that are equal to it."""

    name: str
    """"side", "end", "door", "roof" or "floor". A plane is a side."""
    slabs: tuple[Slab, ...]
    """Hot side first, with those that have no thickness."""
    surface: int
    """The kind of surface in `physics.convection`."""
    lengths: tuple[float, float]
    """The lengths [m] for natural and for forced convection."""

    @property
    def depths(self) -> Floats:
        """Those of the hot face, of each interface and of the shell."""
        return np.array([0.0, *accumulate(slab.thickness for slab in self.slabs)])

    @property
    def thickness(self) -> float:
        return float(self.depths[-1])


@dataclass(frozen=True)
class Surroundings:
    """A coefficient of 0 is one that is not given."""

    hot: float
    inner_coefficient: float
    sink: float
    """The temperature of the room, or of a cooled shell."""
    is_cooled: bool
    outer_coefficient: float
    emissivity: float
    air_speed: float
    is_rough: bool
    by_handbook: bool

    def inside(self) -> Flux | float:
        return (lambda face: self.inner_coefficient * (face - self.hot)) if self.inner_coefficient else self.hot

    def outside(self, side: Side) -> Flux | float:
        if self.is_cooled:
            return self.sink
        if self.outer_coefficient:
            return lambda shell: self.outer_coefficient * (shell - self.sink)
        return lambda shell: self._convection(side, shell) * (shell - self.sink) + self.radiation(shell)

    def radiation(self, shell: Floats) -> Floats:
        return self.emissivity * STEFAN_BOLTZMANN * (shell**4 - self.sink**4)

    def _convection(self, side: Side, shell: Floats) -> Floats:
        def coefficient(temperature: float) -> float:
            if self.by_handbook:
                return convection.handbook_coefficient(side.surface, temperature, self.sink)
            return convection.room_air_coefficient(side.surface, *side.lengths, self.air_speed, temperature, self.sink)

        least = convection.rough_wind_coefficient(self.air_speed if self.is_rough else 0.0)
        return np.maximum([coefficient(temperature) for temperature in shell.tolist()], least)


@dataclass(frozen=True)
class Problem:
    """`width` is the diameter of a round shape, and the sizes of a plane multiply to its area."""

    geometry: str
    length: float
    width: float
    height: float
    corners: int
    """Of a polygon; otherwise 0."""
    sides: tuple[Side, ...]
    """First the side, then the end and the door, and last the roof and the floor."""
    surroundings: Surroundings

    @property
    def is_closed(self) -> bool:
        return self.geometry in CLOSED

    def side(self, name: str) -> Side | None:
        return next((side for side in self.sides if side.name == name), None)


def read_problem(inputs: Inputs, conductivities: Mapping[str, Curve], hot: float) -> Problem:
    """For a batch of one. `conductivities` are by the path of each layer."""

    def number(name: str) -> float:
        return float(inputs.get(name, 0.0)[0])

    geometry, is_cooled = inputs.word("geometry"), "outer_temperature" in inputs
    surroundings = Surroundings(
        hot,
        number("inner_coefficient"),
        number("outer_temperature" if is_cooled else "ambient_temperature"),
        is_cooled,
        number("outer_coefficient"),
        number("shell_emissivity"),
        number("air_speed"),
        inputs.word("air_flow") == "rough",
        inputs.word("method") == "handbook",
    )
    if geometry == "plane":
        is_upright = inputs.word("orientation") == "wall" and "height" in inputs
        height = number("height") if is_upright else math.sqrt(number("area"))
        sizes = number("area") / height, 0.0, height
    else:
        sizes = number("length"), number("width" if geometry == "box" else "diameter"), number("height")
    sides = []
    for name in _side_names(inputs):
        slabs = _slabs(inputs, name, conductivities)
        sides.append(Side(name, slabs, *_convection(inputs, name, sizes, sum(slab.thickness for slab in slabs))))
    corners = round(number("sides")) if geometry == "polygon" else 0
    return Problem(geometry, *sizes, corners, tuple(sides), surroundings)


def _side_names(inputs: Inputs) -> list[str]:
    if inputs.word("geometry") not in CLOSED:
        return ["side"]
    chamber = Enclosure(inputs)
    ends = [] if chamber.is_standing else ["end", "door"] if chamber.has_door else ["end"]
    return ["side", *ends, *(["roof", "floor"] if chamber.has_roof else [])]


def _slabs(inputs: Inputs, side: str, conductivities: Mapping[str, Curve]) -> tuple[Slab, ...]:
    stack = f"{side}_layers" if f"{side}_layers" in inputs else "layers"
    slabs = []
    for path in inputs.items(stack):
        kind, thickness = inputs.word(f"{path}.kind"), float(layer_thickness(inputs, path)[0])
        name = inputs.entries(f"{path}.material", "materials").at(0).id if kind == "solid" else kind
        slabs.append(Slab(name, thickness if thickness >= THINNEST else 0.0, conductivities[path]))
    if not any(slab.thickness for slab in slabs):
        cause = "this face is bare, so the finite elements have nothing to fill"
        raise InputError(stack, cause, "Give it a layer, or use `furnace evaluate`.")
    return tuple(slabs)


def _convection(
    inputs: Inputs, side: str, sizes: tuple[float, float, float], thickness: float
) -> tuple[int, tuple[float, float]]:
    """The kind of a side's surface and its two lengths, by the same rules as in the quick model."""
    geometry = inputs.word("geometry")
    length, width, height = (size + (0.0 if geometry == "plane" else 2 * thickness) for size in sizes)
    if geometry in ("plane", "box"):
        surface = _FLAT_SURFACES.get(inputs.word("orientation") if geometry == "plane" else side, convection.WALL)
        across = width if side in ("end", "door") else length
        up = width if side in _FLAT_SURFACES else height
        return surface, (up if surface == convection.WALL else across * up / (2 * (across + up)), (across * up) ** 0.5)
    if side != "side":
        surface = _FLAT_SURFACES.get(side, convection.WALL)
        area = math.pi / 4 * width**2 * float(np.ravel(polygon_factor(inputs))[0])
        return surface, (width if surface == convection.WALL else width / 4, area**0.5)
    if is_standing(inputs):
        return convection.UPRIGHT_CYLINDER, (sizes[0] if geometry == "cylinder" else length, width)
    return convection.LYING_CYLINDER, (width, width)
