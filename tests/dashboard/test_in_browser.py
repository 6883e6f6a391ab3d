"""The dashboard as a user drives it."""

import re
import shutil
from pathlib import Path

import pytest

from objectives.registry import built_in_names
from objectives.units import LENGTH, POWER, show
from studies.designs.design import Design
from studies.designs.payback import payback
from studies.runs.notes import read_notes
from studies.runs.run import open_run
from studies.study_file import changed, load_study
from studies.wording import reading, rough, summary_lines
from tests.dashboard.browser import download, drag_box, enter, point_of
from tests.support.command import ROOT

expect = pytest.importorskip("playwright.sync_api").expect
MARKUP = '<img src=x onerror="alert(1)"><b>bold</b>'


def set_up(page, server, example):
    page.goto(server.url)
    page.locator(f"details:has([data-example={example}]) > summary").click()
    page.locator(f"[data-example={example}]").get_by_role("link", name="Set up").click()
    expect(page.locator("#readiness")).to_contain_text("Ready to search")
    page.get_by_text("All inputs").click()


def summary_of(design):
    with reading(design.study):
        return " ".join(summary_lines(design.summary))


def search_and_download(page, folder):
    page.get_by_text("Search settings").click()
    enter(page, "Search evaluations", "6000")
    page.get_by_role("button", name="Find designs").click()
    expect(page.locator(".outcome")).to_contain_text(re.compile("on the front.*; "))
    expect(page.locator("#chosen .verdict")).to_have_text("Meets every limit")
    design = Design(load_study(download(page, "Study file", folder)))
    assert design.feasible
    expect(page.locator(".summary")).to_have_text(summary_of(design))
    return design


def test_size_a_wall(page, server, tmp_path):
    set_up(page, server, "kiln-wall")
    enter(page, "Hot face temperature", "hot")
    expect(page.locator("[id='inputs.hot_face_temperature'] .fault")).to_contain_text("hot")
    enter(page, "Hot face temperature", "1832 °F")
    expect(page.get_by_label("Hot face temperature", exact=True)).to_have_value("1000")
    page.get_by_label("Remove layer 1").click()
    expect(page.locator("[id='inputs.layers.3']")).to_have_count(0)
    page.get_by_role("button", name="Undo").click()
    expect(page.locator("[id='inputs.layers.3']")).to_have_count(1)
    page.get_by_label("Remove layer 2").click()
    expect(page.locator("[id='inputs.layers.3']")).to_have_count(0)
    page.get_by_label("Layer 1 material: fixed or searched").select_option("fixed")
    page.get_by_label("Layer 1 material: open the catalog").click()
    page.get_by_label("Search the catalog").fill("ifb-26-cast")
    page.locator("#picker-table").get_by_text("K-26 insulating firebrick").click()
    expect(page.locator("#picker-entry")).to_contain_text("K-26 insulating firebrick: conductivity")
    page.get_by_role("button", name="Use this entry").click()
    expect(page.locator("#text")).to_have_value(re.compile('material = "ifb-26-cast"'))

    page.locator("#text").fill(page.locator("#text").input_value().replace("80 degC", "70 degC"))
    expect(page.get_by_label("Shell temperature, at most")).to_have_value("70")
    page.reload()
    page.get_by_text("All inputs").click()
    expect(page.get_by_label("Shell temperature, at most")).to_have_value("70")

    wall = search_and_download(page, tmp_path)
    assert wall.study.fixed["hot_face_temperature"] == pytest.approx(1273.15)
    assert "ifb-26-cast" in wall.summary
    assert wall.outputs["shell_temperature"] <= 343.15


@pytest.mark.parametrize(("example", "model"), [("kiln-elements", "heater"), ("pump-train", "vacuum")])
def test_choose_a_heater_and_pumps(page, server, tmp_path, example, model):
    set_up(page, server, example)
    assert search_and_download(page, tmp_path).study.model.name == model


