"""The wiring of one heater for an electrician: in words, as rows of a sheet, and as a diagram."""

import math

from objectives import units
from objectives.contract import Inputs, Result
from objectives.contract.details import Amount, Drawing, Label, Point, Shape, circle, rectangle
from objectives.models.heater.breaker import describe_rule
from objectives.models.heater.circuit import COLD, Circuit
from objectives.models.heater.supply import CONTROLLERS, Supply
from objectives.units import show

Row = tuple[str, str | Amount, str]

_MOST_DRAWN = 6
"""A diagram shows at most this many branches, and this many elements in series."""
_WIDTH, _LINE_STEP, _BRANCH_STEP, _PART_STEP = 88.0, 5.3, 3.0, 8.0
"""In the diagram's own unit. On paper, a line of text is a little lower than `_LINE_STEP`."""


def word(inputs: Inputs, path: str) -> str:
    """The word that the first design has for an option."""
    pick = inputs.words(path)
    return str(pick.options[pick.index[0]])


def _counts(inputs: Inputs) -> tuple[int, int]:
    return int(inputs["branches"][0]), int(inputs["elements_in_series"][0])


def describe_wiring(inputs: Inputs) -> str:
    (branches, in_series), connection = _counts(inputs), word(inputs, "connection")
    if branches > 1 and in_series > 1:
        phase = f"{branches} parallel branches of {in_series} in series"
    elif branches > 1 or in_series > 1:
        phase = f"{branches} in parallel" if branches > 1 else f"{in_series} in series"
    else:
        phase = "one element"
    return phase if connection == "single-phase" else f"{connection}, {phase} in each phase"


def _voltage_remark(inputs: Inputs, result: Result) -> str:
    place = f"{_terminals(inputs)} of the elements" if "supply" in inputs else _terminals(inputs)
    ratio = Circuit(inputs).voltage_ratio[0]
    each = show(result["line_voltage"][0] / ratio, units.VOLTAGE, digits=3)
    return place if ratio == 1 else f"{place}; each element gets {each}"


def _terminals(inputs: Inputs) -> str:
    return "between the two terminals" if word(inputs, "connection") == "single-phase" else "between any two lines"


def breaker(inputs: Inputs, result: Result) -> tuple[Amount, str] | None:
    """The breaker's size with a remark on it, if the design has one."""
    if "breaker_current" not in result.outputs or math.isnan(result["breaker_current"][0]):
        return None
    rule = describe_rule(word(inputs, "wiring_code"), result)
    return Amount(result["breaker_current"][0], units.CURRENT), f"{rule}; an electrician must confirm it"


def electrical_rows(
    inputs: Inputs, result: Result, *, material: str = "", lead_factor: float = 1.0, estimate: bool = False
) -> list[Row]:
    """`material` is "sic" or "mosi2" for a ceramic. Folded leads raise an element's resistance by `lead_factor`."""

    def ohms(name: str, factor: float = 1.0) -> Amount:
        return Amount(result[name][0] * factor, units.RESISTANCE, estimate)

    def amount(name: str, unit: units.Unit) -> Amount:
        return Amount(result[name][0], unit)

    rows: list[Row] = [("Wiring", describe_wiring(inputs), "")]
    if material == "sic":
        matching = "match the rods by their marked values, because cold readings are unreliable"
        rows.append(("Hot resistance of one rod", ohms("cold_resistance"), matching))
        rows.append(("Hot resistance at the terminals", ohms("terminal_resistance"), _terminals(inputs)))
    else:
        leads = "with its cold ends" if material else "without leads"
        remark = f"at {show(COLD, units.TEMPERATURE)}, {leads}"
        rows.append(("Cold resistance of one element", ohms("cold_resistance"), remark))
        if lead_factor > 1:
            leads = "with leads"
            remark = "subtract the resistance of the meter's own cables from its reading"
            rows.append(("The same with its leads", ohms("cold_resistance", lead_factor), remark))
        remark = f"{_terminals(inputs)}, {leads}; disconnect the supply first"
        rows.append(("Cold resistance at the terminals", ohms("terminal_resistance", lead_factor), remark))
    rows += [
        ("Line voltage", amount("line_voltage", units.VOLTAGE), _voltage_remark(inputs, result)),
        ("Power", amount("power", units.ELECTRIC_POWER), "with hot elements"),
        ("Line current", amount("line_current", units.CURRENT), "with hot elements"),
    ]
    if material != "sic":
        remark = "on the full voltage, with no current limit" if "supply" in inputs else "on the full voltage"
        rows.append(("Line current at switch-on", amount("cold_current", units.CURRENT), remark))
    if "supply" in inputs:
        return rows
    if found := breaker(inputs, result):
        rows.append(("Circuit breaker", *found))
    if result["tap_count"][0] > 1:
        taps = f"{result['tap_count'][0]:.0f} taps in all"
        for end in ("lowest", "highest"):
            rows.append((f"{end.title()} tap", amount(f"{end}_tap_voltage", units.VOLTAGE), taps))
    return rows


