"""One furnace's field in words and tables, and the places of its banks for the build sheet."""

import math
from dataclasses import replace

import numpy as np

from objectives import units
from objectives.contract import Inputs, Result
from objectives.contract.details import Amount, Details, Sheet, Step
from objectives.contract.working import output_amounts
from objectives.models.lining.explanation import drawings as lining
from objectives.models.resistance_furnace.chamber import Chamber
from objectives.models.resistance_furnace.field import pictures
from objectives.models.resistance_furnace.field.banks import BANKS, ZONES, Bank, is_in_series
from objectives.models.resistance_furnace.field.compute import CAVEAT, installed_power
from objectives.models.resistance_furnace.field.declarations import OUTPUTS, TABLE
from objectives.models.resistance_furnace.field.pictures import Readings, bands_of, bank_name
from objectives.models.resistance_furnace.field.solver.chamber import SHELF_CONDUCTANCE
from objectives.models.resistance_furnace.field.solver.layout import HEIGHT, LENGTH, WIDTH
from objectives.models.resistance_furnace.field.survey import read_survey
from objectives.units import show

_PERCENT = units.RATIO.shown_as("percent")
_Row = list[str | Amount]


def describe_field(inputs: Inputs, result: Result) -> list[str]:
    """A line of the furnace's summary, from its full result. There is none without the table."""
    if f"{TABLE}.spread" not in result.outputs:
        return []
    if result.is_unreached(f"{TABLE}.spread")[0]:
        return ["work zone: the temperature field has no solution"]
    line = f"work zone: a spread of {show(result[f'{TABLE}.spread'][0], units.TEMPERATURE_DIFFERENCE, digits=2)}"
    if f"{TABLE}.uniform_length" in result.outputs:
        tolerance = show(inputs[f"{TABLE}.tolerance"][0], units.TEMPERATURE_DIFFERENCE)
        line += f", {show(result[f'{TABLE}.uniform_length'][0], units.LENGTH, digits=3)} within ±{tolerance}"
    banks = [bank for bank in inputs.items(BANKS) if result[f"{bank}.share"][0] > 0]
    zones = len({inputs[f"{bank}.zone"][0] for bank in banks})
    faces, shares = [inputs.word(f"{bank}.faces") for bank in banks], []
    for bank, face in zip(banks, faces, strict=True):
        place = f" ({face})" if len(set(faces)) > 1 else ""
        shares.append(f"{100 * result[f'{bank}.share'][0]:.0f} % in bank {bank.rpartition('.')[2]}{place}")
    line += f"; power: {', '.join(shares)}" if len(banks) > 1 else ""
    return [line + (f"; {zones} zones" if zones > 1 else "")]


def add_field(details: Details, inputs: Inputs, chamber: Chamber, result: Result) -> None:
    """Add the field to a furnace's details. With banks, its section takes the place of the chamber's own drawings."""
    if TABLE not in inputs:
        return
    # Reading the survey again repeats its remarks, which the furnace's result has already.
    readings = Readings(read_survey(inputs, chamber, Result(1, result.outputs)))
    if BANKS in inputs:
        details.drawings = [pictures.section(readings), (lining.plan if chamber.has_roof else lining.section)(chamber)]
        details.drawings += [pictures.work_tube(readings)] if readings.plan.shape == "tube" else []
        details.sheets.append(_bank_sheet(inputs, readings, result))
    else:
        details.drawings.append(replace(pictures.section(readings), role="build"))
    details.sheets.append(_zone_sheet(readings, result))
    details.steps += _steps(inputs, readings, result)
    if np.isfinite(readings.surveyed).all():
        details.plots[:0] = pictures.profiles(inputs, readings)
        details.maps += [] if readings.plan.shape == "tube" else [pictures.field_map(readings)]
        details.sheets.append(_survey_sheet(readings))


