"""Choosing the round values that get a contour, by how far apart they would lie on the page.

An interval of 10 is divided into 2s or 5s, and one of 2 or 5 into 1s, for as long as there is room.
"""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from railnomo.chart.track import lengths_along
from railnomo.definition.expression import Array
from railnomo.definition.numbers import plain, round_steps

if TYPE_CHECKING:  # reading a sheet needs this file, and must not load the geometry
    from railnomo.chart.contours.relief import Relief

# A contour that somewhere crowds the next is drawn only where it has this much room.
_PARTIAL_MM = 2.2
# An interval is divided if this share of its area has room,
_ROOMY_SHARE = 0.4
# or if so many square millimetres of it are too wide to judge by eye.
_WIDE_MM, _WIDE_MM2 = 12.0, 150
# No step is finer than this share of its value, so that numerals have three or four digits,
_FINEST_SHARE = 0.002
# unless it is more than this share of the whole range; and none is finer than this near zero.
_COARSEST_FINEST, _FINEST_NEAR_ZERO = 1 / 400, 1e-4
# A headway gets no steps finer than it is rounded to, unless they are this share of it, or this
# share of its whole range.
_UNIT_SHARE, _UNIT_SPAN_SHARE = 0.02, 0.05
# Where a contour turns at a crease onto a slope this many times as steep, a shorter end is a hook.
_HOOK_STEEPNESS, _HOOK_MM = 2.0, 15.0


@dataclass(frozen=True)
class Density:
    roomy_mm: float
    """Contours are wanted about this far apart, so that a numeral fits between its neighbours."""
    crowded_mm: float
    to_rounding: bool
    """Whether a headway's steps stop at the unit that it is rounded to."""


OPEN, CLOSE = Density(3.4, 1.5, to_rounding=True), Density(2.6, 1.15, to_rounding=False)


@dataclass(frozen=True)
class Level:
    value: float
    paths_mm: tuple[Array, ...]
    heavy: bool
    """Whether it is rounder than its neighbours, and so drawn to stand out."""


def finest_step(value: float, low: float, high: float) -> float:
    least = _FINEST_NEAR_ZERO * (high - low) * (low <= 0 <= high)
    return max(min(_FINEST_SHARE * abs(value), _COARSEST_FINEST * (high - low)), least)


def choose_levels(relief: "Relief", density: Density) -> list[Level]:
    """Return the contours, the roundest first."""
    values, slopes = relief.values[relief.wanted], relief.slopes[relief.wanted]
    low, high = float(values.min()), float(values.max())
    sloping = (slopes > 0) & ~relief.flat[relief.wanted]
    order = np.argsort(values[sloping])
    values, slopes = values[sloping][order], slopes[sloping][order]
    size = 10.0 ** math.ceil(math.log10(high - low))
    counts = range(math.floor(low / size), math.ceil(high / size) + 1)
    steps = {float(plain(count * size, 12)): size for count in counts}
    definition = relief.problem.definition
    unit = definition.round_to if definition.surface and density.to_rounding else 0
    # The parts of one interval are all divided alike, so that the step changes at round values.
    runs = [(start, size, 1) for start in steps]
    while runs:
        start, size, count = runs.pop()
        first, last = np.searchsorted(values, (start, start + count * size))
        parts = _parts(size, size / slopes[first:last], density.roomy_mm)
        step = float(plain(size / max(parts, 1), 3))
        nearest = min(abs(start), abs(start + count * size)) or step
        useful = min(unit or 0, _UNIT_SHARE * nearest, _UNIT_SPAN_SHARE * (high - low))
        if parts and step >= max(finest_step(nearest, low, high), useful):
            counted = range(round(start / step), round(start / step) + count * parts)
            inner = [float(plain(index * step, 12)) for index in counted]
            steps = dict.fromkeys(inner, step) | steps
            runs += [(value, step, parts) for value in inner[::parts]]
    # A cropped result has a contour at each end of its range.
    hair = 1e-6 * min(high - low, abs(low) or math.inf)
    least, most = np.nanmin(relief.values) + hair, np.nanmax(relief.values) - hair
    inside = (
        (value, step)
        for value, step in sorted(steps.items(), key=lambda pair: (-pair[1], pair[0]))
        if least < value < most and low - step < value < high + step
    )
    levels = [level for value, step in inside if (level := _level(relief, value, step, density))]
    return sorted(levels, key=lambda level: not level.heavy)


def _parts(size: float, widths_mm: Array, roomy_mm: float) -> int:
    """Return into how many parts an interval of these widths is divided, or 0."""
    if not len(widths_mm):
        return 0
    digit = plain(size, 1).strip("0.")
    parts = 5 if digit == "5" else 2
    # 2s lead on to no 5s, so they serve only where there would be no room for 1s.
    roomy_2s = digit == "1" and np.median(widths_mm) >= 5 * roomy_mm
    if roomy_2s and not _parts(size / 2, widths_mm / 2, roomy_mm):
        parts = 5
    roomy = widths_mm >= parts * roomy_mm
    wide = (roomy & (widths_mm >= _WIDE_MM)).sum() >= _WIDE_MM2
    return parts if wide or roomy.mean() >= _ROOMY_SHARE else 0


def _level(relief: "Relief", value: float, step: float, density: Density) -> Level | None:
    paths, slopes = [], []
    for path, own in relief.traced(value):
        crowds = not (own * density.crowded_mm <= step).all()
        roomy = own * (_PARTIAL_MM if crowds else density.crowded_mm) <= step
        roomy &= ~relief.in_flat(path)
        # The last point with room may already have turned a crease.
        roomy[1:-1] &= roomy[:-2] & roomy[2:]
        paths += runs_of(path, _unhooked(path, own, roomy))
        slopes.append(own[roomy])
    if not paths:
        return None
    typical = density.roomy_mm * float(np.median(np.concatenate(slopes)))
    usual_step = round_steps(10 * typical, typical)[-1] if typical > 0 else step
    major = usual_step * (10 if plain(usual_step, 1).strip("0.") == "5" else 5)
    return Level(value, tuple(paths), abs(value / major - round(value / major)) < 1e-6)


def _unhooked(path: Array, slopes: Array, kept: np.ndarray) -> np.ndarray:
    """Leave out the stub of a contour that turns a crease, only to stop for want of room."""
    kept, along = kept.copy(), lengths_along(path)
    for start, end in np.flatnonzero(np.diff(np.r_[False, kept, False])).reshape(-1, 2).tolist():
        own = slopes[start:end]
        gentle = start + np.flatnonzero(own <= _HOOK_STEEPNESS * np.quantile(own, 0.25))
        if start > 0 and along[gentle[0]] - along[start] < _HOOK_MM:
            kept[start : gentle[0] + (gentle[0] > start)] = False
        if end < len(path) and along[end - 1] - along[gentle[-1]] < _HOOK_MM:
            kept[gentle[-1] + (gentle[-1] == end - 1) : end] = False
    return kept


def runs_of(path: Array, kept: np.ndarray) -> list[Array]:
    """Return the unbroken stretches of a path's kept points."""
    edges = np.flatnonzero(np.diff(np.r_[False, kept, False])).reshape(-1, 2)
    return [path[start:end] for start, end in edges.tolist() if end - start > 2]
