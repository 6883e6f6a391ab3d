"""Our own search, a batch at a time: make children of the best designs, or enumerate a small space."""

import math

import numpy as np

from objectives.arrays import Floats
from studies.problem.study import Study
from studies.search.moves import neighbours, offspring
from studies.search.plan import Plan, ends_generation, is_worth_proving, least_gain
from studies.search.scores import score
from studies.search.seen import untried
from studies.search.state import State
from studies.search.stopping import has_converged, is_milestone_due, record_milestone, stops_at_resolution

_OF_NEIGHBOURS, _LEAST_NEW = 0.25, 0.125
"""The greatest share of a batch that goes to the front's neighbours, and the least share that new children fill."""


class Screening:
    def __init__(self, study: Study, state: State, earlier: int = 0) -> None:
        """`earlier` are the evaluations of the whole search before `state`, which a worker counts from zero."""
        self.study, self.state, self.plan, self._earlier = study, state, Plan.of(study), earlier

    def stop_reason(self) -> str:
        state = self.state
        if state.enumerated == self.study.space.size:
            return "exact"
        if state.evaluations >= self.plan.evaluations:
            return "evaluations"
        return "converged" if state.stopped == "converged" and not self.study.search.evaluations else ""

    def step(self) -> bool:
        """Screen one batch, and return whether that ended a generation."""
        self.screen(self.room())
        ended = ends_generation(self.state.batches)
        if ended or (stops_at_resolution(self.study) and is_milestone_due(self.state)):
            self.check_progress()
        return ended

    def room(self) -> float:
        """How many designs may be evaluated before the budget ends or the way of searching changes."""
        state, plan, size = self.state, self.plan, self.study.space.size or 0
        room = plan.evaluations - state.evaluations
        if state.enumerated < 0 and is_worth_proving(state, plan) and room >= size:
            state.enumerated = 0
        until_change = size - state.enumerated if state.enumerated >= 0 else plan.enumerate_after - state.evaluations
        return min(room, until_change) if until_change > 0 else room

    def screen(self, most: float) -> None:
        study, state, done = self.study, self.state, self._earlier + self.state.evaluations
        size = int(min(self.plan.batch_after(done), most))
        if state.enumerated >= 0:
            end = state.enumerated + int(min(self.plan.enumeration_batch, most))
            rows, state.enumerated = study.space.enumerate(state.enumerated, end), end
        elif len(state.reserve):
            rows = self._children(size)
        else:
            rows = study.space.sample(size, state.random)
        gain = least_gain(done) if state.enumerated < 0 else 0.0
        state.absorb(study, score(study, rows, state.archive, gain).counted_from(done))
        state.evaluations += len(rows)
        state.batches += 1

    def _children(self, size: int) -> Floats:
        space, state = self.study.space, self.state
        rows = offspring(space, state.archive, state.reserve, size * self.plan.surplus, state.random)
        if self.plan.surplus == 1:
            return rows
        near = rows[:0]
        if space.size is not None:
            # Random moves take long to try every single step from every design of the front.
            some = state.archive[state.random.permutation(len(state.archive))[:size]]
            near, state.tried = untried(state.tried, neighbours(space, some), int(_OF_NEIGHBOURS * size))
        room = size - len(near)
        new, state.tried = untried(state.tried, rows, room)
        if len(new) < max(int(_LEAST_NEW * room), 1):
            # Nearly every design has been tried. Repeats fill the batch, so that the search still reaches its budget.
            new = np.vstack([new, rows[: room - len(new)]])
        return np.vstack([near, new])

    def check_progress(self) -> None:
        if self.plan.enumerate_after == math.inf and self.state.enumerated < 0:
            record_milestone(self.state)
            self.state.stopped = "converged" if has_converged(self.study, self.state) else ""
