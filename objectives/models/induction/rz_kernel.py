"""A heating cycle in r and z: conduction in half a billet, with the field of `rz_field` solved every few steps.

Masses, heats and conductances are those of both halves together, so they use the coefficients of the radial solution.
"""

import math

import numpy as np

from objectives.arrays import Floats, Record, Records
from objectives.models.induction.cycle_kernel import (
    FIRST_FIELD,
    FIRST_STEP_SHARE,
    LEAST_POWER,
    MOST_STEPS,
    NO_STEP,
    float_fields,
    next_step_share,
    side_loss,
    supplied_squared_current,
)
from objectives.models.induction.radial import table_row
from objectives.models.induction.rz_field import (
    END,
    GRID,
    LENGTH_SHARES,
    POSITIONS,
    RADIAL_FACES,
    RADII,
    SIDE,
    apply_current,
    prepare_field,
    solve_field,
    update_permeability,
)
from objectives.numerics.kernels import jitable, kernel

SECTION_SHARES = np.diff(RADIAL_FACES**2)
_VOLUME_SHARES = np.outer(LENGTH_SHARES, SECTION_SHARES)
_RADIAL_SHAPES = np.outer(LENGTH_SHARES, RADIAL_FACES[1:-1] / np.diff(RADII) / 2)
_AXIAL_SHAPES = np.outer(1 / np.diff(POSITIONS), SECTION_SHARES / 4)
"""Each node's link to the next, halved because it multiplies the sum of two nodes' conductivities."""

_FULL_STEP = 1 / 100
"""The heat induced in one step, as a share of what would take the whole billet to its final temperature."""
_GIVE_UP = 6.0
"""The sum of those shares at which a cycle ends unfinished."""
_FIRST_SOLUTIONS = 6
"""A magnetic billet's field is solved this often before the first step, so that its permeability settles."""
_MAGNETIC_INTERVAL, _NON_MAGNETIC_INTERVAL = 4, 8
"""Steps from one field solution to the next."""

OUTCOME = np.dtype([("temperatures", float, GRID), *float_fields("time", "induced", "lost", "shortfall")])
"""The end of a cycle. `induced` and `lost` are in J, and `shortfall` is what the middle's surface lacks, in K."""
_NODE_VALUES = ("enthalpy", "temperature", "resistivity", "conductivity", "specific_heat", "heat")
_STEP_VALUES = ("capacity", "across", "along", "rise", "pull")
BILLET = np.dtype([*((name, float, GRID) for name in (*_NODE_VALUES, *_STEP_VALUES)), ("lining", float, END + 1)])
"""Working space for one design at a time. `across` and `along` are conductances to the next node."""


@jitable
def _look_up(design: Record, billet: Record, properties: Floats) -> None:
    """Find each node's temperature and properties from its enthalpy."""
    first_row, per_spacing = design["first_row"], 1 / design["spacing"]
    for z in range(END + 1):
        for r in range(SIDE + 1):
            row, past = table_row(properties, first_row, billet["enthalpy"][z, r] * per_spacing)
            billet["temperature"][z, r] = row[0] + past * row[4]
            billet["resistivity"][z, r] = row[1] + past * row[5]
            billet["conductivity"][z, r] = row[2] + past * row[6]
            billet["specific_heat"][z, r] = row[3] + past * row[7]


@jitable
def _induce(design: Record, billet: Record, field: Record) -> float:
    """Solve the field and the circuit, and set each node's heat. Returns the power induced in the billet [W]."""
    added = design["turns"] ** 2 * solve_field(design, field, billet["resistivity"])
    resistance = max(added.real, 0.0)
    squared_current = supplied_squared_current(
        design, design["coil_resistance"] + resistance, design["coil_reactance"] + added.imag
    )
    apply_current(design, field, design["turns"] * math.sqrt(squared_current), billet["heat"])
    return float(max(squared_current * resistance, LEAST_POWER))


@jitable
def _balance_nodes(design: Record, billet: Record) -> float:
    """Set the conductances, and put each node's net gain [W] into `rise`. Returns the billet's heat loss [W]."""
    temperature, conductivity, gain = billet["temperature"], billet["conductivity"], billet["rise"]
    radial = design["conduction"]
    axial = radial * (design["radius"] / design["half_length"]) ** 2
    loss = 0.0
    for z in range(END + 1):
        inflow = 0.0
        for r in range(SIDE):
            link = radial * _RADIAL_SHAPES[z, r] * (conductivity[z, r] + conductivity[z, r + 1])
            outflow = link * (temperature[z, r] - temperature[z, r + 1])
            billet["across"][z, r] = link
            gain[z, r] = billet["heat"][z, r] + inflow - outflow
            inflow = outflow
        billet["lining"][z], flow = side_loss(design, temperature[z, SIDE], billet["lining"][z])
        gain[z, SIDE] = billet["heat"][z, SIDE] + inflow - LENGTH_SHARES[z] * flow
        loss += LENGTH_SHARES[z] * flow
    for z in range(END):
        for r in range(SIDE + 1):
            link = axial * _AXIAL_SHAPES[z, r] * (conductivity[z, r] + conductivity[z + 1, r])
            flow = link * (temperature[z, r] - temperature[z + 1, r])
            billet["along"][z, r] = link
            gain[z, r] -= flow
            gain[z + 1, r] += flow
    for r in range(SIDE + 1):
        radiation = design["end_radiation"] * SECTION_SHARES[r]
        flow = radiation * (temperature[END, r] ** 4 - design["ambient_fourth"])
        # The end face's radiation is implicit: its slope acts as one more conductance.
        billet["along"][END, r] = 4 * radiation * temperature[END, r] ** 3
        gain[END, r] -= flow
        loss += flow
    return loss


