"""Speed limits and gradients along a line."""

import heapq
import math
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

Stretch = tuple[float, float, float]
"""From and to in metres, and the value that holds between them."""


@dataclass(frozen=True)
class Levels:
    """A quantity that changes in steps. The first and the last value hold without end."""

    edges_m: tuple[float, ...]
    values: tuple[float, ...]
    """One more than the edges: ``values[k]`` holds up to ``edges_m[k]``."""

    def at(self, place_m: float) -> float:
        """Return the value at a place; at an edge, the one that begins there."""
        return self.values[bisect_right(self.edges_m, place_m)]

    def stretches(self, from_m: float = -math.inf, to_m: float = math.inf) -> Iterator[Stretch]:
        ends = (-math.inf, *self.edges_m, math.inf)
        for start_m, end_m, value in zip(ends, ends[1:], self.values, strict=False):
            if end_m > from_m and start_m < to_m:
                yield max(start_m, from_m), min(end_m, to_m), value


def least_of(stretches: Iterable[Stretch], elsewhere: float) -> Levels:
    """Return the least value of the stretches that cover each place."""
    return _first_of(((stretch[2], stretch) for stretch in stretches), elsewhere)


def overlaid(stretches: Iterable[Stretch], elsewhere: float) -> Levels:
    """Return the value of the first listed stretch that covers each place."""
    return _first_of(enumerate(stretches), elsewhere)


def _first_of(ranked: Iterable[tuple[float, Stretch]], elsewhere: float) -> Levels:
    waiting = sorted(ranked, key=lambda pair: pair[1][0], reverse=True)
    ends = {end_m for _, stretch in waiting for end_m in stretch[:2]}
    covering: list[tuple[float, Stretch]] = []
    edges_m: list[float] = []
    values: list[float] = []
    for place_m in sorted({-math.inf, *ends} - {math.inf}):
        while waiting and waiting[-1][1][0] <= place_m:
            heapq.heappush(covering, waiting.pop())
        while covering and covering[0][1][1] <= place_m:
            heapq.heappop(covering)
        value = covering[0][1][2] if covering else elsewhere
        if not values or value != values[-1]:
            edges_m.append(place_m)
            values.append(value)
    return Levels(tuple(edges_m[1:]), tuple(values))


@dataclass(frozen=True)
class Profile:
    length_m: float
    limits_kmh: Levels
    """Infinite where there is no limit."""
    gradients_permille: Levels
    """Positive uphill."""

    def limits_at_front(self, train_m: float) -> Levels:
        """Return the limits by the place of the front: each lasts until the tail has left it."""
        lengthened = (
            (start_m, end_m + train_m, kmh) for start_m, end_m, kmh in self.limits_kmh.stretches()
        )
        return least_of(lengthened, math.inf)


def profile_of(length_m: float, limits: Iterable[Stretch], gradients: Iterable[Stretch]) -> Profile:
    """Lay limits and gradients on a line. The lowest limit holds, and the first listed gradient.

    Before the first signal the line is as it is there. Past the last it goes on level, at the
    last limit.
    """

    def on_line(stretches: Iterable[Stretch], beyond_m: float) -> Iterator[Stretch]:
        for start_m, end_m, value in stretches:
            if end_m > 0 and start_m < length_m:
                start_m = start_m if start_m > 0 else -math.inf
                yield start_m, end_m if end_m < length_m else beyond_m, value

    return Profile(
        length_m,
        least_of(on_line(limits, math.inf), math.inf),
        overlaid(on_line(gradients, length_m), 0.0),
    )


def metres(distance_km: float) -> float:
    """Convert to the micrometre, so that a place given twice in km is one place in metres."""
    return round(1000 * distance_km, 6)
