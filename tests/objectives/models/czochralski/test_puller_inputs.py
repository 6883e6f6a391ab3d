"""What the puller refuses, warns of and limits, and the guide's table of tasks."""

import csv
from pathlib import Path

import pytest

import studies
from objectives.errors import InputError
from studies.designs.design import Design
from studies.study_file import load_study
from tests.support.batches import design_of

PULLER = 'model = "czochralski"\n[inputs]\n'
TASKS = Path(studies.__file__).parent / "examples" / "tables" / "czochralski-tasks"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"slot_count": 22}, "slot_count.*multiple of 4"),
        ({"top_insulation__layer_count": 1}, "top_insulation.layer_count"),
        ({"top_insulation__thickness": "15 mm"}, "top_insulation.thickness.*fewer than 2 layers"),
        ({"melt_temperature": "1400 degC"}, "melt_temperature"),
        ({"side_insulation__material": "soft-graphite-felt"}, "side_insulation.thickness.*missing"),
        ({"side_insulation__material": "graphite-felt-vacuum"}, "not meant for argon"),
        ({"graphite": "tmp-4-cloth"}, "no resistivity"),
        (
            {"method": "handbook", "top_insulation": {"material": "rigid-carbon-board", "thickness": "30 mm"}},
            "top_insulation.material.*needs a stack",
        ),
    ],
)
def test_bad_input_names_its_key(changes, message):
    with pytest.raises(InputError, match=message):
        design_of(PULLER, **changes)


@pytest.mark.parametrize(
    ("limit", "changes"),
    [
        ("current", {"slot_count": 16}),
        ("voltage", {"slot_count": 36}),
        ("heater_temperature", {"melt_time": "1 h"}),
        ("crucible_temperature", {"melt_time": "1 h"}),
        ("lead_area", {"lead_area": "1000 mm^2"}),
        ("side_insulation.hot_face_temperature", {"side_insulation": {"material": "ifb-23", "thickness": "40 mm"}}),
        ("outer_diameter", {"chamber_diameter": "495 mm"}),
        ("melt_depth", {"charge_mass": "40 kg"}),
        ("opening_diameter", {"opening_diameter": "135 mm"}),
        ("bottom_insulation.thickness", {"bottom_insulation__layer_count": 18}),
        ("buildable", {"slot_width": "55 mm"}),
    ],
)
def test_limit_is_broken(limit, changes):
    assert limit in {state.name for state in design_of(PULLER, **changes).limits if not state.ok}


def test_a_stack_takes_the_nearest_whole_number_of_layers():
    design = design_of(PULLER, side_insulation__thickness="13 mm")
    assert design.outputs["side_insulation.layer_count"] == 10
    assert design.outputs["side_insulation.thickness"] == pytest.approx(0.01333)
    assert "15 layers" in design.warnings[0]


def test_an_ignored_thickness_is_said():
    design = design_of(PULLER, side_insulation__thickness="40 mm", side_insulation__layer_count=15)
    assert design.outputs["side_insulation.layer_count"] == 15
    assert "side_insulation.thickness is ignored" in design.warnings[0]


@pytest.mark.parametrize(("method", "kilowatts"), [("physical", (108, 122)), ("handbook", (88, 96))])
def test_all_twenty_tasks_are_feasible(method, kilowatts):
    with TASKS.with_suffix(".csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert [row.pop("task") for row in rows] == [str(number) for number in range(1, 21)]
    for row in rows:
        cells = ((*header.removesuffix("]").split(" ["), value) for header, value in row.items())
        changes = {path: f"{value} {unit}" for path, unit, value in cells}
        design = Design(load_study(TASKS.with_suffix(".toml"), {**changes, "method": method}))
        assert design.feasible
        assert kilowatts[0] < design.outputs["melt_power"] / 1000 < kilowatts[1]
