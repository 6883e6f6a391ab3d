"""A line: a pipe and then its fittings, between the chamber or a pump and the next pump."""

import math
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from objectives.arrays import Bools, Floats, Numbers
from objectives.contract import Entries, Inputs
from objectives.physics import gas_flow
from objectives.physics.gases import GASES, viscosity_of

_BORES_PER_BEND = 1.33
"""The length of pipe, in bores, that has the viscous resistance of a right-angle bend."""
_PRICED_BORE = 0.1
_MOLECULAR_KNUDSEN, _VISCOUS_KNUDSEN = 0.33, 0.01
"""The handbook's Knudsen numbers above which a flow is molecular, and below which it is viscous."""
_MOLAR_MASSES = {name: gas.molar_mass for name, gas in GASES.items()}


@dataclass(frozen=True)
class Gas:
    """The gas in a line."""

    speed: Floats
    water_speed: Floats
    """The `thermal_speed` of water vapour at the same temperature."""
    viscosity: Floats

    @staticmethod
    def of(inputs: Inputs, path: str = "gas") -> "Gas":
        temperature, gas = inputs["gas_temperature"], inputs.words(path)
        return Gas(
            gas_flow.thermal_speed(inputs.lookup(path, _MOLAR_MASSES), temperature),
            gas_flow.thermal_speed(np.full(inputs.size, _MOLAR_MASSES["water-vapour"]), temperature),
            viscosity_of(gas.options, gas.index, temperature),
        )


@dataclass(frozen=True)
class Fitting:
    entries: Entries
    diameter: Floats
    resistance: Floats
    price: Floats


@dataclass(frozen=True)
class GasPath:
    """The path of the gas through a line, or through its last fittings. `copies` of it stand side by side."""

    gas: Gas
    resistance: Floats
    """The molecular resistance of one copy, in s/m³."""
    pieces: list[tuple[Floats, Floats]]
    """The bore and the viscous length of each piece. The handbook method has one piece, at the pipe's bore."""
    copies: Floats | None
    handbook: bool

    @cached_property
    def law(self) -> dict[str, Floats]:
        gas = self.gas
        law = gas_flow.line_law(
            resistance=self.resistance, pieces=self.pieces, speed=gas.speed, viscosity=gas.viscosity
        )
        return law if self.copies is None else gas_flow.in_parallel(law, self.copies)

    @property
    def viscous_length(self) -> Floats:
        """The length of the first piece that has the laminar resistance of all pieces."""
        return np.asarray(sum(length * (self.pieces[0][0] / bore) ** 4 for bore, length in self.pieces))

    def inlet(self, flow: Floats, outlet: Floats) -> Floats:
        if self.handbook:
            return outlet + flow * self.handbook_resistance(outlet)
        return np.asarray(gas_flow.line_inlet(self.law, flow, outlet))

    def handbook_resistance(self, pressure: Floats) -> Floats:
        """The resistance 1/C [s/m³] in the regime that this pressure gives (Murashkevich 2014, equation 108)."""
        bore = self.pieces[0][0]
        with np.errstate(divide="ignore", invalid="ignore"):
            knudsen = self.gas.viscosity * self.gas.speed * math.sqrt(math.pi / 2) / (pressure * bore)
            viscous = 2 * pressure / self.law["laminar"]
            dense = 1 / (viscous + np.where(knudsen < _VISCOUS_KNUDSEN, 0.0, 0.9 / self.resistance))
        return np.where(knudsen > _MOLECULAR_KNUDSEN, self.resistance, dense)


