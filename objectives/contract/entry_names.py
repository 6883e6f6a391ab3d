"""What people call a catalog entry."""

import csv
import re
from functools import cache
from importlib import resources

from objectives.contract.catalog_tables import get_table
from objectives.contract.entry import Entry
from objectives.contract.entry_words import aliases

_CYRILLIC = re.compile("[\u0400-\u04ff]")
_ORIGINAL_NAME = re.compile(r" \([^(]*[\u0400-\u04ff].*\)$")
_FAMILY_WORDS = {
    "insulating-brick": "soft brick IFB kiln brick",
    "dense-brick": "hard brick",
    "fibre-blanket": "ceramic wool",
    "castable": "refractory cement",
    "nicr": "nichrome",
}
"""What trades call every member of a family."""
_FAMILY_NAMES = {"nicr": "NiCr", "fecral": "FeCrAl", "sic": "SiC", "mosi2": "MoSi₂"}


@cache
def _short_names() -> dict[tuple[str, str], str]:
    text = (resources.files("objectives.catalog") / "data" / "short-names.csv").read_text(encoding="utf-8")
    return {(row["table"], row["id"]): row["short_name"] for row in csv.DictReader(text.splitlines())}


def short_name(table: str, entry: Entry) -> str:
    """A name that fits a legend. A user's entry keeps the name that the user gave it, or else its id."""
    built_in = get_table(table).built_in.get(entry.id)
    if built_in is None or (entry.name and entry.name != built_in.name):
        return entry.name or entry.id
    if short := _short_names().get((table, entry.id)):
        return short
    name = _ORIGINAL_NAME.sub("", built_in.name).removesuffix(", any bore")
    # The id of a Soviet type is its designation in Latin letters.
    return entry.id.upper() if _CYRILLIC.search(name) else name or entry.id


def family(entry: Entry) -> str:
    """The heading under which the entry is listed; empty if its table has no families."""
    word = str(next((entry.values[key] for key in ("family", "kind", "shape") if key in entry.values), ""))
    return _FAMILY_NAMES.get(word) or word.replace("-", " ").capitalize()


def search_words(table: str, entry: Entry) -> str:
    """All the words by which a user may look for the entry, in British and American spelling."""
    names = f"{entry.id} {entry.name} {short_name(table, entry)} {family(entry)}".lower()
    trade = [word for word, alias in aliases(table).items() if entry.id in alias.ids]
    american = names.replace("fibre", "fiber").replace("aluminium", "aluminum")
    family_words = _FAMILY_WORDS.get(entry.values.get("family", ""), "")
    return " ".join(dict.fromkeys(f"{names} {names.replace('-', '')} {american} {family_words}".split() + trade))
