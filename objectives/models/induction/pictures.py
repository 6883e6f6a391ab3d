"""One heater drawn to scale, with its temperatures and power through the cycle."""

import numpy as np

from objectives import units
from objectives.arrays import Floats, Records
from objectives.contract import Mesh, Result
from objectives.contract.details import Axis, Details, Dimension, Drawing, Map, Plot, Series, Shape, circle, rectangle
from objectives.models.induction import rz_field
from objectives.models.induction.coil import Coil
from objectives.models.induction.heater import Heater
from objectives.models.induction.radial import RADII, SHARES
from objectives.models.induction.rz_kernel import SECTION_SHARES

_MOST_TURNS_DRAWN = 120
_RADIUS = Axis("Distance from the axis", units.LENGTH)
_POSITION = Axis("Distance from the billet's middle", units.LENGTH)
_TEMPERATURE = Axis("Temperature", units.TEMPERATURE)
_MAP_COLUMNS, _MAP_ROWS = 81, 41


def lined_section(coil: Coil) -> Drawing:
    heater = coil.heater
    end, inside, bore = (float(size[0]) / 2 for size in (heater.coil_length, heater.coil_diameter, coil.bore))
    pitch, width, depth, wall = (float(size[0]) for size in (coil.pitch, coil.width, coil.depth, coil.wall))
    upper = [Shape(rectangle(-end, bore, end, inside), "lining")] if inside > bore else []
    if coil.turns[0] > _MOST_TURNS_DRAWN:
        upper.append(Shape(rectangle(-end, inside, end, inside + depth), "copper"))
    else:
        for left in -end + (pitch - width) / 2 + pitch * np.arange(coil.turns[0]):
            upper.append(Shape(rectangle(left, inside, left + width, inside + depth), "copper"))
            if min(width, depth) > 2 * wall:
                upper.append(
                    Shape(
                        rectangle(left + wall, inside + wall, left + width - wall, inside + depth - wall),
                        "water",
                        "water",
                    )
                )
    return _section(heater, upper, inside + depth)


def bare_section(heater: Heater, result: Result) -> Drawing:
    """The handbook's round tube at its true size, so that one that does not fit overlaps its neighbours."""
    length, inside = float(heater.coil_length[0]), float(heater.coil_diameter[0]) / 2
    turns, bore = float(result["turns"][0]), float(result["hydraulic_diameter"][0])
    tube = bore + 2 * float(heater.inputs["wall_thickness"][0])
    if turns > _MOST_TURNS_DRAWN:
        return _section(
            heater, [Shape(rectangle(-length / 2, inside, length / 2, inside + tube), "copper")], inside + tube
        )
    centres = [(length * ((turn + 0.5) / turns - 0.5), inside + tube / 2) for turn in range(int(turns))]
    upper = [Shape(circle(centre, tube, 20), "copper") for centre in centres]
    upper += [Shape(circle(centre, bore, 20), "water", "water") for centre in centres]
    return _section(heater, upper, inside + tube)


def _section(heater: Heater, upper: list[Shape], top: float) -> Drawing:
    sizes = (heater.coil_length, heater.coil_diameter, heater.billet_length, heater.billet_diameter)
    end, inside, face, radius = (float(size[0]) / 2 for size in sizes)
    lower = [Shape([(x, -y) for x, y in shape.points], shape.key, shape.style) for shape in upper]
    margin = 0.08 * max(end, top)
    beyond = max(end, face) + margin
    return Drawing(
        "Section along the axis",
        [*upper, *lower, Shape(rectangle(-face, -radius, face, radius), "billet", "hot")],
        [
            Dimension((-end, top + margin), (end, top + margin), "coil"),
            Dimension((-face, -top - margin), (face, -top - margin), "billet"),
            Dimension((beyond, -inside), (beyond, inside), "coil"),
            Dimension((-beyond, -radius), (-beyond, radius), "billet"),
        ],
    )


