"""The hand error that a sheet states: at its example, and the most that it can be."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from railnomo.chart.cases import Cases, closed_form, greatest, takes_shortcut
from railnomo.chart.expression import Array
from railnomo.chart.network import leading_to, Network
from railnomo.chart.numbers import round_up, roundest
from railnomo.chart.problem import Problem
from railnomo.chart.ruler import walk
from railnomo.chart.track import Track

# The search for the worst case may stop a little short of it, and a stated bound must hold.
_MARGIN = 1.04


@dataclass(frozen=True)
class Accuracy:
    """Hand errors, in the result's unit."""

    at_example: float
    bounds: tuple[tuple[float, float], ...]
    """Pairs: for results up to the first, the error is at most the second."""
    anywhere: float
    on_shortcut: float | None
    """The most that it can be where the shortcut is taken."""
    typical_share: float
    """The median, over the ranges, of the error as a share of the result."""


def assess(problem: Problem, network: Network, tracks: Mapping[str, Track]) -> Accuracy:
    definition = problem.definition

    def errors(cases: Cases) -> tuple[Array, Array]:
        """Return each case's error when read as the sheet says, and if read by the shortcut."""
        whole = walk(tracks, network.steps, cases).hand_error
        if not definition.shortcut:
            return whole, whole
        short = walk(tracks, leading_to(network.steps, definition.shortcut.read), cases).hand_error
        return np.where(takes_shortcut(definition, cases), short, whole), short

    example = {key: np.array([value]) for key, value in problem.examples[0].values.items()}
    results = closed_form(definition, problem.cases)
    limits = _limits(results, problem.ranges[definition.result])

    def scores(cases: Cases) -> Array:
        (error, short), result = errors(cases), closed_form(definition, cases)
        return np.stack([*(np.where(result <= it, error, 0) for it in limits), error, short])

    *bounds, anywhere, short = (
        round_up(_MARGIN * it) for it in greatest(definition, problem.cases, scores, rounds=16)
    )
    # A bound is worth its line only where it is well under the next.
    kept: list[tuple[float, float]] = []
    for limit, bound in reversed(list(zip(limits, bounds, strict=True))):
        if bound <= 0.8 * (kept[0][1] if kept else anywhere):
            kept.insert(0, (limit, bound))
    with np.errstate(all="ignore"):
        shares = errors(problem.cases)[0] / np.abs(results)
    return Accuracy(
        at_example=float(errors(example)[0][0]),
        bounds=tuple(kept),
        anywhere=anywhere,
        on_shortcut=short if definition.shortcut else None,
        typical_share=float(np.median(shares)),
    )


def _limits(results: Array, bounds: tuple[float, float]) -> list[float]:
    """Return two round results, with about a half and nine tenths of the cases below them."""
    limits = {
        roundest(*np.quantile(results, shares).tolist()) for shares in ((0.35, 0.65), (0.8, 0.95))
    }
    return sorted(limit for limit in limits if bounds[0] < limit < bounds[1])
