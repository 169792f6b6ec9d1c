"""Values and expressions as Python source. Words reach it only as literals and comments."""

import re
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from railnomo.definition.expression import FUNCTIONS, Curve, Expression, name, written

_WIDTH = 100
# NumPy's give NaN where PyNomo looks just past the end of a range, and math's would raise.
_FROM_NUMPY = {"sqrt": "sqrt", "sign": "sign", "asin": "arcsin as asin", "acos": "arccos as acos"}


@dataclass(frozen=True)
class Code:
    text: str


@dataclass
class Functions:
    """Writes expressions, and remembers what they need to be defined first."""

    used: set[str] = field(default_factory=set)
    curves: dict[Curve, str] = field(default_factory=dict)

    def of(self, keys: Sequence[str], expression: Expression) -> Code:
        body = written(self._renamed(expression)).replace("^", "**")
        return Code(f"lambda {', '.join(map(_identifier, keys))}: {body}")

    def name_of(self, curve: Curve) -> str:
        return self.curves.setdefault(curve, f"curve_{len(self.curves) + 1}")

    def _renamed(self, node: Expression) -> Expression:
        if node.op == "name":
            return name(_identifier(node.name))
        node = replace(node, args=tuple(map(self._renamed, node.args)))
        if node.curve:
            return replace(node, name=self.name_of(node.curve))
        self.used.add("pi" if node.op == "number" and node.name else node.op)
        return node

    def imports(self) -> tuple[list[str], list[str]]:
        """Return the lines that import from math, and from NumPy."""
        used = sorted(self.used & {*FUNCTIONS, "pi"} - {"abs"})
        ours = [word for word in used if word not in _FROM_NUMPY]
        theirs = [_FROM_NUMPY[word] for word in used if word in _FROM_NUMPY]
        theirs += ["interp"] * bool(self.curves)
        return (
            [f"from math import {', '.join(ours)}"] * bool(ours),
            [f"from numpy import {', '.join(theirs)}"] * bool(theirs),
        )

    def definitions(self) -> list[str]:
        return [
            f"def {own}(x):\n"
            f"    xs = {literal(list(curve.xs), 1)}\n"
            f"    ys = {literal(list(curve.ys), 1)}\n"
            "    return interp(x, xs, ys)"
            for curve, own in self.curves.items()
        ]


def _identifier(key: str) -> str:
    word = re.sub(r"\W", "_", key, flags=re.ASCII)
    word = word if word[0].isalpha() else f"turning{word}"
    return f"{word}_" if word.rstrip("_") in FUNCTIONS or word.startswith("curve_") else word


def literal(value: object, depth: int = 0) -> str:
    inner, outer = "    " * (depth + 1), "    " * depth
    match value:
        case Code(text=text):
            return text
        case str() if value.isascii() and value.isprintable() and not re.search(r'"|\\$', value):
            return f'r"{value}"' if "\\" in value else f'"{value}"'
        case float():
            return repr(float(f"{value:.12g}"))
        case dict():
            rows = [f"{literal(key)}: {literal(one, depth + 1)}" for key, one in value.items()]
            return "{\n" + "".join(f"{inner}{row},\n" for row in rows) + outer + "}"
        case list():
            rows = [literal(one, depth + 1) for one in value]
            if len(line := ", ".join(rows)) < _WIDTH - 30 and "\n" not in line:
                return f"[{line}]"
            if all(isinstance(one, float) for one in value):
                rows = [row.rstrip(",") for row in textwrap.wrap(line, _WIDTH - len(inner))]
            return "[\n" + "".join(f"{inner}{row},\n" for row in rows) + outer + "]"
    return ascii(value)


def comment(paragraphs: Iterable[str]) -> str:
    shown = ("".join(c if c.isprintable() else " " for c in words) for words in paragraphs)
    return "\n".join(f"# {row}" for words in shown for row in textwrap.wrap(words, _WIDTH - 2))
