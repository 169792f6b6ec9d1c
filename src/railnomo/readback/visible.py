"""Whether a person sees the ink that read-back finds.

The ink says what was painted, not what shows. Two checks close that gap. The page is rendered in
grey, as a photocopier would see it, and every letter and dark stroke must stand out there. And
nothing may be painted over a letter or a black line, since a patch can show other figures.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from railnomo.definition.expression import Array
from railnomo.draw.fonts import MM_PER_PT
from railnomo.draw.pdfium import greys_of, opened
from railnomo.readback.ink import Ink, Trace, segments_of

Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]

# Fine enough to part ticks 0.8 mm apart, and to show a full stop of 7 pt.
_PX_PER_MM = 4.0
# A page far larger than any paper is rendered more coarsely, to bound the memory.
_MOST_PX = 4_000_000
# Of 255: the least by which a text's colour differs from what lies behind it. A photocopier loses
# what is paler than about 40% grey.
_LEAST_CONTRAST = 100
# The same as rendered, where a hairline or a dot shares its pixel with the paper.
_LEAST_RENDERED_CONTRAST = 24
# A line paler than this is a grid or a guide, which nobody reads a value from.
_PALEST_STROKE = 130
_SAMPLE_EVERY_MM = 0.7
# A line is looked for this far to either side of its place, and the paper beside it this far.
_LINE_WITHIN_PX, _PAPER_WITHIN_PX = (-1, 0, 1), (-7, -4, -2, 2, 4, 7)
_REACH_PX = max(_PAPER_WITHIN_PX) + 1
# Pixels darker than this are solid ink, on which a black line is lost.
_SOLID_GREY = 70
# A dashed line shows at this share of its samples at least, rounded down. Its gaps are bare.
_LEAST_DASH_SHARE = 0.25
# An arrowhead or a dot, which may lie on a line, is no longer than this.
_LARGEST_MARK_MM = 4.0
_MOST_NAMED = 3


@dataclass(frozen=True)
class _Rendering:
    greys: NDArray[np.uint8]
    px_per_mm: Array

    def around(self, points_mm: Array, steps_px: tuple[int, ...]) -> NDArray[np.int16]:
        """Return a row for each point, of the pixels at these steps across and down from it."""
        width = self._padded.shape[1]
        steps = np.array([across + down * width for across in steps_px for down in steps_px])
        indices: Indices = self._index(points_mm * self.px_per_mm)[:, None] + steps
        return self._padded.take(indices)

    def at(self, pixels: Array) -> NDArray[np.int16]:
        return self._padded.take(self._index(pixels))

    @cached_property
    def _padded(self) -> NDArray[np.int16]:
        """Past the page's edge there is blank paper."""
        return np.pad(self.greys, 2 * _REACH_PX, constant_values=255).astype(np.int16)

    def _index(self, pixels: Array) -> Indices:
        y, x = (
            (pixels[..., part].clip(-_REACH_PX, size + _REACH_PX - 1) + 2 * _REACH_PX).astype(int)
            for part, size in zip((1, 0), self.greys.shape, strict=True)
        )
        return np.asarray(y * self._padded.shape[1] + x)


def hidden_faults(pdf: bytes, ink: Ink, page: int = 0) -> Iterator[str]:
    """Yield a fault for text or lines of ``ink`` that do not show on that page of the PDF."""
    size_mm = np.array(ink.size_mm)
    px_per_mm = min(_PX_PER_MM, float(np.sqrt(_MOST_PX / size_mm.prod())))
    with opened(pdf) as document:
        upright = document[page]
        upright.set_rotation(0)  # a viewer may have saved it turned
        greys = greys_of(upright, px_per_mm * MM_PER_PT)
    rendering = _Rendering(greys, greys.shape[::-1] / size_mm)
    yield from _few(list(_text_faults(ink, rendering)), "texts")
    yield from _few(list(_stroke_faults(ink, rendering)), "lines")


def _few(faults: list[str], what: str) -> Iterator[str]:
    yield from faults[:_MOST_NAMED]
    if len(faults) > _MOST_NAMED:
        yield f"{len(faults) - _MOST_NAMED} more {what} cannot be seen."


