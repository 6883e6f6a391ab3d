"""The supply in words: what to order, how to set it up, and how it was sized."""

from collections.abc import Sequence

from objectives import units
from objectives.contract import Inputs, Result
from objectives.contract.details import Amount, Sheet
from objectives.models.heater.explanation.wiring import Row, breaker
from objectives.models.heater.supply import CONTROLLERS, PHASE_ANGLE, Supply
from objectives.models.heater.supply_declarations import SUPPLY_OUTPUTS
from objectives.units import show

BillRow = list[str | Amount]

NOT_PRICED = (
    "The ratings are estimates. Holders, terminals, cabinet, cables, breaker and safety contactor are not priced."
)
_OUTPUTS = {output.name: output for output in SUPPLY_OUTPUTS}


def _volts(voltage: float) -> str:
    return show(voltage, units.VOLTAGE, digits=3)


def _amount(result: Result, name: str) -> Amount:
    output = _OUTPUTS[f"supply.{name}"]
    by_rule = any(result.estimated[key][0] for key in output.rests_on if key in result.estimated)
    return Amount(result[output.name][0], output.unit, output.estimate or by_rule)


def _shown(result: Result, name: str) -> str:
    amount = _amount(result, name)
    return show(amount.value, amount.unit, digits=3)


def _mains(supply: Supply) -> str:
    phases = "one phase" if supply.inputs["supply.phases"][0] == 1 else "three phases"
    return f"{_volts(supply.inputs['supply.voltage'][0])}, {phases}"


def _taps(supply: Supply, result: Result) -> str:
    count, first = int(result["tap_count"][0]), supply.first_voltage[0]
    step = (supply.last_voltage[0] / first) ** (1 / count)
    return ", ".join(_volts(first * step**tap) for tap in range(1, count + 1))


def _controller(supply: Supply, result: Result) -> str:
    lines = {1: "one line", 2: "two lines", 3: "three lines"}[int(supply.switched_lines[0])]
    limit = ", with a current limit" if supply.current_factor[0] > 1 else ""
    return f"{CONTROLLERS[supply.controller[0]].label}, {_shown(result, 'controller_current')} in {lines}{limit}"


def _transformer(supply: Supply, result: Result) -> str:
    phases = "one phase" if supply.is_single_phase[0] else "three phases"
    frequency = show(supply.inputs["supply.frequency"][0], units.FREQUENCY)
    taps = "taps of " if result["tap_count"][0] > 1 else ""
    return (
        f"{_shown(result, 'transformer_rating')}, {phases}, {frequency}, from {_volts(supply.feed[0])} to "
        f"{taps}{_taps(supply, result)}, for {_shown(result, 'secondary_current')}"
    )


def summary(supply: Supply | None, result: Result) -> str:
    """What the elements run on."""
    own = _volts(result["line_voltage"][0])
    if supply is None:
        return own
    mains = _volts(supply.inputs["supply.voltage"][0])
    transformer = f" and a transformer of {_shown(result, 'transformer_rating')}" if supply.has_transformer[0] else ""
    source = f"{mains} mains through a {CONTROLLERS[supply.controller[0]].label}{transformer}"
    return source if own == mains else f"{own}, from {source}"


def sheet(supply: Supply, result: Result) -> Sheet:
    feed = f"connect between two lines, on {_volts(supply.feed[0])}" if supply.is_unbalanced[0] else ""
    if supply.to_neutral[0]:
        feed = f"connect between one line and neutral, on {_volts(supply.feed[0])}"
    state = "with new rods" if supply.ages[0] else "at full power" if supply.is_steady[0] else "at the current limit"
    lines = "in each line that is connected" if supply.is_unbalanced[0] else "in each line"
    rows: list[Row] = [
        ("Mains", _mains(supply), feed),
        ("Current on the mains", _amount(result, "current"), f"{lines}, {state}"),
        ("Power factor", _amount(result, "power_factor"), "the lowest at full power"),
    ]
    if found := breaker(supply.inputs, result):
        rows.append(("Circuit breaker", *found))
    rows.append(("Controller", _amount(result, "controller_current"), _setting(supply, result)))
    if supply.has_transformer[0]:
        rows.append(("Transformer", _amount(result, "transformer_rating"), "with the controller on its primary"))
    if result["tap_count"][0] > 1:
        rows.append(("Taps", _taps(supply, result), "start on the lowest; take the next when the power falls short"))
    if supply.ages[0]:
        rows.append(("Voltage for aged rods", _amount(result, "required_voltage"), "replace them when they need more"))
    if supply.has_transformer[0]:
        rows.append(("Current into the elements", _amount(result, "secondary_current"), "size the busbars for it"))
    if result["supply.loss"][0] > 0:
        rows.append(("Loss at full power", _amount(result, "loss"), "the cabinet must give off this heat"))
    return Sheet("Supply", ("Item", "Value", "Remark"), rows, "build")


def _setting(supply: Supply, result: Result) -> str:
    """The kind of controller, and the limit without which it would overload the elements."""
    label = CONTROLLERS[supply.controller[0]].label
    if supply.controller[0] != PHASE_ANGLE:
        return label
    limits = []
    if supply.ages[0] or result["highest_tap_voltage"][0] > result["line_voltage"][0] * 1.001:
        limits.append(f"its power to {show(result['power'][0], units.ELECTRIC_POWER, digits=3)}")
    if supply.current_factor[0] > 1:
        limits.append(f"its current to {_shown(result, 'current')}, because the elements start cold")
    return f"{label}; limit {' and '.join(limits)}" if limits else label


def bill_rows(supply: Supply, result: Result) -> list[BillRow]:
    one = Amount(1, units.COUNT)
    rows: list[BillRow] = [["Controller", _controller(supply, result), one, "", _amount(result, "controller_cost")]]
    if supply.has_transformer[0]:
        rows.append(["Transformer", _transformer(supply, result), one, "", _amount(result, "transformer_cost")])
    return rows


def breaker_rows(inputs: Inputs, result: Result) -> list[BillRow]:
    if not (found := breaker(inputs, result)):
        return []
    size, remark = found
    return [["Circuit breaker", f"{show(size.value, size.unit)}: {remark}", Amount(1, units.COUNT), "", ""]]


def bill_of(rows: Sequence[BillRow], note: str) -> Sheet:
    return Sheet("Bill of materials", ("Item", "Material", "Quantity", "Mass", "Cost"), rows, "bill", note)
