"""What follows the bills of a furnace's parts: their total, and the parts that are in no bill and in no cost."""

import math

from objectives import units
from objectives.contract import Inputs, Result
from objectives.contract.details import Amount, Drawing, Shape, Sheet, rectangle
from objectives.models.lining.explanation import drawings as lining
from objectives.models.resistance_furnace.chamber import Chamber
from objectives.models.resistance_furnace.field.declarations import TABLE
from objectives.models.resistance_furnace.firing import Firing
from objectives.models.resistance_furnace.load.charge import atmosphere_of
from objectives.models.resistance_furnace.losses.openings import BORE_SHARE
from objectives.models.resistance_furnace.parts import Parts
from objectives.units import show

_BORE = f"{TABLE}.tube_bore"
_LEAST_COST = 0.005
_Row = list[str | Amount]


def order_total(result: Result) -> list[Sheet]:
    """There is none if the lining's own total says it all."""
    costs = {name: float(values[0]) for name, values in result.outputs.items() if name.endswith("_cost")}
    lining_cost = costs.get("lining.purchase_cost", math.nan)
    plant = {"Pumps": costs.get("vacuum.capital_cost", 0.0), "Quench plant": costs.get("quench.capital_cost", 0.0)}
    plant["Vacuum vessel"] = costs.get("vessel_cost", 0.0)
    elements = costs["capital_cost"] - costs["lining.capital_cost"] - sum(plant.values())
    work = costs["installed_cost"] - costs["capital_cost"]
    further = {"Elements and any supply": elements, **plant, "Labour and fixed cost": work}
    further = {name: cost for name, cost in further.items() if cost > _LEAST_COST}
    if not further or not math.isfinite(lining_cost):
        return []
    items = {"Lining, as ordered": lining_cost, **further, "Total": costs["purchase_cost"] + work}
    row: _Row = [Amount(cost, units.MONEY, estimate=True) for cost in items.values()]
    lacks_vessel = "vessel_volume" in result.outputs and "vessel_cost" not in costs
    note = "The vacuum vessel is not in this total. To count it, give vessel_price." if lacks_vessel else ""
    return [Sheet("Total of the order", tuple(items), [row], "bill", note)]


def further_parts(inputs: Inputs, firing: Firing, parts: Parts) -> Sheet:
    rows: list[_Row] = []
    if firing.chambers[0].lining.word("geometry") == "tube" and inputs.word("operation") != "continuous":
        rows += _tube_rows(inputs, firing.chambers[0], float(firing.hottest[0]))
    if not any("element_temperature" in part.result.outputs for part in parts.evaluated):
        power = show(parts.result["installed_power"][0], units.ELECTRIC_POWER, digits=3)
        rows.append(["Elements", f"for {power} in all; the study does not design them"])
    rows.append(["Others", ", ".join(_not_designed(inputs, parts))])
    return Sheet("Also needed, and in no cost", ("Item", "Description"), rows, "bill")


def with_work_tube(plan: Drawing, inputs: Inputs, chamber: Chamber) -> Drawing:
    """A cut along a tube furnace, with the work tube through both ends, and with its plugs."""
    half, (back, front) = float(chamber.length[0]) / 2, _end_thicknesses(chamber)
    outer, inner = float(chamber.width[0]) / 2, _bore(inputs, chamber) / 2
    shapes = [
        Shape(rectangle(-half - back, -outer, half + front, outer), "work tube"),
        Shape(rectangle(-half - back, -inner, half + front, inner), "chamber", "hot"),
    ]
    for start, end in ((-half - back, -half), (half, half + front)) if _is_plugged(inputs) else ():
        shapes.append(Shape(rectangle(start, -inner, end, inner), "end plug"))
    return lining.added(plan, shapes)


def _end_thicknesses(chamber: Chamber) -> tuple[float, float]:
    return float(chamber.thickness()[0]), float(chamber.thickness("door_layers")[0])


def _bore(inputs: Inputs, chamber: Chamber) -> float:
    return float(inputs.get(_BORE, BORE_SHARE * chamber.width)[0])


def _is_plugged(inputs: Inputs) -> bool:
    return inputs.word("tube_ends") == "plugged" and inputs.values.get(f"{TABLE}.ends") != "open"


def _tube_rows(inputs: Inputs, chamber: Chamber, hottest: float) -> list[_Row]:
    ends, bore = _end_thicknesses(chamber), show(_bore(inputs, chamber), units.LENGTH, digits=3)
    bore = bore if inputs.given(_BORE) else f"about {bore}"
    outside, length = (show(size, units.LENGTH) for size in (chamber.width[0], chamber.length[0] + sum(ends)))
    tube = (
        f"one, {outside} outside and {bore} inside, for {show(hottest, units.TEMPERATURE)} and the elements' "
        f"temperature; {length} long to the outside of both ends, and more for supports or seals"
    )
    lengths = " and ".join(dict.fromkeys(show(end, units.LENGTH) for end in ends))
    plugs = f"two, of insulation that fits the bore, {lengths} long"
    return [["Work tube", tube], ["End plugs", plugs]] if _is_plugged(inputs) else [["Work tube", tube]]


def _not_designed(inputs: Inputs, parts: Parts) -> list[str]:
    atmosphere, is_tunnel = atmosphere_of(inputs), inputs.word("operation") == "continuous"
    is_tube = inputs.values.get("lining.geometry") == "tube"
    fixtures = sum(inputs[f"{path}.mass"][0] for path in inputs.items("fixtures"))
    needs_vessel = atmosphere == "vacuum" or "vacuum" in inputs
    needs = {
        "thermocouples and temperature controller": True,
        "stand": True,
        "hinges and seals": not is_tunnel and not is_tube,
        "conveyor or pusher": is_tunnel,
        f"shelves or other fixtures ({show(fixtures, units.MASS, digits=3)})": fixtures > 0 and not is_tube,
        "frames and plugs of the openings": bool(inputs.items("openings")) and not is_tube,
        "power supply and switches": not any("supply" in part.inputs for part in parts.evaluated),
        "vacuum vessel and feedthroughs": needs_vessel and "vessel_cost" not in parts.result.outputs,
        "vacuum pumps": atmosphere == "vacuum" and "vacuum" not in inputs,
        f"gas-tight casing and supply of {atmosphere}": atmosphere not in ("air", "vacuum"),
    }
    return [name for name, is_needed in needs.items() if is_needed]
