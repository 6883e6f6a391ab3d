"""The catalog entries that a study defines for itself."""

import os
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import Any

from objectives.contract import (
    NONE,
    Catalog,
    Entry,
    Field,
    Flag,
    Group,
    Items,
    Number,
    Option,
    Property,
    Reference,
    Table,
    Text,
    Words,
    get_table,
    table_names,
)
from objectives.errors import InputError, join
from studies.files import size_limits
from studies.study_file import values
from studies.study_file.catalog_files import DESCRIPTIVE_KEYS, read_catalog_file
from studies.study_file.document import Document, as_list, as_table, only_keys
from studies.study_file.site import read_site


def read_catalog(document: Document, folder: Path, warnings: list[str]) -> Catalog:
    """The study's own tables win over its catalog files, and both over the built-in entries."""
    files = as_table(document.get("catalogs", {}), "catalogs")
    only_keys(files, table_names(), "catalogs")
    catalog = Catalog(exchange_rate=read_site(document, []).exchange_rate)
    for name in table_names():
        if name not in files and name not in document:
            continue
        table, own = get_table(name), catalog.own.setdefault(name, {})
        for path in _catalog_paths(files.get(name, []), folder, join("catalogs", name)):
            for sheet, row, id, written in read_catalog_file(path, table, warnings):
                remarks: list[str] = []
                try:
                    own[_new_id(id, own, "id")] = read_entry(id.lower(), written, table, catalog, "", remarks)
                except InputError as error:
                    raise sheet.at(row, error) from None
                warnings += [f"{path.name}: {sheet.place(row)}, {remark}" for remark in remarks]
        inline: set[str] = set()
        for written_id, written in as_table(document.get(name, {}), name).items():
            key = join(name, written_id)
            inline.add(id := _new_id(written_id, inline, key))
            own[id] = read_entry(id, as_table(written, key), table, catalog, key, warnings)
    _resolve_links(catalog, warnings)
    return catalog


def _catalog_paths(written: object, folder: Path, key: str) -> list[Path]:
    names = [written] if isinstance(written, str) else as_list(written, key)
    size_limits.at_most(len(names), size_limits.CATALOG_FILES, "files", key)
    paths = [folder / values.read_string(name, key).replace("\\", "/") for name in names]
    for path in paths:
        if path.suffix.lower() not in (".csv", ".tsv", ".txt", ".xlsx"):
            raise InputError(key, f'"{path.name}" is not a .csv or .xlsx file', "Save it as one of those.")
        if not os.path.isfile(path):  # noqa: PTH113 - Path.is_file raises for an impossible name
            raise InputError(
                key, f'there is no file "{path}"', "Give its path from the study file's folder, or in full."
            )
    return paths


def _new_id(written: str, taken: Collection[str], key: str) -> str:
    id = written.strip().lower()
    if id in taken or id in ("", NONE.id):
        raise InputError(key, f'the id "{written}" is taken', "Choose another; ids ignore case.")
    if any(sign in id for sign in "*?["):
        raise InputError(key, f'the id "{written}" would be read as a pattern', "Leave out *, ? and [.")
    return id


def read_entry(id: str, written: Document, table: Table, catalog: Catalog, key: str, warnings: list[str]) -> Entry:
    """`like` names a built-in entry, or one of the user's that is in the catalog already."""
    only_keys(written, [*(field.name for field in table.fields), *DESCRIPTIVE_KEYS, "estimates"], key)
    words = {name: values.read_string(written[name], join(key, name)) for name in DESCRIPTIVE_KEYS if name in written}
    base = Entry(id, {})
    if "like" in words:
        base = values.find_entry(words["like"], table.name, catalog, join(key, "like"), warnings)
        if base.id != id:
            catalog.bases.setdefault(table.name, set()).add(base.id)
    stated = {
        field.name: _read_property(written[field.name], field, join(key, field.name), warnings)
        for field in table.fields
        if field.name in written
    }
    defaults = {
        field.name: default for field in table.fields if (default := getattr(field, "default", None)) is not None
    }
    names = Words("estimates", "", tuple(field.name for field in table.fields))
    guessed = values.read_words(written.get("estimates", []), names, join(key, "estimates"))
    entry = replace(
        base,
        id=id,
        values={**defaults, **base.values, **stated},
        name=words.get("name", ""),
        origins={**base.origins, **dict.fromkeys(stated, words.get("source", "the study's own figure"))},
        estimates=base.estimates.difference(stated).union(guessed),
        note=words.get("note", f"Like {base.id}." if "like" in words else ""),
        by_name_only=False,
        last_resort="",
    )
    for field in table.fields:
        applies = all(entry.values.get(name) in allowed for name, allowed in field.when.items())
        if field.required and applies and field.name not in entry.values:
            raise InputError(join(key, field.name), "it is missing", f"Add it: {field.meaning}.")
    with values.at_key(key):
        return table.finish(entry, frozenset(stated)) if table.finish else entry


def _read_property(written: object, field: Field, key: str, warnings: list[str]) -> Any:
    if isinstance(field, Property):
        return values.read_curve(written, field, key, warnings)
    if isinstance(field, Number):
        return values.read_number(written, field, key, warnings)
    if isinstance(field, Words):
        return values.read_words(written, field, key)
    if isinstance(field, Reference):
        return values.read_string(written, key).strip().lower()
    if isinstance(field, Items):
        items = enumerate(as_list(written, key), 1)
        return tuple(_read_property(item, field.item, join(key, number), warnings) for number, item in items)
    if isinstance(field, Group):
        table, inner = as_table(written, key), {inner.name: inner for inner in field.fields}
        only_keys(table, inner, key)
        return {name: _read_property(value, inner[name], join(key, name), warnings) for name, value in table.items()}
    assert isinstance(field, Option | Flag | Text)
    return values.read_plain(written, field, key)


def _resolve_links(catalog: Catalog, warnings: list[str]) -> None:
    """Check each property that names another entry, and replace a trade word by the id."""
    for name, entries in catalog.own.items():
        for link in (field for field in get_table(name).fields if isinstance(field, Reference)):
            for id, entry in entries.items():
                if link.name in entry.values:
                    key = join(name, id, link.name)
                    linked = values.find_entry(entry.values[link.name], link.table, catalog, key, warnings)
                    entries[id] = replace(entry, values={**entry.values, link.name: linked.id})
