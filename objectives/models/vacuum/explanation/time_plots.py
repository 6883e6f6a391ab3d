"""The pressure in one chamber against time: over the pump-down, and over the whole firing."""

from collections.abc import Iterator

import numpy as np

from objectives import units
from objectives.arrays import Floats
from objectives.contract import Inputs, Result
from objectives.contract.details import Axis, Band, Plot, Series
from objectives.models.vacuum import handbook, pump_down
from objectives.models.vacuum.descent import DAY, NOT_REACHED
from objectives.models.vacuum.loads import Loads
from objectives.models.vacuum.required_speed import ConstantSpeed
from objectives.models.vacuum.system import System

Phase = tuple[str, Floats, Floats]
"""A name, times from the start of pumping, and the pressures at those times."""
_PRESSURE = Axis("Pressure", units.PRESSURE, log=True)
_POINTS = 160
_STEADY_POINTS = 40
_WARMING_SHARE = 0.05
"""The first part of a bake is drawn as a straight rise, because the peak while warming is not modelled."""


def at_required_speed(inputs: Inputs, loads: Loads, result: Result) -> Plot:
    allowed = inputs["allowed_time"][0]
    times = np.append(0.0, np.geomspace(1e-3 * allowed, allowed, _POINTS))
    copies = inputs.take(np.zeros(_POINTS, dtype=np.intp))
    pressures = ConstantSpeed(copies, loads, times[1:]).pressure(result["required_speed"])
    series = [
        Series("Pressure", times, np.append(inputs["start_pressure"], pressures)),
        Series("Target", [0.0, allowed], [inputs["target_pressure"][0]] * 2, "limit"),
    ]
    return Plot("Pump-down at the required speed", Axis("Time", units.MINUTES), _PRESSURE, series)


def pump_down_and_firing(system: System, result: Result) -> list[Plot]:
    """If the target is not reached, no firing follows, and there is only the first plot."""
    curves = _handbook_curves(system) if system.handbook else pump_down.curves(system)
    names = ("Roughing", "High vacuum")
    phases = [(name, *curve) for name, curve in zip(names, curves, strict=True) if len(curve[0]) > 1]
    end = result["pump_down_time"][0]
    series = [Series(*phase) for phase in phases]
    series.append(Series("Target", [0.0, min(end, DAY)], [system.target[0]] * 2, "limit"))
    title = "Pump-down" if end <= DAY else f"Pump-down: the target is {NOT_REACHED}"
    plots = [Plot(title, Axis("Time", units.MINUTES), _PRESSURE, series)]
    if phases and end <= DAY:
        plots.append(_firing(system, [*phases, *_later_phases(system, result, *phases[-1][:2])]))
    return plots


def _handbook_curves(system: System) -> Iterator[tuple[Floats, Floats]]:
    clock = 0.0
    for stage in handbook.stages(system):
        times = np.linspace(0, min(stage.time[0], DAY - clock), _POINTS if stage.time[0] > 0 and clock < DAY else 0)
        yield clock + times, stage.floor + (stage.start - stage.floor) * np.exp(-times / stage.time_constant)
        clock += stage.time[0]


def _later_phases(system: System, result: Result, last_name: str, last_times: Floats) -> Iterator[Phase]:
    """The phases after the pump-down, in each of which the pressure is steady under the load of that moment."""
    inputs, loads, share = system.inputs, system.loads, system.outgassing_share
    clock = last_times[-1]
    if "bake.pressure" in result.outputs:
        if (start := inputs["outgassing_time"][0]) > clock:
            times = np.linspace(clock, start, _STEADY_POINTS)
            steady = system.chamber_pressure(np.array([loads.cold(time, share) for time in times]))[:, 0]
            yield last_name, times, np.minimum(steady, system.target)
            clock = start
        times = inputs["bake.time"][0] * np.linspace(_WARMING_SHARE, 1, _STEADY_POINTS)
        yield "Bake", clock + times, system.chamber_pressure(np.array([loads.baking(t, share) for t in times]))[:, 0]
        clock += times[-1]
    steady_phases = [("Heat", "degassing_time", "working_pressure")]
    if "partial_pressure.least_pressure" in result.outputs:
        steady_phases.append(("Partial pressure", "partial_pressure.time", "partial_pressure.pressure"))
    for name, duration, pressure in steady_phases:
        times = clock + np.array([0.0, inputs[duration][0]])
        yield name, times, np.repeat(result[pressure], 2)
        clock = times[-1]


def _firing(system: System, phases: list[Phase]) -> Plot:
    ends = {name: float(times[-1]) for name, times, _ in phases}
    starts = [0.0, *ends.values()]
    bands = [Band(name, start, end, name) for (name, end), start in zip(ends.items(), starts, strict=False)]
    times = np.concatenate([times for _, times, _ in phases])
    pressures = np.concatenate([pressures for _, _, pressures in phases])
    series = [
        Series("Pressure", times, np.where(pressures > 0, pressures, np.nan)),
        Series("Target", [0.0, starts[-1]], [system.target[0]] * 2, "limit"),
    ]
    title = "Pressure over the firing, with heating shown at its peak gas load"
    return Plot(title, Axis("Time", units.TIME), _PRESSURE, series, bands)
