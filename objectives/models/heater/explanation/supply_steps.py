"""The steps of the calculation from the elements' terminals to the mains."""

from dataclasses import replace

import numpy as np

from objectives import units
from objectives.contract.working import Calculation
from objectives.models.heater import supply as rules
from objectives.models.heater.explanation.wiring import word
from objectives.models.heater.supply import CONTROLLERS, PHASE_ANGLE, Supply
from objectives.units import APPARENT_POWER, CURRENT, MONEY, RATIO, VOLTAGE

_PER_AMPERE = replace(MONEY, per="A")


def _lines(calc: Calculation) -> str:
    """The factor between the power and the line's voltage times its current."""
    return "" if word(calc.inputs, "connection") == "single-phase" else "√(3)·"


def current_step(calc: Calculation) -> None:
    has_taps = "supply" not in calc.inputs and "tap_count" in calc.result.outputs
    source = "Murashkevich, Bogomazova and Alisienok (2014), section 1.3.6"
    calc.step("Current", "Taps are 15 % apart" if has_taps else "", source)
    calc.named(P="power", U="line_voltage", R="hot_resistance", R_c="cold_resistance")
    calc.find(f"I = P/({_lines(calc)}U)" if _lines(calc) else "I = P/U", "line_current")
    calc.find("I_c = I·R/R_c", "cold_current")
    if has_taps:
        calc.outputs("tap_count")


def supply_steps(calc: Calculation, supply: Supply) -> None:
    """They follow `current_step`."""
    calc.step(
        "What the elements need", source="I Squared R Element Co. for the ageing of SiC" if supply.ages[0] else ""
    )
    is_surge = bool(supply.current_factor[0] > 1)
    calc.given("g", "factor for the current of cold elements", supply.current_factor, estimate=is_surge)
    if supply.ages[0]:
        calc.given("k", "supply.resistance_reserve")
        calc.given("r_1", "least resistance of a new rod, over the mean", (supply.first_voltage / calc["U"]) ** 2)
        calc.given("r_2", "greatest resistance, over the mean", (supply.last_voltage / calc["U"]) ** 2 / calc["k"])
    calc.find("U_1 = U·√(r_1)" if supply.ages[0] else "U_1 = U", "voltage of new elements", VOLTAGE)
    calc.find("U_2 = U·√(k·r_2)" if supply.ages[0] else "U_2 = U", "supply.required_voltage")
    calc.find(f"I_2 = g·P/({_lines(calc)}U_1)" if _lines(calc) else "I_2 = g·P/U_1", "supply.secondary_current")
    if supply.has_transformer[0]:
        _transformer_step(calc, supply)
    else:
        calc.step("On the mains")
        calc.given("U_m", "voltage of the feed", supply.feed, VOLTAGE)
        calc.find("I_m = I_2", "supply.current")
        calc.find("λ = min(U_1/U_m, 1)" if supply.controller[0] == PHASE_ANGLE else "λ = 1", "supply.power_factor")
    _controller_step(calc, supply)


def _price_factor(calc: Calculation, part: str) -> None:
    factor = calc.inputs[f"supply.{part}_price_factor"] * np.asarray(calc.inputs.catalog.exchange_rate)
    calc.given("k_p", "price factor, times the exchange rate", factor)


def _transformer_step(calc: Calculation, supply: Supply) -> None:
    calc.step("Transformer", "The rating is the next preferred number", "Estimates; the loss follows 10 CFR 431")
    calc.given("U_m", "voltage of the mains", supply.feed, VOLTAGE)
    calc.find(f"n_t = max(ceil(ln(U_2/U_1)/ln({rules.WIDEST_TAP_STEP})), 1)", "tap_count")
    calc.find("s_t = (U_2/U_1)^(1/n_t)", "ratio of neighbouring taps", RATIO)
    calc.find(f"S_min = {rules.TRANSFORMER_MARGIN}·g·s_t·P", "least rating", APPARENT_POWER)
    calc.named(S_t="supply.transformer_rating", f_m="supply.frequency")
    calc.given("S_0", "rating of the reference transformer", rules.REFERENCE_RATING, APPARENT_POWER)
    calc.given("f_0", "its frequency", rules.REFERENCE_FREQUENCY, units.FREQUENCY)
    calc.given("C_0", "its price in US dollars", rules.REFERENCE_PRICE, estimate=True)
    calc.given("c_b", "US dollars for the busbars", rules.BUSBAR_PRICE_PER_AMPERE, _PER_AMPERE, True)
    _price_factor(calc, "transformer")
    calc.find(
        f"v = {rules.REFERENCE_LOSS}·(S_0/S_t)^{-rules.LOSS_EXPONENT}", "share that is lost", RATIO, estimate=True
    )
    calc.find(f"I_m = g·s_t·P·(1 + v)/({_lines(calc)}U_m)", "supply.current")
    calc.find(f"λ = {rules.TRANSFORMER_POWER_FACTOR}/s_t", "supply.power_factor")
    size, taps = f"(S_t/S_0·f_0/f_m)^{rules.PRICE_EXPONENT}", f"(1 + {rules.PRICE_OF_A_TAP}·(n_t − 1))"
    calc.find(f"C_t = k_p·(C_0·{size}·{taps} + c_b·I_2)", "supply.transformer_cost")


def _controller_step(calc: Calculation, supply: Supply) -> None:
    kind, has_transformer = CONTROLLERS[supply.controller[0]], supply.has_transformer[0]
    method = f"A {kind.label}. Its rating is the next preferred number, and at least 16 A"
    calc.step("Controller", method, "Estimates; Control Concepts for the choice of firing")
    calc.find(f"I_min = {rules.CONTROLLER_MARGIN}·I_m", "least rating", CURRENT)
    calc.given("I_r", "supply.controller_current")
    calc.given("n_l", "lines switched", supply.switched_lines, units.COUNT)
    calc.given("C_l", "US dollars for a line", kind.price_of_a_line, estimate=True)
    calc.given("c_l", "US dollars for its rating", kind.price_per_ampere, _PER_AMPERE, True)
    calc.given("U_d", "voltage drop", kind.voltage_drop, VOLTAGE)
    _price_factor(calc, "controller")
    calc.find("C_c = k_p·n_l·(C_l + c_l·I_r)", "supply.controller_cost")
    calc.find(f"P_loss = {'v·P + ' if has_transformer else ''}n_l·U_d·I_m", "supply.loss")
    if has_transformer:
        calc.find("C = C_t + C_c", "supply.cost")
