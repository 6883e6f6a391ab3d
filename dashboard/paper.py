"""What is printed: the build sheet and the comparison. Each is also one HTML file that needs no network."""

from dataclasses import replace
from datetime import date
from importlib.resources import files

from markupsafe import Markup

from dashboard.comparison import further_sections, main_sections, shared_conditions
from dashboard.figures import to_one_scale
from dashboard.sheets import render
from studies.analysis.comparison import Comparison
from studies.designs.design import Design

_PAGE_WIDTH, _NAMES_WIDTH = 700, 150
_LEAST_WIDTH_FOR_LABELS = 130


def document(title: str, body: Markup) -> str:
    """A whole HTML file. Plotly's script is large, so it comes only with a body that has a plot."""
    assets = files("dashboard") / "assets"
    scripts = (
        [files("plotly") / "package_data" / "plotly.min.js", assets / "plots.js"] if 'class="plot"' in body else []
    )
    style = "".join((assets / name).read_text(encoding="utf-8") for name in ("sheet.css", "sheet_paper.css"))
    script = ";\n".join(each.read_text(encoding="utf-8") for each in scripts)
    return str(render("paper.document", title, body, Markup(style), Markup(script)))


def build_sheet(design: Design, name: str) -> Markup:
    """The first page shows the furnace and what to buy; the second, how to make its parts and what to beware of.

    An appendix holds the cut list.
    """
    details = design.details
    drawings = {
        role: [each for each in details.drawings if each.role == role] for role in ("whole", "build", "appendix")
    }
    sheets = {
        role: [each for each in details.sheets if each.role == role and each.rows]
        for role in ("bill", "build", "appendix")
    }
    return render("paper.build_sheet", design, name, drawings, sheets, date.today().isoformat())


def comparison_sheet(comparison: Comparison, title: str, appendix: bool = False) -> Markup:
    """One page for a decision. The `appendix` adds all differences, and each design's calculation."""
    designs = comparison.designs
    width = (_PAGE_WIDTH - _NAMES_WIDTH) / len(designs) - 20
    drawings = [each.details.overview for each in designs]
    if width < _LEAST_WIDTH_FOR_LABELS:
        drawings = [each and replace(each, dimensions=(), labels=()) for each in drawings]
    return render(
        "paper.comparison",
        comparison=comparison,
        title=title,
        drawings=to_one_scale(drawings, width, 90),
        sections=main_sections(comparison),
        conditions=shared_conditions(comparison),
        appendix=further_sections(designs) if appendix else None,
        date=date.today().isoformat(),
    )
