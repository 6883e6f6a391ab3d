"""Vacuum pumps. A rating that an entry leaves out takes the estimate for its kind."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from objectives import units
from objectives.catalog._files import ESTIMATE, read_rows, table_curve
from objectives.catalog._vacuum import GAS_AMOUNT, PUMPING_SPEED, THROUGHPUT, numbers_of
from objectives.contract import Entry, Flag, Number, Option, Property, Table
from objectives.errors import InputError
from objectives.physics.constants import ATMOSPHERE
from objectives.physics.curves import Curve
from objectives.physics.gas_flow import AIR_SPEED, hole_conductance
from objectives.units import HOUR, show

BACKING = ("rotary-vane", "rotary-piston", "scroll", "screw", "diaphragm")
BOOSTER = ("roots",)
HIGH_VACUUM = ("diffusion", "turbo", "cryo")
CLASS_VALUE = "estimate for this kind of pump"
_OILED = ("rotary-vane", "rotary-piston", "diffusion")
_WARM_UP_TIMES = {"diffusion": HOUR / 2, "turbo": 300.0, "cryo": 2 * HOUR}
"""s. For diffusion pumps and cryopumps these are Cooke Vacuum's general figures; for turbopumps, an estimate."""
_LEAST_SPEED = 1e-7
_NOT_FIGURES = {"kind", "oil_free", "generic"}
_COLUMNS = {
    "ultimate_pressure": "ultimate_pressure_Pa",
    "half_speed_pressure": "half_speed_pressure_Pa",
    "max_inlet_pressure": "max_inlet_pressure_Pa",
    "max_throughput": "max_throughput_Pa_m3_per_s",
    "max_foreline_pressure": "max_foreline_pressure_Pa",
    "compression_ratio": "compression_ratio",
    "max_pressure_difference": "max_pressure_difference_Pa",
    "max_crossover_gas": "max_crossover_gas_Pa_m3",
    "inlet_diameter": "inlet_diameter_mm",
    "power": "power_W",
    "running_power": "running_power_W",
    "price": "price",
}


def _rating(name: str, meaning: str, unit: units.Unit, bounds: tuple[float, float], *kinds: str) -> Number:
    return Number(name, meaning, unit, bounds, when={"kind": kinds} if kinds else {}, default_note="by kind")


FIELDS = (
    Option(
        "kind",
        "Kind of pump. It decides the pump's place in a train",
        (*BACKING, *BOOSTER, *HIGH_VACUUM),
        required=True,
    ),
    Property(
        "speed",
        "Pumping speed at the inlet flange: a constant, or a table against pressure",
        PUMPING_SPEED,
        (0, 1e4),
        required=True,
        against=units.PRESSURE,
    ),
    Number("inlet_diameter", "Bore of the inlet flange", units.BORE, (1e-3, 10), required=True),
    Number(
        "rated_frequency",
        "Mains frequency at which the speed is stated",
        units.FREQUENCY,
        (10, 400),
        default_note="none: the speed does not depend on the mains",
        usual=(50, 60),
    ),
    _rating(
        "ultimate_pressure",
        "Inlet pressure with no gas flow. A backing pump must state it",
        units.VACUUM_PRESSURE,
        (0, 1e5),
    ),
    _rating(
        "half_speed_pressure",
        "Inlet pressure at which the speed has fallen to about half",
        units.PRESSURE,
        (0, 1e5),
        *BACKING,
    ),
    _rating(
        "max_inlet_pressure",
        "Highest inlet pressure in continuous service",
        units.PRESSURE,
        (1e-9, 1e7),
        *BACKING,
        *HIGH_VACUUM,
    ),
    _rating("max_throughput", "Largest gas flow that the pump passes", THROUGHPUT, (1e-12, 1e6), *HIGH_VACUUM),
    _rating(
        "max_foreline_pressure",
        "Outlet pressure above which the pump stalls",
        units.PRESSURE,
        (1e-6, 1e6),
        "diffusion",
        "turbo",
    ),
    _rating(
        "compression_ratio", "Outlet pressure over inlet pressure, with no gas flow", units.RATIO, (1, 1e4), *BOOSTER
    ),
    _rating(
        "max_pressure_difference",
        "Pressure difference at which the bypass valve opens",
        units.PRESSURE,
        (1, 1e6),
        *BOOSTER,
    ),
    _rating(
        "max_crossover_gas",
        "Largest burst of gas that a cryopump takes without warming up",
        GAS_AMOUNT,
        (1e-6, 1e7),
        "cryo",
    ),
    _rating("power", "Rated power of the motor, heater or compressor", units.ELECTRIC_POWER, (0, 1e7)),
    Number(
        "running_power",
        "Power drawn at low pressure, after roughing",
        units.ELECTRIC_POWER,
        (0, 1e7),
        default_note="power",
    ),
    _rating(
        "warm_up_time",
        "Time from switching on until the pump can take the chamber",
        units.MINUTES,
        (0, 100 * HOUR),
        *HIGH_VACUUM,
    ),
    Flag("oil_free", "Whether the pumped gas meets no oil", default_note="by kind"),
    Flag(
        "generic",
        "Whether the entry stands for a class of pumps and cannot be ordered. Patterns skip such entries",
        default_note="false",
    ),
    Number("price", "Price of one pump. The built-in prices are estimates in US dollars", units.MONEY, (0, 1e9)),
)


def peak_speed(entry: Entry) -> float:
    return float(max(entry.values["speed"].y))


def is_tabulated(entry: Entry) -> bool:
    return "speed" in entry.values and len(entry.values["speed"].x) > 1


