"""One vacuum system drawn, with the pressures along its lines and its pumps' curves."""

from collections.abc import Iterator

import numpy as np

from objectives import units
from objectives.arrays import Floats
from objectives.catalog._vacuum import PUMPING_SPEED, THROUGHPUT
from objectives.contract import Result
from objectives.contract.details import Axis, Band, Dimension, Drawing, Label, Plot, Series, Shape, rectangle
from objectives.models.vacuum.descent import DAY
from objectives.models.vacuum.lines import Line
from objectives.models.vacuum.pumps import Pump
from objectives.models.vacuum.system import System, Train
from objectives.units import show

_PRESSURE = Axis("Pressure", units.PRESSURE, log=True)
_POINTS = 160


def _pieces(line: Line) -> Iterator[tuple[str, float, float]]:
    """The name, length and bore of the pipe and of each fitting, which is drawn one bore long."""
    yield "pipe", float(line.length[0]), float(line.diameter[0])
    for fitting in line.fittings:
        if (entry := fitting.entries.at(0)).values:
            yield entry.id, float(fitting.diameter[0]), float(fitting.diameter[0])


def layout(system: System) -> Drawing:
    side = float(np.cbrt(system.inputs["chamber_volume"][0]))
    shapes, measures, labels = [Shape(rectangle(-side, 0, 0, side), "chamber", "hot")], [], []
    labels.append(Label((-side / 2, side / 2), show(system.inputs["chamber_volume"][0], units.VOLUME)))
    gap = 0.12 * side

    def add_line(line: Line, x: float, y: float, lowest: bool = False) -> float:
        start, radius = x, max(bore for _, _, bore in _pieces(line)) / 2
        for name, length, bore in _pieces(line):
            if length > 0:
                shapes.append(Shape(rectangle(x, y - bore / 2, x + length, y + bore / 2), name))
            x += length
        if line.length[0] > 0:
            level = y - radius - 3 * gap if lowest else y + radius + gap
            measures.append(Dimension((start, level), (start + line.length[0], level)))
        if x > start:
            labels.append(Label(((start + x) / 2, y - radius - gap), f"⌀ {show(line.diameter[0], units.LENGTH)}"))
        return x

    def add_pump(pump: Pump, x: float, y: float) -> float:
        size = max(1.3 * float(pump.bore[0]), 0.3 * side)
        shapes.append(Shape(rectangle(x, y - size / 2, x + size, y + size / 2), pump.label))
        return x + size

    x, y = 0.0, side / 2
    if system.high.present[0]:
        y = 0.72 * side
        x = add_pump(system.high, add_line(system.high_train.line, x, y), y)
    joint = outlet = x
    x = add_line(system.fore_train.line, x, y)
    if system.holding.present[0]:
        above = y + 0.65 * side
        shapes.append(Shape([(outlet, y), (outlet, above), (outlet + gap, above)], "holding line", "line"))
        add_pump(system.holding, outlet + gap, above)
    if system.high.present[0] and not system.pumps_through[0]:
        low, own = 0.1 * side, system.roughing_train is not system.fore_train
        end, joint = (add_line(system.roughing_train.line, 0.0, low, lowest=True), x) if own else (0.0, joint)
        between = low + 0.25 * side
        route = (
            [(end, low), (end + gap, low), (end + gap, between), (joint, between)]
            if end > joint
            else [(end, low), (joint, low)]
        )
        shapes.append(Shape([*route, (joint, y)], "roughing path", "dashed"))
    for pump in (system.booster, system.backing):
        x = add_pump(pump, x, y) if pump.present[0] else x
    return Drawing(
        "Layout, with straightened pipes to scale and pumps as symbols", shapes, measures, labels, units.LONG_LENGTH
    )


