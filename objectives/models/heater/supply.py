"""What stands between the mains and the elements: the controller and, where it is needed, a transformer with taps.

A constant that names no source is an estimate, and so is every price. Prices are in US dollars.
"""

from dataclasses import dataclass

import numpy as np

from objectives import units
from objectives.arrays import Bools, Floats, Ints, Numbers
from objectives.contract import Inputs, Result
from objectives.models.heater.circuit import POWER_OVER_LINE_VOLT_AMPERES, is_word
from objectives.units import celsius, show

STEADY_FAMILIES = ("nicr", "fecral")
"""The alloys whose resistance hardly changes with temperature or age."""
LOW_VOLTAGE, GLOW_VOLTAGE = 600.0, 100.0
"""V. The first is the top of the low-voltage class of 10 CFR 431.192. Argon's least breakdown voltage, 137 V by
Paschen's law, is the peak of about the second."""
_GLOW_IN_ARGON_FROM = celsius(1800)
COLD_CURRENT_LIMIT = 1.25
"""The thyristor holds the current of cold elements to this many times that of hot ones."""
_FULL_VOLTAGE, _LEAST_WITH_PHASE_ANGLE = (0.99, 1.01), 0.75
"""The voltages that elements on the mains may need, as shares of the mains."""
WIDEST_TAP_STEP = 1.5
TRANSFORMER_MARGIN, CONTROLLER_MARGIN, _SMALLEST_CONTROLLER = 1.1, 1.25, 16.0
TRANSFORMER_POWER_FACTOR, _POOR_POWER_FACTOR = 0.95, 0.6
REFERENCE_RATING, REFERENCE_FREQUENCY, REFERENCE_LOSS, REFERENCE_PRICE = 75e3, 60.0, 0.025, 6000.0
"""Natural Resources Canada gave 97.3-98 % and $3000 for a stock 75 kVA unit. Special windings double the price."""
LOSS_EXPONENT = -0.25
"""It fits the efficiencies of 10 CFR 431."""
PRICE_EXPONENT, PRICE_OF_A_TAP, BUSBAR_PRICE_PER_AMPERE = 0.7, 0.05, 2.0
_THYRISTOR_DROP = 1.2
"""W for each ampere in each switched line (Process Heating; Avatar Instruments)."""
_R10 = np.array([1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8, 10])
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Controller:
    label: str
    lines_of_three: int
    price_of_a_line: float
    price_per_ampere: float
    voltage_drop: float


CONTROLLERS = (
    Controller("contactor", 3, 15.0, 1.0, 0.0),
    Controller("burst-fired thyristor", 2, 120.0, 4.0, _THYRISTOR_DROP),
    Controller("phase-angle thyristor", 3, 350.0, 6.0, _THYRISTOR_DROP),
)
"""What each suits follows Control Concepts' note on firing modes."""
ON_OFF, BURST, PHASE_ANGLE = range(3)


def round_up_to_r10(value: Floats) -> Floats:
    """The next preferred number: 1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3 or 8 times a power of ten."""
    decade = 10.0 ** np.floor(np.log10(value))
    return np.asarray(decade * _R10[np.searchsorted(_R10, value / decade * (1 - _ROUNDING))])


