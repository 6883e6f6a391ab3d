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
from objectives.models.resistance_furnace.firing import cycles_per_year, heaters_energy
from objectives.models.resistance_furnace.inputs import MONEY
from objectives.models.resistance_furnace.load.charge import atmosphere_of

_ALTERNATIVES = (
    ({"wire_size"}, {"wire_diameter"}),
    ({"ribbon_size"}, {"ribbon_thickness", "ribbon_width"}),
    ({"coil_ratio"}, {"mandrel_diameter"}),
    ({"pitch_ratio"}, {"groove_length", "laps"}),
    ({"groove_length"}, {"laps"}),
    ({"outer_coefficient"}, {"outer_temperature"}),
)
"""Two ways to say one thing. A zone or a bank that uses one drops the furnace's use of the other."""
_DEFAULT_FORM = "spiral-groove"
_LEAST_POWER = 0.01


@dataclass(frozen=True)
class Part:
    """A nested model, as it was evaluated."""

    prefix: str
    model: Model
    inputs: Inputs
    result: Result

    @property
    def owner(self) -> str:
        """Such as "zone 2" or "bank 1". It is empty for a part of the whole furnace."""
        names = self.prefix.split(".")
        return f"{names[-3].removesuffix('s')} {names[-2]}" if len(names) > 1 else ""

    @property
    def is_bought(self) -> bool:
        """The stretches of a wire are not, since the whole wire is a part too."""
        return "share_of_wire" not in self.inputs


def heater_cost(heater: Result) -> Floats:
    """The cost of the elements with their leads and their supply. Without a wire, only a supply has a cost."""
    priced = heater.outputs.get("cost", heater.outputs.get("supply.cost", np.zeros(heater.size)))
    return priced + np.nan_to_num(heater.outputs.get("lead_cost", 0.0))


