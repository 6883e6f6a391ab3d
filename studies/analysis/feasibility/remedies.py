"""The smallest single changes that make a study feasible. Each is applied to the study's text and then evaluated."""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Number, Option, Reference
from objectives.errors import InputError
from objectives.units import show, spell
from objectives.unreached import Unreached
from studies.analysis.feasibility import relaxing
from studies.analysis.feasibility.relaxing import RELATIONS, SIGNS
from studies.analysis.results import Changes, percent, rounded_towards
from studies.analysis.short_search import as_written, carried, search
from studies.designs.design import Design
from studies.problem.evaluation import Evaluation
from studies.problem.rules import is_within
from studies.problem.space import Space, Variable
from studies.problem.study import Bounds, Goal, Study
from studies.sampling.parameters import Parameter, copies, varied
from studies.sampling.reliability import search_check
from studies.search.scores import confirmed, score
from studies.study_file import changed

Kind = Literal["limit", "range", "choice", "input", "reliability", "waiver", "several", "search"]
_SECONDS = 0.12
_FARTHEST, _FARTHEST_SIZE = 30.0, 4.0
"""No range or input is moved by more than this factor. Lengths move less, or it would be another furnace."""
_MOST_STEPS = 100
_MOST_TRIED, _MOST_KEPT = 8, 3
_RELIABILITIES = (0.999, 0.99, 0.95, 0.9, 0.8, 0.7, 0.5)


@dataclass(frozen=True)
class Suggestion:
    kind: Kind
    text: str
    changes: Changes
    design: Design
    """A design of the changed study that is feasible."""
    size: float = 0.0
    """The size of the change, relative to the old value."""

    @property
    def cost(self) -> float:
        """The cost of the design, or NaN if the model gives none."""
        return self.design.outputs.get(cost_output(self.design), math.nan)


def cost_output(design: Design) -> str:
    """The name of the design's first main output that is an amount of money, or an empty text."""
    costs = (each for each in design.study.model.outputs if each.primary and each.unit.name == "money")
    return next((each.name for each in costs if each.name in design.outputs), "")


