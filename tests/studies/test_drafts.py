"""What names an item of a list goes with it, and a draft keeps all that its form shows."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from objectives.errors import InputError
from objectives.units import display_system
from studies.designs.answers import has_own_title, read_answer, readers_title, title_of
from studies.drafts.changing import changed_draft
from studies.drafts.edits import edited
from studies.drafts.faults import faults
from studies.drafts.list_text import comments
from studies.drafts.references import mentions
from studies.drafts.store import Draft, Drafts, Step
from studies.files.examples import example_names, example_path
from studies.study_file import load_study, read_study
from studies.study_file.form_data import outline

HEAD = """model = "lining"
title = "A wall with 50 mm of board"
[inputs]
hot_face_temperature = "900 degC"
"""
LAYOUTS = {
    "tables": """
# the hot face
[[inputs.layers]]  # brick
material = "ifb-26"
thickness = "114 mm"

[[inputs.layers]]
material = "ceramic-fibre-board"  # board
thickness = "50 mm"

[[inputs.layers]]  # wool
material = "ifb-23"
thickness = "25 mm"
""",
    "array": """layers = [
    # the hot face
    { material = "ifb-26", thickness = "114 mm" },  # brick
    { material = "ceramic-fibre-board", thickness = "50 mm" },  # board
    { material = "ifb-23", thickness = "25 mm" }  # wool
]
""",
    "keys": """layers.1.material = "ifb-26"  # brick
layers.1.thickness = "114 mm"
layers.2.material = "ceramic-fibre-board"  # board
layers.2.thickness = "50 mm"
layers.3.material = "ifb-23"  # wool
layers.3.thickness = "25 mm"
""",
}
TAIL = """
# what matters
[goals]
minimize = ["heat_loss", "layers.2.thickness"]
resolution = { "layers.2.thickness" = "1 mm" }
[limits]
"layers.2.thickness" = { max = "60 mm" }  # it is in stock
"layers.1.thickness" = { min = "100 mm" }  # it carries the roof
[expected]
layers.2.hot_face_temperature = { value = "600 degC", within = "300 K" }
[uncertainty]
"layers.2.thickness" = { plus_minus = "2 mm" }
[questions]
title = "A wall with {board} of board"
shows = ["layers.2.hot_face_temperature"]
board = { label = "Board", sets = "inputs.layers.2.thickness", shifts = ["limits.layers.2.thickness.max"] }
area = { label = "Area", sets = "area", scales = { "layers.2.thickness" = 1, "layers.3.thickness" = 1 } }
"""
WALL = HEAD + LAYOUTS["tables"] + TAIL


def edit(text, do, **asked):
    return edited(text, {"do": do, "value": "", **asked})


def stepped(text, *changes):
    draft = Draft(Step(text))
    for change in changes:
        draft = changed_draft(draft, {"value": "", **change}, read_study)
    return draft


def named(text):
    """Each mention of a layer, with that layer's thickness in the place of its number."""
    document = outline(text)[1]
    layers = document["inputs"]["layers"]
    parts = (mention.path.split(".", 2) for mention in mentions(document) if mention.path.startswith("layers."))
    return sorted((layers[int(number) - 1]["thickness"], rest) for _, number, rest in parts)


def line_with(text, word):
    return next(line for line in text.splitlines() if word in line)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_all_that_names_a_layer_moves_with_it(layout):
    text = HEAD + LAYOUTS[layout] + TAIL
    result = edit(text, "move", path="layers.2", by=-1)
    study = read_study(result.text)
    assert study.fixed["layers.1.material"] == "ceramic-fibre-board"
    assert (study.goals[1].name, study.goals[1].resolution) == ("layers.1.thickness", 0.001)
    assert (study.limits["layers.1.thickness"].max, study.limits["layers.2.thickness"].min) == (0.06, 0.1)
    assert study.expected[0].name == "layers.1.hot_face_temperature"
    assert study.uncertainty[0].path == "layers.1.thickness"
    assert study.questions.shows == ("layers.1.hot_face_temperature",)
    board, area = study.questions.asked
    assert (board.sets[0].path, board.shifts[0].path) == ("layers.1.thickness", "limits.layers.1.thickness.max")
    assert list(area.scales) == ["layers.1.thickness", "layers.3.thickness"]
    assert "ceramic-fibre-board" in line_with(result.text, "# board")
    assert "60 mm" in line_with(result.text, "in stock")
    assert result.notices == ()
    assert outline(edit(result.text, "move", path="layers.1", by=1).text) == outline(text)


