"""Where a sheet's table stands: on a part of the plate that no usual ruler crosses, if it can.

Otherwise it takes a strip above the scales, whose height costs them some accuracy.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import get_args

import numpy as np
from numpy.typing import NDArray

from railnomo.chart.geometry import Axis, construct
from railnomo.chart.layout.arrangement import scales_of
from railnomo.chart.layout.placement import Frame
from railnomo.chart.layout.rooms import Room
from railnomo.chart.layout.search import GUTTER_MM, Layout, TableSpot, TableStyle, plan_layout
from railnomo.chart.manifest import Caption
from railnomo.chart.problem import Problem
from railnomo.definition.cases import joined, pick, valid
from railnomo.definition.expression import Array
from railnomo.definition.starts import by_the_rules
from railnomo.draw.figure import Box
from railnomo.draw.sheet.canvas import Canvas
from railnomo.draw.sheet.chain import chain_height_mm, chain_width_mm, draw_chain, is_chain
from railnomo.draw.sheet.ladder import BEYOND_MM
from railnomo.draw.sheet.legend import Legend
from railnomo.draw.sheet.table import (
    BETWEEN_COLUMNS_MM,
    draw_notes,
    draw_rows,
    table_height_mm,
    table_widths_mm,
)

_CLEAR_MM = 2
# The title of a scale that is not upright stands somewhere beside it, within about this much.
_BESIDE_MM = 16.0
_RULERS, _POINTS_ON_RULER = 160, 90
# Under the heading's rule, so that the table's own is not taken for a part of it.
_DROP_MM = 2.0
# A strip has no more rows than this, unless its sheet needs them.
_STRIP_ROWS = 8
_WIDEST_CHAIN_MM = 100.0


def with_table(
    legend: Legend, problem: Problem, layout: Layout, rooms: Mapping[str, Room]
) -> Layout:
    """Return the layout with a place for its table, laid out afresh if it has to make one."""
    if (spot := _in_free_space(legend, problem, layout, rooms)) is None:
        spot, rest = _in_strip(legend, layout.area)
        layout = plan_layout(problem, layout.arrangement, rooms, rest)
    return replace(layout, table=spot)


def draw_table(canvas: Canvas, legend: Legend, spot: TableSpot) -> list[Caption]:
    """Draw a table in its place, keep later lettering off it, and return what its rows say."""
    chained = spot.style == "chain"
    rows = list(
        draw_chain(canvas, legend, spot.frame) if chained else draw_rows(canvas, legend, spot)
    )
    draw_notes(canvas, legend, spot)
    canvas.take(spot.frame.box)
    return rows


def _in_free_space(
    legend: Legend, problem: Problem, layout: Layout, rooms: Mapping[str, Room]
) -> TableSpot | None:
    """Return the fullest table that the plate has room for, as near to a corner as it can be."""
    area = layout.area
    taken = _taken(problem, layout, rooms)
    sums = np.pad(taken.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))
    for count in legend.counts:
        for style, width, height in _shapes(legend, count):
            across, down = math.ceil(width), math.ceil(height + _DROP_MM)
            if down >= len(sums) or across >= sums.shape[1]:
                continue
            inside = sums[down:, across:] - sums[:-down, across:]
            inside -= sums[down:, :-across] - sums[:-down, :-across]
            ys, xs = np.nonzero(inside == 0)
            if len(xs):
                rights, feet = inside.shape[1] - 1 - xs, inside.shape[0] - 1 - ys
                best = (np.minimum(xs, rights + 1) + np.minimum(ys, feet + 10)).argmin()
                x = _settled(inside[ys[best]] == 0, int(xs[best]), area.width_mm - width)
                frame = Frame(area.x_mm + x, area.y_mm + int(ys[best]) + _DROP_MM, width, height)
                return TableSpot(frame, count, style=style)
    return None


def _settled(free: NDArray[np.bool_], x: int, last_mm: float) -> float:
    """Keep a table flush with an edge of the plate, or else centre it between its neighbours."""
    if x in (0, len(free) - 1):
        return last_mm if x else 0.0
    blocked = np.flatnonzero(~np.pad(free, 1)) - 1
    return float(blocked[blocked < x].max() + blocked[blocked > x].min()) / 2


def _shapes(legend: Legend, count: int) -> list[tuple[TableStyle, float, float]]:
    """Return each style, width and height that a table may have: first those with whole names."""
    shapes: dict[tuple[TableStyle, float, float], bool] = {}
    if is_chain(legend, count) and (width := chain_width_mm(legend)) < _WIDEST_CHAIN_MM:
        shapes["chain", width, chain_height_mm(legend)] = False
    for style, stacked in zip(get_args(TableStyle), (False, True), strict=False):
        least, whole, most = table_widths_mm(legend, count, stacked)
        for width in np.round(
            [most, (most + whole) / 2, whole, (whole + least) / 2, least], 2
        ).tolist():
            height = table_height_mm(legend, count, width, stacked=stacked)
            shapes[style, width, height] = width < whole - 0.01
    return sorted(shapes, key=shapes.__getitem__)


def _in_strip(legend: Legend, area: Frame) -> tuple[TableSpot, Frame]:
    """Return a short table across the top of the plate, and what it leaves for the scales."""
    count = next((count for count in legend.counts if count <= _STRIP_ROWS), legend.counts[-1])
    span = area.width_mm + BETWEEN_COLUMNS_MM
    least, whole, most = (width + BETWEEN_COLUMNS_MM for width in table_widths_mm(legend, count))
    columns = max(min(int(span / least), count), 1)
    # A few rows whose names would be cut short are stacked instead, in more columns.
    narrow = table_widths_mm(legend, count, stacked=True)[0] + BETWEEN_COLUMNS_MM
    stacked = whole * columns > span and count <= 2 * int(span / narrow)
    if stacked:
        columns = math.ceil(count / 2)
    elif columns == 1 and count > 1 and span >= 2 * narrow:  # half the strip would be blank
        stacked, columns = True, math.ceil(count / math.ceil(count / int(span / narrow)))
    width = area.width_mm if columns > 1 else min(most, area.width_mm)
    height = round(table_height_mm(legend, count, width, columns, stacked), 2)
    lost = height + _DROP_MM + 1
    rest = Frame(area.x_mm, area.y_mm + lost, area.width_mm, area.height_mm - lost)
    frame = Frame(area.x_mm, area.y_mm + 0.5, width, height)
    return TableSpot(frame, count, columns, "stacked" if stacked else "rows"), rest


def _taken(problem: Problem, layout: Layout, rooms: Mapping[str, Room]) -> NDArray[np.bool_]:
    """Return, for each square millimetre of the plate, whether it is near a scale or a ruler."""
    area, axes = layout.area, construct(layout)
    corner = np.array([area.x_mm, area.y_mm])
    taken = np.zeros((int(area.height_mm), int(area.width_mm)), dtype=bool)
    cells = np.floor((_ruler_points(problem, layout, axes) - corner).round(3))
    x, y = cells[((cells >= 0) & (cells < taken.shape[::-1])).all(axis=1)].astype(int).T
    taken[y, x] = True
    for box in _lettered(layout, axes, rooms):
        left, top, right, foot = np.floor((np.array(box) - np.tile(corner, 2)).round(3)).clip(0)
        taken[int(top) : int(foot) + 1, int(left) : int(right) + 1] = True
    for _ in range(_CLEAR_MM):
        wide = np.pad(taken, 1)
        taken = taken | wide[2:, 1:-1] | wide[:-2, 1:-1] | wide[1:-1, 2:] | wide[1:-1, :-2]
    return taken


def _ruler_points(problem: Problem, layout: Layout, axes: Mapping[str, Axis]) -> Array:
    """Return points along the rulers and rungs of usual cases, many at their ranges' ends."""
    definition = problem.definition
    extreme = {
        key: values[:_RULERS].clip(*definition.usual[key]) for key, values in problem.cases.items()
    }
    cases = joined(pick(extreme, valid(definition, extreme)), pick(problem.usual, slice(_RULERS)))
    values = by_the_rules(definition, problem.starts, cases).values

    def points(axis: Axis) -> Array:
        scale = axis.scale
        return axis.points(
            *(
                values[quantity.key].clip(low, np.inf if scale.open_ended else high)
                for quantity, (low, high) in zip(scale.quantities, scale.ranges, strict=True)
            )
        )

    shares = np.linspace(0, 1, _POINTS_ON_RULER)[:, None, None]
    found = [np.empty((0, 2))]
    for strip in (strip for plan in layout.plans for strip in plan.strips):
        start, end = points(axes[strip.left]), points(axes[strip.right])
        found.append((start + shares * (end - start)).reshape(-1, 2))
    return np.vstack(found)


