"""When a train is last able to stop at a signal."""

from bisect import bisect_right
from itertools import pairwise

from railnomo.rail.running.profile import Levels
from railnomo.rail.running.run import NOISE_M, Run
from railnomo.rail.running.traction import gravity_ms2


def braking_ms2(brake_ms2: float, permille: float) -> float:
    """A falling gradient lessens the braking rate. A rising one is not counted on to help."""
    return brake_ms2 + gravity_ms2(min(permille, 0))


class BrakingReach:
    """How far a train would go if it braked, at each point of its run.

    On the level that is ``x + v² / 2b``. With gradients, places are measured by the energy that
    braking absorbs on the way to them, so that each gradient counts for the length that it has.
    """

    def __init__(self, run: Run, brake_ms2: float, gradients_permille: Levels) -> None:
        self._run = run
        self._edges_m = (0.0, *gradients_permille.edges_m)
        self._rates_ms2 = [braking_ms2(brake_ms2, value) for value in gradients_permille.values]
        self._absorbed = [0.0]
        for (from_m, to_m), rate in zip(pairwise(self._edges_m), self._rates_ms2, strict=False):
            self._absorbed.append(self._absorbed[-1] + rate * (to_m - from_m))
        self._reach = [
            self._energy_to(place_m) + speed_ms**2 / 2
            for place_m, speed_ms in zip(run.places_m, run.speeds_ms, strict=True)
        ]
        # The farthest so far. A stop starts afresh, since a train may run in against a red signal.
        self._farthest: list[float] = []
        for reach, speed_ms in zip(self._reach, run.speeds_ms, strict=True):
            fresh = speed_ms == 0 or not self._farthest
            self._farthest.append(reach if fresh else max(reach, self._farthest[-1]))

    def _energy_to(self, place_m: float) -> float:
        piece = max(bisect_right(self._edges_m, place_m) - 1, 0)
        return self._absorbed[piece] + self._rates_ms2[piece] * (place_m - self._edges_m[piece])

    def overruns_s(self, signal_m: float) -> float:
        """Return when the train first could not stop at a signal, after any stop before it."""
        run, places_m = self._run, self._run.places_m
        first = run.last_departure(signal_m) or 0
        last = min(bisect_right(places_m, signal_m + NOISE_M), len(places_m) - 1)
        signal = self._energy_to(signal_m)
        beyond = bisect_right(self._farthest, signal, first, last)
        if beyond == first:
            return run.passes_s(
                places_m[first] - (self._reach[first] - signal) / self._rates_ms2[0]
            )
        low, high = self._reach[beyond - 1], self._reach[beyond]
        share = (signal - low) / (high - low)
        return run.passes_s(
            places_m[beyond - 1] + share * (places_m[beyond] - places_m[beyond - 1])
        )
