"""The lining's faces in one time step: linearised, and reduced to their effect on the chamber.

The cells, the heat contents and the heat flows are the lining model's own. Each face is a tridiagonal system. It is
eliminated from the shell inward, which leaves the heat that the face takes as a linear function of the chamber's
temperature.
"""

from objectives.arrays import Record
from objectives.models.lining.solver.cells import (
    BEFORE,
    CAPACITY,
    DIAGONAL,
    GUESS,
    HEAT,
    HEAT_BEFORE,
    LOWER,
    NEW_HEAT,
    NOW,
    RESIDUAL,
    UPPER,
    add_flows,
    build_cells,
    measure_heat,
    shell_flow,
)
from objectives.models.lining.solver.chain import build_chain, shape_chain
from objectives.models.lining.solver.shapes import area_at
from objectives.models.resistance_furnace.schedule.records import Walls
from objectives.numerics.kernels import jitable, record_of

_MESH_TIME = 3600.0
"""s. The cells are graded for the depth that heat reaches in this time."""
_MESH_EXPONENT = 0.3
"""Steps that are five times as long get 62 % of the cells, which moves a week's energy by about 0.1 %."""
_COLDEST, _HOTTEST = 20.0, 8000.0


@jitable
def moved(temperature: float, change: float) -> float:
    """A temperature [K] after a change. Far from the solution a linearised T⁴ overshoots, so the change is bounded."""
    bounded = min(max(change, -0.5 * temperature), 0.5 * temperature)
    return min(max(temperature + bounded, _COLDEST), _HOTTEST)


@jitable
def build_walls(walls: Walls, design: int, furnace: Record) -> None:
    """Divide each face into cells, all at the furnace's temperature `start`."""
    start, top = furnace["start"], furnace["top"]
    middle = 0.5 * (top + record_of(walls.conditions, design)["sink"])
    for number in range(len(walls.faces)):
        face, geometry = walls.faces[number], record_of(walls.geometry[number], design)
        links, cells, nodes = walls.links[number], walls.cells[number], walls.nodes[number]
        scales = walls.scales[number, min(design, walls.scales.shape[1] - 1)]
        count = build_chain(walls.kinds[number], walls.layers[number, design], scales, links)
        shape_chain(geometry, geometry["shape"], links, count)
        last = build_cells(
            geometry,
            links,
            count,
            scales,
            middle,
            _MESH_TIME,
            walls.density[number],
            walls.conductivity[number],
            walls.specific_heat[number],
            cells,
            furnace["coarseness"] ** -_MESH_EXPONENT,
        )
        face["link_count"], face["last"] = count, last
        face["area"] = area_at(geometry, geometry["shape"], 0.0)
        face["depth"] = links[count - 1]["end"] if count else 0.0
        for node in range(last + 1):
            nodes[NOW, node] = nodes[BEFORE, node] = nodes[GUESS, node] = start
        measure_heat(cells, last, walls.specific_heat[number], nodes)
        for node in range(last + 1):
            nodes[HEAT, node] = nodes[HEAT_BEFORE, node] = nodes[NEW_HEAT, node]


@jitable
def wall_heat_content(walls: Walls) -> float:
    """The heat [J] in all faces, above an arbitrary datum."""
    total = 0.0
    for number in range(len(walls.faces)):
        for node in range(walls.faces[number]["last"] + 1):
            total += walls.faces[number]["copies"] * walls.nodes[number, HEAT, node]
    return total


@jitable
def predict_walls(walls: Walls, growth: float) -> None:
    """Guess the end of a step that is `growth` times as long as the last one, by linear extrapolation."""
    for number in range(len(walls.faces)):
        nodes = walls.nodes[number]
        for node in range(walls.faces[number]["last"] + 1):
            nodes[GUESS, node] = moved(nodes[NOW, node], growth * (nodes[NOW, node] - nodes[BEFORE, node]))


@jitable
def guess_steady_walls(walls: Walls, hot: float, cold: float) -> None:
    for number in range(len(walls.faces)):
        count = walls.faces[number]["last"] + 1
        for node in range(count):
            walls.nodes[number, GUESS, node] = hot + (cold - hot) * node / count


