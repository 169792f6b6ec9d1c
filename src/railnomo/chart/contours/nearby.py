"""Reading where no row or column can: in the tip of a region, or along a narrow one.

The eye then carries the slope on from the contours nearby in the same region. Here a gently bent
surface is fitted to them, which heeds each the less the further off it is.
"""

from collections.abc import Sequence

import numpy as np

from railnomo.chart.contours.field import Region
from railnomo.definition.expression import Array

# Places in one square of this side share a surface, which is fitted to what lies within reach.
_SQUARE_MM, _REACH_MM = 4.0, 30.0
# A point of the ink is true to this, and a slope changes by about itself over this length.
_INK_MM, _BEND_MM = 0.03, 60.0
# A crease changes a slope by about this share of it. The value and the slopes themselves are free.
_CREASE_SHARE, _FREE = 0.5, 1e3
# Points of one contour err together, so a fit is this many times less sure than it seems.
_CAUTION = 3.0


def from_nearby(
    places: Array,
    slopes: Array,
    known: Array,
    regions: Sequence[Region],
    creases_mm: Sequence[Sequence[float]],
) -> tuple[Array, Array]:
    """Return the value at each place, and its doubt.

    ``known`` has rows of x, y and value. ``slopes`` is a rough guess at each place's.
    """
    values, doubts = np.zeros(len(places)), np.full(len(places), np.inf)
    for region in regions:
        if not len(inside := np.flatnonzero(region.holds(places))):
            continue
        own = known[region.holds(known[:, :2])]
        xs, ys = own[:, :2].T.copy()
        squares = (places[inside] // _SQUARE_MM) @ (1, 1e4)
        for square in np.unique(squares):
            chosen = inside[squares == square]
            x, y = places[chosen].mean(axis=0)
            near = own[(xs - x) ** 2 + (ys - y) ** 2 < _REACH_MM**2]
            if len(near) and np.ptp(near[:, 2]) > 0:
                values[chosen], doubts[chosen] = _fitted(
                    places[chosen], float(slopes[chosen].max()), near, creases_mm
                )
    return values, doubts


def _fitted(
    places: Array, slope: float, near: Array, creases_mm: Sequence[Sequence[float]]
) -> tuple[Array, Array]:
    """Least squares, in which each term is scaled to the size that it is likely to have."""
    middle = places.mean(axis=0)
    points = np.vstack([places, near[:, :2]])
    x, y = (points - middle).T
    bends = np.array([x * x, x * y, y * y]) / (2 * _BEND_MM)
    turns = [
        _CREASE_SHARE * np.abs(points[:, part] - crease)
        for part, creases in enumerate(creases_mm)
        for crease in creases
    ]
    terms = np.array([np.full(len(x), _FREE), _FREE * x, _FREE * y, *bends, *turns]).T
    wanted, given = terms[: len(places)], terms[len(places) :]
    noise_mm = _INK_MM + np.hypot(x, y)[len(places) :] ** 3 / (3 * _BEND_MM**2)
    given, rises = given / noise_mm[:, None], (near[:, 2] - near[:, 2].mean()) / noise_mm
    spread = np.linalg.inv(given.T @ given + np.eye(terms.shape[1]))
    weights = spread @ (given.T @ rises)
    slope = max(slope, _FREE * float(np.hypot(*weights[1:3])))
    misfit = np.abs(given @ weights - rises).max()
    doubt_mm = np.sqrt(np.abs((wanted @ spread * wanted).sum(axis=1)))
    return near[:, 2].mean() + wanted @ weights, _CAUTION * max(slope, misfit) * doubt_mm
