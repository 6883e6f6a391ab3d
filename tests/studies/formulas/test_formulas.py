import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from objectives.errors import InputError
from objectives.units import display_system
from studies.designs.answers import answered
from studies.designs.design import Design
from studies.problem.evaluation import evaluate_rows
from studies.problem.snapshot import fingerprint
from studies.sampling.samples import REPORT, Samples
from studies.study_file import changed, read_study, with_changes
from tests.support.command import ROOT
from tests.support.walls import SEARCH, WALL, written

BASE = read_study(WALL)


def study_with(changes, text=WALL):
    return read_study(with_changes(text, changes, "wall.toml"), "wall.toml")


def value_of(formula, **others):
    own = {f"values.{name}": value for name, value in others.items()}
    return Design(study_with({**own, "values.x": {"formula": formula}})).outputs["values.x"]


def refusal(changes, text=WALL):
    with pytest.raises(InputError) as error:
        study_with(changes, text)
    return error.value


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("-2^2", -4),
        ("(-2)^2", 4),
        ("2^-1 + 27^(1/3)", 3.5),
        ("10 - 4 - 3", 3),
        ("100 / 10 / 5", 2),
        ("2 + 3 * 4 - -1", 15),
        ("2 * pi", 2 * math.pi),
        ("min(3, 1, 2) + max(3, 7) + abs(-2) + sqrt(16)", 14),
        ("ceil(0.3 / 0.1) + floor(0.7 / 0.1)", 10),
        ("round(2.5) - round(-0.5)", 4),
        ("1.200 m + 2in", 1.2508),
        ("2 m^2", 2),
        ("6 m^2/3 m + [1/2 in] + 1 m^2 * 1/(2 m)", 2.5127),
        ("(2 m)^2", 4),
        ("5 % × 1e3", 50),
        ("[2 ft 6 in] + [0.15 W/(m*K)] / [3 W/(m^2*K)]", 0.812),
        ("300 mm - 100 mm - 200 mm", 0),
        ("hot_face_temperature - 50 K", 1323.15),
        ("hot_face_temperature - 212 degF", 1000),
        ("20 °C - -20 degC", 40),
        ("max(ambient_temperature, 30 degC) - 0 degC", 30),
        ("inputs.layers.1.thickness + layers.2.thickness", 0.164),
        ("price_per_kwh * 100 kWh", 15),
        ("[$2/kg] * 10 lb", 9.0718474),
        ("+".join(["1"] * 250), 250),
        ("-" * 400 + "(1)", 1),
    ],
)
def test_a_formula_gives_its_value(formula, value):
    assert value_of(formula) == pytest.approx(value, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("2 * heat_los", 'character 5 of "2 * heat_los", "heat_los" is no own value'),
        ("mass + area", "an area is added to a mass"),
        ("max(0, area)", "max compares a plain number with an area"),
        ("2 * hot_face_temperature", "ambiguous"),
        ("hot_face_temperature + ambient_temperature", "two temperatures are added"),
        ("50 K - ambient_temperature", "ambiguous"),
        ("-ambient_temperature", "ambiguous"),
        ("min(hot_face_temperature, 900 K)", "ambiguous"),
        ("ceil(total_thickness)", "Divide by the step"),
        ("ceil(total_thickness / 1/2 in)", "Write [1/2 in] for a fraction"),
        ("area - removed", "what stood here has been removed"),
        ("2 ^ 11", "within ±10"),
        ("2 ^ 3 ^ 2", "within ±10"),
        ("2 ^ area", "within ±10"),
        ("2 ** 3", "Write a power with ^"),
        ("1,5 * area", "The decimal mark is a point"),
        ("2 area", "Write 2 * area"),
        ("2x", "Write 2 * x"),
        ("20 kg/h", "square brackets"),
        ("(1 + 2", "not closed"),
        ("1 +", "a value is missing"),
        ("exp(1)", 'no function "exp"'),
        ("sqrt(1, 2)", "takes one value"),
        ("__import__('os')", "cannot stand here"),
        ("layers.1.material", "is not a number"),
        ("layers.3.thickness", "has no value"),
        ("outer_diameter", "has no value"),
        ("x + 1", "values.x uses values.x"),
        ("1e999", "too large"),
        ("1e200 * 1e200", "too large"),
        ("1 / (area - 2 m^2)", "divides by zero"),
        ("sqrt(1 m^2 - area)", "root of a negative"),
        ("1+" * 250 + "1", "at most 500"),
        ("(" * 21 + "1" + ")" * 21, "deeper than 20"),
        (" ", "empty"),
    ],
)
def test_a_bad_formula_is_refused_with_its_key_and_cause(formula, words):
    error = refusal({"values.x": {"formula": formula}})
    assert error.key == "values.x"
    assert words in str(error)


