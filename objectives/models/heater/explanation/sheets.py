"""What to buy, and how to wind and wire it."""

import math

from objectives import units
from objectives.contract import Result
from objectives.contract.details import Amount, Sheet
from objectives.models.heater import radiation
from objectives.models.heater.bank import Bank
from objectives.models.heater.compute import LEAD_SECTIONS, folded_lead_wire
from objectives.models.heater.explanation.wiring import Row, breaker, electrical_rows
from objectives.models.heater.ratings import SCALING_FAMILIES, is_word
from objectives.units import celsius, show

_LEAD_ALLOYS = (
    ("Cr13 steel (12Х13)", 700, ("air", "nitrogen", "ammonia", "carburizing", "endothermic")),
    ("Cr23Ni13 steel (20Х23Н13)", 1000, ("air", "nitrogen", "ammonia")),
    ("Cr25Ni20Si2 steel (20Х25Н20С2)", 1100, ("air", "nitrogen", "ammonia")),
    ("FeCrAl 25/5 (Х25Ю5)", 1200, ("air", "nitrogen", "carburizing", "endothermic")),
    ("FeCrAl 27/5 with titanium (Х27Ю5Т)", 1350, ("air", "nitrogen", "carburizing", "endothermic")),
)
"""Each with its highest furnace temperature [°C] and its atmospheres: Murashkevich et al. (2014), table 11."""


def stock(bank: Bank) -> str:
    """The wire, ribbon or element, as one would order it."""
    if bank.is_ceramic:
        return bank.element.at(0).id
    alloy, thickness = bank.alloy.at(0), show(bank.thickness[0], units.LENGTH)
    if bank.form.kind == "ribbon":
        return f"{thickness} × {show(bank.width[0], units.LENGTH)} {alloy.name or alloy.id}"
    size = bank.inputs.entries("wire_size", "sizes").at(0) if "wire_size" in bank.inputs else None
    label = f"{size.name} ({thickness})" if size and size.id.startswith("awg-") and size.name else thickness
    return f"{label} {alloy.name or alloy.id}"


def lead_factor(bank: Bank, result: Result) -> float:
    """The resistance of one element with its folded leads, divided by its resistance without them."""
    if bank.is_ceramic:
        return 1.0
    return float(1 + folded_lead_wire(bank)[0] / LEAD_SECTIONS**2 / result["element_length"][0])


def ceramic_family(bank: Bank) -> str:
    """The family of a ceramic element, or an empty text for a metal one."""
    return str(bank.alloy.at(0).values["family"]) if bank.is_ceramic else ""


def row_spacing(bank: Bank, result: Result) -> float:
    """Distance [m] between rows of spirals: that of the furnace's grooves, or else spread evenly over the wall."""
    if "row_spacing" in result.outputs:
        return float(result["row_spacing"][0])
    length = result["element_length"]
    return float(bank.layout(length).row_spacing(bank.count * length)[0])


def lead_alloy(bank: Bank) -> str:
    """The cheapest lead material that withstands the furnace, or else the element's own alloy."""
    for name, hottest, atmospheres in _LEAD_ALLOYS if bank.is_of(*SCALING_FAMILIES)[0] else ():
        if bank.load_temperature[0] <= celsius(hottest) and is_word(bank, "atmosphere", *atmospheres)[0]:
            return name
    return bank.alloy.at(0).name or bank.alloy.at(0).id


def winding_sheet(bank: Bank, result: Result) -> Sheet:
    if bank.is_ceramic:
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
    else:
        title, rows = "Bending sheet", _cutting_rows(bank, result) + _zigzag_rows(bank, result)
        note = "Stock varies from lot to lot, so measure the resistance before you cut."
    estimate = "resistivity" in bank.alloy.at(0).estimates and "element_resistance" not in bank.inputs
    rows += electrical_rows(
        bank.inputs, result, material=ceramic_family(bank), lead_factor=lead_factor(bank, result), estimate=estimate
    )
    return Sheet(title, ("Item", "Value", "Remark"), rows, "build", note)


def _length(result: Result, name: str) -> Amount:
    return Amount(result[name][0], units.LENGTH)


