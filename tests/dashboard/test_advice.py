"""Pins, analyses and logs are about the design that the user means. No browser is needed."""

import html
import json
import re
import shutil
from pathlib import Path
from urllib.parse import urlencode

import pytest

import explorer
from studies.analysis.logs import write_trace
from studies.analysis.run_comparison import compare
from studies.runs.notes import Pin, changing_notes, read_notes
from studies.runs.pick_design import one_design
from studies.runs.run import open_run
from studies.study_file import read_study

RUN = "folder=runs/wall"
SAMPLES = Path(__file__).parents[1] / "studies/runs/samples"
OWN_WALL = b"""
model = "lining"
[inputs]
hot_face_temperature = "900 degC"
layers = [{ material = "ifb-25", thickness = "230 mm" }]
"""


def part(client, name, query, **keys):
    return html.unescape(client.get(f"/parts/{name}?{query}&{urlencode(keys)}").json[name])


def act(client, name, query=RUN, **asked):
    return client.post(f"/actions/{name}?{query}", json=asked).json


def names(client):
    return re.findall(r'Name of pin \d" value="(.*?)"', part(client, "compare", RUN))


def test_pins_are_named_by_the_numbers_that_their_designs_have_now(client, wall):
    """The stored names are those of format 1, from before a further search changed the numbers."""
    run = open_run(wall)
    first, second = (run.design(number).written_inputs("si") for number in (7, 20))
    gone = first | {"layers.3.thickness": "33 mm"}
    pins = [{"label": "Design 20", "inputs": inputs} for inputs in (first, second, gone)]
    (wall / "notes.json").write_text(json.dumps({"format": 1, "note": "", "pins": pins}))
    assert names(client) == ["Design 7", "Design 20", "Design off the front"]
    assert [each.label for each in compare(run).candidates] == names(client)


def test_no_two_pins_share_a_name_and_none_is_without_one(client, wall):
    for thickness in ("33 mm", "34 mm"):
        act(client, "pin", f"{RUN}&design=3&set.layers.3.thickness={thickness}")
    assert names(client) == ["Design 3, changed", "Design 3, changed (2)"]
    id = read_notes(wall).pins[1].id
    assert "needs a name" in act(client, "note", pin=id, label=True, value="  ")["error"]
    assert "another pin" in act(client, "note", pin=id, label=True, value="design 3, changed")["error"]
    act(client, "note", pin=id, label=True, value="Thin")
    assert names(client) == ["Design 3, changed", "Thin"]


def test_a_pin_draws_no_warning_about_the_material_of_a_layer_that_it_leaves_out(client):
    act(client, "pin", f"{RUN}&design=3&set.layers.3.thickness=0 mm")
    assert "is ignored" not in part(client, "compare", RUN)


def test_a_new_run_says_where_the_pins_stayed(client, wall):
    shutil.copytree(wall, "runs/edited")
    act(client, "pin")
    assert "runs/wall</a> has 1 pin." in part(client, "compare", "folder=runs/edited")


def test_the_emission_factor_is_kept_with_the_pins(client, wall):
    for number in (1, 2):
        act(client, "pin", f"{RUN}&design={number}")
    act(client, "note", value="0.05", unit="kg/kWh")
    assert "error" in act(client, "note", value="a lot", unit="kg/kWh")
    assert "at 0.05 kg/kWh" in part(client, "compare", RUN)
    assert "at 0.05 kg/kWh" in client.get(f"/downloads/comparison.html?{RUN}").text
    assert compare(open_run(wall)).emission_factor == pytest.approx(0.05 / 3.6e6)
    assert "at 0.2 kg/kWh" in part(client, "compare", RUN, co2="200 g/kWh")


def test_a_payback_on_materials_alone_asks_for_the_costs_of_the_work(client, wall):
    act(client, "pin", f"{RUN}&design=141", present=True)
    act(client, "pin", f"{RUN}&design=1")
    assert "The outlay is materials alone" in part(client, "compare", RUN)
    before = compare(open_run(wall)).paybacks[1].outlay
    assert "error" in act(client, "note", RUN, cost="fixed_cost", value="a lot")
    assert "error" in act(client, "note", RUN, cost="area", value="2")
    act(client, "note", RUN, cost="fixed_cost", value="$1,500")
    assert compare(open_run(wall)).paybacks[1].outlay == pytest.approx(before + 1500)
    assert "materials alone" not in part(client, "compare", RUN)
    act(client, "note", RUN, cost="fixed_cost", value="")
    assert compare(open_run(wall)).paybacks[1].outlay == before


def test_notes_of_format_2_open_whole(client, wall):
    shutil.copy(SAMPLES / "notes-2.json", wall / "notes.json")
    stored = json.loads((wall / "notes.json").read_text(encoding="utf-8"))
    with changing_notes(wall) as notes:
        assert notes.pins == [Pin(**each) for each in stored["pins"]]
        assert (notes.note, notes.emission_factor) == ("Піч № 2", "380 g/kWh")
    assert names(client)[0] == "Present furnace"


