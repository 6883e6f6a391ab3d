"""A model: declarations, one vectorised function, and the mechanisms that all models share."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from dataclasses import field as dataclass_field
from functools import cached_property

import numpy as np

from objectives.arrays import Bools
from objectives.contract.batch import Inputs, Pick, Present, Value
from objectives.contract.details import Details
from objectives.contract.fields import Field, Group, Items, Limit, Number, Option, Output, generic, walk
from objectives.contract.logs import Timeline
from objectives.contract.purchases import PricedParts
from objectives.contract.result import Result, merge
from objectives.errors import InputError, join

_OPEN_WORD = re.compile(r"(?<=\.)[A-Z]{2,}(?=\.)")
_WORTH_COMPARING = 64


@dataclass(frozen=True)
class SizedParts:
    """Parts that the model sizes anew for every design, such as elements that are cut to give a power."""

    name: str
    """Such as "the elements"."""
    sizes: Sequence[str]
    """The outputs that show their size."""
    as_built: Mapping[str, float | None]
    """The inputs, in SI, that keep them as they are in this design. None removes an input."""


@dataclass(frozen=True, eq=False)
class Model:
    """An objective with constraints. `docs/architecture.md` has the rules that each one keeps."""

    name: str
    meaning: str
    inputs: tuple[Field, ...]
    outputs: tuple[Output, ...]
    compute: Callable[[Inputs], Result]
    """Sees defaults filled in, and one word for each grouped `Option`."""
    _: KW_ONLY
    limits: tuple[Limit, ...] = ()
    explain: Callable[[Inputs, Result], Details] | None = None
    """For a batch of one, with its full result."""
    summarize: Callable[[Inputs, Result], str] | None = None
    """For a batch of one: the design in a line, as one would order it."""
    timeline: Timeline | None = None
    """For a model that follows a furnace through time: its trace, and its comparison with a measured log."""
    derived_defaults: Callable[[Inputs], Mapping[str, Value]] | None = None
    """Defaults that depend on other inputs, as they were given. They win over the declared defaults."""
    sized_parts: Callable[[Inputs, Result], SizedParts | None] | None = None
    """For a batch of one, with its full result: what a what-if would resize."""
    stand_ins: Callable[[Inputs, Result], Mapping[str, Sequence[str]]] | None = None
    """For a batch of one: each key figure that would mislead about it, with the outputs to show in its place."""
    priced_parts: PricedParts | None = None
    """Which parts of a design the present furnace has already. Without it, a payback counts the whole capital cost."""
    has_fine_method: bool | Callable[[Inputs], bool] = False
    """Whether it can verify a design with these inputs, by solving it again under `Inputs.is_fine`."""
    duty: tuple[str, ...] = ()
    """The inputs, or tables of inputs, that state the job. Running costs compare only between designs that share it."""
    outside_duty: tuple[str, ...] = ()
    """Inputs in the tables of the `duty` that belong to the design. N stands for an item's number."""
    priced_by: Mapping[str, str] = dataclass_field(default_factory=dict)
    """For a price in the `duty`, the input that names what is bought. Designs that differ in it keep their prices."""
    project_costs: tuple[str, ...] = ()
    """The paths of the fixed cost and of the labour rate, which `installed_cost` adds to `capital_cost`."""
    design_time: float | Callable[[Inputs], float] = 1e-6
    """Rough seconds for each design of a large batch. Budgets follow from this, never the clock, so a seed repeats."""
    version: int = 1
    """Raised whenever results change, so that new trials never join a run made with the old ones."""

    @cached_property
    def fields(self) -> dict[str, Field]:
        """Every input by its declared path."""
        return dict(walk(self.inputs))

    @cached_property
    def _outputs(self) -> dict[str, Output]:
        return {output.name: output for output in self.outputs}

    @cached_property
    def _limits(self) -> dict[str, Limit]:
        return {limit.name: limit for limit in self.limits}

    @cached_property
    def _echoed(self) -> list[str]:
        """Outputs that share an input's name repeat that input, unless the model sets them."""
        return [name for name in self._outputs if isinstance(self.fields.get(name), Number)]

    def field(self, path: str) -> Field | None:
        return self.fields.get(generic(path))

    def output(self, name: str) -> Output | None:
        return self._outputs.get(self._declared_name(name))

    @cached_property
    def _open_names(self) -> dict[re.Pattern[str], str]:
        """Names with a word in capitals, such as `products.FORMULA.mass`, in which the user's text takes its place."""
        names = (name for name in self._outputs if _OPEN_WORD.search(name))
        return {re.compile(".+".join(map(re.escape, _OPEN_WORD.split(name)))): name for name in names}

    def _declared_name(self, output: str) -> str:
        return next((name for pattern, name in self._open_names.items() if pattern.fullmatch(output)), generic(output))

    def limit(self, name: str) -> Limit | None:
        return self._limits.get(generic(name))

    def in_order(self, outputs: Iterable[str]) -> list[str]:
        """As declared, with the outputs of one list item together."""
        positions: dict[str, int] = {}
        for position, name in enumerate(self._outputs):
            positions[name] = position
            for end in range(len(parts := name.split("."))):
                if parts[end] == "N":
                    positions.setdefault(".".join(parts[: end + 1]), position)

        def place(name: str) -> list[int]:
            if (declared := self._declared_name(name)) in self._open_names.values():
                return [positions[declared]]
            parts = name.split(".")
            items = [end for end, part in enumerate(parts) if part.isdigit()]
            lists = [key for end in items for key in (positions[generic(".".join(parts[: end + 1]))], int(parts[end]))]
            return [*lists, positions[generic(name)]]

        return sorted(outputs, key=place)

    def evaluate(self, inputs: Inputs) -> Result:
        """Compute any batch. This is also how one model calls another."""
        grouping = [
            (path, value)
            for path, value in inputs.values.items()
            if isinstance(value, Pick) and isinstance(declared := self.field(path), Option) and declared.grouped
        ]
        if not grouping:
            return self._evaluate_group(inputs)
        _, group_of = np.unique(np.stack([pick.index for _, pick in grouping]), axis=1, return_inverse=True)
        parts = []
        for group in range(group_of.max() + 1):
            designs = np.flatnonzero(group_of == group)
            words = {path: pick.options[pick.index[designs[0]]] for path, pick in grouping}
            parts.append((designs, self._evaluate_group(inputs.take(designs).with_values(words))))
        return merge(inputs.size, parts)

    def evaluate_nested(self, prefix: str, inputs: Inputs, into: Result) -> Result:
        """Compute a batch for an outer model, which then reports it, and its errors, under `prefix`."""
        try:
            # In a search, many designs differ only in what the outer model's other parts use.
            if inputs.size >= _WORTH_COMPARING and len((sorting := inputs.distinct())[0]) < 0.8 * inputs.size:
                result = self.evaluate(inputs.take(sorting[0])).take(sorting[1])
            else:
                result = self.evaluate(inputs)
        except InputError as error:
            raise error.under(prefix) from None
        into.include(prefix, result)
        return result

    def details(self, inputs: Inputs, result: Result) -> Details:
        return self.explain(self.complete(inputs), result) if self.explain else Details()

    def summary(self, inputs: Inputs, result: Result) -> str:
        return self.summarize(self.complete(inputs), result) if self.summarize else ""

    def seconds_per_design(self, inputs: Inputs) -> float:
        """For a batch with one word for each grouped `Option`."""
        return self.design_time(self.complete(inputs)) if callable(self.design_time) else self.design_time

    def complete(self, inputs: Inputs) -> Inputs:
        """With the defaults filled in."""
        return _Completion(self, inputs).inputs

    def _evaluate_group(self, inputs: Inputs) -> Result:
        completion = _Completion(self, inputs)
        result = self.compute(completion.inputs)
        for name in self._echoed:
            inapplicable = completion.inapplicable.get(name, False)
            if name not in completion.inputs or np.all(inapplicable):
                continue
            if name not in result.outputs:
                result[name] = completion.inputs[name]
            elif not self._outputs[name].optional:
                # A part that only some designs have leaves NaN for the others, which alone would repeat the input.
                is_missing = np.isnan(result[name]) & np.logical_not(inapplicable)
                result[name] = np.where(is_missing, completion.inputs[name], result[name])
        for path, where in completion.inapplicable.items():
            result.mark_unused(path, where)
        return result


