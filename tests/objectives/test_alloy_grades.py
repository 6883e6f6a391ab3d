"""Alloys by their grades and formulas."""

import pytest

from objectives.catalog._files import read_rows
from objectives.contract import Catalog
from objectives.errors import InputError, suggest


@pytest.mark.parametrize(
    ("words", "id"),
    [
        ("Х20Н80|х20н80-н|X20H80|Cr20Ni80|Ni80Cr20|Ni80 Cr20|нихром", "kh20n80"),
        ("Х23Ю5Т|X23Ю5T|Cr23Al5Ti", "kh23yu5t"),
        ("Cr13Al4|1Cr13Al4", "kh13yu4"),
        ("Nichrome V|NiCr 80/20", "nikrothal-80"),
    ],
)
def test_a_grade_finds_its_alloy(words, id):
    assert {Catalog().find("alloys", word, []).id for word in words.split("|")} == {id}


def test_every_listed_grade_finds_its_own_row():
    grades = {row["id"]: row["original_name"].split(" (")[0] for row in read_rows("alloys.csv")}
    graded = {id: grade for id, grade in grades.items() if id.startswith(("kh", "resistohm"))}
    assert [Catalog().find("alloys", grade, []).id for grade in graded.values()] == list(graded)


@pytest.mark.parametrize("word", ["0Cr25Al5", "фехраль"])
def test_a_word_for_several_alloys_lists_them(word):
    with pytest.raises(InputError, match=r"fits several.*kh23yu5,"):
        Catalog().find("alloys", word, [])


def test_a_hint_gives_all_of_a_short_list():
    assert suggest("maximum", ["min", "max"]) == 'Did you mean "max"? Use one of: min, max.'
    assert suggest("maximum", ["max"]) == 'Did you mean "max"?'
