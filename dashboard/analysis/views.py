"""Each analysis as HTML, for the dashboard, the report and a page of its own."""

from collections.abc import Iterable
from dataclasses import replace

from markupsafe import Markup

from dashboard.analysis.charts import contour_figure, ranking_figure, tornado_figure
from dashboard.figures import Figure
from dashboard.sheets import details_html, render
from objectives.contract.details import Details, Sheet
from studies.analysis import tornado
from studies.analysis.explanation import Explanation
from studies.analysis.feasibility.binding_limits import BindingLimits
from studies.analysis.ranking import Ranking
from studies.analysis.results import Analysis
from studies.analysis.sweep import Sweep
from studies.analysis.uncertainty import Uncertainty
from studies.wording import label, lower, plain, sentence

_MOST_ROWS = 500
_COMMAND_COLUMN = "to apply it"


def worded(details: Details) -> Details:
    """With headings that start with a capital, and without the column of command-line flags."""

    def heading(text: str) -> str:
        return sentence(plain(text))

    def sheet(old: Sheet) -> Sheet:
        kept = [place for place, column in enumerate(old.columns) if column != _COMMAND_COLUMN]
        rows = [[row[place] for place in kept] for row in old.rows]
        return Sheet(heading(old.title), [heading(old.columns[place]) for place in kept], rows, note=old.note)

    plots = [
        replace(
            plot,
            title=heading(plot.title),
            x=replace(plot.x, label=heading(plot.x.label)),
            y=replace(plot.y, label=heading(plot.y.label)),
        )
        for plot in details.plots
    ]
    return Details(plots=plots, sheets=[sheet(each) for each in details.sheets])


def _charts(figures: Iterable[tuple[str, Figure]], note: str = "") -> Markup:
    panel = Markup('<section class="panel"><h3>{}</h3>{}</section>')
    panels = Markup().join(panel.format(title, render("plot", figure, title)) for title, figure in figures)
    return Markup('<div class="panels">{}</div><p class="note">{}</p>').format(panels, note) if panels else Markup()


def remarks(texts: Iterable[str]) -> Markup:
    return Markup().join(Markup('<p class="remark"><b>Warning</b> {}</p>').format(plain(text)) for text in texts)


def view(analysis: Analysis) -> Markup:
    if isinstance(analysis, Explanation):
        front = analysis.diagnosis or (analysis.binding_limits if analysis.design.inputs else None)
        return Markup().join(view(part) for part in (front, analysis.ranking, analysis.tornado) if part)
    if isinstance(analysis, Ranking):
        return _charts(
            ((analysis.lead(name), ranking_figure(analysis, name)) for name in analysis.effects), analysis.note
        )
    if isinstance(analysis, BindingLimits):
        return Markup('<p class="finding">{}</p>').format(plain(analysis.lead)) + details_html(
            worded(analysis.details())
        )
    if isinstance(analysis, tornado.Tornado):
        figures = ((f"What moves {lower(name)}", tornado_figure(analysis, name)) for name in analysis.bars)
        return _charts(figures, tornado.NOTE)
    details = worded(analysis.details())
    if isinstance(analysis, Uncertainty):
        verdict, *others = details.sheets
        return details_html(Details(sheets=[verdict])) + details_html(replace(details, sheets=others))
    warnings = remarks(getattr(analysis, "warnings", ()))
    if not isinstance(analysis, Sweep):
        return warnings + details_html(details)
    (sheet,) = details.sheets
    if len(sheet.rows) > _MOST_ROWS:
        details.sheets = [
            replace(sheet, rows=sheet.rows[:_MOST_ROWS], note=f"The first {_MOST_ROWS} rows. {sheet.note}")
        ]
    contours = ((label(name), contour_figure(analysis, name)) for name in analysis.outputs if analysis.is_plane)
    return warnings + _charts(contours) + details_html(details)
