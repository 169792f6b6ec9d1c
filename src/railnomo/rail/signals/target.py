"""The fewest new signals that bring a headway down to a target."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from railnomo.rail.headway import NOISE_MIN, headway_between, headway_from_times
from railnomo.rail.limits import TARGET_MIN
from railnomo.rail.line import Line
from railnomo.rail.rounding import rounded_down, rounded_up
from railnomo.rail.running.blocking import block_parts, signal_places_m
from railnomo.rail.signals.spacing import SHORTEST_BLOCK_M, PassagePair, least_count, placed_m

MOST_SIGNALS = 10_000
# Keeping signals apart can cost a block more of them than `least_count`; so many more are tried.
_SPARE_SIGNALS = 8
# New signals are evened out until their blocks' headway is within this of the least possible.
_EVEN_S = 0.02
# Places along the line at which to look for the longest headway that no signal can shorten.
_FLOOR_SAMPLES = 2_000


@dataclass(frozen=True)
class NewSignal:
    km: float
    """In the line's own posts."""
    block: int
    """The present block that it divides."""


@dataclass(frozen=True)
class SignalPlan:
    """What it would take to meet a target headway."""

    target_min: float
    missing_blocks: tuple[int, ...]
    """The blocks that ask for more than the target today, counted from 1."""
    signals: tuple[NewSignal, ...]
    """The fewest that meet it, in running order. Empty if none is needed, or none would do."""
    headway_min: float | None
    """With those signals; None if the target cannot be met."""
    reason: str | None = None
    """Why it cannot be met."""

    @property
    def possible(self) -> bool:
        return self.headway_min is not None


@dataclass(frozen=True)
class _Choice:
    """One way to signal the line as far as some station."""

    count: int
    before_m: float | None
    """The signal before that station's."""
    added_m: Sequence[float] = ()
    """In the last block."""
    earlier: "_Choice | None" = None


def plan_signals(line: Line, pair: PassagePair, target_min: float) -> SignalPlan:
    TARGET_MIN.check(target_min=target_min)
    today = headway_between(line, pair.leader, pair.follower)
    missing = tuple(k for k, own in enumerate(today.blocks_min, 1) if own > target_min + NOISE_MIN)
    if not missing:
        return SignalPlan(target_min, (), (), today.headway_min)
    signals_m, most_s = signal_places_m(line), 60 * target_min
    reason = _beyond_any_signals(line, pair, target_min)
    added_m = reason or _fewest(line, pair, most_s)
    if isinstance(added_m, str):
        return SignalPlan(target_min, missing, (), None, added_m)
    added_m = _evened(pair, signals_m, added_m, most_s)
    all_m = sorted([*signals_m, *(place_m for block in added_m for place_m in block)])
    return SignalPlan(
        target_min,
        missing,
        tuple(
            NewSignal(line.own_km(place_m / 1000), block)
            for block, places_m in enumerate(added_m, 1)
            for place_m in places_m
        ),
        headway_from_times(pair.leader.freed_s(all_m), pair.follower.taken_s(all_m)).headway_min,
    )


def _fewest(line: Line, pair: PassagePair, most_s: float) -> list[Sequence[float]] | str:
    """Return the new signals of each block, or the reason why there can be none.

    Where a block depends on the signal before, one more signal in this block may save two in the
    next. So a choice with more signals is kept as long as its last one stands farther on.
    """
    choices = [_Choice(0, None)]
    for block, block_m in enumerate(pairwise(signal_places_m(line)), 1):
        grown: list[_Choice] = []
        for choice in choices:
            least = least_count(pair, choice.before_m, block_m, most_s, MOST_SIGNALS - choice.count)
            if least is not None and choice.count + least > MOST_SIGNALS:
                return f"It would take more than {MOST_SIGNALS:,} signals."
            grown += () if least is None else _ways(pair, choice, block_m, most_s, least)
        if not grown:
            return (
                f"Block {block}, {line.block_name(block)}, would need signals less than "
                f"{SHORTEST_BLOCK_M} m apart."
            )
        choices = []
        for choice in sorted(grown, key=lambda way: (way.count, -(way.before_m or 0))):
            if not choices or (choice.before_m or 0) > (choices[-1].before_m or 0):
                choices.append(choice)
    added_m, best = [], choices[0]
    while best.earlier:
        added_m.append(best.added_m)
        best = best.earlier
    return added_m[::-1]


def _ways(
    pair: PassagePair, earlier: _Choice, block_m: tuple[float, float], most_s: float, least: int
) -> Iterator[_Choice]:
    for count in range(least, least + _SPARE_SIGNALS + 1):
        added_m = placed_m(pair, earlier.before_m, block_m, most_s, count)
        if added_m is not None:
            last_m = (block_m[0], *added_m)[-1]
            yield _Choice(earlier.count + count, last_m, added_m, earlier)
            if not pair.looks_back or last_m + 1 > block_m[1] - SHORTEST_BLOCK_M:
                return


def _evened(
    pair: PassagePair, signals_m: Sequence[float], added_m: Sequence[Sequence[float]], most_s: float
) -> list[Sequence[float]]:
    """Draw each block's signals back from their farthest places, to where its parts ask least."""
    evened = list(added_m)
    before_m: float | None = None
    for index, (entry_m, exit_m) in enumerate(pairwise(signals_m)):
        beyond_m = evened[index + 1][:1] if index + 1 < len(evened) else ()
        next_m = beyond_m or signals_m[index + 2 : index + 3]
        low_s, high_s = pair.asks_s(entry_m, entry_m, entry_m), most_s
        while evened[index] and high_s - low_s > _EVEN_S:
            tried_s = (low_s + high_s) / 2
            places_m = placed_m(pair, before_m, (entry_m, exit_m), tried_s, len(evened[index]))
            if places_m and (not next_m or pair.fits(places_m[-1], exit_m, next_m[0], most_s)):
                evened[index], high_s = places_m, tried_s
            else:
                low_s = tried_s
        before_m = (entry_m, *evened[index])[-1]
    return evened


def _beyond_any_signals(line: Line, pair: PassagePair, target_min: float) -> str | None:
    """Say why, if somewhere even a block of no length would ask for more than the target."""
    signals_m, leader, follower = signal_places_m(line), pair.leader, pair.follower
    length_m = signals_m[-1]
    # The worst places are where the standing leader only just fails to clear.
    astride_m = (leader.run.places_m[at] - leader.cleared_m(0) for at in leader.run.departures)
    samples_m = (length_m * step / _FLOOR_SAMPLES for step in range(_FLOOR_SAMPLES))
    worst_m = max(
        (place_m for place_m in (*signals_m, *astride_m, *samples_m) if 0 <= place_m <= length_m),
        key=lambda place_m: round(pair.asks_s(place_m, place_m, place_m), 6),
    )
    parts = block_parts(leader, follower, worst_m, worst_m, worst_m)
    if parts.total / 60 <= target_min + NOISE_MIN:
        return None
    causes = {
        "that the follower has gained on the leader by then": parts.gained,
        "for which the leader stands there": parts.dwell,
        "for the trains to approach and clear a signal, with the fixed times": (
            parts.total - parts.gained - parts.dwell
        ),
    }
    cause = max(causes, key=causes.__getitem__)
    return (
        f"At km {line.own_km(worst_m / 1000):.3f} even a block of no length would ask for "
        f"{rounded_up(parts.total / 60)} min. The largest part is the "
        f"{rounded_down(causes[cause] / 60)} min {cause}."
    )
