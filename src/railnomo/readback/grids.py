"""A grid recovered from the ink: its two families of lines, their values, and where they cross.

Nothing here knows the grid's functions. The dotted lines are its first quantity and the solid
ones its second. Those between two numerals are counted along an edge, as a reader would.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from railnomo.chart.grid import STENCIL, Grid
from railnomo.chart.manifest import DrawnScale
from railnomo.chart.steps import variables_of
from railnomo.definition.expression import Array
from railnomo.errors import CheckError
from railnomo.readback.between import completed, spacings_of, subdivided
from railnomo.readback.ink import Ink, Trace
from railnomo.readback.recover import numeral_at

_CORNER_WITHIN_MM = 0.05
# The table of a family of few lines, whose steps are coarse, is filled in to about so many.
_TABLE_LINES = 48
# A grid is drawn to a thousandth of a millimetre, so two lines share a point to that.
_STEPS_PER_MM = 1000
# Lines 2 mm apart all over A3 cross some 30,000 times. Many more would take minutes to recover.
_MOST_CROSSINGS = 40_000

_Spot = tuple[int, int]


@dataclass(frozen=True)
class InkFamily:
    """In the order of their values."""

    lines: tuple[Trace, ...]
    values: Array
    numerals: tuple[Mapping[int, float], Mapping[int, float]]
    """At the start of the lines and at their end: the numeral of each line that has one."""
    end: int
    """The end of the lines, 0 or -1, at which they were counted."""


@dataclass(frozen=True)
class RecoveredGrid:
    drawn: DrawnScale
    grid: Grid
    families: tuple[InkFamily, InkFamily]
    crossings_mm: Array
    """Of the printed lines alone. ``grid`` has lines between them as well."""


def recover_grid(ink: Ink, drawn: DrawnScale) -> RecoveredGrid:
    """Raise ``CheckError`` where the ink does not make a grid that could be read."""
    strokes = [trace for trace in ink.traces if trace.stroked and trace.black]
    dotted, solid = (
        [trace for trace in strokes if trace.dashed == dashed] for dashed in (True, False)
    )
    first, second = (
        _family(ink, key, own, _edges(drawn, crossing))
        for key, own, crossing in zip(
            variables_of(drawn.id), (dotted, solid), (solid, dotted), strict=True
        )
    )
    if len(first.lines) * len(second.lines) > _MOST_CROSSINGS:
        raise CheckError(f"{drawn.id}: its grid has more lines than a page could show apart.")
    nodes = _nodes(drawn, first, second)
    rows, finer = subdivided(first.values, nodes, _parts(first))
    columns, finer = subdivided(second.values, finer.swapaxes(0, 1), _parts(second))
    return RecoveredGrid(drawn, Grid((rows, columns), finer.swapaxes(0, 1)), (first, second), nodes)


def _parts(family: InkFamily) -> int:
    return max(2, _TABLE_LINES // len(family.values))


def _spots(points: Array) -> list[_Spot]:
    return [(x, y) for x, y in np.round(points * _STEPS_PER_MM).astype(int).tolist()]


def _edges(drawn: DrawnScale, strokes: Sequence[Trace]) -> list[Trace]:
    """Return a family's outermost lines: one leaves the first corner and one ends at the last."""
    lines, edges = [trace for trace in strokes if len(trace.points) > 2], []
    for end in (0, -1):
        astray = [np.abs(line.points[end] - drawn.ends_mm[end]).max() for line in lines]
        if min(astray, default=np.inf) > _CORNER_WITHIN_MM:
            raise CheckError(f"{drawn.id}: an edge of its grid is not on the page.")
        edges.append(lines[int(np.argmin(astray))])
    return edges


