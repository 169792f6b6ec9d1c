"""The ranges that scales are drawn over, which may be wider than those asked for."""

import math

import numpy as np

from railnomo.definition.expression import Expression
from railnomo.definition.model import Quantity, Range
from railnomo.definition.numbers import plain, round_down, round_steps

# Over less than this ratio of its ends, a curve is a speck and a grid a sliver.
_LEAST_RATIO = 1.5
# A start under this share of the end may lie where steps are too coarse for a second digit.
_SMALL_START = 0.1
# A widened range has about this many round steps.
_STEPS = 4


def roomy(quantity: Quantity, bounds: Range) -> Range:
    """Widen a narrow range about its middle, to round ends, and a wide one to a round start."""
    low, high = sorted(map(abs, bounds))
    if 0 < bounds[0] < _SMALL_START * bounds[1] and round_down(low, 1) > quantity.limits.least:
        return round_down(low, 1), high
    if bounds[0] * bounds[1] <= 0 or high >= _LEAST_RATIO * low:
        return bounds
    half = (bounds[0] + bounds[1]) / 2 * (_LEAST_RATIO - 1) / (_LEAST_RATIO + 1)
    first, last = sorted((bounds[0] + bounds[1]) / 2 + way * half for way in (-1, 1))
    step = round_steps((last - first) / _STEPS * 1.5, (last - first) / _STEPS / 2)[0]
    return on_steps(quantity, (min(first, bounds[0]), max(last, bounds[1])), step, bounds)


def spanning(quantity: Quantity, function: Expression, bounds: Range, span: float) -> Range:
    """Widen a range at both ends until a function of it spans so much, or stops making sense."""
    low, high = bounds
    more = (high - low) * np.append(0, np.geomspace(1e-3, 1e9, 400))
    least = max(quantity.limits.least, 0.0) if low >= 0 else quantity.limits.least
    ends = np.clip([low - more, high + more], least, quantity.limits.most)
    with np.errstate(all="ignore"):
        spacings = function({quantity.key: ends})
        outwards = np.diff(spacings) * np.sign(spacings[1, 0] - spacings[0, 0]) * [[-1], [1]]
    # Each end goes on until it meets a limit, a pole or a turn, and then stays short of that.
    counts = np.logical_and.accumulate(np.isfinite(outwards) & (outwards > 0), axis=1).sum(axis=1)
    places = np.minimum(np.arange(len(more)), counts[:, None])
    ends, spacings = (np.take_along_axis(rows, places, axis=1) for rows in (ends, spacings))
    enough = np.abs(spacings[1] - spacings[0]) >= span
    first, last = ends[:, enough.argmax() if enough.any() else 0].tolist()
    return float(plain(first, 12)), float(plain(last, 12))


def on_steps(quantity: Quantity, wanted: Range, step: float, needed: Range) -> Range:
    """Round a range outwards to multiples of a step. An end stays as ``needed`` has it if it would
    reach zero, where a scale may have a pole, or a value that the quantity cannot have."""
    limits, step = quantity.limits, max(step, 1.0 * quantity.limits.whole)
    low = float(plain(math.floor(wanted[0] / step + 1e-9) * step, 12))
    high = float(plain(math.ceil(wanted[1] / step - 1e-9) * step, 12))
    return (
        low if low >= limits.least and not low <= 0 <= needed[0] else needed[0],
        high if high <= limits.most and not needed[1] <= 0 <= high else needed[1],
    )
