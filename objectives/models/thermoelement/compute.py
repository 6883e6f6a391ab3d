"""The thermoelement's outputs and limits."""

import numpy as np

from objectives.contract import Inputs, Result
from objectives.models.thermoelement.disc import CONTACT, solve

_SMALL_FIGURE_OF_MERIT = 0.3
"""Above about this, the heat that the current carries is no longer small."""
_GREATEST_FIGURE_OF_MERIT = 1.0
"""Here a matched current carries half as much heat as the disc conducts: S²T·ΔT/(2R) against K·ΔT, with RK = ρk."""


def compute(inputs: Inputs) -> Result:
    result, disc = Result(inputs.size), solve(inputs)
    spot, rim, thickness, seebeck = (
        inputs["spot_radius"],
        disc.radii[-1],
        inputs["thickness"],
        inputs["seebeck_coefficient"],
    )
    centre, contact, cold = disc.temperatures[[0, CONTACT, -1]]
    result["centre_temperature"], result["hot_contact_temperature"], result["rim_temperature"] = centre, contact, cold
    hot = contact if inputs.word("method") == "physical" else centre
    voltage = result["open_circuit_voltage"] = np.abs(seebeck) * (hot - cold)
    resistance = result["resistance"] = inputs["resistivity"] * np.log(rim / spot) / (2 * np.pi * thickness)
    power = result["electric_power"] = voltage**2 / (4 * resistance)
    result["absorbed_power"] = inputs["absorbed_flux"] * np.pi * spot**2
    result["efficiency"], result["power_density"] = power / result["absorbed_power"], power / (np.pi * rim**2)
    result["figure_of_merit"] = seebeck**2 * (contact + cold) / 2 / (inputs["resistivity"] * inputs["conductivity"])

    result.limit("centre_temperature", centre, max=inputs["max_temperature"], scale=100.0)
    result.limit("thickness_ratio", thickness / np.minimum(spot, rim - spot), max=0.5)
    result.limit("figure_of_merit", result["figure_of_merit"], max=_GREATEST_FIGURE_OF_MERIT)
    result.limit("efficiency", result["efficiency"], max=np.maximum(1 - cold / hot, 0), scale=1.0)
    result.require("converged", disc.converged)
    result.reject(inputs["disc_radius"] <= spot, "disc_radius", "it is not above spot_radius", "Make the disc larger.")
    result.reject(
        (inputs["emissivity"] == 0) & (inputs["convection_coefficient"] == 0),
        "emissivity",
        "it is 0, as is convection_coefficient, so the disc loses no heat",
        "Raise one of the two.",
    )
    result.warn(
        result["figure_of_merit"] > _SMALL_FIGURE_OF_MERIT,
        f"figure_of_merit is above {_SMALL_FIGURE_OF_MERIT}. The current then carries much heat, which is left out, "
        "so the real power is lower.",
    )
    result.warn(
        inputs.word("method") == "handbook",
        "The handbook method treats the disc as a straight fin and takes the voltage from its centre. "
        "It gives far more power than a real disc.",
    )
    return result
