"""The present value of running costs, and the CO₂ that goes with them."""

import numpy as np

from objectives.arrays import Floats
from objectives.units import KILOWATT_HOUR, YEAR

DEFAULT_EMISSION_FACTOR = 0.4 / KILOWATT_HOUR
"""An estimate for grid electricity. Real grids give from almost nothing to about 1 kg of CO₂ for each kWh."""


def annuity_factor(service_life: Floats, discount_rate: Floats) -> Floats:
    """Present value of 1 a year over `service_life` [s]: (1 − (1 + i)⁻ⁿ)/i, which is n at i = 0."""
    years = service_life / YEAR
    rate = np.maximum(discount_rate, 1e-18)
    return np.asarray(-np.expm1(-years * np.log1p(rate)) / rate)
