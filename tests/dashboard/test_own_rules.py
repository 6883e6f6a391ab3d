"""Formulas and alternatives in the form, in a what-if and on the front."""

import tomllib

import pytest

from dashboard.address import Address
from dashboard.comparison import further_sections, shared_conditions
from dashboard.figures.front import Axes
from dashboard.pages import design, overview, setup
from dashboard.selection import subject
from dashboard.workspace import Workspace
from objectives.errors import InputError
from studies.drafts.edits import edited
from studies.runs.start import run_study
from studies.study_file import read_study, with_changes
from studies.wording import reading
from tests.studies.formulas.test_alternatives import BUILDS, STUDY, compared
from tests.support.walls import WALL


def after(text, *edits):
    for do, asked in edits:
        text = edited(text, {"do": do, "value": "", **asked}).text
    return text


def test_the_form_takes_an_own_value_and_a_formula():
    text = after(
        WALL,
        ("value", {"value": "whole wall"}),
        ("input", {"path": "values.whole_wall", "value": "0.2 m"}),
        ("input", {"path": "values.whole_wall", "value": "250"}),
        ("input", {"path": "layers.2.thickness", "value": "= whole_wall - layers.1.thickness"}),
        ("mode", {"path": "outer_coefficient", "value": "formula"}),
        ("limit", {"value": "values.whole_wall"}),
        ("limit", {"name": "values.whole_wall", "part": "max", "value": "300"}),
    )
    study = read_study(text)
    assert study.model.complete(study.single([]))["layers.2.thickness"][0] == 0.136
    assert study.limits["values.whole_wall"].max == pytest.approx(0.3)
    fixed = after(text, ("mode", {"path": "layers.2.thickness", "value": "fixed", "present": "136 mm"}))
    assert tomllib.loads(fixed)["inputs"]["layers"][1]["thickness"] == "136 mm"


def test_formulas_and_alternatives_follow_a_moved_layer():
    study = read_study(after(BUILDS, ("move", {"path": "layers.1", "by": 1})))
    assert study.model.rules["layers.1.thickness"].text == "wall - layers.2.thickness"
    assert "alternatives.build.Dense.layers.2.material" in [variable.path for variable in study.variables]
    longer = read_study(after(BUILDS, ("add", {"path": "layers"})))
    assert "alternatives.build.panel.layers.4.thickness" in [variable.path for variable in longer.variables]
    assert longer.model.rules["values.third"].text == "2 * layers.4.thickness"


def test_a_formula_never_takes_another_layer_for_a_removed_one():
    result = edited(BUILDS, {"do": "remove", "path": "layers.1"})
    assert "wall - removed" in result.text
    assert "the use of layer 1 thickness" in result.notices[0]


def test_an_own_value_takes_its_limit_with_it_and_its_name_is_not_given_twice():
    text = with_changes(WALL, {"values.x": {"formula": "2 * mass"}, "limits.values.x.max": "1 t"}, "")
    result = edited(text, {"do": "value", "name": "x"})
    assert not read_study(result.text).limits
    assert result.notices == ("This also removed the limit on x.",)
    with pytest.raises(InputError, match="already"):
        after(text, ("value", {"value": "x"}))


def test_a_comparison_has_each_own_value_once_and_states_a_duty_of_outputs():
    duty = {"site.duty": ["outer_length"]}
    found = compared(duty, duty | {"values.wall": "250 mm"})
    with reading(found.designs[1].study):
        assert [name for rows in further_sections(found.designs).values() for name, _ in rows].count("Wall") == 1
        assert shared_conditions(found) == ["outer length 1400 mm"]


def test_the_pages_of_a_run_with_alternatives(tmp_path):
    run_study(STUDY, tmp_path / "runs" / "builds")
    workspace, address = Workspace(), Address(folder="runs/builds")
    cloud = workspace.cloud("runs/builds")
    assert Axes.of(cloud, address).color == "alternatives.build"
    number = list(cloud.column("alternatives.build").values).index("dense") + 1
    what_if = Address(folder="runs/builds", design=str(number), **{"set.values.wall": "400 mm"})
    with reading(STUDY):
        assert "“Dense” wins where" in overview.picks(workspace, address)
        assert "in one of the designs" in setup.part(workspace, address)
        controls = design.controls(workspace, what_if)
        assert "layers.1.thickness" in controls
        assert "layers.2.thickness" not in controls
    assert subject(workspace, what_if).standalone.outputs["total_thickness"] == pytest.approx(0.4)
