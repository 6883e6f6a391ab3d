"""Warnings: what a user should know about a design, although it breaks no limit."""

from functools import partial

import numpy as np

from objectives import units
from objectives.catalog._vacuum import THROUGHPUT
from objectives.catalog.outgassing import CURVE
from objectives.catalog.pumps import CLASS_VALUE, FIELDS
from objectives.contract import Entry, Inputs, Result
from objectives.models.vacuum.descent import DAY, NOT_REACHED
from objectives.models.vacuum.pumps import Pump
from objectives.models.vacuum.system import System
from objectives.units import show

_UNDER_VACUUM = 1e3
"""Pa."""
_OIL_CREEPS_BELOW = 10.0
"""Pa. Below about this pressure, the gas flow does not keep pump oil out of a line."""
_WALLS_MATTER_BELOW = 0.1
"""Pa. High vacuum begins here, and the gas from the walls outweighs that of the volume."""
_LARGEST_LINE_SHARE = 0.2
_SLOW_VALVES, _WIDEST_LINE = 1.5, 3.0
_DRIVEN_BY_MAINS = ("rotary-vane", "rotary-piston", "roots", "diaphragm")
"""The kinds that usually have no frequency converter."""


def about_loads(inputs: Inputs, result: Result) -> None:
    if inputs.items("surfaces") and inputs.word("method") == "physical" and not inputs.given("time_under_vacuum"):
        result.note(
            inputs["start_pressure"] < _UNDER_VACUUM,
            "The pump-down starts under vacuum, but its surfaces count as freshly vented. Give time_under_vacuum if "
            "they have been pumped before.",
        )
    if not inputs.items("surfaces") and inputs.word("method") == "physical":
        result.warn(
            inputs["target_pressure"] < _WALLS_MATTER_BELOW,
            "The vessel's walls and seals are taken to give off no gas, so the pump-down is too quick. List them "
            "under surfaces.",
        )
    if "load_material" not in inputs and not inputs.given("load_gas_content"):
        result.warn(
            inputs["load_mass"] > 0, "The load is taken to give off no gas. Give load_material or load_gas_content."
        )
    if "load_material" in inputs and "load_temperature" in inputs:
        material = inputs.entries("load_material", "outgassing")
        end = material.each(_end_of_gas_curve)
        result.warn(
            inputs["load_temperature"] > end + 1e-6,
            lambda design: (
                f'The gas content of "{material.at(design).id}" is known only up to'
                f" {show(end[design], units.TEMPERATURE)}. That value is used, but a hotter load gives off more."
            ),
        )


def about_pumps(system: System, result: Result) -> None:
    inputs = system.inputs
    for pump in system.pumps:
        _about_ratings(inputs, pump, result)
    _about_oil(system, result)
    gas = inputs.words("gas")
    result.warn(
        ~np.isin(gas.options, ("air", "nitrogen"))[gas.index],
        lambda design: (
            f"Pump ratings are for air or nitrogen; they are not corrected for {gas.options[gas.index[design]]}."
        ),
    )
    share = np.sum([line.volume * used for line, used in system.lines], axis=0) / inputs["chamber_volume"]
    result.warn(
        share > _LARGEST_LINE_SHARE,
        lambda design: (
            f"The lines hold {share[design]:.0%} of the chamber's volume, but their volume and outgassing are"
            " ignored. Add them to chamber_volume and surfaces."
        ),
    )
    result.warn(
        result["pump_down_time"] > DAY,
        f"The target pressure is {NOT_REACHED}. Choose other pumps, reduce the gas load, or raise target_pressure.",
    )
    result.warn(
        result["evacuation_time"] > _SLOW_VALVES * result["pump_down_time"],
        lambda design: (
            "The valves add more than half to pump_down_time. The whole evacuation takes about "
            f"{show(result['evacuation_time'][design], units.MINUTES, digits=2)}, so faster pumps gain little."
        ),
    )
    result.warn(
        system.high.present & (system.high_train.line.diameter > _WIDEST_LINE * system.high.bore),
        f"The high_vacuum_line is over {_WIDEST_LINE:g} times as wide as the pump's inlet. A larger pump on a narrower "
        "line is the usual choice, and usually cheaper.",
    )
    result.warn(
        system.holding.present & ~system.backed,
        "The holding pump has no diffusion pump or turbopump to back, but it counts in the cost and the power.",
    )
    if "partial_pressure" in inputs:
        result.warn(
            system.pumps_through,
            "The partial pressure is computed as if the gas went past the turbopump. With pump_through it goes"
            " through it: add a bypass, or check that the turbopump can run at this pressure and flow.",
        )
    if "bake" in inputs:
        load = system.loads.baking(inputs["bake.time"])
        result.warn(
            load > system.high.max_throughput,
            lambda design: (
                f"At the end of the bake the gas load is still {show(load[design], THROUGHPUT)}, which is more than"
                " the high-vacuum pump's max_throughput. The pressure will be higher than bake.pressure."
            ),
        )


def _about_oil(system: System, result: Result) -> None:
    trapped = np.where(system.high.present, system.roughing_train.line.has_trap, system.fore_train.line.has_trap)
    result.warn(
        system.backing.oiled & (system.roughed < _OIL_CREEPS_BELOW) & ~trapped,
        lambda _: (
            f"An oil-sealed pump roughs below {show(_OIL_CREEPS_BELOW, units.PRESSURE)} with no trap in its line,"
            ' so oil creeps back into the chamber. Add a "foreline-trap".'
        ),
    )
    result.warn(
        system.high.is_a("diffusion") & ~system.high_train.line.has_trap,
        'The diffusion pump has no trap in high_vacuum_line, so oil creeps back. Add a "baffle" or a "cold-trap".',
    )


def _about_ratings(inputs: Inputs, pump: Pump, result: Result) -> None:
    entries = pump.entries
    result.note(entries.where(_class_values), partial(_class_value_warning, pump))
    result.warn(entries.where(_foreign_ratings), partial(_foreign_rating_warning, pump))
    result.warn(
        entries.where(lambda entry: entry.values.get("generic")),
        lambda design: (
            f'"{entries.at(design).id}" is a generic pump: it stands for a class of pumps and cannot be ordered.'
            " Replace it with a maker's pump before you buy."
        ),
    )
    if "mains_frequency" in inputs:
        result.warn(
            pump.is_a(*_DRIVEN_BY_MAINS) & np.isnan(entries.number("rated_frequency")),
            lambda design: (
                f'"{entries.at(design).id}" has no rated_frequency, so its speed is not scaled to mains_frequency.'
            ),
        )


def _end_of_gas_curve(entry: Entry) -> float:
    curve = entry.values.get(CURVE)
    return curve.x[-1] if curve and curve.kind == "table" else np.inf


def _class_values(entry: Entry) -> list[str]:
    """The time to warm up is no rating, and decides nothing in this model."""
    return [key for key, origin in entry.origins.items() if origin == CLASS_VALUE and key != "warm_up_time"]


def _class_value_warning(pump: Pump, design: int) -> str:
    entry = pump.entries.at(design)
    return f'"{entry.id}" uses estimates for a {entry.values["kind"]} pump for: {", ".join(_class_values(entry))}.'


def _foreign_ratings(entry: Entry) -> list[str]:
    stated = (field for field in FIELDS if field.when and field.name in entry.values)
    return [field.name for field in stated if entry.values["kind"] not in field.when["kind"]]


def _foreign_rating_warning(pump: Pump, design: int) -> str:
    entry = pump.entries.at(design)
    return f'"{entry.id}" is a {entry.values["kind"]} pump, which ignores {", ".join(_foreign_ratings(entry))}.'
