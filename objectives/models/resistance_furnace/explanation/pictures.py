"""A tunnel drawn to scale, and the temperatures and power of a tunnel or a batch furnace."""

from itertools import accumulate, pairwise

import numpy as np

from objectives import units
from objectives.arrays import Floats
from objectives.contract import Inputs, Result
from objectives.contract.details import Axis, Band, Dimension, Drawing, Label, Plot, Series, Shape, rectangle
from objectives.models.resistance_furnace.chamber import Chamber
from objectives.models.resistance_furnace.firing import Firing
from objectives.models.resistance_furnace.load.hot_furnace import HeatingPath
from objectives.models.resistance_furnace.load.ramp import LoadHistory
from objectives.units import show

TIME_AXIS, TEMPERATURE_AXIS = Axis("Time", units.TIME), Axis("Temperature", units.TEMPERATURE)
POWER_AXIS = Axis("Power", units.ELECTRIC_POWER)
_MOST_TRAYS = 80


def _layers(chamber: Chamber, stack: str) -> list[tuple[str, float]]:
    """The material and thickness of each layer that is present."""
    lining = chamber.lining
    layers = []
    for path in chamber.layers(stack):
        key = (
            "gap" if lining.word(f"{path}.kind") == "gap" else lining.entries(f"{path}.material", "materials").at(0).id
        )
        layers.append((key, float(chamber.layer_thickness(path)[0])))
    return [layer for layer in layers if layer[1] > 0]


def _slabs(chamber: Chamber, stack: str) -> list[tuple[str, float, float]]:
    layers = _layers(chamber, stack)
    depths = pairwise(accumulate((thickness for _, thickness in layers), initial=0.0))
    return [(key, start, end) for (key, _), (start, end) in zip(layers, depths, strict=True)]


def _slab(key: str, left: float, bottom: float, right: float, top: float) -> Shape:
    return Shape(rectangle(left, bottom, right, top), key, "void" if key == "gap" else "solid")


def _roof_and_floor(chamber: Chamber, left: float, right: float, height: float, own_layers: bool) -> list[Shape]:
    roof, floor = ("roof_layers", "floor_layers") if own_layers else ("layers", "layers")
    return [
        *(_slab(key, left, height + start, right, height + end) for key, start, end in _slabs(chamber, roof)),
        *(_slab(key, left, -end, right, -start) for key, start, end in _slabs(chamber, floor)),
    ]


def _load(centre: float, length: float, height: float, fill: float) -> Shape:
    """The space that holds the load, shrunk evenly to the load's volume."""
    scale = min(fill, 1.0) ** (1 / 3)
    return Shape(rectangle(centre - scale * length / 2, 0, centre + scale * length / 2, scale * height), "load")


def _zone_ends(inputs: Inputs) -> list[tuple[float, float]]:
    lengths = (float(inputs[f"{zone}.length"][0]) for zone in inputs.items("zones"))
    return list(pairwise(accumulate(lengths, initial=0.0)))


def tunnel_section(inputs: Inputs, firing: Firing, result: Result) -> Drawing:
    shapes, dimensions, labels = [], [], []
    length, pitch = result["tunnel_length"][0], inputs["pitch"][0]
    roof = max(float((chamber.height + chamber.thickness("roof_layers"))[0]) for chamber in firing.chambers)
    floor = max(float(chamber.thickness("floor_layers")[0]) for chamber in firing.chambers)
    for zone, chamber, (start, end) in zip(inputs.items("zones"), firing.chambers, _zone_ends(inputs), strict=True):
        height, heated = float(chamber.height[0]), result[f"{zone}.power"][0] > 0
        kind = ("heated zone", "hot") if heated else ("cooling zone", "void")
        shapes.append(Shape(rectangle(start, 0, end, height), *kind))  # type: ignore[arg-type]
        shapes += _roof_and_floor(chamber, start, end, height, own_layers=chamber.is_box)
        dimensions.append(Dimension((start, -floor - 0.03 * length), (end, -floor - 0.03 * length)))
        temperature = show(inputs[f"{zone}.temperature"][0], units.TEMPERATURE)
        labels.append(Label(((start + end) / 2, roof + 0.03 * length), temperature))
    lowest = min(float(chamber.height[0]) for chamber in firing.chambers)
    trays = int(length / pitch + 1e-9)
    if trays <= _MOST_TRAYS:
        shapes += [_load((tray + 0.5) * pitch, pitch, lowest, result["fill_fraction"][0]) for tray in range(trays)]
    return Drawing("Along the tunnel; trays move to the right", shapes, dimensions, labels, units.LONG_LENGTH)


