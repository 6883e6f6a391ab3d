"""The process balance's inputs, outputs and limits."""

from objectives import units
from objectives.catalog.species import MOLAR_ENERGY
from objectives.contract import Field, Group, Items, Limit, Number, Output, Text
from objectives.units import MASS, RATIO, Unit, celsius

AMOUNT = Unit("amount of substance", "mol")
HEAT = units.ENERGY.shown_as("kJ", "Btu")
_FEED = Group(
    "substance",
    "One substance that goes in",
    (
        Text("formula", "Chemical formula, such as (NH4)2SiF6 or Ba0.9Ca0.1TiO3", required=True),
        Number("mass", "Mass of the substance", MASS, (0, 1e9), primary=True, default_note="give mass or amount"),
        Number("amount", "Amount of the substance", AMOUNT, (0, 1e12), default_note="give mass or amount"),
    ),
)
_REACTION = Group(
    "reaction",
    "One reaction",
    (
        Text("equation", 'Balanced equation, such as "CaCO3 -> CaO + CO2"', required=True),
        Text("of", "Formula of the reactant that conversion and the enthalpies refer to", required=True),
        Number("conversion", "Share of that reactant that reacts", RATIO, (0, 1), 1.0),
    ),
)
INPUTS: tuple[Field, ...] = (
    Items("feed", "Substances that go in", _FEED, required=True, primary=True, least=1, most=50),
    Items("reactions", "Reactions, in the order in which they run", _REACTION, primary=True),
    Number(
        "temperature",
        "Temperature of the reactions. With it, every substance of an equation must be among the species",
        units.TEMPERATURE,
        (celsius(-100), celsius(3500)),
        primary=True,
        default_note="none, so no heat is calculated",
    ),
)

_HOT = ("formation_enthalpy", "heat_capacity")
OUTPUTS = (
    Output("total_mass", "Mass of all that goes in, and of all that comes out", MASS, primary=True),
    Output(
        "reaction_heat",
        "Heat that all reactions take. It is negative if they give heat",
        HEAT,
        primary=True,
        rests_on=_HOT,
    ),
    Output("feed.N.mass", "Mass of the substance", MASS),
    Output("feed.N.mass_fraction", "Share of the substance in the feed's mass", RATIO),
    Output("products.FORMULA.mass", "Mass of a substance that is left or made, by its formula as typed", MASS),
    Output(
        "reactions.N.standard_enthalpy",
        "Enthalpy at 25 °C, per mole of the named reactant",
        MOLAR_ENERGY,
        rests_on=_HOT[:1],
    ),
    Output(
        "reactions.N.enthalpy", "Enthalpy at temperature, per mole of the named reactant", MOLAR_ENERGY, rests_on=_HOT
    ),
)
LIMITS = (
    Limit(
        "reactions.N.supply", "Each reactant must suffice: the scarcest one's amount over its need is at least 1", RATIO
    ),
)
