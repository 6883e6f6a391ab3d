"""Names may only be added: all that a release had must still exist."""

import contextlib
import re
from pathlib import Path

import pytest

from tests.release.public_names import all_names
from tests.support.command import ROOT

STORED_LISTS = sorted(Path(__file__).parent.glob("names-*.txt"))


@pytest.fixture(scope="module")
def names(tmp_path_factory):
    with contextlib.chdir(tmp_path_factory.mktemp("names")):
        return set(all_names())


def test_every_released_name_still_exists(names):
    released = {line for path in STORED_LISTS for line in path.read_text(encoding="utf-8").splitlines()}
    assert len(released) > 5000
    assert sorted(released - names) == []


def test_the_manual_lists_every_json_key(names):
    documented = set(re.findall(r"`(\w+)`", (ROOT / "docs/json.md").read_text(encoding="utf-8")))
    paths = [line.split()[2] for line in names if line.startswith("json ") and " /" in line]
    # Below these keys stand the names of a model's inputs and outputs.
    by_name = re.compile(r"(inputs|outputs|changes|best|units|rows\[\]|nominal\[\]|robust\[\])/[^/]+$")
    assert {path.rpartition("/")[2] for path in paths if not by_name.search(path)} - documented == set()
