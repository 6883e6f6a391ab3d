"""Names in the place of keys and ids."""

import pytest

from objectives.contract import get_table, table_names
from objectives.contract.entry_names import _short_names, search_words, short_name
from objectives.units import YEARS
from studies.study_file import load_study
from studies.wording import amount, plain, reading


@pytest.mark.parametrize(
    ("text", "worded"),
    [
        ('lining.layers.1 runs above "ifb-25".', "lining layer 1 runs above K-25 insulating firebrick."),
        ("load.final_temperature is too high", "load final temperature is too high"),
        ("materials.ifb-25.conductivity", "K-25 insulating firebrick conductivity"),
        (
            "2 in ifb-32, which the study does not use",
            "2 in Group 32 insulating firebrick, which the study does not use",
        ),
        ("see `furnace catalog materials ifb-25`", None),
        ("t_c and my_own_word in wall.toml, on a well-known kiln", None),
    ],
)
def test_keys_and_ids_become_names_and_all_else_stays(text, worded):
    with reading(load_study("pottery-kiln", probed=False)):
        assert plain(text) == (worded or text)


def test_every_entry_has_a_name_in_latin_letters():
    assert all(id in get_table(table).built_in for table, id in _short_names())
    names = [short_name(table, entry) for table in table_names() for entry in get_table(table).built_in.values()]
    assert [name for name in names if any("\u0400" <= letter <= "\u04ff" for letter in name)] == []


@pytest.mark.parametrize(
    ("typed", "id"),
    [
        ("K23", "morgan-k-23"),
        ("fiber", "ceramic-fibre-board"),
        ("soft brick", "ifb-25"),
        ("kaowool", "kaowool-blanket-96"),
    ],
)
def test_the_catalog_is_searched_by_trade_words(typed, id):
    materials = get_table("materials").built_in
    found = [
        key
        for key, entry in materials.items()
        if all(word in search_words("materials", entry) for word in typed.lower().split())
    ]
    assert id in found
    assert len(found) < len(materials) / 3


def test_several_years_are_written_in_the_plural():
    year = 8766 * 3600.0
    assert [amount(count * year, YEARS) for count in (1, 1.5, 20)] == ["1 year", "1.5 years", "20 years"]