THICKNESS = "layers.2.thickness"


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({THICKNESS: {"formula": "total_thickness / 2"}}, f"inputs.{THICKNESS}", "is an output"),
        (
            {"values.a": {"formula": "total_thickness"}, THICKNESS: {"formula": "a"}},
            f"inputs.{THICKNESS}",
            "rests on the output total_thickness",
        ),
        ({THICKNESS: {"formula": "100 mm - layers.1.thickness"}}, f"inputs.{THICKNESS}", "gives -14 mm"),
        ({THICKNESS: {"formula": "50"}}, f"inputs.{THICKNESS}", "is a plain number, but a length is needed"),
        ({THICKNESS: {"formula": "width"}}, f"inputs.{THICKNESS}", "width has no value"),
        ({THICKNESS: {"formula": "1 mm", "max": "2 mm"}}, f"inputs.{THICKNESS}", "both formula and max"),
        ({"hot_face_temperature": {"formula": "1300 K"}}, "inputs.hot_face_temperature", "K is a difference"),
        ({"layers.2.material": {"formula": "1"}}, "inputs.layers.2.material", "only a number"),
        ({"layers.2.material": {"same_as": "area"}}, "inputs.layers.2.material", "another kind"),
        ({"layers.2": {"same_as": "layers.2"}}, "inputs.layers.2", "circle"),
        ({"values.a": "ifb-23"}, "values.a", "not a quantity"),
        ({"values.a": {"min": "1 m", "max": "2 kg"}}, "values.a.max", "not a unit of length"),
        ({"values.a": {"formula": "mass", "unit": "L"}}, "values.a.unit", "the value is a mass"),
        ({"values.a-b": 1}, "values.a-b", "could not use this name"),
        ({f"values.v{number}": 1 for number in range(101)}, "values", "100 own values"),
        ({"goals.minimize": ["capital_cost / area"]}, "goals.minimize", "Under [values]"),
        ({"values.a": 1, "a": 2}, "inputs.a", "values.a"),
        ({"site.duty": ["casing"]}, "site.duty", "no input, own value or output"),
    ],
)
def test_a_bad_rule_is_refused(changes, key, words):
    error = refusal(changes)
    assert error.key == key
    assert words in str(error)


PIECES = st.sampled_from(
    [
        *"+-*/^(),[]. 02",
        "1.5",
        "1e308",
        "3 mm",
        "5 K",
        "20 degC",
        "[1 W/(m*K)]",
        "°",
        "%",
        "kg",
        "'",
        "\n",
        "²",
        "area",
        "mass",
        "x",
        "pi",
        "shell_temperature",
        THICKNESS,
        "min(",
        "sqrt(",
        "round(",
        "^10",
        "^-0.5",
    ]
)
OPERANDS = st.sampled_from(["0", "2", "-1.5", "1e300", "3 mm", "5 K", "20 degC", "area", "mass", "price_per_kwh"])
SOUND = st.recursive(
    OPERANDS,
    lambda inner: (
        st.builds("({} {} {})".format, inner, st.sampled_from("+-*//**"), inner)
        | st.builds("{}({})".format, st.sampled_from(["abs", "sqrt", "ceil", "round", "-"]), inner)
        | st.builds("({})^{}".format, inner, st.sampled_from(["10", "-1", "0.5", "(1/3)", "0"]))
    ),
    max_leaves=6,
)


@settings(max_examples=max(150, settings().max_examples))
@given(st.text(max_size=30) | st.lists(PIECES, max_size=9).map("".join) | SOUND, st.sampled_from(["values.x", "area"]))
def test_any_text_gives_a_value_or_a_clear_refusal(text, path):
    try:
        design = Design(changed(BASE, {path: {"formula": text}}))
    except InputError as error:
        assert error.key.removeprefix("inputs.").startswith(path) or "TOML" in error.cause
        assert error.fix
    else:
        assert math.isfinite(design.evaluation[path][0])
        assert design.study.unit(path).label() is not None
        assert any(step.source == "The study's own formula" for step in design.details.steps)


