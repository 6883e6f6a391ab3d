"""The vacuum system's inputs."""

from collections.abc import Callable
from dataclasses import replace

from objectives import units
from objectives.catalog._vacuum import (
    ACTIVATION_ENERGY,
    ATOMS,
    GAS_CONTENT,
    OUTGASSING_EXPONENT,
    OUTGASSING_RATE,
    PERMEATION_CONSTANT,
    PRESSURE_RISE,
    THROUGHPUT,
)
from objectives.catalog.outgassing import CURVE
from objectives.catalog.pumps import BACKING, BOOSTER, HIGH_VACUUM
from objectives.contract import Entry, Field, Flag, Group, Items, Number, Option, Reference
from objectives.contract.common import METHOD
from objectives.physics.constants import ATMOSPHERE
from objectives.physics.gas_flow import ROOM_TEMPERATURE
from objectives.units import HOUR, MINUTES, PRESSURE, RATIO, TEMPERATURE, celsius

LEAST_STAGING_RATIO = 1.5
PLACES = {"backing_pump": BACKING, "booster_pump": BOOSTER, "high_vacuum_pump": HIGH_VACUUM, "holding_pump": BACKING}
PUMPED_GASES = ("air", "nitrogen", "argon", "helium", "hydrogen", "water-vapour")
NOT_IN_HANDBOOK = frozenset(
    {
        "backing_pump_count",
        "booster_pump_count",
        "high_vacuum_pump_count",
        "holding_pump",
        "holding_gas_load",
        "pump_through",
        "mains_frequency",
        "allowed_time",
        "time_under_vacuum",
        "leak_up_rate",
        "water_fraction",
        "surfaces.N.temperature",
        "hot_zone",
        "bake",
        "load_temperature",
        "partial_pressure",
    }
)
"""The inputs that only the physical method takes."""
_HOTTEST_BAKE = celsius(450)
_LONGEST = 1e4 * HOUR


def _wrong_kind_for(place: str) -> Callable[[Entry], str | None]:
    def refuses(entry: Entry) -> str | None:
        kind, kinds = entry.values["kind"], PLACES[place]
        if kind in kinds:
            return None
        proper = next(name for name, its_kinds in PLACES.items() if kind in its_kinds)
        return f'"{entry.id}" is a {kind} pump, which belongs under {proper}; this input takes {", ".join(kinds)}'

    return refuses


def _unusable(entry: Entry) -> str | None:
    return None if entry.values.get("usable", True) else f'"{entry.id}" is not usable: it has no activation_energy'


def _without_gas_content(entry: Entry) -> str | None:
    return None if entry.values.keys() & {"gas_content", CURVE} else f'"{entry.id}" has no gas_content'


def _pump(place: str, meaning: str) -> Reference:
    optional = place != "backing_pump"
    return Reference(
        place,
        meaning,
        "pumps",
        "none" if optional else None,
        default_note="" if optional else "required, unless allowed_time is given",
        optional=optional,
        primary=place != "holding_pump",
        refuses=_wrong_kind_for(place),
        needs_for={"price": ("capital_cost", "lifetime_cost", "cost_per_kg")},
        order_by="price",
    )


def _count(place: str, meaning: str) -> Number:
    return Number(f"{place}_count", meaning, units.COUNT, (1, 8), 1.0, integer=True)


