"""A batch of vacuum systems: their pumps, lines and loads, and the trains that these make."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from objectives.arrays import Floats, Numbers
from objectives.contract import Inputs
from objectives.models.vacuum.lines import Gas, Line
from objectives.models.vacuum.loads import Loads
from objectives.models.vacuum.pumps import Pump, booster_inlet

_NO_BOOSTER = {"booster_slowness": 0.0, "booster_ultimate": 0.0, "backflow": 1.0, "bypass": 0.0}


@dataclass(frozen=True)
class Train:
    """A line into a pump, with or without a booster between them."""

    line: Line
    pump: Pump
    booster: dict[str, Floats] | dict[str, float]

    def line_outlet(self, flow: Floats) -> Floats:
        return np.asarray(booster_inlet(self.booster, flow, self.pump.inlet(flow)))

    def inlet(self, flow: Floats) -> Floats:
        return self.line.whole.inlet(flow, self.line_outlet(flow))


class System:
    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        self.handbook = inputs.word("method") == "handbook"
        self.loads = Loads(inputs)
        self.backing, self.booster = Pump(inputs, "backing_pump"), Pump(inputs, "booster_pump")
        self.high, self.holding = Pump(inputs, "high_vacuum_pump"), Pump(inputs, "holding_pump")
        self.pumps = (self.high, self.booster, self.backing, self.holding)
        self.backed = self.high.is_a("diffusion", "turbo")
        """The designs in which a high-vacuum pump exhausts into the foreline."""
        self.pumps_through = inputs.flag("pump_through") & self.high.is_a("turbo")
        self.roughing_speed = np.where(self.booster.present, self.booster.speed, self.backing.speed)

        gas = Gas.of(inputs)
        self.fore_train, self.roughing_train = self.backing_trains(gas)
        high_line = Line(inputs, "high_vacuum_line", gas, self.high.bore, self.high.count)
        self.high_train = Train(high_line, self.high, _NO_BOOSTER)
        self.lines = [(high_line, self.high.present), (self.fore_train.line, self.backing.present)]
        """Each distinct line, with the designs that have it."""
        if self.roughing_train is not self.fore_train:
            self.lines.append((self.roughing_train.line, self.high.present))

        self.max_foreline = np.where(self.backed, self.high.rating("max_foreline_pressure"), np.inf)
        self.crossover = inputs["crossover_pressure"]
        if not inputs.given("crossover_pressure"):
            by_rating = self.backed if self.handbook else self.pumps_through
            self.crossover = np.where(by_rating, 0.5 * self.max_foreline, self.crossover)
        self.start, self.target = inputs["start_pressure"], inputs["target_pressure"]
        self.handover = np.minimum(self.crossover, self.start)
        """The pressure at which the high-vacuum pump starts."""
        self.roughed = np.where(self.high.present, np.maximum(self.handover, self.target), self.target)
        """The pressure at which roughing ends."""

    def backing_trains(self, gas: Gas) -> tuple[Train, Train]:
        """The booster and backing pump behind the foreline, and behind the roughing line.

        Without a `roughing_line` the two are one object. Without a high-vacuum pump the chamber sits on the first.
        """
        inputs, booster, backing = self.inputs, self.booster, self.backing
        bore = np.where(booster.present, booster.bore * np.sqrt(booster.count), backing.bore * np.sqrt(backing.count))
        fore = Train(Line(inputs, "foreline", gas, bore), backing, booster.as_booster())
        if "roughing_line" not in inputs:
            return fore, fore
        return fore, Train(Line(inputs, "roughing_line", gas, bore), backing, fore.booster)

    def roughing_law(self, fore: Train, roughing: Train) -> dict[str, Floats]:
        """The law of the line through which each design roughs its chamber, given the `backing_trains`."""
        law = roughing.line.whole.law
        if roughing is fore or self.high.present.all():
            return law
        return {key: np.where(self.high.present, law[key], own) for key, own in fore.line.whole.law.items()}

    @cached_property
    def outgassing_share(self) -> Numbers:
        """The share of the outgassing that counts in the chamber's pressure behind a cold trap: 1 − w + w·S_e/S_w.

        S_e is the speed at the chamber for the gas, S_w that of the trap for water, and w the `water_fraction`.
        """
        line = self.high_train.line
        if self.handbook or np.isinf(line.water_resistance).all():
            return 1.0
        speed = 1 / (1 / self.high.speed + line.whole.resistance / line.count)
        saved = self.inputs["water_fraction"] * (1 - np.minimum(speed * line.water_resistance, 1.0))
        return np.where(self.high.present, 1 - saved, 1.0)

    @cached_property
    def working_flow(self) -> Floats:
        """The gas load less the water that a cold trap takes. It sets the working pressure."""
        return np.asarray(self.outgassing_share * self.loads.outgassing + self.loads.besides_outgassing)

    def chamber_pressure(self, flow: Floats) -> Floats:
        """The steady pressure under a gas flow, with the high-vacuum pump in use if there is one."""
        if self.high.present.all():
            return self.high_train.inlet(flow)
        return np.where(self.high.present, self.high_train.inlet(flow), self.fore_train.inlet(flow))