def test_a_design_whose_formula_fails_is_infeasible_by_how_far_it_misses():
    study = study_with({THICKNESS: {"formula": "150 mm - layers.1.thickness"}, "limits": None}, SEARCH)
    rows = np.zeros((10, 3))
    rows[:, 1] = np.arange(10)
    evaluation = evaluate_rows(study, rows)
    missed = evaluation.violations["formulas_defined"]
    assert (missed[:5] <= 0).all()
    assert (np.diff(missed[4:]) > 0).all()
    assert not evaluation.feasible[5:].any()
    np.testing.assert_array_equal(evaluation[THICKNESS][:5], [0.09, 0.07, 0.05, 0.03, 0.01])
    for row, violation in zip(rows, evaluation.violation, strict=True):
        assert Design(study, row).evaluation.violation[0] == pytest.approx(violation)


def test_a_variable_that_a_formula_uses_is_never_unused():
    changes = {"layers.3": {"material": {"same_as": "layers.2.material"}, "thickness": "20 mm"}}
    without_second_layer = np.array([[0.0, 5, 2, 0]])
    assert evaluate_rows(read_study(SEARCH), without_second_layer).unused[0, 2]
    assert not evaluate_rows(study_with(changes, SEARCH), without_second_layer).unused[0, 2]


def test_a_whole_list_may_be_the_same_as_another():
    box = {"geometry": "box", "area": None, "length": "1 m", "width": {"same_as": "length"}, "height": "0.5 m"}
    roof = [{"material": "ifb-26", "thickness": {"formula": "2 * layers.1.thickness"}}]
    design = Design(study_with({**box, "roof_layers": roof, "floor_layers": {"same_as": "roof_layers"}}))
    assert design.outputs["outer_height"] == pytest.approx(0.5 + 4 * 0.114)
    assert design.outputs["outer_width"] == pytest.approx(1.328)
    assert "formula" in design.as_study_text()


@pytest.mark.parametrize(
    ("shape", "sizes"),
    [
        ({"geometry": "box", "width": "1 m", "height": "1 m", "door_layers": "thin"}, (1.214, 1.328, 1.328, None)),
        ({"geometry": "capped-cylinder", "diameter": "1 m", "roof_layers": "thin"}, (1.214, None, None, 1.328)),
        ({"geometry": "cylinder", "diameter": "1 m"}, (1.0, None, None, 1.328)),
    ],
)
def test_outer_sizes_count_the_layers_of_each_face(shape, sizes):
    thin = [{"material": "ifb-26", "thickness": "50 mm"}]
    changes = {"area": None, "length": "1 m"} | {key: thin if each == "thin" else each for key, each in shape.items()}
    outputs = Design(study_with(changes)).outputs
    assert [outputs.get(f"outer_{size}") for size in ("length", "width", "height", "diameter")] == pytest.approx(sizes)


def test_an_own_value_stands_among_the_outputs_with_its_unit_and_its_mark(furnace):
    changes = {
        "values.per_area": {"formula": "capital_cost / area", "unit": "USD/ft^2", "label": "[bold]Per foot"},
        "values.twice": {"formula": "2 * area"},
        "values.mass": "5 lb",
        "limits.values.per_area.max": "1000 USD/m^2",
    }
    file = written(with_changes(WALL, changes, "wall.toml"))
    form = furnace("evaluate", file, "--json").json
    assert form["outputs"]["values.per_area"] == {
        "value": pytest.approx(form["outputs"]["capital_cost"]["value"] / 2),
        "unit": "1/m^2",
    }
    assert form["outputs"]["values.mass"]["value"] == pytest.approx(2.26796185)
    assert "values.per_area" in form["estimates"]
    assert "values.twice" not in form["estimates"]
    assert any("means the own value" in warning for warning in form["warnings"])
    printed = furnace("evaluate", file).out
    assert "[bold]Per foot" in printed
    assert "$/ft²" in printed


def test_a_difference_stays_one_when_its_design_is_written_in_us_units():
    margin = {"values.margin": {"min": "10 K", "max": "50 K", "label": "Margin"}}
    study = study_with({**margin, "hot_face_temperature": {"formula": "1000 degC + margin"}})
    with display_system("us"):
        text = Design(study, np.ones(1)).as_study_text()
    again = read_study(text)
    assert Design(again).evaluation["hot_face_temperature"][0] == pytest.approx(1323.15)
    assert again.model.labels == {"values.margin": "Margin"}


