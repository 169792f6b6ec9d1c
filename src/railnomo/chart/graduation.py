"""Axes made into drawable scales: each one's line, and its ticks on either side."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from railnomo.chart.geometry import Axis
from railnomo.chart.numerals import ticks_for
from railnomo.chart.scale import Scale
from railnomo.chart.ticks import LONGEST_BARE_MM, Ruling, Tick, choose_ticks
from railnomo.chart.track import Track, bare_track
from railnomo.definition.expression import Array
from railnomo.definition.model import Range
from railnomo.definition.numbers import is_round_step

# A scale that would be shorter, as that of a narrow range may be, runs on past its range.
_SHORTEST_MM = 20.0
# Try by try: how much further it may run to find ends that its ticks can reach, and how far short
# of that it may stop.
_REACHES_MM = ((3.0, 3.0), (7.0, 7.0), (7.0, np.inf))
# Past its range, a scale's spacing may grow or shrink so many times.
_MOST_CHANGE = 6.0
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
    ruled = _graduated(axis, scale, (0.0, 0.0), numeral_gap)
    lack = _SHORTEST_MM - ruled.track.length_mm
    if scale.curve or (lack <= 0 and _countable(ruled)):
        return ruled
    # Its ends are now chosen together with its ticks, anywhere beyond the values that it needs.
    needed = scale.needed or scale.range
    for reach_mm, short_mm in _REACHES_MM:
        low, high = (_further(axis, needed, end, max(lack / 2, 0) + reach_mm) for end in (0, 1))
        track = _track(axis, replace(scale, ranges=((low, high),)))
        first, last = np.interp(needed, track.values, track.along_mm).tolist()
        slack = (min(first, short_mm) + 1e-4, min(track.length_mm - last, short_mm) + 1e-4)
        ticks = _graduated(axis, replace(scale, ranges=((low, high),)), slack, numeral_gap).main
        assert ticks
        ends = (ticks.ticks[0].value, ticks.ticks[-1].value)
        longer = _graduated(
            axis, replace(scale, ranges=(ends,)), (0.0, 0.0), numeral_gap, ticks.ticks
        )
        if _countable(longer):
            return longer
    return ruled


def _graduated(
    axis: Axis,
    scale: Scale,
    slack_mm: tuple[float, float],
    numeral_gap: NumeralGap,
    ticks: tuple[Tick, ...] = (),
) -> Ruled:
    track = _track(axis, scale)

    def place(values: Array) -> Array:
        if scale.shape == "curve":
            return np.interp(values, track.values, track.along_mm)
        return np.asarray((axis.points(values) - track.start_mm) @ track.direction())

    @cache
    def gap(value: float) -> float:
        return _gap_at(track, np.interp(value, track.values, track.along_mm), value, numeral_gap)

    bends = scale.curve.xs if scale.curve else ()
    slack = (0.0, _SLACK_MM) if scale.open_ended and bends else slack_mm
    whole, short = scale.quantity.limits.whole, any(slack_mm)
    ticks = ticks or ticks_for(
        Ruling(place, track.values, gap, slack, whole, bends, short), scale.quantity
    )
    main = Graduation(ticks, place(np.array([tick.value for tick in ticks])))
    return Ruled(scale, track, main, None if short else _second_side(scale, track, numeral_gap))


def _countable(ruled: Ruled) -> bool:
    """Whether a scale's ticks all step by 1, 2 or 5, and leave no stretch bare."""
    assert ruled.main
    steps = np.diff([tick.value for tick in ruled.main.ticks])
    bare = (np.diff(ruled.main.along_mm) > LONGEST_BARE_MM) & ~(
        ruled.scale.quantity.limits.whole & (steps == 1)
    )
    return not bare.any() and all(map(is_round_step, steps))


def _further(axis: Axis, bounds: Range, end: int, reach_mm: float) -> float:
    """Return the value so far beyond one end of a range, or as far as the scale makes sense."""
    value, other, limits = bounds[end], bounds[1 - end], axis.scale.quantity.limits
    beyond = value + (value - other) * np.append(0, np.geomspace(1e-4, 1e4, 500))
    # A quantity that is never negative in its range is not graduated below zero either.
    beyond = np.clip(beyond, max(limits.least, 0) if bounds[0] >= 0 else limits.least, limits.most)
    with np.errstate(all="ignore"):
        runs = np.diff(axis.points(beyond), axis=0)
        lengths = np.linalg.norm(runs, axis=1)
        rates = lengths / np.abs(np.diff(beyond))
        # It stops where it turns back, or its spacing changes as it does near a pole.
        sound = (runs @ runs[0] > 0) & (np.abs(np.log(rates / rates[0])) < np.log(_MOST_CHANGE))
    count = int(np.logical_and.accumulate(sound).sum())
    along = np.append(0, np.cumsum(lengths[:count]))
    return float(f"{np.interp(reach_mm, along, beyond[: count + 1]):.12g}")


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
