"""Which block is critical at each ratio of speeds.

With ``r = Vi / Vj`` the minimum headway is ``60 (E(r) + l) / Vi + T_FB``, where ``E`` is the upper
envelope of one straight line for each block: ``end_km - r * start_km``.
"""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from railnomo.rail.headway import NOISE_MIN, block_headway_min
from railnomo.rail.line import Line

# A block that tops its neighbours by less than this share of its distance does so by float
# rounding: equal blocks all meet at r = 1, and only the first and last of them have a band.
_NOISE = 1e-12


@dataclass(frozen=True)
class Band:
    """The ratios of leader's to follower's speed over which one block is critical."""

    block: int
    from_ratio: float
    to_ratio: float
    start_km: float
    end_km: float


def critical_bands(line: Line) -> tuple[Band, ...]:
    """Return the pieces of ``E(r)`` in order of rising ``r``, from 0 to infinity, in linear time.

    The first band is the last block's and the last band is the first block's.
    """
    posts = line.posts_km

    def crossing(far: int, near: int) -> float:
        return (posts[far] - posts[near]) / (posts[far - 1] - posts[near - 1])

    def shows(far: int, middle: int, near: int) -> bool:
        lead_km = posts[middle] - posts[near]
        lead_km -= crossing(far, near) * (posts[middle - 1] - posts[near - 1])
        return lead_km > _NOISE * posts[far]

    # Taken from the far end, the blocks are already in order of slope.
    hull: list[int] = []
    for block in range(len(posts) - 1, 0, -1):
        while len(hull) > 1 and not shows(hull[-2], hull[-1], block):
            hull.pop()
        hull.append(block)
    edges = [0.0, *(crossing(far, near) for far, near in pairwise(hull)), math.inf]
    return tuple(
        Band(block, low, high, posts[block - 1], posts[block])
        for block, (low, high) in zip(hull, pairwise(edges), strict=True)
    )


def headway_from_bands(
    bands: Sequence[Band], leader_kmh: float, follower_kmh: float, train_m: float, fixed_min: float
) -> tuple[float, int]:
    """Return the minimum headway and the critical block in logarithmic time, for many pairs."""
    index = bisect_right(bands, leader_kmh / follower_kmh, key=lambda band: band.from_ratio) - 1
    # The neighbours too, since rounding may put a ratio on the wrong side of an edge.
    asked_min = {
        band.block: block_headway_min(
            band.start_km, band.end_km, leader_kmh, follower_kmh, train_m, fixed_min
        )
        for band in bands[max(index - 1, 0) : index + 2]
    }
    headway_min = max(asked_min.values())
    return headway_min, min(k for k, own in asked_min.items() if own >= headway_min - NOISE_MIN)
