"""The bundled studies, and finding a study by its path or its name."""

import tomllib
from pathlib import Path
from typing import Any

from objectives.errors import InputError, suggest
from studies.files import atomic
from studies.files.text import is_folder, read_text, require_new

_EXAMPLES = Path(__file__).parent.parent / "examples"


def example_names(tables: bool = False) -> list[str]:
    """The bundled searches; with `tables`, instead the fixed studies that come with a table of designs."""
    return sorted(file.stem for file in _EXAMPLES.glob("tables/*.toml" if tables else "*.toml"))


def example_path(name: str) -> Path:
    if name in example_names(tables=True):
        return _EXAMPLES / "tables" / f"{name}.toml"
    if name not in example_names():
        raise InputError(
            "", "there is no such bundled study", suggest(name, [*example_names(), *example_names(True)]), name
        )
    return _EXAMPLES / f"{name}.toml"


def example_rows(tables: bool = False) -> list[tuple[str, str, str]]:
    """The name, model and title of each bundled study."""
    documents = {name: tomllib.loads(read_text(example_path(name))) for name in example_names(tables)}
    return sorted(((name, study["model"], study["title"]) for name, study in documents.items()), key=lambda row: row[1])


def example_topics() -> dict[str, dict[str, Any]]:
    """The title, description and studies of each topic. The last one takes every study that no other names."""
    topics = tomllib.loads(read_text(_EXAMPLES / "gallery" / "topics.toml"))
    named = {name for topic in topics.values() for name in topic["studies"]}
    list(topics.values())[-1]["studies"] += [name for name in example_names() if name not in named]
    return topics


def write_example(name: str, path: Path | None = None) -> Path:
    """Copy a bundled study to `path`. Its table of designs, if it has one, is copied beside it."""
    source, path = example_path(name), path or Path()
    path = path / source.name if is_folder(path) else path
    copies = {path: source}
    if (table := source.with_suffix(".csv")).exists():
        if path.suffix.lower() == ".csv":
            fix = f"Name the study, as in {path.with_suffix('.toml').name}. Its table is written beside it."
            raise InputError("", "this name is needed for the table of designs", fix, str(path))
        copies[path.with_suffix(".csv")] = table
    for target in copies:
        require_new(target)
    for target, original in copies.items():
        atomic.write_text(target, read_text(original))
    return path


def find_study(source: str | Path) -> Path:
    """A file, or else the bundled study of that name."""
    path = Path(source)
    with atomic.disk_errors(path, "read"):
        if path.exists() and not path.is_dir():
            return path
    if str(source) in (*example_names(), *example_names(tables=True)):
        return example_path(str(source))
    neighbours = [str(file) for file in path.parent.glob("*.toml")]
    cause = "it is a folder, not a study file" if path.is_dir() else "there is no such file or bundled study"
    raise InputError("", cause, suggest(str(source), [*neighbours, *example_names()]), str(source))
