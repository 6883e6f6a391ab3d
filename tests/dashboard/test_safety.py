"""What the server refuses."""

import shutil
import socket
from pathlib import Path

import pytest

from dashboard.app import create_app
from dashboard.workspace import Workspace
from objectives.errors import InputError
from studies.runs.background import Searches
from studies.runs.folder import locked
from studies.study_file import load_study

TOKEN = "sixteen-letters-or-more"


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "127.0.0.1:8050"}, 200),
        ({"Host": "localhost:9000", "Origin": "http://localhost:9000"}, 200),
        ({"Host": "[::1]:8050"}, 200),
        ({"Host": "other.example"}, 403),
        ({"Host": "127.0.0.1.other.example"}, 403),
        ({"Origin": "http://other.example"}, 403),
        ({"Origin": "http://localhost:3000"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Mode": "navigate"}, 403),
    ],
)
def test_only_the_dashboards_own_pages_may_post(client, wall, headers, status):
    response = client.post("/actions/note?folder=runs/wall", json={"value": "a note"}, headers=headers)
    assert response.status_code == status
    assert (wall / "notes.json").exists() == (status == 200)


def test_a_foreign_host_cannot_read_either(client):
    assert client.get("/", headers={"Host": "other.example"}).status_code == 403
    assert client.get("/", headers={"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Mode": "navigate"}).status_code == 200


def test_with_a_token_every_request_needs_it():
    client = create_app(Workspace(), TOKEN).server.test_client()
    assert [client.get(url).status_code for url in ("/", "/?token=wrong", "/_dash-layout")] == [403] * 3
    assert client.get(f"/setup?example=kiln-wall&token={TOKEN}").location == "/setup?example=kiln-wall"
    assert client.get("/_dash-layout").status_code == 200


def test_it_opens_only_the_folders_that_it_was_given(client, wall):
    elsewhere = Path(shutil.copytree(wall, "elsewhere/wall"))
    Path("runs/link").symlink_to(elsewhere.resolve())
    for name in ("elsewhere/wall", "runs/../elsewhere/wall", elsewhere.resolve(), "runs/link", "runs", "runs/%00", ""):
        assert "not among the runs" in client.get(f"/downloads/study.toml?folder={name}").json["error"]
    assert "no draft" in client.get("/downloads/study.toml?draft=../wall/study").json["error"]
    assert "no such bundled" in client.get("/downloads/study.toml?example=../../pyproject").json["error"]
    for given in (elsewhere, elsewhere.parent):
        assert Workspace([given]).run("elsewhere/wall").record.name == "kiln-wall"


def test_a_study_reads_no_catalog_file_outside_them(wall):
    table = "id,like\nmy-brick,ifb-23-cast\n"
    for path in (Path("private.csv"), Path("runs/mine.csv")):
        path.write_text(table)
    text = load_study("kiln-wall").text + "[catalogs]\nmaterials = '{}'\n"
    workspace = Workspace()
    assert "my-brick" in workspace.study("wall", text.replace("'{}'", "'mine.csv'")).catalog.own["materials"]
    for name in ("../private.csv", Path("private.csv").resolve()):
        with pytest.raises(InputError, match="outside the dashboard's folders"):
            workspace.study("wall", text.replace("'{}'", f"'{name}'"))


def test_a_fifth_search_is_refused(wall):
    folders = [Path(shutil.copytree(wall, f"runs/busy-{number}")) for number in range(4)]
    with locked(folders[0]), locked(folders[1]), locked(folders[2]), locked(folders[3]):
        with pytest.raises(InputError, match="4 searches are running already"):
            Searches().start(load_study("economic-thickness"), Path("runs"), folders)
        with pytest.raises(InputError, match="4 searches are running already"):
            Searches().resume(wall, folders)
    assert not Path("runs/economic-thickness").exists()


def test_the_command_explains_what_it_cannot_do(furnace, monkeypatch):
    monkeypatch.delenv("FURNACE_TOKEN", raising=False)
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        refusals = {
            "cannot be used": ["--port", port],
            "not a run folder": ["nowhere", "--port", port],
            "access token": ["--host", "127.0.0.2", "--port", port],
            "at least 16": ["--token", "short", "--port", port],
        }
        for cause, arguments in refusals.items():
            outcome = furnace("dashboard", "--no-browser", *arguments)
            assert outcome.status == 2
            assert cause in outcome.err
