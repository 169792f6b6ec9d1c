"""A scale recovered from the ink: its line, its ticks, and the values that its numerals give them.

Nothing here knows a scale's function. Ticks between two numerals are counted, as a reader would,
and the spacing between two ticks is inferred from that of their neighbours.
"""

import re
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from railnomo.chart.manifest import DrawnScale
from railnomo.chart.track import Track, bare_track, cross
from railnomo.definition.expression import Array
from railnomo.errors import CheckError
from railnomo.readback.between import bends_of, filled_in, subdivided
from railnomo.readback.ink import Ink
from railnomo.readback.logarithmic import by_rate, logarithmic_rate

_ASTRAY_MM = 2.0
_ON_LINE_MM = 0.02
_LONGEST_TICK_MM = 3.0
_NUMERAL_WITHIN_MM = 1.6
_BESIDE_EDGE_MM = 0.3
_SAME_PLACE_MM = 0.002
_CURVE_PARTS = 4
# Ticks whose values differ by a larger share than this are too far apart to read between as on
# any smooth scale, so a logarithmic one is read as such.
_COARSE_GROWTH = 0.15
_NUMERAL = re.compile(r"[-−+]?[0-9]+(\.[0-9]+)?")


@dataclass(frozen=True)
class Ticks:
    """One side of a scale, in order along its line."""

    along_mm: Array
    values: Array
    lengths_mm: Array


@dataclass(frozen=True)
class Recovered:
    drawn: DrawnScale
    track: Track
    ticks: Ticks | None = None
    far_ticks: Ticks | None = None
    edges: Array = field(default_factory=lambda: np.empty(0))
    """The values at which its bands meet, rising."""
    edge_lines: Array = field(default_factory=lambda: np.empty((0, 2, 2)))
    """The two ends of each edge's rung, or of its leader's level part."""

    @property
    def far_track(self) -> Track:
        """The graduation on the other side. Where its values fall, it runs the other way."""
        assert self.far_ticks
        line, along, values = self.track, self.far_ticks.along_mm, self.far_ticks.values
        if values[0] > values[-1]:
            line = bare_track(line.path_mm[::-1])
            along, values = line.length_mm - along[::-1], values[::-1]
        return line.regraduated(along, values, bends_of(along, values))


def recover(
    ink: Ink, drawn: DrawnScale, other_rail: Track | None = None, closely: bool = False
) -> Recovered:
    """Raise ``CheckError`` where the ink does not make a scale that could be read.

    ``other_rail`` is the scale from which a ladder leads to this one. ``closely`` asks for a
    logarithmic scale to be read as such.
    """
    line = _line(ink, drawn)
    if drawn.role == "turning":
        return Recovered(drawn, line)
    along, lengths = _ticks_on(ink, line, drawn.side)
    if drawn.far_side == "bands" and len(along) == 1:
        # Every value falls on this one point, so it needs no numeral.
        return Recovered(drawn, line.regraduated(along, np.zeros(1)))
    ticks = _counted(ink, drawn, line, drawn.side, along, lengths)
    if ticks.values[0] > ticks.values[-1]:
        raise CheckError(f"{drawn.id}: its numerals run the wrong way.")
    far_ticks, edges, lines = None, np.empty((0, 2)), np.empty((0, 2, 2))
    if drawn.far_side in ("unit", "fine"):
        far_ticks = _counted(ink, drawn, line, -drawn.side, *_ticks_on(ink, line, -drawn.side))
    elif drawn.far_side == "bands":
        edges, lines = _band_edges(ink, drawn, line)
    elif drawn.far_side == "rungs" and other_rail:
        starts, ends = rungs_between(ink.rules, other_rail, line)
        edges = np.column_stack([ends, other_rail.value_at(starts)])
        lines = np.stack([other_rail.points(starts), line.points(ends)], axis=1)
    order, track = np.argsort(edges[:, 1]), _graduated(drawn, line, ticks, edges, closely)
    return Recovered(drawn, track, ticks, far_ticks, edges[order, 1], lines[order])


