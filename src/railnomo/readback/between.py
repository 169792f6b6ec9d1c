"""Reading between ticks, from nothing but the places and values of the ticks about them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from railnomo.chart.grid import interpolated
from railnomo.definition.expression import Array

_PARTS = 8
_FIT_MM = 0.02
_POWERS = (1 / 4, 1 / 3, 1 / 2, 2 / 3, 3 / 4, 3 / 2, 2, 5 / 2, 3)
# A root is infinitely steep at its start, so its first piece must be a tenth of a millimetre.
_ROOT_PARTS = 64


def bends_of(along: Array, values: Array) -> Array:
    """Fit a projective map through each three ticks, and give each interval its two fits' mean.

    That is exact for even, reciprocal and slanting scales, and very close for logarithmic ones.
    """
    if len(along) < 3:
        return np.ones(1)
    lengths, steps = np.diff(along), np.diff(values)
    slopes = lengths / steps
    across = (lengths[:-1] + lengths[1:]) / (steps[:-1] + steps[1:])
    # The map's slope at the middle tick is the two intervals' slopes' product over `across`.
    from_right, from_left = across / slopes[1:], slopes[:-1] / across
    return np.asarray(np.sqrt(np.r_[from_right, from_left[-1]] * np.r_[from_right[0], from_left]))


def filled_in(along: Array, values: Array) -> tuple[Array, Array]:
    """Add points between the ticks of a scale that is spaced as a square or a cube.

    Such a scale comes to a standstill at zero, which no projective map can follow. It is known
    by a cubic through four ticks foretelling the fifth, where a map through three does not.
    """
    if len(along) < 6:
        return along, values
    (x0, x1, x2, x3), (y0, y1, y2, y3) = (
        [series[index : len(series) - 3 + index] for index in range(4)]
        for series in (values, along)
    )
    ratio = (x1 - x0) * (x3 - x2) / ((x3 - x1) * (x2 - x0)) * (y2 - y0) / (y3 - y2)
    by_map = np.abs((y0 + ratio * y3) / (1 + ratio) - y1).max()
    fours = np.arange(len(along) - 4)[:, None] + np.array([0, 1, 3, 4], dtype=int)
    by_cubic = np.abs(_cubic(values[fours], along[fours], values[2:-2]) - along[2:-2]).max()
    if by_map >= _FIT_MM:
        to_beat_mm = min(by_map, by_cubic)
        if found := _by_place(along, values, to_beat_mm) or _from_an_end(along, values, to_beat_mm):
            return found
    if by_map < max(_FIT_MM, 4 * by_cubic):
        return along, values
    steps = np.arange((len(along) - 1) * _PARTS + 1) / _PARTS
    wanted = np.interp(steps, np.arange(len(along)), values)
    fours = np.clip(steps.astype(int) - 1, 0, len(along) - 4)[:, None] + np.arange(4)
    places = _cubic(values[fours], along[fours], wanted)
    # Where it stands still, the cubic may even step back by a hair.
    places = np.maximum.accumulate(places.clip(along[0], along[-1])) + 1e-7 * steps
    return places, wanted


def _by_place(along: Array, values: Array, to_beat_mm: float) -> tuple[Array, Array] | None:
    """Add points to a scale whose values are smooth in their places, though not the reverse.

    A chance that nears 100% is such a one. Each inner tick must be foretold from the others.
    """
    slopes, inner = np.gradient(values, along), range(1, len(along) - 1)
    for index in inner:
        others = np.delete(along, index), np.delete(values, index)[:, None]
        miss_mm = abs(interpolated(*others, along[index])[0] - values[index]) / slopes[index]
        if not miss_mm < min(to_beat_mm / 4, _FIT_MM):
            return None
    steps = np.arange((len(along) - 1) * _ROOT_PARTS + 1) / _ROOT_PARTS
    places = np.interp(steps, np.arange(len(along)), along)
    found = interpolated(along, values[:, None], places)[:, 0]
    return (places, found) if (np.diff(found) > 0).all() else None


def _from_an_end(along: Array, values: Array, to_beat_mm: float) -> tuple[Array, Array] | None:
    """Add points to a scale that is spaced as a root or a power from one of its ends.

    Measured in that power the scale is smooth, so cubics foretell its ticks far better.
    """
    fours = np.arange(len(along) - 4)[:, None] + np.array([0, 1, 3, 4], dtype=int)

    def miss(way: tuple[int, float]) -> float:
        spacing = np.abs(values - values[way[0]]) ** way[1]
        return float(
            np.abs(_cubic(spacing[fours], along[fours], spacing[2:-2]) - along[2:-2]).max()
        )

    end, power = min(((end, power) for end in (0, -1) for power in _POWERS), key=miss)
    if not 4 * miss((end, power)) < to_beat_mm:
        return None
    spacing = np.abs(values - values[end]) ** power
    steps = np.arange((len(along) - 1) * _ROOT_PARTS + 1) / _ROOT_PARTS
    wanted = np.interp(steps, np.arange(len(along)), spacing)
    fours = np.clip(steps.astype(int) - 1, 0, len(along) - 4)[:, None] + np.arange(4)
    places = np.maximum.accumulate(_cubic(spacing[fours], along[fours], wanted)) + 1e-7 * steps
    return places, values[end] + (1 if end == 0 else -1) * wanted ** (1 / power)


def _cubic(xs: Array, ys: Array, wanted: Array) -> Array:
    """Return, for each row of four points, Lagrange's cubic through them at one more ``x``."""
    own = np.eye(4, dtype=bool)
    factors = (wanted[:, None, None] - xs[:, None]) / np.where(own, 1, xs[..., None] - xs[:, None])
    return np.asarray((np.where(own, 1, factors).prod(axis=2) * ys).sum(axis=1))


def subdivided(values: Array, points: Array, parts: int) -> tuple[Array, Array]:
    """Add values and their points between these, along a curve or across a grid.

    ``points`` has a row for each value.
    """
    wanted = np.interp(np.arange((len(values) - 1) * parts + 1) / parts, range(len(values)), values)
    known = np.arange(len(wanted)) % parts == 0
    found = completed(spacings_of(wanted), known, points.reshape(len(values), -1))
    return wanted, found.reshape(len(wanted), *points.shape[1:])


def spacings_of(values: Array) -> list[Array]:
    """Return the values, and their logarithms and reciprocals if they have them."""
    if values[0] * values[-1] <= 0:
        return [values]
    return [values, np.sign(values) * np.log(np.abs(values)), -1 / values]


def completed(spacings: Sequence[Array], known: NDArray[np.bool_], points: Array) -> Array:
    """Return all the points of a line, given those that are known.

    They follow polynomials in whichever spacing best foretells each known point from the others.
    """

    def miss(spacing: Array) -> float:
        # Every second point is foretold at once, and then the rest.
        worst = 0.0
        for first in (1, 2):
            kept = np.ones(len(points), dtype=bool)
            kept[first:-1:2] = False
            guesses = interpolated(spacing[kept], points[kept], spacing)
            worst = max(worst, float(np.abs(guesses - points).max()))
        return round(worst, 3)

    best = min(spacings, key=lambda spacing: miss(spacing[known]))
    return interpolated(best[known], points, best)
