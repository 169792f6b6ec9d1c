"""One kind of train behind another, as a function of their two top speeds."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from railnomo.errors import InputError
from railnomo.rail.running.blocking import signal_places_m
from railnomo.rail.running.service import Service, ServiceTrain

Floats = NDArray[np.float64]

# So many speeds are each run outright. More are found between runs at whole km/h and at each limit.
_RUN_OUTRIGHT = 3


@dataclass(frozen=True, eq=False)
class TrainPair:
    service: Service
    leader: ServiceTrain
    follower: ServiceTrain
    _runs: dict[tuple[bool, float], Floats] = field(default_factory=dict, repr=False)
    _tables: dict[bool, tuple[Floats, Floats]] = field(default_factory=dict, repr=False)

    def asked_min(self, leader_kmh: Floats, follower_kmh: Floats) -> Floats:
        """Return the headway that each block asks: a row for each pair of speeds."""
        freed_s = self._at_speeds(True, leader_kmh)
        taken_s = self._at_speeds(False, follower_kmh)
        return (freed_s - taken_s) / 60

    def _times_s(self, leads: bool, kmh: float) -> Floats:
        """Return when the leader frees each block, or when the follower must be given it."""
        if (leads, kmh) not in self._runs:
            train = (self.leader if leads else self.follower).at_top_speed(kmh)
            try:
                passage = self.service.passage(train)
            except InputError as error:
                key = "leader_kmh" if leads else "follower_kmh"
                raise InputError(
                    f"With a top speed of {kmh:g} km/h, {error} If it fails only when so slow, "
                    f"start the chart higher with --range {key}=MIN:MAX."
                ) from None
            signals_m = signal_places_m(self.service.line)
            times_s = passage.freed_s(signals_m) if leads else passage.taken_s(signals_m)
            self._runs[leads, kmh] = np.array(times_s)
        return self._runs[leads, kmh]

    def limits_kmh(self, leads: bool) -> list[float]:
        """Return the top speeds from which some limit holds a train back."""
        train = self.leader if leads else self.follower
        limits = {*self.service.profile.limits_kmh.values, train.most_kmh}
        return sorted(kmh for kmh in limits if kmh <= train.most_kmh and kmh < math.inf)

    def _at_speeds(self, leads: bool, speeds_kmh: Floats) -> Floats:
        """Between limits, a time is almost a straight line in the inverse of the speed."""
        if len(speeds_kmh) <= _RUN_OUTRIGHT:
            return np.array([self._times_s(leads, kmh) for kmh in speeds_kmh.tolist()])
        first = max(math.floor(speeds_kmh.min()), 1)
        known, table = self._table(leads, first, max(math.ceil(speeds_kmh.max()), first + 1))
        below = np.searchsorted(known[1:-1], speeds_kmh, "right")
        share = (1 / speeds_kmh - 1 / known[below]) / np.diff(1 / known)[below]
        return np.asarray(table[below] + share[:, None] * np.diff(table, axis=0)[below])

    def _table(self, leads: bool, first: int, last: int) -> tuple[Floats, Floats]:
        """Return rising speeds that span ``first`` to ``last`` km/h, and the times at each."""
        if leads in self._tables:
            known, table = self._tables[leads]
            if known[0] <= first and last <= known[-1]:
                return known, table
        limits = (kmh for kmh in self.limits_kmh(leads) if first < kmh < last)
        speeds = sorted({*map(float, range(first, last + 1)), *limits})
        table = np.array([self._times_s(leads, kmh) for kmh in speeds])
        self._tables[leads] = np.array(speeds), table
        return self._tables[leads]
