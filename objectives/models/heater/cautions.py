"""The heater's warnings: what a builder must know about a design, beyond its limits."""

import numpy as np

from objectives import units
from objectives.arrays import Floats
from objectives.catalog.alloys import CERAMICS
from objectives.contract import Result
from objectives.models.heater.bank import Bank, State
from objectives.models.heater.circuit import is_word
from objectives.models.heater.limits import SMALLEST_PLATE, THINNEST_ROD, THINNEST_TUBE_WALL
from objectives.models.heater.ratings import SCALING_FAMILIES, Rating, max_coil_ratio
from objectives.models.heater.supply import GLOW_VOLTAGE
from objectives.physics.gases import REDUCING_GASES
from objectives.units import celsius, show

_RADIANT_FROM, _BRITTLE_FROM, _PEST_BELOW = celsius(600), celsius(1000), celsius(800)
_SMALL_LOAD, _THIN_WIRE = 0.3, 1e-3
_LOWEST_MAINS = 100.0
"""V. Elements on less than this need a transformer."""
_THREE_PHASE_VOLTAGE, _THREE_PHASE_POWER = 375.0, 15e3
"""V and W. A heater above both is usually wired for three phases (an estimate)."""


def add_warnings(bank: Bank, state: State, rating: Rating, result: Result) -> None:
    if bank.has_stretches:
        _warn_of_supply(bank, result)
        return
    _warn_of_method(bank, result)
    _warn_of_material(bank, rating, result)
    _warn_of_surface_load(bank, rating, result)
    if not bank.is_stretch:
        _warn_of_supply(bank, result)
        _warn_of_one_phase(bank, result)
    _warn_of_graphite(bank, result)
    if rating.short_peak.any():
        _warn_of_short_peak(bank, state, rating, result)


def _temperature(kelvin: float) -> str:
    return show(kelvin, units.TEMPERATURE)


def _warn_of_method(bank: Bank, result: Result) -> None:
    inputs = bank.inputs
    result.warn(
        bank.load_temperature < _RADIANT_FROM,
        f"The model leaves out convection, which matters below {_temperature(_RADIANT_FROM)}. The element runs cooler "
        "than shown.",
    )
    if "load_area" in inputs and not bank.is_on_work_tube:
        result.warn(
            inputs["load_area"] < _SMALL_LOAD * inputs["wall_area"],
            f"load_area is under {_SMALL_LOAD} of wall_area. Such a small load hardly cools the elements. Leave "
            "load_area out, and give the chamber's temperature as load_temperature.",
        )
    result.warn(
        ~bank.is_of(*SCALING_FAMILIES, *CERAMICS),
        "service_life is a placeholder for noble metals, refractory metals and graphite. Do not rely on it.",
    )


def _warn_of_material(bank: Bank, rating: Rating, result: Result) -> None:
    fecral, mosi2 = bank.is_of("fecral"), bank.is_of("mosi2")

    def unlisted(design: int) -> str:
        alloy = bank.alloy.at(design)
        listed = ", ".join(alloy.values["atmospheres"]) or "none"
        return f'"{alloy.id}" is not rated for this atmosphere. Its atmospheres are: {listed}.'

    result.warn(~rating.stands_atmosphere, unlisted)
    if "wire_diameter" in result.outputs:
        result.warn(
            bank.thickness < _THIN_WIRE,
            f"Wire under {show(_THIN_WIRE, units.LENGTH, digits=2)} soon burns through at a flaw, or where turns are "
            "too close.",
        )
    result.note(
        fecral & (result["element_temperature"] > _BRITTLE_FROM),
        f"FeCrAl that has been above {_temperature(_BRITTLE_FROM)} is brittle when cold, and it attacks fireclay. "
        "Support it on high-alumina ceramic, and do not bend it after the first firing.",
    )
    result.note(
        fecral & is_word(bank.inputs, "atmosphere", *REDUCING_GASES),
        f"Before you use FeCrAl in a reducing gas, oxidise it for 2-3 days in air at {_temperature(celsius(1100))}.",
    )
    result.note(
        mosi2,
        f"Take new MoSi2 elements from {_temperature(celsius(500))} to {_temperature(celsius(1000))} within 2-3 h, "
        f"then hold them for a day at {_temperature(celsius(1300))}, so that their protective glaze forms.",
    )
    result.warn(
        mosi2 & (bank.load_temperature < _PEST_BELOW),
        f"MoSi2 crumbles in long use between {_temperature(celsius(400))} and {_temperature(_PEST_BELOW)}. This is "
        'called "pest", and service_life does not include it. Use metal or SiC elements in such a cool chamber.',
    )


