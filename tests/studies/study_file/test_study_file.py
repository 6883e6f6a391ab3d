import codecs
import tomllib
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from objectives.errors import InputError
from studies.designs.design import Design
from studies.study_file import load_study, read_study, with_changes
from studies.study_file.editing import edit, typed
from tests.support.walls import SEARCH, WALL

LOSS = Design(read_study(WALL)).outputs["heat_loss"]


def refusal(text):
    with pytest.raises(InputError) as caught:
        read_study(text, "wall.toml")
    assert caught.value.fix
    return str(caught.value)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (
            "hot_face_temperature",
            "hotface_temperature",
            'inputs.hotface_temperature: there is no such key. Did you mean "hot_face_temperature"',
        ),
        ('"lining"', '"linning"', 'model: there is no model "linning". Did you mean "lining"'),
        ('"ifb-26"', '"ifv-20"', 'material.choose: "ifv-20" is not among the materials. Did you mean "ifb-20"'),
        ('"2 m^2"', "2", 'inputs.area: 2 has no unit. Add the unit that you mean, as in "2 m^2"'),
        ('"2 m^2"', '"2 m"', 'inputs.area: "m" is not a unit of area'),
        ('"2 m^2"', '"-2 m^2"', 'inputs.area: "-2 m^2" is out of range'),
        ('"2 m^2"', '["1 m^2", "2 m^2"]', "write { choose"),
        ('min = "60 mm"', 'min = "300 mm"', "inputs.layers.1.thickness: min (300 mm) is above max (240 mm)"),
        ('max = "240 mm", ', "", "inputs.layers.1.thickness.max: it is missing"),
        ('max = "240 mm", step = "20 mm"', 'max = "240 mm", step = "0 mm"', "cannot be a step"),
        (
            '"heat_loss"',
            '"heat_los"',
            'goals.minimize: "heat_los" is not an output or a numeric input of lining. Did you mean "heat_loss"',
        ),
        ('"heat_loss"', '"cycle_energy"', '"cycle_energy" is not computed for these inputs'),
        ('"heat_loss"', '"layers.3.hot_face_temperature"', "is not computed"),
        ('"heat_loss"', '"capital_cost"', "is a goal twice"),
        ("minimize", "minimise", 'Did you mean "minimize"'),
        (
            '{ max = "110 degC" }',
            '"110 degC"',
            'limits.shell_temperature: "110 degC" is not enough here. Write { max = ... }',
        ),
        ('{ max = "110 degC" }', '{ maximum = "110 degC" }', 'Did you mean "max"'),
        ("[limits]", '[waive]\nmargin = "why"\n[limits]', "waive.margin: lining has no such built-in limit"),
        ("[limits]", '[waive]\nconverged = "why"\n[limits]', "cannot be waived"),
        ("[limits]", "[waive]\nhot_face = true\n[limits]", "needs a reason"),
        ("[limits]", "[search]\nsead = 1\n[limits]", 'search.sead: there is no such setting. Did you mean "seed"'),
        ("[limits]", "[search]\ntrials = 0\n[limits]", "search.trials: 0 is not allowed"),
        ("[limits]", '[materials.mine]\nlike = "ifb-99"\n[limits]', "materials.mine.like"),
        ("[limits]", '[materials.mine]\ndensty = "1 kg/m3"\n[limits]', 'Did you mean "density"'),
        ('"ifb-26"', '"brick-*"', "matches nothing"),
        ('area = "2 m^2"', 'geometry = "box"', 'inputs.length: it is missing, and geometry = "box" needs it'),
        ("title", "format = 2\ntitle", "Upgrade"),
        ("[inputs]", "", "it is an input. Move it below [inputs]"),
        ('"2 m^2"', "“2 m^2”", "line 5: it has curly quotes"),
        ('"2 m^2"', "2 m^2", 'line 5: text, or a value with a unit, needs quotes: area = 2 m^2. Write "2 m^2"'),
        ('"2 m^2"', '"2 m^2', "line 5: a quote is not closed"),
        ('"60 mm"', '"4.5""', "an inch mark"),
        ('area = "2 m^2"', "shell_emissivity = 0,9", "line 5: a bare number has a comma"),
        ('area = "2 m^2"', "shell_emissivity = .9", "digits on both sides"),
        ('area = "2 m^2"', 'area: "2 m^2"', "a colon where = belongs"),
        ('area = "2 m^2"', 'area = "2 m^2"\narea = "3 m^2"', "line 6: this is given twice"),
        ("[[inputs.layers]]", "[inputs.layers]", "given twice"),
    ],
)
def test_bad_input_names_the_file_the_key_the_cause_and_the_fix(old, new, said):
    assert old in SEARCH
    message = refusal(SEARCH.replace(old, new))
    assert message.startswith("wall.toml: ")
    assert said in message


