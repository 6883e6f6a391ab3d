"""The profiled cover's inputs, outputs and limits."""

from objectives import units
from objectives.contract import Entry, Field, Limit, Number, Option, Output, Reference
from objectives.contract.common import AMBIENT_TEMPERATURE, CONVERGED
from objectives.units import celsius

COVER_VOLUME = units.VOLUME.shown_as("L", "in^3")
_PLATE, _ROD = {"geometry": ("plate",)}, {"geometry": ("rod",)}
_THICKNESS, _USUAL_THICKNESS = (0.0, 5.0), (0.0, 0.6)
_TEMPERATURE = (celsius(-200), celsius(3000))


def _is_metal(entry: Entry) -> bool:
    return bool(entry.values.get("family", "metal") == "metal")


def _is_cover(entry: Entry) -> bool:
    values = entry.values
    is_insulation = values.get("family") != "metal" and "max_temperature" in values and "layer_pitch" not in values
    return is_insulation and "air" in values.get("atmospheres", ("air",))


INPUTS: tuple[Field, ...] = (
    Option("geometry", "Shape of the part that is covered", ("plate", "rod"), "plate", primary=True),
    Number(
        "length",
        "Length of the part, from the hot root to the tip",
        units.LENGTH,
        (1e-3, 100),
        0.5,
        primary=True,
        usual=(0.01, 10),
    ),
    Number("width", "Width of the plate. Its narrow edges lose no heat", units.LENGTH, (1e-3, 100), 1.0, when=_PLATE),
    Number("core_thickness", "Thickness of the plate", units.LENGTH, (1e-5, 2), 0.01, when=_PLATE, usual=(1e-4, 0.3)),
    Number(
        "covered_sides",
        "Number of the plate's sides that are covered. Two sides get the same cover",
        units.COUNT,
        (1, 2),
        2.0,
        integer=True,
        when=_PLATE,
    ),
    Number(
        "back_coefficient",
        "Coefficient of convection and radiation together, on a plate's bare side",
        units.FILM_COEFFICIENT,
        (0, 1e5),
        10.0,
        when=_PLATE,
    ),
    Number(
        "back_temperature",
        "Temperature that a plate's bare side faces",
        units.TEMPERATURE,
        _TEMPERATURE,
        when=_PLATE,
        default_note="ambient_temperature",
    ),
    Number("diameter", "Diameter of the solid rod", units.LENGTH, (1e-4, 5), 0.05, when=_ROD, usual=(1e-3, 1)),
    Reference(
        "core_material",
        "Material of the plate or rod",
        "materials",
        required=True,
        primary=True,
        needs=("conductivity",),
        matches=_is_metal,
    ),
    Reference(
        "insulation_material",
        "Material of the cover",
        "materials",
        required=True,
        primary=True,
        needs=("conductivity",),
        matches=_is_cover,
        needs_for={"density": ("insulation_mass", "insulation_cost"), "price_per_kg": ("insulation_cost",)},
    ),
    Number(
        "covered_length",
        "Length of the cover, from the root. The rest of the part is bare",
        units.LENGTH,
        (1e-3, 100),
        default_note="length",
        usual=(0.01, 10),
    ),
    Number(
        "min_cover_thickness",
        "Thinnest cover that can be made",
        units.LENGTH,
        _THICKNESS,
        default_note="the least of the material's stock_thicknesses, or else 0",
        usual=_USUAL_THICKNESS,
    ),
    Number(
        "root_thickness",
        "Thickness of the cover at the root. The cover follows a parabola through its three thicknesses",
        units.LENGTH,
        _THICKNESS,
        0.05,
        primary=True,
        usual=_USUAL_THICKNESS,
    ),
    Number(
        "middle_thickness",
        "Thickness of the cover, half way along it",
        units.LENGTH,
        _THICKNESS,
        primary=True,
        usual=_USUAL_THICKNESS,
        default_note="the mean of the other two",
    ),
    Number(
        "tip_thickness",
        "Thickness of the cover at its far end",
        units.LENGTH,
        _THICKNESS,
        primary=True,
        usual=_USUAL_THICKNESS,
        default_note="root_thickness",
    ),
    Number(
        "root_temperature",
        "Temperature at which the root is held",
        units.TEMPERATURE,
        _TEMPERATURE,
        celsius(600),
        primary=True,
    ),
    AMBIENT_TEMPERATURE,
    Number(
        "convection_coefficient",
        "Convection coefficient of the outer face, whether covered or bare",
        units.FILM_COEFFICIENT,
        (0, 1e5),
        8.0,
    ),
    Number("emissivity", "Emissivity of the outer face, whether covered or bare", units.RATIO, (0, 1), 0.8),
    Number("absorbed_flux", "Sunlight or other radiation that the outer face absorbs", units.HEAT_FLUX, (0, 1e6), 0.0),
)

