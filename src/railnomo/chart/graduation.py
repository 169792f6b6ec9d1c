"""Axes made into drawable scales: each one's line, and its ticks on either side."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from railnomo.chart.geometry import Axis
from railnomo.chart.numerals import ticks_for
from railnomo.chart.scale import Scale, with_round_ends
from railnomo.chart.ticks import Ruling, Tick, choose_ticks
from railnomo.chart.track import Track, bare_track
from railnomo.definition.expression import Array

# A scale that would be shorter, as that of a narrow range may be, runs on past its range.
_SHORTEST_MM = 22.0
_POINT_MM = 6.0
_STAND_OFF_MM = 5.5
_TURNING_SPARE_MM = 1.0
# So many pieces follow a curve, and place a value between two of them, to a thousandth of a mm.
_PIECES = 512
# How far short of a scale's end its last numeral may stand, where the end itself is not round.
_SLACK_MM = 9.0

NumeralGap = Callable[[float, Array], float]
"""How far apart numerals like this value's must stand, on a line of this direction."""


@dataclass(frozen=True)
class Graduation:
    ticks: tuple[Tick, ...]
    along_mm: Array


@dataclass(frozen=True)
class Ruled:
    """A scale ready to draw. Its track is exact, being sampled from the geometry."""

    scale: Scale
    track: Track
    main: Graduation | None = None
    second: Graduation | None = None


def rule(axis: Axis, numeral_gap: NumeralGap) -> Ruled:
    scale = axis.scale
    low, high = scale.range
    if low == high:
        path = axis.points(low) + np.array([[0, _POINT_MM / 2], [0, -_POINT_MM / 2]])
        return Ruled(scale, Track(path, np.array([_POINT_MM / 2]), np.array([low]), True))
    if scale.role == "turning":
        line = bare_track(axis.points(scale.range))
        spare = max((_SHORTEST_MM - line.length_mm) / 2, _TURNING_SPARE_MM)
        return Ruled(scale, bare_track(line.points([-spare, line.length_mm + spare])))
    track = _track(axis, scale)
    for _ in range(3):
        if track.length_mm < 0.8 * _SHORTEST_MM and not scale.curve:
            scale = with_round_ends(scale, (_SHORTEST_MM / track.length_mm - 1) / 2)
            track = _track(axis, scale)

    def place(values: Array) -> Array:
        if scale.shape == "curve":
            return np.interp(values, track.values, track.along_mm)
        return np.asarray((axis.points(values) - track.start_mm) @ track.direction())

    @cache
    def gap(value: float) -> float:
        return _gap_at(track, np.interp(value, track.values, track.along_mm), value, numeral_gap)

    bends = scale.curve.xs if scale.curve else ()
    slack = (0.0, _SLACK_MM * (scale.open_ended and bool(bends)))
    ruling = Ruling(place, track.values, gap, slack, scale.quantity.limits.whole, bends)
    ticks = ticks_for(ruling, scale.quantity)
    main = Graduation(ticks, place(np.array([tick.value for tick in ticks])))
    return Ruled(scale, track, main, _second_side(scale, track, numeral_gap))


def _gap_at(track: Track, along_mm: float, value: float, numeral_gap: NumeralGap) -> float:
    """Numerals stand off their line, so inside a bend they are nearer than their ticks."""
    if track.shape == "straight":
        return numeral_gap(value, track.direction())
    before, here, after = track.direction(along_mm + np.array([-_STAND_OFF_MM, 0, _STAND_OFF_MM]))
    turned = float(np.linalg.norm(after - before)) / 2
    return max(numeral_gap(value, way) for way in (before, here, after)) / max(1 - turned, 0.35)


def _track(axis: Axis, scale: Scale) -> Track:
    """Sample a scale evenly along its line, and at each of its bends."""
    low, high = scale.range
    values = np.linspace(low, high, _PIECES + 1)
    for _ in range(4):
        along = _distances(axis.points(values))
        values = np.interp(np.linspace(0, along[-1], _PIECES + 1), along, values)
    bends = np.array(scale.curve.xs if scale.curve else [])
    values = np.union1d(values, bends[(bends > low) & (bends < high)])
    points = axis.points(values)
    path = points if scale.shape == "curve" else points[[0, -1]]
    return Track(path, _distances(points), values, scale.open_ended)


def _distances(points: Array) -> Array:
    return np.append(0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))


def _second_side(scale: Scale, track: Track, numeral_gap: NumeralGap) -> Graduation | None:
    second = scale.quantity.second
    if second is None:
        return None
    values = second.value({scale.quantity.key: track.values})
    usable = np.isfinite(values)  # a scale may run on to zero, where a reciprocal has no value
    order = np.argsort(values[usable])
    values, along = values[usable][order], track.along_mm[usable][order]

    def place(wanted: Array) -> Array:
        return np.interp(wanted, values, along)

    @cache
    def gap(value: float) -> float:
        return _gap_at(track, np.interp(value, values, along), value, numeral_gap)

    # A reciprocal's large values crowd together, so there it may have to stop well short.
    slack = min(_SLACK_MM, track.length_mm / 3)
    ticks = choose_ticks(Ruling(place, values, gap, (slack, max(slack, track.length_mm / 4))))
    return Graduation(ticks, place(np.array([tick.value for tick in ticks])))
