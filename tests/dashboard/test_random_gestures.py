"""After any gesture the page equals the page after a reload, and the table equals the download.

Each round makes every gesture once, in a random order. `GESTURE_ROUNDS=20` makes the test long.
"""

import csv
import io
import os
import random
import shutil
from urllib.parse import urlsplit

import pytest

from objectives.units import display_system
from studies.runs.run import open_run
from tests.dashboard.browser import drag, drag_box, open_page

ROUNDS = int(os.environ.get("GESTURE_ROUNDS", "1"))
SEED = int(os.environ.get("GESTURE_SEED", "1"))

# A page is at rest when nothing is being fetched, and nothing has changed for a moment. The status is polled for ever.
WATCH = """
    const fetchNow = fetch;
    Object.assign(window, { pending: 0, changed: 0 });
    window.fetch = (url, options) => {
        if (String(url).startsWith("/parts/status?")) return fetchNow(url, options);
        pending++;
        return fetchNow(url, options).finally(() => { pending--; changed = performance.now(); });
    };
    new MutationObserver(() => (changed = performance.now())).observe(document, { childList: true, subtree: true });
"""
AT_REST = """() => document.querySelector("main .sheet") && !pending && performance.now() - changed > 150
    && !document.querySelector(".loading, [data-check], [aria-busy], [data-dash-is-loading=true]")"""
ON_SCREEN = """() => {
    const shown = (node) => {
        if (node.nodeType === Node.TEXT_NODE) return /\\d/.test(node.data) ? [node.data.trim()] : [];
        if (node.nodeType !== Node.ELEMENT_NODE || node.matches("details.wide:not([open]), [aria-live]")) return [];
        if (node.matches(".plot")) return [node.dataset.figure, node.dataset.marks];
        if (node.matches("input, select, textarea")) return [`${node.ariaLabel ?? node.id} = ${node.value}`];
        const state = ["aria-current", "aria-sort", "points"].map((name) => node.getAttribute(name)).filter(Boolean);
        return [...state, ...[...node.childNodes].flatMap(shown)];
    };
    const faded = [...document.querySelectorAll(".dropped")].map((each) => each.dataset.design ?? each.__data__.data);
    const bands = [...document.querySelectorAll("#parallel .axis")].map((axis) => axis.style.background);
    const numbers = shown(document.querySelector("main"));
    // The form keeps a field in its place while it is edited, and a reload may fold it away.
    return [...(location.pathname === "/setup" ? numbers.sort() : numbers), ...bands, faded.join()];
}"""
TABLE = """() => {
    const texts = (row) => [...row.cells].map((cell) => (cell.querySelector("button") ?? cell).textContent);
    const names = [...document.querySelectorAll("#table th")].map((heading) => heading.dataset.column);
    return [...document.querySelectorAll("#table tbody tr")].map(
        (row) => Object.fromEntries(texts(row).map((text, place) => [names[place], text])));
}"""


def rest(page):
    page.evaluate("changed = performance.now()")
    page.wait_for_function(AT_REST, polling=50)


def on_screen(page):
    rest(page)
    if page.locator("#pareto").count():
        page.locator("#pareto").scroll_into_view_if_needed()  # only a plot in sight is drawn
        page.wait_for_selector("#pareto .point")
        rest(page)
    return page.evaluate(ON_SCREEN)


