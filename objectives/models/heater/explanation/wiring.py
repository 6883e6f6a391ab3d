"""The wiring of one heater for an electrician: in words, as rows of a sheet, and as a diagram."""

import math

from objectives import units
from objectives.contract import Inputs, Result
from objectives.contract.details import Amount, Drawing, Label, Point, Shape, circle, rectangle
from objectives.models.heater.breaker import describe_rule
from objectives.models.heater.circuit import COLD
from objectives.units import show

Row = tuple[str, str | Amount, str]

_MOST_DRAWN = 6
"""A diagram shows at most this many branches, and this many elements in series."""
_ELEMENT_STEP, _PHASE_GAP = 3.0, 1.6
"""In the diagram's own unit, which is the distance between two branches."""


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
        ("Line voltage", amount("line_voltage", units.VOLTAGE), ""),
        ("Power", amount("power", units.ELECTRIC_POWER), "with hot elements"),
        ("Line current", amount("line_current", units.CURRENT), "with hot elements"),
    ]
    if material != "sic":
        rows.append(("Line current at switch-on", amount("cold_current", units.CURRENT), "on the full voltage"))
    if found := breaker(inputs, result):
        rows.append(("Circuit breaker", *found))
    if result["tap_count"][0] > 1:
        taps = f"{result['tap_count'][0]:.0f} taps in all"
        for end in ("lowest", "highest"):
            rows.append((f"{end.title()} tap", amount(f"{end}_tap_voltage", units.VOLTAGE), taps))
    return rows


def wiring_diagram(inputs: Inputs, result: Result, *, material: str = "", lead_factor: float = 1.0) -> Drawing:
    """The phases one above another, with the terminals on the left. The arguments are those of `electrical_rows`."""
    connection, counts = word(inputs, "connection"), _counts(inputs)
    branches, in_series = (min(count, _MOST_DRAWN) for count in counts)
    width, half = _ELEMENT_STEP * in_series + 1, (branches - 1) / 2
    levels = [-phase * (branches - 1 + _PHASE_GAP) for phase in range(1 if connection == "single-phase" else 3)]
    wires: list[list[Point]] = []
    elements: list[Shape] = []
    for level in levels:
        rows = [level + half - row for row in range(branches)]
        wires += [[(0, y), (width, y)] for y in rows]
        wires += [[(x, rows[0]), (x, rows[-1])] for x in (0, width)]
        wires.append([(-2, level), (0, level)])
        lefts = [_ELEMENT_STEP * place + 1 for place in range(in_series)]
        elements += [Shape(rectangle(x, y - 0.25, x + 2, y + 0.25), "element", "hot") for x in lefts for y in rows]
    wires += _connections(connection, levels, width, half + _PHASE_GAP / 2)
    terminals = {f"L{number}": level for number, level in enumerate(levels, 1)}
    if connection == "single-phase":
        terminals["L2 or N"] = -half - _PHASE_GAP / 2
    shapes = [Shape(wire, "wiring", "line") for wire in wires] + elements
    shapes += [Shape(circle((-2, y), 0.3, 16), "terminal") for y in terminals.values()]
    labels = [Label((-2, y + 0.4), name) for name, y in terminals.items()]

    notes = _diagram_notes(inputs, result, material, lead_factor)
    if (branches, in_series) != counts:
        notes.append(f"Not all elements are drawn. The wiring is: {describe_wiring(inputs)}")
    bottom = levels[-1] - half - _PHASE_GAP / 2
    line_height = max(0.12 * (half - bottom), 0.06 * (width + 4))
    labels += [Label((width / 2, bottom - line * line_height), note) for line, note in enumerate(notes, 1)]
    return Drawing(f"Wiring, {connection} (not to scale)", shapes, labels=labels, role="build")


def _connections(connection: str, levels: list[float], width: float, clear: float) -> list[list[Point]]:
    """The wires from the right end of each phase. At `clear` above or below a phase's middle, a wire passes it."""
    right = width + 1
    if connection == "single-phase":
        return [[(width, 0), (right, 0), (right, -clear), (-2, -clear)]]
    if connection == "star":
        return [[(right, levels[0]), (right, levels[-1])], *([(width, y), (right, y)] for y in levels)]
    to_next = [[(width, y), (right, y), (right, y - clear), (-1, y - clear), (-1, y - 2 * clear)] for y in levels[:2]]
    to_first = [(width, levels[2]), (right + 1, levels[2]), (right + 1, clear), (-1, clear), (-1, 0.0)]
    return [*to_next, to_first]


def _diagram_notes(inputs: Inputs, result: Result, material: str, lead_factor: float) -> list[str]:
    element, terminals = (
        show(result[name][0] * lead_factor, units.RESISTANCE, digits=3)
        for name in ("cold_resistance", "terminal_resistance")
    )
    state = "Hot" if material == "sic" else "Cold"
    supply = f"Supply: {show(result['line_voltage'][0], units.VOLTAGE, digits=3)}"
    supply += f", {show(result['line_current'][0], units.CURRENT, digits=3)}"
    if found := breaker(inputs, result):
        supply += f", breaker {show(found[0].value, units.CURRENT)}"
    return [f"{state} resistance {_terminals(inputs)}: {terminals}", f"Each element: {element}", supply]
