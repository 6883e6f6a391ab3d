"""Declarations of inputs, outputs and limits. File checking, help, docs and forms are all derived from them."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, TypeVar

from objectives.contract.entry import Entry
from objectives.errors import join
from objectives.units import TEMPERATURE, Unit, priced_by_name


@dataclass(frozen=True)
class Field:
    """An input of a model, or a property of a catalog entry."""

    name: str
    meaning: str
    _: KW_ONLY
    required: bool = False
    unless: str = ""
    """An input beside it that takes its place, so that it is not required then."""
    primary: bool = False
    """One of the few that a form shows first."""
    when: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """It applies only while each named `Option` beside it has one of these words."""
    default_note: str = ""
    """In words, a default that the model derives, or what leaving the input out means."""
    default_by: tuple[str, Mapping[str, float | str]] | None = None
    """A default for each word of a grouped `Option` beside it; say so in `default_note` too."""
    estimate: bool = False
    """The default is an estimate."""
    computed: bool = False
    """A catalog property that follows from the others, which users do not give."""
    mistaken_as: tuple[str, ...] = ()
    """Keys that people try in its place. They are refused with a hint towards it."""


@dataclass(frozen=True)
class Number(Field):
    """A numeric input. The default and the bounds are in SI; the model must not fail inside the bounds."""

    unit: Unit
    bounds: tuple[float, float]
    default: float | None = None
    _: KW_ONLY
    integer: bool = False
    usual: tuple[float, float] = (-math.inf, math.inf)
    """A legal value outside this range is probably a mistake, and draws a warning."""
    may_be_low: bool = False
    """A value below `usual` draws no warning when it is read, since only the model can tell if it is a mistake."""
    gas_named_by: str = ""
    """For a mass flow: the `Option` before it that names the gas. A volume flow is then accepted, and converted."""
    changes_go_to: str = ""
    """For a flow: the input beside it that takes the figure, if that is written as air changes an hour."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "unit", priced_by_name(self.name, self.unit))


@dataclass(frozen=True)
class Property(Number):
    """A quantity that may also be written as a line or a table against temperature or pressure."""

    _: KW_ONLY
    against: Unit = TEMPERATURE


@dataclass(frozen=True)
class Option(Field):
    """An input that is one of a few words."""

    words: tuple[str, ...]
    default: str | None = None
    _: KW_ONLY
    grouped: bool = True
    """It changes the equations, so a batch is split by it. If not, read it with `Inputs.lookup`."""
    first_remedy: str = ""
    """A word to offer before any other remedy, where it alone makes a design feasible."""


@dataclass(frozen=True)
class Flag(Field):
    """An input that is true or false."""

    default: bool | None = None


@dataclass(frozen=True)
class Text(Field):
    """Free text, which cannot be searched."""

    default: str | None = None


@dataclass(frozen=True)
class Words(Field):
    """A set of words; for catalog entries only."""

    words: tuple[str, ...]


@dataclass(frozen=True)
class Reference(Field):
    """An input that is the id of a catalog entry."""

    table: str
    default: str | None = None
    _: KW_ONLY
    needs: tuple[str, ...] = ()
    """Properties that the entry must have."""
    needs_for: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Properties that it must have only if one of these outputs is a goal or a limit."""
    needs_input: Mapping[str, str] = field(default_factory=dict)
    """For a property, the input that an entry with it needs, declared earlier in the same table.

    A pattern skips such an entry unless the study gives that input, or an outer model supplies it.
    """
    refuses: Callable[[Entry], str | None] | None = None
    """Gives the reason why an entry is not allowed here, or None. Naming it is bad input, and a pattern skips it."""
    matches: Callable[[Entry], bool] | None = None
    """Narrows what a pattern finds, to the entries that are meant for this place."""
    optional: bool = False
    """The id "none" is allowed, and stands for an entry without properties."""
    order_by: str = ""
    """A property that puts the choices in order, so that the search can step between neighbours."""


@dataclass(frozen=True)
class Group(Field):
    """A table of fields."""

    fields: tuple[Field, ...]
    _: KW_ONLY
    optional: bool = False
    """Left out, the group is absent. Otherwise it stands with its defaults."""
    partial: bool = False
    """It overrides another group key by key, so nothing in it is required or has a default."""
    supplied: Mapping[str, str] = field(default_factory=dict)
    """Inputs of a nested model that the outer one sets, each with where its value comes from."""


@dataclass(frozen=True)
class Items(Field):
    """A list, addressed from 1. The item's name is the singular noun, such as "layer"."""

    item: Field
    _: KW_ONLY
    most: int = 20
    least: int = 0


@dataclass(frozen=True)
class Output:
    """A result. `N` in the name stands for a position in a list: `layers.N.hot_face_temperature`.

    A longer word in capitals stands for a text of the user's: `products.FORMULA.mass`.
    """

    name: str
    meaning: str
    unit: Unit
    _: KW_ONLY
    primary: bool = False
    """One of the few that summaries show."""
    optional: bool = False
    """It does not apply to some designs, and is NaN for them. No other output may be NaN."""
    estimate: bool = False
    """The method itself gives no more than an estimate."""
    standard_sizes: bool = False
    """It takes only the sizes that are sold, so a limit on it is relaxed to the next of those."""
    in_years: str = ""
    """For a time in operation: the output beside it that counts calendar years. A limit in years draws a warning."""
    rests_on: tuple[str, ...] = ()
    """Catalog properties that, where they are estimates, make this output one."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "unit", priced_by_name(self.name, self.unit))


@dataclass(frozen=True)
class Limit:
    """A built-in limit. If an output has the same name, the limit must bound that output's value."""

    name: str
    meaning: str
    """The rule and its reason."""
    unit: Unit
    _: KW_ONLY
    estimate: bool = False
    waivable: bool = True
    waived_with: str = ""
    """Another limit of the same model. A waiver of that limit waives this one too."""
    caps: str = ""
    """An output of the same model that must not exceed the output of this name. Messages then start from that one."""
    yes_no: bool = False
    """Set with `Result.require`: its value is a shortfall that says nothing to a reader."""


_Declared = TypeVar("_Declared", Output, Limit)


def prefixed(prefix: str, declared: Iterable[_Declared]) -> tuple[_Declared, ...]:
    """A nested model's outputs or limits, as the outer model declares them."""
    demoted: dict[type, dict[str, Any]] = {Output: {"primary": False}, Limit: {}}
    return tuple(replace(item, name=join(prefix, item.name), **demoted[type(item)]) for item in declared)


def generic(path: str) -> str:
    """The declared name of a path: `layers.2.thickness` gives `layers.N.thickness`."""
    return re.sub(r"(?<=\.)\d+(?=\.|$)", "N", path)


def walk(fields: Iterable[Field], prefix: str = "") -> Iterator[tuple[str, Field]]:
    """Every field with its declared path, containers before their contents."""
    for declared in fields:
        yield from _walk_field(declared, join(prefix, declared.name))


def _walk_field(declared: Field, path: str) -> Iterator[tuple[str, Field]]:
    yield path, declared
    if isinstance(declared, Group):
        yield from walk(declared.fields, path)
    elif isinstance(declared, Items):
        yield from _walk_field(declared.item, join(path, "N"))
