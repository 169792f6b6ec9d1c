"""A run: the time at which a train's front reaches each place."""

import math
from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from functools import cached_property

KMH_PER_MS = 3.6
NOISE_M = 1e-6
"""Two places that differ by less than this differ only by float rounding."""


@dataclass(frozen=True)
class Run:
    """Points on a train's way, between which its acceleration is uniform.

    A stop is two points at one place. Before the first point and after the last the train keeps
    the speed that it has there, so one point alone is a run at constant speed.
    """

    places_m: tuple[float, ...]
    speeds_ms: tuple[float, ...]
    times_s: tuple[float, ...]

    def reaches_s(self, place_m: float) -> float:
        """Return when the front first comes to a place."""
        index = bisect_left(self.places_m, place_m - NOISE_M)
        if index < len(self.places_m) and self.places_m[index] <= place_m + NOISE_M:
            return self.times_s[index]
        return self._after(index - 1, place_m)[0]

    def passes_s(self, place_m: float) -> float:
        """Return when the front goes beyond a place: after the dwell, if it stops there."""
        return self._after(bisect_right(self.places_m, place_m + NOISE_M) - 1, place_m)[0]

    def speed_ms(self, place_m: float) -> float:
        return self._after(bisect_right(self.places_m, place_m + NOISE_M) - 1, place_m)[1]

    def _after(self, index: int, place_m: float) -> tuple[float, float]:
        """Return the time and speed at a place between point ``index`` and the next."""
        known = max(index, 0)
        start_ms, gone_m = self.speeds_ms[known], place_m - self.places_m[known]
        if start_ms == 0 and gone_m <= NOISE_M:
            return self.times_s[known], 0.0
        speed_ms = start_ms
        if 0 <= index < len(self.places_m) - 1:
            share = gone_m / (self.places_m[index + 1] - self.places_m[index])
            gained = share * (self.speeds_ms[index + 1] ** 2 - start_ms**2)
            speed_ms = math.sqrt(max(start_ms**2 + gained, 0))
        if start_ms + speed_ms == 0:  # beyond the stop at which the run ends
            return math.inf, 0.0
        return self.times_s[known] + 2 * gone_m / (start_ms + speed_ms), speed_ms

    @cached_property
    def departures(self) -> tuple[int, ...]:
        """The points at which the train moves off from rest."""
        speeds = self.speeds_ms
        return tuple(at for at in range(len(speeds) - 1) if speeds[at] == 0 < speeds[at + 1])

    def last_departure(self, place_m: float) -> int | None:
        """Return the point at which the train last moves off, at or before a place."""
        count = bisect_right(self.departures, place_m + NOISE_M, key=self.places_m.__getitem__)
        return self.departures[count - 1] if count else None

    def standing_s(self, after_m: float, until_m: float) -> float:
        """Return the dwell at the stops beyond one place, up to and at another."""
        return sum(
            self.times_s[at] - self.times_s[at - 1]
            for at in self.departures
            if at and after_m + NOISE_M < self.places_m[at] <= until_m + NOISE_M
        )


def steady_run(speed_kmh: float) -> Run:
    """Return the run of a train that passes the first signal at time zero and keeps its speed.

    >>> steady_run(72).passes_s(1000)
    50.0
    """
    return Run((0.0,), (speed_kmh / KMH_PER_MS,), (0.0,))
