"""What holds a front back: binding limits and variables at an end of their range, with the gain from relaxing each."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from objectives.arrays import Bools, Floats
from objectives.contract import Number
from objectives.contract.details import Details, Sheet
from objectives.errors import InputError
from objectives.units import System, Unit, show
from studies.analysis.feasibility import relaxing
from studies.analysis.feasibility.relaxing import RELATIONS, SIGNS
from studies.analysis.results import Changes, changes_json, estimated_goals, percent, rounded_towards
from studies.analysis.short_search import carried, search, side_by_side, spread_out
from studies.designs.answers import changes_for
from studies.output.to_json import Json, number
from studies.problem.evaluation import Evaluation, evaluate_rows
from studies.problem.space import Variable
from studies.problem.study import Study
from studies.search import pareto as fronts
from studies.search.resolution import resolved
from studies.search.scores import Scores, dominated, judging_time, score
from studies.search.state import State
from studies.study_file import changed
from studies.study_file.values import difference_of
from studies.wording import amount

_SECONDS = 0.15
_ON_A_LIMIT, _AT_AN_END = 0.01, 0.002
"""Within this share of a limit's scale, or of a continuous range, a design counts as lying on the bound."""
_LIMIT_STEP, _TEMPERATURE_STEP, _RANGE_STEP = 0.1, 10.0, 0.25
_LEAST_GAIN = 5e-4
_MOST_TRIED, _MOST_COMPARED = 8, 200
_WAIVED = "waived (built in)"


def _largest_steps(before: Floats, after: Floats) -> Floats:
    """For each goal, the most by which a design of `after` beats all of `before` that are as good in the others."""
    new = after[~dominated(after, before)][-_MOST_COMPARED:]
    as_good = before[None] <= new[:, None]
    steps = np.zeros(before.shape[1])
    for goal in range(len(steps)):
        rivals = np.delete(as_good, goal, axis=2).all(axis=2)
        gains = np.where(rivals, before[None, :, goal], np.inf).min(axis=1, initial=np.inf) - new[:, goal]
        steps[goal] = gains[np.isfinite(gains)].max(initial=0.0)
    return steps


@dataclass(frozen=True)
class Gain:
    """The gain of one front over another."""

    hypervolume: float
    """The share by which the hypervolume grows. With one goal, the share by which that goal improves."""
    before: Floats
    after: Floats
    """The best of each goal, signed so that less is better."""
    steps: Floats
    """For each goal, the most that it improves while no other goal gets worse."""
    listed: Floats
    """The best of each goal on the front as the user sees it, which can be a little behind `before`."""

    @staticmethod
    def of(before: Floats, after: Floats, listed: Floats | None = None) -> "Gain":
        old, new = before.min(axis=0), after.min(axis=0)
        shown = old if listed is None else listed.min(axis=0)
        if before.shape[1] == 1:
            return Gain(float((old[0] - new[0]) / (abs(old[0]) or 1.0)), old, new, old - new, shown)
        both = np.vstack([before, after])
        volumes = [fronts.hypervolume(goals, both) for goals in (before, after)]
        return Gain(volumes[1] / volumes[0] - 1, old, new, _largest_steps(before, after), shown)

    @property
    def reached(self) -> Floats:
        """The best of each goal after the change. It stays as listed where the change itself gains nothing."""
        return np.where(np.abs(self.after - self.before) > _LEAST_GAIN * np.abs(self.before), self.after, self.listed)

    def in_words(self, study: Study, estimates: frozenset[str]) -> str:
        """The gain in the goals' own units."""
        if best := self.best_values(study, estimates):
            return "; ".join(best)
        position = int(np.argmax(self.steps / np.maximum(np.abs(self.before), 1e-300)))
        if not self.steps[position]:
            return "new compromises between the goals"
        goal = study.goals[position]
        size = amount(self.steps[position], difference_of(goal.unit), goal.name in estimates, 2)
        return f"up to {size} {'more' if goal.maximize else 'less'} {goal.name}, with no other goal worse"

    def best_values(self, study: Study, estimates: frozenset[str]) -> list[str]:
        """A phrase for each goal whose best value differs visibly."""
        texts = [
            (goal, [amount(goal.sign * best, goal.unit, goal.name in estimates) for best in (old, new)])
            for goal, old, new in zip(study.goals, self.listed, self.reached, strict=True)
        ]
        visible = ((goal, " → ".join(pair)) for goal, pair in texts if len(set(pair)) > 1)
        return [f"{'most' if goal.maximize else 'least'} {goal.name} {change}" for goal, change in visible]

    def to_json(self, study: Study, system: System) -> Json:
        best = {
            goal.name: {
                "before": number(goal.sign * old, goal.unit, system),
                "after": number(goal.sign * new, goal.unit, system),
                "unit": goal.unit.data_symbol(system),
            }
            for goal, old, new in zip(study.goals, self.listed, self.reached, strict=True)
        }
        return {"gain": self.hypervolume, "best": best}


