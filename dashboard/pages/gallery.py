"""The start page: the user's runs and drafts, and the bundled studies."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from itertools import takewhile
from pathlib import Path, PurePath
from typing import Any

from markupsafe import Markup

from dashboard.address import Address
from dashboard.run_cards import run_lines
from dashboard.sheets import render
from dashboard.workspace import Workspace
from objectives.errors import InputError
from objectives.units import current_system
from studies.drafts.store import Draft, Step
from studies.files import size_limits
from studies.files.encoding import decode
from studies.files.examples import example_path, example_rows, example_topics
from studies.files.text import read_text
from studies.runs.folder import read_record
from studies.study_file.document import parse

_DESCRIBED_RUNS = 8


@dataclass(frozen=True)
class _Card:
    name: str
    title: str
    note: str
    flag: str = ""
    lines: tuple[str, ...] = ()


def gallery(workspace: Workspace, address: Address) -> Markup:
    examples = {name: _example(workspace, address, name, title) for name, _, title in example_rows()}
    topics = example_topics()
    cards = {key: [examples[name] for name in topic["studies"]] for key, topic in topics.items()}
    runs = [_run(workspace, address, folder, place < _DESCRIBED_RUNS) for place, folder in enumerate(workspace.runs())]
    drafts = [_draft(workspace, address, name) for name in workspace.drafts.names()]
    return render("gallery.page", address, runs, drafts, topics, cards, _DESCRIBED_RUNS)


def _example(workspace: Workspace, address: Address, name: str, title: str) -> _Card:
    text = read_text(example_path(name))
    comment = " ".join(line.lstrip("# ") for line in takewhile(lambda line: line.startswith("#"), text.splitlines()))
    about = " ".join(part for part in re.split(r"(?<=[.?]) ", comment) if "`" not in part and "--" not in part)
    return _Card(name, workspace.title(address, name, text) or title, about, "search" if "goals" in parse(text) else "")


def _run(workspace: Workspace, address: Address, folder: Path, described: bool) -> _Card:
    name = workspace.name(folder)
    try:
        record = read_record(folder)
    except InputError as error:
        return _Card(name, folder.name, error.cause, "cannot be read")
    when = datetime.fromtimestamp(folder.stat().st_mtime).strftime("%d %b %Y, %H:%M")
    flag = "searching" if workspace.searches.is_active(folder) else ""
    if record is None:
        return _Card(name, name, when)
    lines = run_lines(folder, workspace.stamp(folder), current_system()) if described else ()
    title = workspace.title(address, record.name, record.study) if described else ""
    return _Card(name, title or record.title, f"{name} · {when}", flag, lines)


def _draft(workspace: Workspace, address: Address, name: str) -> _Card:
    try:
        text = workspace.drafts.text(name)
        return _Card(name, workspace.title(address, name, text) or str(parse(text).get("title", name)), name)
    except InputError:
        return _Card(name, name, name, "has an error")


def upload(workspace: Workspace, address: Address, name: str, content: bytes) -> dict[str, Any]:
    """A study with mistakes opens too, so that they can be mended in the form."""
    text = decode(content, name)
    size_limits.at_most(len(text.encode()), size_limits.STUDY_BYTES, "bytes", name, "Check that it is the right file.")
    return {"go": address.link("/setup", draft=workspace.drafts.create(PurePath(name).stem, Draft(Step(text))))}


def discard(workspace: Workspace, address: Address, asked: Mapping[str, Any]) -> dict[str, Any]:
    workspace.drafts.delete(asked["draft"])
    return {"go": address.link("/")}
