"""The wire, ribbon or ceramic that carries the current: its material, its section and its resistance."""

from functools import cached_property

import numpy as np

from objectives.arrays import Bools, Floats, Numbers
from objectives.contract import Entries, Inputs
from objectives.errors import InputError
from objectives.models.heater.forms import Form
from objectives.units import celsius

LEAD_TEMPERATURE = celsius(700)
"""The mean temperature along the cold ends of a MoSi2 element."""
_WIDEST_BORE = 0.999
"""A bore that leaves no wall is refused, and is computed as this share of the diameter."""


class Conductor:
    """The thickness and the width of a round conductor are both its diameter."""

    def __init__(self, inputs: Inputs, form: Form) -> None:
        self.inputs, self.form = inputs, form
        self.is_ceramic = form.kind == "ceramic"
        self.bore: Numbers = 0.0
        """The inside diameter of a graphite tube."""
        self._families: dict[tuple[str, ...], Bools] = {}
        if self.is_ceramic:
            self.alloy = self.element.linked("alloy", "alloys", inputs.catalog)
        else:
            self.alloy = inputs.entries("alloy", "alloys")
        self.resistivity = self.alloy.curve("resistivity")
        if form.kind == "ribbon":
            self.thickness, self.width = self._stock_or_own(
                "ribbon_size", "ribbon-2x20mm", thickness="ribbon_thickness", width="ribbon_width"
            )
            self.section = self.thickness * self.width
            self.perimeter = 2 * (self.thickness + self.width)
            return
        if self.is_ceramic:
            self.thickness = self.element.number("diameter")
        else:
            (self.thickness,) = self._stock_or_own("wire_size", "awg-14", diameter="wire_diameter")
        self.width = self.thickness
        self.section = np.pi / 4 * self.thickness**2
        if form.kind == "wire" and (bore := inputs["bore_diameter"]).any():
            self.bore = np.where(self.is_of("graphite"), bore, 0.0)
            self.section = self.section - np.pi / 4 * np.minimum(self.bore, _WIDEST_BORE * self.thickness) ** 2
        self.perimeter = np.pi * self.thickness

    def is_of(self, *families: str) -> Bools:
        """Whether each design's alloy is in one of these families. Callers must not change the array."""
        if families not in self._families:
            self._families[families] = self.alloy.where(lambda entry: entry.values["family"] in families)
        return self._families[families]

    @cached_property
    def element(self) -> Entries:
        return self.inputs.entries("element", "elements")

    def _stock_or_own(self, stock: str, example: str, **own: str) -> list[Floats]:
        """Dimensions from the size named by the input `stock`, or else from the inputs in `own`."""
        inputs, either = self.inputs, f'Give either {stock}, such as "{example}", or {" and ".join(own.values())}.'
        for path in own.values():
            if stock in inputs and path in inputs:
                raise InputError(path, f"it cannot be given together with {stock}", either)
            if stock not in inputs and path not in inputs:
                key = path if any(other in inputs for other in own.values()) else stock
                cause = f'it is missing, and form = "{self.form.name}" needs it'
                if "element" in inputs or self.is_of("sic", "mosi2").all():
                    either += ' For ceramic elements, set form = "sic-rod" or "mosi2-u" instead, and name the element.'
                raise InputError(key, cause, either)
        if stock in inputs:
            return [inputs.entries(stock, "sizes").number(key) for key in own]
        return [inputs[path] for path in own.values()]

    @cached_property
    def rod_resistance(self) -> Floats:
        """Resistance [Ω] of a SiC rod, the middle of the catalog's range. NaN for other elements."""
        middle = (self.element.number("min_resistance") + self.element.number("max_resistance")) / 2
        return np.where(self.is_of("sic"), middle, np.nan)

    @cached_property
    def rod_tolerance(self) -> tuple[Numbers, Numbers]:
        """The least and the greatest resistance of a new SiC rod, over the middle one. NaN for other elements."""
        if not self.is_ceramic:
            return np.nan, np.nan
        least, most = (self.element.number(key) / self.rod_resistance for key in ("min_resistance", "max_resistance"))
        return least, most

    @cached_property
    def hot_lead_resistance(self) -> Floats:
        return self._lead_resistance(LEAD_TEMPERATURE)

    def _lead_resistance(self, temperature: Numbers) -> Floats:
        """Resistance [Ω] of both cold ends of a ceramic element."""
        section = np.pi / 4 * self.element.number("lead_diameter") ** 2
        return self.resistivity(temperature) * 2 * self.element.number("lead_length") / section

    def resistance_at(self, temperature: Numbers, length: Floats) -> Floats:
        """Resistance R = ρ·l/S [Ω] of one element at `temperature` [K], with the cold ends of a ceramic one."""
        resistance = self.resistivity(temperature) * length / self.section
        if not self.is_ceramic:
            return resistance
        leads = self._lead_resistance(np.minimum(temperature, LEAD_TEMPERATURE))
        return np.where(np.isnan(self.rod_resistance), resistance + leads, self.rod_resistance)
