"""The functions wrapped around a part of an equation, which a scale's spacing takes care of."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from railnomo.definition.derive.algebra import (
    Product,
    factors_of,
    is_sum,
    parted,
    power_of,
    terms_of,
    total,
)
from railnomo.definition.derive.probe import HOLE, Probe, same
from railnomo.definition.expression import Expression, apply, number, solved

_PI = Expression("number", number=math.pi, name="π")


@dataclass(frozen=True)
class Wrapped:
    """A part, as ``function`` of its ``core``."""

    function: Expression
    core: Expression


def inside(function: Expression, inner: Expression) -> Expression:
    return function.replacing({HOLE.name: inner})


def unwrapped(node: Expression, probe: Probe) -> Wrapped:
    """Take off every outer function that only rises or only falls."""
    found = Wrapped(HOLE, node)
    for layer in _layers(node, probe):
        if probe.turn(layer.function, layer.core) is not None:
            break
        found = Wrapped(inside(found.function, layer.function), layer.core)
    return found


def undone(node: Expression, probe: Probe) -> Wrapped:
    """Take off every outer function that can be undone. ``function`` gives the core of the part."""
    found = Wrapped(HOLE, node)
    for layer in _layers(node, probe):
        outer, inner = probe.values(found.core), probe.values(layer.core)
        inverses = _inverses(layer, probe) if probe.turn(layer.function, layer.core) is None else ()
        inverse = next((way for way in inverses if same(probe.of(way, outer), inner)), None)
        if inverse is None:
            break
        found = Wrapped(inside(inverse, found.function), layer.core)
    return found


def outermost(node: Expression, probe: Probe) -> Wrapped | None:
    """Return the outer function of a part with several inputs, if it has one."""
    if is_sum(node):
        terms = terms_of(node, probe)
        varying = [term for term in terms if parted(term, probe)[1]]
        fixed = [term for term in terms if term not in varying]
        if not varying or not (fixed or len(varying) == 1):
            return None
        return Wrapped(total([power_of(HOLE), *fixed]), total(varying))
    factor, powers = parted(factors_of(node, probe), probe)
    if not powers:
        return None
    if factor != Product():
        return Wrapped((factor * power_of(HOLE)).expression, Product(powers=powers).expression)
    if len(powers) > 1:
        return None
    ((base, power),) = powers
    if power != 1 or base != node:
        return Wrapped(power_of(HOLE, power).expression, base)
    holders = [arg for arg in node.args if probe.inputs(arg)]
    if len(holders) == 2:  # a ^ b is exp(b log a)
        lower, upper = holders
        core = apply("*", upper, apply("log", lower))
        return Wrapped(apply("exp", HOLE), core) if probe.sign(lower) > 0 else None
    args = tuple(HOLE if probe.inputs(arg) else arg for arg in node.args)
    return Wrapped(Expression(node.op, args, name=node.name, curve=node.curve), holders[0])


def tidied(node: Expression, probe: Probe) -> Expression:
    """Cancel what wrapping and unwrapping leave behind, such as log(exp(x)) and --x."""
    if not node.args:
        return node
    args = tuple(tidied(arg, probe) for arg in node.args)
    if (node.op, args[0].op) in (("log", "exp"), ("exp", "log")):
        return args[0].args[0]
    if node.op == "log" and args[0].op == "/" and args[0].args[0] == number(1):
        return apply("negative", apply("log", args[0].args[1]))
    node = Expression(node.op, args, name=node.name, curve=node.curve)
    if is_sum(node) or (node.op == "negative" and is_sum(args[0])):
        return total(_flat(node, probe))
    return factors_of(node, probe).expression if node.op in ("*", "/", "negative") else node


def _flat(node: Expression, probe: Probe) -> list[Product]:
    if is_sum(node):
        first, second = (_flat(arg, probe) for arg in node.args)
        return first + (second if node.op == "+" else [-term for term in second])
    if node.op == "negative":
        return [-term for term in _flat(node.args[0], probe)]
    return [factors_of(node, probe)]


def _layers(node: Expression, probe: Probe) -> Iterator[Wrapped]:
    while len(probe.inputs(node)) > 1 and (layer := outermost(node, probe)):
        yield layer
        node = layer.core


def _inverses(layer: Wrapped, probe: Probe) -> Iterator[Expression]:
    """Yield the inverse on each branch that the core might lie on."""
    op, negated = layer.function.op, apply("negative", HOLE)
    if op in ("curve", "sign"):
        return
    inverse = HOLE if op == "abs" else solved(layer.function, HOLE, HOLE.name)
    yield inverse
    yield apply("negative", inverse)
    yield apply("negative", inside(inverse, negated))
    if op in ("sin", "cos", "tan"):
        turns = round(float(probe.values(layer.core).mean()) / math.pi)
        for count in (turns, turns - 1, turns + 1):
            for sign in "+-":
                yield apply(sign, apply("*", number(count), _PI), inverse)
