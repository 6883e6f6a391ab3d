"""A bank of equal elements, and the temperature at which it radiates the power that its circuit gives."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from objectives.arrays import Bools, Floats, Numbers
from objectives.contract import Inputs
from objectives.errors import InputError
from objectives.models.heater.circuit import COLD, Circuit, voltage_path
from objectives.models.heater.conductor import Conductor
from objectives.models.heater.forms import FORMS, Form
from objectives.models.heater.layout import Layout, check_keys, groove_length, require_at_most_one
from objectives.physics.constants import STEFAN_BOLTZMANN

_MOST_STEPS, _FREE_STEPS = 80, 8
_TOLERANCE = 1e-8
_FLATTEST_SLOPE = -0.2


@dataclass(frozen=True)
class State:
    """One element, with its resistivity taken at a trial temperature."""

    resistivity: Floats
    power: Floats
    length: Floats
    resistance: Floats
    surface_load: Floats
    layout: Layout
    view_factor: Numbers
    exchange: Floats
    """K in σ(T⁴ − T_load⁴) = K·surface_load."""
    temperature: Floats
    """The temperature T that this balance gives."""


def check_power_keys(inputs: Inputs, form: Form) -> None:
    """Refuse a study that sets the elements' power twice, or not at all."""
    if form.kind == "ceramic":
        if "power" not in inputs and voltage_path(inputs) not in inputs:
            raise InputError("power", "it is missing", "Add the total power, or the voltage that you have.")
        return
    if voltage_path(inputs) not in inputs:
        cause = f'it is missing, and form = "{form.name}" needs it'
        raise InputError("voltage", cause, "Add the supply voltage, line to line, or the table supply.")
    keys = ("power", "element_length", "element_resistance")
    require_at_most_one(inputs, "length of an element", *keys)
    if not any(key in inputs for key in keys):
        fix = "Add the total power. To rate an element that you have, give element_resistance or element_length."
        raise InputError("power", "it is missing", fix)


class Bank(Conductor):
    """All the elements of one heater: a conductor, with its circuit and its layout."""

    def __init__(self, inputs: Inputs) -> None:
        form = FORMS[inputs.word("form")]
        check_power_keys(inputs, form)
        check_keys(inputs, form)
        super().__init__(inputs, form)
        self.is_spiral, self.is_on_work_tube = form.kind == "spiral", form.kind == "wound"
        self.is_coil = self.is_spiral or self.is_on_work_tube
        self.by_handbook = inputs.word("method") == "handbook"
        self.is_stretch, self.has_stretches = "share_of_wire" in inputs, "has_stretches" in inputs
        self.circuit = Circuit(inputs)
        self.count = self.circuit.count
        self.groove = groove_length(inputs, form)
        self.load_temperature = inputs["load_temperature"]
        self._load_fourth_power = np.square(np.square(self.load_temperature))

    @cached_property
    def _given_length(self) -> Floats | None:
        """Heated length [m] of one element, or None if it follows from the power."""
        inputs = self.inputs
        if self.is_ceramic:
            return self.element.number("hot_length")
        if "element_resistance" in inputs:
            return inputs["element_resistance"] * self.section / self.resistivity(COLD)
        return None if "power" in inputs else inputs["element_length"]

    @cached_property
    def _fixed_layout(self) -> Layout | None:
        if self.groove is None:
            return Layout(self.inputs, self)
        return None if self._given_length is None else Layout(self.inputs, self, self.groove / self._given_length)

    def layout(self, length: Floats) -> Layout:
        """In a given groove, the pitch depends on the `length` [m] of the wire."""
        if self._fixed_layout is not None:
            return self._fixed_layout
        assert self.groove is not None
        return Layout(self.inputs, self, self.groove / length)

    @cached_property
    def _surface_resistance(self) -> Floats:
        return 1 / self.alloy.number("emissivity") - 1

    def _exchange(self, layout: Layout, total_length: Floats, view_factor: Numbers) -> Floats:
        """K = (1/ε − 1) + 1/φ + A·[(1/ε_load − 1)/A_load + max(0, 1/A_load − 1/A_wall)]: grey surfaces in series."""
        own, load = self._surface_resistance, 1 / self.inputs.compact("load_emissivity") - 1
        if self.by_handbook:
            return (1 + own + load) / (self.form.handbook_scale * view_factor)
        if "load_area" not in self.inputs:
            return own + 1 / view_factor
        area = self.inputs.compact("load_area")
        beyond = load / area + np.maximum(1 / area - 1 / layout.radiating_wall(total_length), 0.0)
        return np.asarray(own + 1 / view_factor + self.perimeter * total_length * beyond)

    def _power(self, resistance: Floats) -> Floats:
        """Power [W] of one element of this hot resistance [Ω]."""
        if "power" in self.inputs:
            return self.inputs.compact("power") / self.count
        return self.circuit.element_voltage() ** 2 / resistance

    def state_at(self, temperature: Floats) -> State:
        resistivity, length = self.resistivity(temperature), self._given_length
        if length is None:
            radiated = power = self.inputs.compact("power") / self.count
            resistance = self.circuit.element_voltage() ** 2 / power
            length = resistance * self.section / resistivity
        elif self.is_ceramic:
            hot_zone, by_resistivity = resistivity * length / self.section, np.isnan(self.rod_resistance)
            resistance = np.where(by_resistivity, hot_zone + self.hot_lead_resistance, self.rod_resistance)
            power = self._power(resistance)
            radiated = np.where(by_resistivity, power * hot_zone / resistance, power)
        else:
            resistance = resistivity * length / self.section
            radiated = power = self._power(resistance)
        surface_load, total_length = radiated / (self.perimeter * length), self.count * length
        layout = self.layout(length)
        view_factor = layout.view_factor(total_length)
        exchange = self._exchange(layout, total_length, view_factor)
        balanced = np.sqrt(np.sqrt(self._load_fourth_power + exchange * surface_load / STEFAN_BOLTZMANN))
        return State(resistivity, power, length, resistance, surface_load, layout, view_factor, exchange, balanced)

    def solve(self) -> tuple[State, Bools]:
        """Find the state whose temperature is the one at which its resistivity was taken, and say if that converged.

        The secant method is kept inside a bracket, because a steep resistivity table would make it oscillate.
        A design that has converged is not changed again, so it does not depend on the rest of its batch.
        """
        guess = low = self.load_temperature
        high, slope = np.full(len(guess), np.inf), np.full(len(guess), -1.0)
        state = self.state_at(guess)
        error = state.temperature - guess
        for step in range(_MOST_STEPS):
            active = np.abs(error) > _TOLERANCE * guess
            if not active.any():
                break
            low, high = np.where(error > 0, guess, low), np.where(error > 0, high, guess)
            better = guess - error / slope
            stalling = step >= _FREE_STEPS and step % 2 == 1
            bisects = ((better <= low) | (better >= high) | stalling) & (high < np.inf)
            better = np.where(active, np.where(bisects, (low + high) / 2, better), guess)
            state = self.state_at(better)
            old_error, error = error, state.temperature - better
            slope = np.minimum((error - old_error) / np.where(better == guess, 1.0, better - guess), _FLATTEST_SLOPE)
            guess = better
        return state, np.abs(error) <= _TOLERANCE * guess
