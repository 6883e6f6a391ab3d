"""Numeric inputs and catalog properties, varied within one batch."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from objectives.arrays import Floats, Numbers
from objectives.contract import Inputs, Number, Value
from objectives.physics.curves import Curve, Curves
from objectives.units import RATIO, ZERO_CELSIUS, Unit, figure, show
from studies.designs.design import Design
from studies.problem.computing import SHIFT
from studies.problem.study import Spread, Study
from studies.study_file.uncertainty import is_catalog_path, stated_value, uncertain_field
from studies.study_file.values import difference_of

_LEAST_FACTOR = 1e-6
_PARTS = ("length", "area", "count")
"""A part whose size is zero is left out, and no tolerance brings it back."""


@dataclass(frozen=True, eq=False)
class Parameter:
    """Its value is that of an input, or a factor on a catalog property or on an input that is a curve."""

    path: str
    field: Number
    in_catalog: bool
    scaled: Curve | float | None
    """What the factor multiplies; None for a plain input."""

    @staticmethod
    def of(study: Study, path: str, key: str = "") -> "Parameter":
        path = study.path_of(path)
        field = uncertain_field(study.model, study.catalog, path, key or path)
        in_catalog, value = is_catalog_path(study.model, path), stated_value(study, path)
        if isinstance(value, Curve):
            return Parameter(path, field, in_catalog, value)
        return Parameter(path, field, in_catalog, float(value) if in_catalog else None)  # type: ignore[arg-type]

    @property
    def is_factor(self) -> bool:
        return self.scaled is not None

    @property
    def unit(self) -> Unit:
        return RATIO if self.is_factor else self.field.unit

    @property
    def label(self) -> str:
        return f"factor on {self.path}" if self.is_factor else self.path

    @property
    def size(self) -> float:
        """The largest value that a factor multiplies."""
        return max(map(abs, self.scaled.y)) if isinstance(self.scaled, Curve) else abs(self.scaled or 0.0)

    @property
    def bounds(self) -> tuple[float, float]:
        if not self.is_factor:
            return self.field.bounds
        if not self.size:
            return 1.0, 1.0
        least = min(self.scaled.y) if isinstance(self.scaled, Curve) else self.size
        low = self.field.bounds[0] / least if least > 0 else 0.0
        return min(max(low, _LEAST_FACTOR), 1.0), max(self.field.bounds[1] / self.size, 1.0)

    def nominal(self, complete: Inputs) -> Floats:
        """The parameter's value for each design of a batch whose defaults are filled in."""
        return np.ones(complete.size) if self.is_factor else complete[self.path]

    def within(self, spread: Spread, nominal: Floats, place: Numbers) -> Floats:
        """The value at a `place` from -1 to 1 in the spread. A share of a temperature is one of its figure in °C."""
        if spread.kind == "factor":
            moved = nominal * spread.size**place
        else:
            per_value = (self.size or 1.0) if self.is_factor else 1.0
            zero = ZERO_CELSIUS / per_value if self.field.unit.is_temperature else 0.0
            reach = spread.size * (np.abs(nominal - zero) if spread.kind == "share" else 1 / per_value)
            moved = nominal + reach * place
        if not self.is_factor and self.field.unit.name in _PARTS and self.field.bounds[0] == 0:
            moved = np.where(nominal == 0, 0.0, moved)
        return np.clip(np.rint(moved) if self.field.integer and not self.is_factor else moved, *self.bounds)

    def is_used_by(self, design: Design) -> bool:
        if self.in_catalog:
            return self.path.rpartition(".")[0] in {f"{table}.{entry.id}" for table, entry in design.entries}
        return self.path in design.evaluation.complete_inputs and not design.evaluation.is_unused(self.path)[0]


def varied(inputs: Inputs, settings: Mapping[Parameter, Floats]) -> Inputs:
    """The batch with a value of each parameter for each design."""
    values: dict[str, Value] = {}
    factors = dict(inputs.factors)
    for parameter, setting in settings.items():
        if parameter.in_catalog:
            factors[parameter.path] = setting
        elif isinstance(parameter.scaled, Curve):
            values[parameter.path] = Curves.of(parameter.scaled, inputs.size, setting)
        else:
            values[parameter.path] = setting
    return replace(inputs, values={**inputs.values, **values}, factors=factors)


def scattered(study: Study, inputs: Inputs, settings: Mapping[Parameter, Floats], nominal: Inputs) -> Inputs:
    """As `varied`, but a computed input still follows its formula, and is moved as far as from its `nominal` value."""
    computed = {each: value for each, value in settings.items() if each.path in study.computed and not each.is_factor}
    shifts = {SHIFT + each.path: np.nan_to_num(value - each.nominal(nominal)) for each, value in computed.items()}
    others = {each: value for each, value in settings.items() if each not in computed}
    return varied(replace(inputs, factors={**inputs.factors, **shifts}), others)


def copies(design: Design, count: int, wanted: frozenset[str] | None = None) -> Inputs:
    """A batch that repeats one design, with the changes of a what-if."""
    wanted = None if wanted is None else wanted | design.study.wanted
    return replace(design.evaluation.inputs.take(np.zeros(count, dtype=np.intp)), wanted=wanted)


def main_outputs(design: Design, most: int = 6) -> list[str]:
    """The goals, the outputs that the study limits, and then the model's main ones."""
    study = design.study
    primary = (output.name for output in study.model.outputs if output.primary)
    names = dict.fromkeys([*(goal.name for goal in study.goals), *study.limits, *primary])
    return ([name for name in names if name in design.outputs] or list(design.outputs))[:most]


def spread_text(spread: Spread, unit: Unit) -> str:
    if spread.kind == "factor":
        return f"within a factor of {figure(spread.size, 3)}"
    return (
        f"± {figure(100 * spread.size, 3)} %"
        if spread.kind == "share"
        else f"± {show(spread.size, difference_of(unit))}"
    )