@pytest.mark.parametrize("ends", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("encoding", "mark"),
    [
        ("utf-8", b""),
        ("utf-8", codecs.BOM_UTF8),
        ("utf-16", b""),
        ("utf-16-le", b""),
        ("utf-16-be", codecs.BOM_UTF16_BE),
        ("cp1251", b""),
        ("cp1252", b""),
    ],
)
def test_any_encoding_gives_the_same_design(encoding, mark, ends):
    title, changes = (
        ("Стінка печі", {"mm": "мм", "degC": "°С"})
        if encoding != "cp1252"
        else ("Größere Tür", {"m^2": "m²", "degC": "ºC"})
    )
    text = WALL.replace("A wall", title)
    for old, new in changes.items():
        text = text.replace(old, new)
    Path("wall.toml").write_bytes(mark + text.replace("\n", ends).encode(encoding))
    study = load_study("wall.toml", {"layers.2.material": "Calcium-Silicate-BOARD"})
    assert (study.title, Design(study).outputs["heat_loss"]) == (title, pytest.approx(LOSS))


def test_paths_may_be_quoted_or_not():
    limits = ['"layers.1.temperature_margin" = { min = "80 K" }', 'layers.1.temperature_margin.min = "80 K"']
    assert [Design(read_study(f"{WALL}[limits]\n{line}")).feasible for line in limits] == [False, False]
    flat = WALL.split("[[")[0] + '"layers.1.material" = "ifb-23"\nlayers.1.thickness = "114 mm"\n'
    flat += 'layers.2 = { material = "calcium-silicate-board", thickness = "50 mm" }'
    assert Design(read_study(flat)).outputs["heat_loss"] == LOSS


def test_like_patterns_and_own_entries():
    text = SEARCH.replace('["ifb-23", "ifb-26"]', '["*"]') + '[materials.Mine]\nlike = "ifb-23"\nprice_per_kg = 1\n'
    study = read_study(text)
    options, mine = study.variables[0].options, study.catalog.get("materials", "mine")
    assert {"mine", "ifb-30", "molybdenum"} <= set(options)
    assert not any(id.startswith("handbook") for id in options)
    assert "no price_per_kg" in study.warnings[0]
    assert mine.values["density"] == 490
    assert mine.values["price_per_kg"] == 1
    assert "price_per_kg" not in mine.estimates
    unpriced = read_study(text.replace('"capital_cost"', '"mass"')).variables[0].options
    assert "handbook-perlite" in unpriced
    assert "handbook-sovelite" not in unpriced


def test_a_waiver_lifts_a_limit_and_the_users_bound_replaces_it():
    hot = WALL.replace("1100 degC", "1200 degC")
    waived = hot + '[waive]\ntemperature_margin = "short peaks"\n'
    own = '[limits]\ntemperature_margin = { min = "%s K" }\n'
    designs = [
        Design(read_study(text)) for text in (hot, hot + own % -30, waived, waived + own % -30, waived + own % -20)
    ]
    assert [design.feasible for design in designs] == [False, False, True, True, False]
    assert any("[waive] lifts it" in text for text in designs[1].warnings)
    assert designs[2].waivers == ["The limit temperature_margin is waived (short peaks); this design breaks it."]


