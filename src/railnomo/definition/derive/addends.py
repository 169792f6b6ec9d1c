"""The terms of a sum that a reader can add on paper, with no scale."""

from collections.abc import Sequence

import numpy as np

from railnomo.definition.derive.algebra import Product, is_sum, power_of, terms_of, total
from railnomo.definition.derive.layers import Wrapped, inside
from railnomo.definition.derive.probe import HOLE, Probe
from railnomo.definition.derive.recipe import Operand
from railnomo.definition.expression import Expression
from railnomo.definition.rows import EASY_WEIGHTS

_MOST_COUNTED = 12
"""A whole input may multiply a term where it stays within the times tables."""


def plain_addend(terms: Sequence[Product], probe: Probe) -> Operand | None:
    """Return one term as a row takes it: a quantity times an easy number or a small count."""
    if len(terms) != 1 or any(power != 1 for _, power in terms[0].powers):
        return None
    coefficient, bases = terms[0].coefficient, [base for base, _ in terms[0].powers]
    size = abs(coefficient)
    if len(bases) == 1 and bases[0].op == "name" and size < 10 and float(size) in EASY_WEIGHTS:
        return Operand((Product(coefficient) * power_of(HOLE)).expression, bases[0])
    for count, added in (bases, bases[::-1]) if len(bases) == 2 and coefficient == 1 else ():
        if added.op == "name" and _is_count(count, probe) and not _is_count(added, probe):
            return Operand((power_of(count) * power_of(HOLE)).expression, added)
    return None


def with_easy_weights(outer: Wrapped, probe: Probe) -> Wrapped:
    """Scale a sum so that it is positive, and so that most of it can be added on paper."""
    terms = terms_of(outer.core, probe)
    if len(terms) < 2:
        return outer
    scales = [Product(), *(Product(abs(term.coefficient)) for term in terms if term.coefficient)]
    scale = max(
        scales, key=lambda by: sum(bool(plain_addend([term * by**-1], probe)) for term in terms)
    )
    if np.median(probe.values(outer.core)) < 0:
        scale = -scale
    function = inside(outer.function, (scale * power_of(HOLE)).expression)
    return Wrapped(function, total([term * scale**-1 for term in terms]))


def _is_count(node: Expression, probe: Probe) -> bool:
    """Whether it is a small whole input, or one such as ``n - 1``."""
    count, *shift = node.args if is_sum(node) else (node,)
    return (
        count.op == "name"
        and count.name in probe.definition.ranges
        and probe.definition.quantities[count.name].limits.whole
        and all(part.op == "number" and part.number % 1 == 0 for part in shift)
        and bool(np.abs(probe.values(node)).max() <= _MOST_COUNTED)
    )
