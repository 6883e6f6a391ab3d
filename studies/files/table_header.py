"""The header of a user's table: where it is, and the name and unit of each column."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from itertools import chain

from objectives.contract import generic
from objectives.errors import InputError, suggest
from objectives.units import Unit
from objectives.units.names import meanings
from objectives.units.quantities import normalized, unit_size
from studies.files import size_limits
from studies.files.cells import Grid, Line, cell_at
from studies.files.grids import top_lines

LABELS = frozenset(
    "task id name no nr # № row index case design variant label point note notes comment source".split()  # noqa: SIM905
)
"""Columns that only name or describe a row."""
NO_UNIT = ("", "-", "1", "–", "—")
_HEADER_WITHIN = 30
_LONGEST_NAME = 200
_SIMILAR = 0.8
_WITH_UNIT = re.compile(r"(?P<name>.*?)\s*(?:\[(?P<square>.*)\]|\((?P<round>.*)\)|,\s*(?P<comma>.+))", re.DOTALL)
_BEFORE_A_BARE_UNIT = re.compile(r"\s*/\s*|\s+in\s+|[\s_]+|(?=[°%])")

Columns = Mapping[str, Unit | None]
"""The names that a header may have, with `N` for a position in a list; each with its unit if it is a number."""
Resolver = Callable[[str], tuple[str, Unit | None] | None]
"""Gives the name and unit of a further column, from its header without the unit."""


@dataclass(frozen=True)
class Header:
    position: int
    name: str
    """As the caller spells it; for a label, as the file does."""
    unit: Unit | None = None
    symbol: str = ""


def plain_name(text: str) -> str:
    return re.sub(r"[\s-]+", "_", re.sub(r"\s*\.\s*", ".", text.strip().lower()))


def split_unit(cell: str) -> tuple[str, str]:
    """A header's name, and the unit that follows it in brackets or after a comma."""
    match = _WITH_UNIT.fullmatch(cell[:_LONGEST_NAME])
    if not match:
        return cell, ""
    symbol = (match["square"] or match["round"] or match["comma"] or "").strip()
    return match["name"], "" if symbol in NO_UNIT else symbol


def bare_units(cell: str) -> Iterator[tuple[str, str]]:
    """Each way to split a header such as `density kg/m3` or `density / (kg/m3)` into a name and a unit."""
    for gap in reversed(list(_BEFORE_A_BARE_UNIT.finditer(cell[:_LONGEST_NAME]))):
        if gap.start() and cell[gap.end() :]:
            yield cell[: gap.start()], unbracketed(cell[gap.end() :])


def unbracketed(text: str) -> str:
    return text[1:-1].strip() if re.fullmatch(r"\[.*\]|\([^()]*(\([^()]*\)[^()]*)*\)", text) else text


def size_in(symbol: str, unit: Unit | None) -> tuple[float, float] | None:
    """The factor and offset from `symbol` to SI, or None if it is not a unit of this kind."""
    try:
        return unit_size(symbol[:100], unit) if symbol and unit else None
    except InputError:
        return None


def is_any_unit(symbol: str) -> bool:
    """Whether the text starts with the name of a common unit."""
    return bool(symbol) and re.split(r"[\s/*^·\d]", normalized(symbol))[0] in meanings(False)


