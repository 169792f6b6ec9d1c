"""A scale before it has a place on the page, and the round values that it ends on."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from railnomo.chart.steps import Role, Shape
from railnomo.definition.expression import Array, Curve, Expression
from railnomo.definition.model import Quantity, Range
from railnomo.definition.numbers import round_steps

# A scale may grow by this share of its length at each end, to end on a round numeral.
_OVERSHOOT = 0.045
# A range that was found by search may be a hair wider than the round one that it stands for.
_HAIR = 1e-5
# And by this share, to end on a numeral that its author chose.
_TO_CHOSEN = 0.25
# The digits of an end that needs no rounding.
_ROUND_ENOUGH = {"", *"123456789", "12", "14", "15", "16", "25"}


@dataclass(frozen=True)
class Scale:
    """A straight line, a curve or a grid, on which values have their points."""

    id: str
    quantities: tuple[Quantity, ...]
    """Two on a grid, else one."""
    ranges: tuple[Range, ...]
    role: Role
    function: Expression
    """What spaces a straight scale. On a curve or a grid, the quantity itself."""
    shape: Shape = "straight"
    slant: bool = False
    open_ended: bool = False
    """Whether its last value stands for every greater one too."""

    @property
    def quantity(self) -> Quantity:
        return self.quantities[0]

    @property
    def range(self) -> Range:
        return self.ranges[0]

    @property
    def upright(self) -> bool:
        return self.shape == "straight" and not self.slant

    def spacing(self, value: ArrayLike) -> Array:
        return self.function({self.quantity.key: value})

    @property
    def curve(self) -> Curve | None:
        """The function of points whose bends and bands this scale shows, if one spaces it."""
        nodes = (node for node in self.function.walk() if node.curve)
        return next((node.curve for node in nodes if node.args[0].op == "name"), None)


def with_round_ends(scale: Scale, growth: float = 0.0) -> Scale:
    """Widen a scale to round numerals, after ``growth`` times its length at each end."""
    if scale.role == "turning" or scale.range[0] == scale.range[1]:
        return scale
    ranges = []
    for quantity, bounds in zip(scale.quantities, scale.ranges, strict=True):
        spaced = scale.shape == "straight" and not scale.slant
        one = replace(scale, quantities=(quantity,), ranges=(bounds,))
        low, high = (_round_end(one, end, growth, spaced) for end in (0, 1))
        ranges.append((low, bounds[1] if scale.open_ended and scale.curve else high))
    return replace(scale, ranges=tuple(ranges))


def _round_end(scale: Scale, end: int, growth: float, spaced: bool) -> float:
    """Return the roundest value within reach of one end, at which the scale still makes sense."""
    value, other = scale.range[end], scale.range[1 - end]
    sign, limits = (1 if end else -1), scale.quantity.limits
    reach = np.geomspace(1e-7, 1e3 if spaced else max(growth + _OVERSHOOT, 1e-6), 400)
    beyond = value + (value - other) * np.append(0, reach)
    # A quantity that is never negative in its range is not graduated below zero either.
    least = max(limits.least, 0.0) if min(scale.range) >= 0 else limits.least
    beyond = np.clip(beyond, least, limits.most)
    if spaced:
        near, far = scale.spacing([value, other])
        with np.errstate(all="ignore"):
            shares = (scale.spacing(beyond) - near) / (near - far)
    else:
        shares = (beyond - value) / (value - other)
        # A slanting or curved scale may run off to infinity at zero.
        shares = np.where((beyond / value < 0.8) if value else False, np.nan, shares)
    shares = np.where(np.isfinite(shares), shares, -1)
    sound = np.logical_and.accumulate(np.append(True, np.diff(shares) > 0))
    furthest = np.interp(_TO_CHOSEN, shares[sound], beyond[sound])
    for numeral in () if growth else scale.quantity.ticks[::sign]:
        if -_HAIR * abs(value - other) <= sign * (numeral - value) <= sign * (furthest - value):
            return numeral
    first, last = np.interp([growth, growth + _OVERSHOOT], shares[sound], beyond[sound]).tolist()
    if growth and first == last:  # it can grow no further, so it ends a little short of that
        first = float(
            np.interp(max(shares[sound][-1] - _OVERSHOOT, 0), shares[sound], beyond[sound])
        )
    first -= sign * _HAIR * min(abs(value - other), abs(value) or np.inf)
    digits = f"{abs(value):.9e}".partition("e")[0].replace(".", "").rstrip("0")
    if not growth and digits in _ROUND_ENOUGH:
        return float(f"{value:.10g}")
    for step in round_steps(max(abs(first), abs(last)), 1e-13 * abs(value - other)):
        found = float(f"{sign * np.ceil(sign * first / step) * step + 0.0:.13g}")
        if sign * found <= sign * last + 1e-12 * abs(last):
            return found
    return value
