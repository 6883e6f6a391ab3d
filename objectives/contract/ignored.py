"""The inputs that were given, but that have no effect on any design of a batch."""

from collections.abc import Iterator

from objectives.contract.batch import Inputs
from objectives.contract.model import Model
from objectives.contract.result import Result
from objectives.errors import join

LEFT_OUT = "the layer has no thickness or no sheets"
"""The reason for the inputs of a layer that a zero leaves out. A single design needs no warning of them."""
_NO_REASON = "it has no effect with the other inputs as they are"


def ignored_inputs(model: Model, inputs: Inputs, result: Result) -> dict[str, str]:
    """Each path with the reason. An ignored table or list stands for all that it contains.

    `result` must have been computed with `inputs.is_probe`.
    """
    reasons = dict(_switched_off(model, inputs))
    for path, where in result.unused.items():
        if path in inputs and where.all():
            reasons.setdefault(path, result.reasons.get(path, _NO_REASON))
    return {
        path: reasons[path]
        for path in inputs.values
        if path in reasons and not any(path.startswith(f"{other}.") for other in reasons)
    }


def _switched_off(model: Model, inputs: Inputs) -> Iterator[tuple[str, str]]:
    """Inputs that a fixed option switches off. They often show that the geometry or the form is wrong."""
    complete = model.complete(inputs)
    for path in inputs.values:
        field, prefix = model.field(path), path.rpartition(".")[0]
        for name, words in field.when.items() if field else ():
            if isinstance(word := complete.values.get(join(prefix, name)), str) and word not in words:
                yield path, f'{join(prefix, name)} is "{word}"'