class User:
    def __init__(self, page, start, seed):
        self.page, self.start, self.random = page, start, random.Random(seed)

    def any(self, selector):
        found = self.page.locator(selector)
        return found.nth(self.random.randrange(found.count()))

    def visit(self, tab):
        if "/run" not in self.page.url:
            self.page.evaluate("(url) => furnace.open(url)", self.start)
            rest(self.page)
        self.page.locator(".tabs").get_by_role("button", name=tab).click()
        rest(self.page)

    def leave_some_designs(self):
        self.visit("Explore")
        if not self.page.locator("#chosen").count():
            self.page.get_by_role("button", name="Clear all").click()
            rest(self.page)

    def brush(self):
        self.visit("Explore")
        self.page.locator("#pareto").scroll_into_view_if_needed()
        self.page.wait_for_selector("#pareto .point")
        drag_box(self.page, *(self.random.uniform(*ends) for ends in ((0, 0.1), (0, 0.5), (0.4, 1), (0.9, 1))))

    def brush_an_axis(self):
        self.visit("Explore")
        (axis := self.any("#parallel .axis")).scroll_into_view_if_needed()
        box, shares = axis.bounding_box(), (self.random.uniform(0.02, 0.4), self.random.uniform(0.8, 0.98))
        drag(self.page, *((box["x"] + box["width"] / 2, box["y"] + share * box["height"]) for share in shares))

    def filter(self):
        self.leave_some_designs()
        rows, goal = self.page.evaluate(TABLE), self.random.choice(["heat_loss", "total_thickness", "capital_cost"])
        box = self.any(f"#table input[data-with*={goal}]")
        box.fill(self.random.choice(rows)[goal] if rows else "")
        box.press("Enter")

    def sort(self):
        self.visit("Explore")
        self.any("#table th button").click()

    def priorities(self):
        self.visit("Explore")
        self.any(".priorities input").press(self.random.choice(["Home", "End", "ArrowLeft"]))

    def units(self):
        other = "SI" if "units=us" in self.page.url else "US"
        self.page.locator("#units").get_by_text(other).click()

    def what_if(self):
        self.visit("Design")
        self.any("[data-part=what-if] details[open] [type=range]").press(self.random.choice(["End", "ArrowLeft"]))

    def pin(self):
        self.visit("Design")
        self.page.get_by_role("button", name="Pin", exact=True).click()
        self.visit("Compare")
        if self.page.get_by_role("button", name="Unpin").count() > 2:
            self.any("[data-action=unpin]").click()

    def move_a_layer(self):
        if "/setup" not in self.page.url:
            self.page.get_by_role("link", name="Edit the study").click()
            self.page.wait_for_selector("#all-inputs")
        self.page.locator("#all-inputs").evaluate("(fold) => (fold.open = true)")
        self.page.get_by_label(self.random.choice(["Move layer 2 down", "Move layer 3 up"])).click()

    def back(self):
        if self.page.evaluate("navigation.canGoBack"):
            self.page.go_back()

    def forward(self):
        if not self.page.evaluate("navigation.canGoForward"):
            self.back()
            rest(self.page)
        self.page.go_forward()


GESTURES = [
    *("brush", "brush_an_axis", "filter", "sort", "priorities", "units"),
    *("what_if", "pin", "move_a_layer", "back", "forward"),
]


def check_table(page, study):
    """Its first page and its count. A cell has three digits at least."""
    address = urlsplit(page.url)
    download = page.request.get(address._replace(path="/downloads/selection.csv").geturl()).body()
    headings, *designs = csv.reader(io.StringIO(download.decode("utf-8-sig")))
    assert page.locator("#row-count").inner_text().split()[0] == str(len(designs))
    rows = page.evaluate(TABLE)
    assert len(rows) >= min(len(designs), 10)
    assert [row["design"] for row in rows] == [design[0] for design in designs[: len(rows)]]
    is_us = "units=us" in page.url
    for place, heading in enumerate(headings):
        name, has_unit, _ = heading.partition(" [")
        for row, design in zip(rows, designs, strict=False):
            # The table has a dash for an input without effect. An SI download has no prefixes, and is in °C.
            if has_unit and row.get(name, "–") != "–":
                value, unit = float(design[place]), study.unit(name)
                with display_system("si"):
                    expected = value if is_us or unit.is_temperature else unit.to_display(value)
                assert float(row[name]) == pytest.approx(expected, rel=0.005), (name, row["design"])


def test_after_any_gesture_the_page_equals_a_reload_and_the_table_its_download(page, browser, server):
    study = open_run(shutil.copytree(server.folder / "runs/wall", server.folder / "runs/gestures")).study
    user, made = User(page, f"{server.url}/run?folder=runs/gestures", SEED), []
    with open_page(browser) as (reloaded, faults):
        for each in (page, reloaded):
            each.add_init_script(WATCH)
        page.goto(user.start)
        rest(page)
        for gesture in (each for _ in range(ROUNDS) for each in user.random.sample(GESTURES, len(GESTURES))):
            made.append(gesture)
            getattr(user, gesture)()
            rest(page)
            # In a tab of its own, so that whatever the first tab has gathered stays there.
            reloaded.goto(page.url)
            # A busy machine can pause for so long that a page only seems to be at rest.
            for _ in range(3):
                if (shown := on_screen(page)) == (fresh := on_screen(reloaded)):
                    break
            assert shown == fresh, (made, page.url)
            if page.locator("#table").count():
                check_table(page, study)
    assert not faults
