"""Choosing a scale's ticks and numerals by their distances on the page.

Between two numerals the ticks are evenly stepped by 1, 2 or 5 times a power of ten, so that a
reader can count them. Values are whole numbers of a tiny decimal unit while they are chosen, so
no float noise reaches a numeral.
"""

import math
from bisect import bisect
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise, takewhile
from typing import Literal

import numpy as np

from railnomo.definition.expression import Array
from railnomo.definition.numbers import printed

LEAST_GAP_MM = 0.8
LONGEST_BARE_MM = 6.0
_EASY_BARE_MM = 0.7 * LONGEST_BARE_MM
_FINEST_MM = 0.9
_TIGHT_MM = 0.82
_MOST_TICKS_BETWEEN = 10


@dataclass(frozen=True)
class Tick:
    value: float
    rank: Literal["numbered", "middle", "fine"]


@dataclass(frozen=True)
class Reach:
    """Where a scale's end numeral may lie: the roundest value from ``best`` to ``other``."""

    best: float
    other: float


def choose_ticks(
    place: Callable[[Array], Array],
    first: Reach,
    last: Reach,
    numeral_gap_mm: Callable[[str], float],
    whole: bool = False,
    bends: Sequence[float] = (),
) -> tuple[Tick, ...]:
    """Return the ticks in order of value. ``place`` gives values' distances along the line.

    ``numeral_gap_mm`` says how far apart numerals like a given one must stand. Across one of
    the ``bends``, where the spacing jumps, two numerals may stand with no step between them.
    """
    return _Chooser(place, first, last, numeral_gap_mm, whole, bends).ticks()


