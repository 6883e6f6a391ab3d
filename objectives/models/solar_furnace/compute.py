"""The solar furnace's outputs, limits and warnings."""

import numpy as np

from objectives import units
from objectives.arrays import Bools
from objectives.contract import Inputs, Result
from objectives.models.solar_furnace.dish import Dish
from objectives.models.solar_furnace.receiver import Charge, Receiver
from objectives.physics.beams import uniformity
from objectives.physics.constants import STEFAN_BOLTZMANN
from objectives.physics.receivers import melt_onset_time
from objectives.units import celsius, show

_COATING_LIMIT = celsius(700)
"""An estimate of what a selective coating bears."""
_BRIGHTEST_SUN = 1400.0
"""W/m². The solar constant is 1361."""
_LEAST_SCALE = 1e-12


def compute(inputs: Inputs) -> Result:
    dish, receiver, result = Dish(inputs), Receiver(inputs), Result(inputs.size)
    converged = _add_optics(dish, receiver, result) & _add_heat(dish, receiver, result)
    if "charge" in inputs:
        _add_melting(inputs, receiver, result)
    _add_limits(dish, receiver, result)
    result.require("converged", converged & _add_surface_limits(dish, receiver, result))
    result.mark_unused("stray_slope_error", inputs["stray_fraction"] == 0, "stray_fraction is 0")
    result.mark_unused("cutoff_wavelength", ~receiver.selective, "the surface absorbs and emits alike")
    if inputs.wanted is None:
        _add_warnings(inputs, receiver, result)
    return result


def design_time(inputs: Inputs) -> float:
    zones = inputs.wants("flux_uniformity", "peak_surface_temperature") or "light_guide" in inputs
    return 1e-6 * (5 + 8 * zones + 8 * inputs.wants("spot_diameter") + 4 * ("light_guide" in inputs))


def _add_optics(dish: Dish, receiver: Receiver, result: Result) -> Bools | bool:
    inputs, radius = dish.inputs, dish.inputs["aperture_diameter"] / 2
    result["mirror_area"], result["reflected_power"] = dish.area, dish.power
    result["rim_angle"] = 2 * np.arctan(dish.diameter / (4 * dish.focal_length))
    result["sun_image_diameter"] = 2 * dish.focal_length * inputs["sun_half_angle"]
    result["intercept_factor"] = dish.beams.enclosed(radius[:, None])[:, 0]
    result["aperture_power"] = result["delivered_power"] = dish.power * result["intercept_factor"]
    result["spilled_power"] = np.maximum(dish.power - result["aperture_power"], 0.0)
    result["mean_flux"] = result["aperture_power"] / receiver.area
    if inputs.wants("peak_flux", "black_body_temperature"):
        result["peak_flux"] = dish.power * dish.focused_beams().peak_flux()
        result["black_body_temperature"] = (result["peak_flux"] / STEFAN_BOLTZMANN) ** 0.25
    if inputs.wants("flux_uniformity") or "light_guide" in inputs:
        zones = dish.zone_fluxes
        result["flux_uniformity"] = uniformity(zones.min(axis=1), zones.max(axis=1))
        if "light_guide" in inputs:
            result["delivered_power"] = dish.power * dish.guided_beams().enclosed(radius[:, None])[:, 0]
            result.limit("guide_flux", zones.max(axis=1), max=inputs["light_guide.max_flux"])
    if not inputs.wants("spot_diameter"):
        return True
    spot_radius, found = dish.beams.spot_radius()
    result["spot_diameter"] = 2 * spot_radius
    return found


def _add_heat(dish: Dish, receiver: Receiver, result: Result) -> Bools | bool:
    inputs, surface, temperature = dish.inputs, receiver.surface, dish.inputs["working_temperature"]
    absorbed = receiver.absorptance * result["delivered_power"]
    result["effective_absorptance"] = receiver.absorptance
    result["heat_loss"] = receiver.area * surface.loss(temperature)
    result["useful_power"] = absorbed - result["heat_loss"]
    result["efficiency"] = result["useful_power"] / (inputs["irradiance"] * dish.area)
    scale = absorbed + np.abs(result["heat_loss"]) + _LEAST_SCALE
    result.limit("useful_power", result["useful_power"], min=0.0, scale=scale)
    if inputs.wants("effective_emissivity"):
        result["effective_emissivity"] = surface.emissivity(temperature)
    if not inputs.wants("stagnation_temperature"):
        return True
    result["stagnation_temperature"], found = surface.equilibrium(absorbed / receiver.area)
    return found


