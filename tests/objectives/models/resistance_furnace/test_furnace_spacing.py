"""Rods and tubes keep the spacing that they are rated for."""

import pytest

from tests.support.batches import design_of
from tests.support.changed_cases import CASES, broken, case_design

TUBES = "supply/furnace-leads-and-years"


def limit(design, name):
    return next(each for each in design.limits if each.name == name)


def places(design):
    return next(each for each in design.details.sheets if each.title.endswith("Places of the rods or tubes"))


def test_tubes_that_fit_the_wall_area_must_also_fit_their_two_faces():
    roomy, crowded = case_design(TUBES), case_design(TUBES, heater__pitch_ratio=4.5)
    assert limit(roomy, "face_spacing").value == pytest.approx(1.2 / 15)
    assert limit(roomy, "face_spacing").min == pytest.approx(0.06, rel=1e-4)
    assert broken(roomy) == set()
    assert "lie closer" not in places(roomy).note
    assert "face_spacing" in broken(crowded)
    assert "heater.wall_coverage" not in broken(crowded)
    assert "lie closer" in places(crowded).note


def test_a_bank_is_held_to_its_own_face():
    text = (CASES / f"{TUBES}.toml").read_text(encoding="utf-8").partition("[expected]")[0]
    zone = dict.fromkeys(("length", "width", "height"), "200 mm")
    design = design_of(text, uniformity={"work_zone": zone, "banks": [{"faces": "roof"}]})
    spacing = limit(design, "uniformity.banks.1.face_spacing")
    assert spacing.value == pytest.approx(1.2 / design.outputs["heater.tube_count"])
    assert not spacing.ok


def test_a_short_rod_takes_the_whole_span():
    rods = case_design("heater/sic-rods-star").outputs
    tight = {"wall_area": f"{1.01 * rods['required_wall_area']} m^2"}
    for factor, is_broken in ((1.0, False), (1.2, True)):
        design = case_design("heater/sic-rods-star", span=f"{factor * rods['hot_span']} m", **tight)
        assert "wall_coverage" not in broken(design)
        assert ("element_spacing" in broken(design)) == is_broken