class _Chooser:
    def __init__(
        self,
        place: Callable[[Array], Array],
        first: Reach,
        last: Reach,
        numeral_gap_mm: Callable[[str], float],
        whole: bool,
        bends: Sequence[float],
    ) -> None:
        size = max(abs(it) for it in (first.best, first.other, last.best, last.other))
        self._places = 0 if whole else 11 - math.floor(math.log10(size))
        self._place, self._reaches = place, (first, last)
        self._bends = [it * 10**self._places for it in bends]
        self._known: dict[int, float] = {}
        self._numerals = cache(self._numerals)  # type: ignore[method-assign]
        self._tick_step = cache(self._tick_step)  # type: ignore[method-assign]
        self._need_mm = cache(lambda count: numeral_gap_mm(printed(self._value(count), 12)))

    def _value(self, count: int) -> float:
        return count / 10**self._places  # type: ignore[no-any-return]

    def _gaps(self, counts: list[int]) -> list[float]:
        if new := [count for count in counts if count not in self._known]:
            places = self._place(np.array([self._value(count) for count in new]))
            self._known.update(zip(new, places.tolist(), strict=True))
        return [abs(self._known[b] - self._known[a]) for a, b in pairwise(counts)]

    def _numerals_fit(self, counts: list[int], slack: float = 1.0) -> bool:
        needs = [self._need_mm(count) for count in counts]
        wanted = (slack * (a + b) / 2 for a, b in pairwise(needs))
        return all(gap >= need for gap, need in zip(self._gaps(counts), wanted, strict=True))

    def _ends(self, reach: Reach) -> list[int]:
        """Return the three roundest values within reach, then some near its other end."""
        best, other = (round(it * 10**self._places) for it in (reach.best, reach.other))

        def onwards(near: int, far: int, least_step: int) -> list[int]:
            steps = (it for it in _steps(10 * max(abs(near), abs(far), 1)) if it >= least_step)
            counts = (-(-near // it) * it if far > near else near // it * it for it in steps)
            return list(dict.fromkeys(it for it in counts if (it - near) * (it - far) <= 0))

        spare = onwards(other, best, abs(other) // 10)[-3:]
        return list(dict.fromkeys(onwards(best, other, 1)[:3] + spare))

    def _bareness(self, start: int, end: int) -> float:
        return max(self._widest(start, end) - _EASY_BARE_MM, 0)

    def ticks(self) -> tuple[Tick, ...]:
        firsts, lasts = (self._ends(reach) for reach in self._reaches)
        best: tuple[float, list[int]] | None = None
        for rank, (first, last) in sorted(
            (i + j, (first, last)) for i, first in enumerate(firsts) for j, last in enumerate(lasts)
        ):
            if best and best[0] < 0.2 * rank:
                break
            numerals = self._mended(self._numerals(first, last)) if first < last else [first]
            price = 0.2 * rank + sum(self._bareness(a, b) for a, b in pairwise(numerals))
            if best is None or price < best[0]:
                best = (price, numerals)
        assert best is not None
        ticks = [Tick(self._value(best[1][0]), "numbered")]
        for start, end in pairwise(best[1]):
            step = self._tick_step(start, end) or end - start
            middle = 5 * step if end - start > 5 * step else 0
            if middle and _digit(step) != 1:
                middle = 10 * step // _digit(step)
            for count in range(start + step, end, step):
                ticks.append(
                    Tick(self._value(count), "middle" if middle and count % middle == 0 else "fine")
                )
            ticks.append(Tick(self._value(end), "numbered"))
        return tuple(ticks)

    def _tick_step(self, start: int, end: int) -> int | None:
        """Return the finest step that fits between two numerals, if any does."""
        chosen, widest = None, math.inf
        for step in _steps(end - start):
            if end - start > _MOST_TICKS_BETWEEN * step * (1 if _is_step(end - start) else 2):
                break
            if start % step == 0 and end % step == 0:
                gaps = self._gaps(list(range(start, end + 1, step)))
                if min(gaps) < (_FINEST_MM if widest <= _EASY_BARE_MM else _TIGHT_MM):
                    break
                chosen, widest = step, max(gaps)
        return chosen

    def _widest(self, start: int, end: int) -> float:
        """Return the longest bare stretch between two numerals; far more if no step fits."""
        step = self._tick_step(start, end)
        if step is None:
            bent = bisect(self._bends, start) < bisect(self._bends, end)
            return LONGEST_BARE_MM * (0.25 if bent else 1) + self._gaps([start, end])[0]
        return 0.0 if step == 1 else max(self._gaps(list(range(start, end + 1, step))))

    def _usable(self, start: int, end: int) -> bool:
        """Whether an interval can be ticked as it is, or is long enough to be divided again."""
        return not self._bareness(start, end) or self._numerals_fit([start, end], 2.6)

    def _numerals(self, start: int, end: int) -> list[int]:
        """Divide an interval, then each part in turn, while there is room for numerals."""
        division = self._even_division(start, end) or self._single_cut(start, end)
        if not division:
            return [start, end]
        return [start, *(it for a, b in pairwise(division) for it in self._numerals(a, b)[1:])]

    def _mended(self, numerals: list[int]) -> list[int]:
        """Number anew round each interval that the division left bare."""
        for start, end in list(pairwise(numerals)):
            if start in numerals and end in numerals and self._bareness(start, end):
                first, last = max(numerals.index(start) - 1, 0), numerals.index(end) + 2
                around = numerals[first:last]
                if path := self._cheapest_path(around[0], around[-1]):
                    numerals = [*numerals[:first], *path, *numerals[last:]]
        return numerals

    def _cheapest_path(self, start: int, end: int) -> list[int] | None:
        """Return the numerals from one to the other that leave least bare, and are roundest."""
        stops = [start, *self._round_values(start, end), end]
        paths = {start: (0.0, [start])}
        for index, stop in enumerate(stops[1:], 1):
            offers = [
                (paths[it][0] + self._bareness(it, stop) + _oddness(it, stop), paths[it][1])
                for it in stops[max(index - 24, 0) : index]
                if it in paths and self._numerals_fit([it, stop], 0.85)
            ]
            if offers:
                price, path = min(offers)
                paths[stop] = (price, [*path, stop])
        return paths[end][1] if end in paths else None

    def _round_values(self, start: int, end: int) -> list[int]:
        """Return, in order, the roundest value of every short stretch between two values."""
        if end - start < 2 or self._gaps([start, end])[0] < 1.2:
            return []
        step = next(it for it in _steps(end - start + abs(end)) if (start // it + 1) * it < end)
        cut = (start // step + 1) * step
        return [*self._round_values(start, cut), cut, *self._round_values(cut, end)]

    def _even_division(self, start: int, end: int) -> list[int] | None:
        """Return the finest 1-2-5 division whose numerals all fit."""
        chosen = None
        for step in _steps(end - start - 1):
            if end - start > 60 * step:
                break
            inner = list(range((start // step + 1) * step, end, step))
            # An end that is not a multiple of the step may crowd its neighbour out.
            if start % step and inner and not self._fits_between(start, inner[0]):
                inner.pop(0)
            if end % step and inner and not self._fits_between(inner[-1], end):
                inner.pop()
            division = [start, *inner, end]
            if not self._numerals_fit(division):
                break
            regular = (start % step == 0 and end % step == 0) or not _is_step(end - start)
            ends_usable = self._usable(*division[:2]) and self._usable(*division[-2:])
            if inner and regular and ends_usable:
                chosen = division
        return chosen

    def _fits_between(self, start: int, end: int) -> bool:
        return self._numerals_fit([start, end]) and self._usable(start, end)

    def _single_cut(self, start: int, end: int) -> list[int] | None:
        """Cut a long, uneven interval once, at the roundest value near its middle on the page."""
        least_step = 1
        if not self._numerals_fit([start, end], 3.2) and not self._bareness(start, end):
            # Where the spacing changes fast, one more numeral helps, if it takes no more digits.
            halves = self._gaps([start, (start + end) // 2, end])
            if not self._numerals_fit([start, end], 2.3) or max(halves) < 1.1 * min(halves):
                return None
            least_step = next(it for it in _steps(end - start) if _is_unit_of(it, start, end))
        for step in takewhile(lambda it: it >= least_step, _steps(end - start - 1)):
            inner = list(range((start // step + 1) * step, end, step))
            if len(inner) > 60:
                # Too many to try: one end of the interval has nearly all of its length.
                inner = inner[:12] + inner[-12:] if len(inner) < 10**5 else []
            self._gaps([start, *inner, end])
            fitting = [it for it in inner if self._numerals_fit([start, it, end])]
            fitting.sort(key=lambda it: -min(self._gaps([start, it, end])))
            for cut in fitting:
                if self._usable(start, cut) and self._usable(cut, end):
                    return [start, cut, end]
            if end - start > 2000 * step:
                break
        return None


def _steps(most: int) -> Iterator[int]:
    """Yield the 1-2-5 steps of ``most`` or less, coarsest first."""
    for power in range(len(str(most)) - 1, -1, -1):
        yield from (step for digit in (5, 2, 1) if (step := digit * 10**power) <= most)


def _oddness(start: int, end: int) -> float:
    """Price an interval between numerals: one round step, from a multiple of it, is plainest."""
    return 0.05 + 0.1 * (not _is_step(end - start)) + 0.1 * bool(start % (end - start))


def _is_unit_of(step: int, *counts: int) -> bool:
    return _digit(step) == 1 and all(count % step == 0 for count in counts)


def _digit(step: int) -> int:
    return int(str(step)[0])


def _is_step(count: int) -> bool:
    return str(count).rstrip("0") in ("1", "2", "5")
