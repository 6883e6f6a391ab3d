"""The steps for the powers that leave a furnace beside its lining: openings, the room's air, leaks and gas."""

import numpy as np

from objectives import units
from objectives.arrays import Floats
from objectives.contract.working import Calculation
from objectives.models.resistance_furnace.chamber import gas_conductance
from objectives.models.resistance_furnace.firing import Firing
from objectives.models.resistance_furnace.load.charge import atmosphere_of
from objectives.models.resistance_furnace.losses import openings
from objectives.physics.constants import GRAVITY
from objectives.physics.gases import AIR, room_density
from objectives.physics.openings import rectangular_transmission, round_transmission
from objectives.units import AREA, LENGTH, POWER, TEMPERATURE, celsius

_ACCELERATION = units.Unit("acceleration", "m/s^2", "m/s^2", "ft/s^2")


def loss_steps(calc: Calculation, firing: Firing) -> None:
    """They make P_open, P_air, P_leak and P_gas known, each with the furnace at its temperature."""
    inputs, zones = calc.inputs, _zones(calc, firing)
    radiating, airing = [], []
    for number, path in enumerate(inputs.items("openings"), 1):
        place = min(round(inputs[f"{path}.zone"][0]), len(zones)) - 1
        hot, wall_area = zones[place]
        _opening_step(calc, path, number, hot, inputs.get(f"{path}.depth", firing.chambers[place].greatest_thickness))
        radiating.append(f"P_o{number}")
        if f"{path}.open_time" in inputs and inputs.flag(f"{path}.upright")[0] and atmosphere_of(inputs) != "vacuum":
            _door_air_step(calc, path, number, hot, wall_area)
            airing.append(f"P_a{number}")
    calc.step("Ends of the work tube")
    for number, (place, stack) in enumerate(((0, "layers"), (-1, "door_layers")), 1):
        calc.given("A_e", "", openings.tube_end_area(inputs, firing.chambers[place], stack), AREA, is_listed=False)
        if calc.has("A_e"):
            calc.given("A_e", f"bore's area times its view factor, at end {number}", calc["A_e"], units.SMALL_AREA)
            calc.find(f"P_e{number} = A_e·σ·({zones[place][0]}⁴ − T_a⁴)", "radiation", POWER)
            radiating.append(f"P_e{number}")
    calc.step("All openings")
    for symbol, terms, name in (("P_open", radiating, "radiation"), ("P_air", airing, "the room's air")):
        if terms:
            calc.find(f"{symbol} = {' + '.join(terms)}", name, POWER)
    if "construction" in inputs:
        _leak_step(calc, zones)
    _gas_step(calc)


def _zones(calc: Calculation, firing: Firing) -> list[tuple[str, Floats]]:
    """The symbol of each chamber's temperature, with its wall area."""
    if calc.inputs.word("operation") != "continuous":
        return [("T_f", firing.chambers[0].area)]
    shares = [calc.inputs[f"{zone}.length"] / calc.result["tunnel_length"] for zone in calc.inputs.items("zones")]
    return [(f"T_z{place + 1}", share * firing.chambers[place].area) for place, share in enumerate(shares)]


def _opening_step(calc: Calculation, path: str, number: int, hot: str, depth: Floats) -> None:
    inputs = calc.inputs
    calc.step(f"Opening {number}", source="The view factor is from ray tracing, for a duct whose walls re-radiate")
    if f"{path}.diameter" in inputs:
        calc.given("d", f"{path}.diameter")
        area, view = "π·d²/4", round_transmission(inputs[f"{path}.diameter"], depth)
    else:
        calc.named(b=f"{path}.width", h=f"{path}.height")
        area, view = "b·h", rectangular_transmission(inputs[f"{path}.width"], inputs[f"{path}.height"], depth)
    calc.given("", "depth", depth, LENGTH)
    calc.given("φ", "view factor", view)
    calc.named(f=f"{path}.open_fraction", ε_o=f"{path}.emissivity")
    calc.find(f"P_o{number} = f·ε_o·φ·{area}·σ·({hot}⁴ − T_a⁴)", "mean radiation", POWER)


def _door_air_step(calc: Calculation, path: str, number: int, hot: str, wall_area: Floats) -> None:
    inputs = calc.inputs
    calc.step(f"Room air through opening {number}", "The flow and its warming are solved together", "An estimate")
    capacity, share = openings.door_air(inputs, path, np.array([calc[hot]]), wall_area)
    calc.given("ρ_a", "density of the room's air", room_density("air") * celsius(20) / calc["T_a"], units.DENSITY)
    calc.given("c_a", "its specific heat", AIR.specific_heat, units.SPECIFIC_HEAT)
    calc.given("g", "gravity", GRAVITY, _ACCELERATION)
    calc.given("A_z", "walls that warm it", wall_area, AREA)
    calc.given("h_c", "convection_coefficient")
    calc.given("T_x", "temperature at which it leaves", calc["T_a"] + share * (calc[hot] - calc["T_a"]), TEMPERATURE)
    size = (
        f"{openings.ROUND_DOOR}·d²·√(g·d·(1 − T_a/T_x))" if f"{path}.diameter" in inputs else "b·h·√(g·h·(1 − T_a/T_x))"
    )
    flow = f"G = {openings.DISCHARGE_COEFFICIENT}/3·ρ_a·{size}/((1 + (T_x/T_a)^(1/3))/2)^1.5"
    calc.find(flow, "flow through the open door", units.MASS_FLOW, capacity / AIR.specific_heat)
    calc.find("s = 1 − exp(−h_c·A_z/(G·c_a))", "share by which the walls warm it", units.RATIO, share)
    calc.find(f"P_a{number} = f·G·c_a·s·({hot} − T_a)", "mean loss", POWER, estimate=True)


def _leak_step(calc: Calculation, zones: list[tuple[str, Floats]]) -> None:
    source = (
        'The figures of construction = "brick-kiln" were fitted to ten kilns, and the fittings of "chamber-furnace" '
        "to two sizes of one maker; the others are estimates"
    )
    calc.step("Leaks and fittings", source=source)
    for symbol, name in (("h_leak", "leak_coefficient"), ("c_fit", "fittings_heat_capacity")):
        calc.given(symbol, name, estimate=not calc.inputs.given(name))
    terms = []
    for number, (hot, area) in enumerate(zones, 1):
        symbol = f"A_z{number}" if len(zones) > 1 else "A_c"
        calc.given(symbol, f"wall area of zone {number}" if len(zones) > 1 else "wall area of the chamber", area, AREA)
        terms.append(f"{symbol}·({hot} − T_a)")
    calc.find(
        f"P_leak = h_leak·({' + '.join(terms)})" if len(terms) > 1 else f"P_leak = h_leak·{terms[0]}", "leak", POWER
    )


def _gas_step(calc: Calculation) -> None:
    inputs = calc.inputs
    flow = gas_conductance(inputs, calc.result["chamber_volume"]) / inputs["gas_specific_heat"]
    if flow[0] > 0:
        calc.step("Gas")
        calc.given("G_g", "flow of gas", flow, units.MASS_FLOW)
        calc.given("c_g", "gas_specific_heat")
        calc.given("T_g", "exhaust_temperature", inputs.get("exhaust_temperature", calc["T_f"]), TEMPERATURE)
        calc.find("P_gas = G_g·c_g·(T_g − T_a)", "heat that it carries off", POWER)
