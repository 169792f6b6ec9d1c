"""Values below the start of a logarithmic scale, and the printed rules that deal with them.

Such a value is raised to the start. Two cases need no ruler at all, and give a reading of zero:
a value of exactly zero, and a raised value whose reading would then be taken off in a sum.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from railnomo.definition.cases import (
    Cases,
    closed_form,
    greatest,
    takes_shortcut,
    through_blocks,
)
from railnomo.definition.expression import Array
from railnomo.definition.model import Definition, Range
from railnomo.definition.numbers import plain, round_down

Mask = NDArray[np.bool_]

# A scale keeps at least this ratio between its ends, however far a user narrows the ranges.
_LEAST_RATIO = 20
# Two speeds 1 km/h apart may differ by a float's last bit less than that.
_NOISE = 1e-9


@dataclass(frozen=True)
class Worked:
    """Cases worked out exactly, but by the sheet's rules."""

    values: Cases
    raised: Mapping[str, Mask]
    """Where a quantity comes from a value that was raised to a start."""
    skipped: Mapping[str, Mask]
    """Where a reading is taken as zero, with no ruler laid."""


def by_the_rules(
    definition: Definition, starts: Mapping[str, float], cases: Cases, known: Cases | None = None
) -> Worked:
    """Work the blocks through. ``known`` has values to take in place of those worked out."""
    values = {key: np.asarray(cases[key], dtype=np.float64) for key in definition.ranges}
    never = np.zeros(np.shape(next(iter(values.values()))), dtype=bool)
    exact = through_blocks(definition, cases) if starts else {}
    signs = {
        addend.key: addend.weight
        for row in definition.relations
        for addend in row.addends
        if addend.signed
    }
    raised: dict[str, Mask] = {}
    skipped: dict[str, Mask] = {}
    for relation in definition.relations:
        key, entered = relation.gives, dict(values)
        raised[key] = np.any([raised.get(source, never) for source in relation.sources], axis=0)
        for source in relation.sources if relation.kind != "row" else ():
            if source in starts:
                raised[key] = raised[key] | (values[source] < starts[source] * (1 - _NOISE))
                entered[source] = np.maximum(values[source], starts[source])
        values[key] = (known or {}).get(key, relation.value(entered))
        if relation.kind == "row" or not definition.quantities[key].name:
            continue
        nothing = raised[key] & (exact[key] == 0) if starts else never
        if definition.shortcut and key == definition.shortcut.zero:
            nothing = nothing | takes_shortcut(definition, cases)
        skipped[key] = nothing | (raised[key] & (signs[key](values) < 0) if key in signs else never)
        raised[key] = raised[key] & ~nothing
        values[key] = np.where(skipped[key], 0, values[key])
    return Worked(values, raised, skipped)


def ranges_and_starts(
    definition: Definition, cases: Cases
) -> tuple[dict[str, Range], dict[str, float]]:
    """Return every quantity's range, and the start of each scale that leaves some values out."""
    ranges, starts = _ranges(definition, {}, cases), {}
    for key, quantity in definition.quantities.items():
        if quantity.start is not None:
            low, high = ranges[key]
            if isinstance(quantity.start, str):
                start = round_down(definition.ranges[quantity.start][0], 1)
            else:
                start = min(quantity.start, round_down(high / _LEAST_RATIO, 1))
            if low < start and start > 0:
                starts[key] = start
    if starts:
        _check_safe(definition, starts, cases)
        ranges = _ranges(definition, starts, cases)
        # Even where every value lies below its start, a scale has some length.
        ranges |= {key: (ranges[key][0], max(ranges[key][1], 2 * starts[key])) for key in starts}
    return ranges, starts


def _ranges(definition: Definition, starts: Mapping[str, float], cases: Cases) -> dict[str, Range]:
    keys = [relation.gives for relation in definition.relations]

    def scores(tried: Cases) -> Array:
        worked = by_the_rules(definition, starts, tried)
        found = [
            np.where(worked.skipped.get(key, False), np.nan, worked.values[key]) for key in keys
        ]
        signed = np.stack([sign * values for values in found for sign in (-1, 1)])
        return np.where(np.isfinite(signed), signed, np.nan)

    ends = greatest(definition, cases, scores, rounds=20).reshape(-1, 2)
    found = {key: (-float(low), float(high)) for key, (low, high) in zip(keys, ends, strict=True)}
    if definition.result_range:
        low, high = found[definition.result]
        least, most = definition.result_range
        near = 0.05 * (high - low)  # a search stops short of a bound that it may not cross
        found[definition.result] = (
            least if low - least < near else low,
            most if most - high < near else high,
        )
    return {**definition.ranges, **found}


def _check_safe(definition: Definition, starts: Mapping[str, float], cases: Cases) -> None:
    place = f"{next(iter(starts))}.start"
    if definition.safe_rounding == "nearest":
        raise definition.fault(place, 'needs a safe side. Give the result round = "up" or "down".')
    exact = closed_form(definition, cases)
    spare = by_the_rules(definition, starts, cases).values[definition.result] - exact
    spare = spare if definition.safe_rounding == "up" else -spare
    if (unsafe := np.flatnonzero(~(spare >= -1e-7 * np.ptp(exact)))).size:
        case = " ".join(f"{key}={plain(cases[key][unsafe[0]], 4)}" for key in definition.ranges)
        raise definition.fault(
            place,
            f"raising a value to its scale's start errs on the unsafe side at {case}. Remove "
            "'start', and keep the ranges clear of zero or use type 2.",
        )
