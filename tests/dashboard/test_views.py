"""Figures, pins and the report, without a browser."""

import io
import json
import math
import re
from itertools import combinations, pairwise
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from dashboard.address import Address
from dashboard.figures import balance_figure, drawing_svg, plot_figure
from dashboard.figures.front import Axes, pareto_figure
from dashboard.pages import run as run_page
from dashboard.sheets import details_html, key_figures
from dashboard.workspace import Workspace
from objectives import units
from objectives.contract import details as d
from studies.analysis.overlay import Overlay
from studies.designs.payback import payback
from studies.runs.folder import STOP, locked
from studies.runs.notes import read_notes
from studies.runs.plot_data import UNUSED, Cloud
from studies.runs.run import open_run
from studies.runs.start import run_study
from studies.study_file import changed, load_study
from tests.support.changed_cases import case_design

MARKUP = '<a href="x">y</a>'


def test_a_drawing_is_to_scale_and_its_labels_stand_clear():
    edges = [0, 0.1, 0.101, 0.102, 0.103, 0.4]
    spans = list(pairwise(edges))
    shapes = [d.Shape(d.rectangle(left, 0, right, 0.1), "brick") for left, right in spans]
    svg = drawing_svg(d.Drawing("", shapes, [d.Dimension((left, -0.02), (right, -0.02)) for left, right in spans]))
    corners = np.array([point.split(",") for point in re.search(r'points="(.*?)"', svg)[1].split()], dtype=float)
    assert np.ptp(corners[:, 0]) == pytest.approx(np.ptp(corners[:, 1]), abs=0.1)
    places = [tuple(map(float, place)) for place in re.findall(r"translate\((\S+) (\S+)\)", svg)]
    assert re.findall(r">([^<]+)</text>", svg) == ["100 mm", "1 mm", "1 mm", "1 mm", "297 mm"]
    assert all(abs(a[0] - b[0]) > 30 or abs(a[1] - b[1]) > 14 for a, b in combinations(places, 2))


def test_figures_are_in_the_readers_units():
    plot = d.Plot(
        "",
        d.Axis("Depth", units.LENGTH),
        d.Axis("T", units.TEMPERATURE),
        [d.Series("", [0.0254, math.nan], [373.15, 0])],
    )
    with units.display_system("us"):
        figure = plot_figure(plot)
        nodes = balance_figure(d.Balance("", [d.Flow("In", "Out", 1000.0), d.Flow("In", "None", 0.0)]))["data"][0][
            "node"
        ]
    assert (figure["data"][0]["x"], figure["data"][0]["y"][0]) == ([pytest.approx(1), None], pytest.approx(212))
    assert figure["layout"]["yaxis"]["title"]["text"] == "T (°F)"
    assert nodes["label"] == ["In<br><b>3412 Btu/h</b>", "Out<br><b>3412 Btu/h</b>"]


@pytest.mark.parametrize(("lost", "drawn"), [(0.0, False), (1.0, True)])
def test_a_balance_is_drawn_only_if_it_splits(lost, drawn):
    flows = [d.Flow("in", "fired", 5.0), d.Flow("fired", "good", 5.0 - lost), d.Flow("fired", "rejects", lost)]
    assert ("data-figure" in details_html(d.Details(balances=[d.Balance("Mass", flows)]))) == drawn


def test_words_stay_text_in_every_kind_of_detail():
    axis, line = d.Axis(MARKUP), [(0, 0), (1, 1)]
    page = details_html(
        d.Details(
            [d.Drawing(MARKUP, [d.Shape(line, MARKUP)], [d.Dimension(*line, MARKUP)], [d.Label((0, 0), MARKUP)])],
            [d.Plot(MARKUP, axis, axis, [d.Series(MARKUP, [0], [0])], [d.Band(MARKUP, 0, 1)])],
            [d.Map(MARKUP, axis, axis, axis, [0], [0], np.zeros((1, 1)))],
            [d.Sheet(MARKUP, [MARKUP], [[MARKUP]], note=MARKUP)],
            [d.Balance(MARKUP, [d.Flow(MARKUP, "out", 1.0), d.Flow(MARKUP, "lost", 1.0)])],
            [d.Step(MARKUP, MARKUP, [(MARKUP, d.Amount(1.0))], MARKUP)],
        )
    )
    figures = [str(json.loads(figure)) for figure in re.findall(r"data-figure='(.*?)'", page)]
    assert len(figures) == 3
    assert all("<a" not in text and "&lt;a" in text for text in [page, *figures])