def wiring_diagram(
    inputs: Inputs, result: Result, supply: Supply | None, *, material: str = "", lead_factor: float = 1.0
) -> Drawing:
    """The lines run from their terminals on the left through the supply. The phases hang side by side below them.

    `material` and `lead_factor` are those of `electrical_rows`.
    """
    connection, counts = word(inputs, "connection"), _counts(inputs)
    branches, in_series = (min(count, _MOST_DRAWN) for count in counts)
    names = _line_names(connection, supply)
    levels = [-_LINE_STEP * line for line in range(len(names))]
    parts = _supply_parts(supply, result) if supply else []
    phases = 1 if connection == "single-phase" else 3
    start = 4 + _PART_STEP * len(parts)
    share = (_WIDTH - start) / phases
    rows = [levels[-1] - 4 - _BRANCH_STEP * branch for branch in range(branches)]
    bottom = rows[-1] - _BRANCH_STEP if connection == "star" else rows[-1]

    wires: list[list[Point]] = []
    joints: list[Point] = []
    elements: list[Shape] = []
    for phase in range(phases):
        left, right = start + share * phase + 1, start + share * (phase + 1) - 2
        wires += [[(left, y), (right, y)] for y in rows]
        elements += _in_series(left, right, rows, in_series)
        joints.append((left, levels[phase]))
        wires.append([joints[-1], (left, rows[-1])])
        joints.append((right, bottom if connection == "star" else levels[(phase + 1) % len(levels)]))
        wires.append([joints[-1], (right, rows[0] if connection == "star" else rows[-1])])
    if connection == "star":
        wires.append([joints[1], joints[-1]])
    wires += [[(0, y), (max(x for x, level in joints if level == y), y)] for y in levels]

    shapes = [Shape(wire, "wiring", "line") for wire in wires] + elements
    shapes += [Shape(circle(joint, 1.2, 12)) for joint in joints]
    shapes += [Shape(circle((0, y), 1.8, 16), "terminal") for y in levels]
    labels = [Label((-2.5 - len(name), y), name) for name, y in zip(names, levels, strict=True)]
    for number, part in enumerate(parts, 1):
        x = _PART_STEP * number - 2
        shapes.append(Shape(rectangle(x - 2.5, levels[-1] - 1.5, x + 2.5, 1.5), f"{number}: {part}"))
        labels.append(Label((x, levels[-1] - _LINE_STEP), str(number)))

    notes = _diagram_notes(inputs, result, supply, material, lead_factor)
    if (branches, in_series) != counts:
        notes.append(f"Not all are drawn: {counts[0]} in parallel, {counts[1]} in series")
    top = min(bottom, levels[-1] - _LINE_STEP)
    labels += [Label((_WIDTH / 2, top - line * _LINE_STEP), note) for line, note in enumerate(notes, 1)]
    return Drawing(f"Wiring, {connection} (not to scale)", shapes, labels=labels, role="build", is_diagram=True)


def _line_names(connection: str, supply: Supply | None) -> list[str]:
    if connection != "single-phase":
        return ["L1", "L2", "L3"]
    if supply and supply.is_unbalanced[0]:
        return ["L1", "N" if supply.to_neutral[0] else "L2"]
    return ["L1", "L2/N"]


def _in_series(left: float, right: float, rows: list[float], count: int) -> list[Shape]:
    step = (right - left) / count
    half = min(0.33 * step, 5.0)
    middles = [left + step * (place + 0.5) for place in range(count)]
    return [Shape(rectangle(x - half, y - 0.8, x + half, y + 0.8), "element", "hot") for x in middles for y in rows]


def _supply_parts(supply: Supply, result: Result) -> list[str]:
    """From the mains to the elements."""

    def shown(name: str, unit: units.Unit) -> str:
        return show(result[name][0], unit, digits=3)

    parts = [
        f"breaker, {shown('breaker_current', units.CURRENT)}",
        f"{CONTROLLERS[supply.controller[0]].label}, {shown('supply.controller_current', units.CURRENT)}",
    ]
    if supply.has_transformer[0]:
        taps = shown("highest_tap_voltage", units.VOLTAGE)
        if result["tap_count"][0] > 1:
            taps = f"{result['tap_count'][0]:.0f} taps from {shown('lowest_tap_voltage', units.VOLTAGE)} to {taps}"
        parts.append(f"transformer, {shown('supply.transformer_rating', units.APPARENT_POWER)}, {taps}")
    return parts


def _diagram_notes(
    inputs: Inputs, result: Result, supply: Supply | None, material: str, lead_factor: float
) -> list[str]:
    element, terminals = (
        show(result[name][0] * lead_factor, units.RESISTANCE, digits=3)
        for name in ("cold_resistance", "terminal_resistance")
    )
    state = "Hot" if material == "sic" else "Cold"
    if supply:
        feed = f"Mains: {show(supply.feed[0], units.VOLTAGE, digits=3)}"
        feed += " to neutral" if supply.to_neutral[0] else ""
        feed += f", {show(result['supply.current'][0], units.CURRENT, digits=3)}"
        feed += f", power factor {result['supply.power_factor'][0]:.2f}"
    else:
        feed = f"Supply: {show(result['line_voltage'][0], units.VOLTAGE, digits=3)}"
        feed += f", {show(result['line_current'][0], units.CURRENT, digits=3)}"
        if found := breaker(inputs, result):
            feed += f", breaker {show(found[0].value, units.CURRENT)}"
    return [f"{state} resistance {_terminals(inputs)}: {terminals}", f"Each element: {element}", feed]
