"""The set-up page follows from its address and its draft, however it is used."""

import json
import re
import shutil
from pathlib import Path

import pytest

from dashboard.address import Address
from dashboard.pages.gallery import gallery
from dashboard.workspace import Workspace
from objectives.units import display_system
from studies.runs.background import Searches
from studies.runs.folder import read_state, write_state
from studies.runs.notes import read_notes
from studies.runs.start import run_study
from studies.study_file import load_study
from tests.dashboard.browser import open_page

WALL = load_study("kiln-wall").text
ACTIONS = re.compile("/actions/")
DRAFT = Path("runs/.drafts/wall.toml")


@pytest.fixture
def searched(monkeypatch):
    """The studies whose search was started."""
    studies = []
    monkeypatch.setattr(Searches, "start", lambda self, study, root, known: studies.append(study) or root / "wall")
    return studies


@pytest.fixture
def draft(client):
    """As the last release stored it."""
    DRAFT.parent.mkdir()
    DRAFT.write_text(WALL, encoding="utf-8")
    return client


def cut_off(page):
    """Actions fail until the list is cleared. To remove the route while a page loads can leave a request hanging."""
    faults = ["failed"]
    page.route(ACTIONS, lambda route: route.abort(faults[0]) if faults else route.continue_())
    return faults


def shown(client, query="draft=wall"):
    return client.get(f"/parts/setup?{query}").json["setup"]


def seen(page):
    return json.loads(re.search("data-seen='(.*?)'", page)[1])


def edit(client, do, query="draft=wall", **asked):
    return client.post(f"/actions/edit?{query}", json={"do": do, "value": "", **asked}).json


def test_the_page_after_each_change_is_the_page_after_a_reload(draft):
    for do, asked in (
        ("answer", {"name": "area", "value": "big"}),
        ("input", {"path": "ambient_temperature", "value": "30"}),
        ("move", {"path": "layers.2", "by": 1}),
        ("undo", {}),
        ("remove", {"path": "layers.3"}),
        ("limit", {"value": "mass"}),
        ("text", {"value": "model = "}),
    ):
        assert edit(draft, do, **asked)["html"]["setup"] == shown(draft), do


def test_nothing_is_searched_while_an_answer_is_refused(client, searched):
    answer = edit(client, "answer", "example=kiln-wall", name="area", value="4 sqare metres")
    query = f"draft={answer['replace']['draft']}"
    assert 'value="4 sqare metres"' in shown(client, query)
    assert "Ready to search" not in shown(client, query)
    assert "4 sqare metres" in client.post(f"/actions/search?{query}", json={}).json["error"]
    assert "4 sqare metres" in edit(client, "apply", query, changes={"height": "2 m"}, search=True)["error"]
    assert not searched
    edit(client, "answer", query, name="area", value="4")
    client.post(f"/actions/search?{query}", json={})
    assert searched[0].fixed["area"] == 4


def test_an_older_tab_neither_overwrites_nor_searches(draft, searched):
    older = seen(shown(draft))
    edit(draft, "answer", name="temperature", value="1000", **older)
    stored = DRAFT.read_text(encoding="utf-8")
    assert "another tab" in edit(draft, "text", value=WALL + "# older\n", **older)["error"]
    assert "another tab" in draft.post("/actions/search?draft=wall", json=older).json["error"]
    assert DRAFT.read_text(encoding="utf-8") == stored
    assert not searched


def test_undo_outlasts_a_change_of_units(draft):
    edit(draft, "remove", path="layers.1")
    edit(draft, "undo", "draft=wall&units=us")
    assert DRAFT.read_text(encoding="utf-8") == WALL
    assert "nothing to undo" in edit(draft, "undo")["error"]


def test_apply_and_search_changes_the_draft(draft, searched):
    edit(draft, "apply", changes={"hot_face_temperature": "1000 degC"}, search=True)
    assert searched[0].text == DRAFT.read_text(encoding="utf-8")
    assert searched[0].title == "Side wall of a 1000 °C kiln"


