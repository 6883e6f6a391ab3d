"""Unit expressions. Of all the ways to read one, the reading with the dimension that is needed wins."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, lru_cache
from itertools import product

from objectives.units.names import ONE, Measure, meanings, pint_meaning

_TOKEN = re.compile(
    r"""\s*(?:(?P<name>(?:°?[^\W\d]+)|[°%"'])(?:\^?(?P<power>-?\d(?:\.\d+)?)|\^\((?P<bracketed>-?\d(?:\.\d+)?)\))?(?!\d)"""
    r"""|(?P<sign>[*/(.-]|\)(?:\^?-?\d)?|1(?=\s*/)))"""
)
_MOST_NAMES, _MOST_PIECES, _MOST_READINGS = 10, 3, 2000
_OTHER_CASE = 10
"""A reading's cost is one for each split of a word, and this much for a name in another case."""

Readings = dict[Measure, int]


class UnreadableError(ValueError):
    """The text is not a unit expression, or it has a name that is not a unit."""


def factors(text: str, base: str, with_pint: bool = True) -> list[float]:
    """The sizes in SI that `text` may have with the dimension of `base`: none, one, or several if ambiguous.

    pint is slow to load, so it is asked only if the listed names give no reading.
    """
    powers = base_measure(base).powers
    for asks_pint in (False, True) if with_pint else (False,):
        try:
            readings = [*_read(text, True, asks_pint).items(), *_read(text, False, asks_pint).items()]
        except UnreadableError:
            if asks_pint:
                raise
            continue
        if fitting := [(cost, measure.factor) for measure, cost in readings if measure.powers == powers]:
            least = min(cost for cost, _ in fitting)
            return list({f"{factor:.10g}": factor for cost, factor in fitting if cost == least}.values())
    return []


def likeliest_powers(text: str) -> tuple[float, ...]:
    """The dimension of the likeliest reading. A word that pint knows whole wins over one that has to be split."""
    with suppress(UnreadableError):
        if exact := [measure for measure, cost in _read(text, True, False).items() if not cost]:
            return exact[0].powers
    readings = _read(text, True, True)
    if not readings:
        raise UnreadableError(text)
    return min(readings, key=readings.__getitem__).powers


@cache
def base_measure(symbol: str) -> Measure:
    """The size and dimension of a unit that is spelt as pint spells it."""
    if not symbol:
        return ONE
    try:
        readings = _read(symbol, False, False)
    except UnreadableError:
        readings = _read(symbol, False, True)
    return min(readings, key=readings.__getitem__)


@cache
def conversion(symbol: str, base: str) -> tuple[float, float]:
    """The factor and offset that take a value in `symbol` to `base`, both as pint spells them."""
    if symbol == base:
        return 1.0, 0.0
    if symbol in ("degC", "degF"):
        return (1.0, 273.15) if symbol == "degC" else (5 / 9, 459.67 * 5 / 9)
    return factors(symbol, base)[0] / base_measure(base).factor, 0.0


@lru_cache(maxsize=4096)
def _read(text: str, slash_takes_the_rest: bool, with_pint: bool) -> Readings:
    """Every reading of an expression, with its cost. People mean `W/m·K` as W/(m·K), where a program means (W/m)·K."""
    names: list[tuple[str, float, float]] = []
    groups: list[tuple[int, float, bool]] = []
    dividing, position = False, 0
    while position < len(text):
        token = _TOKEN.match(text, position)
        if not token or len(names) >= _MOST_NAMES:
            raise UnreadableError(text)
        position, sign = token.end(), token["sign"]
        if token["name"]:
            names.append((token["name"], float(token["power"] or token["bracketed"] or 1), -1.0 if dividing else 1.0))
            dividing &= slash_takes_the_rest
        elif sign == "/":
            dividing = True
        elif sign == "(":
            groups.append((len(names), -1.0 if dividing else 1.0, dividing and slash_takes_the_rest))
            dividing = False
        elif sign.startswith(")"):
            if not groups:
                raise UnreadableError(text)
            start, outer, dividing = groups.pop()
            outer *= float(sign[1:].lstrip("^") or 1)
            names[start:] = [(name, power, outer * inner) for name, power, inner in names[start:]]
    if groups or not names or re.search(r"^[*.-]|[*/(-]\s*($|[*/)-])", text):
        raise UnreadableError(text)
    readings: Readings = {ONE: 0}
    for name, power, outer in names:
        options = list(_word_readings(name, power, with_pint))
        if not options or len(readings) * len(options) > _MOST_READINGS or abs(power * outer) > 9:
            raise UnreadableError(name)
        combined: Readings = {}
        for (before, spent), (measure, cost) in product(readings.items(), options):
            whole = before * measure**outer
            if 0 < whole.factor < math.inf:
                combined[whole] = min(combined.get(whole, spent + cost), spent + cost)
        readings = combined
    return readings


def _word_readings(word: str, power: float, with_pint: bool) -> Iterator[tuple[Measure, int]]:
    """A word may be several names run together, as `mK` or `kgK`; a power then belongs to the last."""
    if with_pint and len(word) > 1 and word.lower() not in meanings(True):
        yield from ((measure**power, 0) for measure in pint_meaning(word))
    best: Readings = {}
    for measure, cost in _splits(word, power, _MOST_PIECES):
        best[measure] = min(best.get(measure, cost), cost)
    yield from best.items()


def _splits(word: str, power: float, pieces: int) -> Iterator[tuple[Measure, int]]:
    yield from ((measure**power, cost) for measure, cost in _name_readings(word))
    for cut in range(1, len(word) if pieces > 1 else 0):
        for head, head_cost in _name_readings(word[:cut]):
            for tail, cost in _splits(word[cut:], power, pieces - 1):
                # Pieces that cancel, or one unit twice, would let a typing mistake pass as a unit.
                if not _parallel(head, tail):
                    yield head * tail, head_cost + cost + 1


def _parallel(first: Measure, second: Measure) -> bool:
    pairs = list(zip(first.powers, second.powers, strict=True))
    return all(a * d == b * c for a, b in pairs for c, d in pairs)


def _name_readings(name: str) -> Iterator[tuple[Measure, int]]:
    exact = meanings(False).get(name, [])
    yield from ((measure, 0) for measure in exact)
    # "Mm" and "MPa" are not mistakes for "mm" and "mPa": a capital M before a unit as it is spelt means mega.
    if not (name.startswith("M") and name[1:] in meanings(False)):
        yield from ((measure, _OTHER_CASE) for measure in meanings(True).get(name.lower(), []) if measure not in exact)
