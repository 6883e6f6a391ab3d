"""What must be bought to turn the furnace that someone has into a new design."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from objectives.contract.batch import Inputs
from objectives.contract.result import Result


@dataclass(frozen=True)
class PricedPart:
    """A part of the new design. Together its parts cost its `installed_cost`, or else its `capital_cost`."""

    name: str
    """Such as "wall: 50 mm ifb-23"."""
    cost: float
    kept: bool
    """The present furnace has it already, so it is not bought."""
    is_work: bool = False
    """It is labour or another cost of the job, and no material."""


Computed = tuple[Inputs, Result]
"""A batch of one with its defaults filled in, and its full result."""
PricedParts = Callable[[Computed, Computed], Sequence[PricedPart]]
"""Takes the new design, then the present furnace."""