def _lettered(layout: Layout, axes: Mapping[str, Axis], rooms: Mapping[str, Room]) -> Iterator[Box]:
    """Yield the boxes that scales, their lettering and the lines between panels may take."""
    area = layout.area
    for plan in layout.plans:
        left, top, right, foot = plan.frame.box
        if left > area.x_mm + 1:
            yield left - GUTTER_MM / 2, top, left - GUTTER_MM / 2, foot
        if top > area.y_mm + 1:
            yield left, top - GUTTER_MM / 2, right, top - GUTTER_MM / 2
        for strip in (strip for strip in plan.strips if not strip.middle):
            rails = (axes[key] for key in (strip.left, strip.right))
            ends = np.vstack([rail.points(rail.scale.range) for rail in rails])
            (left, top), (right, foot) = ends.min(axis=0), ends.max(axis=0)
            yield left, top, right, foot + BEYOND_MM
        for key in scales_of(plan.strips):
            axis, room, rightwards = axes[key], rooms[key], plan.ticks_right[key]
            lattice = np.meshgrid(*(np.linspace(*bounds, 15) for bounds in axis.scale.ranges))
            points = axis.points(*(values.ravel() for values in lattice))
            (left, top), (right, foot) = points.min(axis=0), points.max(axis=0)
            if axis.scale.upright:
                sides = left - room.beside(not rightwards), right + room.beside(rightwards)
                yield sides[0], top - 3, sides[1], foot + room.below_mm + 3
                # At the edge of its panel a title slides inwards.
                half, edges = room.title_width_mm / 2, plan.frame.box[::2]
                start = min(max(left - half, edges[0]), edges[1] - 2 * half)
                yield start, top - room.above_mm, start + right - left + 2 * half, top
            else:
                for x, y in points.tolist():
                    yield x - _BESIDE_MM, y - _BESIDE_MM, x + _BESIDE_MM, y + _BESIDE_MM