@jitable
def _conduct(design: Record, billet: Record, duration: float) -> None:
    """Turn the gains in `rise` into each node's rise [K] in one implicit step: one sweep across, then one along.

    Each sweep is the tridiagonal algorithm. `across` stays 0 at the side, where there is no next node.
    """
    capacity, rise, pull = billet["capacity"], billet["rise"], billet["pull"]
    across, along, mass_rate = billet["across"], billet["along"], design["mass"] / duration
    for r in range(SIDE + 1):
        for z in range(END + 1):
            capacity[z, r] = mass_rate * _VOLUME_SHARES[z, r] * billet["specific_heat"][z, r]
            diagonal, gain = capacity[z, r] + across[z, r], rise[z, r]
            if r > 0:
                diagonal += across[z, r - 1] * (1 - pull[z, r - 1])
                gain += across[z, r - 1] * rise[z, r - 1]
            inverse = 1 / diagonal
            pull[z, r], rise[z, r] = across[z, r] * inverse, gain * inverse
    for r in range(SIDE - 1, -1, -1):
        for z in range(END + 1):
            rise[z, r] += pull[z, r] * rise[z, r + 1]
    for z in range(END + 1):
        for r in range(SIDE + 1):
            diagonal, gain = capacity[z, r] + along[z, r], capacity[z, r] * rise[z, r]
            if z > 0:
                diagonal += along[z - 1, r] * (1 - pull[z - 1, r])
                gain += along[z - 1, r] * rise[z - 1, r]
            inverse = 1 / diagonal
            pull[z, r], rise[z, r] = along[z, r] * inverse, gain * inverse
    for z in range(END - 1, -1, -1):
        for r in range(SIDE + 1):
            rise[z, r] += pull[z, r] * rise[z + 1, r]


@jitable
def _start(design: Record, billet: Record) -> None:
    for z in range(END + 1):
        billet["lining"][z] = design["water"]
        for r in range(SIDE + 1):
            billet["enthalpy"][z, r] = design["first"]


@jitable
def _store_heat(billet: Record, part: float) -> None:
    """Take a `part` of the step. Adding to the enthalpy keeps the heat of a narrow peak that a node steps over."""
    for z in range(END + 1):
        for r in range(SIDE + 1):
            billet["enthalpy"][z, r] += part * billet["specific_heat"][z, r] * billet["rise"][z, r]


@jitable
def _finish(design: Record, billet: Record, outcome: Record, reached: bool) -> None:
    outcome["shortfall"] = 0.0 if reached else design["final"] - billet["temperature"][0, SIDE]
    for z in range(END + 1):
        for r in range(SIDE + 1):
            outcome["temperatures"][z, r] = billet["temperature"][z, r]


@kernel(interpreted_designs=3, scratch=("billets", "fields"))
def heat_billets(
    start: int, stop: int, designs: Records, properties: Floats, billets: Records, fields: Records, outcomes: Records
) -> None:
    """Heat each billet until its surface at mid-length reaches the final temperature, or the cycle is given up.

    `billets` and `fields` are working space. Each holds one record, which starts as zeros.
    """
    billet, field = billets[0], fields[0]
    for position in range(start, stop):
        design, outcome = designs[position], outcomes[position]
        _start(design, billet)
        prepare_field(design, field, FIRST_FIELD)
        needed = design["last"] - design["first"]
        share, spent = FIRST_STEP_SHARE * _FULL_STEP, 0.0
        power, next_solution, reached = 0.0, 0, False
        for step in range(MOST_STEPS + 1):
            _look_up(design, billet, properties)
            if reached or share < NO_STEP or step == MOST_STEPS:
                break
            if step == next_solution:
                for _ in range(_FIRST_SOLUTIONS if step == 0 else 1):
                    magnetic = update_permeability(design, field, billet["temperature"])
                    power = _induce(design, billet, field)
                    next_solution = step + (_MAGNETIC_INTERVAL if magnetic else _NON_MAGNETIC_INTERVAL)
                    if not magnetic:
                        break
            loss = _balance_nodes(design, billet)
            # The side's loss is explicit, so where the losses outweigh the power they set the step.
            duration = share * design["mass"] * needed / max(power, abs(loss))
            _conduct(design, billet, duration)
            gain = billet["specific_heat"][0, SIDE] * billet["rise"][0, SIDE]
            wanted = design["last"] - billet["enthalpy"][0, SIDE]
            reached = gain >= wanted
            part = wanted / gain if reached else 1.0
            _store_heat(billet, part)
            outcome["time"] += part * duration
            outcome["induced"] += part * duration * power
            outcome["lost"] += part * duration * loss
            spent += share
            share = min(next_step_share(share, _FULL_STEP, gain / needed, loss / power), _GIVE_UP - spent)
        _finish(design, billet, outcome, reached)
