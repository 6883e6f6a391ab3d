"""One solar furnace in words and tables: its parts, its balance and its calculation."""

import math
from dataclasses import replace

from objectives import units
from objectives.catalog._radiant import KIEV_COLLECTION
from objectives.contract import NONE, Inputs, Result
from objectives.contract.details import Amount, Balance, Details, Sheet, Step
from objectives.contract.working import output_amounts
from objectives.models.light_spot import SMALL_ANGLE, cascade, spot_pictures
from objectives.models.solar_furnace import pictures
from objectives.models.solar_furnace.declarations import OUTPUTS
from objectives.models.solar_furnace.dish import Dish
from objectives.models.solar_furnace.receiver import Charge, Receiver
from objectives.units import show


def _has_charge(inputs: Inputs) -> bool:
    return "charge" in inputs and inputs.entries("charge", "materials").at(0) is not NONE


def _length(inputs: Inputs, name: str) -> str:
    return show(inputs[name][0], units.LENGTH)


def _area_unit(area: float) -> units.Unit:
    return units.AREA if area > 0.01 else units.SMALL_AREA


def summarize(inputs: Inputs, result: Result) -> str:
    diameter, focal_length = (show(inputs[name][0], units.LONG_LENGTH) for name in ("mirror_diameter", "focal_length"))
    parts = [f"{diameter} mirror of {focal_length} focal length", f"{_length(inputs, 'aperture_diameter')} aperture"]
    if defocus := inputs["defocus"][0]:
        parts[-1] += f" {show(abs(defocus), units.LENGTH)} {'beyond' if defocus > 0 else 'short of'} the focus"
    if "light_guide" in inputs:
        parts.append(f"{_length(inputs, 'light_guide.length')} light guide")
    if inputs.word("receiver") == "cavity":
        parts.append(f"cavity {_length(inputs, 'cavity_diameter')} wide and {_length(inputs, 'cavity_depth')} deep")
    if _has_charge(inputs):
        parts.append(f"melting {inputs.entries('charge', 'materials').at(0).id}")
    return ", ".join(parts)


def explain(inputs: Inputs, result: Result) -> Details:
    dish, receiver = Dish(inputs), Receiver(inputs)
    beams = replace(dish.beams, power=dish.beams.power * dish.power[0])
    details = spot_pictures(beams, "aperture", inputs["aperture_diameter"][0], result["spot_diameter"][0])
    details.drawings += [pictures.whole_furnace(dish), pictures.close_up(dish, result)]
    details.plots.append(pictures.power_against_temperature(receiver, result))
    details.sheets.append(_bill(dish, receiver))
    details.balances.append(_balance(dish, receiver, result))
    details.steps += _optical_steps(dish, result) + _thermal_steps(inputs, receiver, result)
    return details


def _bill(dish: Dish, receiver: Receiver) -> Sheet:
    inputs, surface = dish.inputs, f"absorptance {dish.inputs['absorptance'][0]:.3g}"
    if receiver.selective[0]:
        surface += f", infrared emissivity {inputs['infrared_emissivity'][0]:.3g}"
    # The glass to be silvered is the paraboloid's curved surface.
    stretch = 1 + dish.depth[0] / dish.focal_length[0]
    curved = 8 * math.pi / 3 * dish.focal_length[0] ** 2 * (stretch**1.5 - 1)
    quality = f"reflectance {inputs['reflectance'][0]:.3g}, slope error {show(inputs['slope_error'][0], SMALL_ANGLE)}"
    aperture = inputs["aperture_diameter"][0]
    parts = [
        (
            "Paraboloid mirror",
            f"focal length {_length(inputs, 'focal_length')}, {quality}",
            dish.diameter[0],
            dish.depth[0],
            curved,
        )
    ]
    if "light_guide" in inputs:
        glass = f"numerical aperture {inputs['light_guide.numerical_aperture'][0]:.3g}"
        parts.append(("Light guide", glass, aperture, inputs["light_guide.length"][0], receiver.area[0]))
    if receiver.is_cavity:
        sizes = (inputs["cavity_diameter"][0], inputs["cavity_depth"][0], receiver.wall_area[0])
        parts.append(("Cavity, inside", f"mouth {_length(inputs, 'aperture_diameter')}, {surface}", *sizes))
    else:
        parts.append(("Flat receiver", surface, aperture, math.nan, receiver.area[0]))
    rows: list[list[str | Amount]] = [
        [name, text, Amount(diameter, units.LENGTH), Amount(depth, units.LENGTH), Amount(area, _area_unit(area))]
        for name, text, diameter, depth, area in parts
    ]
    note = "The mount, the tracking drive, the shutter and the receiver's insulation are not sized."
    return Sheet("Bill of materials", ("Part", "Specification", "Diameter", "Depth", "Surface"), rows, "bill", note)


