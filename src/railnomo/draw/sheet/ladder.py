"""The rungs of a ladder, which join equal values. Heavier ones are the edges of a curve's bands."""

import numpy as np

from railnomo.chart.graduation import Ruled
from railnomo.definition.expression import Array
from railnomo.definition.numbers import printed
from railnomo.draw.figure import Pen, Point
from railnomo.draw.sheet.canvas import Canvas, as_points

_RUNG_PEN = Pen(0.12, "#555555")
_EDGE_PEN = Pen(0.3)
_LEAST_APART_MM = 1.8


def draw_rungs(canvas: Canvas, first: Ruled, second: Ruled) -> None:
    """Join the most important ticks that are far enough apart on both rails."""
    assert first.main and second.main
    low = max(first.scale.range[0], second.scale.range[0])
    high = min(first.scale.range[1], second.scale.range[1])
    edges = [x for x in (second.scale.curve.xs if second.scale.curve else ()) if low < x <= high]

    def rung(value: float) -> list[Point]:
        return as_points(
            np.array([rail.track.locate([np.array(value)]) for rail in (first, second)])
        )

    def places(value: float) -> Array:
        return np.array([rail.track.place_of(value) for rail in (first, second)])

    ranks = {"numbered": 2, "middle": 1, "fine": 0}
    weight: dict[float, int] = {}
    for tick in (*first.main.ticks, *second.main.ticks):
        weight[tick.value] = weight.get(tick.value, 0) + ranks[tick.rank]
    taken, rungs = list(map(places, edges)), []
    for value in sorted(weight, key=lambda value: (-weight[value], len(printed(value)), value)):
        place = places(value)
        if low <= value <= high and all(
            np.abs(place - other).min() >= _LEAST_APART_MM for other in taken
        ):
            taken.append(place)
            rungs.append(rung(value))
    canvas.stroke(rungs, _RUNG_PEN)
    canvas.stroke(map(rung, edges), _EDGE_PEN)