def tunnel_plots(inputs: Inputs, firing: Firing, result: Result) -> list[Plot]:
    assert isinstance(firing.course, LoadHistory)
    time, _, load = firing.course.history
    zones, ends = inputs.items("zones"), np.ravel(_zone_ends(inputs))
    along, speed = Axis("Distance from the entrance", units.LONG_LENGTH), ends[-1] / result["residence_time"][0]
    bands = [Band(f"zone {number}", *span, f"zone {number}") for number, span in enumerate(_zone_ends(inputs), 1)]

    def stairs(name: str, values: list[Floats]) -> Series:
        return Series(name, ends, np.repeat(np.ravel(values), 2))

    temperatures = [
        stairs("Furnace", [inputs[f"{zone}.temperature"] for zone in zones]),
        Series("Load", time * speed, load),
        Series("Final temperature", ends[[0, -1]], np.repeat(firing.charge.target, 2), "limit"),
    ]
    powers = [
        stairs("Needed; below zero, cooling", [result[f"{zone}.power"] for zone in zones]),
        stairs("Lost through the lining", [result[f"{zone}.wall_loss"] for zone in zones]),
    ]
    return [
        Plot("Temperatures along the tunnel", along, TEMPERATURE_AXIS, temperatures, bands),
        Plot("Power of each zone", along, POWER_AXIS, powers, bands),
    ]


def batch_plots(inputs: Inputs, firing: Firing, result: Result) -> list[Plot]:
    charge, course, hot = firing.charge, firing.course, firing.hottest[0]
    plots, from_cold = [], inputs.word("operation") == "cold-batch"
    if isinstance(course, LoadHistory):
        time, furnace, load = course.history
    elif isinstance(course, HeatingPath):
        order = np.argsort(course.temperatures[:, 0], kind="stable")
        order = order[course.heats[order, 0] > 0]
        time = np.append(0, np.cumsum(course.durations(result["load_flux"])[order, 0]))
        load, furnace = np.append(charge.start, course.temperatures[order, 0]), np.full(len(time), hot)
        into_load = charge.area * np.minimum(result["load_flux"], firing.exchange.flux(furnace, load))
        losses = result["required_power"] - charge.area * result["load_flux"]
        series = [
            Series("Heaters", time, into_load + losses),
            Series("Into load and fixtures", time, into_load),
            Series("Installed", time[[0, -1]], np.repeat(result["installed_power"], 2), "limit"),
        ]
        plots.append(Plot("Power while the load heats", TIME_AXIS, POWER_AXIS, series))
    else:
        time, load = np.append(0, inputs["heating_time"]), np.append(charge.start, charge.target)
        furnace = np.append(inputs["ambient_temperature"] if from_cold else hot, hot)
    heated, end = time[-1], time[-1] + inputs["hold_time"][0]
    series = [
        Series("Furnace", np.append(time, end), np.append(furnace, hot)),
        Series("Load" if course else "Load, at the mean power", time, load),
        Series("Final temperature", [0, end], np.repeat(charge.target, 2), "limit"),
    ]
    series = series if "load" in inputs else series[:1]
    bands = [Band("hold", heated, end, "hold")] if end > heated else []
    return [Plot("Temperatures through the firing", TIME_AXIS, TEMPERATURE_AXIS, series, bands), *plots]
