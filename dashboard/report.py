"""Files to hand over: the report that lets a colleague check a design, the build sheet and the comparison."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

import numpy as np

from dashboard import analysis, paper
from dashboard.figures import Figure
from dashboard.figures.front import Axes, marker_trace, pareto_figure
from dashboard.naming import design_name, outcome, question_rows, roles
from dashboard.sheets import render
from objectives.contract.details import Amount, Details, Sheet
from objectives.errors import InputError
from objectives.units import System, display_system
from studies import wording as words
from studies.analysis.comparison import Comparison
from studies.analysis.front_summary import trade_off
from studies.analysis.winners import winners
from studies.designs.design import Design
from studies.designs.verification import Verification
from studies.files import atomic
from studies.files.text import is_folder
from studies.output.table_writer import check_suffix
from studies.runs.notes import read_notes
from studies.runs.pick_design import one_design
from studies.runs.plot_data import Cloud
from studies.runs.run import Run, open_run
from studies.study_file import full_path, load_study

_SUFFIXES = (".html", ".htm")


@dataclass(frozen=True)
class _Search:
    outcome: str
    figure: Figure | None
    tables: list[Sheet]


def write_report(
    source: Path | Design, to: Path, design: int | None = None, system: System = "si", verify: bool = False
) -> None:
    """Of a run folder's design (by default the knee), or of a study file with no ranges or choices."""
    check_suffix(to, (*_SUFFIXES, ".docx"))
    with display_system(system):
        chosen, name, run = _chosen(source, design)
        with words.reading(chosen.study):
            check = Verification(chosen) if verify else None
            atomic.write_bytes(to, report_bytes(to.suffix.lower(), chosen, name, run, check))


def write_build_sheet(source: Path | Design, to: Path, design: int | None = None, system: System = "si") -> None:
    """The arguments are those of `write_report`."""
    if to.suffix.lower() == ".docx":
        fix = "For a Word document, use `furnace report`. A build sheet is written as .html, .xlsx or .dxf."
        raise InputError("", "a build sheet cannot be written for Word", fix, str(to))
    check_suffix(to, (*_SUFFIXES, ".dxf", ".xlsx"))
    with display_system(system):
        chosen, name, _ = _chosen(source, design)
        with words.reading(chosen.study):
            atomic.write_bytes(to, build_sheet_bytes(to.suffix.lower(), chosen, name))


def write_comparison(comparison: Comparison, to: Path, appendix: bool = False) -> str:
    """Write the file, and return its recommendation."""
    check_suffix(to, _SUFFIXES)
    with words.reading(comparison.designs[-1].study):
        atomic.write_text(to, comparison_html(comparison, appendix))
        return comparison.recommendation


def _chosen(source: Path | Design, design: int | None) -> tuple[Design, str, Run | None]:
    if isinstance(source, Design):
        return source.anew(), "The design", None
    if is_folder(source):
        run = open_run(source)
        chosen, cloud = run.design(design), Cloud(run)
        return chosen, design_name(cloud, cloud.knee if design is None else design - 1), run
    if design is None and (study := load_study(source)).variables:
        fix = "Search it with `furnace run`, then give the run folder."
        raise InputError(full_path(study.variables[0].path), "it is a range or a choice", fix, str(source))
    return one_design(source, design), "The design", None


def build_sheet_bytes(suffix: str, design: Design, name: str) -> bytes:
    if suffix == ".dxf":
        from dashboard.office.dxf import dxf_bytes

        return dxf_bytes(design, name)
    if suffix == ".xlsx":
        from dashboard.office.workbook import workbook_bytes

        return workbook_bytes(design, name)
    return build_sheet_html(design, name).encode()


def report_bytes(suffix: str, design: Design, name: str, run: Run | None, check: Verification | None) -> bytes:
    if suffix != ".docx":
        return report_html(design, name, run, check).encode()
    from dashboard.office.word import word_bytes

    remarks, sections = [], analysis.report_sections(design, run)
    if run:
        search = _search(run, design)
        warnings = (f"Warning: {words.plain(text)}" for text in run.warnings if text not in design.warnings)
        remarks = [_note(run), search.outcome, *warnings]
        sections.insert(0, ("The search", Details(sheets=search.tables)))
    return word_bytes(design, name, remarks, check, sections)


def build_sheet_html(design: Design, name: str) -> str:
    return paper.document(f"Build sheet: {design.study.title}", paper.build_sheet(design, name))


def comparison_html(comparison: Comparison, appendix: bool = False) -> str:
    title = comparison.designs[-1].study.title
    return paper.document(f"Comparison: {title}", paper.comparison_sheet(comparison, title, appendix))


def report_html(design: Design, name: str, run: Run | None = None, check: Verification | None = None) -> str:
    body = render(
        "report.body",
        design=design,
        note=_note(run) if run else "",
        name=name,
        check=check,
        search=_search(run, design) if run else None,
        warnings=[text for text in run.warnings if text not in design.warnings] if run else [],
        sections=analysis.report_sections(design, run),
        charts=analysis.report_charts(design),
        date=date.today().isoformat(),
    )
    return paper.document(design.study.title, body)


def _note(run: Run) -> str:
    try:
        return read_notes(run.folder).note
    except InputError as error:
        return f"The run's note cannot be read: {error.cause}."


def _search(run: Run, design: Design) -> _Search:
    cloud, figure = Cloud(run, others=len(run.front) < 3), None
    if len(cloud) > 1:
        axes = Axes.of(cloud, {})
        figure = pareto_figure(cloud, axes)
        figure["data"].append(marker_trace(cloud, axes, design, "This design"))
        figure["layout"]["height"] = 380
    question = Sheet("What the study asks", ("Goal, limit or variable", "Asked"), list(question_rows(run.study)))
    return _Search(
        " ".join([outcome(run), trade_off(run, cloud.estimates), *winners(run, cloud.estimates)]),
        figure,
        [_highlights(cloud), question],
    )


def _highlights(cloud: Cloud) -> Sheet:
    rows: list[list[str | Amount]] = []
    for position in cloud.highlights if len(cloud.highlights) > 1 else ():
        design = cloud.run.design(position + 1)
        goals = [
            Amount(design.outputs.get(goal.name, np.nan), goal.unit, goal.name in design.estimates)
            for goal in cloud.study.goals
        ]
        rows.append(
            [f"{position + 1}: {roles(cloud, position)}", "; ".join(words.summary_lines(design.summary)), *goals]
        )
    return Sheet("The knee and the ends of the front", ("Design", "What it is", *map(words.label, cloud.goals)), rows)
