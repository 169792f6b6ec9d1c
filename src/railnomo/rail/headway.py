"""The exact minimum headway on fixed blocks (Sangphong et al. 2017)."""

from collections.abc import Sequence
from dataclasses import dataclass

from railnomo.rail.limits import SPEED_KMH, TIME_MIN, TRAIN_M
from railnomo.rail.line import Line
from railnomo.rail.running.blocking import Passage, signal_places_m, steady_passage

NOISE_MIN = 1e-9
"""Two times that differ by less than this differ only by float rounding."""
# A headway is the difference of two clock times, and carries this share of them as float noise.
_CLOCK_NOISE = 1e-14
# Decimals kept of a headway in minutes, so that 7 does not come out as 6.999999999999999.
_DECIMALS = 12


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
    """Return the headway at the origin that one block alone requires, by the papers' formula.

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
    leader, follower = (
        steady_passage(kmh, train_m, fixed_min) for kmh in (leader_kmh, follower_kmh)
    )
    return headway_between(line, leader, follower)


def headway_between(line: Line, leader: Passage, follower: Passage) -> Headway:
    """Return the least time between two trains' clocks at which no block is needed by both."""
    signals_m = signal_places_m(line)
    return headway_from_times(leader.freed_s(signals_m), follower.taken_s(signals_m))


def headway_from_times(freed_s: Sequence[float], taken_s: Sequence[float]) -> Headway:
    """Set the times at which a leader frees the blocks against those at which they are needed."""
    blocks_min = tuple(
        round((freed - taken) / 60, _DECIMALS)
        for freed, taken in zip(freed_s, taken_s, strict=True)
    )
    headway_min = max(blocks_min)
    tied_min = headway_min - NOISE_MIN - _CLOCK_NOISE * freed_s[-1] / 60
    critical = next(k for k, own_min in enumerate(blocks_min, 1) if own_min >= tied_min)
    return Headway(headway_min, critical, blocks_min)
