"""The text of a formula, read into terms in postfix order. A stack then computes it, however long it is."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import accumulate
from typing import TYPE_CHECKING, Literal

from objectives.errors import InputError, suggest
from objectives.units import clear_figure

if TYPE_CHECKING:
    from lark import Lark, Token

LONGEST, DEEPEST, HIGHEST_POWER = 500, 20, 10
FUNCTIONS = ("min", "max", "abs", "sqrt", "ceil", "floor", "round")

_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_SIMPLE_UNIT = r"(?:%|°\s?[^\W\d]|°|[^\W\d]\w*)(?:\s*\^\s*-?[0-9](?:\.[0-9]+)?(?![0-9]))?"
_GRAMMAR = rf"""
    ?sum: product | sum (PLUS | MINUS) product -> operation
    ?product: signed | product (TIMES | OVER) signed -> operation
    ?signed: raised | (PLUS | MINUS) signed -> sign
    ?raised: atom | atom POWER signed -> power
    atom: NUMBER -> number | QUANTITY -> quantity | NAME -> name
        | NAME "(" sum ("," sum)* ")" -> call | "(" sum ")" -> brackets
    NUMBER: /{_NUMBER}(?:\s*{_SIMPLE_UNIT})?/
    QUANTITY: /\[[^\[\]]*\]/
    NAME: /[^\W\d]\w*(?:\.\w+)*/
    PLUS: "+"
    MINUS: "-"
    TIMES: "*"
    OVER: "/"
    POWER: "^"
    %ignore /\s+/
