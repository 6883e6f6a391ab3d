"""Printing. Users' text stays text: it is never read as markup, and its control codes are shown, not obeyed."""

import json
import re
import shlex
import sys
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import Console

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_PLAIN = {
    "≤": "<=",
    "≥": ">=",
    "×": "x",
    "·": "*",
    "²": "^2",
    "³": "^3",
    "°": "deg",
    "Ω": "ohm",
    "µ": "u",
    "−": "-",
    "±": "+/-",
    "√": "sqrt ",
    "⌀": "dia. ",
    "→": "->",
    "∫": "integral ",
    "μ": "u",
}
_PIPE_WIDTH = 160


def harmless(text: str, to_error: bool = False) -> str:
    """Also in signs that the console's encoding has."""
    text = _CONTROL.sub(lambda match: match[0].encode("unicode_escape").decode(), text)
    encoding = getattr(sys.stderr if to_error else sys.stdout, "encoding", None) or "utf-8"
    return text if text.isascii() else "".join(_encodable(sign, encoding) for sign in text)


@cache
def _encodable(sign: str, encoding: str) -> str:
    try:
        sign.encode(encoding)
    except UnicodeError:
        return _PLAIN.get(sign) or _spelled(sign)
    return sign


def _spelled(sign: str) -> str:
    """A Greek letter by its name, and a raised or lowered sign on the line."""
    name = unicodedata.name(sign, "")
    if name.startswith("GREEK") and " LETTER " in name:
        word = name.partition(" LETTER ")[2].replace("LAMDA", "LAMBDA")
        return word.capitalize() if sign.isupper() else word.lower()
    plain = unicodedata.normalize("NFKC", sign).replace("−", "-")
    return ("^" if name.startswith("SUPERSCRIPT") else "") + plain if plain.isascii() else "?"


def console(to_error: bool = False) -> "Console":
    from rich.console import Console

    width = None if (sys.stderr if to_error else sys.stdout).isatty() else _PIPE_WIDTH
    return Console(stderr=to_error, markup=False, emoji=False, highlight=False, width=width)


def say(text: str = "", style: str = "") -> None:
    console().print(harmless(text), style=style, soft_wrap=True)


def tell(text: str) -> None:
    """On standard error."""
    print(harmless(text, to_error=True), file=sys.stderr)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        tell(f"Warning: {warning}")


def print_json(form: object) -> None:
    print(json.dumps(form, allow_nan=False))


def print_table(
    headers: Sequence[str], rows: Iterable[Sequence[str]], title: str = "", right: Collection[int] = ()
) -> None:
    from rich import box
    from rich.table import Table

    table = Table(
        box=box.SIMPLE_HEAD,
        title=harmless(title) or None,
        title_justify="left",
        title_style="bold",
        show_edge=False,
        pad_edge=False,
    )
    for position, header in enumerate(headers):
        table.add_column(harmless(header), justify="right" if position in right else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(harmless, row))
    say()
    console().print(table)


def quoted(argument: object) -> str:
    """As one would type it."""
    return (
        f'"{argument}"'
        if sys.platform == "win32" and " " in str(argument)
        else str(argument)
        if sys.platform == "win32"
        else shlex.quote(str(argument))
    )


def announce_compiling() -> None:
    from objectives.numerics.kernels import on_compiling

    on_compiling(cache(tell))  # a model has several kernels, but each sentence is said once
