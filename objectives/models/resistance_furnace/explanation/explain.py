"""One furnace in words and tables: its balances, its bill of materials and its calculation."""

import math
from dataclasses import replace

from objectives import units
from objectives.contract import Inputs, Result
from objectives.contract.details import Amount, Balance, Details, Drawing, Flow, Sheet, Step
from objectives.models.lining.explanation.bill import ORDER_TITLE
from objectives.models.lining.model import MODEL as LINING
from objectives.models.resistance_furnace.as_built import stand_ins
from objectives.models.resistance_furnace.compute import solve
from objectives.models.resistance_furnace.explanation import pictures
from objectives.models.resistance_furnace.explanation.drawings import chamber_drawings
from objectives.models.resistance_furnace.explanation.further_parts import further_parts, order_total
from objectives.models.resistance_furnace.explanation.places import places
from objectives.models.resistance_furnace.explanation.steps import steps
from objectives.models.resistance_furnace.field.explain import add_field, describe_field
from objectives.models.resistance_furnace.firing import HEAT_ITEMS, Firing
from objectives.models.resistance_furnace.parts import Part, Parts, heater_cost
from objectives.models.resistance_furnace.schedule.operation import ScheduledFiring
from objectives.models.resistance_furnace.schedule.pictures import describe_peak, firing_plots, segment_sheet
from objectives.models.resistance_furnace.vacuum_cycle.explain import add_vacuum_cycle, describe_quench, plant_sheets
from objectives.models.resistance_furnace.week.pictures import add_week
from objectives.models.resistance_furnace.week.shifts import WeeklyFiring
from objectives.units import show

_NAMES = {"lining": "Lining", "heater": "Elements", "vacuum": "Pumps"}
_COOLEST_POTTERY = units.celsius(900)
_SHARED_ORDER = (
    "This is the zone's share, by length, of the order for a whole tunnel of its lining. It has no cut list."
)
_LEAST_SHARE = 1e-9
_ESTIMATED_HEATS = ("door_air_heat", "leak_heat", "fittings_heat", "unaccounted_heat")


def _heading(part: Part) -> str:
    name = _NAMES[part.model.name]
    return f"{part.owner.capitalize()}, {name.lower()}" if part.owner else name


def _describe(part: Part) -> str:
    return part.model.summary(part.inputs, part.result)


def summarize(inputs: Inputs, result: Result) -> str:
    # A search's own outputs are enough here, and spare the costly ones.
    firing, parts = solve(replace(inputs, wanted=frozenset({"cone", "heater.line_voltage"})))
    power = show(result["installed_power"][0], units.ELECTRIC_POWER, digits=3)
    if given := stand_ins(inputs, result).get("installed_power"):
        state = "asked for" if "available_power" in inputs else "needed"
        power = f"{show(sum(result[name][0] for name in given), units.ELECTRIC_POWER, digits=3)} ({power} is {state})"
    if inputs.word("operation") == "continuous":
        zones = ", ".join(
            f"{show(inputs[f'{zone}.length'][0], units.LONG_LENGTH)} at "
            f"{show(inputs[f'{zone}.temperature'][0], units.TEMPERATURE)}"
            for zone in inputs.items("zones")
        )
        head = f"{power}, a tray every {show(inputs['push_interval'][0], units.MINUTES, digits=3)} through {zones}"
    elif isinstance(firing, ScheduledFiring):
        time = show(parts.result["firing_time"][0], units.TIME, digits=3)
        ending = "gives up at" if firing.steps.outcomes["gave_up"][0] else "fires to"
        # Cones mean something to potters only.
        is_kiln = inputs.word("construction") == "brick-kiln" and firing.hottest[0] > _COOLEST_POTTERY
        peak = describe_peak(parts.result) if is_kiln else show(firing.hottest[0], units.TEMPERATURE)
        power += " with worn elements" if inputs["element_ageing"][0] else ""
        head = f"{power}, {ending} {peak} in {time}"
    else:
        time = show(inputs["heating_time"][0], units.TIME, digits=3)
        hot = show(firing.hottest[0], units.TEMPERATURE)
        if "load" in inputs:
            head = f"{power}, {show(inputs['load.mass'][0], units.MASS)} in {time} at {hot}"
        elif inputs.word("operation") == "cold-batch":
            head = f"{power}, heats to {hot} in {time} with no load"
        else:
            head = f"{power}, holds {hot} with no load"
    shown = [part for name in _NAMES for part in _of_hottest_zone(inputs, parts) if part.model.name == name]
    lines = (
        f"{part.owner}: {_describe(part)}" if part.owner.startswith("bank") else _describe(part)
        for part in shown
        if part.is_bought
    )
    return " | ".join([head, *lines, *describe_quench(firing), *describe_field(inputs, result)])


