"""The power that is installed: what the furnace needs with its margin, or what the study gives."""

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Inputs, Result

AVAILABLE = "available_power"


def install(inputs: Inputs, needed: Floats, result: Result) -> None:
    """`needed` [W] includes the margin."""
    result["installed_power"] = inputs.get(AVAILABLE, needed)
    if AVAILABLE in inputs:
        result.limit(AVAILABLE, inputs[AVAILABLE], min=needed, scale=inputs[AVAILABLE])


def shared_out(inputs: Inputs, needed: Floats) -> Floats:
    """The power [W] of each zone, which is a row. A given power is shared in proportion to their needs."""
    if AVAILABLE not in inputs:
        return needed
    heated = np.maximum(needed, 0)
    total = heated.sum(axis=0)
    return np.asarray(inputs[AVAILABLE] * np.divide(heated, total, out=np.zeros_like(heated), where=total > 0))
