"""Reading between contours, from nothing but their paths and their values.

Each row and each column of a lattice crosses the contours at places whose values are known. A
polynomial through the nearest of them gives each node a value and a doubt, and a node takes the
row's or the column's value in the measure that it is the less doubtful.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from railnomo.chart.contours.field import Field, judged_slopes, lattice_of
from railnomo.chart.track import cross
from railnomo.definition.expression import Array

# The outermost rows and columns lie this far inside the frame, on which contours end.
_INSIDE_MM = 0.003
# Two crossings nearer than this would magnify the ink's rounding, so one is left out.
_APART_MM = 0.5
_DEGREE = 5
# A polynomial takes the nearer crossing, unless that would bend it this many times as much.
_CREASE = 3.0
# A polynomial's last term can vanish by chance, so its doubt also has this share of the one before,
_EARLIER_TERM = 0.05
# and this share of the slope times a millimetre, at a node 3 mm from both of its crossings.
_FAR_DOUBT = 0.002
# The course of a contour through its numeral is taken from so much of it on either side.
_LEAD_MM = 2.0


@dataclass(frozen=True)
class Contour:
    value: float
    path_mm: Array


Corners = Mapping[tuple[int, int], float]
"""The values printed in a frame's corners, by column and row: 0 is the first and -1 the last."""


@dataclass(frozen=True)
class _Crossings:
    line: NDArray[np.intp]
    place_mm: Array
    value: Array


def bridge(before: Array, after: Array) -> Array:
    """Return the cubic that joins the end of one stroke to the start of the next."""
    start, chord = before[-1], after[0] - before[-1]
    length = float(np.hypot(*chord))
    onwards = chord / length
    leads = [
        path[min(int((np.hypot(*(path - path[0]).T) < _LEAD_MM).sum()), len(path) - 1)]
        for path in (before[::-1], after)
    ]
    known = np.array([leads[0], start, after[0], leads[1]]) - start
    cubic = np.linalg.lstsq(np.vander(known @ onwards), cross(onwards, known), rcond=None)[0]
    along = np.linspace(0, length, 9)[:, None]
    return np.asarray(start + along * onwards + np.polyval(cubic, along) * onwards[::-1] * [-1, 1])


def field_between(
    box_mm: tuple[float, float, float, float], contours: Sequence[Contour], corners: Corners
) -> Field:
    """Fill the frame's tables. There must be contours of two values at least."""
    xs, ys = lattice_of(box_mm)
    starts = np.concatenate([contour.path_mm[:-1] for contour in contours])
    ends = np.concatenate([contour.path_mm[1:] for contour in contours])
    values = np.concatenate([np.full(len(one.path_mm) - 1, one.value) for one in contours])
    levels = np.unique(values)
    rows = _crossings(starts, ends, values, ys)
    columns = _crossings(starts[:, ::-1], ends[:, ::-1], values, xs)

    # The frame's edges are read first. They then end every row and column.
    table = np.full((len(ys), len(xs)), np.nan)
    for corner, value in corners.items():
        table[corner[::-1]] = value
    edge = np.ones(table.shape, dtype=bool)
    edge[1:-1, 1:-1] = False
    for nodes in (edge, ~edge):
        row, column = np.nonzero(nodes)
        across = _along(_ended(rows, xs, table), row, xs[column], levels)
        down = _along(_ended(columns, ys, table.T), column, ys[row], levels)
        table[nodes] = _blended(*across, *down)
    for line in (*table, *table.T) if np.isnan(table).any() else ():
        if (known := np.flatnonzero(~np.isnan(line))).size:
            line[:] = np.interp(np.arange(len(line)), known, line[known])
    table = table - (_bends(table) + _bends(table.T).T) / 16
    return Field(box_mm, table, judged_slopes(xs, ys, table, levels))


def _bends(table: Array) -> Array:
    """Return the second differences down a table, but nothing at a crease or near an edge.

    A straight line between nodes lies inside a bend by an eighth of this. Moving the nodes out by
    half of that halves the error.
    """
    second = np.diff(table, 2, axis=0)
    near = np.array([second[:-2], second[1:-1], second[2:]])
    least = near.min(axis=0).clip(min=0) + near.max(axis=0).clip(max=0)
    return np.pad(least, ((2, 2), (0, 0)))


