import shutil
from dataclasses import dataclass
from pathlib import Path

import pytest

from studies.runs.start import run_study
from studies.study_file import load_study
from tests.dashboard.browser import launch_options, open_page
from tests.support.command import start, unavailable


@dataclass
class Server:
    url: str
    folder: Path


@pytest.fixture(scope="session")
def stored_wall(tmp_path_factory):
    return run_study(load_study("kiln-wall"), tmp_path_factory.mktemp("stored") / "wall").folder


@pytest.fixture
def wall(stored_wall):
    """A run of its own for each test, at runs/wall."""
    return Path(shutil.copytree(stored_wall, "runs/wall"))


@pytest.fixture
def client(wall):
    from dashboard.app import create_app
    from dashboard.workspace import Workspace

    return create_app(Workspace()).server.test_client()


@pytest.fixture(scope="session")
def server(tmp_path_factory, stored_wall):
    """The real command, in a folder that holds runs/wall."""
    folder = tmp_path_factory.mktemp("served")
    shutil.copytree(stored_wall, folder / "runs" / "wall")
    with (
        (folder / "errors").open("w") as errors,
        start("dashboard", "--port", 0, "--no-browser", cwd=folder, stderr=errors) as process,
    ):
        try:
            line = process.stdout.readline()
            assert "http://127.0.0.1:" in line, (folder / "errors").read_text()
            yield Server(next(word for word in line.split() if word.startswith("http")).rstrip("/"), folder)
        finally:
            process.terminate()
    assert "Traceback" not in (folder / "errors").read_text()


@pytest.fixture(scope="session")
def browser(tmp_path_factory):
    """With a profile on disk, Chromium keeps the compiled scripts from one page to the next."""
    sync_api = pytest.importorskip("playwright.sync_api")
    with sync_api.sync_playwright() as playwright:
        try:
            chromium = playwright.chromium.launch_persistent_context(
                tmp_path_factory.mktemp("profile"),
                viewport={"width": 1280, "height": 900},
                reduced_motion="reduce",
                **launch_options(),
            )
        except sync_api.Error as error:
            unavailable(f"Chromium cannot be started: {error.message.splitlines()[0]}")
        sync_api.expect.set_options(timeout=90_000)
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser):
    """A test fails if its page logs an error or asks for anything beyond this machine."""
    with open_page(browser) as (page, faults):
        yield page
        if page.url.startswith("http"):
            page.evaluate("localStorage.clear()")
    assert not faults
