from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from objectives.catalog._formulas import atoms, molar_mass
from objectives.errors import InputError
from objectives.models.chemistry import read_equation
from tests.support.changed_cases import broken, case_design

CASE = "process-balance/glass-etch"
BURNING = [
    {"equation": "C + 1/2 O2 -> CO", "of": "C"},
    {"equation": "2 CO + O2 -> 2 CO2", "of": "CO"},
]


def burn(reactions, oxygen=5.0, **changes):
    feed = [{"formula": "C", "amount": "1 mol"}, {"formula": "O2", "amount": f"{oxygen:.4f} mol"}]
    return case_design(CASE, feed=feed, reactions=reactions, expected={}, **changes)


@given(st.floats(0.01, 3), st.floats(0, 1), st.floats(0, 1))
def test_mass_and_every_element_are_conserved(oxygen, first, second):
    design = burn([{**each, "conversion": share} for each, share in zip(BURNING, (first, second), strict=True)], oxygen)
    masses = {name.split(".")[1]: value for name, value in design.outputs.items() if name.startswith("products.")}
    elements = Counter()
    for formula, mass in masses.items():
        elements.update({name: count * mass / molar_mass(formula) for name, count in atoms(formula).items()})
    assert sum(masses.values()) == pytest.approx(design.outputs["total_mass"])
    assert (elements["C"], elements["O"]) == pytest.approx((1, 2 * round(oxygen, 4)))


@given(st.integers(25, 1500))
def test_two_steps_take_the_heat_of_one(temperature):
    direct = [{"equation": "C + O2 -> CO2", "of": "C"}]
    heats = [burn(each, temperature=f"{temperature} degC").outputs["reaction_heat"] for each in (BURNING, direct)]
    assert heats[0] == pytest.approx(heats[1])


def test_carbon_monoxide_burns_with_the_heat_of_the_janaf_tables():
    # Enthalpies of formation at 1000 K: CO2 has -394.623 kJ/mol, and CO has -111.983 kJ/mol.
    assert burn(BURNING, temperature="1000 K").outputs["reactions.2.enthalpy"] == pytest.approx(-282_640, rel=1e-3)


def test_a_reactant_that_runs_short_breaks_a_limit():
    assert broken(burn(BURNING, oxygen=0.8)) == {"reactions.2.supply"}


@pytest.mark.parametrize(
    ("formula", "grams"),
    [
        ("(NH4)2SiF6", 178.15),
        ("CaSO4·2H2O", 172.17),
        ("K4[Fe(CN)6]", 368.35),
        ("Ba0.9Ca0.1TiO3", 223.47),
        ("H₂O", 18.015),
    ],
)
def test_molar_masses(formula, grams):
    assert 1000 * molar_mass(formula) == pytest.approx(grams, rel=1e-4)


@pytest.mark.parametrize(
    ("equation", "words"),
    [
        ("CaCO3 -> CaO + CO", "O is 3 on the left and 2 on the right"),
        ("Xy2 -> 2 Xy", '"Xy" in "Xy2" is not an element'),
        ("Ca(OH2 -> CaO", "lacks a closing"),
        ("((((((H)))))) -> H", "more than 5 deep"),
        ("H" * 101 + " -> H", "longer than 100"),
        ("H + " * 200, "longer than 500"),
        ("H2 O2", "one arrow"),
    ],
)
def test_a_faulty_equation_is_refused_with_its_cause(equation, words):
    with pytest.raises(InputError, match=words):
        read_equation(equation)


PIECES = st.sampled_from([*"()[]·*.0123/+ ²٣_", "H", "Ca", "O", "Zz", "h", "->", "(g)", "1e9"])


@given(st.lists(PIECES, max_size=14).map("".join) | st.text(max_size=20))
def test_any_text_is_a_formula_or_a_refusal(text):
    for read in (molar_mass, lambda text: sum(abs(term.moles) for term in read_equation(f"{text} -> {text}"))):
        try:
            assert 0 < read(text) < float("inf")
        except InputError as error:
            assert error.cause and error.fix


COUNTS = st.integers(1, 99)
PARTS = st.lists(st.tuples(st.sampled_from(["H", "O", "Ca", "Si"]), COUNTS), min_size=1, max_size=5)


@given(PARTS, COUNTS)
def test_a_bracket_multiplies_what_it_holds(parts, times):
    inner = "".join(f"{element}{count}" for element, count in parts)
    assert molar_mass(f"({inner}){times}") == pytest.approx(times * molar_mass(inner))
