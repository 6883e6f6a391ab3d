"""Adding, moving and removing the items of a list, so that all that names an item goes with it."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import product
from typing import Any

from tomlkit.exceptions import TOMLKitError

from objectives.contract import Items, Model, generic
from objectives.errors import InputError, join
from studies.drafts import list_text
from studies.drafts.references import Mention, Moves, mentions, moved, renamed
from studies.study_file.document import Document
from studies.study_file.form_data import outline, rewritten
from studies.wording import label, listed, lower

_MOST_WORDS = 100
"""Enough to tell two items apart. The work of comparing them grows with the square of this."""


@dataclass(frozen=True)
class Edited:
    text: str
    notices: tuple[str, ...] = ()
    """What was done besides what was asked."""
    renumbered: bool = False


def rearranged(text: str, model: Model, document: Document, path: str, count: int, order: Sequence[int]) -> Edited:
    """The text for `document`, in which the `count` items of the list at `path` now stand in this `order`."""
    numbers = {old: order.index(old) + 1 if old in order else None for old in range(1, count + 1)}
    moves = {join(path, old): None if new is None else join(path, new) for old, new in numbers.items() if new != old}
    if "alternatives" in document and len(order) != count:
        # The items that a choice adds stay after the others.
        added = range(1, _most(model, path) - count + 1)
        moves |= {join(path, count + number): join(path, len(order) + number) for number in added}
    moves |= _inherited(model, document, moves)
    laid_out, in_text = _without_mentions(text, moves), {old: new for old, new in moves.items() if new}
    with suppress(TOMLKitError, LookupError):
        if order and (in_order := list_text.reordered(laid_out, path, order)):
            laid_out = in_order
        else:
            # Here the keys hold the numbers. A removed item becomes the last, which is then cut off.
            in_text |= {join(path, old): join(path, count) for old, new in numbers.items() if new is None}
    result = _followed(text, list_text.renumbered(laid_out, in_text), document, moves)
    notices = _dropped(text, result, document, moves)
    if len(order) > count > 0:
        notices += _not_copied(document, join(path, count), join(path, len(order)))
    return Edited(result, notices, bool(moves))


def without_table(text: str, document: Document, path: str) -> Edited:
    """The text for `document`, from which the table at `path` was removed."""
    result = _followed(text, text, document, {path: None})
    return Edited(result, _dropped(text, result, document, {path: None}))


def following_typed(text: str, earlier: Sequence[str]) -> Edited:
    """A typed text, with its paths following the items that were inserted, moved or deleted in it.

    It is compared with the first of the `earlier` texts that names the same paths. If there is none, the user has
    rewritten the paths, and they stay as typed.
    """
    for other in earlier:
        with suppress(InputError):
            (model, document), (other_model, before) = outline(text), outline(other)
            if model is other_model and _paths(document) == _paths(before):
                moves = dict(_moves_between(model, before["inputs"], document["inputs"], "", ""))
                return _following(text, document, moves | _inherited(model, document, moves))
    return Edited(text)


def _paths(document: Document) -> set[str]:
    return {mention.path for mention in mentions(document) if re.search(r"\.\d", mention.path)}


def _following(text: str, document: Document, moves: Moves) -> Edited:
    changes = {mention: new for mention in mentions(document) if (new := moved(mention, moves)) != mention.path}
    if not changes:
        return Edited(text, renumbered=bool(moves))
    in_text = {mention.path: new for mention, new in changes.items() if new}
    result = _followed(text, list_text.renumbered(_without_mentions(text, moves), in_text), document, moves)
    followed = (f"“{old}” is now “{new}”" for old, new in in_text.items())
    notices = [f"The items of a list have other numbers, so {listed(list(followed))}."] if in_text else []
    return Edited(result, (*notices, *_dropped(text, result, document, moves)), renumbered=True)


def _moves_between(model: Model, old: Any, new: Any, old_path: str, new_path: str) -> Iterator[tuple[str, str | None]]:
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old.keys() & new.keys():
            yield from _moves_between(model, old[key], new[key], join(old_path, key), join(new_path, key))
    elif isinstance(old, list) and isinstance(new, list) and max(len(old), len(new)) <= _most(model, old_path):
        places = _paired(old, new)
        for place, item in enumerate(old):
            source = join(old_path, place + 1)
            target = join(new_path, places[place] + 1) if place in places else None
            if source != target:
                yield source, target
            if target:
                yield from _moves_between(model, item, new[places[place]], source, target)


def _most(model: Model, path: str) -> int:
    return field.most if isinstance(field := model.field(path), Items) else -1


def _paired(old: list[Any], new: list[Any]) -> dict[int, int]:
    """The new place of each old item: that of an equal item, else its own in a list of one length, else the likest."""

    def likeness(pair: tuple[int, int]) -> tuple[bool, bool, float, int]:
        first, second = old[pair[0]], new[pair[1]]
        matcher = SequenceMatcher(None, _words(first), _words(second))
        is_in_place = pair[0] == pair[1] and len(old) == len(new)
        return first == second, is_in_place, matcher.ratio(), -abs(pair[0] - pair[1])

    places: dict[int, int] = {}
    for before, after in sorted(product(range(len(old)), range(len(new))), key=likeness, reverse=True):
        if before not in places and after not in places.values():
            places[before] = after
    return places


def _words(item: Any) -> list[str]:
    return re.findall(r"[\w.-]+", str(item))[:_MOST_WORDS]


def _inherited(model: Model, document: Document, moves: Moves) -> dict[str, str | None]:
    """The same moves in each item that takes the list over, as a tunnel's zone takes the layers of the lining."""
    found = {}
    for (name, items), (old, new) in product(document["inputs"].items(), moves.items()):
        if isinstance(model.field(name), Items) and model.field(join(name, "N", generic(old))):
            for number, own in enumerate(items, 1):
                for part in old.split(".")[:-1]:
                    own = own.get(part) if isinstance(own, dict) else None
                if own is None:
                    found[join(name, number, old)] = new and join(name, number, new)
    return found


