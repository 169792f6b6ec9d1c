"""Reading between contours, from nothing but what is printed in their frame.

Each row and each column of a lattice crosses the contours at places whose values are known. A
polynomial through the nearest of them gives each node a value and a doubt, and a node takes each
of its values in the measure that it is the less doubtful.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from railnomo.chart.contours.field import Field, Region, judged_slopes, lattice_of
from railnomo.chart.contours.nearby import from_nearby
from railnomo.chart.contours.scan import Crossings, Scan, along
from railnomo.chart.track import cross
from railnomo.definition.expression import Array

# A reading whose doubt is over this share of it is set beside one across the creases. That one's
# doubt has a share of it added, and a share of its rise from the nearest contour.
_SURE_SHARE, _CREASE_DOUBT, _RISE_DOUBT = 0.002, 0.005, 0.5
# Creases that are not drawn leave every reading of a headway this share of doubt, and one
# beyond the last contour this share of its rise from it.
_LEAST_DOUBT, _BEYOND_DOUBT = 0.0003, 0.1
# A contour this near a crease is on both sides of it.
_ON_CREASE_MM = 0.08
# One side of a crease tells the other its value if it is this many times as sure.
_SURER = 3.0
# Nor is a headway sure with this much doubt, in minutes. It changes by about this share in 1 mm.
_SURE_MIN, _USUAL_SLOPE = 0.02, 0.005
# The course of a contour through its numeral is taken from so much of it on either side.
_LEAD_MM = 2.0
# A node this near an outline or the frame is taken to lie inside it.
_HAIR_MM = 0.02

Box = tuple[float, float, float, float]


@dataclass(frozen=True)
class Contour:
    value: float
    path_mm: Array


@dataclass(frozen=True)
class Landmarks:
    """What a chart shows besides its contours. Only a running chart has more than corners."""

    corners: Mapping[tuple[int, int], float] = field(default_factory=dict)
    """The values printed in the corners, by column and row: 0 is the first and -1 the last."""
    regions: tuple[Region, ...] = ()
    creases_mm: tuple[tuple[float, ...], tuple[float, ...]] = ((), ())
    """The ``x`` of each upright line at which contours turn, and the ``y`` of each level one."""
    flats: tuple[tuple[Array, float], ...] = ()
    """A point in each cell that has one value throughout, and that value."""

    def cell(self, box_mm: Box, nodes: Array, point: Array) -> NDArray[np.bool_]:
        """Say which nodes no crease or region's border parts from a point."""
        inside = np.ones(nodes.shape[:-1], dtype=bool)
        for part, creases in enumerate(self.creases_mm):
            stretch = np.searchsorted(creases, point[part])
            inside &= np.searchsorted(creases, nodes[..., part]) == stretch
        start, end = np.add(box_mm[:2], _HAIR_MM), np.add(box_mm[2:], -_HAIR_MM)
        for region in self.regions:
            if region.holds(np.clip(point, start, end)):
                inside[inside] = region.holds(nodes[inside].clip(start, end))
                break
        return inside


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


def field_between(box_mm: Box, contours: Sequence[Contour], marks: Landmarks) -> Field:
    """Fill the frame's tables. There must be contours of two values at least."""
    xs, ys = lattice_of(box_mm)
    nodes = np.stack(np.meshgrid(xs, ys), axis=-1)
    levels = np.unique([contour.value for contour in contours])
    table = np.full(nodes.shape[:2], np.nan)
    for corner, value in marks.corners.items():
        table[corner[::-1]] = value
    for point, value in marks.flats:
        table[marks.cell(box_mm, nodes, point)] = value

    # Narrow regions run up the diagonal, along which the two speeds keep their ratio.
    steps = [(1, 0), (0, 1), *[(1, -1)] * (len(marks.regions) > 1)]
    paths, values = [one.path_mm for one in contours], [one.value for one in contours]
    scans = [Scan(xs, ys, step) for step in steps]
    crossed = [scan.crossings(paths, values) for scan in scans]
    creases = [*crease_lines(box_mm, marks), *_borders(box_mm, marks)]
    parted = [scan.crossings(creases, [0.0] * len(creases)) for scan in scans]

    # The frame's edges are read first. They then end every line across it.
    edge = np.ones(table.shape, dtype=bool)
    edge[1:-1, 1:-1] = False
    for wanted in (edge & np.isnan(table), ~edge & np.isnan(table)):
        known, found = ~np.isnan(table), []
        for scan, crossings, breaks in zip(scans, crossed, parted, strict=True):
            every = crossings.with_known(*scan.of_nodes(known), table[known])
            line, place = scan.of_nodes(wanted)
            if marks.regions:
                found += _readings(every, breaks, line, place, levels)
            else:
                found.append(along(every, line, place, levels))
        if marks.regions:
            found.append(_second_look(box_mm, contours, marks, nodes, wanted, np.array(found)))
        readings, doubts = np.swapaxes(found, 0, 1)
        with np.errstate(all="ignore"):
            weights = (doubts.min(axis=0) / doubts) ** 2
            table[wanted] = (weights * np.nan_to_num(readings)).sum(axis=0) / weights.sum(axis=0)
    for row in (*table, *table.T) if np.isnan(table).any() else ():
        if (filled := np.flatnonzero(~np.isnan(row))).size:
            row[:] = np.interp(np.arange(len(row)), filled, row[filled])
    table = table - (_bends(table) + _bends(table.T).T) / 16
    slopes = judged_slopes(xs, ys, table, levels)
    table = _raised(_raised(table.T, xs, marks.creases_mm[0]).T, ys, marks.creases_mm[1])
    return Field(box_mm, table, slopes, marks.regions)


