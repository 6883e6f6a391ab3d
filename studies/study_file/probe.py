"""The checks that need the model: a few designs are evaluated as soon as a study is read."""

from dataclasses import replace

import numpy as np

from objectives.arrays import Floats
from objectives.contract.ignored import LEFT_OUT, ignored_inputs
from objectives.errors import InputError, join, suggest
from objectives.units import HOUR, show
from objectives.units.quantities import unit_of_text
from objectives.units.symbols import unit_size
from studies.problem.evaluation import Evaluation
from studies.problem.ruled_model import RuledModel
from studies.problem.study import Study
from studies.study_file.document import Document, flatten
from studies.study_file.rules import probing
from studies.study_file.unused_entries import unused_entry_warnings
from studies.study_file.values import read_quantity

_MOST_DESIGNS = 64
_SECONDS = 0.5
_LIKELY_FACTOR = 30.0
"""About the square root of 1000, so that a figure is judged by the nearer of its two readings."""
_SHORTEST_MONTH = 28 * 24 * HOUR


def probe(study: Study, document: Document | None) -> list[str]:
    """Raise for what is wrong with every design, and return warnings. A `document` is checked against the results."""
    try:
        expected = frozenset(expectation.name for expectation in study.expected)
        evaluation = Evaluation(
            study, replace(study.inputs(probed_rows(study), wanted=expected | study.wanted), is_probe=True)
        )
        probing.raise_if_all_rejected(evaluation)
        # Reading the entries resolves defaults and links, which a run must keep with the rest.
        _ = evaluation.entries
    except InputError as error:
        raise probing.placed(error) from None
    failing = probing.check_rules(evaluation)
    _check_names(study, evaluation)
    warnings = [*failing, *_ignored_inputs(study, evaluation), *_loose_limits(study, evaluation)]
    if document is None:
        return warnings
    _check_decimal_points(study, document, evaluation)
    return [*warnings, *_limits_in_years(study, document), *unused_entry_warnings(document, study.catalog)]


def probed_rows(study: Study) -> Floats:
    """The two corners of the design space, and designs between them that cover each variable's values evenly."""
    if not study.variables:
        return np.empty((1, 0))
    size, random = int(np.clip(_SECONDS / study.design_time, 2, _MOST_DESIGNS)), np.random.default_rng(0)
    size = max(size, probing.least_probed(study.space))
    points = np.column_stack([random.permutation(np.linspace(0, 1, size)) for _ in study.variables])
    points[0], points[-1] = 0.0, 1.0
    return probing.with_every_choice(study.space, study.space.from_unit_cube(points))


def _check_names(study: Study, evaluation: Evaluation) -> None:
    named = [(join("goals", "maximize" if goal.maximize else "minimize"), goal.name) for goal in study.goals]
    named += [(join("limits", name), name) for name in study.limits]
    named += [(join("expected", expectation.name), expectation.name) for expectation in study.expected]
    for key, name in named:
        never_defined = not study.variables and key.startswith("goals") and np.isnan(evaluation[name]).all()
        if not evaluation.has(name) or never_defined:
            others = suggest(name, evaluation.result.outputs.keys() - {name})
            fix = f"`furnace models {study.model.name}` says what it needs. {others}"
            raise InputError(key, f'"{name}" is not computed for these inputs', fix)


def _check_decimal_points(study: Study, document: Document, evaluation: Evaluation) -> None:
    """Refuse a limit or an expected value such as "1.200 kg" where the designs weigh nearer to 1200 kg."""
    for section, keys in (("limits", ("min", "max")), ("expected", ("value", "min", "max"))):
        for name, table in flatten(document.get(section, {}), keys):
            computed = evaluation[name][evaluation[name] > 0]
            for key in keys if len(computed) else ():
                if isinstance(written := table.get(key), str) and "." in written and "," not in written:
                    likely = (computed.min() / _LIKELY_FACTOR, computed.max() * _LIKELY_FACTOR)
                    read_quantity(written, study.unit(name), join(section, name, key), usual=likely)


def _limits_in_years(study: Study, document: Document) -> list[str]:
    """A limit in years or months on a time in operation was probably meant in calendar time."""
    warnings = []
    for name, table in flatten(document.get("limits", {}), ("min", "max")):
        output = study.model.output(name)
        if not output or not output.in_years:
            continue
        symbols = [unit_of_text(table[key]) for key in ("min", "max") if isinstance(table.get(key), str)]
        if any(symbol and unit_size(symbol, output.unit)[0] >= _SHORTEST_MONTH for symbol in symbols):
            in_years = join(name.rpartition(".")[0], output.in_years)
            warnings.append(
                f"limits.{name} counts hours of operation, so one year is taken as 8766 h without a break. For years "
                f"of the furnace's own duty, put the limit on {in_years}."
            )
    return warnings


def _ignored_inputs(study: Study, evaluation: Evaluation) -> list[str]:
    """An input that is itself a goal, or has a limit, has an effect in any case."""
    if isinstance(study.model, RuledModel):
        ignored = probing.ignored_under_rules(study.model, evaluation)
    else:
        found = ignored_inputs(study.model, evaluation.inputs, evaluation.result)
        ignored = {join("inputs", path): why for path, why in found.items() if path not in study.wanted}
    return [f"{ignored_text(key)} {why}." for key, why in ignored.items() if study.variables or why != LEFT_OUT]


def ignored_text(key: str) -> str:
    return f"{key} is ignored, because"


def _loose_limits(study: Study, evaluation: Evaluation) -> list[str]:
    warnings = []
    for name, bounds in study.limits.items():
        check = evaluation.result.checks.get(name)
        if check is None or study.waiver(name) is not None:
            continue
        for sign, own, built_in in ((1, bounds.max, np.max(check.max)), (-1, bounds.min, np.min(check.min))):
            if np.isfinite(own) and sign * own > sign * built_in:
                bound = show(float(built_in), study.unit(name))
                warnings.append(
                    f"limits.{name}: the built-in bound of {bound} is tighter and still holds. [waive] lifts it."
                )
    return warnings
