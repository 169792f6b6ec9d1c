"""One panel as the search sees it: its scales, their links, and what each error costs."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from railnomo.chart.fine import fits_fine_side, magnified
from railnomo.chart.network import Network, Scale, Step, leading_to
from railnomo.chart.problem import Problem
from railnomo.definition.cases import (
    Cases,
    closed_form,
    joined,
    pick,
    takes_shortcut,
    through_blocks,
)
from railnomo.definition.expression import Array

_SAMPLED_CASES = 12
_EXAMPLES_SHARE = 0.7


@dataclass(frozen=True)
class Room:
    """The space that a scale's lettering needs, in mm."""

    ticked_mm: float
    """Beside the line, on the side of its ticks and numerals."""
    far_mm: float
    """On the other side, for a second unit, bands or marks."""
    title_width_mm: float
    title_height_mm: float


@dataclass(frozen=True)
class Panel:
    """Arrays have a row for each scale. The upright scales, or rails, come first."""

    scales: tuple[Scale, ...]
    rail_count: int
    steps: tuple[Step, ...]
    rooms: tuple[Room, ...]
    spacings: Array
    """The least and the greatest value of each scale's function, then its value in each case."""
    placed: Array
    """In each case, the cost of placing a point one unit of the function astray."""
    crossed: Array
    """The same for reading a crossing."""

    @cached_property
    def rising(self) -> Array:
        """1 for each scale whose function rises with its value, -1 where it falls, or 0."""
        return np.array([np.sign(np.diff(it.spacing(it.range))[0]) for it in self.scales])

    def row(self, scale_id: str) -> int:
        return next(index for index, scale in enumerate(self.scales) if scale.id == scale_id)

    @property
    def least_width_mm(self) -> float:
        return sum(room.ticked_mm + room.far_mm + 4 for room in self.rooms)


def panels_of(problem: Problem, network: Network, rooms: Mapping[str, Room]) -> list[Panel]:
    definition = problem.definition
    cases, weights = _weighted_cases(problem)
    short = takes_shortcut(definition, cases)
    plain = shown = through_blocks(definition, cases)
    factor = np.ones(len(weights))
    if definition.fine and network.fine_scales:
        factor[fits_fine_side(definition, problem.ranges, cases) & ~short] = definition.fine.factor
        shown = magnified(definition, cases, factor)
    values = [plain] * (network.panel_count - 1) + [shown]
    placed, crossed = _error_costs(network, values, network.steps[-1].target, factor)
    if definition.shortcut:
        costs = _error_costs(network, values, definition.shortcut.read, factor)
        for whole, part in zip((placed, crossed), costs, strict=True):
            whole.update({key: np.where(short, part[key], whole[key]) for key in whole})
    panels = []
    for number in range(network.panel_count):
        members = (scale for scale in network.scales.values() if scale.panel == number)
        scales = tuple(sorted(members, key=lambda scale: scale.slant))
        ids = [scale.id for scale in scales]
        spacings = [
            np.concatenate([np.sort(it.spacing(it.range)), it.function(values[number])])
            for it in scales
        ]
        panels.append(
            Panel(
                scales=scales,
                rail_count=sum(not scale.slant for scale in scales),
                steps=tuple(it for it in network.steps if it.kind != "carry" and it.target in ids),
                rooms=tuple(rooms[key] for key in ids),
                spacings=np.array(spacings),
                placed=np.array([placed[key] * weights for key in ids]),
                crossed=np.array([crossed[key] * weights for key in ids]),
            )
        )
    return panels


def _weighted_cases(problem: Problem) -> tuple[Cases, Array]:
    """Return the examples and a spread of other cases, each with its share of the cost.

    An error counts relative to the result, though not without limit as the result nears zero.
    """
    definition = problem.definition
    examples = {
        key: np.array([example.values[key] for example in problem.examples])
        for key in definition.ranges
    }
    cases = joined(examples, pick(problem.cases, slice(-_SAMPLED_CASES, None)))
    count = len(problem.examples)
    shares = np.array(
        [_EXAMPLES_SHARE / count] * count
        + [(1 - _EXAMPLES_SHARE) / _SAMPLED_CASES] * _SAMPLED_CASES
    )
    typical = np.median(np.abs(closed_form(definition, problem.cases)))
    floors = typical * np.array([0.2] * count + [0.7] * _SAMPLED_CASES)
    return cases, shares / np.maximum(np.abs(closed_form(definition, cases)), floors) ** 2


def _slope(scale: Scale, values: Cases) -> Array:
    value = values[scale.quantity.key]
    step = 1e-6 * (scale.range[1] - scale.range[0] or 1)
    low, high = np.maximum(value - step, min(scale.range[0], value.min())), value + step
    return (scale.spacing(high) - scale.spacing(low)) / (high - low)


def _error_costs(
    network: Network, values: list[Cases], last: str, fine_factor: Array
) -> tuple[dict[str, Array], dict[str, Array]]:
    """Follow the chain rule back from the scale ``last``: what an error on each scale does."""
    scales = network.scales
    nothing = np.zeros_like(fine_factor)
    placed, crossed = dict.fromkeys(scales, nothing), dict.fromkeys(scales, nothing)

    def modulus(key: str) -> Array:
        scale = scales[key]
        return _slope(scale, values[scale.panel]) * (fine_factor if scale.fine else 1)

    effect = {last: 1 / modulus(last)}
    for step in reversed(leading_to(network.steps, last)):
        onward = effect[step.target]
        if step.relation is None:
            effect[step.sources[0]] = onward * modulus(step.target) / modulus(step.sources[0])
            continue
        crossed[step.target] = onward**2
        terms, here = step.relation.terms, values[scales[step.target].panel]
        for source, term, other in zip(step.sources, terms, terms[::-1], strict=True):
            own = _slope(scales[source], here)
            as_used = _slope(replace(scales[source], function=term), here)
            gain = np.divide(as_used, own, out=np.ones_like(own), where=own != 0)
            effect[source] = onward * gain * (1 if step.is_sum else other(here))
            placed[source] = effect[source] ** 2
    return placed, crossed
