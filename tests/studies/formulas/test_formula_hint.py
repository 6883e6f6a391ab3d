"""A formula that is typed as a plain string."""

import pytest

from objectives.errors import InputError
from studies.study_file import load_study

FORMULAS = ["250 mm - layers.1.thickness", "2 * values.wall", "=100 mm", "100 mm + 14 mm", "wall/2"]


@pytest.mark.parametrize("written", [*FORMULAS, "thick", "100 kg", "100 - 200 mm", "5 W/(m*K)"])
def test_only_a_text_like_a_formula_is_told_how_to_write_one(written):
    with pytest.raises(InputError, match=r"layers\.2\.thickness") as raised:
        load_study("kiln-wall", {"layers.2.thickness": written})
    assert ("{ formula = " in raised.value.fix) == (written in FORMULAS)
