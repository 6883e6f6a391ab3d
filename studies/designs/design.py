"""One design with all that can be said of it, as plain data."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from objectives.arrays import Floats, Numbers
from objectives.contract import Entry, Value
from objectives.contract.details import Details
from objectives.contract.result import Remark
from objectives.errors import InputError, join
from objectives.units import RATIO, TEMPERATURE_DIFFERENCE, System, Unit, show
from objectives.units.trade_sizes import CONE_BASIS
from objectives.unreached import Unreached
from studies.designs.formula_steps import with_formula_steps
from studies.problem.evaluation import REJECTED, UNDEFINED, Evaluation
from studies.problem.ruled_model import RuledModel
from studies.problem.rules import Rule
from studies.problem.space import Plain, Variable
from studies.problem.study import Expectation, Study
from studies.study_file import changed, full_path, with_changes
from studies.study_file.catalog_text import standalone_text

_OWN_LIMITS = {REJECTED: "The inputs must fit together", UNDEFINED: "Every goal must apply to the design"}


@dataclass(frozen=True)
class LimitState:
    name: str
    meaning: str
    value: float
    min: float
    max: float
    unit: Unit
    margin: float
    """Room left as a share of the limit's scale; negative if broken."""
    estimate: bool
    yes_no: bool
    caps: str = ""
    """The output whose value is `min`, if `value` is the most that this output may be."""

    @property
    def ok(self) -> bool:
        return self.margin >= 0

    @property
    def rule(self) -> str:
        if self.yes_no:
            return self.meaning
        if self.caps:
            return f"≥ the actual {show(self.min, self.unit)}"
        sides = (("≥", self.min), ("≤", self.max))
        return " and ".join(f"{sign} {show(bound, self.unit)}" for sign, bound in sides if math.isfinite(bound))

    def __str__(self) -> str:
        if self.yes_no:
            return f"{self.name}: {self.meaning}"
        if isinstance(self.value, Unreached):
            return f"{self.name} must be {self.rule}, but the target is {self.value.words}"
        text = f"{self.name} is {show(self.value, self.unit)} and must be {self.rule}"
        if self.caps:
            actual, most = show(self.min, self.unit), show(self.value, self.unit)
            text = f"{self.caps} is {actual} and must be ≤ {most}, the {self.name}"
        excess = max(self.value - self.max, self.min - self.value)
        unit = TEMPERATURE_DIFFERENCE if self.unit.is_temperature else self.unit
        return text if self.ok or not math.isfinite(excess) else f"{text} (off by {show(excess, unit, digits=3)})"


@dataclass(frozen=True)
class Comparison:
    expectation: Expectation
    computed: float

    @property
    def ok(self) -> bool | None:
        """None for a value without a tolerance. A target that is not reached is a miss in any case."""
        if isinstance(self.computed, Unreached):
            return False
        accepted, rounding = self.expectation.accepted, 1e-12 * abs(self.expectation.value)
        return None if accepted is None else accepted.min - rounding <= self.computed <= accepted.max + rounding


