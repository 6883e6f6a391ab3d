"""What to buy, and how to wind and wire it."""

import math

import numpy as np

from objectives import units
from objectives.contract import Result
from objectives.contract.details import Amount, Sheet
from objectives.models.heater import radiation
from objectives.models.heater.bank import Bank
from objectives.models.heater.circuit import is_word
from objectives.models.heater.compute import LEAD_SECTIONS, folded_lead_wire, material_cost, supply_of
from objectives.models.heater.explanation import supply_sheets
from objectives.models.heater.explanation.supply_sheets import BillRow
from objectives.models.heater.explanation.wiring import Row, electrical_rows, word
from objectives.models.heater.ratings import SCALING_FAMILIES
from objectives.units import celsius, show

_LEAD_ALLOYS = (
    ("Cr13 steel (12Х13)", 700, ("air", "nitrogen", "ammonia", "carburizing", "endothermic")),
    ("Cr23Ni13 steel (20Х23Н13)", 1000, ("air", "nitrogen", "ammonia")),
    ("Cr25Ni20Si2 steel (20Х25Н20С2)", 1100, ("air", "nitrogen", "ammonia")),
    ("FeCrAl 25/5 (Х25Ю5)", 1200, ("air", "nitrogen", "carburizing", "endothermic")),
    ("FeCrAl 27/5 with titanium (Х27Ю5Т)", 1350, ("air", "nitrogen", "carburizing", "endothermic")),
)
"""Each with its highest furnace temperature [°C] and its atmospheres: Murashkevich et al. (2014), table 11."""
_UNPRICED = "not priced"


def stock(bank: Bank) -> str:
    """The wire, ribbon or element, as one would order it."""
    if bank.is_ceramic:
        return bank.element.at(0).id
    alloy, thickness = bank.alloy.at(0), show(bank.thickness[0], units.LENGTH)
    if np.any(bank.bore):
        thickness += f" (bore {show(float(np.max(bank.bore)), units.LENGTH)})"
    if bank.form.kind == "ribbon":
        return f"{thickness} × {show(bank.width[0], units.LENGTH)} {alloy.name or alloy.id}"
    size = bank.inputs.entries("wire_size", "sizes").at(0) if "wire_size" in bank.inputs else None
    label = f"{size.name} ({thickness})" if size and size.id.startswith("awg-") and size.name else thickness
    return f"{label} {alloy.name or alloy.id}"


def graphite_pieces(bank: Bank) -> str:
    """The name of the straight pieces that make up a graphite element. It is empty for other elements."""
    if bank.form.kind not in ("wire", "ribbon") or not bank.is_of("graphite")[0]:
        return ""
    return "plates" if bank.form.kind == "ribbon" else "tubes" if np.any(bank.bore) else "rods"


def piece_length(bank: Bank, result: Result) -> float:
    """The heated length [m] of one piece of graphite."""
    return float((result["element_length"] * bank.count / result["piece_count"])[0])


def _direction(bank: Bank) -> str:
    if "runs_along" in bank.inputs:
        return f"along the chamber's {word(bank.inputs, 'runs_along')}"
    span = f"'s {show(bank.inputs['span'][0], units.LENGTH)}" if "span" in bank.inputs else ""
    return f"across the chamber{span}"


def lead_factor(bank: Bank, result: Result) -> float:
    """The resistance of one element with its folded leads, divided by its resistance without them."""
    if bank.is_ceramic:
        return 1.0
    return float(1 + folded_lead_wire(bank, result)[0] / LEAD_SECTIONS**2 / result["element_length"][0])


def ceramic_family(bank: Bank) -> str:
    """The family of a ceramic element, or an empty text for a metal one."""
    return str(bank.alloy.at(0).values["family"]) if bank.is_ceramic else ""


def row_spacing(bank: Bank, result: Result) -> float:
    """Distance [m] between rows of spirals: that of the furnace's grooves, or else spread evenly over the wall."""
    if "row_spacing" in result.outputs:
        return float(result["row_spacing"][0])
    length = result["element_length"]
    layout = bank.layout(length)
    if "tube_count" in result.outputs and not bank.by_handbook:
        # A tube takes a whole row, also where its coil is shorter than the span.
        return float((layout.radiating_wall(bank.count * length) / result["tube_count"] / bank.inputs["span"])[0])
    return float(layout.row_spacing(bank.count * length)[0])


def lead_alloy(bank: Bank) -> str:
    """The cheapest lead material that withstands the furnace, or else the element's own alloy."""
    for name, hottest, atmospheres in _LEAD_ALLOYS if bank.is_of(*SCALING_FAMILIES)[0] else ():
        if bank.load_temperature[0] <= celsius(hottest) and is_word(bank.inputs, "atmosphere", *atmospheres)[0]:
            return name
    return bank.alloy.at(0).name or bank.alloy.at(0).id


