"""Expressions as flat products and sums, and back again as a person would write them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, reduce

from railnomo.definition.derive.probe import Probe
from railnomo.definition.expression import Expression, apply, number

_ONE = Fraction(1)
_MOST_BITS = 400
"""Of an exact coefficient. A tower of powers would otherwise fill the memory."""
_MOST_EXPANDED = 12
"""Terms. No sheet has the lines for more."""

Powers = tuple[tuple[Expression, Fraction], ...]


@dataclass(frozen=True)
class Product:
    """A coefficient times powers of bases. It is exact, so that 1/3.6 is written as it was."""

    coefficient: Fraction = _ONE
    powers: Powers = ()

    def __mul__(self, other: "Product") -> "Product":
        powers = dict(self.powers)
        for base, power in other.powers:
            powers[base] = powers.get(base, 0) + power
        kept = tuple((base, power) for base, power in powers.items() if power)
        return Product(self.coefficient * other.coefficient, kept)

    def __pow__(self, by: Fraction | int) -> "Product":
        exponent = Fraction(by)
        powers = tuple((base, power * exponent) for base, power in self.powers)
        value = self.coefficient
        bits = max(value.numerator.bit_length(), value.denominator.bit_length())
        if value == 1:
            return Product(_ONE, powers)
        if value and exponent.denominator == 1 and bits * abs(exponent) <= _MOST_BITS:
            return Product(value ** int(exponent), powers)
        return Product(_ONE, ((Product(value).expression, exponent), *powers))

    def __neg__(self) -> "Product":
        return Product(-self.coefficient, self.powers)

    @property
    def kind(self) -> frozenset[tuple[Expression, Fraction]]:
        """What like terms share."""
        return frozenset(self.powers)

    @cached_property
    def expression(self) -> Expression:
        over, under = _as_ratio(abs(self.coefficient))
        top = [number(over)] * (over != 1) + [
            _raised(base, power) for base, power in self.powers if power > 0
        ]
        bottom = [number(under)] * (under != 1) + [
            _raised(base, -power) for base, power in self.powers if power < 0
        ]
        found = _chain("*", top or [number(1)])
        if bottom:
            found = apply("/", found, _chain("*", bottom))
        return apply("negative", found) if self.coefficient < 0 else found


def power_of(base: Expression, power: Fraction | int = 1) -> Product:
    return Product(_ONE, ((base, Fraction(power)),))


def product(factors: Iterable[Product]) -> Product:
    return reduce(Product.__mul__, factors, Product())


def total(terms: Sequence[Product]) -> Expression:
    """Write a sum, starting with a term that is added."""
    first, *rest = sorted(terms, key=lambda term: term.coefficient < 0) or [Product(Fraction(0))]
    found = first.expression
    for term in rest:
        minus = term.coefficient < 0
        found = apply("-" if minus else "+", found, (-term if minus else term).expression)
    return found


def factors_of(node: Expression, probe: Probe) -> Product:
    match node.op:
        case "number" if not node.name and abs(node.number) < float("inf"):
            return Product(Fraction(repr(float(node.number))))
        case "negative":
            return -factors_of(node.args[0], probe)
        case "*" | "/":
            first, second = (factors_of(arg, probe) for arg in node.args)
            return first * (second if node.op == "*" else second**-1)
        case "^" | "sqrt":
            exponent = factors_of(node.args[1], probe) if node.op == "^" else Product(_ONE / 2)
            if exponent.powers:
                return power_of(node)
            inner = factors_of(node.args[0], probe)
            # A root goes into a product only where each factor has one.
            if exponent.coefficient.denominator == 1 or (
                inner.coefficient > 0
                and all(probe.sign(base, or_zero=True) > 0 for base, _ in inner.powers)
            ):
                return inner**exponent.coefficient
            return power_of(node.args[0], exponent.coefficient)
    return power_of(node)


def parted(whole: Product, probe: Probe) -> tuple[Product, Powers]:
    """Return the fixed part of a product, and its powers that vary."""
    fixed = tuple(pair for pair in whole.powers if not probe.inputs(pair[0]))
    varying = tuple(pair for pair in whole.powers if probe.inputs(pair[0]))
    return Product(whole.coefficient, fixed), varying


def terms_of(node: Expression, probe: Probe) -> list[Product]:
    """Flatten a sum. A fixed factor goes into the brackets."""
    if is_sum(node):
        first, second = (terms_of(arg, probe) for arg in node.args)
        return merged([*first, *(second if node.op == "+" else (-term for term in second))])
    whole = factors_of(node, probe)
    fixed, varying = parted(whole, probe)
    if len(varying) == 1 and varying[0][1] == 1 and is_sum(varying[0][0]):
        return [fixed * term for term in terms_of(varying[0][0], probe)]
    return [whole]


def expanded(node: Expression, probe: Probe, fully: bool = False) -> list[Product]:
    """Multiply out the brackets that hold several inputs, or ``fully`` all of them."""
    terms = terms_of(node, probe)
    found = []
    for term in terms:
        pieces = [Product(term.coefficient)]
        for base, power in term.powers:
            varied = len(probe.inputs(base)) > (0 if fully else 1)
            if varied and is_sum(base) and power in (1, 2, 3):
                inner = expanded(base, probe, fully)
                for _ in range(int(power)):
                    pieces = merged([piece * other for piece in pieces for other in inner])
                    if len(pieces) > _MOST_EXPANDED:
                        return terms
            else:
                pieces = [piece * power_of(base, power) for piece in pieces]
        found += pieces
    found = merged(found)
    return found if len(found) <= _MOST_EXPANDED else terms


def merged(terms: Iterable[Product]) -> list[Product]:
    """Add up like terms."""
    found: dict[frozenset[tuple[Expression, Fraction]], Product] = {}
    for term in terms:
        earlier = found.get(term.kind, Product(Fraction(0), term.powers))
        found[term.kind] = Product(earlier.coefficient + term.coefficient, earlier.powers)
    return [term for term in found.values() if term.coefficient]


def is_sum(node: Expression) -> bool:
    return node.op in ("+", "-")


def _chain(op: str, nodes: list[Expression]) -> Expression:
    return reduce(lambda first, second: apply(op, first, second), nodes)


def _raised(base: Expression, power: Fraction) -> Expression:
    if power == _ONE / 2:
        return apply("sqrt", base)
    return base if power == 1 else apply("^", base, Product(power).expression)


def _as_ratio(value: Fraction) -> tuple[float, float]:
    """Return the shortest exact way to write a number: 0.06, 1/3.6 or 59/18."""
    if not value:
        return 0.0, 1.0
    if not 1e-99 < value < 1e99:
        return (0.0 if value < 1 else float("inf")), 1.0
    ways = [(float(value), 1.0), (1.0, float(1 / value))]
    shortest = min(
        ways[:: -1 if value.numerator == 1 else 1], key=lambda way: max(map(_digits, way))
    )
    if max(map(_digits, shortest)) > 12 and max(value.numerator, value.denominator) < 10**8:
        return float(value.numerator), float(value.denominator)
    return shortest


def _digits(value: float) -> int:
    """Count the significant digits, taking up to three as equally short."""
    return max(3, len(repr(value).partition("e")[0].replace(".", "").strip("0")))
