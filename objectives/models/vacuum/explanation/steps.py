"""The steps of one vacuum system's calculation, for a colleague to check."""

import math

import numpy as np

from objectives import units
from objectives.catalog._vacuum import PUMPING_SPEED
from objectives.contract import Inputs, Result
from objectives.contract.details import Amount, Step
from objectives.models.vacuum.lines import Line
from objectives.models.vacuum.outputs import OUTPUTS
from objectives.models.vacuum.system import System

_HANDBOOK = "Murashkevich 2014"
_RESISTANCE = units.Unit("flow resistance", "s/m^3")
_UNITS = {output.name: output.unit for output in OUTPUTS}


def in_words(name: str) -> str:
    return name.replace("_", " ").replace("high vacuum", "high-vacuum")


def lines_in_use(system: System) -> list[Line]:
    return [line for line, used in system.lines if used[0]]


def _step(result: Result, title: str, formula: str, names: str, source: str = "") -> Step:
    """A step that shows those of the outputs in `names` that apply."""
    values = [
        (name, Amount(result.readable(name, result[name][0]), _UNITS[name]))
        for name in names.split()
        if name in result.outputs and math.isfinite(result[name][0])
    ]
    return Step(title, formula, values, source)


def load_steps(inputs: Inputs, result: Result) -> list[Step]:
    """The steps that need no pumps."""
    ageing = "" if inputs.word("method") == "handbook" else "·f·(1 h/(f·t))ⁿ"
    formula = f"Q = Σ area·rate{ageing} + permeation + leaks + factor·mass·content/time + process gas"
    if ageing:
        formula += (
            ". A surface ages f = exp[n·(90 kJ/mol/R)·(1/293.15 K − 1/T)] times as fast as at 20 °C (an estimate)"
        )
    names = "outgassing_load permeation_load degassing_load gas_load"
    steps = [_step(result, "Gas load", formula, names, f"{_HANDBOOK}, equations 93-97")]
    if inputs.items("hot_zone"):
        formula = "The gas load includes factor·G/time, where G is what the hot zone would give cold from 1 h to 24 h"
        load = Amount(result["hot_zone_load"][0], _UNITS["hot_zone_load"], estimate=True)
        steps.append(Step("Gas from the heated hot zone", formula, [("hot_zone_load", load)], "an estimate"))
    if "allowed_time" in inputs:
        formula = "The constant S for which V·dp/dt = cold load(t) − S·p meets the target at allowed_time"
        steps.append(_step(result, "Required speed", formula, "required_speed"))
    return steps


def pump_steps(system: System, result: Result) -> list[Step]:
    steps = [_line_step(system, line) for line in lines_in_use(system)]
    share = float(np.ravel(system.outgassing_share)[0])
    if share < 1:
        values = [
            ("speed for water Sw", Amount(1 / system.high_train.line.water_resistance[0], PUMPING_SPEED)),
            ("share of the outgassing", Amount(share, estimate=not system.inputs.given("water_fraction"))),
        ]
        formula = "In the chamber, outgassing counts times 1 − w + w·min(1, Se/Sw), where w is the water_fraction"
        steps.append(Step("Cold trap", formula, values))
    steps += _pressure_steps(system, result)
    if system.high.present[0]:
        formula = "The burst is the high-vacuum pump's flow at the crossover, up to its max_throughput"
        names = "crossover_pressure crossover_foreline_pressure start_margin"
        steps.append(_step(result, "Crossover", formula, names))
    steps += _phase_steps(system, result)
    if system.backed[0]:
        filled = "3·foreline_pressure" if system.handbook else "foreline_pressure"
        formula = f"V = Q·t/(0.8·max_foreline_pressure − {filled})"
        steps.append(_step(result, "Ballast tank", formula, "ballast_volume", f"{_HANDBOOK}, equations 112-116"))
    formula = "The pumps, plus (pipe + fittings)·(d/100 mm)^1.5 for each line"
    return [*steps, _step(result, "Cost and power", formula, "capital_cost installed_power running_power")]


def _line_step(system: System, line: Line) -> Step:
    values = [
        ("bore d", Amount(line.diameter[0], units.LENGTH)),
        ("molecular resistance R", Amount(line.whole.resistance[0], _RESISTANCE)),
        ("viscous length Le, at the bore d", Amount(line.whole.viscous_length[0], units.LONG_LENGTH)),
    ]
    if math.isfinite(line.conductance[0]):
        values.append(("molecular conductance", Amount(line.conductance[0], PUMPING_SPEED)))
    if system.handbook:
        formula = "p₁ = p₂ + Q/C; C is 1/R, π·d⁴·p₂/(128·η·Le), or between the regimes 0.9/R plus that"
        source = f"{_HANDBOOK}, equations 105-111 and 118"
    else:
        formula = (
            "Q = (1 + x)/(1 + 1.24x)·(p₁ − p₂)/R + min(laminar, turbulent flow), until choked;"
            " x = (least bore)·(p₁ + p₂)/(2ηc)"
        )
        source = "Knudsen's interpolation; Santeler's short tube; resistances added after Oatley and Haefer"
    return Step(in_words(line.path).capitalize(), formula, values, source)


def _pressure_steps(system: System, result: Result) -> list[Step]:
    if system.handbook:
        pumps, pumps_source = "each pump p = pu + Q/S", f"{_HANDBOOK}, equations 117 and 118"
        descent = "t = (V/Se)·ln[(p₀ − p∞)/(p − p∞)] for each stage, with 1/Se = 1/S + 1/C and p∞ = pu + Q/Se"
        descent_source = f"{_HANDBOOK}, equations 119 and 120"
    else:
        pumps = (
            "backing Q = S·p·(p − pu)/(p + ph); booster p = pu + Q/S + pb/K; high vacuum p = pu + Q/S;"
            " with a speed curve Q = p·S(p). Each of n parallel pumps takes Q/n"
        )
        descent = "V·dp/dt = cold load(t) − Q(p), through the roughing train and then the high-vacuum pump"
        pumps_source = descent_source = ""
    names = "foreline_pressure high_vacuum_inlet_pressure working_pressure effective_speed"
    if "partial_pressure" not in system.inputs:
        names = f"backing_inlet_pressure booster_pressure_difference {names}"
    return [
        _step(result, "Working point, from the backing pump upstream", pumps, names, pumps_source),
        _step(
            result, "Pump-down", descent, "roughing_time pump_down_time evacuation_time base_pressure", descent_source
        ),
    ]


def _phase_steps(system: System, result: Result) -> list[Step]:
    holding = _step(
        result,
        "Backing of the idle high-vacuum pump",
        "The backing pump is away while it roughs and under partial pressure. A holding pump takes holding_gas_load",
        "unbacked_time holding_pressure",
    )
    steps = [holding] if holding.values else []
    if "bake" in system.inputs:
        formula = "The bake adds f(bake temperature)·time to each surface's age f·t; the working point follows it"
        steps.append(_step(result, "Bake", formula, "bake.pressure"))
    if "partial_pressure" in system.inputs:
        formula = "The roughing train carries flow + gas_load. The last two figures are those of the worse phase"
        names = (
            "partial_pressure.flow partial_pressure.least_pressure partial_pressure.pressure"
            " backing_inlet_pressure booster_pressure_difference"
        )
        steps.append(_step(result, "Partial pressure", formula, names))
    return steps
