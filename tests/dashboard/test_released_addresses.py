"""Every path and key that a release documented still does what it did, so that bookmarks keep working."""

import json
import shutil

import pytest
from plotly.utils import PlotlyJSONEncoder

from dashboard.address import Address
from dashboard.app import _PAGES
from dashboard.workspace import Workspace
from tests.support.walls import WALL

RUN = "/run?folder=runs/wall"
RELEASED_PAGES = ["/", "/setup?example=kiln-wall", "/setup?folder=runs/wall", "/design?draft=wall", RUN]
RELEASED_KEYS = [
    "units=us",
    "tab=design",
    "tab=compare",
    "tab=analyse",
    "design=2",
    "x=mass",
    "y=mass",
    "z=mass",
    "color=mass",
    "others=1",
    "overlay=runs/other",
    "filter.heat_loss=..400",
    "priority.heat_loss=10",
    "sort=-heat_loss",
    "scale=xy",
    "set.layers.2.thickness=77 mm",
]


def shown(client, address):
    """The page's layout, and the parts that the browser fetches for it."""
    path, _, query = address.partition("?")
    layout = json.dumps(_PAGES[path](Workspace(), Address.of(query)), cls=PlotlyJSONEncoder)
    parts = {"/setup": "setup", "/design": "sheet", "/run": "card,sheet,pareto,filters,table"}.get(path)
    return [layout, *(client.get(f"/parts/{parts}?{query}").json.values() if parts else ())]


@pytest.mark.parametrize("address", RELEASED_PAGES)
def test_a_released_page_opens(client, address):
    draft = client.post("/uploads/study?name=wall.toml", data=WALL).json
    assert "draft=wall" in draft["go"]
    assert not any('class="panel failure"' in part for part in shown(client, address))


@pytest.mark.parametrize("key", RELEASED_KEYS)
def test_a_released_key_changes_the_view(client, wall, key):
    shutil.copytree(wall, "runs/other")
    # A key that is not understood may still be copied into links, so that is what it is compared with.
    unknown = [part.replace("unknown-", "") for part in shown(client, f"{RUN}&unknown-{key}")]
    assert shown(client, f"{RUN}&{key}") != unknown
