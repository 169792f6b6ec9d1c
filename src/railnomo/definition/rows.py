"""A block of type "sum": a row of the worksheet, which the reader adds up on paper."""

import math
from collections.abc import Mapping
from functools import reduce

from railnomo.definition.expression import Expression, apply, name, number, parse
from railnomo.definition.model import Addend, Quantity, Range, Relation
from railnomo.errors import InputError
from railnomo.inputs.keys import Keys

MAX_ROWS = 4
MAX_ADDENDS = 4
EASY_WEIGHTS = (0.001, 0.5, *range(1, 10))
"""What a person multiplies by in their head: m into km, a half, or a whole number under 10."""
_FORMS = (
    "Write a quantity, perhaps negated, times a whole number under 10, / 2, / 1000, times a "
    "whole input such as (n - 1), or times sign(...). Anything else needs a ruler line."
)


def read_row(
    keys: Keys,
    gives: Expression,
    block: int,
    quantities: Mapping[str, Quantity],
    inputs: Mapping[str, Range],
    constants: Mapping[str, float],
) -> Relation:
    if gives.op != "name" or not quantities[gives.name].name:
        raise keys.fault("gives", "a sum gives a quantity by itself, with a name and a symbol.")
    texts, unsigned = keys.texts("terms"), keys.flag("unsigned")
    if not 2 <= len(texts) <= MAX_ADDENDS:
        raise keys.fault("terms", f"a sum takes 2 to {MAX_ADDENDS}. Share them between two sums.")
    counts = [key for key in inputs if quantities[key].limits.whole]
    addends = tuple(
        keys.placed("terms", _addend, text, quantities, counts, inputs) for text in texts
    )
    if unsigned and sorted(addend.fixed_weight or 0 for addend in addends) != [-1, 1]:
        raise keys.fault("unsigned", 'is for a plain difference, as in terms = ["a", "-b"].')
    if any(addend.signed for addend in addends) and not keys.text("note", ""):
        raise keys.fault("note", "missing. Tell the reader when to add and when to take off.")
    terms = tuple(apply("*", addend.weight, name(addend.key)) for addend in addends)
    total = reduce(lambda first, second: apply("+", first, second), terms).given(constants)
    value = apply("abs", total) if unsigned else total
    return Relation("row", gives.name, gives, terms, value, block, "", "", addends, unsigned)


def _addend(
    text: str, quantities: Mapping[str, Quantity], counts: list[str], inputs: Mapping[str, Range]
) -> Addend:
    factor, factors = _factors(parse(text, quantities, {}))
    bare = [node for node in factors if node.op == "name"]
    # Of a count times a quantity, the quantity is what is added.
    added = min(bare, key=lambda node: node.name in counts, default=None)
    others = [node for node in factors if node is not added]
    if added and not others and any(math.isclose(abs(factor), easy) for easy in EASY_WEIGHTS):
        return Addend(added.name, number(factor))
    if added and len(others) == 1 and factor == 1:
        (weight,) = others
        if weight.op == "sign" and weight.names and set(weight.names) <= set(inputs):
            return Addend(added.name, weight)
        count, *shift = weight.args if weight.op in ("+", "-") else (weight,)
        if count.name in counts and all(
            part.op == "number" and part.number % 1 == 0 for part in shift
        ):
            return Addend(added.name, weight)
    raise InputError(f"'{text}' is too hard for a sum on paper. {_FORMS}")


def _factors(node: Expression) -> tuple[float, list[Expression]]:
    """Split a product into its number and its other factors."""
    if not node.names:
        return float(node({})), []
    if node.op == "negative":
        factor, factors = _factors(node.args[0])
        return -factor, factors
    if node.op == "*" or (node.op == "/" and not node.args[1].names and node.args[1]({})):
        (first, left), (second, right) = map(_factors, node.args)
        return first * second if node.op == "*" else first / second, left + right
    return 1.0, [node]