def _faces(inputs: Inputs, readings: Readings, bank: Bank) -> str:
    if readings.plan.shape == "tube":
        return "work tube"
    word = inputs.word(f"{bank.path}.faces")
    if readings.plan.shape == "box":
        return {"walls": "both sides and the back", "sides": "both sides"}.get(word, word)
    return "lid" if word == "roof" else word


def _bank_sheet(inputs: Inputs, readings: Readings, result: Result) -> Sheet:
    """One row for each band, in the order in which a builder meets them."""
    installed, placed = installed_power(inputs, readings.survey, result)[0], []
    places = [bank.place for bank in readings.banks]
    for bank in readings.banks:
        bands = bands_of(bank, (bank.banded or bank.place.faces)[0])
        origin = readings.distance(bank.place.axis).label.split(" ", 1)[1]
        power = result.outputs.get(f"{bank.path}.heater.power", bank.share * installed)[0]
        for start, end in bands:
            span = f"{show(start * bank.side[0], units.LENGTH)} to {show(end * bank.side[0], units.LENGTH)} {origin}"
            span = "whole" if (start, end) == (0, 1) else span
            row: _Row = [bank_name(bank).capitalize(), _faces(inputs, readings, bank), span]
            row += [str(bank.zone[0] + 1), Amount(power / len(bands), units.ELECTRIC_POWER)]
            placed.append(((places.index(bank.place), start), [*row, _winding(bank, result, len(bands))]))
    rows = [row for _, row in sorted(placed, key=lambda each: each[0])]
    columns: tuple[str, ...] = ("Bank", "Faces", "Band", "Zone", "Installed power", "In this band")
    if "heater" not in inputs:
        return Sheet("Places of the banks", columns[:-1], [row[:-1] for row in rows], "build")
    note = "The banks are in series." if is_in_series(inputs) else "Each bank is a circuit of its own."
    breaker = result.outputs.get("heater.breaker_current", [math.nan])[0]
    if not is_in_series(inputs) and math.isfinite(breaker):
        note += f" One breaker of {show(breaker, units.CURRENT)} can feed them all; an electrician must confirm it."
    if len(readings.banks) == 1:
        note = ""
    if any(bank.mirrored[0] and bank.banded for bank in readings.banks):
        note += " A bank with two bands has half of its winding in each, and its own sheet counts both together."
    return Sheet("Places of the banks", columns, rows, "build", note.strip())


def _winding(bank: Bank, result: Result, bands: int) -> str:
    """What one band of a bank holds."""

    def output(name: str) -> float:
        return float(result.outputs.get(f"{bank.path}.heater.{name}", [math.nan])[0])

    count = output("element_count")
    if not math.isnan(output("groove_rows")):
        spacing = show(output("row_spacing"), units.LENGTH, digits=3)
        return f"{output('groove_rows') / bands:g} rows of grooves, {spacing} apart"
    if not math.isnan(output("turns")) and math.isnan(output("max_coil_ratio")):
        return f"{count * output('turns') / bands:.1f} turns, {show(output('pitch'), units.LENGTH, digits=3)} apart"
    if not math.isnan(output("element_length")) and math.isnan(output("hot_span")):
        return f"{show(count * output('element_length') / bands, units.LONG_LENGTH, digits=3)} of heated length"
    return f"{count / bands:g} of its {count:g} elements"


def _thermocouple(readings: Readings, zone: int) -> str:
    chamber, point, shape = readings.survey.chamber, readings.design["thermocouples"][zone], readings.plan.shape

    def along(axis: int) -> str:
        origin = readings.distance(axis).label.split(" ", 1)[1]
        return f"{show(point[axis] * readings.design['size'][axis], units.LENGTH, digits=3)} {origin}"

    inset = f"{show(point[WIDTH] * chamber.width[0], units.LENGTH, digits=3)} from the side"
    words = [along(LENGTH), *([along(HEIGHT)] if shape == "box" else []), "on the axis" if shape == "tube" else inset]
    return ", ".join(words)


