"""The table `uniformity` as a user meets it: its refusals, its limits, its banks' heaters and its pictures."""

import numpy as np
import pytest

from objectives.errors import InputError
from objectives.models.resistance_furnace.field.solver import solve
from objectives.models.resistance_furnace.model import MODEL
from studies.designs import what_if
from studies.designs.design import Design
from studies.problem.evaluation import evaluate_rows
from studies.study_file import load_study
from tests.support.changed_cases import CASES, broken, case_design

BOX, KILN, GRADED = "box-door-zone", "kiln-equal-elements", "kiln-graded-elements"
TUBE, WOUND, THREE_ZONES = "tube-plugged", "tube-closer-turns", "tube-three-zones"
COILS = {"form": "spiral-groove", "wire_diameter": "1.5 mm", "supply": {"voltage": "230 V"}, "wiring_code": "iec"}
RODS = {"form": "sic-rod", "element": "sic-25-600-350"}
TUNNEL = {"operation": "continuous", "pitch": "1 m", "push_interval": "1 h"}


def design(case, **changes):
    """A name that starts with `u__` stands under `uniformity`."""
    named = {f"uniformity{path[1:]}" if path.startswith("u__") else path: value for path, value in changes.items()}
    return case_design(f"uniformity/{case}", **named, expected=None)


def total(outputs, name, banks=(1, 2, 3)):
    return sum(outputs[f"uniformity.banks.{bank}.heater.{name}"] for bank in banks)


@pytest.mark.parametrize(
    ("case", "changes", "key"),
    [
        (BOX, TUNNEL | {"zones": [{"length": "3 m", "temperature": "900 degC"}]}, "uniformity"),
        (BOX, {"method": "handbook"}, "method"),
        (BOX, {"u__work_zone__diameter": "300 mm"}, "uniformity.work_zone.diameter"),
        (BOX, {"u__work_zone__width": None}, "uniformity.work_zone.width"),
        (BOX, {"u__shelves": 2}, "uniformity.shelves"),
        (BOX, {"u__ends": "open"}, "uniformity.ends"),
        (BOX, {"u__banks__2__zone": 1}, "uniformity.zones.2"),
        (BOX, {"u__banks__3__zone": 3}, "uniformity.banks.3.zone"),
        (BOX, {"u__banks__2__mirrored": True}, "uniformity.banks.2.end"),
        (BOX, {"u__wiring": "series"}, "uniformity.wiring"),
        (BOX, {"u__banks__1__heater": {"branches": 2}}, "uniformity.banks.1.heater"),
        (BOX, {"heater": COILS, "u__banks__2__heater": {"element_resistance": "9 ohm"}}, "element_resistance"),
        (BOX, {"u__zones": None, "u__banks__2__zone": 1, "u__wiring": "series", "heater": RODS}, "uniformity.wiring"),
        (KILN, {"u__shelves": 0}, "uniformity.work_zone.length"),
        (KILN, {"u__banks": [{"faces": "door"}]}, "uniformity.banks.1.faces"),
        (KILN, {"u__banks": [{"along": "height"}]}, "uniformity.banks.1.along"),
        (KILN, {"u__banks": [{"relative_load": 0}]}, "uniformity.banks"),
        (KILN, {"u__zones": [{"height": 0.3}]}, "uniformity.zones.1.height"),
        (GRADED, {"u__banks__1__relative_load": 2}, "uniformity.banks.1.relative_load"),
        (GRADED, {"u__banks__2__faces": "floor"}, "heater.laps"),
        (GRADED, {"u__wiring": "series"}, "uniformity.banks.2.heater"),
        (TUBE, {"u__zones": [{"inset": 0.2}]}, "uniformity.zones.1.inset"),
        (TUBE, {"u__tube_bore": "50 mm"}, "uniformity.tube_bore"),
        (TUBE, {"u__ends": "plugged", "tube_ends": "open"}, "uniformity.ends"),
        (WOUND, {"heater__wire_diameter": "1 mm"}, "inputs.heater.wire_"),
    ],
)
def test_bad_input_names_its_key_and_a_fix(case, changes, key):
    with pytest.raises(InputError) as refusal:
        design(case, **changes)
    assert key in refusal.value.key
    assert refusal.value.fix


@pytest.mark.parametrize(
    ("case", "changes", "limit"),
    [
        (BOX, {"u__zones__2__offset": "-30 K"}, "zones.2.duty"),
        (KILN, {"available_power": None, "power_margin": 1, "u__zones": [{"offset": "50 K"}]}, "centre_temperature"),
        (THREE_ZONES, {"u__banks__1__relative_load": 0.1}, "zones.2.duty"),
        (BOX, {"u__zones__1__position": 0.85, "u__zones__2__position": 0.35}, "zones.2.response"),
        (TUBE, {"u__banks": [{"end": 0.05, "mirrored": True}]}, "hottest_wall_temperature"),
        (BOX, {"u__banks__1__end": 0.97}, "banks.2.band"),
        (BOX, {"u__banks__2__start": 0.6}, "banks.1.band"),
        (BOX, {"u__banks__3": {"faces": "sides", "along": "height", "end": 0.2}}, "banks.3.band"),
        (WOUND, {"u__banks__1__end": 0.6}, "banks.1.band"),
        (BOX, {"u__work_zone__position": 0.56}, "clearance"),
        (KILN, {"u__work_zone__diameter": "21.3 in"}, "clearance"),
        (TUBE, {"u__work_zone__length": "301 mm"}, "clearance"),
        (BOX, {"openings__1__diameter": "210 mm"}, "opening_area"),
        (WOUND, {"u__banks__1__relative_load": 8}, "banks.1.heater.pitch_ratio"),
    ],
)
def test_a_layout_that_would_not_work_breaks_its_limit(case, changes, limit):
    assert f"uniformity.{limit}" in broken(design(case, **changes))


