"""The arrays that the firing's kernel reads and writes. All values are in SI and kelvin."""

from typing import NamedTuple

import numpy as np

from objectives.arrays import Floats, Records


def _floats(*names: str) -> list[tuple[str, type]]:
    return [(name, float) for name in names]


def _integers(*names: str) -> list[tuple[str, type]]:
    return [(name, np.intp) for name in names]


SUPPLIED, LEAK, GAS, OPENING, WALL, COOLER = FLOWS = range(6)
"""The heat flows that are integrated over time. `WALL` leaves through the shell and the bridges, and `COOLER`
with the gas of a quench.
"""
CONSTANT_POWER = -1
"""The `resistivity_row` of a supply whose power does not change with temperature."""

FURNACE = np.dtype(
    [
        *_floats("start", "top", "ambient", "exhaust", "unload"),
        # The chamber: J/K, W/K, W/K and W/K⁴, and 1 + unaccounted_fraction.
        *_floats("fittings", "leak", "gas", "opening", "allowance"),
        # The film before each face, per area, and the exchange with the load (see `Exchange`).
        *_floats("wall_radiation", "wall_convection", "area", "radiation", "convection", "resistance"),
        # A quench's conductance [W/K] from the chamber to its cooling water, and the temperature of that.
        *_floats("cooler", "water"),
        # Full power is `supply`, divided by the alloy's resistivity if it has a row. A rate of 0 never gives up.
        *_floats("supply", "give_up_rate"),
        # How much longer the time steps may be than those of a firing.
        *_floats("coarseness"),
        *_integers("resistivity_row"),
    ]
)
"""What is given of one design."""

STATE = np.dtype(
    [
        *_floats("time", "span", "next_span", "stop_time", "new_weight", "old_weight"),
        *_floats("chamber", "chamber_before", "chamber_guess", "load", "load_before", "load_guess"),
        # The load's heat content: its two parts, and its whole gain in the last step.
        *_floats("sensible", "latent", "load_gain", "new_sensible", "new_latent", "load_flow"),
        # `supply` and `resistivity_row` are those in force: a log or a steady state may replace the design's.
        *_floats("supply", "power", "full_power_since"),
        *_integers("design", "resistivity_row", "at_full_power", "restarts", "points", "failed", "gave_up"),
        ("flows", float, (len(FLOWS),)),
        ("gains", float, (len(FLOWS),)),
        ("totals", float, (len(FLOWS),)),
    ]
)
"""Scratch space for the design that is being fired. `span` is the length of the last time step."""

SEGMENT = np.dtype(
    [
        *_integers("waits"),
        *_floats("to", "set_time", "rate", "hold"),
        *_floats("ramp_time", "time", "energy", "hold_power", "end_power"),
    ]
)
"""The first five are given (see `Program`). A ramp that `waits` goes on until the chamber has arrived."""
POWER_OFF = 0.0
"""K. The `to` of a segment with the power off. The ramp after it starts from the chamber, and keeps any `rate`."""
FEED = np.dtype([*_floats("end", "level"), *_integers("restarts")])
"""One time step of a log: its end, its mean power or duty, and whether that differs sharply from the last."""

OUTCOME = np.dtype(
    [
        *_floats("time", "chamber", "load", "latent", "stored", "cooling_time", "holding_power", "stall"),
        *_floats("peak", "peak_time", "peak_load", "peak_power", "climb_rate", "flux", "heating_rate", "cooling_rate"),
        # The time that the chamber spends within `HOT_BAND` of its peak.
        *_floats("hot_time"),
        # Of a quench: its time, its mean duty in the first minute, and the load's time from 800 to 500 °C if positive.
        *_floats("quench_time", "first_duty", "fall_time"),
        # The heat that the walls give up in the cooling.
        *_floats("released"),
        *_integers("failed", "gave_up", "firing_points", "points"),
        ("totals", float, (len(FLOWS),)),
        ("cooling_totals", float, (len(FLOWS),)),
    ]
)
"""Times, temperatures and heats are those at the end of the firing, unless they are of the cooling."""

PLAN = np.dtype([*_floats("longest_step", "switch_off", "end"), *_integers("by_duty", "with_steady_states")])
"""How a batch is run. With a finite `end` it runs until then, and not until the furnace can be unloaded."""

TIME, CHAMBER, SET_POINT, LOAD, LOAD_FLOW, POWER, ENERGY, AT_FULL_POWER = HISTORY = range(8)
"""The columns of a history, which has one row for each time step."""

FACE_STATE = np.dtype(
    [
        *_integers("copies", "link_count", "last"),
        *_floats("area", "depth", "leaving", "by_shell", "free_change", "by_chamber"),
    ]
)
"""`last` is the shell's node. The hot face changes by `free_change` + `by_chamber` × the chamber's change."""


class Walls(NamedTuple):
    """The lining's own arrays (see `Stack`), padded to one shape. All but `conditions` have one row for each face."""

    conditions: Records
    geometry: Records
    kinds: Records
    layers: Records
    scales: Records
    density: Floats
    conductivity: Floats
    specific_heat: Floats
    emissivity: Floats
    links: Records
    cells: Records
    nodes: Floats
    faces: Records


class Contents(NamedTuple):
    """The load and the bridges, with one row for each design, and the table of the curves that they refer to."""

    bodies: Records
    steps: Records
    bridges: Records
    curves: Floats
