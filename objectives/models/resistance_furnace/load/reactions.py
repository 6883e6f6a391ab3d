"""A reaction in the load: its heat and its change of mass."""

from dataclasses import dataclass

from objectives.arrays import Floats
from objectives.contract import Entry, Inputs
from objectives.errors import InputError
from objectives.models import chemistry


@dataclass(frozen=True)
class Reaction:
    """All amounts are per mole of the equation as written."""

    terms: tuple[tuple[float, Entry], ...]
    """Moles of each species, negative for the reactants."""
    enthalpy: Floats
    """The enthalpy [J/mol], at 25 °C or at the reaction's temperature. It is positive if the reaction takes heat."""
    solids_before: float
    solids_after: float
    """The mass of the solids before and after [kg/mol]."""

    @property
    def mass_loss(self) -> float:
        return 1 - self.solids_after / self.solids_before


def read_reaction(inputs: Inputs, path: str) -> Reaction:
    try:
        equation = chemistry.read_equation(inputs.word(f"{path}.equation"))
        terms = tuple((term.moles, chemistry.species_of(inputs, term)) for term in equation)
        is_hot = inputs.word(f"{path}.enthalpy_at") == "temperature"
        enthalpy = chemistry.enthalpy(inputs, terms, inputs[f"{path}.temperature"] if is_hot else None)
    except InputError as error:
        raise error.under(f"{path}.equation") from None
    solids = [
        moles * chemistry.molar_mass(entry.values["formula"])
        for moles, entry in terms
        if entry.values["phase"] == "solid"
    ]
    before, after = -sum(mass for mass in solids if mass < 0), sum(mass for mass in solids if mass > 0)
    if not before:
        raise InputError(f"{path}.equation", "no reactant is a solid", "Put what the load is made of on the left.")
    return Reaction(terms, enthalpy, before, after)
