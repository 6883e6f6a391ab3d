"""One or two inputs varied around a design."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Field, Flag, Number, Option, Pick, Reference
from objectives.contract.details import Amount, Axis, Band, Details, Map, Plot, Series, Sheet
from objectives.errors import InputError
from objectives.units import RATIO, System, Unit
from objectives.units.sequences import split_list, split_range
from studies.analysis.target import checked_outputs
from studies.designs.columns import Column, distinct, output_columns, verdict_columns
from studies.designs.design import Design
from studies.output.to_json import Json, number
from studies.problem.evaluation import Evaluation
from studies.problem.space import Variable
from studies.sampling.parameters import Parameter, copies, main_outputs, varied
from studies.study_file import values as reading
from studies.study_file.editing import typed
from studies.study_file.inputs import InputReader

_STEPS = (21, 15)
"""The default number of values for one input, and for each of two."""
_MOST_ROWS = 1000
"""A longer table is shown in part, because laying it out takes far longer than computing it."""
MOST_POINTS = 40_000
_LOG_FROM = 50.0
"""A range of this ratio or more is stepped on a log scale."""
_AROUND, _KELVINS_AROUND = 0.5, 100.0

Values = str | Sequence[str | float | bool] | None
"""`LOW..HIGH`, `A, B, C`, a list, or None for the study's own range or else one around the design."""


@dataclass(frozen=True)
class Swept:
    path: str
    parameter: Parameter | None
    """The number that is varied, or None for a choice."""
    numbers: Floats
    """The values in SI; for a choice, positions in `words`."""
    own: float
    """The design's own value, or NaN."""
    words: tuple[str | bool, ...] = ()
    log: bool = False

    @property
    def unit(self) -> Unit:
        return self.parameter.unit if self.parameter else RATIO

    @property
    def axis(self) -> Axis:
        return Axis(self.parameter.label if self.parameter else self.path, self.unit, self.log)