@pytest.mark.parametrize("new", ["90 degF", "90 °F", "50 degC", {"min": "90 degF", "max": "100 degF"}])
def test_a_difference_that_is_typed_in_degrees_is_still_shown_in_the_readers_units(new):
    study = study_with({"values.margin": "30 K", "hot_face_temperature": {"formula": "1000 degC + margin"}})
    study = changed(study, {"values.margin": new})
    assert Design(study, np.zeros(len(study.variables))).outputs["values.margin"] == pytest.approx(50)
    assert [study.unit("values.margin").label(system) for system in ("si", "us")] == ["K", "°F"]


def test_money_in_another_currency_draws_a_warning():
    changes = {"fixed_cost": {"formula": "100 EUR"}, "values.x": {"formula": "capital_cost", "unit": "EUR"}}
    warned = [text.partition(":")[0] for text in study_with(changes).warnings if "not converted" in text]
    assert sorted(warned) == ["inputs.fixed_cost", "values.x.unit"]
    assert not study_with(changes | {"site": {"currency": "EUR", "exchange_rate": 0.9}}).warnings


def test_a_study_whose_formula_always_fails_is_told_so(furnace):
    box = {"geometry": "box", "area": None, "width": "1 m", "height": "1 m", "length": {"formula": "casing - 2 * wall"}}
    own = {"values.casing": "400 mm", "values.wall": {"choose": ["200 mm", "250 mm"]}, "goals.minimize": ["heat_loss"]}
    written(with_changes(WALL, box | own, ""), "small.toml")
    outcome = furnace("run", "small.toml")
    said = " ".join((outcome.out + outcome.err).split())
    assert outcome.status == 3
    assert 'usable value. In the closest, inputs.length: "casing - 2 * wall" gives 0 mm' in said
    assert "raise values.casing" in said


def test_a_path_on_the_command_line_may_be_quoted_and_a_result_cannot_be_swept(furnace):
    written(with_changes(WALL, {"values.x": {"formula": "2 * mass"}}, ""), "own.toml")
    assert "Not feasible" in furnace("evaluate", "own.toml", "--set", 'limits."values.x".max=1 kg').out
    assert "it is a result" in furnace("sweep", "own.toml", "--vary", "values.x").err


def test_the_steps_show_a_formula_with_its_numbers():
    design = Design(study_with({"values.wall": "200 mm", THICKNESS: {"formula": "wall - layers.1.thickness"}}))
    assert design.details.steps[0].formula == "wall - layers.1.thickness = 200 mm - 114 mm"
    assert design.details.steps[0].values[0][1].value == 0.086


def test_a_question_sets_an_own_value():
    changes = {
        "values.wall": {"value": "200 mm", "label": "Wall"},
        THICKNESS: {"formula": "wall - layers.1.thickness"},
        "questions.wall": {"label": "How thick", "sets": "values.wall"},
    }
    study = answered(study_with(changes), {"wall": "10 in"})
    assert Design(study).outputs["total_thickness"] == pytest.approx(0.254)


def test_uncertainty_and_sweeps_pass_through_formulas(furnace):
    changes = {"values.Wall": "200 mm", THICKNESS: {"formula": "Wall - layers.1.thickness"}}
    spreads = {f"uncertainty.{path}.plus_minus": "10 mm" for path in ("values.Wall", THICKNESS)}

    study = study_with(changes | spreads)
    (sampled,) = Samples(study, study.uncertainty, 256, 0, REPORT).evaluate(Design(study).evaluation.inputs, 0, 256)
    assert sampled["total_thickness"].std() == pytest.approx(0.01 * math.sqrt(2 / 3), rel=0.03)
    file = written(with_changes(WALL, changes, "wall.toml"))
    assert "300 mm" in furnace("sweep", file, "--vary", "values.Wall=200 mm,300 mm").out


def test_the_fingerprint_follows_what_a_formula_computes():
    first, spaced, other = (
        fingerprint(study_with({THICKNESS: {"formula": f"{wall} layers.1.thickness"}}, SEARCH))
        for wall in ("300 mm -", "0.3m-", "310 mm -")
    )
    assert first == spaced
    assert first != other


def test_a_study_without_rules_has_the_plain_model_and_loads_no_parser():
    assert type(BASE.model).__name__ == "Model"
    program = (
        "import sys; from studies.study_file import load_study; "
        "load_study('kiln-wall', probed=False); sys.exit('lark' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program], cwd=Path(ROOT)).returncode == 0