def test_expected_values_are_compared_in_the_units_written():
    table = (
        f'[expected]\nheat_loss = {{ value = "{LOSS * 1.02} W", within = "1 %" }}\n"layers.1.hot_face_temperature" = '
    )
    verdicts = [
        [each.ok for each in Design(read_study(WALL + table + line)).comparisons]
        for line in (
            '{ value = "1112 degC", within = "1 %" }',
            '{ value = "1110 degC", within = "1 %" }',
            '{ value = "2020 F", within = "9 degF" }',
        )
    ]
    assert verdicts == [[False, False], [False, True], [False, True]]


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"layers.1.thickness": "115 m"}, 'layers.1.thickness: "115 m" is unusually high'),
        (
            {"hot_face_temperature": "cone 04"},
            "cone 04 is taken as 1063 °C (1945 °F): Orton self-supporting cones, heated at 60 °C/h",
        ),
        ({"diameter": "1 m"}, 'inputs.diameter is ignored, because geometry is "plane"'),
        ({"layers.1.thickness": {"min": "10 mm", "max": "100 mm", "step": "25 mm"}}, "ends at 85 mm"),
    ],
)
def test_a_probable_slip_draws_a_warning(change, said):
    assert said in " ".join(read_study(with_changes(WALL, change, "")).warnings)


def test_editing_keeps_comments_and_reaches_any_path():
    changes = {
        "inputs.layers.1.thickness": "230 mm",
        "inputs.cycle.ramp_time": "5 h",
        "limits.layers.1.temperature_margin.min": "5 K",
        "inputs.area": None,
    }
    text = edit(WALL, changes)
    study = read_study(text)
    assert '"230 mm"  # one brick' in text
    assert study.fixed["cycle.ramp_time"] == 18000
    assert study.limits["layers.1.temperature_margin"].min == 5
    assert "area" not in study.fixed
    assert [typed(value) for value in ("0.5", "75 mm", '"x"', "true", "{ min = 1 }")] == [
        0.5,
        "75 mm",
        "x",
        True,
        {"min": 1},
    ]


def leaves(node, path=""):
    for key, value in node.items() if isinstance(node, dict) else enumerate(node, 1):
        yield f"{path}{key}"
        if isinstance(value, dict | list):
            yield from leaves(value, f"{path}{key}.")


RICH = (
    SEARCH
    + """[materials.mine]
like = "ifb-23"
conductivity = [["0 degC", "0.1 W/mK"], ["900 degC", "0.2 W/mK"]]
specific_heat = { at_0_degC = "800 J/kgK", slope = "0.2 J/kgK2" }
atmospheres = ["air"]
[waive]
hot_face = "why"
[expected]
mass = { value = "1 kg", within = "1 %" }
[uncertainty]
area = { plus_minus = "1 %" }
[search]
seed = 1
time = 5
[catalogs]
materials = []
"""
)
WORDS = [
    "1 m",
    "0 mm",
    "1e308 m",
    "*",
    "none",
    "ifb-23",
    "heat_loss",
    "min",
    "max",
    "choose",
    "step",
    "1",
    "0",
    "a.b",
    "5 %",
    "",
    "\0",
]
VALUES = st.recursive(
    st.sampled_from(WORDS) | st.text(max_size=8) | st.integers() | st.floats() | st.booleans(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(WORDS), inner, max_size=3),
    max_leaves=5,
)


def read_or_refuse(text, changes=None):
    try:
        assert read_study(with_changes(text, changes, "fuzz")).model
    except InputError as error:
        assert error.cause and error.fix


@given(st.sampled_from(list(leaves(tomllib.loads(RICH)))), st.none() | VALUES)
def test_any_value_anywhere_gives_a_study_or_a_message(path, value):
    read_or_refuse(RICH, {path: value})


@given(st.integers(0, len(RICH)), st.integers(0, 12), st.text(max_size=4) | st.sampled_from(list("\"'[]{}=.,#\n\\")))
def test_any_damage_to_the_text_gives_a_study_or_a_message(position, length, insert):
    read_or_refuse(RICH[:position] + insert + RICH[position + length :])
