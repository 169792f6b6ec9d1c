"""Arithmetic from a definition: parsed into a small tree, never run as code."""

import ast
import math
import re
import warnings
import zlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from railnomo.definition.surface import Surface
from railnomo.errors import InputError, suggest

Array = NDArray[np.float64]
Values = Mapping[str, ArrayLike]

MAX_LENGTH = 500
MAX_DEPTH = 30

FUNCTIONS: dict[str, Callable[..., Any]] = {
    "log": np.log,
    "log10": np.log10,
    "exp": np.exp,
    "sqrt": np.sqrt,
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "abs": np.abs,
    "sign": np.sign,
}
_OPERATORS: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "negative": np.negative,
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "==": np.equal,
}
_ARITHMETIC = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"}
_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, "negative": 2, "^": 3}
_COMPARISONS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "=="}
# Signs that come with an equation copied from a book, or from one of our sheets.
_PRINTED_SIGNS = str.maketrans(
    {"^": "**", "²": "**2", "³": "**3", "×": "*", "·": "*", "÷": "/", "−": "-", "π": " pi "}
)


@dataclass(frozen=True)
class Curve:
    """A function given by points: straight between them, and level beyond the last."""

    symbol: str
    xs: tuple[float, ...]
    ys: tuple[float, ...]
    bands: tuple[str, ...]
    """A name for the stretch that starts at each point, or none at all."""


Functions = Mapping[str, Curve | Surface]
"""Those that a definition adds to ``FUNCTIONS``, by name."""


@dataclass(frozen=True)
class Expression:
    """A node: ``op`` is ``number``, ``name``, ``curve``, ``surface``, an operator or a function."""

    op: str
    args: tuple["Expression", ...] = ()
    number: float = 0.0
    name: str = ""
    curve: Curve | None = None
    surface: Surface | None = None

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """Kept, since deriving blocks looks the same large trees up again and again.

        It avoids the hash of a string, which would not hold in another process.
        """
        return hash((zlib.crc32((self.op + self.name).encode()), self.args, self.number))

    def __call__(self, values: Values) -> Array:
        """Evaluate in floats, so that no expression can take unbounded time or memory."""
        with np.errstate(all="ignore"):
            return np.asarray(self._evaluate(values), dtype=np.float64)

    def _evaluate(self, values: Values) -> Any:
        if self.op == "number":
            return self.number
        if self.op == "name":
            return np.asarray(values[self.name], dtype=np.float64)
        args = [arg._evaluate(values) for arg in self.args]
        if self.surface:
            return self.surface(*args)
        if self.curve:
            return np.interp(args[0], self.curve.xs, self.curve.ys)
        return (_OPERATORS.get(self.op) or FUNCTIONS[self.op])(*args)

    def walk(self) -> Iterator["Expression"]:
        yield self
        for arg in self.args:
            yield from arg.walk()

    @property
    def names(self) -> list[str]:
        """The names in the expression, in order, once each."""
        return list(dict.fromkeys(node.name for node in self.walk() if node.op == "name"))

    def given(self, constants: Mapping[str, float]) -> "Expression":
        """Return the expression with these names replaced by their numbers."""
        return self.replacing({key: number(value) for key, value in constants.items()})

    def replacing(self, parts: Mapping[str, "Expression"]) -> "Expression":
        """Return the expression with these names replaced by other expressions."""
        if self.op == "name":
            return parts.get(self.name, self)
        args = tuple(arg.replacing(parts) for arg in self.args)
        return Expression(self.op, args, self.number, self.name, self.curve, self.surface)


def number(value: float) -> Expression:
    return Expression("number", number=value)


def name(text: str) -> Expression:
    return Expression("name", name=text)


def apply(op: str, *args: Expression) -> Expression:
    return Expression(op, args)


def parse(text: str, names: Mapping[str, Any], curves: Functions) -> Expression:
    """Parse arithmetic in ``names``. The error's message does not yet name the place."""
    return _convert(_syntax_tree(text), names, curves, 0)


def parse_rule(text: str, names: Mapping[str, Any], curves: Functions) -> Expression:
    """Parse one comparison, such as ``block_km <= distance_km``."""
    tree = _syntax_tree(text)
    if not isinstance(tree, ast.Compare) or len(tree.ops) > 1:
        raise InputError("write one comparison, such as 'a <= b'.")
    if type(tree.ops[0]) not in _COMPARISONS:
        raise InputError(f"compare with one of {' '.join(_COMPARISONS.values())}.")
    sides = (_convert(side, names, curves, 1) for side in (tree.left, *tree.comparators))
    return apply(_COMPARISONS[type(tree.ops[0])], *sides)


def written(node: Expression) -> str:
    """Return arithmetic as a definition would have it. ``parse`` gives the same value back."""

    def part(child: Expression, binding: int) -> str:
        text = written(child)
        loose = _BINDING.get(child.op, 4) < binding or (binding > 2 and text.startswith("-"))
        return f"({text})" if loose else text

    if node.op == "number":
        return "pi" if node.name else repr(float(node.number)).removesuffix(".0")
    if node.op == "name":
        return node.name
    if node.op == "negative":
        return f"-{part(node.args[0], 2)}"
    if node.op in _BINDING:
        binding = _BINDING[node.op]
        left, right = (
            part(node.args[0], binding + (node.op == "^")),
            part(node.args[1], binding + 1),
        )
        return f"{left} {node.op} {right}"
    return f"{node.name or node.op}({', '.join(map(written, node.args))})"


