"""What the report takes from the analyses."""

from markupsafe import Markup

from dashboard.analysis.views import view, worded
from objectives.contract.details import Details
from studies.analysis.feasibility.binding_limits import binding_limits
from studies.analysis.feasibility.diagnosis import diagnose
from studies.analysis.price_of_safety import price_of_safety
from studies.analysis.ranking import ranking
from studies.analysis.results import joined
from studies.analysis.tornado import tornado
from studies.analysis.uncertainty import uncertainty
from studies.designs.design import Design
from studies.runs.run import Run


def report_sections(design: Design, run: Run | None) -> list[tuple[str, Details]]:
    """Ranges and probabilities appear only for a study that asks for them."""
    sections = []
    if run and len(run.front) and run.study.variables:
        parts = [binding_limits(run.study, run.state).details(), ranking(run.study, run.state).details()]
        sections.append(("What holds the front back", joined(*parts)))
        if run.study.search.reliability:
            sections.append(("The price of safety", price_of_safety(run.study, run.state).details()))
    elif run and not len(run.front):
        sections.append(("No design is feasible", diagnose(run.study, run.state).details()))
    if design.study.uncertainty:
        sections.append(("How sure this design is", uncertainty(design).details()))
    return [(title, worded(details)) for title, details in sections]


def report_charts(design: Design) -> Markup:
    """The design's tornado charts under their heading, as HTML for the report."""
    charts = view(tornado(design))
    return Markup("<h2>What moves this design</h2>") + charts if charts else Markup()
