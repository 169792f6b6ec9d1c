"""Finding where a chart's contours would mislead, and the further ones that would mend it.

Round values evenly spread serve a smooth slope. A flat part, or a crease, needs a contour of its
own close by.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from railnomo.chart.contours.between import Contour
from railnomo.chart.contours.field import Field
from railnomo.chart.contours.levels import Level, finest_step, runs_of
from railnomo.chart.contours.relief import Relief
from railnomo.definition.expression import Array
from railnomo.definition.numbers import plain, round_steps
from railnomo.definition.surface import allowance

# Of the 0.05 mm that read-back allows, and of a headway's allowance: the rest is kept in hand for
# the points between nodes.
_AIM_MM, _AIM_SHARE = 0.035, 0.6
_PLACES_AT_ONCE, _PLACES_APART_MM = 8, 14.0
# A further contour lies about this far from the place, and reaches this far beyond the bare area.
_BESIDE_MM, _REACH_MM = 2.5, 12.0


def misreading(relief: Relief, field: Field) -> Array:
    """Return each node's error, as a multiple of what it is meant to be within."""
    exact = relief.values / relief.stretch
    error = field.values - exact
    allowed = _AIM_MM * field.slopes
    if relief.problem.definition.surface:
        allowed = _AIM_SHARE * allowance(exact, error)
    return np.where(relief.wanted, np.abs(error) / allowed, 0).round(3)


def further_levels(
    relief: Relief, misread: Array, drawn: Sequence[Contour]
) -> Iterator[Iterator[Level]]:
    """Yield, for each of the worst places, the contours to try there: the roundest first."""
    left = misread.copy()
    ink = np.concatenate([contour.path_mm for contour in drawn])
    for _ in range(_PLACES_AT_ONCE):
        node = np.unravel_index(left.argmax(), left.shape)
        if left[node] <= 1:
            return
        place = relief.nodes[node]
        left[np.hypot(*(relief.nodes - place).T).T < _PLACES_APART_MM] = 0
        reach_mm = _REACH_MM + 3 * float(np.hypot(*(ink - place).T).min())
        yield _levels_near(relief, place, relief.values[node], relief.slopes[node], reach_mm)


def _levels_near(
    relief: Relief, place: Array, value: float, slope: float, reach_mm: float
) -> Iterator[Level]:
    wanted = relief.values[relief.wanted]
    finest = finest_step(value, wanted.min(), wanted.max())
    coarsest = max(slope * 2 * _BESIDE_MM, 5 * finest)
    values = (
        float(plain(way(value / step) * step, 12))
        for step in round_steps(coarsest, max(finest, coarsest / 12))
        for way in (round, math.floor, math.ceil)
    )
    for level in dict.fromkeys(values):
        runs = [
            run
            for path, _ in relief.traced(level)
            for run in runs_of(
                path, (np.hypot(*(path - place).T) < reach_mm) & ~relief.in_flat(path)
            )
            if np.hypot(*(run - place).T).min() < (reach_mm - _REACH_MM) / 3 + _BESIDE_MM
        ]
        if runs:
            yield Level(level, tuple(runs), heavy=False)
