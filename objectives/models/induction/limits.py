"""The induction heater's built-in limits, its refusals and its warnings."""

from functools import reduce

import numpy as np

from objectives import units
from objectives.arrays import Bools, Floats
from objectives.contract import Result
from objectives.errors import InputError
from objectives.models.induction.coil import Coil
from objectives.models.induction.handbook import TABULATED_DIFFERENCE
from objectives.models.induction.heater import FORGING_HEAT, Heater
from objectives.models.induction.inputs import BILLET_CURVES
from objectives.units import celsius, show

_INSULATION_STRENGTH = 25e3
"""V/m between turns, by the rule of `tables.SOURCE`."""
_CHECKED_FREQUENCIES = (50.0, 10e3)
_LONGEST_CHECKED_COIL = 2.5
"""As a multiple of the billet's length."""
_NEEDS_LINING_FROM, _THINNEST_LINING = celsius(600), 6e-3
"""Engineering estimates."""
_HOT_STEEL_DIFFUSIVITY = (3.5e-6, 8e-6)
"""m²/s. Carbon and austenitic steels at forging heat lie well inside this range."""
_ROUNDING = 1 + 1e-9


def check_inputs(heater: Heater, result: Result) -> None:
    inputs = heater.inputs
    if heater.holds_current:
        if inputs.given("voltage"):
            cause = "voltage is given too, and a supply can hold only one of coil_current and voltage"
            raise InputError("coil_current", cause, "Remove one of the two.")
        result.mark_unused("voltage", True)
    if inputs.is_probe and inputs.word("method") == "physical":
        result.mark_unused("ambient_temperature", inputs["end_loss_factor"] == 0, "end_loss_factor is 0")
        result.mark_unused(("ambient_temperature", "end_loss_factor"), heater.emissivity == 0, "the emissivity is 0")
        result.mark_unused("lining_conductivity", inputs["lining_thickness"] == 0, "lining_thickness is 0")
    result.reject(
        inputs["final_temperature"] <= heater.initial,
        "final_temperature",
        "it is not above initial_temperature",
        "Raise it.",
    )
    _check_curves(heater, result)


def rated_voltage(heater: Heater, result: Result) -> Floats:
    """The voltage [V] that the coil and its supply are built for."""
    return result["peak_voltage"] if heater.holds_current else heater.inputs["voltage"]


def add_shared(heater: Heater, result: Result) -> None:
    """The limits and warnings of both methods."""
    inputs = heater.inputs
    turn_voltage = rated_voltage(heater, result) / result["turns"]
    result.limit("turn_gap", result["turn_gap"], min=turn_voltage / _INSULATION_STRENGTH)
    result.limit("pressure_drop", result["pressure_drop"], max=inputs["max_pressure_drop"])
    result.limit("reynolds_number", result["reynolds_number"], min=1e4)
    result.limit("copper_temperature", result["copper_temperature"], max=celsius(100), scale=100.0)
    if inputs.wanted is not None:
        return
    result.warn(
        heater.frequency * _ROUNDING < heater.min_frequency,
        lambda design: (
            f"The frequency is under min_frequency, {show(heater.min_frequency[design], units.FREQUENCY)}: "
            "the heat goes deeper, but the hot billet couples less well, which costs energy."
        ),
    )
    lowest, highest = _CHECKED_FREQUENCIES
    result.warn(
        (heater.frequency < lowest) | (heater.frequency > highest),
        "The frequency is outside 50 Hz to 10 kHz, the range for which the coil's formulas were checked.",
    )
    result.warn(
        heater.coil_length > _LONGEST_CHECKED_COIL * _ROUNDING * heater.billet_length,
        "The coil is over 2.5 times as long as the billet, beyond the range for which its formulas were checked.",
    )
    result.warn(inputs["cooling_sections"] > result["turns"], "There are more cooling_sections than turns.")


