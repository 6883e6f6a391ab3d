"""The AC circuit of one set of three electrodes, and its operating point by either method."""

from dataclasses import dataclass, replace

import numpy as np

from objectives.arrays import Bools, Floats, Numbers
from objectives.catalog.ferroalloys import RATINGS
from objectives.contract import Inputs
from objectives.models.submerged_arc.declarations import TONNE_A_DAY

LEAST_BATH_RESISTANCE = 1e-5
"""A tap that cannot drive its current is computed with this resistance [Ω], and breaks `secondary_voltage`."""
_DEFAULT_PRODUCTION = 52 * TONNE_A_DAY
_PASSES = 30
_ACCEPTED_CHANGE = 1e-5
_FIRST_POWER_RATIO, _FIRST_POWER_FACTOR = 0.72, 0.835
_HANDBOOK_EFFICIENCIES, _HANDBOOK_AGREEMENT = (0.90, 0.84), 0.05


def _milliohms(by_megavolt_amperes: dict[float, float]) -> tuple[Floats, Floats]:
    return 1e6 * np.array(list(by_megavolt_amperes)), 1e-3 * np.array(list(by_megavolt_amperes.values()))


# The guide's table 2.2, and for the physical reactance the mean totals of its table 4.1.
_RESISTANCE = _milliohms({17: 0.20, 21: 0.17, 24: 0.17, 33: 0.14})
_REACTANCE = {
    "physical": _milliohms({12.5: 1.135, 24: 1.08, 33: 1.09, 50: 1.17, 63: 1.18}),
    "handbook": _milliohms({14: 1.02, 17: 0.96, 21: 0.94, 24: 0.90, 33: 0.88, 63: 0.83}),
}


@dataclass(frozen=True)
class Point:
    """An operating point. Its powers are those of one set of three electrodes."""

    rating: Floats
    useful_power: Floats
    current: Floats
    bath_resistance: Floats
    line_voltage: Floats
    power_factor: Floats
    efficiency: Floats
    converged: Bools | bool = True


