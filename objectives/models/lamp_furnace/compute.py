"""The lamp furnace's outputs, limits and warnings."""

import numpy as np

from objectives.arrays import Bools
from objectives.contract import Inputs, Result
from objectives.errors import InputError
from objectives.models.lamp_furnace.bank import Bank, add_bank
from objectives.models.lamp_furnace.declarations import BANK, DEFAULT_LAMP, INPUTS
from objectives.models.lamp_furnace.ellipsoid import add_arc_image
from objectives.models.lamp_furnace.lamp import NEEDS, Lamp
from objectives.models.lamp_furnace.target import add_temperatures, needs_peak

_LEAST_DIMMING = 0.3
"""An estimate of the least share of its rating at which a lamp keeps its radiant efficiency."""


def compute(inputs: Inputs) -> Result:
    arrangement = inputs.word("arrangement")
    _refuse_foreign_inputs(inputs, arrangement)
    lamp, result = Lamp(inputs), Result(inputs.size)
    result.reject(
        ~lamp.fits,
        "lamp",
        lambda design: (
            f'arrangement = "{arrangement}" needs a lamp with {" and ".join(NEEDS[arrangement])}, '
            f'and "{lamp.entries.at(design).id}" is not one'
        ),
        f'Choose one such as "{DEFAULT_LAMP[arrangement]}", or change the arrangement.',
    )
    converged: Bools | bool = True
    if needs_peak(inputs, lamp):
        inputs = inputs.wanting("peak_flux")
    if arrangement == BANK:
        add_bank(inputs, lamp, result)
    else:
        converged = add_arc_image(inputs, lamp, result)
    result["efficiency"] = result["target_power"] / result["electric_power"]
    result.limit("mirror_flux", result["mirror_flux"], max=inputs["max_mirror_flux"])
    result.require("converged", converged & add_temperatures(inputs, lamp, result))
    _limit_dimming(inputs, lamp, result)
    return result


def design_time(inputs: Inputs) -> float:
    if inputs.word("arrangement") == BANK:
        return 1e-6 * (1 + 1.3 * float(np.mean(inputs["lamp_count"])))
    return 1e-6 * (6 + 6 * inputs.wants("flux_uniformity") + 7 * inputs.wants("spot_diameter"))


def _refuse_foreign_inputs(inputs: Inputs, arrangement: str) -> None:
    for declared in INPUTS:
        (own,) = declared.when.get("arrangement", (arrangement,))
        if own != arrangement and inputs.given(declared.name):
            cause = f'it belongs to arrangement = "{own}", not to "{arrangement}"'
            raise InputError(declared.name, cause, f'Remove it, or set arrangement = "{own}".')


def _limit_dimming(inputs: Inputs, lamp: Lamp, result: Result) -> None:
    dimmest = lamp.power / lamp.max_power
    if inputs.word("arrangement") == BANK:
        dimmest = dimmest * np.minimum(Bank(inputs, lamp).edge_ratio, 1.0)
    result.limit("checked_range", dimmest, min=_LEAST_DIMMING)
    result.warn(
        dimmest < _LEAST_DIMMING * (1 - 1e-9),
        lambda design: (
            f"A lamp runs at {100 * dimmest[design]:.0f} % of its max_power. Below about {100 * _LEAST_DIMMING:.0f} % "
            "(an estimate) its radiant efficiency is not constant, and the fluxes are uncertain."
        ),
    )
