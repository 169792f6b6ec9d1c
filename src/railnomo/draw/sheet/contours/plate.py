"""The drawing of a contour chart: its axes, grid, contours, corner values and titles."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from railnomo.chart.contours.between import Landmarks, field_between
from railnomo.chart.contours.field import Field
from railnomo.chart.contours.levels import Density, choose_levels
from railnomo.chart.contours.mending import further_levels, misreading
from railnomo.chart.contours.relief import Relief
from railnomo.chart.graduation import Ruled
from railnomo.chart.manifest import Caption
from railnomo.definition.expression import Array
from railnomo.definition.model import Quantity
from railnomo.definition.numbers import printed
from railnomo.draw.collision import grown, overlapping
from railnomo.draw.figure import Box, Label, Pen
from railnomo.draw.fonts import Face, text_width_mm
from railnomo.draw.shapes import rectangle
from railnomo.draw.sheet.canvas import Canvas, as_points
from railnomo.draw.sheet.contours.key import BORDER_PEN, CREASE_PEN
from railnomo.draw.sheet.contours.lines import Lettered, outside
from railnomo.draw.sheet.contours.spines import spines_of
from railnomo.draw.sheet.example import RulerLine

GRID_GREY = "#bcbcbc"
_GRID_PEN = Pen(0.1, GRID_GREY)
_FRAME_PEN = Pen(0.2)
_CONTOUR_PENS = {True: Pen(0.36), False: Pen(0.16)}
# Grid lines stand on numbered ticks, and on other round ones while they are this far apart.
_GRID_APART_MM = 4.0
_CORNER_INSET_MM = 0.95
# A corner's value is printed with the digits that place it to within this.
_CORNER_WITHIN_MM = 0.01
_MOST_MENDINGS = 6
_TITLE_PT = 8.5


def draw_corners(canvas: Canvas, relief: Relief, example: Sequence[RulerLine]) -> Landmarks:
    """Print each corner's value, unless the example's ring stands in its place."""
    rings = np.array([grown((x, y, x, y), 0.8) for line in example for x, y in line.points])
    corners = {
        corner: label
        for corner, label in _corner_values(relief)
        if not overlapping(label.box, rings.reshape(-1, 4)).any()
    }
    canvas.write(*corners.values())
    return Landmarks({at: float(label.text.replace("−", "-")) for at, label in corners.items()})


def draw_contours(
    canvas: Canvas,
    relief: Relief,
    marks: Landmarks,
    example: Sequence[Array],
    guides: Sequence[Array],
    density: Density,
) -> Field | None:
    """Draw the contours clear of the canvas's texts, and with their numerals off other lines.

    Return what a reader would make of them, or None if fewer than two values found room.
    """
    lettered = Lettered(
        relief.box_mm, (tuple(box) for box in canvas.boxes.tolist()), spines_of(relief)
    )
    lettered.keep_clear([*example, *guides], [line[-1] for line in example])
    lettered.add_all(choose_levels(relief, density))
    for left in reversed(range(_MOST_MENDINGS + 1)):
        contours = [contour for numbered in lettered.drawn for contour in numbered.contours]
        if len({contour.value for contour in contours}) < 2:
            return None
        field = field_between(relief.box_mm, contours, marks)
        places = further_levels(relief, misreading(relief, field), contours) if left else ()
        if not sum(any(map(lettered.add, levels)) for levels in places):
            break
    for heavy, pen in _CONTOUR_PENS.items():
        own = [numbered for numbered in lettered.drawn if numbered.level.heavy == heavy]
        canvas.stroke((as_points(path.round(4)) for one in own for path in one.strokes), pen)
        canvas.write(*(numeral for numbered in own for numeral in numbered.numerals))
    return field


def printed_headway(minutes: float) -> float:
    """Round up to a hundredth of a minute, or a thousandth where that would be over 0.5%."""
    parts = 100 if minutes > 2 else 1000
    return math.ceil(minutes * parts - 1e-3) / parts


def _corner_values(relief: Relief) -> Iterator[tuple[tuple[int, int], Label]]:
    """No contour passes beyond a corner, so its own value is printed, as a height is on a map."""
    left, top, right, foot = grown(relief.box_mm, -_CORNER_INSET_MM)
    span = float(np.ptp(relief.values[relief.wanted]))
    for column, row in ((0, 0), (-1, 0), (0, -1), (-1, -1)):
        value, slope = relief.values[row, column], relief.slopes[row, column]
        low, high = relief.problem.ranges[relief.relation.gives]
        if np.isfinite(value + slope) and low - span < value < high + span:
            within = max(_CORNER_WITHIN_MM * slope, 1e-4 * min(span, abs(value) or span))
            text = printed(round(value, -math.floor(math.log10(2 * within))), 7)
            if relief.problem.definition.surface:
                text = printed(printed_headway(value))
            x, y = (right if column else left), (foot if row else top + 1.9)
            yield (column, row), Label(text, x, y, 7.0, "italic", "right" if column else "left")


def draw_guides(
    canvas: Canvas,
    box_mm: Box,
    axes: Sequence[Ruled],
    borders: Sequence[Array],
    creases: Sequence[Array],
) -> None:
    """Draw the grid under the rest, then the borders, the creases and the frame's far edges."""
    left, top, right, foot = box_mm
    texts = [grown(tuple(box), 0.3) for box in canvas.boxes.tolist()]
    grid = []
    for ruled, reach in zip(axes, ((0, top - foot), (right - left, 0)), strict=True):
        for start in ruled.track.points(_grid_places(ruled)):
            grid += outside(np.array([start, start + reach]), texts)
    canvas.stroke((as_points(line.round(4)) for line in grid if _long(line)), _GRID_PEN)
    canvas.figure.strokes.insert(0, canvas.figure.strokes.pop())
    for lines, pen in ((borders, BORDER_PEN), (creases, CREASE_PEN)):
        parts = (part for line in lines for part in outside(line, texts))
        canvas.stroke((as_points(part.round(3)) for part in parts if _long(part)), pen)
    canvas.stroke([[(left, top), (right, top)], [(right, top), (right, foot)]], _FRAME_PEN)


