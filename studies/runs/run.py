"""A stored run, read back. Reading never writes to the folder, and works while a search is running in it."""

import os
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from objectives.errors import InputError, suggest
from studies.designs.columns import Column, design_columns
from studies.designs.design import Design
from studies.files import atomic
from studies.files.text import is_folder
from studies.problem.settings import read_settings
from studies.problem.snapshot import Snapshot
from studies.problem.study import Study
from studies.runs import folder as files
from studies.runs.stored_figures import StoredDesign, stored_columns
from studies.search import pareto
from studies.search.reproduction import reproduces
from studies.search.resolution import resolved
from studies.search.scores import Scores
from studies.search.simplest import simplified
from studies.search.state import State
from studies.study_file import read_study

STOP_REASONS = {
    "exact": "every design was evaluated, so the front is exact",
    "converged": "the front had stopped improving",
    "evaluations": "the budget of evaluations was spent",
    "trials": "the budget of trials was spent",
    "time": "the time was up",
    "interrupted": "it was stopped",
    "": "it has not finished",
}
_OUTDATED = (
    "The model has changed since this run was made. The front and its goals are the stored ones. All other outputs "
    "and the limits are computed by today's model. Search again before you order parts."
)


@dataclass(frozen=True, eq=False)
class Run:
    folder: Path
    record: files.Record
    study: Study
    state: State
    outdated: bool = False
    """The model has changed since the search, so only the stored goals are the run's own figures."""
    remarks: tuple[str, ...] = ()
    """Warnings about the run itself, as opposed to its study."""

    @cached_property
    def front(self) -> Scores:
        """At the goals' resolution and in the order of the first goal, best first. Users count these from 1."""
        return self.state.front[resolved(self.state.front.goals, self.study.goals)]

    @property
    def thinning(self) -> str:
        """A sentence about the designs that the goals' resolution leaves out; empty if there are none."""
        count = len(self.state.front) - len(self.front)
        return f"The goals' resolution leaves out {count:,} more, which gain too little." if count else ""

    @property
    def exact(self) -> bool:
        return self.state.enumerated == self.study.space.size

    @property
    def ending(self) -> str:
        """Why the search stopped, and what was left out of its front."""
        reason = STOP_REASONS.get(self.state.stopped, self.state.stopped)
        if self.state.stopped == "exact" and self.study.search.reliability:
            reason = "every design was evaluated, but reliability is sampled, so the front can miss some"
        return f"{reason}. {self.thinning}".rstrip()

    @property
    def highlights(self) -> dict[int, str]:
        """The knee and the extremes, by position on the front."""
        names = [f"{'most' if goal.maximize else 'least'} {goal.name}" for goal in self.study.goals]
        labels = pareto.highlights(self.front.goals, names) if len(self.front) else {}
        return {position: ", ".join(words) for position, words in labels.items()}

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys([*self.study.warnings, *self.remarks]))

    def columns(self, designs: Scores) -> list[Column]:
        """The variables, outputs and verdicts of some of the run's designs."""
        return stored_columns(self.study, designs) if self.outdated else design_columns(self.study, designs.rows)

    def design(self, number: int | None = None) -> Design:
        """A design of the front, counted from 1; by default the knee, or with no front the closest design."""
        if number is None and len(self.front):
            number = pareto.knee(self.front.goals) + 1
        if number is None and len(self.state.closest):
            return self._design(self.state.closest)
        if number is None or not 1 <= number <= len(self.front):
            fix = (
                f"Give a number from 1 to {len(self.front)}." if len(self.front) else "Run the search until it has one."
            )
            raise InputError("design", f"the front has {len(self.front)} designs", fix, str(self.folder))
        return self._design(self.front[number - 1 : number])

    def _design(self, design: Scores) -> Design:
        return StoredDesign(self.study, design) if self.outdated else Design(self.study, design.rows[0])

    @cached_property
    def others(self) -> Scores:
        """The sample of the other designs that were evaluated, for plots."""
        return _without(self.state.sample, self.state.front)

    @cached_property
    def stored(self) -> Scores:
        """The front, then every other design that the journal or the sample holds."""
        others = self.state.front + _journal_designs(self.folder, self.study) + self.state.sample
        return self.front + _without(others, self.front)