class HeaderReader:
    def __init__(self, columns: Columns, resolve: Resolver | None, lenient: bool) -> None:
        self._columns, self._resolve, self._lenient = columns, resolve, lenient
        self._spellings = {name.lower(): name for name in columns}
        self._examples = {re.sub(r"\.N\b", ".1", name): unit for name, unit in columns.items()}

    def find(self, grids: Iterable[Grid], warnings: list[str]) -> tuple[Grid, Line, Iterator[Line]]:
        """The line near the top of any grid that has the most known names, with its grid and the lines below it."""
        found, tried = [], []
        for grid in grids:
            top, rest = top_lines(grid, _HEADER_WITHIN)
            tried.append((top, rest))
            scores = [self._score(cells) for _, cells in top]
            if any(scores):
                found.append((max(scores), scores.index(max(scores)), grid, top, rest))
        if not found:
            raise self._no_header(tried)
        _, at, grid, top, rest = max(found, key=lambda candidate: candidate[0])
        grid.check_size(top[: at + 1])
        if len({each[2].sheet for each in found}) > 1:
            warnings.append(f"Only sheet {grid.sheet} is read.")
        return grid, top[at], chain(top[at + 1 :], rest)

    def _score(self, cells: list[str]) -> float:
        """A known name with a wrong unit counts half, since a wrong delimiter often produces one."""
        headers = filter(None, (self.header(0, cell) for cell in cells[: size_limits.COLUMNS]))
        return sum(0.5 if header.symbol and not size_in(header.symbol, header.unit) else 1.0 for header in headers)

    def _no_header(self, tried: list[tuple[list[Line], Iterator[Line]]]) -> InputError:
        lines = (cells for top, _ in tried for _, cells in top)
        widest = [cell for cell in max(lines, key=len, default=[]) if cell][: size_limits.COLUMNS]
        if len(widest) < 2:
            for _, rest in tried:
                next(rest, None)  # raises the fault that kept the header from being read, if there is one
        if not widest:
            return InputError("", "it is empty", "Add a header, and a row below it.")
        meant = next(filter(None, (self._resembled(cell, ()) for cell in widest)), None)
        fix = suggest(meant or plain_name(split_unit(widest[-1])[0]), self._examples)
        return InputError("", "no row near its top is a header with known names", fix)

    def read(self, line: Line, warnings: list[str]) -> tuple[list[Header], list[Header]]:
        """The known columns, and the labels."""
        size_limits.at_most(sum(map(bool, line[1])), size_limits.COLUMNS, "columns")
        headers, labels = list[Header](), list[Header]()
        for position, cell in enumerate(line[1]):
            if header := self.header(position, cell):
                if any(header.name == other.name for other in headers):
                    raise InputError(f"column {header.name}", "it is there twice", "Keep one of the two.")
                headers.append(header)
            elif cell:
                repeated = any(cell == other.name for other in labels)
                labels.append(Header(position, f"{cell} (column {position + 1})" if repeated else cell))
        for label in labels:
            self._check_label(line[1][label.position], [header.name for header in headers], warnings)
        return headers, labels

    def header(self, position: int, cell: str) -> Header | None:
        """None if the cell names no known column."""
        if not cell or len(cell) > _LONGEST_NAME or cell[0].isdigit():
            return None
        whole = self._named(position, cell, "")
        if whole and generic(whole.name) in self._columns:
            return whole
        bracketed = self._named(position, *split_unit(cell))
        if bracketed and split_unit(cell)[0] != cell and not bracketed.symbol:
            return bracketed
        bare = [header for split in bare_units(cell) if (header := self._named(position, *split)) and header.unit]
        fitting = (header for header in (bracketed, *bare) if header and size_in(header.symbol, header.unit))
        with_a_wrong_unit = (header for header in bare if is_any_unit(header.symbol))
        return next(fitting, None) or bracketed or whole or next(with_a_wrong_unit, None)

    def _named(self, position: int, text: str, symbol: str) -> Header | None:
        name = plain_name(text)
        # "Price (USD/kg)" is the column price_per_kg.
        per_unit = f"{name}_per_{symbol.partition('/')[2].strip().lower()}"
        declared = self._spellings.get(per_unit) or self._spellings.get(generic(name).lower())
        if declared and ".n." not in f"{name}.":
            return Header(position, name if ".N" in declared else declared, self._columns[declared], symbol)
        resolved = self._resolve(text) if self._resolve else None
        return Header(position, *resolved, symbol) if resolved else None

    def _check_label(self, cell: str, present: list[str], warnings: list[str]) -> None:
        """A misspelt column must not pass as a label, or its values would go unused."""
        text, symbol = split_unit(cell[:_LONGEST_NAME])
        name = plain_name(text)
        if name in LABELS or name.startswith("unnamed:"):
            return
        meant = self._resembled(cell, present if self._lenient else ())
        if meant or (not self._lenient and ("[" in cell or is_any_unit(symbol))):
            raise InputError(f"column {text}", "there is no such name", suggest(meant or name, self._examples))
        warnings.append(f'The column "{cell[:60]}" is not a known name, and has no effect.')

    def _resembled(self, cell: str, present: Iterable[str]) -> str | None:
        """The known name that this header was probably meant to be. Those in `present` have their column already."""
        taken = {name for name in present if generic(name) == name}
        free = {name: unit for name, unit in self._examples.items() if name not in taken}
        cell = cell[:_LONGEST_NAME]
        splits = [split_unit(cell), *(split for split in bare_units(cell) if is_any_unit(split[1]))]
        for text, symbol in splits:
            name = plain_name(text)
            for stem in (name, re.split(r"_at_|_?@", name)[0]):
                if close := get_close_matches(stem, free, n=1, cutoff=_SIMILAR):
                    return close[0]
            for known, unit in free.items():
                if _share_words(name, known) and unit and unit.base and size_in(symbol, unit):
                    return known
        return None


def _share_words(name: str, known: str) -> bool:
    """As "bulk density" does with `density`, and "max temp" or "hot face" with a longer name."""
    own, others = (re.findall(r"[^\W\d_]{2,}", text) for text in (name, known))
    covered = [other for other in others if any(len(word) > 2 and other.startswith(word) for word in own)]
    return bool(covered) and (len(covered) == len(others) or len(covered) == len(own) > 1)


def with_unit_row(headers: list[Header], cells: list[str]) -> list[Header] | None:
    """The headers with the units of the row below them, if that is what the row holds."""
    symbols = {}
    for header in headers:
        symbol = unbracketed(cell_at(cells, header.position)[:_LONGEST_NAME]) if header.unit else ""
        if re.match(r"(?i)[-+.,$€£]?\s?\d(?!/\D)|cone|awg", normalized(symbol)) and symbol != "1":
            return None
        if symbol not in NO_UNIT:
            symbols[header.name] = symbol
    if not any(size_in(symbols.get(header.name, ""), header.unit) for header in headers):
        return None
    for header in headers:
        stated_twice = header.symbol and header.name in symbols
        if stated_twice and size_in(symbols[header.name], header.unit) != size_in(header.symbol, header.unit):
            raise InputError(f"column {header.name}", "its header and the row of units disagree", "Give the unit once.")
    return [replace(header, symbol=symbols.get(header.name, header.symbol)) for header in headers]


def check_units(headers: list[Header]) -> None:
    for header in headers:
        if header.unit and header.symbol:
            try:
                unit_size(header.symbol, header.unit)
            except InputError as error:
                example = f"{header.name} [{header.unit.symbol()}]" if header.unit.base else header.name
                fix = error.fix or f'Write the header as "{example}".'
                raise InputError(f"column {header.name}", error.cause, fix) from None
