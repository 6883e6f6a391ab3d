"""Finding a catalog entry by the words that people use for it: "IFB 23", "kaowool", "14 gauge"."""

import csv
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cache
from importlib import resources

from objectives.contract.entry import Entry
from objectives.errors import InputError
from objectives.units import LENGTH
from objectives.units.quantities import normalized, parse_quantity

_LONGEST_WORD = 80
_MOST_OFFERED = 6
_SAME_DIAMETER = 0.003
"""A relative difference that covers a diameter rounded to three digits. Stock sizes differ by at least 0.7 %."""
_TYPING_MISTAKE = 0.85
"""The least similarity of a mistyped word. At 0.8, "rock wool board" would resemble "kaowool board"."""
_GAUGE = re.compile(r"(?:#|no\.? ?|(?:ga|gauge|gage)[ .-]*)(\d+)|#?(\d+)[ -]?(?:g|ga|gauge|gage|awg)\.?", re.IGNORECASE)
_LOOK_ALIKES = str.maketrans("авекмнорстх", "abekmhopctx")
"""Cyrillic letters whose capitals look like Latin ones. A grade such as Х20Н80 is typed with either."""


@dataclass(frozen=True)
class Alias:
    """A trade word. It stands for one id, for several that the user must choose from, or for none."""

    ids: tuple[str, ...]
    note: str


def spelling_key(word: str) -> str:
    """The word without case, spaces and hyphens. Dots count: wire-1.6mm is not wire-16mm."""
    key = re.sub(r"[\s_-]", "", normalized(re.sub("[®™]", "", word.replace("×", "x"))).casefold())
    return key.translate(_LOOK_ALIKES).replace("fiber", "fibre").replace("aluminum", "aluminium")


@cache
def aliases(table: str) -> dict[str, Alias]:
    """The trade words of a table, or of an input that is one of a few words, by `spelling_key`."""
    text = (resources.files("objectives.catalog") / "data" / "aliases.csv").read_text(encoding="utf-8")
    rows = (row for row in csv.DictReader(text.splitlines()) if row["table"] == table)
    return {spelling_key(row["alias"]): Alias(tuple(row["ids"].split()), row["note"]) for row in rows}


def listed_word(written: str, name: str, words: Sequence[str]) -> str | None:
    """The one of an input's `words` that is meant, as "star" is by "wye" for the input `connection`."""
    key = spelling_key(written[:_LONGEST_WORD])
    meant = [word for word in words if spelling_key(word) == key]
    if not meant and (alias := aliases(name).get(key)):
        meant = [word for word in words if word in alias.ids]
    return meant[0] if len(meant) == 1 else None


def ids_of_diameter(word: str, entries: Iterable[Entry]) -> list[str]:
    """The entries that have the diameter which the word states, as "1.6 mm" or as a wire gauge."""
    if (diameter := _diameter(word)) is None:
        return []
    return [
        entry.id for entry in entries if abs(entry.values.get("diameter", 0.0) - diameter) < _SAME_DIAMETER * diameter
    ]


def _diameter(word: str) -> float | None:
    text = re.sub(r"^[øØ⌀] ?| wire$", "", normalized(word))
    if gauge := _GAUGE.fullmatch(text):
        text = f"{gauge[1] or gauge[2]} AWG"
    try:
        return parse_quantity(text, LENGTH, usual=(0, 0.1), notes=[])
    except InputError:
        return None


def advice(word: str, table: str, entries: Mapping[str, Entry]) -> str:
    """What to do about an unknown word. Only entries of a like name or size are offered, never merely the nearest."""
    listing = f"`furnace catalog {table}` lists them, and [{table}.ID] defines your own."
    sizes = {id: entry.values["diameter"] for id, entry in entries.items() if "diameter" in entry.values}
    if sizes and (diameter := _diameter(word)) is not None:
        nearest = sorted(sizes, key=lambda id: abs(sizes[id] - diameter))[:2]
        return f"The nearest in diameter are: {', '.join(nearest)}. {listing}"
    similar = _similar_ids(spelling_key(word[:_LONGEST_WORD]), table, entries)
    if len(similar) == 1:
        digits, other_digits = (_letters_and_digits(each)[1] for each in (word, similar[0]))
        caution = (
            " Its number differs, so it may be another grade." if digits and other_digits not in ("", digits) else ""
        )
        return f'Did you mean "{similar[0]}"?{caution} {listing}'
    if similar:
        return f"Did you mean one of these: {', '.join(similar[:_MOST_OFFERED])}? {listing}"
    return f"Nothing has a name close to it. {listing}"


def _similar_ids(key: str, table: str, entries: Mapping[str, Entry]) -> list[str]:
    known = {name: alias.ids for name, alias in aliases(table).items()} | {spelling_key(id): (id,) for id in entries}
    letters, digits = _letters_and_digits(key)
    scores = {}
    for name in known:
        other_letters, other_digits = _letters_and_digits(name)
        matcher = SequenceMatcher(None, key, name)
        # One wrong letter weighs more in a short id, which its number identifies.
        least = 0.8 if digits and digits == other_digits else _TYPING_MISTAKE
        is_mistyped = matcher.quick_ratio() >= least and matcher.ratio() >= least
        is_other_grade = len(letters) > 1 and letters == other_letters
        if is_mistyped or is_other_grade or (len(key) > 3 and key in name):
            scores[name] = matcher.ratio()
    ranked = [key] if key in known else sorted(scores, key=lambda name: -scores[name])
    return list(dict.fromkeys(id for name in ranked for id in known[name] if id in entries))


def _letters_and_digits(key: str) -> tuple[str, str]:
    return re.sub(r"[\d.]", "", key), re.sub(r"\D", "", key)
