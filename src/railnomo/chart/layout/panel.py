"""One panel as the search sees it: its scales, their links, and what each error costs."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from railnomo.chart.cases import (
    Cases,
    closed_form,
    joined,
    pick,
    takes_shortcut,
    through_blocks,
)
from railnomo.chart.expression import Array
from railnomo.chart.network import leading_to, Network, Scale, Step
from railnomo.chart.problem import Problem

_SAMPLED_CASES = 12
_EXAMPLES_SHARE = 0.6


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

    def row(self, scale_id: str) -> int:
        return next(index for index, scale in enumerate(self.scales) if scale.id == scale_id)

    @property
    def least_width_mm(self) -> float:
        return sum(room.ticked_mm + room.far_mm + 4 for room in self.rooms)


def panels_of(problem: Problem, network: Network, rooms: Mapping[str, Room]) -> list[Panel]:
    cases, weights = _weighted_cases(problem)
    values = through_blocks(problem.definition, cases)
    placed, crossed = _error_costs(problem, network, values, network.steps[-1].target)
    if shortcut := problem.definition.shortcut:
        short = takes_shortcut(problem.definition, cases)
        costs = _error_costs(problem, network, values, shortcut.read)
        for whole, part in zip((placed, crossed), costs, strict=True):
            whole.update({key: np.where(short, part[key], whole[key]) for key in whole})
    panels = []
    for number in range(network.panel_count):
        members = (scale for scale in network.scales.values() if scale.panel == number)
        scales = tuple(sorted(members, key=lambda scale: scale.slant))
        ids = [scale.id for scale in scales]
        spacings = [
            np.concatenate([np.sort(it.spacing(it.range)), it.spacing(values[it.quantity.key])])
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
        [_EXAMPLES_SHARE / count] * count + [(1 - _EXAMPLES_SHARE) / _SAMPLED_CASES] * _SAMPLED_CASES
    )
    typical = np.median(np.abs(closed_form(definition, problem.cases)))
    return cases, shares / np.maximum(np.abs(closed_form(definition, cases)), 0.7 * typical) ** 2


def _slope(scale: Scale, values: Cases) -> Array:
    value = values[scale.quantity.key]
    step = 1e-6 * (scale.range[1] - scale.range[0] or 1)
    low, high = np.maximum(value - step, min(scale.range[0], value.min())), value + step
    return (scale.spacing(high) - scale.spacing(low)) / (high - low)


def _error_costs(
    problem: Problem, network: Network, values: Cases, last: str
) -> tuple[dict[str, Array], dict[str, Array]]:
    """Follow the chain rule back from the scale ``last``: what an error on each scale does."""
    scales = network.scales
    nothing = np.zeros_like(values[problem.definition.result])
    placed, crossed = dict.fromkeys(scales, nothing), dict.fromkeys(scales, nothing)
    effect = {last: 1 / _slope(scales[last], values)}
    for step in reversed(leading_to(network.steps, last)):
        onward = effect[step.target]
        if step.relation is None:
            (source,) = step.sources
            ratio = _slope(scales[step.target], values) / _slope(scales[source], values)
            effect[source] = onward * ratio
            continue
        crossed[step.target] = onward**2
        terms = step.relation.terms
        for source, term, other in zip(step.sources, terms, terms[::-1], strict=True):
            key, scale = term.names[0], scales[source]
            as_used = Scale(source, scale.quantity, scale.role, term, scale.range)
            own = _slope(scale, values)
            gain = np.divide(_slope(as_used, values), own, out=np.ones_like(own), where=own != 0)
            factor = 1 if step.is_sum else other({**values, key: values[key]})
            effect[source] = onward * gain * factor
            placed[source] = effect[source] ** 2
    return placed, crossed
