"""The mean power or duty between each two readings of the temperature, and the places where the log lacks it."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from objectives.arrays import Bools, Floats, Ints
from objectives.errors import InputError
from objectives.units import ENERGY, MINUTES, show
from studies.files.logs.channel import Channel
from studies.files.logs.layout import Layout
from studies.files.logs.power import Supply
from studies.files.logs.times import Clock
from studies.files.table_header import size_in, split_unit

# All limits here are estimates.
LONG_GAP = 1801.0
"""Half an hour, and a second for a logger's uneven steps."""
_USUAL_STEPS_IN_A_GAP = 10
_NEGATIVE_NOISE = 0.02
"""The share of a log's energy that a meter's offset may put below zero."""
_RISES_FOR_A_FALL = 10
"""A meter's total may fall now and then, when it is reset."""


@dataclass
class MeanPower:
    layout: Layout
    clock: Clock
    lines: Ints
    """Those of the temperature's readings."""
    times: Floats
    firing_energy: Callable[[], float]
    """What the study's firing uses [J]. It tells a meter's total from the energy of each row."""
    warnings: list[str] = field(default_factory=list)
    unfit: list[InputError] = field(default_factory=list)
    """The reasons why no fit may rest on this power."""

    def of(self, supply: Supply) -> Floats:
        """The mean since the reading before, at each of `times`."""
        pairs = zip(supply.channels, supply.symbols, strict=True)
        return np.asarray(np.mean([self._of_channel(supply, *pair) for pair in pairs], axis=0))

    def _of_channel(self, supply: Supply, channel: Channel, symbol: str) -> Floats:
        values = supply.values(channel, symbol)
        is_number = np.isfinite(values)
        # With the temperature's rows, a time of day counts from the same midnight.
        beside = self.lines if self.layout.is_wide else self.lines[:0]
        lines, times = self.clock.read(self.layout, np.union1d(channel.lines[is_number], beside))
        values = values[np.searchsorted(channel.lines, lines)]
        known = np.isfinite(values)
        if known.sum() < 2:
            fix = f"Name another column, or add --column {supply.role}=none."
            raise InputError(f"column {channel.name}", "fewer than two of its numbers have a time", fix)
        # The first row has no time before it, so it needs no power.
        self._count_blanks(channel, lines[1:][~known[1:]] if self.layout.is_wide else channel.lines[~is_number])
        rows, times, values = self.layout.rows_of(lines[known]), times[known], values[known]
        steps, is_energy = np.diff(times), bool(size_in(symbol, ENERGY))
        is_total = is_energy and self._is_total(channel, symbol, values, supply.is_total)
        amounts = self._differences(channel, values, rows) if is_total else values[1:] * (1.0 if is_energy else steps)
        self._count_negatives(channel, amounts, rows[1:], supply.role)
        if not is_total:
            self._find_hole(channel, times, values, rows, has_blanks=np.diff(np.flatnonzero(known)) > 1)
        self._check_ends(channel, times, rows)
        first = amounts[0] / steps[0] if is_energy else values[0]
        return _means_between(self.times, times, np.maximum(amounts, 0.0), max(first, 0.0))

    def _is_total(self, channel: Channel, symbol: str, values: Floats, stated: bool | None) -> bool:
        """The two readings of a column that keeps rising differ by about its number of rows, so the study can tell."""
        changes = np.diff(values[1:])
        if stated is not None or (changes > 0).sum() <= _RISES_FOR_A_FALL * (changes < 0).sum():
            return bool(stated)
        as_total, as_rows = changes[changes > 0].sum(), np.abs(values[1:]).sum()
        is_total = bool(self.firing_energy() < np.sqrt(as_total * as_rows))
        flag = f'--column "power={split_unit(channel.name)[0]} [{symbol} {"per row" if is_total else "total"}]"'
        taken = "a meter's running total, whose differences are taken" if is_total else "the energy of each row"
        self.warnings.append(
            f'"{channel.name}" keeps rising. It is read as {taken}, because that is nearer to the energy of the '
            f"study. If that is wrong, add {flag}."
        )
        return is_total

    def _differences(self, channel: Channel, totals: Floats, rows: Ints) -> Floats:
        differences = np.diff(totals)
        if (differences < 0).any():
            key = f"row {rows[(differences < 0).argmax() + 1]}, {channel.name}"
            fix = "If the meter was reset, add its last total to the later rows. Otherwise correct or remove the row."
            raise InputError(key, "the meter's running total falls", fix)
        return differences

    def _count_blanks(self, channel: Channel, lines: Ints) -> None:
        if len(lines):
            self.warnings.append(
                f'"{channel.name}" is blank or unreadable in {_counted_rows(self.layout.rows_of(lines))}. '
                "The next reading stands in."
            )

    def _count_negatives(self, channel: Channel, amounts: Floats, rows: Ints, role: str) -> None:
        if not (negative := amounts < 0).any():
            return
        cause = f"is negative in {_counted_rows(rows[negative])}"
        self.warnings.append(f'"{channel.name}" {cause}, which is read as zero. A current clamp may be reversed.')
        if -amounts[negative].sum() > _NEGATIVE_NOISE * np.abs(amounts).sum():
            fix = f"Correct the sign, or fit to the temperatures alone with --column {role}=none."
            self.unfit.append(InputError(f"column {channel.name}", f"the {role} {cause}", fix))

    def _find_hole(self, channel: Channel, times: Floats, values: Floats, rows: Ints, has_blanks: Bools) -> None:
        """Rows may also be missing altogether. That does no harm where the power is the same on both sides."""
        steps = np.diff(times)
        lacks_rows = (steps > _USUAL_STEPS_IN_A_GAP * np.median(steps)) & (np.diff(values) != 0)
        holes = np.where(has_blanks | lacks_rows, steps, 0.0)
        at = int(holes.argmax())
        self._note_hole(channel, holes[at], f"between rows {rows[at]} and {rows[at + 1]}")

    def _check_ends(self, channel: Channel, times: Floats, rows: Ints) -> None:
        # The first reading is the mean of the step before it.
        self._note_hole(channel, times[0] - self.times[1], f"before row {rows[0]}")
        self._note_hole(channel, self.times[-1] - times[-1], f"after row {rows[-1]}")

    def _note_hole(self, channel: Channel, length: float, place: str) -> None:
        if length > LONG_GAP:
            cause = f"has no reading for {show(length, MINUTES, digits=3)} {place}"
            self.warnings.append(
                f'"{channel.name}" {cause}. Another stands in, so the energy and the misses may be far off.'
            )
            fix = "Fill it in, leave that part out with --rows FIRST..LAST, or add --column power=none."
            self.unfit.append(InputError(f"column {channel.name}", f"it {cause}, so a fit would be wrong", fix))


def _counted_rows(rows: Ints) -> str:
    return f"row {rows[0]}" if len(rows) == 1 else f"{len(rows):,} rows, from row {rows[0]} to row {rows[-1]}"


def _means_between(times: Floats, own_times: Floats, amounts: Floats, first_rate: float) -> Floats:
    """The mean rate since the time before, at each of `times`. `amounts` are those between each two of `own_times`.

    Going by their sum keeps the energy of rows whose temperature is a fault, and joins sensors with their own times.
    """
    last_rate = amounts[-1] / (own_times[-1] - own_times[-2])
    before, after = np.minimum(times - own_times[0], 0.0), np.maximum(times - own_times[-1], 0.0)
    sums = np.interp(times, own_times, np.append(0.0, np.cumsum(amounts))) + first_rate * before + last_rate * after
    return np.append(0.0, np.maximum(np.diff(sums) / np.diff(times), 0.0))