def _syntax_tree(text: str) -> ast.expr:
    if len(text) > MAX_LENGTH:
        raise InputError(f"it is over {MAX_LENGTH} characters long. Shorten it.")
    if "#" in text:
        raise InputError("it has a '#' in it. Put comments outside the quotes.")
    if re.search(r"[²³]\s*[\d.²³^]|[²³]\s*\*\*", text):
        raise InputError(f"cannot tell the exponent in '{text}'. Write it with ^ and brackets.")
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(" ".join(text.translate(_PRINTED_SIGNS).split()), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise InputError(
            f"cannot read '{text}' as arithmetic. Use numbers, names, + - * / ^ and brackets, "
            "with a * in every product."
        ) from None


def _convert(node: ast.expr, names: Mapping[str, Any], curves: Functions, depth: int) -> Expression:
    if depth > MAX_DEPTH:
        raise InputError(f"it is nested more than {MAX_DEPTH} deep. Simplify it.")

    def inner(child: ast.expr) -> Expression:
        return _convert(child, names, curves, depth + 1)

    match node:
        case ast.Constant(value=int() | float() as value) if not isinstance(value, bool):
            if value > 1e100:
                raise InputError("a number in it is over 1e100. Use a larger unit.")
            return number(float(value))
        case ast.Name(id=word) if word in names:
            return name(word)
        case ast.Name(id="pi"):
            return Expression("number", number=math.pi, name="π")
        case ast.Name(id="e"):
            raise InputError("unknown variable 'e'. Add it, or write e ^ x as exp(x).")
        case ast.Name(id=word):
            raise InputError(f"unknown variable '{word}'. {suggest(word, names)}")
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return apply("negative", inner(operand))
        case ast.UnaryOp(op=ast.UAdd(), operand=operand):
            return inner(operand)
        case ast.BinOp(left=left, op=op, right=right) if type(op) in _ARITHMETIC:
            return apply(_ARITHMETIC[type(op)], inner(left), inner(right))
        case ast.Call(func=ast.Name(id="ln"), args=[argument], keywords=[]) if "ln" not in curves:
            return apply("log", inner(argument))
        case ast.Call(func=ast.Name(id=word)) if word not in FUNCTIONS and word not in curves:
            if word in names:
                raise InputError(f"{word} is no function. Put a * before its bracket.")
            raise InputError(f"unknown function '{word}'. {suggest(word, [*FUNCTIONS, *curves])}")
        case ast.Call(func=ast.Name(id=word), args=[argument], keywords=[]):
            if isinstance(curve := curves.get(word), Curve):
                return Expression("curve", (inner(argument),), name=word, curve=curve)
            if curve is None:
                return apply(word, inner(argument))
        case ast.Call(func=ast.Name(id=word), args=[first, second], keywords=[]):
            if isinstance(surface := curves.get(word), Surface):
                args = (inner(first), inner(second))
                return Expression("surface", args, name=word, surface=surface)
    # Writing out a tree of hundreds of levels would overflow the stack.
    found = f"'{ast.unparse(node)[:60]}'" if len(list(ast.walk(node))) < 50 else "part of it"
    raise InputError(
        f"{found} is not allowed. Use numbers, names, + - * / ^, brackets "
        f"and these functions of one value: {', '.join(FUNCTIONS)}."
    )


def solved(function: Expression, target: Expression, key: str = "") -> Expression:
    """Return ``key``, or the one name in ``function``, in terms of an equal ``target``."""
    found = [node.name for node in function.walk() if node.op == "name" and key in ("", node.name)]
    if len(found) != 1:
        raise InputError("the value that a block gives must stand in it exactly once.")
    while function.op != "name":
        index = 0 if found[0] in function.args[0].names else 1
        other = function.args[1 - index] if len(function.args) == 2 else number(0)
        undo = {
            "+": apply("-", target, other),
            "-": apply("-", other, target) if index else apply("+", target, other),
            "*": apply("/", target, other),
            "/": apply("/", other, target) if index else apply("*", target, other),
            "^": apply("/", apply("log", target), apply("log", other))
            if index
            else apply("^", target, apply("/", number(1), other)),
            "negative": apply("negative", target),
            "log": apply("exp", target),
            "log10": apply("^", number(10), target),
            "exp": apply("log", target),
            "sqrt": apply("^", target, number(2)),
            **{op: apply(f"a{op}", target) for op in ("sin", "cos", "tan")},
            **{f"a{op}": apply(op, target) for op in ("sin", "cos", "tan")},
        }
        if function.op not in undo:
            raise InputError(
                f"'{function.op}' cannot be undone. Use + - * / ^, log, log10, exp, sqrt or a "
                "function of an angle here."
            )
        function, target = function.args[index], undo[function.op]
    return target
