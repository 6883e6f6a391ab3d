"""One face of a lining divided into finite volumes, and one time step of their temperatures.

Nodes lie on the cells' ends, so the hot face and the shell are nodes. Cells grow away from the hot side, since a
short firing heats only the skin of a thick wall. Time steps are second-order backward differences.
"""

import math

import numpy as np

from objectives.arrays import Floats, Record, Records
from objectives.models.lining.solver.chain import (
    FIXED_COEFFICIENT,
    FIXED_TEMPERATURE,
    GAP,
    SHEET,
    SOLID,
    emissivity_of,
    gas_conductance,
    outer_coefficients,
    radiation_conductance,
    run_resistance,
)
from objectives.models.lining.solver.shapes import area_at, convection_lengths, volume_between
from objectives.numerics.kernels import jitable
from objectives.physics.curves import curve_integral, curve_value

FEWEST_CELLS, MOST_CELLS = 8, 40
"""The number of cells in each solid."""
CELL = np.dtype(
    [("link", np.intp), ("material", np.intp), ("kind", np.intp)]
    + [(name, float) for name in ("conductance", "hot_mass", "cold_mass")]
)
"""Masses carry the factor on specific heat. A gap holds the mass of the sheet before it, at its hot end."""
NOW, BEFORE, GUESS, HEAT, HEAT_BEFORE, NEW_HEAT, CAPACITY, LOWER, DIAGONAL, UPPER, RESIDUAL, OPENING = STATE = range(12)
"""Rows of the scratch array `state`, which has one column a node."""

CONTACT_COEFFICIENT = 1e8
"""W/(m²·K). A coefficient this large stands for a fixed temperature."""
_CELL_GROWTH = 0.2
"""The logarithm of the largest ratio of neighbouring cells."""
_SMALL_CORRECTION = 8.0
"""K. Newton's error is of second order: about 0.05 K after a correction of this size."""
_MAX_SWEEPS = 30


@jitable
def build_cells(
    face: Record,
    links: Records,
    count: int,
    scales: Records,
    middle: float,
    ramp_time: float,
    density: Floats,
    conductivity: Floats,
    specific_heat: Floats,
    cells: Records,
    cell_share: float = 1.0,
) -> int:
    """Fill `cells` from the links, and return their number. The finest cells resolve the depth √(a·ramp_time).

    A slow process needs only a `cell_share` of the usual number of cells.
    """
    shape, made = face["shape"], 0
    for position in range(count):
        link = links[position]
        material, scale = link["material"], scales[link["layer"]]
        weight = density[material] * scale["density"] * scale["specific_heat"]
        if link["kind"] == SHEET:
            cells[made]["hot_mass"] = weight * volume_between(face, shape, link["start"], link["end"])
            cells[made]["material"] = material
        elif link["kind"] == GAP:
            cell = cells[made]
            if position == 0 or links[position - 1]["kind"] != SHEET:
                cell["hot_mass"], cell["material"] = 0.0, -1
            cell["kind"], cell["link"], cell["cold_mass"] = GAP, position, 0.0
            made += 1
        elif position + 1 == count or links[position + 1]["run_start"] != link["run_start"]:
            thickness = link["end"] - link["run_start"]
            capacity = weight * curve_value(specific_heat, material, middle)
            skin = math.sqrt(link["scale"] * curve_value(conductivity, material, middle) / capacity * ramp_time)
            grading, start = 1.2 * math.log1p(thickness / skin), link["run_start"]
            parts = math.ceil(cell_share * min(max(grading / _CELL_GROWTH, FEWEST_CELLS), MOST_CELLS))
            for number in range(1, parts + 1):
                end = link["run_start"] + thickness * math.expm1(grading * number / parts) / math.expm1(grading)
                cell = cells[made]
                cell["kind"], cell["link"], cell["material"] = SOLID, position, material
                cell["conductance"] = link["scale"] / run_resistance(face, shape, link, start, end)
                cell["hot_mass"] = weight * volume_between(face, shape, start, 0.5 * (start + end))
                cell["cold_mass"] = weight * volume_between(face, shape, 0.5 * (start + end), end)
                made, start = made + 1, end
    return made


