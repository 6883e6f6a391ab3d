"""The outputs and limits of a batch of designs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from objectives.arrays import Bools, Floats, Ints, Numbers
from objectives.contract.fine import FineSolution
from objectives.errors import InputError, join
from objectives.unreached import Unreached

Message = str | Callable[[int], str]
"""Text, or a function from a design's position to text, which is called only for designs that someone looks at."""
_NOT_A_NUMBER_VIOLATION = 1e3
_ROUNDING = 1e-9
"""A value may pass its bound by this share of the scale: 3 × 0.1 m is not over 0.3 m."""


@dataclass(frozen=True)
class Check:
    """A limit with its value and bounds for each design. Infinite bounds mean that it does not apply."""

    value: Floats
    min: Numbers = -np.inf
    max: Numbers = np.inf
    scale: Numbers | None = None
    """The excess that counts as a violation of 1; by default the size of the bound."""

    def violation(self) -> Floats:
        """At most 0 where the limit is met; -inf where it does not apply; otherwise finite."""
        sides = [
            self._excess(bound, sign)
            for bound, sign in ((self.min, -1.0), (self.max, 1.0))
            if isinstance(bound, np.ndarray) or np.isfinite(bound)
        ]
        if not sides:
            return np.full(len(self.value), -np.inf)
        return sides[0] if len(sides) == 1 else np.maximum(*sides)

    def _excess(self, bound: Numbers, sign: float) -> Floats:
        scale = np.where(bound == 0, 1.0, np.abs(bound)) if self.scale is None else self.scale
        with np.errstate(invalid="ignore"):
            excess: Floats = (self.value - bound) * (sign / scale) - _ROUNDING
        if not np.isfinite(excess).all():
            finite = np.where(np.isnan(excess), _NOT_A_NUMBER_VIOLATION, np.minimum(np.maximum(excess, -1e300), 1e300))
            excess = np.where(np.isfinite(bound), finite, -np.inf)
        return excess


@dataclass(frozen=True)
class Remark:
    """Something to say about the designs marked in `where`."""

    where: Bools
    message: Message
    key: str = ""
    fix: str = ""
    is_note: bool = False

    def text(self, design: int) -> str:
        return self.message if isinstance(self.message, str) else self.message(design)

    def error(self, design: int) -> InputError:
        return InputError(self.key, self.text(design), self.fix)


