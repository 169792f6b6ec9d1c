"""The bands of a scale that is spaced by a curve and has no ladder to show them on.

The scale bends at each edge, so a leader gives each edge's value, to as many digits as place it.
Between the leaders stand the bands' tags, which the sheet's table explains.
"""

from itertools import pairwise

import numpy as np

from railnomo.chart.graduation import Ruled
from railnomo.chart.layout.placement import Frame
from railnomo.chart.manifest import Caption
from railnomo.chart.track import Track
from railnomo.definition.expression import Curve
from railnomo.definition.numbers import printed
from railnomo.draw.figure import Label, Pen
from railnomo.draw.shapes import spread
from railnomo.draw.sheet.canvas import Canvas, as_points
from railnomo.draw.sheet.legend import bands_within, tag_and_name
from railnomo.draw.sheet.table import draw_tag

BANDS_MM = 21.0
_PT = 7.5
# From one edge's value to the next, with a tag between them.
_BAND_MM = 6.8
_LEADER_MM = 7.0
_PLACED_TO_MM = 0.001
# An edge that moves the curve by less than this share may go without a leader.
_NEGLIGIBLE = 2e-4
_PEN = Pen(0.15)


def draw_bands(canvas: Canvas, ruled: Ruled, side: int, frame: Frame, noun: str) -> list[Caption]:
    """``noun`` is what a band stands for. A lone tag says it, lest it be taken for a value."""
    curve, track = ruled.scale.curve, ruled.track
    assert curve is not None
    outwards, ends = track.normal(-side), track.ends_mm
    way = 1.0 if outwards[0] > 0 else -1.0
    column = float((ends[:, 0] * way).max() * way + way * _LEADER_MM)
    bands = bands_within(curve, ruled.scale.range, track.open_ended)
    edges = _telling(curve, list(bands[1:]), int((frame.height_mm - 40) / _BAND_MM))
    feet = track.locate([np.array(curve.xs)[edges]])
    # Rows run down the page; `down` says whether the values do too.
    down = 1 if track.direction()[1] > 0 else -1
    limits = (frame.y_mm + 20, frame.y_mm + frame.height_mm - _BAND_MM)
    rows = spread(feet[::down, 1].tolist(), _BAND_MM, *limits)[::down]
    for edge, foot, y in zip(edges, feet, rows, strict=True):
        leader = np.array([foot, foot + outwards * 2.2, [column - way * 1.5, y], [column, y]])
        canvas.stroke([as_points(leader)], _PEN)
        text, x = _value_text(track, curve.xs[edge]), column + way * 0.6
        canvas.write(Label(text, x, y + 0.9, _PT, "italic", "left" if way > 0 else "right"))
    bounds = [float(ends[0, 1]), *rows, float(ends[1, 1])]
    if edges:  # the outer bands keep room for a tag, however short they are
        bounds[0] = down * min(down * bounds[0], down * bounds[1] - _BAND_MM)
        bounds[-1] = down * max(down * bounds[-1], down * bounds[-2] + _BAND_MM)
    captions = []
    for (start, stop), (near, far) in zip(
        pairwise([bands.start, *edges, bands.stop]), pairwise(bounds), strict=True
    ):
        if curve.bands and stop == start + 1:
            tag = f"{noun} " * (len(bands) == 1) + tag_and_name(curve, start)[0]
            box = draw_tag(canvas, tag, (column + way * 3.5, (near + far) / 2))
            captions.append(Caption("band", str(start), tag, box))
    return captions


def _telling(curve: Curve, edges: list[int], most: int) -> list[int]:
    """Of too many edges, choose each where the curve strays furthest from the chords so far."""
    if len(edges) <= most:
        return edges
    xs, ys = np.array(curve.xs), np.array(curve.ys)
    chosen = {edges[0], edges[-1]}
    while len(chosen) < most:
        known = sorted(chosen)
        astray = np.abs(np.interp(xs[edges], xs[known], ys[known]) / ys[edges] - 1)
        if not astray.max() > _NEGLIGIBLE:
            break
        chosen.add(edges[astray.round(9).argmax()])
    return sorted(chosen)


def _value_text(track: Track, value: float) -> str:
    along = float(track.place_of(value))
    for digits in range(3, 12):
        error = abs(float(f"{value:.{digits}g}") - value)
        if np.abs(track.place_of([value - error, value + error]) - along).max() < _PLACED_TO_MM:
            break
    return printed(value, digits)
