"""Times opening a run, a brush and a what-if step in Chromium: `python -m benchmarks dashboard`.

No search keeps a front of 50,000, so both runs are made here: feasible walls, all stored as the front.
"""

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from playwright.sync_api import Page, sync_playwright

from studies.runs import folder as files
from studies.search.scores import Scores, score
from studies.search.state import State
from studies.study_file import load_study
from tests.dashboard.browser import drag_box, launch

SIZES = (500, 50_000)
REPEATS = 7
MOST_RATIO = 3

# From the user's last event until the frame after `done` holds, by the browser's own clock.
_STOPWATCH = """([event, done]) => {
    const isDone = new Function(`return ${done}`);
    window.timed = new Promise((resolve) => addEventListener(event, () => {
        const start = performance.now();
        const stop = () => resolve(performance.now() - start);
        const look = () => (isDone() ? setTimeout(stop) : requestAnimationFrame(look));
        requestAnimationFrame(look);
    }, { once: true, capture: true }));
}"""
_EXPLORING = ("#pareto .point", "#table .ag-row", "#chosen .drawing", ".wins", ".pick")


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


def measure(page: Page, folder: Path) -> dict[str, float]:
    """Milliseconds, once each."""
    times = {}
    page.get_by_role("link", name="Studies and runs").click()
    os.utime(folder / files.RECORD)  # so that the server reads the run afresh
    start_clock(page, "click", " && ".join(f"document.querySelector({part!r})" for part in _EXPLORING))
    page.locator(f"a[href$='{folder.name}']").click()
    times["open a run"] = page.evaluate("timed")
    page.wait_for_selector("#binding")

    page.locator("#pareto").scroll_into_view_if_needed()
    start_clock(page, "mouseup", f"document.querySelector('.chip') && {differs(page, '#row-count')}")
    drag_box(page, 0.1, 0.3, 0.7, 0.95)
    times["brush"] = page.evaluate("timed")

    page.get_by_role("button", name="Open in full").click()
    page.wait_for_selector("[data-part=sheet] .plot .main-svg")
    steps = []
    for key in ("Home", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowRight"):
        start_clock(page, "input", differs(page, "[data-output=heat_loss]"))
        page.get_by_label("Hot face temperature, slider").press(key)
        steps.append(page.evaluate("timed"))
    return times | {"what-if step": statistics.median(steps)}


def main() -> int:
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        folders = [Path(scratch) / "runs" / f"walls-{size}" for size in SIZES]
        for folder, size in zip(folders, SIZES, strict=True):
            store_run(folder, size)
        command = [sys.executable, "-m", "explorer", "dashboard", "--port", "0", "--no-browser"]
        with subprocess.Popen(command, cwd=scratch, stdout=subprocess.PIPE, text=True) as server:
            try:
                page = launch(playwright).new_page(viewport={"width": 1280, "height": 900})
                page.goto(next(word for word in server.stdout.readline().split() if word.startswith("http")))
                # The first round loads the solvers and the browser's scripts, and is not counted.
                rounds = [[measure(page, folder) for folder in folders] for _ in range(REPEATS + 1)][1:]
            finally:
                server.terminate()
    print(f"{'median of ' + str(REPEATS):<14}{SIZES[0]:>10,}{SIZES[1]:>10,}     ratio")
    ratios = []
    for name in rounds[0][0]:
        small, large = (statistics.median(each[size][name] for each in rounds) for size in (0, 1))
        ratios.append(large / small)
        print(f"{name:<14}{small:>7.0f} ms{large:>7.0f} ms{large / small:>10.2f}")
    return int(max(ratios) > MOST_RATIO)


if __name__ == "__main__":
    sys.exit(main())