def test_explore_a_front(page, server, tmp_path):
    run = open_run(server.folder / "runs/wall")
    total = len(run.front)
    page.goto(f"{server.url}/run?folder=runs/wall&x=total_thickness&y=heat_loss")
    expect(page.locator(".summary")).to_have_text(summary_of(run.design()))
    page.mouse.move(*point_of(page, total))
    expect(page.locator("#pareto .hovertext")).to_contain_text("Layer 1 material: K-2")
    page.mouse.click(*point_of(page, total))
    expect(page.locator(".summary")).to_have_text(summary_of(run.design(total)))
    expect(page.locator("#chosen .drawing")).to_contain_text(show(run.design(total).outputs["total_thickness"], LENGTH))
    ring = page.locator("#pareto .mark").bounding_box()
    assert [ring["x"] + ring["width"] / 2, ring["y"] + ring["height"] / 2] == pytest.approx(
        point_of(page, total), abs=2
    )
    page.locator("#chosen .plot").scroll_into_view_if_needed()
    expect(page.locator("#chosen .plot")).to_contain_text("Each layer's limit")

    drag_box(page, 0.02, 0.3, 0.5, 0.98)
    expect(page.locator(".chip")).to_have_count(2)
    assert f"design={total}&" in page.url
    (thin, thick), (low, high) = (
        map(float, re.search(rf"filter.{name}=(.*?)\.\.([^&]*)", page.url).groups())
        for name in ("total_thickness", "heat_loss")
    )
    inside = sum(low <= loss <= high and thin <= thickness <= thick for loss, thickness, _ in run.front.goals)
    assert 0 < inside < total
    expect(page.locator("#row-count")).to_have_text(f"{inside} of {total} designs")
    page.get_by_role("button", name="Clear all").click()

    enter(page, "Heat loss up to", "300")
    expect(page.locator(".chip")).to_contain_text("Heat loss up to 300 W")
    page.locator("#table tbody tr").nth(2).locator("td").nth(1).click()
    expect(page.locator(".summary")).to_have_text(summary_of(run.design(3)))
    expect(page.locator("#chosen")).to_be_in_viewport()

    page.locator("[data-key=y]").select_option("mass")
    page.locator("#pareto").scroll_into_view_if_needed()
    expect(page.locator("#pareto .ytitle")).to_contain_text("Mass (kg)")
    page.locator("#units").get_by_text("US").click()
    expect(page.locator(".chip")).to_contain_text(re.compile(r"up to 10[23][\d.]+ Btu/h"))
    page.locator("#pareto").scroll_into_view_if_needed()
    expect(page.locator("#pareto .ytitle")).to_contain_text("Mass (lb)")
    page.goto(f"{server.url}/setup?example=kiln-wall")
    expect(page.get_by_label("Temperature inside")).to_have_value("2102")


def test_what_if_pins_and_notes(page, server, tmp_path):
    folder = Path(shutil.copytree(server.folder / "runs/wall", server.folder / "runs/pinned"))
    stored = open_run(folder).design(1)
    fixed = load_study_text(stored, tmp_path)
    page.goto(f"{server.url}/run?folder=runs/pinned&tab=design&design=1")
    page.get_by_role("button", name="Pin", exact=True).click()
    page.get_by_label("Layer 1 thickness, slider").press("Home")
    thinner = Design(changed(fixed, {"layers.1.thickness": "114 mm"}))
    expect(page.locator("[data-output=heat_loss]")).to_contain_text(rough(thinner.outputs["heat_loss"], POWER, True))
    assert Design(load_study(download(page, "Study file", tmp_path))).outputs == pytest.approx(thinner.outputs)
    page.get_by_role("button", name="Pin as my present furnace").click()
    page.get_by_role("button", name="Compare (2)").click()

    saving = thinner.outputs["yearly_energy_cost"] - stored.outputs["yearly_energy_cost"]
    # The present wall's first course of brick stays.
    outlay = payback(stored, thinner, base_is_paid_for=True).outlay
    assert outlay < stored.outputs["capital_cost"]
    expect(page.locator("tr", has_text="Payback time")).to_contain_text(f"{outlay / saving:.2g} years")
    page.get_by_label("Note on pin 2").fill(MARKUP)
    with page.expect_response(lambda response: "bold" in (response.request.post_data or "")):
        page.get_by_label("Note on pin 2").blur()
    page.reload()
    expect(page.get_by_label("Note on pin 2")).to_have_value(MARKUP)
    assert [pin.note for pin in read_notes(folder).pins] == ["", MARKUP]
    page.get_by_role("link", name="Open").last.click()
    expect(page.locator(".headline h2")).to_contain_text("Design 1 · least heat loss")

    page.goto(download(page, "Report", tmp_path).as_uri())
    expect(page.locator(".plot .main-svg").first).to_be_visible()
    expect(page.locator(".summary")).to_have_text(summary_of(stored))