class Supply:
    """The supply of elements whose `power` and `line_voltage` are in `result`.

    `ageing` holds the least and the greatest resistance of new SiC rods over the mean, and is NaN for other elements.
    """

    def __init__(self, inputs: Inputs, result: Result, ageing: tuple[Numbers, Numbers], is_steady: Bools) -> None:
        self.inputs, self.power, self.is_steady = inputs, result["power"], is_steady
        voltage, self.ages = result["line_voltage"], ~np.isnan(ageing[0]) & np.ones(inputs.size, dtype=bool)
        self.first_voltage = voltage * np.sqrt(np.where(self.ages, ageing[0], 1.0))
        reserve = inputs["supply.resistance_reserve"]
        self.last_voltage = voltage * np.sqrt(np.where(self.ages, reserve * ageing[1], 1.0))
        self.current_factor = np.where(is_steady | self.ages, 1.0, COLD_CURRENT_LIMIT)
        self.is_single_phase = is_word(inputs, "connection", "single-phase")
        self.is_unbalanced = self.is_single_phase & (inputs["supply.phases"] > 1)
        self.highest_voltage = inputs.get("supply.max_element_voltage", _default_highest_voltage(inputs, result))
        self._choose_feed()
        self._choose_controller(voltage)

    def _choose_feed(self) -> None:
        inputs, mains, needed = self.inputs, self.inputs["supply.voltage"], self.last_voltage
        is_switched = self.is_steady & is_word(inputs, "control", "on-off", "burst")
        least, most = np.where(is_switched, _FULL_VOLTAGE[0], _LEAST_WITH_PHASE_ANGLE), _FULL_VOLTAGE[1]
        # The ranges of the two feeds do not overlap, so the nearer one is the only one that can fit.
        to_neutral = self.is_unbalanced & (needed**2 < least * most * mains**2 / np.sqrt(3))
        feed = np.where(to_neutral, mains / np.sqrt(3), mains)
        self.range_on_mains = least * feed, most * feed
        fits = (least * feed <= needed * (1 + _ROUNDING)) & (needed <= most * feed * (1 + _ROUNDING))
        fits &= feed <= self.highest_voltage
        self.has_transformer = np.where(
            is_word(inputs, "supply.transformer", "auto"), ~fits, is_word(inputs, "supply.transformer", "always")
        )
        self.feed = np.where(self.has_transformer, mains, feed)
        self.to_neutral = to_neutral & ~self.has_transformer

    def _choose_controller(self, voltage: Floats) -> None:
        inputs, may_burst = self.inputs, self.is_steady & ~self.has_transformer
        is_on_off, is_burst = is_word(inputs, "control", "on-off"), is_word(inputs, "control", "burst")
        self.control_suits = np.where(is_on_off, self.is_steady, may_burst | ~is_burst)
        takes_full_voltage = voltage * (1 + _ROUNDING) >= _FULL_VOLTAGE[0] * self.feed
        bursts = may_burst & (is_burst | is_word(inputs, "control", "thyristor") & takes_full_voltage)
        self.controller: Ints = np.where(is_on_off & self.is_steady, ON_OFF, np.where(bursts, BURST, PHASE_ANGLE))
        self.switched_lines = np.where(self.is_single_phase, 1.0, self._of_controller("lines_of_three"))

    def _of_controller(self, name: str) -> Floats:
        return np.array([getattr(each, name) for each in CONTROLLERS], dtype=float)[self.controller]

    def add_to(self, result: Result) -> None:
        result["supply.required_voltage"] = self.last_voltage
        result["supply.unbalance"] = np.where(self.is_unbalanced, self.power, 0.0)
        self._add_controller(result, self._add_transformer(result))
        result["supply.cost"] = result["supply.transformer_cost"] + result["supply.controller_cost"]
        self._add_limits(result)
        result.mark_estimated("supply_price", result["supply.cost"] > 0)
        result.mark_estimated("supply_loss", result["supply.loss"] > 0)
        result.mark_estimated("supply_rule", self.has_transformer | (self.current_factor > 1))
        of_transformer = ("supply.frequency", "supply.transformer_price_factor")
        result.mark_unused(of_transformer, ~self.has_transformer, "the elements run on the mains, with no transformer")
        result.mark_unused("supply.resistance_reserve", ~self.ages, "only SiC gains resistance as it ages")
        because = "the elements are not a single-phase load on three phases"
        result.mark_unused("supply.max_unbalance", ~self.is_unbalanced, because)
        if self.inputs.wanted is None:
            self._add_warnings(result)

    def _add_transformer(self, result: Result) -> Floats:
        """Add the taps and currents, which on the mains are those of one tap. Returns the transformer's loss [W]."""
        inputs, is_fitted, first, last = self.inputs, self.has_transformer, self.first_voltage, self.last_voltage
        taps = np.maximum(np.ceil(np.log(last / first) / np.log(WIDEST_TAP_STEP) - _ROUNDING), 1.0)
        step = (last / first) ** (1 / taps)
        lines = inputs.lookup("connection", POWER_OVER_LINE_VOLT_AMPERES)
        secondary = result["supply.secondary_current"] = self.current_factor * self.power / (lines * first)
        drawn = self.current_factor * step * self.power
        rating = round_up_to_r10(TRANSFORMER_MARGIN * drawn)
        loss_share = REFERENCE_LOSS * (rating / REFERENCE_RATING) ** LOSS_EXPONENT
        size = rating / REFERENCE_RATING * REFERENCE_FREQUENCY / inputs["supply.frequency"]
        price = REFERENCE_PRICE * size**PRICE_EXPONENT * (1 + PRICE_OF_A_TAP * (taps - 1))
        price += BUSBAR_PRICE_PER_AMPERE * secondary
        price *= inputs["supply.transformer_price_factor"] * inputs.catalog.exchange_rate
        cut_back = np.where(self.controller == PHASE_ANGLE, np.minimum(first / self.feed, 1.0), 1.0)
        for name, with_transformer, on_mains in (
            ("tap_count", taps, 1.0),
            ("lowest_tap_voltage", np.where(taps > 1, step * first, last), self.feed),
            ("highest_tap_voltage", last, self.feed),
            ("supply.transformer_rating", rating, 0.0),
            ("supply.transformer_cost", price, 0.0),
            ("supply.current", drawn * (1 + loss_share) / (lines * self.feed), secondary),
            ("supply.power_factor", TRANSFORMER_POWER_FACTOR / step, cut_back),
        ):
            result[name] = np.where(is_fitted, with_transformer, on_mains)
        return np.where(is_fitted, loss_share * self.power, 0.0)

    def _add_controller(self, result: Result, transformer_loss: Floats) -> None:
        current, lines = result["supply.current"], self.switched_lines
        rated = np.maximum(round_up_to_r10(CONTROLLER_MARGIN * current), _SMALLEST_CONTROLLER)
        price = lines * (self._of_controller("price_of_a_line") + self._of_controller("price_per_ampere") * rated)
        factor = self.inputs["supply.controller_price_factor"] * self.inputs.catalog.exchange_rate
        result["supply.controller_current"], result["supply.controller_cost"] = rated, factor * price
        result["supply.loss"] = transformer_loss + lines * self._of_controller("voltage_drop") * current

    def _add_limits(self, result: Result) -> None:
        inputs, (least, most) = self.inputs, self.range_on_mains
        phases, unbalance = inputs["supply.phases"], result["supply.unbalance"]
        result.reject(phases == 2, "supply.phases", "mains have 1 or 3 phases", "For split-phase mains, give 1.")
        is_direct = is_word(inputs, "supply.transformer", "none")
        result.limit("supply.required_voltage", self.last_voltage, min=least, max=most, where=is_direct)
        result.limit("highest_tap_voltage", result["highest_tap_voltage"], max=self.highest_voltage)
        result.require("supply.phases", self.is_single_phase | (phases > 1))
        result.limit(
            "supply.unbalance",
            unbalance,
            max=inputs["supply.max_unbalance"],
            scale=self.power,
            where=self.is_unbalanced,
        )
        result.require("control", self.control_suits)

    def _add_warnings(self, result: Result) -> None:
        factor = result["supply.power_factor"]
        result.warn(
            factor < _POOR_POWER_FACTOR,
            lambda design: (
                f"The power factor is only {factor[design]:.2f} with new elements at full power, so the mains carry "
                f"{show(result['supply.current'][design], units.CURRENT, digits=3)}. Ask the utility whether it "
                'allows that. A transformer with taps (supply.transformer = "always") raises it.'
            ),
        )


def _default_highest_voltage(inputs: Inputs, result: Result) -> Floats:
    hottest = result.outputs.get("element_temperature", inputs["load_temperature"])
    glows = is_word(inputs, "atmosphere", "argon") & (hottest > _GLOW_IN_ARGON_FROM)
    return np.where(glows | is_word(inputs, "atmosphere", "vacuum"), GLOW_VOLTAGE, LOW_VOLTAGE)
