"""The calculation of one furnace, step by step."""

import math
from collections.abc import Callable

from objectives import units
from objectives.catalog.species import MOLAR_ENERGY
from objectives.contract import Inputs, Result, generic
from objectives.contract.details import Amount, Step
from objectives.models.resistance_furnace.firing import HEAT_ITEMS, Firing
from objectives.models.resistance_furnace.losses.inputs import HEAT_CAPACITY_PER_AREA
from objectives.models.resistance_furnace.outputs import OUTPUTS

_DECLARED = {output.name: output for output in OUTPUTS}
_HEATING = {
    "hot-batch": (
        "t = ∫dH/(A·min(q₀, q)) up to the final temperature, solved for the flux q₀; without q₀ it is the least time",
        "P = A·q₀ + Pgas + Pleak + Pair + (1 + u)(Pwall + Popenings)",
    ),
    "cold-batch": (
        "dH/dt = A·q while the furnace rises linearly, and on until the load is at its final temperature",
        "P = (H + fittings heat)/t + Pgas + Pleak + Pair + (1 + u)(the lining's peak power + Popenings), at the end "
        "of the ramp",
    ),
    "continuous": (
        "dH/dt = A·q through the zones; a cooling load gives back sensible heat only",
        "P = heat gained by a tray/interval + Pgas + Pleak + Pair + (1 + u)(Pwall + Popenings), summed over the "
        "zones that need heat",
    ),
    "schedule": (
        "dH/dt = A·q, solved together with the chamber and the walls",
        "P = the highest power of the firing; a given Pmax is the installed power, and needs no margin",
    ),
    "handbook": (
        "least t = H/(α·0.3·Tf·A), α = 0.03·10⁸εσ(Tf/100)³ + 10; q₀ = H/(A·t)",
        "P = A·q₀ + Pgas + Pleak + Pair + fittings heat/t + (1 + u)(Pwall + Popenings + stored heat/t)",
    ),
}


def _equations(numbers: str) -> str:
    return f"Murashkevich, Bogomazova and Alisienok (2014), {numbers}"


def _construction_steps(inputs: Inputs, outputs: Callable[..., list[tuple[str, Amount]]]) -> list[Step]:
    construction = [
        (name, Amount(inputs[name][0], unit, not inputs.given(name)))
        for name, unit in (
            ("leak_coefficient", units.FILM_COEFFICIENT),
            ("fittings_heat_capacity", HEAT_CAPACITY_PER_AREA),
        )
        if name in inputs
    ]
    return [
        Step(
            "Leaks and fittings",
            "Pleak = hleak·Aw(Tf − Ta); the fittings take cfit·Aw for each kelvin that the chamber rises",
            construction,
            'The figures of construction = "brick-kiln" were fitted to ten kilns, and the fittings of '
            '"chamber-furnace" to two sizes of one maker; the others are estimates',
        ),
        Step(
            "Room air through doors",
            "flow = (0.6/3)·width·height^1.5·ρa·√(g·Δρ/ρa)/((1 + (ρa/ρhot)^⅓)/2)^1.5; the walls warm it by the share "
            "s = 1 − exp(−hc·Aw/(flow·c)); Pair = open fraction·flow·c·s(Tf − Ta)",
            outputs("door_air_heat"),
        ),
    ]


def _schedule_steps(outputs: Callable[..., list[tuple[str, Amount]]]) -> list[Step]:
    return [
        Step(
            "Power at hand",
            "Pmax = available power·(Vsupply/Vrated)²/(1 + ageing), or ΣU²/[R·ρ(Tf)/ρ(20 °C)·(1 + ageing)]",
            outputs("full_power"),
        ),
        Step(
            "Chamber",
            "cfit·Aw·dTf/dt = P − (1 + u)(Qfaces + Popenings) − (hleak·Aw + flow·cgas)(Tf − Ta) − A·q; each face is "
            "a chain of cells behind a film, Qface = Aface·[εσ(Tf⁴ − T0⁴) + hc(Tf − T0)]",
            outputs("peak_temperature"),
        ),
        Step(
            "Steady state",
            "the holding power is the loss at the top; the furnace stalls where its loss equals Pmax",
            outputs("holding_power", "stall_temperature"),
        ),
        Step(
            "Controller",
            "P is what keeps Tf on the set point, cut to 0…Pmax; a hold starts when both have arrived; the firing is "
            "given up after 15 min at Pmax with a rise below give_up_rate",
            outputs("firing_time", "schedule_lag", "peak_temperature", "final_climb_rate", "cone", "cooling_time"),
        ),
    ]