def _line(ink: Ink, drawn: DrawnScale) -> Track:
    paths = list(ink.rules) if drawn.shape == "straight" else ink.curves
    ends = ink.rules if drawn.shape == "straight" else np.array([path[[0, -1]] for path in paths])
    astray = np.abs(ends.reshape(-1, 2, 2) - np.array(drawn.ends_mm)).max(axis=(1, 2))
    if not (astray < _ASTRAY_MM).any():
        raise CheckError(f"{drawn.id}: its line is not on the page.")
    return bare_track(paths[astray.argmin()], drawn.open_ended)


def standing_on(line: Track, points: Array) -> tuple[Array, np.ndarray]:
    """Return how far along a line these points are, and which of them lie on it."""
    corners = line.path_mm.min(axis=0) - 1, line.path_mm.max(axis=0) + 1
    near = np.flatnonzero(((points >= corners[0]) & (points <= corners[1])).all(axis=1))
    along = np.full(len(points), np.nan)
    along[near] = line.nearest(points[near])[0]
    apart = np.linalg.norm(line.points(np.nan_to_num(along)) - points, axis=1)
    return along, (apart < _ON_LINE_MM) & (along > -1) & (along < line.length_mm + 1)


def rungs_between(strokes: Array, first: Track, second: Track) -> tuple[Array, Array]:
    """Return where along each of two rails the strokes that join them end."""
    starts, on_first = standing_on(first, strokes[:, 0])
    ends, on_second = standing_on(second, strokes[:, 1])
    return starts[on_first & on_second], ends[on_first & on_second]


def joined_up(strokes: Array, first: Track, second: Track) -> Array:
    """Return the rungs that a tag breaks, each as one stroke from its two pieces."""
    leaves, arrives = standing_on(first, strokes[:, 0])[1], standing_on(second, strokes[:, 1])[1]
    leaves &= ~standing_on(first, strokes[:, 1])[1]
    arrives &= ~standing_on(second, strokes[:, 0])[1]
    broken = np.flatnonzero((leaves & ~arrives)[:-1] & (arrives & ~leaves)[1:])
    return np.stack([strokes[broken, 0], strokes[broken + 1, 1]], axis=1)


def _ticks_on(ink: Ink, line: Track, side: int) -> tuple[Array, Array]:
    along, on_line = standing_on(line, ink.rules[:, 0])
    arms, directions = ink.rules[:, 1] - ink.rules[:, 0], line.direction(np.nan_to_num(along))
    lengths = side * cross(directions, arms)
    square = np.abs((arms * directions).sum(axis=1)) < _ON_LINE_MM
    own = np.flatnonzero(on_line & square & (lengths > 0) & (lengths < _LONGEST_TICK_MM))
    own = own[np.argsort(along[own])]
    return along[own], lengths[own]


def numeral_at(ink: Ink, tip: Array, outwards: Array) -> float | None:
    """Return the numeral that a tick points at."""
    boxes = ink.text_boxes
    halves = (boxes[:, 2:] - boxes[:, :2]) / 2
    offsets = boxes[:, :2] + halves - tip
    aside = np.abs(cross(outwards, offsets))
    gap = offsets @ outwards - halves @ np.abs(outwards)
    near = np.flatnonzero((aside < _NUMERAL_WITHIN_MM) & (np.abs(gap) < _NUMERAL_WITHIN_MM))
    for index in near[np.argsort(aside[near])]:
        if _NUMERAL.fullmatch(text := ink.texts[index].text):
            return float(text.replace("−", "-"))
    return None


