"""The heater as a study file meets it: limits, warnings, bad input and the sheets."""

import json
import math

import numpy as np
import pytest

from objectives.contract import get_table
from objectives.errors import InputError
from objectives.models.heater.forms import FORMS
from studies.problem.evaluation import evaluate_rows
from studies.study_file import read_study
from tests.support.batches import design_of

ROOM = """
model = "heater"
[inputs]
load_temperature = "950 degC"
wall_area = "1 m^2"
"""
SUPPLY = ROOM + 'power = "4 kW"\nvoltage = "240 V"\n'
COIL = SUPPLY + 'wire_size = "awg-13"\n'
RIBBON = SUPPLY + 'form = "ribbon-zigzag"\nribbon_thickness = "0.5 mm"\n'
RODS = ROOM + 'power = "4 kW"\nform = "sic-rod"\nelement = "kns-25-540"\nbranches = 2\n'
OWN_ROD = """
[elements.rod]
alloy = "sic"
diameter = "20 mm"
hot_length = "300 mm"
lead_length = "200 mm"
lead_diameter = "20 mm"
price_per_piece = 50
"""


@pytest.mark.parametrize(
    ("text", "changes", "broken"),
    [
        (COIL, {}, set()),
        (RODS, {}, set()),
        (COIL, {"load_temperature": "1300 degC"}, {"element_temperature", "surface_load", "maker_surface_load"}),
        (COIL, {"alloy": "molybdenum", "voltage": "60 V"}, {"atmosphere"}),
        (COIL, {"alloy": "graphite", "atmosphere": "argon"}, {"form"}),
        (RODS, {"element": "dm-400-400"}, {"form"}),
        (COIL, {"wall_area": "0.05 m^2"}, {"wall_coverage"}),
        (COIL, {"pitch_ratio": 5.5}, {"pitch_ratio"}),
        (COIL, {"pitch_ratio": 0.8}, {"pitch_ratio", "element_temperature", "surface_load"}),
        (COIL, {"coil_ratio": 9}, {"coil_ratio"}),
        (COIL, {"coil_ratio": 9, "form": "spiral-tube"}, set()),
        (COIL, {"form": "wire-zigzag"}, {"section"}),
        (RIBBON, {"ribbon_width": "5 mm"}, set()),
        (RIBBON, {"ribbon_width": "2.4 mm", "zigzag_height": "100 mm"}, {"section", "maker_surface_load"}),
        (RIBBON, {"ribbon_width": "11 mm", "wall_area": "3 m^2"}, {"section"}),
        (RIBBON, {"ribbon_width": "5 mm", "zigzag_height": "300 mm"}, {"zigzag_height"}),
    ],
)
def test_what_does_not_suit_breaks_its_limit(text, changes, broken):
    assert {limit.name for limit in design_of(text, **changes).limits if not limit.ok} == broken


def test_a_ceramic_as_wire_is_infeasible_with_a_finite_cost():
    design = design_of(COIL, alloy="mosi2")
    assert "form" in {limit.name for limit in design.limits if not limit.ok}
    assert math.isfinite(design.outputs["cost"])


@pytest.mark.parametrize(
    ("text", "changes", "words"),
    [
        (COIL, {"load_temperature": "400 degC"}, "convection"),
        (COIL, {"load_area": "0.2 m^2"}, "under 0.3 of wall_area"),
        (COIL, {"wire_size": "awg-20"}, "Wire under 1 mm"),
        (COIL, {"atmosphere": "vacuum"}, "glow discharge"),
        (COIL, {"load_temperature": "1100 degC"}, "brittle"),
        (COIL, {"atmosphere": "hydrogen"}, "oxidise"),
        (COIL, {"alloy": "platinum"}, "placeholder"),
        (COIL, {"alloy": "tungsten"}, "vacuum, argon, hydrogen"),
        (RODS, {}, "transformer"),
        (RODS, {"form": "mosi2-u", "element": "dm-400-400"}, "new MoSi2"),
    ],
)
def test_warning(text, changes, words):
    assert words in " ".join(design_of(text, **changes).warnings)


def test_a_mild_design_draws_no_warning():
    assert not design_of(COIL, load_temperature="650 degC").warnings


