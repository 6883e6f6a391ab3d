"""Analyses as one HTML file that needs no network."""

from collections.abc import Sequence
from pathlib import Path

from markupsafe import Markup

from dashboard.analysis.views import view
from dashboard.paper import document
from dashboard.sheets import render
from objectives.units import System, display_system
from studies.analysis.results import Analysis
from studies.designs.design import Design
from studies.files import atomic
from studies.wording import reading

_BODY = Markup('<div class="report"><h1>{title}</h1><div class="panel">{head}</div>{views}</div>')


def write_page(path: Path, design: Design, analyses: Sequence[Analysis], system: System) -> None:
    with display_system(system), reading(design.study):
        head = render("headline", design, "The design") + render("remarks", design)
        body = _BODY.format(title=design.study.title, head=head, views=Markup().join(map(view, analyses)))
        atomic.write_text(path, document(design.study.title, body))