def test_two_thermocouples_in_one_space_have_no_solution():
    zones = [{"position": 0.45}, {"position": 0.55}]
    crossed = design(KILN, u__banks=[{"end": 0.5}, {"zone": 2}], u__zones=zones)
    assert "converged" in broken(crossed)
    assert "has no solution" in crossed.summary
    assert crossed.details.drawings


def test_a_zone_without_load_drops_out():
    emptied = design(BOX, u__banks__2__relative_load=0)
    banks = [{"faces": "sides", "end": 0.7}, {"faces": "floor", "relative_load": 0.5}]
    without = design(BOX, u__banks=banks, u__zones=[{"position": 0.35}])
    assert emptied.feasible
    assert emptied.outputs["uniformity.zones.2.power"] == 0
    assert emptied.outputs["uniformity.spread"] == pytest.approx(without.outputs["uniformity.spread"])


def test_a_search_may_take_a_bank_out_of_its_zone():
    study = load_study(
        CASES / f"uniformity/{BOX}.toml",
        {"uniformity.banks.2.zone": {"choose": [1, 2]}, "expected": None, "goals.minimize": ["uniformity.spread"]},
    )
    evaluation = evaluate_rows(study, study.space.from_unit_cube(np.array([[0.0], [1.0]])))
    assert evaluation.feasible.all()
    assert (evaluation["uniformity.zones.2.power"] > 0).tolist() == [False, True]


def test_without_banks_the_table_only_adds_results():
    surveyed, plain = (design(WOUND, uniformity=table) for table in ({"work_zone": {"length": "1 in"}}, None))
    assert {name: value for name, value in surveyed.outputs.items() if "uniformity." not in name} == plain.outputs


def test_the_field_follows_the_tubes_ends():
    lengths = [
        design(TUBE, **changes).outputs["uniformity.uniform_length"]
        for changes in ({}, {"tube_ends": "open"}, {"u__ends": "open"})
    ]
    assert lengths[1] == pytest.approx(lengths[2])
    assert lengths[1] < 0.8 * lengths[0]


def test_parallel_banks_add_up():
    outputs = design(BOX, heater=COILS).outputs
    for name in ("power", "cost", "element_cost", "lead_cost", "mass", "line_current", "supply.cost", "supply.loss"):
        assert outputs[f"heater.{name}"] == pytest.approx(total(outputs, name)), name
    lives = [outputs[f"uniformity.banks.{bank}.heater.service_life"] for bank in (1, 2, 3)]
    assert outputs["heater.service_life"] == min(lives)
    assert outputs["heater.power"] == pytest.approx(outputs["installed_power"])
    assert outputs["heater.breaker_current"] >= 0.99 * total(outputs, "supply.current")
    assert outputs["capital_cost"] == pytest.approx(
        outputs["lining.capital_cost"] + total(outputs, "cost") + total(outputs, "lead_cost")
    )


@pytest.mark.parametrize(
    "changes", [{}, {"heater__element_resistance": None}, {"heater__supply": {"voltage": "230 V", "phases": 1}}]
)
def test_stretches_of_equal_load_are_one_even_wire(changes):
    graded, even = design(WOUND, u__banks__1__relative_load=1, **changes), design(WOUND, uniformity=None, **changes)
    # The stretches are rated at their hottest cell, which is a few kelvin above the set point.
    of_heat = ("temperature", "margin", "life", "years")
    for name in (name for name in graded.outputs if name.startswith("heater.") and not name.endswith(of_heat)):
        assert graded.outputs[name] == pytest.approx(even.outputs[name], rel=1e-3), name
    assert graded.outputs["capital_cost"] == pytest.approx(even.outputs["capital_cost"], rel=1e-4)
    assert total(graded.outputs, "turns", (1, 2)) == pytest.approx(even.outputs["heater.turns"], rel=1e-4)


def test_banks_of_two_alloys_give_the_sum_of_their_powers():
    mixed = design(GRADED, u__banks__2__heater__alloy="kh20n80").outputs
    assert mixed["full_power"] == pytest.approx(mixed["heater.power"], rel=0.01)


