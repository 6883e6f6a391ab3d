"""A batch of furnaces with their programs, packed for the kernel and fired."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.lib.recfunctions import unstructured_to_structured

from objectives.arrays import Bools, Floats, Numbers, Records
from objectives.contract import Inputs
from objectives.errors import InputError
from objectives.models.heater.circuit import COLD
from objectives.models.lining.shell import Shell
from objectives.models.resistance_furnace.chamber import gas_conductance
from objectives.models.resistance_furnace.load.charge import BOILING, Charge
from objectives.models.resistance_furnace.load.ramp import rows_of
from objectives.models.resistance_furnace.losses.construction import fittings_capacity, leak_conductance
from objectives.models.resistance_furnace.losses.openings import Openings
from objectives.models.resistance_furnace.parts import Parts
from objectives.models.resistance_furnace.pumping import Pumping, evacuate
from objectives.models.resistance_furnace.schedule import records as layout
from objectives.models.resistance_furnace.schedule.controller import fire_furnaces
from objectives.models.resistance_furnace.schedule.packing import (
    MOST_STEPS,
    chamber_columns,
    pack_contents,
    pack_walls,
    remembered,
)
from objectives.models.resistance_furnace.schedule.program import NEAR_THE_TOP, Program
from objectives.models.resistance_furnace.schedule.supply import read_supply
from objectives.models.resistance_furnace.vacuum_cycle.quench import Quench
from objectives.numerics.kernels import records
from objectives.physics.constants import STEFAN_BOLTZMANN
from objectives.physics.curves import Curve, Curves

LEAST_WARMTH = 1.0
"""K. A furnace only creeps down to the room's temperature, so it cannot be asked to come closer."""
SHORTEST_TIME = 1.0
"""s. It stands in for a duration of zero, which other figures are divided by."""
_NO_FEED = np.zeros(0, layout.FEED)
_REPLACED_KEYS = {
    "furnace_temperature": "Remove it: the segments' `to` give the temperatures.",
    "heating_time": "Remove it: each segment has its `rate` or `time`.",
    "hold_time": "Remove it, and give `hold` in the segment.",
    "load.initial_temperature": "Give start_temperature instead, which holds for the furnace and all in it.",
}


@dataclass(frozen=True)
class Course:
    """What a batch went through."""

    outcomes: Records
    segments: Records
    """One row for each design."""
    histories: Floats

    def history(self, design: int = 0) -> Floats:
        """One row for each of `records.HISTORY`. A batch keeps these only if it is asked to."""
        return self.histories[design, : self.outcomes["points"][design]].T


