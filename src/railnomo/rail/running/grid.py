"""The headway of two kinds of train at many top speeds."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from railnomo.rail.headway import NOISE_MIN
from railnomo.rail.running.blocking import signal_places_m
from railnomo.rail.running.service import Service, ServiceTrain


@dataclass(frozen=True)
class HeadwayGrid:
    """Each array has a row for each leader's speed and a column for each follower's."""

    headway_min: NDArray[np.float64]
    critical_block: NDArray[np.intp]
    """Counted from 1; the first, where several blocks ask the same."""


def headway_grid(
    service: Service,
    leader: ServiceTrain,
    follower: ServiceTrain,
    leader_kmh: Sequence[float],
    follower_kmh: Sequence[float],
) -> HeadwayGrid:
    """Run each train once at each of its top speeds, and set every pair against each other."""
    signals_m = signal_places_m(service.line)
    taken_s = np.array(
        [service.passage(follower.at_top_speed(kmh)).taken_s(signals_m) for kmh in follower_kmh]
    )
    headways, blocks = [], []
    for kmh in leader_kmh:
        freed_s = np.array(service.passage(leader.at_top_speed(kmh)).freed_s(signals_m))
        asked_min = (freed_s - taken_s) / 60
        most_min = asked_min.max(axis=1)
        headways.append(most_min)
        blocks.append((asked_min >= most_min[:, None] - NOISE_MIN).argmax(axis=1) + 1)
    return HeadwayGrid(np.array(headways), np.array(blocks))