class _Completion:
    """Walks the declarations to fill in defaults, demand what is required, and note what does not apply."""

    def __init__(self, model: Model, inputs: Inputs) -> None:
        self._values: dict[str, Value] = dict(inputs.values)
        self._exchange_rate = inputs.catalog.exchange_rate
        if model.derived_defaults:
            derived = model.derived_defaults(inputs)
            if inputs.size == 1:
                # One design has plain numbers, which is what its sheet and its what-if controls read.
                derived = {
                    path: each.item() if isinstance(each, np.ndarray) else each for path, each in derived.items()
                }
            self._values = {**derived, **inputs.values}
        self.inapplicable: dict[str, Bools | bool] = {}
        self._fill(model.inputs, "")
        defaulted = inputs.defaulted.union(self._values.keys() - inputs.values.keys())
        self.inputs = replace(inputs, values=self._values, defaulted=defaulted)

    def _fill(self, fields: Iterable[Field], prefix: str) -> None:
        paths = [(prefix + declared.name, declared) for declared in fields]
        for path, declared in paths:
            if path not in self._values and (default := getattr(declared, "default", None)) is not None:
                is_price = isinstance(declared, Number) and declared.unit.name == "money"
                self._values[path] = default * self._exchange_rate if is_price else default
        for path, declared in paths:
            if declared.default_by and path not in self._values:
                option, defaults = declared.default_by
                if isinstance(word := self._values.get(prefix + option), str):
                    self._values[path] = defaults[word]
            applies = self._applies(declared.when, prefix) if declared.when else True
            if applies is not True and path in self._values:
                self.inapplicable[path] = np.logical_not(applies)
            if applies is not False:
                self._enter(declared, path, prefix)

    def _enter(self, declared: Field, path: str, prefix: str) -> None:
        is_replaced = bool(declared.unless) and prefix + declared.unless in self._values
        if declared.required and path not in self._values and not is_replaced:
            causes = [
                f'{name} = "{word}"' for name in declared.when if isinstance(word := self._values[prefix + name], str)
            ]
            cause = f"it is missing, and {' with '.join(causes)} needs it" if causes else "it is missing"
            raise InputError(path, cause, f"Add it: {declared.meaning.rstrip('.')}.")
        if isinstance(declared, Group):
            if not declared.partial and (path in self._values or not declared.optional):
                self._fill(declared.fields, path + ".")
        elif isinstance(declared, Items) and isinstance(present := self._values.get(path), Present):
            for number in range(1, present.length + 1):
                self._enter(declared.item, join(path, number), prefix)

    def _applies(self, when: Mapping[str, tuple[str, ...]], prefix: str) -> Bools | bool:
        applies: Bools | bool = True
        for name, words in when.items():
            value = self._values.get(prefix + name)
            if isinstance(value, Pick):
                if not any(word in words for word in value.options):
                    return False
                applies = applies & np.array([word in words for word in value.options])[value.index]
            elif isinstance(value, str) and value not in words:
                return False
        return applies


def nested(model: Model, name: str, meaning: str, supplied: Mapping[str, str], **options: bool) -> Group:
    """The inputs of `model` as a table of an outer model, less those that the outer one supplies."""
    fields = tuple(declared for declared in model.inputs if declared.name not in supplied)
    return replace(Group(name, meaning, fields, supplied=supplied), **options)  # type: ignore[arg-type]
