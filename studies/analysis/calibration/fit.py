"""Calibration: inputs and catalog properties adjusted to measurements, and the study written again with them."""

import math
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Inputs, Number
from objectives.contract.details import Amount, Details, Sheet
from objectives.errors import InputError
from objectives.units import RATIO, System, show
from studies.analysis.calibration.calibrated_study import calibrated_study
from studies.analysis.calibration.fit_log import LoggedFiring
from studies.analysis.calibration.least_squares import Adjusted, Problem, Readings, Solution
from studies.analysis.calibration.measurements import from_expected, from_table
from studies.analysis.logs import timeline_of
from studies.analysis.results import joined
from studies.analysis.sweep import read_range
from studies.files import atomic
from studies.files.logs.reader import LogSource
from studies.files.text import require_new
from studies.output.to_json import Json, number
from studies.problem.study import Study
from studies.sampling.parameters import Parameter, varied
from studies.study_file import changed, full_path

_INSEPARABLE = 50.0
"""The variance inflation factor at which two parameters have a correlation of 0.99."""
_MOST_ADJUSTED = 20
_LARGE_FACTOR = 2.0


class Evidence(Protocol):
    """What a fit is made to: measured operating points, or a log."""

    @property
    def points(self) -> Inputs:
        """The inputs of each operating point."""

    @property
    def stated(self) -> list[str]:
        """The inputs that the evidence sets."""

    @property
    def readings(self) -> Readings: ...

    @property
    def file(self) -> str: ...

    @property
    def description(self) -> str: ...

    @property
    def warnings(self) -> list[str]: ...

    def computed(self, copies: Inputs) -> Floats:
        """A row of the readings for each copy of `points` in the batch."""

    def check(self, points: Inputs, paths: Sequence[str]) -> list[str]:
        """Refuse inputs or parameters that cannot be fitted, and return warnings about the others."""

    def doubts(self, solution: Solution) -> Iterator[str]: ...

    def details(self, solution: Solution, fitted: Inputs) -> Details:
        """`fitted` holds the points with the fitted values."""

    def to_json(self, solution: Solution, fitted: Inputs, system: System) -> Json: ...


