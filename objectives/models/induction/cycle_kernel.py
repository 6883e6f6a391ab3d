"""A heating cycle along the radius. Between the sweeps of `radial`, each design solves its circuit and its lining."""

import math

import numpy as np

from objectives.arrays import Floats, Record, Records
from objectives.models.induction.coil import effective_susceptibility
from objectives.models.induction.radial import LANES, NODES, SURFACE, advance, eliminate, look_up, solve_field
from objectives.numerics.kernels import jitable, kernel

MOST_STEPS = 900
_FULL_STEP = 1 / 150
"""The heat induced in one step, as a share of what would take the whole billet to its final temperature."""
FIRST_STEP_SHARE = 1 / 16
"""The first step, as a share of a full one."""
_STALLING, _STALLED = 0.3, 0.04
"""Steps lengthen as the share of the induced heat that is kept falls between these, so that a stall is soon over."""
_GIVE_UP = 3.0
"""The sum of the steps' shares at which a cycle ends unfinished."""
_SETTLING_PASSES = 8
"""The field is solved this often before the first step, so that the permeability settles."""
FIRST_FIELD = 1e5
"""A/m. The first guess of the field in the billet."""
LEAST_POWER = 1e-12
NO_STEP = 1e-15
_IDLE = -1


def float_fields(*names: str) -> list[tuple[str, type]]:
    return [(name, float) for name in names]


DESIGN = np.dtype(
    [
        ("first_row", np.intp),
        *float_fields("first", "last", "spacing", "final", "mass", "conduction"),
        *float_fields("dissipation", "induction", "saturation", "per_curie", "demagnetising", "coupling"),
        *float_fields("coil_resistance", "coil_reactance", "voltage", "coil_current", "supply_power", "hopeless_power"),
        *float_fields("end_radiation", "ambient_fourth", "side_radiation", "air_conductance"),
        *float_fields("lining_resistance", "water"),
        *float_fields("radius", "half_length", "sheet_radius", "coil_half_length"),
        *float_fields("turns", "omega_mu", "resistivity_factor"),
    ]
)
"""`first` and `last` are the surface's enthalpy, and `spacing` is that between the table's rows. A cycle is given up
once it has drawn more than `hopeless_power`. The last two lines serve the r-z solution only.
See `cycle.cycle_constants` for the rest."""
CYCLE = np.dtype(
    [
        *float_fields("resistance", "reactance", "squared_current", "power", "loss", "side_loss", "lining"),
        *float_fields("time", "induced", "lost", "coil_heat", "spent"),
        *float_fields("peak_power", "peak_squared_current", "peak_squared_voltage"),
        *float_fields("reactive_power", "susceptance", "cooling_load"),
        *float_fields("hottest", "coldest", "shortfall", "step_share"),
        ("steps", np.intp),
        ("reached", np.intp),
    ]
)
"""In order: the latest state, sums over time, greatest values, the end, and the counters of the time stepping."""
MOMENT = np.dtype(
    [
        ("temperatures", float, NODES),
        *float_fields("time", "power", "loss", "squared_current", "resistance", "reactance", "lining"),
    ]
)


@jitable
def supplied_squared_current(design: Record, resistance: float, reactance: float) -> float:
    """I² [A²] in a coil of this impedance [ohm]: the least that the supply's voltage, current and power allow."""
    by_voltage = design["voltage"] ** 2 / (resistance**2 + reactance**2)
    return float(min(by_voltage, design["coil_current"] ** 2, design["supply_power"] / resistance))


@jitable
def side_loss(design: Record, surface: float, lining: float) -> tuple[float, float]:
    """The temperature [K] of the lining's face, and the heat [W] that it takes from a billet's side at `surface` [K].

    The heat crosses the gap by radiation and conduction, and then the lining. Two Newton passes start from `lining`.
    """
    flow = 0.0
    for _ in range(2):
        flow = design["side_radiation"] * (surface**4 - lining**4) + design["air_conductance"] * (surface - lining)
        slope = 4 * design["side_radiation"] * lining**3 + design["air_conductance"]
        excess = design["water"] + design["lining_resistance"] * flow - lining
        change = excess / (1 + design["lining_resistance"] * slope)
        lining = min(lining + change, max(surface, design["water"]))
        flow -= slope * change
    return lining, flow


