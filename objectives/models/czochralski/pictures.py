"""One hot zone drawn to scale, with its heat items and temperatures."""

import numpy as np

from objectives import units
from objectives.contract import Inputs
from objectives.contract.details import Axis, Band, Dimension, Drawing, Label, Plot, Point, Series, Shape, rectangle
from objectives.models.czochralski import handbook, packs, physical
from objectives.models.czochralski.declarations import HEAT_ITEMS
from objectives.models.czochralski.physical import State
from objectives.models.czochralski.zone import Pack, Zone

_TIME_FACTORS = 2 ** np.linspace(-1, 1, 9)
_PROFILE_POINTS = 25


def _both_sides(outline: list[Point], key: str, style: str = "solid") -> list[Shape]:
    return [Shape(points, key, style) for points in (outline, [(-x, y) for x, y in outline])]  # type: ignore[arg-type]


def _cup(radius: float, bottom: float, top: float, wall: float) -> list[Point]:
    half = [(radius - wall, bottom + wall), (radius - wall, top), (radius, top), (radius, bottom)]
    return [*half, *((-x, y) for x, y in half[::-1])]


def _key(pack: Pack) -> str:
    return pack.material.entries.at(0).id


def section(zone: Zone) -> Drawing:
    """The model fixes no heights within the zone: the heater is drawn midway, with the crucible at its middle."""

    def given(name: str) -> float:
        return float(zone.inputs[name][0])

    diameters = (zone.melt_diameter, zone.susceptor_diameter, zone.bore, zone.heater_diameter, zone.inner_diameter)
    melt, susceptor, bore, heater, inner = (float(diameter[0]) / 2 for diameter in diameters)
    outer, opening, hole = (float(diameter[0]) / 2 for diameter in (zone.outer_diameter, zone.opening, zone.hole))
    roof, floor = float(zone.inner_height[0]), -float(zone.bottom.thickness[0])
    cover, foot = roof + float(zone.top.thickness[0]), given("end_clearance") / 2
    base = (roof - given("crucible_height")) / 2
    rim, seat = base + given("crucible_height"), base - given("susceptor_thickness")
    pool = base + given("crucible_thickness")
    surface = pool + float(zone.melt_depth[0])
    chamber, pedestal, crystal = (given(f"{part}_diameter") / 2 for part in ("chamber", "pedestal", "crystal"))
    low, high = ((floor + cover + sign * given("chamber_height")) / 2 for sign in (-1, 1))
    shaft = seat - given("pedestal_length")
    shapes = [
        *_both_sides([(hole, low), (chamber, low), (chamber, high), (opening, high)], "chamber wall", "line"),
        *_both_sides(rectangle(inner, floor, outer, cover), _key(zone.side)),
        *_both_sides(rectangle(hole, floor, inner, 0), _key(zone.bottom)),
        *_both_sides(rectangle(opening, roof, inner, cover), _key(zone.top)),
        *_both_sides(rectangle(bore, foot, heater, roof - foot), "heater"),
        *_both_sides(rectangle(pedestal / 2, shaft, pedestal, seat), "susceptor and pedestal"),
        Shape(_cup(susceptor, seat, rim, given("susceptor_thickness")), "susceptor and pedestal"),
        Shape(_cup(given("crucible_diameter") / 2, base, rim, given("crucible_thickness")), "quartz crucible"),
        Shape(rectangle(-melt, pool, melt, surface), "silicon melt", "hot"),
        *_both_sides([(0, surface), (crystal, surface), (crystal, high)], "crystal, later", "dashed"),
    ]
    step = 0.14 * max(chamber, outer)
    beside, below = max(chamber, outer) + step, min(low, floor, shaft) - step
    dimensions = [
        Dimension((-opening, max(high, cover) + step), (opening, max(high, cover) + step), "opening"),
        Dimension((-heater, below), (heater, below), "heater"),
        Dimension((-outer, below - 2 * step), (outer, below - 2 * step), "insulation"),
        Dimension((-beside, foot), (-beside, roof - foot), "heater"),
        Dimension((beside, floor), (beside, cover), "insulation"),
    ]
    return Drawing(
        "Section of the hot zone, without the leads", shapes, dimensions, [Label((0, (pool + surface) / 2), "melt")]
    )