class Design:
    """A row of a study, or the study's one design. `overrides` changes any inputs, in SI, as for a what-if."""

    def __init__(
        self,
        study: Study,
        row: Floats | None = None,
        overrides: Mapping[str, Value] | None = None,
        *,
        is_fine: bool = False,
    ) -> None:
        if row is None and study.variables:
            first = study.variables[0]
            paths = ", ".join(variable.path for variable in study.variables)
            fix = f'Search with `furnace run`, or fix each of {paths}, as in --set "{first.path}={first.written(0)}".'
            raise InputError(
                full_path(first.path), "it is a range or a choice, but one design is needed", fix, study.source
            )
        self.study, self._overrides = study, dict(overrides or {})
        self.row = np.empty(0) if row is None else np.array(row, dtype=float)
        for column in study.space.alternatives:
            # The choice decides which variables the design has, so a what-if that changes it changes the row.
            if isinstance(name := (overrides or {}).get(study.variables[column].path), str):
                self.row[column] = study.variables[column].code(name)
        self.evaluation = Evaluation(study, replace(study.single(self.row, overrides=overrides), is_fine=is_fine))

    def anew(self) -> "Design":
        """The same design without its cached texts, which keep the units in which they were first written."""
        return Design(self.study, self.row, self._overrides, is_fine=self.evaluation.inputs.is_fine)

    def solved_finely(self) -> "Design":
        """The same design by its model's fine method."""
        return Design(self.study, self.row, self._overrides, is_fine=True)

    @property
    def feasible(self) -> bool:
        return bool(self.evaluation.feasible[0])

    @property
    def needs_waivers(self) -> bool:
        """Whether the design is feasible only because a limit that it breaks is waived."""
        checks = self.evaluation.result.checks
        waived = (check for name, check in checks.items() if self.study.waiver(name) is not None)
        return self.feasible and any(check.violation()[0] > 0 for check in waived)

    @cached_property
    def inputs(self) -> dict[str, Plain]:
        """The design variables, in SI."""
        return {variable.input_path: variable.value(code) for variable, code in self.variables}

    @cached_property
    def variables(self) -> list[tuple[Variable, float]]:
        """Those that its alternatives have, each with its code."""
        found = zip(self.study.variables, self.row, self.study.space.in_force(self.row[None])[0], strict=True)
        return [(variable, code) for variable, code, is_in_force in found if is_in_force]

    @cached_property
    def rules(self) -> dict[str, Rule]:
        """By path, the rules that computed its inputs, and its own values that use no output."""
        model, inputs = self.study.model, self.evaluation.inputs
        before = model.order_of(inputs).before if isinstance(model, RuledModel) else ()
        return {rule.path: rule for rule in before if rule.path not in inputs}

    @cached_property
    def outputs(self) -> dict[str, float]:
        """Those that apply, in SI and in the model's order, then the inputs that are goals."""
        evaluation = self.evaluation
        names = [*self.study.model.in_order(evaluation.result.outputs), *(goal.name for goal in self.study.goals)]
        return {name: value for name in names if math.isfinite(value := self._value(name))}

    @cached_property
    def key_names(self) -> list[str]:
        """The study's key figures that apply. One that would mislead about this design gives way to others."""
        evaluation, declared = self.evaluation, self.study.model.stand_ins
        stand_ins = declared(evaluation.complete_inputs, evaluation.result) if declared else {}
        names = (each for name in self.study.key_names for each in stand_ins.get(name, [name]))
        return [name for name in dict.fromkeys(names) if name in self.outputs]

    @cached_property
    def limits(self) -> list[LimitState]:
        """Those that apply: broken ones first, then the tightest, and last those that are simply met."""
        states = []
        for name, check in self.evaluation.checks.items():
            violation, declared = float(self.evaluation.violations[name][0]), self.study.model.limit(name)
            if violation == -math.inf:
                continue
            own = name in self.study.limits
            meaning = "Set by the study" if own else declared.meaning if declared else _OWN_LIMITS[name]
            yes_no = name in _OWN_LIMITS or bool(declared and declared.yes_no)
            bounds = (self.evaluation.result.readable(name, _first(check.value)), _first(check.min), _first(check.max))
            estimate = bool(declared and declared.estimate and not own)
            unit = RATIO if yes_no else self.study.unit(name)
            caps = join(name.rpartition(".")[0], declared.caps) if declared and declared.caps and not own else ""
            states.append(LimitState(name, meaning, *bounds, unit, -violation, estimate, yes_no, caps))
        return sorted(states, key=lambda state: (state.ok, state.ok and state.yes_no, state.margin))

    @cached_property
    def waivers(self) -> list[str]:
        """A sentence for each limit that is switched off."""
        sentences = []
        for name, check in self.evaluation.result.checks.items():
            if (reason := self.study.waiver(name)) is not None:
                state = "this design breaks it" if check.violation()[0] > 0 else "this design meets it anyway"
                sentences.append(f"The limit {name} is waived ({reason}); {state}.")
        return sentences

    @cached_property
    def warnings(self) -> list[str]:
        """All that there is to say about the design, the `notes` included."""
        result = self.evaluation.result
        texts = [str(remark.error(0)) for remark in result.rejections if remark.where[0]] + _texts(result.warnings)
        offers = [
            f'With {path} = "{word}" this design keeps every limit. Use that only if it describes your furnace.'
            for path, word in self.first_remedies.items()
        ]
        return list(dict.fromkeys([*offers, *self.study.warnings, *texts]))

    @cached_property
    def notes(self) -> list[str]:
        """Those of the `warnings` that raise no doubt: advice on a sound design, and the temperature of a cone."""
        advice = _texts([remark for remark in self.evaluation.result.warnings if remark.is_note])
        return [text for text in self.warnings if text in advice or CONE_BASIS in text]

    @cached_property
    def first_remedies(self) -> dict[str, str]:
        """By path, each `Option.first_remedy` that alone would make this design feasible."""
        found = {}
        for path, word in () if self.feasible else self.study.untried_remedies.items():
            others = {key: value for key, value in self._overrides.items() if key != path}
            with suppress(InputError):
                study, is_fine = changed(self.study, {path: word}), self.evaluation.inputs.is_fine
                # A present furnace is held to limits that its own text does not state.
                study = replace(study, limits=self.study.limits, waivers=self.study.waivers)
                if Design(study, self.row, others, is_fine=is_fine).feasible:
                    found[path] = word
        return found

    @cached_property
    def entries(self) -> list[tuple[str, Entry]]:
        """The catalog entries that it uses, each with its table."""
        used = [(entries.table, entries.at(0)) for entries, where in self.evaluation.entries if where[0]]
        return [(table, entry) for table, entry in dict.fromkeys(used) if entry.values]

    @cached_property
    def estimates(self) -> frozenset[str]:
        """The outputs that are estimates or rest on some."""
        real = (name for name, value in self.outputs.items() if not isinstance(value, Unreached))
        return frozenset(name for name in real if self.evaluation.is_estimate(name)[0])

    @cached_property
    def comparisons(self) -> list[Comparison]:
        return [Comparison(expected, self._value(expected.name)) for expected in self.study.expected]

    @cached_property
    def summary(self) -> str:
        """The design in a line."""
        used = zip(self.study.variables, self.row, self.evaluation.unused[0], strict=True)
        plain = ", ".join(f"{each.input_path} {each.shown(code)}" for each, code, unused in used if not unused)
        summary = self.study.model.summary(self.evaluation.inputs, self.evaluation.result)
        taken = [f"{each.path}: {each.value(code)}" for each, code in self.variables if each.is_alternatives]
        return " | ".join([summary, *taken]) if summary else plain

    @cached_property
    def details(self) -> Details:
        with np.errstate(all="ignore"):
            details = self.study.model.details(self.evaluation.inputs, self.evaluation.result)
        return with_formula_steps(details, self.evaluation)

    def written_inputs(self, system: System | None = None) -> dict[str, Plain]:
        """The design variables by path, as a study file writes them."""
        return {variable.input_path: variable.written(code, system) for variable, code in self.variables}

    def fixed_study(self) -> Study:
        """The study with every variable fixed at this design's value."""
        return changed(self.study, self._fixing_changes())

    def as_study_text(self) -> str:
        """The text of `fixed_study`, which needs no catalog file beside it."""
        if self.study.space.alternatives:
            return standalone_text(changed(self.study, self._fixing_changes(), probed=False))
        return with_changes(standalone_text(self.study), self._fixing_changes(), self.study.source)

    def _value(self, name: str) -> float:
        return self.evaluation.result.readable(name, self.evaluation[name][0])

    def _fixing_changes(self) -> dict[str, Plain]:
        return {f"inputs.{path}": value for path, value in self.written_inputs().items()}


def _texts(remarks: list[Remark]) -> list[str]:
    """Each text once, after the keys of all the parts that it concerns."""
    concerned: dict[str, list[str]] = {}
    for remark in remarks:
        if remark.where[0]:
            concerned.setdefault(remark.text(0), []).extend([remark.key] if remark.key else [])
    return [f"{', '.join(dict.fromkeys(keys))}: {text}" if keys else text for text, keys in concerned.items()]


def _first(value: Numbers) -> float:
    return float(np.ravel(value)[0])
