"""The furnace's inputs, with those of the models that it nests."""

from dataclasses import replace

from objectives import units
from objectives.contract import Field, Flag, Group, Items, Number, Option, nested
from objectives.contract.common import AMBIENT_TEMPERATURE, METHOD, money_inputs
from objectives.models.heater.model import MODEL as HEATER
from objectives.models.lining.inputs import CLOSED, RATING
from objectives.models.lining.model import MODEL as LINING
from objectives.models.resistance_furnace.field.declarations import uniformity_table
from objectives.models.resistance_furnace.load.inputs import FIXTURES, LOAD
from objectives.models.resistance_furnace.losses.inputs import AIR_CHANGES, CONSTRUCTION, OPENINGS
from objectives.models.resistance_furnace.ranges import (
    EMISSIVITIES,
    LONGEST_TIME,
    MOST_ZONES,
    TEMPERATURES,
    temperature,
)
from objectives.models.resistance_furnace.schedule.inputs import SCHEDULE_INPUTS
from objectives.models.resistance_furnace.vacuum_cycle import declarations as vacuum_cycle
from objectives.models.resistance_furnace.week.declarations import WEEK
from objectives.models.vacuum.model import MODEL as VACUUM
from objectives.physics.constants import ATMOSPHERE
from objectives.units import HOUR, celsius

MONEY = tuple(
    # A furnace that never runs has no cost per kilogram.
    replace(field, bounds=(HOUR, field.bounds[1])) if field.name == "yearly_operating_time" else field
    for field in money_inputs(yearly_hours=4000)
)
_BATCH, _TUNNEL = {"operation": ("hot-batch", "cold-batch")}, {"operation": ("continuous",)}


def _amended(group: Group, dropped: tuple[str, ...] = (), **changes: dict[str, object]) -> Group:
    kept = (field for field in group.fields if field.name not in dropped)
    return replace(group, fields=tuple(replace(field, **changes.get(field.name, {})) for field in kept))  # type: ignore[arg-type]


_LINING = _amended(
    nested(
        LINING,
        "lining",
        "The chamber and its insulation: the inputs of the lining model",
        {
            "hot_face_temperature": "furnace_temperature, the zone's temperature, or the schedule's peak",
            "gas": "atmosphere",
            "gas_pressure": "pressure",
            "rating": "the furnace's own rating",
            "fuel": 'the electric heaters, which take the place of a fuel. A fired wall needs model = "lining"',
            "cycle": 'heating_time, hold_time and idle_time, with operation = "cold-batch"',
            **{field.name: f"the furnace's own {field.name}" for field in (AMBIENT_TEMPERATURE, METHOD, *MONEY)},
        },
        required=True,
        primary=True,
    ),
    dropped=("area", "orientation"),
    geometry={"meaning": "Shape of the chamber. All dimensions are inside ones.", "words": CLOSED, "default": "box"},
    length={"required": False, "default_note": "a batch furnace needs it; a tunnel's is the sum of its zones"},
    height={
        "meaning": "Inside height of the box",
        "required": True,
        "when": {"geometry": ("box",)},
        "default_note": "",
    },
)
_HEATER = nested(
    HEATER,
    "heater",
    "The heating elements: the inputs of the heater model",
    {
        "power": "the furnace's available_power, or else from power_margin times the power needed",
        "element_length": "the power that the furnace needs",
        "load_temperature": "furnace_temperature, the zone's temperature, or the schedule's peak",
        "load_area": "the furnace, which rates the elements against the whole chamber",
        "wall_area": "heated_wall_fraction and the lining's inner area",
        "span": "the size of the chamber that runs_along names",
        "wall_thickness": "the lining's layers",
        "yearly_hot_time": "the time that the furnace spends within 100 K of its top temperature",
        "atmosphere": "the furnace's own atmosphere",
        "duty": "operation",
        "rating": "the furnace's own rating",
        "method": "the furnace's own method",
    },
    optional=True,
)
_PARTIAL_PRESSURE = VACUUM.fields["partial_pressure"]
assert isinstance(_PARTIAL_PRESSURE, Group)
_VACUUM = _amended(
    nested(
        VACUUM,
        "vacuum",
        "The pumps of a batch furnace: the inputs of the vacuum model",
        {
            "load_mass": "the dry load and the fixtures",
            "degassing_time": "heating_time, or the schedule's time_to_peak",
            "load_temperature": "the load's final temperature",
            "hot_zone": "the lining's layers, unless hot_zone_gas is false",
        },
        optional=True,
    ),
    partial_pressure={
        "fields": tuple(field for field in _PARTIAL_PRESSURE.fields if field.name != "time"),
        "supplied": {"time": "hold_time, or the schedule's hold at its top"},
    },
    backing_pump={"required": True, "default_note": ""},
    chamber_volume={
        "required": False,
        "primary": False,
        "default_note": "the volume inside the lining's outer faces; with a quench's fan, at least 4 times the chamber",
    },
)


def _for_one_zone(group: Group, **supplied: str) -> Group:
    return replace(
        _amended(group, dropped=tuple(supplied)),
        meaning=f"Keys of {group.name} that differ in this zone. A list is replaced whole.",
        supplied={**group.supplied, **supplied},
        required=False,
        primary=False,
        optional=True,
        partial=True,
    )


_ZONE = Group(
    "zone",
    "One stretch of the tunnel, at one temperature",
    (
        Number("length", "Length of the zone", units.LONG_LENGTH, (0.001, 200), required=True, usual=(0.05, 60)),
        replace(temperature("temperature", "Temperature of the zone's walls"), usual=(celsius(0), celsius(3000))),
        _for_one_zone(_LINING, length="the sum of the zones' lengths"),
        _for_one_zone(_HEATER),
    ),
)