class Circuit:
    def __init__(self, inputs: Inputs) -> None:
        self.inputs, self.handbook = inputs, inputs.word("method") == "handbook"
        self.alloy = alloy = inputs.entries("ferroalloy", "ferroalloys")
        self.slag = alloy.where(lambda entry: entry.values["process"] == "slag")
        self.exponent, self.coefficient = np.where(self.slag, 0.25, 0.33), alloy.number("voltage_coefficient")
        self.count = inputs.get("electrode_count", 3 if inputs.word("bath_shape") == "round" else 6)
        self.sets = self.count / 3
        # Six electrodes are fed in pairs by three single-phase transformers.
        self.line_factor = np.where(self.count > 3, 2.0, np.sqrt(3))
        self.on_tap = "secondary_voltage" in inputs and not self.handbook
        # The hand procedure counts the alloy's energy at the meter; the physical method, in the bath.
        self.energy = alloy.number("specific_energy") * (1.0 if self.handbook else alloy.number("reference_efficiency"))

    def resistance(self, rating: Floats) -> Floats:
        return self._given_or("circuit_resistance", _RESISTANCE, rating)

    def reactance(self, rating: Floats) -> Floats:
        return self._given_or("circuit_reactance", _REACTANCE[self.inputs.word("method")], rating)

    def _given_or(self, name: str, table: tuple[Floats, Floats], rating: Floats) -> Floats:
        return self.inputs[name] if name in self.inputs else np.interp(rating, *table)

    def similarity_voltage(self, useful_power: Floats) -> Floats:
        return self.coefficient * (useful_power / 1000) ** self.exponent

    def production(self, point: Point) -> Floats:
        power = point.useful_power / point.efficiency if self.handbook else point.useful_power
        return self.inputs["utilization"] * self.sets * power / self.energy

    def least_line_voltage(self, rating: Floats) -> Floats:
        """The line voltage [V] that just drives the rated current through a short-circuited bath."""
        return self.line_factor * np.sqrt(rating / 3 * _impedance(self.resistance(rating), self.reactance(rating)))

    def solve(self) -> Point:
        inputs = self.inputs
        if "transformer_rating" in inputs:
            rating = inputs["transformer_rating"] / self.sets
            if self.handbook:
                return self._by_hand(rating, None)
            return self._on_tap(rating) if self.on_tap else self._for_rating(rating)
        power = inputs.get("production_rate", _DEFAULT_PRODUCTION) * self.energy / (inputs["utilization"] * self.sets)
        return self._by_hand(power / _FIRST_POWER_FACTOR, power) if self.handbook else self._for_power(power)

    def _bath_resistance(self, useful_power: Floats) -> Floats:
        ratio = 1.0 if self.handbook else self.inputs.compact("voltage_ratio")
        return 3 * (ratio * self.similarity_voltage(useful_power)) ** 2 / useful_power

    def _for_power(self, power: Floats) -> Point:
        bath = self._bath_resistance(power)
        rating = before = power / _FIRST_POWER_RATIO
        for _ in range(_PASSES):
            before, rating = rating, power / bath * _impedance(bath + self.resistance(rating), self.reactance(rating))
        return self._point(rating, np.sqrt(power / (3 * bath)), bath, _settled(before, rating))

    def _for_rating(self, rating: Floats) -> Point:
        resistance, reactance = self.resistance(rating), self.reactance(rating)
        power = before = _FIRST_POWER_RATIO * rating
        for _ in range(_PASSES):
            bath = self._bath_resistance(power)
            before, power = power, rating * bath / _impedance(bath + resistance, reactance)
        bath = self._bath_resistance(power)
        return self._point(rating, np.sqrt(power / (3 * bath)), bath, _settled(before, power))

    def _on_tap(self, rating: Floats) -> Point:
        voltage = self.inputs["secondary_voltage"]
        current = self.line_factor * rating / (3 * voltage)
        bath = bath_resistance(voltage / (self.line_factor * current), self.resistance(rating), self.reactance(rating))
        point = self._point(rating, current, np.where(bath > 0, bath, LEAST_BATH_RESISTANCE), True)
        return replace(point, line_voltage=voltage)

    def _point(self, rating: Floats, current: Floats, bath: Floats, converged: Bools | bool) -> Point:
        total = bath + self.resistance(rating)
        impedance = _impedance(total, self.reactance(rating))
        voltage = self.line_factor * current * impedance
        return Point(rating, 3 * current**2 * bath, current, bath, voltage, total / impedance, bath / total, converged)

    def _by_hand(self, rating: Floats, active_power: Floats | None) -> Point:
        """Assume cos φ·η, and move it halfway to the circuit's own value until the two agree."""
        assumed = self.alloy.curve("useful_power_ratio", _FIRST_POWER_RATIO)(rating)
        efficiency = np.interp(rating, RATINGS, _HANDBOOK_EFFICIENCIES)
        for remaining in reversed(range(_PASSES)):
            rating = rating if active_power is None else active_power * efficiency / assumed
            bath = self._bath_resistance(rating * assumed)
            checked = bath / _impedance(bath + self.resistance(rating), self.reactance(rating))
            agrees = np.abs(checked / assumed - 1) <= _HANDBOOK_AGREEMENT
            if agrees.all() or not remaining:
                break
            assumed = np.where(agrees, assumed, (assumed + checked) / 2)
        power = rating * assumed
        current = np.sqrt(power / (3 * bath))
        voltage = self.line_factor * current * bath / assumed
        return Point(rating, power, current, bath, voltage, assumed / efficiency, efficiency, agrees)


def bath_resistance(impedance: Floats, resistance: Numbers, reactance: Numbers) -> Floats:
    """The bath resistance [Ω] that gives the circuit this impedance: R = √(Z² − X²) − r.

    It is not positive if the circuit without the bath already has a greater impedance.
    """
    return np.sqrt(np.maximum(impedance**2 - reactance**2, 0.0)) - resistance


def _impedance(resistance: Floats, reactance: Floats) -> Floats:
    return np.sqrt(resistance**2 + reactance**2)


def _settled(before: Floats, after: Floats) -> Bools:
    return np.abs(after - before) <= _ACCEPTED_CHANGE * after
