"""The puller's inputs, outputs and limits. The defaults are the worked example of the Hot Zone Guide."""

from typing import Any

from objectives import units
from objectives.contract import Entry, Field, Group, Limit, Number, Output, Reference
from objectives.contract.common import CONVERGED, METHOD
from objectives.units import HOUR, celsius

MELTING_POINT = 1685.0
DEFAULT_LAYERS = {"side_insulation": 15, "bottom_insulation": 20, "top_insulation": 2}
PACKS = tuple(DEFAULT_LAYERS)
HEAT_ITEMS = {
    "side_loss": "Side insulation",
    "bottom_loss": "Bottom insulation",
    "top_loss": "Top insulation",
    "opening_loss": "Opening",
    "pedestal_loss": "Pedestal",
    "lead_loss": "Leads",
    "gas_loss": "Argon",
    "charge_heating_power": "Melting the charge",
    "structure_heating_power": "Heating the structure",
}
PULL_RATE = units.SPEED.shown_as("mm/min", "in/h")
MILLIOHM = units.RESISTANCE.shown_as("mohm")

_PHYSICAL = {"method": ("physical",)}
_HANDBOOK = {"method": ("handbook",)}
_THERMAL = ("conductivity", "emissivity")
_STORED = (*_THERMAL, "density", "specific_heat")
_ELECTRICAL = (*_STORED, "resistivity")
_KILOWATT = units.ELECTRIC_POWER


def _length(name: str, meaning: str, millimetres: float, **options: Any) -> Number:
    default = millimetres / 1000
    return Number(name, meaning, units.LENGTH, (1e-4, 10.0), default, usual=(default / 10, default * 10), **options)


def _is_graphite(entry: Entry) -> bool:
    return bool(entry.values.get("family", "graphite") == "graphite")


def _is_insulation(entry: Entry) -> bool:
    """Whether this is carbon insulation. Other materials would contaminate the melt."""
    carbon = "layer_pitch" in entry.values or entry.values.get("family", "carbon-fibre") == "carbon-fibre"
    return carbon and "resistivity" not in entry.values


def _unfit_for_argon(entry: Entry) -> str | None:
    return None if "inert" in entry.values.get("atmospheres", ("inert",)) else f'"{entry.id}" is not meant for argon'


def _pack(name: str, meaning: str, material: str) -> Group:
    return Group(
        name,
        meaning,
        (
            Reference(
                "material",
                "Felt or board. A material with a layer_pitch is a stack of radiation shields.",
                "materials",
                material,
                needs=("conductivity", "density", "specific_heat"),
                matches=_is_insulation,
                refuses=_unfit_for_argon,
            ),
            Number(
                "thickness",
                "Thickness of the insulation. A stack of shields gets the nearest whole number of layers.",
                units.LENGTH,
                (1e-4, 2.0),
                usual=(0.003, 0.4),
                default_note="layer_count × layer_pitch",
            ),
            Number(
                "layer_count",
                "Number of layers in a stack of shields; give it instead of the thickness",
                units.COUNT,
                (2, 1000),
                integer=True,
                usual=(2, 150),
                default_note=f"from the thickness, or else {DEFAULT_LAYERS[name]}",
            ),
        ),
    )


