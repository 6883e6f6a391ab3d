"""Our own search, a batch at a time: make children of the best designs, or enumerate a small space."""

import math

from studies.problem.study import Study
from studies.search.moves import offspring
from studies.search.plan import Plan, ends_generation, is_worth_proving, least_gain
from studies.search.scores import score
from studies.search.seen import untried
from studies.search.state import State
from studies.search.stopping import has_converged, is_milestone_due, record_milestone, stops_at_resolution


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
            rows = offspring(study.space, state.archive, state.reserve, size * self.plan.surplus, state.random)
            if self.plan.surplus > 1:
                rows, state.tried = untried(state.tried, rows, size)
        else:
            rows = study.space.sample(size, state.random)
        gain = least_gain(done) if state.enumerated < 0 else 0.0
        state.absorb(study, score(study, rows, state.archive, gain).counted_from(done))
        state.evaluations += len(rows)
        state.batches += 1

    def check_progress(self) -> None:
        if self.plan.enumerate_after == math.inf and self.state.enumerated < 0:
            record_milestone(self.state)
            self.state.stopped = "converged" if has_converged(self.study, self.state) else ""