@dataclass(frozen=True)
class Sweep:
    design: Design
    swept: list[Swept]
    """The varied inputs, with a number before a choice. In the batch, the first varies fastest."""
    outputs: list[str]
    """The outputs to show. `columns` holds all outputs."""
    evaluation: Evaluation
    warnings: list[str]

    def grid(self, values: Floats) -> Floats:
        """The values of the batch, with a row for each value of the second input."""
        return values.reshape(-1, len(self.swept[0].numbers))

    @property
    def is_plane(self) -> bool:
        return len(self.swept) == 2 and all(each.parameter and len(each.numbers) > 1 for each in self.swept)

    def columns(self) -> list[Column]:
        given = [
            Column(each.path, numbers, each.unit)
            if each.parameter
            else Column(each.path, np.array(each.words)[numbers.astype(np.intp)])
            for each, numbers in zip(self.swept, _mesh(self.swept), strict=True)
        ]
        return distinct([*given, *output_columns(self.evaluation), *verdict_columns(self.evaluation)])

    def sheet(self, most_rows: int = _MOST_ROWS, all_rows: str = "A .csv or .xlsx file of the sweep has all.") -> Sheet:
        """The table of points. Of a long one, evenly spaced rows and the sentence `all_rows` are given."""
        columns = {column.name: column for column in self.columns()}
        names = list(
            dict.fromkeys([*(each.path for each in self.swept), *(name for name in self.outputs if name in columns)])
        )
        estimates = {name: self.evaluation.is_estimate(name) for name in names}

        def cell(name: str, point: int) -> str | Amount:
            value, unit = columns[name].values[point], columns[name].unit
            if unit is None or not math.isfinite(value):
                return "-" if unit else str(value).lower()
            return Amount(self.evaluation.result.readable(name, value, point), unit, bool(estimates[name][point]))

        def verdict(point: int) -> str:
            broken = columns["broken_limits"].values[point]
            return f"breaks {broken.replace(' ', ', ')}" if broken else "ok"

        size = self.evaluation.inputs.size
        points = np.linspace(0, size - 1, min(size, most_rows)).round().astype(int)
        rows = [[*(cell(name, point) for name in names), verdict(point)] for point in points]
        factors = [each.path for each in self.swept if each.parameter and each.parameter.is_factor]
        notes = [f"The column {path} is a factor on that property." for path in factors]
        if len(rows) < size:
            notes.append(f"The table shows {len(rows):,} of the {size:,} points. {all_rows}")
        return Sheet("Sweep", [*names, "limits"], rows, note=" ".join(notes))

    def details(self) -> Details:
        first = self.swept[0]
        if self.is_plane:
            return Details(sheets=[self.sheet()], maps=[self._map(name) for name in self.outputs])
        return Details(sheets=[self.sheet()], plots=[self._plot(name) for name in self.outputs if first.parameter])

    def axis_of(self, name: str, log: bool = False) -> Axis:
        return Axis(name, self.design.study.unit(name), log, bool(self.evaluation.is_estimate(name).any()))

    def _plotted(self, name: str) -> Floats:
        """The grid of an output, with a gap where it has no real value because a target is not reached."""
        return self.grid(np.where(self.evaluation.result.is_unreached(name), np.nan, self.evaluation[name]))

    def _map(self, name: str) -> Map:
        x, y = self.swept
        return Map(name, x.axis, y.axis, self.axis_of(name), x.numbers, y.numbers, self._plotted(name))

    def _plot(self, name: str) -> Plot:
        first, values = self.swept[0], self._plotted(name)
        names = [str(word).lower() for word in self.swept[-1].words] or [name]
        series = [Series(label, first.numbers, line) for label, line in zip(names, values, strict=True)]
        finite = values[np.isfinite(values)]
        check = self.evaluation.checks.get(name)
        for bound in (check.min, check.max) if check and len(finite) else ():
            for line in np.unique(self.grid(np.broadcast_to(bound, values.size)), axis=0):
                # A limit far off the curve would only flatten it.
                if (np.abs(line - finite.mean()) <= 2 * np.ptp(finite) + 0.1 * np.abs(finite).max()).any():
                    series.append(Series("limit", first.numbers, np.where(np.isfinite(line), line, np.nan), "limit"))
        if first.numbers[0] <= first.own <= first.numbers[-1]:
            series.append(Series("this design", [first.own], [self.design.outputs[name]], "points"))
        log = bool(len(finite) and finite.min() > 0 and finite.max() > 1000 * finite.min())
        return Plot(name, first.axis, self.axis_of(name, log), series, self._bands())

    def _bands(self) -> list[Band]:
        """The stretches in which no curve is feasible, named by the limits that all of them break there."""
        xs, own, bands = self.swept[0].numbers, self.swept[0].own, list[Band]()
        violations = {name: self.grid(each) for name, each in self.evaluation.violations.items() if (each > 0).any()}
        if not violations:
            return bands
        if len(self.swept) == 1 and xs[0] < own < xs[-1] and not np.isclose(xs, own, rtol=1e-9, atol=0).any():
            # A front's design lies on a limit, so the steps around it may all break one.
            place, known = np.searchsorted(xs, own), self.design.evaluation.violations
            xs = np.insert(xs, place, own)
            violations = {name: np.insert(row, place, known.get(name, -np.inf), 1) for name, row in violations.items()}
        worst = np.max(list(violations.values()), axis=0).min(axis=0)

        def edge(inside: int, outside: int) -> float:
            if not 0 <= outside < len(xs):
                return float(xs[inside])
            graded = -1e3 < worst[outside] < -1e-8 and worst[inside] > 0
            share = worst[inside] / (worst[inside] - worst[outside]) if graded else 0.5
            return float(xs[inside] + share * (xs[outside] - xs[inside]))

        for broken, group in groupby(range(len(xs)), key=lambda point: worst[point] > 0):
            if broken:
                points = list(group)
                names = [name for name, each in violations.items() if (each[:, points] > 0).all(axis=0).any()]
                label = f"breaks {', '.join(names) or 'a limit'}"
                bands.append(Band(label, edge(points[0], points[0] - 1), edge(points[-1], points[-1] + 1)))
        return bands

    def to_json(self, system: System) -> Json:
        columns, paths = self.columns(), [each.path for each in self.swept]
        verdicts = {column.name: column.values for column in columns if column.unit is None}

        def values(point: int, given: bool) -> Json:
            return {
                column.name: {
                    "value": number(value, column.unit, system) if column.unit else value.item(),
                    "unit": column.symbol(system),
                }
                for column in columns
                for value in [column.values[point]]
                if (column.name in paths if given else column.unit and column.name not in paths and np.isfinite(value))
            }

        return {
            "model": self.design.study.model.name,
            "varied": paths,
            "points": [
                {
                    "inputs": values(point, True),
                    "outputs": values(point, False),
                    "feasible": bool(verdicts["feasible"][point]),
                    "broken_limits": verdicts["broken_limits"][point].split(),
                    "estimates": verdicts["estimates"][point].split(),
                }
                for point in range(self.evaluation.inputs.size)
            ],
            "warnings": [*self.design.waivers, *self.warnings],
        }


