"""Numerical questions about the parts of an equation, answered on a sample of its cases."""

import numpy as np

from railnomo.definition.cases import joined, sample, usual_sample
from railnomo.definition.expression import Array, Expression, Values, name
from railnomo.definition.model import Definition

HOLE = name("□")
"""Stands for the one quantity of a term or a function, until that quantity has a key."""

_CASES = 150
_STEPS = np.linspace(0, 1, 201)


class Probe:
    def __init__(self, definition: Definition) -> None:
        self.definition = definition
        anywhere = sample(definition, _CASES, seed=1)
        usual = usual_sample(definition, _CASES, seed=1)
        self.cases = joined(usual, anywhere)
        self._usual_count = len(next(iter(usual.values()))) or None
        self._values: dict[Expression, Array] = {}
        self._inputs: dict[Expression, frozenset[str]] = {}

    def inputs(self, node: Expression) -> frozenset[str]:
        if (found := self._inputs.get(node)) is None:
            found = self._inputs[node] = frozenset(self.definition.ranges.keys() & node.names)
        return found

    def values(self, node: Expression) -> Array:
        if (found := self._values.get(node)) is None:
            shape = next(iter(self.cases.values())).shape
            found = np.broadcast_to(node({**self.definition.constants, **self.cases}), shape)
            self._values[node] = found
        return found

    def of(self, function: Expression, values: Array) -> Array:
        """Evaluate a function of ``HOLE``."""
        found = function({**self.definition.constants, HOLE.name: values})
        return found if found.shape == values.shape else np.broadcast_to(found, values.shape)

    def along(self, node: Expression) -> Array:
        """Return rising values over all that a scale of an input, or of a part, would show."""
        if node.op == "name":
            low, high = self.definition.ranges[node.name]
            start = self.definition.quantities[node.name].start
            low = max(low, start) if isinstance(start, float) and start < high else low
        else:
            low, high = self.values(node).min(), self.values(node).max()
        return np.asarray(low * (1 - _STEPS) + high * _STEPS)

    def shown(self, node: Expression) -> Array:
        """Return a part's values. One of a single input counts over the whole of its scale."""
        if len(keys := self.inputs(node)) != 1:
            return self.values(node)
        (key,) = keys
        return node({**self.definition.constants, key: self.along(name(key))})

    def sign(self, node: Expression, or_zero: bool = False) -> int:
        """Return 1 or -1 for a part that keeps its sign, and otherwise 0."""
        if HOLE.name in node.names:
            return 0
        values = self.shown(node)
        for sign in (1, -1):
            if (sign * values >= 0).all() if or_zero else (sign * values > 0).all():
                return sign
        return 0

    def turn(self, function: Expression, node: Expression) -> float | None:
        """Return a value of ``node`` where ``function`` of it cannot space a scale, if any."""
        values = self.along(node)
        steps = np.diff(self.of(function, values))
        if any(part.curve for part in function.walk()) and (steps.min() >= 0 or steps.max() <= 0):
            return None  # a curve given by points may be level
        wrong = ~np.isfinite(steps) | ~(steps * np.sign(steps[0]) > 0)
        return float(values[np.argmax(wrong)]) if wrong.any() else None

    def slope(self, function: Expression, node: Expression) -> Array:
        """Return how fast ``function`` changes with ``node`` in each case, unsigned."""
        values = self.values(node)
        step = 1e-6 * (values.mean() - values) + 1e-9 * np.abs(values)
        change = self.of(function, values + step) - self.of(function, values)
        return np.asarray(np.nan_to_num(np.abs(change / step), nan=1.0))

    def changes(self, key: str) -> Array:
        """Return how far each case's result moves when an input takes another case's value."""
        equation = self.definition.equation
        moved: Values = {**self.definition.constants, **self.cases, key: self.cases[key][::-1]}
        changes = np.abs(equation(moved) - self.values(equation))
        return np.where(np.isnan(changes), np.inf, changes)  # it may then break a condition

    def usual_share(self, error: Array, node: Expression) -> float:
        """Return an error's share of a part's value, which nine usual cases in ten are within."""
        shares = np.sort((error / np.abs(self.values(node)))[: self._usual_count])
        return float(np.nan_to_num(shares[int(0.9 * len(shares))], nan=1e6, posinf=1e6))


def line_through(xs: Array, ys: Array) -> tuple[float, float] | None:
    """Return the gain and the offset that turn ``xs`` into ``ys``, if any do."""
    low, high = np.argmin(xs), np.argmax(xs)
    gain = (ys[high] - ys[low]) / (xs[high] - xs[low])
    offset = ys[low] - gain * xs[low]
    fits = np.abs(gain * xs + offset - ys).max() <= 1e-9 * np.ptp(ys)
    return (float(gain), float(offset)) if fits else None


def same(first: Array, second: Array) -> bool:
    return bool((np.abs(first - second) <= 1e-7 * np.ptp(second) + 1e-12 * np.abs(second)).all())