INPUTS: tuple[Field, ...] = (
    Number(
        "charge_mass", "Mass of silicon in the crucible", units.MASS, (0.01, 5000), 30.0, primary=True, usual=(1, 1000)
    ),
    _length("crystal_diameter", "Diameter of the crystal's cylindrical body", 100, primary=True),
    Number(
        "pull_rate",
        "Speed at which the crystal is pulled. The model does not check that it can be reached.",
        PULL_RATE,
        (1e-8, 1e-2),
        1e-3 / 60,
        usual=(0.1e-3 / 60, 5e-3 / 60),
        estimate=True,
        when=_PHYSICAL,
    ),
    Number(
        "melt_time",
        "Time to heat the cold charge and melt it",
        units.TIME,
        (60, 1000 * HOUR),
        4 * HOUR,
        primary=True,
        usual=(0.5 * HOUR, 30 * HOUR),
    ),
    Number(
        "melt_temperature",
        "Temperature of the melt at the end of the meltdown. Silicon melts at 1685 K.",
        units.TEMPERATURE,
        (MELTING_POINT, celsius(2000)),
        celsius(1450),
        usual=(MELTING_POINT, celsius(1550)),
    ),
    _length("crucible_diameter", "Outside diameter of the quartz crucible", 330, primary=True),
    _length("crucible_height", "Height of the quartz crucible", 250, estimate=True),
    _length("crucible_thickness", "Wall thickness of the quartz crucible", 8, estimate=True),
    _length(
        "susceptor_thickness",
        "Wall thickness of the susceptor, the graphite cup that holds the crucible",
        10,
        estimate=True,
    ),
    _length("heater_gap", "Radial gap between the susceptor and the heater", 10, estimate=True),
    _length("heater_thickness", "Wall thickness of the heater", 15, estimate=True, primary=True),
    _length("heater_height", "Height of the slotted part of the heater", 360),
    Number(
        "slot_count",
        "Number of slots in the heater, cut alternately from each end; a multiple of 4",
        units.COUNT,
        (4, 400),
        24.0,
        integer=True,
        estimate=True,
        primary=True,
    ),
    _length("slot_width", "Width of each slot in the heater", 6, estimate=True),
    _length("insulation_gap", "Radial gap between the heater and the side insulation", 25),
    _length("end_clearance", "Inside height of the hot zone minus the height of the heater", 180),
    Number(
        "opening_diameter",
        "Diameter of the opening in the top insulation",
        units.LENGTH,
        (1e-4, 10.0),
        primary=True,
        usual=(0.03, 2),
        default_note="the heater's bore",
    ),
    _pack("side_insulation", "Insulation around the heater", "tmp-4-cloth"),
    _pack("bottom_insulation", "Insulation below the heater", "tmp-4-cloth"),
    _pack("top_insulation", "Insulation that covers the hot zone", "graphite-screen"),
    Number(
        "lead_area",
        "Cross-section of each of the two current leads",
        units.SMALL_AREA,
        (1e-6, 1),
        2750e-6,
        usual=(1e-4, 0.03),
    ),
    _length("lead_length", "Length of a current lead, from the heater to the cooled contact", 120),
    _length(
        "pedestal_diameter", "Outside diameter of the tube that carries the crucible. Its bore is half of this.", 60
    ),
    _length("pedestal_length", "Length of the pedestal, from the crucible to the cooled shaft", 400),
    _length("chamber_diameter", "Inside diameter of the water-cooled vessel", 600),
    _length("chamber_height", "Inside height of the water-cooled vessel", 740),
    Number(
        "wall_temperature",
        "Temperature of the vessel's wall and of the cooled contacts",
        units.TEMPERATURE,
        (celsius(-50), celsius(500)),
        celsius(40),
        usual=(celsius(5), celsius(150)),
    ),
    Number("wall_emissivity", "Emissivity of the inside of the vessel", units.RATIO, (0.01, 1), 0.8),
    Number(
        "argon_flow",
        "Volume flow of argon, measured at 0 °C and 1 atm",
        units.VOLUME_FLOW,
        (0, 1),
        0.9 / HOUR,
        usual=(0, 20 / HOUR),
    ),
    Number(
        "water_temperature_rise",
        "Temperature rise of the cooling water",
        units.TEMPERATURE_DIFFERENCE,
        (0.1, 100),
        15.0,
        usual=(2, 50),
        estimate=True,
        when=_PHYSICAL,
    ),
    Number(
        "power_margin", "Installed power divided by the power of the meltdown", units.RATIO, (1, 10), 1.1, usual=(1, 2)
    ),
    Number("max_current", "Greatest current of the DC supply", units.CURRENT, (1, 1e6), 2000.0, usual=(100, 20_000)),
    Number(
        "max_voltage",
        "Greatest voltage of the DC supply",
        units.VOLTAGE,
        (0.1, 1e4),
        70.0,
        usual=(10, 200),
        estimate=True,
        when=_PHYSICAL,
    ),
    Reference(
        "graphite",
        "Graphite grade of the heater, leads, susceptor and pedestal",
        "materials",
        "mg-1-graphite",
        needs=("conductivity", "density", "specific_heat", "resistivity"),
        matches=_is_graphite,
        refuses=_unfit_for_argon,
    ),
    METHOD,
    Number(
        "heater_temperature",
        "Assumed temperature of the heater. The physical method computes it.",
        units.TEMPERATURE,
        (MELTING_POINT, celsius(3000)),
        celsius(1750),
        when=_HANDBOOK,
    ),
    Number(
        "hot_parts_mass",
        "Mass of the heater, susceptor and pedestal together",
        units.MASS,
        (0, 1e4),
        17.95,
        when=_HANDBOOK,
    ),
    Number(
        "shield_mass",
        "Mass of all radiation shields and the leads together",
        units.MASS,
        (0, 1e4),
        25.4,
        when=_HANDBOOK,
    ),
)