def steps(inputs: Inputs, firing: Firing, result: Result) -> list[Step]:
    def outputs(*names: str) -> list[tuple[str, Amount]]:
        known = [(name, _DECLARED[generic(name)]) for name in names if name in result.outputs]
        amounts = [
            (name, Amount(result.readable(name, result[name][0]), output.unit, output.estimate))
            for name, output in known
        ]
        return [(name, amount) for name, amount in amounts if not math.isnan(amount.value)]

    charge, exchange, operation = firing.charge, firing.exchange, inputs.word("operation")
    by_handbook = inputs.word("method") == "handbook" and operation != "continuous"
    heating, power = _HEATING["handbook" if by_handbook else operation]
    reactions = [
        Step(
            f"Reaction {inputs.word(f'{path}.equation')}",
            "ΔH = Σν·ΔHf of the products − that of the reactants; heat = ΔH·mass fraction/mass of the solid reactants",
            [
                *(
                    (f"ΔHf of {entry.values['formula']}", Amount(entry.values["formation_enthalpy"], MOLAR_ENERGY))
                    for _, entry in reaction.terms
                ),
                *outputs(f"{path}.enthalpy", f"{path}.heat", f"{path}.mass_loss"),
            ],
            _equations("equations 37 and 38"),
        )
        for path, reaction in charge.reactions.items()
    ]
    transfer = [
        ("the load's area A", Amount(exchange.area[0], units.AREA)),
        ("wall area around it Aw", Amount(firing.wall_area[0], units.AREA)),
        ("effective emissivity ε", Amount(exchange.emissivity[0])),
        ("α when hot", Amount(exchange.coefficient(firing.hottest, charge.target)[0], units.FILM_COEFFICIENT)),
    ]
    times = ("minimum_heating_time", "lag_time", "residence_time", "soak_time", "peak_load_temperature")
    zones = [f"{zone}.power" for zone in inputs.items("zones")]
    found = [
        *reactions,
        Step(
            "Masses",
            "dry = charged·(1 − moisture); fired = dry·(1 − losses in firing); product = fired·(1 − rejects)",
            outputs("dry_mass", "fired_mass", "product_mass", "fill_fraction"),
            _equations("equations 12-17"),
        ),
        Step(
            "Heat transfer to the load",
            "1/ε = 1/εload + (A/Aw)(1/εwall − 1); α = εσ(Tf² + T²)(Tf + T) + hc; q = (Tf − T)/(1/α + x/(nλ)), "
            "with n = 3 for a plate and 4 for a cylinder",
            [*transfer, *outputs("biot_number")],
            _equations("equations 25-29, with the load's own resistance added"),
        ),
        *_construction_steps(inputs, outputs),
        *(_schedule_steps(outputs) if operation == "schedule" else ()),
        Step(
            "Heating",
            heating,
            outputs(*times, "load_flux", "load_temperature_difference", "heating_rate", "cooling_rate"),
            _equations("equations 30, 31 and 71") if by_handbook else "",
        ),
        Step(
            "Heat balance",
            "energy = the sum of the items − recovered heat; an opening radiates share·ε·φ·area·σ(Tf⁴ − Ta⁴)",
            outputs(*HEAT_ITEMS, "recovered_heat", "cycle_energy", "efficiency"),
            _equations("equations 33-41 and 65-69, table 7"),
        ),
        Step(
            "Power",
            f"{power}; installed = margin·P",
            outputs(*zones, "required_power", "installed_power", "wall_temperature"),
            _equations("equations 22, 71 and 72"),
        ),
        Step(
            "Output and cost",
            "cost per kg = (installed cost + a·yearly running cost)/(a·yearly capacity), a = (1 − (1 + i)⁻ⁿ)/i",
            outputs(
                *("cycle_time", "throughput", "supply_energy", "pump_energy", "specific_energy", "yearly_capacity"),
                *("capital_cost", "installed_cost", "yearly_energy_cost", "yearly_element_cost", "yearly_running_cost"),
                *("lifetime_cost", "cost_per_kg"),
            ),
            _equations("equations 18-20"),
        ),
        Step(
            "Number of furnaces",
            "needed = yearly output/(operating time·throughput); count = that, rounded up; loading = needed/count",
            outputs("required_throughput", "furnace_count", "furnace_loading", "total_capital_cost"),
            _equations("equation 21"),
        ),
    ]
    return [step for step in found if step.values]