@jitable
def next_step_share(share: float, full_step: float, surface_gain: float, lost_share: float) -> float:
    """The next step's length from the last one's. Lengths and `surface_gain` are shares of the heat needed.

    A step at most doubles. It shortens so that the surface gains about two full steps at most, which matters under a
    high power in a thin skin. `lost_share` is the heat loss over the induced power.
    """
    growth = 1 / max(abs(surface_gain) / (2 * full_step), 0.5)
    kept = min(max(abs(1 - lost_share), _STALLED), _STALLING)
    return min(growth * share, full_step * _STALLING / kept)


@jitable
def _start(design: Record, cycle: Record, nodes: Records, lanes: Record, lane: int) -> None:
    lanes["first_row"][lane], lanes["per_spacing"][lane] = design["first_row"], 1 / design["spacing"]
    lanes["mass"][lane], lanes["induction"][lane] = design["mass"], design["induction"]
    lanes["saturation"][lane], lanes["per_curie"][lane] = design["saturation"], design["per_curie"]
    lanes["end_radiation"][lane], lanes["ambient_fourth"][lane] = design["end_radiation"], design["ambient_fourth"]
    lanes["field_scale"][lane] = FIRST_FIELD
    for index in range(NODES):
        nodes[index]["enthalpy"][lane], nodes[index]["field"][lane] = design["first"], 1.0
    cycle["steps"] = 1 - _SETTLING_PASSES
    cycle["step_share"] = FIRST_STEP_SHARE * _FULL_STEP
    cycle["lining"] = design["water"]


@jitable
def _solve_circuit(design: Record, cycle: Record, lanes: Record, lane: int) -> None:
    """The impedance and current that go with the field's shape, and from them the field's scale."""
    real, imag = lanes["field_real"][lane], lanes["field_imag"][lane]
    flux_real, flux_imag = lanes["flux_real"][lane], lanes["flux_imag"][lane]
    heat = flux_real * real + flux_imag * imag
    weight = 1 / (design["induction"] * (real * real + imag * imag))
    permeability = complex((flux_imag * real - flux_real * imag) * weight, -heat * weight)
    susceptibility = effective_susceptibility(permeability - 1, design["demagnetising"])
    billet_resistance = max(-design["coupling"] * susceptibility.imag, 0.0)
    resistance = design["coil_resistance"] + billet_resistance
    reactance = design["coil_reactance"] + design["coupling"] * susceptibility.real
    squared_current = supplied_squared_current(design, resistance, reactance)
    power = max(squared_current * billet_resistance, LEAST_POWER)
    cycle["resistance"], cycle["reactance"] = resistance, reactance
    cycle["squared_current"], cycle["power"] = squared_current, power
    root = 1 / math.sqrt(heat)
    lanes["field_scale"][lane] = math.sqrt(power / design["dissipation"]) * root
    lanes["heat_scale"][lane] = root * root / 2


@jitable
def _solve_losses(design: Record, cycle: Record, surface: float, mean_fourth: float) -> None:
    cycle["lining"], cycle["side_loss"] = side_loss(design, surface, cycle["lining"])
    cycle["loss"] = cycle["side_loss"] + design["end_radiation"] * (mean_fourth - design["ambient_fourth"])


@jitable
def _note_peaks(design: Record, cycle: Record) -> None:
    squared_current, resistance, reactance = cycle["squared_current"], cycle["resistance"], cycle["reactance"]
    cycle["peak_power"] = max(cycle["peak_power"], squared_current * resistance)
    cycle["peak_squared_current"] = max(cycle["peak_squared_current"], squared_current)
    squared_impedance = resistance**2 + reactance**2
    cycle["peak_squared_voltage"] = max(cycle["peak_squared_voltage"], squared_current * squared_impedance)
    cycle["reactive_power"] = max(cycle["reactive_power"], squared_current * reactance)
    cycle["susceptance"] = max(cycle["susceptance"], reactance / squared_impedance)
    cycle["cooling_load"] = max(cycle["cooling_load"], squared_current * design["coil_resistance"] + cycle["side_loss"])


@jitable
def _note_moment(moment: Record, cycle: Record, nodes: Records) -> None:
    moment["time"], moment["power"], moment["loss"] = cycle["time"], cycle["power"], cycle["loss"]
    moment["squared_current"], moment["lining"] = cycle["squared_current"], cycle["lining"]
    moment["resistance"], moment["reactance"] = cycle["resistance"], cycle["reactance"]
    for index in range(NODES):
        moment["temperatures"][index] = nodes[index]["temperature"][0]