@pytest.mark.parametrize(("case", "changes"), [(BOX, {"heater": COILS}), (WOUND, {"heater__element_resistance": None})])
def test_built_banks_keep_their_shares_and_lengths(case, changes):
    sized = design(case, **changes)
    built = what_if.as_built(sized)
    assert built is not sized
    assert built.outputs["uniformity.banks.1.share"] == pytest.approx(
        sized.outputs["uniformity.banks.1.share"], rel=0.01
    )
    assert what_if.resized(sized, built, what_if.sized_parts(sized)) == []


@pytest.mark.parametrize(("case", "changes"), [(BOX, {"heater": COILS}), (WOUND, {})])
def test_the_priced_parts_add_up_to_the_capital_cost(case, changes):
    evaluation = design(case, **changes).evaluation
    computed = evaluation.complete_inputs, evaluation.result
    parts = MODEL.priced_parts(computed, computed)
    assert sum(part.cost for part in parts) == pytest.approx(evaluation["capital_cost"][0])
    assert all(part.kept for part in parts)


def test_the_build_sheet_gives_each_band_its_place_and_turns():
    wound = design(WOUND)
    sheet = next(each for each in wound.details.sheets if each.title == "Places of the banks")
    assert sheet.role == "build"
    assert [(row[0], row[2].split(" from")[0], row[-1]) for row in sheet.rows] == [
        ("Bank 1", "0 mm to 45 mm", "17.0 turns, 2.65 mm apart"),
        ("Bank 2", "45 mm to 255 mm", "44.0 turns, 4.78 mm apart"),
        ("Bank 1", "255 mm to 300 mm", "17.0 turns, 2.65 mm apart"),
    ]
    assert any("only a survey gives a class" in note for note in wound.notes)


@pytest.mark.parametrize("case", [BOX, GRADED, WOUND])
def test_a_what_if_step_solves_the_field_once(case, monkeypatch):
    base, solved, solver = design(case), [], solve._solved
    monkeypatch.setattr(solve, "_solved", lambda *arguments: solved.append(1) or solver(*arguments))
    step = Design(base.study, base.row, what_if.overrides(base.study, {"wall_emissivity": 0.4321}))
    assert "a spread of" in step.summary
    assert step.outputs["uniformity.spread"] != base.outputs["uniformity.spread"]
    assert step.details.plots[0].title.startswith("Readings")
    assert len(step.details.maps) == (case != WOUND)
    assert len(solved) == 1


TUBES = COILS | {"form": "spiral-tube"}
BOX_SIZES = {"lining__length": "1.2 m", "lining__width": "0.8 m", "lining__height": "0.6 m"}


def one_bank(heater, **bank):
    return design(BOX, **BOX_SIZES, heater=heater, u__banks=[bank], u__zones=None)


@pytest.mark.parametrize(
    ("bank", "span"),
    [
        ({"faces": "sides"}, 0.6),
        ({"faces": "floor"}, 0.8),
        ({"faces": "roof", "end": 0.5}, 0.8),
        ({"faces": "door", "along": "height", "end": 0.5}, 0.8),
        ({"faces": "sides", "along": "height", "end": 0.5}, 1.2),
    ],
)
def test_rods_lie_in_their_face_and_along_their_band(bank, span):
    limits = {limit.name: limit for limit in one_bank(RODS, **bank).limits}
    assert limits["uniformity.banks.1.heater.hot_span"].max == pytest.approx(span + 0.001)


@pytest.mark.parametrize(
    ("bank", "span"), [({"faces": "sides"}, 1.2), ({"faces": "sides", "end": 0.25}, 0.3), ({"faces": "roof"}, 0.8)]
)
def test_tubes_lie_in_their_face_and_within_their_band(bank, span):
    outputs = one_bank(TUBES, **bank).outputs
    assert total(outputs, "tube_count", [1]) == np.ceil(total(outputs, "coil_length", [1]) / span)


def test_a_direction_that_leaves_the_face_is_refused():
    with pytest.raises(InputError, match=r"inputs.heater.runs_along: .* cannot lie on the floor"):
        one_bank(RODS | {"runs_along": "height"}, faces="floor")


@pytest.mark.parametrize("end", [0.25, 0.75])
def test_rods_that_are_longer_than_their_band_draw_a_warning(end):
    warnings = one_bank(RODS | {"runs_along": "length"}, faces="sides", end=end).warnings
    assert any("longer than the bank's band" in text for text in warnings) == (end * 1.2 < 0.6)


def test_a_single_bank_is_not_spoken_of_as_several():
    sheets = {sheet.title: sheet for sheet in one_bank(COILS, faces="sides").details.sheets}
    assert sheets["Places of the banks"].note == ""


@pytest.mark.parametrize("count", [3, 4])
def test_an_odd_number_of_rods_on_two_sides_draws_a_warning(count):
    warnings = one_bank(RODS | {"branches": count}, faces="sides").warnings
    assert any("An odd number of elements" in text for text in warnings) == (count == 3)


def test_the_rods_of_a_removed_bank_draw_no_warning():
    banks = [{"faces": "sides"}, {"faces": "roof", "relative_load": 0}]
    found = design(BOX, heater=RODS | {"runs_along": "length"}, u__banks=banks, u__zones=None)
    (warning,) = (text for text in found.warnings if "The rods lie along the length" in text)
    assert "banks.2" not in warning
