"""The form and the text are two views of one study."""

import tomllib

import pytest

from objectives.units import display_system
from studies.drafts.edits import edited
from studies.files.examples import example_rows
from studies.study_file import load_study, read_study
from studies.study_file.form_data import outline

WALL = load_study("kiln-wall").text


def after(*edits, text=WALL):
    for do, asked in edits:
        text = edited(text, {"do": do, "value": "", **asked}).text
    return text


def inputs(*edits, **options):
    return tomllib.loads(after(*edits, **options))["inputs"]


def test_an_edit_changes_one_line_and_keeps_the_comments():
    text = after(("input", {"path": "height", "value": "2000"}))
    assert text == WALL.replace('"1.5 m"', '"2000 mm"')


def test_a_bare_number_is_in_the_unit_shown():
    with display_system("us"):
        text = after(
            ("input", {"path": "layers.1.thickness", "part": "choose", "value": "300 mm; 4.5; 9"}),
            ("limit", {"name": "temperature_margin", "part": "min", "value": "36"}),
        )
    study = read_study(text)
    assert study.variables[1].steps == pytest.approx((0.1143, 0.2286, 0.3))
    assert study.limits["temperature_margin"].min == pytest.approx(20)


def test_layers_are_moved_added_and_removed():
    first, second, third = inputs()["layers"]
    assert inputs(("move", {"path": "layers.3", "by": -1}))["layers"] == [first, third, second]
    assert inputs(("add", {"path": "layers"}))["layers"] == [first, second, third, third]
    assert inputs(("remove", {"path": "layers.1"}))["layers"] == [second, third]
    assert "layers" not in inputs(*[("remove", {"path": "layers.1"})] * 3)
    assert "# the model's own limits apply as well" in after(("add", {"path": "layers"}))


def test_an_input_goes_from_fixed_to_range_to_choice_and_back():
    ways = [("mode", {"path": "hot_face_temperature", "value": mode}) for mode in ("range", "choice", "fixed")]
    values = [inputs(*ways[:count])["hot_face_temperature"] for count in (1, 2, 3)]
    assert values == [{"min": "1100 degC", "max": "1200 degC"}, {"choose": ["1100 degC", "1200 degC"]}, "1100 degC"]


def test_another_geometry_drops_the_inputs_that_no_longer_apply():
    assert "area" not in inputs(("input", {"path": "geometry", "value": "box"}))


def test_goals_limits_waivers_and_tables():
    study = read_study(
        after(
            ("goal", {"name": "capital_cost"}),
            ("goal", {"value": "temperature_margin"}),
            ("goal", {"name": "temperature_margin", "value": "maximize"}),
            ("limit", {"name": "shell_temperature"}),
            ("limit", {"value": "layers.2.hot_face_temperature"}),
            ("limit", {"name": "layers.2.hot_face_temperature", "part": "max", "value": "900"}),
            ("waiver", {"value": "hot_face"}),
            ("waiver", {"name": "hot_face", "value": "coated"}),
            ("add", {"path": "bridges"}),
            ("input", {"path": "bridges.1.material", "value": ["copper"]}),
            ("input", {"path": "bridges.1.area", "value": "10"}),
        )
    )
    goals = [(goal.name, goal.maximize) for goal in study.goals]
    assert goals == [("heat_loss", False), ("total_thickness", False), ("temperature_margin", True)]
    assert {name: bounds.max for name, bounds in study.limits.items()} == {
        "temperature_margin": float("inf"),
        "layers.2.hot_face_temperature": pytest.approx(1173.15),
    }
    assert (study.waivers, study.fixed["bridges.1.area"]) == ({"hot_face": "coated"}, pytest.approx(1e-5))


def test_quoted_paths_are_edited_too():
    text = """model = "lining"
[inputs]
hot_face_temperature = "900 degC"
"layers.1.material" = "ifb-25"
"layers.1.thickness" = "100 mm"
"layers.2.material" = "ifb-26"
"layers.2.thickness" = "50 mm"
"""
    layers = outline(after(("remove", {"path": "layers.1"}), text=text))[1]["inputs"]["layers"]
    assert layers == [{"material": "ifb-26", "thickness": "50 mm"}]


def test_every_model_has_a_form(client):
    for name in {model: name for name, model, _ in example_rows()}.values():
        page = client.get(f"/parts/setup?example={name}&units=us").json["setup"]
        assert 'id="inputs"' in page, name
        assert 'class="fault"' not in page, name


@pytest.mark.parametrize(
    "text",
    [
        "",
        "model = ",
        "model = 3",
        'model = "lining"\ninputs = 3',
        'model = "lining"\ntitle = 3\n[inputs]\nlayers = [3]',
        'model = "lining"\n[inputs]\narea = {min = []}\ngeometry = {choose = 3}\nheight = {choose = [{}]}\ngas = [1]',
        'model = "lining"\n[[inputs.layers]]\nmaterial = {choose = [1979-05-27]}\nthickness = true\nkind = {min = 1}',
        'model = "lining"\n[goals]\nminimize = [1, [2], ""]\nmost = "x"\n[limits]\nnone = {max = []}\n[waive]\nx = 1',
    ],
)
def test_a_faulty_text_is_kept_and_explained(client, text):
    answer = client.post("/actions/edit?example=kiln-wall", json={"do": "text", "value": text}).json
    assert 'class="fault"' in answer["html"]["setup"]
    assert client.get(f"/downloads/study.toml?draft={answer['replace']['draft']}").text == text
