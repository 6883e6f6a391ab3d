"""Expected values with a factor, and bounds in the place of a value."""

import pytest

import explorer
from dashboard.sheets import expected_sheet
from studies.designs.design import Comparison, Design
from studies.study_file import read_study
from tests.support.walls import WALL, written


def with_expected(*lines):
    return "\n".join([WALL, "[expected]", *lines])


@pytest.mark.parametrize(
    ("entry", "agreeing", "differing"),
    [
        ('value = "900 W", within = "factor 3"', [300, 900, 2700], [0, 299, 2701]),
        ('value = "900 W", within = "A Factor of 1,5"', [600, 1350], [599, 1351]),
        ('max = "900 W"', [0, 900], [901, float("nan")]),
        ('min = "900 W"', [900, 1e9], [899]),
        ('min = "0.8 kW", max = "900 W"', [800, 900], [799, 901]),
        ('max = "900 W", within = "10 %"', [0, 990], [991]),
        ('min = "800 W", max = "900 W", within = "factor 2"', [400, 1800], [399, 1801]),
    ],
)
def test_what_agrees_with_an_expected_value(entry, agreeing, differing):
    (expected,) = read_study(with_expected(f"heat_loss = {{ {entry} }}")).expected
    assert [value for value in (*agreeing, *differing) if Comparison(expected, value).ok] == agreeing


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ('heat_loss = { value = "1 kW", max = "2 kW" }', "both a value and a bound"),
        ('heat_loss = { min = "2 kW", max = "1 kW" }', "above max"),
        ('heat_loss = { within = "5 %" }', "missing"),
        ('heat_loss = { value = "1 kW", within = "factor 0.5" }', "factor of 1 or more"),
        ('heat_loss = { value = "1 kW", within = "factor" }', "factor of 1 or more"),
        ('heat_loss = { value = "0 W", within = "factor 2" }', "zero takes no factor"),
        ('shell_temperature = { value = "80 degC", within = "factor 2" }', "temperature takes no factor"),
    ],
)
def test_an_expected_value_that_says_nothing_clear_is_refused(line, words):
    with pytest.raises(explorer.InputError, match=words):
        read_study(with_expected(line))


def test_a_bound_is_shown_as_a_bound(furnace):
    text = with_expected('heat_loss = { max = "100 W" }')
    assert "at most 100 W expected: MISSED" in furnace("evaluate", written(text)).out
    assert "at most 100 W" in furnace("evaluate", written(text), "--all").out
    assert expected_sheet(Design(read_study(text))).rows[0][2] == "at most 100 W"
    row = explorer.evaluate(written(text)).expected.loc["heat_loss"]
    assert row["expected"] == 100
    assert row["max"] == 100


def test_a_fit_matches_values_and_says_that_it_leaves_bounds_out():
    bound, value = 'shell_temperature = { max = "30 degC" }', 'heat_loss = { value = "2 kW", within = "factor 2" }'
    found = explorer.fit(written(with_expected(bound, value)), ["area"])
    assert [each["fitted"] for each in found.to_dict()["residuals"]] == pytest.approx([2000], rel=1e-4)
    assert any("expected.shell_temperature is a bound" in text for text in found.warnings)
    with pytest.raises(explorer.InputError, match="not a value to fit to"):
        explorer.fit(written(with_expected(bound)), ["area"])


def test_a_bound_that_a_tolerance_widens_is_shown_with_both_figures():
    design = Design(read_study(with_expected('heat_loss = { max = "100 W", within = "factor 2" }')))
    assert expected_sheet(design).rows[0][2] == "at most 100 W (with the tolerance, at most 200 W)"
