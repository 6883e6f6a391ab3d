"""One lamp furnace in words and tables: its parts, its balance and its calculation."""

from objectives import units
from objectives.contract import Inputs, Result
from objectives.contract.details import Amount, Balance, Details, Sheet, Step
from objectives.contract.working import output_amounts
from objectives.models.lamp_furnace import pictures
from objectives.models.lamp_furnace.bank import Bank
from objectives.models.lamp_furnace.declarations import BANK, OUTPUTS
from objectives.models.lamp_furnace.ellipsoid import Ellipsoid
from objectives.models.lamp_furnace.lamp import Lamp
from objectives.models.lamp_furnace.target import returned_share, target_surface
from objectives.models.light_spot import FLUX, SMALL_ANGLE, cascade, spot_pictures
from objectives.units import show

_Part = tuple[str, float, str]
"""What it is, how many, and its specification."""


def _lengths(inputs: Inputs, *names: str) -> list[str]:
    return [show(inputs[name][0], units.LENGTH) for name in names]


def summarize(inputs: Inputs, result: Result) -> str:
    lamp = Lamp(inputs)
    text = f"{lamp.entries.at(0).id} at {show(lamp.power[0], units.ELECTRIC_POWER)}"
    if inputs.word("arrangement") != BANK:
        diameter, near, far = _lengths(inputs, "mirror_diameter", "near_focal_length", "far_focal_length")
        return f"{text} in a {diameter} ellipsoid with foci at {near} and {far}"
    bank, (pitch, distance, gap) = Bank(inputs, lamp), _lengths(inputs, "lamp_pitch", "distance", "reflector_gap")
    parts = [f"{bank.count[0]:.0f} × {text}"]
    if bank.edge_ratio[0] != 1:
        parts[0] += f" (the outer two at {show(lamp.power[0] * bank.edge_ratio[0], units.ELECTRIC_POWER)})"
    if bank.count[0] > 1:
        parts.append(f"{pitch} pitch")
    parts += [f"{distance} from the target", f"reflector {gap} behind" if bank.has_reflector[0] else "no reflector"]
    return ", ".join(parts)


def explain(inputs: Inputs, result: Result) -> Details:
    lamp = Lamp(inputs)
    if inputs.word("arrangement") == BANK:
        details = _explain_bank(Bank(inputs, lamp), result)
    else:
        details = _explain_arc(Ellipsoid(inputs, lamp), result)
    absorbed = ("absorbed flux", Amount(inputs["absorptance"][0] * result["mean_flux"][0], FLUX))
    values = [absorbed, *_amounts(lamp, result, "equilibrium_temperature")]
    details.steps.append(Step("Target temperature", "α·q = ε·σ(T⁴ − Ta⁴) + U(T − Ta), with cold surroundings", values))
    formula = "α·q/(1 − (1 − α)w) = ε·σ(T⁴ − Ta⁴)(1 − w)/(1 − (1 − ε)w) + U(T − Ta), for the mean and the peak flux"
    returned = ("share w that the reflector returns", Amount(returned_share(inputs)[0]))
    values = [returned, *_amounts(lamp, result, "enclosed_temperature", "peak_temperature")]
    details.steps.append(Step("With the returned heat", formula, values, "View factor: Incropera, table 13.2"))
    return details


def _amounts(lamp: Lamp, result: Result, *names: str) -> list[tuple[str, Amount]]:
    return output_amounts(OUTPUTS, result, *names, entry=lamp.entries.at(0))


def _light_step(lamp: Lamp, result: Result) -> Step:
    entry = lamp.entries.at(0)
    guessed = "radiant_efficiency" in entry.estimates
    values = [
        *_amounts(lamp, result, "electric_power"),
        ("radiant efficiency η", Amount(lamp.radiated[0] / lamp.power[0], units.RATIO, guessed)),
        ("light from one lamp ηP", Amount(lamp.radiated[0], units.POWER, guessed)),
    ]
    return Step("Light", "A lamp radiates η of its electric power P", values, entry.origins["radiant_efficiency"])


def _lamp_part(lamp: Lamp, count: float, share: float = 1.0, place: str = "") -> _Part:
    entry = lamp.entries.at(0)
    power, rating = (show(value, units.ELECTRIC_POWER) for value in (share * lamp.power[0], lamp.max_power[0]))
    return f"{entry.name or entry.id}{place}", count, f"rated {rating}, run at {power}"


def _bill(parts: list[_Part], note: str) -> Sheet:
    rows: list[list[str | Amount]] = [[name, Amount(count, units.COUNT), text] for name, count, text in parts]
    note = f"{note} Power supplies, holders and cooling are not sized.".strip()
    return Sheet("Bill of materials", ("Part", "Count", "Specification"), rows, "bill", note)


def _balance(inputs: Inputs, result: Result, light: float, *on_the_way: tuple[str, str, float]) -> Balance:
    """`on_the_way` leads from "Light" to "Target"."""
    incident, temperature = result["target_power"][0], result["equilibrium_temperature"]
    absorbed, surface = inputs["absorptance"][0] * incident, target_surface(inputs)
    lost = surface.loss(temperature)[0]
    radiated = absorbed * surface.radiation(temperature)[0] / lost if lost > 0 else 0.0
    return cascade(
        "From electricity to the target, at its equilibrium temperature",
        ("Electricity", "Heat in the lamps", result["electric_power"][0] - light),
        ("Electricity", "Light", light),
        *on_the_way,
        ("Target", "Not absorbed", incident - absorbed),
        ("Target", "Radiation", radiated),
        ("Target", "Convection and back loss", absorbed - radiated),
    )


