"""Choosing a ladder's rungs: ticks of its rails, in even, round steps that seldom change."""

import math

import numpy as np

from railnomo.chart.graduation import Ruled

# Rungs this far apart, in the geometric mean of the two rails, are easy to follow and to halve.
_BEST_MM = 3.8
# Nearer than this on either rail, they would run together in a photocopy.
_LEAST_MM = 0.7
# Prices: a change of step; a step that is not 1, 2 or 5, from a multiple of itself; an end of a
# rung that is not on a tick. A gap twice or half the best costs 0.5 for each `_BEST_MM` of it.
_NEW_STEP, _ODD_STEP, _NO_TICK = 1.5, 2.5, 0.15
# Each rung is tried after so many earlier ticks, and is at most so many from a rail's end.
_REACH = 40


def rung_values(first: Ruled, second: Ruled) -> list[float]:
    """Return the values of the cheapest run of rungs over the stretch that both rails have."""
    assert first.main and second.main
    low = max(first.scale.range[0], second.scale.range[0])
    high = min(first.scale.range[1], second.scale.range[1])
    ticked = [{tick.value for tick in main.ticks} for main in (first.main, second.main)]
    values = sorted(value for value in ticked[0] | ticked[1] if low <= value <= high)
    places = np.array([rail.track.place_of(values) for rail in (first, second)]).T.round(4).tolist()
    arrivals: list[dict[float, tuple[float, list[float]]]] = [{} for _ in values]
    for end, value in enumerate(values):
        bare = _NO_TICK * sum(value not in ticks for ticks in ticked)
        arrivals[end][0.0] = (_left_bare(places[0], places[end]) + bare, [value])
        for start in range(max(end - _REACH, 0), end):
            gaps = [
                after - before for before, after in zip(places[start], places[end], strict=True)
            ]
            gap = math.sqrt(max(gaps[0] * gaps[1], 0))
            if min(gaps) < _LEAST_MM or (gap > 4 * _BEST_MM and arrivals[end].keys() != {0.0}):
                continue
            step = float(f"{value - values[start]:.6g}")
            if not _is_round(step, value):
                step = -1.0
            price = math.log(gap / _BEST_MM) ** 2 * max(gap / _BEST_MM, 1) + bare
            before, path = min(
                (round(sofar + _NEW_STEP * (earlier not in (step, 0.0)), 6), path)
                for earlier, (sofar, path) in arrivals[start].items()
            )
            offer = (before + price + _ODD_STEP * (step < 0), [*path, value])
            arrivals[end][step] = min(arrivals[end].get(step, offer), offer)
    return min(
        (round(price + _left_bare(place, places[-1]), 6), path)
        for place, offers in zip(places, arrivals, strict=True)
        for price, path in offers.values()
    )[1]


def _left_bare(start: list[float], end: list[float]) -> float:
    """Price a stretch at either end that has no rung, well above any run of rungs over it."""
    return 2 * (end[0] - start[0] + end[1] - start[1])


def _is_round(step: float, value: float) -> bool:
    return f"{step:.5e}"[:7] in ("1.00000", "2.00000", "5.00000") and (
        abs(value / step - round(value / step)) < 1e-4
    )
