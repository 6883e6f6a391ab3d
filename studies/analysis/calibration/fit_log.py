"""A controller's log as the evidence for a fit."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import PurePath

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Inputs
from objectives.contract.details import Amount, Details
from objectives.units import TEMPERATURE, TEMPERATURE_DIFFERENCE, System, show
from studies.analysis.calibration.least_squares import Readings, Solution
from studies.analysis.calibration.measurements import Measurement, residual_json
from studies.analysis.logs import LogComparison, compare, root_mean_square, timeline_of
from studies.designs.design import Design
from studies.files.logs.reader import LogSource
from studies.output.to_json import Json, quantity
from studies.problem.study import Study

_LARGE_MISS = 0.04
"""A miss above this share of the log's range of temperature draws a warning. Measured kilns were fitted to 1.5 %."""
_STEP = 0.01
"""For finite differences. The model chooses its time steps, which makes its results a little rough."""


@dataclass(frozen=True)
class LoggedFiring:
    before: LogComparison
    """The study as it was written, against the log."""
    points: Inputs

    @staticmethod
    def of(study: Study, source: LogSource) -> "LoggedFiring":
        design = Design(study)
        before = compare(design, source)
        if before.file.unfit:
            raise before.file.unfit[0].in_file(before.file.file)
        return LoggedFiring(before, design.evaluation.inputs)

    @property
    def stated(self) -> list[str]:
        return []

    @property
    def file(self) -> str:
        return self.before.file.file

    @property
    def description(self) -> str:
        return f"the log {PurePath(self.file).name}"

    @property
    def warnings(self) -> list[str]:
        return self.before.warnings

    @cached_property
    def _intervals(self) -> Floats:
        """For each reading, the number of the interval of time that it lies in. A fit counts each interval once."""
        with timeline_of(self.before.study) as timeline:
            return self.before.file.log.times // timeline.independent_interval

    @cached_property
    def readings(self) -> Readings:
        values = self.before.file.log.temperatures
        outputs, tolerances, in_kelvin = (np.full(len(values), each) for each in ("temperature", np.nan, True))
        return Readings(outputs, values, tolerances, in_kelvin, len(np.unique(self._intervals)), _STEP)

    def computed(self, copies: Inputs) -> Floats:
        study = self.before.study
        with timeline_of(study) as timeline:
            inputs = study.model.complete(replace(copies, wanted=frozenset()))
            return timeline.replay(inputs, self.before.file.log).temperatures

    def check(self, points: Inputs, paths: Sequence[str]) -> list[str]:
        study = self.before.study
        with timeline_of(study) as timeline:
            return list(timeline.check_fit(study.model.complete(points), self.before.file.log, paths))

    def doubts(self, solution: Solution) -> Iterator[str]:
        if np.isnan(solution.half_widths).any():
            yield "The log is too short to give intervals. Log a whole firing, with its cooling."
        logged = self.readings.values
        if (miss := root_mean_square(solution.after - logged)) > _LARGE_MISS * np.ptp(logged):
            yield (
                f"The calibrated model still misses the log by {show(miss, TEMPERATURE_DIFFERENCE, digits=2)}. "
                "Check that the study has the program, the power and the load of this firing."
            )

    def _after(self, fitted: Inputs) -> LogComparison:
        return replace(self.before, inputs=self.before.study.model.complete(fitted))

    def details(self, solution: Solution, fitted: Inputs) -> Details:
        details = self._after(fitted).details()
        (sheet,) = details.sheets
        before: list[str | Amount] = [
            "root mean square miss before the fit",
            Amount(root_mean_square(self.before.misses), TEMPERATURE_DIFFERENCE),
        ]
        details.sheets = [replace(sheet, title="Against the log, after the fit", rows=[before, *sheet.rows])]
        return details

    def to_json(self, solution: Solution, fitted: Inputs, system: System) -> Json:
        """The residuals are those of the first reading of each interval, since a log may have 100,000."""
        rows, logged = self.before.file.rows, self.readings.values
        residuals = [
            residual_json(
                Measurement(0, int(rows[at]), "temperature", logged[at], None),
                TEMPERATURE,
                solution.before[at],
                solution.after[at],
                system,
            )
            for at in np.unique(self._intervals, return_index=True)[1]
        ]
        before = quantity(root_mean_square(self.before.misses), TEMPERATURE_DIFFERENCE, system)
        log = self._after(fitted).to_json(system) | {"rms_miss_before": before}
        return {"residuals": residuals, "assumed_tolerances": ["temperature"], "log": log}
