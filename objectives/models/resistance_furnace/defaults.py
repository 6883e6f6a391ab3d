"""Defaults that follow from other inputs: from the operation, the atmosphere, the walls and the load's material."""

from functools import reduce

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Inputs, Value
from objectives.errors import InputError
from objectives.models.resistance_furnace.load.charge import DEFAULT_EMISSIVITY, LEAST_LEAD, atmosphere_of
from objectives.models.resistance_furnace.losses.construction import default_construction
from objectives.models.resistance_furnace.losses.openings import default_open_fractions
from objectives.models.resistance_furnace.week.shifts import default_operating_time
from objectives.physics.gases import AIR, GASES
from objectives.units import celsius

_PACKING, _HALF_THICKNESS = 0.2, 0.005
"""Estimates for a load that is given by its material: its bulk density as a share of the solid's, and metres."""


def derived_defaults(inputs: Inputs) -> dict[str, Value]:
    operation = inputs.values.get("operation")
    if operation is None and "schedule" in inputs and "furnace_temperature" not in inputs:
        raise InputError("operation", "it is missing, and a schedule needs it", 'Add operation = "schedule".')
    defaults = _of_the_load(inputs) if "load.material" in inputs else {}
    defaults |= default_construction(inputs, _hottest(inputs)) | default_open_fractions(inputs)
    defaults |= default_operating_time(inputs)
    if isinstance(inputs.values.get("atmosphere", ""), str):
        defaults["gas_specific_heat"] = GASES.get(atmosphere_of(inputs), AIR).specific_heat
    return defaults


def _of_the_load(inputs: Inputs) -> dict[str, Value]:
    material, hottest = inputs.entries("load.material", "loads"), _hottest(inputs)
    defaults: dict[str, Value] = {
        "load.bulk_density": _PACKING * material.number("density"),
        "load.half_thickness": _HALF_THICKNESS,
        "load.emissivity": material.number("emissivity", DEFAULT_EMISSIVITY),
        "load.conductivity": material.curve("conductivity")(inputs.get("load.final_temperature", hottest)),
    }
    if inputs.values.get("operation") != "schedule":
        defaults["load.final_temperature"] = hottest - LEAST_LEAD
    return defaults


def _hottest(inputs: Inputs) -> Floats:
    """The furnace's highest temperature. If it is missing, the model says so later."""
    operation = inputs.values.get("operation")
    paths = ["furnace_temperature"]
    if operation == "continuous":
        paths = [f"{zone}.temperature" for zone in inputs.items("zones")]
    elif operation == "schedule":
        paths = [f"{segment}.to" for segment in inputs.items("schedule")]
    return reduce(np.maximum, (inputs.get(path, 0.0) for path in paths), np.full(inputs.size, celsius(-70)))