@jitable
def eliminate_walls(furnace: Record, state: Record, walls: Walls) -> tuple[float, float]:
    """The heat flow [W] into all faces at the guessed chamber temperature F, and its derivative [W/K] by F.

    Each face lies behind a film: Q = A·[εσ(F⁴ − T₀⁴) + h(F − T₀)], with the hot face T₀.
    """
    design, chamber = state["design"], state["chamber_guess"]
    new_weight, old_weight = state["new_weight"], state["old_weight"]
    radiation, convection = furnace["wall_radiation"], furnace["wall_convection"]
    conditions = record_of(walls.conditions, design)
    total = slope = 0.0
    for number in range(len(walls.faces)):
        face, cells, nodes = walls.faces[number], walls.cells[number], walls.nodes[number]
        last = face["last"]
        measure_heat(cells, last, walls.specific_heat[number], nodes)
        for node in range(last + 1):
            gain = nodes[NEW_HEAT, node] - nodes[HEAT, node]
            nodes[RESIDUAL, node] = old_weight * (nodes[HEAT, node] - nodes[HEAT_BEFORE, node]) - new_weight * gain
            nodes[DIAGONAL, node] = new_weight * nodes[CAPACITY, node]
        add_flows(
            cells,
            last,
            walls.links[number],
            face["link_count"],
            conditions,
            walls.scales[number, min(design, walls.scales.shape[1] - 1)],
            walls.conductivity[number],
            walls.emissivity[number],
            nodes,
        )
        geometry = record_of(walls.geometry[number], design)
        face["leaving"], face["by_shell"] = shell_flow(geometry, face["depth"], conditions, nodes[GUESS, last])
        diagonal = nodes[DIAGONAL, last] + face["by_shell"]
        residual = nodes[RESIDUAL, last] - face["leaving"]
        for node in range(last, 0, -1):
            # From here on a node changes by RESIDUAL − LOWER × the change of its hotter neighbour.
            inverse = 1 / diagonal
            nodes[RESIDUAL, node] = residual * inverse
            nodes[LOWER, node] *= inverse
            diagonal = nodes[DIAGONAL, node - 1] - nodes[UPPER, node - 1] * nodes[LOWER, node]
            residual = nodes[RESIDUAL, node - 1] - nodes[UPPER, node - 1] * nodes[RESIDUAL, node]
        hot = nodes[GUESS, 0]
        flow = face["area"] * (radiation * (chamber**4 - hot**4) + convection * (chamber - hot))
        by_chamber = face["area"] * (4 * radiation * chamber**3 + convection)
        by_face = face["area"] * (4 * radiation * hot**3 + convection)
        face["free_change"] = (residual + flow) / (diagonal + by_face)
        face["by_chamber"] = by_chamber / (diagonal + by_face)
        total += face["copies"] * (flow - by_face * face["free_change"])
        slope += face["copies"] * diagonal * face["by_chamber"]
    return total, slope


@jitable
def correct_walls(walls: Walls, chamber_change: float) -> tuple[float, float]:
    """Substitute back. Returns the largest correction [K], and the heat flow [W] that leaves the shell."""
    largest = leaving = 0.0
    for number in range(len(walls.faces)):
        face, nodes = walls.faces[number], walls.nodes[number]
        change = face["free_change"] + face["by_chamber"] * chamber_change
        for node in range(face["last"] + 1):
            if node > 0:
                change = nodes[RESIDUAL, node] - nodes[LOWER, node] * change
            nodes[GUESS, node] = moved(nodes[GUESS, node], change)
            nodes[NEW_HEAT, node] += nodes[CAPACITY, node] * change
            largest = max(largest, abs(change))
        leaving += face["copies"] * (face["leaving"] + face["by_shell"] * change)
    return largest, leaving


@jitable
def accept_walls(walls: Walls) -> None:
    for number in range(len(walls.faces)):
        nodes = walls.nodes[number]
        for node in range(walls.faces[number]["last"] + 1):
            nodes[BEFORE, node], nodes[NOW, node] = nodes[NOW, node], nodes[GUESS, node]
            nodes[HEAT_BEFORE, node], nodes[HEAT, node] = nodes[HEAT, node], nodes[NEW_HEAT, node]