def _explain_bank(bank: Bank, result: Result) -> Details:
    inputs, lamp, details = bank.inputs, bank.lamp, pictures.bank_pictures(bank)
    parts, note = [_lamp_part(lamp, bank.count[0])], ""
    if bank.edge_ratio[0] != 1:
        parts = [
            _lamp_part(lamp, bank.count[0] - 2, 1.0, ", inner"),
            _lamp_part(lamp, 2, bank.edge_ratio[0], ", outer"),
        ]
    if bank.has_reflector[0]:
        text = f"reflectance {lamp.reflectance[0]:.3g}, to bear {show(result['mirror_flux'][0], FLUX)}"
        parts.append(("Flat reflector", 1, text))
        note = "The reflector must reach past both the row and the target."
    details.sheets.append(_bill(parts, note))
    light, incident = lamp.radiated[0] * bank.lamps_worth[0], result["target_power"][0]
    taken = light / 2 * (1 - lamp.reflectance[0]) * bank.has_reflector[0]
    ways = (("Absorbed by the reflector", taken), ("Misses the target", light - taken - incident), ("Target", incident))
    details.balances.append(_balance(inputs, result, light, *(("Light", *way) for way in ways)))
    shape = "[atan(u/R) + uR/(R² + u²)]/(2π²)" if lamp.opaque[0] else "u/(4π√(R² + u²))"
    details.steps += [
        _light_step(lamp, result),
        Step(
            "Flux at a point",
            f"q = Σ ηP·H/(L·R²)·[G(x + L/2) − G(x − L/2)] with G(u) = {shape}, over the lamps at depth H = h and, "
            "times ρ, their images at h + 2g; R is the distance from a lamp's axis",
            [
                ("lit length L", Amount(bank.length[0], units.LENGTH, "arc_length" in lamp.entries.at(0).estimates)),
                ("reflectance ρ", Amount(lamp.reflectance[0])),
                *_amounts(lamp, result, "center_flux", "peak_flux", "flux_uniformity", "mirror_flux"),
            ],
            "Line sources that do not shade each other",
        ),
        Step(
            "Power on the target",
            "The integral of q over the target",
            _amounts(lamp, result, "target_power", "mean_flux", "efficiency"),
        ),
    ]
    return details


def _explain_arc(mirror: Ellipsoid, result: Result) -> Details:
    inputs, lamp = mirror.inputs, mirror.lamp
    details = spot_pictures(mirror.beams(), "target", inputs["target_diameter"][0], result["spot_diameter"][0])
    details.drawings.append(pictures.arc_section(mirror))
    diameter, hole, near, far = _lengths(
        inputs, "mirror_diameter", "hole_diameter", "near_focal_length", "far_focal_length"
    )
    depth = mirror.depth(inputs["mirror_diameter"])[0]
    text = (
        f"diameter {diameter}, depth {show(depth, units.LENGTH)}, hole {hole}, foci at {near} and {far}, "
        f"reflectance {lamp.reflectance[0]:.3g}, slope error {show(inputs['slope_error'][0], SMALL_ANGLE)}"
    )
    details.sheets.append(_bill([_lamp_part(lamp, 1), ("Ellipsoid mirror", 1, text)], ""))
    light, reflected, incident = lamp.radiated[0], mirror.reflected[0], result["target_power"][0]
    caught = light * mirror.collected[0]
    ways = (
        ("Light", "Misses the mirror", light - caught),
        ("Light", "Mirror", caught),
        ("Mirror", "Absorbed by the mirror", caught - reflected),
        ("Mirror", "Misses the target", reflected - incident),
        ("Mirror", "Target", incident),
    )
    details.balances.append(_balance(inputs, result, light, *ways))
    details.steps += [
        _light_step(lamp, result),
        Step(
            "Light on the mirror",
            "collected = (cos φ₁ − cos φ₂)/(2 cos φe), with φe the half-angle of the electrodes' shadow",
            [
                ("inner edge of the lit zone φ₁", Amount(mirror.first[0], units.ANGLE)),
                ("outer edge φ₂", Amount(mirror.last[0], units.ANGLE)),
                *_amounts(lamp, result, "collected_fraction", "mirror_flux", "working_distance", "bulb_distance"),
            ],
        ),
        Step(
            "The arc's image",
            "target power = ρηP·Σ w·γ over 24 rings, where γ is the share of a ring's beam that falls on the target",
            [
                ("magnification at the vertex", Amount(mirror.far[0] / mirror.near[0])),
                *_amounts(
                    lamp,
                    result,
                    "peak_flux",
                    "spot_diameter",
                    "target_power",
                    "mean_flux",
                    "flux_uniformity",
                    "efficiency",
                ),
            ],
            "Geometric optics, for an evenly bright sphere and Gaussian slope errors",
        ),
    ]
    return details
