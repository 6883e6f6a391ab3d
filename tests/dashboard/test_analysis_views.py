import json
import re
import shutil
from pathlib import Path

import pytest

import explorer
from dashboard import analysis
from dashboard.analysis.charts import contour_figure, tornado_figure
from dashboard.analysis.views import view, worded
from dashboard.figures import plot_figure
from dashboard.sheets import details_html
from objectives.contract.details import Details, Sheet
from objectives.units import display_system
from studies.analysis.sweep import sweep
from studies.analysis.tornado import tornado
from studies.designs.design import Design
from studies.study_file import load_study, read_study
from studies.wording import reading
from tests.dashboard.browser import download

WALL = """
model = "lining"
title = "<b>Wall</b>"
[inputs]
hot_face_temperature = "900 degC"
layers = [{ material = "ifb-25", thickness = "230 mm" }]
[limits]
shell_temperature = { max = "110 degC" }
"""
SEARCH = {
    "layers.1.thickness": {"min": "100 mm", "max": "300 mm", "step": "20 mm"},
    "goals.minimize": ["heat_loss", "mass"],
}


def test_the_tornado_is_drawn_from_the_design_in_the_readers_units():
    design = Design(read_study(WALL))
    found = tornado(design)
    with display_system("us"):
        low, high = tornado_figure(found, "shell_temperature")["data"]
    assert low["base"] == pytest.approx(design.outputs["shell_temperature"] * 1.8 - 459.67)
    assert high["base"] + high["x"][0] == pytest.approx(found.bars["shell_temperature"][0].at_high * 1.8 - 459.67)


def test_a_contour_plot_has_the_edge_of_each_broken_limit():
    found = sweep(Design(read_study(WALL)), [("layers.1.thickness", "50..300 mm"), ("hot_face_temperature", None)])
    field, edge, design = contour_figure(found, "shell_temperature")["data"]
    assert edge["name"] == "breaks shell temperature"
    assert [[value > 0 for value in row] for row in edge["z"]] == [[value > 110 for value in row] for row in field["z"]]
    assert (design["x"], design["y"]) == (pytest.approx([230]), pytest.approx([900]))
    assert view(found).count('class="plot"') == len(found.outputs)


def test_a_sweep_is_drawn_without_float_noise_with_its_bands_apart_and_estimates_marked():
    fixed = {"lamp": "halogen-2kw", "lamp_count": 9, "lamp_power": "1.2 kW", "edge_power_ratio": 1.65}
    fixed |= {"lamp_pitch": "25 mm", "distance": "20 mm", "max_target_temperature": "2000 degC"}
    design = Design(load_study("lamp-bank", fixed))
    assert design.feasible
    (plot,) = sweep(design, [("lamp_power", "0.61..2 kW")], outputs=["flux_uniformity"]).details().plots
    figure = plot_figure(plot)
    assert len({value for trace in figure["data"] if trace["name"] != "limit" for value in trace["y"]}) == 1
    assert figure["layout"]["yaxis"]["title"]["text"].endswith("~")
    assert not any(band.start < 1200 < band.end for band in plot.bands)
    assert len({shape["fillcolor"] for shape in figure["layout"]["shapes"]}) == len(plot.bands) == 2


def test_a_page_has_names_and_no_command_line_flags():
    row = ["let layers.2.thickness go up to 1.5 m with ifb-25", "--set 'layers.2.thickness=1.5 m'"]
    with reading(load_study("kiln-wall")):
        page = details_html(worded(Details(sheets=[Sheet("heat_loss", ["change", "to apply it"], [row])])))
    assert "<h3>Heat loss</h3>" in page
    assert "let layer 2 thickness go up to 1.5 m with K-25 insulating firebrick" in page
    assert "--set" not in page


@pytest.mark.parametrize(
    ("changes", "titles"),
    [
        ({"search.reliability": 0.9}, ["What holds the front back", "The price of safety", "How sure this design is"]),
        ({"limits.mass.max": "1 kg"}, ["No design is feasible"]),
    ],
)
def test_the_report_takes_the_sections_that_fit(changes, titles):
    run = explorer.run(explorer.parse_study(WALL), changes=SEARCH | changes)._run
    assert [title for title, _ in analysis.report_sections(run.design(), run)] == titles


def test_a_page_of_charts_holds_text_as_text(furnace):
    Path("wall.toml").write_text(WALL)
    assert furnace("explain", "wall.toml", "--to", "page.html").status == 0
    page = Path("page.html").read_text(encoding="utf-8")
    assert "<h1>&lt;b&gt;Wall" in page
    assert json.loads(re.search(r"data-figure='(.*?)'", page)[1])["data"][0]["type"] == "bar"


def test_each_question_of_the_tab_is_answered(server, page, tmp_path):
    def ask(question, answer):
        page.get_by_role("tab", name=question).click()
        page.get_by_role("heading", name=answer).first.wait_for()

    page.goto(f"{server.url}/run?folder=runs/wall&tab=analyse")
    ask("What holds the front back?", "Heat loss depends most on")
    ask("What moves this design?", "What moves heat loss")
    ask("Sweep", "Shell temperature")
    ask("How sure?", "Probability that each limit holds")
    ask("The price of safety", "The price of 95 % reliability")
    page.get_by_role("tab", name="Match my furnace").click()
    page.get_by_label("Adjust").select_option(label="Area")
    rows = {"name": "log.csv", "mimeType": "text/csv", "buffer": b"heat_loss [W]\n800\n820"}
    page.locator("[data-upload=measurements]").set_input_files(rows)
    page.get_by_text("those of log.csv").wait_for()
    page.get_by_role("button", name="Fit", exact=True).click()
    page.get_by_text("Fitted values").wait_for()
    page.reload()
    calibrated = download(page, "This design, calibrated", tmp_path)
    assert explorer.evaluate(calibrated).outputs["heat_loss"] == pytest.approx(810, abs=0.1)


def test_five_pins_are_printed_with_all_their_columns(server, page):
    shutil.copytree(
        server.folder / "runs/wall", server.folder / "runs/printed", ignore=shutil.ignore_patterns("notes.*")
    )
    for number in range(1, 6):
        page.request.post(
            f"{server.url}/actions/pin?folder=runs/printed&design={number}", data={"present": number == 1}
        )
    page.goto(f"{server.url}/run?folder=runs/printed&tab=compare")
    page.get_by_role("button", name="Print").wait_for()
    page.set_viewport_size({"width": 703, "height": 900})  # A4 within its margins
    page.emulate_media(media="print")
    assert page.get_by_label("Name of pin 5").evaluate("(box) => box.getBoundingClientRect().right") < 703