def _of_hottest_zone(inputs: Inputs, parts: Parts) -> list[Part]:
    """The parts of a tunnel's hottest zone, or all the parts of a batch furnace."""
    if inputs.word("operation") != "continuous":
        return parts.evaluated
    hottest = max(inputs.items("zones"), key=lambda zone: inputs[f"{zone}.temperature"][0])
    return [part for part in parts.evaluated if part.prefix.startswith(f"{hottest}.")]


def explain(inputs: Inputs, result: Result) -> Details:
    firing, parts = solve(replace(inputs, wanted=None))
    result, details = parts.result, Details()
    is_tunnel = inputs.word("operation") == "continuous"
    heater = next((part for part in parts.evaluated if part.prefix == "heater"), None)
    if is_tunnel:
        details.drawings.append(pictures.tunnel_section(inputs, firing, result))
        details.plots += pictures.tunnel_plots(inputs, firing, result)
        details.sheets.append(_zone_sheet(inputs, firing, result))
    elif isinstance(firing, ScheduledFiring):
        details.drawings += chamber_drawings(firing, result, heater)
        details.plots += firing_plots(firing.furnace, firing.steps)
        details.sheets.append(segment_sheet(firing.furnace, firing.steps, result))
    else:
        details.drawings += chamber_drawings(firing, result, heater)
        details.plots += pictures.batch_plots(inputs, firing, result)
    details.balances.append(_heat_balance(result))
    if "load" in inputs:
        details.balances.append(_mass_balance(firing, result))
    details.sheets += [_heat_sheet(result), _bill(inputs, firing, parts)]
    details.steps += steps(inputs, firing, result)
    if isinstance(firing, WeeklyFiring):
        add_week(details, firing.week, result)
    add_vacuum_cycle(details, inputs, firing, result)
    add_field(details, inputs, firing.chambers[0], result)
    details.sheets += places(inputs, firing, parts)
    in_full = [part.prefix for part in _of_hottest_zone(inputs, parts)]
    for part in sorted(parts.evaluated, key=lambda part: list(_NAMES).index(part.model.name)):
        nested = part.model.details(part.inputs, part.result)
        if is_tunnel and part.model is LINING:
            nested.sheets = [_for_zone(each, _share(inputs, part)) for each in nested.sheets if each.role != "appendix"]
            nested.balances = []
            nested.steps.insert(0, _whole_tunnel_step(inputs, part))
        if part.model is LINING:
            nested.drawings = _of_lining(nested.drawings, part, is_tunnel)
        if part.prefix not in in_full:
            nested = Details(sheets=nested.sheets, steps=nested.steps)
        details.include(_heading(part), nested)
    details.sheets += [
        *plant_sheets(inputs, firing, result),
        *order_total(result),
        further_parts(inputs, firing, parts),
    ]
    return details


def _of_lining(drawings: list[Drawing], lining: Part, is_tunnel: bool) -> list[Drawing]:
    """The furnace draws its chamber itself, with all that is in it, but not the cross-section of a round tunnel."""
    if not is_tunnel:
        parts = [each for each in drawings if each.role != "whole"]
        return [each if each.role == "appendix" else replace(each, role="detail") for each in parts]
    dropped = ("appendix", "whole") if "height" in lining.inputs else ("appendix",)
    return [each for each in drawings if each.role not in dropped]


def _share(inputs: Inputs, part: Part) -> float:
    """A zone's share of its lining, which was computed at the whole tunnel's length."""
    zone = part.prefix.removesuffix("lining").rstrip(".")
    return float((inputs[f"{zone}.length"] / part.inputs["length"])[0]) if zone and part.model is LINING else 1.0


def _whole_tunnel_step(inputs: Inputs, part: Part) -> Step:
    formula = "These steps are for the whole tunnel built and heated as this zone is; the zone takes its share"
    return Step("Share", formula, [("zone length over tunnel length", Amount(_share(inputs, part)))])


def _for_zone(sheet: Sheet, share: float) -> Sheet:
    def scaled(cell: str | Amount) -> str | Amount:
        extensive = isinstance(cell, Amount) and cell.unit in (units.AREA, units.MASS, units.MONEY)
        if isinstance(cell, Amount) and cell.unit == units.COUNT and math.isfinite(cell.value):
            return replace(cell, value=math.ceil(cell.value * share))
        return replace(cell, value=cell.value * share) if extensive and isinstance(cell, Amount) else cell

    note = _SHARED_ORDER if sheet.title == ORDER_TITLE else sheet.note
    return replace(sheet, rows=[[scaled(cell) for cell in row] for row in sheet.rows], note=note)


