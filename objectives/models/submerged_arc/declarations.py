"""The arc furnace's inputs, outputs and limits."""

from dataclasses import replace

from objectives import units
from objectives.catalog.ferroalloys import CRITERION, CURRENT_DENSITY, ENERGY_PER_TONNE, RATING
from objectives.contract import Field, Items, Limit, Number, Option, Output, Reference, prefixed
from objectives.contract.common import AMBIENT_TEMPERATURE, CONVERGED, METHOD
from objectives.errors import join
from objectives.models.lining import outputs as lining
from objectives.models.lining.anchors.declarations import ANCHOR_LIMITS
from objectives.models.lining.inputs import LAYER
from objectives.units import HOUR, LENGTH, RATIO, VOLTAGE, celsius

TONNE_A_DAY = 1000 / (24 * HOUR)
PRODUCTION = units.MASS_FLOW.shown_as("t/day", "short_ton/day")
MEGAWATT = units.POWER.shown_as("MW")
KILOAMPERE = units.CURRENT.shown_as("kA")
MILLIOHM = units.RESISTANCE.shown_as("mohm")
LININGS = ("wall", "hearth")
LINING_TOTALS = ("heat_loss", "total_thickness", "temperature_margin", "mass", "capital_cost")

_PHYSICAL = {"method": ("physical",)}


def outer_name(part: str, name: str) -> str:
    """What this model calls an input, output or limit of its wall or hearth."""
    return f"{part}_{name}" if name.startswith(("layers", "shell_temperature")) else join(part, name)


def _ratio(name: str, meaning: str, default_note: str) -> Number:
    return Number(
        name, f"{meaning}, in electrode diameters", RATIO, (0.1, 20), usual=(0.5, 4), default_note=default_note
    )