def cycle_plots(heater: Heater, moments: Records) -> list[Plot]:
    time, temperatures, clock = moments["time"], moments["temperatures"], Axis("Time", units.SECONDS)
    curves = [
        Series("Surface", time, temperatures[:, -1]),
        Series("Mean", time, temperatures @ SHARES),
        Series("Centre", time, temperatures[:, 0]),
        Series("Lining's face", time, moments["lining"]),
    ]
    curie = float(heater.material.number("curie_temperature")[0])
    if curie < temperatures.max():
        curves.append(Series("Curie point", [0, time[-1]], [curie, curie], "limit"))
    powers = [
        Series("At the terminals", time, moments["squared_current"] * moments["resistance"]),
        Series("Induced in the billet", time, moments["power"]),
        Series("Lost by the billet", time, moments["loss"]),
    ]
    radii = RADII * heater.billet_diameter[0] / 2
    picked = np.searchsorted(time, time[-1] * np.array([0.25, 0.5, 0.75, 1]))
    profiles = [
        Series(f"After {units.show(time[at], units.SECONDS, digits=3)}", radii, temperatures[at]) for at in picked
    ]
    power_factor = moments["resistance"] / np.hypot(moments["resistance"], moments["reactance"])
    return [
        Plot("Temperatures through the cycle", clock, _TEMPERATURE, curves),
        Plot("Power through the cycle", clock, Axis("Active power", units.ELECTRIC_POWER), powers),
        Plot("Temperature across the section", _RADIUS, _TEMPERATURE, profiles),
        Plot(
            "Power factor of the coil", clock, Axis("Power factor"), [Series("Without capacitors", time, power_factor)]
        ),
    ]


def lengthwise_plot(heater: Heater, temperatures: Floats) -> Plot:
    """The r-z solution's `temperatures` from the billet's middle to its end."""
    positions = rz_field.POSITIONS * heater.billet_length[0] / 2
    curves = [
        Series("Surface", positions, temperatures[:, -1]),
        Series("Mean", positions, temperatures @ SECTION_SHARES),
        Series("Centre", positions, temperatures[:, 0]),
    ]
    return Plot("Temperature along the billet after heating", _POSITION, _TEMPERATURE, curves)


def temperature_map(heater: Heater, temperatures: Floats) -> Map:
    """The r-z solution's `temperatures`, mirrored to the whole section and interpolated linearly to an even grid."""
    along, across = np.linspace(-1, 1, _MAP_COLUMNS), np.linspace(-1, 1, _MAP_ROWS)
    by_radius = np.array([np.interp(np.abs(along), rz_field.POSITIONS, line) for line in temperatures.T])
    values = np.column_stack([np.interp(np.abs(across), rz_field.RADII, line) for line in by_radius.T])
    xs, ys = along * heater.billet_length[0] / 2, across * heater.billet_diameter[0] / 2
    return Map("Temperature in the billet after heating", _POSITION, _RADIUS, _TEMPERATURE, xs, ys, values)


def _whole_length(positions: Floats, temperatures: Floats) -> tuple[Floats, Floats]:
    return np.r_[-positions[:0:-1], positions], np.vstack([temperatures[:0:-1], temperatures])


def fine_details(radii: Floats, positions: Floats, temperatures: Floats) -> Details:
    """From the `temperatures` of half the billet, on a grid of any size."""
    curves = [Series("Surface", positions, temperatures[:, -1]), Series("Centre", positions, temperatures[:, 0])]
    along, values = _whole_length(positions, temperatures)
    across, values = _whole_length(radii, values.T)
    field = Map("Isotherms in the billet", _POSITION, _RADIUS, _TEMPERATURE, along, across, values, has_contours=True)
    return Details(maps=[field], plots=[Plot("Temperature along the billet", _POSITION, _TEMPERATURE, curves)])


def fine_mesh(radii: Floats, positions: Floats, temperatures: Floats) -> Mesh:
    along, values = _whole_length(positions, temperatures)
    return Mesh.of_grid("billet", radii, along, values.T)


def hot_current(heater: Heater) -> Plot:
    """The current density in the hot state, which is the only state that the handbook method computes."""
    from scipy.special import jve

    radius = heater.billet_diameter[0] / 2
    radii = np.linspace(0, radius, 101)
    wave = (1 - 1j) / heater.skin_depth[0]
    density = np.abs(jve(1, wave * radii) / jve(1, wave * radius)) * np.exp(wave.real * (radii - radius))
    return Plot(
        "Current density in the hot billet",
        _RADIUS,
        Axis("Share of the surface's"),
        [Series("Current density", radii, density)],
    )
