"""Three users' jobs, each from the start page to paper; and a walk through every page."""

import re

import pytest

from studies.runs.start import run_study
from studies.study_file import load_study
from tests.dashboard.browser import download, enter, printed_pages
from tests.support.raw_words import raw_words

expect = pytest.importorskip("playwright.sync_api").expect


def start(page, server, tile, answers):
    page.goto(server.url)
    page.locator(".tile", has_text=tile).click()
    for question, answer in answers.items():
        enter(page.locator("#questions"), question, answer)


def wait_for_the_front(page):
    expect(page.locator(".outcome")).to_contain_text(re.compile("on the front.*; "))
    expect(page.locator("#binding")).to_be_visible()


def print_the_sheet(page):
    page.evaluate("window.print = () => void (window.printed = true)")
    page.get_by_role("button", name="Print").click()
    assert page.evaluate("window.printed")
    return page.locator(".paper").inner_text()


def test_a_potter_gets_a_build_sheet_with_five_answers_and_four_clicks(page, server):
    page.add_init_script("window.clicks = 0; addEventListener('click', () => clicks++, true)")
    answers = {"Inside volume": "4", "Hottest firing": "04", "Supply voltage": "208", "Circuit breaker": "40"}
    start(page, server, "Pottery kiln", answers | {"Price of energy": "0.22"})
    expect(page.locator("#questions .drawing")).to_contain_text("inside 19.46 in")
    page.get_by_role("button", name="Find designs").click()
    wait_for_the_front(page)
    expect(page.locator("#trade-off")).to_contain_text("The lowest capital cost is ~$")
    page.locator(".pick", has_text="Balanced").get_by_role("button", name="Build sheet").click()
    sheet = print_the_sheet(page)
    assert page.evaluate("clicks") == 4
    assert "A 4 ft³ studio kiln for cone 04, on 208 V and a 40 A breaker" in sheet
    assert "Meets every limit" in sheet
    assert pages_before_the_appendix(page) == [2, 2]
    page.get_by_role("link", name="Studies and runs").click()
    expect(page.locator("a.card", has_text="A 4 ft³")).to_contain_text("Changed: heater breaker current at most 40 A")


def test_an_engineer_compares_two_linings_for_a_manager(page, server, tmp_path):
    start(page, server, "Size insulation", {"Hours hot in a year": "7999"})
    page.get_by_role("button", name="Find designs").click()
    wait_for_the_front(page)
    page.get_by_role("button", name="Pin", exact=True).click()
    page.get_by_role("button", name="Open in full").click()
    expect(page.locator("#table")).to_have_count(0)
    page.get_by_label("Layer 1 material").select_option(label="Medium-duty firebrick")
    page.get_by_label("Layer 2 material").select_option(label="Group 23 insulating firebrick")
    for name, value in (("Layer 1 thickness", 230), ("Layer 2 thickness", 114), ("Layer 3 thickness", 0), ("Area", 40)):
        enter(page, name, str(value))
    page.get_by_role("button", name="Pin as my present furnace").click()
    page.get_by_role("button", name="Compare (2)").click()
    expect(page.locator(".finding")).to_contain_text("differ in area")
    expect(page.get_by_text("Payback time")).to_have_count(0)
    page.get_by_role("button", name="Use these conditions for all").first.click()
    expect(page.locator(".finding")).to_contain_text("pays back in ~1.1 years")
    enter(page, "Emission factor", "0.2")
    expect(page.locator(".finding")).to_contain_text("~47 t of CO₂")
    page.get_by_label("Notes on this run").fill("For <b>bay 2</b>, layers.1 first")
    page.get_by_label("Notes on this run").blur()

    page.goto(download(page, "Report", tmp_path).as_uri())
    expect(page.locator(".finding")).to_contain_text("~47 t of CO₂ a year")
    expect(page.locator("p.own-note")).to_have_text("For <b>bay 2</b>, layers.1 first")
    bricks = [each.locator("polygon").nth(1).bounding_box()["width"] for each in page.locator(".drawing").all()]
    assert bricks[0] / bricks[1] == pytest.approx(230 / 114, rel=0.03)
    assert [printed_pages(page, paper) for paper in ("A4", "Letter")] == [1, 1]


def test_a_student_is_stopped_before_a_hopeless_search_and_gets_a_vacuum_furnace(page, server):
    start(page, server, "Explore a whole furnace", {"Mass of the load": "a lot"})
    expect(page.locator("[id='questions.load'] .fault")).to_contain_text('"a lot" is not a mass')
    enter(page, "Mass of the load", "20")
    enter(page, "Budget for the parts", "8000")
    budget = page.locator("[id='questions.budget']")
    expect(budget.locator(".fault")).to_contain_text("must be ≤ $8,000")
    budget.locator(".remedy", has_text=re.compile("^Budget")).get_by_role("button", name="Apply and search").click()
    # No limit need bind once the budget is raised.
    expect(page.locator(".outcome")).to_contain_text(re.compile("on the front.*; "))
    page.get_by_role("navigation").get_by_role("button", name="Build sheet").click()
    sheet = print_the_sheet(page)
    assert all(part in sheet for part in ("brazes 20 kg", "Meets every limit", "backing pump", "Bending sheet"))


def stored(server, name, changes=None):
    folder = server.folder / "runs" / f"walk-{name}"
    run_study(load_study(name, changes), folder)
    return f"{server.url}/run?folder=runs/{folder.name}"