def unrolled_heater(zone: Zone) -> Drawing:
    """Each slot ends one strip's width short of the far end."""
    slots, slot = int(zone.inputs["slot_count"][0]), float(zone.inputs["slot_width"][0])
    height, strip = float(zone.heater_height[0]), max(float(zone.strip_width[0]), 0.0)
    pitch, bridge = strip + slot, min(strip, height)
    lower: list[Point] = [(0, 0)]
    upper: list[Point] = [(0, height)]
    for number in range(slots):
        left = number * pitch + strip / 2
        edge, mouth, end = (lower, 0.0, height - bridge) if number % 2 else (upper, height, bridge)
        edge += [(left, mouth), (left, end), (left + slot, end), (left + slot, mouth)]
    girth, step = slots * pitch, 0.12 * height
    # The leads sit under two bridges, half a turn apart.
    leads = [pitch * (first + 0.5) for first in (0, slots // 2)]
    return Drawing(
        "The heater, unrolled at mid-wall",
        [Shape([*lower, (girth, 0), (girth, height), *upper[::-1]], "heater")],
        [Dimension((0, height + step), (girth, height + step)), Dimension((-step, 0), (-step, height))],
        [Label((x, -step / 2), f"lead {sign}") for x, sign in zip(leads, "+−", strict=True)],
    )


def items_by_melt_time(inputs: Inputs) -> Plot:
    times = inputs["melt_time"][0] * _TIME_FACTORS
    zone = Zone(inputs.take(np.zeros(len(times), dtype=np.intp)).with_values({"melt_time": times}))
    if inputs.word("method") == "handbook":
        items = handbook.heat_items(zone)
    else:
        items = physical.balance(zone, packs.paths(zone), melting=True).items
    series = [Series(label, times, items[name]) for name, label in HEAT_ITEMS.items()]
    own = [items[name][len(times) // 2] for name in HEAT_ITEMS]
    return Plot(
        "The nine heat items against the melting time",
        Axis("Melting time", units.TIME),
        Axis("Power", units.ELECTRIC_POWER),
        [*series, Series("This design", [inputs["melt_time"][0]] * len(own), own, "points")],
    )


def temperature_profile(zone: Zone, side: packs.Path, melting: State, holding: State) -> Plot:
    """Along a radius. The model gives the melt, the crucible with its cup, and the heater one temperature each."""
    diameters = (zone.melt_diameter, zone.susceptor_diameter, zone.bore, zone.heater_diameter, zone.inner_diameter)
    melt, susceptor, bore, heater, inner = (float(diameter[0]) / 2 for diameter in diameters)
    outer = float(zone.outer_diameter[0]) / 2
    chamber = max(float(zone.inputs["chamber_diameter"][0]) / 2, outer)

    def curve(name: str, state: State) -> Series:
        passage = state.passages[0]
        inside = np.linspace(passage.hot_face, passage.cold_face, _PROFILE_POINTS)
        potential = (side.pack.material.conductivity.integral(inside) + side.shields * inside**4)[:, 0]
        shares = (potential[0] - potential) / (potential[0] - potential[-1] or 1.0)
        radii = [0, melt, melt, susceptor, bore, heater, *inner * (outer / inner) ** shares, chamber]
        levels = np.repeat([zone.inputs["melt_temperature"][0], state.crucible[0], state.heater[0]], 2)
        return Series(name, radii, [*levels, *inside[:, 0], zone.inputs["wall_temperature"][0]])

    return Plot(
        "Temperatures from the axis to the wall",
        Axis("Radius", units.LENGTH),
        Axis("Temperature", units.TEMPERATURE),
        [curve("Meltdown", melting), curve("Holding", holding)],
        [
            Band("crucible", melt, susceptor, "quartz crucible"),
            Band("heater", bore, heater, "heater"),
            Band("insulation", inner, outer, _key(zone.side)),
        ],
    )
