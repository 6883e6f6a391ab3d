"""What moves one design's outputs: each input and catalog property is varied alone."""

from dataclasses import dataclass

import numpy as np

from objectives.contract import Number
from objectives.contract.details import Amount, Details, Sheet
from objectives.units import System
from studies.designs.design import Design
from studies.output.to_json import Json, number
from studies.problem.evaluation import Evaluation
from studies.problem.study import Spread
from studies.sampling.parameters import Parameter, copies, main_outputs, scattered, spread_text
from studies.study_file.uncertainty import default_spreads

_SHARE, _KELVINS = 0.1, 10.0
_MOST_SHOWN = 10
NOTE = (
    "Each figure is varied alone: by its spread under [uncertainty], a catalog property by its default spread "
    "(an estimate), and any other stated input by 10 %, or 10 K for a temperature."
)


@dataclass(frozen=True)
class Bar:
    path: str
    swing: str
    at_low: float
    at_high: float
    """The output with the figure at the low and at the high end of its swing."""


@dataclass(frozen=True)
class Tornado:
    design: Design
    bars: dict[str, list[Bar]]
    """Grouped by output, with the largest effect first."""

    def longest(self, output: str) -> list[Bar]:
        return self.bars[output][:_MOST_SHOWN]

    def details(self) -> Details:
        sheets = []
        for name in self.bars:
            unit, estimate = self.design.study.unit(name), name in self.design.estimates
            rows = [
                (bar.path, bar.swing, Amount(bar.at_low, unit, estimate), Amount(bar.at_high, unit, estimate))
                for bar in self.longest(name)
            ]
            note = NOTE * (name == list(self.bars)[-1])
            sheets.append(
                Sheet(f"What moves {name}", ("figure", "swing", "at its low", "at its high"), rows, note=note)
            )
        return Details(sheets=sheets)

    def to_json(self, system: System) -> Json:
        return {
            "tornado": [
                {
                    "output": name,
                    "input": bar.path,
                    "swing": bar.swing,
                    "nominal": number(self.design.outputs[name], unit, system),
                    "at_low": number(bar.at_low, unit, system),
                    "at_high": number(bar.at_high, unit, system),
                    "unit": unit.data_symbol(system),
                }
                for name, bars in self.bars.items()
                for unit in [self.design.study.unit(name)]
                for bar in bars
            ]
        }


def _swings(design: Design) -> list[tuple[Parameter, Spread]]:
    study, spreads = design.study, {}
    for path in design.evaluation.inputs.values:
        if isinstance(field := study.model.field(path), Number):
            amount = _KELVINS if field.unit.is_temperature else 1.0 if field.integer else None
            spreads[path] = Spread(path, "amount", amount) if amount else Spread(path, "share", _SHARE)
    spreads |= {spread.path: spread for spread in (*default_spreads(study), *study.uncertainty)}
    pairs = [(Parameter.of(study, path), spread) for path, spread in spreads.items()]
    return [(parameter, spread) for parameter, spread in pairs if parameter.is_used_by(design)]


def tornado(design: Design, outputs: list[str] | None = None) -> Tornado:
    names, swings = outputs or main_outputs(design, 4), _swings(design)
    if not swings:
        return Tornado(design, {})
    inputs, settings = copies(design, 2 * len(swings), frozenset(names)), {}
    complete = design.study.model.complete(inputs)
    for position, (parameter, spread) in enumerate(swings):
        settings[parameter] = values = parameter.nominal(complete).copy()
        pair = slice(2 * position, 2 * position + 2)
        values[pair] = parameter.within(spread, values[pair], np.array([-1.0, 1.0]))
    evaluation, bars = Evaluation(design.study, scattered(design.study, inputs, settings, complete)), {}
    for name in names:
        ends, nominal = evaluation[name].reshape(-1, 2), design.outputs[name]
        lengths = np.ptp(np.column_stack([ends, np.full(len(ends), nominal)]), axis=1)
        moving = [at for at in np.argsort(-lengths, kind="stable") if lengths[at] > 1e-7 * abs(nominal)]
        if moving:
            readable = [evaluation.result.readable(name, value, at) for at, value in enumerate(evaluation[name])]
            bars[name] = [
                Bar(
                    swings[at][0].path,
                    spread_text(swings[at][1], swings[at][0].field.unit),
                    *readable[2 * at : 2 * at + 2],
                )
                for at in moving
            ]
    return Tornado(design, bars)
