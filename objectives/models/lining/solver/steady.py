"""The steady state of one face: guess the shell's temperature, compute each layer inward, and correct the guess."""

import math

import numpy as np

from objectives.arrays import Floats, Record, Records
from objectives.models.lining.solver.chain import (
    FIXED_COEFFICIENT,
    FIXED_TEMPERATURE,
    GAP,
    LEAST_EMISSIVITY,
    SHEET,
    SOLID,
    build_chain,
    emissivity_of,
    gas_conductance,
    outer_coefficients,
    radiating_temperature,
    radiation_conductance,
    run_resistance,
    shape_chain,
)
from objectives.models.lining.solver.shapes import (
    BOX_FACE,
    CAPPED_SIDE,
    CYLINDER,
    PLANE,
    area_at,
    centre_weight,
    convection_lengths,
    volume_between,
)
from objectives.numerics.kernels import jitable, kernel, record_of
from objectives.numerics.roots import MAX_ITERATIONS, next_guess
from objectives.physics.curves import curve_integral, curve_inverse, curve_value

TOLERANCE = 1e-8
"""K. Far finer than the physics, so that equal walls compare as equal and derivatives are smooth."""
ACCEPTED_ERROR = 1e-3
FLOW, RADIATED, MEAN_SHELL, INNER_AREA, OUTER_AREA, DEPTH, STORED, ERROR = TOTALS = range(8)
"""Rows of the kernel's `totals`."""
_GAUSS_POINTS, _GAUSS_WEIGHTS = (tuple(map(float, values)) for values in np.polynomial.legendre.leggauss(5))
_LEAST_RESISTANCE = 1e-9
"""K/W. It keeps the loss of a bare, water-cooled shell finite."""


@jitable
def solid_temperature(link: Record, cold: float, flow: float, resistance: float, conductivity: Floats) -> float:
    """The temperature T [K] that drives `flow` [W] through `resistance` = 1/S [1/m] to `cold` [K]: ∫k dT = flow/S."""
    potential = curve_integral(conductivity, link["material"], cold)[0] + flow * resistance / link["scale"]
    return curve_inverse(conductivity, link["material"], potential)


@jitable
def _cross_gap(
    links: Records,
    position: int,
    count: int,
    cold: float,
    flow: float,
    conditions: Record,
    scales: Records,
    emissivity: Floats,
) -> float:
    """The temperature [K] of a gap's hot side at which radiation and gas carry `flow` [W] to `cold` [K]."""
    gap = links[position]
    receiving = emissivity_of(links, position + 1, count, cold, conditions, scales, emissivity)
    low, high = cold, radiating_temperature(flow, radiation_conductance(gap, LEAST_EMISSIVITY / 2, receiving), cold)
    emitting = emissivity_of(links, position - 1, count, cold, conditions, scales, emissivity)
    hot = radiating_temperature(flow, radiation_conductance(gap, emitting, receiving), cold)
    old, old_error = cold, -flow
    for iteration in range(MAX_ITERATIONS):
        emitting = emissivity_of(links, position - 1, count, hot, conditions, scales, emissivity)
        radiation = radiation_conductance(gap, emitting, receiving) * (hot**2 + cold**2) * (hot + cold)
        conductance = radiation + gas_conductance(gap, conditions, hot, cold)
        error = conductance * (hot - cold) - flow
        if abs(error) <= conductance * hot * 1e-14 or high - low <= hot * 1e-14:
            break
        low, high = (low, hot) if error > 0 else (hot, high)
        hot, old, old_error = next_guess(iteration, low, high, old, old_error, hot, error), hot, error
    return hot


@jitable
def _step_inward(
    links: Records,
    count: int,
    shell: float,
    flow: float,
    conditions: Record,
    scales: Records,
    conductivity: Floats,
    emissivity: Floats,
) -> float:
    """Set each link's hot side from the shell's temperature [K] and the flow [W], and return the hot face's."""
    temperature = shell
    for position in range(count - 1, -1, -1):
        link = links[position]
        if link["kind"] == SOLID:
            temperature = solid_temperature(link, temperature, flow, link["resistance"], conductivity)
        elif link["kind"] == GAP:
            temperature = _cross_gap(links, position, count, temperature, flow, conditions, scales, emissivity)
        link["hot"] = temperature
    return temperature


@jitable
def solve_chain(
    face: Record,
    shape: int,
    links: Records,
    count: int,
    conditions: Record,
    scales: Records,
    conductivity: Floats,
    emissivity: Floats,
) -> tuple[float, float, float]:
    """The heat flow [W], the shell's temperature [K] and the remaining error [K]. Each link's `hot` is set as well."""
    shape_chain(face, shape, links, count)
    hot, sink, cooled = conditions["hot"], conditions["sink"], conditions["outer"] == FIXED_TEMPERATURE
    depth = links[count - 1]["end"] if count else 0.0
    outer_area, lengths = area_at(face, shape, depth), convection_lengths(face, depth)
    film = 1 / (conditions["inner_coefficient"] * area_at(face, shape, 0.0)) if conditions["inner_coefficient"] else 0.0
    if count == 0 and film == 0 and cooled:
        return (hot - sink) / _LEAST_RESISTANCE, sink, 0.0

    rough = film
    for position in range(count):
        link = links[position]
        if link["kind"] == SOLID:
            at = hot - (hot - sink) * (position + 0.5) / count
            rough += link["resistance"] / (link["scale"] * curve_value(conductivity, link["material"], at))
        elif link["kind"] == GAP:
            rough += 1 / (radiation_conductance(link, 0.4, 0.4) * 2 * hot**3)
    # The unknown is the flow into a cooled shell, and otherwise the shell's rise above the room.
    if cooled:
        guess, high = (hot - sink) / rough, math.inf
    else:
        typical = conditions["outer_coefficient"] if conditions["outer"] == FIXED_COEFFICIENT else 12.0
        guess, high = (hot - sink) / (1 + rough * typical * outer_area), hot - sink
    low, old, old_error = 0.0, 0.0, sink - hot
    flow, shell, error = 0.0, sink, 0.0
    for iteration in range(MAX_ITERATIONS):
        if cooled:
            flow = guess
        else:
            shell = sink + guess
            convection, radiation = outer_coefficients(face, lengths, conditions, shell)
            flow = outer_area * (convection + radiation) * guess
        error = (
            _step_inward(links, count, shell, flow, conditions, scales, conductivity, emissivity) + flow * film - hot
        )
        if abs(error) <= TOLERANCE or high - low <= 1e-15 * guess:
            break
        low, high = (low, guess) if error > 0 else (guess, high)
        guess, old, old_error = next_guess(iteration, low, high, old, old_error, guess, error), guess, error
    if count and film == 0:
        # Set exactly, so that a material may serve right at its limit.
        links[0]["hot"] = hot
    return flow, shell, abs(error)