@pytest.mark.parametrize(
    ("text", "key"),
    [
        (COIL.replace('power = "4 kW"', ""), "inputs.power"),
        (RODS.replace('power = "4 kW"', 'element_length = "1 m"'), "inputs.power"),
        (COIL + 'element_length = "20 m"', "inputs.element_length"),
        (COIL.replace('voltage = "240 V"', ""), "inputs.voltage"),
        (SUPPLY, "inputs.wire_size"),
        (COIL + 'wire_diameter = "2 mm"', "inputs.wire_diameter"),
        (SUPPLY + 'wire_size = "ribbon-2x20mm"', "inputs.wire_size"),
        (RIBBON, "inputs.ribbon_width"),
        (RIBBON + 'ribbon_size = "ribbon-2x20mm"', "inputs.ribbon_thickness"),
        (SUPPLY + 'form = "sic-rod"', "inputs.element"),
        (RODS.replace("kns-25-540", "rod") + OWN_ROD, "inputs.element"),
        (RODS + OWN_ROD + 'min_resistance = "1 ohm"', "elements.rod.max_resistance"),
        (RODS + OWN_ROD + 'min_resistance = "2 ohm"\nmax_resistance = "1 ohm"', "elements.rod.min_resistance"),
        (COIL + '[alloys.own]\nlike = "kanthal-a1"\nmax_temperature = "1100 degC"', "alloys.own.max_temperature"),
    ],
)
def test_bad_input_names_its_key(text, key):
    with pytest.raises(InputError) as caught:
        read_study(text)
    assert caught.value.key == key
    assert caught.value.fix


def test_patterns_find_what_can_stand_there_in_order():
    text = SUPPLY + 'wire_size = { choose = ["*"] }\nalloy = { choose = ["*"] }\n[goals]\nminimize = ["cost"]'
    choices = {variable.path: variable.options for variable in read_study(text).variables}
    diameters = [get_table("sizes").built_in[id].values["diameter"] for id in choices["wire_size"]]
    assert diameters == sorted(diameters) and len(diameters) > 70
    assert "tungsten" in choices["alloy"] and not {"sic", "mosi2"} & set(choices["alloy"])


def test_one_search_spans_all_forms():
    choices = {"form": list(FORMS), "wire_size": ["wire-*"], "ribbon_size": ["*"], "element": ["*"], "alloy": ["*"]}
    lines = [f"{path} = {{ choose = {json.dumps(ids)} }}" for path, ids in choices.items()]
    text = SUPPLY.replace("4 kW", "20 kW").replace("1 m^2", "4 m^2") + "branches = { min = 1, max = 12 }\n"
    text += 'mandrel_diameter = { min = "8 mm", max = "40 mm" }\n'
    study = read_study(text + "\n".join(lines) + '\n[goals]\nminimize = ["cost"]')
    rows = study.space.sample(4000, np.random.default_rng(0))
    evaluation = evaluate_rows(study, rows)
    assert np.isfinite(evaluation.goals).all()
    assert len(set(evaluation.inputs.words("form").index[evaluation.feasible])) == len(FORMS)


def sheet_of(design):
    return {item: getattr(value, "value", value) for item, value, _ in design.details.sheets[0].rows}


def test_a_coil_wound_from_the_sheet_has_its_length_and_resistance():
    sheet = sheet_of(design_of(COIL, elements_in_series=2, branches=3, lead_length="200 mm"))
    wire = 0.127e-3 * 92 ** (23 / 39)
    around = math.pi * (sheet["Mandrel diameter"] + wire)
    assert sheet["Turns on the mandrel"] * math.hypot(around, wire) == pytest.approx(sheet["Heated length"], rel=1e-3)
    assert sheet["Turns on the mandrel"] * wire == pytest.approx(sheet["Close-wound length"], rel=1e-3)
    stretched = math.hypot(sheet["Turns when stretched"] * around, sheet["Stretched length"])
    assert stretched == pytest.approx(sheet["Heated length"], rel=1e-3)
    assert sheet["Cut length"] - sheet["Heated length"] == pytest.approx(2 * 3 * 0.2)
    ohms_per_metre = 1.45e-6 / (math.pi / 4 * wire**2)
    metered = ohms_per_metre * (sheet["Heated length"] + 2 * 0.2 / 3)
    assert sheet["The same with its leads"] == pytest.approx(metered, rel=1e-4)
    assert sheet["Cold resistance at the terminals"] == pytest.approx(metered * 2 / 3, rel=1e-4)
    assert sheet["Wiring"] == "3 parallel branches of 2 in series"


def test_thick_wire_gets_rods_for_leads():
    design = design_of(COIL, wire_size="wire-5mm", voltage="60 V")
    assert design.outputs["cut_length"] == design.outputs["element_length"]
    assert design.details.sheets[1].rows[1][1].startswith("8.66 mm rod of Cr23Ni13")
