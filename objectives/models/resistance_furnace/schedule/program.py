"""A controller's program as arrays, with one row for each segment and one column for each design."""

from dataclasses import dataclass, replace

import numpy as np

from objectives.arrays import Bools, Floats, Records
from objectives.contract import Inputs
from objectives.models.resistance_furnace.schedule.records import POWER_OFF, SEGMENT

NEAR_THE_TOP = 1.0
"""K."""
_ROOM_TEMPERATURE = 15.0
"""K above the assumed room. A program that names such a temperature means the room, whatever that is on the day."""


@dataclass(frozen=True)
class Program:
    start: Floats
    targets: Floats
    """They are `POWER_OFF` for a segment that only waits, so the segment after it seems to rise."""
    set_times: Floats
    """They are 0 for a ramp at full power or with the power off."""
    holds: Floats
    rates: Floats
    """They are 0 where none is given."""

    @staticmethod
    def read(inputs: Inputs, start: Floats) -> "Program":
        paths = inputs.items("schedule")
        targets = np.array([inputs.get(f"{path}.to", POWER_OFF) for path in paths])
        set_times = [
            np.abs(rise) / inputs[f"{path}.rate"]
            if f"{path}.rate" in inputs
            else inputs.get(f"{path}.time", inputs.get(f"{path}.off", 0.0))
            for path, rise in zip(paths, np.diff(targets, axis=0, prepend=start[None]), strict=True)
        ]
        holds, rates = (np.array([inputs.get(f"{path}.{name}", 0.0) for path in paths]) for name in ("hold", "rate"))
        return Program(start, targets, np.array(set_times), holds, rates)

    @property
    def is_off(self) -> Bools:
        return np.asarray(self.targets == POWER_OFF)

    @property
    def may_fall(self) -> Bools:
        """The segments that do not rise, and those that start from wherever the furnace has cooled to."""
        follows_off = np.vstack([np.zeros_like(self.start, dtype=bool), self.is_off[:-1]])
        return np.asarray((self.rises <= 0) | follows_off)

    @property
    def rises(self) -> Floats:
        return np.diff(self.targets, axis=0, prepend=self.start[None])

    @property
    def top(self) -> Floats:
        return np.asarray(self.targets.max(axis=0))

    @property
    def dwells(self) -> Floats:
        """The time at each segment's `to`. Many programs write a hold as a timed ramp that stays level."""
        return self.holds + np.where(np.abs(self.rises) <= NEAR_THE_TOP, self.set_times, 0.0)

    @property
    def hold_at_top(self) -> Floats:
        return np.asarray(np.where(self.targets >= self.top - NEAR_THE_TOP, self.dwells, 0.0).sum(axis=0))

    def ended_at(self, unload: Floats, room: Floats) -> "Program":
        """The program without its last fall below `unload`, where the furnace is opened.

        A hold below `unload` stays, with all before it, unless it is at the temperature of the `room`.
        """
        rises = self.rises
        only_cools = self.may_fall & ~self.is_off & ((self.dwells == 0) | (self.targets < room + _ROOM_TEMPERATURE))
        is_cut = np.logical_and.accumulate((only_cools & (self.targets < unload))[::-1], axis=0)[::-1]
        if not is_cut.any():
            return self
        targets, origin = self.targets.copy(), self.start
        for row, cut in zip(targets, is_cut, strict=True):
            row[cut] = np.minimum(origin, unload)[cut]
            origin = row
        ended = replace(self, targets=targets, holds=np.where(is_cut, 0.0, self.holds))
        # What is left of a ramp keeps its rate.
        shares = np.divide(ended.rises, rises, out=np.zeros_like(rises), where=rises != 0)
        return replace(ended, set_times=np.where(is_cut, shares, 1.0) * self.set_times)

    def idles(self, coldest: Floats) -> Bools:
        """The first segments, as far as they ask for less than `coldest`, which the furnace cannot cool to."""
        return np.asarray(np.logical_and.accumulate(self.targets < coldest, axis=0))

    def segments(self, coldest: Floats) -> Records:
        """For the kernel, with one row for each design."""
        segments = np.zeros(self.targets.T.shape, SEGMENT)
        segments["to"], segments["set_time"], segments["hold"] = self.targets.T, self.set_times.T, self.holds.T
        segments["rate"], segments["waits"] = self.rates.T, ~(self.idles(coldest) & self.may_fall | self.is_off).T
        return segments