def _warn_of_surface_load(bank: Bank, rating: Rating, result: Result) -> None:
    def nothing_allowed(design: int) -> str:
        return (
            f'The max_surface_load of "{bank.alloy.at(design).id}" is zero at '
            f"{_temperature(bank.load_temperature[design])}, although the alloy's temperature limit is higher. An "
            "entry with `like` inherits this table, even if it raises max_temperature. Give the entry its own "
            'max_surface_load, or use a hotter grade, such as "sic-1600" or "mosi2-1800".'
        )

    def overloaded(design: int) -> str:
        load, maker = result["surface_load"][design], result["maker_surface_load"][design]
        size = show(bank.thickness[design] * np.cbrt(load / maker), units.LENGTH, digits=3)
        remedy = f"a wire of at least {size}"
        if bank.form.kind == "ribbon":
            remedy = f"a ribbon of the same proportions that is at least {size} thick"
        return (
            f"The surface load of {show(load, units.SURFACE_LOAD, digits=3)} is above the maker's "
            f"{show(maker, units.SURFACE_LOAD, digits=3)}. The same power and wiring need {remedy}."
        )

    is_zero = np.equal(rating.tabled_surface_load(), 0)
    result.warn(is_zero & (rating.temperature_limit > bank.load_temperature), nothing_allowed)
    if "maker_surface_load" in result.checks:
        result.warn(result.checks["maker_surface_load"].violation() > 0, overloaded)


def _warn_of_one_phase(bank: Bank, result: Result) -> None:
    """With a supply, the limit on its unbalance does this job."""
    inputs = bank.inputs
    if inputs.given("connection") or "supply" in inputs or "voltage" not in inputs:
        return
    result.warn(
        (inputs["voltage"] >= _THREE_PHASE_VOLTAGE) & (result["power"] > _THREE_PHASE_POWER),
        'connection is not given, so the elements are single-phase. For three phases, set it to "star" or "delta".',
    )


def _warn_of_supply(bank: Bank, result: Result) -> None:
    def taps(design: int) -> str:
        low, high = (
            show(result[f"{end}_tap_voltage"][design], units.VOLTAGE, digits=3) for end in ("lowest", "highest")
        )
        is_sic = bank.is_of("sic")[design]
        cause = "SiC gains resistance as it ages" if is_sic else "Cold elements draw a very high current"
        return f"{cause}. Use a transformer with taps from {low} to {high}, or {high} through a current limiter."

    def ignored_voltage(design: int) -> str:
        needed = show(result["line_voltage"][design], units.VOLTAGE, digits=3)
        advice = "Remove it." if "supply" in inputs else "To state the mains, add the table supply with its voltage."
        return f"These ceramic elements need {needed} to give the power, so voltage is ignored. {advice}"

    inputs = bank.inputs
    result.warn(
        is_word(inputs, "atmosphere", "vacuum") & (result["line_voltage"] > GLOW_VOLTAGE),
        f"Above about {GLOW_VOLTAGE:.0f} V (an estimate), a glow discharge can start in vacuum.",
    )
    result.warn(bank.is_ceramic and "power" in inputs and inputs.given("voltage"), ignored_voltage)
    if "supply" in inputs:
        return
    result.note(result["tap_count"] > 1, taps)
    result.warn(
        (result["tap_count"] > 1) | (result["line_voltage"] < _LOWEST_MAINS),
        "These elements need a transformer, which the cost leaves out. Add the table supply to size and price it.",
    )


def _warn_of_graphite(bank: Bank, result: Result) -> None:
    if bank.form.kind not in ("wire", "ribbon"):
        return
    if bank.form.kind == "ribbon":
        least = f"a plate of at least {' × '.join(show(size, units.LENGTH) for size in SMALLEST_PLATE)}"
        sizes = "ribbon_size to plate-5x50mm, plate-6x60mm, plate-8x80mm or plate-10x100mm"
    else:
        rod, wall = show(THINNEST_ROD, units.LENGTH), show(THINNEST_TUBE_WALL, units.LENGTH)
        least = f"a rod of at least {rod}, or a tube with a wall of at least {wall}"
        sizes = "wire_size to a size from wire-10mm up, or to rod-25mm, rod-32mm or rod-40mm"
    result.warn(
        bank.is_of("graphite") & (result.checks["section"].violation() > 0),
        f"Graphite is machined, which needs {least}. Set {sizes}.",
    )


def _warn_of_short_peak(bank: Bank, state: State, rating: Rating, result: Result) -> None:
    """Name each continuous rating that a design passes, and say by how much."""

    def warn_above(what: str, value: Floats, rated: Floats, unit: units.Unit, excess_unit: units.Unit) -> None:
        def message(design: int) -> str:
            excess = show(value[design] - rated[design], excess_unit, digits=2)
            return (
                f"The {what} is {excess} above its continuous rating of {show(rated[design], unit, digits=4)}. The "
                "short-peak rating is an estimate, and it accepts that the elements wear faster."
            )

        result.note(rating.short_peak & (value > rated), message)

    temperature, load = state.temperature, units.SURFACE_LOAD
    warn_above(
        "element temperature", temperature, rating.continuous_limit, units.TEMPERATURE, units.TEMPERATURE_DIFFERENCE
    )
    warn_above("surface load", state.surface_load, rating.continuous_maker_load, load, load)
    if bank.form.name == "spiral-groove":
        widest = np.asarray(max_coil_ratio(bank, temperature))
        warn_above("coil ratio", state.layout.coil_ratio, widest, units.RATIO, units.RATIO)
    result.warn(
        rating.short_peak & is_word(bank.inputs, "duty", "continuous"),
        'rating = "short-peak" is for a furnace that stays at its top temperature for an hour at most, but duty is '
        '"continuous". Remove one of the two.',
    )
