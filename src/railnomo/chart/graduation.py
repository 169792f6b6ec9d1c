"""Axes made into drawable scales: where each line ends, and its ticks on either side."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from railnomo.chart.geometry import Axis
from railnomo.chart.layout.boxes import Frame
from railnomo.chart.network import Scale
from railnomo.chart.ticks import Reach, Tick, choose_ticks
from railnomo.chart.track import Track
from railnomo.definition.expression import Array

OVERSHOOT_MM = 2.4
"""How far a scale may run on past its range, to end on a round numeral."""
SLACK_MM = 0.02
"""How far it may stop short, where its range was found by search and is a hair too wide."""
_SHORTEST_MM = 14.0
_POINT_MM = 6.0
_SIDE_MM = 6.5
_MOST_CROWDING = 4.0

NumeralGap = Callable[[str, Array], float]
"""How far apart numerals like this one must stand, on a line of this direction."""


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

    @property
    def fine_track(self) -> Track:
        """The second graduation of a scale that has two ranges."""
        assert self.second and self.scale.quantity.second
        along = self.track.along_mm
        first, last = self.second.along_mm[[0, -1]]
        along = np.concatenate(
            [[first], along[(along > first + 1e-3) & (along < last - 1e-3)], [last]]
        )
        plain = {self.scale.quantity.key: self.track.value_at(along)}
        return self.track.regraduated(along, self.scale.quantity.second.value(plain))


def rule(axis: Axis, frame: Frame, numeral_gap: NumeralGap) -> Ruled:
    scale = axis.scale
    low, high = scale.range
    nothing = np.array([])
    if low == high:
        centre, up = axis.points(low)[0], np.array([0.0, -1.0])
        along, values = np.array([_POINT_MM / 2]), np.array([low])
        return Ruled(scale, Track(centre - up * along, up, _POINT_MM, along, values, True))
    origin, end = axis.points(scale.range)
    direction = (end - origin) / np.linalg.norm(end - origin)
    if scale.role == "turning":
        length = float(np.linalg.norm(end - origin))
        extra = max(_SHORTEST_MM - length, 2.0) / 2
        start = origin - extra * direction
        return Ruled(scale, Track(start, direction, length + 2 * extra, nothing, nothing))

    def place(values: Array) -> Array:
        return np.asarray((axis.points(values) - origin) @ direction)

    def gap(text: str) -> float:
        # A long scale reads better with fewer numerals than would fit.
        return max(numeral_gap(text, direction), min(math.dist(origin, end) / 24, 7.0))

    values, along = _table(axis, frame, place)
    open_ended = scale.open_ended
    whole = scale.quantity.limits.whole
    reaches = _reaches(scale, values, along, place)
    ticks = choose_ticks(place, *reaches, gap, whole, scale.curve.xs if scale.curve else ())
    first, last = ticks[0].value, high if open_ended else ticks[-1].value
    shift, end_mm = place(np.array([first, last])).tolist()
    inside = (along > shift + 1e-3) & (along < end_mm - 1e-3) & (np.diff(along, prepend=0) > 1e-7)
    values = np.concatenate([[first], values[inside], [last]])
    along = place(values) - shift
    track = Track(
        origin + shift * direction, direction, float(along[-1]), along, values, open_ended
    )
    main = Graduation(ticks, place(np.array([tick.value for tick in ticks])) - shift)
    return Ruled(scale, track, main, _second_side(scale, track, gap))


def _table(axis: Axis, frame: Frame, place: Callable[[Array], Array]) -> tuple[Array, Array]:
    """Sample the scale finely, and on past its range for as long as it makes sense."""
    scale = axis.scale
    low, high = scale.range
    limits = scale.quantity.limits
    values = np.linspace(low, high, 257)
    for _ in range(3):  # even out the samples on the page
        along = place(values)
        values = np.union1d(values[::16], np.interp(np.linspace(0, along[-1], 1025), along, values))
    values = values[np.diff(values, prepend=-np.inf) > 1e-12 * (high - low)]
    steps = np.geomspace(1e-7 * (high - low), max(1e7 * (high - low), abs(low), abs(high)), 600)
    # A quantity that is never negative in its range is not graduated below zero either.
    least = max(limits.least, 0.0) if low >= 0 else limits.least
    beyond = []
    for end, sign, limit in ((low, -1, least), (high, 1, limits.most)):
        more = end + sign * steps
        more = more[sign * more < sign * limit]
        with np.errstate(all="ignore"):
            if np.isfinite(limit) and limit != end and np.isfinite(scale.spacing([limit])).all():
                more = np.append(more, limit)
        if not more.size:
            beyond.append(more)
            continue
        x, y = axis.points(more).T
        # It stops before its ticks would crowd, as they do on the way to a vanishing point.
        rates = np.diff(place(np.append(end, more))) / np.diff(np.append(end, more))
        own = max(np.median(rates[:60]), 0)
        sound = (rates > own / _MOST_CROWDING) & (
            (rates < own * _MOST_CROWDING) | (np.abs(more - end) < 0.2 * (high - low))
        )
        sound &= (x >= frame.x_mm) & (x <= frame.x_mm + frame.width_mm)
        sound &= (y >= frame.y_mm) & (y <= frame.y_mm + frame.height_mm)
        beyond.append(more[np.logical_and.accumulate(sound)])
    bends = np.array(scale.curve.xs if scale.curve else [])
    values = np.unique(np.concatenate([*beyond, values, bends[(bends > low) & (bends < high)]]))
    return values, place(values)


def _reaches(
    scale: Scale, values: Array, along: Array, place: Callable[[Array], Array]
) -> tuple[Reach, Reach]:
    """Say where the end numerals may go. A stub is lengthened until it can be read."""
    length = float(place(np.array([scale.range[1]]))[0])
    lack = max(_SHORTEST_MM - length, 0)
    before = min(-along[0], max(lack / 2, lack - (along[-1] - length)))
    start, end = -before, length + min(along[-1] - length, lack - before)

    def reach(best_mm: float, other_mm: float) -> Reach:
        return Reach(*np.interp([best_mm, other_mm], along, values).tolist())

    first = reach(start + SLACK_MM, start - OVERSHOOT_MM)
    last = reach(end - SLACK_MM, end + OVERSHOOT_MM)
    if lack:  # a stub that can go no further ends on a round numeral short of that
        if start - OVERSHOOT_MM < along[0]:
            first = reach(along[0], min(along[0] + 2 * OVERSHOOT_MM, SLACK_MM))
        if end + OVERSHOOT_MM > along[-1]:
            last = reach(along[-1], max(along[-1] - 2 * OVERSHOOT_MM, length - SLACK_MM))
    elif scale.role == "input":
        # An input's scale ends exactly on its range, where that is a round number.
        first, last = (
            Reach(bound, bound) if _is_round(bound, scale, place) else either
            for bound, either in zip(scale.range, (first, last), strict=True)
        )
    if scale.open_ended:
        last = reach(length - 1.0, length - 1.0 - 1.4 * OVERSHOOT_MM)
    return first, last


def _is_round(value: float, scale: Scale, place: Callable[[Array], Array]) -> bool:
    """Whether ``value`` is a multiple of a 1-2-5 step that is wide enough to tick there."""
    inward = 1 if value == scale.range[0] else -1
    span = scale.range[1] - scale.range[0]
    steps = np.outer(10.0 ** np.arange(-9, 10), [1, 2, 5]).ravel()
    steps = steps[(steps <= span) & (np.abs(value / steps - np.round(value / steps)) < 1e-9)]
    if not steps.size:
        return False
    return bool(np.ptp(place(np.array([value, value + inward * steps[-1]]))) >= 1.1)


def _second_side(scale: Scale, track: Track, gap: Callable[[str], float]) -> Graduation | None:
    second = scale.quantity.second
    if second is None:
        return None
    values = second.value({scale.quantity.key: track.values})
    # Below its range a scale may run on to zero, where a reciprocal has no value.
    usable = scale.fine | (track.values >= scale.range[0] - 0.2 * abs(scale.range[0]))
    usable &= np.isfinite(values)
    if scale.slant and scale.fine:
        # A slanting scale starts on a rail, which the numerals of one side would have to cross.
        across, up = np.abs(track.direction).tolist()
        clear_mm = _SIDE_MM * up / max(across, 0.1) + 3
        usable &= track.along_mm > min(clear_mm, track.length_mm / 3)
    values, along = values[usable], track.along_mm[usable]
    if values[0] > values[-1]:
        values, along = values[::-1], along[::-1]

    def place(wanted: Array) -> Array:
        return np.interp(wanted, values, along)

    inwards = np.abs(along - along[0])
    room = min(2 * OVERSHOOT_MM, inwards[-1] / 5)
    # A reciprocal's large values crowd together, so there it may have to stop well short.
    crowded = np.interp(inwards[-1] - room, inwards, values) < values[-1] / 1.5
    far_room = min(4 * room, inwards[-1] / 4) if crowded else room
    ends = np.interp([room, inwards[-1] - far_room], inwards, values).tolist()
    first, last = Reach(float(values[0]), ends[0]), Reach(float(values[-1]), ends[1])
    ticks = choose_ticks(place, first, last, gap)
    return Graduation(ticks, place(np.array([tick.value for tick in ticks])))
