"""Scales graduated for two ranges.

Where the result grows in proportion to some quantities, their scales and the result's can carry
a second graduation that spreads a fraction of the range over the whole length. Small cases,
read on that fine side throughout, gain the same factor in accuracy.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from railnomo.chart.network import Network
from railnomo.definition.cases import Cases, through_blocks
from railnomo.definition.expression import Array, apply, name, number
from railnomo.definition.model import Definition, Example, Range, SecondUnit


def magnified(definition: Definition, cases: Cases, factor: float | Array) -> Cases:
    """Return what the plain sides show where the cases are set on the fine sides."""
    assert definition.fine
    values = {key: np.asarray(cases[key], dtype=np.float64) for key in definition.ranges}
    for key in definition.fine.scales & values.keys():
        values[key] = values[key] * factor
    for relation in definition.relations:
        entered = relation.gives in definition.fine.scales - {definition.result}
        values[relation.gives] = relation.value(values) * (factor if entered else 1)
    return values


def fits_fine_side(
    definition: Definition, ranges: Mapping[str, Range], cases: Cases
) -> NDArray[np.bool_]:
    assert definition.fine
    values = magnified(definition, cases, definition.fine.factor)
    inside = [(values[it] >= ranges[it][0]) & (values[it] <= ranges[it][1]) for it in values]
    return np.asarray(np.logical_and.reduce(inside))


def check_fine_range(definition: Definition, cases: Cases) -> None:
    if not (fine := definition.fine):
        return
    plain = through_blocks(definition, cases)[definition.result]
    scaled = magnified(definition, cases, fine.factor)[definition.result]
    if not np.allclose(scaled, fine.factor * plain, rtol=1e-9, atol=1e-9 * np.ptp(plain)):
        raise definition.fault(
            "fine_range.scales",
            "the result does not grow in proportion to these together. List the result and the "
            "inputs or carried values of its panel to which it is proportional.",
        )


def with_fine_sides(
    definition: Definition,
    network: Network,
    ranges: Mapping[str, Range],
    examples: tuple[Example, ...],
) -> Network:
    """Add the fine sides, if there is room for them and the first example would gain by them."""
    if not (fine := definition.fine):
        return network
    example = {key: np.array([value]) for key, value in examples[0].values.items()}
    plain, scaled = through_blocks(definition, example), magnified(definition, example, fine.factor)
    last = [it for it in network.scales.values() if it.panel == network.panel_count - 1]
    chosen = [it for it in last if it.quantity.key in fine.scales]
    changed = [it for it in last if plain[it.quantity.key] != scaled[it.quantity.key]]
    if (
        len(chosen) != len(fine.scales)
        or any(it.quantity.second or it.quantity.marks or it.curve for it in chosen)
        or any(it.role != "turning" and it not in chosen for it in changed)
        or not fits_fine_side(definition, ranges, example)[0]
    ):
        return network
    scales = dict(network.scales)
    for scale in chosen:
        quantity = scale.quantity
        second = SecondUnit(quantity.unit, apply("/", name(quantity.key), number(fine.factor)))
        scales[scale.id] = replace(scale, quantity=replace(quantity, second=second), fine=True)
    return replace(network, scales=scales)
