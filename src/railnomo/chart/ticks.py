"""Choosing a scale's ticks and numerals by their distances on the page, as on a slide rule.

A scale is a path from numeral to numeral. Each stretch is one step of 1, 2 or 5 times a power of
ten, from a multiple of that step, and is divided evenly by such a step so that a reader can count
its ticks. The cheapest path is found outright; its prices keep ticks close, numerals round, and
changes of subdivision few and at round values.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Literal

import numpy as np

from railnomo.definition.expression import Array
from railnomo.definition.numbers import round_steps, roundest

LEAST_GAP_MM = 0.8
LONGEST_BARE_MM = 6.0

# Ticks keep a little inside the two limits, which are checked on the finished ink.
_FINEST_MM, _WIDEST_MM = 0.85, 5.8
_LONGEST_STRETCH_MM = 45.0
_MOST_TICKS = 10
# As a last resort, the roundest value in each such length of a bent scale may be a numeral.
_SPOT_MM = 1.2

# Between two numerals whose first tick is so many times the last, single digits are numbered too:
# in this order, if they have so many times the least room.
_CLOSING_UP, _DIGITS_BY_NEED, _ROOMY = 1.2, "5367849", 1.03

# Prices. One change of the ticks' step in the middle of a run costs 1.
_NEW_TICK_STEP, _NEW_NUMERAL_STEP = 1.0, 0.45
# One that skips a round step, as from 0.5 to 2, costs this much more.
_LEAP = 1.5
# A change costs this share as much at 1, 2 or 5 times a power of ten, and at other single digits.
_AT_LANDMARK, _AT_DIGIT = 0.3, 0.6
# On a scale whose ends are within this ratio, a reader expects no change, and miscounts after one.
_SHORT_RATIO, _UNEXPECTED = 4.5, 2.0
# For each mm of scale, and each mm by which its ticks are further apart than is comfortable.
_COMFORTABLE_MM, _COARSE = 1.6, 0.022
# For each mm by which numerals are further apart than is easy to count.
_COUNTABLE_MM, _FAR_APART = 14.0, 0.06
# For each digit of a numeral after its first, and again if it stands close to the one before.
_DIGIT, _CLOSE_MM, _CLOSE = 0.05, 7.0, 0.12
_ODD_STRETCH = 1.2
# Where a scale stands still at its end, as a sine does at 90 degrees, no round step may fit. Its
# last two numerals then have no tick between them, whatever their difference.
_ODD_END = 15.0
_BARE = 40.0
# For each mm of the scale that is left beyond an end numeral, where the end is free.
_UNUSED = 0.25

Rank = Literal["numbered", "middle", "fine"]


@dataclass(frozen=True)
class Tick:
    value: float
    rank: Rank


@dataclass(frozen=True)
class Ruling:
    """What is asked of a scale's graduation."""

    place: Callable[[Array], Array]
    """Gives values' distances along the line."""
    values: Array
    """From one end to the other, rising, and about evenly spread on the page."""
    numeral_gap_mm: Callable[[float], float]
    """How far apart numerals like this one must stand."""
    slack_mm: tuple[float, float] = (0.0, 0.0)
    """How far short of each end the graduation may stop."""
    whole: bool = False
    bends: Sequence[float] = ()
    """Across one of these, where the spacing jumps, two numerals may have no tick between."""
    short: bool = False
    """Whether it should rather use its slack than reach the ends."""
    sparse: bool = False
    """Whether it rules a grid, whose lines are too few to give up any for a steadier step."""


@dataclass(frozen=True)
class _Stretch:
    start: float
    end: float
    step: float
    """Between its ticks."""
    price: float


def choose_ticks(ruling: Ruling) -> tuple[Tick, ...]:
    """Return the ticks in order of value."""
    along = ruling.place(ruling.values)
    pairs = set(_round_pairs(ruling, along))
    stops = {value for pair in pairs for value in pair}
    ends = [float(ruling.values[end]) for end in (0, -1)]
    fixed = [end for end, slack in zip(ends, ruling.slack_mm, strict=True) if not slack]
    pairs |= _pairs_among(ruling, sorted({*stops, *fixed}), fixed)
    price, path = _cheapest(ruling, _stretches(ruling, pairs))
    if price >= _BARE:  # the spacing changes too fast somewhere for round stretches alone
        more = sorted({*fixed, *(pair[0] for pair in _round_pairs(ruling, along, 1.2))})
        pairs |= _pairs_among(ruling, more, more)
        price, path = _cheapest(ruling, _stretches(ruling, pairs))
    if price >= _BARE and ruling.bends:  # a bent scale may have numerals alone, of any value
        spots = np.interp(np.arange(along[0], along[-1], _SPOT_MM), along, ruling.values).tolist()
        more = sorted({*more, *(_clean(roundest(*window)) for window in pairwise(spots))})
        pairs |= _pairs_among(ruling, more, more)
        price, path = _cheapest(ruling, _stretches(ruling, pairs))
    ticks = list(_ticks(path or [_Stretch(ends[0], ends[1], ends[1] - ends[0], price)]))
    return tuple(ticks if ruling.bends else _with_digits_numbered(ruling, ticks))