_LINE = (
    Number(
        "diameter",
        "Bore of the pipe",
        units.BORE,
        (1e-4, 10),
        primary=True,
        default_note="the inlet of the pump that it feeds",
        usual=(0.004, 2),
    ),
    Number(
        "length",
        "Length of the pipe along its axis, with bends but without fittings",
        units.LONG_LENGTH,
        (0, 1000),
        0.0,
        usual=(0, 60),
    ),
    Number("bends", "Number of right-angle bends", units.COUNT, (0, 100), 0.0, integer=True),
    Items(
        "fittings",
        "Fittings that follow the pipe, in the direction of flow",
        Reference("fitting", "A valve, trap, filter or piece of pipe", "fittings", optional=True),
    ),
)
_OUTGASSING = (
    Number("area", "Area exposed to the vacuum", units.AREA, (0, 1e6), required=True, usual=(0, 5000)),
    Reference(
        "material", "Material of the surface. Give this or outgassing_rate", "outgassing", needs=("outgassing_rate",)
    ),
    OUTGASSING_RATE,
    replace(OUTGASSING_EXPONENT, default_note="the material's, else 1"),
)
_SURFACE_TEMPERATURE = Number(
    "temperature", "Temperature of the surface while pumping", TEMPERATURE, (celsius(-50), _HOTTEST_BAKE), celsius(20)
)
_BARRIER = Group(
    "barrier",
    "One wall or seal, for one gas",
    (
        Number("area", "Area through which the gas permeates", units.AREA, (0, 1e4), required=True),
        Number(
            "thickness", "Thickness of the wall or seal", units.LENGTH, (1e-7, 10), required=True, usual=(1e-5, 0.2)
        ),
        Number("temperature", "Temperature of the wall or seal", TEMPERATURE, (20, 4000), required=True),
        Number("outside_pressure", "Partial pressure of the permeating gas outside", PRESSURE, (0, 1e8), required=True),
        Reference(
            "material", "Pair of material and gas. Give this or permeation_constant", "permeation", refuses=_unusable
        ),
        PERMEATION_CONSTANT,
        ACTIVATION_ENERGY,
        ATOMS,
    ),
)
_BAKE = (
    Number("temperature", "Temperature of the bake", TEMPERATURE, (celsius(20), _HOTTEST_BAKE), required=True),
    Number("time", "Time at the bake temperature", units.TIME, (0, _LONGEST), required=True),
)
_PARTIAL_PRESSURE = (
    Option("gas", "Gas that is fed in to hold the partial pressure", PUMPED_GASES, "argon", grouped=False),
    Number(
        "flow",
        "Flow of the gas that is fed in. Give the flow, the pressure or both",
        THROUGHPUT,
        (0, 1e6),
        default_note="the most that the pressure allows",
        usual=(0, 1e4),
    ),
    Number(
        "pressure",
        "Set pressure in the chamber. If the flow is given too, a throttle valve holds it",
        units.VACUUM_PRESSURE,
        (1e-6, 1e6),
        default_note="what the flow gives",
        usual=(0.1, ATMOSPHERE),
    ),
    Number("time", "Time under partial pressure", units.TIME, (0, _LONGEST), HOUR),
)

