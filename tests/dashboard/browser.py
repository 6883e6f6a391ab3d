"""Driving the dashboard in Chromium."""

import re
import shutil
from contextlib import contextmanager


def launch_options():
    """The system's Chromium, or else Playwright's. Without a graphics card, WebGL has to be allowed in software."""
    found = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    return {"executable_path": found, "args": ["--enable-unsafe-swiftshader"]}


def launch(playwright):
    return playwright.chromium.launch(**launch_options())


@contextmanager
def open_page(context):
    page, faults = context.new_page(), []
    page.set_default_timeout(90_000)
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    local = ("http://127.0.0.1:", "data:", "blob:", "file:")
    page.on("request", lambda request: request.url.startswith(local) or faults.append(request.url))
    yield page, faults
    page.close()


def point_of(page, design):
    """Where a design of the Pareto plot is on the screen."""
    where = """(design) => {
        const points = [...document.querySelectorAll('#pareto .scatterlayer .point')];
        const box = points.find((point) => point.__data__.data === design)?.getBoundingClientRect();
        return box && [box.x + box.width / 2, box.y + box.height / 2];
    }"""
    page.locator("#pareto .nsewdrag").scroll_into_view_if_needed()
    return page.wait_for_function(where, arg=design).json_value()


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    page.mouse.up()


def drag_box(page, left, top, right, bottom):
    """In shares of the Pareto plot's area."""
    page.locator("#pareto .nsewdrag").evaluate("(area) => area.scrollIntoView({ block: 'nearest' })")
    area = page.locator("#pareto .nsewdrag").bounding_box()
    drag(
        page,
        *((area["x"] + x * area["width"], area["y"] + y * area["height"]) for x, y in ((left, top), (right, bottom))),
    )


def download(page, button, folder):
    with page.expect_download() as started:
        page.get_by_role("button", name=button, exact=True).click()
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


def enter(page, label, text):
    box = page.get_by_label(label, exact=True)
    box.fill(text)
    box.press("Enter")


def printed_pages(page, paper="A4"):
    return len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper)))