def _family(ink: Ink, key: str, strokes: Sequence[Trace], edges: Sequence[Trace]) -> InkFamily:
    """Find the lines that stand on an edge, and count them on the edge with more numerals."""
    lines, rows = [trace for trace in strokes if len(trace.points) > 2], []
    for end, edge in zip((0, -1), edges, strict=True):
        order = {spot: index for index, spot in enumerate(_spots(edge.points))}
        feet = _spots(np.array([line.points[end] for line in lines]))
        standing = sorted((order[foot], index) for index, foot in enumerate(feet) if foot in order)
        rows.append([lines[index] for _, index in standing])
    leaders: dict[_Spot, list[Array]] = defaultdict(list)
    for stroke in strokes:
        if len(stroke.points) == 2:
            leaders[_spots(stroke.points)[0]].append(stroke.points)

    def numerals(row: Sequence[Trace], end: int) -> dict[int, float]:
        found = {}
        for index, line in enumerate(row):
            for foot, tip in leaders[_spots(line.points[[end]])[0]]:
                way = (tip - foot) / np.linalg.norm(tip - foot)
                if (numeral := numeral_at(ink, tip, way)) is not None:
                    found[index] = numeral
        return found

    end = max((0, -1), key=lambda end: (len(rows[end]), len(numerals(rows[end], end))))
    row = rows[end]
    both = numerals(row, 0), numerals(row, -1)
    places, figures = list(both[end]), list(both[end].values())
    if len(places) < 2 or places[0] > 0 or places[-1] < len(row) - 1:
        raise CheckError(f"{key}: it lacks a numbered line at each side of its grid.")
    if (np.diff(figures) <= 0).any():
        low, high = figures[int(np.argmin(np.diff(figures))) :][:2]
        raise CheckError(f"{key}: the numerals {low:g} and {high:g} are out of order.")
    return InkFamily(tuple(row), np.interp(np.arange(len(row)), places, figures), both, end)


def _nodes(drawn: DrawnScale, first: InkFamily, second: InkFamily) -> Array:
    """Return the point that each two lines share, or the one that their neighbours imply.

    Two lines share none where one stops short, and many where a grid folds them together.
    """
    through = defaultdict(list)
    for column, line in enumerate(second.lines):
        for spot in set(_spots(line.points)):
            through[spot].append(column)
    counts = np.zeros((len(first.lines), len(second.lines)), dtype=int)
    nodes = np.zeros((*counts.shape, 2))
    for row, line in enumerate(first.lines):
        for spot in set(_spots(line.points)):
            for column in through.get(spot, ()):
                counts[row, column] += 1
                nodes[row, column] = np.array(spot) / _STEPS_PER_MM
    known = counts == 1
    for row, column in ((0, 0), (0, -1), (-1, 0), (-1, -1)):
        nodes[row, column], known[row, column] = first.lines[row].points[column], True
    # Gaps with nodes enough on both sides come first, since they are filled more closely.
    for least in (STENCIL // 2, 1, 1):
        _fill(first.values, nodes.swapaxes(0, 1), known.T, least)
        _fill(second.values, nodes, known, least)
    if not known.all():
        raise CheckError(f"{drawn.id}: the lines of its grid do not cross.")
    return nodes


def _fill(values: Array, nodes: Array, known: NDArray[np.bool_], least: int) -> None:
    """Fill in each gap in a line that has so many known nodes on either side.

    They may be spaced much as those of the nearest whole line, which a reader would go by too.
    """
    whole = np.flatnonzero(known.all(axis=1)).tolist()
    for index in np.flatnonzero(~known.all(axis=1)).tolist():
        spacings = spacings_of(values)
        if whole:
            model = nodes[min(whole, key=lambda other: abs(other - index))]
            steps = np.linalg.norm(np.diff(model, axis=0), axis=1) + 1e-6
            spacings.insert(0, np.append(0, np.cumsum(steps)))
        given = known[index].copy()
        places = np.flatnonzero(given).tolist()
        for before, after in pairwise(places[least - 1 : len(places) - least + 1]):
            if after > before + 1:
                used = _spread(given, before, after)
                found = completed(spacings, used, nodes[index, used])
                nodes[index, before + 1 : after] = found[before + 1 : after]
                known[index, before:after] = True


def _spread(known: NDArray[np.bool_], before: int, after: int) -> NDArray[np.bool_]:
    """Pick the nodes about a gap. Any much closer than its width would magnify their rounding."""
    used, pitch = np.zeros_like(known), (after - before + 1) // 2
    indices = np.flatnonzero(known)
    for side in (indices[indices <= before][::-1], indices[indices >= after]):
        picked = [side[0]]
        for index in side[1:]:
            if abs(index - picked[-1]) >= pitch and len(picked) < STENCIL - 1:
                picked.append(index)
        used[picked] = True
    return used