def _crossings(starts: Array, ends: Array, values: Array, heights: Array) -> _Crossings:
    """Return where these pieces of contours cross the level lines at these heights."""
    heights = heights.clip(heights[0] + _INSIDE_MM, heights[-1] - _INSIDE_MM)
    first, last = np.searchsorted(heights, np.sort([starts[:, 1], ends[:, 1]], axis=0))
    counts = last - first
    piece = np.repeat(np.arange(len(counts)), counts)
    line = first[piece] + np.arange(len(piece)) - (np.cumsum(counts) - counts)[piece]
    (x_from, y_from), (x_to, y_to) = starts[piece].T, ends[piece].T
    places = x_from + (heights[line] - y_from) / (y_to - y_from) * (x_to - x_from)
    order = np.lexsort((places, line))
    line, places = line[order], places[order]
    kept = np.append(True, (np.diff(line) > 0) | (np.diff(places) > _APART_MM))[: len(line)]
    return _Crossings(line[kept], places[kept], values[piece][order][kept])


def _ended(crossings: _Crossings, places: Array, table: Array) -> _Crossings:
    """Add the known values at the two ends of each line, unless a contour crosses close by."""
    parts = [(crossings.line, crossings.place_mm, crossings.value)]
    for end in (0, -1):
        known = ~np.isnan(table[:, end])
        known[crossings.line[np.abs(crossings.place_mm - places[end]) < 2 * _APART_MM]] = False
        parts.append((np.flatnonzero(known), np.full(known.sum(), places[end]), table[known, end]))
    line, place, value = map(np.concatenate, zip(*parts, strict=True))
    order = np.lexsort((place, line))
    return _Crossings(line[order], place[order], value[order])


def _along(
    crossings: _Crossings, line: NDArray[np.intp], place: Array, levels: Array
) -> tuple[Array, Array]:
    """Return the value at these places on these lines, and its doubt.

    Newton's polynomial grows by one crossing at a time, but not on a side that would bend it much
    more, and so keeps to one side of a crease (Harten and others, 1987).
    """
    # Padding lets a polynomial look past either end, where it finds nothing.
    lines = np.pad(crossings.line, _DEGREE + 1, constant_values=(-1, line.max() + 1))
    places, values = (np.pad(part, _DEGREE + 1) for part in (crossings.place_mm, crossings.value))
    differences = [values]
    with np.errstate(all="ignore"):
        for degree in range(1, _DEGREE + 1):
            found = np.diff(differences[-1]) / (places[degree:] - places[:-degree])
            differences.append(np.where(lines[degree:] == lines[:-degree], found, np.nan))
        stride = 2 * place.max() + 1
        first, last = np.searchsorted(lines, line), np.searchsorted(lines, line, "right") - 1
        left = np.searchsorted(lines * stride + places, line * stride + place) - 1
        left = np.maximum(np.minimum(left, last - 1), first)
        low, high, slope = values[left], values[left + 1], differences[1][left]
        slope = np.where(last > first, slope, np.nan)
        value = low + slope * (place - places[left])
        product = (place - places[left]) * (place - places[left + 1])
        between = product <= 0
        interval = np.diff(levels)[np.searchsorted(levels, low).clip(1, len(levels) - 1) - 1]
        far = _FAR_DOUBT * (interval / 6) * (np.abs(product) / 9) ** 1.5 + 1e-9 * interval
        term = earlier = np.abs(product) ** 0.5 * np.maximum(np.abs(slope), interval / 6)
        for degree in range(2, _DEGREE + 1):
            before, after = differences[degree][left - 1], differences[degree][left]
            nearer = place - places[left - 1] < places[left + degree] - place - 1e-6
            favour = np.where(nearer, _CREASE, 1 / _CREASE)
            back = np.isnan(after) | (np.abs(before) < favour * np.abs(after))
            step = np.where(back, before, after) * product
            grows = ~np.isnan(step)
            value = value + np.where(grows, step, 0)
            earlier, term = np.where(grows, term, earlier), np.where(grows, np.abs(step), term)
            left = left - (back & grows)
            product = product * (place - places[np.where(back, left, left + degree)])
            product = np.where(grows, product, np.nan)
    # A polynomial that strays far from its two crossings has met a crease, not a summit.
    doubt = term + _EARLIER_TERM * earlier + far
    held = np.clip(value, np.minimum(low, high), np.maximum(low, high))
    value = np.where(between & (doubt > 0.5 * np.abs(value - held)), held, value)
    return value, np.where(np.isnan(value), np.inf, doubt)


def _blended(across: Array, across_doubt: Array, down: Array, down_doubt: Array) -> Array:
    with np.errstate(all="ignore"):
        share = 1 / (1 + (across_doubt / down_doubt) ** 2)
    return np.asarray(share * np.nan_to_num(across) + (1 - share) * np.nan_to_num(down))
