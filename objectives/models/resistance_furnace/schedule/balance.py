"""The heat balance of chamber, load and walls at the end of one time step, solved by Newton's method.

    c·dF/dt = P − (1 + u)(Q_faces + Q_bridges + Q_openings) − (leak + gas)(F − T_a) − G(F − T_w) − Q_load

Time derivatives are second-order backward differences of heat contents: `new_weight` × this step's gain −
`old_weight` × the last step's. The flows are integrated by the same formula, so energy is conserved exactly.
"""

import math

from objectives.arrays import Floats, Record, Records
from objectives.models.resistance_furnace.load.kernel import weighted_integral
from objectives.models.resistance_furnace.schedule.records import (
    CONSTANT_POWER,
    COOLER,
    GAS,
    LEAK,
    OPENING,
    SUPPLIED,
    WALL,
    Contents,
    Walls,
)
from objectives.models.resistance_furnace.schedule.walls import correct_walls, eliminate_walls, moved
from objectives.numerics.kernels import jitable, record_of
from objectives.physics.curves import curve_value

_MOST_ITERATIONS = 100


@jitable
def full_power(state: Record, curves: Floats, chamber: float) -> tuple[float, float]:
    """The most that the elements give [W] at a chamber temperature, and how fast that falls with it [W/K]."""
    if state["resistivity_row"] == CONSTANT_POWER:
        return state["supply"], 0.0
    power = state["supply"] / curve_value(curves, state["resistivity_row"], chamber)
    hotter = state["supply"] / curve_value(curves, state["resistivity_row"], chamber + 1)
    return power, max(power - hotter, 0.0)


@jitable
def _load_flow(furnace: Record, chamber: float, load: float) -> tuple[float, float, float]:
    """Q = A(F − T)/(1/α + r) [W], as in `Exchange.flux`, with dQ/dF and −dQ/dT [W/K]."""
    radiation, difference = furnace["radiation"], chamber - load
    surface = radiation * (chamber * chamber + load * load) * (chamber + load) + furnace["convection"]
    share = 1 / (1 + surface * furnace["resistance"])
    conductance = furnace["area"] * surface * share
    steepening = furnace["area"] * difference * share * share * radiation
    by_chamber = conductance + steepening * (3 * chamber * chamber + 2 * chamber * load + load * load)
    by_load = conductance - steepening * (3 * load * load + 2 * chamber * load + chamber * chamber)
    return conductance * difference, by_chamber, by_load


@jitable
def _heat_load(state: Record, steps: Records, surplus: float, slope: float) -> float:
    """The load's correction [K] that uses up a `surplus` [W], which each kelvin lowers by `slope`.

    The load waits at each step in its heat content until the step is filled. That heat goes into `new_latent`.
    """
    state["new_latent"] = 0.0
    if state["new_weight"] > 0:
        for number in range(len(steps)):
            beyond = surplus - slope * (steps[number]["temperature"] - state["load_guess"])
            if beyond <= 0:
                break
            heat = min(steps[number]["heat"], beyond / state["new_weight"])
            state["new_latent"] += heat
            surplus -= state["new_weight"] * heat
    return surplus / slope


@jitable
def _iterate(furnace: Record, state: Record, walls: Walls, contents: Contents, set_point: float) -> float:
    """One Newton iteration, with the power that holds `set_point` cut to what is possible. Returns its size [K]."""
    design, chamber, ambient = state["design"], state["chamber_guess"], furnace["ambient"]
    new_weight, old_weight, allowance = state["new_weight"], state["old_weight"], furnace["allowance"]

    # All that the chamber loses, but for the load: `demand` + `by_change` × the chamber's correction.
    faces, by_faces = eliminate_walls(furnace, state, walls)
    bridges, by_bridges = weighted_integral(contents.bridges[design], contents.curves, chamber)
    sink = record_of(walls.conditions, design)["sink"]
    bridges -= weighted_integral(contents.bridges[design], contents.curves, sink)[0]
    opening, by_opening = furnace["opening"] * (chamber**4 - ambient**4), 4 * furnace["opening"] * chamber**3
    leak = furnace["leak"] * (chamber - ambient)
    gas = furnace["gas"] * (min(chamber, furnace["exhaust"]) - ambient)
    by_gas = furnace["gas"] if chamber < furnace["exhaust"] else 0.0
    cooler = furnace["cooler"] * (chamber - furnace["water"])
    rate = new_weight * (chamber - state["chamber"]) - old_weight * (state["chamber"] - state["chamber_before"])
    demand = furnace["fittings"] * rate + leak + gas + cooler + allowance * (faces + bridges + opening)
    by_change = furnace["fittings"] * new_weight + furnace["leak"] + by_gas + furnace["cooler"]
    by_change += allowance * (by_faces + by_bridges + by_opening)

    flow, by_chamber, by_load = _load_flow(furnace, chamber, state["load_guess"])
    sensible, capacity = weighted_integral(contents.bodies[design], contents.curves, state["load_guess"])
    storing = new_weight * (sensible - state["sensible"]) - old_weight * state["load_gain"]
    steps = contents.steps[design]

    change = set_point - chamber
    load_change = _heat_load(state, steps, flow + by_chamber * change - storing, new_weight * capacity + by_load)
    power = demand + by_change * change + flow + by_chamber * change - by_load * load_change
    most, droop = full_power(state, contents.curves, chamber)
    state["at_full_power"] = power > most - droop * change
    if state["at_full_power"] or power < 0:
        if not state["at_full_power"]:
            most = droop = 0.0
        # With the power known, the chamber is eliminated in its turn, and the load is solved again.
        stiffness = by_change + droop + by_chamber
        free_change = (most - demand - flow) / stiffness
        slope = new_weight * capacity + by_load * (by_change + droop) / stiffness
        load_change = _heat_load(state, steps, flow + by_chamber * free_change - storing, slope)
        change = free_change + by_load * load_change / stiffness
        power = max(most - droop * change, 0.0)

    largest, leaving = correct_walls(walls, change)
    state["chamber_guess"] = moved(chamber, change)
    state["load_guess"] = moved(state["load_guess"], load_change)
    state["new_sensible"] = sensible + capacity * load_change
    state["load_flow"] = flow + by_chamber * change - by_load * load_change
    state["power"] = state["flows"][SUPPLIED] = power
    state["flows"][LEAK] = leak + furnace["leak"] * change
    state["flows"][GAS] = gas + by_gas * change
    state["flows"][COOLER] = cooler + furnace["cooler"] * change
    state["flows"][OPENING] = opening + by_opening * change
    state["flows"][WALL] = leaving + bridges + by_bridges * change
    return float(max(largest, abs(change), abs(load_change)))


@jitable
def solve_balance(
    furnace: Record, state: Record, walls: Walls, contents: Contents, set_point: float, tolerance: float
) -> float:
    """Correct the guesses until a correction is under `tolerance` [K]. Returns how far off the first guess was."""
    first = 0.0
    for iteration in range(_MOST_ITERATIONS):
        correction = _iterate(furnace, state, walls, contents, set_point)
        if iteration == 0:
            first = correction
        if correction < tolerance and math.isfinite(state["power"]):
            return first
    state["failed"] = 1
    return first