def stretch_sheet(bank: Bank, result: Result) -> Sheet:
    """One stretch of a wire whose pitch changes along its length."""
    if graphite_pieces(bank):
        rows = _graphite_rows(bank, result)
    else:
        length = Amount(result["element_length"][0], units.LONG_LENGTH)
        shape = _spiral_rows if bank.is_spiral else _zigzag_rows
        rows = [("Heated length", length, "this bank's part of each element")]
        rows += _tube_rows(result) if bank.is_on_work_tube else shape(bank, result)
    return Sheet("Its stretch of each element", ("Item", "Value", "Remark"), rows, "build")


def winding_sheet(bank: Bank, result: Result) -> Sheet:
    if bank.has_stretches:
        title, rows = "Cutting and wiring sheet", [] if graphite_pieces(bank) else _cutting_rows(bank, result)
        note = "Each element runs through all the banks without a cut. Measure its resistance before you cut it."
    elif bank.is_ceramic:
        title, rows = "Mounting and wiring sheet", _ceramic_rows(bank, result)
        note = "Let each element expand freely, and connect it by flexible straps."
    elif bank.is_spiral:
        title, rows = "Winding sheet", _cutting_rows(bank, result) + _spiral_rows(bank, result)
        note = (
            "Work by length and resistance, not by turns, because a coil opens a little when it leaves the mandrel. "
            "Wire varies from spool to spool, so measure before you cut. Stretch evenly: close turns overheat."
        )
    elif bank.is_on_work_tube:
        title, rows = "Winding sheet", _cutting_rows(bank, result) + _tube_rows(result)
        note = "Measure the resistance before you cut. Space the turns evenly, and fix them so that they cannot touch."
    elif graphite_pieces(bank):
        title, rows = "Machining sheet", _graphite_rows(bank, result)
        note = (
            "The resistivity of graphite differs from grade to grade, so measure a sample before you machine the rest. "
            "Joints and their resistance are not calculated."
        )
    else:
        title, rows = "Bending sheet", _cutting_rows(bank, result) + _zigzag_rows(bank, result)
        note = "Stock varies from lot to lot, so measure the resistance before you cut."
    estimate = "resistivity" in bank.alloy.at(0).estimates and "element_resistance" not in bank.inputs
    if bank.form.family == "sic":
        estimate = "min_resistance" in bank.element.at(0).estimates
    rows += electrical_rows(
        bank.inputs, result, material=ceramic_family(bank), lead_factor=lead_factor(bank, result), estimate=estimate
    )
    return Sheet(title, ("Item", "Value", "Remark"), rows, "build", note)


def _length(result: Result, name: str) -> Amount:
    return Amount(result[name][0], units.LENGTH)


def _lead(bank: Bank, result: Result) -> Amount:
    return Amount(result["lead_length"][0], units.LENGTH, not bank.inputs.given("lead_length"))


def _lead_rod_rows(bank: Bank, result: Result) -> list[Row]:
    lead, rod = _lead(bank, result), show(result["lead_diameter"][0], units.LENGTH, digits=3)
    return [("Each lead", lead, f"a separate rod of {lead_alloy(bank)}, at least {rod} thick")] if lead.value else []


def _graphite_rows(bank: Bank, result: Result) -> list[Row]:
    guessed, pieces = "resistivity" in bank.alloy.at(0).estimates, result["piece_count"][0]
    in_one = f"{pieces / bank.count[0]:.0f} in series make one element"
    return [
        (graphite_pieces(bank).title(), stock(bank), ""),
        ("Elements to make", Amount(bank.count[0], units.COUNT), "all alike"),
        ("Heated length of one element", Amount(result["element_length"][0], units.LONG_LENGTH, guessed), ""),
        ("Pieces to machine", Amount(pieces, units.COUNT), in_one),
        ("Length of one piece", Amount(piece_length(bank, result), units.LENGTH, guessed), "add the joints to it"),
        ("Pitch", _length(result, "pitch"), f"centre to centre; the pieces lie {_direction(bank)}"),
        *_lead_rod_rows(bank, result),
    ]