def test_a_cloud_agrees_with_its_designs_and_says_what_wins(wall):
    run = open_run(wall)
    cloud = Cloud(run, others=True)
    assert cloud.column("mass").values[4] == pytest.approx(run.design(5).outputs["mass"])
    kept = cloud.passing(Address.of("filter.layers.1.material=ifb-25&filter.heat_loss=..300&filter.gone=1..2").filters)
    designs = [run.design(number + 1) for number in range(len(run.front))]
    wanted = [each.inputs["layers.1.material"] == "ifb-25" and each.outputs["heat_loss"] <= 300 for each in designs]
    assert any(wanted)
    assert kept[: len(designs)].tolist() == wanted
    wins = {win.word: len(win.designs) for win in cloud.wins("layers.3.material", cloud.passing({}))}
    assert wins[UNUSED] == sum(design.inputs["layers.3.thickness"] == 0 for design in designs)
    assert sum(wins.values()) == len(designs)
    traces = pareto_figure(cloud, Axes.of(cloud, {"z": "mass"}), overlay=Overlay(cloud, run, {}))["data"]
    assert [trace["name"] for trace in traces] == [
        "Infeasible",
        "Dominated",
        "Run wall (this one)",
        "Run wall",
        "Balanced (the knee)",
    ]
    assert {trace["type"] for trace in traces} == {"scatter3d"}


def test_payback_counts_only_what_is_still_to_be_paid(wall):
    good, poor = open_run(wall).design(1), open_run(wall).design(len(open_run(wall).front))
    saving = poor.outputs["yearly_energy_cost"] - good.outputs["yearly_energy_cost"]
    extra = good.outputs["capital_cost"] - poor.outputs["capital_cost"]
    assert payback(good, poor, False).years == pytest.approx(extra / saving)
    assert payback(good, poor, True).years == pytest.approx(good.outputs["capital_cost"] / saving)
    assert payback(poor, good, True).years == math.inf


def test_four_pins_and_a_present_furnace_are_kept_by_their_values(client, wall):
    answers = [client.post(f"/actions/pin?folder=runs/wall&design={n}", json={}).json for n in (1, 1, 2, 3, 4, 5)]
    assert ["error" in answer for answer in answers] == [False, True, False, False, False, True]
    present = open_run(wall).design(9).as_study_text()
    assert "say" in client.post("/uploads/present?folder=runs/wall&name=mine.toml", data=present.encode()).json
    pins = read_notes(wall).pins
    assert [pin.present for pin in pins] == [True, False, False, False, False]
    assert pins[1].inputs["layers.1.material"] == open_run(wall).design(1).inputs["layers.1.material"]
    assert "Payback time" in client.get("/parts/compare?folder=runs/wall").json["compare"]


@pytest.mark.parametrize(("stored", "cause"), [("{", "damaged"), ('{"format": 3}', "formats up to 2")])
def test_notes_that_cannot_be_read_are_never_overwritten(client, wall, stored, cause):
    (wall / "notes.json").write_text(stored)
    assert cause in client.post("/actions/pin?folder=runs/wall", json={}).json["error"]
    assert (wall / "notes.json").read_text() == stored


FIVE_GOALS = ["heat_loss", "total_thickness", "capital_cost", "mass", "stored_heat"]


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"goals.minimize": ["heat_loss"]}, "least heat loss"),
        ({"goals.minimize": FIVE_GOALS, "layers.1.material": "ifb-25"}, "knee"),
        ({"limits.shell_temperature.max": "21 degC"}, "Breaks 1 limit"),
    ],
)
def test_one_goal_five_goals_and_nothing_feasible_all_get_their_pages(client, changes, said):
    run_study(changed(load_study("kiln-wall"), changes), Path("runs/odd"))
    parts = client.get(
        "/parts/status,pareto,card,sheet,what-if,place,overview,binding,build-sheet,filters,choosing,parallel,table,compare?folder=runs/odd"
    ).json
    assert said in parts["card"]
    assert not [name for name, part in parts.items() if "failure" in part]
    for tab in ("explore", "design", "sheet", "compare", "analyse"):
        assert run_page.page(Workspace(), Address(folder="runs/odd", tab=tab))[1].children is not None
    assert said in client.get("/downloads/report.html?folder=runs/odd").text