def _without_mentions(text: str, moves: Moves) -> str:
    """The text without what names a removed object, so that the other paths can take the numbers that are free."""
    return rewritten(text, renamed(outline(text)[1], lambda mention: moved(mention, moves) and mention.path))


def _followed(text: str, laid_out: str, document: Document, moves: Moves) -> str:
    """`laid_out` has the comments in their new places. The data decide where it differs from them."""
    wanted = renamed(document, lambda mention: moved(mention, moves))
    with suppress(InputError):
        return rewritten(laid_out, wanted)
    return rewritten(text, wanted)


def _dropped(text: str, result: str, document: Document, moves: Moves) -> tuple[str, ...]:
    dropped = [mention.holder for mention in mentions(document) if moved(mention, moves) is None]
    left = Counter(map(_without_numbers, list_text.comments(result)))
    for comment in filter(None, list_text.comments(text)):
        left[_without_numbers(comment)] -= 1
        if left[_without_numbers(comment)] < 0:
            dropped.append(f"the comment “{comment}”")
    return (f"This also removed {listed(list(dict.fromkeys(dropped)))}.",) if dropped else ()


def _without_numbers(comment: str) -> str:
    """A path in a comment is renumbered too, and the comment is still the same one."""
    return re.sub(r"\.\d+", "", comment)


def _not_copied(document: Document, original: str, copy: str) -> tuple[str, ...]:
    def names_original(mention: Mention) -> bool:
        return moved(mention, {original: None}) is None

    holders = list(dict.fromkeys(mention.holder for mention in mentions(document) if names_original(mention)))
    if not holders:
        return ()
    return (f"{label(copy)} is a copy of {lower(original)}, but without {listed(holders)}.",)
