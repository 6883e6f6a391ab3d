"""The solar furnace's inputs, outputs and limits."""

from objectives import units
from objectives.contract import Field, Group, Limit, Number, Option, Output, Reference
from objectives.contract.common import AMBIENT_TEMPERATURE, CONVERGED
from objectives.models.light_spot import FLUX, SMALL_ANGLE
from objectives.units import Unit, celsius

WAVELENGTH = units.LENGTH.shown_as("um")
FRONT_SPEED = units.SPEED.shown_as("mm/s", "in/s")
_CAVITY = {"receiver": ("cavity",)}
_SHARE = (0.0, 1.0)
_ABSORPTANCE = (0.001, 1.0)

_LIGHT_GUIDE = Group(
    "light_guide",
    "A glass rod or bundle, as wide as the aperture, that leads from there to the receiver",
    (
        Number("length", "Length of the guide", units.LENGTH, (0, 1000), 0.4),
        Number("numerical_aperture", "Sine of the steepest ray that it guides", units.RATIO, (0.01, 1), 0.54),
        Number("core_index", "Refractive index of the core", units.RATIO, (1, 4), 1.58),
        Number(
            "attenuation",
            "Attenuation coefficient of the glass, along the ray",
            Unit("attenuation", "1/m", "1/m", "1/ft"),
            (0, 1000),
            0.5,
            estimate=True,
        ),
        Number("fill_factor", "The cores' share of the face", units.RATIO, (0.01, 1), 1.0),
        Number("max_flux", "Greatest flux that the guide's entrance can bear", FLUX, (1e3, 1e10), 8e6),
    ),
    optional=True,
)

