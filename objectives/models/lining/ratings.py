"""How hot a material may run."""

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Entries


def temperature_limit(material: Entries, rating: str) -> Floats:
    """The highest temperature [K] that each design's material may reach; NaN if it has no limit."""
    continuous = material.number("max_temperature")
    return np.fmax(continuous, material.number("peak_temperature")) if rating == "short-peak" else continuous