def _cutting_rows(bank: Bank, result: Result) -> list[Row]:
    guessed, folded = "resistivity" in bank.alloy.at(0).estimates, folded_lead_wire(bank, result)[0]
    lead = _lead(bank, result)
    rows: list[Row] = [
        ("Ribbon" if bank.form.kind == "ribbon" else "Wire", stock(bank), ""),
        ("Elements to make", Amount(bank.count[0], units.COUNT), "all alike; the lengths below are for one"),
        ("Heated length", Amount(result["element_length"][0], units.LONG_LENGTH, guessed), "without leads"),
    ]
    if folded:
        how = f"at each end, fold the wire to {LEAD_SECTIONS} strands and twist them"
        rows += [
            ("Each lead", lead, how),
            ("Wire for both leads", Amount(folded, units.LONG_LENGTH, lead.estimate), ""),
        ]
    else:
        rows += _lead_rod_rows(bank, result)
    cut = Amount(result["cut_length"][0], units.LONG_LENGTH, guessed)
    return [*rows, ("Cut length", cut, "with both leads" if folded else "add some for the joints to the leads")]


def _spiral_rows(bank: Bank, result: Result) -> list[Row]:
    wound, outer = result["close_wound_length"][0], result["coil_outer_diameter"]
    rod = "" if "mandrel_diameter" in bank.inputs else "take the next smaller rod, to allow for spring-back"
    rows: list[Row] = [
        ("Mandrel diameter", _length(result, "mandrel_diameter"), rod),
        ("Turns on the mandrel", Amount(round(wound / bank.thickness[0]), units.COUNT), "with the turns touching"),
        ("Close-wound length", _length(result, "close_wound_length"), ""),
        ("Stretched length", _length(result, "coil_length"), f"{result['coil_length'][0] / wound:.2f} times that"),
        ("Turns when stretched", Amount(round(result["turns"][0]), units.COUNT), "at the same diameter"),
        ("Pitch", _length(result, "pitch"), "centre to centre"),
        ("Outer diameter", _length(result, "coil_outer_diameter"), ""),
    ]
    if bank.form.name == "spiral-groove":
        groove = Amount(radiation.GROOVE_WIDTH * outer[0], units.LENGTH)
        rows += [
            ("Groove width", groove, "assumed in the calculation"),
            ("Groove depth", groove, "the coil's centre lies at half of it"),
        ]
    if "tube_count" in result.outputs:
        each = result["tube_count"][0] / bank.count[0]
        where = f"{each:.0f} for each element, {_direction(bank)}"
        rows += [
            ("Tubes", Amount(result["tube_count"][0], units.COUNT), where),
            ("Coil on each tube", Amount(result["coil_length"][0] / each, units.LENGTH), "stretched; in series"),
        ]
    if "groove_rows" in result.outputs:
        laps = f"{bank.inputs['laps'][0]:.0f} for each element"
        rows.append(("Rows of grooves", Amount(result["groove_rows"][0], units.COUNT), laps))
        spread = "over the height of the wall"
    elif bank.by_handbook or result["wall_coverage"][0] >= 1:
        spread = "the closest allowed"
    else:
        spread = "the mean, over the heated area" if "tube_count" in result.outputs else "over the whole wall"
    return [*rows, ("Row spacing", Amount(row_spacing(bank, result), units.LENGTH), spread)]


def _tube_rows(result: Result) -> list[Row]:
    return [
        ("Tube diameter", _length(result, "mandrel_diameter"), "outside"),
        ("Wound length", _length(result, "coil_length"), "along the tube"),
        ("Turns", Amount(round(result["turns"][0], 1), units.COUNT), ""),
        ("Pitch", _length(result, "pitch"), "centre to centre"),
    ]


def zigzag_leg(bank: Bank, result: Result) -> tuple[float, float]:
    """The radius of a bend's centre line, and the length of a leg with one bend."""
    radius, height = result["pitch"][0] / 2, result["zigzag_height"][0]
    return radius, max(height - 2 * radius, 0.0) + math.pi * radius


def _zigzag_rows(bank: Bank, result: Result) -> list[Row]:
    legs = result["element_length"][0] / zigzag_leg(bank, result)[1]
    return [
        ("Zigzag height", _length(result, "zigzag_height"), "over the bends' centre lines"),
        ("Pitch", _length(result, "pitch"), "from leg to leg, centre to centre"),
        ("Legs", Amount(round(legs, 1), units.COUNT), "with half-round bends; trim the height to a whole number"),
        ("Length along the wall", Amount(legs * result["pitch"][0], units.LENGTH), "in one row or several"),
    ]


def _ceramic_rows(bank: Bank, result: Result) -> list[Row]:
    def size(key: str) -> Amount:
        return Amount(bank.element.number(key)[0], units.LENGTH)

    legs = 1 if bank.form.family == "sic" else 2
    hot_zone = _direction(bank) if bank.form.family == "sic" else "unbent"
    cold_end = "it must reach through the lining"
    if "cold_end_length" in result.checks:
        cold_end = f"the wall needs at least {show(float(np.max(result.checks['cold_end_length'].min)), units.LENGTH)}"
    return [
        ("Element", stock(bank), ""),
        ("Elements to fit", Amount(bank.count[0], units.COUNT), ""),
        ("Hot zone diameter", size("diameter"), ""),
        ("Hot zone length", size("hot_length"), hot_zone),
        ("Each cold end", size("lead_length"), cold_end),
        ("Spacing of the elements", Amount(legs * result["pitch"][0], units.LENGTH), "at least, centre to centre"),
    ]