def _long(path: Array) -> bool:
    return bool(np.ptp(path, axis=0).max() > 0.8)


def _grid_places(ruled: Ruled) -> Array:
    """Each stretch between numerals is ruled at its middle ticks, or at all, or at none."""
    assert ruled.main
    ranks, along = np.array([tick.rank for tick in ruled.main.ticks]), ruled.main.along_mm
    kept = ranks == "numbered"
    numbered = np.flatnonzero(kept)
    for start, end in zip(numbered, numbered[1:] + 1, strict=False):
        for chosen in (np.ones(end - start, dtype=bool), ranks[start:end] != "fine"):
            if np.diff(along[start:end][chosen]).round(3).min() >= _GRID_APART_MM:
                kept[start:end] = chosen
                break
    return np.asarray(along[kept][1:-1])


def draw_title(
    canvas: Canvas,
    about: str,
    quantity: Quantity,
    place: tuple[float, float],
    before: float,
    result: bool = False,
) -> Caption:
    """Write a title on one line, with the share ``before`` of it to the left of its place."""
    face: Face = "bold" if result else "regular"
    base, _, subscript = quantity.symbol.partition("_")
    words = f"{'Contours: ' * result}{quantity.name * (not quantity.goes_by_symbol)}".rstrip()
    runs = [Label(words, 0, 0, _TITLE_PT, face)] * bool(words)
    runs.append(Label(base, 0.8 * bool(words), 0, 9.0, "italic"))
    runs += [Label(subscript, 0, 0.6)] * bool(subscript)
    runs += [Label(f", {quantity.unit}", 0, 0, _TITLE_PT, face)] * bool(quantity.unit)
    widths = [run.x_mm + text_width_mm(run.text, run.size_pt, run.face) + 0.25 for run in runs]
    starts = place[0] - before * sum(widths) + np.cumsum([0, *widths])
    labels = [
        replace(run, x_mm=run.x_mm + start, y_mm=run.y_mm + place[1])
        for run, start in zip(runs, starts.tolist(), strict=False)
    ]
    canvas.write(*labels)
    boxes = np.array([label.box for label in labels])
    box = grown((*boxes[:, :2].min(axis=0).tolist(), *boxes[:, 2:].max(axis=0).tolist()), 0.8)
    if result:
        canvas.stroke([rectangle(*box)], Pen(0.35))
    return Caption("title", about, " ".join(label.text for label in labels), box)