def test_the_title_is_in_the_readers_units(draft):
    assert "Side wall of a 2102 °F kiln</textarea>" in shown(draft, "draft=wall&units=us")
    assert "Side wall of a 2102 °F kiln" in draft.get("/parts/status?folder=runs/wall&units=us").json["status"]
    assert gallery(Workspace(), Address(units="si")).count("2102 °F") == 0
    with display_system("us"):  # on the cards of the run, the draft and the bundled study
        assert gallery(Workspace(), Address(units="us")).count("Side wall of a 2102 °F kiln") == 3


def test_an_upload_shows_all_its_mistakes(client):
    text = WALL.replace("1150 degC", "hot").replace("80 degC", "80 kg").replace('"heat_loss"', '"heatloss"')
    page = shown(client, client.post("/uploads/study?name=bad.toml", data=text).json["go"].partition("?")[2])
    assert re.search('(?s)id="readiness".*?</div>', page)[0].count('class="fault"') == 3


def test_a_killed_search_with_a_budget_can_be_resumed(client):
    folder = run_study(load_study("kiln-wall", {"search.evaluations": 2000}), Path("runs/killed")).folder
    state = read_state(folder)
    # So it is stored while it runs, from the generation on in which its front stalls.
    state.stopped = "converged"
    write_state(folder, state)
    status = client.get("/parts/status?folder=runs/killed").json["status"]
    assert "it has not finished" in status
    assert ">Resume<" in status


def test_the_page_is_used_out_of_order(browser, server):
    expect = pytest.importorskip("playwright.sync_api").expect
    # Requests fail on purpose here, so the console's errors are not counted.
    with open_page(browser) as (page, _):
        page.goto(f"{server.url}/setup?example=kiln-wall&units=si")
        area, find = page.get_by_label("Area of the wall"), page.get_by_role("button", name="Find designs")
        area.fill("4 sqare metres")
        find.click()
        expect(page.get_by_role("alert").filter(has_text="has not taken")).to_be_visible()

        faults = cut_off(page)
        area.fill("4")
        find.click()
        expect(page.locator("#readiness")).to_contain_text("Not saved yet")
        page.reload()
        faults.clear()
        expect(page.locator("#text")).to_have_value(re.compile('area = "4 m'))
        assert "/setup" in page.url

        page.get_by_text("All inputs").click()
        page.get_by_label("Remove layer 1").dblclick(delay=200)
        expect(page.locator("[id='inputs.layers.3']")).to_have_count(0)
        page.get_by_label("Layer 1 material: fixed or searched").select_option("fixed")
        for search, keys in (("ifb-26-cast", ()), ("ifb-2", ("ArrowDown", "ArrowDown"))):
            page.get_by_label("Layer 1 material: open the catalog").click()
            page.get_by_label("Search the catalog").fill(search)
            row = page.locator("#picker-table .ag-row-selected").first
            expect(row).to_have_attribute("row-id", "ifb-26-cast")
            for key in keys:
                page.locator("#picker-table .ag-row-selected [col-id=name]").press(key)
            if keys:
                expect(row).not_to_have_attribute("row-id", "ifb-26-cast")
            id, name = row.get_attribute("row-id"), row.locator("[col-id=name]").inner_text()
            expect(page.locator("#picker-entry")).to_contain_text(name)
            page.get_by_role("button", name="Use this entry").click()
            expect(page.locator("#text")).to_have_value(re.compile(f'material = "{id}"'))
        expect(page.locator("[id='inputs.layers.2']")).to_have_count(1)

        folder = shutil.copytree(server.folder / "runs/wall", server.folder / "runs/noted")
        page.goto(f"{server.url}/run?folder=runs/noted&tab=compare")
        faults = cut_off(page)
        page.get_by_label("Notes on this run").fill("typed just before a reload")
        page.reload()
        faults.clear()
        expect(page.get_by_label("Notes on this run")).to_have_value("typed just before a reload")
        assert read_notes(folder).note == "typed just before a reload"