def bill(bank: Bank, result: Result) -> Sheet:
    inputs = bank.inputs
    rows = _element_rows(bank, result)
    if "tube_count" in result.outputs:
        rows.append(_tube_row(bank, result))
    if graphite_pieces(bank):
        count, length = result["piece_count"][0], show(piece_length(bank, result), units.LENGTH, digits=3)
        cost = Amount(count * inputs["machining_price"][0], units.MONEY, not inputs.given("machining_price"))
        rows.append(["Machining", f"pieces of {length}, each with its joint", Amount(count, units.COUNT), "", cost])
    rows += _holder_rows(bank, result)
    note = "The amounts include no waste. The cost leaves out supports, terminals, breaker, controls and transformer."
    if "supply" in inputs:
        rows += supply_sheets.bill_rows(supply_of(bank, result), result)
        note = f"The amounts include no waste. {supply_sheets.NOT_PRICED}"
    return supply_sheets.bill_of([*rows, *supply_sheets.breaker_rows(inputs, result)], note)


def _element_rows(bank: Bank, result: Result) -> list[BillRow]:
    count, alloy = bank.count[0], bank.alloy.at(0)

    def row(item: str, what: str, quantity: Amount, share: float) -> BillRow:
        guessed = bank.element.at(0).estimates if bank.is_ceramic else alloy.estimates
        is_guessed = not guessed.isdisjoint({"price_per_kg", "price_per_piece"})
        mass = Amount(share * result["mass"][0], units.MASS, "density" in alloy.estimates)
        return [item, what, quantity, mass, Amount(share * material_cost(bank, result)[0], units.MONEY, is_guessed)]

    if bank.is_ceramic:
        return [row("Elements", stock(bank), Amount(count, units.COUNT), 1.0)]
    length, folded, lead = result["element_length"][0], folded_lead_wire(bank, result)[0], _lead(bank, result)
    item = f"Heated {graphite_pieces(bank) or ('ribbon' if bank.form.kind == 'ribbon' else 'wire')}"
    rows = [row(item, stock(bank), Amount(count * length, units.LONG_LENGTH), 1.0)]
    if folded:
        leads, whole = count * folded, count * (length + folded)
        rows.append(row("Leads", "the same wire", Amount(leads, units.LONG_LENGTH, lead.estimate), folded / length))
        rows.append(row("Wire in all", "", Amount(whole, units.LONG_LENGTH), 1 + folded / length))
    elif lead.value:
        rod = f"{show(result['lead_diameter'][0], units.LENGTH, digits=3)} rod of {lead_alloy(bank)}"
        rows.append(["Leads", rod, Amount(2 * count * lead.value, units.LONG_LENGTH, lead.estimate), "", _UNPRICED])
    return rows


def _holder_rows(bank: Bank, result: Result) -> list[BillRow]:
    """What holds the elements, where its amount follows from their shape."""
    count, own_alloy = bank.count[0], bank.alloy.at(0).name or bank.alloy.at(0).id
    if bank.is_ceramic:
        return [["Straps", "with a clamp, one for each cold end", Amount(2 * count, units.COUNT), "", _UNPRICED]]
    if bank.has_stretches or graphite_pieces(bank):
        return []
    if bank.form.kind in ("wire", "ribbon"):
        bends = math.ceil(result["element_length"][0] / zigzag_leg(bank, result)[1] / 2) + 1
        hooks = Amount(count * bends, units.COUNT, estimate=True)
        return [["Hooks", f"ceramic, or insulated {own_alloy}; one at every second bend", hooks, "", _UNPRICED]]
    if bank.form.name == "spiral-shelf":
        length = Amount(count * result["coil_length"][0], units.LONG_LENGTH)
        return [["Shelves", "ceramic, under the whole of each coil", length, "", _UNPRICED]]
    return []


def _tube_row(bank: Bank, result: Result) -> BillRow:
    inputs, count = bank.inputs, result["tube_count"][0]
    bore, span = (show(size[0], units.LENGTH, digits=3) for size in (result["mandrel_diameter"], inputs["span"]))
    what = f"ceramic, loose in a coil of {bore} inside; {span} long, and more for the seats"
    cost = Amount(count * inputs["tube_price"][0], units.MONEY, not inputs.given("tube_price"))
    return ["Tubes", what, Amount(count, units.COUNT), "", cost if "supply" in inputs else _UNPRICED]
