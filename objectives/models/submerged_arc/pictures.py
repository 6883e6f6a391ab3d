"""One arc furnace drawn to scale, with its characteristics by tap."""

import numpy as np

from objectives import units
from objectives.contract import Inputs, Result
from objectives.contract.details import Axis, Dimension, Drawing, Label, Plot, Point, Series, Shape, circle, rectangle
from objectives.models.lining.explanation.pictures import layer_edges
from objectives.models.lining.model import MODEL as LINING
from objectives.models.lining.shell import Shell
from objectives.models.submerged_arc import linings
from objectives.models.submerged_arc.declarations import KILOAMPERE, MEGAWATT, MILLIOHM
from objectives.models.submerged_arc.taps import Characteristics

_Layer = tuple[str, float, float]


def _layers(inputs: Inputs, part: str, result: Result) -> list[_Layer]:
    """Each with its key and the depths of its faces."""
    if f"{part}_layers" not in inputs:
        return [("lining", 0.0, float(result["wall_thickness"][0]))] if part == "wall" else []
    face = Shell(LINING.complete(linings.lining_inputs(inputs, part, result))).faces[0]
    return [
        ("gap" if layer.kind == "gap" else layer.material.at(0).id, start, end)
        for layer, start, end in layer_edges(face)
    ]


def _layer(points: list[Point], key: str) -> Shape:
    return Shape(points, key, "void" if key == "gap" else "solid")


def drawings(inputs: Inputs, result: Result) -> list[Drawing]:
    size = {name: float(values[0]) for name, values in result.outputs.items()}
    wall, hearth = (_layers(inputs, part, result) for part in ("wall", "hearth"))
    spacing = size["electrode_spacing"]
    if inputs.word("bath_shape") == "round":
        section = _section(
            size, wall, hearth, size["bath_diameter"], [-spacing / 2, spacing / 2], size["electrode_diameter"]
        )
        return [_round_plan(size, wall), section]
    count = int(size["electrode_count"])
    axes = [spacing * (number - (count - 1) / 2) for number in range(count)]
    section = _section(size, wall, hearth, size["bath_length"], axes, size["electrode_thickness"])
    return [_rectangular_plan(size, wall, axes), section]


def _round_plan(size: dict[str, float], wall: list[_Layer]) -> Drawing:
    bath, shell, pitch = (size[f"{name}_diameter"] for name in ("bath", "shell", "pitch_circle"))
    axes = [(pitch / 2 * np.cos(angle), pitch / 2 * np.sin(angle)) for angle in np.radians([90, 210, 330])]
    pitch_circle = circle((0, 0), pitch)
    return Drawing(
        "Plan",
        [
            *(_layer(circle((0, 0), bath + 2 * end), key) for key, _, end in wall[::-1]),
            Shape(circle((0, 0), bath), "bath", "hot"),
            *(Shape(circle(axis, size["electrode_diameter"]), "electrodes") for axis in axes),
            Shape([*pitch_circle, pitch_circle[0]], "pitch circle", "dashed"),
        ],
        [
            Dimension(axes[1], axes[2]),
            Dimension((-bath / 2, -0.57 * shell), (bath / 2, -0.57 * shell), "bath"),
            Dimension((-shell / 2, 0.57 * shell), (shell / 2, 0.57 * shell), "shell"),
        ],
    )


def _rectangular_plan(size: dict[str, float], wall: list[_Layer], axes: list[float]) -> Drawing:
    x, y, a, b = (size[name] / 2 for name in ("bath_length", "bath_width", "electrode_thickness", "electrode_width"))
    outer_x, outer_y = size["shell_length"] / 2, size["shell_width"] / 2
    step = 0.1 * max(outer_x, outer_y)
    return Drawing(
        "Plan",
        [
            *(_layer(rectangle(-x - end, -y - end, x + end, y + end), key) for key, _, end in wall[::-1]),
            Shape(rectangle(-x, -y, x, y), "bath", "hot"),
            *(Shape(rectangle(axis - a, -b, axis + a, b), "electrodes") for axis in axes),
        ],
        [
            Dimension((-x, -outer_y - step), (x, -outer_y - step), "bath"),
            Dimension((-outer_x, outer_y + step), (outer_x, outer_y + step), "shell"),
            Dimension((-outer_x - step, -y), (-outer_x - step, y), "bath"),
            Dimension((outer_x + step, -outer_y), (outer_x + step, outer_y), "shell"),
        ],
    )


def _section(
    size: dict[str, float], wall: list[_Layer], hearth: list[_Layer], span: float, axes: list[float], electrode: float
) -> Drawing:
    """In a round bath, two of the three electrodes are projected on the cut."""
    x, depth = span / 2, size["bath_depth"]
    outer, tip = x + size["wall_thickness"], depth - size["electrode_immersion"]
    top, step = depth + 0.6 * size["electrode_diameter"], 0.1 * outer
    bottom = -hearth[-1][2] if hearth else 0.0
    return Drawing(
        "Section",
        [
            *(_layer(rectangle(-outer, -end, outer, -start), key) for key, start, end in hearth),
            *(
                _layer(rectangle(side * (x + start), 0, side * (x + end), depth), key)
                for key, start, end in wall
                for side in (-1, 1)
            ),
            Shape(rectangle(-x, 0, x, depth), "bath", "hot"),
            *(Shape(rectangle(axis - electrode / 2, tip, axis + electrode / 2, top), "electrodes") for axis in axes),
        ],
        [
            Dimension((-outer - step, 0), (-outer - step, depth), "depth"),
            Dimension((outer + step, tip), (outer + step, depth), "immersion"),
            Dimension((axes[0], top + step), (axes[1], top + step), "spacing"),
            *([Dimension((outer + step, bottom), (outer + step, 0), "hearth")] if hearth else []),
        ],
        [] if hearth else [Label((0, -step), "hearth: no layers given")],
    )


def tap_plots(taps: Characteristics, nominal: Characteristics) -> list[Plot]:
    """Against the circuit's whole resistance, as the guide's section 4 draws them."""

    def plot(title: str, y: Axis, **names: str) -> Plot:
        curves = [Series(label, taps.total_resistance, getattr(taps, name)) for name, label in names.items()]
        own = [getattr(nominal, name)[0] for name in names]
        design = Series("Nominal voltage", [nominal.total_resistance[0]] * len(own), own, "points")
        return Plot(title, Axis("Total resistance R + r", MILLIOHM), y, [*curves, design])

    return [
        plot(
            "Powers by tap",
            Axis("Power", MEGAWATT),
            apparent_power="Apparent (MVA)",
            active_power="Active",
            useful_power="Useful",
            electrical_loss="Electrical loss",
        ),
        plot("Power factor and efficiency by tap", Axis("Ratio"), power_factor="Power factor", efficiency="Efficiency"),
        plot("Secondary voltage by tap", Axis("Line voltage", units.VOLTAGE), voltage="Voltage"),
        plot("Electrode current by tap", Axis("Current", KILOAMPERE), current="Current"),
    ]
