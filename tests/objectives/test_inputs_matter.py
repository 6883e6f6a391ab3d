"""An input never vanishes: changing it changes a result, or it draws a warning or a refusal that names it.

The designs come from each model's declarations, so a new input is tested from the start. `CONTRACT_VARIANTS=300` makes
the test long.
"""

import re
from dataclasses import replace

import numpy as np
import pytest

from objectives.contract import Flag, Number, Option, Reference
from objectives.contract.fields import generic
from objectives.contract.ignored import ignored_inputs
from objectives.errors import InputError
from objectives.registry import built_in_names, get_model
from studies.study_file import load_study, read_study
from tests.support.batches import allowed_ids
from tests.support.changed_cases import case_design
from tests.support.variants import cases_of, evaluate, variants_of, with_changes

THRESHOLDS = {
    "give_up_rate": "it acts only on a furnace that stalls",
    "waste_fraction|piece_thickness": "counts are rounded up to whole pieces",
    "cycle.start|cycle.idle_time": "a lining may be cold again before the next firing",
    "bends|[a-z_]+line.diameter": "bends, and the handbook's pipe of no length, resist only a viscous flow",
    "barriers.N.[a-z_]+": "a cold metal passes so little gas that it is lost in the rounding of a sum",
    "runs_along|mounting|duty|wiring_code": "two words may give the same tightest limit, or the same breaker",
    "lead_length": "separate leads are not priced, so the length only goes to the build sheet",
    "load.material": "with all its figures given, it only tells whether a firing that reaches a cone reports it",
    "uniformity.allowance": "it moves furnace_class only across the bound of a class",
    "uniformity.tolerance": "outside a tube it only places the limits in the plot of the readings",
    "gas": "two gases may be rated alike, and meet no resistance in a line of no length",
}
"""Inputs that may change nothing in a design, since they act only beyond a point that it need not reach."""
IN_A_ROUGH_WIND = "air_flow|orientation|axis|height|method"
"""The greater of two coefficients holds: that of a rough wind, or that of the still air, which these shape."""


def is_threshold(path, inputs):
    is_rough = any(key.endswith("air_flow") and word == "rough" for key, word in inputs.values.items())
    patterns = [*THRESHOLDS, IN_A_ROUGH_WIND] if is_rough else THRESHOLDS
    return any(re.search(rf"(^|\.)({pattern})$", generic(path)) for pattern in patterns)


def other_values(field, value, random):
    """A near value first, and then far ones."""
    if isinstance(field, Number) and isinstance(value, float):
        low, high = field.bounds
        near = value + 1 if field.integer else 1.03 * value or 1e-3 * high
        numbers = np.clip([near, value / 3, 3 * value, 0.9 * value, *field.usual, low, high], low, high)
        values = (np.rint(numbers) if field.integer else numbers).tolist()
    elif isinstance(field, Option | Reference):
        values = random.permutation(field.words if isinstance(field, Option) else allowed_ids(field))[:12].tolist()
    else:
        values = [False, True] if isinstance(field, Flag) else []
    return [each for each in dict.fromkeys(values) if each != value]


def effective(model, inputs, changes):
    """The paths whose change moves an output or a limit, and those whose change is refused."""
    if not changes:
        return set(), set()
    batch = with_changes(inputs, changes)
    try:
        result = evaluate(model, batch)
    except InputError:
        if len(changes) == 1:
            return set(), {changes[0][0]}
        first, second = (effective(model, inputs, half) for half in (changes[::2], changes[1::2]))
        return first[0] | second[0], first[1] | second[1]
    limits = [(check.violation() > -np.inf, (check.value, check.min, check.max)) for check in result.checks.values()]
    figures = (np.where(applies, figure, np.nan) for applies, figures in limits for figure in figures)
    # An output that only repeats its input is no effect.
    own = {name: each for name, each in result.outputs.items() if not np.array_equal(each, batch.values.get(name))}
    # A layer of no thickness has 0 pieces, or no count if its material is not sold in pieces. That is the same.
    outputs = (
        np.nan_to_num(each) if re.search(r"\.(piece|order)_count$", name) else each for name, each in own.items()
    )
    table = np.array([*outputs, *figures])
    moved = ~np.isclose(table[:, 1:], table[:, :1], rtol=1e-11, atol=0, equal_nan=True).all(axis=0)
    refused = np.any([np.zeros(result.size), *(each.where for each in result.rejections)], axis=0)[1:]
    paths = np.array([path for path, _ in changes])
    return set(paths[moved & ~refused].tolist()), set(paths[refused].tolist())


def is_named(path, result):
    """Whether a warning names the input, or the item of a list that it belongs to."""
    for remark in result.warnings:
        own = path.removeprefix(f"{remark.key}.")
        names = {own, *re.findall(r"^.*\.\d+(?=\.)", own)}
        if any(re.search(rf"(?<![\w.]){re.escape(name)}(?!\w|\.\w)", remark.text(0)) for name in names):
            return True
    return False


