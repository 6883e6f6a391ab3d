"""One lining solved again by finite elements, in the form in which the quick solution gives its faces."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from objectives.contract import FineSolution
from objectives.contract.details import Details
from objectives.models.lining.anchors.layout import CASING_CONDUCTIVITY, AnchorEffect
from objectives.models.lining.anchors.solution import with_effect
from objectives.models.lining.finite_elements import pictures
from objectives.models.lining.finite_elements.body import MOST_NODES, Body, affordable_cells, mesh_body, solve_body
from objectives.models.lining.finite_elements.cell import Anchor, Cell, solve_cell
from objectives.models.lining.finite_elements.conduction import Solution
from objectives.models.lining.finite_elements.problem import THINNEST, Problem, Side, read_problem
from objectives.models.lining.shell import Face, Shell, SteadyFace
from objectives.models.lining.solver import chain, steady
from objectives.physics.curves import SLOPE, START, VALUE, Curve

_HOTTEST = 20_000.0
"""K. The last point of a conductivity's table."""
_LEAST_DROP = 1e-9


@dataclass(frozen=True)
class Meshed:
    """The solution on one mesh."""

    body: Body
    solution: Solution
    faces: list[SteadyFace]
    cells: dict[str, Cell]
    """For the "wall" and the "roof", if they have anchors."""


def _solid_conductivity(face: Face, number: int) -> Curve:
    """The table that the quick model has, which holds the gas in the pores and any factor on the material."""
    stack = face.stack
    segments = stack.conductivity[stack.records["material"][0, number]]
    segments = segments[segments[:, START] < _HOTTEST]
    end = segments[-1, VALUE] + segments[-1, SLOPE] * (_HOTTEST - segments[-1, START])
    values = stack.scales["conductivity"][0, number] * np.r_[segments[:, VALUE], end]
    return Curve((*segments[:, START].tolist(), _HOTTEST), tuple(values.tolist()))


def _conductivities(shell: Shell) -> dict[str, Curve]:
    """By each layer's path. A gap or a pack of shields is the solid that has its quick conductance."""
    found = {}
    for stack in shell.stacks.values():
        face = next(face for face in shell.faces if face.stack is stack)
        links, geometry, scales = stack.links.copy(), face.geometry[0], stack.scales[0]
        links = links[: chain.build_chain(stack.kinds, stack.records[0], scales, links)]
        tables = stack.conductivity, stack.emissivity
        flow, outside, _ = steady.solve_chain(
            geometry, geometry["shape"], links, len(links), shell.conditions[0], scales, *tables
        )
        drops = np.maximum(-np.diff([*links["hot"], outside]), _LEAST_DROP)
        for number, layer in enumerate(stack.layers):
            if layer.kind == "solid":
                found[layer.path] = _solid_conductivity(face, number)
                continue
            # Gaps that touch are one link, so a whole run of gaps and shields gets one conductivity.
            solids_before = np.cumsum(links["kind"] == chain.SOLID)
            run = np.sum((links["kind"] == chain.SOLID) & (links["layer"] < number))
            own = (solids_before == run) & (links["kind"] != chain.SOLID)
            mean = flow * links["resistance"][own].sum() / drops[own].sum() if own.any() else 1.0
            found[layer.path] = Curve.constant(float(mean))
    return found


@lru_cache(maxsize=4)
def _solved_body(problem: Problem, cells: int, refinement: int) -> tuple[Body, Solution]:
    """A furnace may compute one lining several times."""
    body = mesh_body(problem, cells, refinement)
    return body, solve_body(body)


def _bare_face(quick: SteadyFace, body: Body, solution: Solution, number: int) -> SteadyFace:
    block, around, totals = body.blocks[number], body.problem.surroundings, quick.totals.copy()
    # On skewed cells, a node may pass the temperature of the hot side by a little.
    temperatures, copies = np.minimum(solution.temperatures, around.hot), len(body.copies) / quick.face.copies
    totals[steady.FLOW] = copies * solution.flows[number]
    # That of the whole shell, because the mesh shares out the area at the mitres in another way.
    totals[steady.MEAN_SHELL] = solution.mean(len(body.blocks))
    totals[steady.RADIATED] = copies * solution.areas[number] @ around.radiation(temperatures)
    totals[steady.ERROR] += 0.0 if solution.converged else math.inf
    centre = temperatures[block.nodes[block.centre][block.levels]]
    highest = np.array([temperatures[block.nodes[..., level]].max() for level in block.levels])
    return replace(quick, totals=totals, boundaries=centre[:, None], highest=highest[:, None], effect=None)


