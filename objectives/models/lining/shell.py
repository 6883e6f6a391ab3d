"""A batch of shells: its faces, each with its stack of layers, and what surrounds them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from objectives.arrays import Bools, Floats, Ints, Numbers, Records
from objectives.contract import Inputs
from objectives.errors import InputError
from objectives.models.lining.anchors.layout import AnchorEffect
from objectives.models.lining.enclosure import is_standing, polygon_factor, require_height
from objectives.models.lining.solver import cells, chain, cycle, shapes, steady
from objectives.models.lining.stack import Stack
from objectives.numerics.kernels import records
from objectives.numerics.memo import cached_rows
from objectives.physics import convection
from objectives.physics.gases import GASES

LEAST_DRIVING_DIFFERENCE = 1e-3
"""K. A design whose hot face is not above the outside is rejected, but is still computed with this difference."""
_SURFACES = {"wall": convection.WALL, "roof": convection.ROOF, "floor": convection.FLOOR, "door": convection.WALL}


@dataclass(frozen=True)
class Face:
    label: str
    part: str
    """Which loss it counts towards: "wall", "roof", "floor" or "door"."""
    copies: int
    geometry: Records
    stack: Stack


@dataclass(frozen=True)
class SteadyFace:
    face: Face
    totals: Floats
    boundaries: Floats
    """Temperatures at the face's centre, from the hot face to the shell."""
    masses: Floats
    effect: AnchorEffect | None = None
    """That of its anchors. With them, each of the `boundaries` is the hottest point around an anchor."""
    highest: Floats | None = None
    """As `boundaries`, but the highest anywhere in the face. Only finite elements give these."""

    @property
    def hottest(self) -> Floats:
        return self.boundaries if self.highest is None else self.highest


def layer_volumes(stack: Stack, solved: Sequence[SteadyFace]) -> Floats:
    """The volume [m³] of each layer's material over all faces that use the stack, by layer and design."""
    masses = np.sum([part.face.copies * part.masses for part in solved if part.face.stack is stack], axis=0)
    return np.asarray(masses / (stack.density[stack.records["material"]] * stack.scales["density"]).T)


def _fire(
    size: int,
    stack: Stack,
    geometry: Records,
    conditions: Records,
    schedules: Records,
    layers: Records,
    scales: Records,
) -> tuple[Floats, Floats]:
    mesh = np.zeros(len(stack.links) + cells.MOST_CELLS * len(stack.layers), cells.CELL)
    totals = np.zeros((len(cycle.TOTALS), size))
    history = np.full((len(cycle.HISTORY), len(cycle.PHASES) * cycle.STEPS_PER_PHASE + 1), np.nan)
    cycle.fire_faces(
        size,
        geometry,
        conditions,
        schedules,
        stack.kinds,
        layers,
        scales,
        stack.density,
        stack.conductivity,
        stack.specific_heat,
        stack.emissivity,
        stack.links,
        mesh,
        np.zeros((len(cells.STATE), len(mesh) + 1)),
        totals,
        history,
    )
    return totals, history