def own_table(inputs: Inputs, name: str, owner: str) -> Inputs:
    """The furnace's table of this name, with the keys that differ in a zone or a bank. `owner` may be empty."""
    common = inputs.group(name)
    if not owner:
        return common
    own, dropped = inputs.group(join(owner, name)), set[str]()
    for one, other in _ALTERNATIVES:
        dropped |= (other if one & own.values.keys() else set()) | (one if other & own.values.keys() else set())
    kept = {path: value for path, value in common.values.items() if path not in dropped}
    wanted = None if common.wanted is None else common.wanted | (own.wanted or frozenset())
    return replace(common, values=kept, wanted=wanted).with_values(own.values)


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
        lining = own_table(inputs, "lining", zone).with_values(supplied)
        try:
            return Chamber(LINING.complete(lining))
        except InputError as error:
            raise error.under(join(zone, "lining")) from None

    def lining(self, chamber: Chamber, *needed: str, zone: str = "", cycle: dict[str, Floats] | None = None) -> Result:
        lining = chamber.lining.wanting("heat_loss", "total_thickness", "capital_cost", "installed_cost", *needed)
        if self.inputs.wants("purchase_cost", "lining.purchase_cost"):
            lining = lining.wanting("purchase_cost")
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
        inputs, prefix, heated = self.inputs, join(zone, "heater"), power > 0
        if "heater" not in inputs and prefix not in inputs:
            return np.zeros(inputs.size)
        area, length = inputs["heated_wall_fraction"] * chamber.area * share, inputs[f"{zone}.length"] if zone else None
        heater = self.placed_heater(prefix, own_table(inputs, "heater", zone), chamber, power, hot_time, area, length)
        result = self.rate_heater(prefix, heater, power)
        if "element_temperature" not in result.outputs:
            return heater_cost(result)
        if "power" not in heater and inputs.word("operation") != "schedule":
            self.result.limit(join(prefix, "power"), result["power"], min=power, where=heated)
        mounting.limit_wall(chamber, result, self.result, zone, heated)
        mounting.check_rods(heater, chamber, self.result, prefix, is_tunnel=bool(zone))
        return np.where(heated, heater_cost(result), 0.0)

    def placed_heater(
        self,
        prefix: str,
        heater: Inputs,
        chamber: Chamber,
        power: Floats,
        hot_time: Floats,
        wall_area: Floats,
        zone_length: Floats | None = None,
    ) -> Inputs:
        """A heater's table, with all that the furnace supplies."""
        inputs = self.inputs
        supplied: dict[str, Value] = {
            "load_temperature": chamber.lining["hot_face_temperature"],
            "wall_area": wall_area,
            "atmosphere": atmosphere_of(inputs),
            "duty": "intermittent" if inputs.word("operation") in ("cold-batch", "schedule") else "continuous",
            "method": inputs.word("method"),
            "rating": inputs.word("rating"),
        }
        try:
            # A zone's own table has no defaults filled in, so its form may be missing.
            formed = heater.with_values({"form": heater.values.get("form", _DEFAULT_FORM)})
            supplied |= mounting.sizes_for(formed, chamber, zone_length)
        except InputError as error:
            raise error.under(prefix) from None
        if not without_wire.has_resistance(formed):
            supplied["power"] = np.maximum(power, _LEAST_POWER)
        if "vacuum" in inputs and "supply" in heater and "supply.max_element_voltage" not in heater:
            supplied["supply.max_element_voltage"] = GLOW_VOLTAGE
        # This may depend on the pumps. It is left out if nobody reads it, so that equal heaters share one calculation.
        of_the_life = ("element_years", "heater.element_years", f"{prefix}.element_years", "yearly_element_cost")
        if inputs.wants(*of_the_life) or "element_change_cost" in inputs:
            supplied["yearly_hot_time"] = hot_time * cycles_per_year(inputs, self.result)
        return heater.with_values(supplied).wanting("cost", "lead_cost", "element_cost", "element_temperature")

    def heater_model(self, heater: Inputs) -> Model:
        """A schedule needs no more of its elements than their resistance."""
        lacks_wire = self.inputs.word("operation") == "schedule" and without_wire.lacks_wire(heater)
        return without_wire.MODEL if lacks_wire else HEATER

    def rate_heater(self, prefix: str, heater: Inputs, power: Floats) -> Result:
        """Evaluate a placed heater for the designs in which it has some of the installed `power` [W]."""
        result = self.evaluate(self.heater_model(heater), prefix, heater, power > 0)
        if "supply" in heater:
            self.add_supply_energy(result, power)
        if "element_years" in result.outputs:
            worst = self.result.outputs.get("element_years", np.nan)
            self.result["element_years"] = np.fmin(worst, result["element_years"])
        return result

    def add_supply_energy(self, heater: Result, power: Floats) -> None:
        """Add the loss in the supply of one heater, which has the share `power`/installed_power of the energy."""
        result = self.result
        share = np.divide(power, result["installed_power"], out=np.zeros(result.size), where=power > 0)
        # A zone that needs no heat has no heater, and so no outputs.
        loss = heater.outputs.get("supply.loss", np.nan) / heater.outputs.get("power", np.nan)
        lost = heaters_energy(result) * share * np.nan_to_num(loss)
        result["supply_energy"] = result.outputs.get("supply_energy", 0.0) + lost

    def mark_unused_in_every_zone(self, name: str, owners: str = "zones") -> None:
        """A key of a common table has no effect if each of the list `owners` overrides it or makes no use of it."""
        inputs, zones, noun = self.inputs, self.inputs.items(owners), owners.rpartition(".")[2].removesuffix("s")
        tables = {zone: own_table(inputs, name, zone) for zone in zones} if inputs.is_probe else {}
        for path, value in inputs.group(name).values.items():
            # A search asks only about its variables.
            if isinstance(value, float | str | Present) and not inputs.is_probe:
                continue
            above = [".".join(path.split(".")[:depth]) for depth in range(path.count(".") + 2)]
            # A zone's list replaces the common one whole, but its supply only key by key.
            replacing = path if above[1] == "supply" else above[1]
            unused, because = np.ones(inputs.size, dtype=bool), f"every {noun} gives its own"
            for zone in zones:
                if (join(zone, name, replacing) in inputs and path != "supply") or (
                    tables and path not in tables[zone]
                ):
                    continue
                marked = [key for part in above if (key := join(zone, name, part)) in self.result.unused]
                unused &= np.any([self.result.unused[key] for key in marked], axis=0)
                because = next((self.result.reasons[key] for key in marked if key in self.result.reasons), because)
            self.result.mark_unused(join(name, path), unused, because)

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
