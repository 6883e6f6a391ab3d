"""What must be bought to turn the furnace that someone has into a new design."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from objectives.contract.batch import Inputs
from objectives.contract.result import Result


@dataclass(frozen=True)
class PricedPart:
    """A part of the new design. The costs of all its parts add up to its `capital_cost`."""

    name: str
    """Such as "wall: 50 mm ifb-23"."""
    cost: float
    kept: bool
    """The present furnace has it already, so it is not bought."""


Computed = tuple[Inputs, Result]
"""A batch of one with its defaults filled in, and its full result."""
PricedParts = Callable[[Computed, Computed], Sequence[PricedPart]]
"""Takes the new design, then the present furnace."""
