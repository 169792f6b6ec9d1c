"""The value at a place on a line, from those at which contours cross that line."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from railnomo.chart.ticks import LONGEST_BARE_MM
from railnomo.definition.expression import Array

APART_MM = 0.5
"""Two crossings nearer than this would magnify the ink's rounding, so one is left out."""
# The outermost lines lie this share of a step inside the frame, on which contours end.
_INSIDE = 0.003
# More than any place on a line, so that a line and a place make one number that sorts as they do.
_STRIDE_MM = 4096.0
# Further than this from any crossing, a reading passes none of the chart's other values. Nearer,
# a corner's value or a region's name may hide their contours.
_OUT_OF_SIGHT_MM = 14.0
_DEGREE = 5
# A polynomial takes the nearer crossing, unless that would bend it this many times as much.
_CREASE = 3.0
# A polynomial's last term can vanish by chance, so its doubt also has this share of the one before,
_EARLIER_TERM = 0.05
# and this share of the slope times a millimetre, at a node 3 mm from both of its crossings.
_FAR_DOUBT = 0.002


@dataclass(frozen=True)
class Crossings:
    """In order of their lines, and along each."""

    line: NDArray[np.intp]
    place_mm: Array
    value: Array

    @property
    def keys(self) -> Array:
        return np.asarray(self.line * _STRIDE_MM + self.place_mm)

    def stretch(self, line: NDArray[np.intp], place_mm: Array) -> NDArray[np.intp]:
        """Number the stretches into which these crossings cut all the lines."""
        return line + np.searchsorted(self.keys, line * _STRIDE_MM + place_mm)

    def nearest(self, line: NDArray[np.intp], place_mm: Array) -> NDArray[np.intp]:
        keys = self.keys
        return np.searchsorted((keys[:-1] + keys[1:]) / 2, line * _STRIDE_MM + place_mm)

    def surround(self, line: NDArray[np.intp], place_mm: Array) -> NDArray[np.bool_]:
        """Say which places have a crossing on each side."""
        after = np.searchsorted(self.keys, line * _STRIDE_MM + place_mm)
        lines = np.pad(self.line, 1, constant_values=-1)
        return np.asarray((lines[after] == line) & (lines[after + 1] == line))

    def with_known(self, line: NDArray[np.intp], place_mm: Array, value: Array) -> "Crossings":
        """Add places whose values are known, unless a contour crosses close by."""
        before, after = (self.stretch(line, place_mm + way * APART_MM) for way in (-2, 2))
        clear = before == after
        return self.joined(line[clear], place_mm[clear], value[clear])

    def joined(self, line: NDArray[np.intp], place_mm: Array, value: Array) -> "Crossings":
        lines, places = np.append(self.line, line), np.append(self.place_mm, place_mm)
        values = np.append(self.value, value)
        order = np.lexsort((places, lines))
        return Crossings(lines[order], places[order], values[order])