def add_geometry(coil: Coil, result: Result) -> None:
    """The physical method's limits that need no heating cycle."""
    heater, inputs = coil.heater, coil.heater.inputs
    result.limit("clearance", (coil.stated_bore - heater.billet_diameter) / 2, min=5e-3)
    magnetic = heater.material.where(lambda entry: "curie_temperature" in entry.values)
    least_overhang = inputs.get("min_overhang_ratio", np.where(magnetic | (heater.final >= FORGING_HEAT), 1.0, 0.25))
    overhang = (heater.coil_length - heater.billet_length) / heater.stated_coil_diameter
    result.limit("overhang_ratio", overhang, min=least_overhang, scale=1.0)
    result.limit("water_passage", reduce(np.minimum, (coil.inner_width, coil.inner_depth, 3 * coil.wall)), min=3e-3)
    result.limit("validity", reduce(np.maximum, _validity(coil).values()), max=1.0)
    lowest, highest = _CHECKED_FREQUENCIES
    length_ratio = heater.coil_length / (_LONGEST_CHECKED_COIL * heater.billet_length)
    ratios = (lowest / heater.frequency, heater.frequency / highest, length_ratio)
    result.limit("checked_range", reduce(np.maximum, ratios), max=1.0)
    needs_lining = heater.final >= _NEEDS_LINING_FROM
    result.limit("lining_thickness", inputs["lining_thickness"], min=_THINNEST_LINING, where=needs_lining)


def add_radial(coil: Coil, shortfall: Floats, result: Result) -> None:
    """The limits on the radial solution."""
    heater, inputs = coil.heater, coil.heater.inputs
    _limit_shortfall(shortfall, result)
    result.limit("temperature_difference", result["temperature_difference"], max=inputs["max_temperature_difference"])
    unlimited = np.isnan(heater.max_temperature)
    result.limit(
        "peak_temperature", result["peak_temperature"], max=heater.max_temperature, scale=100.0, where=~unlimited
    )
    result.limit("water_velocity", result["water_velocity"], max=inputs["max_water_velocity"])
    if inputs.wanted is not None:
        return
    for rule, ratio in _validity(coil).items():
        result.warn(ratio > _ROUNDING, f"The limit validity needs {rule}.")
    result.warn(unlimited, "The billet's material has no max_temperature, so nothing checks how hot it gets.")


def needs_rz(heater: Heater) -> Bools:
    """The designs for which a limit needs the r-z solution."""
    inputs = heater.inputs
    limits_spread = "max_temperature_spread" in inputs and not inputs.is_waived("temperature_spread")
    limits_hottest = ~np.isnan(heater.max_temperature) & (not inputs.is_waived("hottest_temperature"))
    return np.asarray(limits_hottest | limits_spread)


def add_rz(heater: Heater, solved: Bools, shortfall: Floats, result: Result) -> None:
    """The limits on the r-z solution, for the designs that have one. `shortfall` is the greater of both solutions'."""
    inputs, spread = heater.inputs, result["temperature_spread"]
    _limit_shortfall(shortfall, result)
    limited = solved & ~np.isnan(heater.max_temperature)
    result.limit(
        "hottest_temperature", result["hottest_temperature"], max=heater.max_temperature, scale=100.0, where=limited
    )
    if "max_temperature_spread" in inputs:
        result.limit("temperature_spread", spread, max=inputs["max_temperature_spread"], where=solved)
    if inputs.wanted is not None:
        return
    result.warn(
        shortfall > 0,
        lambda design: (
            f"The surface stops {_kelvins(shortfall[design])} short of final_temperature, and the figures are for "
            "that unfinished cycle. Raise the power or thicken the lining."
        ),
    )
    result.warn(
        spread > inputs["max_temperature_difference"] if "max_temperature_spread" not in inputs else False,
        lambda design: (
            f"The temperatures in the whole billet span {_kelvins(spread[design])}, but max_temperature_difference "
            "limits only those across the section. Give max_temperature_spread to limit the ends too."
        ),
    )
    result.warn(
        heater.final < heater.material.number("curie_temperature", 0.0),
        "The billet stays below its Curie point, where middle_heating_time can be up to 31 % too short.",
    )


def _limit_shortfall(shortfall: Floats, result: Result) -> None:
    result.limit("reaches_temperature", shortfall, max=0.0, scale=100.0)