@pytest.mark.parametrize("layout", ["tables", "array"])
def test_a_comment_above_an_item_is_that_items(layout):
    text = edit(HEAD + LAYOUTS[layout] + TAIL, "move", path="layers.1", by=1).text
    assert comments(text)[:5] == ["board", "the hot face", "brick", "wool", "what matters"]
    assert "# what matters\n[goals]" in edit(text, "add", path="layers").text


@pytest.mark.parametrize("layout", LAYOUTS)
def test_removing_a_layer_says_what_went_with_it(layout):
    step = stepped(HEAD + LAYOUTS[layout] + TAIL, {"do": "remove", "path": "layers.2"}).now
    study, (notice,) = read_study(step.text), step.notices
    assert named(step.text) == [("114 mm", "thickness"), ("25 mm", "thickness")]
    assert [question.name for question in study.questions.asked] == ["area"]
    assert study.title == "A wall with … of board"
    for dropped in ("limit on", "goal", "resolution of", "expected value of", "uncertainty of"):
        assert f"the {dropped} layer 2 " in notice
    assert "the question “Board”" in notice
    assert "the comment “it is in stock”" in notice
    assert "the comment “board”" in notice
    assert "wool" in comments(step.text)


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.sampled_from(sorted(LAYOUTS)), st.lists(st.tuples(st.integers(1, 3), st.sampled_from([-1, 1])), max_size=4))
def test_no_series_of_moves_changes_what_is_named(layout, moves):
    first = text = HEAD + LAYOUTS[layout] + TAIL
    for number, by in moves:
        text = edit(text, "move", path=f"layers.{number}", by=by).text
    assert named(text) == named(first)
    assert sorted(comments(text)) == sorted(comments(first))


@pytest.mark.parametrize("name", example_names())
def test_a_move_and_its_reverse_keep_every_bundled_study(name):
    text = example_path(name).read_text(encoding="utf-8")
    inputs = outline(text)[1]["inputs"]
    tables = [("", inputs), *((f"{key}.", value) for key, value in inputs.items() if isinstance(value, dict))]
    lists = [head + key for head, table in tables for key, items in table.items() if _has_two_tables(items)]
    for path in lists[:2]:
        moved = edit(text, "move", path=f"{path}.2", by=-1)
        assert moved.notices == ()
        back = edit(moved.text, "move", path=f"{path}.1", by=1).text
        assert outline(back) == outline(text)
        assert comments(back) == comments(text)


def _has_two_tables(items):
    return isinstance(items, list) and len(items) > 1 and isinstance(items[0], dict)


PREHEAT = '    { rate = "60 degF/h", to = "180 degF" },\n'


@pytest.mark.parametrize("way", ["form", "text"])
def test_the_cone_stays_the_last_segments_after_a_preheat_is_put_first(way):
    text = load_study("studio-kiln").text
    typed = text.replace("schedule = [\n", "schedule = [\n" + PREHEAT)
    changes = {
        "form": [
            {"do": "add", "path": "schedule"},
            *({"do": "move", "path": f"schedule.{number}", "by": -1} for number in (4, 3, 2)),
            {"do": "input", "path": "schedule.1.to", "value": "180 degF"},
        ],
        # The box still holds the old paths when the second text is sent.
        "text": [{"do": "text", "value": typed.replace("180", "18")}, {"do": "text", "value": typed}],
    }
    kiln = read_study(stepped(text, *changes[way], {"do": "answer", "name": "cone", "value": "04"}).now.text)
    peaks = [kiln.fixed[f"schedule.{number}.to"] - 273.15 for number in (1, 2, 3, 4)]
    assert peaks == pytest.approx([82.2, 121.1, 924.3, 1063], abs=0.5)
    assert "cone 04" in kiln.title