def load_study_text(design, folder):
    (path := folder / "fixed.toml").write_text(design.as_study_text(), encoding="utf-8")
    return load_study(path)


def test_a_design_of_every_model_opens(page, server):
    page.goto(f"{server.url}/?units=si")
    for model in built_in_names():
        case = next(
            path for path in sorted((ROOT / "tests/cases" / model).glob("*.toml")) if not load_study(path).variables
        )
        design = Design(load_study(case))
        page.locator("[data-upload=study]").set_input_files(case)
        page.get_by_role("link", name="Show the design").click()
        expect(page.locator(".summary")).to_have_text(summary_of(design))
        details = design.details
        expect(page.locator(".drawing")).to_have_count(len(details.drawings))
        for plot in page.locator(".plot").all()[:1]:
            plot.scroll_into_view_if_needed()
            expect(plot.locator(".main-svg").first).to_be_visible()
        expect(page.locator(".failure")).to_have_count(0)
        page.get_by_role("link", name="Studies and runs").click()


def test_an_uploaded_study_stays_text_and_its_search_stops_and_resumes(page, server, tmp_path):
    text = load_study("kiln-wall").text.replace('"Side wall of a 1150 °C kiln"', f"'{MARKUP}'")
    text = text.replace('{ choose = ["114 mm", "230 mm"] }', '{ min = "100 mm", max = "300 mm" }')
    text += f"[waive]\nhot_face = '{MARKUP}'\n[search]\nsampler = 'nsga2'\ntime = 120\n"
    page.goto(server.url)
    upload = page.locator("[data-upload=study]")
    upload.set_input_files({"name": "big.toml", "mimeType": "text/plain", "buffer": b"#" * (6 * 2**20)})
    expect(page.get_by_role("alert")).to_contain_text("over 5 MB")
    upload.set_input_files({"name": "marked.toml", "mimeType": "text/plain", "buffer": text.encode()})
    page.get_by_role("button", name="Find designs").click()
    try:
        expect(page.locator("#chosen .waiver")).to_contain_text(MARKUP)
        expect(page.locator("h1")).to_have_text(MARKUP)
        page.get_by_role("button", name="Stop").click()
        expect(page.locator(".outcome")).to_contain_text("it was stopped")
        stopped_at = page.locator(".outcome").inner_text().split("from ")[1].split(" in ")[0]
        page.get_by_role("button", name="Resume").click()
        expect(page.locator(".outcome")).not_to_contain_text(f"from {stopped_at}")
        page.get_by_role("button", name="Stop").click()
        expect(page.locator(".outcome")).to_contain_text("it was stopped")
    finally:
        (server.folder / "runs/marked/.stop").touch()
    expect(page.locator("main img")).to_have_count(0)


def test_upload_a_log_and_fit_the_kiln_to_it(page, server, tmp_path):
    logs = ROOT / "tests/studies/files/logs"
    page.goto(server.url)
    page.locator("[data-upload=study]").set_input_files(ROOT / "tests/cases/firing/home-built-21l-bare.toml")
    page.wait_for_url("**/setup*")
    page.goto(page.url.replace("/setup", "/design"))
    page.locator("[data-upload=log]").set_input_files(logs / "README.md")
    expect(page.get_by_role("alert")).to_contain_text("README.md")
    page.locator("[data-upload=log]").set_input_files(logs / "home-built-21l-bare.csv")
    expect(page.locator("#firing-log")).to_contain_text("root mean square miss")
    page.get_by_role("button", name="Fit the model to this log").click()
    expect(page.locator("#firing-log")).to_contain_text("Fitted values")
    calibrated = load_study(download(page, "Calibrated study file", tmp_path))
    assert Design(calibrated).evaluation.complete_inputs["leak_coefficient"][0] == pytest.approx(0.72, rel=0.15)