def _cutting_rows(bank: Bank, result: Result) -> list[Row]:
    guessed, folded = "resistivity" in bank.alloy.at(0).estimates, folded_lead_wire(bank)[0]
    lead = Amount(bank.inputs["lead_length"][0], units.LENGTH, not bank.inputs.given("lead_length"))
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
    elif lead.value:
        rod = show(result["lead_diameter"][0], units.LENGTH, digits=3)
        rows.append(("Each lead", lead, f"a separate rod of {lead_alloy(bank)}, at least {rod} thick"))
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
        rows.append(
            ("Groove width", Amount(radiation.GROOVE_WIDTH * outer[0], units.LENGTH), "assumed in the calculation")
        )
    if "groove_rows" in result.outputs:
        laps = f"{bank.inputs['laps'][0]:.0f} for each element"
        rows.append(("Rows of grooves", Amount(result["groove_rows"][0], units.COUNT), laps))
        spread = "over the height of the wall"
    elif bank.by_handbook or result["wall_coverage"][0] >= 1:
        spread = "the closest allowed"
    else:
        spread = "over the whole wall"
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
    radius, height = result["pitch"][0] / 2, bank.inputs["zigzag_height"][0]
    return radius, max(height - 2 * radius, 0.0) + math.pi * radius


def _zigzag_rows(bank: Bank, result: Result) -> list[Row]:
    legs = result["element_length"][0] / zigzag_leg(bank, result)[1]
    return [
        ("Zigzag height", Amount(bank.inputs["zigzag_height"][0], units.LENGTH), "over the bends' centre lines"),
        ("Pitch", _length(result, "pitch"), "from leg to leg, centre to centre"),
        ("Legs", Amount(round(legs, 1), units.COUNT), "with half-round bends; trim the height to a whole number"),
        ("Length along the wall", Amount(legs * result["pitch"][0], units.LENGTH), ""),
    ]


def _ceramic_rows(bank: Bank, result: Result) -> list[Row]:
    def size(key: str) -> Amount:
        return Amount(bank.element.number(key)[0], units.LENGTH)

    legs = 1 if bank.form.family == "sic" else 2
    return [
        ("Element", stock(bank), bank.element.at(0).name),
        ("Elements to fit", Amount(bank.count[0], units.COUNT), ""),
        ("Hot zone diameter", size("diameter"), ""),
        ("Hot zone length", size("hot_length"), "the chamber's span" if bank.form.family == "sic" else "unbent"),
        ("Each cold end", size("lead_length"), "it must reach through the lining"),
        ("Spacing of the elements", Amount(legs * result["pitch"][0], units.LENGTH), "centre to centre"),
    ]


def bill(bank: Bank, result: Result) -> Sheet:
    count, alloy = bank.count[0], bank.alloy.at(0)

    def row(item: str, what: str, quantity: Amount, share: float) -> list[str | Amount]:
        guessed = bank.element.at(0).estimates if bank.is_ceramic else alloy.estimates
        mass = Amount(share * result["mass"][0], units.MASS, "density" in alloy.estimates)
        cost = Amount(
            share * result["cost"][0], units.MONEY, not guessed.isdisjoint({"price_per_kg", "price_per_piece"})
        )
        return [item, what, quantity, mass, cost]

    if bank.is_ceramic:
        rows = [row("Elements", stock(bank), Amount(count, units.COUNT), 1.0)]
    else:
        length, folded, lead = result["element_length"][0], folded_lead_wire(bank)[0], bank.inputs["lead_length"][0]
        rows = [
            row(
                "Heated ribbon" if bank.form.kind == "ribbon" else "Heated wire",
                stock(bank),
                Amount(count * length, units.LONG_LENGTH),
                1.0,
            )
        ]
        guessed = not bank.inputs.given("lead_length")
        if folded:
            rows.append(
                row("Leads", "the same wire", Amount(count * folded, units.LONG_LENGTH, guessed), folded / length)
            )
            rows.append(
                row("Wire in all", "", Amount(count * (length + folded), units.LONG_LENGTH), 1 + folded / length)
            )
        elif lead:
            rod = f"{show(result['lead_diameter'][0], units.LENGTH, digits=3)} rod of {lead_alloy(bank)}"
            rows.append(["Leads", rod, Amount(2 * count * lead, units.LONG_LENGTH, guessed), "", ""])
    if found := breaker(bank.inputs, result):
        size, remark = found
        rows.append(["Circuit breaker", f"{show(size.value, size.unit)}: {remark}", Amount(1, units.COUNT), "", ""])
    note = "The amounts include no waste. The cost leaves out supports, terminals, breaker, controls and transformer."
    return Sheet("Bill of materials", ("Item", "Material", "Quantity", "Mass", "Cost"), rows, "bill", note)