INPUTS: tuple[Field, ...] = (
    Reference("ferroalloy", "Alloy that is smelted", "ferroalloys", "fesi75", primary=True),
    Number(
        "production_rate",
        "Output of alloy, averaged over calendar time. Give this or transformer_rating.",
        PRODUCTION,
        (0.01 * TONNE_A_DAY, 1e4 * TONNE_A_DAY),
        primary=True,
        usual=(5 * TONNE_A_DAY, 2000 * TONNE_A_DAY),
        default_note="52 t/day, unless transformer_rating is given",
    ),
    Number(
        "transformer_rating",
        "Apparent power of the whole furnace. Give this or production_rate.",
        RATING,
        (1e4, 1e9),
        primary=True,
        usual=(1e6, 2e8),
        default_note="sized for production_rate",
    ),
    Number("utilization", "Share of calendar time at full power", RATIO, (0.01, 1), 0.94, usual=(0.7, 1)),
    Number(
        "voltage_ratio",
        "Useful voltage divided by that of similar working furnaces. The harm of a high ratio is not modelled.",
        RATIO,
        (0.1, 10),
        1.0,
        usual=(0.5, 2),
        when=_PHYSICAL,
    ),
    Number(
        "secondary_voltage",
        "Line-to-line voltage of the tap in use. It replaces voltage_ratio, and needs transformer_rating.",
        VOLTAGE,
        (1, 1e4),
        usual=(50, 600),
        when=_PHYSICAL,
        default_note="follows from voltage_ratio",
    ),
    Number(
        "electrode_diameter",
        "Diameter of an electrode; for a rectangular one, that of a circle of equal area",
        LENGTH,
        (0.01, 10),
        primary=True,
        usual=(0.3, 2.5),
        default_note="sized by similarity and current, in steps of 50 mm up to 2.1 m",
    ),
    Option(
        "bath_shape",
        "Shape of the bath in plan. A rectangular bath has its electrodes in line.",
        ("round", "rectangular"),
        "round",
        primary=True,
    ),
    Number(
        "electrode_count",
        "Number of electrodes: 3, or 6 in a rectangular bath",
        units.COUNT,
        (3, 6),
        integer=True,
        primary=True,
        default_note="3 if round, 6 if rectangular",
    ),
    Number(
        "electrode_aspect_ratio",
        "Width of a rectangular electrode divided by its thickness",
        RATIO,
        (1, 20),
        4.0,
        when={"bath_shape": ("rectangular",)},
    ),
    _ratio(
        "spacing_ratio",
        "Distance between the axes of neighbouring electrodes",
        "2.5 slag-free, 2.3 with slag; 2.1 if rectangular",
    ),
    _ratio(
        "clearance_ratio",
        "Distance from an electrode to the lining",
        "0.85 slag-free, 1.15 with slag; add 0.25 if closed and rectangular",
    ),
    _ratio(
        "depth_ratio", "Depth of the bath from the surface of the charge to the hearth", "1.9 slag-free, 2.25 with slag"
    ),
    replace(_ratio("immersion_ratio", "Depth of the electrodes in the charge", ""), default=1.1),
    Number(
        "circuit_resistance",
        "Resistance of the circuit outside the bath, per electrode",
        MILLIOHM,
        (0, 0.1),
        usual=(0, 1e-3),
        default_note="0.20 to 0.14 mΩ, by rating",
    ),
    Number(
        "circuit_reactance",
        "Reactance of the whole circuit, per electrode. Give 1.2 times the default for 60 Hz.",
        MILLIOHM,
        (0, 0.1),
        usual=(0, 3e-3),
        default_note="1.08 to 1.18 mΩ by rating, at 50 Hz; handbook: 1.02 to 0.83 mΩ",
    ),
    Number(
        "tap_step",
        "Voltage between neighbouring taps of the transformer; usually 4 to 6 V",
        VOLTAGE,
        (0.1, 100),
        5.0,
        usual=(2, 12),
    ),
    Number(
        "wall_thickness",
        "Thickness of the wall. If wall_layers are given, their sum is used instead.",
        LENGTH,
        (0, 10),
        1.05,
        usual=(0.1, 3),
    ),
    Items("wall_layers", "Layers of the wall's lining, hot side first", LAYER, least=1, default_note="not computed"),
    Items(
        "hearth_layers",
        "Layers of the hearth's lining, hot side first",
        LAYER,
        least=1,
        default_note="not computed",
    ),
    Number(
        "hot_face_temperature",
        "Temperature of the inside of wall and hearth. The tapping temperature is an upper bound.",
        units.TEMPERATURE,
        (celsius(-100), celsius(3500)),
        celsius(1600),
        usual=(celsius(600), celsius(2400)),
    ),
    AMBIENT_TEMPERATURE,
    METHOD,
)

_SIZED = ("voltage_coefficient", "specific_energy")
_THERMAL = ("conductivity", "emissivity")


def _lining_outputs(part: str) -> tuple[Output, ...]:
    layers = [output for output in lining.OUTPUTS if output.name.startswith("layers.")]
    return (
        Output(
            f"{part}_shell_temperature",
            f"Temperature of the steel shell outside the {part}; it needs {part}_layers",
            units.TEMPERATURE,
            rests_on=_THERMAL,
        ),
        *prefixed(part, (output for output in lining.OUTPUTS if output.name in LINING_TOTALS)),
        *(replace(output, name=f"{part}_{output.name}") for output in layers),
    )


