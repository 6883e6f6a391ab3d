"""Why nothing is feasible: the limits that conflict, the closest design, and the changes that would work."""

from dataclasses import dataclass, replace

import numpy as np

from objectives.arrays import Floats
from objectives.contract.details import Amount, Details, Sheet
from objectives.units import MONEY, System
from studies.analysis.feasibility.relaxing import is_waivable
from studies.analysis.feasibility.remedies import Remedies, Suggestion, cost_output
from studies.analysis.results import as_settings, changes_json, design_inputs_json
from studies.analysis.short_search import search, spread_out
from studies.designs.design import Design
from studies.output.to_json import Json, limit_json
from studies.problem.computing import COMPUTABLE, RuleFault
from studies.problem.evaluation import evaluate_rows
from studies.problem.study import Goal, Study
from studies.search.scores import RELIABILITY
from studies.search.state import State

_SECONDS = 0.1
_MOST_ROUNDS = 8


@dataclass(frozen=True)
class Diagnosis:
    closest: Design
    conflict: list[str]
    """No design was found that meets all these limits, but a design exists as soon as any one is left out."""
    suggestions: list[Suggestion]

    @property
    def conflict_text(self) -> str:
        if self.conflict == [RELIABILITY]:
            return (
                "Some designs meet every limit with nominal figures, but none does so often enough under uncertainty."
            )
        if not self.conflict:
            return "The limits do not conflict: the search stopped before it found a feasible design."
        if not self.closest.study.variables:
            return "This design is not feasible."
        faults = (each for each in self.closest.evaluation.result.rejections if isinstance(each, RuleFault))
        if self.conflict == [COMPUTABLE] and (fault := next((each for each in faults if each.where[0]), None)):
            return f"No design was found in which every formula gives a usable value. In the closest, {fault.error(0)}"
        if len(self.conflict) == 1:
            return f"No design was found that meets {self.conflict[0]}, even with the other limits set aside."
        names = f"{', '.join(self.conflict[:-1])} and {self.conflict[-1]}"
        return f"These limits conflict: no design was found that meets {names} together."

    @property
    def advice(self) -> str:
        if self.suggestions:
            return "Each of these changes makes the study feasible. The design beside it was evaluated to check that."
        return "No small change was found that helps. Check the inputs, and widen several ranges or choices at once."

    def details(self) -> Details:
        rows = [["cause", self.conflict_text], ["closest design", self.closest.summary]]
        rows += [["it breaks", str(limit)] for limit in self.closest.limits if not limit.ok]
        cost = cost_output(self.closest)
        changes: list[list[str | Amount]] = [
            [
                each.text,
                each.design.summary,
                *([Amount(each.cost, MONEY, cost in each.design.estimates)] if cost else []),
                " ".join(f"--set '{text}'" for text in as_settings(each.changes)),
            ]
            for each in self.suggestions
        ]
        sheets = [Sheet("Why nothing is feasible", ("", "finding"), rows, note="" if changes else self.advice)]
        if changes:
            columns = ("change", "design", *([cost] if cost else []), "to apply it")
            sheets.append(Sheet("What would work", columns, changes, note=self.advice))
        return Details(sheets=sheets)

    def to_json(self, system: System) -> Json:
        def described(design: Design) -> Json:
            return {"summary": design.summary, "inputs": design_inputs_json(design, system)}

        broken = [limit_json(limit, system) for limit in self.closest.limits if not limit.ok]
        return {
            "conflict": self.conflict,
            "closest": {**described(self.closest), "limits": broken},
            "suggestions": [
                {
                    "kind": each.kind,
                    "text": each.text,
                    **changes_json(each.changes),
                    "design": described(each.design),
                    "cost": None if np.isnan(each.cost) else each.cost,
                }
                for each in self.suggestions
            ],
        }


def diagnose(study: Study, state: State | None = None) -> Diagnosis:
    """Diagnose a search that ended in `state` with no feasible design, or one fixed design that breaks a limit."""
    if not study.goals:
        design = Design(study, np.zeros(len(study.variables)))
        name = cost_output(design) or next(iter(design.outputs))
        study = replace(study, goals=(Goal(name, False, study.unit(name)),))
    seeds = np.vstack([state.archive.rows[:20], state.closest.rows, spread_out(state.reserve, 50)]) if state else None
    state = search(study, 3 * _SECONDS, seeds)
    seeds = np.vstack([state.archive.rows[:20], state.closest.rows, spread_out(state.reserve, 50)])
    closest = Design(study, seeds[0])
    remedies = Remedies(closest, seeds)
    if len(state.archive) and (found := remedies.as_it_is()):
        return Diagnosis(closest, [], found)
    nominal = replace(study, search=study.search.model_copy(update={"reliability": None}))
    conflict = [RELIABILITY] if closest.feasible else _conflict(nominal, closest, seeds)
    return Diagnosis(closest, conflict, remedies.find(conflict))


def _conflict(study: Study, closest: Design, seeds: Floats) -> list[str]:
    """Add broken limits until they cannot be met together, then drop each one that the conflict does not need."""
    names = [limit.name for limit in closest.limits if not limit.ok]
    if not study.variables:
        return names
    # Where a formula fails, the model gets the nearest legal value, so the other limits may only follow from that.
    names.sort(key=lambda name: name != COMPUTABLE)
    known = [*evaluate_rows(study, seeds, wanted=frozenset()).checks]

    def meeting(kept: list[str]) -> Design | None:
        set_aside = frozenset(name for name in known if name not in kept and is_waivable(study, name))
        limits = {name: bounds for name, bounds in study.limits.items() if name in kept}
        state = search(replace(study, limits=limits, set_aside=set_aside), _SECONDS, seeds, until_feasible=True)
        return Design(study, state.archive.rows[0]) if len(state.archive) else None

    for _ in range(_MOST_ROUNDS):
        design = meeting(names)
        if design is None or not (
            more := [each.name for each in design.limits if not each.ok and each.name not in names]
        ):
            break
        names += more
    for name in reversed(names.copy()):
        if len(names) > 1 and meeting([other for other in names if other != name]) is None:
            names.remove(name)
    return names