INPUTS: tuple[Field, ...] = (
    Option(
        "operation",
        "How the furnace runs: hot between loads, on one ramp from cold, as a tunnel, or by a controller's program",
        ("hot-batch", "cold-batch", "continuous", "schedule"),
        "hot-batch",
        primary=True,
    ),
    replace(temperature("furnace_temperature", "Temperature of the chamber's walls"), primary=True, when=_BATCH),
    Number(
        "heating_time",
        "Time to heat the load in a hot furnace, or duration of the ramp from cold",
        units.TIME,
        (1, LONGEST_TIME),
        required=True,
        primary=True,
        when=_BATCH,
        usual=(20, 1000 * HOUR),
    ),
    Number(
        "hold_time",
        "Time at full temperature after heating. In a tunnel it is the soak that the load must get.",
        units.TIME,
        (0, LONGEST_TIME),
        0.0,
        when={"operation": ("hot-batch", "cold-batch", "continuous")},
    ),
    Number(
        "idle_time",
        "Time between batches, for loading. It includes any cooling, except under a schedule.",
        units.TIME,
        (0, LONGEST_TIME),
        0.0,
        when={"operation": ("hot-batch", "cold-batch", "schedule")},
    ),
    Number("pitch", "Length of one tray", units.LENGTH, (1e-3, 100), required=True, when=_TUNNEL, usual=(0.01, 10)),
    Number(
        "push_interval",
        "Time from one tray's entry to the next",
        units.MINUTES,
        (0.01, LONGEST_TIME),
        required=True,
        primary=True,
        when=_TUNNEL,
        usual=(1, 48 * HOUR),
    ),
    Items(
        "zones",
        "Zones of the tunnel, from the entrance on",
        _ZONE,
        required=True,
        primary=True,
        when=_TUNNEL,
        least=1,
        most=MOST_ZONES,
    ),
    *SCHEDULE_INPUTS,
    WEEK,
    *CONSTRUCTION,
    replace(RATING, primary=True),
    LOAD,
    FIXTURES,
    AMBIENT_TEMPERATURE,
    Option(
        "atmosphere",
        "Gas in the chamber. Endothermic is another name for carburizing.",
        ("air", "nitrogen", "argon", "hydrogen", "vacuum", "carburizing", "endothermic"),
        default_note="air; vacuum if there is a vacuum table",
    ),
    Number("pressure", "Pressure of the gas in the chamber", units.PRESSURE, (0, 3e8), ATMOSPHERE),
    Number(
        "gas_flow",
        "Flow of gas through the chamber, as a mass, a flowmeter's volume or air changes an hour. It enters cold.",
        units.MASS_FLOW,
        (0, 1e3),
        0.0,
        gas_named_by="atmosphere",
        changes_go_to=AIR_CHANGES.name,
    ),
    AIR_CHANGES,
    Number(
        "gas_specific_heat",
        "Specific heat of the gas that flows through the chamber",
        units.SPECIFIC_HEAT,
        (1, 1e6),
        default_note="14900 J/(kg·K) for hydrogen, 520 for argon, 1750 (an estimate) for carburizing gas, else 1100",
        usual=(100, 20_000),
    ),
    Number(
        "exhaust_temperature",
        "Temperature at which gas and steam leave",
        units.TEMPERATURE,
        TEMPERATURES,
        default_note="the chamber's temperature, or the hottest zone's",
    ),
    *OPENINGS,
    Number("wall_emissivity", "Emissivity of the chamber's walls", units.RATIO, EMISSIVITIES, 0.8),
    Number(
        "convection_coefficient",
        "Convection coefficient inside the chamber. It is taken as 0 in vacuum.",
        units.FILM_COEFFICIENT,
        (0, 1e5),
        10.0,
    ),
    Number(
        "unaccounted_fraction",
        "Share added to the heat of lining and openings, for joints, leads and leaks. With a construction: 0.",
        units.RATIO,
        (0, 2),
        0.1,
        estimate=True,
    ),
    Number(
        "power_margin",
        "Factor on the required power, for ageing and low voltage: 1.1-1.2 in tunnels, 1.2-1.5 in batch furnaces",
        units.RATIO,
        (1, 10),
        1.25,
    ),
    Number(
        "heated_wall_fraction",
        "Share of the inner area that may carry elements",
        units.RATIO,
        (0.01, 1),
        0.6,
        estimate=True,
    ),
    Number(
        "yearly_output",
        "Good product wanted each year, to find the number of furnaces",
        units.MASS.shown_as("t", "lb"),
        (1e-3, 1e12),
        default_note="none",
    ),
    *MONEY,
    Number(
        "element_change_cost",
        "Labour of one change of the elements, in each zone of a tunnel. With it, lifetime_cost counts the changes.",
        units.MONEY,
        (0, 1e9),
        default_note="changes are not counted",
    ),
    METHOD,
    _LINING,
    _HEATER,
    uniformity_table(_for_one_zone(_HEATER)),
    _VACUUM,
    Flag("hot_zone_gas", "Whether the lining's layers give off gas that the pumps must carry", True),
    Number(
        "max_residual_pressure",
        "Highest pressure of air and vapour around a hot zone that would burn in air",
        units.VACUUM_PRESSURE,
        (1e-9, ATMOSPHERE),
        10.0,
        estimate=True,
    ),
    *vacuum_cycle.INPUTS,
)
