"""What a quotation needs: the customer's own power, the place of each rod, and the total of the order."""

import pytest

from objectives.errors import InputError
from studies.designs.design import Design
from studies.study_file import read_study, with_changes
from tests.support.changed_cases import case_design

BOX = """
model = "resistance-furnace"
[inputs]
operation = "hot-batch"
furnace_temperature = "1100 degC"
heating_time = "100 min"
available_power = "45 kW"
load = { material = "carbon-steel", mass = "120 kg", final_temperature = "1080 degC" }
[inputs.lining]
length = "1200 mm"
width = "800 mm"
height = "600 mm"
layers = [{ material = "ifb-26", thickness = "230 mm" }]
"""
WEEK = {"week.hours_per_day": "16 h"}
STAR = {"connection": "star", "supply": {"voltage": "400 V"}}
RODS = {**STAR, "form": "sic-rod", "element": "sic-25-700-450", "branches": 4, "pitch_ratio": 4}
TUBES = {**STAR, "form": "spiral-tube", "wire_size": "wire-4mm", "coil_ratio": 10, "pitch_ratio": 2}
ZONE = {"length": "900 mm", "width": "600 mm", "height": "400 mm"}


def box(text=BOX, **changes):
    return Design(read_study(with_changes(text, changes, "box.toml")))


def sheet_of(design, title):
    return next(each for each in design.details.sheets if each.title.endswith(title))


def values(sheet):
    return [[getattr(cell, "value", cell) for cell in row] for row in sheet.rows]


def test_a_given_power_is_installed_and_reheats_the_week():
    given = box(**WEEK, heater=TUBES)
    by_reheating = box(BOX.replace("available_power", "week.reheat_power"), **WEEK)
    assert given.outputs["installed_power"] == 45e3
    assert given.outputs["heater.power"] == pytest.approx(45e3)
    assert given.outputs["first_reheat_time"] == pytest.approx(by_reheating.outputs["first_reheat_time"])
    assert not any("ignored" in text for text in given.warnings)


@pytest.mark.parametrize("changes", [{}, WEEK, {"operation": "cold-batch"}])
def test_a_load_that_needs_more_than_the_given_power_breaks_a_limit(changes):
    design = box(**changes, **{"load.mass": "400 kg"})
    (limit,) = (each for each in design.limits if each.name == "available_power")
    assert not limit.ok
    assert limit.value == design.outputs["installed_power"] == 45e3
    assert limit.min == pytest.approx(1.25 * design.outputs["required_power"])


def test_reheating_cannot_take_more_than_the_given_power():
    with pytest.raises(InputError, match="reheat_power: it is above available_power"):
        box(**WEEK, **{"week.reheat_power": "60 kW"})


def test_the_power_from_cold_is_what_is_needed_and_not_what_is_given():
    needed = box(BOX.replace('available_power = "45 kW"', ""), operation="cold-batch").outputs["installed_power"]
    assert box(BOX.replace('operation = "hot-batch"', "")).outputs["cold_start_power"] == pytest.approx(needed)


def test_the_zones_of_a_tunnel_share_a_given_power_as_they_need_it():
    rows = values(sheet_of(case_design("resistance-furnace/pusher-tunnel", available_power="500 kW"), "Zones"))
    needs = [max(row[-2], 0) for row in rows]
    assert [row[-1] for row in rows] == pytest.approx([500e3 * need / sum(needs) for need in needs])


def test_rods_are_spread_over_the_roof_and_the_floor():
    sheet = sheet_of(box(heater=RODS), "rods or tubes")
    assert values(sheet) == [["Rods", face, 6, "width", "the back", 0.1, 0.2, 1.1] for face in ("roof", "floor")]
    assert "closer" not in sheet.note
    assert "closer than the 100 mm" in sheet_of(box(heater={**RODS, "branches": 9}), "rods or tubes").note


def test_rods_keep_to_the_bands_of_their_bank():
    banks = [{"faces": "roof", "end": 0.25, "mirrored": True}]
    design = box(heater={**RODS, "branches": 2}, uniformity={"work_zone": ZONE, "banks": banks})
    assert [row[-3:] for row in values(sheet_of(design, "rods or tubes"))] == [[0.05, 0.1, 0.25], [0.95, 0.1, 1.15]]


def test_the_tubes_fit_their_face_at_the_spacing_of_the_winding_sheet():
    design = box(heater=TUBES, uniformity={"work_zone": ZONE, "banks": [{"faces": "roof"}, {"faces": "floor"}]})
    winding = {row[0]: row[1] for row in values(sheet_of(design, "Winding sheet"))}
    assert winding["Tubes"] * winding["Row spacing"] == pytest.approx(1.2)
    assert values(sheet_of(design, "rods or tubes"))[0][-2] == pytest.approx(winding["Row spacing"], abs=1e-4)


def test_the_total_of_the_order_is_the_sum_of_the_bills_and_the_work():
    design = box(heater=RODS, **{"lining.fixed_cost": 2500})
    lining = values(sheet_of(design, "Pieces to order"))[-1][-1]
    bill = values(sheet_of(design, "Elements: Bill of materials"))
    elements = sum(row[-1] for row in bill if not isinstance(row[-1], str))
    (total,) = values(sheet_of(design, "Total of the order"))
    assert total == pytest.approx([lining, elements, 2500, lining + elements + 2500])
