"""Words in the place of keys and catalog ids."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache

from objectives.contract import Field, Model, Option, Reference, get_table
from objectives.contract.entry_names import short_name
from objectives.units import display_currency
from studies.problem.ruled_model import RuledModel
from studies.problem.study import Study

_SPELLINGS = {"kwh": "kWh", "co2": "CO₂", "dc": "DC", "ac": "AC", "m2": "m²", "m3": "m³", "biot": "Biot"}
_TOKEN = re.compile(r"""`[^`]*`|(?<![\w./\[-])(?P<quote>"?)(?P<word>[a-z][\w-]*(?:\.[\w-]+)*)(?P=quote)""")
"""A word that may be a key or an id. A command between backticks is passed over."""
_ORDINARY_WORD = re.compile("[a-z]+")
_SECTIONS = re.compile(r"^(?:inputs|limits)\.|\.choose$")
_study: ContextVar[Study | None] = ContextVar("study", default=None)


@contextmanager
def reading(study: Study | None) -> Iterator[None]:
    """Use this study's names and currency in all that is worded inside."""
    token = _study.set(study)
    try:
        with display_currency(study.site.currency if study else "USD"):
            yield
    finally:
        _study.reset(token)


def label(name: str) -> str:
    """`roof_layers.2.thickness` gives "Roof layer 2 thickness". An own value has the label that its study gives."""
    if not name.startswith(("values.", "alternatives.")):
        return _label(name)
    study, (_, own, *rest) = _study.get(), name.split(".", 3)
    if len(rest) == 2:
        return f"{label(rest[1])} ({_spaced(rest[0])})"
    given = study.model.labels.get(name) if study and isinstance(study.model, RuledModel) else ""
    is_symbol = len(own.partition("_")[0]) == 1
    return given or (own if is_symbol and not rest else _label(" ".join([own, *rest])))


@lru_cache(maxsize=4096)
def _label(name: str) -> str:
    words = re.split(r"[._]", re.sub(r"s\.(?=\d)", ".", name))
    # A nested name may repeat its table's: `heater.heater_cost`.
    kept = [_SPELLINGS.get(word, word) for word, before in zip(words, ["", *words], strict=False) if word != before]
    text = " ".join(kept).replace("uniformity uniform", "uniform").replace("element years", "element life")
    return text[:1].upper() + text[1:]


def lower(name: str) -> str:
    """The label for the middle of a sentence."""
    text = label(name)
    if name.startswith(("values.", "alternatives.")) and not text.partition(" ")[0][1:].islower():
        return text  # a symbol or an abbreviation, such as L or SiC
    return text[:1].lower() + text[1:] if name[:1].islower() and re.split("[._]", name)[0] not in _SPELLINGS else text


def role_words(roles: str) -> str:
    """A design's place on its front: "knee, least heat_loss" gives "balanced (the knee), least heat loss"."""
    words = (" ".join(map(lower, role.split(" "))) for role in roles.split(", "))
    return ", ".join("balanced (the knee)" if role == "knee" else role for role in words)


def summary_lines(summary: str) -> list[str]:
    """A design's summary, with a line for each of its parts."""
    return [plain(line) for line in summary.split(" | ")]


def step_name(name: str) -> str:
    """Paths and outputs are put into words; symbols such as `t_c` stay as they are."""
    return plain(re.sub(r"^[a-z]{3,}(?:[._][a-z0-9]+)+(?=:|$)", lambda path: lower(path[0]), name))


def meaning(model: Model, name: str) -> str:
    declared = model.output(name) or model.field(name) or model.limit(name)
    return plain(declared.meaning) if declared else ""


def choice_name(field: Field | None, word: object) -> str:
    """The name of the entry that an id stands for, or an option's word."""
    word, study = str(word).lower(), _study.get()
    if isinstance(field, Reference):
        own = study.catalog.own.get(field.table, {}) if study else {}
        entry = own.get(word) or get_table(field.table).built_in.get(word)
        return short_name(field.table, entry) if entry else word
    if isinstance(field, Option):  # the name of an alternative may have capitals
        return _spaced(next((each for each in field.words if each.lower() == word), word))
    return {"true": "yes", "false": "no"}.get(word) or word.replace("-", " ")


def _spaced(word: str) -> str:
    return re.sub("[-_]", " ", word)


def plain(text: str) -> str:
    """A model's or an analysis's text, with names for the keys and ids of the study that is being read.

    Only declared keys and known ids are replaced. Never pass a user's own title or note through here.
    """
    if (study := _study.get()) is None:
        return text

    def worded(token: re.Match[str]) -> str:
        word = token["word"]
        if not word or _ORDINARY_WORD.fullmatch(word):
            return token[0]
        return _entry_name(study, word) or _key_name(study, word) or token[0]

    return _TOKEN.sub(worded, text)


def _entry_name(study: Study, id: str) -> str:
    """A pinned design may use an entry that the study does not, so all entries of the tables in use count."""
    catalog = study.catalog
    # One id may be in several tables, and the material has the plainest name.
    for table in sorted(catalog.used, key=lambda table: table != "materials"):
        if entry := catalog.own.get(table, {}).get(id) or get_table(table).built_in.get(id):
            return short_name(table, entry)
    return ""


def _key_name(study: Study, key: str) -> str:
    table, _, rest = key.partition(".")
    if table in study.catalog.used and (name := _entry_name(study, rest.rpartition(".")[0])):
        return f"{name} {lower(rest.rpartition('.')[2])}"
    path, known = _SECTIONS.sub("", key), _declared_words(study.model, frozenset(study.catalog.used))
    if path.startswith("alternatives.") and study.model.field(path):
        return lower(path)
    is_declared = all(part.isdigit() or part in known for part in path.split(".")) or study.model.output(path)
    return lower(path) if is_declared else ""


@lru_cache(maxsize=64)
def _declared_words(model: Model, tables: frozenset[str]) -> frozenset[str]:
    names = [*model.fields, *(output.name for output in model.outputs), *(limit.name for limit in model.limits)]
    names += [field.name for table in tables for field in get_table(table).fields]
    return frozenset(part for name in [*names, "consistent_inputs", "goals_defined"] for part in name.split("."))


def sentence(text: str) -> str:
    """With a capital, unless it starts with the name of a file or key."""
    return text if re.match(r"\S*[._]\S*:", text) else text[:1].upper() + text[1:]


def listed(words: Sequence[str]) -> str:
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else "".join(words)