def test_paths_that_the_user_has_rewritten_stay_as_typed():
    typed = WALL.replace("# the hot face\n", '[[inputs.layers]]\nmaterial = "ifb-28"\nthickness = "65 mm"\n')
    typed = typed.replace('"layers.1.thickness" = {', '"layers.4.thickness" = {')
    assert stepped(WALL, {"do": "text", "value": typed}).now.text.endswith(typed[typed.index("[goals]") :])


def test_a_copy_says_what_it_lacks():
    assert edit(load_study("studio-kiln").text, "add", path="schedule").notices == (
        "Schedule 4 is a copy of schedule 3, but without the question “Hottest firing”.",
    )


def test_a_zones_waiver_follows_it_and_so_do_the_layers_that_it_takes_over():
    text = load_study("tunnel-kiln").text + '[waive]\n"zones.2.wall_temperature" = "tested"\n[expected]\n'
    text += "".join(f'"zones.{zone}.lining.layers.1.thickness" = {{ value = "1 m" }}\n' for zone in (2, 3))
    text = edit(edit(text, "move", path="lining.layers.1", by=1).text, "move", path="zones.3", by=-1).text
    document = outline(text)[1]
    assert list(document["waive"]) == ["zones.3.wall_temperature"]
    assert list(document["expected"]) == ["zones.3.lining.layers.2.thickness", "zones.2.lining.layers.1.thickness"]
    assert "the waiver of zone 3 wall temperature" in edit(text, "remove", path="zones.3").notices[0]


def test_a_question_that_is_no_longer_asked_is_named_and_leaves_the_title():
    changes = (
        {"do": "mode", "path": "heater.voltage", "value": "choice"},
        {"do": "answer", "name": "breaker", "value": "50"},
    )
    draft = stepped(load_study("pottery-kiln").text, *changes)
    assert "“Supply voltage” is not asked" in draft.earlier[-1].notices[0]
    assert read_study(draft.now.text).title == "A 3.3 ft³ cone 6 kiln on a …, 50 A circuit"


def test_the_title_follows_the_text_unless_it_is_the_users_own():
    text = load_study("kiln-wall").text.replace("1150 degC", "1000 degC")
    assert read_study(stepped(WALL, {"do": "text", "value": text}).now.text).title == "Side wall of a 1000 °C kiln"
    own = text.replace("1150 °C kiln", "big kiln")
    assert stepped(WALL, {"do": "text", "value": own}).now.text == own


@pytest.mark.parametrize("name", ["studio-kiln", "ferroalloy-furnace", "batch-kiln-lining", "salt-store"])
def test_a_title_is_known_as_the_patterns_in_either_system(name):
    study = load_study(name)
    for system in ("si", "us"):
        assert not has_own_title(load_study(name, {"title": title_of(study, system)}, probed=False))
        with display_system(system):
            assert readers_title(study) == title_of(study, system)


def test_choices_take_the_unit_that_follows_them():
    def thicknesses(typed):
        result = edit(load_study("kiln-wall").text, "input", path="layers.1.thickness", part="choose", value=typed)
        return read_study(result.text).variables[1].steps

    assert thicknesses("2.5; 3 in") == pytest.approx((0.0635, 0.0762))
    assert thicknesses("114; 230; 3 in") == pytest.approx((0.0762, 0.114, 0.23))
    with display_system("us"):
        assert thicknesses("2 1/2; 3/4") == pytest.approx((0.01905, 0.0635))


@pytest.mark.parametrize(
    ("written", "fixed"),
    [('{ min = "0 mm", max = "100 mm", step = "20 mm" }', "60 mm"), ('{ choose = ["0 in", "1 in"] }', "1 in")],
)
def test_making_a_thickness_fixed_keeps_the_layer(written, fixed):
    text = edit(WALL.replace('"25 mm"', written), "mode", path="layers.3.thickness", value="fixed").text
    assert outline(text)[1]["inputs"]["layers"][2]["thickness"] == fixed


