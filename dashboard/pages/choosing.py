"""Below the Pareto plot: priorities, and which choices win where."""

from typing import Any

import numpy as np
from markupsafe import Markup

from dashboard.address import Address
from dashboard.figures.front import Axes
from dashboard.selection import recommended, shown_cloud
from dashboard.sheets import render
from dashboard.workspace import Workspace
from objectives.arrays import Bools
from studies.runs.plot_data import Cloud
from studies.wording import amount, choice_name

_BINS, _MOST_WINNERS = 40, 6


def priorities_and_wins(workspace: Workspace, address: Address) -> Markup:
    cloud = shown_cloud(workspace, address)
    if len(cloud.run.front) < 2:
        return Markup()
    kept, across = cloud.passing(address.filters), Axes.of(cloud, address).x
    across = across if cloud.column(across).unit else cloud.goals[0]
    return render("explore.choosing", cloud, address, recommended(cloud, address), across, _wins(cloud, kept, across))


def _wins(cloud: Cloud, kept: Bools, across: str) -> dict[str, Any] | None:
    """For each choice, a strip along `across` that is dark where it holds much of the front."""
    column, designs = cloud.column(across), cloud.on_front(kept)
    known = designs[np.isfinite(column.values[designs])]
    if not len(known) or column.unit is None:
        return None
    values = column.values[known]
    edges = np.histogram_bin_edges(values, int(np.clip(len(known) // 8, 8, _BINS)))
    totals = np.histogram(values, edges)[0]
    # Stepped quantities leave bins empty; each of those shows its nearest neighbour.
    filled = np.flatnonzero(totals)
    nearest = filled[np.abs(np.arange(len(totals))[:, None] - filled).argmin(axis=1)]
    groups = {
        path: [
            {
                "word": win.word,
                "name": choice_name(variable.field, win.word),
                "share": len(win.designs) / len(designs),
                "strip": (np.histogram(column.values[win.designs], edges)[0][nearest] / totals[nearest])
                .round(2)
                .tolist(),
            }
            for win in cloud.wins(path, kept)
        ]
        for path, variable in cloud.variables.items()
        if len(variable.options) > 1
    }
    ends = [amount(end, column.unit) for end in (edges[0], edges[-1])]
    return {"groups": groups, "ends": ends, "most": _MOST_WINNERS} if groups else None