@dataclass(frozen=True)
class Scan:
    """Parallel lines through all the nodes of a lattice."""

    xs: Array
    ys: Array
    step: tuple[int, int]
    """The columns and rows from a node to the next on its line."""

    def _at(self, columns: Array, rows: Array) -> tuple[Array, Array]:
        pitch = np.array(self.step) * np.array([self.xs[1] - self.xs[0], self.ys[1] - self.ys[0]])
        line = columns * abs(self.step[1]) + rows * self.step[0]
        return line, (columns if self.step[0] else rows) * np.hypot(*pitch)

    def of_nodes(self, chosen: NDArray[np.bool_]) -> tuple[NDArray[np.intp], Array]:
        """Return the line that each chosen node is on, and its place there."""
        rows, columns = np.array(np.nonzero(chosen), dtype=np.float64)
        line, place = self._at(columns, rows)
        return line.astype(np.intp), place

    def crossings(self, paths: Sequence[Array], values: Sequence[float]) -> Crossings:
        points = np.concatenate([np.empty((0, 2)), *paths])
        owners = np.repeat(np.arange(len(paths)), np.array([len(path) for path in paths], int))
        counted = [
            (points[:, part] - nodes[0]) / (nodes[1] - nodes[0])
            for part, nodes in enumerate((self.xs, self.ys))
        ]
        across, places = self._at(*counted)
        count = (len(self.xs) - 1) * abs(self.step[1]) + (len(self.ys) - 1) * self.step[0]
        heights = np.arange(count + 1.0).clip(_INSIDE, count - _INSIDE)
        first, last = np.searchsorted(heights, np.sort([across[:-1], across[1:]], axis=0))
        counts = (last - first) * (owners[:-1] == owners[1:])
        piece = np.repeat(np.arange(len(counts)), counts)
        line = first[piece] + np.arange(len(piece)) - (np.cumsum(counts) - counts)[piece]
        share = (heights[line] - across[piece]) / (across[piece + 1] - across[piece])
        place = places[piece] + share * (places[piece + 1] - places[piece])
        order = np.lexsort((place, line))
        line, place, value = line[order], place[order], np.array(values)[owners[piece[order]]]
        kept = np.diff(line * _STRIDE_MM + place, prepend=-np.inf) > APART_MM
        return Crossings(line[kept], place[kept], value[kept])


def along(
    crossings: Crossings, line: NDArray[np.intp], place: Array, levels: Array
) -> tuple[Array, Array]:
    """Return the value at these places on these lines, and its doubt.

    Newton's polynomial grows by one crossing at a time, but not on a side that would bend it much
    more, and so keeps to one side of a crease (Harten and others, 1987).
    """
    if not len(crossings.line) or not len(line):
        return np.full(len(line), np.nan), np.full(len(line), np.inf)
    # Padding lets a polynomial look past either end, where it finds nothing.
    lines = np.pad(
        crossings.line, _DEGREE + 1, constant_values=(-1, max(line.max(), crossings.line.max()) + 1)
    )
    places, values = (np.pad(part, _DEGREE + 1) for part in (crossings.place_mm, crossings.value))
    differences = [values]
    with np.errstate(all="ignore"):
        for degree in range(1, _DEGREE + 1):
            found = np.diff(differences[-1]) / (places[degree:] - places[:-degree])
            differences.append(np.where(lines[degree:] == lines[:-degree], found, np.nan))
        first, last = np.searchsorted(lines, line), np.searchsorted(lines, line, "right") - 1
        left = np.searchsorted(lines * _STRIDE_MM + places, line * _STRIDE_MM + place) - 1
        left = np.maximum(np.minimum(left, last - 1), first)
        low, high, slope = values[left], values[left + 1], differences[1][left]
        slope = np.where(last > first, slope, np.nan)
        value = low + slope * (place - places[left])
        product = (place - places[left]) * (place - places[left + 1])
        between = product <= 0
        at = np.where((place > places[left + 1]) & (last > first), left + 1, left)
        nearest, beyond_mm = values[at], np.abs(place - places[at])
        interval = np.diff(levels)[np.searchsorted(levels, low).clip(1, len(levels) - 1) - 1]
        far = (
            _FAR_DOUBT * (interval / LONGEST_BARE_MM) * (np.abs(product) / 9) ** 1.5
            + 1e-9 * interval
        )
        term = earlier = np.abs(product) ** 0.5 * np.maximum(
            np.abs(slope), interval / LONGEST_BARE_MM
        )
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
    # A slope that went on so far would have met the next contour, so it has levelled out.
    lower = levels.take(np.searchsorted(levels, nearest, "left") - 1, mode="clip")
    upper = levels.take(np.searchsorted(levels, nearest, "right"), mode="clip")
    least, most = np.minimum(lower, nearest - interval), np.maximum(upper, nearest + interval)
    unseen = ~between & (beyond_mm > _OUT_OF_SIGHT_MM)
    value = np.where(unseen, np.clip(value, least, most), value)
    lone = last == first
    value = np.where(lone, nearest, value)
    doubt = np.where(lone, interval * (0.2 + beyond_mm), doubt)
    return value, np.where(np.isnan(value), np.inf, doubt)
