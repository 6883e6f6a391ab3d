"""Fuels for a fired furnace: gases by volume, and oils by mass."""

from collections.abc import Iterator

from objectives import units
from objectives.catalog._files import ESTIMATE
from objectives.contract import Entry, Number, Table
from objectives.errors import InputError

GASES = {
    "methane": "CH4",
    "ethane": "C2H6",
    "propane": "C3H8",
    "butane": "C4H10",
    "hydrogen": "H2",
    "carbon_monoxide": "CO",
    "carbon_dioxide": "CO2",
    "nitrogen": "N2",
}
"""What a gas may consist of, each with its formula in the table of species."""
INERT = ("carbon_dioxide", "nitrogen")
OF_AN_OIL = ("carbon_by_mass", "hydrogen_by_mass", "higher_heating_value")
_ROUNDING, _MOST_ASH = 0.02, 0.1
_LEAST_BURNING = 0.01


def _load() -> Iterator[Entry]:
    typical = {"methane": 0.94, "ethane": 0.03, "propane": 0.005, "nitrogen": 0.017, "carbon_dioxide": 0.008}
    oil = dict(zip(OF_AN_OIL, (0.87, 0.13, 45.5e6), strict=True))
    note = "A typical composition. Your supplier states the real one."
    yield Entry("natural-gas", typical, "Natural gas", dict.fromkeys(typical, ESTIMATE), frozenset(typical), note)
    for gas in ("methane", "propane", "butane", "hydrogen"):
        yield Entry(gas, {gas: 1.0}, gas.capitalize(), {gas: "the pure gas"})
    yield Entry("fuel-oil", oil, "Light fuel oil", dict.fromkeys(oil, ESTIMATE), frozenset(oil), note)


def _finish(entry: Entry, stated: frozenset[str]) -> Entry:
    values = entry.values
    gases, of_oil = ([key for key in keys if key in values] for keys in (GASES, OF_AN_OIL))
    if gases and of_oil:
        fix = "Give either the shares of gases by volume, or the three figures of an oil."
        raise InputError(next(key for key in (*of_oil, *gases) if key in stated), "a fuel is a gas or an oil", fix)
    if of_oil:
        for key in OF_AN_OIL:
            if key not in values:
                raise InputError(key, "it is missing, and an oil needs it", f"Give all of {', '.join(OF_AN_OIL)}.")
        total, least, key = values["carbon_by_mass"] + values["hydrogen_by_mass"], 1 - _MOST_ASH, of_oil[0]
    else:
        total, least, key = sum(values[gas] for gas in gases), 1 - _ROUNDING, gases[0] if gases else "methane"
    if not least <= total <= 1 + _ROUNDING:
        fix = 'Give shares that add up to 100 %, such as methane = "94 %".'
        raise InputError(key, f"the shares of the fuel add up to {100 * total:.4g} %", fix)
    if gases and sum(values[gas] for gas in gases if gas not in INERT) < _LEAST_BURNING:
        raise InputError(key, "almost nothing in this gas burns", "Add the share of methane or of another fuel gas.")
    return entry


TABLE = Table(
    "fuels",
    "Gases and oils that fire a furnace",
    (
        *(
            Number(key, f"Share of {formula} in a gas, by volume", units.RATIO, (0, 1))
            for key, formula in GASES.items()
        ),
        Number("carbon_by_mass", "Share of carbon in an oil, by mass", units.RATIO, (0, 1)),
        Number("hydrogen_by_mass", "Share of hydrogen in an oil, by mass", units.RATIO, (0, 1)),
        Number(
            "higher_heating_value",
            "Higher heating value of an oil. That of a gas follows from its shares",
            units.LATENT_HEAT.shown_as("MJ/kg", "Btu/lb"),
            (5e6, 1.5e8),
        ),
    ),
    _load,
    _finish,
    listed=("methane", "propane", "hydrogen", "higher_heating_value"),
)
