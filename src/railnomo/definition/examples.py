"""A definition's worked examples, moved inside its ranges where they have fallen out."""

from collections.abc import Mapping

import numpy as np

from railnomo.definition.cases import Cases, closed_form, valid
from railnomo.definition.expression import Array
from railnomo.definition.model import Definition, Example
from railnomo.definition.numbers import round_up, roundest

# Where in its range each input goes; unlike shares keep the ruler lines apart on the page.
_SHARES = (0.45, 0.6, 0.35, 0.55, 0.4)
# Over so wide a range, the plain middle would lie at the very end of a logarithmic scale.
_WIDE_RATIO = 1000


def worked_examples(definition: Definition, pool: Cases) -> tuple[Example, ...]:
    """Return the first example, moved if need be, and those of the rest that are on the sheet."""
    first, *rest = definition.examples
    if not _on_sheet(definition, first):
        first = _moved(definition, first, pool)
    return (first, *(example for example in rest if _on_sheet(definition, example)))


def _on_sheet(definition: Definition, example: Example) -> bool:
    values = example.values
    return all(
        _fits(definition, key, values.get(key, np.nan)) for key in definition.ranges
    ) and bool(valid(definition, {key: np.array(value) for key, value in values.items()}))


def _fits(definition: Definition, key: str, value: float) -> bool:
    low, high = definition.ranges[key]
    whole = definition.quantities[key].limits.whole
    return low <= value <= high and (not whole or value == round(value))


def _rounded(definition: Definition, key: str, value: float, slack: float) -> float:
    low, high = definition.ranges[key]
    if definition.quantities[key].limits.whole:
        return float(round(value))
    room = slack * (high - low)
    return roundest(max(low, value - room), min(high, value + room)) if room else value


def rounded_case(definition: Definition, case: Mapping[str, float]) -> dict[str, float]:
    """Return a case near this one, in round numbers."""
    return {key: _rounded(definition, key, case[key], 0.01) for key in definition.ranges}


def _least_telling(results: Array) -> float:
    """An example's result should be well clear of zero, on a sheet whose results reach it."""
    sizes = np.abs(results)
    if max(results.min(), -results.max()) < 1e-3 * sizes.max():
        return 0.5 * float(np.median(sizes[sizes > 0]))
    return -np.inf


def _moved(definition: Definition, example: Example, pool: Cases) -> Example:
    """Keep the values that still fit; failing the conditions, take the nearest valid case."""
    wish = {}
    for index, (key, (low, high)) in enumerate(definition.ranges.items()):
        value = example.values.get(key, np.nan)
        share = _SHARES[index % len(_SHARES)]
        inside = _rounded(definition, key, low + share * (high - low), 0.06)
        if definition.quantities[key].by_ratio and 0 < _WIDE_RATIO * low <= high:
            middle = round_up(low * (high / low) ** share, 1)
            inside = middle if _fits(definition, key, middle) else inside
        wish[key] = value if _fits(definition, key, value) else inside
    distance = sum(
        ((pool[key] - wish[key]) / (high - low)) ** 2
        for key, (low, high) in definition.ranges.items()
    )
    results = closed_form(definition, pool)
    decades = all(definition.quantities[key].by_ratio for key in definition.ranges)
    least = -np.inf if decades and results.min() > 0 else _least_telling(results)
    nearest = np.argsort(np.where(np.abs(results) > least, distance, np.inf), kind="stable")[:20]
    ruled = {key for rule in definition.conditions for key in rule.holds.names} & wish.keys()
    candidates = [wish] + [
        wish | {key: _rounded(definition, key, float(pool[key][index]), slack) for key in keys}
        for keys in (ruled, set(wish))
        for slack in (0.04, 0.0)
        for index in nearest
    ]
    # The label described the values that were left behind, so it goes with them.
    unlabelled = (Example("", values) for values in candidates)
    usable = [case for case in unlabelled if _on_sheet(definition, case)]
    telling = (case for case in usable if abs(closed_form(definition, case.values)) > least)
    return next(telling, usable[0])