def _add_melting(inputs: Inputs, receiver: Receiver, result: Result) -> None:
    charge = Charge(inputs)
    result.reject(
        charge.molten_when_cold,
        "charge",
        lambda design: f'"{charge.material.at(design).id}" is already molten at the ambient temperature',
        "Check its melting_temperature, or lower ambient_temperature.",
    )
    absorbed = receiver.absorptance * result["delivered_power"]
    lost = receiver.area * receiver.surface.loss(charge.melting_temperature)
    surplus = absorbed - lost
    result.limit("melting", surplus, min=0.0, scale=absorbed + lost + _LEAST_SCALE, where=charge.present)
    result["melting_rate"] = np.maximum(surplus, 0.0) / charge.heat_to_melt
    if receiver.is_cavity:
        return
    net_flux = np.where(surplus > 0, surplus, np.nan) / receiver.area
    capacity = charge.density * charge.specific_heat
    result["melt_front_speed"] = net_flux / (charge.heat_to_melt * charge.density)
    result["melt_onset_time"] = melt_onset_time(
        inertia=charge.conductivity * capacity,
        rise=charge.rise,
        net_flux=net_flux,
        lost_share=lost / np.maximum(absorbed, lost),
    )
    soaked = np.sqrt(charge.conductivity * result["melt_onset_time"] / capacity)
    result.warn(
        soaked > inputs["aperture_diameter"] / 4,
        lambda design: (
            f"Heat soaks {show(soaked[design], units.LENGTH, digits=2)} into the charge before it melts, over half "
            "the aperture's radius. It then spreads sideways too, so melting starts later than melt_onset_time."
        ),
    )


def _add_limits(dish: Dish, receiver: Receiver, result: Result) -> None:
    inputs, aperture, image = dish.inputs, dish.inputs["aperture_diameter"], result["sun_image_diameter"]
    result.limit("rim_angle", result["rim_angle"], min=np.radians(10), max=np.radians(75))
    result.limit("shade_ratio", dish.shade / dish.diameter, max=0.5)
    result.limit("defocus_ratio", np.abs(inputs["defocus"]) / dish.focal_length, max=0.05)
    result.limit("aperture_ratio", aperture / image, min=0.5, max=0.2 * dish.focal_length / image)
    result.limit("working_temperature", inputs["working_temperature"], min=inputs["ambient_temperature"], scale=100.0)
    if receiver.is_cavity:
        shape = np.maximum(aperture, inputs["cavity_depth"] / 3) / inputs["cavity_diameter"]
        result.limit("cavity_shape", shape, max=1.0)
    result.limit("intercept_factor", result["intercept_factor"], min=inputs["min_intercept_factor"], scale=0.2)


def _add_surface_limits(dish: Dish, receiver: Receiver, result: Result) -> Bools | bool:
    """Limit the receiver's mean temperature, and that of its brightest zone. Returns whether the solver converged."""
    inputs, surface, temperature = dish.inputs, receiver.surface, dish.inputs["working_temperature"]
    hottest = inputs.get("max_surface_temperature", np.where(receiver.selective, _COATING_LIMIT, np.inf))
    result.limit("surface_temperature", temperature, max=hottest, scale=100.0)
    is_needed = inputs.wants("peak_surface_temperature") or np.isfinite(hottest).any()
    if receiver.is_cavity or "light_guide" in inputs or not is_needed:
        return True
    # Every zone gives up the same useful heat, and none flows sideways.
    surplus = receiver.absorptance * np.maximum(dish.zone_fluxes.max(axis=1) - result["mean_flux"], 0.0)
    peak, found = surface.equilibrium(np.maximum(surface.loss(temperature) + surplus, 0.0))
    result["peak_surface_temperature"] = peak
    result.limit("peak_surface_temperature", peak, max=hottest, scale=100.0)
    return found


def _add_warnings(inputs: Inputs, receiver: Receiver, result: Result) -> None:
    result.warn(
        inputs["irradiance"] > _BRIGHTEST_SUN,
        lambda _: f"The irradiance is over {show(_BRIGHTEST_SUN, units.HEAT_FLUX)}, more than the sun gives in orbit.",
    )
    result.warn(
        inputs["working_temperature"] < inputs["ambient_temperature"],
        "The working temperature is below ambient, so the useful power includes heat from the surroundings.",
    )
    if receiver.is_cavity:
        result.warn(
            receiver.wall_coefficient == 0,
            "With a wall_loss_coefficient of 0 the cavity's walls lose nothing, so its size is free of cost.",
        )
        aperture = inputs["aperture_diameter"]
        result.warn(
            (inputs["cavity_depth"] < aperture / 2) & (inputs["cavity_diameter"] > 1.5 * aperture),
            "The cavity is wide and shallow: its lit floor faces the mouth, so it absorbs less than computed.",
        )
