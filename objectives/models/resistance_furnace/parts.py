"""What the furnace hands to the lining, heater and vacuum models, and what it does with their results."""

from dataclasses import dataclass, replace

import numpy as np

from objectives.arrays import Bools, Floats
from objectives.contract import Inputs, Model, Present, Result, Value, merge
from objectives.errors import InputError, join
from objectives.models.heater import without_wire
from objectives.models.heater.model import MODEL as HEATER
from objectives.models.heater.supply import GLOW_VOLTAGE
from objectives.models.lining.model import MODEL as LINING
from objectives.models.resistance_furnace import mounting
from objectives.models.resistance_furnace.chamber import Chamber
from objectives.models.resistance_furnace.firing import cycles_per_year
from objectives.models.resistance_furnace.inputs import MONEY
from objectives.models.resistance_furnace.load.charge import atmosphere_of

_ALTERNATIVES = (
    ({"wire_size"}, {"wire_diameter"}),
    ({"ribbon_size"}, {"ribbon_thickness", "ribbon_width"}),
    ({"coil_ratio"}, {"mandrel_diameter"}),
    ({"pitch_ratio"}, {"groove_length", "laps"}),
    ({"outer_coefficient"}, {"outer_temperature"}),
)
"""Two ways to say one thing. A zone that uses one drops the furnace's use of the other."""
_DEFAULT_FORM = "spiral-groove"
_LEAST_POWER = 0.01


@dataclass(frozen=True)
class Part:
    """A nested model, as it was evaluated."""

    prefix: str
    model: Model
    inputs: Inputs
    result: Result


def heater_cost(heater: Result) -> Floats:
    """The cost of the elements with their leads and their supply. Without a wire, only a supply has a cost."""
    priced = heater.outputs.get("cost", heater.outputs.get("supply.cost", np.zeros(heater.size)))
    return priced + np.nan_to_num(heater.outputs.get("lead_cost", 0.0))


