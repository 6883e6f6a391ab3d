"""The lamp furnace's inputs, outputs and limits."""

from objectives import units
from objectives.contract import Field, Limit, Number, Option, Output, Reference
from objectives.contract.common import AMBIENT_TEMPERATURE, CONVERGED
from objectives.models.light_spot import FLUX, SMALL_ANGLE

BANK, ARC = "lamp-bank", "arc-image"
DEFAULT_LAMP = {BANK: "dkstv-15000", ARC: "xenon-short-arc-10kw"}
_BANK, _ARC = {"arrangement": (BANK,)}, {"arrangement": (ARC,)}
_SIZE = (1e-4, 100.0)

INPUTS: tuple[Field, ...] = (
    Option(
        "arrangement",
        "A row of tubes over a rectangle, or a short arc imaged by an ellipsoid",
        (BANK, ARC),
        BANK,
        primary=True,
    ),
    Reference(
        "lamp",
        "A tube for a bank, a short arc for an arc image",
        "lamps",
        primary=True,
        order_by="max_power",
        default_by=("arrangement", DEFAULT_LAMP),
        default_note=f"{DEFAULT_LAMP[BANK]} in a bank, else {DEFAULT_LAMP[ARC]}",
    ),
    Number(
        "lamp_power",
        "Electric power of each lamp",
        units.ELECTRIC_POWER,
        (0.01, 1e7),
        primary=True,
        default_note="the lamp's max_power",
        usual=(5, 5e5),
    ),
    Number(
        "reflectance",
        "Reflectance of the mirror. In a bank, 0 means that there is no reflector",
        units.RATIO,
        (0, 1),
        default_by=("arrangement", {BANK: 0.74, ARC: 0.85}),
        default_note="0.74 in a bank (electropolished aluminium), else 0.85",
    ),
    Number(
        "max_mirror_flux",
        "Greatest flux that the mirror can bear. The default is for uncooled aluminium on glass; cooled metal "
        "bears more",
        FLUX,
        (100, 1e10),
        6e5,
    ),
    Number("absorptance", "Absorptance of the target for the lamp's light", units.RATIO, (0, 1), 0.9),
    Number("emissivity", "Emissivity of the target at its own temperature", units.RATIO, (0.001, 1), 0.9),
    Number(
        "loss_coefficient",
        "Coefficient of the target's convection and of the loss through its back, together",
        units.FILM_COEFFICIENT,
        (0, 1e6),
        10.0,
    ),
    Number(
        "max_target_temperature",
        "Highest temperature that the brightest point of the target may reach",
        units.TEMPERATURE,
        (200, 10_000),
        default_note="no limit",
    ),
    AMBIENT_TEMPERATURE,
    Number(
        "lamp_count",
        "Number of lamps, in a row that is centred over the target",
        units.COUNT,
        (1, 200),
        6,
        integer=True,
        primary=True,
        when=_BANK,
    ),
    Number(
        "lamp_pitch",
        "Distance between the axes of neighbouring lamps",
        units.LENGTH,
        (0, 100),
        0.035,
        primary=True,
        when=_BANK,
    ),
    Number(
        "edge_power_ratio",
        "Power of the two outermost lamps divided by lamp_power, if there are more than two",
        units.RATIO,
        (0, 100),
        1.0,
        when=_BANK,
        usual=(0.2, 5),
    ),
    Number(
        "distance", "Distance from the lamps' axes to the target", units.LENGTH, _SIZE, 0.05, primary=True, when=_BANK
    ),
    Number("reflector_gap", "Distance from the lamps' axes to the reflector", units.LENGTH, _SIZE, 0.025, when=_BANK),
    Number("target_length", "Size of the target along the lamps", units.LENGTH, _SIZE, 0.16, primary=True, when=_BANK),
    Number("target_width", "Size of the target across the lamps", units.LENGTH, _SIZE, 0.16, primary=True, when=_BANK),
    Number(
        "near_focal_length",
        "Distance from the mirror's vertex to the arc",
        units.LENGTH,
        _SIZE,
        0.2,
        primary=True,
        when=_ARC,
    ),
    Number(
        "far_focal_length",
        "Distance from the mirror's vertex to the target",
        units.LENGTH,
        _SIZE,
        1.0,
        primary=True,
        when=_ARC,
    ),
    Number("mirror_diameter", "Diameter of the ellipsoid's rim", units.LENGTH, _SIZE, 0.6, primary=True, when=_ARC),
    Number(
        "hole_diameter",
        "Diameter of the hole for the lamp, at the mirror's vertex",
        units.LENGTH,
        (0, 100),
        0.1,
        when=_ARC,
    ),
    Number(
        "slope_error",
        "Standard deviation of the surface normal about each axis",
        SMALL_ANGLE,
        (0, 0.1),
        2e-3,
        when=_ARC,
        usual=(0, 0.02),
    ),
    Number("target_diameter", "Diameter of the heated disc", units.LENGTH, _SIZE, 0.012, primary=True, when=_ARC),
)

