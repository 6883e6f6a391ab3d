"""A study written again with the values of a fit."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from objectives.contract import Entry, Field
from objectives.errors import InputError
from objectives.physics.curves import Curve
from objectives.units import spell
from studies.problem.ruled_model import RuledModel
from studies.problem.study import Study
from studies.sampling.parameters import Parameter
from studies.study_file import read_study, with_changes
from studies.study_file.catalog_text import standalone_text, written_value
from studies.study_file.document import parse
from studies.study_file.editing import edit

_FITTED = "fitted to measurements"
_NOT_PROPERTIES = ("like", "name", "source", "note", "estimates")


def calibrated_study(study: Study, values: Mapping[Parameter, float]) -> Study:
    """It keeps the study's comments, and needs no catalog file beside it."""
    text = standalone_text(study)
    fitted: dict[tuple[str, str], dict[str, Any]] = {}
    for parameter, value in values.items():
        written = _scaled(parameter, value) if parameter.is_factor else spell(value, parameter.unit)
        if parameter.in_catalog:
            table, _, rest = parameter.path.partition(".")
            fitted.setdefault((table, rest.rpartition(".")[0]), {})[parameter.field.name] = written
        else:
            _require_one_place(study, parameter.path)
            text = with_changes(text, {f"inputs.{parameter.path}": written}, study.source)
    for (table, id), properties in fitted.items():
        text = _with_fitted_entry(text, table, id, properties)
    calibrated = _read(text, study)
    for parameter in values:
        if parameter.in_catalog:
            table = parameter.path.partition(".")[0]
            exempt = {id for (own, id), names in fitted.items() if own == table and parameter.field.name in names}
            calibrated = _with_followers_kept(calibrated, study, table, parameter.field, exempt)
    return calibrated


def _require_one_place(study: Study, path: str) -> None:
    for choice in study.model.choices if isinstance(study.model, RuledModel) else ():
        if choice.replaces(path):
            fix = f'Take the alternative that was measured, as in --set "{choice.group}={choice.name}".'
            raise InputError(path, f"{choice.path} gives it a value of its own, so the fit has no one place", fix)


def _read(text: str, original: Study) -> Study:
    return read_study(text, "the calibrated study", folder=original.folder)


def _scaled(parameter: Parameter, factor: float) -> object:
    """The property times the factor, as a study file takes it."""
    old = parameter.scaled
    if isinstance(old, Curve):
        return written_value(replace(old, y=tuple(float(f"{factor * y:.7g}") for y in old.y)), parameter.field)
    return written_value(float(f"{factor * (old or 0.0):.7g}"), parameter.field)


def _with_fitted_entry(text: str, table: str, id: str, properties: dict[str, Any]) -> str:
    import tomlkit

    entries = parse(text).get(table, {})
    key = next((key for key in entries if key.strip().lower() == id), None)
    if key is None:
        document = tomlkit.parse(text)
        document.setdefault(table, tomlkit.table(is_super_table=True))[id] = {"like": id}
        text, key = tomlkit.dumps(document), id
    old, source = entries.get(key, {}), _FITTED
    # An entry has one source for all the figures that it states.
    if old.keys() - {*properties, *_NOT_PROPERTIES} and old.get("source") != _FITTED:
        others = old.get("source", "the study's own")
        source = f"{', '.join(properties)} {_FITTED}; other figures: {others}"
    return edit(text, {f"{table}.{key}.{name}": value for name, value in {**properties, "source": source}.items()})


def _with_followers_kept(calibrated: Study, original: Study, table: str, field: Field, exempt: set[str]) -> Study:
    """An entry that is `like` a fitted one was not changed by the fit, so it gets the old value as its own."""
    for key, written in parse(calibrated.text).get(table, {}).items():
        id = key.strip().lower()
        old: Entry | None = original.catalog.own.get(table, {}).get(id)
        if old is None or id in exempt or "like" not in written or field.name in written:
            continue
        value = old.values.get(field.name)
        if value is not None and calibrated.catalog.own[table][id].values.get(field.name) != value:
            changes = {f"{table}.{key}.{field.name}": written_value(value, field)}
            if field.name in old.estimates:
                changes[f"{table}.{key}.estimates"] = sorted(old.estimates)
            calibrated = _read(edit(calibrated.text, changes), original)
    return calibrated