def check_design(model, inputs, result, random):
    """Returns the inputs that vanish, and those that are said to be ignored although they have an effect."""
    ignored = ignored_inputs(model, inputs, result)
    left = {
        path: others
        for path, value in inputs.values.items()
        if (others := other_values(model.field(path), value, random))
    }
    said_ignored = {path for path in left if any(f"{path}.".startswith(f"{other}.") for other in ignored)}
    wrongly_said = set()
    for stage in (slice(1), slice(1, None)):
        moved, refused = effective(model, inputs, [(path, value) for path in left for value in left[path][stage]])
        wrongly_said |= moved & said_ignored
        left = {path: others for path, others in left.items() if path not in moved | refused | said_ignored}
    excused = {path for path in left if is_threshold(path, inputs) or is_named(path, result)}
    return left.keys() - excused, wrongly_said


def runs_to_its_end(result):
    """A design that stops short, or whose part cannot exist, says so. Its later steps can have no effect."""
    stops = ("converged", "peak_temperature", "mirror_size", "form")
    broken = [name for name, check in result.checks.items() if check.violation()[0] > 0]
    return not result.unreached and not any(name.rpartition(".")[2] in stops for name in broken)


@pytest.mark.parametrize("name", built_in_names())
def test_an_input_never_vanishes(name):
    model, random = get_model(name), np.random.default_rng(2)
    designs = [(inputs, result) for inputs, result in variants_of(model) if runs_to_its_end(result)]
    assert len(designs) >= 8
    for inputs, result in designs:
        vanishing, wrongly_said = check_design(model, inputs, result, random)
        assert vanishing == set(), inputs.values
        assert wrongly_said == set(), inputs.values


def test_an_input_that_a_model_drops_is_found():
    lining = get_model("lining")
    model = replace(lining, compute=lambda inputs: lining.compute(inputs.with_values({"price_per_kwh": 0.1})))
    inputs = replace(cases_of(lining)[0].with_values({"price_per_kwh": 0.2}), is_probe=True)
    assert check_design(model, inputs, evaluate(model, inputs), np.random.default_rng(0)) == ({"price_per_kwh"}, set())


@pytest.mark.parametrize(
    ("case", "changes", "warning"),
    [
        (
            "lining/cubical-furnace",
            {"air_speed": "2 m/s"},
            "inputs.air_speed is ignored, because outer_temperature replaces the computed convection and radiation.",
        ),
        (
            "resistance-furnace/pusher-tunnel",
            {"lining__hot_face_emissivity": 0.5},
            "inputs.lining.hot_face_emissivity is ignored, because the first layer is not a gap.",
        ),
        (
            "resistance-furnace/pusher-tunnel",
            {"load__material": "stoneware"},
            "inputs.load.material is ignored, because all its figures are given beside it.",
        ),
    ],
)
def test_a_study_warns_of_an_ignored_input_with_the_reason(case, changes, warning):
    assert warning in case_design(case, **changes).warnings


@pytest.mark.parametrize(("speeds", "warns"), [(["0 m/s", "2 m/s"], False), (["0 m/s"], True)])
def test_a_search_warns_only_of_an_input_that_none_of_its_designs_uses(speeds, warns):
    study = load_study("kiln-wall", {"air_flow": "rough", "air_speed": {"choose": speeds}})
    assert ("inputs.air_flow is ignored, because air_speed is 0." in study.warnings) == warns


@pytest.mark.parametrize(("material", "warns"), [("ifb-23", False), ({"choose": ["ifb-23", "ifb-26"]}, True)])
def test_a_layer_of_no_thickness_draws_a_warning_only_in_a_search(material, warns):
    layers = [{"material": "ifb-26", "thickness": "230 mm"}, {"material": material, "thickness": "0 mm"}]
    warnings = load_study("kiln-wall", {"layers": layers}).warnings
    assert any("layers.2.material is ignored" in text for text in warnings) == warns


@pytest.mark.parametrize(
    ("lines", "path"),
    [
        (
            'surfaces = [{ area = "10 m^2", outgassing_rate = "4e-5 Pa*m/s" }]\n'
            'bake = { temperature = "100 degC", time = "20 h" }\noutgassing_time = "2 h"\nallowed_time = "1 h"',
            "outgassing_time",
        ),
        (
            'backing_pump = "edwards-rv12"\nhigh_vacuum_pump = "pfeiffer-hipace700"\nballast_time = "5 min"',
            "ballast_time",
        ),
    ],
)
def test_a_vacuum_system_warns_of_a_time_that_cannot_matter(lines, path):
    study = read_study(f'model = "vacuum"\n[inputs]\nchamber_volume = "1 m^3"\ntarget_pressure = "1 Pa"\n{lines}')
    assert any(text.startswith(f"inputs.{path} is ignored") for text in study.warnings)
