"""What was measured on a real furnace: a study's `[expected]` values, or a table of operating points."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Flag, Group, Inputs, Items, Number, Pick, Text, Value
from objectives.contract.details import Amount, Axis, Details, Plot, Series, Sheet
from objectives.errors import InputError
from objectives.units import TEMPERATURE_DIFFERENCE, System, Unit, show
from studies.analysis.calibration.least_squares import ASSUMED_KELVINS, ASSUMED_SHARE, Readings, Solution
from studies.analysis.results import percent
from studies.designs.design import Design
from studies.files.table_header import plain_name, size_in
from studies.files.table_reader import Row, Tabular, flag_of, read_table
from studies.output.to_json import Json, number
from studies.problem.evaluation import Evaluation
from studies.problem.space import Plain
from studies.problem.study import Study
from studies.sampling.parameters import main_outputs
from studies.study_file.inputs import InputReader
from studies.study_file.values import difference_of, read_quantity, read_tolerance

_WITHIN = ".within"
_METERED = ("K", "W", "J", "s", "Pa", "A")


@dataclass(frozen=True)
class Measurement:
    point: int
    """The operating point's position in the batch."""
    row: int | None
    """As the table counts; None for an `[expected]` value."""
    output: str
    value: float
    tolerance: float | None

    @property
    def key(self) -> str:
        return f"row {self.row}, {self.output}" if self.row else f"expected.{self.output}"


