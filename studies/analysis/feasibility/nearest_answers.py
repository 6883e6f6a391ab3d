"""The nearest answers to a study's questions with which some design is feasible: one other answer, or several.

Each question that takes a number gives two ladders of round answers, one upwards and one downwards. A point stands on
some rung of each ladder that it uses. Every point is judged by a short search of the study with those very answers.
Far from any design that works, the violation says little about the way there. So the ladders are probed to their ends.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import combinations

from objectives.arrays import Floats
from objectives.errors import InputError
from studies.analysis.results import Changes, rounded_towards
from studies.analysis.short_search import carried, search
from studies.designs.answers import Answer, answers, changes_for, read_answer
from studies.problem.study import Study
from studies.search.scores import confirmed
from studies.study_file import changed

CHECK_SECONDS, _SECONDS_A_TRY = 1.5, 0.15
_FACTORS = tuple(10 ** (step / 10) for step in range(1, 21))
"""The R10 series of preferred numbers, up to a hundred."""
_KELVIN_STEPS = (25, 50, 75, 100, 150, 200, 300, 400, 600)
_KELVIN_SPAN = 300.0
"""A temperature that moves this far counts as much as another answer that changes by the factor e."""
_NEAR = math.log(1.7)
"""Where one answer this near is enough, no user needs a combination."""
_STRIDE, _MOST_COMBINATIONS, _MOST_JOINT_TRIES = 4, 2, 12
_CLEARLY = 1.25
"""Two violations differ clearly if one is this many times the other. Short searches scatter by about a tenth."""


@dataclass(frozen=True, eq=False)
class _Ladder:
    present: Answer
    rungs: list[Answer]
    """Ever further from the present answer. They are counted from 1, and 0 is the present answer."""

    def distance(self, rung: int) -> float:
        old, new = float(self.present.value), float(self.rungs[rung - 1].value)
        kind = self.present.question.kind
        if (kind and kind.is_temperature) or old * new <= 0:
            return abs(new - old) / _KELVIN_SPAN
        return abs(math.log(new / old))


_Point = dict[_Ladder, int]


@dataclass(frozen=True)
class OtherAnswers:
    """Answers with which a feasible design was found."""

    pairs: list[tuple[Answer, Answer]]
    """The present answer and the other one, for each question that changes."""
    changes: Changes
    distance: float


@dataclass(frozen=True)
class _Trial:
    violation: float
    study: Study | None = None
    """None if the study refuses the answers."""
    changes: Changes = field(default_factory=dict)


def nearest_answers(study: Study, seeds: Floats, violation: float, edited: str = "") -> list[OtherAnswers]:
    """`seeds` are the designs that come closest, and `violation` is the least of theirs.

    `edited` names the question that was answered last. Its ladders are followed even where the violation grows.
    """
    explorer, ends = _Explorer(study, seeds, violation), _Point()
    for answer in answers(study):
        ways = (_Ladder(answer, _rungs(answer, sign)) for sign in (1, -1))
        reached = {ladder: explorer.climb(ladder, patient=answer.question.name == edited) for ladder in ways}
        if useful := [ladder for ladder, rung in reached.items() if rung]:
            ladder = min(useful, key=lambda each: (explorer.least(each), each.distance(reached[each])))
            ends[ladder] = reached[ladder]
    found = [each for ladder, rung in ends.items() for each in explorer.offer({ladder: rung})]
    if not any(each.distance < _NEAR and each.pairs[0][0].question.name != edited for each in found):
        found += explorer.jointly(ends)
    return sorted(found, key=lambda each: each.distance)


class _Explorer:
    def __init__(self, study: Study, seeds: Floats, violation: float) -> None:
        self._study, self._seeds = study, seeds
        self._trials = {frozenset[tuple[_Ladder, int]](): _Trial(violation, study)}

    def climb(self, ladder: _Ladder, *, patient: bool) -> int:
        """The nearest rung that works, or else the farthest that may help together with others. 0 if there is none."""
        present, top, farthest = self._violation({}), len(ladder.rungs), 0
        for rung in dict.fromkeys([*range(1, top, _STRIDE), top] if top else []):
            reached = self._violation({ladder: rung})
            if reached == 0:
                return self._pulled_back({ladder: rung}, ladder, farthest)
            is_worse = reached > _CLEARLY * min(present, self.least(ladder))
            if math.isinf(reached) or math.isclose(reached, present, rel_tol=1e-6) or (is_worse and not patient):
                break
            farthest = rung
        # The strides may have passed over a narrow range that works.
        best = min(self._tried(ladder), key=lambda each: self._violation({ladder: each}))
        for step in (2, 1) if _CLEARLY * self.least(ladder) < present else ():
            around = (each for each in (best - step, best + step) if 0 < each <= top)
            best = min([best, *around], key=lambda each: self._violation({ladder: each}))
            if self._violation({ladder: best}) == 0:
                return self._pulled_back({ladder: best}, ladder, max(best - 1 - step, 0))
        return max(farthest, best)

    def least(self, ladder: _Ladder) -> float:
        """The least violation that was found with only this answer changed."""
        return min(self._violation({ladder: rung}) for rung in self._tried(ladder))

    def _tried(self, ladder: _Ladder) -> list[int]:
        return [0, *(rung for point in self._trials if len(point) == 1 for other, rung in point if other is ladder)]

    def jointly(self, ends: _Point) -> list[OtherAnswers]:
        """A study asks first for what the user wants, and then for the means, such as the voltage and the breaker.

        So the last two answers are tried first. Then come all the answers together, and then the other pairs.
        """
        found: list[OtherAnswers] = []
        most = len(self._trials) + _MOST_JOINT_TRIES
        groups = [dict(pair) for pair in reversed(list(combinations(ends.items(), 2)))]
        for group in [groups[0], ends, *groups[1:]] if len(ends) > 2 else groups:
            if len(found) < _MOST_COMBINATIONS and len(self._trials) < most:
                found += (each for each in self._offer_nearest(group) if each not in found)
        return found

    def offer(self, point: _Point) -> Iterator[OtherAnswers]:
        """The point, if the check that follows an answer finds a design there without this search's help."""
        trial = self._trial(point)
        if trial.study and trial.violation == 0:
            state = search(trial.study, CHECK_SECONDS, until_feasible=True)
            if len(confirmed(trial.study, state.archive)):
                pairs = [(ladder.present, ladder.rungs[rung - 1]) for ladder, rung in point.items()]
                distance = sum(ladder.distance(rung) for ladder, rung in point.items())
                yield OtherAnswers(pairs, trial.changes, distance)
                return
            further = {ladder: min(rung + 1, len(ladder.rungs)) for ladder, rung in point.items()}
            if further != point:
                yield from self.offer(further)

    def _offer_nearest(self, ends: _Point) -> list[OtherAnswers]:
        """Move all the answers by one distance until they work, and then take each back as far as it can go."""
        far = max(ladder.distance(rung) for ladder, rung in ends.items())
        for reach in (far / 3, 2 * far / 3, far):
            point = {
                ladder: max(rung for rung in range(1, end + 1) if rung == 1 or ladder.distance(rung) <= reach)
                for ladder, end in ends.items()
            }
            if self._violation(point) == 0:
                for ladder in point if len(point) > 2 else ():
                    if self._violation(point | {ladder: 0}) == 0:
                        point[ladder] = 0
                for ladder in sorted(filter(point.get, point), key=lambda each: -each.distance(point[each])):
                    point[ladder] = self._pulled_back(point, ladder, -1)
                needed = {ladder: rung for ladder, rung in point.items() if rung}
                return list(self.offer(needed)) if len(needed) > 1 else []
        return []

    def _pulled_back(self, point: _Point, ladder: _Ladder, failing: int) -> int:
        """The lowest rung above `failing` with which a point that works still does."""
        working = point[ladder]
        while working - failing > 1:
            middle = (working + failing) // 2
            if self._violation(point | {ladder: middle}) == 0:
                working = middle
            else:
                failing = middle
        return working

    def _violation(self, point: _Point) -> float:
        return self._trial(point).violation

    def _trial(self, point: _Point) -> _Trial:
        moved = {ladder: rung for ladder, rung in point.items() if rung}
        if (key := frozenset(moved.items())) not in self._trials:
            self._trials[key] = _Trial(math.inf)
            with suppress(InputError):  # an answer beyond what the model accepts
                self._trials[key] = self._searched([ladder.rungs[rung - 1] for ladder, rung in moved.items()])
        return self._trials[key]

    def _searched(self, others: list[Answer]) -> _Trial:
        # Two answers may scale one input, so each is applied to the result of those before it.
        trial, changes = self._study, Changes()
        for other in others:
            changes |= changes_for(trial, other)
            trial = changed(self._study, changes)
        state = search(trial, _SECONDS_A_TRY, carried(self._seeds, self._study, trial), until_feasible=True)
        return _Trial(state.least_violation, trial, changes)


def _rungs(answer: Answer, sign: int) -> list[Answer]:
    """The question's own choices, or else round figures, ever further from the present answer."""
    question, kind = answer.question, answer.question.kind
    if kind is None or kind.per:
        return []
    now = float(answer.value)
    if question.choices:
        offered = (read_answer(question, choice) for choice in question.choices)
        beyond = (each for each in offered if sign * (float(each.value) - now) > 1e-3 * abs(now))
        return sorted(beyond, key=lambda each: sign * float(each.value))
    if kind.is_temperature:
        return [Answer(question, rounded_towards(now + sign * step, kind, sign)) for step in _KELVIN_STEPS]
    numbers = (float(f"{float(answer.number) * factor**sign:.2g}") for factor in _FACTORS if now)
    if any(getattr(target.field, "integer", False) for target in question.sets):
        numbers = (float(max(round(number), 1)) for number in numbers)
    return [read_answer(question, f"{number:g}") for number in dict.fromkeys(numbers) if number != float(answer.number)]
