"""A line's curve as a sheet draws it: bands too fine for paper are merged, on the safe side.

``E(r)`` is convex, so the chord that replaces several bands lies above them all. The exact curve
stays in the definition for the equation, and only the blocks use the drawn one.
"""

import copy
import heapq
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from railnomo.definition.cases import Cases, sample, through_blocks
from railnomo.definition.expression import Array, Curve
from railnomo.definition.loader import load_definition
from railnomo.definition.model import Definition, Range

NEAR_TIE = " (or a near tie)"
"""Ends the name of a merged band, which is that of the block nearest to critical all through it."""

# Of the headway. With the lifts below and the ink's own error it stays under 1%.
_MOST_EXCESS = 0.005
# A band under this share of both rails is about a millimetre wide, and its edges would smudge.
_FINEST_SHARE = 0.006
# More bands than this crowd the ladder and its table, so they are merged if that costs little.
_MOST_BANDS = 10
# Scales run on past their ranges to a round numeral, by less than this factor.
_OVERRUN = 1.4
# What read-back may find short: a share of a reading, and an error in the ratio. Where these come
# to more than the minutes that may be lost, the curve is lifted by the difference.
_INK_SHARE, _INK_RATIO, _HARMLESS_MIN = 2e-4, 5e-6, 0.015
_MOST_LIFT = 0.004
# An even scale of the ratio that ends soon after 1 gives most room to close speeds, where the curve
# is steepest. One that spans more than this factor, or leads to one point, is better logarithmic.
_WIDEST_EVEN = 5.5


@dataclass(frozen=True)
class _Stakes:
    """What else the headway holds, and how much of it may be lost, as km of the curve."""

    besides_km: float = 0.0
    harmless_km: float = math.inf


def with_drawn_curves(definition: Definition) -> Definition:
    """Give each curve of a line its drawn form, if it needs one."""
    curves = definition.table.get("curves", {})
    if not any(curve.get("from_line") for curve in curves.values()):
        return definition
    table = copy.deepcopy(dict(definition.table))
    for curve in table["curves"].values():
        curve.pop("drawn", None)
    exact = load_definition(table, definition.name, definition.origin)
    values = through_blocks(exact, sample(exact, 64, seed=1))
    terms = (term for relation in exact.relations for term in relation.terms)
    for node in (node for term in terms for node in term.walk()):
        if node.curve and node.curve.bands and table["curves"][node.name].get("from_line"):
            ratios = node.args[0](values)
            span = float(f"{ratios.min():.6g}"), float(f"{ratios.max():.6g}")
            if span[0] <= 0:
                continue
            end = node.curve.xs[-1]
            if drawn := _drawn(node.curve, span, _stakes(exact)):
                table["curves"][node.name]["drawn"], end = drawn, drawn["points"][-1][0]
            if not span[0] < min(end, span[1]) < _WIDEST_EVEN * span[0]:
                _take_logarithms(table, exact, node.args[0].name, values)
    return load_definition(table, definition.name, definition.origin)


def _take_logarithms(
    table: dict[str, Any], definition: Definition, key: str, values: Cases
) -> None:
    """Make the product that gives the ratio a sum, if its terms allow."""
    for relation in definition.relations:
        block = table["blocks"][relation.block - 1]
        is_plain = relation.kind == "product" and block["gives"] == key
        if is_plain and all(term(values).min() > 0 for term in relation.terms):
            block.pop("slant", None)
            block.update(
                type=1, gives=f"log({key})", terms=[f"log({term})" for term in block["terms"]]
            )


def _stakes(definition: Definition) -> _Stakes:
    """A chart with other names than the route chart's is merged by shares of the curve alone."""
    constants = definition.constants
    if "leader_kmh" not in definition.ranges or not {"train_m", "fixed_min"} <= constants.keys():
        return _Stakes()
    km_per_min = definition.ranges["leader_kmh"][0] / 60
    besides_km = constants["train_m"] / 1000 + constants["fixed_min"] * km_per_min
    return _Stakes(besides_km, _HARMLESS_MIN * km_per_min)


