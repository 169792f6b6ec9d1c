"""A run as the points of a smooth curve."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise

from railnomo.draw.figure import Pen, Point
from railnomo.rail.running.run import Run

PATH_PENS = (
    Pen(0.45),
    Pen(0.45, dash_mm=(2.0, 0.9)),
    Pen(0.45, dash_mm=(0.5, 0.7)),
    Pen(0.45, dash_mm=(3.0, 0.7, 0.5, 0.7)),
)
"""One for each kind of train, told apart in black and white."""
# A change of speed is drawn in steps of this, in m/s, which print as a curve.
_STEP_MS = 1.0
# Points nearer each other than this are drawn as one, so that a long run makes a small file.
_FINEST_MM = 0.08


def path_points(run: Run, from_m: float, to_m: float) -> list[tuple[float, float, float]]:
    """Return the place, time and speed of the front, from passing one place to passing another."""
    inside = range(bisect_right(run.places_m, from_m), bisect_left(run.places_m, to_m))
    corners = [
        (from_m, run.passes_s(from_m), run.speed_ms(from_m)),
        *((run.places_m[at], run.times_s[at], run.speeds_ms[at]) for at in inside),
        (to_m, run.reaches_s(to_m), run.speed_ms(to_m)),
        (to_m, run.passes_s(to_m), run.speed_ms(to_m)),
    ]
    points = corners[:1]
    for (place_m, time_s, speed_ms), end in pairwise(corners):
        steps = math.ceil(abs(end[2] - speed_ms) / _STEP_MS)
        for step in range(1, steps):
            gone_s = (end[1] - time_s) * step / steps
            now_ms = speed_ms + (end[2] - speed_ms) * step / steps
            points.append((place_m + gone_s * (speed_ms + now_ms) / 2, time_s + gone_s, now_ms))
        points.append(end)
    return points


def thinned(points: Sequence[Point]) -> tuple[Point, ...]:
    kept = [points[0]]
    for point in points[1:-1]:
        if math.dist(point, kept[-1]) >= _FINEST_MM:
            kept.append(point)
    return (*kept, points[-1])
