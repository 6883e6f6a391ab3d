"""Files for the user to keep. Each is built whole in memory before any of it is sent."""

from collections.abc import Callable
from functools import partial

from dashboard.address import Address
from dashboard.pages import verifying
from dashboard.pages.compare import emission_factor
from dashboard.pages.firing_log import calibrated_study
from dashboard.report import build_sheet_bytes, comparison_html, report_bytes
from dashboard.selection import shown_cloud, subject
from dashboard.workspace import Workspace
from objectives.units import current_system
from studies.analysis.run_comparison import compare
from studies.designs.columns import Column
from studies.output.table_writer import table_bytes


def _selection(suffix: str, workspace: Workspace, address: Address) -> tuple[str, bytes]:
    cloud = shown_cloud(workspace, address)
    kept = cloud.listed(address.filters, address["sort"])
    columns = [Column("design", kept + 1), *cloud.run.columns(cloud.scores[kept])]
    if len(cloud) > len(cloud.run.front):
        columns.append(Column("on_front", kept < len(cloud.run.front)))
    return cloud.run.folder.name + suffix, table_bytes(columns, suffix, current_system())


def _design(workspace: Workspace, address: Address) -> tuple[str, bytes]:
    chosen = subject(workspace, address)
    number = "" if chosen.position is None else f"-{chosen.position + 1}"
    name = f"{chosen.base.study.name}-design{number}{'-changed' if chosen.changes else ''}.toml"
    return name, chosen.standalone.as_study_text().encode()


def _report(suffix: str, workspace: Workspace, address: Address) -> tuple[str, bytes]:
    chosen = subject(workspace, address)
    run = chosen.cloud.run if chosen.cloud is not None else None
    data = report_bytes(suffix, chosen.standalone, chosen.name, run, verifying.asked(chosen, address))
    return f"{chosen.base.study.name}-report{suffix}", data


def _build_sheet(suffix: str, workspace: Workspace, address: Address) -> tuple[str, bytes]:
    chosen = subject(workspace, address)
    return f"{chosen.base.study.name}-build-sheet{suffix}", build_sheet_bytes(suffix, chosen.standalone, chosen.name)


def _comparison(appendix: bool, workspace: Workspace, address: Address) -> tuple[str, bytes]:
    run = workspace.run(address["folder"])
    comparison = compare(run, emission_factor=emission_factor(address))
    return f"{run.study.name}-comparison.html", comparison_html(comparison, appendix).encode()


def _study(workspace: Workspace, address: Address) -> tuple[str, bytes]:
    name, text = workspace.text(address)
    return f"{name}.toml", text.encode()


KINDS: dict[str, Callable[[Workspace, Address], tuple[str, bytes]]] = {
    "selection.csv": partial(_selection, ".csv"),
    "selection.xlsx": partial(_selection, ".xlsx"),
    "design.toml": _design,
    **{f"report{suffix}": partial(_report, suffix) for suffix in (".html", ".docx")},
    **{f"build-sheet{suffix}": partial(_build_sheet, suffix) for suffix in (".html", ".xlsx", ".dxf")},
    "comparison.html": partial(_comparison, False),
    "comparison-in-full.html": partial(_comparison, True),
    "study.toml": _study,
    "calibrated.toml": partial(calibrated_study, True),
    "calibrated-design.toml": partial(calibrated_study, False),
}
