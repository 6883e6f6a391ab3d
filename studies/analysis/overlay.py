"""Another run's front beside a run's own: in the same money, and under the same filters."""

from collections.abc import Iterator, Mapping
from functools import lru_cache

import numpy as np

from objectives.arrays import Floats
from studies.runs.plot_data import Cloud, Filter
from studies.runs.run import Run
from studies.search.pareto import nondominated, rounded
from studies.search.scores import dominated
from studies.wording import counted, listed, lower

_exchanged = lru_cache(maxsize=4)(Cloud)


class Overlay:
    def __init__(self, own: Cloud, other: Run, filters: Mapping[str, Filter]) -> None:
        self.own, self.filters = own, own.applicable(filters)
        ours, theirs = own.study.site, other.study.site
        exchange = 1.0 if ours.currency == theirs.currency else ours.exchange_rate / theirs.exchange_rate
        self.cloud = _exchanged(other, False, exchange)
        self.name = other.folder.name
        self.kept = self.cloud.passing({name: wanted for name, wanted in self.filters.items() if self.has(name)})

    def has(self, name: str) -> bool:
        """Whether both runs give this quantity, in one unit."""
        return name in self.cloud.names and self.cloud.column(name).unit == self.own.column(name).unit

    def remarks(self) -> Iterator[str]:
        ours, theirs = self.own.study, self.cloud.study
        yield self._contest()
        if ours.site.currency != theirs.site.currency:
            yield (
                f"Its money is converted by the two studies' exchange rates: "
                f"1 {theirs.site.currency} is {self.cloud.exchange:.4g} {ours.site.currency}."
            )
        if unfiltered := [lower(name) for name in self.filters if not self.has(name)]:
            yield f"It cannot be filtered by {listed(unfiltered)}."
        if theirs.waivers:
            yield f"It waives {listed([lower(name) for name in theirs.waivers])}."

    def _contest(self) -> str:
        """How many designs of each front the other beats, in this run's goals."""
        if missing := [lower(name) for name in self.own.goals if not self.has(name)]:
            return f"The run {self.name} does not give {listed(missing)}, so the fronts cannot be ranked."
        ours = self._goals(self.own)[self.own.on_front(self.own.passing(self.filters))]
        theirs = self._goals(self.cloud)[self.kept]
        among = "Within the filters, the" if self.filters else "The"
        return (
            f"{among} run {self.name} beats {_beaten(ours, theirs):,} of this run's {counted(len(ours), 'design')}, "
            f"and this run beats {_beaten(theirs, ours):,} of its {len(theirs):,}."
        )

    def _goals(self, cloud: Cloud) -> Floats:
        """Less is better in every column, and a missing value is the worst."""
        goals = np.column_stack([goal.sign * cloud.column(goal.name).values for goal in self.own.study.goals])
        return rounded(np.where(np.isfinite(goals), goals, 1e300))


def _beaten(goals: Floats, rivals: Floats) -> int:
    return int(dominated(goals, rivals[nondominated(rivals)]).sum())
