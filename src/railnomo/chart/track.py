"""A straight scale as a ruler meets it: a line, and a table of values along it."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from railnomo.definition.expression import Array

EDGE_MM = 0.1


@dataclass(frozen=True)
class Track:
    start_mm: Array
    direction: Array
    """A unit vector. Values rise this way."""
    length_mm: float
    along_mm: Array
    values: Array
    """Both rise. A turning line has neither."""
    open_ended: bool = False
    """Whether the last value stands for every greater one too."""
    bends: Array | None = None
    """For each interval, how many times its mean spacing it starts with. None: evenly spaced."""

    @property
    def graduated(self) -> bool:
        return len(self.values) > 0

    @property
    def ends_mm(self) -> Array:
        return self.points(np.array([0, self.length_mm]))

    def normal(self, side: int) -> Array:
        """Return the unit vector to one side: 1 is clockwise, on the page, from its direction."""
        return np.array([-side * self.direction[1], side * self.direction[0]])

    def regraduated(self, along_mm: Array, values: Array) -> "Track":
        """Return the same line with other values on it."""
        return replace(self, along_mm=along_mm, values=values, bends=None)

    def points(self, along_mm: Array) -> Array:
        return self.start_mm + along_mm[..., None] * self.direction

    def place_of(self, values: ArrayLike) -> Array:
        """Return how far along the line these values lie."""
        places = _between(values, self.values, self.along_mm, self.bends)
        return np.minimum(places, self.along_mm[-1]) if self.open_ended else places

    def value_at(self, along_mm: ArrayLike) -> Array:
        undone = None if self.bends is None else 1 / self.bends
        return _between(along_mm, self.along_mm, self.values, undone)

    def holds(self, along_mm: Array, edge_mm: float = EDGE_MM) -> NDArray[np.bool_]:
        """Whether these places are on the scale, to within the width of a tick."""
        start, end = self.along_mm[[0, -1]] if len(self.values) > 1 else (0, self.length_mm)
        return np.asarray((along_mm >= start - edge_mm) & (along_mm <= end + edge_mm))

    def crossing(self, first: Array, second: Array) -> Array:
        """Return how far along this line the ruler through two points crosses it."""
        ruler = second - first
        with np.errstate(all="ignore"):
            return cross(first - self.start_mm, ruler) / cross(self.direction, ruler)


def cross(first: Array, second: Array) -> Array:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def _between(wanted: ArrayLike, xs: Array, ys: Array, bends: Array | None) -> Array:
    """Interpolate by a projective map in each interval, and go straight on past the ends."""
    x = np.asarray(wanted, dtype=np.float64)
    if len(xs) == 1:
        return np.full(x.shape, ys[0])
    at = np.searchsorted(xs[1:-1], x, side="right")
    share = (x - xs[at]) / (xs[at + 1] - xs[at])
    if bends is not None:
        bend, inside = bends[at], np.clip(share, 0, 1)
        beyond = (share - inside) * np.where(share < 0, bend, 1 / bend)
        share = bend * inside / (1 + (bend - 1) * inside) + beyond
    return np.asarray(ys[at] + share * (ys[at + 1] - ys[at]))
