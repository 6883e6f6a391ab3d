"""The handbook's pump-down: each stage at one effective speed under a constant load (equations 119 and 120)."""

from dataclasses import dataclass

import numpy as np

from objectives.arrays import Floats
from objectives.models.vacuum.descent import Descent, overdue
from objectives.models.vacuum.system import System, Train


@dataclass(frozen=True)
class Stage:
    start: Floats
    end: Floats
    time_constant: Floats
    floor: Floats
    """The pressure that the stage would reach after a very long time."""

    @property
    def time(self) -> Floats:
        with np.errstate(divide="ignore", invalid="ignore"):
            time = self.time_constant * np.log((self.start - self.floor) / (self.end - self.floor))
        return np.where(
            self.start <= self.end, 0.0, np.where(self.end > self.floor, time, overdue(self.floor, self.end))
        )


def _effective_speed(train: Train, pressure: Floats) -> Floats:
    return 1 / (1 / train.pump.speed + train.line.whole.handbook_resistance(pressure))


def stages(system: System) -> tuple[Stage, Stage]:
    def stage(start: Floats, end: Floats, speed: Floats, ultimate: Floats) -> Stage:
        return Stage(start, end, system.inputs["chamber_volume"] / speed, ultimate + system.loads.working / speed)

    rough, fore = (_effective_speed(train, system.roughed) for train in (system.roughing_train, system.fore_train))
    return (
        stage(system.start, system.roughed, np.where(system.high.present, rough, fore), system.backing.ultimate),
        stage(system.roughed, system.target, _effective_speed(system.high_train, system.target), system.high.ultimate),
    )


def pump_down(system: System) -> Descent:
    roughing, high = (stage.time for stage in stages(system))
    flow = _effective_speed(system.high_train, system.handover) * (system.handover - system.high.ultimate)
    return Descent(roughing, roughing + high, np.clip(flow, 0.0, system.high.max_throughput))