def _cell(shell: Shell, problem: Problem, side: Side, quick: AnchorEffect, refinement: int) -> Cell:
    anchors, metal = quick.anchors, quick.anchors.conductivity
    curve, scale = metal.options[metal.index[0]], float(np.ravel(metal.scale)[0])
    is_round = side.name == "side" and problem.geometry not in ("plane", "box")
    anchor = Anchor(
        float(anchors.diameter[0]) / 2,
        max(float(anchors.length[0]), THINNEST),
        float(anchors.spacing[0]),
        replace(curve, y=tuple(scale * value for value in curve.y)),
        float(shell.inputs["casing_thickness"][0]),
        CASING_CONDUCTIVITY,
        problem.width / 2 if is_round else math.inf,
    )
    return solve_cell(side, anchor, problem.surroundings, refinement)


def _effect(quick: AnchorEffect, cell: Cell, problem: Problem) -> AnchorEffect:
    around = problem.surroundings
    mean_share = 0.0 if around.is_cooled else (cell.mean_shell - cell.bare[-1]) / (cell.bare[-1] - around.sink)
    figures = np.array([[cell.added_share], [mean_share], [min(cell.tip, around.hot)]])
    return AnchorEffect(
        quick.anchors, figures[0], figures[1], figures[2], cell.rises[:, None], np.array([cell.converged])
    )


class Verification:
    """A batch of one on two meshes, of which the `fine` one has half the size of cell."""

    def __init__(self, shell: Shell, quick: Sequence[SteadyFace]) -> None:
        self._shell, self._quick = shell, quick
        self._problem = read_problem(shell.inputs, _conductivities(shell), float(np.ravel(shell.hot)[0]))
        self._cells, self._is_coarsened = affordable_cells(self._problem)
        self.coarse, self.fine = self._meshed(1), self._meshed(2)

    def _meshed(self, refinement: int) -> Meshed:
        body, solution = _solved_body(self._problem, self._cells, refinement)
        faces, cells = [], dict[str, Cell]()
        # The problem lists its sides in the order of the shell's faces.
        for number, (side, quick) in enumerate(zip(self._problem.sides, self._quick, strict=True)):
            face = _bare_face(quick, body, solution, number)
            if quick.effect:
                cell = _cell(self._shell, self._problem, side, quick.effect, refinement)
                face = with_effect(self._shell, face, _effect(quick.effect, cell, self._problem))
                cells.setdefault(quick.face.part, cell)
            faces.append(face)
        return Meshed(body, solution, faces, cells)

    def report(self, errors: dict[str, float]) -> FineSolution:
        body, temperatures = self.fine.body, self.fine.solution.temperatures
        details, meshes = Details(), []
        for part, cell in self.fine.cells.items():
            own = pictures.cell_details(cell, "an anchor" if part == "wall" else "an anchor of the roof")
            details.maps += own.maps
            details.plots += own.plots
            meshes.append(pictures.cell_mesh(cell, "anchor" if part == "wall" else "roof-anchor"))
        whole = pictures.body_details(body, temperatures)
        bare = ", without the anchors" if self.fine.cells else ""
        details.maps[:0] = [replace(each, title=each.title + bare) for each in whole.maps]
        details.plots[:0] = [replace(each, title=each.title + bare) for each in whole.plots]
        # In an open shape, the cell of an anchor is the field to look at.
        meshes.insert(0 if self._problem.is_closed else len(meshes), pictures.body_mesh(body, temperatures))
        # A layer is compared by its hottest point, since the two methods may read its faces at different places.
        errors = {name: error for name, error in errors.items() if not name.endswith("_face_temperature")}
        pairs = {name: name.replace("highest", "hot_face") for name in errors if name.endswith("highest_temperature")}
        return FineSolution(" ".join(self._sentences()), errors, details, meshes, counterparts=pairs)

    def _sentences(self) -> list[str]:
        fine, inputs = self.fine, self._shell.inputs
        space = "three dimensions" if fine.body.points.shape[1] == 3 else "r and z"
        sizes = f"{len(self.coarse.body.points):,} and {len(fine.body.points):,}"
        cell_nodes = max((cell.temperatures.size for cell in fine.cells.values()), default=0)
        layers = [layer for stack in self._shell.stacks.values() for layer in stack.layers if layer.present[0]]
        sentences = {
            f"The lining was solved in the steady state by finite elements in {space}, on {sizes} nodes.": True,
            f"The meshes were made coarser than usual, to stay within {MOST_NODES:,} nodes.": self._is_coarsened,
            f"One anchor was solved in its share of an endless wall, on {cell_nodes:,} nodes.": cell_nodes > 0,
            "Gaps and shields became solids of the quick solution's conductance, so they are not checked.": any(
                layer.kind != "solid" for layer in layers
            ),
            "A layer's margin is the least anywhere in it.": self._problem.is_closed,
            "The bridges keep their quick loss.": bool(inputs.items("bridges")),
            "Stored heat and the course of a firing remain those of the quick model.": True,
        }
        return [sentence for sentence, applies in sentences.items() if applies]