@dataclass(frozen=True)
class Fit:
    study: Study
    adjusted: list[Adjusted]
    measured: Evidence
    solution: Solution
    fitted: Inputs
    """The operating points, with the fitted values."""
    cautions: list[str]
    """What `Evidence.check` warned of."""

    def interval(self, position: int) -> tuple[float, float]:
        """The 95 % interval, cut at the parameter's bounds; NaN where the data give none."""
        value, half = self.solution.values[position], self.solution.half_widths[position]
        low, high = self.adjusted[position].bounds
        return (max(value - half, low), min(value + half, high)) if math.isfinite(half) else (math.nan, math.nan)

    @cached_property
    def inseparable(self) -> list[tuple[str, str]]:
        """Each parameter whose effect the others can imitate, paired with the one that does so best."""
        strength = np.abs(self.solution.correlation) - np.eye(len(self.adjusted))
        pairs = {
            tuple(sorted((int(one), int(strength[one].argmax()))))
            for one in np.flatnonzero(self.solution.inflation > _INSEPARABLE)
        }
        return [
            (self.adjusted[one].parameter.path, self.adjusted[other].parameter.path) for one, other in sorted(pairs)
        ]

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys([*self.measured.warnings, *self._doubts()]))

    def _doubts(self) -> Iterator[str]:
        solution = self.solution
        for one, other in self.inseparable:
            yield (
                f"The data cannot separate {one} from {other}: a change in one is offset by the other. "
                "Hold one fixed, or measure something that only one of them affects."
            )
        for position, each in enumerate(self.adjusted):
            path, value = each.parameter.path, solution.values[position]
            if solution.idle[position]:
                yield f"{path} has no effect on what was measured, so the data say nothing about it."
            elif solution.at_bound[position]:
                yield f"{path} ended at a bound, so its interval does not hold and something else may be wrong."
            elif (
                each.parameter.path.endswith("conductivity")
                and not 1 / _LARGE_FACTOR < value / each.start < _LARGE_FACTOR
            ):
                yield f"{path} changed more than twofold. Check for a loss that the study leaves out."
        yield from self.cautions
        yield from self.measured.doubts(solution)
        if not solution.converged:
            yield "The fit did not converge. Start from better values, or adjust fewer parameters."
        if not self._is_reproduced:
            yield (
                "The calibrated study does not give quite the fitted values, because the catalog derives other "
                "properties from an adjusted one. Evaluate the calibrated study, and fit it again."
            )

    @cached_property
    def _values(self) -> dict[Parameter, float]:
        """As the calibrated study has them."""
        return {
            each.parameter: float(f"{value:.7g}")
            for each, value in zip(self.adjusted, self.solution.values, strict=True)
        }

    @cached_property
    def _calibrated(self) -> Study:
        return calibrated_study(self.study, self._values)

    @cached_property
    def _is_reproduced(self) -> bool:
        """Whether the entries of the calibrated study give what the factors gave in the fit."""
        inputs = {parameter: value for parameter, value in self._values.items() if not parameter.in_catalog}
        if len(inputs) == len(self._values):
            return True
        points = replace(_with_values(self.measured.points, inputs), catalog=self._calibrated.catalog)
        return bool(np.allclose(self.measured.computed(points)[0], self.solution.after, rtol=1e-3, atol=0))

    @cached_property
    def text(self) -> str:
        """The study with the fitted values, its comments kept."""
        lines = [f"Calibrated to {self.measured.description}:"]
        for position, (parameter, value) in enumerate(self._values.items()):
            lines.append(f"  {parameter.label} = {show(value, parameter.unit)}; {self._interval_text(position)}")
        printable = ("".join(filter(str.isprintable, line)) for line in (*lines, *self._doubts()))
        return "".join(f"# {line}\n" for line in printable) + self._calibrated.text

    def with_ranges(self, searched: Study, changes: Mapping[str, Any] | None = None) -> "Fit":
        """The same fit, written into the study that the design came from, so that it can be searched again.

        Of the `changes` that describe the measured furnace, those of a variable are left out.
        """
        variables = set(map(full_path, searched.searched))
        kept = {path: value for path, value in (changes or {}).items() if full_path(path) not in variables}
        return replace(self, study=changed(searched, kept))

    def with_knee_assumed(self) -> "Fit":
        """For a run whose design the user did not name."""
        text = (
            "No design was named, so the measurements were taken for those of the knee of the front. "
            "If your furnace has other parts, the fit is wrong: name the design that was measured."
        )
        return replace(self, cautions=[text, *self.cautions])

    def write(self, path: Path | None = None) -> Path:
        """To a new file: by default `NAME-calibrated.toml`, or else `NAME-calibrated-2.toml` and so on."""
        if path is None:
            endings = (f"-{copy}" if copy > 1 else "" for copy in count(1))
            paths = (Path(f"{self.study.name}-calibrated{ending}.toml") for ending in endings)
            path = next(each for each in paths if not each.exists())
        require_new(path)
        atomic.write_text(path, self.text)
        return path

    def _interval_text(self, position: int) -> str:
        (low, high), unit = self.interval(position), self.adjusted[position].parameter.unit
        return "no interval" if math.isnan(low) else f"95 % within {show(low, unit)} to {show(high, unit)}"

    def details(self) -> Details:
        rows: list[list[str | Amount]] = []
        for position, each in enumerate(self.adjusted):
            amounts = (Amount(value, each.parameter.unit) for value in (each.start, self.solution.values[position]))
            rows.append([each.parameter.label, *amounts, self._interval_text(position)])
        fitted = Sheet("Fitted values", ("parameter", "before", "fitted", "interval"), rows)
        return joined(Details(sheets=[fitted]), self.measured.details(self.solution, self.fitted))

    def to_json(self, system: System) -> Json:
        solution = self.solution

        def parameter(position: int, each: Adjusted) -> Json:
            figures = (each.start, solution.values[position], *self.interval(position))
            unit = each.parameter.unit
            return {
                "path": each.parameter.path,
                **{
                    key: number(value, unit, system)
                    for key, value in zip(("start", "value", "low", "high"), figures, strict=True)
                },
                "unit": unit.data_symbol(system),
                "factor": each.parameter.is_factor,
            }

        return {
            "model": self.study.model.name,
            "parameters": [parameter(*each) for each in enumerate(self.adjusted)],
            **self.measured.to_json(solution, self.fitted, system),
            "correlation": solution.correlation.tolist(),
            "inseparable": [list(pair) for pair in self.inseparable],
            "converged": solution.converged,
            "warnings": self.warnings,
        }