def sweepable(design: Design) -> list[str]:
    """The variables, then the other numbers that the design has a value for."""
    evaluation, model = design.evaluation, design.study.model
    numbers = [path for path in evaluation.complete_inputs.values if isinstance(model.field(path), Number)]
    variables = [path for path in design.inputs if not path.startswith("alternatives.")]
    return [path for path in dict.fromkeys([*variables, *numbers]) if not evaluation.is_unused(path)[0]]


def sweep(
    design: Design, vary: Sequence[tuple[str, Values]], steps: int | None = None, outputs: list[str] | None = None
) -> Sweep:
    if not 1 <= len(vary) <= 2:
        example = next(iter(sweepable(design)), "PATH")
        raise InputError("vary", f"a sweep takes one or two inputs, not {len(vary)}", f"Name one, such as {example}.")
    if steps is not None and not (steps >= 2 and steps ** len(vary) <= MOST_POINTS):
        raise InputError(
            "steps", f"{steps} is out of range", f"Give from 2 to {int(MOST_POINTS ** (1 / len(vary))):,}."
        )
    warnings: list[str] = []
    swept = [
        _swept(design, design.study.path_of(path), values, steps, _STEPS[len(vary) - 1], warnings)
        for path, values in vary
    ]
    swept.sort(key=lambda each: (each.parameter is None, len(each.numbers) == 1))
    if len({each.path for each in swept}) < len(swept):
        raise InputError("vary", f"{swept[0].path} is named twice", "Name two different inputs.")
    if (size := math.prod(len(each.numbers) for each in swept)) > MOST_POINTS:
        raise InputError("vary", f"that makes {size:,} designs", f"Keep to {MOST_POINTS:,}.")
    inputs = copies(design, size)
    for each, numbers in zip(swept, _mesh(swept), strict=True):
        if each.parameter:
            inputs = varied(inputs, {each.parameter: numbers})
        else:
            inputs = replace(inputs, values={**inputs.values, each.path: Pick(each.words, numbers.astype(np.intp))})
    shown = checked_outputs(design, outputs) or main_outputs(design, 5)
    evaluation = Evaluation(design.study, inputs)
    for remark in (*evaluation.result.rejections, *evaluation.result.warnings)[:10]:
        first, last = (remark.text(int(point)) for point in np.flatnonzero(remark.where)[[0, -1]])
        which = "" if first == last else ", such as the first"
        warnings.append(f"At {remark.where.sum()} of {size} points{which}: {first}")
    warnings += [
        f"{each.path} has no effect on this design." for each in swept if evaluation.is_unused(each.path).all()
    ]
    return Sweep(design, swept, shown, evaluation, warnings)


def _mesh(swept: list[Swept]) -> list[Floats]:
    return [each.ravel() for each in np.meshgrid(*(each.numbers for each in swept))]


def _listed(values: str | Sequence[str | float | bool], field: Field, key: str) -> list[object]:
    if not isinstance(values, str):
        return list(values)
    if not isinstance(field, Number):
        return [typed(part) for part in values.split(";" if ";" in values else ",")]
    with reading.at_key(key):
        return [_unquoted(item) for item in split_list(values, field.integer)]


def _unquoted(text: str) -> str:
    """A value may be typed in quotes, as a study file writes it."""
    value = typed(text)
    return value if isinstance(value, str) else text