def _with_digits_numbered(ruling: Ruling, ticks: list[Tick]) -> list[Tick]:
    """Where ticks close up fast, as from 5 to 10 on a slide rule, number each digit that fits."""
    along = ruling.place(np.array([tick.value for tick in ticks]))
    numbered = [index for index, tick in enumerate(ticks) if tick.rank == "numbered"]
    for first, last in pairwise(numbered):
        gaps = np.abs(np.diff(along[first : last + 1]))
        if ticks[first].value <= 0 or round(gaps[0] / gaps[-1], 3) < _CLOSING_UP:
            continue
        digits = {_digits(ticks[index].value): index for index in range(first + 1, last)}
        taken = [first, last]
        for index in (digits[digit] for digit in _DIGITS_BY_NEED if digit in digits):
            room = np.abs(along[taken] - along[index]).min().round(3)
            if room >= _ROOMY * ruling.numeral_gap_mm(ticks[index].value):
                ticks[index] = Tick(ticks[index].value, "numbered")
                taken.append(index)
    return ticks


def _clean(value: float) -> float:
    return float(f"{value:.12g}") + 0.0


@lru_cache(maxsize=4096)
def _digits(value: float) -> str:
    return f"{abs(value):.10e}".partition("e")[0].replace(".", "").rstrip("0")


def _round_pairs(
    ruling: Ruling, along: Array, least_mm: float = 3.0
) -> Iterator[tuple[float, float]]:
    """Yield each two neighbouring multiples of a round step that are far enough apart."""
    values = ruling.values
    low, high = float(values[0]), float(values[-1])
    rates = np.diff(values) / np.maximum(np.abs(np.diff(along)), 1e-9)
    finest = max(least_mm * rates.min(), 1e-11 * max(abs(low), abs(high)), 1.0 * ruling.whole)
    for step in round_steps(
        high - low, min(finest, (high - low) / 2.5) if not ruling.whole else finest
    ):
        near = values[:-1][
            (step >= 0.5 * least_mm * rates) & (step < 20 * _LONGEST_STRETCH_MM * rates)
        ]
        counts = np.unique(np.floor(near / step + 1e-9))
        counts = counts[(counts >= low / step - 1e-9) & (counts + 1 <= high / step + 1e-9)]
        starts, ends = (np.clip(step * count, low, high) for count in (counts, counts + 1))
        lengths = np.abs(ruling.place(ends) - ruling.place(starts))
        kept = (lengths >= least_mm) & (
            (lengths <= _LONGEST_STRETCH_MM) | (ruling.whole and step == 1)
        )
        yield from zip(map(_clean, starts[kept]), map(_clean, ends[kept]), strict=True)


def _pairs_among(
    ruling: Ruling, stops: list[float], anchors: list[float]
) -> set[tuple[float, float]]:
    """Return the odd stretches from each of the anchors to the stops near it."""
    if not stops:
        return set()
    along = ruling.place(np.array(stops))
    pairs = set()
    for anchor in anchors:
        apart = np.abs(along - along[stops.index(anchor)])
        for index in np.flatnonzero((apart > 0) & (apart < _LONGEST_STRETCH_MM / 2)):
            pairs.add((min(anchor, stops[index]), max(anchor, stops[index])))
    return pairs


def _divisions(start: float, end: float, whole: bool) -> Iterator[float]:
    """Yield the round steps that lead from one value to another in few enough ticks."""
    size = _clean(end - start)
    for step in round_steps(size * 1.001, max(size / _MOST_TICKS / 1.001, 1.0 * whole)):
        if all(abs(value / step - round(value / step)) < 1e-4 for value in (start, end)):
            yield step


def _at_an_end(ruling: Ruling, start: float, end: float) -> bool:
    """Whether a stretch reaches an end of the scale that must be numbered."""
    first, last = ruling.slack_mm
    return bool(
        (start == ruling.values[0] and not first) or (end == ruling.values[-1] and not last)
    )


def _stretches(ruling: Ruling, pairs: set[tuple[float, float]]) -> list[_Stretch]:
    """Price every way to divide each pair, but for those whose ticks or numerals would crowd."""
    ways = [
        (start, end, step)
        for start, end in sorted(pairs)
        for steps in [list(_divisions(start, end, ruling.whole))]
        for tickless in [ruling.bends or not steps or _at_an_end(ruling, start, end)]
        for step in ([*steps, end - start] if tickless else steps)
    ]
    if not ways:
        return []
    starts, ends, steps = np.array(ways).T[:, :, None]
    counts = np.round((ends - starts) / steps)
    values = np.minimum(starts + steps * np.arange(_MOST_TICKS + 1), ends)
    gaps = np.abs(np.diff(ruling.place(values.ravel()).reshape(values.shape), axis=1)).round(6)
    narrowest = np.where(np.arange(_MOST_TICKS) < counts, gaps, np.inf).min(axis=1)
    measures = zip(
        ways, narrowest.tolist(), gaps.max(axis=1).tolist(), gaps.sum(axis=1).tolist(), strict=True
    )
    found = []
    for (start, end, step), least, most, length in measures:
        need = (ruling.numeral_gap_mm(start) + ruling.numeral_gap_mm(end)) / 2
        if least >= _FINEST_MM and length >= need:
            found.append(_Stretch(start, end, step, _price(ruling, start, end, step, most, length)))
    return found


