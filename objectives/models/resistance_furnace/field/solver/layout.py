"""What the solver is told about a batch of furnaces.

A `Plan` holds what all designs share. Their numbers are records, one for each design, with these fields:

| field | meaning |
| --- | --- |
| `size` | inside length, width and height [m]; a round shape has its diameter twice |
| `work`, `position` | the work zone's sizes and the place of its centre along the length, as shares of `size` |
| `hot`, `sink`, `exponent` | T₀ and T_s [K], and n in the lining's relative loss g = [(T − T_s)/(T₀ − T_s)]ⁿ |
| `FACE_flux`, `FACE_thickness` | of each face: the loss [W/m²] of an endless wall of its layers, and their depth [m] |
| `PART_loss` | the loss [W] of the walls, and of the roof, floor and door, with their edges |
| `seal_loss`, `low_loss`, `even_loss` | other losses [W]: around the door, around the floor, and everywhere |
| `opening_loss`, `opening_area` | of the openings in the door or lid |
| `start`, `end`, `mirrored`, `share`, `zone` | one for each bank. Zones count from 0 |
| `thermocouples`, `set_points` | one for each zone: a point, and a temperature [K] |
| `emissivity`, `shelves`, `bore`, `tube_conductivity`, `tolerance` | as the inputs say |

A point has three coordinates, which are shares of `size`. In a round shape, the second runs from the wall (0) to the
axis (0.5), and the third is not used.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from objectives.arrays import Floats, Records

Shape = Literal["box", "upright", "lying", "tube"]
LENGTH, WIDTH, HEIGHT = AXES = range(3)
NORMALS: dict[Shape, dict[str, tuple[int, int]]] = {
    "box": {"side": (WIDTH, 0), "back": (LENGTH, 0), "door": (LENGTH, 1), "floor": (HEIGHT, 0), "roof": (HEIGHT, 1)},
    "upright": {"side": (WIDTH, 0), "floor": (LENGTH, 0), "roof": (LENGTH, 1)},
    "lying": {"side": (WIDTH, 0), "back": (LENGTH, 0), "door": (LENGTH, 1)},
    "tube": {"side": (WIDTH, 0), "back": (LENGTH, 0), "door": (LENGTH, 1)},
}
"""For each face, the axis across which it lies and its end of that axis. A box's two sides are one face."""
_STATIONS, _TUBE_STATIONS = 9, 21
"""With fewer, a search could hide a peak between two stations."""
_NEAREST_TO_A_FACE = 1e-3


@dataclass(frozen=True)
class Place:
    """The faces that a bank heats, and the axis along which its band is measured."""

    faces: tuple[str, ...]
    axis: int


@dataclass(frozen=True)
class Plan:
    shape: Shape
    places: tuple[Place, ...]
    has_own_door: bool = False
    """The door has its own layers. Otherwise it counts among the walls."""
    has_height_bands: bool = False
    is_open: bool = False
    is_fine: bool = False

    @property
    def door(self) -> str:
        return "roof" if self.shape == "upright" else "door"

    def part_of(self, face: str) -> str:
        """Which of the lining's losses a face counts towards."""
        return face if face in ("roof", "floor") or (face == "door" and self.has_own_door) else "wall"


def pack(size: int, columns: Mapping[str, Floats]) -> Records:
    """One record for each design, from arrays whose first axis is the design."""
    designs = np.zeros(size, [(name, float, column.shape[1:]) for name, column in columns.items()])
    for name, column in columns.items():
        designs[name] = column
    return designs


def point_grid(lengths: Floats, widths: Floats, heights: Floats) -> Floats:
    """For each design, all the points with these coordinates. The height changes fastest, and the length slowest."""
    grids = np.broadcast_arrays(lengths[:, :, None, None], widths[:, None, :, None], heights[:, None, None, :])
    points: Floats = np.stack(grids, axis=-1)
    return np.clip(points.reshape(len(points), -1, 3), _NEAREST_TO_A_FACE, 1 - _NEAREST_TO_A_FACE)


def survey_lines(plan: Plan, designs: Records) -> tuple[Floats, Floats, Floats]:
    """The coordinates of the survey's points, for designs with equal `shelves`. The right half mirrors the left."""
    work, middle = designs["work"], np.full((len(designs), 1), 0.5)
    stations = np.linspace(-0.5, 0.5, _TUBE_STATIONS if plan.shape == "tube" else _STATIONS)
    lengths = designs["position"][:, None] + work[:, [LENGTH]] * stations
    if shelves := int(designs["shelves"][0]):
        lengths = (np.arange(shelves + 1) + middle) / (shelves + 1)
    widths = middle if plan.shape == "tube" else middle - work[:, [WIDTH]] * [0.5, 0.0]
    levels = np.linspace(-0.5, 0.5, _STATIONS if plan.has_height_bands else 3)
    return lengths, widths, middle + work[:, [HEIGHT]] * levels if plan.shape == "box" else middle


def in_its_space(length: Floats, shelves: Floats) -> Floats:
    """Between shelves, a place moves to the middle height of its space. From a shelf, it moves to the upper one."""
    spaces = shelves + 1
    return np.where(shelves > 0, (np.minimum(np.floor(length * spaces + 1e-9), shelves) + 0.5) / spaces, length)


def centre_point(designs: Records) -> Floats:
    middle = np.full((len(designs), 1), 0.5)
    return point_grid(in_its_space(designs["position"], designs["shelves"])[:, None], middle, middle)