def _bill(inputs: Inputs, firing: Firing, parts: Parts) -> Sheet:
    rows: list[list[str | Amount]] = []
    for part in (part for part in parts.evaluated if part.is_bought):
        is_heater = not part.result.outputs.keys().isdisjoint({"cost", "supply.cost"})
        cost = heater_cost(part.result) if is_heater else part.result.outputs.get("capital_cost")
        shown = "not priced" if cost is None else Amount(cost[0] * _share(inputs, part), units.MONEY, estimate=True)
        rows.append([_heading(part), _describe(part), shown])
    for plant in describe_quench(firing):
        rows.append(["Quench plant", plant, Amount(parts.result["quench.capital_cost"][0], units.MONEY, estimate=True)])
    if "vacuum" in inputs:
        rows.append(_vessel_row(parts.result))
    rows.append(["Total", "", Amount(parts.result["capital_cost"][0], units.MONEY, estimate=True)])
    unpriced = "cabinet and cables" if "supply_energy" in parts.result.outputs else "controls and transformer"
    note = f"Each part's own bill follows. Casing, {unpriced} are not priced."
    return Sheet("Cost of the parts", ("Part", "Design", "Cost"), rows, note=note)


def _vessel_row(result: Result) -> list[str | Amount]:
    volume = show(result["vessel_volume"][0], units.VOLUME, digits=3)
    if "vessel_cost" in result.outputs:
        return ["Vacuum vessel", f"{volume}, at the study's price", Amount(result["vessel_cost"][0], units.MONEY)]
    return ["Vacuum vessel", f"{volume}; to count it, give vessel_price", "not priced"]


def _heats(result: Result) -> tuple[dict[str, float], dict[str, float]]:
    """What comes in and what goes out, in one cycle."""
    recovered, least = float(result["recovered_heat"][0]), _LEAST_SHARE * result["cycle_energy"][0]
    giver = "Cooling ware or the room" if "firing_time" in result.outputs else "Cooling ware"
    coming = {"Heaters": float(result["cycle_energy"][0]), giver: recovered}
    going = {label: float(result[name][0]) for name, label in HEAT_ITEMS.items() if name in result.outputs}
    # A furnace that starts warm may end with less heat in some of its parts.
    coming |= {f"{label}, given back": -heat for label, heat in going.items()}
    going["Reheating"] = -recovered
    return tuple({label: heat for label, heat in side.items() if heat > least} for side in (coming, going))  # type: ignore[return-value]


def _heat_balance(result: Result) -> Balance:
    coming, going = _heats(result)
    flows = [Flow(label, "Chamber", heat) for label, heat in coming.items()]
    flows += [Flow("Chamber", label, heat) for label, heat in going.items()]
    return Balance("Heat of one cycle", flows, units.ENERGY)


def _heat_sheet(result: Result) -> Sheet:
    rows: list[list[str | Amount]] = []
    percent, time = units.RATIO.shown_as("percent"), float(result["cycle_time"][0])
    for side, heats in zip(("in", "out"), _heats(result), strict=True):
        total = math.fsum(heats.values())
        for label, heat in (*heats.items(), ("Total", total)) if heats else ():
            guessed = label in [HEAT_ITEMS[name] for name in _ESTIMATED_HEATS]
            figures = ((heat, units.ENERGY), (heat / time, units.ELECTRIC_POWER), (heat / total, percent))
            rows.append([side, label, *(Amount(value, unit, guessed) for value, unit in figures)])
    note = f"The mean power is the heat over the cycle time of {show(time, units.TIME)}."
    return Sheet("Heat balance of one cycle", ("Side", "Item", "Heat", "Mean power", "Share"), rows, note=note)


def _mass_balance(firing: Firing, result: Result) -> Balance:
    dry, fired, product = (float(result[f"{name}_mass"][0]) for name in ("dry", "fired", "product"))
    flows = [
        Flow("Charged", "Water", float(firing.charge.water[0])),
        Flow("Charged", "Lost in firing", dry - fired),
        Flow("Charged", "Fired", min(dry, fired)),
        Flow("Taken from the gas", "Fired", fired - dry),
        Flow("Fired", "Rejects", fired - product),
        Flow("Fired", "Good product", product),
    ]
    return Balance("Mass of one cycle", [flow for flow in flows if flow.value > _LEAST_SHARE * dry], units.MASS)


def _zone_sheet(inputs: Inputs, firing: Firing, result: Result) -> Sheet:
    rows: list[list[str | Amount]] = []
    for number, zone in enumerate(inputs.items("zones"), 1):
        length, power = inputs[f"{zone}.length"][0], result[f"{zone}.power"][0]
        installed = power / result["required_power"][0] * result["installed_power"][0] if power > 0 else 0.0
        if isinstance(firing, WeeklyFiring):
            installed = firing.week.installed_powers[number - 1, 0]
        rows.append(
            [
                str(number),
                Amount(length, units.LONG_LENGTH),
                Amount(length / result["tunnel_length"][0] * result["residence_time"][0], units.MINUTES),
                Amount(inputs[f"{zone}.temperature"][0], units.TEMPERATURE),
                Amount(result[f"{zone}.exit_temperature"][0], units.TEMPERATURE),
                Amount(power, units.ELECTRIC_POWER),
                Amount(installed, units.ELECTRIC_POWER),
            ]
        )
    columns = ("Zone", "Length", "Time", "Furnace", "Load leaves at", "Power needed", "Installed")
    return Sheet(
        "Zones", columns, rows, "build", note="A power below zero is heat that the zone's cooling must remove."
    )