def _kelvins(difference: float) -> str:
    return show(difference, units.TEMPERATURE_DIFFERENCE, digits=3)


def _validity(coil: Coil) -> dict[str, Floats]:
    """Each rule of the checked range, as a ratio that is at most 1 where it holds."""
    heater, fill = coil.heater, coil.heater.inputs["fill_factor"]
    bore, billet = heater.stated_coil_diameter, heater.billet_diameter
    return {
        "a fill_factor from 0.7 to 0.9": np.maximum(0.7 / fill, fill / 0.9),
        "a coil_diameter of 1.2 to 2.5 times billet_diameter": np.maximum(1.2 * billet / bore, bore / (2.5 * billet)),
        "a billet at least as long as its diameter": billet / heater.billet_length,
        "a coil at least as long as its diameter": bore / heater.coil_length,
        "enough turns for a pitch of at most a third of coil_diameter": 3 * coil.pitch / bore,
        "a tube_depth of at most a quarter of coil_diameter": 4 * coil.depth / bore,
        "a frequency at which billet_diameter is at least √2 skin depths": np.sqrt(2) * heater.skin_depth / billet,
    }


def add_handbook(heater: Heater, result: Result) -> None:
    inputs, difference = heater.inputs, heater.inputs["max_temperature_difference"]
    result.limit("frequency", heater.frequency, min=heater.min_frequency)
    result.reject(
        heater.stated_coil_diameter <= heater.billet_diameter,
        "coil_diameter",
        "it is not above billet_diameter",
        "Widen the coil.",
    )
    result.reject(
        (inputs["final_temperature"] > heater.initial) & (heater.final - difference / 2 <= heater.initial),
        "max_temperature_difference",
        "it is twice the surface's rise or more, so by the handbook method the billet takes no heat",
        'Lower it, or use method = "physical".',
    )
    if inputs.wanted is not None:
        return
    result.warn(
        True,
        "The handbook method does not compute the temperature along the billet. Its ends can differ from its middle "
        'by over 100 K; method = "physical" computes them.',
    )
    result.warn(
        np.abs(difference - TABULATED_DIFFERENCE) > 1e-6,
        "The handbook's heating time is for a difference of 150 K; scaling it to another is our extension.",
    )
    tube = result["hydraulic_diameter"] + 2 * inputs["wall_thickness"]
    room = inputs["fill_factor"] * heater.coil_length / result["turns"]
    result.warn(
        tube > room,
        lambda design: (
            f"The round tube does not fit: it is {show(tube[design], units.LENGTH, digits=3)} across, and a turn "
            f"has {show(room[design], units.LENGTH, digits=3)}. Use more cooling_sections or a lower voltage."
        ),
    )
    material, (least, most) = heater.material, _HOT_STEEL_DIFFUSIVITY
    capacity = material.number("density") * material.curve("specific_heat")(heater.final)
    diffusivity = material.curve("conductivity")(heater.final) / capacity
    result.warn(
        (heater.final < FORGING_HEAT) | (diffusivity < least) | (diffusivity > most),
        'The handbook method holds only for steel taken to forging heat. Use method = "physical" for this billet.',
    )
    result.warn(heater.final > heater.max_temperature, "final_temperature is above the limit of the billet's material.")


def _check_curves(heater: Heater, result: Result) -> None:
    for position, entry in enumerate(heater.material.options):
        chosen = heater.material.index == position
        for key in BILLET_CURVES:
            curve = entry.values[key]
            if curve.kind == "line":
                result.reject(
                    chosen & (np.minimum(curve.at(heater.initial), curve.at(heater.final)) <= 0),
                    "billet_material",
                    f'the {key} of "{entry.id}" is not positive from initial_temperature to final_temperature',
                    f"Check the line in materials.{entry.id}.{key}.",
                )
            elif curve.kind == "table" and heater.inputs.wanted is None:
                end = show(curve.x[-1], units.TEMPERATURE)
                result.warn(
                    chosen & (heater.final > curve.x[-1] + 0.5),
                    f'The {key} table of "{entry.id}" ends at {end}; its last value is held beyond.',
                )
