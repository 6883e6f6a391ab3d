"""The vacuum system's inputs that other inputs leave without effect."""

import numpy as np

from objectives.arrays import Bools
from objectives.contract import Inputs, Result
from objectives.models.vacuum.loads import Loads, gas_content
from objectives.models.vacuum.system import System


def mark_ignored_loads(inputs: Inputs, loads: Loads, result: Result) -> None:
    result.mark_unused("load_mass", gas_content(inputs) == 0, "the load gives off no gas")
    of_the_load = ("load_material", "load_gas_content", "load_temperature")
    result.mark_unused(of_the_load, inputs["load_mass"] == 0, "the load has no mass")
    nothing_degasses = loads.degassing + loads.hot_zone == 0
    result.mark_unused(("degassing_time", "degassing_peak_factor"), nothing_degasses, "no load gives off gas")

    surfaces = loads.surfaces
    ages = (surfaces.exponents > 0) & (surfaces.flows_at_1_hour > 0)
    of_ageing = ("outgassing_time", "time_under_vacuum", "bake.time", "bake.temperature")
    result.mark_unused(of_ageing, ~ages.any(axis=0), "the outgassing of no surface falls with time")
    if "bake" in inputs:
        because = "the bake leaves every surface at its lowest outgassing rate, however early it starts"
        result.mark_unused("outgassing_time", _bakes_clean(inputs, loads), because)
    for path, exponent in zip(surfaces.paths, surfaces.exponents, strict=True):
        because = 'method = "handbook" takes outgassing as constant'
        result.mark_unused(f"{path}.outgassing_exponent", inputs.word("method") == "handbook", because)
        result.mark_unused(f"{path}.temperature", exponent == 0, "the surface's outgassing_exponent is 0")
        result.mark_unused(
            f"{path}.temperature",
            (exponent == 1) & ("bake" not in inputs),
            "with an outgassing_exponent of 1 a warm surface empties as much sooner as it gives off more. "
            "Only a bake leaves it cleaner",
        )
    for path in inputs.items("barriers"):
        if f"{path}.material" in inputs:
            energy = inputs.entries(f"{path}.material", "permeation").number("activation_energy")
        else:
            energy = inputs[f"{path}.activation_energy"]
        result.mark_unused(f"{path}.temperature", energy == 0, "the barrier's activation_energy is 0")


def _bakes_clean(inputs: Inputs, loads: Loads) -> Bools:
    """Whether the bake ends in the same outgassing after no pumping and after endless pumping."""
    starts = np.zeros(inputs.size), np.full(inputs.size, np.inf)

    def is_same(hot: bool) -> Bools:
        temperature, time = inputs["bake.temperature"], inputs["bake.time"]
        early, late = (loads.surfaces.baked_flows(start, temperature, time, hot=hot) for start in starts)
        return np.asarray((early == late).all(axis=0))

    # Only the pressure during the bake, which needs pumps, depends on the hot surfaces.
    return is_same(hot=False) & (is_same(hot=True) | ("backing_pump" not in inputs))


def mark_ignored_parts(system: System, result: Result) -> None:
    limits_the_time = system.high.is_a("diffusion") & (not system.handbook)
    result.mark_unused("ballast_time", (system.loads.working == 0) & ~limits_the_time, "there is no gas load to store")
    result.mark_unused("water_fraction", system.loads.outgassing == 0, "no surface gives off gas")
    because = "the cold trap takes water no faster than the pump takes the gas"
    result.mark_unused(
        "water_fraction", (system.outgassing_share == 1) & (system.inputs["water_fraction"] > 0), because
    )
    has_pipe = np.any([used & (line.length > 0) for line, used in system.lines], axis=0)
    result.mark_unused("pipe_price_per_m", ~has_pipe, "no line has a length")
    result.mark_unused(
        "pipe_price_per_m", np.isnan(result["capital_cost"]), "a pump has no price, so there is no total"
    )
    result.mark_unused(
        "foreline.bends",
        system.high.present & ~system.backed & ("roughing_line" in system.inputs),
        "the high_vacuum_pump needs no backing, so no gas flows through the foreline",
    )
    result.mark_unused(
        "partial_pressure.time",
        ~system.high.is_a("diffusion") | system.holding.present,
        "it counts only as time in which a diffusion pump has no backing",
    )
    if system.handbook:
        resists = [used & (line.length + line.bends + len(line.fittings) > 0) for line, used in system.lines]
        result.mark_unused("gas_temperature", ~np.any(resists, axis=0), "no line has a length, a bend or a fitting")
    if "mains_frequency" in system.inputs:
        follows_mains = np.any([pump.entries.number("rated_frequency") > 0 for pump in system.pumps], axis=0)
        result.mark_unused("mains_frequency", ~follows_mains, "no pump has a rated_frequency")