class Remedies:
    def __init__(self, closest: Design, seeds: Floats) -> None:
        self._study, self._closest, self._seeds = closest.study, closest, seeds

    def find(self, conflict: list[str]) -> list[Suggestion]:
        """The model's first remedies, the study's limits, then the other changes by the cost of their design.

        A built-in limit is waived only as the last resort.
        """
        study = self._study
        names = [name for name in study.limits if name in conflict or study.search.reliability]
        found = [each for path, word in study.untried_remedies.items() for each in self._first_remedy(path, word)]
        found += self.looser_limits(names)
        found += self._reliability()
        ranges = [each for variable, end in self._ends() for each in self._range(variable, end)]
        choices = [each for path in self._choice_paths()[:_MOST_TRIED] for each in self._choice(path)]
        inputs = [each for path, end in self._helpful_inputs() for each in self._input(path, end)]
        nearest = (sorted(group, key=lambda each: each.size)[:_MOST_KEPT] for group in (ranges, choices, inputs))
        found += sorted((each for group in nearest for each in group), key=lambda each: np.nan_to_num(each.cost))
        return found or [each for name in conflict for each in self._waiver(name)] or list(self._several())

    def looser_limits(self, names: Iterable[str]) -> list[Suggestion]:
        return [each for name in names for end in SIGNS for each in self._limit(name, end)]

    def as_it_is(self) -> list[Suggestion]:
        study, row = self._study, self._seeds[0]
        changes = {each.path: each.written(code) for each, code in zip(study.variables, row, strict=True)}
        return list(self._checked("search", "search for longer, or take this design", changes, study, row))

    def _best(self, trial: Study) -> Floats | None:
        with suppress(InputError):
            state = search(trial, _SECONDS, carried(self._seeds, self._study, trial))
            return state.archive.rows[0] if len(state.archive) else None
        return None

    def _checked(
        self, kind: Kind, text: str, changes: Changes, trial: Study, row: Floats, size: float = 0.0
    ) -> Iterator[Suggestion]:
        """The suggestion, if the study with these changes has a feasible design at or near `row`."""
        with suppress(InputError):
            study = changed(self._study, changes)
            rows = carried(row[None], trial, study)
            designs = score(study, rows)
            if designs.violation[0] > 0 and study.goals:
                designs = search(study, _SECONDS, rows, until_feasible=True).archive[:1]
            if len(designs := confirmed(study, designs[designs.violation == 0])):
                yield Suggestion(kind, text, changes, Design(study, designs.rows[0]), size)

    def _first_remedy(self, path: str, word: str) -> Iterator[Suggestion]:
        text = f'set {path} = "{word}", if that describes your furnace'
        return self._checked("choice", text, {path: word}, self._study, self._closest.row)

    def _limit(self, name: str, end: str) -> Iterator[Suggestion]:
        study, sign, unit = self._study, SIGNS[end], self._study.unit(name)
        if not relaxing.is_own(study, name, end):
            return
        limits = {**study.limits, name: replace(study.limits[name], **{end: sign * math.inf})}
        trial = replace(study, limits=limits, goals=(Goal(name, end == "min", unit),))
        if (row := self._best(trial)) is None:
            return
        value = float(Design(trial, row).evaluation[name][0])
        if study.search.reliability:
            samples = search_check(trial).samples
            values = np.concatenate(
                [each[name] for each in samples.evaluate(trial.inputs(row[None]), 0, samples.count)]
            )
            value = sign * float(np.nanquantile(sign * values, 1 - (1 - study.search.reliability) / 2))
        value = rounded_towards(value, unit, sign)
        text = f"{name} {RELATIONS[end]} {show(value, unit)} is reachable"
        yield from self._checked("limit", text, relaxing.bounding(study, name, end, value), trial, row)

    def _reliability(self) -> list[Suggestion]:
        study = self._study
        for level in _RELIABILITIES if study.search.reliability and self._closest.feasible else ():
            text, changes = f"a reliability of {percent(level)} is reachable", {"search.reliability": level}
            if level < (study.search.reliability or 0) and (
                found := list(self._checked("reliability", text, changes, study, self._closest.row))
            ):
                return found
        return []

    def _ends(self) -> list[tuple[Variable, str]]:
        """Try to extend both ends of each range, starting with the ends that the closest design is nearest to."""
        places = self._closest.row / np.maximum(self._study.space.top, 1)
        ends = [
            (abs(place - (end == "max")), variable, end)
            for variable, place in zip(self._study.variables, places, strict=True)
            for end in SIGNS
            if variable.is_in_force(self._closest.inputs)
            if not variable.options and variable.bounds[end == "max"] != variable.field.bounds[end == "max"]  # type: ignore[attr-defined]
        ]
        return [(variable, end) for _, variable, end in sorted(ends, key=lambda each: each[0])[:_MOST_TRIED]]

    def _range(self, variable: Variable, end: str) -> Iterator[Suggestion]:
        study, edge = self._study, variable.bounds[end == "max"]
        for trial, row, value in self._nearest(variable.path, edge, end, relaxing.step_of(study, variable)):
            text = f"let {variable.path} go {'up' if end == 'max' else 'down'} to {show(value, variable.unit)}"
            changes = relaxing.widening(study, variable, end, value)
            yield from self._checked("range", text, changes, trial, row, _distance(value, edge))

    def _helpful_inputs(self) -> list[tuple[str, str]]:
        """The stated numbers that move a broken limit, each with the direction that helps, strongest first."""
        study, closest = self._study, self._closest
        moves = [
            (Parameter.of(study, path), value, end)
            for path, value in study.fixed.items()
            for end in SIGNS
            if isinstance(value, float) and value and not closest.evaluation.is_unused(path)[0]
        ]
        if not moves:
            return []
        settings: dict[str, tuple[Parameter, Floats]] = {}
        for position, (parameter, value, end) in enumerate(moves):
            column = settings.setdefault(parameter.path, (parameter, np.full(len(moves), value)))[1]
            step = max(round(0.2 * value), 1) if parameter.field.integer else 0.2 * abs(value)
            column[position] = np.clip(value + SIGNS[end] * step, *parameter.bounds)
        moved = Evaluation(study, varied(copies(closest, len(moves), frozenset()), dict(settings.values())))
        gains = np.zeros(len(moves))
        for limit in [each for each in closest.limits if not each.ok] or closest.limits[:1]:
            gains = np.maximum(gains, -limit.margin - np.maximum(moved.violations.get(limit.name, 0.0), -1e3))
        helpful = [position for position in np.argsort(-gains, kind="stable") if gains[position] > 1e-6]
        return [(moves[position][0].path, moves[position][2]) for position in helpful[:_MOST_TRIED]]

    def _input(self, path: str, end: str) -> Iterator[Suggestion]:
        old, unit = self._study.fixed[path], self._study.unit(path)
        assert isinstance(old, float)
        for trial, row, value in self._nearest(path, old, end, None):
            text = f"{'raise' if end == 'max' else 'lower'} {path} from {show(old, unit)} to {show(value, unit)}"
            yield from self._checked("input", text, {path: spell(value, unit)}, trial, row, _distance(value, old))

    def _nearest(self, path: str, edge: float, end: str, step: float | None) -> Iterator[tuple[Study, Floats, float]]:
        """The round value nearest beyond `edge` at which some design is feasible, with that design."""
        field, sign = self._study.model.field(path), SIGNS[end]
        assert isinstance(field, Number)
        far, step = relaxing.reach(field, edge, end), step or (1.0 if field.integer else None)
        if edge > 0:
            most = _FARTHEST_SIZE if field.unit.name == "length" and path in self._study.fixed else _FARTHEST
            far = float(np.clip(far, edge / most, edge * most))
        if step:
            count = min(int(abs(far - edge) / step + 1e-9), _MOST_STEPS)
            values = (sign * min(sign * edge + step * (number + 1), sign * far) + 0.0 for number in range(count))
            beyond = Variable(path, field, steps=tuple(sorted(values)))
        else:
            beyond = Variable(path, field, span=(min(edge, far), max(edge, far)), log=edge > 0)
        if far == edge or (step and not beyond.steps) or not math.isfinite(far):
            return
        if old := next((each for each in self._study.variables if each.path == path), None):
            beyond = replace(beyond, group=old.group, only_with=old.only_with, choice=old.choice)
        trial = replace(_with_variable(self._study, beyond), goals=(Goal(beyond.input_path, end == "min", field.unit),))
        if (row := self._best(trial)) is None:
            return
        value = float(beyond.value(row[-1]))
        if not step:
            value = float(np.clip(rounded_towards(value, field.unit, sign), *field.bounds))
            row = np.append(row[:-1], beyond.code(value))
        yield trial, row, value

    def _choice_paths(self) -> list[str]:
        study = self._study
        variables = (each for each, _ in self._closest.variables if not each.is_alternatives)
        open_paths = [each.path for each in variables if isinstance(each.field, Reference | Option)]
        entries = (path for path in study.fixed if isinstance(study.model.field(path), Reference))
        # A furnace for another material would not do the job that was asked for.
        return [*open_paths, *(path for path in entries if not any(is_within(path, job) for job in study.model.duty))]

    def _choice(self, path: str) -> Iterator[Suggestion]:
        """The entry or word not yet allowed that makes the best feasible design, by the first goal."""
        study, field = self._study, self._study.model.field(path)
        had = (study.fixed[path],) if path in study.fixed else study.variables[study.space.index(path)].options
        no_entry = ["none"] if getattr(field, "optional", False) else []
        every = list(field.words) if isinstance(field, Option) else ["*", *no_entry]
        try:
            wide = changed(study, {path: {"choose": every}})
        except InputError:
            return
        if not (variable := next((each for each in wide.variables if each.path == path), None)):
            return  # every alternative replaces this input
        others = replace(variable, options=tuple(word for word in variable.options if word not in had))
        trial = replace(_with_variable(wide, others), goals=study.goals[:1])
        if not others.options or (row := self._best(trial)) is None:
            return
        word = others.value(row[-1])
        if path in study.fixed:
            yield from self._checked("choice", f"change {path} from {had[0]} to {word}", {path: word}, trial, row)
        else:
            listed = as_written(study, path)["choose"]
            changes = {f"{path}.choose": [*(listed if isinstance(listed, list) else [listed]), word]}
            yield from self._checked("choice", f"let {path} also be {word}", changes, trial, row)

    def _waiver(self, name: str) -> Iterator[Suggestion]:
        study, declared = self._study, self._study.model.limit(name)
        if declared and declared.waivable:
            trial = replace(study, waivers={**study.waivers, name: relaxing.WAIVER}, goals=study.goals[:1])
            if (row := self._best(trial)) is not None:
                text = f"waive the built-in limit {name}, if you can justify that ({declared.meaning})"
                yield from self._checked("waiver", text, relaxing.waiving(name), trial, row)

    def _several(self) -> Iterator[Suggestion]:
        """All the changes that one design needs. That design keeps the built-in limits if any does."""
        study = self._study
        unlimited = replace(study, limits=dict.fromkeys(study.limits, Bounds()))
        state = search(unlimited, _SECONDS, self._seeds)
        sound = score(
            study, np.vstack([state.archive.rows, state.reserve.rows[state.reserve.violation == 0], self._closest.row])
        )
        row = sound.rows[np.argmin(sound.violation[:-1])] if len(sound) > 1 else self._closest.row
        design, changes, texts = Design(study, row), Changes(), []
        for limit in (limit for limit in design.limits if not limit.ok):
            end = "max" if limit.value > limit.max else "min"
            if isinstance(limit.value, Unreached):
                return  # no wider limit makes the design reach its target
            if relaxing.is_own(study, limit.name, end):
                value = rounded_towards(limit.value, limit.unit, SIGNS[end])
                changes |= relaxing.bounding(study, limit.name, end, value)
                texts.append(f"allow {limit.name} {RELATIONS[end]} {show(value, limit.unit)}")
            if (check := design.evaluation.result.checks.get(limit.name)) and check.violation()[0] > 0:
                changes |= relaxing.waiving(limit.name)
                texts.append(f"waive the built-in limit {limit.name}")
        if changes:
            yield from self._checked(
                "several", f"no single change is enough: {' and '.join(texts)}", changes, study, row
            )


def _with_variable(study: Study, variable: Variable) -> Study:
    """The study with this variable added last, in place of the value or variable at its path."""
    others = (each for each in study.variables if each.path != variable.path)
    return replace(study, space=Space((*others, variable)))


def _distance(new: float, old: float) -> float:
    return abs(math.log(new / old)) if new * old > 0 else math.inf
