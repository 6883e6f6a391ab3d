"""A batch of hot zones: sizes from the melt outwards, masses, and the resistance of heater and leads."""

import numpy as np

from objectives.arrays import Floats, Numbers
from objectives.contract import Inputs
from objectives.models.czochralski.declarations import DEFAULT_LAYERS, PACKS

MELT_DENSITY, CRYSTAL_DENSITY, QUARTZ_DENSITY = 2560.0, 2330.0, 2200.0
_DEFAULT_EMISSIVITY = 0.8
_PEDESTAL_PLAY = 0.01
_LEAST_SIZE = 1e-5
"""A part that has no room is computed with this size [m], and breaks the limit `buildable`."""
_LEAST_SQUARES = 0.1


def disc(diameter: Floats) -> Floats:
    return np.pi / 4 * diameter**2


def ring(outer: Floats, inner: Floats) -> Floats:
    return np.maximum(disc(outer) - disc(inner), _LEAST_SIZE**2)


def exchange_area(
    inner_area: Floats, inner_emissivity: Floats, outer_area: Floats, outer_emissivity: Numbers
) -> Floats:
    """The black area [m²] that radiates as much as a grey surface does to one that encloses it."""
    return inner_area / (1 / inner_emissivity + inner_area / outer_area * (1 / outer_emissivity - 1))


class Material:
    """The properties of one part's material. Emissivity is read at the melt's temperature."""

    def __init__(self, inputs: Inputs, path: str) -> None:
        self.path = path
        self.entries = entries = inputs.entries(path, "materials")
        self.density = entries.number("density")
        self.conductivity, self.specific_heat = entries.curve("conductivity"), entries.curve("specific_heat")
        self.emissivity = np.minimum(entries.curve("emissivity", _DEFAULT_EMISSIVITY)(inputs["melt_temperature"]), 1.0)
        self.max_temperature = entries.number("max_temperature", np.inf)


class Pack:
    """The insulation of the side or of one end."""

    def __init__(self, inputs: Inputs, name: str) -> None:
        self.name, self.material = name, Material(inputs, f"{name}.material")
        pitch = self.material.entries.number("layer_pitch")
        self.is_stack = ~np.isnan(pitch)
        stated = inputs.get(f"{name}.thickness", DEFAULT_LAYERS[name] * np.where(self.is_stack, pitch, 0.01))
        self.stated_count = inputs.get(f"{name}.layer_count", np.rint(stated / pitch))
        self.count = np.where(self.is_stack, np.maximum(self.stated_count, 2.0), np.nan)
        self.thickness = np.where(self.is_stack, self.count * pitch, stated)


class Zone:
    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        self.graphite = Material(inputs, "graphite")
        self.packs = self.side, self.bottom, self.top = tuple(Pack(inputs, name) for name in PACKS)

        crucible, self.heater_height = inputs["crucible_diameter"], inputs["heater_height"]
        self.melt_diameter = np.maximum(crucible - 2 * inputs["crucible_thickness"], _LEAST_SIZE)
        self.susceptor_diameter = crucible + 2 * inputs["susceptor_thickness"]
        self.bore = self.susceptor_diameter + 2 * inputs["heater_gap"]
        self.heater_diameter = self.bore + 2 * inputs["heater_thickness"]
        self.inner_diameter = self.heater_diameter + 2 * inputs["insulation_gap"]
        self.outer_diameter = self.inner_diameter + 2 * self.side.thickness
        self.inner_height = self.heater_height + inputs["end_clearance"]
        self.outer_height = self.inner_height + self.top.thickness + self.bottom.thickness
        self.opening = inputs.get("opening_diameter", self.bore)
        self.hole = inputs["pedestal_diameter"] + _PEDESTAL_PLAY
        self.wall_area = np.pi * inputs["chamber_diameter"] * inputs["chamber_height"]
        self.pedestal_area = 0.75 * disc(inputs["pedestal_diameter"])
        self.melt_depth = inputs["charge_mass"] / (MELT_DENSITY * disc(self.melt_diameter))
        self.crystal_length = inputs["charge_mass"] / (CRYSTAL_DENSITY * disc(inputs["crystal_diameter"]))

        slots, slot = inputs["slot_count"], inputs["slot_width"]
        self.strip_width = np.pi * (self.bore + self.heater_diameter) / (2 * slots) - slot
        width = np.maximum(self.strip_width, _LEAST_SIZE)
        self.heater_face = slots * width * (self.heater_height + slot)
        # Two parallel paths of N/2 strips each; turning the corners saves one square a strip.
        squares = (self.heater_height + slot) / width - 1
        self.resistivity = self.graphite.entries.curve("resistivity")(inputs["melt_temperature"])
        sheet_resistance = self.resistivity / inputs["heater_thickness"]
        self.heater_resistance = sheet_resistance * slots / 4 * np.maximum(squares, _LEAST_SQUARES)
        self.lead_resistance = self.resistivity * inputs["lead_length"] / inputs["lead_area"]
        self.buildable = (
            (np.minimum(self.melt_diameter, self.strip_width) > _LEAST_SIZE)
            & (squares >= _LEAST_SQUARES)
            & (np.maximum(self.opening, self.hole) < self.inner_diameter)
        )

        height, density = inputs["crucible_height"], self.graphite.density
        self.quartz_mass = QUARTZ_DENSITY * inputs["crucible_thickness"] * cup_area(crucible, height)
        self.susceptor_mass = density * inputs["susceptor_thickness"] * cup_area(self.susceptor_diameter, height)
        self.pedestal_mass = density * self.pedestal_area * inputs["pedestal_length"]
        self.heater_mass = density * self.heater_face * inputs["heater_thickness"]
        volumes = (
            ring(self.outer_diameter, self.inner_diameter) * self.outer_height,
            ring(self.inner_diameter, self.hole) * self.bottom.thickness,
            ring(self.inner_diameter, self.opening) * self.top.thickness,
        )
        self.pack_masses = [pack.material.density * volume for pack, volume in zip(self.packs, volumes, strict=True)]

    def heater_to_side(self) -> Floats:
        """Exchange area [m²] for radiation from the heater to the side insulation."""
        heater, side = (
            np.pi * self.heater_diameter * self.heater_height,
            np.pi * self.inner_diameter * self.inner_height,
        )
        return exchange_area(heater, self.graphite.emissivity, side, self.side.material.emissivity)

    def side_to_wall(self, height: Floats) -> Floats:
        """Exchange area [m²] for radiation from side insulation of this height to the vessel."""
        side = np.pi * self.outer_diameter * height
        return exchange_area(side, self.side.material.emissivity, self.wall_area, self.inputs["wall_emissivity"])


def cup_area(diameter: Floats, height: Floats) -> Floats:
    return np.pi * diameter * height + disc(diameter)
