"""One lamp furnace drawn to scale, and the flux under a bank."""

import numpy as np

from objectives import units
from objectives.contract.details import (
    Axis,
    Band,
    Details,
    Dimension,
    Drawing,
    Label,
    Map,
    Plot,
    Series,
    Shape,
    circle,
    rectangle,
)
from objectives.models.lamp_furnace.bank import Bank
from objectives.models.lamp_furnace.ellipsoid import Ellipsoid
from objectives.models.light_spot import FLUX


def bank_pictures(bank: Bank) -> Details:
    length, width = bank.inputs["target_length"][0], bank.inputs["target_width"][0]

    # Enough points to show the ripple between the lamps.
    points = 2 * int(np.clip(3 * width / max(bank.distance[0], bank.pitch[0] / 2), 30, 100)) + 1
    xs, ys = np.linspace(-length / 2, length / 2, 41), np.linspace(-width / 2, width / 2, points)
    along, across, axis = (
        np.linspace(-0.7, 0.7, 101) * length,
        np.linspace(-0.7, 0.7, 281) * width,
        Axis("Incident flux", FLUX),
    )
    x_axis, y_axis = Axis("Along the lamps", units.LENGTH), Axis("Across the lamps", units.LENGTH)
    plots = [
        Plot(
            "Flux across the lamps",
            y_axis,
            axis,
            [
                Series("At mid-length", across, bank.flux(0.0, across)),
                Series("At the target's end", across, bank.flux(length / 2, across)),
            ],
            [Band("target", -width / 2, width / 2, "target")],
        ),
        Plot(
            "Flux along the lamps",
            x_axis,
            axis,
            [
                Series("On the centre line", along, bank.flux(along, 0.0)),
                Series("At the target's side", along, bank.flux(along, width / 2)),
            ],
            [Band("target", -length / 2, length / 2, "target")],
        ),
    ]
    field = Map("Flux on the target", x_axis, y_axis, axis, xs, ys, bank.flux(xs, ys[:, None]))
    return Details([_bank_section(bank), _bank_plan(bank)], plots, [field])


def _lamp_places(bank: Bank) -> list[tuple[float, str]]:
    """Each lamp's position across the row, and its key."""
    last = int(bank.count[0]) - 1
    outer = "outer lamps" if bank.edge_ratio[0] != 1 else "lamps"
    return [((lamp - last / 2) * bank.pitch[0], outer if lamp in (0, last) else "lamps") for lamp in range(last + 1)]


def _bank_section(bank: Bank) -> Drawing:
    height, gap, envelope = bank.distance[0], bank.gap[0], bank.lamp.envelope[0]
    half, places = bank.inputs["target_width"][0] / 2, _lamp_places(bank)
    reach = max(half, places[-1][0] + envelope / 2)
    shapes = [Shape(rectangle(-half, -0.03 * reach, half, 0), "target", "hot")]
    shapes += [Shape(circle((place, height), envelope, 32), key) for place, key in places]
    measures = [
        Dimension((-half, -0.15 * reach), (half, -0.15 * reach), "target width"),
        Dimension((1.15 * reach, 0), (1.15 * reach, height), "distance"),
    ]
    top = height + envelope / 2
    if bank.has_reflector[0]:
        top = height + gap
        shapes.append(Shape(rectangle(-1.1 * reach, top, 1.1 * reach, top + 0.02 * reach), "reflector"))
        measures.append(Dimension((-1.2 * reach, height), (-1.2 * reach, top), "gap"))
    if len(places) > 1:
        measures.append(Dimension((places[0][0], top + 0.12 * reach), (places[1][0], top + 0.12 * reach), "pitch"))
    return Drawing("Section across the lamps", shapes, measures)


def _bank_plan(bank: Bank) -> Drawing:
    x, y = bank.inputs["target_length"][0] / 2, bank.inputs["target_width"][0] / 2
    end, radius, places = bank.length[0] / 2, bank.lamp.envelope[0] / 2, _lamp_places(bank)
    tubes = [Shape(rectangle(-end, place - radius, end, place + radius), key) for place, key in places]
    level = max(y, places[-1][0] + radius) + 0.12 * max(x, y, end)
    outline = rectangle(-x, -y, x, y)
    return Drawing(
        "Plan",
        [Shape(outline, "target", "hot"), *tubes, Shape([*outline, outline[0]], "target's edge", "dashed")],
        [Dimension((-end, level), (end, level), "lit length"), Dimension((-x, -level), (x, -level), "target length")],
    )


def arc_section(mirror: Ellipsoid) -> Drawing:
    """The axis runs to the right from the vertex."""
    inputs, near, far = mirror.inputs, mirror.near[0], mirror.far[0]
    diameter = min(inputs["mirror_diameter"][0], mirror.widest[0])
    diameters = np.linspace(min(inputs["hole_diameter"][0], diameter), diameter, 60)
    face = list(zip(mirror.depth(diameters), diameters / 2, strict=True))
    shell = [*face, *((x - 0.01 * far, y + 0.01 * far * (2 * y / diameter) ** 2) for x, y in reversed(face))]
    shapes = [Shape([(x, side * y) for x, y in shell], "mirror") for side in (-1, 1)]
    shapes.append(Shape(circle((near, 0), mirror.lamp.envelope[0]), "bulb", "void"))
    if mirror.exists[0]:
        angles = np.linspace(mirror.first[0], mirror.last[0], 3)
        for angle, way in zip(angles, mirror.rays(np.cos(angles)[None])[0][0], strict=True):
            x, y = near - way * np.cos(angle), way * np.sin(angle)
            shapes += [Shape([(near, 0), (x, side * y), (far, 0)], "light", "dashed") for side in (-1, 1)]
    radius, rim, step = inputs["target_diameter"][0] / 2, diameter / 2, 0.08 * max(far, diameter)
    shapes.append(Shape(circle((near, 0), mirror.arc_diameter[0], 16), "arc and target", "hot"))
    shapes.append(Shape(rectangle(far, -radius, far + 0.01 * far, radius), "arc and target", "hot"))
    return Drawing(
        "Section along the axis",
        shapes,
        [
            Dimension((-step, -rim), (-step, rim), "diameter"),
            Dimension((0, -rim - step), (near, -rim - step), "near focus"),
            Dimension((0, -rim - 2 * step), (far, -rim - 2 * step), "far focus"),
            Dimension((face[-1][0], rim + step), (far, rim + step), "working distance"),
        ],
        [Label((far, radius + 0.6 * step), "target")],
    )
