"""What both arrangements read alike: the lamp, its power and the mirror's reflectance."""

from objectives.catalog.lamps import SHORT_ARC, TUBE
from objectives.contract import Inputs
from objectives.models.lamp_furnace.declarations import ARC, BANK

NEEDS = {BANK: TUBE, ARC: SHORT_ARC}


class Lamp:
    def __init__(self, inputs: Inputs) -> None:
        arrangement = inputs.word("arrangement")
        self.entries = inputs.entries("lamp", "lamps")
        self.fits = self.entries.where(lambda entry: entry.values.keys() >= set(NEEDS[arrangement]))
        self.max_power = self.entries.number("max_power")
        self.power = inputs.get("lamp_power", self.max_power)
        self.radiated = self.power * self.entries.number("radiant_efficiency")
        self.envelope = self.entries.number("envelope_diameter")
        self.opaque = self.entries.where(lambda entry: entry.values.get("emission") == "surface")
        self.reflectance = inputs["reflectance"]