class Shell:
    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        self.stacks: dict[str, Stack] = {}
        self.sink = inputs.compact("outer_temperature" if "outer_temperature" in inputs else "ambient_temperature")
        self.hot = np.maximum(inputs.compact("hot_face_temperature"), self.sink + LEAST_DRIVING_DIFFERENCE)
        self.conditions = self._conditions()
        self.faces = self._faces()

    def lacks(self, *keys: str) -> Bools | bool:
        """The designs with a layer that has no figure for one of these properties."""
        return reduce(lambda a, b: a | b, (stack.lacks(*keys) for stack in self.stacks.values()))

    def solve(self, face: Face) -> SteadyFace:
        size, stack = self.inputs.size, face.stack
        layers = len(stack.layers)
        totals, boundaries, masses = (np.zeros((rows, size)) for rows in (len(steady.TOTALS), layers + 1, layers))
        steady.solve_faces(
            size,
            face.geometry,
            self.conditions,
            stack.kinds,
            stack.records,
            stack.scales,
            stack.density,
            stack.conductivity,
            stack.specific_heat,
            stack.emissivity,
            self.inputs.wants("stored_heat"),
            stack.links,
            totals,
            boundaries,
            masses,
        )
        return SteadyFace(face, totals, boundaries, masses)

    def endless_flux(self, face: Face) -> Floats:
        """The loss [W/m²] of an endless wall with the layers of a closed shape's face: a cylinder or a plane."""
        geometry = face.geometry.copy()
        geometry["shape"] = steady.centre_shape(geometry[0])
        geometry["p"] *= geometry["diameter_factor"]
        geometry["polygon_factor"] = geometry["diameter_factor"] = 1.0
        totals = self.solve(replace(face, geometry=geometry)).totals
        return np.asarray(totals[steady.FLOW] / totals[steady.INNER_AREA])

    def fire(self, face: Face, skipped: Bools | bool = False) -> Floats:
        """The totals of `cycle.fire_faces`. A face that an earlier batch has fired is not fired again."""
        stack, own = face.stack, self._firing_records(face, skipped)
        shared = (stack.kinds, stack.density, stack.conductivity, stack.specific_heat, stack.emissivity)

        def fire_some(designs: Ints) -> Floats:
            return _fire(len(designs), stack, *(each if len(each) == 1 else each[designs] for each in own))[0]

        return cached_rows(self.inputs.size, own, shared, fire_some)

    def history(self, face: Face) -> Floats:
        """The history of `cycle.fire_faces`, which is that of the last design."""
        return _fire(self.inputs.size, face.stack, *self._firing_records(face, False))[1]

    def _firing_records(self, face: Face, skipped: Bools | bool) -> tuple[Records, ...]:
        inputs = self.inputs
        schedules = np.zeros(inputs.size, cycle.SCHEDULE)
        schedules["repeated"] = repeated = inputs.word("cycle.start") == "repeated"
        schedules["phases"] = 4 if repeated else 3 if inputs.wants("cooled_temperature") else 2
        schedules["skipped"] = skipped
        for phase, name in enumerate(("ramp", "hold", "cool", "idle")):
            schedules["durations"][:, phase] = inputs.compact(f"cycle.{name}_time")
        return face.geometry, self.conditions, schedules, face.stack.records, face.stack.scales

    def _conditions(self) -> Records:
        inputs, outer = self.inputs, chain.ROOM_AIR
        if "outer_coefficient" in inputs and "outer_temperature" in inputs:
            raise InputError("outer_temperature", "it cannot go with outer_coefficient", "Keep one of the two.")
        if "outer_coefficient" in inputs:
            outer = chain.FIXED_COEFFICIENT
        elif "outer_temperature" in inputs:
            outer = chain.FIXED_TEMPERATURE
        gas = inputs.word("gas")
        is_rough = inputs.word("air_flow") == "rough"
        plain = (
            "inner_coefficient",
            "outer_coefficient",
            "air_speed",
            "shell_emissivity",
            "hot_face_emissivity",
            "shell_inner_emissivity",
        )
        conditions = records(
            chain.CONDITIONS,
            outer=outer,
            hot=self.hot,
            sink=self.sink,
            ambient=inputs.compact("ambient_temperature"),
            least_convection=convection.rough_wind_coefficient(inputs.compact("air_speed")) if is_rough else 0.0,
            pressure=inputs.compact("gas_pressure") if gas in GASES else inputs.compact("residual_pressure", 0.0),
            **{name: inputs.compact(name, 0.0) for name in plain},
        )
        conditions["gas"] = GASES.get(gas, GASES["air"]).record
        if gas not in GASES and "residual_gas" in inputs:
            # A vacuum furnace hands over the gas that its pumps leave. It conducts in gaps, and changes no rating.
            residual = inputs.words("residual_gas")
            conditions["gas"] = np.concatenate([GASES[str(name)].record for name in residual.options])[residual.index]
        return conditions

    def _faces(self) -> list[Face]:
        inputs = self.inputs
        geometry = inputs.word("geometry")
        length, width, diameter = (inputs.compact(name) for name in ("length", "width", "diameter"))
        if geometry == "plane":
            area, orientation = inputs.compact("area"), inputs.word("orientation")
            height = inputs.compact("height") if orientation == "wall" and "height" in inputs else np.sqrt(area)
            return [self._face(orientation, "wall", 1, shapes.PLANE, _SURFACES[orientation], area / height, height)]
        if geometry == "box":
            require_height(inputs)
            height = inputs.compact("height")
            girth = length + width + height
            faces = [(("side walls", "wall", 2), length, height)]
            faces += [(end, width, height) for end in self._ends("end wall")]
            faces += [((part, part, 1), length, width) for part in ("roof", "floor")]
            return [self._face(*face, shapes.BOX_FACE, _SURFACES[face[1]], p, q, girth) for face, p, q in faces]
        standing = is_standing(inputs)
        surface = convection.UPRIGHT_CYLINDER if standing else convection.LYING_CYLINDER
        if geometry == "cylinder":
            return [self._face("side", "wall", 1, shapes.CYLINDER, surface, diameter, length)]
        if standing and "door_layers" in inputs:
            fix = 'Give the lid\'s layers as roof_layers, or lay the shape down with axis = "horizontal".'
            raise InputError("door_layers", f"a standing {geometry} has a lid and no door", fix)
        ends = [("roof", "roof", 1), ("floor", "floor", 1)] if standing else self._ends("end")
        return [
            self._face("side", "wall", 1, shapes.CAPPED_SIDE, surface, diameter, length),
            *(self._face(*end, shapes.CAPPED_END, _SURFACES[end[1]], diameter, diameter) for end in ends),
        ]

    def _ends(self, label: str) -> list[tuple[str, str, int]]:
        """The label, part and copies of the two upright ends, of which one may be a door."""
        if "door_layers" in self.inputs:
            return [(label, "wall", 1), ("door", "door", 1)]
        return [(f"{label}s", "wall", 2)]

    def _face(
        self, label: str, part: str, copies: int, shape: int, surface: int, p: Numbers, q: Numbers, girth: Numbers = 0.0
    ) -> Face:
        name = f"{part}_layers" if f"{part}_layers" in self.inputs else "layers"
        if name not in self.stacks:
            self.stacks[name] = Stack(self.inputs, name)
        handbook = self.inputs.word("method") == "handbook"
        factor = polygon_factor(self.inputs)
        sizes = {"p": p, "q": q, "girth": girth, "polygon_factor": factor, "diameter_factor": factor**0.5}
        geometry = records(shapes.FACE, shape=shape, surface=surface, handbook=handbook, **sizes)
        return Face(label, part, copies, geometry, self.stacks[name])
