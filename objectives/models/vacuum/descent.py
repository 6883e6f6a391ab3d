"""What a pump-down gives, by either method."""

from dataclasses import dataclass

import numpy as np

from objectives.arrays import Bools, Floats
from objectives.units import HOUR

DAY = 24 * HOUR
"""A pump-down is followed for this long."""
NOT_REACHED = "not reached in 24 h"


@dataclass(frozen=True)
class Descent:
    roughing_time: Floats
    time: Floats
    burst: Floats
    """The flow through the high-vacuum pump just after the crossover."""
    converged: Bools | bool = True


def overdue(left: Floats, goal: Floats) -> Floats:
    """A rank in place of the time to a `goal` that is not reached: over a day, and rising with the pressure `left`."""
    return np.asarray(DAY * (1 + 1e-6 + np.log(np.maximum(left / goal, 1.0))))
