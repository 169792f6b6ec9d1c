"""Capacity against the difference in speed, and against block length."""

from collections.abc import Sequence
from dataclasses import dataclass

from railnomo.draw.diagrams.axes import (
    BELOW_AXIS_MM,
    TEXT_PT,
    Axes,
    bottom_axis,
    left_axis,
    round_step,
    ticks,
)
from railnomo.draw.diagrams.key import RING, RING_MM, Entry, draw_key
from railnomo.draw.figure import Figure, Label, Pen, Point, Stroke
from railnomo.draw.fonts import text_width_mm
from railnomo.draw.shapes import circle
from railnomo.rail.capacity import uic_trains
from railnomo.rail.envelope import headway_from_bands
from railnomo.rail.splitting import equal_blocks_headway_min
from railnomo.rail.study import Study

_PENS = (Pen(0.4, dash_mm=(2.0, 0.9)), Pen(0.55), Pen(0.4, dash_mm=(0.5, 0.7)))
_SAMPLES = 120
_TOP_MM = 6.5


@dataclass(frozen=True)
class _Curve:
    text: str
    points: Sequence[Point]


def _trains(study: Study, headway_min: float, next_headway_min: float) -> float:
    settings = study.settings
    return uic_trains(headway_min, next_headway_min, 60 * settings.hours, settings.efficiency)


def speed_plot(study: Study, size_mm: tuple[float, float]) -> Figure:
    """Plot alternating trains: the faster keeps its speed while the slower loses it."""
    train = study.settings.train_m, study.settings.fixed_min
    fast_kmh, difference_kmh = study.fast_kmh, study.fast_kmh - study.slow_kmh
    widest_kmh = max(0.6 * fast_kmh, min(1.15 * difference_kmh, fast_kmh - study.slow_kmh / 2))

    def curve(top_kmh: float) -> _Curve:
        points = []
        for sample in range(_SAMPLES + 1):
            lost_kmh = widest_kmh * sample / _SAMPLES
            if (low_kmh := top_kmh - lost_kmh) > 0:
                out_min, _ = headway_from_bands(study.bands, low_kmh, top_kmh, *train)
                back_min, _ = headway_from_bands(study.bands, top_kmh, low_kmh, *train)
                points.append((lost_kmh, _trains(study, out_min, back_min)))
        return _Curve(f"Faster train at {top_kmh:g} km/h", points)

    lower_kmh, higher_kmh = (float(f"{share * fast_kmh:.2g}") for share in (0.8, 1.2))
    curves = [curve(lower_kmh), curve(fast_kmh), curve(higher_kmh)]
    rings = [(difference_kmh, study.traffics[2].capacity.uic)]
    ringed = f"{study.slow_kmh:g} and {fast_kmh:g} km/h"
    return _plot(study, curves, rings, ringed, "Difference in speed, km/h", size_mm)


def block_plot(study: Study, size_mm: tuple[float, float]) -> Figure:
    """Plot the same line as if it were divided into equal blocks."""
    line, train = study.line, (study.settings.train_m, study.settings.fixed_min)
    longest_km = max(line.blocks_km)
    reach_km = min(1.3 * longest_km, line.length_km)

    def curve(text: str, first_kmh: float, second_kmh: float) -> _Curve:
        points = []
        for sample in range(_SAMPLES // 10, _SAMPLES + 1):
            blocks = line.length_km, reach_km * sample / _SAMPLES
            out_min = equal_blocks_headway_min(*blocks, first_kmh, second_kmh, *train)
            back_min = equal_blocks_headway_min(*blocks, second_kmh, first_kmh, *train)
            points.append((blocks[1], _trains(study, out_min, back_min)))
        return _Curve(text, points)

    slow, fast = study.slow_kmh, study.fast_kmh
    curves = [
        curve(f"All at {slow:g} km/h", slow, slow),
        curve("Alternating", slow, fast),
        curve(f"All at {fast:g} km/h", fast, fast),
    ]
    rings = [(longest_km, traffic.capacity.uic) for traffic in study.traffics]
    return _plot(
        study, curves, rings, "This line, by its longest block", "Block length, km", size_mm
    )


def _plot(
    study: Study,
    curves: Sequence[_Curve],
    rings: Sequence[Point],
    ringed: str,
    title: str,
    size_mm: tuple[float, float],
) -> Figure:
    figure = Figure(*size_mm)
    entries = [Entry(curve.text, pen) for curve, pen in zip(curves, _PENS, strict=True)]
    entries.append(Entry(ringed, ring=True))
    bottom_mm = draw_key(figure, entries) - 1 - BELOW_AXIS_MM
    points = [*rings, *(point for curve in curves for point in curve.points)]
    most = 1.06 * max(trains for _, trains in points)
    marks = ticks(0, most, round_step(most * 7 / (bottom_mm - _TOP_MM)))
    left_mm = 2.7 + max(text_width_mm(numeral, TEXT_PT) for _, numeral in marks)
    right_mm = figure.width_mm - 3
    frame = Axes((left_mm, _TOP_MM, right_mm, bottom_mm), (0, max(points)[0]), (most, 0))

    left_axis(figure, frame)
    unit = f"Trains in {study.settings.hours:g} h (UIC)"
    figure.labels.append(Label(unit, 0.2, _TOP_MM - 3, TEXT_PT, "italic"))
    bottom_axis(figure, frame, title, grid=True)
    for curve, pen in zip(curves, _PENS, strict=True):
        figure.strokes.append(Stroke((tuple(frame.point(*point) for point in curve.points),), pen))
    figure.strokes.append(
        Stroke(tuple(circle(frame.point(*point), RING_MM) for point in rings), RING)
    )
    return figure
