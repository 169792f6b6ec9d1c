"""A scale before it has a place on the page, and the round values that it ends on."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from railnomo.chart.steps import Role, Shape
from railnomo.definition.expression import Array, Curve, Expression
from railnomo.definition.model import Quantity, Range
from railnomo.definition.numbers import round_steps

# A range that was found by search may be a hair wider than the round one that it stands for.
_HAIR = 1e-5
# The figures of a round end, and of one that will do, such as a day's 24 hours.
_ROUND = {"", *"123456789", "12", "14", "15", "16", "25"}
_FAIR = {"18", "22", "24", "26", "28", "32", "35", "45", "55", "65", "75", "85", "95"}
# The share of its length that a scale may grow by at each end, for such figures or for any.
_OVERSHOOTS = ((0.05, _ROUND), (0.08, _ROUND | _FAIR), (0.045, None))
# A slanting scale takes no room from the others, so it may go further for a round end.
_SLANT_OVERSHOOTS = (*_OVERSHOOTS[:2], (0.2, _ROUND | _FAIR), *_OVERSHOOTS[2:])
# The share that it may grow by to end on a numeral that its author chose.
_TO_CHOSEN = 0.25
# The least share of its value that the end of a slanting scale, a curve or a grid is rounded to.
_TOWARDS_ZERO = {"straight": 0.75, "curve": 0.75, "contours": 0.75, "grid": 0.9}
# An end within this share of a scale's length from zero, about a millimetre, goes to zero.
_BESIDE_ZERO = 0.005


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
    given: bool = False
    """Whether its quantity is one of the chart's inputs, rather than the total of a sum."""
    needed: Range | None = None
    """The values that it must have, where its range has been widened to round ends."""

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


def with_round_ends(scale: Scale) -> Scale:
    """Widen a scale to round numerals."""
    if scale.role == "turning" or scale.range[0] == scale.range[1]:
        return scale
    ranges = []
    for quantity, bounds in zip(scale.quantities, scale.ranges, strict=True):
        spaced = scale.shape == "straight" and not scale.slant
        one = replace(scale, quantities=(quantity,), ranges=(bounds,))
        low, high = (_round_end(one, end, spaced) for end in (0, 1))
        ranges.append((low, bounds[1] if scale.open_ended and scale.curve else high))
    return replace(scale, ranges=tuple(ranges), needed=scale.range)


def _round_end(scale: Scale, end: int, spaced: bool) -> float:
    """Return the roundest value within reach of one end, at which the scale still makes sense."""
    value, other = scale.range[end], scale.range[1 - end]
    sign, (shares, beyond) = 1 if end else -1, _extended(scale, end, spaced)
    furthest = np.interp(_TO_CHOSEN, shares, beyond)
    for numeral in scale.quantity.ticks[::sign]:
        if -_HAIR * abs(value - other) <= sign * (numeral - value) <= sign * (furthest - value):
            return numeral
    if _is_beside_zero(scale, value):
        return 0.0
    if _figures(value) in (_ROUND | _FAIR if scale.given else _ROUND):
        return float(f"{value:.10g}")
    first = float(np.interp(0.0, shares, beyond))
    first -= sign * _HAIR * min(abs(value - other), abs(value) or np.inf)
    steps = round_steps(10 * max(abs(first), abs(other)), 1e-13 * abs(value - other))
    ends = [float(f"{sign * np.ceil(sign * first / step) * step + 0.0:.13g}") for step in steps]
    for overshoot, wanted in _SLANT_OVERSHOOTS if scale.slant else _OVERSHOOTS:
        last = float(np.interp(overshoot, shares, beyond))
        for found in ends:
            within = sign * found <= sign * last + 1e-12 * abs(last)
            if within and (wanted is None or _figures(found) in wanted):
                return found
    return value


def _is_beside_zero(scale: Scale, value: float) -> bool:
    """Whether an end is too near zero to have a tick of its own, as 0.01 is on a plain 0 to 10."""
    (low, high), limits = scale.range, scale.quantity.limits
    if low * high <= 0 or abs(value) > min(abs(low), abs(high)):
        return False
    if scale.shape != "straight" or scale.curve or not limits.least <= 0 <= limits.most:
        return False
    zero, end, first, last = scale.spacing([0, value, low, high])
    return bool(abs(end - zero) < _BESIDE_ZERO * abs(last - first))


def _figures(value: float) -> str:
    return f"{abs(value):.9e}".partition("e")[0].replace(".", "").rstrip("0")


def _extended(scale: Scale, end: int, spaced: bool) -> tuple[Array, Array]:
    """Follow a scale past one end. Return how far, in its own lengths, and the values there."""
    value, other = scale.range[end], scale.range[1 - end]
    beyond = value + (value - other) * np.append(0, np.geomspace(1e-9, 1e4, 400))
    # A quantity that is never negative in its range is not graduated below zero either.
    limits = scale.quantity.limits
    beyond = np.clip(
        beyond, max(limits.least, 0.0) if min(scale.range) >= 0 else limits.least, limits.most
    )
    if scale.curve:  # before its first point a curve is level, and would give the scale no length
        beyond = np.maximum(beyond, min(scale.curve.xs[0], scale.range[0]))
    with np.errstate(all="ignore"):
        if spaced:
            near, far = scale.spacing([value, other])
            shares = (scale.spacing(beyond) - near) / (near - far)
        else:  # a slanting or curved scale may run off to infinity at zero
            least = _TOWARDS_ZERO[scale.shape]
            shares = np.where(beyond / value < least, np.nan, (beyond - value) / (value - other))
    shares = np.append(0, np.where(np.isfinite(shares[1:]), shares[1:], -1))
    sound = np.logical_and.accumulate(np.append(True, np.diff(shares) >= 0))
    return shares[sound], beyond[sound]
