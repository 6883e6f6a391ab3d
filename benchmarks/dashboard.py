"""Times opening a run, a brush and a what-if step in Chromium: `python -m benchmarks dashboard`.

With `--against CHECKOUT`, the rounds alternate with those of another checkout's dashboard.
No search keeps a front of 50,000, so both runs are made here: feasible walls, all stored as the front.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser, Page, sync_playwright

from studies.runs import folder as files
from studies.search.scores import Scores, score
from studies.search.state import State
from studies.study_file import load_study
from tests.dashboard.browser import launch

SIZES = (500, 50_000)
WINDOW = {"width": 1280, "height": 900}
TALL_WINDOW = {"width": 1280, "height": 1700}
"""It shows the Pareto plot and the parallel axes at once."""

# From the user's event until the frame after `done` holds, by the browser's own clock.
# A page that does not answer during a drag is timed from the release of the button.
_STOPWATCH = """([event, done]) => {
    const isDone = new Function(`return ${done}`);
    window.timed = new Promise((resolve) => addEventListener(event, () => {
        let start = performance.now();
        addEventListener("pointerup", () => isDone() || (start = performance.now()), { once: true, capture: true });
        const stop = () => resolve(performance.now() - start);
        const look = () => (isDone() ? setTimeout(stop) : requestAnimationFrame(look));
        requestAnimationFrame(look);
    }, { once: true, capture: true }));
}"""
# Each has today's form, then that of the releases that drew the table with AG Grid and every brush with Plotly.
_EXPLORING = ("#pareto .point", "#table tbody tr, #table .ag-row", "#chosen .drawing", ".wins", ".pick")
_AXES = "#parallel polyline, #parallel .axis-brush"
_BRUSHED = """(document.querySelector("#pareto .dropped") && document.querySelector("#parallel .dropped")
    || document.querySelector("#pareto .plot").data.some((trace) => trace.name === "Filtered out")
    && document.querySelector("#parallel .plot").data[0].dimensions.some((axis) => axis.constraintrange))"""
_STORE = "import sys, pathlib, benchmarks.dashboard as own; own.store_run(pathlib.Path(sys.argv[1]), int(sys.argv[2]))"


def store_run(folder: Path, size: int) -> None:
    ranges = {f"layers.{n}.thickness": {"min": "25 mm", "max": "200 mm"} for n in (1, 2, 3)}
    # The goals' resolution would thin the front.
    study = load_study("kiln-wall", {**ranges, "goals.resolution": None})
    state, walls = State.new(study), Scores.empty(study)
    while len(walls) < size:
        batch = score(study, study.space.sample(20_000, state.random))
        walls += batch[batch.violation == 0]
    state.front = walls[np.argsort(walls.goals[:size, 0])]
    state.evaluations, state.stopped = size, "converged"
    folder.mkdir(parents=True)
    files.write_record(folder, study)
    files.write_state(folder, state)


def start_clock(page: Page, event: str, done: str) -> None:
    page.wait_for_timeout(400)
    page.evaluate(_STOPWATCH, [event, done])


def differs(page: Page, selector: str) -> str:
    text = f"document.querySelector({selector!r}).textContent"
    return f"{text} !== {page.evaluate(f'JSON.stringify({text})')}"


def time_brush(page: Page) -> float:
    page.set_viewport_size(TALL_WINDOW)
    page.locator("#pareto").evaluate("(plot) => plot.scrollIntoView()")
    page.wait_for_selector(_AXES, state="attached")
    page.wait_for_timeout(1000)
    area = page.locator("#pareto .nsewdrag").bounding_box()
    page.mouse.move(area["x"] + 0.1 * area["width"], area["y"] + 0.3 * area["height"])
    page.mouse.down()
    start_clock(page, "pointermove", f"{differs(page, '#row-count')} && {_BRUSHED}")
    page.mouse.move(area["x"] + 0.7 * area["width"], area["y"] + 0.95 * area["height"])
    page.mouse.up()
    milliseconds = page.evaluate("timed")
    page.wait_for_selector(".chip")
    page.set_viewport_size(WINDOW)
    return milliseconds


def measure(page: Page, folder: Path) -> dict[str, float]:
    """Milliseconds, once each."""
    times = {}
    os.utime(folder / files.RECORD)  # so that the server reads the run afresh
    start_clock(page, "click", " && ".join(f"document.querySelector({part!r})" for part in _EXPLORING))
    page.locator(f"a[href$='{folder.name}']").click()
    times["open a run"] = page.evaluate("timed")
    page.wait_for_selector("[data-part=binding] .loading", state="detached")
    times["brush"] = time_brush(page)

    page.get_by_role("button", name="Open in full").click()
    page.wait_for_selector("[data-part=sheet] .plot .main-svg")
    steps = []
    for key in ("Home", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowRight"):
        start_clock(page, "input", differs(page, "[data-output=heat_loss]"))
        page.get_by_label("Hot face temperature, slider").press(key)
        steps.append(page.evaluate("timed"))
    page.get_by_role("link", name="Studies and runs").click()
    return times | {"what-if step": statistics.median(steps)}


@contextmanager
def dashboard_of(checkout: Path, browser: Browser) -> Iterator[tuple[Page, list[Path]]]:
    """Each checkout makes its own runs, since it would warn of those of another version."""
    with tempfile.TemporaryDirectory() as scratch:
        options = {"cwd": scratch, "env": os.environ | {"PYTHONPATH": str(checkout.resolve())}}
        folders = [Path(scratch) / "runs" / f"walls-{size}" for size in SIZES]
        for folder, size in zip(folders, SIZES, strict=True):
            subprocess.run([sys.executable, "-c", _STORE, folder, str(size)], check=True, **options)
        command = [sys.executable, "-m", "explorer", "dashboard", "--port", "0", "--no-browser"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **options) as server:
            try:
                page = browser.new_page(viewport=WINDOW)
                page.goto(next(word for word in server.stdout.readline().split() if word.startswith("http")))
                yield page, folders
            finally:
                server.terminate()


def main(options: argparse.Namespace) -> None:
    checkouts = [Path(__file__).parents[1], *([options.against] if options.against else [])]
    times: dict[tuple[str, int], list[list[float]]] = {}
    with sync_playwright() as playwright, ExitStack() as stack:
        browser = launch(playwright)
        dashboards = [stack.enter_context(dashboard_of(checkout, browser)) for checkout in checkouts]
        for _ in range(options.rounds + 1):
            for which, (page, folders) in enumerate(dashboards):
                for size, folder in zip(SIZES, folders, strict=True):
                    for name, milliseconds in measure(page, folder).items():
                        times.setdefault((name, size), [[] for _ in checkouts])[which].append(milliseconds)
    heading = f"ms, median of {options.rounds}"
    print(f"{heading:<18}{'designs':>8}{'here':>8}" + (f"{'there':>8}{'ratio':>8}" if options.against else ""))
    for (name, size), rounds in sorted(times.items()):
        # The first round loads the solvers and the browser's scripts, and is not counted.
        here, *there = (statistics.median(each[1:]) for each in rounds)
        print(f"{name:<18}{size:>8,}{here:>8.0f}" + "".join(f"{other:>8.0f}{here / other:>8.2f}" for other in there))
