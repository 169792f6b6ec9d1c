"""Every value of one input at which a result meets its target, and which side of each is safe.

The result is sampled closely, with its turning points and the edges of where it exists, and each
crossing is then narrowed down. Nothing is assumed of the function, so it may come from ink.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from railnomo.definition.expression import Array
from railnomo.definition.model import Range
from railnomo.definition.numbers import plain, round_down, round_up
from railnomo.definition.starts import Mask

Forward = Callable[[Array], Array]
"""The results for many values of the input. NaN where there is none."""
Bound = Literal["at most", "at least", ""]

_SAMPLES = 1000
# Each round narrows an interval at least 16 times, so these bring it to a float's last bits.
_ROUNDS, _SPLIT = 11, np.linspace(0, 1, 33)
_MOST_TURNS = 200
# A level stretch is at least this share of the range. A tangent is level over far less.
_LEAST_STRETCH = 2 / _SAMPLES
_FLOAT_NOISE = 1e-12


@dataclass(frozen=True)
class Solution:
    """A value of the input that gives the result asked for."""

    value: float
    rounded: float
    """Towards the side on which the result stays safe."""
    bound: Bound
    """The safe side. Empty where the result has none, or only touches its target."""
    stretch: Range | None = None
    """Where the result is level: every value between these two is a solution too."""


@dataclass(frozen=True)
class Goal:
    target: float
    safe_rounding: Literal["up", "down", "nearest"]
    """Of the result. One that is rounded up is a need, which is safe below its target."""
    tolerance: float
    """How far a result may lie from the target, and still be said to touch it."""
    whole: bool = False
    digits: int = 5
    jumps: bool = False
    """Whether a step across the target counts, as it does where a sheet's rule sets in."""

    def excess(self, results: Array) -> Array:
        """Return how far these results lie on the unsafe side."""
        return (results - self.target) * (-1 if self.safe_rounding == "down" else 1)


