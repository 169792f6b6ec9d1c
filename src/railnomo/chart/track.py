"""A straight scale as a ruler meets it: a line, and a table of values along it."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from railnomo.chart.expression import Array

_EDGE_MM = 0.1


@dataclass(frozen=True)
class Track:
    start_mm: Array
    direction: Array
    """A unit vector. Values rise this way."""
    length_mm: float
    along_mm: Array
    values: Array
    """Both rise, finely enough to interpolate between. A turning line has neither."""
    open_ended: bool = False
    """Whether the last value stands for every greater one too."""

    @property
    def graduated(self) -> bool:
        return len(self.values) > 0

    def regraduated(self, along_mm: Array, values: Array) -> "Track":
        """Return the same line with other values on it."""
        return replace(self, along_mm=along_mm, values=values)

    def points(self, along_mm: Array) -> Array:
        return self.start_mm + along_mm[..., None] * self.direction

    def place_of(self, values: ArrayLike) -> Array:
        """Return how far along the line these values lie."""
        places = _extended(np.asarray(values, dtype=np.float64), self.values, self.along_mm)
        return np.minimum(places, self.along_mm[-1]) if self.open_ended else places

    def value_at(self, along_mm: ArrayLike) -> Array:
        return _extended(np.asarray(along_mm, dtype=np.float64), self.along_mm, self.values)

    def holds(self, along_mm: Array) -> NDArray[np.bool_]:
        """Whether these places are on the scale, to within the width of a tick."""
        start, end = self.along_mm[[0, -1]] if len(self.values) > 1 else (0, self.length_mm)
        return np.asarray((along_mm >= start - _EDGE_MM) & (along_mm <= end + _EDGE_MM))

    def crossing(self, first: Array, second: Array) -> Array:
        """Return how far along this line the ruler through two points crosses it."""
        ruler = second - first
        with np.errstate(all="ignore"):
            return cross(first - self.start_mm, ruler) / cross(self.direction, ruler)


def cross(first: Array, second: Array) -> Array:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def _extended(x: Array, xs: Array, ys: Array) -> Array:
    """Interpolate, and go straight on past the ends."""
    if len(xs) == 1:
        return np.full(x.shape, ys[0])
    below = np.minimum(x - xs[0], 0) * (ys[1] - ys[0]) / (xs[1] - xs[0])
    above = np.maximum(x - xs[-1], 0) * (ys[-1] - ys[-2]) / (xs[-1] - xs[-2])
    return np.asarray(np.interp(x, xs, ys) + below + above)