@jitable
def centre_shape(face: Record) -> int:
    """The endless wall that a closed shape's face centre resembles, or -1 where the mean is the answer."""
    if face["shape"] < BOX_FACE or face["handbook"]:
        return -1
    return CYLINDER if face["shape"] == CAPPED_SIDE else PLANE


@jitable
def _stored_heat(
    face: Record,
    links: Records,
    count: int,
    flow: float,
    shell: float,
    coldest: float,
    scales: Records,
    density: Floats,
    conductivity: Floats,
    specific_heat: Floats,
) -> float:
    """Heat content [J] above `coldest` in the steady state: ∫ρ·A·(∫c dT) dx, by Gauss's rule in each link."""
    total, shape = 0.0, face["shape"]
    for position in range(count):
        link = links[position]
        if link["kind"] == GAP:
            continue
        cold = links[position + 1]["hot"] if position + 1 < count else shell
        half, material, scale = (link["end"] - link["start"]) / 2, link["material"], scales[link["layer"]]
        datum, content = curve_integral(specific_heat, material, coldest)[0], 0.0
        for point in range(len(_GAUSS_POINTS)):
            depth, temperature = link["start"] + half * (1 + _GAUSS_POINTS[point]), cold
            if link["kind"] == SOLID:
                behind = run_resistance(face, shape, link, depth, link["end"])
                temperature = solid_temperature(link, cold, flow, behind, conductivity)
            enthalpy = curve_integral(specific_heat, material, temperature)[0] - datum
            content += _GAUSS_WEIGHTS[point] * half * area_at(face, shape, depth) * enthalpy
        total += content * density[material] * scale["density"] * scale["specific_heat"]
    return total


@jitable
def _blend_boundaries(links: Records, count: int, shell: float, weight: float, boundaries: Floats, design: int) -> None:
    position = 0
    for layer in range(len(boundaries)):
        while position < count and links[position]["layer"] < layer:
            position += 1
        temperature = links[position]["hot"] if position < count else shell
        boundaries[layer, design] += weight * (temperature - boundaries[layer, design])


@kernel(interpreted_designs=100, scratch=("links",))
def solve_faces(
    start: int,
    stop: int,
    faces: Records,
    surroundings: Records,
    kinds: Records,
    layers: Records,
    layer_scales: Records,
    density: Floats,
    conductivity: Floats,
    specific_heat: Floats,
    emissivity: Floats,
    with_stored_heat: bool,
    links: Records,
    totals: Floats,
    boundaries: Floats,
    masses: Floats,
) -> None:
    """One face of each design: its `totals`, the temperatures between its layers at its centre, and their masses."""
    for design in range(start, stop):
        face, conditions = record_of(faces, design), record_of(surroundings, design)
        scales, shape = layer_scales[min(design, len(layer_scales) - 1)], face["shape"]
        count = build_chain(kinds, layers[design], scales, links)
        flow, shell, error = solve_chain(face, shape, links, count, conditions, scales, conductivity, emissivity)
        depth = links[count - 1]["end"] if count else 0.0
        outer_area = area_at(face, shape, depth)
        totals[FLOW, design], totals[MEAN_SHELL, design], totals[DEPTH, design] = flow, shell, depth
        totals[INNER_AREA, design], totals[OUTER_AREA, design] = area_at(face, shape, 0.0), outer_area
        if conditions["outer"] < FIXED_COEFFICIENT:
            radiation = outer_coefficients(face, convection_lengths(face, depth), conditions, shell)[1]
            totals[RADIATED, design] = outer_area * radiation * (shell - conditions["ambient"])
        for position in range(count):
            link = links[position]
            if link["kind"] in (SOLID, SHEET):
                weight = density[link["material"]] * scales[link["layer"]]["density"]
                masses[link["layer"], design] += weight * volume_between(face, shape, link["start"], link["end"])
        if with_stored_heat:
            coldest = min(conditions["ambient"], conditions["sink"])
            totals[STORED, design] = _stored_heat(
                face, links, count, flow, shell, coldest, scales, density, conductivity, specific_heat
            )
        _blend_boundaries(links, count, shell, 1.0, boundaries, design)
        endless = centre_shape(face)
        if endless >= 0:
            _, shell, other = solve_chain(face, endless, links, count, conditions, scales, conductivity, emissivity)
            _blend_boundaries(links, count, shell, centre_weight(face, depth), boundaries, design)
            error += other
        totals[ERROR, design] = error
