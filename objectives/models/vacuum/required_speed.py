"""The constant pumping speed that takes a chamber to its target in the allowed time."""

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Inputs
from objectives.models.vacuum.loads import YOUNGEST_SURFACE, Loads
from objectives.numerics.roots import find_root

_INTERVALS = 48


class ConstantSpeed:
    """The exact solution of V·dp/dt = cold(t) − S·p, for a cold load that is linear within each of many intervals."""

    def __init__(self, inputs: Inputs, loads: Loads, time: Floats) -> None:
        self._volume, self._start = inputs["chamber_volume"], inputs["start_pressure"]
        self._time = time
        first = np.minimum(time, YOUNGEST_SURFACE)
        later = first * (time / first) ** np.linspace(0, 1, _INTERVALS + 1)[:, None]
        self._times = np.vstack([np.zeros_like(time), later])
        self._loads = np.array([loads.cold(times) for times in self._times])

    def pressure(self, speed: Floats) -> Floats:
        """The pressure [Pa] after the time, at `speed` [m³/s].

        It is what remains of the first gas, p₀·exp(−S·t/V), plus what remains of the gas that entered in each interval.
        """
        rate = speed / self._volume
        decay = np.maximum(rate * np.diff(self._times, axis=0), 1e-300)
        whole = -np.expm1(-decay)
        # The weight of the load at an interval's end; the series avoids cancellation.
        at_end = np.where(decay < 1e-4, decay / 2 * (1 - decay / 3), 1 - whole / decay)
        added = (self._loads[1:] * at_end + self._loads[:-1] * (whole - at_end)) / speed
        remaining = np.exp(-rate * np.maximum(self._time - self._times[1:], 0.0))
        return np.asarray(self._start * np.exp(-rate * self._time) + (added * remaining).sum(axis=0))


def required_speed(inputs: Inputs, loads: Loads) -> Floats:
    """The speed [m³/s] at the chamber with which the pressure meets `target_pressure` at `allowed_time`."""
    time, target = inputs["allowed_time"], inputs["target_pressure"]
    chamber = ConstantSpeed(inputs, loads, time)
    fall = np.maximum(np.log(inputs["start_pressure"] / target), 1e-9)
    with_no_load = inputs["chamber_volume"] * fall / time
    # At this speed, the first gas and the largest load each leave at most half of the target.
    ample = with_no_load * (1 + np.log(2) / fall) + 2 * loads.cold(0.0) / target
    logarithm, _ = find_root(
        lambda x: np.log(target / np.maximum(chamber.pressure(np.exp(x)), 1e-300)),
        np.log(with_no_load),
        np.log(ample),
        tolerance=1e-10,
    )
    return np.exp(logarithm)