OUTPUTS: tuple[Output, ...] = (
    Output("side_loss", "Heat lost through the side insulation", _KILOWATT, rests_on=_THERMAL),
    Output("bottom_loss", "Heat lost through the bottom insulation", _KILOWATT, rests_on=_THERMAL),
    Output("top_loss", "Heat lost through the top insulation", _KILOWATT, rests_on=_THERMAL),
    Output("opening_loss", "Heat radiated through the top opening, with no crystal in it", _KILOWATT, estimate=True),
    Output("pedestal_loss", "Heat conducted into the pedestal", _KILOWATT),
    Output("lead_loss", "Heat taken by the cooled contacts of the two leads", _KILOWATT),
    Output("gas_loss", "Heat carried off by the argon", _KILOWATT),
    Output("charge_heating_power", "Power that heats and melts the silicon within melt_time", _KILOWATT),
    Output(
        "structure_heating_power",
        "Power that heats the crucible, the graphite and the insulation within melt_time",
        _KILOWATT,
        rests_on=_STORED,
    ),
    Output(
        "melt_power",
        "Electric power during the meltdown: all losses plus the heating of charge and structure",
        _KILOWATT,
        primary=True,
        rests_on=_STORED,
    ),
    Output(
        "installed_power",
        "Power that the supply must be rated for: melt_power times power_margin",
        _KILOWATT,
        primary=True,
        rests_on=_STORED,
    ),
    Output("holding_power", "Electric power that keeps the charge molten", _KILOWATT, primary=True, rests_on=_THERMAL),
    Output(
        "specific_energy",
        "Electricity for melting and pulling, per mass of charge",
        units.SPECIFIC_ENERGY,
        primary=True,
        rests_on=_STORED,
    ),
    Output("heater_temperature", "Temperature of the heater during the meltdown", units.TEMPERATURE, primary=True),
    Output("crucible_temperature", "Temperature of the crucible during the meltdown", units.TEMPERATURE, estimate=True),
    Output(
        "insulation_hot_face_temperature",
        "Temperature of the side insulation's inner face during the meltdown",
        units.TEMPERATURE,
        rests_on=_THERMAL,
    ),
    Output(
        "insulation_cold_face_temperature",
        "Temperature of the side insulation's outer face during the meltdown",
        units.TEMPERATURE,
        rests_on=_THERMAL,
    ),
    Output("heater_resistance", "Resistance of the hot heater, without the leads", MILLIOHM, rests_on=("resistivity",)),
    Output("current", "Heater current during the meltdown", units.CURRENT, primary=True, rests_on=_ELECTRICAL),
    Output(
        "voltage",
        "Voltage across the heater and its leads during the meltdown",
        units.VOLTAGE,
        primary=True,
        rests_on=_ELECTRICAL,
    ),
    Output("installed_current", "Heater current at installed_power", units.CURRENT, rests_on=_ELECTRICAL),
    Output(
        "installed_voltage",
        "Voltage across the heater and its leads at installed_power",
        units.VOLTAGE,
        rests_on=_ELECTRICAL,
    ),
    Output(
        "surface_load",
        "Heater power divided by the area of its inner and outer faces",
        units.SURFACE_LOAD,
        rests_on=_STORED,
    ),
    Output(
        "best_lead_area",
        "Cross-section of a lead that loses least heat at the meltdown's current",
        units.SMALL_AREA,
        rests_on=_STORED,
    ),
    Output(
        "cooling_water_flow", "Flow of cooling water that carries melt_power away", units.MASS_FLOW, rests_on=_STORED
    ),
    Output(
        "insulation_mass", "Mass of the side, bottom and top insulation together", units.MASS, rests_on=("density",)
    ),
    *(
        output
        for pack in PACKS
        for output in (
            Output(
                f"{pack}.thickness", "Thickness as built; a stack of shields has a whole number of layers", units.LENGTH
            ),
            Output(
                f"{pack}.layer_count",
                "Number of layers, if the insulation is a stack of shields",
                units.COUNT,
                optional=True,
            ),
        )
    ),
    Output("heater_diameter", "Outside diameter of the heater", units.LENGTH),
    Output("opening_diameter", "Diameter of the opening in the top insulation", units.LENGTH),
    Output("outer_diameter", "Outside diameter of the side insulation", units.LENGTH, primary=True),
    Output("outer_height", "Outside height of the hot zone, with the bottom and top insulation", units.LENGTH),
    Output("strip_width", "Width of the heater's strip between two slots, at mid-wall", units.LENGTH),
    Output("melt_depth", "Depth of the whole molten charge in a flat-bottomed crucible", units.LENGTH),
    Output("crystal_length", "Length of the crystal if the whole charge is pulled at full diameter", units.LENGTH),
    Output("melt_time", "Time to heat the cold charge and melt it", units.TIME),
    Output("charge_mass", "Mass of silicon in the crucible", units.MASS),
)


