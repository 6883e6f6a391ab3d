"""The comparison of a run's pins, of designs that are named by number, or of one design with the present furnace."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from objectives.errors import InputError
from studies.analysis.comparison import Candidate, Comparison
from studies.designs import what_if
from studies.designs.design import Design
from studies.problem.space import Plain
from studies.problem.study import Study
from studies.runs.notes import MOST_PINS, Notes, read_notes
from studies.runs.pins import distinct, pin_name, pinned_design, require_comparable
from studies.runs.run import Run
from studies.study_file.site import read_emission_factor


def compare(
    run: Run, numbers: Sequence[int] = (), present: Study | None = None, emission_factor: float | None = None
) -> Comparison:
    """Without `numbers` it takes the pins, and without pins the knee and the ends of the front."""
    notes = read_notes(run.folder)
    if len(numbers) > MOST_PINS:
        raise InputError("design", f"{len(numbers)} designs do not fit on a page", f"Give at most {MOST_PINS}.")
    pins = [] if numbers else [pin for pin in notes.pins if not (present and pin.present)]
    candidates = [Candidate(pin_name(run, pin), pinned_design(run, pin), pin.note, pin.present) for pin in pins]
    if all(pin.present for pin in pins):
        for number in dict.fromkeys(numbers or sorted(position + 1 for position in list(run.highlights)[:MOST_PINS])):
            fixed = what_if.fixed_design(run.study, run.design(number).written_inputs("si"))
            candidates.append(Candidate(f"Design {number}", fixed))
    if present:
        require_comparable(present, run.study, present.source)
        candidates.insert(0, Candidate("Present furnace", Design(present), present=True))
    if len(candidates) < 2:
        fix = "Name two designs of the front, give the present furnace, or pin designs in the dashboard."
        raise InputError("", "a comparison needs two designs", fix, str(run.folder))
    return comparison_of(run, candidates, notes, emission_factor)


def compare_one(
    study: Study, numbers: Sequence[int], present: Study | None, emission_factor: float | None = None
) -> Comparison:
    """A study of one design against the present furnace."""
    if study.variables:
        fix = "Search it with `furnace run`, then give the run folder."
        raise InputError(f"inputs.{study.variables[0].path}", "it is a range or a choice", fix, study.source)
    if numbers:
        raise InputError("design", "only a run folder has numbered designs", "Leave it out.", study.source)
    if present is None:
        raise InputError("", "a comparison needs two designs", "Give the present furnace too.", study.source)
    require_comparable(present, study, present.source)
    new = Candidate("New design", Design(study))
    old = Candidate("Present furnace", Design(present), present=True).held_to(new.design)
    return Comparison([old, new], (), study.site.emission_factor if emission_factor is None else emission_factor)


def comparison_of(
    run: Run, candidates: Sequence[Candidate], notes: Notes, emission_factor: float | None = None
) -> Comparison:
    """The emission factor is the given one, else the one that is kept with the pins, else the study's."""
    if emission_factor is None and notes.emission_factor:
        emission_factor = read_emission_factor(notes.emission_factor, "emission_factor", [])
    factor = run.study.site.emission_factor if emission_factor is None else emission_factor
    labels = distinct(each.label for each in candidates)
    named = [replace(each, label=label) for each, label in zip(candidates, labels, strict=True)]
    if named and named[0].present:
        named[0] = named[0].held_to(named[-1].design if len(named) > 1 else run.design())
    return Comparison(named, run.study.searched, factor, notes.note, what_if.overrides(run.study, notes.project_costs))


def with_project_costs(comparison: Comparison, written: Mapping[str, Plain | None]) -> Comparison:
    """`written` holds the fixed cost and then the labour rate, each under the name by which the user gave it."""
    study, costs = comparison.designs[-1].study, dict(comparison.project_costs)
    for position, (name, value) in enumerate(written.items()):
        if value is None:
            continue
        if not study.model.project_costs:
            raise InputError(name, f'the model "{study.model.name}" has no costs of installation', "Leave it out.")
        try:
            costs |= what_if.overrides(study, {study.model.project_costs[position]: value})
        except InputError as error:
            raise InputError(name, error.cause, error.fix) from None
    return replace(comparison, project_costs=costs)
