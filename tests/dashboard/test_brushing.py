"""What the scripts of the Explore and Design tabs do by themselves."""

import re

import pytest

from studies.runs.run import open_run
from tests.dashboard.browser import drag_box, enter

expect = pytest.importorskip("playwright.sync_api").expect


def test_on_a_phone_a_finger_brushes_with_no_help_from_the_server(page, server):
    total = len(open_run(server.folder / "runs/wall").front)
    page.set_viewport_size({"width": 390, "height": 800})
    phone = page.context.new_cdp_session(page)
    phone.send("Emulation.setTouchEmulationEnabled", {"enabled": True})
    page.goto(f"{server.url}/run?folder=runs/wall")
    page.get_by_role("button", name="Show design 1", exact=True).click()
    expect(page.locator("#chosen h2")).to_contain_text("Design 1 ")
    expect(page.locator("#chosen h2")).to_be_in_viewport()

    page.locator("#pareto .plot").scroll_into_view_if_needed()
    area = page.locator("#pareto .nsewdrag").bounding_box()
    held = []
    page.route("**/parts/**", lambda route: held.append(route))
    for kind, share in (("touchStart", 0.05), ("touchMove", 0.2), ("touchMove", 0.4), ("touchEnd", None)):
        points = (
            [{"x": area["x"] + share * area["width"], "y": area["y"] + 2.4 * share * area["height"]}] if share else []
        )
        phone.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    expect(page).to_have_url(re.compile(r"filter\..*filter\."))
    expect(page.locator("#row-count")).not_to_have_text(f"{total} of {total} designs")
    passing = int(page.locator("#row-count [data-count]").inner_text())
    assert 0 < passing < total
    assert page.locator("#parallel polyline:not(.chosen, .dropped)").count() == passing
    assert page.locator("#pareto .scatterlayer .trace").first.locator(".point:not(.dropped)").count() == passing
    assert not page.locator(".chip").count()
    for route in held:
        route.continue_()
    page.unroute("**/parts/**")
    expect(page.locator(".chip")).to_have_count(2)


def test_a_what_if_takes_fractions_and_stays_with_its_design(page, server):
    knee = next(iter(open_run(server.folder / "runs/wall").highlights)) + 1
    page.goto(f"{server.url}/run?folder=runs/wall&tab=design&units=us&x=total_thickness")
    for typed, inches in (("3/4", "0.75"), ("1 1/2", "1.5")):
        enter(page, "Layer 2 thickness", typed)
        expect(page.get_by_label("Layer 2 thickness", exact=True)).to_have_value(inches)
    enter(page, "Layer 3 thickness", "")  # which leaves the address as it is
    expect(page.get_by_label("Layer 3 thickness", exact=True)).not_to_have_value("")
    page.get_by_role("button", name="Explore").click()
    page.locator("#pareto .plot").scroll_into_view_if_needed()
    drag_box(page, 0.8, 0.02, 0.98, 0.98)
    expect(page.locator("#excluded")).to_be_visible()
    expect(page.locator("#chosen h2")).to_contain_text(f"Design {knee}, changed")
