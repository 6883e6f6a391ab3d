"""How a formula is printed with its numbers. The tests of the bundled studies and cases work through theirs."""

import math

import pytest

from dashboard.sheets import power_sheets, render
from objectives import units
from objectives.contract import Inputs, Result
from objectives.contract.details import Amount, Balance, Details, Flow, Step
from objectives.contract.working import Calculation
from studies.wording import cell, equation
from tests.support.equations import check_equations


@pytest.fixture
def wall():
    calc = Calculation(Inputs(1, {}), Result(1), ())
    calc.step("Wall")
    calc.given("A", "area", 2.5, units.AREA)
    calc.given("h", "coefficient", 11.0, units.FILM_COEFFICIENT)
    calc.given("T_s", "shell", units.celsius(60), units.TEMPERATURE)
    calc.given("T_a", "room", units.celsius(-20), units.TEMPERATURE)
    return calc


def last_line(calc):
    return " ".join(equation(calc.steps[-1].lines[-1])).replace("\xa0", " ")


def test_numbers_stand_in_the_readers_units(wall):
    wall.find("Q = A*h*(T_s - T_a)", "heat flow", units.POWER)
    assert last_line(wall) == "2.5 m² × 11 W/(m²·K) × (60 °C − (−20 °C)) = 2200 W"
    assert check_equations(render("steps", wall.steps)) == 1
    with units.display_system("us"):
        assert last_line(wall).endswith("Btu/(h·ft²·°F) × (140 °F − (−4 °F)) = 7507 Btu/h")
        assert check_equations(render("steps", wall.steps)) == 1


def test_radiation_takes_absolute_temperatures(wall):
    wall.given("T_1", "hot", 1000.0, units.TEMPERATURE)
    wall.given("T_2", "cold", 500.0, units.TEMPERATURE)
    wall.find("r = T_1⁴/T_2⁴", "ratio", units.RATIO)
    assert last_line(wall) == "(1000 K)⁴ / (500 K)⁴ = 16"
    with units.display_system("us"):
        assert last_line(wall) == "(1800 °R)⁴ / (900 °R)⁴ = 16"


def test_a_small_difference_gets_more_digits(wall):
    wall.given("T_1", "near", units.celsius(60.012345), units.TEMPERATURE)
    wall.find("Q = A·h·(T_1 − T_s)", "heat flow", units.POWER)
    assert "(60.012345 °C − 60 °C) = 0.3395 W" in last_line(wall)


def test_a_formula_that_misses_its_result_says_so(wall):
    wall.find("Q = A·h·(T_s − T_a)", "heat flow", units.POWER, 2300.0)
    assert last_line(wall).endswith("≈ 2300 W")


@pytest.mark.parametrize(("right", "wrong"), [("2200", "2201"), ("2200 W", "2200 J"), ("2.5", "2.6"), (" × ", " / ")])
def test_the_reader_finds_a_slip(wall, right, wrong):
    wall.find("Q = A·h·(T_s − T_a)", "heat flow", units.POWER)
    with pytest.raises(AssertionError):
        check_equations(str(render("steps", wall.steps)).replace(right, wrong))


def test_what_does_not_apply_is_left_out(wall):
    wall.step("Door")
    wall.given("A_d", "door area", math.nan, units.AREA)
    wall.find("Q = A_d·h·(T_s − T_a)", "heat flow", units.POWER)
    assert [step.title for step in wall.steps] == ["Wall"]
    assert wall.sum_of("A", "A_d") == "A"


def test_a_step_of_free_text_and_values_is_still_printed():
    page = render("steps", [Step("Area", "A = a·b, roughly", [("side a", Amount(0.2, units.LENGTH))], "A book")])
    assert all(text in page for text in ("A = a·b, roughly", "side a", "200 mm", "Source: A book"))


def test_a_balance_of_energy_has_a_column_of_mean_power():
    flows = [Flow("Heaters", "Load", 36e6), Flow("Heaters", "Walls", 108e6)]
    (sheet,) = power_sheets(Details(balances=[Balance("A day", flows, units.ENERGY, duration=8 * units.HOUR)]))
    assert [[cell(content) for content in row[2:]] for row in sheet.rows] == [
        ["10 kWh", "1.25 kW", "25 %"],
        ["30 kWh", "3.75 kW", "75 %"],
        ["40 kWh", "5 kW", "100 %"],
    ]
