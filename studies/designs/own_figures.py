"""A study's own figures, such as a cost per litre, for a design that has a study of its own."""

from contextlib import suppress

from objectives.errors import InputError
from studies.designs.design import Design
from studies.problem.ruled_model import RuledModel
from studies.problem.rules import VALUES, is_own_value
from studies.problem.study import Study
from studies.study_file import changed
from studies.study_file.document import nest, parse


def with_figures_of(standard: Design, study: Study) -> Study:
    """The study with the own values of `standard` that it lacks, except those that decide what `standard` is."""
    model = standard.study.model
    if not isinstance(model, RuledModel):
        return study
    order = model.order_of(standard.evaluation.inputs)
    written = nest(parse(standard.study.text).get(VALUES, {}), VALUES)
    paths = [path for path in model.stated if is_own_value(path)] + [
        each.path for each in (*order.before, *order.after)
    ]
    for path in paths:
        if is_own_value(path) and path not in order.for_inputs and not study.model.output(path):
            # A formula may use what this study does not have.
            with suppress(InputError):
                study = changed(study, {path: written[path.partition(".")[2]]})
    return study
