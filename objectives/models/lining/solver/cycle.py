"""The firing cycle of one face: a ramp, a hold, cooling with the door shut, and idling with it open."""

from typing import NamedTuple

import numpy as np

from objectives.arrays import Floats, Record, Records
from objectives.models.lining.solver.cells import (
    BEFORE,
    CONTACT_COEFFICIENT,
    GUESS,
    HEAT,
    HEAT_BEFORE,
    NEW_HEAT,
    NOW,
    OPENING,
    advance,
    build_cells,
    heat_content,
    measure_heat,
)
from objectives.models.lining.solver.chain import build_chain, shape_chain
from objectives.models.lining.solver.shapes import area_at
from objectives.numerics.kernels import jitable, kernel, record_of

STEPS_PER_PHASE = 16
RAMP, HOLD, COOL, IDLE = PHASES = range(4)
STORED, LOST, PEAK_POWER, COOLED, START, SETTLED, RAMP_HEATS = range(7)
TOTALS = range(RAMP_HEATS + STEPS_PER_PHASE)
"""Rows of the kernel's `totals`. `START` is the hot side's temperature as the ramp begins.

From `RAMP_HEATS` on, they hold the heat [J] that enters in each step of the ramp.
"""
TIME, HOT_FACE, SHELL, POWER = HISTORY = range(4)
"""Rows of its `history`, which holds the last design's last cycle."""

SCHEDULE = np.dtype(
    [("skipped", np.intp), ("repeated", np.intp), ("phases", np.intp), ("durations", float, (len(PHASES),))]
)
_OPEN_DOOR_COEFFICIENT = 10.0
"""W/(m²·K) from the hot face to the room; an estimate."""
_STEP_GROWTH = 1.2
"""After the ramp the early changes are the fast ones, so each step is this much longer than the last."""
_MAX_CYCLES = 2000
_SETTLED_DRIFT = 0.5
"""K. A repeated cycle has settled when no node ends further than this from where it began."""
_SHORTEST_PHASE = 1e-3


class _Wall(NamedTuple):
    """One face of one design, divided into cells, with the scratch array that holds its temperatures."""

    face: Record
    cells: Records
    last: int
    links: Records
    link_count: int
    conditions: Record
    scales: Records
    conductivity: Floats
    specific_heat: Floats
    emissivity: Floats
    state: Floats


class _Progress(NamedTuple):
    """Where a cycle stands after a time step."""

    point: int
    """The last column of the history that was written."""
    chamber: float
    leaving: float
    """The heat flow [W] that leaves the shell."""
    converged: bool


@jitable
def _start_cold(wall: _Wall) -> None:
    state = wall.state
    for node in range(wall.last + 1):
        state[NOW, node] = state[BEFORE, node] = state[GUESS, node] = wall.conditions["sink"]
    measure_heat(wall.cells, wall.last, wall.specific_heat, state)
    for node in range(wall.last + 1):
        state[HEAT, node] = state[HEAT_BEFORE, node] = state[NEW_HEAT, node]


@jitable
def _inlet_conductance(wall: _Wall, phase: int) -> float:
    """Conductance [W/K] between the hot face and the heaters or, with the door open, the room."""
    if phase == COOL:
        return 0.0
    inner_area = area_at(wall.face, wall.face["shape"], 0.0)
    if phase == IDLE:
        return inner_area * _OPEN_DOOR_COEFFICIENT
    return inner_area * float(wall.conditions["inner_coefficient"] or CONTACT_COEFFICIENT)


@jitable
def _fire_phase(
    wall: _Wall, phase: int, duration: float, before: _Progress, history: Floats
) -> tuple[_Progress, float]:
    """Step through one phase of `duration` [s]. Returns the progress, and the heat [J] that left the shell."""
    if duration <= _SHORTEST_PHASE:
        return before, 0.0
    point, chamber, leaving, converged = before
    heated, inlet, lost = phase <= HOLD, _inlet_conductance(wall, phase), 0.0
    target = wall.conditions["ambient"] if phase == IDLE else wall.conditions["hot"]
    growth = 1.0 if phase == RAMP else _STEP_GROWTH
    first_share = 1 / STEPS_PER_PHASE if phase == RAMP else (growth - 1) / (growth**STEPS_PER_PHASE - 1)
    for number in range(STEPS_PER_PHASE):
        step = duration * first_share * growth**number
        source = target
        if phase == RAMP:
            source = before.chamber + (target - before.chamber) * (number + 1) / STEPS_PER_PHASE
        was_leaving = leaving
        entering, leaving, solved = advance(
            step,
            growth if number else 0.0,
            source,
            inlet,
            wall.face,
            wall.cells,
            wall.last,
            wall.links,
            wall.link_count,
            wall.conditions,
            wall.scales,
            wall.conductivity,
            wall.specific_heat,
            wall.emissivity,
            wall.state,
        )
        converged = converged and solved
        chamber = source if heated else wall.state[NOW, 0]
        lost += 0.5 * step * (was_leaving + leaving)
        point += 1
        history[TIME, point] = history[TIME, point - 1] + step
        history[POWER, point] = entering if heated else 0.0
        history[HOT_FACE, point], history[SHELL, point] = wall.state[NOW, 0], wall.state[NOW, wall.last]
    return _Progress(point, chamber, leaving, converged), lost