@dataclass(frozen=True)
class Restraint:
    kind: Literal["limit", "range"]
    name: str
    end: str
    share: float
    """The share of the front's designs that lie on the limit, or at the end of the range."""
    text: str
    """The relaxation that was tried."""
    changes: Changes
    gain: Gain | None = None

    @property
    def buys(self) -> float:
        """The gain, unless neither it nor any goal's best value stands out from a search's noise."""
        if self.gain is None:
            return 0.0
        better = (self.gain.before - self.gain.after > 10 * _LEAST_GAIN * np.abs(self.gain.before)).any()
        return self.gain.hypervolume if better or self.gain.hypervolume > _LEAST_GAIN else 0.0


@dataclass(frozen=True)
class BindingLimits:
    study: Study
    found: list[Restraint]
    """The limits and ranges, with the largest gain first."""
    estimates: frozenset[str] = frozenset()

    @property
    def lead(self) -> str:
        """The one change that gains most, in a sentence."""
        best = self.found[0] if self.found else None
        if not (best and best.gain and best.buys):
            return "Relaxing any one limit or range was not found to improve the front."
        what = f"the limit on {best.name}" if best.kind == "limit" else f"the range of {best.name}"
        change = f"waiving {what}" if best.text == _WAIVED else f"relaxing {what} ({best.text})"
        return f"Most is gained by {change}: {best.gain.in_words(self.study, self.estimates)}."

    def details(self) -> Details:
        def bought(each: Restraint) -> str:
            if not (each.gain and each.buys):
                return "nothing found" if each.gain else "not tried"
            return each.gain.in_words(self.study, self.estimates)

        sheets = []
        for kind, title, none in (
            ("limit", "Limits that bind", "No limit holds the front back."),
            ("range", "Variables at an end of their range", "No range holds the front back."),
        ):
            rows = [
                [f"{each.name} ({each.end})", percent(each.share, 2), each.text, bought(each)]
                for each in self.found
                if each.kind == kind
            ]
            columns = (kind, "share of the front there", "relaxed to", "gain")
            sheets.append(Sheet(title, columns, rows) if rows else Sheet(title, ("finding",), [[none]]))
        note = (
            "Each gain is that of a short search with this one change, so a full search may find more. "
            "Among stock sizes a limit can bar better designs although none lies on it."
        )
        return Details(sheets=[sheets[0], replace(sheets[1], note=note if self.found else "")])

    def to_json(self, system: System) -> Json:
        def listed(kind: str) -> list[Json]:
            return [
                {"name": each.name, "end": each.end, "share": each.share, "text": each.text}
                | changes_json(each.changes)
                | (each.gain.to_json(self.study, system) if each.gain else {"gain": None, "best": {}})
                for each in self.found
                if each.kind == kind
            ]

        return {"binding_limits": listed("limit"), "variables_at_ends": listed("range")}


def binding_limits(study: Study, state: State) -> BindingLimits:
    front = state.front
    seeds = spread_out(front, max(int(_SECONDS / judging_time(study)), 30))
    # The same short search without any change, so that what the run had merely missed is not counted as a gain.
    control = np.vstack([front.goals, search(study, _SECONDS, seeds).archive.goals])
    control = control[fronts.nondominated(control)]
    ranked = [sorted(each, key=lambda one: -one.share) for each in (_limits(study, state), _ranges(study, front))]

    listed = front.goals[resolved(front.goals, study.goals)]

    def tried(each: Restraint) -> Restraint:
        return replace(each, gain=_gain(study, each.changes, seeds, control, listed)) if each.changes else each

    found = side_by_side(study, tried, [each for group in ranked for each in group[:_MOST_TRIED]])
    found += [each for group in ranked for each in group[_MOST_TRIED:]]
    kept = [each for each in found if each.share or each.buys]
    return BindingLimits(study, sorted(kept, key=lambda each: (-each.buys, -each.share)), estimated_goals(study, seeds))


def _gain(study: Study, changes: Changes, seeds: Floats, control: Floats, listed: Floats) -> Gain | None:
    with suppress(InputError):
        relaxed = replace(changed(study, changes, probed=False), search=study.search, uncertainty=study.uncertainty)
        found = search(relaxed, _SECONDS, carried(seeds, study, relaxed)).archive
        found = found[~dominated(found.goals, control)]
        if len(found):
            # Only designs that need the relaxation count.
            back = score(study, carried(found.rows, relaxed, study))
            found = found[(back.violation > 0) | ~np.isclose(back.goals, found.goals, rtol=1e-9, atol=0).all(axis=1)]
        return Gain.of(control, np.vstack([control, found.goals]), listed)
    return None