def fit(
    study: Study, adjust: Sequence[tuple[str, str | None]], table: Path | None = None, log: LogSource | None = None
) -> Fit:
    """`adjust` holds paths, each with its bounds as `LOW..HIGH` or None. A table or a log replaces `[expected]`."""
    if log and table:
        raise InputError("--log", "it cannot go with --table", "Keep one of the two.")
    if log:
        with timeline_of(study) as timeline:
            adjust = adjust or [(path, None) for path in timeline.adjusted]
        _check_count(adjust)
        return fit_to(study, adjust, LoggedFiring.of(study, log))
    _check_count(adjust)
    return fit_to(study, adjust, from_table(study, table) if table else from_expected(study))


def fit_to_rows(study: Study, paths: Sequence[str], file: str, content: bytes) -> Fit:
    """To a table that was typed or uploaded under the name `file`. An empty one stands for `[expected]`."""
    adjust = [(path, None) for path in paths]
    if not content.strip():
        return fit(study, adjust)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / ("rows.xlsx" if file.lower().endswith(".xlsx") else "rows.csv")
        atomic.write_bytes(path, content)
        try:
            return fit(study, adjust, path)
        except InputError as error:
            raise InputError(
                error.key, error.cause, error.fix, file if error.file == str(path) else error.file
            ) from None


def fit_to(study: Study, adjust: Sequence[tuple[str, str | None]], measured: Evidence) -> Fit:
    adjusted = [_adjusted(study, measured, path, bounds) for path, bounds in adjust]
    parameters, points = [each.parameter for each in adjusted], measured.points
    paths = [parameter.path for parameter in parameters]
    for path in paths:
        if paths.count(path) > 1:
            raise InputError(path, "it is named twice", "Keep one.")

    def computed(values: Floats) -> Floats:
        copies = points.take(np.tile(np.arange(points.size), len(values)))
        settings = dict(zip(parameters, np.repeat(values, points.size, axis=0).T.copy(), strict=True))
        return measured.computed(varied(copies, settings))

    try:
        measured.check(points, paths)
        solution = Problem(adjusted, measured.readings, computed).solve()
        fitted = _with_values(points, dict(zip(parameters, solution.values, strict=True)))
        cautions = measured.check(fitted, paths)
    except InputError as error:
        raise error.in_file(measured.file) from None
    if solution.idle.all() and not solution.at_bound.any():
        raise InputError(
            paths[0], "it has no effect on what was measured", " ".join([*cautions, "Adjust something else."])
        )
    return Fit(study, adjusted, measured, solution, fitted, cautions)


def _check_count(adjust: Sequence[object]) -> None:
    if not 1 <= len(adjust) <= _MOST_ADJUSTED:
        fix = f"Name from 1 to {_MOST_ADJUSTED} inputs, or catalog properties as TABLE.ID.PROPERTY."
        raise InputError("adjust", f"there are {len(adjust)} parameters to adjust", fix)


def _with_values(points: Inputs, values: Mapping[Parameter, float]) -> Inputs:
    return varied(points, {parameter: np.full(points.size, value) for parameter, value in values.items()})


def _adjusted(study: Study, measured: Evidence, path: str, text: str | None) -> Adjusted:
    parameter = Parameter.of(study, path)
    path, complete = parameter.path, study.model.complete(measured.points)
    if path in measured.stated:
        raise InputError(path, "the table gives it, so it cannot be adjusted", "Remove one of the two.")
    if parameter.field.integer:
        raise InputError(path, "it is a whole number, which cannot be fitted", "Try its values with `furnace sweep`.")
    if not parameter.is_factor and path not in complete:
        raise InputError(path, "it has no value to start from", "State a first guess under [inputs].", study.source)
    field = Number(path, "", RATIO, parameter.bounds) if parameter.is_factor else parameter.field
    bounds = read_range(text, field, path, []) if text else parameter.bounds
    if bounds[0] == bounds[1]:
        raise InputError(path, "it is zero, so no factor changes it", "Give the entry a first guess.")
    return Adjusted(parameter, float(parameter.nominal(complete)[0]), bounds)