@dataclass
class Result:
    """Outputs and limits as arrays. An output that does not apply is left out, or is NaN for those designs."""

    size: int
    outputs: dict[str, Floats] = field(default_factory=dict)
    checks: dict[str, Check] = field(default_factory=dict)
    warnings: list[Remark] = field(default_factory=list)
    rejections: list[Remark] = field(default_factory=list)
    unused: dict[str, Bools] = field(default_factory=dict)
    skipped: Bools | None = None
    """The designs whose costly work was skipped (see `Inputs.hopeless`). Those outputs are only placeholders."""
    unreached: list[Remark] = field(default_factory=list)
    """The outputs that depend on a target which is not reached, each by its name as the `key`."""
    estimated: dict[str, Bools] = field(default_factory=dict)
    """See `mark_estimated`."""
    reasons: dict[str, str] = field(default_factory=dict)
    """Why inputs are `unused`."""
    fine_solutions: list[FineSolution] = field(default_factory=list)
    """See `Inputs.is_fine`."""

    def __getitem__(self, name: str) -> Floats:
        return self.outputs[name]

    def __setitem__(self, name: str, value: Numbers) -> None:
        self.outputs[name] = self._each(value)

    def limit(
        self,
        name: str,
        value: Numbers,
        *,
        min: Numbers = -np.inf,
        max: Numbers = np.inf,
        scale: Numbers | None = None,
        where: Bools | bool = True,
    ) -> None:
        """Bound a value, for the designs in `where`. Give a `scale` if the bound can be 0."""
        if where is not True:
            min, max = np.where(where, min, -np.inf), np.where(where, max, np.inf)
        self.checks[name] = Check(self._each(value), min, max, scale)

    def require(self, name: str, holds: Bools | bool) -> None:
        """A limit that is either met or not."""
        self.limit(name, np.logical_not(holds).astype(float), max=0.0)

    def warn(self, where: Bools | bool, message: Message) -> None:
        if np.any(where):
            self.warnings.append(Remark(self._mask(where), message))

    def note(self, where: Bools | bool, message: Message) -> None:
        """Advice about a sound design, such as how to treat its elements. Unlike a warning, it raises no doubt."""
        if np.any(where):
            self.warnings.append(Remark(self._mask(where), message, is_note=True))

    def reject(self, where: Bools | bool, key: str, cause: Message, fix: str) -> None:
        """Mark values that cannot go together. That is bad input if it holds for a whole study, else infeasible.

        The model must still give finite numbers for these designs.
        """
        if np.any(where):
            self.rejections.append(Remark(self._mask(where), cause, key, fix))

    def mark_unused(self, path: str | tuple[str, ...], where: Bools | bool, because: str = "") -> None:
        """Say that inputs, or all below them, have no effect on these designs. `Field.when` does so by itself.

        A study that gives such an input for all its designs draws a warning, which ends in "because" and the reason.
        """
        mask = self._mask(where)
        for each in (path,) if isinstance(path, str) else path:
            self.unused[each] = mask | self.unused.get(each, False)
            if because and each not in self.reasons and mask.any():
                self.reasons[each] = because

    def mark_unreached(self, where: Bools | bool, words: str, *outputs: str) -> None:
        """Say that these outputs are no real values, since a target is not reached. People read `words` instead.

        The outputs must still be finite, and should improve as a design gets closer to the target.
        """
        if np.any(where):
            self.unreached += [Remark(self._mask(where), words, name) for name in outputs]

    def pass_on_unreached(self, source: str, *outputs: str) -> None:
        """Mark outputs that are computed from `source`, for the designs in which that is marked."""
        for remark in [remark for remark in self.unreached if remark.key == source]:
            self.unreached += [replace(remark, key=name) for name in outputs]

    def is_unreached(self, name: str) -> Bools:
        marked = np.zeros(self.size, dtype=bool)
        for remark in self.unreached:
            if remark.key == name:
                marked |= remark.where
        return marked

    def readable(self, name: str, value: float, design: int = 0) -> float:
        """One design's `value` of an output, as an `Unreached` if it is marked, so that `show` gives the words."""
        for remark in self.unreached:
            if remark.key == name and remark.where[design]:
                return Unreached.of(value, remark.text(design))
        return float(value)

    def mark_estimated(self, key: str, where: Bools | bool) -> None:
        """Say that the model changed a catalog property by an estimated rule. Outputs that rest on it are estimates."""
        if np.any(where):
            self.estimated[key] = self._mask(where) | self.estimated.get(key, False)

    def include(self, prefix: str, nested: "Result") -> None:
        """Report all of a nested model's result under `prefix`."""
        self.outputs |= {join(prefix, name): value for name, value in nested.outputs.items()}
        self.checks |= {join(prefix, name): check for name, check in nested.checks.items()}
        if nested.skipped is not None:
            self.skipped = nested.skipped if self.skipped is None else self.skipped | nested.skipped
        self.unused |= {join(prefix, path): where for path, where in nested.unused.items()}
        self.reasons |= {join(prefix, path): reason for path, reason in nested.reasons.items()}
        for key, where in nested.estimated.items():
            self.mark_estimated(key, where)
        self.warnings += [replace(remark, key=join(prefix, remark.key)) for remark in nested.warnings]
        self.rejections += [replace(remark, key=join(prefix, remark.key)) for remark in nested.rejections]
        self.unreached += [replace(remark, key=join(prefix, remark.key)) for remark in nested.unreached]
        self.fine_solutions += [each.under(prefix) for each in nested.fine_solutions]

    def take(self, designs: Ints) -> "Result":
        """The results at these positions, which may repeat."""

        def taken(value: Any) -> Any:
            return value[designs] if isinstance(value, np.ndarray) and value.ndim else value

        def moved(remark: Remark) -> Remark:
            return replace(
                remark, where=remark.where[designs], message=lambda design: remark.text(int(designs[design]))
            )

        return Result(
            len(designs),
            {name: values[designs] for name, values in self.outputs.items()},
            {
                name: Check(*map(taken, (check.value, check.min, check.max, check.scale)))
                for name, check in self.checks.items()
            },
            list(map(moved, self.warnings)),
            list(map(moved, self.rejections)),
            {path: where[designs] for path, where in self.unused.items()},
            taken(self.skipped),
            list(map(moved, self.unreached)),
            {key: where[designs] for key, where in self.estimated.items()},
            dict(self.reasons),
            list(self.fine_solutions),
        )

    def _each(self, value: Numbers) -> Floats:
        if isinstance(value, np.ndarray) and value.shape == (self.size,):
            return value.astype(float, copy=False)
        return np.full(self.size, value, dtype=float)

    def _mask(self, where: Bools | bool) -> Bools:
        return where if isinstance(where, np.ndarray) and where.ndim else np.full(self.size, where)


def merge(size: int, parts: Sequence[tuple[Ints, Result]]) -> Result:
    """One result from those of parts of a batch, each with the positions of its designs in ascending order."""
    whole = Result(size)
    checks: dict[str, Floats] = {}
    for designs, part in parts:
        for name, value in part.outputs.items():
            if name not in whole.outputs:
                whole.outputs[name] = np.full(size, np.nan)
            whole.outputs[name][designs] = value
        for name, check in part.checks.items():
            if name not in checks:
                checks[name] = np.repeat([[np.nan], [-np.inf], [np.inf], [np.nan]], size, axis=1)
            columns = (check.value, check.min, check.max, np.nan if check.scale is None else check.scale)
            for row, column in enumerate(columns):
                checks[name][row, designs] = column
        for path, where in part.unused.items():
            whole.unused.setdefault(path, np.zeros(size, dtype=bool))[designs] = where
        whole.reasons |= part.reasons
        whole.fine_solutions += part.fine_solutions
        for key, where in part.estimated.items():
            whole.estimated.setdefault(key, np.zeros(size, dtype=bool))[designs] = where
        if part.skipped is not None:
            whole.skipped = np.zeros(size, dtype=bool) if whole.skipped is None else whole.skipped
            whole.skipped[designs] = part.skipped
        whole.warnings += [_spread(remark, designs, size) for remark in part.warnings]
        whole.rejections += [_spread(remark, designs, size) for remark in part.rejections]
        whole.unreached += [_spread(remark, designs, size) for remark in part.unreached]
    for name, (value, low, high, scale) in checks.items():
        whole.checks[name] = Check(value, low, high, None if np.isnan(scale).all() else np.nan_to_num(scale, nan=1.0))
    return whole


def _spread(remark: Remark, designs: Ints, size: int) -> Remark:
    where = np.zeros(size, dtype=bool)
    where[designs] = remark.where
    return replace(remark, where=where, message=lambda design: remark.text(int(np.searchsorted(designs, design))))
