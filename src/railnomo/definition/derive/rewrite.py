"""Other ways to write a part of an equation, one of which may separate better."""

from collections.abc import Iterator
from fractions import Fraction

from railnomo.definition.derive.algebra import (
    Product,
    expanded,
    factors_of,
    is_sum,
    merged,
    parted,
    power_of,
    product,
    terms_of,
    total,
)
from railnomo.definition.derive.linear import linear_forms
from railnomo.definition.derive.probe import Probe, line_through
from railnomo.definition.expression import Expression, apply, number


def rewritings(node: Expression, probe: Probe) -> list[Expression]:
    terms = expanded(node, probe)
    found = [
        *_factored(terms_of(node, probe), probe),
        *([total(terms), *_factored(terms, probe)] if len(terms) > 1 else []),
        *_inverted(node, probe),
        *_hidden_products(node, probe),
        _split_functions(node, probe),
    ]
    return [other for other in dict.fromkeys(found) if other != node]


def _hidden_products(node: Expression, probe: Probe) -> Iterator[Expression]:
    """x y + 2 x + 3 y is (x + 3) (y + 2) - 6."""
    for linear in linear_forms(node, probe):
        if linear.plus.names and set(linear.plus.names + linear.times.names) - probe.inputs(node):
            continue  # the numbers found below would hold for one value of a constant only
        if line := line_through(probe.values(linear.times), probe.values(linear.plus)):
            gain, offset = (number(float(f"{value:.12g}")) for value in line)
            yield apply("+", apply("*", apply("+", linear.term, gain), linear.times), offset)


def _factored(terms: list[Product], probe: Probe) -> Iterator[Expression]:
    """For each base that several terms have, take out all that those terms share."""
    for base in dict.fromkeys(base for term in terms for base, _ in parted(term, probe)[1]):
        holders = [term for term in terms if base in dict(term.powers)]
        if len(holders) < 2:
            continue
        shared = Product()
        for other, _ in holders[0].powers:
            powers = [dict(term.powers).get(other, Fraction(0)) for term in holders]
            if min(powers) > 0 or max(powers) < 0:
                shared *= power_of(other, min(powers, key=abs))
        if shared.powers:
            bracket = total([term * shared**-1 for term in holders])
            yield total(
                [shared * power_of(bracket), *(term for term in terms if term not in holders)]
            )


def _inverted(node: Expression, probe: Probe) -> Iterator[Expression]:
    """a b / (a + b) is 1 / (1/a + 1/b), and (a - b) / (a + b) is 1 - 2 / (a/b + 1).

    The inverted sum is also factored: k p / (k p + 1 - p) is 1 / (1 + (1/p - 1) / k).
    """
    whole = factors_of(node, probe)
    for base, power in whole.powers:
        if power != -1 or not is_sum(base) or len(probe.inputs(base)) < 2:
            continue
        above = expanded((whole * power_of(base)).expression, probe)
        below = expanded(base, probe)
        wholes = [Fraction(0)] + [
            top.coefficient / bottom.coefficient
            for top in above
            for bottom in below
            if top.kind == bottom.kind
        ]
        for share in dict.fromkeys(wholes):
            rest = merged([*above, *(Product(-share) * term for term in below)])
            if len(rest) == 1:
                terms = [term * rest[0] ** -1 for term in below]
                for inverse in (total(terms), *_factored(terms, probe)):
                    yield total(merged([Product(share), power_of(inverse, -1)]))


def _split_functions(node: Expression, probe: Probe) -> Expression:
    """Open exp(a + b) into factors, and log(a b) into terms."""
    terms = []
    for term in terms_of(node, probe):
        fixed, varying = parted(term, probe)
        if len(varying) == 1 and varying[0][0].op in ("log", "log10") and varying[0][1] == 1:
            logarithm = varying[0][0]
            scale, powers = parted(factors_of(logarithm.args[0], probe), probe)
            powers += ((scale.expression, Fraction(1)),) * (scale != Product())
            if all(probe.sign(base) > 0 for base, _ in powers):
                terms += [
                    fixed * Product(power) * power_of(apply(logarithm.op, base))
                    for base, power in powers
                ]
                continue
        terms.append(fixed * product(_opened(base, probe) ** power for base, power in varying))
    return total(terms)


def _opened(base: Expression, probe: Probe) -> Product:
    if base.op != "exp" or len(probe.inputs(base)) < 2:
        return power_of(base)
    return product(
        power_of(apply("exp", term.expression)) for term in terms_of(base.args[0], probe)
    )
