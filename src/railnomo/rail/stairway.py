"""Blocking-time stairways: when each block is reserved for a train."""

from dataclasses import dataclass
from itertools import pairwise

from railnomo.rail.line import Line
from railnomo.rail.running.blocking import Passage, signal_places_m, steady_passage


@dataclass(frozen=True)
class Stair:
    """One block, and the time for which no other train may have it."""

    start_km: float
    end_km: float
    from_min: float
    until_min: float


def stairway(line: Line, passage: Passage, depart_min: float) -> tuple[Stair, ...]:
    signals_m = signal_places_m(line)
    times_s = zip(passage.taken_s(signals_m), passage.freed_s(signals_m), strict=True)
    return tuple(
        Stair(*block_km, depart_min + from_s / 60, depart_min + until_s / 60)
        for block_km, (from_s, until_s) in zip(pairwise(line.posts_km), times_s, strict=True)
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
    leader = stairway(line, steady_passage(leader_kmh, train_m, fixed_min), 0.0)
    follower = stairway(line, steady_passage(follower_kmh, train_m, fixed_min), headway_min)
    return min(
        behind.from_min - ahead.until_min for ahead, behind in zip(leader, follower, strict=True)
    )