def _zone_sheet(readings: Readings, result: Result) -> Sheet:
    rows: list[_Row] = []
    for zone in readings.zones:
        power, duty = (f"{ZONES}.{zone + 1}.{name}" for name in ("power", "duty"))
        rows.append(
            [
                str(zone + 1),
                _thermocouple(readings, zone),
                Amount(readings.design["set_points"][zone], units.TEMPERATURE),
                Amount(result.readable(power, result[power][0]), units.ELECTRIC_POWER),
                Amount(result.readable(duty, result[duty][0]), _PERCENT),
            ]
        )
    columns = ("Zone", "Tip of the thermocouple", "Set point", "Power at the hold", "Duty")
    return Sheet("Control zones", columns, rows, "build")


def _survey_sheet(readings: Readings) -> Sheet:
    surveyed, shape = (readings.surveyed - readings.design["hot"]).round(1), readings.plan.shape
    columns = {"On the axis": surveyed[:, -1, 0]}
    if shape == "box":
        columns = {"Coldest": surveyed.min(axis=(1, 2)), "Centre": surveyed[:, -1, surveyed.shape[2] // 2]}
        columns["Hottest"] = surveyed.max(axis=(1, 2))
    elif shape != "tube":
        columns["At the rim"] = surveyed[:, 0, 0]
    rows = [
        [Amount(place, units.LENGTH), *(Amount(float(value), units.TEMPERATURE_DIFFERENCE) for value in values)]
        for place, *values in zip(
            readings.lines[LENGTH] * readings.design["size"][LENGTH], *columns.values(), strict=True
        )
    ]
    title = f"Survey of the work zone: readings less {show(readings.design['hot'], units.TEMPERATURE)}"
    return Sheet(title, (readings.distance(LENGTH).label, *columns), rows, note=CAVEAT)


def _steps(inputs: Inputs, readings: Readings, result: Result) -> list[Step]:
    design, is_tube = readings.design, readings.plan.shape == "tube"

    def outputs(*names: str) -> list[tuple[str, Amount]]:
        return output_amounts(OUTPUTS, result, *(f"{TABLE}.{name}" for name in names))

    losses = [
        ("endless loss of the side", Amount(design["side_flux"], units.HEAT_FLUX)),
        ("exponent n", Amount(design["exponent"])),
        ("leaks and gas", Amount(design["seal_loss"] + design["low_loss"], units.POWER, estimate=True)),
    ]
    rest = "the rest of its lining's loss goes to strips along its edges"
    conduction = [("emissivity ε", Amount(design["emissivity"]))]
    if is_tube:
        rest = "the insulation also conducts along the tube, by Laplace's equation"
        for key, name, unit in (
            ("bore", "tube_bore", units.LENGTH),
            ("tube_conductivity",) * 2 + (units.CONDUCTIVITY,),
        ):
            conduction.append((f"{TABLE}.{name}", Amount(design[key], unit, not inputs.given(f"{TABLE}.{name}"))))
    elif readings.shelves:
        conduction.append(("conductance of a shelf", Amount(SHELF_CONDUCTANCE, units.FILM_COEFFICIENT, estimate=True)))
    return [
        Step(
            "Losses of the patches",
            f"Each face loses the flux of an endless wall; {rest}. These losses scale with [(T − Ts)/(T₀ − Ts)]ⁿ",
            losses,
        ),
        Step(
            "Temperature field",
            "For each patch, A(J − H) + losses + conduction = the power of its banks, with J = εσT⁴ + (1 − ε)H and "
            "H = ΣF·J; each zone gives the power at which its thermocouple reads its set point",
            [*conduction, *outputs("power", "hottest_wall_temperature")],
            "Radiosity, with exact view factors between rectangles or rings",
        ),
        Step(
            "Survey",
            "A thermocouple is a small sphere, with σT⁴ = ΣΩ·J/4π; the class is the best that deviation + allowance "
            "meets",
            outputs(
                "hottest_temperature", "coldest_temperature", "spread", "deviation", "uniform_length", "furnace_class"
            ),
            "The classes are those of a furnace builder's summary of AMS 2750F",
        ),
    ]