def _second_look(
    box_mm: Box,
    contours: Sequence[Contour],
    marks: Landmarks,
    nodes: Array,
    wanted: NDArray[np.bool_],
    found: Array,
) -> tuple[Array, Array]:
    """Read those of the wanted nodes that no line was sure of from the contours about them."""
    value, doubt = np.take_along_axis(found, found[:, 1:].argmin(axis=0)[None], axis=0)[0]
    poor = ~(doubt < np.minimum(_SURE_SHARE * np.abs(value), _SURE_MIN))
    known = np.vstack(
        [
            *(np.insert(one.path_mm[::2], 2, one.value, axis=1) for one in contours),
            *([*nodes[corner[::-1]], own] for corner, own in marks.corners.items()),
        ]
    )
    start, end = np.add(box_mm[:2], _HAIR_MM), np.add(box_mm[2:], -_HAIR_MM)
    known[:, :2] = known[:, :2].clip(start, end)
    places = nodes[wanted][poor].clip(start, end)
    slopes = _USUAL_SLOPE * np.abs(np.nan_to_num(value[poor]))
    again, its_doubt = np.zeros(len(value)), np.full(len(value), np.inf)
    again[poor], its_doubt[poor] = from_nearby(
        places, slopes, known, marks.regions, marks.creases_mm
    )
    return again, its_doubt


def crease_lines(box_mm: Box, marks: Landmarks) -> Iterator[Array]:
    left, top, right, foot = box_mm
    yield from (np.array([(x, top), (x, foot)]) for x in marks.creases_mm[0])
    yield from (np.array([(left, y), (right, y)]) for y in marks.creases_mm[1])


def _borders(box_mm: Box, marks: Landmarks) -> Iterator[Array]:
    for outline in (outline for region in marks.regions for outline in region.outlines):
        pieces = np.stack([outline, np.roll(outline, -1, axis=0)], axis=1)
        middles = pieces.mean(axis=1)
        # An outline also runs along the frame, where it parts nothing.
        inner = np.minimum(middles - box_mm[:2], box_mm[2:] - middles).min(axis=1) > _HAIR_MM
        for start, end in np.flatnonzero(np.diff(np.r_[False, inner, False])).reshape(-1, 2):
            yield np.vstack([pieces[start:end, 0], pieces[end - 1, 1]])


def _readings(
    crossings: Crossings, breaks: Crossings, line: NDArray[np.intp], place: Array, levels: Array
) -> list[tuple[Array, Array]]:
    """Contours turn at a crease, so a line is read between its creases where it can be."""
    if not len(crossings.line):
        return [along(crossings, line, place, levels)]
    before, after = (
        breaks.stretch(crossings.line, crossings.place_mm + way * _ON_CREASE_MM) for way in (-1, 1)
    )
    both = before != after
    within = Crossings(before, crossings.place_mm, crossings.value)
    within = within.joined(after[both], crossings.place_mm[both], crossings.value[both])
    within = _continued(within, breaks, levels)
    stretch = breaks.stretch(line, place)
    value, doubt = along(within, stretch, place, levels)
    beyond = np.abs(value - within.value[within.nearest(stretch, place)])
    beyond[within.surround(stretch, place)] = 0
    doubt = doubt + np.nan_to_num(_LEAST_DOUBT * np.abs(value) + _BEYOND_DOUBT * beyond)
    across, its_doubt = np.zeros(len(line)), np.full(len(line), np.inf)
    poor = ~(doubt < _SURE_SHARE * np.abs(value))
    across[poor], its_doubt[poor] = along(crossings, line[poor], place[poor], levels)
    rise = np.abs(across - crossings.value[crossings.nearest(line, place)])
    its_doubt += np.nan_to_num(_CREASE_DOUBT * np.abs(across) + _RISE_DOUBT * rise)
    return [(value, doubt), (across, its_doubt)]


def _continued(within: Crossings, breaks: Crossings, levels: Array) -> Crossings:
    """Both sides of a crease have one value on it, so a much surer side tells the other."""
    sides = breaks.line + np.arange(len(breaks.line)) + np.array([[0], [1]])
    (first, first_doubt), (second, second_doubt) = (
        along(within, side, breaks.place_mm, levels) for side in sides
    )
    values, doubts = np.array([second, first]), np.array([second_doubt, first_doubt])
    surer = (doubts * _SURER < doubts[::-1]) & (doubts < _SURE_SHARE * np.abs(values))
    # A headway is the most that any block asks, so of two sides that disagree the higher is right.
    higher = values - values[::-1] > doubts.sum(axis=0) + _SURE_SHARE * np.abs(values)
    told = higher | (surer & ~higher[::-1])
    return within.with_known(sides[told], np.array([breaks.place_mm] * 2)[told], values[told])


def _raised(table: Array, places: Array, creases: Sequence[float]) -> Array:
    """Lift the rows on either side of a ridge, which a straight line between them would cut off."""
    table = table.copy()
    for crease in creases:
        row = int(np.searchsorted(places, crease)) - 1
        if 0 < row < len(places) - 2:
            share = (crease - places[row]) / (places[1] - places[0])
            turn = np.diff(table[row - 1 : row + 3], 2, axis=0).sum(axis=0)
            table[row : row + 2] -= share * (1 - share) * turn.clip(max=0)
    return table


def _bends(table: Array) -> Array:
    """Return the second differences down a table, but nothing at a crease or near an edge.

    A straight line between nodes lies inside a bend by an eighth of this. Moving the nodes out by
    half of that halves the error.
    """
    second = np.diff(table, 2, axis=0)
    near = np.array([second[:-2], second[1:-1], second[2:]])
    least = near.min(axis=0).clip(min=0) + near.max(axis=0).clip(max=0)
    return np.pad(least, ((2, 2), (0, 0)))