def _text_faults(ink: Ink, rendering: _Rendering) -> Iterator[str]:
    if not ink.texts:
        return
    boxes = np.concatenate([text.letters for text in ink.texts])
    owners = np.repeat(np.arange(len(ink.texts)), [len(text.letters) for text in ink.texts])
    # A lattice over each letter and a pixel beyond it, so that a dash has paper about it.
    shares = np.linspace(0, 1, 7)
    lattice = np.stack(np.meshgrid(shares, shares), axis=-1).reshape(-1, 2)
    starts, ends = boxes[:, :2] * rendering.px_per_mm, boxes[:, 2:] * rendering.px_per_mm
    beyond = np.array([0.25, 1.0])  # less to the sides, where its neighbours stand
    seen = rendering.at(
        (starts - beyond)[:, None] + lattice * (ends - starts + 2 * beyond)[:, None]
    )
    darkest, lightest = seen.min(axis=1), seen.max(axis=1)
    colours = np.array([text.grey for text in ink.texts])[owners]
    pale = np.maximum(lightest - colours, colours - darkest) < _LEAST_CONTRAST
    blank = lightest - darkest < _LEAST_RENDERED_CONTRAST
    orders = np.array([text.order for text in ink.texts])[owners]
    covered = _covered(ink, (boxes[:, :2] + boxes[:, 2:]) / 2, orders, 0)
    for index in sorted(set(owners[pale | blank | covered].tolist())):
        own = owners == index
        if covered[own].any():
            yield f"{ink.texts[index].named} is painted over."
        elif pale[own].any():
            yield f"{ink.texts[index].named} does not stand out from what is behind it."
        else:
            yield f"{ink.texts[index].named} does not show in full."


def _stroke_faults(ink: Ink, rendering: _Rendering) -> Iterator[str]:
    # A curve does not pass through its control points.
    strokes = [
        trace
        for trace in ink.traces
        if trace.stroked and not trace.curved and (trace.black or trace.grey < _PALEST_STROKE)
    ]
    if not strokes:
        return
    points, owners = _samples(strokes, float(np.hypot(*ink.size_mm)))
    near = rendering.around(points, _LINE_WITHIN_PX).min(axis=1)
    beside = rendering.around(points, _PAPER_WITHIN_PX).max(axis=1)
    shows = (near <= 255 - _LEAST_RENDERED_CONTRAST) & (beside > _SOLID_GREY)
    shows &= beside - near >= _LEAST_RENDERED_CONTRAST
    dashed, black, orders, greys = np.array(
        [(trace.dashed, trace.black, trace.order, trace.grey) for trace in strokes]
    ).T
    shows &= greys[owners] < _PALEST_STROKE
    needed = np.floor(np.bincount(owners) * np.where(dashed, _LEAST_DASH_SHARE, 1))
    unseen = np.bincount(owners, shows) < needed
    covered = _covered(ink, points, orders[owners], _LARGEST_MARK_MM) & (black[owners] > 0)
    lost = covered | (unseen[owners] & ~shows)
    _, firsts = np.unique(owners[lost], return_index=True)
    for at in np.flatnonzero(lost)[firsts]:
        x, y = points[at]
        fate = "is painted over" if covered[at] else "does not show"
        yield f"the line at {x:.0f}, {y:.0f} mm {fate}."


def _samples(strokes: list[Trace], longest_mm: float) -> tuple[Array, Indices]:
    """Return points along the strokes, and the stroke that each is on."""
    segments, owners = segments_of([trace.points for trace in strokes])
    starts, runs = segments[:, :2], segments[:, 2:] - segments[:, :2]
    counts = (np.hypot(*runs.T).clip(max=longest_mm) // _SAMPLE_EVERY_MM).astype(int) + 1
    pieces = np.repeat(np.arange(len(counts)), counts)
    steps = np.arange(len(pieces)) - (np.cumsum(counts) - counts)[pieces]
    shares = (steps + 0.5) / counts[pieces]
    return starts[pieces] + shares[:, None] * runs[pieces], owners[pieces]


def _covered(ink: Ink, points: Array, orders: Array, largest_mark_mm: float) -> Flags:
    """Return which points lie under a picture or a fill that is painted after their own order."""
    covered = np.zeros(len(points), dtype=bool)

    def under(least: Array, most: Array, order: int) -> Indices:
        x, y = points.T
        inside = (x > least[0]) & (x < most[0]) & (y > least[1]) & (y < most[1])
        return np.flatnonzero(inside & (orders < order))

    for picture in ink.pictures:
        covered[under(np.array(picture.box[:2]), np.array(picture.box[2:]), picture.order)] = True
    earliest = orders.min()
    for trace in ink.traces:
        if trace.filled and trace.order > earliest:
            least, most = trace.points.min(axis=0), trace.points.max(axis=0)
            if (most - least).max() > largest_mark_mm:
                near = under(least, most, trace.order)
                covered[near] |= _within(points[near], trace.points)
    return covered


def _within(points: Array, polygon: Array) -> Flags:
    """Whether each point is inside a polygon, by the count of its edges that lie to the right."""
    x, y = points[:, :1], points[:, 1:]
    (x_from, y_from), (x_to, y_to) = polygon.T, np.roll(polygon, 1, axis=0).T
    with np.errstate(all="ignore"):
        crossings = x_from + (y - y_from) / (y_to - y_from) * (x_to - x_from)
    return np.asarray((((y_from > y) != (y_to > y)) & (crossings > x)).sum(axis=1) % 2 == 1)
