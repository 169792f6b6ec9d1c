"""Choosing the round values that get a contour, by how far apart they would lie on the page.

An interval of 10 is divided into 2s or 5s, and one of 2 or 5 into 1s, for as long as there is room.
"""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from railnomo.definition.expression import Array
from railnomo.definition.numbers import plain, round_steps

if TYPE_CHECKING:  # reading a sheet needs this file, and must not load the geometry
    from railnomo.chart.contours.relief import Relief

# A contour's numeral fits between neighbours this far away.
_ROOMY_MM = 3.0
# A contour that would come nearer to the next than the first is drawn only where it has the second.
_CROWDED_MM, _PARTIAL_MM = 1.15, 2.2
# An interval is divided if this share of its area has room,
_ROOMY_SHARE = 0.4
# or if so many square millimetres of it are too wide to judge by eye.
_WIDE_MM, _WIDE_MM2 = 10.0, 60
# No step is finer than this share of its value, so that numerals have three or four digits,
_FINEST_SHARE = 0.002
# unless it is more than this share of the whole range; and none is finer than this near zero.
_COARSEST_FINEST, _FINEST_NEAR_ZERO = 1 / 400, 1e-4


@dataclass(frozen=True)
class Level:
    value: float
    paths_mm: tuple[Array, ...]
    heavy: bool
    """Whether it is rounder than its neighbours, and so drawn to stand out."""


def finest_step(value: float, low: float, high: float) -> float:
    least = _FINEST_NEAR_ZERO * (high - low) * (low <= 0 <= high)
    return max(min(_FINEST_SHARE * abs(value), _COARSEST_FINEST * (high - low)), least)


def choose_levels(relief: "Relief") -> list[Level]:
    """Return the contours, the roundest first."""
    values, slopes = relief.values[relief.wanted], relief.slopes[relief.wanted]
    low, high = float(values.min()), float(values.max())
    sloping = (slopes > 0) & ~relief.flat[relief.wanted]
    order = np.argsort(values[sloping])
    values, slopes = values[sloping][order], slopes[sloping][order]
    size = 10.0 ** math.ceil(math.log10(high - low))
    counts = range(math.floor(low / size), math.ceil(high / size) + 1)
    steps = {float(plain(count * size, 12)): size for count in counts}
    intervals = dict(steps)
    while intervals:
        ends = np.searchsorted(values, [(start, start + size) for start, size in intervals.items()])
        widths = (size / slopes[a:b] for size, (a, b) in zip(intervals.values(), ends, strict=True))
        parts = _evened(list(intervals.values()), list(map(_parts, intervals.values(), widths)))
        divided, intervals = zip(intervals.items(), parts, strict=True), {}
        for (start, size), count in divided:
            step = float(plain(size / max(count, 1), 3))
            if step >= finest_step(min(abs(start), abs(start + size)) or step, low, high):
                inner = (float(plain((round(start / step) + k) * step, 12)) for k in range(count))
                intervals |= dict.fromkeys(inner, step)
        steps = intervals | steps
    # A cropped result has a contour at each end of its range.
    hair = 1e-6 * min(high - low, abs(low) or math.inf)
    least, most = np.nanmin(relief.values) + hair, np.nanmax(relief.values) - hair
    inside = (
        (value, step)
        for value, step in sorted(steps.items(), key=lambda pair: (-pair[1], pair[0]))
        if least < value < most and low - step < value < high + step
    )
    levels = [level for value, step in inside if (level := _level(relief, value, step))]
    return sorted(levels, key=lambda level: not level.heavy)


def _evened(sizes: list[float], parts: list[int]) -> list[int]:
    """An interval between two that are like it is divided as they are, to keep the count even."""
    evened = list(parts)
    for at in range(1, len(parts) - 1):
        alike = sizes[at - 1] == sizes[at] == sizes[at + 1]
        if alike and evened[at - 1] == parts[at + 1] != 0:
            evened[at] = parts[at + 1]
    return evened


def _parts(size: float, widths_mm: Array) -> int:
    """Return into how many parts an interval of these widths is divided, or 0."""
    if not len(widths_mm):
        return 0
    digit = plain(size, 1).strip("0.")
    fifths = digit == "5" or (digit == "1" and np.quantile(widths_mm, 0.3) >= 5 * _ROOMY_MM)
    parts = 5 if fifths else 2
    roomy = widths_mm >= parts * _ROOMY_MM
    wide = (roomy & (widths_mm >= _WIDE_MM)).sum() >= _WIDE_MM2
    return parts if wide or roomy.mean() >= _ROOMY_SHARE else 0


def _level(relief: "Relief", value: float, step: float) -> Level | None:
    paths, slopes = [], []
    for path, own in relief.traced(value):
        crowds = not (own * _CROWDED_MM <= step).all()
        roomy = own * (_PARTIAL_MM if crowds else _CROWDED_MM) <= step
        roomy &= ~relief.in_flat(path)
        # The last point with room may already have turned a crease.
        roomy[1:-1] &= roomy[:-2] & roomy[2:]
        paths += runs_of(path, roomy)
        slopes.append(own[roomy])
    if not paths:
        return None
    typical = _ROOMY_MM * float(np.median(np.concatenate(slopes)))
    usual_step = round_steps(10 * typical, typical)[-1] if typical > 0 else step
    major = usual_step * (10 if plain(usual_step, 1).strip("0.") == "5" else 5)
    return Level(value, tuple(paths), abs(value / major - round(value / major)) < 1e-6)


def runs_of(path: Array, kept: np.ndarray) -> list[Array]:
    """Return the unbroken stretches of a path's kept points."""
    edges = np.flatnonzero(np.diff(np.r_[False, kept, False])).reshape(-1, 2)
    return [path[start:end] for start, end in edges.tolist() if end - start > 2]
