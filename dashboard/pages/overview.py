"""Above the front: what it trades, the designs to look at first, and what holds it back."""

from functools import lru_cache

from markupsafe import Markup

from dashboard.address import Address
from dashboard.naming import roles
from dashboard.sheets import render
from dashboard.workspace import Workspace
from objectives.units import System, current_system
from studies.analysis.feasibility.obstacles import obstacle
from studies.analysis.front_summary import binding, trade_off
from studies.analysis.winners import winners
from studies.runs.plot_data import Cloud
from studies.runs.run import Run


def picks(workspace: Workspace, address: Address) -> Markup:
    cloud = workspace.cloud(address["folder"])
    shown = sorted(zip(cloud.highlights, cloud.highlighted_designs, strict=False), key=lambda pair: pair[0])
    cards = [(position + 1, roles(cloud, position), design) for position, design in shown]
    return render("run.overview", trade_off(cloud.run, cloud.estimates), cards, winners(cloud.run, cloud.estimates))


def binding_limit(workspace: Workspace, address: Address) -> Markup:
    """Left out while the search goes on, since it would change with every batch."""
    cloud = workspace.cloud(address["folder"])
    if _is_searching(workspace, cloud.run) or cloud.run.outdated or not len(cloud):
        return Markup()
    return _binding_limit(cloud, current_system())


@lru_cache(maxsize=8)
def _binding_limit(cloud: Cloud, system: System) -> Markup:
    found = binding(cloud.run, cloud.estimates)
    return render("run.binding", found) if found.sentence else Markup()


def remedies(workspace: Workspace, address: Address) -> Markup:
    """For a run that found no feasible design."""
    run = workspace.run(address["folder"])
    return Markup() if _is_searching(workspace, run) else _remedies(run, current_system())


@lru_cache(maxsize=8)
def _remedies(run: Run, system: System) -> Markup:
    found = obstacle(run.study, state=run.state)
    return render("run.remedies", found) if found else Markup()


def _is_searching(workspace: Workspace, run: Run) -> bool:
    return not run.state.stopped and workspace.searches.is_active(run.folder)
