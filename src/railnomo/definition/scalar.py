"""An expression as a plain Python function of floats.

PyNomo samples a scale one value at a time, thousands of times, and NumPy is twenty times slower
than ``math`` at that.
"""

import math
import operator
from collections.abc import Callable, Sequence

from railnomo.definition.expression import Expression

Scalar = Callable[[Sequence[float]], float]

_PLAIN: dict[str, Callable[..., float]] = {
    **{"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv},
    **{"^": math.pow, "negative": operator.neg, "abs": abs},
    **{op: getattr(math, op) for op in ("log", "log10", "exp", "sqrt", "sin", "cos", "tan")},
}


def scalar(node: Expression, keys: Sequence[str]) -> Scalar:
    """Return a function of the values of ``keys``. It raises where ``math`` does."""
    if not node.names:
        constant = float(node({}))
        return lambda _: constant
    if node.op == "name":
        return operator.itemgetter(keys.index(node.name))
    if node.op not in _PLAIN:
        return lambda values: float(node(dict(zip(keys, values, strict=True))))
    function, first = _PLAIN[node.op], scalar(node.args[0], keys)
    if len(node.args) == 1:
        return lambda values: function(first(values))
    second = scalar(node.args[1], keys)
    return lambda values: function(first(values), second(values))
