"""A table of designs: each row changes some inputs of one study."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from objectives.contract import Flag, Group, Items, Number, Pick, Present, Text, Value
from objectives.errors import InputError
from studies.designs.columns import Column, distinct, output_columns, verdict_columns
from studies.files.table_reader import Row, Tabular, flag_of, read_table
from studies.problem.evaluation import Evaluation
from studies.problem.rules import is_own_value
from studies.problem.space import Plain, Space
from studies.problem.study import Study
from studies.study_file import changed, load_study
from studies.study_file.document import parse
from studies.study_file.inputs import InputReader
from studies.study_file.rates import is_in_fahrenheit, with_scales

_BATCH = 4096
Cells = dict[str, Plain]


@dataclass(frozen=True)
class DesignTable:
    study: Study
    columns: list[Column]
    """One value for every row of the file; a bad row has its `error` and no outputs."""
    errors: list[InputError]
    warnings: list[str]


def evaluate_table(source: str | Path | Study, path: Path, changes: Mapping[str, Any] | None = None) -> DesignTable:
    """The study need not be complete: the table may give required inputs, and fix its variables."""
    study = source if isinstance(source, Study) else load_study(source, changes, probed=False)
    leaves = {name: field for name, field in study.model.fields.items() if not isinstance(field, Group | Items)}
    sheet = read_table(
        path, {name: field.unit if isinstance(field, Number) else None for name, field in leaves.items()}
    )
    errors: dict[int, InputError] = {}
    remarks: dict[int, list[str]] = defaultdict(list)
    cells: list[Cells] = []
    groups: dict[tuple[object, ...], list[int]] = defaultdict(list)
    in_fahrenheit = is_in_fahrenheit(parse(study.text).get("inputs"))
    for position, row in enumerate(sheet.rows):
        try:
            cells.append(_read_row(study, row, in_fahrenheit, remarks[position]))
        except InputError as error:
            cells.append({})
            errors[position] = error
        else:
            # Rows that fill in the same columns make one batch.
            groups[tuple((name, _is_shared(study, name) and value) for name, value in cells[-1].items())].append(
                position
            )
    outputs: dict[str, Column] = {}
    for positions in groups.values():
        for start in range(0, len(positions), _BATCH):
            for batch, evaluation in _evaluations(study, cells, positions[start : start + _BATCH], errors):
                _collect(evaluation, batch, len(cells), outputs, errors, remarks)
    placed = [sheet.at(sheet.rows[at], errors[at], f" (design {at + 1})") for at in sorted(errors)]
    notes = [
        Column(
            "warnings",
            _texts({position: " ".join(dict.fromkeys(texts)) for position, texts in remarks.items()}, len(cells)),
        ),
        Column("error", _texts({position: str(error) for position, error in errors.items()}, len(cells))),
    ]
    verdicts = [outputs.pop(name) for name in list(outputs) if outputs[name].unit is None]
    given = [_merged(column, outputs.get(column.name)) for column in _given_columns(study, sheet, cells)]
    columns = distinct([*given, *outputs.values(), *verdicts, *notes])
    return DesignTable(study, columns, placed, [*study.warnings, *sheet.warnings])


def _is_shared(study: Study, path: str) -> bool:
    """Whether the rows of one batch must have the same value."""
    return isinstance(study.model.field(path), Text) or path.startswith("alternatives.")


def _read_row(study: Study, row: Row, in_fahrenheit: bool, warnings: list[str]) -> Cells:
    if row.error:
        raise row.error
    reader, cells = InputReader(study.catalog, {name.rpartition(".")[2] for name in study.wanted}, warnings), {}
    for path, cell in with_scales(row.values, "", in_fahrenheit, warnings).items():
        field = study.model.field(path)
        assert field
        cells[path] = reader.read_fixed(flag_of(cell) if isinstance(field, Flag) else cell, field, path)
    for variable in study.variables:
        if variable.is_in_force(cells) and variable.input_path not in cells:
            raise InputError(
                variable.input_path, "the study leaves it open, and the row gives no value", "Give it in one of them."
            )
    return cells


def _evaluations(
    study: Study, cells: list[Cells], batch: list[int], errors: dict[int, InputError]
) -> Iterator[tuple[list[int], Evaluation]]:
    """If the model refuses a batch, halves are tried until the rows at fault stand alone."""
    try:
        taken = {path: name for path, name in cells[batch[0]].items() if path.startswith("alternatives.")}
        built = changed(study, taken, probed=False) if taken else study
        values = _overrides(built, [cells[position] for position in batch])
        inputs = replace(built, space=Space(())).inputs(np.empty((len(batch), 0)), overrides=values)
        evaluation = Evaluation(built, inputs)
    except InputError as error:
        words = {
            tuple(value for value in cells[position].values() if not isinstance(value, float)) for position in batch
        }
        if len(words) == 1:
            errors.update(dict.fromkeys(batch, error))
            return
        for half in (batch[: len(batch) // 2], batch[len(batch) // 2 :]):
            yield from _evaluations(study, cells, half, errors)
    else:
        yield batch, evaluation


def _overrides(study: Study, rows: list[Cells]) -> dict[str, Value]:
    values: dict[str, Value] = {}
    for path in (path for path in rows[0] if not path.startswith("alternatives.")):
        column = [row[path] for row in rows]
        if isinstance(column[0], float):
            values[path] = np.array(column, dtype=float)
        else:
            positions = {word: index for index, word in enumerate(dict.fromkeys(column))}
            words = tuple(word for word in positions if not isinstance(word, float))
            values[path] = Pick(words, np.array([positions[word] for word in column])) if len(words) > 1 else words[0]
        _mark_parents(study, path, values)
    return values


def _mark_parents(study: Study, path: str, values: dict[str, Value]) -> None:
    """A column may add a group or a list item that the study lacks."""
    while "." in path and not is_own_value(path):
        path, _, last = path.rpartition(".")
        field, known = study.model.field(path), values.get(path, study.fixed.get(path))
        length = int(last) if isinstance(field, Items) else 0
        if isinstance(field, Items) and not 1 <= length <= field.most:
            raise InputError(f"{path}.{last}", "there is no such position", f"Count from 1 to {field.most}.")
        values[path] = Present(max(length, known.length if isinstance(known, Present) else 0))


def _collect(
    evaluation: Evaluation,
    batch: list[int],
    size: int,
    outputs: dict[str, Column],
    errors: dict[int, InputError],
    remarks: dict[int, list[str]],
) -> None:
    sound = np.ones(len(batch), dtype=bool)
    for rejection in evaluation.result.rejections:
        sound &= ~rejection.where
        for design in np.flatnonzero(rejection.where).tolist():
            errors.setdefault(batch[design], rejection.error(design))
    for warning in evaluation.result.warnings:
        for design in np.flatnonzero(warning.where & sound).tolist():
            remarks[batch[design]].append(warning.text(design))
    for column in [*output_columns(evaluation), *verdict_columns(evaluation)]:
        if column.name not in outputs:
            outputs[column.name] = replace(column, values=np.full(size, np.nan) if column.unit else np.full(size, None))
        outputs[column.name].values[np.array(batch)[sound]] = column.values[sound]


def _given_columns(study: Study, sheet: Tabular, cells: list[Cells]) -> Iterator[Column]:
    yield Column("row", np.array([row.number for row in sheet.rows]))
    for label in sheet.labels:
        yield Column(label, np.array([row.labels[label] for row in sheet.rows], dtype=object))
    for name in sheet.names:
        field = study.model.field(name)
        values = [row.get(name, study.fixed.get(name)) if row else None for row in cells]
        if isinstance(field, Number):
            yield Column(
                name, np.array([value if isinstance(value, float) else np.nan for value in values]), field.unit
            )
        else:
            yield Column(name, np.array(values, dtype=object))


def _merged(given: Column, output: Column | None) -> Column:
    """Where an output shares an input's name, it shows what was really used."""
    if output is None or output.unit is None or given.unit is None:
        return given
    return replace(given, values=np.where(np.isnan(output.values), given.values, output.values))


def _texts(texts: Mapping[int, str], size: int) -> Any:
    return np.array([texts.get(position, "") for position in range(size)], dtype=object)