def _price(
    ruling: Ruling, start: float, end: float, step: float, widest: float, length: float
) -> float:
    size = float(f"{end - start:.6g}")
    extra_digits = max(len(_digits(end)) - 1, 0)
    price = _DIGIT * extra_digits + _FAR_APART * max(length - _COUNTABLE_MM, 0)
    price += _CLOSE * bool(extra_digits) * max(_CLOSE_MM - length, 0)
    if _digits(size) not in ("1", "2", "5") or abs(start / size - round(start / size)) > 1e-4:
        price += _ODD_STRETCH
        # A reader finds the way along a scale by its powers of ten, so they are numbered.
        if start > 0 and start < 10 ** math.ceil(math.log10(end) - 1 - 1e-9):
            price += _ODD_STRETCH * 3
    if ruling.whole and step == 1:
        return price
    countable = _digits(float(f"{step:.6g}")) in ("1", "2", "5")
    if widest > _WIDEST_MM:
        price += _BARE
    elif not (countable or ruling.bends):
        price += _ODD_END if _at_an_end(ruling, start, end) else _BARE
    elif not countable and not any(start < bend < end for bend in ruling.bends):
        price += _ODD_STRETCH * 3
    return price + _COARSE * length * max(widest - _COMFORTABLE_MM, 0)


def _cheapest(ruling: Ruling, stretches: list[_Stretch]) -> tuple[float, list[_Stretch]]:
    """Return the cheapest path between the ends. The stretches come in order of their starts."""
    stops = sorted({value for stretch in stretches for value in (stretch.start, stretch.end)})
    if not stops:
        return math.inf, []
    first, *along, last = ruling.place(
        np.array([ruling.values[0], *stops, ruling.values[-1]])
    ).tolist()
    unused = [
        {
            stop: _UNUSED * abs(abs(place - end) - slack * ruling.short)
            for stop, place in zip(stops, along, strict=True)
            if abs(place - end) <= slack + 1e-6
        }
        for end, slack in zip((first, last), ruling.slack_mm, strict=True)
    ]
    within_ratio = bool(0 < ruling.values[-1] < _SHORT_RATIO * ruling.values[0])
    arrivals: dict[float, list[tuple[float, list[_Stretch]]]] = defaultdict(list)
    for stretch in stretches:
        digits = _digits(stretch.start)
        share = _AT_LANDMARK if digits in ("1", "2", "5") else _AT_DIGIT if len(digits) < 2 else 1.0
        share += _UNEXPECTED * (within_ratio and not ruling.sparse)
        size = stretch.end - stretch.start
        offers: list[tuple[float, list[_Stretch]]]
        offers = [(unused[0][stretch.start], [])] if stretch.start in unused[0] else []
        for price, path in arrivals[stretch.start]:
            before = path[-1]
            jump = max(before.step / stretch.step, stretch.step / before.step)
            change = _NEW_TICK_STEP * (jump > 1) + _LEAP * (jump > 3 and not ruling.sparse)
            change += _NEW_NUMERAL_STEP * (abs(before.end - before.start - size) > 1e-4 * size)
            offers.append((price + share * change, path))
        if offers:
            price, path = min(offers, key=lambda offer: round(offer[0], 6))
            arrivals[stretch.end].append((price + stretch.price, [*path, stretch]))
    whole_paths = [
        (price + rest, path) for stop, rest in unused[1].items() for price, path in arrivals[stop]
    ]
    return min(whole_paths, key=lambda offer: round(offer[0], 6), default=(math.inf, []))


def _ticks(path: Sequence[_Stretch]) -> Iterator[Tick]:
    yield Tick(path[0].start, "numbered")
    for stretch in path:
        count = round((stretch.end - stretch.start) / stretch.step)
        # Of ten ticks the fifth stands out. Steps of 2 or 5 stand out where they make a whole ten.
        middle = stretch.step * {"1": 5, "2": 5, "5": 2}.get(_digits(stretch.step), count)
        for index in range(1, count):
            value = _clean(stretch.start + index * stretch.step)
            stands_out = (
                count > 5 or count == 4
                if abs(value / middle - round(value / middle)) < 1e-4
                else False
            )
            yield Tick(value, "middle" if stands_out else "fine")
        yield Tick(stretch.end, "numbered")
