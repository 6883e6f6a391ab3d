"""One vacuum system in words and tables: its summary, its bill of materials, its broken rules and its gas balance."""

from objectives import units
from objectives.catalog._vacuum import PUMPING_SPEED, THROUGHPUT
from objectives.contract import Inputs, Result
from objectives.contract.details import Amount, Balance, Details, Flow, Sheet
from objectives.models.vacuum.explanation import pictures, steps, time_plots
from objectives.models.vacuum.explanation.steps import in_words
from objectives.models.vacuum.limits import COMPATIBILITY_RULES, rule_margin
from objectives.models.vacuum.loads import Loads
from objectives.models.vacuum.pumps import Pump, counted
from objectives.models.vacuum.system import System
from objectives.units import show

_REMEDIES = {
    "foreline_pressure": "take a larger backing pump, a booster or a wider foreline",
    "crossover_foreline_pressure": "lower the crossover, or take a larger backing pump, a booster or a wider foreline",
    "gas_load": "take a larger high-vacuum pump, or heat the load more slowly",
    "crossover_pressure": "cross over at a lower pressure",
    "crossover_gas": "cross over at a lower pressure, or take a larger cryopump",
    "start_margin": "rough for longer, or take a larger high-vacuum pump or a wider line to it",
    "staging_ratio": "match the booster's size to the backing pump's",
    "booster_pressure_difference": "take a larger backing pump",
    "backing_inlet_pressure": "take a larger backing pump, or one rated for this pressure",
    "unbacked_time": "add a holding_pump, rough faster, or lengthen ballast_time and fit the ballast_volume",
    "holding_pressure": "take a larger holding pump, or one with a lower ultimate pressure",
    "partial_pressure.least_pressure": "feed less gas, or take larger roughing pumps or a wider roughing line",
}


def summarize(inputs: Inputs, result: Result) -> str:
    if "backing_pump" not in inputs:
        speed = result["required_speed"][0]
        return f"{show(speed, PUMPING_SPEED)} ({show(speed, units.VOLUME_FLOW, 'si')}) is needed at the chamber"
    system = System(inputs)
    parts = [" → ".join(pump.label for pump in (system.high, system.booster, system.backing) if pump.present[0])]
    if system.holding.present[0]:
        parts.append(f"holding pump {system.holding.label}")
    bores = (f"{in_words(line.path)} {show(line.diameter[0], units.LENGTH)}" for line in steps.lines_in_use(system))
    parts.append(", ".join(bores))
    if system.high.present[0]:
        parts.append(f"crossover at {show(system.crossover[0], units.PRESSURE, digits=3)}")
    return "; ".join(parts)


def explain(inputs: Inputs, result: Result) -> Details:
    if "backing_pump" not in inputs:
        loads = Loads(inputs)
        plot = time_plots.at_required_speed(inputs, loads, result)
        return Details(plots=[plot], balances=_balances(inputs, loads), steps=steps.steps(inputs, result))
    system = System(inputs)
    plots = time_plots.pump_down_and_firing(system, result)
    if system.loads.working[0] > 0:
        plots.append(pictures.pressure_profile(system))
    return Details(
        drawings=[pictures.layout(system)],
        plots=[*plots, *pictures.pump_curves(system, result)],
        sheets=[*_remedies(result), _bill(system)],
        balances=_balances(inputs, system.loads),
        steps=steps.steps(inputs, result, system),
    )


def _broken_rules(result: Result) -> list[str]:
    return [name for name in _REMEDIES if name in result.checks and result.checks[name].violation()[0] > 0]


def stand_ins(inputs: Inputs, result: Result) -> dict[str, list[str]]:
    """The margin covers nine rules. Pumps that break only another rule must not look compatible."""
    broken = _broken_rules(result)
    return {"compatibility_margin": broken} if broken and not set(broken) & set(COMPATIBILITY_RULES) else {}


def _remedies(result: Result) -> list[Sheet]:
    """The broken rules: first those of `compatibility_margin`, from the worst, and then the others."""
    margins = {name: float(rule_margin(result, name)[0]) for name in _broken_rules(result)}
    if not margins:
        return []
    rows: list[list[str | Amount]] = [
        [name, "-" if result.is_unreached(name)[0] else Amount(margins[name]), _REMEDIES[name]]
        for name in sorted(margins, key=lambda name: (name not in COMPATIBILITY_RULES, margins[name]))
    ]
    note = "The margin is allowed over actual, or the reverse for a lower bound. It must reach 1."
    return [Sheet("Why these pumps do not work together", ("Rule", "Margin", "What to try"), rows, "remedy", note)]


def _pump_row(system: System, pump: Pump) -> list[str | Amount]:
    entry, count = pump.entries.at(0), pump.count[0]
    speed = show(pump.speed[0] / count, PUMPING_SPEED if pump is system.high else units.VOLUME_FLOW)
    if "rated_frequency" in entry.values:
        frequency = system.inputs.get("mains_frequency", entry.values["rated_frequency"])[0]
        speed += f" at {show(frequency, units.FREQUENCY)}"
    return [
        in_words(pump.place),
        counted(count, f"{entry.name or entry.id} ({entry.values['kind']}, {speed})"),
        Amount(pump.bore[0], units.LENGTH),
        Amount(pump.total("power")[0], units.ELECTRIC_POWER, "power" in entry.estimates),
        Amount(pump.total("price")[0], units.MONEY, "price" in entry.estimates),
    ]


def _bill(system: System) -> Sheet:
    rows = [_pump_row(system, pump) for pump in system.pumps if pump.present[0]]
    for line in steps.lines_in_use(system):
        place, count = in_words(line.path), line.count[0]
        if line.length[0] > 0:
            pipe = counted(count, f"pipe, {show(line.length[0], units.LONG_LENGTH)}, bends: {line.bends[0]:.0f}")
            price = Amount(line.pipe_price[0], units.MONEY, not system.inputs.given("pipe_price_per_m"))
            rows.append([place, pipe, Amount(line.diameter[0], units.LENGTH), "", price])
        for fitting in line.fittings:
            if (entry := fitting.entries.at(0)).values:
                price = Amount(fitting.price[0], units.MONEY, "price" in entry.estimates)
                name = counted(count, entry.name.removesuffix(", any bore") or entry.id)
                rows.append([place, name, Amount(fitting.diameter[0], units.LENGTH), "", price])
    note = "The chamber, gauges, controls, cooling water and ballast tank are not included."
    if bare := [in_words(line.path) for line in steps.lines_in_use(system) if not line.price[0]]:
        note += f" No pipe or valve is priced for the {' or the '.join(bare)}."
    return Sheet("Bill of materials", ("Place", "Item", "Bore", "Power", "Cost"), rows, "bill", note)


def _balances(inputs: Inputs, loads: Loads) -> list[Balance]:
    sources = {}
    for path, flow in zip(loads.surfaces.paths, loads.of_surfaces, strict=True):
        name = path.replace("surfaces.", "Surface ").replace("hot_zone.", "Hot zone surface ")
        if f"{path}.material" in inputs:
            name += f": {inputs.entries(f'{path}.material', 'outgassing').at(0).id}"
        sources[name] = flow
    sources |= {
        "Permeation": loads.permeation,
        "Leaks": loads.leaks,
        "Hot load": loads.degassing,
        "Hot zone, on heating": loads.hot_zone,
        "Process gas": inputs["process_gas_flow"],
    }
    flows = [Flow(name, "Pumps", float(flow[0])) for name, flow in sources.items() if flow[0] > 0]
    return [Balance("Gas load at the working point", flows, THROUGHPUT)] if flows else []