INPUTS: tuple[Field, ...] = (
    Number(
        "chamber_volume",
        "Free volume of the chamber",
        units.VOLUME,
        (1e-6, 1e6),
        required=True,
        primary=True,
        usual=(1e-4, 3000),
    ),
    Number(
        "target_pressure",
        "Pressure at which the cold pump-down ends",
        units.VACUUM_PRESSURE,
        (1e-10, 1e6),
        required=True,
        primary=True,
        usual=(1e-7, ATMOSPHERE),
    ),
    Number("start_pressure", "Pressure at which the pump-down starts", PRESSURE, (1e-6, 1e7), ATMOSPHERE),
    Number(
        "time_under_vacuum",
        "Time for which the surfaces have been under vacuum when the pump-down starts. At 0 they are freshly vented",
        units.TIME,
        (0, _LONGEST),
        0.0,
    ),
    Number(
        "allowed_time",
        "Time allowed from the start to the target. It gives required_speed, and limits pump_down_time",
        MINUTES,
        (0.01, _LONGEST),
        default_note="none",
    ),
    Number(
        "crossover_pressure",
        "Pressure at which the high-vacuum pump takes over. With pump_through or the handbook method, the default is "
        "half of that pump's max_foreline_pressure",
        units.VACUUM_PRESSURE,
        (1e-6, 1e6),
        10.0,
        primary=True,
    ),
    _pump("backing_pump", "Pump that roughs the chamber, and then backs the high-vacuum pump"),
    _count("backing_pump", "Number of equal backing pumps in parallel, on one line"),
    _pump("booster_pump", "Roots pump that is flanged onto the backing pump"),
    _count("booster_pump", "Number of equal boosters in parallel, on one line"),
    _pump("high_vacuum_pump", "Diffusion, turbomolecular or cryogenic pump"),
    _count("high_vacuum_pump", "Number of equal high-vacuum pumps, each with its own copy of high_vacuum_line"),
    _pump("holding_pump", "Small pump that backs the high-vacuum pump while the backing pump works on the chamber"),
    Number(
        "holding_gas_load",
        "Gas that the idle high-vacuum pump passes to the holding pump",
        THROUGHPUT,
        (0, 1e3),
        1e-3,
        estimate=True,
    ),
    Flag("pump_through", "Whether the chamber is roughed through the turbopump, with no roughing line", False),
    Number(
        "mains_frequency",
        "Frequency of the mains, 50 or 60 Hz. It scales the speed of each pump that has a rated_frequency",
        units.FREQUENCY,
        (50, 60),
        default_note="as rated",
    ),
    Group(
        "foreline",
        "Line into the booster or backing pump, from the high-vacuum pump or, without one, from the chamber",
        _LINE,
    ),
    Group("high_vacuum_line", "Line from the chamber to the high-vacuum pump", _LINE),
    Group(
        "roughing_line",
        "Line from the chamber past the high-vacuum pump, used down to the crossover and under partial pressure",
        _LINE,
        optional=True,
        default_note="foreline",
    ),
    Option("gas", "Gas in the lines", PUMPED_GASES, "air", grouped=False),
    Number(
        "gas_temperature",
        "Temperature of the gas in the lines. Every gas flow is pV per time at this temperature",
        TEMPERATURE,
        (250, 400),
        ROOM_TEMPERATURE,
    ),
    Items(
        "surfaces",
        "Surfaces that give off gas, such as walls and seals",
        Group("surface", "One kind of surface", (*_OUTGASSING, _SURFACE_TEMPERATURE)),
        primary=True,
    ),
    Items(
        "hot_zone",
        "Shields and insulation. They give off gas like other surfaces, and more while they are heated",
        Group("surface", "One kind of surface in the hot zone", _OUTGASSING),
    ),
    Number(
        "water_fraction",
        "Share of the outgassing that is water, which a cold trap pumps",
        RATIO,
        (0, 1),
        0.9,
        estimate=True,
    ),
    Items("barriers", "Walls and seals that gas permeates", _BARRIER),
    Number("leak_rate", "Gas flow through all leaks together", THROUGHPUT, (0, 1e6), 0.0, usual=(0, 100)),
    Number(
        "leak_up_rate",
        "Rate of pressure rise in the closed chamber. Times chamber_volume, it adds to leak_rate",
        PRESSURE_RISE,
        (0, 1e4),
        0.0,
        usual=(0, 10),
    ),
    Number("process_gas_flow", "Gas that is fed in at the working point", THROUGHPUT, (0, 1e6), 0.0, usual=(0, 1e4)),
    Number("load_mass", "Mass of the hot load", units.MASS, (0, 1e7), 0.0),
    Number("load_gas_content", "Gas that the hot load gives off per mass", GAS_CONTENT, (0, 1e6), 0.0, usual=(0, 1e3)),
    Number(
        "load_temperature",
        "Temperature to which the load is heated, for a load_material whose gas content is a curve",
        TEMPERATURE,
        (celsius(-70), celsius(3500)),
        default_note="none",
    ),
    Reference(
        "load_material",
        "Material of the hot load, which gives its gas content in place of load_gas_content",
        "outgassing",
        needs_input={CURVE: "load_temperature"},
        refuses=_without_gas_content,
    ),
    Number("degassing_time", "Time over which the load and the hot zone give off gas", units.TIME, (1, _LONGEST), HOUR),
    Number("degassing_peak_factor", "Peak gas flow on heating over its mean, usually 1.5 to 2", RATIO, (1, 100), 2.0),
    Number(
        "outgassing_time",
        "Time of pumping before the working point, or before the bake if there is one",
        units.TIME,
        (0, _LONGEST),
        HOUR,
    ),
    Group("bake", "Bake-out of all surfaces under vacuum, before the working point", _BAKE, optional=True),
    Group(
        "partial_pressure",
        "Last phase, in which gas is fed in and the roughing pumps carry it, with the high-vacuum valve shut",
        _PARTIAL_PRESSURE,
        optional=True,
    ),
    Number("foreline_safety_factor", "Rated foreline pressure over the highest one allowed", RATIO, (1, 100), 2.0),
    Number(
        "max_staging_ratio", "Highest ratio of booster speed to backing speed", RATIO, (LEAST_STAGING_RATIO, 1000), 10.0
    ),
    Flag("oil_free", "Whether every pump must be oil-free", False),
    Number(
        "ballast_time",
        "Time for which a foreline tank must back the high-vacuum pump in place of the backing pump",
        MINUTES,
        (0, 1e3 * HOUR),
        600.0,
    ),
    Number("valve_time", "Time that one valve takes to open or to shut", units.SECONDS, (0, HOUR), 10.0, estimate=True),
    Number("pipe_price_per_m", "Price of one metre of 100 mm pipe", units.MONEY, (0, 1e7), 200.0, estimate=True),
    METHOD,
)
