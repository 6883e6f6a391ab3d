"""The price of safety: a study's nominal front beside its robust one."""

from dataclasses import dataclass, replace

import numpy as np

from objectives.contract.details import Amount, Axis, Details, Plot, Series, Sheet
from objectives.errors import InputError
from objectives.units import System
from studies.analysis.feasibility.binding_limits import Gain
from studies.analysis.results import estimated_goals, percent
from studies.analysis.short_search import finished, search, spread_out
from studies.output.to_json import Json, number
from studies.problem.study import Study
from studies.sampling.reliability import promise
from studies.search import pareto as fronts
from studies.search.resolution import resolved
from studies.search.scores import Scores, judging_time, may_be_thinned
from studies.search.state import State
from studies.study_file import changed

DEFAULT_RELIABILITY = 0.95
_SECONDS, _LOOKED_AT = 2.0, 200
_CAVEAT = "One front comes from a short search, which may have missed designs. A full search is more reliable."


@dataclass(frozen=True)
class Safety:
    study: Study
    """The study with its reliability set."""
    nominal: Scores
    robust: Scores

    @property
    def loss(self) -> float | None:
        """The share of the hypervolume that is lost. With one goal, the share by which that goal is worse."""
        if not len(self.robust):
            return None
        nominal = self.nominal.goals
        if len(self.robust) < len(nominal) and may_be_thinned(self.study, self.robust):
            # Fewer points along the same front do not count as a loss.
            nominal = nominal[fronts.thin(nominal, len(self.robust))]
        return 0.0 - Gain.of(nominal, self.robust.goals).hypervolume

    def details(self) -> Details:
        goals, level = self.study.goals, percent(self.study.search.reliability or 0, 6)
        title = f"The price of {level} reliability"
        if self.loss is None:
            return Details(sheets=[Sheet(title, ("finding",), [["No design was found that is so reliable."]])])
        # As a run lists its front.
        nominal, robust = (each[resolved(each.goals, goals)] for each in (self.nominal, self.robust))
        both = (("nominal", nominal), (f"{level} reliable", robust))
        marked = estimated_goals(self.study, spread_out(self.nominal + self.robust, _LOOKED_AT))
        axes = [Axis(goal.name, goal.unit, estimate=goal.name in marked) for goal in goals]
        rows: list[list[str | Amount]] = [
            [
                f"{'most' if goal.maximize else 'least'} {goal.name}",
                *(Amount(goal.sign * one.goals[:, column].min(), goal.unit, goal.name in marked) for _, one in both),
            ]
            for column, goal in enumerate(goals)
        ]
        rows.append(["designs on the front", *(f"{len(front):,}" for _, front in both)])
        cost = (
            f"Safety costs {percent(max(self.loss, 0), 2)} of {'the hypervolume' if len(goals) > 1 else goals[0].name}."
        )
        plots = [
            Plot(
                f"Nominal and robust front: {goal.name} against {goals[0].name}",
                axes[0],
                axes[column],
                [
                    Series(name, goals[0].sign * each.goals[:, 0], goal.sign * each.goals[:, column], "points")
                    for name, each in both
                ],
            )
            for column, goal in enumerate(goals)
            if column
        ]
        sheet = Sheet(title, ("", *(name for name, _ in both)), rows, note=f"{cost} {_CAVEAT} {promise(self.study)}")
        return Details(sheets=[sheet], plots=plots)

    def to_json(self, system: System) -> Json:
        goals = self.study.goals

        def points(front: Scores) -> list[Json]:
            return [
                {
                    goal.name: number(goal.sign * value, goal.unit, system)
                    for goal, value in zip(goals, row, strict=True)
                }
                for row in front.goals
            ]

        return {
            "reliability": self.study.search.reliability,
            "loss": self.loss,
            "units": {goal.name: goal.unit.data_symbol(system) for goal in goals},
            "nominal": points(self.nominal),
            "robust": points(self.robust),
        }


def price_of_safety(study: Study, state: State | None, reliability: float | None = None) -> Safety:
    """Compare the two fronts. `state` holds one of them, and a short search that starts from it finds the other."""
    if state is None or not len(state.front):
        fix = "Give a run folder that has a front, or a feasible study with goals and variables."
        raise InputError("reliability", "there is no front to compare", fix, study.source)
    level, seeds = study.search.reliability, np.vstack([state.front.rows, state.reserve.rows])
    nominal = state.front
    if level:
        plain = replace(study, search=study.search.model_copy(update={"reliability": None}))
        nominal = search(plain, _SECONDS, seeds).archive
        if reliability in (None, level):
            return Safety(study, nominal, state.front)
    settings = study.search.overridden(
        reliability=DEFAULT_RELIABILITY if reliability is None else reliability, time=_SECONDS
    )
    robust = replace(changed(study, {"search.reliability": settings.reliability}), search=settings)
    seeds = seeds[:: max(int(len(seeds) * judging_time(robust) / _SECONDS), 1)]
    return Safety(robust, nominal, finished(robust, search(robust, _SECONDS, seeds)).front)
