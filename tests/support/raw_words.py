"""Finding the keys and catalog ids that a text shows in the place of names."""

import re
from functools import cache

from objectives.contract import get_table, table_names

_KEY = re.compile(r"(?<![\w/.])[a-z]{3,}(?:_[a-z]{2,}|\.\d+\.[a-z]{2,})[\w.]*")


@cache
def _ids():
    """Ids that are ordinary words, such as "copper" or "gate-valve", are left out unless they have a number."""
    ids = {id for table in table_names() for id in get_table(table).built_in}
    return {id for id in ids if re.search(r"\d", id) or id.count("-") > 1}


def raw_words(text):
    return set(_KEY.findall(text)) | (set(re.findall(r"[a-z][\w.-]*\w", text)) & _ids())
