"""Which layers, elements and pumps of a new design the present furnace has already."""

import math
from collections.abc import Iterator
from dataclasses import replace

from objectives.contract import Computed, Inputs, PricedPart
from objectives.models.lining import purchases as lining
from objectives.models.resistance_furnace.compute import solve
from objectives.models.resistance_furnace.parts import Part, heater_cost
from objectives.models.vacuum.system import System

_ELEMENT_WORDS = ("form", "alloy", "element")
_ELEMENT_SIZES = ("element_count", "element_length", "cold_resistance", "mass")
_SUPPLY_SIZES = {
    "transformer": ("supply.transformer_rating", "lowest_tap_voltage", "highest_tap_voltage"),
    # At one rated current, the price tells the kinds of controller apart.
    "controller": ("supply.controller_current", "supply.controller_cost"),
}
_QUENCH_SIZES = ("quench.fan_power", "quench.gas_used", "quench.velocity", "quench.capital_cost")
_SAME_SIZE = 1e-3


def priced_parts(new: Computed, present: Computed) -> list[PricedPart]:
    parts, old_parts = (
        {part.prefix: part for part in solve(replace(inputs, wanted=None))[1].evaluated if part.is_bought}
        for inputs, _ in (new, present)
    )
    found = []
    for prefix, part in parts.items():
        zone, _, kind = prefix.rpartition(".")
        old, place = old_parts.get(prefix), f"{part.owner}: " if zone else ""
        if kind == "lining":
            own = _layers(new[0], present[0], zone, part, old)
        else:
            own = list(_elements(part, old) if kind == "heater" else _pumps(part, old))
        found += [replace(each, name=place + each.name) for each in own]
    return [*found, *_quench_plant(new, present), *_vessel(new, present)]


def _vessel(new: Computed, old: Computed) -> Iterator[PricedPart]:
    """The present vessel stays if it is large enough."""
    if "vessel_cost" in new[1].outputs:
        kept = "vacuum" in old[0] and old[1]["vessel_volume"][0] >= new[1]["vessel_volume"][0] * (1 - _SAME_SIZE)
        yield PricedPart("vacuum vessel", float(new[1]["vessel_cost"][0]), bool(kept))


def _quench_plant(new: Computed, old: Computed) -> Iterator[PricedPart]:
    if "quench" in new[0]:
        kept = "quench" in old[0] and all(
            math.isclose(new[1][name][0], old[1][name][0], rel_tol=_SAME_SIZE) for name in _QUENCH_SIZES
        )
        yield PricedPart("quench plant", float(new[1]["quench.capital_cost"][0]), kept)


def _computed(part: Part) -> Computed:
    return part.model.complete(part.inputs), part.result


def _layers(inputs: Inputs, old_inputs: Inputs, zone: str, part: Part, old: Part | None) -> list[PricedPart]:
    """A zone's lining was computed at the whole tunnel's length. It stays only if the zone keeps its length."""
    length, share = f"{zone}.length", 1.0
    if zone:
        share = float(inputs[length][0] / part.inputs["length"][0])
        old = old if old and math.isclose(inputs[length][0], old_inputs[length][0], rel_tol=_SAME_SIZE) else None
    layers = lining.priced_parts(_computed(part), _computed(old or part))
    return [replace(each, cost=share * each.cost, kept=each.kept and old is not None) for each in layers]


def _elements(part: Part, old: Part | None) -> Iterator[PricedPart]:
    """Elements that are given by their resistance alone have no price, but their supply has."""
    outputs, old_outputs = part.result.outputs, old.result.outputs if old else {}
    if "cost" in outputs:
        kept = old is not None and _are_same_elements(_computed(part), _computed(old))
        cost = heater_cost(part.result) - outputs.get("supply.cost", 0.0)
        yield PricedPart("elements with their leads", float(cost[0]), kept)
    for name, sizes in _SUPPLY_SIZES.items():
        if (price := f"supply.{name}_cost") in outputs and outputs[price][0] > 0:
            kept = price in old_outputs and all(
                math.isclose(outputs[size][0], old_outputs[size][0], rel_tol=_SAME_SIZE) for size in sizes
            )
            yield PricedPart(name, float(outputs[price][0]), kept)


def _are_same_elements(new: Computed, old: Computed) -> bool:
    words, old_words = ([inputs.values.get(name) for name in _ELEMENT_WORDS] for inputs, _ in (new, old))
    sizes, old_sizes = (
        {name: float(result[name][0]) for name in _ELEMENT_SIZES if name in result.outputs} for _, result in (new, old)
    )
    return words == old_words and all(
        math.isnan(size) or math.isclose(size, old_sizes.get(name, math.nan), rel_tol=_SAME_SIZE)
        for name, size in sizes.items()
    )


def _pumps(part: Part, old: Part | None) -> Iterator[PricedPart]:
    owned = _vacuum_parts(old) if old else {}
    for place, (name, sizes, cost) in _vacuum_parts(part).items():
        yield PricedPart(name, cost, place in owned and owned[place][:2] == (name, sizes))


def _vacuum_parts(part: Part) -> dict[str, tuple[str, tuple[float, ...], float]]:
    """By place: the name of each pump and each line, what else must agree for it to stay, and its cost."""
    system, found = System(_computed(part)[0]), dict[str, tuple[str, tuple[float, ...], float]]()
    for pump in system.pumps:
        if pump.present[0]:
            found[pump.place] = (f"{pump.count[0]:.0f} × {pump.entries.at(0).id}", (), float(pump.total("price")[0]))
    for line, used in system.lines:
        if used[0] and (price := float(line.price[0])):
            sizes = (float(line.diameter[0]), float(line.length[0]), price)
            found[line.path] = (f"{line.path} with its fittings", sizes, price)
    return found