class Response:
    """A result over the range of one input."""

    def __init__(self, forward: Forward, bounds: Range, also: Iterable[float] = ()) -> None:
        """``also`` has values at which the result may be unlike that on either side."""
        self._forward, self._bounds = forward, bounds
        low, high = bounds
        self._values = self._results = np.empty(0)
        spread = np.geomspace if low > 0 else np.linspace
        special = [value for value in also if low <= value <= high]
        self._add(
            np.r_[np.linspace(low, high, _SAMPLES), spread(low, high, _SAMPLES // 3), special]
        )
        self._add(self._edges())
        self._add(self._turns())

    @property
    def reach(self) -> Range | None:
        """The least and the greatest result, if there is any."""
        found = self._results[~np.isnan(self._results)]
        return (float(found.min()), float(found.max())) if found.size else None

    def nearest(self, target: float) -> float:
        """Return the value whose result comes closest to a target."""
        return float(self._values[np.nan_to_num(abs(self._results - target), nan=np.inf).argmin()])

    def spread(self, value: float, error: float) -> float:
        """Return how far from ``value`` the input can go while the result moves by ``error``."""
        apart, furthest = np.abs(self._results - self._at(value)), 0.0
        for way, side in ((1, self._values > value), (-1, self._values < value)):
            away = np.r_[0, np.abs(self._values[side] - value)[::way]]
            moved = np.r_[0, apart[side][::way]]
            beyond = np.flatnonzero(~(moved <= error))
            end = beyond[0] if beyond.size else len(moved)
            if end == len(moved) or np.isnan(moved[end]):
                furthest = max(furthest, away[end - 1])
            else:
                pair = slice(end - 1, end + 1)
                furthest = max(furthest, np.interp(error, moved[pair], away[pair]))
        return float(furthest)

    def solutions(self, goal: Goal) -> list[Solution]:
        """Return them in rising order."""
        excess = goal.excess(self._results)
        sides = np.where(np.abs(excess) <= goal.tolerance, 0, np.sign(excess))
        found = [*self._touches(goal, excess, sides), *self._crossings(goal, sides)]
        rounded = filter(None, (self._rounded(goal, solution) for solution in found))
        distinct = {(solution.rounded, solution.bound): solution for solution in rounded}
        return sorted(distinct.values(), key=lambda solution: solution.value)

    def _evaluate(self, values: Array) -> Array:
        results = self._forward(values.ravel()) if values.size else values
        return np.where(np.isfinite(results), results, np.nan).reshape(values.shape)

    def _at(self, value: float) -> float:
        return float(self._evaluate(np.array([value]))[0])

    def _add(self, values: Array) -> None:
        results = np.r_[self._results, self._evaluate(values)]
        self._values, order = np.unique(np.r_[self._values, values], return_index=True)
        self._results = results[order]

    def _narrowed(self, inside: Array, outside: Array, holds: Callable[[Array], Mask]) -> Array:
        """Return pairs of values either side of where ``holds``, of the results, stops holding."""
        pairs, rows = np.column_stack([inside, outside]), np.arange(len(inside))[:, None]
        for _ in range(_ROUNDS if len(pairs) else 0):
            tried = _between(pairs)
            held = holds(self._evaluate(tried))
            held[:, 0], held[:, -1] = True, False
            pairs = tried[rows, held.argmin(axis=1)[:, None] + [-1, 0]]
        return pairs

    def _edges(self) -> Array:
        exists = ~np.isnan(self._results)
        at = np.flatnonzero(exists[:-1] != exists[1:])
        inside, outside = self._values[at + ~exists[at]], self._values[at + exists[at]]
        return self._narrowed(inside, outside, np.isfinite)[:, 0]

    def _turns(self) -> Array:
        rises = np.diff(self._results)
        rises[np.abs(rises) <= _FLOAT_NOISE * np.abs(self._results[1:])] = 0
        ways = np.sign(rises)
        at = np.flatnonzero(np.abs(np.diff(ways)) > 0)[:_MOST_TURNS]
        peaks = np.sign(ways[at] - ways[at + 1])[:, None]
        pairs, rows = (
            np.column_stack([self._values[at], self._values[at + 2]]),
            np.arange(len(at))[:, None],
        )
        for _ in range(_ROUNDS // 2 + 1 if len(at) else 0):
            tried = _between(pairs)
            best = np.nan_to_num(peaks * self._evaluate(tried), nan=-np.inf).argmax(axis=1)
            pairs = tried[rows, np.clip(best[:, None] + [-1, 1], 0, len(_SPLIT) - 1)]
        return np.asarray(pairs.mean(axis=1))

    def _crossings(self, goal: Goal, sides: Array) -> Iterator[Solution]:
        at = np.flatnonzero(sides[:-1] * sides[1:] < 0)
        rising: Mask = sides[at] < 0
        safe, unsafe = self._values[at + ~rising], self._values[at + rising]
        pairs = self._narrowed(safe, unsafe, lambda results: goal.excess(results) <= 0)
        steps = np.abs(np.diff(self._evaluate(pairs), axis=1))[:, 0]
        whole_steps = np.abs(self._results[at + 1] - self._results[at])
        for value, rises, step, whole_step in zip(
            pairs[:, 0].tolist(), rising, steps, whole_steps, strict=True
        ):
            # A pole or a jump changes sides too, but narrowing does not shrink its step.
            if goal.jumps or step <= max(1e-3 * whole_step, goal.tolerance):
                yield Solution(value, value, "at most" if rises else "at least")

    def _touches(self, goal: Goal, excess: Array, sides: Array) -> Iterator[Solution]:
        """Yield one solution for each run of samples that lie within the tolerance."""
        padded = np.r_[np.nan, sides, np.nan]
        for start, stop in np.flatnonzero(np.diff(padded == 0)).reshape(-1, 2):
            before, after = np.nan_to_num(padded[[start, stop + 1]])
            bound: Bound = "" if before == after else "at most" if before < after else "at least"
            run, values = excess[start:stop], self._values[start:stop]
            value = float(values[np.abs(run).argmin()])
            level = np.abs(np.diff(run)) <= max(1e-3 * goal.tolerance, _FLOAT_NOISE * goal.target)
            if np.diff(values)[level].sum() >= _LEAST_STRETCH * np.ptp(self._bounds):
                beyond = self._values[[max(start - 1, 0), min(stop, len(sides) - 1)]]
                low, high = self._narrowed(
                    values[[0, -1]],
                    beyond,
                    lambda results: np.abs(goal.excess(results)) <= goal.tolerance,
                )[:, 0].tolist()
                value = high if bound == "at most" else low
                yield Solution(value, value, bound, (low, high))
                continue
            if before * after < 0:
                ends = self._values[[start - 1, stop]][:: int(after), None]
                pair = self._narrowed(ends[0], ends[1], lambda results: goal.excess(results) <= 0)
                value = float(pair[0, 0])
            yield Solution(value, value, bound)

    def _rounded(self, goal: Goal, solution: Solution) -> Solution | None:
        """Round it, to more digits where fewer would overshoot a narrow safe stretch."""
        value, bound = float(plain(solution.value, 13)), solution.bound
        if abs(value) < _FLOAT_NOISE * np.ptp(self._bounds):
            value = 0.0
        if math.isnan(self._at(value)):  # the last digits took it over the edge of a condition
            value = solution.value
        sided = goal.safe_rounding != "nearest"
        options: list[float]
        if goal.whole:
            options = sorted(
                {math.floor(value), math.ceil(value)}, key=lambda whole: abs(whole - value)
            )
        else:
            side = bound if sided else ""
            options = [rounded_within(value, side, digits) for digits in range(goal.digits, 13)]
        for option in map(float, options):
            excess = float(goal.excess(np.array(self._at(option))))
            if excess <= goal.tolerance or not (sided or math.isnan(excess)):
                found = replace(solution, value=option if goal.whole else value, rounded=option)
                return found if sided else replace(found, bound="")
        if goal.whole:
            return None
        return replace(solution, value=value, rounded=value, bound=bound if sided else "")


def rounded_within(value: float, bound: Bound, digits: int) -> float:
    """Round an input towards its safe side, to so many significant digits."""
    if not bound:
        return float(plain(value, digits))
    return (round_down if bound == "at most" else round_up)(value, digits)


def _between(pairs: Array) -> Array:
    tried = pairs[:, :1] + np.diff(pairs, axis=1) * _SPLIT
    tried[:, -1] = pairs[:, 1]
    return np.asarray(tried)