def _class_values(kind: str, speed: float, ultimate: float) -> dict[str, float]:
    """Estimates of the ratings for a kind of pump, in SI, from its peak speed and its ultimate pressure."""
    if kind in BACKING:
        half_speed = ultimate if kind == "diaphragm" else 5 * ultimate
        return {"power": 1e5 * speed, "max_inlet_pressure": ATMOSPHERE, "half_speed_pressure": half_speed}
    if kind in BOOSTER:
        return {
            "ultimate_pressure": 0.01,
            "power": 9e3 * speed,
            "compression_ratio": 30.0,
            "max_pressure_difference": 4500.0,
        }
    keys = ("ultimate_pressure", "power", "max_inlet_pressure", "max_throughput")
    values, own = {
        "diffusion": ((1e-4, 400 + 700 * speed, 15.0, 0.1 * speed), {"max_foreline_pressure": 50.0}),
        "turbo": ((1e-5, 100 + 400 * speed, 50.0, 0.6 * speed), {"max_foreline_pressure": 100.0}),
        "cryo": ((1e-6, 3000 + 500 * speed, 50.0, 0.5 * speed), {"max_crossover_gas": 10 * speed}),
    }[kind]
    return dict(zip(keys, values, strict=True)) | own | {"warm_up_time": _WARM_UP_TIMES[kind]}


def _with_class_values(entry: Entry) -> Entry:
    """Fill in the missing ratings. Estimates copied by `like` are computed again for the new speed or kind."""
    known = {key: value for key, value in entry.values.items() if entry.origins.get(key) != CLASS_VALUE}
    kind = known["kind"]
    usual = _class_values(kind, peak_speed(entry), known.get("ultimate_pressure", 0.0))
    if is_tabulated(entry):
        usual.pop("half_speed_pressure", None)
        if kind in HIGH_VACUUM:  # an estimate must not overrule the pump's own curve
            points = zip(known["speed"].x, known["speed"].y, strict=True)
            usual["max_throughput"] = max(usual["max_throughput"], *(pressure * speed for pressure, speed in points))
    added = {key: value for key, value in {**usual, "oil_free": kind not in _OILED}.items() if key not in known}
    return replace(
        entry,
        values=known | added,
        origins={key: entry.origins[key] for key in known} | dict.fromkeys(added, CLASS_VALUE),
        estimates=entry.estimates.intersection(known).union(added),
    )


def _speed_table(points: str) -> Curve:
    curve = table_curve(points)
    return replace(curve, y=tuple(speed / HOUR for speed in curve.y), log_x=True)


def _load() -> Iterator[Entry]:
    """The speed curves, and the ratings that have another source than the pump's row, stand in files of their own."""
    curves = {row["id"]: row for row in read_rows("pump-curves.csv")}
    ratings = read_rows("pump-ratings.csv")
    for row in read_rows("pumps.csv"):
        curve, generic = curves.get(row["id"]), row["generic"] == "true"
        values: dict[str, Any] = {
            "kind": row["kind"],
            "speed": (
                _speed_table(curve["speed_m3_per_h_by_Pa"]) if curve else Curve.constant(float(row["speed_m3_per_s"]))
            ),
            "oil_free": row["oil_free"] == "true",
            **({"generic": True} if generic else {}),
            **numbers_of(row, _COLUMNS),
        }
        origins = dict.fromkeys(values, row["source"]) | {"speed": (curve or row)["source"], "price": ESTIMATE}
        for rating in ratings:
            if rating["id"] == row["id"]:
                values[rating["property"]] = float(rating["value_SI"])
                origins[rating["property"]] = f"{rating['source']}. {rating['note']}"
        entry = Entry(
            row["id"],
            values,
            row["name"],
            origins,
            estimates=frozenset(key for key, origin in origins.items() if origin == ESTIMATE) - _NOT_FIGURES,
            note=row["note"],
            by_name_only=row["id"] == "avz-20d",  # its printed ultimate pressure is doubtful
            last_resort="generic" if generic else "",
        )
        yield _with_class_values(entry)


def _finish(entry: Entry, stated: frozenset[str]) -> Entry:
    kind, speed = entry.values["kind"], peak_speed(entry)
    hole = hole_conductance(entry.values["inlet_diameter"], AIR_SPEED)
    if speed < _LEAST_SPEED:
        raise InputError(
            "speed", "the speed is too low to pump anything", f"Give at least {show(_LEAST_SPEED, PUMPING_SPEED)}."
        )
    if speed > hole:
        cause = f"{show(speed, PUMPING_SPEED)} is more than the {show(hole, PUMPING_SPEED)} that its open inlet passes"
        raise InputError("speed", cause, "Check the speed's unit, and inlet_diameter.")
    if kind in BOOSTER and is_tabulated(entry):
        raise InputError("speed", "a booster's speed cannot be a table", "Give its displacement.")
    # `like` copies neither the mark of a generic pump, nor a running power that belongs to another rated power.
    dropped = ({"generic", "running_power"} if "power" in stated else {"generic"}) - stated
    values = {key: value for key, value in entry.values.items() if key not in dropped}
    entry = _with_class_values(replace(entry, values=values, last_resort="generic" if values.get("generic") else ""))
    if "ultimate_pressure" not in entry.values and not is_tabulated(entry):
        raise InputError("ultimate_pressure", "it is missing", "Add it: there is no default for a backing pump.")
    return entry


TABLE = Table(
    "pumps",
    "Backing, booster and high-vacuum pumps",
    FIELDS,
    _load,
    _finish,
    listed=("kind", "speed", "ultimate_pressure", "oil_free", "price"),
)