class Line:
    """`pump_bore` is the inlet bore of what the line feeds. Parallel high-vacuum pumps have `copies` of their line."""

    def __init__(self, inputs: Inputs, path: str, gas: Gas, pump_bore: Floats, copies: Floats | None = None) -> None:
        self.path = path
        self._gas = gas
        self._copies = copies
        self._handbook = inputs.word("method") == "handbook"
        self.count = np.ones(inputs.size) if copies is None else copies
        self.diameter = inputs.get(f"{path}.diameter", pump_bore)
        self.length, self.bends = inputs[f"{path}.length"], inputs[f"{path}.bends"]
        self._hole = gas_flow.hole_conductance(self.diameter, gas.speed)
        relative_bore = self.diameter / _PRICED_BORE
        self._price_factor = relative_bore * np.sqrt(relative_bore)
        self.pipe_price = self.count * inputs["pipe_price_per_m"] * self.length * self._price_factor
        self.fittings = [self._fitting(inputs.entries(item, "fittings")) for item in inputs.items(f"{path}.fittings")]

        if self._handbook:
            self._pipe_resistance = 0.75 * self.length / self.diameter / self._hole
            entrance = narrowing = np.zeros(inputs.size)
        else:
            self._pipe_resistance = gas_flow.tube_resistance(self.diameter, self.length, gas.speed)
            narrowest = reduce(np.minimum, [fitting.diameter for fitting in self.fittings], self.diameter)
            entrance = 1 / gas_flow.hole_conductance(narrowest, gas.speed)
            # A pump's rated speed already contains the entrance of its own flange.
            narrowing = np.maximum(entrance - 1 / gas_flow.hole_conductance(pump_bore, gas.speed), 0.0)
        length = self.length + _BORES_PER_BEND * self.diameter * self.bends
        self.whole = self._passage(self.fittings, self._pipe_resistance + narrowing, length)
        self._between_volumes = self._pipe_resistance + entrance + sum(fitting.resistance for fitting in self.fittings)

    @property
    def conductance(self) -> Floats:
        """The molecular conductance of one copy. It is NaN for a handbook line that has no resistance."""
        return 1 / np.where(self._between_volumes > 0, self._between_volumes, np.nan)

    @property
    def price(self) -> Floats:
        return sum((fitting.price for fitting in self.fittings), self.pipe_price)

    @property
    def volume(self) -> Floats:
        return self.count * gas_flow.bore_area(self.diameter) * self.length

    @property
    def has_trap(self) -> Bools:
        traps = [fitting.entries.where(lambda entry: entry.values.get("kind") == "trap") for fitting in self.fittings]
        return reduce(np.logical_or, traps, np.zeros(len(self.diameter), dtype=bool))

    @cached_property
    def water_resistance(self) -> Floats:
        """The resistance [s/m³] that water vapour meets up to the first cold trap. It is infinite without one.

        Water sticks to the trap, so the trap pumps it like an open hole of the least bore up to there.
        """
        found = np.full(len(self.diameter), np.inf)
        upstream, bore = self._pipe_resistance, self.diameter
        for fitting in self.fittings:
            bore = np.minimum(bore, fitting.diameter)
            first_trap = fitting.entries.where(lambda entry: entry.values.get("traps_water")) & np.isinf(found)
            if first_trap.any():
                found = np.where(first_trap, upstream + 1 / gas_flow.hole_conductance(bore, self._gas.speed), found)
            upstream = upstream + fitting.resistance
        return np.asarray(found * self._gas.speed / self._gas.water_speed / self.count)

    def onward(self, first: int) -> GasPath:
        """The fittings from position `first` on, without the pipe."""
        return self._passage(self.fittings[first:], 0.0, None)

    def _passage(self, fittings: list[Fitting], resistance: Numbers, pipe_length: Floats | None) -> GasPath:
        of_fittings = sum((fitting.resistance for fitting in fittings), np.zeros(len(self.diameter)))
        if self._handbook:
            length = self._equivalent_length(self.diameter, of_fittings)
            pieces = [(self.diameter, length if pipe_length is None else length + pipe_length)]
        else:
            pieces = [] if pipe_length is None else [(self.diameter, pipe_length)]
            pieces += [(each.diameter, self._equivalent_length(each.diameter, each.resistance)) for each in fittings]
        return GasPath(self._gas, resistance + of_fittings, pieces, self._copies, self._handbook)

    def _equivalent_length(self, bore: Floats, resistance: Floats) -> Floats:
        """The length of a long tube of this bore that has this molecular resistance."""
        return 4 / 3 * bore * gas_flow.hole_conductance(bore, self._gas.speed) * resistance

    def _fitting(self, entries: Entries) -> Fitting:
        fixed_bore = entries.where(lambda entry: "diameter" in entry.values)
        transmission = np.minimum(entries.number("transmission", 1.0), 1.0)
        conductance = entries.number("conductance", np.inf) * self._gas.speed / gas_flow.AIR_SPEED
        return Fitting(
            entries,
            np.where(fixed_bore, entries.number("diameter"), self.diameter),
            (1 / transmission - 1) / self._hole + 1 / conductance,
            self.count * entries.number("price", 0.0) * np.where(fixed_bore, 1.0, self._price_factor),
        )
