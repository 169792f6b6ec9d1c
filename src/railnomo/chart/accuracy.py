"""The hand error that a sheet states: at its example, and the most that it can be."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from railnomo.chart.problem import Problem
from railnomo.chart.ruler import Nomogram, hand_errors
from railnomo.definition.cases import Cases, closed_form, greatest, joined, pick, valid
from railnomo.definition.expression import Array
from railnomo.definition.numbers import round_up, roundest

# The search for the worst case may stop a little short of it, and a stated bound must hold.
_MARGIN = 1.04


@dataclass(frozen=True)
class Accuracy:
    """Hand errors, in the result's unit."""

    at_example: float
    bounds: tuple[tuple[float, float], ...]
    """Pairs: for results up to the first, the error is at most the second."""
    anywhere: float
    by_way: Mapping[str, float]
    """The most that it can be on the ``shortcut`` and on the ``fine`` sides, if there are any."""


def assess(problem: Problem, nomogram: Nomogram) -> Accuracy:
    definition = problem.definition
    results = closed_form(definition, problem.cases)
    limits = _limits(results, problem.ranges[definition.result])

    def scores(cases: Cases) -> Array:
        ways = nomogram.ways(cases)
        error, result = hand_errors(ways), closed_form(definition, cases)
        # A shortcut such as "equal speeds" is too narrow to search, so every case counts for it.
        special = (it.walk.hand_error * (it.taken | (it.kind == "shortcut")) for it in ways[:-1])
        return np.stack([error, *(np.where(result <= it, error, 0) for it in limits), *special])

    starts = (problem.cases, _at_edges(problem))
    found = np.max([greatest(definition, it, scores, rounds=12) for it in starts], axis=0)
    anywhere, *rest = (round_up(_MARGIN * it) for it in found)
    # A bound is worth its line only where it is well under the next.
    kept: list[tuple[float, float]] = []
    for limit, bound in reversed(list(zip(limits, rest, strict=False))):
        if bound <= 0.8 * (kept[0][1] if kept else anywhere):
            kept.insert(0, (limit, bound))
    ways = nomogram.ways(pick(problem.cases, slice(1)))
    return Accuracy(
        at_example=float(nomogram.way(problem.examples[0].values).walk.hand_error[0]),
        bounds=tuple(kept),
        anywhere=anywhere,
        by_way={way.kind: it for way, it in zip(ways, rest[len(limits) :], strict=False)},
    )


def _at_edges(problem: Problem) -> Cases:
    """Return cases with most inputs at an end of their range, where rulers lie steepest."""
    generator = np.random.RandomState(2)
    cases: dict[str, Array] = {}
    for key, (low, high) in problem.definition.ranges.items():
        values = np.tile(problem.cases[key], 2)
        ends = generator.randint(3, size=len(values))
        cases[key] = np.select([ends == 0, ends == 1], [low, high], values)
    return joined(pick(problem.cases, slice(1)), pick(cases, valid(problem.definition, cases)))


def _limits(results: Array, bounds: tuple[float, float]) -> list[float]:
    """Return two round results, with about a half and nine tenths of the cases below them."""
    limits = {
        roundest(*np.quantile(results, shares).tolist()) for shares in ((0.35, 0.65), (0.8, 0.95))
    }
    return sorted(limit for limit in limits if bounds[0] < limit < bounds[1])