def _swept(design: Design, path: str, values: Values, steps: int | None, usual: int, warnings: list[str]) -> Swept:
    study = design.study
    parent = path.rpartition(".")[0]
    if path.startswith("alternatives."):
        fix = "Vary an input by its own path. `furnace compare` sets designs of unlike build side by side."
        raise InputError(path, "a sweep stays within the alternatives of its design", fix)
    if (
        (field := study.model.field(path))
        and parent
        and not any(
            known.startswith(parent + ".") or known == parent for known in design.evaluation.complete_inputs.values
        )
    ):
        raise InputError(path, f"this design has no {parent}", "Vary one of its own inputs.")
    if isinstance(field, Option | Reference | Flag):
        return _swept_choice(design, path, field, values, warnings)
    parameter = Parameter.of(study, path)
    if parameter.in_catalog and not parameter.is_used_by(design):
        raise InputError(path, "this design does not use that entry", f"It is: {design.summary}.")
    complete = design.evaluation.complete_inputs
    own = float(parameter.nominal(complete)[0]) if parameter.is_factor or path in complete else math.nan
    declared = Number(path, "", RATIO, parameter.bounds) if parameter.is_factor else parameter.field
    variable = _variable_of(design, path)
    if values is None and variable and variable.steps and not steps and variable.count <= 5 * usual:
        return Swept(path, parameter, np.array(variable.steps), own)
    if values is None:
        low, high = variable.bounds if variable else _around(own, declared, path)
    elif isinstance(values, str) and (".." in values or "…" in values):
        low, high = read_range(values, declared, path, warnings)
    else:
        numbers = np.unique(
            [reading.read_number(each, declared, path, warnings) for each in _listed(values, declared, path)]
        )
        if not len(numbers):
            raise InputError(path, "there are no values", "List at least one.")
        return Swept(path, parameter, numbers, own, log=bool(numbers[0] > 0 and numbers[-1] >= _LOG_FROM * numbers[0]))
    log = low > 0 and high >= _LOG_FROM * low
    numbers = (np.geomspace if log else np.linspace)(low, high, steps or usual)
    return Swept(path, parameter, np.unique(np.rint(numbers) if declared.integer else numbers), own, log=log)


def _variable_of(design: Design, path: str) -> Variable | None:
    return next((each for each, _ in design.variables if each.input_path == path), None)


def read_range(text: str, field: Number, key: str, warnings: list[str]) -> tuple[float, float]:
    """The ends of `20 mm..300 mm`, or of `20..300 mm`, in SI."""
    with reading.at_key(key):
        ends = split_range(text)
    low, high = (reading.read_number(_unquoted(end), field, key, warnings) for end in ends)
    if low >= high:
        raise InputError(key, f'the range "{text}" does not rise', "Write it as LOW..HIGH.")
    return low, high


def _around(own: float, field: Number, path: str) -> tuple[float, float]:
    if math.isnan(own) or own == 0:
        raise InputError(path, "the design gives no size to vary around", f'Give a range, as in "{path}=LOW..HIGH".')
    reach = _KELVINS_AROUND if field.unit.is_temperature else max(_AROUND * abs(own), 2.0 * field.integer)
    usual = field.usual if field.usual[0] <= own <= field.usual[1] else field.bounds
    return max(own - reach, field.bounds[0], usual[0]), min(own + reach, field.bounds[1], usual[1])


def _swept_choice(design: Design, path: str, field: Field, values: Values, warnings: list[str]) -> Swept:
    study = design.study
    variable = _variable_of(design, path)
    words: Sequence[object]
    if values is not None:
        # A copy of the catalog, since entries that are only tried are no part of the study.
        reader = InputReader(type(study.catalog)(study.catalog.own), (), warnings)
        words = [reader.read_fixed(each, field, path) for each in _listed(values, field, path)]
    else:
        words = (
            variable.options if variable else (False, True) if isinstance(field, Flag) else getattr(field, "words", ())
        )
    if not (listed := tuple(dict.fromkeys(word for word in words if isinstance(word, str | bool)))):
        raise InputError(path, "there is nothing to choose from", f'List the ids, as in "{path}=A,B".')
    return Swept(path, None, np.arange(len(listed), dtype=float), math.nan, listed)