def _limits(study: Study, state: State) -> Iterator[Restraint]:
    """The limits that designs of the front lie on, or that alone exclude a design which would join the front."""
    others = state.sample + state.reserve
    others = others[(others.violation > 0) & np.isfinite(others.goals).all(axis=1)]
    others = others[~dominated(others.goals, state.front.goals)]
    rows = np.vstack([state.front.rows, spread_out(others, max(int(0.5 / study.design_time), 100))])
    evaluation, on_front = evaluate_rows(study, rows, wanted=frozenset()), np.arange(len(rows)) < len(state.front)
    broken = np.sum([violation > 0 for violation in evaluation.violations.values()], axis=0)
    for name, check in evaluation.checks.items():
        declared, violation = study.model.limit(name), evaluation.violations[name]
        if name not in study.limits and (declared is None or declared.yes_no):
            continue
        bars = (violation > 0) & (broken == 1) | (violation > -_LIMIT_STEP) & on_front
        upper = np.abs(check.value - check.max) <= np.abs(check.value - check.min)
        sides = []
        for end, side in (("min", ~upper), ("max", upper)):
            if (bars & side).any() or (study.search.reliability and relaxing.is_own(study, name, end)):
                share = float(((violation > -_ON_A_LIMIT) & side)[on_front].mean())
                sides.append(Restraint("limit", name, end, share, *_loosened(study, evaluation, name, end)))
        if len(sides) == 2 and sides[0].changes == sides[1].changes:
            sides = [replace(sides[0], end="both", share=sides[0].share + sides[1].share)]
        yield from sides


def _loosened(study: Study, evaluation: Evaluation, name: str, end: str) -> tuple[str, Changes]:
    sign, unit, size = SIGNS[end], study.unit(name), evaluation.inputs.size
    own = getattr(study.limits[name], end) if name in study.limits else sign * np.inf
    check = evaluation.result.checks.get(name) if study.waiver(name) is None else None
    built_in = np.broadcast_to(getattr(check, end), size) if check else np.empty(0)
    built_in = built_in[np.isfinite(built_in)]
    if (sign * own < sign * built_in).all():
        if asked := relaxing.next_answer(study, name, end):
            return f"{asked.question.label.lower()} {asked}", changes_for(study, asked)
        value = one_step(own, unit, sign, float(np.nanmax(np.abs(evaluation[name]))))
        if (output := study.model.output(name)) and output.standard_sizes:
            if not len(beyond := evaluation[name][sign * evaluation[name] > sign * own]):
                return "no design that was tried needs the next size", {}
            value = float(sign * np.min(sign * beyond))
        return f"{RELATIONS[end]} {show(value, unit)}", relaxing.bounding(study, name, end, value)
    if not relaxing.is_waivable(study, name):
        return "it cannot be waived", {}
    other = "min" if end == "max" else "max"
    opposite = np.unique(getattr(check, other))
    opposite = opposite[np.isfinite(opposite)]
    if np.ptp(built_in) > 0 or len(opposite) > 1:
        return _WAIVED, relaxing.waiving(name)
    if built_in[0] == 0 and unit.base != "K":
        return "its bound is zero (built in)", {}
    value = one_step(float(built_in[0]), unit, sign)
    changes = relaxing.waiving(name) | relaxing.bounding(study, name, end, value)
    if len(opposite) and not relaxing.is_own(study, name, other):
        changes |= relaxing.bounding(study, name, other, float(opposite[0]))
    return f"{RELATIONS[end]} {show(value, unit)} (built in)", changes


def one_step(bound: float, unit: Unit, sign: float, size: float = 1.0) -> float:
    """The relaxed bound. Where the bound is zero, `size` gives the scale of the step."""
    if unit.base == "K":
        return bound + sign * _TEMPERATURE_STEP
    step = _LIMIT_STEP * (abs(bound) or size)
    return bound + sign * (max(round(step), 1) if unit.name == "count" else step)


def _ranges(study: Study, front: Scores) -> Iterator[Restraint]:
    for column, variable in enumerate(study.variables):
        if not isinstance(variable.field, Number) or variable.count == 1:
            continue
        places = front.rows[:, column] / study.space.top[column]
        for end in SIGNS:
            there: Bools = (np.abs(places - (end == "max")) <= _AT_AN_END * (not variable.count)) & ~front.unused[
                :, column
            ]
            if there.any() and (value := _beyond(study, variable, variable.field, end)) is not None:
                changes = relaxing.widening(study, variable, end, value)
                yield Restraint("range", variable.path, end, float(there.mean()), show(value, variable.unit), changes)


def _beyond(study: Study, variable: Variable, field: Number, end: str) -> float | None:
    """The end of the range, moved out by a quarter of the range; None where the model allows no more."""
    (low, high), sign, edge = variable.bounds, SIGNS[end], variable.bounds[end == "max"]
    far = relaxing.reach(field, edge, end)
    if step := relaxing.step_of(study, variable):
        count = min(max(round(_RANGE_STEP * (high - low) / step), 1), int(min(abs(far - edge) / step + 1e-9, 1e9)))
        return sign * min(sign * edge + count * step, sign * far) if count else None
    if variable.log or (end == "min" and 0 < low < high / 2):
        value = edge * (high / low) ** (sign * _RANGE_STEP)
    else:
        value = edge + sign * _RANGE_STEP * (high - low)
    value = rounded_towards(value, variable.unit, sign, digits=2 if high - low > abs(edge) / 3 else 3)
    value = sign * min(sign * (sign * np.ceil(sign * value) if field.integer else value), sign * far)
    return None if value == edge else float(value)
