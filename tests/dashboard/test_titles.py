"""A title that follows the answers is in the reader's units, and fits the design that is shown."""

from dashboard.address import Address
from dashboard.downloads import KINDS
from dashboard.pages import design, gallery
from dashboard.workspace import Workspace
from studies.designs.answers import typical_design
from studies.drafts.store import Draft, Step
from studies.study_file import load_study


def test_the_cards_of_bundled_studies():
    workspace, address = Workspace(), Address(units="si")
    with workspace.reading(address):
        assert "A 200 L studio kiln" in gallery.gallery(workspace, address)


def test_a_study_of_one_design():
    workspace, text = Workspace(), typical_design(load_study("kiln-wall")).as_study_text()
    address = Address(units="us", draft=workspace.drafts.create("wall", Draft(Step(text))))
    with workspace.reading(address):
        assert "Side wall of a 2102 °F kiln" in str(design.lone_page(workspace, address))


def test_the_papers_of_a_what_if(wall):
    workspace = Workspace()
    address = Address(folder="runs/wall", units="us", **{"set.hot_face_temperature": "2000 degF"})
    with workspace.reading(address):
        for kind in ("report.html", "build-sheet.html"):
            assert "<h1>Side wall of a 2000 °F kiln</h1>" in KINDS[kind](workspace, address)[1].decode()
