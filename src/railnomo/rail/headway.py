"""The exact minimum headway on fixed blocks (Sangphong et al. 2017)."""

from dataclasses import dataclass
from itertools import pairwise

from railnomo.rail.limits import SPEED_KMH, TIME_MIN, TRAIN_M
from railnomo.rail.line import Line

NOISE_MIN = 1e-9
"""Two times that differ by less than this differ only by float rounding."""


@dataclass(frozen=True)
class Headway:
    """The least time between two departures from the origin, and what each block asks."""

    headway_min: float
    critical_block: int
    """Counted from 1; the first, where several blocks ask the same."""
    blocks_min: tuple[float, ...]


def block_headway_min(
    start_km: float,
    end_km: float,
    leader_kmh: float,
    follower_kmh: float,
    train_m: float,
    fixed_min: float,
) -> float:
    """Return the headway at the origin that one block alone requires.

    ``h = 60 (D + l) / Vi - 60 (D - BL) / Vj + T_FB``, arranged so that at equal speeds no two
    large numbers are subtracted.

    >>> round(block_headway_min(0, 5.52, 80, 60, 400, 1.5), 3)
    5.94
    """
    clearing_min = 60 * (end_km - start_km + train_m / 1000) / leader_kmh
    caught_up_min = 60 * start_km * (1 / leader_kmh - 1 / follower_kmh)
    return clearing_min + caught_up_min + fixed_min


def minimum_headway(
    line: Line,
    leader_kmh: float,
    follower_kmh: float,
    train_m: float = 400.0,
    fixed_min: float = 1.5,
) -> Headway:
    """Return the largest of the blocks' headways: the least at which no block holds both trains.

    ``train_m`` is the leader's length. ``fixed_min`` is the time to watch and clear the signal and
    to clear and release the block, with any buffer and dwell. Speeds are constant.
    """
    SPEED_KMH.check(leader_kmh=leader_kmh, follower_kmh=follower_kmh)
    TRAIN_M.check(train_m=train_m)
    TIME_MIN.check(fixed_min=fixed_min)
    blocks_min = tuple(
        block_headway_min(start_km, end_km, leader_kmh, follower_kmh, train_m, fixed_min)
        for start_km, end_km in pairwise(line.posts_km)
    )
    headway_min = max(blocks_min)
    critical = next(k for k, own in enumerate(blocks_min, 1) if own >= headway_min - NOISE_MIN)
    return Headway(headway_min, critical, blocks_min)