INPUTS: tuple[Field, ...] = (
    Number(
        "mirror_diameter",
        "Diameter of the paraboloid. A screen over its outer zone makes it smaller",
        units.LONG_LENGTH,
        (0.01, 200),
        1.5,
        primary=True,
        usual=(0.05, 60),
    ),
    Number(
        "focal_length",
        "Distance from the mirror's vertex to its focus",
        units.LONG_LENGTH,
        (0.005, 2000),
        0.64,
        primary=True,
    ),
    Number(
        "shade_diameter",
        "Diameter of a central hole, or of the shadow of the receiver and its holder",
        units.LENGTH,
        (0, 200),
        0.0,
    ),
    Number(
        "reflectance",
        "Reflectance of the mirror. Back-silvered searchlight glass has 0.68-0.8",
        units.RATIO,
        _SHARE,
        0.85,
    ),
    Number(
        "transmittance",
        "Share of the light that the heliostat, the window and the filter pass together",
        units.RATIO,
        _SHARE,
        1.0,
    ),
    Number("shutter_opening", "The open share of the louvres", units.RATIO, _SHARE, 1.0),
    Number(
        "slope_error",
        "Standard deviation of the surface normal about each axis: searchlight glass 1.4-1.7 mrad, "
        "glass on a formed shell 2.5, an antenna dish 6-8",
        SMALL_ANGLE,
        (0, 0.1),
        1.7e-3,
        primary=True,
        usual=(0, 0.02),
    ),
    Number(
        "stray_fraction",
        "Share of the mirror that has stray_slope_error. It gives the spot a wide skirt",
        units.RATIO,
        _SHARE,
        0.0,
    ),
    Number(
        "stray_slope_error",
        "Slope error of the mirror's stray fraction",
        SMALL_ANGLE,
        (0, 0.1),
        8e-3,
        usual=(0, 0.05),
        estimate=True,
    ),
    Number(
        "scatter_error",
        "Standard deviation of the reflected ray from haze, heliostat and tracking",
        SMALL_ANGLE,
        (0, 0.1),
        0.0,
        usual=(0, 0.02),
    ),
    Number("sun_half_angle", "Radius of an evenly bright sun", SMALL_ANGLE, (1e-6, 0.1), 4.65e-3, usual=(1e-3, 0.02)),
    Number(
        "irradiance",
        "Direct normal irradiance. In haze, subtract the circumsolar share",
        units.HEAT_FLUX,
        (0.001, 1e5),
        850.0,
    ),
    Number(
        "defocus",
        "Distance of the receiver's plane beyond the focus. A negative value is nearer the mirror",
        units.LENGTH,
        (-100, 100),
        0.0,
        primary=True,
        usual=(-1, 1),
    ),
    Number(
        "aperture_diameter",
        "Diameter of the cavity's mouth, of the heated face, or of the guide's entrance",
        units.LENGTH,
        (1e-5, 100),
        0.01,
        primary=True,
    ),
    Number(
        "min_intercept_factor",
        "Least share of the reflected power that must meet the aperture",
        units.RATIO,
        _SHARE,
        0.2,
        estimate=True,
    ),
    Option(
        "receiver", "Kind of receiver: a flat face, or a cylindrical cavity", ("flat", "cavity"), "flat", primary=True
    ),
    Number("cavity_diameter", "The cavity's inside diameter", units.LENGTH, (1e-5, 100), required=True, when=_CAVITY),
    Number("cavity_depth", "The cavity's inside depth", units.LENGTH, (0, 100), required=True, when=_CAVITY),
    Number(
        "absorptance",
        "Absorptance of the surface or the charge below the cutoff. A cold white oxide absorbs far less than its melt",
        units.RATIO,
        _ABSORPTANCE,
        0.9,
    ),
    Number(
        "infrared_emissivity",
        "Emissivity above the cutoff. A value other than the absorptance makes the surface selective",
        units.RATIO,
        _ABSORPTANCE,
        default_note="absorptance",
    ),
    Number(
        "cutoff_wavelength",
        "Wavelength at which a selective surface changes its emissivity",
        WAVELENGTH,
        (1e-7, 1e-4),
        2e-6,
    ),
    Number(
        "max_surface_temperature",
        "Highest temperature that the receiver's surface can bear",
        units.TEMPERATURE,
        (200, 6000),
        default_note="700 °C if the surface is selective, else no limit",
        estimate=True,
    ),
    Number(
        "convection_coefficient",
        "Convection coefficient, referred to the aperture's area. Use 0 in vacuum",
        units.FILM_COEFFICIENT,
        (0, 1e5),
        10.0,
    ),
    Number(
        "wall_loss_coefficient",
        "Coefficient of the loss through the wall, referred to its inner area. A spot of diameter d on a thick "
        "solid has 8k/(πd)",
        units.FILM_COEFFICIENT,
        (0, 1e7),
        default_note="0 if flat, 3 W/(m²·K) for a cavity",
    ),
    Number(
        "working_temperature",
        "Temperature at which the receiver works",
        units.TEMPERATURE,
        (100, 6000),
        celsius(1500),
        primary=True,
    ),
    AMBIENT_TEMPERATURE,
    Reference(
        "charge",
        "A material to melt",
        "materials",
        primary=True,
        needs=("melting_temperature", "latent_heat", "specific_heat", "density", "conductivity"),
        optional=True,
        order_by="melting_temperature",
        default_note="none",
    ),
    _LIGHT_GUIDE,
)

_MELTING = ("melting_temperature", "latent_heat", "specific_heat")

