"""Results as a notebook shows them: HTML that brings its own style, and Plotly figures."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib.resources import files
from typing import Any

from markupsafe import Markup

from dashboard import figures
from dashboard.figures.front import Axes, pareto_figure
from dashboard.naming import outcome
from dashboard.sheets import render
from objectives.contract.details import Details
from objectives.errors import InputError, suggest
from objectives.units import System, display_system
from studies.analysis.front_summary import trade_off
from studies.designs.design import Design
from studies.designs.verification import Verification
from studies.problem.study import Study
from studies.runs.plot_data import Cloud
from studies.runs.run import Run
from studies.wording import plain, reading


@contextmanager
def _shown(study: Study, system: System) -> Iterator[None]:
    with display_system(system), reading(study):
        yield


@cache
def _style() -> Markup:
    """The sheets' style, kept away from the rest of the notebook."""
    rules = (files("dashboard") / "assets" / "sheet.css").read_text(encoding="utf-8")
    rules = re.sub(r"@font-face \{.*?\}", "", rules).replace(":root, .paper", "&")
    return Markup(f"<style>.furnace {{ max-width: 760px; {rules} }}</style>")


def design_html(design: Design, system: System) -> str:
    with _shown(design.study, system):
        return str(_style() + render("notebook.design", design))


def verification_html(check: Verification, system: System) -> str:
    with _shown(check.fine.study, system):
        return str(_style() + render("notebook.verified", check))


def run_text(run: Run, system: System) -> str:
    with _shown(run.study, system):
        return f"{outcome(run)} {trade_off(run, Cloud(run).estimates)}".strip()


def _plotly(figure: figures.Figure) -> Any:
    import plotly.graph_objects as go

    data = [_described(trace) for trace in figure["data"]]
    return go.Figure({"data": data, "layout": figure["layout"] | {"paper_bgcolor": "white", "template": "none"}})


def _described(trace: dict[str, Any]) -> dict[str, Any]:
    """What `assets/plots.js` does in the dashboard."""
    trace, variables = dict(trace), trace.get("described", ())
    if trace.pop("described", None) is not None:
        lines = (
            [(f"<br>{each['label']}: {each['values'][place]}" if place >= 0 else "") for place in each["places"]]
            for each in variables
        )
        trace["text"] = ["".join(point) for point in zip(*lines, strict=True)]
    return trace


def front_figure(run: Run, asked: dict[str, str], system: System) -> Any:
    with _shown(run.study, system):
        cloud = Cloud(run, others=len(run.front) < 3)
        for key, name in asked.items():
            if name not in cloud.names:
                raise InputError(key, f'the run has no goal, variable or output "{name}"', suggest(name, cloud.names))
        figure = pareto_figure(cloud, Axes.of(cloud, asked))
    figure["layout"]["dragmode"] = "zoom"
    return _plotly(figure)


def design_figures(design: Design, system: System, details: Details | None = None) -> dict[str, Any]:
    """Those of the design's own details, unless others are given."""
    with _shown(design.study, system):
        details = details or design.details
        drawn = [(each.title, figures.plot_figure(each)) for each in details.plots]
        drawn += [(each.title, figures.map_figure(each)) for each in details.maps]
        drawn += [(each.title, figures.balance_figure(each)) for each in details.balances]
        return {plain(title): _plotly(figure) for title, figure in drawn}
