"""A row of tubular lamps over a rectangle: its outputs and limits."""

import numpy as np

from objectives.arrays import Floats, Numbers
from objectives.contract import Inputs, Result
from objectives.models.lamp_furnace import tubes
from objectives.models.lamp_furnace.lamp import Lamp
from objectives.numerics.kernels import records
from objectives.physics.beams import uniformity, unit_nodes


class Bank:
    def __init__(self, inputs: Inputs, lamp: Lamp) -> None:
        self.inputs, self.lamp = inputs, lamp
        self.count, self.pitch = np.rint(inputs["lamp_count"]), inputs["lamp_pitch"]
        self.edge_ratio = np.where(self.count > 2, inputs["edge_power_ratio"], 1.0)
        self.lamps_worth = self.count + 2 * (self.edge_ratio - 1)
        """The whole row's power over that of an inner lamp."""
        self.length = lamp.entries.number("arc_length", 1.0)
        self.distance, self.gap = inputs["distance"], inputs["reflector_gap"]
        self.has_reflector = lamp.reflectance > 0
        self.rows = records(
            tubes.ROW,
            count=self.count,
            pitch=self.pitch,
            edge_ratio=self.edge_ratio,
            opaque=lamp.opaque.astype(float),
            half_length=self.length / 2,
            radiated_per_length=lamp.radiated / self.length,
            distance=self.distance,
            gap=self.gap,
            reflectance=lamp.reflectance,
            target_end=inputs["target_length"] / 2,
            target_side=inputs["target_width"] / 2,
        )

    def flux(self, x: Numbers, y: Numbers) -> Floats:
        """The flux on the target's plane, for the first design."""
        return np.asarray(tubes.flux(self.rows[0], x, y))


def add_bank(inputs: Inputs, lamp: Lamp, result: Result) -> None:
    bank, length, width = Bank(inputs, lamp), inputs["target_length"], inputs["target_width"]
    extremes = inputs.wants("peak_flux", "flux_uniformity")
    fluxes, scratch = np.zeros((5, inputs.size)), np.empty((2, tubes.STEPS_PER_PITCH * int(bank.count.max()) + 2))
    tubes.survey(inputs.size, bank.rows, extremes, *unit_nodes(tubes.NODES), scratch, fluxes)
    result["mean_flux"], result["center_flux"], result["mirror_flux"], highest, lowest = fluxes
    if extremes:
        result["peak_flux"], result["flux_uniformity"] = highest, uniformity(lowest, highest)
    result["target_power"] = result["mean_flux"] * length * width
    result["electric_power"] = lamp.power * bank.lamps_worth
    result.limit("lamp_power", lamp.power, max=lamp.max_power / np.maximum(bank.edge_ratio, 1.0))
    result.limit("lamp_count", inputs["lamp_count"], min=1.0, max=40.0)
    between = np.where(bank.count > 1, bank.pitch - lamp.envelope, np.inf)
    behind = np.where(bank.has_reflector, bank.gap - 0.75 * lamp.envelope, np.inf)
    room = np.minimum(bank.distance - lamp.envelope, np.minimum(between, behind))
    result.limit("lamp_clearance", room, min=0.0, scale=lamp.envelope)
    result.mark_unused("lamp_pitch", bank.count == 1, "there is only one lamp")
    result.mark_unused("edge_power_ratio", bank.count <= 2, "all lamps are at an edge")
    result.mark_unused("reflector_gap", ~bank.has_reflector, "there is no reflector")
