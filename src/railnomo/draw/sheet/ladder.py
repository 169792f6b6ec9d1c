"""A ladder: rungs that join equal values, and between heavier ones the tagged bands of a curve."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from railnomo.chart.graduation import Ruled
from railnomo.chart.grid import interpolated
from railnomo.chart.manifest import Caption
from railnomo.definition.expression import Array
from railnomo.draw.collision import clipped, grown
from railnomo.draw.figure import BLACK, Box, Pen, Point
from railnomo.draw.shapes import circle
from railnomo.draw.sheet.canvas import Canvas, as_points
from railnomo.draw.sheet.legend import bands_within, tag_and_name
from railnomo.draw.sheet.rungs import rung_values
from railnomo.draw.sheet.table import draw_tag, tag_box

_RUNG_PEN = Pen(0.12, "#555555")
# By the least mm between an edge and its neighbour on a rail: close ones are drawn lighter.
_EDGE_PENS = {0.0: Pen(0.1), 0.3: Pen(0.2), 0.8: Pen(0.35)}
_BAND_TINT = "#e9e9e9"
# A band over this share of the ladder stays white, since a tint would only dull its rungs.
_MOST_TINTED = 0.5
# A rung gives way to an edge that it would come this near, on average.
_BESIDE_EDGE_MM = 0.9
# The band past the end of the second rail is drawn on for this far, to hold its tag.
BEYOND_MM = 5.0
# A band longer than this has a tag for each such length, so that one is always near the reading.
_TAG_EVERY_MM = 45.0
_CLEAR_MM = 0.3
_DOT_MM = 1.1


def draw_ladder(
    canvas: Canvas, first: Ruled, second: Ruled, noun: str, example: Sequence[Sequence[Point]]
) -> list[Caption]:
    """Draw what lies between two rails, with its tags clear of the example's lines if it can.

    ``noun`` is what a band stands for. A tag says it where there is room.
    """

    def across(values: Sequence[float]) -> Array:
        wanted = np.array(values, dtype=float)
        return np.stack([_exactly(first, wanted), second.track.locate([wanted])], axis=1)

    curve, (low, high) = second.scale.curve, second.scale.range
    bands = bands_within(curve, second.scale.range, second.scale.open_ended) if curve else range(0)
    edges = across(curve.xs[bands.start + 1 : bands.stop] if curve else ())
    rungs = across(rung_values(first, second))
    apart = np.linalg.norm(rungs[:, None] - edges, axis=3).mean(axis=2).min(axis=1, initial=np.inf)
    clear = apart.round(3) > _BESIDE_EDGE_MM
    rungs = rungs[clear] if clear.sum() > 3 else rungs
    captions = []
    if curve and curve.bands:
        bounds = [*across([low]), *edges]
        bounds.append(_beyond(first, second) if second.scale.open_ended else across([high])[0])
        rulers = Canvas(0, 0)
        rulers.keep_clear(example)
        # A ratio of 1, as at equal speeds, is looked up more often than any other.
        rulers.keep_clear(map(as_points, across([1.0] * (low < 1 < high))))
        for start, end in _tinted(bounds, second.scale.open_ended):
            canvas.fill(as_points(np.vstack([start, end[::-1]])), _BAND_TINT)
        for band, (start, end) in zip(bands, pairwise(bounds), strict=False):
            tag = tag_and_name(curve, band)[0]
            tags = _tags(canvas, rulers, (f"{noun} {tag}", tag), start, end)
            captions += [Caption("band", str(band), text, box) for text, box in tags]
    boxes = [grown(caption.box_mm, _CLEAR_MM) for caption in captions]
    canvas.stroke((piece for rung in rungs for piece in _pieces(rung, boxes)), _RUNG_PEN)
    gaps = np.linalg.norm(np.diff(edges, axis=0), axis=2).min(axis=1).round(3)
    nearest = np.minimum(np.append(np.inf, gaps), np.append(gaps, np.inf))[: len(edges)]
    weights = np.searchsorted(list(_EDGE_PENS), nearest, side="right")
    if second.scale.open_ended:  # its step names the last heavy rung, and a dot at its end
        weights[-1:] = len(_EDGE_PENS)
        canvas.fill(circle(as_points(across([high])[0])[1], _DOT_MM / 2), BLACK)
    for weight, pen in enumerate(_EDGE_PENS.values(), 1):
        canvas.stroke(map(as_points, edges[weights == weight]), pen)
    return captions


def _exactly(rail: Ruled, values: Array) -> Array:
    """Place values as exactly as ticks are.

    A track's own straight pieces are 0.0002 mm out, which a very long line magnifies to minutes.
    """
    track = rail.track
    if len(values) == 0 or rail.scale.curve:
        return track.locate([values])
    within = values.clip(*track.values[[0, -1]])
    return interpolated(track.values, track.points(track.along_mm), within)


def _tinted(bounds: Sequence[Array], open_ended: bool) -> list[tuple[Array, Array]]:
    """Return every other band, and always the open one, whose tint is all that bounds it."""
    spans = list(pairwise(bounds))
    chosen = spans[::-2] if open_ended else spans[1::2]
    most_mm = _MOST_TINTED * np.linalg.norm(bounds[-1] - bounds[0], axis=1).mean()
    return [
        (start, end)
        for index, (start, end) in enumerate(chosen)
        if (open_ended and index == 0) or np.linalg.norm(end - start, axis=1).mean() < most_mm
    ]


def _beyond(first: Ruled, second: Ruled) -> Array:
    """Return the far bound of the last band: level, and as far as either rail goes."""
    way = np.sign(second.track.direction()[1])
    ends = [way * rail.track.ends_mm[1, 1] for rail in (first, second)]
    y = way * max(ends[0], ends[1] + BEYOND_MM)
    found = []
    for rail in (first, second):
        end, direction = rail.track.ends_mm[1], rail.track.direction()
        found.append(end + direction * (y - end[1]) / direction[1])
    return np.array(found)


def _tags(
    canvas: Canvas, rulers: Canvas, texts: tuple[str, str], start: Array, end: Array
) -> Iterator[tuple[str, Box]]:
    """Tag a band between its two bounds. One too narrow for that is known by the table alone."""
    count = max(round(float(np.linalg.norm(end - start, axis=1).mean()) / _TAG_EVERY_MM), 1)
    for part in range(count):
        places = [
            (abs(sideways - 0.5) + abs(shift), sideways, (part + 0.5 + shift) / count)
            for sideways in (0.5, 0.6, 0.4, 0.7, 0.3, 0.8, 0.2, 0.87, 0.13)
            for shift in (0, 0.11, -0.12, 0.23, -0.24)
        ]
        centres = [
            as_points(np.array([[1 - sideways, sideways]]) @ (start + share * (end - start)))[0]
            for _, sideways, share in sorted(places)
        ]
        options = (
            (text, centre, framed)
            for text, framed, clear_of_example in (
                (texts[0], True, True),
                (texts[1], True, True),
                (texts[1], True, False),
                (texts[1], False, False),
            )
            for centre in centres
            if _holds(start, end, box := grown(tag_box(text, centre, framed), _CLEAR_MM))
            and canvas.is_free(box, 0.1)
            and (not clear_of_example or rulers.is_free(box, 2.0))
        )
        if found := next(options, None):
            yield found[0], draw_tag(canvas, *found)


def _holds(start: Array, end: Array, box: Box) -> bool:
    """Whether a box lies between two lines across the ladder."""
    heights = [
        np.interp(box[::2], xs, ys, left=np.nan, right=np.nan)
        for xs, ys in (bound[np.argsort(bound[:, 0])].T for bound in (start, end))
    ]
    upper, lower = np.minimum(*heights).round(3), np.maximum(*heights).round(3)
    return bool((upper < box[1]).all() and (lower > box[3]).all())


def _pieces(rung: Array, boxes: Sequence[Box]) -> list[list[Point]]:
    """Return a rung whole, or its two ends if it meets a tag."""
    enters, leaves = clipped(rung.reshape(1, 4), np.array(boxes).reshape(-1, 4))
    if not (hit := enters < leaves).any():
        return [as_points(rung)]
    shares = np.array([[0, enters[hit].min()], [leaves[hit].max(), 1]])
    return [as_points(rung[0] + pair[:, None] * (rung[1] - rung[0])) for pair in shares]