def _balance(dish: Dish, receiver: Receiver, result: Result) -> Balance:
    inputs = dish.inputs
    reached = result["useful_power"][0] >= 0 and result["heat_loss"][0] >= 0
    temperature = result["working_temperature" if reached else "stagnation_temperature"]
    rise, irradiance = temperature[0] - inputs["ambient_temperature"][0], inputs["irradiance"][0]
    reflected, caught, delivered = (result[f"{name}_power"][0] for name in ("reflected", "aperture", "delivered"))
    absorbed = receiver.absorptance[0] * delivered
    return cascade(
        f"From sunlight to heat, at the {'working' if reached else 'stagnation'} temperature",
        ("Sunlight", "Shade", irradiance * (dish.area[0] - dish.lit_area[0])),
        ("Sunlight", "Mirror, window and shutter", irradiance * dish.lit_area[0] - reflected),
        ("Sunlight", "Reflected", reflected),
        ("Reflected", "Misses the aperture", reflected - caught),
        ("Reflected", "Aperture", caught),
        ("Aperture", "Lost in the guide", caught - delivered),
        ("Aperture", "Not absorbed", delivered - absorbed),
        ("Aperture", "Absorbed", absorbed),
        ("Absorbed", "Radiation", receiver.area[0] * receiver.surface.radiation(temperature)[0]),
        ("Absorbed", "Convection", receiver.area[0] * inputs["convection_coefficient"][0] * rise),
        ("Absorbed", "Wall loss", receiver.wall_area[0] * receiver.wall_coefficient[0] * rise),
        ("Absorbed", "Useful", result["useful_power"][0] * reached),
    )


def _optical_steps(dish: Dish, result: Result) -> list[Step]:
    steps = [
        Step(
            "Reflected power",
            "P = I·ρ·transmittance·shutter opening·π(D² − ds²)/4",
            [
                ("shade ds", Amount(dish.shade[0], units.LENGTH)),
                *output_amounts(OUTPUTS, result, "mirror_area", "rim_angle", "reflected_power"),
            ],
        ),
        Step(
            "Flux at the focus",
            "q = P·Σ w·[1 − exp(−θ²/2b²)]·cos ψ/(πθ²p²) over 16 rings, each with share w, angle ψ, path p and blur b",
            output_amounts(OUTPUTS, result, "sun_image_diameter", "peak_flux", "black_body_temperature"),
            "Geometric optics, for an evenly bright sun and Gaussian errors",
        ),
        Step(
            "Power in the aperture",
            "Γ = Σ w·γ, where γ is the share of a ring's beam that falls inside the aperture",
            output_amounts(
                OUTPUTS,
                result,
                "intercept_factor",
                "aperture_power",
                "spilled_power",
                "mean_flux",
                "flux_uniformity",
                "spot_diameter",
            ),
        ),
    ]
    if "light_guide" in dish.inputs:
        guessed = not dish.inputs.given("light_guide.attenuation")
        steps.append(
            Step(
                "Through the light guide",
                "A ring with sin ψ ≤ NA passes fill factor·(1 − R)²·exp(−κL/√(1 − sin²ψ/n²)); R = ((n − 1)/(n + 1))²",
                [("delivered_power", Amount(result["delivered_power"][0], units.POWER, guessed))],
                f"{KIEV_COLLECTION}, paper on measuring through a light guide, equation 2",
            )
        )
    return steps


def _thermal_steps(inputs: Inputs, receiver: Receiver, result: Result) -> list[Step]:
    steps = [
        Step(
            "Absorptance and emissivity",
            "α′ = α/(ϑ + α(1 − ϑ)) in each band; ε(T) = α₂′ + (α₁′ − α₂′)·Φ(λc·T), with T = 5800 K for sunlight",
            [
                ("aperture over wall area ϑ", Amount(receiver.opening[0])),
                *output_amounts(OUTPUTS, result, "effective_absorptance", "effective_emissivity"),
            ],
            f"{KIEV_COLLECTION}, paper on solar receivers, equations 1 and 21",
        ),
        Step(
            "Heat balance",
            "useful = ε(5800 K)·delivered − Aa·σ[ε(T)T⁴ − ε(Ta)Ta⁴] − (h·Aa + U·Aw)(T − Ta)",
            [
                ("wall loss coefficient U", Amount(receiver.wall_coefficient[0], units.FILM_COEFFICIENT)),
                *output_amounts(OUTPUTS, result, "heat_loss", "useful_power", "efficiency", "stagnation_temperature"),
            ],
        ),
    ]
    if "peak_surface_temperature" in result.outputs:
        formula = "loss(Tp) = loss(T) + ε(5800 K)·Aa·(q − mean flux), where q is the flux in the brightest zone"
        steps.append(Step("The brightest zone", formula, output_amounts(OUTPUTS, result, "peak_surface_temperature")))
    if _has_charge(inputs):
        charge = Charge(inputs)
        guessed = "specific_heat" in charge.material.at(0).estimates
        steps.append(
            Step(
                "Melting",
                "rate = Q/(c(Tm − Ta) + L); onset = (π/4)·kρc·[(Tm − Ta)Aa/Q]²·(1 − 0.91y + 0.315y²), y = loss/gain",
                [
                    ("melting point Tm", Amount(charge.melting_temperature[0], units.TEMPERATURE)),
                    ("power left at Tm, Q", Amount(result.checks["melting"].value[0], units.POWER)),
                    ("heat to melt", Amount(charge.heat_to_melt[0], units.LATENT_HEAT, guessed)),
                    *output_amounts(
                        OUTPUTS,
                        result,
                        "melting_rate",
                        "melt_front_speed",
                        "melt_onset_time",
                        entry=charge.material.at(0),
                    ),
                ],
                "Conduction into a half-space, with a fitted factor for the face's losses",
            )
        )
    return steps
