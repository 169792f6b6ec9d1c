"""The order and direction of a sheet's scales. Rules settle them, so they hold as ranges change.

Each ruler line is a strip: two upright rails, with its third scale between them. A chain of lines
shares rails from left to right, and is a panel. The answer of a chain lies in the middle of its
strip, where the ruler's errors at the two rails average out rather than grow.
"""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from railnomo.chart.network import Network, Term, spaced_alike
from railnomo.chart.scale import Scale
from railnomo.chart.steps import Step
from railnomo.definition.expression import Array, Values

# A chain's first two terms stand as written, unless that would leave the middle one this much
# shorter than the other way round.
_SWAP_RATIO = 2.5
_DRAWN = ("ruler", "ladder")


@dataclass(frozen=True)
class Strip:
    step: Step
    left: str
    middle: str | None
    """None on a ladder."""
    right: str


@dataclass(frozen=True)
class Arrangement:
    network: Network
    panels: tuple[tuple[Strip, ...], ...]
    rising: Mapping[str, int]
    """For each rail, 1 if its spacing grows up the page and -1 if down."""


def rails_of(panel: Sequence[Strip]) -> list[str]:
    return [panel[0].left, *(strip.right for strip in panel)]


def scales_of(panel: Sequence[Strip]) -> list[str]:
    """Return a panel's scales from left to right."""
    inner = (key for strip in panel for key in (strip.middle, strip.right) if key)
    return [panel[0].left, *inner]


def arrange(network: Network) -> Arrangement:
    chained = {key for step in network.steps if step.kind in _DRAWN for key in step.sources}
    lasts = [step for step in network.steps if step.kind in _DRAWN and step.target not in chained]
    panels = [_chain(network, step, onward=False) for step in lasts]
    panels.sort(key=lambda panel: min(strip.step.number for strip in panel))
    for index in range(len(panels) - 1, 0, -1):
        if joined := _on_one_rail(network, *panels[index - 1 : index + 1]):
            network, panels[index - 1 : index + 1] = joined[0], [joined[1]]
    return Arrangement(network, tuple(map(tuple, panels)), _directions(network, panels))


def ruler_equation(network: Network, strip: Strip, values: Values) -> tuple[Array, Array, Array]:
    """Return ``a, b, c`` for values of the middle scale, such that a ruler through their point
    meets the rails where ``a * left spacing + b * right spacing = c``."""
    relation, terms = strip.step.relation, network.terms[strip.step.target]
    assert relation is not None
    if relation.kind == "sum":
        factors = dict(zip((term.scale for term in terms), np.array([1.0, 1.0, -1.0]), strict=True))
        middle = next(term for term in terms if term.scale == strip.middle)
        total = -factors[middle.scale] * middle.function(values)
    else:
        factors = {terms[0].scale: np.array(1.0), terms[1].scale: -terms[2].function(values)}
        total = relation.terms[2](values) if relation.kind != "product" else np.array(0.0)
    found = []
    for rail in (strip.left, strip.right):
        scale, term = network.scales[rail], next(term for term in terms if term.scale == rail)
        ends = {scale.quantity.key: np.array(scale.range)}
        own, used = scale.function(ends), term.function(ends)
        gain = (used[1] - used[0]) / (own[1] - own[0]) if own[0] != own[1] else 1.0
        found.append(factors[rail] * gain)
        total = total - factors[rail] * (used[0] - gain * own[0])
    first, second, total = np.broadcast_arrays(*found, total)
    return first, second, total


def _chain(network: Network, step: Step, onward: bool) -> list[Strip]:
    """Return the strips that lead to a step, from left to right. ``onward``: another follows."""
    makers = {earlier.target: earlier for earlier in network.steps if earlier.kind in _DRAWN}
    linked = [key for key in step.sources if key in makers]
    before = [_chain(network, makers[key], onward=True) for key in linked]
    if step.kind == "ladder":
        return [*before[0], Strip(step, step.sources[0], None, step.target)]
    assert step.relation is not None
    terms = network.terms[step.target]
    if step.relation.kind != "sum":
        middle = terms[2].scale
    elif not onward:
        middle = step.target
    elif linked:
        middle = next(key for key in step.sources if key not in linked)
    else:
        first, second = (_span(network.scales[term.scale], term) for term in terms[:2])
        middle = step.sources[0 if first > _SWAP_RATIO * second else 1]
    rails = [key for key in (*step.sources, step.target) if key != middle]
    left, right = sorted(rails, key=lambda key: key not in linked)
    after = _mirrored(before[1]) if len(before) > 1 else []
    return [*(before[0] if before else []), Strip(step, left, middle, right), *after]