OUTPUTS: tuple[Output, ...] = (
    Output("mirror_area", "Area of the mirror as the sun sees it, with the shaded part", units.AREA, primary=True),
    Output("rim_angle", "Angle between the axis and the rim, seen from the focus", units.ANGLE),
    Output("sun_image_diameter", "Diameter of the sun's image from the vertex of a perfect mirror", units.LENGTH),
    Output("reflected_power", "Power that leaves the mirror", units.POWER),
    Output("peak_flux", "Flux at the focal point. It does not depend on the defocus", FLUX, primary=True),
    Output("black_body_temperature", "Temperature of a black body that radiates the peak flux", units.TEMPERATURE),
    Output(
        "spot_diameter",
        "Diameter that holds 90 % of the reflected power, in the receiver's plane",
        units.LENGTH,
        primary=True,
    ),
    Output("intercept_factor", "The share of the reflected power that meets the aperture", units.RATIO),
    Output("aperture_power", "Power that meets the aperture", units.POWER),
    Output("spilled_power", "Reflected power that misses the aperture and heats the holder", units.POWER),
    Output("mean_flux", "Aperture power divided by the aperture's area", FLUX, primary=True),
    Output(
        "flux_uniformity",
        "Lowest mean flux of the aperture's five concentric zones, divided by the highest",
        units.RATIO,
    ),
    Output(
        "delivered_power", "Power that leaves the light guide. Without a guide it is the aperture power", units.POWER
    ),
    Output("effective_absorptance", "Absorptance of the aperture for sunlight", units.RATIO),
    Output("effective_emissivity", "Emissivity of the aperture at the working temperature", units.RATIO),
    Output("heat_loss", "Radiation, convection and wall loss at the working temperature", units.POWER),
    Output("useful_power", "Absorbed power minus the heat loss, at the working temperature", units.POWER, primary=True),
    Output("efficiency", "Useful power divided by the sunlight on the mirror's area", units.RATIO, primary=True),
    Output("working_temperature", "Working temperature, as given", units.TEMPERATURE),
    Output(
        "peak_surface_temperature",
        "Upper bound on the temperature of the brightest zone of a flat receiver that has no light guide",
        units.TEMPERATURE,
    ),
    Output("stagnation_temperature", "Temperature at which the useful power is zero", units.TEMPERATURE, primary=True),
    Output(
        "melting_rate",
        "Steady rate at which the charge melts, if the melt runs off",
        units.MASS_FLOW,
        primary=True,
        optional=True,
        rests_on=_MELTING,
    ),
    Output(
        "melt_front_speed",
        "Speed at which the melt front moves into a charge on a flat receiver",
        FRONT_SPEED,
        optional=True,
        rests_on=(*_MELTING, "density"),
    ),
    Output(
        "melt_onset_time",
        "Lower bound on the time until the face of the charge starts to melt",
        units.SECONDS,
        optional=True,
        estimate=True,
    ),
)

LIMITS: tuple[Limit, ...] = (
    Limit(
        "working_temperature",
        "The receiver must not be colder than its surroundings, whose heat would count as the sun's",
        units.TEMPERATURE,
    ),
    Limit("rim_angle", "The rim angle must be from 10° to 75°. Steeper rays graze the receiver", units.ANGLE),
    Limit(
        "shade_ratio", "The hole, the aperture and the cavity may shade at most half the mirror's diameter", units.RATIO
    ),
    Limit(
        "defocus_ratio",
        "The defocus must be within 0.05 focal lengths, because the optics assume small angles",
        units.RATIO,
    ),
    Limit(
        "aperture_ratio",
        "The aperture must be at least half the sun's image, or a vanishing one would win every temperature goal. "
        "It must also be at most 0.2 focal lengths",
        units.RATIO,
    ),
    Limit(
        "cavity_shape",
        "The cavity must be at least as wide as its aperture and at most three diameters deep, because its walls "
        "are taken as evenly lit and equally hot",
        units.RATIO,
    ),
    Limit(
        "useful_power", "The useful power must not be negative, or the working temperature is out of reach", units.POWER
    ),
    Limit(
        "surface_temperature",
        "The working temperature is at most max_surface_temperature",
        units.TEMPERATURE,
        estimate=True,
    ),
    Limit(
        "peak_surface_temperature",
        "The brightest zone of a flat receiver must not be hotter than max_surface_temperature",
        units.TEMPERATURE,
        estimate=True,
        waived_with="surface_temperature",
    ),
    Limit(
        "intercept_factor",
        "The aperture must catch at least min_intercept_factor of the light, because the rest heats the holder",
        units.RATIO,
        estimate=True,
    ),
    Limit("melting", "Power must be left over at the charge's melting point", units.POWER),
    Limit("guide_flux", "The brightest zone of the guide's entrance is at most its max_flux", FLUX),
    CONVERGED,
)