def test_a_material_has_one_colour_in_all_columns(client):
    for number in (1, 40, 100, 141):
        act(client, "pin", f"{RUN}&design={number}")
    for page in (part(client, "compare", RUN), client.get(f"/downloads/comparison.html?{RUN}").text):
        fills = set(re.findall(r'fill="(#\w+)"[^>]*><title>(.*?)</title>', page))
        assert len(fills) == len({name for _, name in fills}) == len({colour for colour, _ in fills}) > 4


def test_the_report_of_a_design_has_the_note_of_its_run(wall):
    with changing_notes(wall) as notes:
        notes.note = "For <b>bay 2</b>"
    explorer.report(wall, "wall.html")
    assert "For &lt;b&gt;bay 2" in Path("wall.html").read_text(encoding="utf-8")
    (wall / "notes.json").write_text("{")
    explorer.report(wall, "wall.html")
    assert "note cannot be read" in Path("wall.html").read_text(encoding="utf-8")


def test_the_analyses_take_the_what_if(client):
    thin = {"set.layers.3.thickness": "0 mm", "set.layers.2.thickness": "0 mm", "question": "uncertainty"}
    chance = r"all together</td><td></td><td>~?([\d.]+) %"
    stored, changed = (part(client, "analysis", RUN, **keys) for keys in ({"question": "uncertainty"}, thin))
    assert float(re.search(chance, stored)[1]) > 50
    assert float(re.search(chance, changed)[1]) == 0
    assert ", changed" in changed


def test_bare_numbers_of_a_sweep_keep_the_unit_that_they_were_typed_in(client):
    keys = {"question": "sweep", "sweep.x": "layers.3.thickness", "sweep.x-values": "20..200"}
    assert 'value="20..200 mm"' in part(client, "analysis", RUN, **keys)
    in_inches = part(client, "analysis", RUN, units="us", **keys, **{"sweep.x-unit": "mm"})
    assert 'role="alert"' not in in_inches
    assert "7.874" in in_inches


def test_an_uploaded_wall_is_analysed_and_calibrated(client, wall):
    client.post(f"/uploads/present?{RUN}&name=own.toml", data=OWN_WALL)
    own = f"{RUN}&pin={read_notes(wall).pins[0].id}"
    assert f'href="/design?{own}"' in part(client, "compare", RUN)
    assert "230 mm" in part(client, "analysis", own, question="tornado")
    assert "≤ 80 °C" in part(client, "analysis", own, question="uncertainty")
    keys = {"tab": "analyse", "adjust": "materials.ifb-25.conductivity", "measured": "heat_loss [W]\n1000"}
    text = client.get(f"/downloads/calibrated.toml?{own}&{urlencode(keys)}").text
    assert explorer.evaluate(explorer.parse_study(text)).outputs["heat_loss"] == pytest.approx(1000, rel=1e-4)


@pytest.fixture(scope="module")
def fired(tmp_path_factory):
    """A small kiln with or without a blanket, and the log of the bare one with a leak of 1 W/(m² K)."""
    folder = tmp_path_factory.mktemp("fired")
    study = explorer.parse_study("""
model = "resistance-furnace"
goals.minimize = ["capital_cost", "firing_energy"]
[inputs]
operation = "schedule"
available_power = "3 kW"
schedule = [{ to = "700 degC", hold = "30 min" }]
[inputs.lining]
length = "250 mm"
width = "250 mm"
height = "250 mm"
layers = [
    { material = "ifb-23", thickness = "64 mm" },
    { material = "ceramic-fibre-blanket-128", thickness = { choose = ["0 mm", "13 mm", "50 mm"] } },
]
""")
    explorer.run(study, out=folder / "kiln")
    write_trace(one_design(folder / "kiln", 1, {"leak_coefficient": "1 W/(m^2*K)"}), folder / "log.csv", "si")
    return folder


def upload_log(client, fired, content):
    shutil.copytree(fired / "kiln", "runs/kiln")
    key = client.post("/uploads/log?folder=runs/kiln&name=log.csv", data=content).json["replace"]["log"]
    return f"folder=runs/kiln&log={key}"


def test_a_log_is_fitted_to_the_design_that_was_fired_and_the_study_keeps_its_ranges(client, fired):
    asked = part(client, "sheet", upload_log(client, fired, (fired / "log.csv").read_bytes()))
    assert "Which design was fired?" in asked
    query = re.search(r'href="/run\?([^"]*)">It was Design 1', asked)[1]
    whole, one = (
        read_study(client.get(f"/downloads/{name}.toml?{query}").text) for name in ("calibrated", "calibrated-design")
    )
    assert [variable.path for variable in whole.variables] == ["lining.layers.2.thickness"]
    assert not one.variables
    assert whole.fixed["leak_coefficient"] == pytest.approx(1, rel=0.05)


def test_the_columns_of_a_log_are_picked_from_a_list_or_pasted_from_its_message(client, fired):
    query = upload_log(client, fired, b"time,temperature [degC]\n0,20\n10,200\n20,350\n30,460\n")
    refused = part(client, "sheet", query)
    assert "--column" not in refused
    advice = re.search(r'("time=.*?") under Columns', refused)[1]
    assert '<option value="time=time">time</option>' in refused
    assert '<option value="time=time [min]">min</option>' in part(client, "sheet", query, columns="time=time")
    for pasted in (advice, f"--column {advice}", "time=time [min]"):
        assert "root mean square miss" in part(client, "sheet", query, columns=pasted)