class Furnace:
    def __init__(self, inputs: Inputs, parts: Parts) -> None:
        _check_keys(inputs)
        self.inputs, self.paths = inputs, inputs.items("schedule")
        self.supply = read_supply(inputs)
        self.start = inputs.get("start_temperature", inputs["ambient_temperature"])
        self.as_written = Program.read(inputs, self.start)
        self.program = self.as_written.ended_at(inputs["unload_temperature"], inputs["ambient_temperature"])
        self.top = self.program.top
        self.chamber = parts.chamber(hot_face_temperature=self.top)
        self.shell = Shell(self.chamber.lining)
        self.coldest = np.maximum(inputs["ambient_temperature"], self.shell.sink) + LEAST_WARMTH - 1e-9
        """The lowest temperature that the furnace can cool to."""
        # The steam leaves as it forms.
        self.charge = Charge(inputs, np.full(inputs.size, BOILING), start=self.start, default_target=self.top)
        self.exchange = self.charge.exchange(self.chamber.area)
        self.fittings = fittings_capacity(inputs, self.chamber.area)
        """Their heat capacity [J/K]."""
        self.openings = Openings.of(inputs, [self.chamber], [self.top])
        self.air = leak_conductance(inputs, self.chamber.area) + self.openings.air_conductances[0]
        """W/K, through leaks and doors. A door keeps the conductance that it has at the top."""
        self.quench = Quench(inputs, self.chamber, self.exchange) if "quench" in inputs else None

    def fire(
        self, *, longest_step: float = np.inf, with_steady_states: bool = False, skipped: Bools | None = None
    ) -> Course:
        """Run the program, and cool to `unload_temperature`."""
        plan = records(
            layout.PLAN,
            longest_step=longest_step,
            switch_off=np.inf if skipped is None else np.where(skipped, 0.0, np.inf),
            end=np.inf if skipped is None else np.where(skipped, 0.0, np.inf),
            with_steady_states=with_steady_states,
        )
        return self._run(plan, self.program.segments(self.coldest), _NO_FEED, kept_histories=int(self.inputs.size == 1))

    def hold_at_peak(self, course: Course) -> Floats:
        """It is 0 for a furnace that gave up below the top, or that started above it."""
        return np.where(np.abs(course.outcomes["peak"] - self.top) <= NEAR_THE_TOP, self.program.hold_at_top, 0.0)

    def evacuate(self, parts: Parts, skipped: Bools | None = None) -> Pumping:
        """Evaluate the pumps for a firing in a perfect vacuum. Later firings have the gas that the pumps leave."""
        time_to_peak = np.full(self.inputs.size, SHORTEST_TIME)
        if "vacuum" in self.inputs:
            switch_off = np.inf if skipped is None else np.where(skipped, 0.0, np.inf)
            uncooled = records(layout.PLAN, longest_step=np.inf, switch_off=switch_off, end=0.0)
            course = self._run(uncooled, self.program.segments(self.coldest), _NO_FEED, kept_histories=0)
            time_to_peak = np.maximum(course.outcomes["peak_time"], SHORTEST_TIME)
        pumping = evacuate(parts, self.chamber, self.charge, time_to_peak, self.program.hold_at_top)
        if pumping.chamber is not self.chamber:
            self.chamber, self.shell = pumping.chamber, Shell(pumping.chamber.lining)
        return pumping

    def follow_program(self, end: float, hottest_until: float, longest_step: float) -> Course:
        """Run the program until `end`, never giving up. One that only rises is held until `hottest_until`."""
        only_rises, segments = (self.as_written.rises >= 0).all(axis=0), self.as_written.segments(self.coldest)
        segments["hold"][only_rises, -1] = np.inf
        switch_off = np.where(only_rises, hottest_until, end)
        plan = records(layout.PLAN, longest_step=longest_step, switch_off=switch_off, end=end)
        return self._run(plan, segments, _NO_FEED, self.inputs.size, give_up_rate=0.0, unload=0.0)

    def follow_power(self, feed: Records, by_duty: bool, end: float, longest_step: float) -> Course:
        """Take the power of `feed`, and then cool until `end`."""
        plan = records(layout.PLAN, longest_step=longest_step, end=end, by_duty=by_duty)
        return self._run(plan, self.as_written.segments(self.coldest), feed, self.inputs.size, unload=0.0)

    def _run(self, plan: Records, segments: Records, feed: Records, kept_histories: int, **changes: float) -> Course:
        contents, curves = pack_contents(self.chamber, self.charge, self.supply.resistivity)
        columns, quenched = self._columns(curves) | changes, np.zeros(0, layout.FURNACE)
        if self.quench and plan["end"].any():
            quenched = records(layout.FURNACE, **self.quench.columns(columns))
            columns["unload"] = self.inputs.get("quench.start_temperature", np.inf)
        furnaces = records(layout.FURNACE, **columns)
        histories = np.empty((kept_histories, MOST_STEPS, len(layout.HISTORY)))
        arguments = pack_walls(self.shell), contents, furnaces, quenched, plan, segments
        fire = partial(_fire, feed, histories)
        if kept_histories:
            return Course(*fire(*arguments), histories)
        outcomes, fired = np.hsplit(remembered(fire, *arguments), [layout.OUTCOME.itemsize // 8])
        return Course(
            unstructured_to_structured(outcomes, layout.OUTCOME),
            unstructured_to_structured(fired.reshape(*segments.shape, -1), layout.SEGMENT),
            histories,
        )

    def _columns(self, curves: tuple[Curve, ...]) -> dict[str, Numbers]:
        inputs, exchange, supply = self.inputs, self.exchange, self.supply
        columns: dict[str, Numbers] = {
            **chamber_columns(inputs, self.chamber),
            "coarseness": 1.0,
            "start": self.start,
            "top": self.top,
            "exhaust": inputs.get("exhaust_temperature", np.inf),
            "unload": inputs["unload_temperature"],
            "leak": self.air,
            "gas": gas_conductance(inputs, self.chamber.volume),
            "opening": STEFAN_BOLTZMANN * self.openings.black_areas[0],
            "area": exchange.area,
            "radiation": STEFAN_BOLTZMANN * exchange.emissivity,
            "convection": exchange.convection,
            "resistance": exchange.resistance,
            "give_up_rate": inputs["give_up_rate"],
            "supply": supply.cold_power,
            "resistivity_row": layout.CONSTANT_POWER,
        }
        if supply.resistivity:
            # A factor on the resistivity cancels, since the resistance at 20 °C is given.
            unscaled = Curves(supply.resistivity.options, supply.resistivity.index)
            columns["supply"] = supply.cold_power * unscaled(COLD)
            columns["resistivity_row"] = rows_of(unscaled, curves).astype(float)
        return columns


def _fire(
    feed: Records,
    histories: Floats,
    walls: layout.Walls,
    contents: layout.Contents,
    furnaces: Records,
    quenched: Records,
    plan: Records,
    segments: Records,
) -> tuple[Records, Records]:
    """The outcomes, and the segments with their times and energies."""
    size, unkept = len(segments), np.empty(histories.shape[1:])
    states, outcomes = np.zeros(1, layout.STATE), np.zeros(size, layout.OUTCOME)
    fire_furnaces(size, furnaces, quenched, plan, segments, feed, walls, contents, states, histories, unkept, outcomes)
    return outcomes, segments


def _check_keys(inputs: Inputs) -> None:
    for path, fix in _REPLACED_KEYS.items():
        if inputs.given(path):
            raise InputError(path, 'it cannot go with operation = "schedule"', fix)
    if inputs.word("method") == "handbook":
        raise InputError("method", 'the handbook has no method for operation = "schedule"', 'Use method = "physical".')
    for path in inputs.items("schedule"):
        if f"{path}.rate" in inputs and f"{path}.time" in inputs:
            raise InputError(
                f"{path}.time", "it cannot go with rate, since each sets the other", "Keep one of the two."
            )
        for name in ("to", "rate", "time", "hold") if f"{path}.off" in inputs else ():
            if inputs.given(f"{path}.{name}"):
                cause = "it cannot go with off, which lets the furnace cool freely"
                raise InputError(f"{path}.{name}", cause, "Give off a segment of its own.")
    if all(f"{path}.off" in inputs for path in inputs.items("schedule")):
        raise InputError("schedule", "the power is off in every segment", "Add a segment with a temperature as `to`.")
