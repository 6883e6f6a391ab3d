"""All that a search needs to resume, and its stored form as plain arrays."""

import json
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from objectives.arrays import Floats
from studies.problem.study import Study
from studies.search import archive, pareto
from studies.search.scores import Scores
from studies.search.seen import Memory

_DESIGNS = ("archive", "reserve", "sample", "front", "dropped")
_COUNTERS = ("evaluations", "batches", "enumerated", "stride", "seconds", "trials", "workers", "stopped")


@dataclass(frozen=True)
class Milestone:
    """The progress of the search after some number of evaluations."""

    evaluations: int
    violation: float
    goals: Floats


@dataclass
class State:
    archive: Scores
    reserve: Scores
    sample: Scores
    front: Scores
    """The archive as users get it, each design in its simplest form."""
    random: np.random.Generator
    dropped: Scores
    """The designs that thinning took from the archive. The finished front gets back those that are still unbeaten."""
    evaluations: int = 0
    batches: int = 0
    enumerated: int = -1
    """The number of designs that have been enumerated; -1 until enumeration begins."""
    stride: int = 1
    seconds: float = 0.0
    trials: int = 0
    workers: int = 1
    stopped: str = ""
    """Why the last start ended; empty while it runs, or if it was killed."""
    unstored: int = 0
    """For a display of progress: the designs of the finished front that are still to be stored as trials."""
    milestones: list[Milestone] = field(default_factory=list)
    tried: Memory = field(default_factory=lambda: np.empty(0, dtype=np.uint32))

    @staticmethod
    def new(study: Study, stream: int = 0) -> "State":
        empty = Scores.empty(study)
        return State(empty, empty, empty, empty, np.random.default_rng([study.search.seed, stream]), empty)

    @property
    def least_violation(self) -> float:
        return 0.0 if len(self.archive) else float(self.reserve.violation.min(initial=np.inf))

    @property
    def closest(self) -> Scores:
        """The design that breaks its limits least."""
        return self.reserve[np.argsort(self.reserve.violation, kind="stable")[:1]]

    def absorb(self, study: Study, batch: Scores) -> None:
        """Add designs to the front, the reserve and the sample, without counting them as evaluations."""
        self.learn(study, batch)
        self.sample, self.stride = archive.grown_sample(self.sample, batch, self.stride)

    def learn(self, study: Study, batch: Scores) -> None:
        enumerating = self.enumerated >= 0
        most = archive.MOST_EXACT_POINTS if enumerating else archive.MOST_POINTS
        self.archive, dropped = archive.thinned(archive.unbeaten(study.space, self.archive, batch), most)
        if len(dropped):
            self.dropped += dropped
        if len(self.dropped) > 3 * archive.MOST_DELIVERED:
            self.dropped = archive.best_of(study.space, self.archive, self.dropped, 2 * archive.MOST_DELIVERED)
        # The reserve also shows why an alternative is not on the front.
        if study.space.alternatives or not (enumerating and len(self.archive)):
            self.reserve = archive.refreshed_reserve(study.space, self.reserve, batch, self.archive)

    def whole_front(self, study: Study) -> Scores:
        if not len(self.dropped):
            return self.archive
        front, most = (
            archive.unbeaten(study.space, self.archive, self.dropped),
            max(archive.MOST_DELIVERED, len(self.archive)),
        )
        return front[pareto.thin(front.goals, most)] if len(front) > most else front

    def arrays(self) -> dict[str, Any]:
        counters = {name: getattr(self, name) for name in _COUNTERS}
        marks = [[milestone.evaluations, milestone.violation] for milestone in self.milestones]
        text = json.dumps({**counters, "random": self.random.bit_generator.state, "milestones": marks})
        arrays: dict[str, Any] = {"counters": np.frombuffer(text.encode(), dtype=np.uint8), "tried": self.tried}
        for name in _DESIGNS:
            arrays |= getattr(self, name).arrays(name)
        return arrays | {f"milestone.{number}": milestone.goals for number, milestone in enumerate(self.milestones)}

    @staticmethod
    def from_arrays(arrays: dict[str, Any]) -> "State":
        stored, random = json.loads(arrays["counters"].tobytes()), np.random.default_rng()
        random.bit_generator.state = stored["random"]
        marks = enumerate(stored["milestones"])
        designs: dict[str, Any] = {
            name: Scores.from_arrays(arrays, name) for name in _DESIGNS if f"{name}.rows" in arrays
        }
        designs.setdefault("dropped", designs["archive"][:0])  # a released run folder has none
        return State(
            **{name: designs[name] for name in _DESIGNS},
            **{name: stored[name] for name in _COUNTERS if name in stored},
            random=random,
            tried=arrays["tried"],
            milestones=[
                Milestone(count, violation, arrays[f"milestone.{number}"]) for number, (count, violation) in marks
            ],
        )