def _drawn(curve: Curve, span: Range, stakes: _Stakes) -> dict[str, Any] | None:
    xs, ys = np.array(curve.xs), np.array(curve.ys)
    low, high = span[0] / _OVERRUN**2, min(span[1] * _OVERRUN, xs[-1])
    low = min(low, high)
    shown = np.unique([low, *xs[(xs > low) & (xs < high)], high])
    names = [curve.bands[index - 1] for index in np.searchsorted(xs, shown, side="right")]
    xs, ys = shown, np.interp(shown, xs, ys)
    totals = ys + stakes.besides_km
    kept = _kept_edges(xs, totals, span)
    steepness = np.append(0, -np.diff(ys[kept]) / np.diff(xs[kept]))
    sizes = totals[kept]
    doubt_km = _INK_SHARE * sizes + _INK_RATIO * xs[kept] * steepness
    lifts = np.clip(doubt_km - stakes.harmless_km, 0, _MOST_LIFT * sizes)
    if len(kept) == len(xs) and not lifts.any():
        return None
    # An edge is lifted at least as far as those after it, so that the curve still falls.
    heights = ys[kept] + np.maximum.accumulate(lifts[::-1])[::-1]
    ends = [*kept[1:], len(xs)]
    return {
        "points": [[float(x), float(f"{y:.12g}")] for x, y in zip(xs[kept], heights, strict=True)],
        "bands": [
            names[_nearest_block(xs, totals, start, end)]
            + NEAR_TIE * (names[start] != names[end - 1])
            for start, end in zip(kept, ends, strict=True)
        ],
    }


def _kept_edges(xs: Array, sizes: Array, span: Range) -> list[int]:
    """Take out edges one by one, the cheapest first. Past the last one the curve is level."""
    if (count := len(xs)) == 1:
        return [0]
    shown = np.clip([span[0], min(span[1], xs[-1])], *span)
    lengths = np.abs(np.diff(np.log([shown, np.interp(shown, xs, sizes)]), axis=1))
    places = np.log([xs, sizes]) / np.maximum(lengths, 0.3)
    before, after = list(range(-1, count - 1)), list(range(1, count + 1))
    on_sheet = (xs > span[0]) & (xs < span[1])

    def excess(edge: int) -> float:
        start, end = before[edge], after[edge]
        between = slice(start, end + 1)
        ends = [start, end] if end < count else [start]
        chord = np.interp(xs[between], xs[ends], sizes[ends])
        return round(float((chord / sizes[between]).max()) - 1, 12)

    def is_fine(edge: int) -> bool:
        others = [other for other in (before[edge], after[edge]) if other < count]
        widths = np.abs(places[:, others] - places[:, [edge]]).max(axis=0)
        return bool(round(widths.min(), 9) < _FINEST_SHARE)

    prices = {edge: excess(edge) for edge in range(1, count)}
    queue = sorted((price, edge) for edge, price in prices.items())
    bands = int(on_sheet.sum()) + 1
    while queue:
        price, edge = heapq.heappop(queue)
        if price > _MOST_EXCESS:
            break
        # A last band that is all but level would be a smudge at the end of its rail.
        level = after[edge] == count and sizes[before[edge]] < sizes[edge] * (1 + _MOST_EXCESS)
        if prices.get(edge) != price or not (level or bands > _MOST_BANDS or is_fine(edge)):
            continue
        del prices[edge]
        bands -= int(on_sheet[edge])
        after[before[edge]] = after[edge]
        if after[edge] < count:
            before[after[edge]] = before[edge]
        for neighbour in filter(prices.__contains__, (before[edge], after[edge])):
            prices[neighbour] = excess(neighbour)
            heapq.heappush(queue, (prices[neighbour], neighbour))
    return [0, *prices]


def _nearest_block(xs: Array, ys: Array, start: int, end: int) -> int:
    """Return which of these bands' blocks falls least short of the curve, at either end.

    On the heights that the bands were merged by, that is by at most twice the chord's excess.
    """
    if end == len(xs):
        return end - 1
    own = np.arange(start, end)
    slopes = (ys[own + 1] - ys[own]) / (xs[own + 1] - xs[own])
    shares = [(ys[own] + slopes * (xs[edge] - xs[own])) / ys[edge] for edge in (start, end)]
    return start + int(np.minimum(*shares).round(9).argmax())
