"""One stage of the pump-down, V·dp/dt = cold(t) − Q(p), as a kernel.

A train gives its pressure from the flow without iteration, so the steps go down through flows. Within a step the flow
is linear in pressure and the load is linear in time. That has an exact solution, however stiff the equation is. A
second pass over every other point cancels the leading error (Richardson extrapolation). The number of steps is fixed,
so that the time is continuous in the inputs.
"""

import math

import numpy as np

from objectives.arrays import Floats, Record, Records
from objectives.models.vacuum.descent import DAY
from objectives.models.vacuum.loads import YOUNGEST_SURFACE
from objectives.models.vacuum.pumps import booster_inlet, pump_inlet
from objectives.models.vacuum.speed_tables import table_inlet
from objectives.numerics.kernels import jitable, kernel
from objectives.numerics.roots import MAX_ITERATIONS, next_guess
from objectives.physics.gas_flow import line_inlet
from objectives.units import HOUR

_LINE = ("resistance", "laminar", "entrance", "turbulent", "crowding", "choking")
_PUMP = ("slowness", "ultimate", "half_speed", "speed_factor", "peak_speed", "max_throughput")
_BOOSTER = ("booster_slowness", "booster_ultimate", "backflow", "bypass")
_TASK = ("volume", "constant_load", "first_age", "start", "end", "clock")
STAGE = np.dtype(
    [*((name, float) for name in (*_LINE, *_PUMP, *_BOOSTER, *_TASK)), ("table_row", np.intp), ("steps", np.intp)]
)
"""`table_row` is -1 for a pump without a table of speeds. `steps` is even; 0 skips the design."""

# Rows of the results. LEFT is the pressure after a day, where the time is infinite.
END_TIME, LEFT, FIRST_FLOW = range(3)
# Rows of the points.
PRESSURE, FLOW, TIME = range(3)
_CAPPED_STEPS = 4
EXTRA_POINTS = 3 + _CAPPED_STEPS
_GRADING = 0.9
"""Steps in ln Q shrink from 1 + this to 1 − this times their mean, since the last ones take most of the time."""
_LAST_CORRECTION = 1e-4
"""Newton's method applies a correction this small and stops, which leaves about its square."""


@kernel(interpreted_designs=100, scratch=("points",))
def solve_stage(
    start: int,
    stop: int,
    stages: Records,
    table: Floats,
    rates: Floats,
    exponents: Floats,
    points: Floats,
    results: Floats,
) -> None:
    """`points` is scratch space, which ends up holding the last design's curve. A failed search gives a NaN time."""
    for design in range(start, stop):
        stage = stages[design]
        time = stage["clock"]
        left = stage["end"]
        first = 0.0
        if stage["steps"] > 0:
            first = _flow_at(stage, table, stage["start"])
            if stage["start"] > stage["end"]:
                time, left = _descend(stage, table, rates[design], exponents[design], first, points)
        results[END_TIME, design], results[LEFT, design] = time, left
        results[FIRST_FLOW, design] = min(first, stage["max_throughput"])


@jitable
def _pressure(stage: Record, table: Floats, flow: float) -> float:
    """The chamber pressure at which the train carries `flow`."""
    if stage["table_row"] < 0:
        outlet = pump_inlet(stage, flow)
    else:
        outlet = table_inlet(table, stage["table_row"], flow / stage["speed_factor"])
    pressure: float = line_inlet(stage, flow, booster_inlet(stage, flow, outlet))
    return pressure


@jitable
def _flow_at(stage: Record, table: Floats, pressure: float) -> float:
    """The flow at a chamber pressure, by secant steps on ln Q against ln(p − ultimate), which is nearly straight."""
    ultimate = _pressure(stage, table, 0.0)
    if pressure <= ultimate:
        return 0.0
    x = math.log(pressure * stage["peak_speed"])
    low, high, old_x, old_error = x - 100, x + 1, x, 0.0
    for iteration in range(MAX_ITERATIONS):
        error = math.log(max((_pressure(stage, table, math.exp(x)) - ultimate) / (pressure - ultimate), 1e-30))
        if abs(error) < 1e-12 or high - low < 1e-11:
            break
        low, high = (x, high) if error < 0 else (low, x)
        if iteration == 0:
            old_x, old_error = x + 1, error + 1
        x, old_x, old_error = next_guess(iteration, low, high, old_x, old_error, x, error), x, error
        if iteration > 0 and abs(old_error) < 1e-6 and abs(x - old_x) < 1e-5:
            break
    return math.exp(x)


@jitable
def _cold(stage: Record, rates: Floats, exponents: Floats, time: float) -> tuple[float, float]:
    """The cold gas load at `time`, and the rate at which it falls."""
    age = stage["first_age"] + time
    youth = HOUR / max(age, YOUNGEST_SURFACE)
    load, fall = stage["constant_load"], 0.0
    for surface in range(len(rates)):
        exponent = exponents[surface]
        decay = youth if exponent == 1 else math.sqrt(youth) if exponent == 0.5 else youth**exponent
        load += rates[surface] * decay
        fall += exponent * rates[surface] * decay
    return load, fall * youth / HOUR if age > YOUNGEST_SURFACE else 0.0