@jitable
def _finish(design: Record, cycle: Record, nodes: Records, lane: int) -> None:
    hottest = coldest = surface = nodes[SURFACE]["temperature"][lane]
    for index in range(SURFACE):
        temperature = nodes[index]["temperature"][lane]
        hottest, coldest = max(hottest, temperature), min(coldest, temperature)
    cycle["hottest"], cycle["coldest"] = hottest, coldest
    cycle["shortfall"] = 0.0 if cycle["reached"] else design["final"] - surface


@jitable
def _take_step(design: Record, cycle: Record, surface: Record, lanes: Record, lane: int) -> None:
    """Shorten the step if it passes the final temperature, add it to the sums, and choose the next one's length."""
    gain, wanted = surface["specific_heat"][lane] * surface["rise"][lane], design["last"] - surface["enthalpy"][lane]
    if gain >= wanted:
        lanes["part"][lane], cycle["reached"] = wanted / gain, 1
    duration = lanes["part"][lane] * lanes["duration"][lane]
    cycle["time"] += duration
    cycle["induced"] += duration * cycle["power"]
    cycle["lost"] += duration * cycle["loss"]
    cycle["coil_heat"] += duration * cycle["squared_current"] * design["coil_resistance"]
    cycle["spent"] += cycle["step_share"]
    surface_gain = gain / (design["last"] - design["first"])
    share = next_step_share(cycle["step_share"], _FULL_STEP, surface_gain, cycle["loss"] / cycle["power"])
    cycle["step_share"] = min(share, _GIVE_UP - cycle["spent"])


@kernel(interpreted_designs=3, scratch=("nodes", "scratch"))
def heat_billets(
    start: int,
    stop: int,
    designs: Records,
    properties: Floats,
    nodes: Records,
    scratch: Records,
    cycles: Records,
    moments: Records,
) -> None:
    """A lane takes the next design as soon as its own is done. `moments` is empty, or for a batch of one."""
    lanes, count = scratch[0], min(stop - start, LANES)
    for lane in range(count):
        lanes["design"][lane] = _IDLE
    started = finished = start
    while finished < stop:
        for lane in range(count):
            if lanes["design"][lane] == _IDLE and started < stop:
                _start(designs[started], cycles[started], nodes, lanes, lane)
                lanes["design"][lane] = started
                started += 1
        look_up(nodes, lanes, count, properties)
        solve_field(nodes, lanes, count)
        # The loops are short, because the processor overlaps the divisions of two lanes only if they are close.
        for lane in range(count):
            position = lanes["design"][lane]
            if position != _IDLE:
                _solve_circuit(designs[position], cycles[position], lanes, lane)
        for lane in range(count):
            position, surface = lanes["design"][lane], nodes[SURFACE]["temperature"][lane]
            if position != _IDLE:
                _solve_losses(designs[position], cycles[position], surface, lanes["mean_fourth"][lane])
        for lane in range(count):
            position, duration = lanes["design"][lane], 0.0
            if position == _IDLE:
                lanes["heat_scale"][lane] = 0.0
                continue
            design, cycle = designs[position], cycles[position]
            if cycle["steps"] >= 0:
                _note_peaks(design, cycle)
                if len(moments):
                    _note_moment(moments[cycle["steps"]], cycle, nodes)
                given_up = cycle["steps"] > 0 and cycle["peak_power"] > design["hopeless_power"]
                if given_up or cycle["reached"] or cycle["step_share"] < NO_STEP or cycle["steps"] == MOST_STEPS:
                    _finish(design, cycle, nodes, lane)
                    lanes["design"][lane] = _IDLE
                    finished += 1
                else:
                    # Losses are explicit, so where they outweigh the power they set the step.
                    needed = design["mass"] * (design["last"] - design["first"])
                    duration = cycle["step_share"] * needed / max(cycle["power"], abs(cycle["loss"]))
            lanes["duration"][lane], lanes["conduction"][lane] = duration, duration * design["conduction"]
            lanes["heat_scale"][lane] *= duration * cycle["power"]
            lanes["side_loss"][lane], lanes["part"][lane] = cycle["side_loss"], 1.0
        eliminate(nodes, lanes, count)
        for lane in range(count):
            position = lanes["design"][lane]
            if position != _IDLE:
                if cycles[position]["steps"] >= 0:
                    _take_step(designs[position], cycles[position], nodes[SURFACE], lanes, lane)
                cycles[position]["steps"] += 1
        advance(nodes, lanes, count)