_THERMAL = ("conductivity",)
OUTPUTS: tuple[Output, ...] = (
    Output("heat_flow", "Heat that flows into the part at its root", units.POWER, primary=True, rests_on=_THERMAL),
    Output(
        "fin_efficiency",
        "Heat flow divided by that of a bare part that is as hot as its root all along. If the cover raises the "
        "loss, it is divided by that of a part that loses all along as much as where it loses most",
        units.RATIO,
        rests_on=_THERMAL,
    ),
    Output(
        "tip_temperature", "Temperature of the metal at the tip", units.TEMPERATURE, primary=True, rests_on=_THERMAL
    ),
    Output(
        "core_temperature_spread",
        "Highest minus lowest temperature of the metal",
        units.TEMPERATURE_DIFFERENCE,
        rests_on=_THERMAL,
    ),
    Output(
        "max_surface_temperature",
        "Highest temperature of the outer face, the bare metal included",
        units.TEMPERATURE,
        primary=True,
        rests_on=_THERMAL,
    ),
    Output(
        "surface_temperature_spread",
        "Highest minus lowest temperature of the outer face",
        units.TEMPERATURE_DIFFERENCE,
        rests_on=_THERMAL,
    ),
    Output("insulation_volume", "Volume of the cover", COVER_VOLUME, primary=True),
    Output("insulation_mass", "Mass of the cover", units.MASS, optional=True, rests_on=("density",)),
    Output(
        "insulation_cost",
        "Cost of the cover: its mass times the price",
        units.MONEY,
        primary=True,
        optional=True,
        rests_on=("density", "price_per_kg"),
    ),
    Output(
        "max_thickness",
        "Greatest thickness of the cover, which may lie between the three that are given",
        units.LENGTH,
        primary=True,
    ),
    Output("min_thickness", "Least thickness of the cover over the covered length", units.LENGTH),
)

LIMITS: tuple[Limit, ...] = (
    Limit("min_thickness", "The cover must nowhere be thinner than min_cover_thickness", units.LENGTH),
    Limit("insulation_temperature", "The cover must not be hotter than its max_temperature", units.TEMPERATURE),
    Limit("core_temperature", "The metal must not be hotter than its max_temperature", units.TEMPERATURE),
    Limit(
        "lengthwise_ratio",
        "The cover conducts at most 0.1 times as well along the part as the core does, since that is left out",
        units.RATIO,
    ),
    Limit(
        "profile_slope",
        "The cover's slope must be at most 0.5, because heat is taken to cross it straight outward",
        units.RATIO,
    ),
    Limit(
        "thickness_ratio",
        "The cover must be at most half as thick as it is long, because its end faces are taken to lose no heat",
        units.RATIO,
    ),
    Limit(
        "core_biot",
        "The Biot number at the root must be at most 0.1, because the core is taken to have one temperature over "
        "its section",
        units.RATIO,
    ),
    CONVERGED,
)