def test_a_search_started_elsewhere_shows_as_running_and_can_be_stopped(client, wall):
    with locked(wall):
        assert "Searching." in client.get("/parts/status?folder=runs/wall").json["status"]
        client.post("/actions/stop?folder=runs/wall", json={})
    assert (wall / STOP).exists()
    assert "Searching." not in client.get("/parts/status?folder=runs/wall").json["status"]


def test_the_selection_downloads_as_a_workbook(client, wall):
    data = client.get("/downloads/selection.xlsx?folder=runs/wall&filter.heat_loss=..300").data
    header, *rows = openpyxl.load_workbook(io.BytesIO(data)).active.values
    losses = open_run(wall).front.goals[:, 0]
    assert [row[header.index("heat_loss [W]")] for row in rows] == pytest.approx(losses[losses <= 300])


def test_an_address_that_makes_no_sense_still_shows_a_page(client):
    odd = "design=99999999999999&x=no&color=&filter.heat_loss=a..b&filter.mass=9e9..&priority.heat_loss=-1&sort=-"
    parts = client.get(f"/parts/pareto,card,filters,choosing,parallel,table?folder=runs/wall&{odd}&page=0").json
    assert not [name for name, part in parts.items() if "failure" in part]
    assert "No design of the front passes" in parts["choosing"]
    for change, cause in (("area=-1 m^2", "out of range"), ("layers.9.thickness=1 mm", "no such input")):
        parts = client.get(f"/parts/sheet,what-if?folder=runs/wall&set.{change}").json
        assert cause in parts["sheet"]
        assert "Reset" in parts["what-if"]


def test_the_report_holds_what_a_colleague_checks(furnace, wall):
    assert furnace("report", wall, "--to", "wall.html", "--design", 3, "--units", "us").status == 0
    page, design = Path("wall.html").read_text(encoding="utf-8").partition("<script>")[0], open_run(wall).design(3)
    assert f"~${round(design.outputs['capital_cost'], -2):,.0f}" in page
    assert units.show(design.outputs["total_thickness"], units.LENGTH, "us") in page
    for part in (
        "Design 3",
        "The Pareto front",
        "<svg",
        "Limits",
        "Bill of materials",
        "Inputs",
        "Source: Incropera",
        "Before you order",
    ):
        assert part in page
    assert not re.search(r'(src|href)="(?!data:)', page)


def test_the_report_of_a_fixed_study_marks_its_waiver(furnace, wall):
    text = open_run(wall).design().as_study_text() + f"[waive]\nhot_face = '{MARKUP}'\n"
    Path("fixed.toml").write_text(text, encoding="utf-8")
    assert furnace("report", "fixed.toml", "--to", "fixed.html").status == 0
    page = Path("fixed.html").read_text(encoding="utf-8")
    assert "is waived (&lt;a href" in page
    assert MARKUP not in page


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["kiln-wall", "--to", "a.html"], "furnace run"),
        (["runs/wall", "--to", "a.pdf"], ".html"),
        (["runs/wall", "--to", "a.html", "--design", 0], "from 1 to"),
        (["runs/wall", "--to", "missing/a.html"], "cannot be written"),
    ],
)
def test_a_report_that_cannot_be_made_says_why(furnace, wall, arguments, cause):
    outcome = furnace("report", *arguments)
    assert outcome.status == 2
    assert cause in outcome.err
    assert list(Path().glob("a.*")) == []


@pytest.mark.parametrize(("temperature", "is_shown"), [("1000.001 degC", False), ("1001 degC", True)])
def test_a_what_if_shows_no_change_that_is_in_no_printed_digit(temperature, is_shown):
    base, other = (case_design("uniformity/tube-plugged", schedule__1__to=each) for each in ("1000 degC", temperature))
    assert any(change for _, _, change in key_figures(other, base)) == is_shown