def _span(scale: Scale, term: Term) -> float:
    return float(np.ptp(term.function({scale.quantity.key: np.array(scale.range)})))


def _mirrored(panel: Sequence[Strip]) -> list[Strip]:
    return [Strip(strip.step, strip.right, strip.middle, strip.left) for strip in reversed(panel)]


def _on_one_rail(
    network: Network, first: list[Strip], second: list[Strip]
) -> tuple[Network, list[Strip]] | None:
    """Join two single ruler lines that both start from the same input, so that it has one scale."""
    if len(first) > 1 or len(second) > 1:
        return None
    for (left,), (right,) in itertools.product(*((one, _mirrored(one)) for one in (first, second))):
        kept, twin = network.scales[left.right], network.scales[right.left]
        same = kept.quantity == twin.quantity and kept.role == twin.role == "input"
        if same and spaced_alike(kept, twin.function):
            sources = tuple(kept.id if key == twin.id else key for key in right.step.sources)
            step = replace(right.step, sources=sources)
            one, two, three = (
                replace(term, scale=kept.id) if term.scale == twin.id else term
                for term in network.terms[step.target]
            )
            joined = Network(
                {key: scale for key, scale in network.scales.items() if scale is not twin},
                tuple(step if known is right.step else known for known in network.steps),
                {**network.terms, step.target: (one, two, three)},
            )
            return joined, [left, replace(right, step=step, left=kept.id)]
    return None


def _directions(network: Network, panels: Sequence[Sequence[Strip]]) -> dict[str, int]:
    """Turn the last panel so that its reading rises, and each other to agree with those so far."""
    rising: dict[str, int] = {}
    settled: dict[str, int] = {}
    order = {step.target: index for index, step in enumerate(network.steps)}
    lasts = [max((strip.step.target for strip in panel), key=order.__getitem__) for panel in panels]
    for last, panel in sorted(zip(lasts, panels, strict=True), key=lambda pair: -order[pair[0]]):
        rails, ways = _within(network, panel)
        votes = 0.5 * ways.get(last, 1)
        for key, other in itertools.product(ways, settled):
            kinship = _kinship(network.scales[key], network.scales[other])
            votes += ways[key] * settled[other] * kinship
        flip = 1 if votes > 0 else -1
        rising |= {key: flip * sign for key, sign in rails.items()}
        settled |= {key: flip * way for key, way in ways.items()}
    return rising


def _kinship(first: Scale, second: Scale) -> float:
    """Weigh how much it would mislead a reader if two scales ran opposite ways."""
    if first.quantity.key == second.quantity.key:
        return 100
    if not first.quantity.unit or first.quantity.unit != second.quantity.unit:
        return 0
    return 10 if first.given and second.given else 1


def _within(network: Network, panel: Sequence[Strip]) -> tuple[dict[str, int], dict[str, int]]:
    """Return which way the spacing of each rail grows, and the values of each upright scale."""

    def growth(key: str) -> int:
        first, last = network.scales[key].spacing(network.scales[key].range)
        return 1 if last >= first else -1

    rails, ways = {panel[0].left: 1}, {panel[0].left: growth(panel[0].left)}
    for strip in panel:
        if strip.middle is None:
            rails[strip.right] = ways[strip.left] * growth(strip.right)
        else:
            middle = network.scales[strip.middle]
            values = {
                quantity.key: np.linspace(*bounds, 5)
                for quantity, bounds in zip(middle.quantities, middle.ranges, strict=True)
            }
            first, second, total = ruler_equation(network, strip, values)
            # The middle scale lies between the rails when both terms grow the same way.
            leaning = rails[strip.left] * (1 if first.sum() > 0 else -1)
            rails[strip.right] = leaning * (1 if second.sum() > 0 else -1)
            if middle.upright:
                ways[strip.middle] = leaning * (1 if total[-1] >= total[0] else -1)
        ways[strip.right] = rails[strip.right] * growth(strip.right)
    return rails, ways