@dataclass(frozen=True)
class Measurements:
    """Outputs that were measured at one or more operating points."""

    study: Study
    points: Inputs
    values: list[Measurement]
    stated: list[str]
    """The inputs that the table sets."""
    warnings: list[str]
    file: str

    @property
    def description(self) -> str:
        return f"{len(self.values)} measured values" if len(self.values) > 1 else "1 measured value"

    @cached_property
    def readings(self) -> Readings:
        return Readings(
            np.array([each.output for each in self.values]),
            np.array([each.value for each in self.values]),
            np.array([each.tolerance or np.nan for each in self.values]),
            np.array([self.study.unit(each.output).base == "K" for each in self.values]),
        )

    def computed(self, copies: Inputs) -> Floats:
        outputs, points = self.readings.outputs, np.array([each.point for each in self.values])
        evaluation = self._evaluation(copies)
        result = np.empty((copies.size // self.points.size, len(outputs)))
        for name in set(outputs.tolist()):
            result[:, outputs == name] = evaluation[name].reshape(len(result), -1)[:, points[outputs == name]]
        return result

    def _evaluation(self, inputs: Inputs) -> Evaluation:
        return Evaluation(self.study, replace(inputs, wanted=frozenset(self.readings.outputs.tolist())))

    def check(self, points: Inputs, paths: Sequence[str]) -> list[str]:
        evaluation = self._evaluation(points)
        for each in self.values:
            if math.isnan(evaluation[each.output][each.point]):
                raise InputError(each.key, "the model does not compute it for these inputs", "Remove it.")
        return []

    def doubts(self, solution: Solution) -> Iterator[str]:
        if np.isnan(solution.half_widths).any():
            yield "The measurements do not show their scatter, so there are no intervals. Give each its `within`."
        outputs = self.readings.outputs
        for name in dict.fromkeys(outputs.tolist()) if not solution.idle.all() else ():
            if solution.unmoved[outputs == name].all():
                yield f"{name} does not depend on what was adjusted, so it adds nothing to the fit or its intervals."
        for position in self._far_from_the_rest(solution):
            each, unit = self.values[position], self.study.unit(self.values[position].output)
            yield (
                f"{each.key}: {show(each.value, unit)} is far from what the other measurements suggest, and it "
                f"distorts the fit, which gives {show(solution.after[position], unit)}. "
                "Check it, and leave it out if it is wrong."
            )
        if solution.misfit > 2:
            yield "The calibrated model still misses the measurements by more than their tolerances."
        weights_matter = len(set(self.readings.outputs.tolist())) > 1 and len(self.values) > len(solution.values)
        if weights_matter and not solution.weighed_by_scatter and self._assumed():
            yield self._tolerances_note(solution)

    def _far_from_the_rest(self, solution: Solution) -> list[int]:
        """The outliers, and each zero among positive readings, which is often typed for a missing one."""
        readings = self.readings
        found = set(solution.outliers)
        for position in np.flatnonzero((readings.values == 0) & ~readings.in_kelvin).tolist():
            others = readings.values[(readings.outputs == readings.outputs[position]) & (readings.values > 0)]
            if len(others) and solution.after[position] > 0.2 * others.min():
                found.add(position)
        return sorted(found)

    def _assumed(self) -> list[str]:
        """The outputs that have a reading without a tolerance."""
        return list(dict.fromkeys(each.output for each in self.values if not each.tolerance))

    def _tolerances_note(self, solution: Solution) -> str:
        assumed = self._assumed()
        if not assumed:
            return "The intervals follow from the stated tolerances, and are widened if the residuals are larger."
        if solution.weighed_by_scatter or len(set(self.readings.outputs.tolist())) == 1:
            basis = f"No tolerance is stated for {', '.join(assumed)}, so it is assumed from the residuals."
        else:
            kelvins, share = show(ASSUMED_KELVINS, TEMPERATURE_DIFFERENCE), percent(ASSUMED_SHARE)
            errors = (f"{kelvins if self.study.unit(name).base == 'K' else share} in {name}" for name in assumed)
            basis = f"To weigh the outputs against each other, these errors were assumed: {', '.join(errors)}."
        if self.values[0].row is None:
            return f"{basis} State the real tolerances with `within`."
        unit = self.study.unit(assumed[0])
        symbol = difference_of(unit).label() if unit.base == "K" else "%"
        return f'{basis} State the real tolerances in columns such as "{assumed[0]}{_WITHIN} [{symbol}]".'

    def details(self, solution: Solution, fitted: Inputs) -> Details:
        rows: list[list[str | Amount]] = []
        for each, before, after in zip(self.values, solution.before, solution.after, strict=True):
            unit = self.study.unit(each.output)
            share = percent(round(after / each.value - 1, 5), 2) if each.value and unit.base != "K" else ""
            amounts = (Amount(value, unit) for value in (each.value, before, after))
            residual = Amount(after - each.value, difference_of(unit))
            rows.append([f"row {each.row}" if each.row else "expected", each.output, *amounts, residual, share])
        columns = ("point", "output", "measured", "before", "fitted", "residual", "share")
        note = self._tolerances_note(solution)
        sheet = Sheet("Residuals", columns, rows, note="" if note in self.doubts(solution) else note)
        names = dict.fromkeys(each.output for each in self.values) if self.points.size > 1 else ()
        return Details(sheets=[sheet], plots=[self._plot(name, solution) for name in names])

    def _plot(self, name: str, solution: Solution) -> Plot:
        own, unit = self.readings.outputs == name, self.study.unit(name)
        measured = self.readings.values[own]
        ends = [measured.min(), measured.max()]
        series = [
            Series("before", measured, solution.before[own], "points"),
            Series("fitted", measured, solution.after[own], "points"),
            Series("as measured", ends, ends),
        ]
        return Plot(f"Computed against measured {name}", Axis("measured", unit), Axis("computed", unit), series)

    def to_json(self, solution: Solution, fitted: Inputs, system: System) -> Json:
        residuals = [
            residual_json(each, self.study.unit(each.output), before, after, system)
            for each, before, after in zip(self.values, solution.before, solution.after, strict=True)
        ]
        return {"residuals": residuals, "assumed_tolerances": self._assumed()}


def residual_json(measurement: Measurement, unit: Unit, before: float, after: float, system: System) -> Json:
    return {
        "row": measurement.row,
        "output": measurement.output,
        "measured": number(measurement.value, unit, system),
        "before": number(before, unit, system),
        "fitted": number(after, unit, system),
        "residual": number(after - measurement.value, difference_of(unit), system),
        "unit": unit.data_symbol(system),
    }


def measurable_outputs(design: Design) -> list[str]:
    """Those of the design's outputs that a meter, a thermometer, a gauge or a clock can read; its main ones first."""
    study = design.study
    names = dict.fromkeys([*main_outputs(design, len(design.outputs)), *design.outputs])
    computed = [name for name in names if not study.model.field(name) and not name.startswith("yearly_")]
    readable = [name for name in computed if any(size_in(symbol, study.unit(name)) for symbol in _METERED)]
    return [name for name in readable if not re.search("margin|limit|life|lag", name)] or computed


def from_expected(study: Study) -> Measurements:
    values = [
        Measurement(0, None, each.name, each.value, each.tolerance or None)
        for each in study.expected
        if not each.bounds
    ]
    if not values:
        fix = 'Add [expected] with OUTPUT = { value = "...", within = "2 %" }, or give a table of operating points.'
        cause = "a min or a max is not a value to fit to" if study.expected else "there is nothing measured to fit to"
        raise InputError("expected", cause, fix, study.source)
    warnings = [
        f"expected.{each.name} is a bound, so the fit does not use it. Evaluate the calibrated study to check it."
        for each in study.expected
        if each.bounds
    ]
    return Measurements(study, Design(study).evaluation.inputs, values, [], warnings, study.source)


def from_table(study: Study, path: Path) -> Measurements:
    """A column that names an input sets it for its row; one that names an output holds what was measured."""
    model = study.model
    fields = {name: field for name, field in model.fields.items() if not isinstance(field, Group | Items | Text)}
    columns: dict[str, Unit | None] = {output.name: output.unit for output in model.outputs}
    columns |= {name: getattr(field, "unit", None) for name, field in fields.items()}
    sheet = read_table(path, columns, lambda text: _tolerance_column(study, text), lenient=True)
    stated, warnings = [name for name in sheet.names if model.field(name)], list(sheet.warnings)
    for name in sheet.names:
        output = name.removesuffix(_WITHIN)
        if output != name and (output not in sheet.names or output in stated):
            cause = f"it is a tolerance, but {output} is not a measured output of this table"
            raise InputError(f"column {name}", cause, "Remove the column.", str(path))
    reader, cells, values = InputReader(study.catalog, (), warnings), list[dict[str, Plain]](), []
    for point, row in enumerate(sheet.rows):
        try:
            if row.error:
                raise row.error
            cells.append({})
            for name, cell in row.values.items():
                if field := model.field(name):
                    cells[-1][name] = reader.read_fixed(flag_of(cell) if isinstance(field, Flag) else cell, field, name)
                elif not name.endswith(_WITHIN):
                    values.append(_measurement(study, point, row, name))
        except InputError as error:
            raise sheet.at(row, error) from None
    if not values:
        example = next(iter(model.outputs))
        fix = f'Add a column such as "{example.name} [{example.unit.symbol()}]".'
        raise InputError("", "it holds no measured output", fix, str(path))
    for variable in study.variables:
        if variable.path not in stated:
            fix = "Fix it in the study, or give it a column."
            raise InputError(f"inputs.{variable.path}", "it is a range or a choice", fix, study.source)
    base = study.single(np.zeros(len(study.variables))).take(np.zeros(len(cells), dtype=np.intp))
    given = {name: _column(study, base, sheet, name, cells) for name in stated}
    points = replace(base, values={**base.values, **given})
    return Measurements(study, points, values, stated, list(dict.fromkeys(warnings)), str(path))


def _tolerance_column(study: Study, text: str) -> tuple[str, Unit] | None:
    """A column such as `heat_loss.within`, which holds an amount or a percentage."""
    match = re.fullmatch(r"(.+?)[._]*(?:[._]within|[._]tolerance|±)", plain_name(text))
    if not match or not study.model.output(match[1]):
        return None
    unit = difference_of(study.unit(match[1]))
    return match[1] + _WITHIN, replace(unit, other_bases=(*unit.other_bases, ""))


def _measurement(study: Study, point: int, row: Row, output: str) -> Measurement:
    unit, written, within = study.unit(output), row.values[output], row.values.get(output + _WITHIN)
    value = read_quantity(written, unit, output)
    tolerance = read_tolerance(within, written, value, unit, output + _WITHIN) if within else None
    return Measurement(point, row.number, output, value, tolerance or None)


def _column(study: Study, base: Inputs, sheet: Tabular, name: str, cells: list[dict[str, Plain]]) -> Value:
    """A blank cell stands for the study's own value."""
    complete, parent = study.model.complete(base).values, name.rpartition(".")[0]
    if parent and not any(path == parent or path.startswith(parent + ".") for path in complete):
        raise InputError(f"column {name}", f"the study has no {parent}", "Add it there first.", sheet.file)
    own = None if any(each.path == name for each in study.variables) else complete.get(name)
    column = [row.get(name, own) for row in cells]
    for row, value in zip(sheet.rows, column, strict=True):
        if not isinstance(value, int | float | str) or (isinstance(value, float) and math.isnan(value)):
            raise sheet.at(
                row, InputError(name, "it is blank, and the study has no single value for it", "Fill it in.")
            )
    if isinstance(study.model.field(name), Number):
        return np.array(column, dtype=float)
    words = tuple(dict.fromkeys(word for word in column if isinstance(word, str | bool)))
    return Pick(words, np.array([words.index(word) for word in column]))
