"""Trains that take turns in groups, and the sizes of group that carry the most."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from railnomo.rail.headway import NOISE_MIN
from railnomo.rail.tracks.section import Stream

Cycle = Callable[[Stream, Stream, int, int], float]


@dataclass(frozen=True)
class Groups:
    """So many trains of the first stream, then so many of the second, over and over."""

    trains: tuple[int, int]
    cycle_min: float


def single_track_cycle_min(first: Stream, second: Stream, trains1: int, trains2: int) -> float:
    """Return the time for a group to run each way on one track (the paper's eq. 3).

    On a very short section eq. 3 would start the next group less than a headway behind the last
    one in that direction, and so beat double track. The cycle is held long enough to prevent it.
    """
    turns_min = (trains1 - 1) * first.headway_min + (trains2 - 1) * second.headway_min
    return max(
        turns_min + first.running_min + second.running_min,
        trains1 * first.headway_min,
        trains2 * second.headway_min,
    )


def mixed_track_cycle_min(first: Stream, second: Stream, trains1: int, trains2: int) -> float:
    """Return the time for a group of each type to run the same way (eq. 6, its sign corrected)."""
    catching_up_min = abs(second.running_min - first.running_min)
    return trains1 * first.headway_min + trains2 * second.headway_min + catching_up_min


def best_groups(cycle: Cycle, first: Stream, second: Stream, max_cycle_min: float) -> Groups | None:
    """Return the groups that carry most within the cycle; None if one of each is too long.

    A further train is cheapest in the stream with the shorter headway, so the other group stays at
    one; a tie goes to the first stream, which has priority. Between the corners of the cycle's
    formula, trains a minute only rise or only fall, so no search is needed however long the cycle.
    """
    grows_first = first.headway_min <= second.headway_min
    grown, lone = (first, second) if grows_first else (second, first)

    def groups(size: int) -> Groups:
        trains = (size, 1) if grows_first else (1, size)
        return Groups(trains, cycle(first, second, *trains))

    both_ways_min = first.running_min + second.running_min
    catching_up_min = abs(first.running_min - second.running_min)
    corners_min = (
        0.0,
        lone.headway_min,
        lone.headway_min - both_ways_min,
        max_cycle_min,
        max_cycle_min - both_ways_min,
        max_cycle_min - lone.headway_min - catching_up_min,
    )
    sizes = {
        max(math.floor(corner_min / grown.headway_min) + step, 1)
        for corner_min in corners_min
        for step in (0, 1, 2)
    }
    fitting = [
        sized
        for sized in map(groups, sorted(sizes))
        if sized.cycle_min <= max_cycle_min + NOISE_MIN
    ]
    if not fitting:
        return None
    # Of groups that carry as many, the smallest keep trains waiting least.
    least_min = min(sized.cycle_min / sum(sized.trains) for sized in fitting)
    return next(
        sized for sized in fitting if sized.cycle_min / sum(sized.trains) <= least_min * (1 + 1e-12)
    )
