"""Reading and checking a study. Every fault is an `InputError` that names the file, the key, the cause and the fix."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from objectives.contract import Model, table_names
from objectives.errors import InputError, join
from objectives.registry import get_model, model_names
from studies.files.examples import find_study
from studies.files.text import read_text
from studies.problem.settings import read_settings
from studies.problem.snapshot import Snapshot
from studies.problem.space import Space
from studies.problem.study import FORMAT, Study
from studies.study_file import sections
from studies.study_file.document import Document, as_table, check_size, only_keys, parse
from studies.study_file.entries import read_catalog
from studies.study_file.inputs import InputReader
from studies.study_file.probe import ignored_text, probe, probed_rows
from studies.study_file.questions import read_questions
from studies.study_file.rates import with_stated_scales
from studies.study_file.rules.probing import leftovers
from studies.study_file.rules.reader import RulesReader
from studies.study_file.site import read_duty, read_site
from studies.study_file.stored_text import read_stored
from studies.study_file.uncertainty import read_uncertainty
from studies.study_file.values import read_string

_SECTIONS = (
    "format",
    "model",
    "title",
    "values",
    "inputs",
    "alternatives",
    "goals",
    "limits",
    "waive",
    "expected",
    "uncertainty",
    "search",
    "catalogs",
    "site",
    "questions",
)


def load_study(source: str | Path, changes: Mapping[str, Any] | None = None, *, probed: bool = True) -> Study:
    """A study file or a bundled study, with `changes` set by path. A path without a table is below `inputs`."""
    path = find_study(source)
    warnings: list[str] = []
    text = with_changes(read_text(path, warnings), changes, str(source))
    if path != Path(source) and Path(f"{source}.toml").is_file():
        warnings.append(
            f"The bundled study {source} is used, not the file {source}.toml in this folder. "
            "To use the file, give its name with .toml."
        )
    if _takes_a_choice(changes or {}):
        study = read_study(text, str(source), name=path.stem, folder=path.parent, probed=False)
        text, removed = _without_leftovers(study)
        warnings += [f"{path} does not apply to this alternative, and is left out." for path in removed]
    study = read_study(text, str(source), name=path.stem, folder=path.parent, probed=probed)
    return replace(study, warnings=(*warnings, *study.warnings))


def model_of(source: str | Path) -> Model:
    """The model of a study file, without reading the rest."""
    try:
        return _read_model(parse(read_text(find_study(source))))
    except InputError as error:
        raise error.in_file(str(source)) from None


def read_study(
    text: str,
    source: str = "study",
    *,
    name: str = "study",
    folder: Path = Path(),
    snapshot: Snapshot | None = None,
    probed: bool = True,
) -> Study:
    """Catalog files are looked for from `folder`; with a `snapshot`, entries and patterns are those of a stored run.

    Unless `probed`, the model is not asked, so that inputs may still be missing.
    """
    if snapshot:
        return read_stored(text, lambda stored: _read(stored, source, name, folder, snapshot, probed, is_stored=True))
    try:
        check_size(text)
    except InputError as error:
        raise error.in_file(source) from None
    return _read(text, source, name, folder, None, probed)


def _read(
    text: str, source: str, name: str, folder: Path, snapshot: Snapshot | None, probed: bool, *, is_stored: bool = False
) -> Study:
    try:
        scales: list[str] = []
        text, document = with_stated_scales(text, scales, is_stored=is_stored)
        study = _unprobed(document, text, source, name, folder, snapshot)
        study = replace(study, warnings=(*scales, *study.warnings))
        if not probed:
            return study
        # A study with a snapshot derives from one whose text has passed these checks, and may be one design of it.
        warnings = [*study.warnings, *probe(study, None if snapshot else document)]
        return replace(study, uncertainty=read_uncertainty(document, study), warnings=tuple(dict.fromkeys(warnings)))
    except InputError as error:
        raise error.in_file(source) from None


def changed(study: Study, changes: Mapping[str, Any], *, probed: bool = True) -> Study:
    """The study with values set by path. It keeps the catalog entries that it was read with."""
    text, kept = study.text, None
    if any(path.split(".")[0] in ("site", *table_names()) for path in changes):
        from studies.study_file.catalog_text import standalone_text

        text = standalone_text(study)
    else:
        kept = Snapshot.of(study, whole=True)
        untouched = {
            path: ids for path, ids in kept.choices.items() if not any(_overlap(path, other) for other in changes)
        }
        kept = replace(kept, choices=untouched)
    text = with_changes(text, changes, study.source)
    if _takes_a_choice(changes):
        text = _without_leftovers(_read(text, study.source, study.name, study.folder, kept, probed=False))[0]
    new = _read(text, study.source, study.name, study.folder, kept, probed)
    # One design needs a value for each variable, so a variable that has no effect on it is no slip of the user's.
    expected = tuple(ignored_text(join("inputs", variable.input_path)) for variable in study.variables)
    return replace(new, warnings=tuple(text for text in new.warnings if not text.startswith(expected)))


def _takes_a_choice(changes: Mapping[str, Any]) -> bool:
    return any(re.fullmatch(r"alternatives\.[^.]+", full_path(path)) for path in changes)


def _without_leftovers(study: Study) -> tuple[str, list[str]]:
    """The text without what it says only about the alternatives that were not taken, and the paths that are removed."""
    changes = leftovers(study, parse(study.text), probed_rows(study))
    return with_changes(study.text, changes, study.source), [path for path, new in changes.items() if new is None]


def with_text(study: Study, text: str) -> Study:
    """The study that this edited text gives, with the catalog entries that `study` was read with."""
    kept = replace(Snapshot.of(study, whole=True), choices={})
    return _read(text, study.source, study.name, study.folder, kept, probed=True)


def _overlap(path: str, change: str) -> bool:
    first, second = full_path(path) + ".", full_path(change) + "."
    return first.startswith(second) or second.startswith(first)


def full_path(path: str) -> str:
    if path.startswith(("inputs.values.", "inputs.alternatives.")):
        return path.removeprefix("inputs.")
    return path if path.split(".")[0] in (*_SECTIONS, *table_names()) else join("inputs", path)


def with_changes(text: str, changes: Mapping[str, Any] | None, source: str) -> str:
    if not changes:
        return text
    from studies.study_file.rules.changes import edit_with_rules

    try:
        parse(text)
        return edit_with_rules(text, {full_path(path): value for path, value in changes.items()})
    except InputError as error:
        raise error.in_file(source) from None


def _read_model(document: Document) -> Model:
    keys = (*_SECTIONS, *table_names())
    if document.get("format", FORMAT) not in range(1, FORMAT + 1):
        raise InputError("format", f"this release reads format {FORMAT} only", "Upgrade furnace-explorer.")
    if "model" not in document:
        only_keys(document, keys, "")
        names = ", ".join(model_names())
        raise InputError("model", "it is missing", f'Start the file with model = "NAME", one of: {names}.')
    model = get_model(read_string(document["model"], "model"))
    for key in document.keys() & model.fields.keys() - set(keys):
        raise InputError(key, "it is an input", "Move it below [inputs].")
    only_keys(document, keys, "")
    return model


def _unprobed(document: Document, text: str, source: str, name: str, folder: Path, snapshot: Snapshot | None) -> Study:
    model, warnings = _read_model(document), list[str]()
    site = read_site(document, warnings)
    catalog = snapshot.catalog(site.exchange_rate) if snapshot else read_catalog(document, folder, warnings)
    catalog.emission_factor = site.emission_factor
    rules = RulesReader(document, model, warnings)
    goals = sections.read_goals(document, rules.declarations)
    limits = sections.read_limits(document, rules.declarations, warnings)
    needed = {path.rpartition(".")[2] for path in (*(goal.name for goal in goals), *limits, *rules.outputs_used())}
    reader = InputReader(catalog, needed, warnings, snapshot.choices if snapshot else {})
    model, variables = rules.read(reader)
    return Study(
        source=source,
        name=name,
        folder=folder,
        text=text,
        title=read_string(document.get("title", name), "title"),
        model=model,
        catalog=catalog,
        fixed=reader.fixed,
        space=Space(tuple(variables)),
        goals=goals,
        limits=limits,
        waivers=sections.read_waivers(document, model),
        expected=sections.read_expected(document, model, warnings),
        uncertainty=(),
        search=read_settings(as_table(document.get("search", {}), "search"), "search"),
        warnings=tuple(warnings),
        site=replace(site, duty=read_duty(document, model)),
        questions=read_questions(document, model),
    )