OUTPUTS: tuple[Output, ...] = (
    Output("transformer_rating", "Apparent power of the whole furnace on load", RATING, primary=True, rests_on=_SIZED),
    Output("active_power", "Active power drawn from the grid", MEGAWATT, rests_on=_SIZED),
    Output("reactive_power", "Reactive power before compensation", RATING, rests_on=_SIZED),
    Output("useful_power", "Power released in the bath", MEGAWATT, rests_on=_SIZED),
    Output("electrical_loss", "Power lost in the transformer, busbars and electrodes", MEGAWATT, rests_on=_SIZED),
    Output("power_factor", "Power factor before compensation", RATIO, primary=True, rests_on=_SIZED),
    Output("electrical_efficiency", "Useful power divided by active power", RATIO, rests_on=_SIZED),
    Output("voltage_ratio", "Useful voltage divided by that of similar working furnaces", RATIO),
    Output(
        "production_rate",
        "Output of alloy, averaged over calendar time",
        PRODUCTION,
        primary=True,
        rests_on=("specific_energy",),
    ),
    Output(
        "specific_energy",
        "Electricity per mass of alloy",
        ENERGY_PER_TONNE,
        primary=True,
        rests_on=(*_SIZED, "reference_efficiency"),
    ),
    Output("electrode_current", "Current in each electrode", KILOAMPERE, primary=True, rests_on=_SIZED),
    Output("useful_voltage", "Voltage across the bath's resistance, per electrode", VOLTAGE, rests_on=_SIZED),
    Output("bath_resistance", "Resistance of the bath, per electrode", MILLIOHM, rests_on=_SIZED),
    Output("circuit_resistance", "Resistance of the circuit outside the bath, per electrode", MILLIOHM),
    Output("circuit_reactance", "Reactance of the whole circuit, per electrode", MILLIOHM),
    Output(
        "secondary_voltage",
        "Line-to-line voltage on the furnace side of the transformer",
        VOLTAGE,
        primary=True,
        rests_on=_SIZED,
    ),
    Output("lowest_tap_voltage", "Voltage of the lowest tap: 0.75 times secondary_voltage", VOLTAGE, rests_on=_SIZED),
    Output(
        "highest_tap_voltage", "Upper end of the range of taps: 1.2 times secondary_voltage", VOLTAGE, rests_on=_SIZED
    ),
    Output("tap_count", "Number of taps that fit in the range of tap voltages, tap_step apart", units.COUNT),
    Output("current_density", "Current divided by the cross-section of an electrode", CURRENT_DENSITY, rests_on=_SIZED),
    Output(
        "allowed_current_density",
        "Greatest current density for this alloy. The physical method lowers it for electrodes over 1 m.",
        CURRENT_DENSITY,
        estimate=True,
    ),
    Output(
        "similarity_criterion",
        "Bath resistance times electrode diameter. Multiplied by π, it is Kelly's k factor.",
        CRITERION,
        rests_on=_SIZED,
    ),
    Output(
        "westly_factor",
        "Electrode current in kA divided by (active MW per three electrodes)^(2/3)",
        RATIO,
        rests_on=_SIZED,
    ),
    Output("electrode_count", "Number of electrodes in the whole furnace", units.COUNT),
    Output(
        "electrode_diameter",
        "Diameter of an electrode; for a rectangular one, that of a circle of equal area",
        LENGTH,
        primary=True,
    ),
    Output("electrode_width", "Size of a rectangular electrode across the bath", LENGTH),
    Output("electrode_thickness", "Size of a rectangular electrode along the bath", LENGTH),
    Output("electrode_spacing", "Distance between the axes of neighbouring electrodes", LENGTH),
    Output("electrode_immersion", "Depth of the electrodes in the charge", LENGTH),
    Output("pitch_circle_diameter", "Diameter of the circle through the electrodes' axes, in a round bath", LENGTH),
    Output("bath_diameter", "Diameter of a round bath, inside the lining", LENGTH),
    Output("bath_length", "Length of a rectangular bath, inside the lining", LENGTH),
    Output("bath_width", "Width of a rectangular bath, inside the lining", LENGTH),
    Output("bath_depth", "Depth of the bath from the surface of the charge to the hearth", LENGTH),
    Output("wall_thickness", "Thickness of the wall: as given, or the sum of wall_layers", LENGTH),
    Output("wall_ratio", "Thickness of the wall, in electrode diameters", RATIO),
    Output("shell_diameter", "Diameter of a round furnace, outside the lining", LENGTH),
    Output("shell_length", "Length of a rectangular furnace, outside the lining", LENGTH),
    Output("shell_width", "Width of a rectangular furnace, outside the lining", LENGTH),
    Output("spacing_ratio", "Distance between the axes of neighbouring electrodes, in electrode diameters", RATIO),
    Output("clearance_ratio", "Distance from an electrode to the lining, in electrode diameters", RATIO),
    Output("depth_ratio", "Depth of the bath, in electrode diameters", RATIO),
    Output("footprint", "Plan area of the shell", units.AREA, primary=True),
    Output(
        "hearth_power_density",
        "Useful power divided by the bath's plan area",
        units.HEAT_FLUX.shown_as("kW/m^2", "kW/ft^2"),
        rests_on=_SIZED,
    ),
    Output(
        "lining_loss",
        "Heat lost through wall and hearth, if both have layers. It is an upper bound, and specific_energy already "
        "includes it.",
        units.ELECTRIC_POWER,
        rests_on=_THERMAL,
    ),
    *(output for part in LININGS for output in _lining_outputs(part)),
)

