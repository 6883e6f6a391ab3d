"""One solar furnace drawn to scale, with its axis upright and the mirror's vertex at the origin."""

import numpy as np

from objectives import units
from objectives.contract import Result
from objectives.contract.details import Axis, Dimension, Drawing, Label, Plot, Point, Series, Shape, rectangle
from objectives.models.solar_furnace.dish import Dish
from objectives.models.solar_furnace.receiver import Receiver


def _numbers(dish: Dish, *names: str) -> list[float]:
    return [float(dish.inputs.get(name, 0.0)[0]) for name in names]


def _receiver_shapes(dish: Dish, level: float) -> list[Shape]:
    """From the aperture's plane at `level` upward. Wall thicknesses are only for show."""
    aperture, width, depth = _numbers(dish, "aperture_diameter", "cavity_diameter", "cavity_depth")
    radius, shapes = aperture / 2, []
    if "light_guide" in dish.inputs:
        (length,) = _numbers(dish, "light_guide.length")
        shapes.append(Shape(rectangle(-radius, level, radius, level + length), "light guide"))
        level += length
    if dish.inputs.word("receiver") == "flat":
        return [*shapes, Shape(rectangle(-radius, level, radius, level + radius / 2), "receiver", "hot")]
    half, top = width / 2, level + depth
    wall = [(-radius, level), (-half, level), (-half, top), (half, top), (half, level), (radius, level)]
    return [*shapes, Shape(rectangle(-half, level, half, top), "cavity", "hot"), Shape(wall, "cavity wall", "line")]


def whole_furnace(dish: Dish) -> Drawing:
    diameter, focal_length, defocus, hole = _numbers(
        dish, "mirror_diameter", "focal_length", "defocus", "shade_diameter"
    )
    rim, plane, depth = diameter / 2, focal_length + defocus, float(dish.depth[0])
    shade, back = min(float(dish.shade[0]) / 2, rim), 0.012 * diameter
    receiver = _receiver_shapes(dish, plane)
    top = max(y for shape in receiver for _, y in shape.points)
    sky = max(depth, top) + 0.12 * diameter

    def on_mirror(radius: float) -> Point:
        return radius, radius**2 / (4 * focal_length)

    face = [on_mirror(radius) for radius in np.linspace(-rim, rim, 61)]
    shapes = [Shape([*face, *((x, y - back) for x, y in reversed(face))], "mirror")]
    for radius in np.linspace(shade, rim, 4)[1:]:
        for x, y in (on_mirror(-radius), on_mirror(radius)):
            landing = (-x * defocus / (focal_length - y), plane) if y < min(plane, focal_length) else (0, focal_length)
            shapes.append(Shape([(x, sky), (x, y), landing], "sunlight", "dashed"))
    if hole > 0:
        shapes.append(Shape([(-shade, plane), (shade, plane)], "shade", "line"))
    return Drawing(
        "Mirror and receiver",
        [*shapes, *receiver],
        [
            Dimension((-rim, -0.08 * diameter), (rim, -0.08 * diameter), "diameter"),
            Dimension((1.15 * rim, 0), (1.15 * rim, focal_length), "focal length"),
            Dimension((-1.15 * rim, 0), (-1.15 * rim, depth), "depth"),
        ],
        [Label((0, top + 0.05 * diameter), "receiver")],
    )


def close_up(dish: Dish, result: Result) -> Drawing:
    """The receiver with the cone of light, measured from the aperture's plane; of a guide, only the entrance."""
    aperture, defocus, width, depth = _numbers(dish, "aperture_diameter", "defocus", "cavity_diameter", "cavity_depth")
    radius, spot = aperture / 2, float(result["spot_diameter"][0]) / 2
    size = max(radius, spot, width / 2 if dish.inputs.word("receiver") == "cavity" else 0.0)
    slope = float(np.tan(min(result["rim_angle"][0], np.radians(80))))
    start = min(-defocus, 0.0) - 0.6 * size / max(slope, 1.0)
    rays = [
        Shape([(side * (start + defocus) * slope, start), (side * defocus * slope, 0)], "rays from the rim", "dashed")
        for side in (-1, 1)
    ]
    measures = [
        Dimension((-radius, start - 0.15 * size), (radius, start - 0.15 * size), "aperture"),
        Dimension((-spot, start - 0.4 * size), (spot, start - 0.4 * size), "90 % spot"),
    ]
    body = _receiver_shapes(dish, 0.0)
    if "light_guide" in dish.inputs:
        body = [Shape(rectangle(-radius, 0, radius, min(aperture, body[0].points[2][1])), "light guide")]
    elif dish.inputs.word("receiver") == "cavity":
        beside, above = width / 2 + 0.2 * size, depth + 0.2 * size
        measures.append(Dimension((-width / 2, above), (width / 2, above), "diameter"))
        measures.append(Dimension((beside, 0), (beside, depth), "depth"))
    if defocus:
        measures.append(Dimension((-1.2 * size, -defocus), (-1.2 * size, 0), "defocus"))
    return Drawing("At the focus", [*body, *rays], measures)


def power_against_temperature(receiver: Receiver, result: Result) -> Plot:
    surface, working = receiver.surface, result["working_temperature"]
    temperatures = np.linspace(surface.ambient[0], result["stagnation_temperature"][0], 50)
    useful = receiver.absorptance * result["delivered_power"] - receiver.area * surface.loss(temperatures)
    return Plot(
        "Useful power against temperature",
        Axis("Receiver temperature", units.TEMPERATURE),
        Axis("Useful power", units.POWER),
        [
            Series("Useful power", temperatures, useful),
            Series("Working point", working, result["useful_power"], "points"),
        ],
    )