def _counted(
    ink: Ink, drawn: DrawnScale, line: Track, side: int, along: Array, lengths: Array
) -> Ticks:
    """Give the longest ticks their numerals, and the rest their values by counting."""
    long = np.flatnonzero(lengths > lengths.max(initial=0) - 0.1)
    if len(long) < 2 or long[0] > 0 or long[-1] < len(along) - 1:
        raise CheckError(f"{drawn.id}: it lacks a numbered tick at each end.")
    normals, numerals = line.normal(side, along[long]), []
    tips = line.points(along[long]) + lengths[long, None] * normals
    for tip, outwards in zip(tips, normals, strict=True):
        numeral = numeral_at(ink, tip, outwards)
        if numeral is None:
            raise CheckError(f"{drawn.id}: no numeral at {tip[0]:.0f}, {tip[1]:.0f} mm.")
        numerals.append(numeral)
    steps = np.diff(numerals) * np.sign(numerals[-1] - numerals[0])
    if (steps <= 0).any():
        first, second = numerals[int(np.argmin(steps)) :][:2]
        raise CheckError(f"{drawn.id}: the numerals {first:g} and {second:g} are out of order.")
    if (np.diff(along) <= 0).any():
        raise CheckError(f"{drawn.id}: two of its ticks coincide.")
    return Ticks(along, np.interp(np.arange(len(along)), long, numerals), lengths)


def _band_edges(ink: Ink, drawn: DrawnScale, line: Track) -> tuple[Array, Array]:
    """Return the place and the printed value of each edge, and the end of its bent leader."""
    edges, lines = [], []
    for trace in ink.traces:
        if trace.stroked and trace.black and len(trace.points) == 4:
            along, on_line = standing_on(line, trace.points[:1])
            if on_line[0]:
                onwards = np.sign(trace.points[3] - trace.points[2]) * [1, 0]
                value = numeral_at(ink, trace.points[3], onwards)
                if value is None:
                    raise CheckError(f"{drawn.id}: the edge of a band has no numeral.")
                edges.append((float(along[0]), value))
                lines.append(trace.points[2:])
    return np.array(edges).reshape(-1, 2), np.array(lines).reshape(-1, 2, 2)


def _along_curve(line: Track, along: Array, values: Array) -> tuple[Array, Array]:
    """Add values between a curve's ticks. Its points vary smoothly, even where it turns sharply."""
    finer, points = subdivided(values, line.points(along), _CURVE_PARTS)
    places = line.nearest(points)[0]
    places[::_CURVE_PARTS] = along
    return (places, finer) if (np.diff(places) > 0).all() else (along, values)


def _graduated(drawn: DrawnScale, line: Track, ticks: Ticks, edges: Array, closely: bool) -> Track:
    """Join ticks and band edges into one table. The spacing is smooth only between edges."""
    apart = np.abs(ticks.along_mm[:, None] - edges[:, 0]).min(axis=1, initial=np.inf)
    kept = apart > _BESIDE_EDGE_MM
    kept[[0, -1]] = apart[[0, -1]] > (_SAME_PLACE_MM if closely else _ON_LINE_MM)
    knots = np.vstack([edges, np.column_stack([ticks.along_mm, ticks.values])[kept]])
    order = np.argsort(knots[:, 0])
    along, values = knots[order].T
    if (np.diff(values) <= 0).any() or (np.diff(along) <= 0).any():
        raise CheckError(f"{drawn.id}: the edge of a band is out of order with the ticks.")
    rate = logarithmic_rate(ticks.along_mm, ticks.values, np.sort(edges[:, 1]))
    if rate and (closely or abs(rate) * np.diff(along).max() > _COARSE_GROWTH):
        return line.regraduated(*by_rate(along, values, rate))
    if line.shape == "curve":
        along, values = _along_curve(line, along, values)
    elif not len(edges):
        along, values = filled_in(along, values)
    breaks = sorted({0, *np.flatnonzero(order < len(edges)).tolist(), len(along) - 1})
    bends = np.concatenate(
        [bends_of(along[a : b + 1], values[a : b + 1]) for a, b in pairwise(breaks)]
    )
    # A band with no tick inside shows nothing of its spacing. It bends as much for each
    # millimetre as the bands about it do.
    shown = np.repeat(np.diff(breaks) > 1, np.diff(breaks))
    if shown.any():
        lengths = np.diff(along)
        rates = np.interp(along[:-1], along[:-1][shown], (np.log(bends) / lengths)[shown])
        bends = np.where(shown, bends, np.exp(rates * lengths))
    return line.regraduated(along, values, bends)