def _proportion(name: str, meaning: str) -> Limit:
    return Limit(name, meaning, units.LENGTH, estimate=True)


LIMITS: tuple[Limit, ...] = (
    Limit("current", "The current during the meltdown is at most max_current", units.CURRENT),
    Limit("voltage", "The voltage during the meltdown is at most max_voltage", units.VOLTAGE),
    Limit(
        "installed_current",
        "The current at installed_power is at most max_current",
        units.CURRENT,
        waived_with="current",
    ),
    Limit(
        "installed_voltage",
        "The voltage at installed_power is at most max_voltage",
        units.VOLTAGE,
        waived_with="voltage",
    ),
    Limit(
        "heater_temperature",
        "The heater is at most at 1750 °C, or at the graphite's max_temperature if that is lower",
        units.TEMPERATURE,
    ),
    Limit(
        "crucible_temperature",
        "The crucible is at most at 1550 °C, because quartz softens from 1500 °C",
        units.TEMPERATURE,
        estimate=True,
    ),
    Limit("surface_load", "The heater's surface load is at most 35 W/cm²", units.SURFACE_LOAD, estimate=True),
    Limit(
        "lead_area",
        "A lead has at least 0.8 of best_lead_area. A thinner lead runs hotter inside than at its hot end.",
        units.SMALL_AREA,
        estimate=True,
    ),
    *(
        Limit(
            f"{pack}.hot_face_temperature",
            "The insulation's hot face is at most at its material's max_temperature",
            units.TEMPERATURE,
        )
        for pack in PACKS
    ),
    _proportion(
        "outer_diameter", "The side insulation's outside diameter is at least 10 mm less than chamber_diameter"
    ),
    Limit("outer_height", "The hot zone is no higher than chamber_height", units.LENGTH),
    _proportion("melt_depth", "The melt fills at most 0.75 of the crucible's height"),
    _proportion("crucible_height", "The crucible's height is 0.5 to 1 times its diameter"),
    _proportion("crucible_diameter", "The crucible's diameter is at least 2.2 times the crystal's"),
    _proportion(
        "opening_diameter", "The opening is at least 40 mm wider than the crystal, and no wider than the heater's bore"
    ),
    _proportion("crucible_thickness", "The crucible's wall is at least 5 mm thick"),
    _proportion("susceptor_thickness", "The susceptor's wall is at least 8 mm thick"),
    _proportion(
        "heater_height",
        "The heater is higher than the crucible by at least half the melt's depth, and at most twice as high",
    ),
    _proportion("heater_thickness", "The heater's wall is at least 8 mm thick"),
    _proportion("strip_width", "The heater's strips are at least 15 mm wide, and at most a third of its height"),
    _proportion("slot_width", "The slots are at least 3 mm wide, and at most 0.35 of a strip's width"),
    _proportion("heater_gap", "The gap between susceptor and heater is at least 8 mm"),
    _proportion("insulation_gap", "The gap between heater and side insulation is at least 8 mm"),
    _proportion(
        "end_clearance", "The end clearance is at least the melt's depth, because the crucible rises by that much"
    ),
    _proportion("pedestal_diameter", "The pedestal's diameter is at least 0.15 of the crucible's"),
    _proportion("lead_length", "The leads are at least 20 mm longer than the bottom insulation is thick"),
    _proportion("pedestal_length", "The pedestal is at least 20 mm longer than the bottom insulation is thick"),
    _proportion("side_insulation.thickness", "The side insulation is at least 10 mm thick"),
    _proportion("bottom_insulation.thickness", "The bottom insulation is at least 25 mm thick, to catch a spill"),
    _proportion("top_insulation.thickness", "The top insulation is at least 10 mm thick"),
    Limit(
        "buildable",
        "The parts can exist: the crucible has a bore, the heater has strips between its slots, and the top and "
        "bottom insulation are wider than their holes",
        units.RATIO,
        waivable=False,
        yes_no=True,
    ),
    Limit("checked_range", "The charge is 5 to 150 kg, the range that the model is meant for", units.MASS),
    CONVERGED,
)