@jitable
def measure_heat(cells: Records, last: int, specific_heat: Floats, state: Floats) -> None:
    """Set each node's heat content Σ m·∫c dT [J] and heat capacity Σ m·c [J/K] at the temperatures in `GUESS`."""
    state[NEW_HEAT, 0] = state[CAPACITY, 0] = 0.0
    known, enthalpy, capacity = -1, 0.0, 0.0
    for node in range(last):
        cell = cells[node]
        if cell["material"] != known and cell["material"] >= 0:
            enthalpy, capacity = curve_integral(specific_heat, cell["material"], state[GUESS, node])
        state[NEW_HEAT, node] += cell["hot_mass"] * enthalpy
        state[CAPACITY, node] += cell["hot_mass"] * capacity
        known = cell["material"] if cell["kind"] == SOLID else -1
        if known >= 0:
            enthalpy, capacity = curve_integral(specific_heat, known, state[GUESS, node + 1])
        state[NEW_HEAT, node + 1], state[CAPACITY, node + 1] = (
            cell["cold_mass"] * enthalpy,
            cell["cold_mass"] * capacity,
        )


@jitable
def add_flows(
    cells: Records,
    last: int,
    links: Records,
    count: int,
    conditions: Record,
    scales: Records,
    conductivity: Floats,
    emissivity: Floats,
    state: Floats,
) -> None:
    """Add each cell's heat flow at `GUESS` to the nodes' balances, and its derivatives to the matrix."""
    known, potential, slope = -1, 0.0, 0.0
    for node in range(last):
        cell, hot, cold = cells[node], state[GUESS, node], state[GUESS, node + 1]
        if cell["kind"] == SOLID:
            if cell["material"] != known:
                known = cell["material"]
                potential, slope = curve_integral(conductivity, known, hot)
            hot_potential, by_hot = potential, cell["conductance"] * slope
            potential, slope = curve_integral(conductivity, known, cold)
            flow, by_cold = cell["conductance"] * (hot_potential - potential), cell["conductance"] * slope
        else:
            known, position = -1, cell["link"]
            emitting = emissivity_of(links, position - 1, count, hot, conditions, scales, emissivity)
            receiving = emissivity_of(links, position + 1, count, cold, conditions, scales, emissivity)
            radiation = radiation_conductance(links[position], emitting, receiving)
            gas = gas_conductance(links[position], conditions, hot, cold)
            flow = radiation * (hot**4 - cold**4) + gas * (hot - cold)
            by_hot, by_cold = 4 * radiation * hot**3 + gas, 4 * radiation * cold**3 + gas
        state[RESIDUAL, node] -= flow
        state[RESIDUAL, node + 1] += flow
        state[DIAGONAL, node] += by_hot
        state[DIAGONAL, node + 1] += by_cold
        state[UPPER, node], state[LOWER, node + 1] = -by_cold, -by_hot


@jitable
def shell_flow(face: Record, depth: float, conditions: Record, shell: float) -> tuple[float, float]:
    """The heat flow [W] that leaves a shell at the temperature `shell` [K], and roughly its derivative [W/K]."""
    area, rise = area_at(face, face["shape"], depth), shell - conditions["sink"]
    if conditions["outer"] == FIXED_TEMPERATURE:
        return area * CONTACT_COEFFICIENT * rise, area * CONTACT_COEFFICIENT
    convection, radiation = outer_coefficients(face, convection_lengths(face, depth), conditions, shell)
    if conditions["outer"] == FIXED_COEFFICIENT:
        return area * convection * rise, area * convection
    ambient = conditions["ambient"]
    steepening = 4 * shell**3 / ((shell**2 + ambient**2) * (shell + ambient))
    return area * (convection + radiation) * rise, area * (1.3 * convection + steepening * radiation + 1e-6)


