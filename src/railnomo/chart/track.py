"""A scale as a ruler meets it: what turns values into points on the page, and points back.

A ``Locus`` is any scale that a ruler can be laid on. A ``Track`` is one along a line, straight or
curved, and so can be read as well. It may come from the geometry or from a PDF's ink.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from railnomo.chart.steps import Shape
from railnomo.definition.expression import Array

EDGE_MM = 0.1


class Locus(Protocol):
    @property
    def shape(self) -> Shape: ...

    def locate(self, values: Sequence[Array]) -> Array:
        """Return the points of these values: one array of them for each of its quantities."""

    def covers(self, values: Sequence[Array]) -> NDArray[np.bool_]:
        """Say which of these values are on it."""


@dataclass(frozen=True)
class Track:
    path_mm: Array
    """The two ends of a straight scale, or many points of a curve. Values rise this way."""
    along_mm: Array
    values: Array
    """Both rise. A turning line has neither."""
    open_ended: bool = False
    """Whether the last value stands for every greater one too."""
    bends: Array | None = None
    """For each interval, how many times its mean spacing it starts with. None: evenly spaced."""

    @property
    def shape(self) -> Shape:
        return "straight" if len(self.path_mm) == 2 else "curve"

    @property
    def graduated(self) -> bool:
        return len(self.values) > 0

    @property
    def start_mm(self) -> Array:
        return np.asarray(self.path_mm[0])

    @property
    def ends_mm(self) -> Array:
        return self.path_mm[[0, -1]]

    @cached_property
    def _pieces(self) -> tuple[Array, Array]:
        """How far along the path each of its points is, and the direction from each to the next."""
        runs = np.diff(self.path_mm, axis=0)
        lengths = np.maximum(np.linalg.norm(runs, axis=1), 1e-12)
        return np.append(0, np.cumsum(lengths)), runs / lengths[:, None]

    @property
    def length_mm(self) -> float:
        return float(self._pieces[0][-1])

    def direction(self, along_mm: ArrayLike = 0.0) -> Array:
        """Return the unit vector in which values rise, at these places."""
        stops, directions = self._pieces
        if len(directions) == 1:
            return np.full((*np.shape(along_mm), 2), directions[0])
        middles = (stops[:-1] + stops[1:]) / 2
        found = np.stack([np.interp(along_mm, middles, part) for part in directions.T], axis=-1)  # type: ignore[arg-type]
        return np.asarray(found / np.linalg.norm(found, axis=-1, keepdims=True))

    def normal(self, side: int, along_mm: ArrayLike = 0.0) -> Array:
        """Return the unit vector to one side: 1 is clockwise, on the page, from its direction."""
        return np.asarray(side * self.direction(along_mm)[..., ::-1] * [-1, 1])

    def regraduated(self, along_mm: Array, values: Array, bends: Array | None = None) -> "Track":
        """Return the same line with other values on it."""
        return replace(self, along_mm=along_mm, values=values, bends=bends)

    def points(self, along_mm: ArrayLike) -> Array:
        stops, directions = self._pieces
        along = np.asarray(along_mm, dtype=np.float64)
        if len(directions) == 1:  # NumPy is slow along an axis of two, so each part goes alone
            found = np.empty((*along.shape, 2))
            for part in (0, 1):
                found[..., part] = self.path_mm[0, part] + along * directions[0, part]
            return found
        piece = np.searchsorted(stops[1:-1], along)
        return np.asarray(
            self.path_mm[piece] + (along - stops[piece])[..., None] * directions[piece]
        )

    def nearest(self, points: Array) -> tuple[Array, Array]:
        """Return how far along the line these points are, and how far from it."""
        stops, directions = self._pieces
        offsets = points[..., None, :] - self.path_mm[:-1]
        into = dot(offsets, directions)
        inside = np.clip(into, 0, np.diff(stops))
        apart = np.hypot(into - inside, cross(directions, offsets))
        piece = apart.argmin(axis=-1)[..., None]
        along = np.take_along_axis(stops[:-1] + into, piece, axis=-1)[..., 0]
        return along, apart.min(axis=-1)

    def place_of(self, values: ArrayLike) -> Array:
        """Return how far along the line these values lie."""
        places = _between(values, self.values, self.along_mm, self.bends)
        return np.minimum(places, self.along_mm[-1]) if self.open_ended else places

    def value_at(self, along_mm: ArrayLike) -> Array:
        undone = None if self.bends is None else 1 / self.bends
        return _between(along_mm, self.along_mm, self.values, undone)

    def locate(self, values: Sequence[Array]) -> Array:
        return self.points(self.place_of(values[0]))

    def covers(self, values: Sequence[Array]) -> NDArray[np.bool_]:
        return self.holds(self.place_of(values[0]))

    def holds(self, along_mm: Array, edge_mm: float = EDGE_MM) -> NDArray[np.bool_]:
        """Whether these places are on the scale, to within the width of a tick."""
        ticked = len(self.values) > 1
        start, end = (self.along_mm[0], self.along_mm[-1]) if ticked else (0, self.length_mm)
        below_end = self.open_ended | (along_mm <= end + edge_mm)
        return np.asarray((along_mm >= start - edge_mm) & below_end)

    def crossing(self, first: Array, second: Array) -> Array:
        """Return how far along a straight scale the ruler through two points crosses it."""
        ruler = second - first
        with np.errstate(all="ignore"):
            return cross(first - self.start_mm, ruler) / cross(self._pieces[1][0], ruler)


def bare_track(path_mm: Array, open_ended: bool = False) -> Track:
    return Track(path_mm, np.empty(0), np.empty(0), open_ended)


def lengths_along(path_mm: Array) -> Array:
    """Return how far along a path each of its points is."""
    return np.append(0, np.cumsum(np.hypot(*np.diff(path_mm, axis=0).T)))


def cross(first: Array, second: Array) -> Array:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def dot(first: Array, second: Array) -> Array:
    return first[..., 0] * second[..., 0] + first[..., 1] * second[..., 1]


def _between(wanted: ArrayLike, xs: Array, ys: Array, bends: Array | None) -> Array:
    """Interpolate by a projective map in each interval, and go straight on past the ends."""
    x = np.asarray(wanted, dtype=np.float64)
    if len(xs) == 1:
        return np.full(x.shape, ys[0])
    at = xs[1:-1].searchsorted(x, side="right")
    x_from, y_from, following = xs.take(at), ys.take(at), at + 1
    share = (x - x_from) / (xs.take(following) - x_from)
    if bends is not None:
        bend, inside = bends[at], np.clip(share, 0, 1)
        beyond = (share - inside) * np.where(share < 0, bend, 1 / bend)
        share = bend * inside / (1 + (bend - 1) * inside) + beyond
    return np.asarray(y_from + share * (ys.take(following) - y_from))
