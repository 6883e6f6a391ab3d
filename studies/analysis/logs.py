"""A design's course in time: written as a trace, or compared with a measured log."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache, cached_property
from pathlib import Path

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Inputs, Log, Replay, Timeline
from objectives.contract.details import Amount, Details, Sheet
from objectives.errors import InputError
from objectives.units import ENERGY, TEMPERATURE_DIFFERENCE, TIME, System, show
from studies.designs.columns import Column
from studies.designs.design import Design
from studies.files.logs.choices import ColumnNames, RowRange
from studies.files.logs.reader import LogFile, LogSource, read_log
from studies.output.table_writer import TABLE_SUFFIXES, check_suffix, write_table
from studies.output.to_json import Json, quantity
from studies.problem.study import Study

_AS_PROGRAMMED = 0.5
"""K. An estimate: no measured furnace stays this near to its program."""


@contextmanager
def timeline_of(study: Study) -> Iterator[Timeline]:
    """The model's functions for logs. Inside the block, their refusals name the study's file."""
    if study.model.timeline is None:
        cause = f'"{study.model.name}" does not follow a furnace through time, so it has no trace and takes no log'
        raise InputError("model", cause, "`furnace fit --table` takes measured operating points.", study.source)
    try:
        # Overflow in an absurd design ends as a warning that the calculation did not converge.
        with np.errstate(all="ignore"):
            yield study.model.timeline
    except InputError as error:
        raise error.in_file(study.source) from None


def takes_a_log(design: Design) -> bool:
    try:
        _span(design)
    except InputError:
        return False
    return True


def _span(design: Design) -> tuple[float, float]:
    with timeline_of(design.study) as timeline:
        return timeline.span(design.evaluation.complete_inputs)


def trace(design: Design) -> list[Column]:
    """The design's own firing, in the columns of a log."""
    with timeline_of(design.study) as timeline:
        return [Column(each.name, each.values, each.unit) for each in timeline.trace(design.evaluation.complete_inputs)]


def write_trace(design: Design, path: Path, system: System) -> None:
    check_suffix(path, TABLE_SUFFIXES)
    write_table(trace(design), path, system)


def log_source(path: str | Path | None, columns: ColumnNames, rows: RowRange) -> LogSource | None:
    if path is None and (columns or rows):
        raise InputError("--column" if columns else "--rows", "it goes with a log", "Add --log FILE.")
    return None if path is None else LogSource(Path(path), columns, rows)


def compare(design: Design, source: LogSource) -> "LogComparison":
    @cache
    def own_firing() -> dict[str, Floats]:
        return {each.name: np.asarray(each.values, dtype=float) for each in trace(design)}

    def firing_energy() -> float:
        return float(np.diff(own_firing()["time"]) @ own_firing()["power"][1:])

    start, top = _span(design)
    file = read_log(source, (start, top), firing_energy)
    may_be_set_point = not file.has_set_point and abs(file.log.temperatures[0] - start) <= _AS_PROGRAMMED
    if may_be_set_point and _follows_the_program(file.log, own_firing()):
        warning = (
            f"{source.path.name}: The temperature follows the program within "
            f"{show(_AS_PROGRAMMED, TEMPERATURE_DIFFERENCE)} all the way, so it may be the set point. "
            'Name the measured column with --column "temperature=NAME".'
        )
        file = replace(file, warnings=[*file.warnings, warning])
    return LogComparison(design.study, design.evaluation.complete_inputs, file)


def _follows_the_program(log: Log, firing: dict[str, Floats]) -> bool:
    if "set_point" not in firing:
        return False
    runs = np.isfinite(firing["set_point"])
    times, set_points = firing["time"][runs], firing["set_point"][runs]
    during = log.times < times[-1]
    misses = log.temperatures[during] - np.interp(log.times[during], times, set_points)
    # After the program a set point stays or drops at once, but a furnace cools by degrees.
    cools = len(np.unique(log.temperatures[~during])) > 2
    return bool(during.sum() > 2 and np.abs(misses).max() <= _AS_PROGRAMMED and not cools)


def root_mean_square(misses: Floats) -> float:
    return float(np.sqrt(np.mean(misses**2)))


@dataclass(frozen=True)
class LogComparison:
    study: Study
    inputs: Inputs
    """A batch of one, with its defaults filled in."""
    file: LogFile

    @cached_property
    def replay(self) -> Replay:
        with timeline_of(self.study) as timeline:
            return timeline.replay(self.inputs, self.file.log)

    @property
    def misses(self) -> Floats:
        """The model's temperature minus the log's, for each reading."""
        return np.asarray(self.replay.temperatures[0] - self.file.log.temperatures)

    @property
    def warnings(self) -> list[str]:
        return [*self.file.warnings, *self.replay.warnings]

    @cached_property
    def _figures(self) -> dict[str, tuple[str, Amount]]:
        """By JSON key: each figure's name in words, and its value."""
        times, replay, worst = self.file.log.times, self.replay, int(np.abs(self.misses).argmax())
        side = "hotter" if self.misses[worst] > 0 else "colder"
        figures = {
            "rms_miss": ("root mean square miss", root_mean_square(self.misses), TEMPERATURE_DIFFERENCE),
            "greatest_miss": (f"greatest miss (the model is {side})", abs(self.misses[worst]), TEMPERATURE_DIFFERENCE),
            "greatest_miss_time": ("time of the greatest miss", times[worst], TIME),
            "duration": ("length of the log", times[-1], TIME),
            "model_energy": ("energy that the model uses for its program", replay.energy[0], ENERGY),
        }
        if replay.logged_energy is not None:
            figures["logged_energy"] = ("energy in the log", replay.logged_energy[0], ENERGY)
        return {key: (words, Amount(float(value), unit)) for key, (words, value, unit) in figures.items()}

    def sheet(self) -> Sheet:
        rows: list[list[str | Amount]] = [[words, amount] for words, amount in self._figures.values()]
        method = (
            "The log has no power, so the model runs the study's program."
            if self.replay.logged_energy is None
            else "The model is heated with the log's power."
        )
        return Sheet("Against the log", ("figure", "value"), rows, note=f"{self.file.account} {method}")

    def details(self) -> Details:
        with timeline_of(self.study) as timeline:
            return Details(sheets=[self.sheet()], plots=list(timeline.plots(self.inputs, self.file.log)))

    def to_json(self, system: System) -> Json:
        file = self.file
        return {
            **{key: quantity(amount.value, amount.unit, system) for key, (_, amount) in self._figures.items()},
            "file": file.file,
            "readings": len(file.rows),
            "skipped_rows": file.skipped,
            "columns": {each.role: {"names": each.names, "unit": each.unit} for each in file.columns},
            "notes": file.notes,
        }


def with_log_json(design: Json, comparison: LogComparison, system: System) -> Json:
    """A design's JSON with the key `log`, and with the log's warnings after its own."""
    return design | {"log": comparison.to_json(system), "warnings": [*design["warnings"], *comparison.warnings]}