def test_a_half_cone_is_a_cone():
    cone = next(each for each in load_study("pottery-kiln").questions.asked if each.name == "cone")
    assert {read_answer(cone, typed).cone for typed in ("5 1/2", "5½", "5-1/2", "5.5", "5,5")} == {"5.5"}
    assert read_answer(cone, "1203").cone == "5.5"


def test_a_count_may_have_thousands_marks():
    def evaluations(typed):
        return read_study(edit(WALL, "search", name="evaluations", value=typed).text).search.evaluations

    assert {evaluations(typed) for typed in ("20,000,000", "20 000 000", "20.000.000", "2e7")} == {20_000_000}
    assert evaluations("20,000") == 20_000
    with pytest.raises(InputError, match="Give a whole number"):
        evaluations("2.5")
    with pytest.raises(InputError, match='"many" is not'):
        evaluations("many")


def test_every_mistake_of_a_study_is_found_at_once():
    text = load_study("kiln-wall").text
    for right, wrong in (("1150 degC", "hot"), ('"114 mm"', '"114 kg"'), ("80 degC", "80"), ("height =", "hieght =")):
        text = text.replace(right, wrong, 1)
    found = faults("wall", text, lambda name, text, probed: read_study(text, name, probed=probed))
    assert sorted(error.key for error in found) == [
        "inputs.hieght",
        "inputs.hot_face_temperature",
        "inputs.layers.1.thickness.choose",
        "limits.shell_temperature.max",
    ]


def test_a_refused_answer_stays_until_it_is_corrected():
    text, refused = load_study("kiln-wall").text, {"do": "answer", "name": "area", "value": "big"}
    draft = stepped(text, refused, {"do": "answer", "name": "temperature", "value": "1000"})
    assert draft.now.refused["area"].typed == "big"
    assert not changed_draft(draft, refused | {"value": "2"}, read_study).now.refused
    assert draft.undone().undone() == Draft(Step(text))


def test_a_click_on_a_list_that_has_been_renumbered_is_refused():
    remove = {"do": "remove", "path": "layers.1", "numbering": ""}
    with pytest.raises(InputError, match="other numbers"):
        stepped(WALL, remove, remove)


def test_the_stored_format_opens(tmp_path):
    (folder := tmp_path / ".drafts").mkdir()
    (folder / "wall.toml").write_text(WALL, encoding="utf-8")
    assert Drafts(tmp_path).read("wall") == Draft(Step(WALL))
    step = {"text": WALL, "refused": {"area": {"typed": "big", "reason": "It is no area."}}, "edited": "questions.area"}
    step |= {"notices": [], "upfront": ["layers"], "numbering": ""}
    (folder / "wall.json").write_text(json.dumps({"format": 1, "steps": [step | {"refused": {}}, step]}))
    draft = Drafts(tmp_path).read("wall")
    assert (draft.now.refused["area"].typed, draft.undone().now.refused) == ("big", {})
    (folder / "wall.json").write_text("{")
    assert Drafts(tmp_path).read("wall") == Draft(Step(WALL))


def test_a_draft_that_was_edited_elsewhere_is_not_overwritten(tmp_path):
    drafts = Drafts(tmp_path)
    seen = drafts.read(name := drafts.create("wall", Draft(Step(WALL))))
    (tmp_path / ".drafts/wall.toml").write_text(WALL + "# mine\n", encoding="utf-8")
    with pytest.raises(InputError, match="has changed"):
        drafts.replace(name, seen.after(Step("")), seen.now.revision)
    assert drafts.read(name).now.text.endswith("# mine\n")


def test_drafts_are_listed_while_another_is_deleted(tmp_path):
    drafts = Drafts(tmp_path)
    kept = drafts.create("kept", Draft(Step(WALL)))
    (tmp_path / ".drafts/gone.toml").touch()
    real_glob = type(tmp_path).glob

    def glob_then_delete(folder, pattern):
        listed = list(real_glob(folder, pattern))
        (folder / "gone.toml").unlink()
        return listed

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(type(tmp_path), "glob", glob_then_delete)
        assert drafts.names() == [kept]
