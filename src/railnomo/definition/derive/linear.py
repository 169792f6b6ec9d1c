"""A part of an equation as ``term * times + plus``: one ruler line on a curve or a grid."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from railnomo.definition.derive.algebra import Product, expanded, parted, total
from railnomo.definition.derive.probe import Probe, line_through
from railnomo.definition.derive.recipe import Kind
from railnomo.definition.expression import Expression, Values, name
from railnomo.definition.soundness import doubles_back


@dataclass(frozen=True)
class Linear:
    """A part as ``term * times + plus``, where the last two have none of the first's inputs."""

    term: Expression
    times: Expression
    plus: Expression


def linear_forms(node: Expression, probe: Probe) -> Iterator[Linear]:
    """Yield each way to leave one or two inputs in ``times`` and ``plus``, neither one fixed."""
    inputs = sorted(probe.inputs(node))
    sums = dict.fromkeys(tuple(expanded(node, probe, fully)) for fully in (False, True))
    has_constants = any(parted(term, probe)[0].powers for terms in sums for term in terms)
    for count in range(1, min(3, len(inputs))):
        for bent in combinations(inputs, count):
            ways = (
                _collected(terms, frozenset(bent), fixed_in_term, probe)
                for terms in sums
                for fixed_in_term in (False, True)[: 1 + has_constants]
            )
            linear = next(filter(None, ways), None)
            if linear and probe.inputs(linear.times) and probe.inputs(linear.plus):
                yield linear


def _collected(
    terms: tuple[Product, ...], bent: frozenset[str], fixed_in_term: bool, probe: Probe
) -> Linear | None:
    plus: list[Product] = []
    by_times: dict[object, tuple[Product, list[Product]]] = {}
    for term in terms:
        fixed, varying = parted(term, probe)
        straight = tuple(pair for pair in varying if not probe.inputs(pair[0]) <= bent)
        if any(probe.inputs(base) & bent for base, _ in straight):
            return None
        if not straight:
            plus.append(term)
            continue
        own = Product(term.coefficient, (fixed.powers if fixed_in_term else ()) + straight)
        times = Product(powers=tuple(pair for pair in term.powers if pair not in own.powers))
        by_times.setdefault(times.kind, (times, []))[1].append(own)
    if not by_times or not plus:
        return None
    # Every multiplier must stand before the same sum, but for a number.
    shapes, multipliers = [], []
    lead = next(iter(by_times.values()))[1][0].kind
    for times, owns in by_times.values():
        scale = next((own.coefficient for own in owns if own.kind == lead), None)
        if scale is None:
            return None
        shapes.append([own * Product(1 / scale) for own in owns])
        multipliers.append(Product(scale) * times)
    if len({frozenset((own.coefficient, own.kind) for own in shape) for shape in shapes}) > 1:
        return None
    return Linear(total(shapes[0]), total(multipliers), total(plus))


def shape_of(linear: Linear, probe: Probe) -> Kind | None:
    """Return "curve" or "grid", or None where the points make neither."""
    keys = sorted(probe.inputs(linear.times) | probe.inputs(linear.plus))
    axes = np.meshgrid(*(probe.along(name(key))[::10] for key in keys), indexing="ij")
    values: Values = {**probe.definition.constants, **dict(zip(keys, axes, strict=True))}
    times, plus = (part(values) + 0 * axes[0] for part in (linear.times, linear.plus))
    if not np.isfinite(times + plus).all() or not np.ptp(times):
        return None
    if times.min() < 0 < times.max():
        return None  # the points would leave the strip between the two straight scales
    if line_through(times.ravel(), plus.ravel()) or doubles_back(times, plus):
        return None
    if len(keys) == 1:
        return "curve"
    # A grid's cells must have an area, which they lack where both depend on one combination.
    step = 1e-6 * (axes[0].mean() - axes[0]), 1e-6 * (axes[1].mean() - axes[1])
    moved: list[Values] = [
        {**values, key: values[key] + by} for key, by in zip(keys, step, strict=True)
    ]
    first, second = ([linear.times(cases) - times, linear.plus(cases) - plus] for cases in moved)
    one, other = first[0] * second[1], first[1] * second[0]
    return "grid" if (np.abs(one - other) > 1e-3 * np.abs(one + other)).mean() > 0.5 else None
