"""The formulas of a model's steps: their symbols and their value. Only a model's author writes them."""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping
from functools import lru_cache

from objectives.contract.details import Amount
from objectives.units import KILOWATT_HOUR

_LETTER = r"[^\W\d_²³⁴]"
SYMBOL = re.compile(rf"(?<![\d.]){_LETTER}+(?:_[^\W_²³⁴]+)?′?")
"""Letters, and after an underscore a subscript: `ΔT`, `Q_wall`, `T_1`, `D′`. The name of a function matches too."""
_OF_MATH = ("ceil", "floor", "sqrt", "exp", "sin", "cos", "tan", "acos", "atan", "sinh", "cosh", "tanh")
_FUNCTIONS: dict[str, Callable[..., float]] = {"min": min, "max": max, "abs": abs, "ln": math.log}
_FUNCTIONS |= {name: getattr(math, name) for name in _OF_MATH}
_OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}
_PRICED_AMOUNTS = {"kWh": KILOWATT_HOUR, "kW": 1e3, "kVA": 1e3}
"""A price for one of these is the only kind of figure that is not kept in SI."""
_PYTHON_SIGNS = str.maketrans({"·": "*", "−": "-", "^": "**", "²": "**2", "³": "**3", "⁴": "**4", "√": "sqrt"})


def symbols_of(formula: str) -> list[str]:
    """In the order of their first use."""
    return list(dict.fromkeys(word for word in SYMBOL.findall(formula) if word not in _FUNCTIONS and word != "π"))


def value_of(formula: str, factors: Mapping[str, Amount]) -> float:
    """NaN where the arithmetic has no answer, as after a division by zero."""
    values = {symbol: each.value / _PRICED_AMOUNTS.get(each.unit.per, 1.0) for symbol, each in factors.items()}
    names = {f"v{place}": values[symbol] for place, symbol in enumerate(symbols_of(formula))} | {"π": math.pi}

    def value(node: ast.expr) -> float:
        match node:
            case ast.Constant(int() | float() as number):
                return float(number)
            case ast.Name(name):
                return names[name]
            case ast.UnaryOp(ast.USub(), operand):
                return -value(operand)
            case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
                return _OPERATORS[type(sign)](value(left), value(right))
            case ast.Call(ast.Name(name), arguments) if name in _FUNCTIONS:
                return _FUNCTIONS[name](*map(value, arguments))
        raise SyntaxError(f'"{formula}" is not arithmetic. Write · or * between two factors.')

    try:
        return float(value(_parsed(formula)))
    except (ArithmeticError, ValueError):
        return math.nan


def shift_of(formula: str, factors: Mapping[str, Amount]) -> float:
    """By how many kelvin the value rises if every temperature does by one. NaN if that depends on the values."""
    names = {f"v{place}": factors[symbol].unit.is_temperature for place, symbol in enumerate(symbols_of(formula))}

    def shift(node: ast.AST) -> float:
        match node:
            case ast.Name(name):
                return float(names.get(name, False))
            case ast.BinOp(left, ast.Add() | ast.Sub() as sign, right):
                return _OPERATORS[type(sign)](shift(left), shift(right))
            case ast.BinOp(left, ast.Div(), ast.Constant(int() as number)):
                return shift(left) / number
            case ast.Call(ast.Name("min" | "max"), arguments) if len(shifts := set(map(shift, arguments))) == 1:
                return shifts.pop()
        return math.nan if any(map(shift, ast.iter_child_nodes(node))) else 0.0

    return shift(_parsed(formula))


@lru_cache(maxsize=1024)
def _parsed(formula: str) -> ast.expr:
    names = {symbol: f"v{place}" for place, symbol in enumerate(symbols_of(formula))}
    text = SYMBOL.sub(lambda word: names.get(word[0], word[0]), formula).translate(_PYTHON_SIGNS)
    return ast.parse(text.strip(), formula, "eval").body
