"""The best post for one more signal."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass

from railnomo.rail.headway import NOISE_MIN, headway_between
from railnomo.rail.line import Line
from railnomo.rail.running.blocking import signal_places_m
from railnomo.rail.signals.spacing import SHORTEST_BLOCK_M, PassagePair

# A block is tried at so many posts, and then again round the best of them, down to the metre.
_POSTS_A_ROUND = 100


@dataclass(frozen=True)
class BestSignal:
    km: float
    """In the line's own posts."""
    block: int
    before_min: float
    after_min: float

    @property
    def gain_min(self) -> float:
        return self.before_min - self.after_min


class SignalTrial:
    """The sum of the headways of some pairs of trains, each so many times, with one more signal."""

    def __init__(self, line: Line, pairs: Sequence[tuple[int, PassagePair]]) -> None:
        self._line, self._pairs, self._signals_m = line, pairs, signal_places_m(line)
        headways = [headway_between(line, pair.leader, pair.follower) for _, pair in pairs]
        # A signal changes two blocks at most, so one of any three is left as it is.
        self._longest = [
            sorted(enumerate(headway.blocks_min, 1), key=lambda block: -block[1])[:3]
            for headway in headways
        ]
        self.today_min = sum(
            count * headway.headway_min for (count, _), headway in zip(pairs, headways, strict=True)
        )
        critical = {headway.critical_block for headway in headways}
        if any(pair.looks_back for _, pair in pairs):
            critical |= {block - 1 for block in critical if block > 1}
        self.blocks = sorted(critical)
        """Those in which a signal could gain anything."""

    def span_m(self, block: int) -> range:
        """Return the whole metres in a block at which a signal may stand."""
        entry_m, exit_m = self._signals_m[block - 1 : block + 1]
        return range(
            math.ceil(entry_m) + SHORTEST_BLOCK_M, math.floor(exit_m) - SHORTEST_BLOCK_M + 1
        )

    def with_signal_min(self, place_m: float) -> float:
        return self._cost(place_m)[0]

    def _cost(self, place_m: float) -> tuple[float, float]:
        """Return the sum, and to settle a tie what the divided block asks where it was critical."""
        signals_m = self._signals_m
        block = bisect_right(signals_m, place_m)
        entry_m, exit_m = signals_m[block - 1 : block + 1]
        before_m = signals_m[block - 2] if block > 1 else None
        total_min = own_min = 0.0
        for (count, pair), longest in zip(self._pairs, self._longest, strict=True):
            halves_s = (
                pair.asks_s(before_m, entry_m, place_m),
                pair.asks_s(entry_m, place_m, exit_m),
            )
            asked_min = [max(halves_s) / 60]
            asked_min += [minutes for other, minutes in longest if other not in (block, block + 1)]
            if block + 1 < len(signals_m):
                asked_min.append(pair.asks_s(place_m, exit_m, signals_m[block + 1]) / 60)
            total_min += count * max(asked_min)
            own_min += count * asked_min[0] * (longest[0][0] == block)
        return round(total_min, 10), own_min

    def best(self) -> BestSignal | None:
        """Return None if no one signal would gain anything."""
        posts_m = [self._best_in(span) for block in self.blocks if (span := self.span_m(block))]
        if not posts_m:
            return None
        place_m = min(posts_m, key=self._cost)
        after_min = self.with_signal_min(place_m)
        if after_min > self.today_min - NOISE_MIN * sum(count for count, _ in self._pairs):
            return None
        block = bisect_right(self._signals_m, place_m)
        return BestSignal(self._line.own_km(place_m / 1000), block, self.today_min, after_min)

    def _best_in(self, span_m: range) -> int:
        # The sum jumps where a signal just clears a standing leader, so those posts are tried too.
        clear_m = {
            math.ceil(pair.leader.run.places_m[at] - pair.leader.cleared_m(0)) - 1
            for _, pair in self._pairs
            for at in pair.leader.run.departures
        }
        best_m = min((span_m[-1], *(m for m in sorted(clear_m) if m in span_m)), key=self._cost)
        while True:
            step_m = max(len(span_m) // _POSTS_A_ROUND, 1)
            round_m = min(span_m[::step_m], key=self._cost)
            best_m = min(best_m, round_m, key=self._cost)
            if step_m == 1:
                return best_m
            span_m = range(max(round_m - step_m, span_m.start), min(round_m + step_m, span_m.stop))
