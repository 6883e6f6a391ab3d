"""A study that has been read and checked."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Literal

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Catalog, Inputs, Model, Number, Option, Value
from objectives.units import Unit
from studies.problem.question import Questions
from studies.problem.ruled_model import RuledModel
from studies.problem.settings import SearchSettings
from studies.problem.site import Site
from studies.problem.space import Space, Variable

FORMAT = 1
"""The newest version of the study file that this release reads. A file that states none has version 1."""


@dataclass(frozen=True)
class Goal:
    name: str
    maximize: bool
    unit: Unit
    resolution: float = 0.0
    """The smallest difference that matters: an amount in SI, or with `relative` a share of the value."""
    relative: bool = False

    @property
    def sign(self) -> float:
        """The factor that turns the goal into one to minimize."""
        return -1.0 if self.maximize else 1.0


@dataclass(frozen=True)
class Bounds:
    min: float = -math.inf
    max: float = math.inf


@dataclass(frozen=True)
class Expectation:
    name: str
    value: float
    """The stated value. Where `bounds` are stated instead, it is the one bound, or the middle of the two."""
    tolerance: float | None
    """An amount, in SI, by which a fit weighs the value."""
    source: str
    accepted: Bounds | None
    """The computed values that agree with it; None for a value without `within`."""
    bounds: Bounds | None = None

    def in_words(self, shown: Callable[[float], str]) -> str:
        if self.bounds is None:
            return shown(self.value)
        stated = _span_in_words(self.bounds, shown)
        if self.accepted is None or self.accepted == self.bounds:
            return stated
        return f"{stated} (with the tolerance, {_span_in_words(self.accepted, shown)})"


def _span_in_words(bounds: Bounds, shown: Callable[[float], str]) -> str:
    if math.isfinite(bounds.min) and math.isfinite(bounds.max):
        return f"{shown(bounds.min)} to {shown(bounds.max)}"
    return f"at least {shown(bounds.min)}" if math.isfinite(bounds.min) else f"at most {shown(bounds.max)}"


@dataclass(frozen=True)
class Spread:
    """Uniform within an amount or a share of the value, or log-uniform within a factor."""

    path: str
    kind: Literal["amount", "share", "factor"]
    size: float
    estimate: bool = False


@dataclass(frozen=True, eq=False)
class Study:
    source: str
    """The file or example that it came from, for messages."""
    name: str
    folder: Path
    """Where its catalog files are looked for."""
    text: str
    title: str
    model: Model
    catalog: Catalog
    fixed: Mapping[str, Value]
    space: Space
    goals: tuple[Goal, ...]
    limits: Mapping[str, Bounds]
    waivers: Mapping[str, str]
    expected: tuple[Expectation, ...]
    uncertainty: tuple[Spread, ...]
    search: SearchSettings
    warnings: tuple[str, ...]
    site: Site = field(default_factory=Site)
    questions: Questions = field(default_factory=Questions)
    files: tuple[Path, ...] = ()
    """The files that it was read from, where it outlives the command that read them. They are never overwritten."""
    set_aside: frozenset[str] = frozenset()
    """Built-in limits that an analysis switches off. Unlike a waiver, this takes no other limit with it."""

    @property
    def variables(self) -> tuple[Variable, ...]:
        return self.space.variables

    @cached_property
    def wanted(self) -> frozenset[str]:
        """The outputs that a search needs."""
        return frozenset([*(goal.name for goal in self.goals), *self.limits])

    @cached_property
    def key_names(self) -> list[str]:
        """The goals, the figures that the study asks to show, its limits, its own results and the model's main ones."""
        primary = (output.name for output in self.model.outputs if output.primary)
        own = self.model.own_results if isinstance(self.model, RuledModel) else []
        named = [*(goal.name for goal in self.goals), *self.questions.shows, *self.limits]
        return list(dict.fromkeys([*named, *own, *primary]))

    @cached_property
    def untried_remedies(self) -> dict[str, str]:
        """By path, the `Option.first_remedy` of each option that the study neither searches nor has set to it."""
        searched = {variable.input_path for variable in self.variables}
        options = (each for each in self.model.inputs if isinstance(each, Option) and each.name not in searched)
        return {
            each.name: each.first_remedy for each in options if each.first_remedy not in ("", self.fixed.get(each.name))
        }

    @cached_property
    def design_time(self) -> float:
        """The approximate seconds for one design in a search: the model's declared cost, averaged over a few."""
        times = []
        for row in self.space.sample(8, np.random.default_rng(0)):
            times.append(self.model.seconds_per_design(self.single(row, wanted=self.wanted)))
        return float(np.mean(times))

    def inputs(
        self,
        rows: Floats,
        *,
        wanted: frozenset[str] | None = None,
        overrides: Mapping[str, Value] | None = None,
        factors: Mapping[str, Floats] | None = None,
    ) -> Inputs:
        """The batch for these rows. `overrides` replaces any inputs, fixed or not, by values in SI."""
        chosen = {variable.path: variable.decode(rows[:, column]) for column, variable in enumerate(self.variables)}
        return Inputs(len(rows), self._values(chosen, overrides), self.catalog, factors or {}, wanted)

    def single(
        self, row: Floats, *, wanted: frozenset[str] | None = None, overrides: Mapping[str, Value] | None = None
    ) -> Inputs:
        """A batch of one, with every choice as a plain word, and with its alternatives written out."""
        chosen = {variable.path: variable.value(code) for variable, code in zip(self.variables, row, strict=True)}
        inputs = Inputs(1, self._values(chosen, overrides), self.catalog, {}, wanted)
        return self.model.resolved(inputs) if isinstance(self.model, RuledModel) else inputs

    def _values(self, chosen: Mapping[str, Value], overrides: Mapping[str, Value] | None) -> dict[str, Value]:
        values = {**self.fixed, **chosen}
        return {**(self.model.arranged(values) if isinstance(self.model, RuledModel) else values), **(overrides or {})}

    @cached_property
    def always_used(self) -> frozenset[str]:
        """The variables that matter even where the model ignores them, as a goal, a limit or a part of a formula."""
        paths = {variable.path: variable.input_path for variable in self.variables}
        model = self.model if isinstance(self.model, RuledModel) else None
        used = {path for path, own in paths.items() if own in self.wanted or (model and model.is_used_by_rule(own))}
        return frozenset(used)

    @cached_property
    def searched(self) -> list[str]:
        """The inputs, own values and whole tables in which the study's designs differ."""
        choices = self.model.choices if isinstance(self.model, RuledModel) else []
        paths = [*(each.input_path for each in self.variables), *(path for each in choices for path in each.sets)]
        return list(dict.fromkeys(paths))

    @cached_property
    def computed(self) -> frozenset[str]:
        """The paths that follow a formula or another input, in some alternative or in all."""
        return (
            frozenset(rule.path for rule in self.model.all_rules) if isinstance(self.model, RuledModel) else frozenset()
        )

    def path_of(self, typed: str) -> str:
        """A path as a user types it. The model's names are in small letters; the study's own are as it writes them."""
        path = typed.strip().removeprefix("inputs.")
        own = [each.name for each in self.model.outputs if each.name.startswith("values.")]
        if not self.model.field(path.lower()) and f"values.{path}" in own:
            return f"values.{path}"
        return path if path in own or path.startswith("alternatives.") else path.lower().removeprefix("inputs.")

    def unit(self, name: str) -> Unit:
        unit = unit_of(self.model, name)
        if unit is None:
            raise KeyError(name)
        return unit

    def waiver(self, limit: str) -> str | None:
        """The reason why a built-in limit is switched off, by its own waiver or by that of its `waived_with`."""
        if limit in self.set_aside:
            return "set aside"
        paths = [limit]
        if self.waivers and (declared := self.model.limit(limit)) and declared.waived_with:
            # Both limits belong to one model, so a nested pair has the same prefix.
            prefix, dot, _ = limit.rpartition(".")
            paths.append(prefix + dot + declared.waived_with)
        reasons = (reason for path in paths for name, reason in self.waivers.items() if names_limit(name, path))
        return next(reasons, None)

    @cached_property
    def waived_words(self) -> frozenset[str]:
        """The last word of each built-in limit that is switched off."""
        declared = (limit.name for limit in self.model.limits if limit.waived_with and self.waiver(limit.name))
        return frozenset(name.rpartition(".")[2] for name in (*self.waivers, *self.set_aside, *declared))


def unit_of(model: Model, name: str) -> Unit | None:
    """The unit of an output, a numeric input or a built-in limit; None for any other name."""
    declared = model.output(name) or model.field(name)
    if declared and (isinstance(declared, Number) or model.output(name)):
        return declared.unit  # type: ignore[union-attr]
    limit = model.limit(name)
    return limit.unit if limit and not limit.yes_no else None


def names_limit(name: str, limit: str) -> bool:
    """Whether `name` is the limit's path or its end, as `element_temperature` is of `heater.element_temperature`."""
    return limit == name or limit.endswith("." + name)