class Parts:
    """Evaluates the nested models into the furnace's result. `zone` is a zone's path, or empty for a batch furnace."""

    def __init__(self, inputs: Inputs, result: Result) -> None:
        self.inputs, self.result = inputs, result
        self.evaluated: list[Part] = []

    def chamber(self, zone: str = "", **supplied: Value) -> Chamber:
        inputs = self.inputs
        if not zone and "lining.length" not in inputs:
            raise InputError("lining.length", "it is missing", "Add the chamber's inside length.")
        shared = ("ambient_temperature", "method", "rating", *(field.name for field in MONEY))
        supplied |= {name: inputs.values[name] for name in shared}
        supplied |= {"gas": atmosphere_of(inputs), "gas_pressure": inputs.values["pressure"]}
        lining = self._table("lining", zone).with_values(supplied)
        try:
            return Chamber(LINING.complete(lining))
        except InputError as error:
            raise error.under(join(zone, "lining")) from None

    def lining(self, chamber: Chamber, *needed: str, zone: str = "", cycle: dict[str, Floats] | None = None) -> Result:
        lining = chamber.lining.wanting("heat_loss", "total_thickness", "capital_cost", *needed)
        if cycle:
            lining = lining.with_values({"cycle": Present(), **{f"cycle.{key}": value for key, value in cycle.items()}})
        result = self.evaluate(LINING, join(zone, "lining"), lining)
        supplied, own = (
            join(zone, "lining.hot_face_temperature"),
            join(zone, "temperature" if zone else "furnace_temperature"),
        )
        self.result.rejections = [
            replace(remark, key=own) if remark.key == supplied else remark for remark in self.result.rejections
        ]
        return result

    def heater(
        self,
        chamber: Chamber,
        power: Floats,
        hot_time: Floats,
        share: Floats | float = 1.0,
        zone: str = "",
    ) -> Floats:
        """Rate the elements at full power in a hot chamber, which they meet at each switching. Returns their cost.

        `hot_time` [s] is the time in one cycle that the chamber spends near its top temperature.
        """
        inputs, prefix, operation = self.inputs, join(zone, "heater"), self.inputs.word("operation")
        if "heater" not in inputs and prefix not in inputs:
            return np.zeros(inputs.size)
        temperature, heater, heated = chamber.lining["hot_face_temperature"], self._table("heater", zone), power > 0
        supplied: dict[str, Value] = {
            "load_temperature": temperature,
            "wall_area": inputs["heated_wall_fraction"] * chamber.area * share,
            "atmosphere": atmosphere_of(inputs),
            "duty": "intermittent" if operation in ("cold-batch", "schedule") else "continuous",
            "method": inputs.word("method"),
            "rating": inputs.word("rating"),
        }
        try:
            # A zone's own table has no defaults filled in, so its form may be missing.
            formed = heater.with_values({"form": heater.values.get("form", _DEFAULT_FORM)})
            by_resistance = without_wire.has_resistance(formed)
            supplied |= mounting.sizes_for(formed, chamber, inputs[f"{zone}.length"] if zone else None)
        except InputError as error:
            raise error.under(prefix) from None
        if not by_resistance:
            supplied["power"] = np.maximum(power, _LEAST_POWER)
        if "vacuum" in inputs and "supply" in heater and "supply.max_element_voltage" not in heater:
            supplied["supply.max_element_voltage"] = GLOW_VOLTAGE
        # This may depend on the pumps. It is left out if nobody reads it, so that equal heaters share one calculation.
        if inputs.wants("element_years", "heater.element_years", f"{prefix}.element_years"):
            supplied["yearly_hot_time"] = hot_time * cycles_per_year(inputs, self.result)
        heater = heater.with_values(supplied).wanting("cost", "lead_cost", "element_temperature")
        if operation == "schedule" and without_wire.lacks_wire(heater):
            result = self.evaluate(without_wire.MODEL, prefix, heater)
            if "supply" in heater:
                self._add_supply_energy(result, power)
            return heater_cost(result)
        result = self.evaluate(HEATER, prefix, heater, heated)
        if "supply" in heater:
            self._add_supply_energy(result, power)
        if not heated.any():
            return np.zeros(inputs.size)
        if by_resistance and operation != "schedule":
            self.result.limit(join(prefix, "power"), result["power"], min=power, where=heated)
        mounting.limit_wall(chamber, result, self.result, zone, heated)
        mounting.check_rods(heater, chamber, self.result, zone)
        if "element_years" in result.outputs:
            worst = self.result.outputs.get("element_years", np.nan)
            self.result["element_years"] = np.fmin(worst, result["element_years"])
        return np.where(heated, heater_cost(result), 0.0)

    def _add_supply_energy(self, heater: Result, power: Floats) -> None:
        """Add the loss in the supply of one heater, which has the share `power`/installed_power of the energy."""
        result = self.result
        share = np.divide(power, result["installed_power"], out=np.zeros(result.size), where=power > 0)
        # A zone that needs no heat has no heater, and so no outputs.
        loss = heater.outputs.get("supply.loss", np.nan) / heater.outputs.get("power", np.nan)
        lost = result["cycle_energy"] * share * np.nan_to_num(loss)
        result["supply_energy"] = result.outputs.get("supply_energy", 0.0) + lost

    def mark_unused_in_every_zone(self, name: str) -> None:
        """A key of a tunnel's common table has no effect if each zone overrides it or makes no use of it."""
        inputs, zones = self.inputs, self.inputs.items("zones")
        tables = {zone: self._table(name, zone) for zone in zones} if inputs.is_probe else {}
        for path, value in inputs.group(name).values.items():
            # A search asks only about its variables.
            if isinstance(value, float | str | Present) and not inputs.is_probe:
                continue
            above = [".".join(path.split(".")[:depth]) for depth in range(path.count(".") + 2)]
            # A zone's list replaces the common one whole, but its supply only key by key.
            replacing = path if above[1] == "supply" else above[1]
            unused, because = np.ones(inputs.size, dtype=bool), "every zone gives its own"
            for zone in zones:
                if (join(zone, name, replacing) in inputs and path != "supply") or (
                    tables and path not in tables[zone]
                ):
                    continue
                marked = [key for part in above if (key := join(zone, name, part)) in self.result.unused]
                unused &= np.any([self.result.unused[key] for key in marked], axis=0)
                because = next((self.result.reasons[key] for key in marked if key in self.result.reasons), because)
            self.result.mark_unused(join(name, path), unused, because)

    def _table(self, name: str, zone: str) -> Inputs:
        common = self.inputs.group(name)
        if not zone:
            return common
        own, dropped = self.inputs.group(join(zone, name)), set[str]()
        for one, other in _ALTERNATIVES:
            dropped |= (other if one & own.values.keys() else set()) | (one if other & own.values.keys() else set())
        kept = {path: value for path, value in common.values.items() if path not in dropped}
        wanted = None if common.wanted is None else common.wanted | (own.wanted or frozenset())
        return replace(common, values=kept, wanted=wanted).with_values(own.values)

    def evaluate(self, model: Model, prefix: str, inputs: Inputs, where: Bools | None = None) -> Result:
        if where is None or where.all():
            result = model.evaluate_nested(prefix, inputs, self.result)
            self.evaluated.append(Part(prefix, model, inputs, result))
            return result
        # With no design to keep, one is still computed, so that bad input in the table is found.
        designs = np.flatnonzero(where)
        some = inputs.take(designs if len(designs) else np.zeros(1, dtype=np.intp))
        computed = model.evaluate_nested(prefix, some, Result(some.size))
        result = merge(inputs.size, [(designs, computed)] if len(designs) else [])
        self.result.include(prefix, result)
        self.result.mark_unused(prefix, ~where, "the elements have no heat to give")
        return result