def pressure_profile(system: System) -> Plot:
    """The pressure from the chamber to the backing pump. A pump is a step upward."""
    points, bands, x = [], [], 0.0
    trains = [(system.high_train, system.working_flow)] if system.high.present[0] else []
    if system.backed[0] or not trains:
        trains.append((system.fore_train, system.loads.working))
    for train, flow in trains:
        line, outlet, start = train.line, train.line_outlet(flow), x
        points.append((x, train.inlet(flow)[0]))
        x += line.length[0]
        for position, fitting in enumerate(line.fittings):
            if fitting.entries.at(0).values:
                points.append((x, line.onward(position).inlet(flow, outlet)[0]))
                x += fitting.diameter[0]
        points += [(x, outlet[0]), (x, train.pump.inlet(flow)[0])]
        name = line.path.replace("high_vacuum_", "high-vacuum ")
        bands.append(Band(name, start, x, name))
    distances, pressures = np.array(points).T
    series = [Series("Pressure", distances, pressures)]
    if system.backed[0]:
        allowed = system.max_foreline[0] / system.inputs["foreline_safety_factor"][0]
        series.append(Series("Allowed in the foreline", [bands[-1].start, x], [allowed] * 2, "limit"))
    distance = Axis("Distance from the chamber", units.LONG_LENGTH)
    return Plot("Pressure along the lines at the working point", distance, _PRESSURE, series, bands)


def pump_curves(system: System, result: Result) -> list[Plot]:
    """Each pump's throughput against its inlet pressure, and the speed that remains at the chamber."""
    load, high = float(system.loads.working[0]), system.high.present[0]
    least = 0.03 * (system.loads.cold(DAY)[0] or load or system.target[0] * system.backing.speed[0])
    rough = system.roughing_train if high else system.fore_train

    def flows_of(train: Train, top: float) -> Floats:
        if train is system.high_train:
            most = min(top * system.high.speed[0], system.high.max_throughput[0])
        else:
            most = top * max(system.backing.speed[0], system.roughing_speed[0])
        return np.geomspace(min(least, 1e-3 * most), most, _POINTS)[:, None]

    def curve(name: str, pressures: Floats, flows: Floats) -> Series:
        shown = (pressures > 0) & (pressures <= system.start)
        return Series(name, pressures[shown], flows[shown])

    flows = flows_of(rough, system.start[0])
    series = [curve("Backing pump", system.backing.inlet(flows), flows)]
    if system.booster.present[0]:
        series.append(curve("Booster", rough.line_outlet(flows), flows))
    if system.holding.present[0]:
        series.append(curve("Holding pump", system.holding.inlet(flows), flows))
    chamber = [curve("Chamber, roughing", rough.inlet(flows), flows)]
    if high:
        flows = flows_of(system.high_train, system.handover[0])
        # Beyond its largest throughput the pump passes no more.
        flows, top = np.vstack([flows, flows[-1:]]), np.zeros((_POINTS + 1, 1))
        top[-1] = system.handover[0]
        series.append(curve("High-vacuum pump", np.maximum(system.high.inlet(flows), top), flows))
        chamber.append(curve("Chamber, high vacuum", np.maximum(system.high_train.inlet(flows), top), flows))
    series += chamber
    pressures = np.concatenate([each.x for each in series])
    if load > 0 and len(pressures):
        span = [pressures.min(), pressures.max()]
        series.append(Series("Gas load", span, [load, load], "limit"))
        at = [(result["working_pressure"][0], system.working_flow[0])]
        if "partial_pressure.least_pressure" in result.outputs:
            fed = load + result["partial_pressure.flow"][0]
            series.append(Series("Gas load with partial pressure", span, [fed, fed], "limit"))
            at.append((result["partial_pressure.pressure"][0], fed))
        series.append(Series("Working point", [point[0] for point in at], [point[1] for point in at], "points"))
    speeds = [Series(each.name, each.x, np.divide(each.y, each.x)) for each in chamber]
    return [
        Plot("Throughput of each pump against the gas load", _PRESSURE, Axis("Gas flow", THROUGHPUT, log=True), series),
        Plot("Pumping speed in the chamber", _PRESSURE, Axis("Effective speed", PUMPING_SPEED, log=True), speeds),
    ]
