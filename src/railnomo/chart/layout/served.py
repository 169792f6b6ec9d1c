"""The cases that a layout serves, and the cost of their hand errors taken together."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from railnomo.chart.layout.arrangement import Arrangement
from railnomo.chart.problem import Problem
from railnomo.chart.ruler import PERCENTILE_95
from railnomo.definition.cases import Cases, at_edges, is_usual, pick, takes_shortcut
from railnomo.definition.expression import Array
from railnomo.definition.starts import Mask, by_the_rules

_CASES = 250
# The error is taken about this share of the way from the best case to the worst. A spread of ranks
# makes it smooth.
_RANK, _RANK_SPREAD = 0.9, 0.07
WORST_CASES = 40
"""So many of the worst usual cases are served too. They set the safety rule."""
_WORST_WEIGHT = 0.15
# Errors are averaged at this power among the worst cases, and at the next between a shortcut's
# cases and the others, so that the greater count for more.
_WORST_POWER, _GROUP_POWER = 12, 4
# Errors well under this share are not worth a blemish, since no input is known so closely.
_GOOD_ENOUGH = 0.01
# The error of a result near zero is weighed as a share of this much of the median result.
_NEAR_ZERO = 0.2
# A reading is moved by this share to find what it is worth. Less would magnify a float's noise.
_NUDGE = 1e-3


@dataclass(frozen=True)
class Usual:
    cases: Cases
    values: Cases
    """Of every quantity, within its scales."""
    weights: Mapping[str, Array]
    """For each ruler line, by its target: the result's relative change for one nudge of it."""
    nudged: Cases
    """Each target's value after that nudge."""
    groups: tuple[Mask, ...]
    """The sampled cases on a shortcut, and the other sampled ones. Any more are the worst."""


def sample_cases(problem: Problem) -> Cases:
    stride = max(len(next(iter(problem.usual.values()))) // _CASES, 1)
    return pick(problem.usual, slice(None, None, stride))


def edge_cases(problem: Problem) -> Cases:
    """Return distinct usual cases among which the worst lie, or none if they are not to be served.

    A reading that a shortcut skips has a margin of its own, and near zero any error is large.
    """
    definition = problem.definition
    low, high = problem.ranges[definition.result]
    edges = at_edges(replace(definition, ranges=definition.usual), problem.usual)
    distinct = np.unique(np.array(list(edges.values())), axis=1, return_index=True)[1]
    edges = pick(edges, np.sort(distinct))
    served = not (definition.shortcut and definition.shortcut.zero) and low * high > 0
    return pick(edges, is_usual(definition, edges) & served)


def weighed(problem: Problem, arrangement: Arrangement, cases: Cases, worst: int = 0) -> Usual:
    """Find how much each ruler line matters in each case. The last so many are the ``worst``."""
    definition, network = problem.definition, arrangement.network
    worked = by_the_rules(definition, problem.starts, cases)
    result = worked.values[definition.result]
    size = np.maximum(np.abs(result), _NEAR_ZERO * np.median(np.abs(result)) or 1.0)
    values = dict(worked.values)
    for scale in network.scales.values():
        for quantity, bounds in zip(scale.quantities, scale.ranges, strict=True):
            if not scale.open_ended:
                values[quantity.key] = np.clip(values[quantity.key], *bounds)
    weights, nudged = {}, {}
    for key in network.terms:
        low, high = network.scales[key].range
        here = values[key]
        step = _NUDGE * np.minimum(np.abs(here) + 1e-3 * (high - low), high - low)
        step = np.where(here > (low + high) / 2, -step, step)
        moved = by_the_rules(definition, problem.starts, cases, {key: worked.values[key] + step})
        change = (moved.values[definition.result] - result) / size
        weights[key], nudged[key] = np.nan_to_num(change, posinf=0, neginf=0), here + step
    short, sampled = takes_shortcut(definition, cases), np.arange(len(size)) < len(size) - worst
    groups = tuple(group for group in (sampled & short, sampled & ~short) if group.any())
    return Usual(cases, values, weights, nudged, groups)


def overall(usual: Usual, variance: Array) -> Array:
    """Return the cost of the hand error, from its variance in each case: a mean logarithm of it."""
    logs = np.log(variance + (_GOOD_ENOUGH / PERCENTILE_95) ** 2) / 2
    ranked = (np.sort(logs[..., group], axis=-1) for group in usual.groups)
    costs = np.stack([group @ _rank_weights(group.shape[-1]) for group in ranked], axis=-1)
    cost, worst = _power_mean(costs, _GROUP_POWER), ~np.any(usual.groups, axis=0)
    if worst.any():
        cost = cost + _WORST_WEIGHT * (_power_mean(logs[..., worst], _WORST_POWER) - cost)
    return cost


def _power_mean(logs: Array, power: float) -> Array:
    return np.asarray(np.log(np.exp(power * logs).mean(axis=-1)) / power)


@cache
def _rank_weights(count: int) -> Array:
    weights = np.exp(-(((np.arange(count) + 0.5) / count - _RANK) ** 2) / (2 * _RANK_SPREAD**2))
    return np.asarray(weights / weights.sum())
