"""Placing signals in one block so that no part of it asks for more than a given headway.

A block asks for less when its exit signal is nearer, and when its entry signal or the one before
is farther on. So signals that start as far on as they could be, and are only ever drawn back as far
as they must, end in a layout that works if any layout of that many does.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

from railnomo.rail.running.blocking import Passage

SHORTEST_BLOCK_M = 50
"""No new signal is put nearer another: the shortest blocks of any metro are about this long."""
_NOISE_S = 5e-9


@dataclass(frozen=True)
class PassagePair:
    """A leader and its follower. A signal before of None is that before the line's first."""

    leader: Passage
    follower: Passage

    @property
    def looks_back(self) -> bool:
        """Whether a block's headway depends on where the signal before its entry stands."""
        return self.follower.signalling.approach == "block"

    def asks_s(self, before_m: float | None, entry_m: float, exit_m: float) -> float:
        before_m = -exit_m if before_m is None else before_m
        return self.leader.frees_s(exit_m) - self.follower.takes_s(before_m, entry_m)

    def fits(self, before_m: float | None, entry_m: float, exit_m: float, most_s: float) -> bool:
        return self.asks_s(before_m, entry_m, exit_m) <= most_s + _NOISE_S

    def farthest_m(
        self, before_m: float | None, entry_m: float, within_m: tuple[float, float], most_s: float
    ) -> float:
        """Return the last whole metre in a range at which the block could end, or one before it."""
        places_m = range(math.ceil(within_m[0]), math.floor(within_m[1]) + 1)
        too_far = bisect_left(
            places_m, True, key=lambda exit_m: not self.fits(before_m, entry_m, exit_m, most_s)
        )
        return places_m.start + too_far - 1


def least_count(
    pair: PassagePair,
    before_m: float | None,
    block_m: tuple[float, float],
    most_s: float,
    most: int,
) -> int | None:
    """Return a number of signals that a block needs at least, or None if none would do.

    Counting stops at one more than ``most``.
    """
    entry_m, exit_m = block_m
    count = 0
    while count <= most and not pair.fits(before_m, entry_m, exit_m, most_s):
        count += 1
        before_m, entry_m = entry_m, pair.farthest_m(before_m, entry_m, block_m, most_s)
        if entry_m < block_m[0] + count * SHORTEST_BLOCK_M:
            return None
    return count


def placed_m(
    pair: PassagePair,
    before_m: float | None,
    block_m: tuple[float, float],
    most_s: float,
    count: int,
) -> Sequence[float] | None:
    """Return the farthest places for so many signals in a block, or None if they cannot do it."""
    entry_m, exit_m = block_m
    last_m = math.floor(exit_m) - SHORTEST_BLOCK_M
    signals_m = [
        entry_m,
        *(last_m - SHORTEST_BLOCK_M * left for left in range(count)[::-1]),
        exit_m,
    ]
    moved = True
    while moved:
        if count and signals_m[1] < entry_m + SHORTEST_BLOCK_M:
            return None
        moved = False
        for at in range(1, count + 2):
            behind = (signals_m[at - 2] if at > 1 else before_m), signals_m[at - 1]
            if not pair.fits(*behind, signals_m[at], most_s):
                signals_m[at] = pair.farthest_m(*behind, (entry_m, signals_m[at]), most_s)
                if at > count or signals_m[at] < entry_m + at * SHORTEST_BLOCK_M:
                    return None
                moved = True
        for at in range(count - 1, 0, -1):
            signals_m[at] = min(signals_m[at], signals_m[at + 1] - SHORTEST_BLOCK_M)
    return signals_m[1:-1]