def walk(page, server, name, run):
    """The keys and ids that the pages show, with every fold open. No page may be wider than a phone."""
    found = set()

    def read(ready):
        page.wait_for_selector(ready)
        page.evaluate("document.querySelectorAll('details').forEach((fold) => (fold.open = true))")
        page.evaluate("document.querySelectorAll('pre, #source').forEach((text) => (text.style.display = 'none'))")
        found.update(raw_words(page.locator("main").inner_text()))
        assert page.locator(".failure").count() == 0
        page.wait_for_function("document.documentElement.scrollWidth <= 390")

    page.set_viewport_size({"width": 390, "height": 844})
    page.goto(server.url)
    read(".tile")
    page.locator(f"[data-example={name}]").get_by_role("link", name="Set up").click()
    read("#questions")
    page.goto(run)
    page.locator("#table").scroll_into_view_if_needed()
    page.locator("#table tbody tr").first.wait_for()
    read("#binding")
    for pick in page.locator(".pick").all()[:2]:
        pick.get_by_role("button", name="Show design").click()
        page.get_by_role("button", name="Pin", exact=True).click()
    for tab, ready in (
        ("Compare (2)", ".compare"),
        ("Design", "#calculation"),
        ("Build sheet", ".paper"),
        ("Analyse", ".finding"),
    ):
        page.locator(".tabs").get_by_role("button", name=tab).click()
        read(ready)
    for tab, key in (("What moves this design?", "tornado"), ("Sweep", "sweep"), ("How sure?", "uncertainty")):
        page.get_by_role("tab", name=tab).click()
        read(f"#analysis-{key} .panel")
    return found


@pytest.mark.parametrize(
    ("name", "changes"),
    [("kiln-wall", {}), ("vacuum-furnace", {"search.evaluations": 8000, "limits.heating_time.min": "2 h"})],
)
def test_every_page_speaks_in_names_and_fits_a_phone(page, server, name, changes):
    found = walk(page, server, name, stored(server, name, changes))
    assert len(found) <= 10, found


def pages_before_the_appendix(page):
    page.locator(".appendix").evaluate("(appendix) => { appendix.hidden = true; }")
    return [printed_pages(page, paper) for paper in ("A4", "Letter")]


def test_the_studio_kilns_pages_and_its_build_sheet_of_two_pages(page, server, tmp_path):
    run = stored(server, "studio-kiln")
    found = walk(page, server, "studio-kiln", run)
    assert len(found) <= 10, found
    for units in ("us", "si"):
        page.goto(f"{run}&tab=sheet&units={units}")
        sheet = page.locator(".paper").inner_text()
        to_order = ("Morgan K-23", "Pieces to order", "AWG 12", "Wire in all", "Circuit breaker", "outside")
        to_wind = ("Cut length", "Mandrel diameter", "Stretched length", "Rows of grooves", "Cold resistance", "L1")
        assert [part for part in (*to_order, *to_wind, "Not checked") if part not in sheet] == []
        assert "Each mitre is 18°" in page.locator(".appendix").inner_text()
        assert pages_before_the_appendix(page) == [2, 2]
    assert page.locator(".paper .scroll").evaluate_all(
        "(all) => all.every((one) => one.scrollWidth <= one.clientWidth)"
    )
    page.goto(download(page, "Download", tmp_path).as_uri())
    assert pages_before_the_appendix(page) == [2, 2]


def test_a_what_if_says_what_it_resized_and_can_keep_it(page, server):
    page.goto(stored(server, "kiln-elements") + "&tab=design")
    power = page.locator("[data-output=line_current] dd")
    expect(power).to_have_text("24 A")
    enter(page, "Voltage", "208")
    expect(page.locator("#resized-1")).to_contain_text("The what-if has changed the elements: element length goes from")
    expect(power).to_contain_text("27.69 A")
    page.locator(".switch").get_by_role("button", name="Keep them as built").click()
    expect(power).to_contain_text("20.8")
    expect(page.locator("#resized-1")).to_have_count(0)
    page.get_by_role("button", name="Pin", exact=True).click()
    page.get_by_role("button", name="Compare (1)").click()
    expect(page.locator(".compare tr", has_text="Line current").first).to_contain_text("20.8")


def test_the_keyboard_reaches_every_control_and_the_theme_follows_the_system(page, server):
    page.emulate_media(color_scheme="dark")
    for address, ready in (
        ("/setup?example=kiln-wall", "#questions"),
        ("/run?folder=runs/wall&tab=sheet", ".paper"),
        ("/run?folder=runs/wall", "#binding"),
    ):
        page.goto(server.url + address)
        page.wait_for_selector(ready)
        visible = "(each) => each.checkVisibility()"
        controls = "main :is(a, button, input, select, textarea, summary):not(:disabled, #table *, .modebar *)"
        count = page.evaluate(
            f"(window.left = new Set([...document.querySelectorAll('{controls}')].filter({visible}))).size"
        )
        page.evaluate("addEventListener('focusin', (event) => left.delete(event.target))")
        for _ in range(count + 30):
            page.keyboard.press("Tab")
            if page.evaluate("Boolean(document.activeElement.closest('#table'))"):
                break
        # The card comes after the table, so it is reached backwards from the end of the page.
        page.locator("main button:visible").last.focus()
        for _ in range(8):
            page.keyboard.press("Shift+Tab")
        assert page.evaluate("[...left].map((each) => each.outerHTML)") == []
    assert page.evaluate("getComputedStyle(document.body).backgroundColor") == "rgb(18, 22, 28)"
    assert page.locator("#pareto .ytitle").evaluate("(title) => title.style.fill") == "rgb(226, 230, 235)"
