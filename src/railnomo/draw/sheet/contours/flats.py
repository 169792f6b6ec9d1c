"""Where a headway chart is creased, as by a speed limit, and the cells in which it is flat."""

import itertools
from dataclasses import replace

import numpy as np

from railnomo.chart.contours.between import Landmarks
from railnomo.chart.contours.relief import Relief
from railnomo.definition.expression import Array
from railnomo.definition.numbers import printed
from railnomo.definition.starts import Mask
from railnomo.definition.surface import Surface
from railnomo.draw.sheet.canvas import Canvas
from railnomo.draw.sheet.contours.plate import printed_headway
from railnomo.draw.sheet.contours.regions import critical_at_nodes, named_spot

# A crease is drawn if, over this length, it turns the headway by this share or by these minutes.
_TURN_OVER_MM, _TURN_SHARE, _TURN_MIN = 4.0, 0.006, 0.08
# The edge of a flat cell counts so many times over, or just enough to be drawn if it is no limit's.
_FLAT_EDGE, _PLATEAU_SHARPNESS = 10, 1.001
_LEVEL_SHARE_A_MM, _LEAST_EDGE_MM = 2e-5, 8.0
_MOST_CREASES, _CREASES_APART_MM, _INSIDE_MM = 4, 4.0, 1.0
# A cell is flat if its headways differ by no more than this share. The longest is printed.
FLAT_SHARE = 0.007


def creases_mm(relief: Relief, surface: Surface) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Return the places, on each axis, of the limits that turn the contours most sharply."""
    assert surface.pair
    leader, found = relief.problem.definition.equation.args[0].name, []
    plateau_edges = _plateau_edges(relief, surface)
    for part, axis in enumerate(relief.axes):
        across = (relief.nodes[::4, 0], relief.nodes[0, ::4])[part]
        start, end = relief.box_mm[part::2]
        turns = dict.fromkeys(plateau_edges[part], _PLATEAU_SHARPNESS)
        for kmh in surface.pair.limits_kmh(leads=axis.scale.quantity.key == leader):
            place = round(float(axis.points(kmh)[0, part]), 3)
            if start + _INSIDE_MM < place < end - _INSIDE_MM:
                points = np.array([across] * 3)
                points[..., part] = place + np.array([[-0.1], [0], [0.1]])
                before, here, after = relief.value_at(points)
                turn = np.abs(before - 2 * here + after) / 0.1 * _TURN_OVER_MM
                sharpness = turn / np.minimum(_TURN_SHARE * here, _TURN_MIN)
                # However slight, the crease at which a flat cell begins must bound it.
                gentler, steeper = np.sort(np.abs([after - here, here - before]), axis=0)
                levels_out = gentler < 0.1 * steeper
                sharpness *= np.where(levels_out, _FLAT_EDGE, 1)
                turns[place] = round(float(np.quantile(sharpness, 0.95)), 3)
        kept: list[float] = []
        for place in sorted(turns, key=turns.__getitem__, reverse=True):
            if turns[place] > 1 and all(abs(place - other) > _CREASES_APART_MM for other in kept):
                kept.append(place)
        found.append(tuple(sorted(kept[:_MOST_CREASES])))
    return found[0], found[1]


def _plateau_edges(relief: Relief, surface: Surface) -> list[list[float]]:
    """Return where on each axis a flat cell begins with no limit, as no train could go faster."""
    level = relief.slopes < _LEVEL_SHARE_A_MM * relief.values
    if not level.any():
        return [[], []]
    blocks, pitch_mm = critical_at_nodes(relief, surface), relief.xs[1] - relief.xs[0]

    def edges(places: Array, level: Mask, blocks: np.ndarray) -> list[float]:
        # A slope is taken between a node's neighbours, so the same block must hold two nodes back.
        begins = level[:, 2:] & ~level[:, 1:-1] & (blocks[:, 2:] == blocks[:, :-2])
        return list(places[2:][begins.sum(axis=0) * pitch_mm > _LEAST_EDGE_MM].round(3).tolist())

    return [edges(relief.xs, level, blocks), edges(relief.ys[::-1], level[::-1].T, blocks[::-1].T)]


def draw_flats(canvas: Canvas, relief: Relief, marks: Landmarks) -> tuple[Landmarks, Mask]:
    """Print its headway in each flat cell that has room. Return them, and all their nodes."""
    flats, covered = [], np.zeros(relief.values.shape, dtype=bool)
    level = relief.slopes * relief.xs.size < 4 * FLAT_SHARE * relief.values
    columns, rows = (
        np.searchsorted(creases, relief.nodes[..., part])
        for part, creases in enumerate(marks.creases_mm)
    )
    for column, row in itertools.product(np.unique(columns), np.unique(rows)):
        left = level & (columns == column) & (rows == row)
        while left.any():
            seed = np.flatnonzero(left)[left.sum() // 2]
            cell = marks.cell(relief.box_mm, relief.nodes, relief.nodes.reshape(-1, 2)[seed])
            left &= ~cell
            left.flat[seed] = False
            values = relief.values[cell]
            if not len(values) or np.ptp(values) > FLAT_SHARE * values.min():
                continue
            value = printed_headway(values.max())
            texts = (f"{printed(value)} throughout", f"all {printed(value)}")
            if label := named_spot(canvas, relief, cell, texts, 8.0):
                canvas.write(label)
                flats.append((np.reshape(label.box, (2, 2)).mean(axis=0), value))
                covered |= cell
    return replace(marks, flats=tuple(flats)), covered
