"""One heater in words: its summary, its balance and its calculation."""

from objectives import units
from objectives.contract import Inputs, Result
from objectives.contract.details import Balance, Details, Flow
from objectives.models.heater.bank import Bank, State
from objectives.models.heater.compute import supply_of
from objectives.models.heater.explanation import sheets, supply_sheets
from objectives.models.heater.explanation.drawings import drawings
from objectives.models.heater.explanation.plots import plots
from objectives.models.heater.explanation.steps import steps
from objectives.models.heater.explanation.wiring import describe_wiring
from objectives.models.heater.ratings import Rating
from objectives.units import show


def summarize(inputs: Inputs, result: Result) -> str:
    bank = Bank(inputs)
    length = "" if bank.is_ceramic else f"{show(result['element_length'][0], units.LONG_LENGTH)} of "
    shape = bank.form.label
    if pieces := sheets.graphite_pieces(bank):
        shape = f"as {result['piece_count'][0]:.0f} {pieces}"
    if bank.has_stretches:
        shape += ", with a pitch of its own in each bank"
    elif bank.is_coil:
        outer, stretched = (
            show(result[name][0], units.LENGTH, digits=3) for name in ("coil_outer_diameter", "coil_length")
        )
        shape += f", ⌀{outer} × {stretched}"
    elif bank.is_ceramic:
        shape = f"at a pitch of {show(result['pitch'][0], units.LENGTH, digits=3)}"
    else:
        shape += f" at {show(result['pitch'][0], units.LENGTH, digits=3)}"
    voltage = supply_sheets.summary(supply_of(bank, result) if "supply" in inputs else None, result)
    return f"{bank.count[0]:.0f} × {length}{sheets.stock(bank)}, {shape}; {describe_wiring(inputs)}, on {voltage}"


def explain(inputs: Inputs, result: Result) -> Details:
    bank = Bank(inputs)
    state, rating = bank.solve()[0], Rating(bank)
    if bank.is_stretch:
        worked = steps(bank, state, rating, result)
        return Details(
            drawings(bank, result), plots(bank, result), [], [sheets.stretch_sheet(bank, result)], [], worked
        )
    supply = [supply_sheets.sheet(supply_of(bank, result), result)] if "supply" in inputs else []
    return Details(
        drawings=drawings(bank, result),
        plots=[] if bank.has_stretches else plots(bank, result),
        sheets=[sheets.winding_sheet(bank, result), sheets.bill(bank, result), *supply],
        balances=_balances(bank, state),
        steps=steps(bank, state, rating, result),
    )


def _balances(bank: Bank, state: State) -> list[Balance]:
    """Only MoSi2 has a balance, because only its cold ends take a part of the power."""
    power = float((bank.count * state.power)[0])
    radiated = float((bank.count * state.surface_load * bank.perimeter * state.length)[0])
    flows = [Flow("Supply", "Hot zones", radiated), Flow("Supply", "Cold ends", power - radiated)]
    return [Balance("Electric power", flows)] if power - radiated > 1e-9 * power else []