LIMITS: tuple[Limit, ...] = (
    Limit(
        "transformer_rating",
        "The rating is 10 to 85 MVA per three electrodes. The data end at 75 MVA, and furnaces of 81 MVA are in use.",
        RATING,
    ),
    Limit("secondary_voltage", "The tap must drive the rated current through the circuit", VOLTAGE, waivable=False),
    Limit("power_factor", "The power factor that the handbook method assumes is at most 1", RATIO, waivable=False),
    Limit("current_density", "The current density in an electrode is at most allowed_current_density", CURRENT_DENSITY),
    Limit(
        "voltage_ratio", "The useful voltage is 0.9 to 1.1 times that of similar working furnaces", RATIO, estimate=True
    ),
    Limit(
        "similarity_criterion",
        "Bath resistance times electrode diameter lies between 0.8 of the alloy's least value and 1.25 of its greatest",
        CRITERION,
        estimate=True,
    ),
    Limit(
        "electrode_diameter",
        "An electrode's diameter is at most 2.1 m, that of the largest self-baking electrode in use",
        LENGTH,
    ),
    Limit(
        "spacing_ratio",
        "The electrodes' axes are 2.15-2.85 diameters apart without slag and 2.24-3.02 with slag; in a rectangular "
        "bath, 2-2.15 and 2.1-2.635",
        RATIO,
    ),
    Limit(
        "clearance_ratio",
        "The lining is 0.8-0.9 diameters from an electrode without slag and 1.1-1.2 with slag; in a rectangular "
        "bath, up to 0.25 more",
        RATIO,
    ),
    Limit(
        "depth_ratio",
        "The bath is 1.8-2 electrode diameters deep without slag and 2-2.5 with slag; a rectangular bath with slag, "
        "up to 2.65",
        RATIO,
    ),
    Limit(
        "immersion_ratio",
        "The electrodes reach 1.1-1.2 diameters into the charge without slag, and 0.85-1.25 with slag",
        RATIO,
    ),
    Limit(
        "bath_diameter", "A round bath is at least 5.4 electrode diameters wide without slag, and 5.8 with slag", LENGTH
    ),
    Limit("electrode_aspect_ratio", "A rectangular electrode is 3.5 to 4.5 times as wide as it is thick", RATIO),
    Limit("wall_thickness", "The wall is at least 250 mm thick, which is the thinnest carbon lining", LENGTH),
    Limit(
        "wall_ratio",
        "A wall without wall_layers is at least 0.4 electrode diameters thick",
        RATIO,
        estimate=True,
        waived_with="wall_thickness",
    ),
    CONVERGED,
    *(
        replace(limit, name=outer_name(part, limit.name))
        for part in LININGS
        for limit in lining.LIMITS
        if limit not in ANCHOR_LIMITS
    ),
)
