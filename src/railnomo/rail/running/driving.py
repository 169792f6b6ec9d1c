"""The quickest run that a train can make over a line, keeping to its limits and stops.

The work is done in energy, half the square of the speed, which changes along the line at the
rate of the acceleration. Under constant rates every piece is then a straight line, and is exact.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from railnomo.errors import InputError
from railnomo.rail.running.profile import Profile
from railnomo.rail.running.run import KMH_PER_MS, NOISE_M, Run
from railnomo.rail.running.traction import Forces, Performance, SteadyRate

# Forces are integrated by the midpoint rule, in steps of at most this time and change of speed.
# The error in a running time is then a few hundredths of a second.
_STEP_S, _STEP_MS = 4.0, 0.25
# With less acceleration than this, a train has found its balancing speed.
_BALANCED_MS2 = 1e-5
# A train that cannot accelerate at this speed, a slow walk, has stalled.
_STALLED_MS = 0.1
# In m²/s²: above the float rounding of a braking curve 10,000 km from the origin.
_NOISE_ENERGY = 1e-7


@dataclass(frozen=True)
class Halt:
    """Where a train's front stands, and for how long."""

    place_m: float
    dwell_s: float
    station: int | None = None
    """The station that it serves, counted from 0."""


class StallError(InputError):
    """A train comes to a stand, or cannot move off. The caller knows the names for its message."""

    def __init__(self, place_m: float, permille: float, from_rest: bool) -> None:
        super().__init__(f"The train stalls {place_m:.0f} m from the first station.")
        self.place_m, self.permille, self.from_rest = place_m, permille, from_rest


def drive(
    profile: Profile,
    train: Performance,
    start_m: float | None,
    halts: Sequence[Halt],
    until_m: float,
) -> Run:
    """Run from rest at ``start_m``, or past the first signal at speed if that is None.

    The train pulls as hard as it can, holds each limit, and brakes as late as it may.
    """
    first_m = 0.0 if start_m is None else start_m
    limits, gradients = profile.limits_at_front(train.length_m), profile.gradients_permille
    dwells_s = {halt.place_m: halt.dwell_s for halt in halts}
    changes = (*limits.edges_m, *gradients.edges_m, *dwells_s)
    edges_m = sorted({first_m, until_m, *(at for at in changes if first_m < at < until_m)})
    pieces = list(pairwise(edges_m))
    ceilings = [(min(limits.at(at), train.speed_kmh) / KMH_PER_MS) ** 2 / 2 for at, _ in pieces]

    # From the far end back: the most energy with which each piece may be left.
    exits, allowed = [], math.inf
    for (from_m, to_m), ceiling in zip(reversed(pieces), reversed(ceilings), strict=True):
        exits.append(0.0 if to_m in dwells_s else min(allowed, ceiling))
        allowed = min(exits[-1] + train.brake_ms2 * (to_m - from_m), ceiling)

    driver = _Driver(train, first_m, allowed if start_m is None else 0.0)
    for (from_m, to_m), ceiling, leaving in zip(pieces, ceilings, reversed(exits), strict=True):
        driver.cover(to_m, gradients.at(from_m), ceiling, leaving)
        if to_m in dwells_s:
            driver.stand(dwells_s[to_m])
    return Run(tuple(driver.places_m), tuple(driver.speeds_ms), tuple(driver.times_s))


class _Driver:
    """A run while it is made."""

    def __init__(self, train: Performance, place_m: float, energy: float) -> None:
        self._traction, self._brake_ms2 = train.traction, train.brake_ms2
        self.places_m, self.speeds_ms, self.times_s = [place_m], [math.sqrt(2 * energy)], [0.0]

    def stand(self, dwell_s: float) -> None:
        self.places_m.append(self.places_m[-1])
        self.speeds_ms.append(0.0)
        self.times_s.append(self.times_s[-1] + dwell_s)

    def cover(self, end_m: float, permille: float, ceiling: float, leaving: float) -> None:
        """Drive to the end of a piece of one gradient and limit, and leave with at most so much."""
        brake_ms2 = self._brake_ms2
        while (left_m := end_m - self.places_m[-1]) > 0:
            place_m, speed_ms = self.places_m[-1], self.speeds_ms[-1]
            energy = speed_ms**2 / 2
            under_curve = leaving + brake_ms2 * left_m - energy
            pull_ms2 = self._traction.accel_ms2(speed_ms, permille)
            if under_curve <= _NOISE_ENERGY and pull_ms2 >= -brake_ms2:
                self._move(end_m, leaving)
                return
            if speed_ms < _STALLED_MS and pull_ms2 < _BALANCED_MS2:
                raise StallError(place_m, permille, from_rest=speed_ms == 0)
            if energy >= ceiling - _NOISE_ENERGY and pull_ms2 >= 0:
                rate_ms2, step_m = 0.0, math.inf
            else:
                rate_ms2, step_m = _pull(self._traction, speed_ms, permille, pull_ms2)
            if rate_ms2 > 0:
                step_m = min(step_m, (ceiling - energy) / rate_ms2)
            if rate_ms2 > -brake_ms2 and under_curve > _NOISE_ENERGY:
                step_m = min(step_m, under_curve / (rate_ms2 + brake_ms2))
            step_m = min(step_m, left_m)
            if energy + rate_ms2 * step_m <= 0:
                raise StallError(place_m - energy / rate_ms2, permille, from_rest=False)
            if left_m - step_m <= NOISE_M:
                self._move(end_m, min(energy + rate_ms2 * step_m, leaving))
            else:
                self._move(place_m + step_m, energy + rate_ms2 * step_m)

    def _move(self, place_m: float, energy: float) -> None:
        speed_ms = math.sqrt(2 * energy)
        mean_ms = (self.speeds_ms[-1] + speed_ms) / 2
        gone_m = place_m - self.places_m[-1]
        self.times_s.append(self.times_s[-1] + (gone_m / mean_ms if mean_ms else 0.0))
        self.places_m.append(place_m)
        self.speeds_ms.append(speed_ms)


def _pull(
    traction: SteadyRate | Forces, speed_ms: float, permille: float, now_ms2: float
) -> tuple[float, float]:
    """Return the mean acceleration under full power, and the distance for which it holds."""
    if isinstance(traction, SteadyRate):
        return now_ms2, math.inf
    if abs(now_ms2) < _BALANCED_MS2:
        return 0.0, math.inf
    step_s = min(_STEP_S, _STEP_MS / abs(now_ms2))
    mean_ms2 = traction.accel_ms2(max(speed_ms + now_ms2 * step_s / 2, 0), permille)
    if mean_ms2 * now_ms2 <= 0:  # the effort falls so steeply that the balance lies in this step
        return 0.0, math.inf
    step_s = min(step_s, _STEP_MS / abs(mean_ms2))
    if speed_ms + mean_ms2 * step_s <= 0:
        return mean_ms2, math.inf
    return mean_ms2, (speed_ms + mean_ms2 * step_s / 2) * step_s