"""
_PRINTED_SIGNS = str.maketrans({**dict.fromkeys("−–", "-"), **dict.fromkeys("×·⋅", "*"), "÷": "/", "º": "°"})
_SHOWN_AROUND = 12
_ADVICE = {
    ",": "The decimal mark is a point. A comma only separates the values of min and max.",
    "[": "Close the square bracket, as in [0.15 W/(m*K)].",
    "$": "Money is a plain number.",
    "<": "To bound a value, name it under [limits].",
    ">": "To bound a value, name it under [limits].",
    "=": "Write only the right side of the equation.",
}


@dataclass(frozen=True)
class Term:
    kind: Literal["number", "quantity", "name", "operator", "negation", "power", "function", "brackets"]
    text: str
    start: int
    """Its position in the formula, from 0."""
    number: float = 0.0
    """The value of a number, or the exponent of a power."""
    operands: int = 0


@dataclass(frozen=True)
class Formula:
    text: str
    terms: tuple[Term, ...]

    @property
    def names(self) -> list[Term]:
        return [term for term in self.terms if term.kind == "name"]

    def error(self, term: Term, cause: str, fix: str) -> InputError:
        return _error_at(self.text, term.start, cause, fix)

    def with_names_replaced(self, new: Mapping[str, str]) -> str:
        text = self.text
        for term in sorted(self.names, key=lambda term: -term.start):
            text = text[: term.start] + new.get(term.text, term.text) + text[term.start + len(term.text) :]
        return text


def _error_at(text: str, start: int, cause: str, fix: str) -> InputError:
    first, last = max(start - 2 * _SHOWN_AROUND, 0), start + 3 * _SHOWN_AROUND
    excerpt = ("…" if first else "") + " ".join(text[first:last].split()) + ("…" if last < len(text) else "")
    place = f"at character {start + 1}" if start < len(text) else "at the end"
    return InputError("", f'{place} of "{excerpt}", {cause}', fix)


@lru_cache(maxsize=1024)
def parse_formula(text: str) -> Formula:
    """Raises an `InputError` without a key, for the caller to place."""
    if len(text) > LONGEST:
        fix = "Give its parts names under [values]."
        raise InputError("", f"the formula has {len(text)} characters, and at most {LONGEST} are read", fix)
    if not text.strip():
        raise InputError("", "the formula is empty", 'Write one such as "250 mm - 2 * wall".')
    for place, depth in enumerate(accumulate((sign == "(") - (sign == ")") for sign in text)):
        if depth > DEEPEST:
            fix = "Give its parts names under [values]."
            raise _error_at(text, place, f"the brackets nest deeper than {DEEPEST} levels", fix)
    from lark import UnexpectedInput

    try:
        terms: list[Term] = _parser().parse(text.translate(_PRINTED_SIGNS))  # type: ignore[assignment]
    except UnexpectedInput as error:
        is_at_end = getattr(getattr(error, "token", None), "type", "") == "$END"
        raise _syntax_error(text, len(text) if is_at_end else error.pos_in_stream or 0) from None
    except _MisuseError as error:
        raise _error_at(text, *error.args) from None
    return Formula(text, tuple(term for term in terms if term.kind != "brackets"))


def _syntax_error(text: str, start: int) -> InputError:
    sign = text[start : start + 1]
    if not sign and text.count("(") > text.count(")"):
        return _error_at(text, start, "a bracket is not closed", "Add it.")
    if not sign:
        return _error_at(text, start, "a value is missing", "Add it, or remove the last sign.")
    if text[max(start - 1, 0) : start + 1] == "**":
        return _error_at(text, start, '"**" is not an operator', "Write a power with ^.")
    if sign.isalnum() or sign == "(" or (sign == "[" and "]" in text[start:]):
        return _error_at(text, start, "an operator is missing", "Write * for a product.")
    usual = f"A formula has numbers, names, + - * / ^, brackets, pi and the functions {', '.join(FUNCTIONS)}."
    return _error_at(text, start, f"the sign {sign!r} cannot stand here", _ADVICE.get(sign, usual))


class _MisuseError(Exception):
    """Its arguments are the position, the cause and the fix."""


@cache
def _parser() -> "Lark":
    from lark import Lark

    return Lark(_GRAMMAR, start="sum", parser="lalr", lexer="basic", transformer=_Postfix())


class _Postfix:
    """One method for each named rule of the grammar. Each gives the terms of its part of the formula."""

    def number(self, parts: "tuple[Token]") -> list[Term]:
        (token,) = parts
        digits = re.match(_NUMBER, token)
        assert digits
        if symbol := "".join(token[digits.end() :].split()):
            return [Term("quantity", f"{clear_figure(digits[0])} {symbol}", _start(token))]
        return [Term("number", str(token), _start(token), float(token))]

    def quantity(self, parts: "tuple[Token]") -> list[Term]:
        return [Term("quantity", parts[0][1:-1].strip(), _start(parts[0]))]

    def name(self, parts: "tuple[Token]") -> list[Term]:
        (token,) = parts
        if token == "pi":
            return [Term("number", "pi", _start(token), math.pi)]
        return [Term("name", str(token), _start(token))]

    def brackets(self, parts: tuple[list[Term]]) -> list[Term]:
        return [*parts[0], Term("brackets", "", 0)]

    def operation(self, parts: "tuple[list[Term], Token, list[Term]]") -> list[Term]:
        left, sign, right = parts
        return [*left, *right, Term("operator", str(sign), _start(sign), operands=2)]

    def sign(self, parts: "tuple[Token, list[Term]]") -> list[Term]:
        sign, terms = parts
        if sign == "+":
            return terms
        # The sign belongs to the figure, or -20 degC would be the negative of 293 K.
        if len(terms) == 1 and terms[0].kind == "quantity" and terms[0].text[:1].isdigit():
            return [replace(terms[0], text="-" + terms[0].text)]
        if len(terms) == 1 and terms[0].kind == "number":
            return [replace(terms[0], number=-terms[0].number)]
        return [*terms, Term("negation", "-", _start(sign), operands=1)]

    def power(self, parts: "tuple[list[Term], Token, list[Term]]") -> list[Term]:
        base, sign, exponent = parts
        match [term for term in exponent if term.kind != "brackets"]:
            case [Term("number", number=number)]:
                pass
            case [Term("number", number=above), Term("number", number=below), Term("operator", "/")] if below:
                number = above / below
            case _:
                number = math.nan
        if not abs(number) <= HIGHEST_POWER:
            cause = f"the power is not a plain number within ±{HIGHEST_POWER}"
            raise _MisuseError(_start(sign), cause, "Write one such as ^2, ^-0.5 or ^(1/3).")
        return [*base, Term("power", "^", _start(sign), number, operands=1)]

    def call(self, parts: "tuple[Token, *tuple[list[Term], ...]]") -> list[Term]:
        name, *arguments = parts
        if name not in FUNCTIONS:
            raise _MisuseError(_start(name), f'there is no function "{name}"', suggest(name, FUNCTIONS))
        if (name in ("min", "max")) != (len(arguments) > 1):
            count = "two values or more" if name in ("min", "max") else "one value"
            raise _MisuseError(_start(name), f"{name} takes {count}", _ADVICE[","])
        terms = [term for argument in arguments for term in argument]
        return [*terms, Term("function", str(name), _start(name), operands=len(arguments))]


def _start(token: "Token") -> int:
    return token.start_pos or 0
