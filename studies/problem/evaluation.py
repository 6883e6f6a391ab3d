"""A batch of designs judged by a study: its goals, and the model's limits together with the user's."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from objectives.arrays import Bools, Floats
from objectives.contract import Check, Entries, Inputs, Number, Reference, Value, get_table
from objectives.contract.batch import Cutoff
from studies.problem.computing import RuleFault
from studies.problem.study import Bounds, Study

REJECTED = "consistent_inputs"
UNDEFINED = "goals_defined"
_WORST_VIOLATION = 1e12


class Evaluation:
    def __init__(self, study: Study, inputs: Inputs) -> None:
        self.study, self.inputs = study, inputs
        # Overflow in an absurd design is judged below, as a broken limit.
        with np.errstate(all="ignore"):
            self.result = study.model.evaluate(inputs)

    @cached_property
    def complete_inputs(self) -> Inputs:
        return self.study.model.complete(self.inputs)

    def has(self, name: str) -> bool:
        return name in self.result.outputs or name in self.result.checks or self._is_input(name)

    def _is_input(self, name: str) -> bool:
        return isinstance(self.study.model.field(name), Number) and isinstance(
            self.complete_inputs.values.get(name), float | np.ndarray
        )

    def __getitem__(self, name: str) -> Floats:
        """An output, a built-in limit's value or a numeric input; NaN where it does not apply."""
        if name in self.result.outputs:
            return self.result.outputs[name]
        if self._is_input(name):
            return self.complete_inputs[name]
        if name in self.result.checks:
            return self.result.checks[name].value
        return np.full(self.inputs.size, np.nan)

    @cached_property
    def goals(self) -> Floats:
        """One column for each goal, signed so that less is better."""
        goals = np.empty((self.inputs.size, len(self.study.goals)))
        for column, goal in enumerate(self.study.goals):
            goals[:, column] = goal.sign * self[goal.name]
        if self.result.skipped is not None:
            goals[self.result.skipped] = np.nan
        return goals

    @cached_property
    def checks(self) -> dict[str, Check]:
        """The limits in force. Where a user's bound and a built-in one have the same name, the tighter holds."""
        study = self.study
        checks = {name: check for name, check in self.result.checks.items() if study.waiver(name) is None}
        for name, bounds in study.limits.items():
            checks[name] = self._with_bounds(name, bounds, checks.get(name))
        # A formula that fails has a limit of its own, whose violation shows how near it is to holding.
        if rejections := [each for each in self.result.rejections if not isinstance(each, RuleFault)]:
            rejected = np.any([rejection.where for rejection in rejections], axis=0)
            checks[REJECTED] = Check(rejected * 10.0, max=0.0)
        if not np.isfinite(self.goals).all():
            checks[UNDEFINED] = Check(np.where(np.isfinite(self.goals).all(axis=1), 0.0, 10.0), max=0.0)
        return checks

    def _with_bounds(self, name: str, bounds: Bounds, built_in: Check | None) -> Check:
        value = self[name]
        low: float | Floats = bounds.min
        high: float | Floats = bounds.max
        if (absent := np.isnan(value)).any():
            low, high = np.where(absent, -np.inf, low), np.where(absent, np.inf, high)
        if built_in is None:
            return Check(value, low, high, 100.0 if self.study.unit(name).base == "K" else None)
        return Check(value, np.maximum(low, built_in.min), np.minimum(high, built_in.max), built_in.scale)

    @cached_property
    def violations(self) -> dict[str, Floats]:
        """The scaled violation of each limit: at most 0 where it is met, and -inf where it does not apply."""
        return {name: check.violation() for name, check in self.checks.items()}

    @cached_property
    def violation(self) -> Floats:
        """The sum over the broken limits: 0 for a feasible design."""
        total = np.zeros(self.inputs.size)
        for violation in self.violations.values():
            total += np.maximum(violation, 0.0)
        return np.minimum(total, _WORST_VIOLATION)

    @property
    def feasible(self) -> Bools:
        return np.asarray(self.violation == 0)

    def is_unused(self, path: str) -> Bools:
        """The designs on which an input has no effect."""
        unused = np.zeros(self.inputs.size, dtype=bool)
        while path:
            if path in self.result.unused:
                unused |= self.result.unused[path]
            path = path.rpartition(".")[0]
        return unused

    @cached_property
    def unused(self) -> Bools:
        """For each design and variable, whether it has no effect."""
        unused = np.zeros((self.inputs.size, len(self.study.variables)), dtype=bool)
        for column, variable in enumerate(self.study.variables):
            if variable.path not in self.study.always_used:
                unused[:, column] = self.is_unused(variable.input_path)
            if variable.group:
                taken = self.inputs.words(variable.group)
                unused[:, column] |= np.array([name not in variable.only_with for name in taken.options])[taken.index]
        return unused

    @cached_property
    def entries(self) -> list[tuple[Entries, Bools]]:
        """The catalog entries of the batch, also those that others name, each with the designs that use it."""
        inputs, found = self.complete_inputs, []
        for path in inputs.values:
            if isinstance(field := self.study.model.field(path), Reference):
                entries, used = inputs.entries(path, field.table), ~self.is_unused(path)
                found.append((entries, used))
                for link in get_table(field.table).fields:
                    if isinstance(link, Reference):
                        found.append((entries.linked(link.name, link.table, inputs.catalog), used))
        return found

    def is_estimate(self, name: str) -> Bools:
        """The designs for which an output is an estimate, or rests on catalog figures that are."""
        output = self.study.model.output(name)
        marked = np.full(self.inputs.size, bool(output and output.estimate))
        for entries, used in self.entries if output and output.rests_on else ():
            marked |= used & entries.where(lambda entry: output and entry.estimates.intersection(output.rests_on))
        for key, where in self.result.estimated.items():
            if output and key in output.rests_on:
                marked |= where
        return marked


def evaluate_rows(
    study: Study,
    rows: Floats,
    *,
    wanted: frozenset[str] | None = None,
    overrides: Mapping[str, Value] | None = None,
    factors: Mapping[str, Floats] | None = None,
    cut_short: bool = False,
    is_dominated: Callable[[Floats], Bools] | None = None,
) -> Evaluation:
    """Evaluate designs. With `wanted`, only those outputs and the study's goals and limits are sure to be computed.

    With `cut_short`, a design that breaks a cheap limit may be given up: it is infeasible, and has no goals. So may
    a design whose goals `is_dominated` marks as unable to join the front.
    """
    wanted = None if wanted is None else wanted | study.wanted
    inputs = study.inputs(rows, wanted=wanted, overrides=overrides, factors=factors)
    if cut_short:
        bounds = {name: (limit.min, limit.max) for name, limit in study.limits.items()}
        signs = {goal.name: goal.sign for goal in study.goals}
        inputs = replace(inputs, cutoff=Cutoff(bounds, study.waived_words, signs, is_dominated))
    return Evaluation(study, inputs)
