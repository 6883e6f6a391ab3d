"""The circuit breaker: its size, the rule that decided it, and what an electrician must know about it."""

import numpy as np

from objectives import units
from objectives.arrays import Floats
from objectives.contract import Inputs, Result
from objectives.units import show

FACTORS = {"nec": 1.25, "iec": 1.0}
"""NEC 210.20(A) as L&L Kiln applies it. The IEC figure is common practice, and was not checked against the standard."""
_SIZES = {
    "nec": (
        *(*range(15, 51, 5), *range(60, 111, 10), *range(125, 251, 25), *range(300, 501, 50)),
        *(600, 700, 800, 1000, 1200, 1600, 2000, 2500, 3000, 4000, 5000, 6000),
    ),
    "iec": (
        *(6, 10, 13, 16, 20, 25, 32, 40, 50, 63, 80, 100, 125),
        *(160, 200, 250, 315, 400, 500, 630, 800, 1000, 1250, 1600, 2000, 2500, 3200, 4000, 5000, 6300),
    ),
}
"""In amperes. The NEC sizes are those of 240.6(A). From 160 A, the IEC sizes are the usual ratings of moulded-case and
air circuit breakers."""
_UNLISTED_STEP = 100.0
_ALLOWANCE = 0.99
"""A kiln sold as 48 A takes a 60 A breaker, also where its calculated current is a little higher."""
_LARGEST_NEC_CIRCUIT, _ITS_BREAKER = 48.0, 60.0
"""A. NEC 422.11(F) has heating elements divided into circuits of this size."""
_IEC_VOLTAGES = ((215.0, 235.0), (375.0, 420.0))
"""V. The mains of 220, 230, 380, 400 and 415 V, which North America does not use."""


def breaker_size(current: Floats, code: str, allowance: float = _ALLOWANCE) -> Floats:
    """The smallest standard breaker [A] that is at least 0.99·f·I, for the line current I [A] and the code's factor f.

    Above the code's list of sizes, it is the next multiple of 100 A.
    """
    needed = allowance * FACTORS[code] * current * (1 - 1e-12)
    sizes = np.array(_SIZES[code], dtype=float)
    listed = sizes[np.minimum(np.searchsorted(sizes, needed), len(sizes) - 1)]
    return np.where(needed <= sizes[-1], listed, _UNLISTED_STEP * np.ceil(needed / _UNLISTED_STEP))


def _current(result: Result) -> Floats:
    return result["supply.current" if "supply.current" in result.outputs else "line_current"]


def add_breaker(inputs: Inputs, result: Result) -> None:
    """Without a supply, elements that need several taps get no breaker, because their transformer decides it."""
    if inputs.is_probe and "supply" not in inputs:
        because = "elements that need several taps get a breaker only with the table supply"
        result.mark_unused("wiring_code", result["tap_count"] > 1, because)
    if not inputs.wants("breaker_current"):
        return
    codes = inputs.words("wiring_code")
    sizes = np.choose(codes.index, [breaker_size(_current(result), str(code)) for code in codes.options])
    result["breaker_current"] = np.where(("supply" in inputs) | (result["tap_count"] == 1), sizes, np.nan)
    if inputs.wanted is None:
        _add_remarks(inputs, result)


def _add_remarks(inputs: Inputs, result: Result) -> None:
    by_nec = (inputs.lookup("wiring_code", {"nec": 1, "iec": 0}) == 1) & ~np.isnan(result["breaker_current"])
    result.note(
        by_nec & (result["breaker_current"] > _ITS_BREAKER),
        f"NEC 422.11(F) has elements that draw over {_LARGEST_NEC_CIRCUIT:.0f} A divided into circuits of at most "
        f"{_LARGEST_NEC_CIRCUIT:.0f} A, each protected at {_ITS_BREAKER:.0f} A or less. The breaker here is that of "
        "the whole heater. Ask an electrician whether the rule applies to this furnace.",
    )
    mains = inputs["supply.voltage" if "supply" in inputs else "voltage"]
    is_iec_mains = np.any([(low <= mains) & (mains <= high) for low, high in _IEC_VOLTAGES], axis=0)
    result.warn(
        by_nec & is_iec_mains & (not inputs.given("wiring_code")),
        lambda design: (
            f"The breaker has a North American size (NEC), but mains of {show(mains[design], units.VOLTAGE)} are "
            'usual where IEC rules apply. Set wiring_code = "iec", or "nec" to keep this size.'
        ),
    )


def describe_rule(code: str, result: Result) -> str:
    """How the first design's breaker was sized."""
    size, current = result["breaker_current"][0], _current(result)[:1]
    basis = "the current on the mains" if "supply.current" in result.outputs else "the line current"
    rule = f"125 % of {basis} (NEC)" if code == "nec" else "an IEC size"
    if size > _SIZES[code][-1]:
        rule = f"{100 * FACTORS[code]:.0f} % of {basis}, rounded up to a multiple of {_UNLISTED_STEP:.0f} A"
    if (strict := breaker_size(current, code, allowance=1.0)[0]) > size:
        rule += f", with an allowance of 1 % on the current; without it, {show(strict, units.CURRENT)}"
    return rule