@jitable
def _descend(
    stage: Record, table: Floats, rates: Floats, exponents: Floats, first: float, points: Floats
) -> tuple[float, float]:
    """The time at the end of the stage, and the pressure that is left then."""
    first_load, last_load = _cold(stage, rates, exponents, stage["clock"])[0], _cold(stage, rates, exponents, DAY)[0]
    top = min(first, stage["max_throughput"])
    if top <= last_load or stage["clock"] >= DAY:
        return math.inf, stage["start"]
    last, end = min(_flow_at(stage, table, stage["end"]), top), stage["end"]
    reached = last > last_load
    if not reached:
        last = max(last_load, 1e-12 * top)
        end = min(max(_pressure(stage, table, last), end), stage["start"])

    count = 0
    if first_load > top:  # the pressure waits for the load to fall
        count = _put(points, count, stage["start"], first_load)
        count = _put(points, count, stage["start"], top)
    knee = stage["start"]
    if first > top:  # the flow is capped at max_throughput
        knee = min(max(_pressure(stage, table, top), end), knee)
        for step in range(_CAPPED_STEPS):
            count = _put(points, count, stage["start"] + (knee - stage["start"]) * step / _CAPPED_STEPS, top)
    count = _put(points, count, knee, top)
    if last < top:
        floor, steps, flow = 0.9 * last_load, stage["steps"], top
        bypassed = 2 * (steps // 8) if stage["bypass"] > 0 else 0
        corner = min(max(_bypass_flow(stage), last), top)
        for goal, share in ((corner, bypassed), (last, steps - bypassed)):
            if share > 0:
                mean = math.log((goal - floor) / (flow - floor)) / share
                ratio, easing = (
                    math.exp(mean * (1 + _GRADING * (1 - 1 / share))),
                    math.exp(-2 * _GRADING * mean / share),
                )
                for _ in range(share):
                    flow = floor + (flow - floor) * ratio
                    ratio *= easing
                    count = _put(points, count, min(max(_pressure(stage, table, flow), end), knee), flow)
        points[PRESSURE, count - 1] = end

    time, left, coarse = 0.0, 0.0, 0.0
    for stride in range(2, 0, -1):
        coarse = time
        time, left = _time_points(stage, rates, exponents, points, count, stride, first_load)
    if not reached and time < math.inf:
        return math.inf, end
    if coarse < math.inf and time < math.inf:
        time += max((time - coarse) / 3, (stage["clock"] - time) / 2)
    return time, left


@jitable
def _bypass_flow(stage: Record) -> float:
    """About the flow at which the booster's bypass valve shuts. The curve has a corner there, which gets a point."""
    kept = 1 - stage["backflow"]
    gain = kept * stage["slowness"] - stage["booster_slowness"]
    return (stage["bypass"] - kept * (stage["ultimate"] + stage["half_speed"])) / gain if gain > 0 else math.inf


@jitable
def _put(points: Floats, count: int, pressure: float, flow: float) -> int:
    points[PRESSURE, count], points[FLOW, count], points[TIME, count] = pressure, flow, math.inf
    return count + 1


@jitable
def _time_points(
    stage: Record, rates: Floats, exponents: Floats, points: Floats, count: int, stride: int, load: float
) -> tuple[float, float]:
    """Step through every `stride`-th point and note its time. Gives the last time and the pressure left."""
    time = points[TIME, 0] = stage["clock"]
    guess = 0.1 * max(time, YOUNGEST_SURFACE)
    for point in range(stride, count, stride):
        before, after = points[FLOW, point - stride], points[FLOW, point]
        gas = stage["volume"] * (points[PRESSURE, point - stride] - points[PRESSURE, point])
        gas = max(gas, 1e-15 * (before - after))
        if gas > 0:
            span, load, gas_left = _step(stage, rates, exponents, time, load, before, after, gas, guess)
            if not span < math.inf:
                return span, points[PRESSURE, point] + gas_left / stage["volume"]
            guess = span * (1 + span / max(time, YOUNGEST_SURFACE))
            time += span
        points[TIME, point] = time
    return time, points[PRESSURE, count - 1]


@jitable
def _step(
    stage: Record,
    rates: Floats,
    exponents: Floats,
    time: float,
    load: float,
    before: float,
    after: float,
    gas: float,
    span: float,
) -> tuple[float, float, float]:
    """How long it takes to remove `gas` while the flow falls from `before` to `after`, starting from the guess `span`.

    Also gives the load by then, and the gas that is left if the day ends first.
    """
    rate, excess, rest = (before - after) / gas, max(before - load, 0.0), DAY - time
    if after > load:  # under a constant load it would take this long
        drop = (before - after) / (after - load)
        steady = gas / (after - load) * (math.log1p(drop) / drop if drop > 0 else 1.0)
        span = steady if after > 1.2 * load else min(span, steady)
    low, high = 0.0, math.inf
    for iteration in range(MAX_ITERATIONS):
        span = min(span, rest)
        new_load, fall = _cold(stage, rates, exponents, time + span)
        z = rate * span
        if z < 1e-3:
            ramp = 0.5 - z * (1 / 6 - z / 24)
            mean = 1 - z * ramp
            remaining = 1 - z * mean
        else:
            remaining = math.exp(-z)
            mean = (1 - remaining) / z
            ramp = (1 - mean) / z
        error = span * (excess * mean + (load - new_load) * ramp) - gas
        if error < 0 and span == rest:
            return math.inf, new_load, -error
        slope = excess * remaining + (load - new_load) * (mean - ramp) + fall * span * ramp
        correction = -error / slope if slope > 0 else math.inf
        if abs(correction) * max(1.0, min(z, 30.0)) <= _LAST_CORRECTION * span:
            return span + correction, new_load - fall * correction, 0.0
        low, high = (span, high) if error < 0 else (low, span)
        if high - low <= 1e-12 * (time + low):
            return span, new_load, 0.0
        span += correction
        if not low < span < min(high, 100 * low if low > 0 else high) or (iteration > 10 and iteration % 2 == 0):
            span = 100 * low if high == math.inf else math.sqrt(low * high) if low > 0 else 0.25 * high
    return math.nan, load, 0.0
