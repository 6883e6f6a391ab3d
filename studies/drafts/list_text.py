"""Putting the items of a list in another order in a study's text, each with its comments.

These functions only keep the layout. The caller checks their result against the data, and corrects what differs.
"""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import tomlkit
from tomlkit.items import AoT, Array

from objectives.errors import join
from studies.study_file.document import QUOTED, with_plain_spaces

_STRING_OR_COMMENT = re.compile("|".join(QUOTED), re.DOTALL)
_BETWEEN_ITEMS = re.compile(r"(?:[\s,]++|#[^\n]*+)*+")
_HEADER = re.compile(r"""[ \t]*+\[(?P<is_item>\[?)(?P<path>[\w \t."'-]++)\]\]?[ \t]*+(?:#.*)?\s*""")
_INDENT = "    "


def comments(text: str) -> list[str]:
    return [found.lstrip("# ").rstrip() for found in _STRING_OR_COMMENT.findall(text) if found.startswith("#")]


def renumbered(text: str, moves: Mapping[str, str]) -> str:
    """The text with each old path replaced where it stands, so that a key keeps its line and its comment."""
    if not moves:
        return text
    old = "|".join(map(re.escape, sorted(moves, key=len, reverse=True)))
    return re.sub(rf"(?<![\w-])(?:{old})(?![\w-])", lambda match: moves[match[0]], text)


def reordered(text: str, path: str, order: Sequence[int]) -> str | None:
    """`order` gives the old numbers in their new order. A number that comes again is a copy, which gets no comments.

    None if the list is written neither in square brackets nor as `[[tables]]`.
    """
    document = tomlkit.parse(with_plain_spaces(text))
    holder, key = _find(document, ["inputs", *path.split(".")])
    if holder is None or not isinstance(holder[key], Array | AoT):
        return None
    if isinstance(holder[key], AoT):
        return _reordered_tables(tomlkit.dumps(document), join("inputs", path), order)
    holder[key] = tomlkit.array(_reordered_array(holder[key], order))
    return tomlkit.dumps(document)


def _find(holder: Any, parts: list[str]) -> tuple[Any, str]:
    if isinstance(holder, list) and len(parts) > 1 and int(parts[0]) <= len(holder):
        return _find(holder[int(parts[0]) - 1], parts[1:])
    for length in range(len(parts), 0, -1) if isinstance(holder, dict) else ():
        if (key := ".".join(parts[:length])) in holder:
            return _find(holder[key], parts[length:]) if parts[length:] else (holder, key)
    return None, ""


def _with_copies(order: Sequence[int]) -> Iterator[tuple[int, bool]]:
    return ((number, number in order[:place]) for place, number in enumerate(order))


def _reordered_array(array: Array, order: Sequence[int]) -> str:
    source, values = array.as_string(), [tomlkit.item(each).as_string() for each in array]
    gaps, position = [], 1
    for value in [*values, "]"]:
        gap = _BETWEEN_ITEMS.match(source, position)
        assert gap
        gaps.append(gap[0])
        position = gap.end() + len(value)
    if "\n" not in "".join(gaps):
        return f"[{', '.join(values[number - 1] for number in order)}]"
    # A comment on the line of an item is that item's. One on a line of its own belongs to the next item.
    beside = [first.lstrip(",").rstrip() if "#" in (first := gap.partition("\n")[0]) else "" for gap in gaps]
    above = [[_INDENT + line.rstrip() for line in re.findall("#.*", gap.partition("\n")[2])] for gap in gaps]
    lines = [f"[{beside[0]}"]
    for number, is_copy in _with_copies(order):
        item = f"{_INDENT}{values[number - 1]},"
        lines += [item] if is_copy else [*above[number - 1], item + re.sub(r"^\s*,", "", beside[number])]
    return "\n".join([*lines, *above[-1], "]"])


def _reordered_tables(text: str, path: str, order: Sequence[int]) -> str:
    items: dict[int, str] = {}
    before, after = "", ""
    for section_path, section in _sections(text):
        number = section_path.removeprefix(f"{path}.").partition(".")[0]
        if number.isdecimal():
            items[int(number)] = items.get(int(number), "") + section
        elif items:
            after += section
        else:
            before += section
    blocks = (_without_comments(items[number]) if is_copy else items[number] for number, is_copy in _with_copies(order))
    return before + "\n\n".join(block.strip() for block in blocks) + ("\n\n" if after else "\n") + after


def _sections(text: str) -> Iterator[tuple[str, str]]:
    """Each header's path, with the numbers of its items, and its text from the comments directly above it."""
    path, lines, counts = "", list[str](), Counter[str]()
    for line in text.splitlines(keepends=True):
        if header := _HEADER.fullmatch(line):
            start = len(lines)
            while start and lines[start - 1].lstrip().startswith("#"):
                start -= 1
            yield path, "".join(lines[:start])
            path, lines = "", lines[start:]
            *outer, last = (part.strip(" \t\"'") for part in header["path"].split("."))
            for part in outer:
                path = join(path, part)
                path = join(path, counts[path] or "")
            path = join(path, last)
            if header["is_item"]:
                counts[path] += 1
                path = join(path, counts[path])
        lines.append(line)
    yield path, "".join(lines)


def _without_comments(text: str) -> str:
    bare = _STRING_OR_COMMENT.sub(lambda match: "" if match[0].startswith("#") else match[0], text)
    return "\n".join(line.rstrip() for line in bare.splitlines() if line.strip())
