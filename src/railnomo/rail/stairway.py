"""Blocking-time stairways: when each block is reserved for a train."""

from dataclasses import dataclass
from itertools import pairwise

from railnomo.rail.line import Line


@dataclass(frozen=True)
class Stair:
    """One block, and the time for which no other train may have it."""

    start_km: float
    end_km: float
    from_min: float
    until_min: float


def stairway(
    line: Line, speed_kmh: float, depart_min: float, train_m: float, fixed_min: float
) -> tuple[Stair, ...]:
    """Return a train's steps: from its head entering each block until the block is free again.

    The method knows only the sum of the fixed times, so all of it is put after the tail has left.
    Moving a part before the head enters would shift every stairway alike and change no gap.
    """

    def head_at_min(post_km: float) -> float:
        return depart_min + 60 * post_km / speed_kmh

    return tuple(
        Stair(start, end, head_at_min(start), head_at_min(end + train_m / 1000) + fixed_min)
        for start, end in pairwise(line.posts_km)
    )


def clearance_min(
    line: Line,
    leader_kmh: float,
    follower_kmh: float,
    headway_min: float,
    train_m: float,
    fixed_min: float,
) -> float:
    """Return the least gap between two trains' stairways: negative in conflict, zero at a touch."""
    leader = stairway(line, leader_kmh, 0.0, train_m, fixed_min)
    follower = stairway(line, follower_kmh, headway_min, train_m, fixed_min)
    return min(
        behind.from_min - ahead.until_min for ahead, behind in zip(leader, follower, strict=True)
    )