@jitable
def _fire_cycle(wall: _Wall, schedule: Record, before: _Progress, totals: Floats, history: Floats) -> _Progress:
    """Go through the phases of one cycle, and write its `totals`."""
    state, last = wall.state, wall.last
    totals[START], totals[LOST] = before.chamber, 0.0
    opening_heat = heat_content(last, state)
    history[TIME, 0], history[HOT_FACE, 0], history[SHELL, 0] = 0.0, state[NOW, 0], state[NOW, last]
    progress = _Progress(0, before.chamber, before.leaving, before.converged)
    for phase in range(schedule["phases"]):
        progress, lost = _fire_phase(wall, phase, schedule["durations"][phase], progress, history)
        if phase <= HOLD:
            totals[LOST] += lost
        if phase == RAMP:
            totals[PEAK_POWER], mean_power = history[POWER, progress.point], history[POWER, 1]
            for step in range(progress.point):
                # This is how second-order backward differences integrate over equal steps.
                mean_power = (2 * history[POWER, step + 1] + mean_power) / 3
                totals[RAMP_HEATS + step] = mean_power * schedule["durations"][RAMP] / STEPS_PER_PHASE
        elif phase == HOLD:
            totals[STORED] = heat_content(last, state) - opening_heat
        elif phase == COOL:
            totals[COOLED] = max(state[NOW, 0], wall.conditions["sink"])
    return progress


@jitable
def _fire_until_settled(wall: _Wall, schedule: Record, totals: Floats, history: Floats) -> bool:
    """Fire once or, on a repeated schedule, until a cycle ends where it began. Returns whether all converged."""
    state, progress = wall.state, _Progress(0, wall.conditions["sink"], 0.0, True)
    for _ in range(_MAX_CYCLES):
        for node in range(wall.last + 1):
            state[OPENING, node] = state[NOW, node]
        progress = _fire_cycle(wall, schedule, progress, totals, history)
        drift = 0.0
        for node in range(wall.last + 1):
            drift = max(drift, abs(state[NOW, node] - state[OPENING, node]))
        if not schedule["repeated"] or drift < _SETTLED_DRIFT:
            return progress.converged
    return False


@kernel(interpreted_designs=12, scratch=("links", "cells", "state", "history"))
def fire_faces(
    start: int,
    stop: int,
    faces: Records,
    surroundings: Records,
    schedules: Records,
    kinds: Records,
    layers: Records,
    layer_scales: Records,
    density: Floats,
    conductivity: Floats,
    specific_heat: Floats,
    emissivity: Floats,
    links: Records,
    cells: Records,
    state: Floats,
    totals: Floats,
    history: Floats,
) -> None:
    """Take one face of each design through its firing cycle, starting from cold."""
    for design in range(start, stop):
        face, conditions = record_of(faces, design), record_of(surroundings, design)
        schedule, scales = record_of(schedules, design), layer_scales[min(design, len(layer_scales) - 1)]
        hot, sink = conditions["hot"], conditions["sink"]
        if schedule["skipped"]:
            totals[START, design], totals[COOLED, design], totals[SETTLED, design] = sink, hot, 1.0
            continue
        count = build_chain(kinds, layers[design], scales, links)
        shape_chain(face, face["shape"], links, count)
        middle, ramp_time = 0.5 * (hot + sink), schedule["durations"][RAMP]
        last = build_cells(face, links, count, scales, middle, ramp_time, density, conductivity, specific_heat, cells)
        wall = _Wall(
            face, cells, last, links, count, conditions, scales, conductivity, specific_heat, emissivity, state
        )
        _start_cold(wall)
        totals[SETTLED, design] = _fire_until_settled(wall, schedule, totals[:, design], history)
