"""An expression as the tree that ``formula`` in ``templates/sheet.typ`` typesets.

A node is ``["row", ...]``, ``["text", s]``, ``["sign", s]``, ``["symbol", base, subscript]``,
``["brackets", node]``, ``["power", base, exponent, tall]`` or
``["fraction", top, bottom, raised]``. A ``tall`` base has a fraction, and a ``raised`` bottom an
exponent.
"""

from collections.abc import Iterator, Mapping
from typing import Any, Literal

from railnomo.definition.expression import Expression, number
from railnomo.definition.model import Quantity
from railnomo.definition.numbers import printed

Node = list[Any]
Style = Literal["stacked", "inline", "running", "raised"]
"""Only the outermost fractions are stacked, since deeper ones would be set under 7 pt. A running
formula raises only the shortest exponents, and a raised one none: the others follow a ^."""

_SIGNS = {"+": "+", "-": "−", "<": "<", "<=": "≤", ">": ">", ">=": "≥", "==": "="}
_BINDING = {
    **dict.fromkeys(_SIGNS, 0),
    **{"+": 1, "-": 1, "negative": 1, "*": 2, "/": 2, "^": 3, "sqrt": 3},
}
_FUNCTION_NAMES = {"log": "ln", "log10": "lg"}
_RAISED_DIGITS = {number(2): "²", number(3): "³"}
_LONGEST_NUMBER = 12
"""Characters. A longer number is written with a power of ten."""
_DEEPEST_WHOLE = 14
"""Levels of nodes. Typst gives up at 80 nested calls, and a level takes up to three."""


def symbol(text: str) -> Node:
    base, _, subscript = text.partition("_")
    return ["symbol", base, subscript]


def formula(node: Expression, quantities: Mapping[str, Quantity], inline: bool = False) -> Node:
    """Return ``["either", tree, pieces]``. The pieces serve where the tree is None or too wide."""
    running = _tree(node, quantities, "running")
    tree = running if inline else _tree(node, quantities, "stacked")
    # In a sentence an exponent would reach the line above, but pieces make room for it.
    whole = _depth(tree) <= _DEEPEST_WHOLE and not (inline and _has("power", tree))
    return ["either", tree if whole else None, list(_pieces(running))]


def _tree(node: Expression, quantities: Mapping[str, Quantity], style: Style) -> Node:
    flat: Style = "inline" if style == "stacked" else style

    def later(child: Expression, binding: float) -> Node:
        """After a sign, a minus needs brackets."""
        tree = part(child, binding)
        return ["brackets", tree] if _first(tree) == ["text", "−"] else tree

    def part(child: Expression, binding: float = 0, own: Style = style) -> Node:
        tree = _tree(child, quantities, own)
        if child.op == "/" and own == "stacked" and binding < 3:
            return tree
        loose = 2 if child.op == "number" and tree[0] == "row" else _BINDING.get(child.op, 4)
        return ["brackets", tree] if loose < binding else tree

    if node.op == "number":
        return _number(node, style)
    if node.op == "name":
        return symbol(quantities[node.name].symbol)
    first, last = node.args[0], node.args[-1]
    if node.surface:
        freed, needed = (
            ["row", ["text", word], ["brackets", part(speed)]]
            for word, speed in (("freed", first), ("needed", last))
        )
        return ["row", ["text", "max"], ["brackets", ["row", freed, ["sign", "−"], needed]]]
    if node.curve:
        return _row(symbol(node.curve.symbol), ["brackets", part(first)])
    match node.op:
        case "negative":
            negated = later(first, 2)
            return _row(
                ["text", "−"], *[["sign", ""]] * (_first(negated)[0] == "fraction"), negated
            )
        case "*":
            # Unbracketed, "a/b c" could be read as a/(b c).
            left, right = part(first, {"/": 2.5, "negative": 1}.get(first.op, 2)), later(last, 2)
            return _row(left, ["sign", "×" if _starts_with_number(right) else ""], right)
        case "/" if style != "stacked":
            return _row(part(first, 2), ["text", "/"], part(last, 2.5))
        case "/":
            bottom = part(last, own=flat)
            return ["fraction", part(first, own=flat), bottom, _has("power", bottom)]
        case "^" if style == "running" and last in _RAISED_DIGITS:
            return _row(part(first, 4), ["text", _RAISED_DIGITS[last]])
        case "^" if style == "raised" or (style == "running" and last.args):
            return _row(part(first, 4), ["text", "^"], part(last, 4))
        case "^":
            return _power(part(first, 4), part(last, own="raised"))
        case "sqrt" if style != "raised":
            return _power(part(first, 4), ["text", "1/2"])
        case "+" | "-":
            right = later(last, 1.5 * (node.op == "-"))
            return _row(part(first), ["sign", _SIGNS[node.op]], right)
        case op if op in _SIGNS:
            return _row(part(first), ["sign", _SIGNS[op]], part(last))
    return _row(["text", _FUNCTION_NAMES.get(node.op, node.op)], ["brackets", part(first)])


def _number(node: Expression, style: Style) -> Node:
    text = node.name or printed(node.number)
    if len(text) <= _LONGEST_NUMBER or 1e-4 <= abs(node.number) < 1e9:
        return ["text", text]
    digits, _, exponent = f"{node.number:.9e}".partition("e")
    tens = _power(["text", "10"], ["text", printed(int(exponent))])
    if style == "raised":
        tens = ["text", f"10^({printed(int(exponent))})"]
    return _row(["text", printed(float(digits))], ["sign", "×"], tens)


def _power(base: Node, exponent: Node) -> Node:
    return ["power", base, exponent, _has("fraction", base)]


def _row(*parts: Node) -> Node:
    return ["row", *(each for part in parts for each in (part[1:] if part[0] == "row" else [part]))]


def _children(node: Node) -> list[Node]:
    return [part for part in node[1:] if isinstance(part, list)]


def _depth(node: Node) -> int:
    return 1 + max(map(_depth, _children(node)), default=0)


def _has(kind: str, node: Node) -> bool:
    return node[0] == kind or any(_has(kind, child) for child in _children(node))


def _first(node: Node) -> Node:
    return _first(node[1]) if node[0] in ("row", "power") else node


def _starts_with_number(node: Node) -> bool:
    kind, text, *_ = _first(node)
    return bool(kind == "fraction" or (kind == "text" and text[0].isdigit()))


def _pieces(node: Node) -> Iterator[Node]:
    """Yield the parts of a running formula between which a line may break."""
    if node[0] == "row":
        for part in node[1:]:
            yield from _pieces(part)
    elif node[0] == "brackets":
        yield ["text", "("]
        yield from _pieces(node[1])
        yield ["text", ")"]
    elif node[0] == "power":
        *earlier, last = _pieces(node[1])
        yield from (*earlier, _power(last, node[2]))
    else:
        yield node
