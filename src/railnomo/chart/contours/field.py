"""Contours as a reader meets them: tables that give a value for each point of their frame."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from railnomo.chart.ticks import LONGEST_BARE_MM
from railnomo.definition.expression import Array

PITCH_MM = 1.0
"""Of a table's lattice, at most. A straight line from node to node errs by about 0.005 mm."""


@dataclass(frozen=True)
class Region:
    """A named part of a chart. A point is in it if an odd number of its outlines enclose it."""

    name: str
    outlines: tuple[Array, ...]

    def holds(self, points: Array) -> np.ndarray:
        x, y = points.reshape(-1, 2).T
        starts = np.concatenate(self.outlines)
        ends = np.concatenate([np.roll(outline, 1, axis=0) for outline in self.outlines])
        # Each piece of an outline is paired with the points that are level with it.
        order = np.argsort(y, kind="stable")
        first, last = np.searchsorted(y[order], np.sort([starts[:, 1], ends[:, 1]], axis=0))
        counts = last - first
        piece = np.repeat(np.arange(len(starts)), counts)
        point = order[np.arange(len(piece)) + (last - np.cumsum(counts))[piece]]
        start, run = starts[piece], (ends - starts)[piece]
        right = start[:, 0] + (y[point] - start[:, 1]) / run[:, 1] * run[:, 0] > x[point]
        crossed = np.bincount(point[right], minlength=len(x)).reshape(points.shape[:-1])
        return np.asarray(crossed % 2 == 1)


@dataclass(frozen=True)
class Field:
    """Each table has a row for each ``y`` and a column for each ``x``, evenly spread over the
    frame from its top left corner. Between four nodes a table is read bilinearly."""

    box_mm: tuple[float, float, float, float]
    """Left, top, right, bottom."""
    values: Array
    slopes: Array
    """What a miss of 1 mm across the contours changes the reading by."""
    regions: tuple[Region, ...] = ()

    def value_at(self, points: Array) -> Array:
        return self._looked_up(self.values, points)

    def slope_at(self, points: Array) -> Array:
        return self._looked_up(self.slopes, points)

    def regions_at(self, points: Array) -> list[str | None]:
        """Name the first region that holds each of a row of points."""
        # A point on the frame is on an outline too, so it is moved a hair inside.
        inside = np.clip(points, np.add(self.box_mm[:2], 0.02), np.add(self.box_mm[2:], -0.02))
        names = np.full(len(points), None)
        for region in reversed(self.regions):
            names[region.holds(inside)] = region.name
        # Where three regions meet, their outlines leave a speck of paper between them.
        for index in np.flatnonzero(np.equal(names, None)):  # type: ignore[call-overload]
            apart = [
                (float(np.hypot(*(outline - inside[index]).T).min()), region.name)
                for region in self.regions
                for outline in region.outlines
            ]
            distance_mm, name = min(apart, default=(np.inf, ""))
            names[index] = name if distance_mm < 1.5 * PITCH_MM else None
        return list(names)

    def _looked_up(self, table: Array, points: Array) -> Array:
        start, end, cells = self.box_mm[:2], self.box_mm[2:], np.array(table.shape[::-1]) - 1
        places = np.nan_to_num((points - start) / np.subtract(end, start)).clip(0, 1) * cells
        corners = np.minimum(places.astype(int), cells - 1)
        (column, row), (across, down) = (
            np.moveaxis(part, -1, 0) for part in (corners, places - corners)
        )
        upper = table[row, column] * (1 - across) + table[row, column + 1] * across
        lower = table[row + 1, column] * (1 - across) + table[row + 1, column + 1] * across
        return np.asarray(upper * (1 - down) + lower * down)


def lattice_of(box_mm: Sequence[float], pitch_mm: float = PITCH_MM) -> tuple[Array, Array]:
    """Return the ``x`` of each column of nodes and the ``y`` of each row."""
    xs, ys = (
        np.linspace(start, end, int(np.ceil((end - start) / pitch_mm - 0.01)) + 1)
        for start, end in zip(box_mm[:2], box_mm[2:], strict=True)
    )
    return xs, ys


def steepness(xs: Array, ys: Array, values: Array) -> Array:
    with np.errstate(all="ignore"):
        return np.asarray(np.hypot(*np.gradient(values, ys[1] - ys[0], xs[1] - xs[0])))


def judged_slopes(xs: Array, ys: Array, values: Array, levels: Array) -> Array:
    """Return the steepest slope within a node of each, or what the eye can judge, if more.

    Between contours further apart than a scale's ticks may be, it errs by as great a share of
    their interval as it does between such ticks.
    """
    above = np.searchsorted(levels, values).clip(1, len(levels) - 1)
    slopes = np.maximum(steepness(xs, ys, values), np.diff(levels)[above - 1] / LONGEST_BARE_MM)
    slopes = np.pad(slopes, 1, mode="edge")
    slopes = np.maximum.reduce([slopes[:-2], slopes[1:-1], slopes[2:]])
    return np.asarray(np.maximum.reduce([slopes[:, :-2], slopes[:, 1:-1], slopes[:, 2:]]))
