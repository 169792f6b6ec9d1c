"""One kind of train behind another, as a function of their two top speeds."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from railnomo.rail.running.blocking import signal_places_m
from railnomo.rail.running.service import Service, ServiceTrain

Floats = NDArray[np.float64]

# So many speeds are each run outright. More are found between runs at whole km/h.
_RUN_OUTRIGHT = 3


@dataclass(frozen=True, eq=False)
class TrainPair:
    service: Service
    leader: ServiceTrain
    follower: ServiceTrain
    _runs: dict[tuple[bool, float], Floats] = field(default_factory=dict, repr=False)

    def asked_min(self, leader_kmh: Floats, follower_kmh: Floats) -> Floats:
        """Return the headway that each block asks: a row for each pair of speeds."""
        freed_s = _at_speeds(lambda kmh: self._times_s(True, kmh), leader_kmh)
        taken_s = _at_speeds(lambda kmh: self._times_s(False, kmh), follower_kmh)
        return (freed_s - taken_s) / 60

    def _times_s(self, leads: bool, kmh: float) -> Floats:
        """Return when the leader frees each block, or when the follower must be given it."""
        if (leads, kmh) not in self._runs:
            train = (self.leader if leads else self.follower).at_top_speed(kmh)
            passage, signals_m = self.service.passage(train), signal_places_m(self.service.line)
            times_s = passage.freed_s(signals_m) if leads else passage.taken_s(signals_m)
            self._runs[leads, kmh] = np.array(times_s)
        return self._runs[leads, kmh]


def _at_speeds(times_s: Callable[[float], Floats], speeds_kmh: Floats) -> Floats:
    """A time is almost a straight line in the inverse of the speed."""
    if len(speeds_kmh) <= _RUN_OUTRIGHT:
        return np.array([times_s(kmh) for kmh in speeds_kmh.tolist()])
    first = max(math.floor(speeds_kmh.min()), 1)
    whole = np.arange(first, max(math.ceil(speeds_kmh.max()), first + 1) + 1, dtype=np.float64)
    table = np.array([times_s(kmh) for kmh in whole.tolist()])
    below = (speeds_kmh - first).astype(int).clip(0, len(whole) - 2)
    share = (1 - whole[below] / speeds_kmh) * whole[below + 1]
    return np.asarray(table[below] + share[:, None] * np.diff(table, axis=0)[below])
