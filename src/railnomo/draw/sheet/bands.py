"""The bands of a scale that is spaced by a curve: their edges, with values, and their names.

The scale bends at each edge, so each edge's value is printed, to as many digits as place it.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from railnomo.chart.graduation import Ruled
from railnomo.chart.layout.placement import Frame
from railnomo.definition.expression import Curve
from railnomo.definition.numbers import printed
from railnomo.draw.figure import Label, Pen
from railnomo.draw.fonts import shorten, text_width_mm
from railnomo.draw.shapes import spread
from railnomo.draw.sheet.canvas import Canvas, as_points

BANDS_MM = 47.0
_PT = 7.5
_LINE_MM = 3.3
_BAND_MM = 7.4
_LEADER_MM = 7.0
_PLACED_TO_MM = 0.008
_NEGLIGIBLE = 2e-4
_PEN = Pen(0.15)


@dataclass(frozen=True)
class _Edge:
    index: int
    """Of the curve's point, which is also of the band that starts there."""
    along_mm: float
    text: str


def draw_bands(canvas: Canvas, ruled: Ruled, side: int, frame: Frame) -> None:
    curve, track = ruled.scale.curve, ruled.track
    assert curve is not None
    outwards = track.normal(-side)
    way = 1.0 if outwards[0] > 0 else -1.0
    ends = track.ends_mm
    column = float((ends[:, 0] * way).max() * way + way * _LEADER_MM)
    if not ruled.main:
        y = float(ends[:, 1].mean())
        _write_name(canvas, ["Any value:", *curve.bands[-1:]], column - way * 3, y, way, 2)
        return
    edges = _edges(ruled, int((frame.height_mm - 40) / _BAND_MM))
    feet = track.points(np.array([edge.along_mm for edge in edges]))
    # Rows run down the page; `down` says whether the values do too.
    down = 1 if track.direction()[1] > 0 else -1
    top, bottom = float(ends[:, 1].min()), float(ends[:, 1].max())
    limits = (max(frame.y_mm + 20, top - 60), frame.y_mm + frame.height_mm - 1)
    beyond = _BAND_MM if track.open_ended else 0.0
    if down > 0:
        limits = (
            max(limits[0], min(top + 5, limits[1] - beyond - len(edges) * _BAND_MM)),
            limits[1] - beyond,
        )
    else:
        limits = (
            min(limits[0], top),
            max(min(limits[1], bottom - 5), limits[0] + len(edges) * _BAND_MM),
        )
    rows = spread(feet[::down, 1].tolist(), _BAND_MM, *limits)[::down]
    for edge, foot, y in zip(edges, feet, rows, strict=True):
        leader = np.array([foot, foot + outwards * 2.2, [column - way * 1.5, y], [column, y]])
        canvas.stroke([as_points(leader)], _PEN)
        label = Label(edge.text, column + way * 0.6, y + 0.9, _PT, "italic", _align(way))
        canvas.write(label)
        after = column + way * (1.4 + text_width_mm(edge.text, _PT, "italic"))
        canvas.stroke([[(after, y), (column + way * (BANDS_MM - _LEADER_MM - 1), y)]], _PEN)
    if not curve.bands:
        return
    first = int(np.searchsorted(curve.xs, track.values[0], side="right")) - 1
    starts = [max(first, 0), *(edge.index for edge in edges)]
    last = len(curve.xs) if track.open_ended else int(np.searchsorted(curve.xs, track.values[-1]))
    bounds = [float(ends[0, 1]), *rows, float(ends[1, 1])]
    if edges:  # the outer bands keep room for a name, however short they are
        bounds[0] = down * min(down * bounds[0], down * bounds[1] - _BAND_MM)
        bounds[-1] = down * max(down * bounds[-1], down * bounds[-2] + _BAND_MM + 4 * bool(beyond))
    for index, (start, stop) in enumerate(zip(starts, [*starts[1:], last], strict=True)):
        names = list(curve.bands[start:stop])
        if len(names) > 1:
            names = [f"{len(names)} narrow bands: " + ", ".join(it.split(":")[0] for it in names)]
        if track.open_ended and index == len(edges):
            names = ["and above: use this end", *names][::down]
        room = int((abs(bounds[index + 1] - bounds[index]) - 3.9) / _LINE_MM)
        middle = (bounds[index] + bounds[index + 1]) / 2
        _write_name(canvas, names, column + way * 0.6, middle, way, max(room, len(names)))


def _align(way: float) -> Literal["left", "right"]:
    return "left" if way > 0 else "right"


def _edges(ruled: Ruled, most: int) -> list[_Edge]:
    """Return the edges on the scale. Of too many, those where it bends least are left out."""
    curve, track = ruled.scale.curve, ruled.track
    assert curve is not None
    xs = np.array(curve.xs)
    inside = (xs > track.values[0]) & (xs < track.values[-1])
    inside[-1] |= track.open_ended
    kept = np.flatnonzero(inside)
    if len(kept) > most:
        kept = _telling(curve, kept, most)
    return [_edge(ruled, int(index), float(xs[index])) for index in kept]


def _telling(curve: Curve, edges: np.ndarray, most: int) -> np.ndarray:
    """Choose edges one by one, each where the curve strays furthest from the chords so far."""
    xs, ys = np.array(curve.xs), np.array(curve.ys)
    chosen = {int(edges[0]), int(edges[-1])}
    while len(chosen) < most:
        known = sorted(chosen)
        astray = np.abs(np.interp(xs[edges], xs[known], ys[known]) / ys[edges] - 1)
        if not astray.max() > _NEGLIGIBLE:
            break
        chosen.add(int(edges[astray.round(9).argmax()]))
    return np.array(sorted(chosen))


def _edge(ruled: Ruled, index: int, value: float) -> _Edge:
    track = ruled.track
    along = float(track.place_of(value))
    for digits in range(3, 12):
        error = abs(float(printed(value, digits).replace("−", "-")) - value)
        if np.abs(track.place_of([value - error, value + error]) - along).max() < _PLACED_TO_MM:
            break
    return _Edge(index, along, printed(value, digits))


def _write_name(
    canvas: Canvas, names: list[str], x_mm: float, y_mm: float, way: float, most_lines: int
) -> None:
    width = BANDS_MM - _LEADER_MM - 2
    lines = []
    for name in names:
        parts = [name]
        if text_width_mm(name, _PT) > width and most_lines > len(names) and " – " in name:
            start, end = name.split(" – ", 1)
            parts = [f"{start} –", end]
        lines += [shorten(part, width, _PT) for part in parts]
    top = y_mm - _LINE_MM * (len(lines) - 1) / 2 + 0.9
    for row, line in enumerate(lines):
        canvas.write(Label(line, x_mm, top + row * _LINE_MM, _PT, align=_align(way)))
