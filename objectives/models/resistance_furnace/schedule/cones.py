"""The Orton cone that a firing reaches.

A cone is written as a number, with a leading zero as a minus sign: cone 04 is -4, and cone 6 is 6.
"""

import numpy as np

from objectives.arrays import Bools, Floats
from objectives.contract import Inputs
from objectives.models.resistance_furnace.load.charge import atmosphere_of
from objectives.units import HOUR, ZERO_CELSIUS
from objectives.units.trade_sizes import CONES

_RATES = np.array([15, 60, 150]) / HOUR
_SLOW_AND_FAST = {
    "022": (586, 590), "021": (600, 617), "020": (626, 638), "019": (656, 695), "018": (686, 734), "017": (705, 763),
    "016": (742, 796), "015": (750, 818), "014": (757, 838), "013": (807, 861), "012": (843, 882), "011": (857, 894),
    "010": (891, 915), "09": (907, 930), "08": (922, 956), "07": (962, 987), "06": (981, 1013), "05.5": (1004, 1025),
    "05": (1021, 1044), "04": (1046, 1077), "03": (1071, 1104), "02": (1078, 1122), "01": (1093, 1138),
    "1": (1109, 1154), "2": (1112, 1164), "3": (1115, 1170), "4": (1141, 1183), "5": (1159, 1207), "5.5": (1167, 1225),
    "6": (1185, 1243), "7": (1201, 1257), "8": (1211, 1271), "9": (1224, 1280), "10": (1251, 1305), "11": (1272, 1315),
    "12": (1285, 1326), "13": (1310, 1348), "14": (1351, 1384),
}  # fmt: skip
"""°C at 15 and at 150 °C/h, for regular self-supporting cones; `CONES` has them at 60 °C/h. They are from the Edward
Orton Jr. Ceramic Foundation's chart of temperature equivalents, as publicly transcribed. It has no figure at 15 °C/h
for cones 022 to 020, so that of 60 °C/h stands in."""
_TEMPERATURES = ZERO_CELSIUS + np.array([(slow, CONES[name], fast) for name, (slow, fast) in _SLOW_AND_FAST.items()])
_NUMBERS = np.array([-float(name) if name.startswith("0") else float(name) for name in _SLOW_AND_FAST])
_SOFTENING = np.where(
    _TEMPERATURES[:, 1] > _TEMPERATURES[:, 0],
    (_TEMPERATURES[:, 1] - _TEMPERATURES[:, 0]) / np.log(_RATES[1] / _RATES[0]),
    (_TEMPERATURES[:, 2] - _TEMPERATURES[:, 1]) / np.log(_RATES[2] / _RATES[1]),
)[:, None]
"""θ [K] of each cone: the rise in temperature that makes it bend e times as fast, from its two slowest rates."""
_NEAR_ENOUGH = 5.0
"""K. Controllers end at the 60 °C/h figure but climb at 120 °F/h, which falls up to 3 K short of the chart."""
_NEARER_TO_THIS_CONE = 0.49
"""The allowance is at most this share of the distance from the cone below, which can be as small as 3 K."""
_BEYOND_THE_CHART = 30.0
"""K above cone 14: about the distance to the next cone."""
_METALLIC_CONDUCTIVITY = 10.0
"""W/(m·K). An estimate: a load that names no material is a metal above this. Clay and glass have 1 to 2."""


def uses_cones(inputs: Inputs) -> Bools:
    """Cones tell how far ceramics have matured. They say nothing of a metal, and are not rated in vacuum."""
    if "load.material" in inputs:
        is_metal = inputs.entries("load.material", "loads").where(lambda entry: entry.values.get("metal"))
    else:
        is_metal = inputs.get("load.conductivity", 0.0) > _METALLIC_CONDUCTIVITY
    return ~is_metal & (atmosphere_of(inputs) != "vacuum")


def cone_reached(peak: Floats, climb_rate: Floats, hold: Floats) -> Floats:
    """The highest cone that bends at a `peak` [K] reached at `climb_rate` [K/s] and kept for `hold` [s].

    It is NaN outside cones 022 to 14. The chart is interpolated in the logarithm of the rate, and a climb outside its
    rates counts as the nearest. A cone bends at a speed that grows as exp(T/θ), so a ramp at the rate r does the work
    of θ/r at its peak, and with a hold t that of a ramp at r/(1 + r·t/θ). This may be slower than the chart.
    """
    climb_rate = np.maximum(climb_rate, _RATES[0])
    log_rates = np.log(climb_rate / (1 + climb_rate * hold / _SOFTENING))
    bends_at = np.array(
        [np.interp(each, np.log(_RATES), row) for each, row in zip(log_rates, _TEMPERATURES, strict=True)]
    )
    bends_at += _SOFTENING * np.minimum(log_rates - np.log(_RATES[0]), 0)
    # Beyond the chart the lines of two cones can cross, but no cone bends before a softer one.
    bends_at = np.maximum.accumulate(bends_at, axis=0)
    allowance = np.minimum(_NEAR_ENOUGH, _NEARER_TO_THIS_CONE * np.diff(bends_at, axis=0, prepend=0.0))
    bent = (bends_at - allowance <= peak).sum(axis=0)
    return np.where((bent > 0) & (peak < bends_at[-1] + _BEYOND_THE_CHART), _NUMBERS[bent - 1], np.nan)


def cone_name(number: float) -> str:
    """As potters write it: "cone 04" for -4."""
    return f"cone 0{-number:g}" if number < 0 else f"cone {number:g}"
