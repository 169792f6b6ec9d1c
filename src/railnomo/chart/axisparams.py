"""A scale's function and range in the form that PyNomo takes, guarded against its endless loop.

PyNomo walks along a scale in steps that it finds from a difference of a million-millionth of the
range. Where that difference is lost in rounding, it never arrives.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from railnomo.chart.scale import Scale
from railnomo.definition.expression import Array, Expression, apply, name, number
from railnomo.definition.scalar import scalar
from railnomo.errors import InputError

# A narrower range, as a share of its values, is widened for PyNomo's walk. The sheet keeps its own.
_NARROWEST = 0.02
# A scale stands still where it moves by less than this share of its median pace.
_SLOWEST = 0.02
# An ordinary scale takes about 600 calls.
_MOST_CALLS = 400_000


def span_of(scale: Scale, function: Expression, ordered: bool = True) -> Array:
    """Return a function's values at the two ends of a scale."""
    ends = function({scale.quantity.key: np.array(scale.range)})
    return np.sort(ends) if ordered else ends


def axis_params(scale: Scale, function: Expression) -> dict[str, Any]:
    key, (low, high) = scale.quantity.key, scale.range
    if low == high:  # a scale of one point has no length, so an even one through it stands in
        rise = apply("-", name(key), number(low))
        function, high = apply("+", number(float(function({key: low}))), rise), low + 1
    elif (lack := _NARROWEST * max(abs(low), abs(high)) - (high - low)) > 0 and not scale.curve:
        steps = np.diff(function({key: np.linspace(low - lack / 2, high + lack / 2, 99)}))
        if (steps > 0).all() or (steps < 0).all():
            low, high = low - lack / 2, high + lack / 2
    if not scale.curve:
        low, high = _where_it_moves(function, key, low, high)
    return {"u_min": low, "u_max": high, "function": pynomo_function(function, [key])}


def _where_it_moves(function: Expression, key: str, low: float, high: float) -> tuple[float, float]:
    """Leave out an end at which the scale stands still, as that of a cosine does at zero."""
    values = np.linspace(low, high, 1001)
    steps = np.abs(np.diff(function({key: values})))
    moving = np.flatnonzero(steps >= _SLOWEST * np.median(steps))
    return (float(values[moving[0]]), float(values[moving[-1] + 1])) if moving.size else (low, high)


def pynomo_function(function: Expression, keys: Sequence[str]) -> Callable[..., Any]:
    """Return a function that is quick for PyNomo's single floats, and takes our arrays too."""
    quick, calls = scalar(function, keys), 0
    latest: list[Any] = [None, None]

    def evaluate(*values: Any) -> Any:
        nonlocal calls
        if isinstance(values[0], np.ndarray):
            # PyNomo asks up to four times for each set of points.
            asked = [(array.shape, array.tobytes()) for array in values]
            if asked != latest[0]:
                latest[:] = asked, function(dict(zip(keys, values, strict=True)))
            return latest[1]
        if (calls := calls + 1) > _MOST_CALLS:
            raise InputError(
                f"The scale of {' and '.join(keys)} hardly moves near {values[0]:.6g}, so it "
                "cannot be constructed. Keep its range clear of that value."
            )
        try:
            return quick(values)
        except (ValueError, ArithmeticError):
            return math.nan  # PyNomo's last step may look just past the end of the range

    return evaluate
