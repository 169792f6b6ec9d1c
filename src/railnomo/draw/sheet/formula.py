"""An expression as the tree that ``formula`` in ``templates/sheet.typ`` typesets.

A node is ``["row", ...]``, ``["text", s]``, ``["sign", s]``, ``["symbol", base, subscript]``,
``["brackets", node]``, ``["fraction", top, bottom]`` or ``["power", base, exponent]``.
"""

from collections.abc import Mapping
from typing import Any

from railnomo.definition.expression import Expression
from railnomo.definition.model import Quantity
from railnomo.definition.numbers import printed

Node = list[Any]

_SIGNS = {"+": "+", "-": "−", "<": "<", "<=": "≤", ">": ">", ">=": "≥", "==": "="}
_BINDING = {**dict.fromkeys(_SIGNS, 0), "+": 1, "-": 1, "negative": 1, "*": 2, "/": 2, "^": 3}
_FUNCTION_NAMES = {"log": "ln", "log10": "lg"}


def symbol(text: str) -> Node:
    base, _, subscript = text.partition("_")
    return ["symbol", base, subscript]


def formula(node: Expression, quantities: Mapping[str, Quantity], inline: bool = False) -> Node:
    """Only the outermost fractions are stacked, since deeper ones would be set under 7 pt."""

    def part(child: Expression, binding: float = 0, flat: bool = inline) -> Node:
        tree = formula(child, quantities, flat)
        stacked = child.op == "/" and not flat and binding < 3
        return ["brackets", tree] if _BINDING.get(child.op, 4) < binding and not stacked else tree

    if node.op == "number":
        return ["text", node.name or printed(node.number)]
    if node.op == "name":
        return symbol(quantities[node.name].symbol)
    first, last = node.args[0], node.args[-1]
    if node.curve:
        return ["row", symbol(node.curve.symbol), ["brackets", part(first)]]
    match node.op:
        case "negative":
            return ["row", ["text", "−"], part(first, 2)]
        case "*":
            right = part(last, 2)
            # Unbracketed, "a/b c" could be read as a/(b c).
            left = part(first, 2.5 if first.op == "/" else 2)
            return ["row", left, ["sign", "×" if _starts_with_number(right) else ""], right]
        case "/" if inline:
            return ["row", part(first, 2), ["text", "/"], part(last, 2.5)]
        case "/":
            return ["fraction", part(first, flat=True), part(last, flat=True)]
        case "^":
            return ["power", part(first, 4), part(last, flat=True)]
        case "sqrt":
            return ["power", part(first, 4), ["text", "1/2"]]
        case op if op in _SIGNS:
            return ["row", part(first), ["sign", _SIGNS[op]], part(last, 1.5 * (op == "-"))]
    return ["row", ["text", _FUNCTION_NAMES.get(node.op, node.op)], ["brackets", part(first)]]


def _starts_with_number(node: Node) -> bool:
    if node[0] in ("row", "power"):
        return _starts_with_number(node[1])
    return bool(node[0] == "fraction" or (node[0] == "text" and node[1][0].isdigit()))