@jitable
def _solve_tridiagonal(last: int, state: Floats) -> float:
    """Thomas's algorithm. `RESIDUAL` becomes the correction; returns the largest."""
    state[DIAGONAL, 0] = 1 / state[DIAGONAL, 0]
    for node in range(1, last + 1):
        share = state[LOWER, node] * state[DIAGONAL, node - 1]
        state[DIAGONAL, node] = 1 / (state[DIAGONAL, node] - share * state[UPPER, node - 1])
        state[RESIDUAL, node] -= share * state[RESIDUAL, node - 1]
    correction = largest = 0.0
    state[UPPER, last] = 0.0
    for node in range(last, -1, -1):
        correction = (state[RESIDUAL, node] - state[UPPER, node] * correction) * state[DIAGONAL, node]
        state[RESIDUAL, node] = correction
        largest = max(largest, abs(correction))
    return largest


@jitable
def advance(
    step: float,
    growth: float,
    source: float,
    inlet: float,
    face: Record,
    cells: Records,
    last: int,
    links: Records,
    count: int,
    conditions: Record,
    scales: Records,
    conductivity: Floats,
    specific_heat: Floats,
    emissivity: Floats,
    state: Floats,
) -> tuple[float, float, bool]:
    """Take one time step of `step` [s], with the hot face joined to the temperature `source` [K] by `inlet` [W/K].

    `growth` is this step's length over the last one's, and 0 for a first step. Returns the heat flows [W] into the hot
    face and out of the shell at the end of the step, and whether Newton's method converged.
    """
    # Wide enough for the scheme's small overshoot after a sudden change, which dies away within the phase.
    lowest, highest = 0.2 * min(conditions["sink"], conditions["ambient"]), 1.3 * max(conditions["hot"], source)
    new_weight, old_weight = (1 + 2 * growth) / ((1 + growth) * step), growth**2 / ((1 + growth) * step)
    depth = links[count - 1]["end"] if count else 0.0
    for node in range(last + 1):
        trend = state[NOW, node] + growth * (state[NOW, node] - state[BEFORE, node])
        state[GUESS, node] = min(max(trend, lowest), highest)
    leaving = correction = 0.0
    for _ in range(_MAX_SWEEPS):
        measure_heat(cells, last, specific_heat, state)
        for node in range(last + 1):
            gain, earlier_gain = state[NEW_HEAT, node] - state[HEAT, node], state[HEAT, node] - state[HEAT_BEFORE, node]
            state[RESIDUAL, node] = old_weight * earlier_gain - new_weight * gain
            state[DIAGONAL, node] = new_weight * state[CAPACITY, node]
        add_flows(cells, last, links, count, conditions, scales, conductivity, emissivity, state)
        leaving, by_shell = shell_flow(face, depth, conditions, state[GUESS, last])
        state[RESIDUAL, 0] += inlet * (source - state[GUESS, 0])
        state[DIAGONAL, 0] += inlet
        state[RESIDUAL, last] -= leaving
        state[DIAGONAL, last] += by_shell
        correction = _solve_tridiagonal(last, state)
        leaving += by_shell * state[RESIDUAL, last]
        for node in range(last + 1):
            state[GUESS, node] = min(max(state[GUESS, node] + state[RESIDUAL, node], lowest), highest)
        if correction < _SMALL_CORRECTION:
            break
    storing = 0.0
    for node in range(last + 1):
        heat = state[NEW_HEAT, node] + state[CAPACITY, node] * state[RESIDUAL, node]
        storing += new_weight * (heat - state[HEAT, node]) - old_weight * (state[HEAT, node] - state[HEAT_BEFORE, node])
        state[BEFORE, node], state[NOW, node] = state[NOW, node], state[GUESS, node]
        state[HEAT_BEFORE, node], state[HEAT, node] = state[HEAT, node], heat
    return storing + leaving, leaving, correction < _SMALL_CORRECTION


@jitable
def heat_content(last: int, state: Floats) -> float:
    total = 0.0
    for node in range(last + 1):
        total += state[HEAT, node]
    return total
