"""The puller's built-in limits, its refusals and its warnings."""

import numpy as np

from objectives import units
from objectives.arrays import Numbers
from objectives.contract import Entry, Inputs, Result
from objectives.contract.result import Message
from objectives.models.czochralski.physical import State
from objectives.models.czochralski.zone import Material, Pack, Zone
from objectives.units import celsius, show

HOTTEST_HEATER = celsius(1750)
_HOTTEST_CRUCIBLE = celsius(1550)
_TEMPERATURE_SCALE = 100.0
_STRONG_SIDE_LAYERS = 15
_CHARGES = (5.0, 150.0)
"""The least and the greatest charge [kg] that the model is meant for."""


def limit_service(zone: Zone, state: State, result: Result) -> None:
    """Add the limits on the supply and the temperatures, which only the physical method computes."""
    inputs = zone.inputs
    result.limit("current", result["current"], max=inputs["max_current"])
    result.limit("voltage", result["voltage"], max=inputs["max_voltage"])
    result.limit("installed_current", result["installed_current"], max=inputs["max_current"])
    result.limit("installed_voltage", result["installed_voltage"], max=inputs["max_voltage"])
    hottest = np.minimum(HOTTEST_HEATER, zone.graphite.max_temperature)
    result.limit("heater_temperature", state.heater, max=hottest, scale=_TEMPERATURE_SCALE)
    result.limit("crucible_temperature", state.crucible, max=_HOTTEST_CRUCIBLE, scale=_TEMPERATURE_SCALE)
    result.limit("surface_load", result["surface_load"], max=35e4)
    result.limit("lead_area", inputs["lead_area"], min=0.8 * result["best_lead_area"])
    for pack, passage in zip(zone.packs, state.passages, strict=True):
        hottest = pack.material.max_temperature
        result.limit(f"{pack.name}.hot_face_temperature", passage.hot_face, max=hottest, scale=_TEMPERATURE_SCALE)


def limit_sizes(zone: Zone, result: Result) -> None:
    inputs = zone.inputs

    def limit(name: str, low: Numbers = -np.inf, high: Numbers = np.inf, scale: float | None = None) -> None:
        result.limit(name, result[name] if name in result.outputs else inputs[name], min=low, max=high, scale=scale)

    diameter, height, crystal = inputs["crucible_diameter"], inputs["crucible_height"], inputs["crystal_diameter"]
    limit("outer_diameter", high=inputs["chamber_diameter"] - 0.01, scale=0.5)
    limit("outer_height", high=inputs["chamber_height"])
    limit("melt_depth", high=0.75 * height)
    limit("crucible_height", 0.5 * diameter, diameter)
    limit("crucible_diameter", 2.2 * crystal)
    limit("opening_diameter", crystal + 0.04, zone.bore)
    limit("crucible_thickness", 0.005)
    limit("susceptor_thickness", 0.008)
    limit("heater_height", height + zone.melt_depth / 2, 2 * height)
    limit("heater_thickness", 0.008)
    limit("strip_width", 0.015, zone.heater_height / 3)
    limit("slot_width", 0.003, 0.35 * zone.strip_width, scale=0.01)
    limit("heater_gap", 0.008)
    limit("insulation_gap", 0.008)
    limit("end_clearance", zone.melt_depth)
    limit("pedestal_diameter", 0.15 * diameter)
    limit("lead_length", zone.bottom.thickness + 0.02)
    limit("pedestal_length", zone.bottom.thickness + 0.02)
    limit("side_insulation.thickness", 0.01)
    limit("bottom_insulation.thickness", 0.025)
    limit("top_insulation.thickness", 0.01)
    result.limit("checked_range", inputs["charge_mass"], min=_CHARGES[0], max=_CHARGES[1])
    result.require("buildable", zone.buildable)


def check_inputs(zone: Zone, result: Result) -> None:
    slots = zone.inputs["slot_count"]
    result.reject(
        slots % 4 != 0,
        "slot_count",
        lambda design: f"{slots[design]:.0f} slots do not make two equal paths between leads at one end",
        "Use a multiple of 4; in a range, set step = 4.",
    )
    for pack in zone.packs:
        _check_pack(zone.inputs, pack, result)


def _check_pack(inputs: Inputs, pack: Pack, result: Result) -> None:
    thickness, count = f"{pack.name}.thickness", f"{pack.name}.layer_count"

    def about(text: str) -> Message:
        return lambda design: text.format(f'"{pack.material.entries.at(design).id}"')

    if inputs.word("method") == "handbook":
        result.reject(
            ~pack.is_stack,
            pack.material.path,
            about("the handbook method needs a stack of shields, and {} has no layer_pitch"),
            'Use a stack such as "tmp-4-cloth", or method = "physical".',
        )
    if thickness not in inputs:
        cause = about("it is missing, and {} is not a stack of shields, so it has no layer_count")
        result.reject(~pack.is_stack, thickness, cause, 'Add it, as in thickness = "40 mm".')
    result.reject(
        pack.is_stack & (pack.stated_count < 2),
        thickness,
        about("it holds fewer than 2 layers of {}"),
        "Make it at least twice the material's layer_pitch.",
    )
    if thickness in inputs and count in inputs:
        result.mark_unused(thickness, pack.is_stack, "the material is a stack of shields, and its layer_count is given")
        result.mark_unused(count, ~pack.is_stack, "the material is not a stack of shields")


def add_warnings(zone: Zone, result: Result) -> None:
    mass, (least, most) = zone.inputs["charge_mass"], _CHARGES
    result.warn(
        (mass < least) | (mass > most),
        f"The model is meant for charges from {show(least, units.MASS)} to {show(most, units.MASS)}.",
    )
    result.warn(
        zone.side.is_stack & (zone.side.count < _STRONG_SIDE_LAYERS),
        f"The side has fewer than the {_STRONG_SIDE_LAYERS} layers that a screen of cloth needs for its strength.",
    )
    for pack in zone.packs:
        if check := result.checks.get(f"{pack.name}.hot_face_temperature"):
            _warn_of_material(pack.material, check.value, result)


def _warn_of_material(material: Material, hot_face: Numbers, result: Result) -> None:
    def table_end(entry: Entry) -> float:
        curve = entry.values["conductivity"]
        return float(curve.x[-1]) if curve.kind == "table" else np.inf

    path, end = material.path, material.entries.each(table_end)
    result.warn(
        np.isinf(material.max_temperature), f"{path} has no max_temperature, so nothing checks how hot it runs."
    )
    result.warn(
        hot_face > end + 0.5,
        lambda design: (
            f"{path} runs above the end of its conductivity table ({show(end[design], units.TEMPERATURE)}), "
            "where the last value is held."
        ),
    )