_SHAPE = ("arc_length", "arc_diameter", "electrode_angle")
_LIGHT = (*_SHAPE, "radiant_efficiency")

OUTPUTS: tuple[Output, ...] = (
    Output("electric_power", "Electric power of all lamps", units.ELECTRIC_POWER, primary=True),
    Output("target_power", "Power that falls on the target", units.POWER, primary=True, rests_on=_LIGHT),
    Output("efficiency", "Target power divided by electric power", units.RATIO, primary=True, rests_on=_LIGHT),
    Output("mean_flux", "Mean incident flux on the target", FLUX, primary=True, rests_on=_LIGHT),
    Output("center_flux", "Incident flux at the target's centre", FLUX, rests_on=_LIGHT),
    Output("peak_flux", "Highest incident flux on the target", FLUX, primary=True, rests_on=_LIGHT),
    Output(
        "flux_uniformity",
        "Lowest flux on the target divided by the highest. An arc image compares five concentric zones",
        units.RATIO,
        primary=True,
        rests_on=_SHAPE,
    ),
    Output(
        "equilibrium_temperature",
        "Temperature of the target under the mean flux, if no heat returns to it",
        units.TEMPERATURE,
        primary=True,
        rests_on=_LIGHT,
    ),
    Output(
        "enclosed_temperature",
        "Temperature of the target under the mean flux, with the heat that the reflector returns to it",
        units.TEMPERATURE,
        primary=True,
        rests_on=_LIGHT,
    ),
    Output(
        "peak_temperature",
        "Temperature of the target under the peak flux, with the heat that the reflector returns to it",
        units.TEMPERATURE,
        rests_on=_LIGHT,
    ),
    Output("mirror_flux", "The highest direct flux on the reflector; 0 if there is none", FLUX, rests_on=_LIGHT),
    Output(
        "spot_diameter",
        "Diameter that holds 90 % of the reflected power, in an arc image",
        units.LENGTH,
        rests_on=_SHAPE,
    ),
    Output(
        "collected_fraction", "Share of the light that meets the mirror, in an arc image", units.RATIO, rests_on=_SHAPE
    ),
    Output("working_distance", "Distance from the plane of the rim to the target, in an arc image", units.LENGTH),
    Output("bulb_distance", "Distance from the bulb to the target, in an arc image", units.LENGTH),
    Output("lamp_count", "Number of lamps in a bank, as given", units.COUNT),
    Output("mirror_diameter", "Diameter of the mirror of an arc image, as given", units.LENGTH),
)

LIMITS: tuple[Limit, ...] = (
    Limit("lamp_power", "No lamp runs above its max_power, the outer ones included", units.ELECTRIC_POWER),
    Limit("mirror_flux", "The flux on the mirror must be at most max_mirror_flux", FLUX),
    Limit(
        "lamp_clearance",
        "The lamps must have room. In a bank, the pitch and the distance need one envelope diameter, and the "
        "reflector gap 0.75. In an arc image, the hole and the near focal length need one",
        units.LENGTH,
    ),
    Limit("lamp_count", "A bank must have from 1 to 40 lamps", units.COUNT),
    Limit(
        "mirror_size",
        "The mirror must exist: it is no wider than its ellipsoid, 2√(f₁f₂), its far focal length is at least "
        "twice the near one, and some of it is lit between the hole and the rim",
        units.RATIO,
        waivable=False,
    ),
    Limit("arc_ratio", "The arc's diameter is at most 0.1 near focal lengths, for small-angle optics", units.RATIO),
    Limit("peak_temperature", "The target's brightest point must not pass max_target_temperature", units.TEMPERATURE),
    Limit(
        "filament_temperature",
        "Under filament lamps the target must stay below 2300 K, because it cannot be hotter than the filament",
        units.TEMPERATURE,
        estimate=True,
    ),
    Limit(
        "bulb_distance",
        "The target must be at least two envelope diameters from the bulb, or the bulb shades the beam",
        units.LENGTH,
        estimate=True,
    ),
    Limit(
        "checked_range",
        "No lamp may run below 30 % of its max_power, because its radiant efficiency is then not constant",
        units.RATIO,
        estimate=True,
    ),
    CONVERGED,
)