def _without(designs: Scores, known: Scores) -> Scores:
    """The designs without repeats, and without those that are known."""
    first = (
        np.unique(np.concatenate([known.rows, designs.rows]), axis=0, return_index=True)[1]
        if len(designs)
        else np.empty(0, np.intp)
    )
    return designs[np.sort(first[first >= len(known)]) - len(known)]


def _journal_designs(folder: Path, study: Study) -> Scores:
    from studies.runs.journal import read_trials
    from studies.search.trials import scores_of

    return scores_of(study, read_trials(folder / files.JOURNAL))


def open_run(folder: str | Path) -> Run:
    folder = Path(folder)
    record = files.read_record(folder) if is_folder(folder) else None
    if record is None:
        known = [str(path) for root in {folder.parent, files.DEFAULT_ROOT} for path in files.find_runs(root)]
        fix = suggest(str(folder), sorted(set(known))) if known else "Make one with `furnace run`."
        raise InputError("", "this is not a run folder", fix, str(folder))
    tables = tuple(path.resolve() for name in record.tables if os.path.isfile(path := folder / name))  # noqa: PTH113
    files.protect(folder)
    atomic.note_read(*tables)
    study, refusal = _opened_study(record, str(folder / files.STUDY))
    state = stored_state(folder, study)
    outdated = refusal is not None or is_outdated(record, study, state)
    remarks = [_OUTDATED] if outdated else []
    if refusal:
        remarks.append(f"Today's model refuses the study of this run: {refusal}")
    if files.is_edited(folder, record):
        copy = folder / files.STUDY
        remarks.append(
            f"{copy} has been edited, but a run keeps the study that it was made with. "
            f"To search the edited study, use `furnace run {copy}`."
        )
    # Every result of the run shows the warnings of its study.
    study = replace(study, files=tables, warnings=(*remarks, *study.warnings))
    return Run(folder, record, study, state, outdated, tuple(remarks))


def _opened_study(record: files.Record, source: str) -> tuple[Study, InputError | None]:
    """The stored study, and the error if today's model refuses it. The stored front can be read even then."""
    try:
        return recorded_study(record, source), None
    except InputError as refusal:
        return recorded_study(record, source, probed=False), refusal


def recorded_study(record: files.Record, source: str, *, probed: bool = True) -> Study:
    try:
        snapshot = Snapshot.from_json(record.catalog)
    except (KeyError, TypeError, AttributeError):
        raise InputError(
            "", f"the catalog in {files.RECORD} is damaged", "Delete that file; the journal holds a copy.", source
        ) from None
    study = read_study(record.study, source, name=record.name, snapshot=snapshot, probed=probed)
    return replace(study, search=read_settings(record.search, "search"))


def is_outdated(record: files.Record, study: Study, state: State) -> bool:
    """Whether the model has another version than the run's, or gives other figures than the stored ones."""
    if record.model_version != study.model.version:
        return True
    return not reproduces(study, state.archive, state.reserve + state.sample)


def refreshed(run: Run) -> Run:
    """The run with all that a running search has stored since it was opened."""
    return replace(run, state=stored_state(run.folder, run.study))


def stored_state(folder: Path, study: Study) -> State:
    """Read the state of the search, or rebuild it from the journal if it is lost."""
    if (state := files.read_state(folder)) is None:
        state, designs = State.new(study), _journal_designs(folder, study)
        if len(designs):
            state.absorb(study, designs)
            state.front, state.evaluations, state.trials = state.archive, len(designs), len(designs)
            with suppress(InputError):  # today's model may refuse the stored study
                state.front = simplified(study, state.archive)
    if state.stopped == "converged" and study.search.evaluations:
        # A search with a budget goes on when its front stalls. So this one is still running, or it was killed.
        state.stopped = ""
    return state
