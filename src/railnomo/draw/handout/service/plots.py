"""What each block asks for, and what a signal would save at each post."""

from railnomo.draw.diagrams.axes import (
    BELOW_AXIS_MM,
    HAIR,
    TEXT_PT,
    Axes,
    bottom_axis,
    left_axis,
)
from railnomo.draw.diagrams.key import RING, RING_MM, Entry, draw_key
from railnomo.draw.diagrams.paths import PATH_PENS
from railnomo.draw.diagrams.stations import station_axis
from railnomo.draw.figure import Figure, Fill, Label, Pen, Stroke
from railnomo.draw.handout.service.findings import pair_words
from railnomo.draw.handout.strip import SHADE, THINNEST_MM, block_bars
from railnomo.draw.shapes import circle, rectangle
from railnomo.rail.running.study import ServiceStudy

# Light enough for the dashed line to show across it.
_CRITICAL_SHADE = "#8c8c8c"
_STEADY_PEN = Pen(0.35, dash_mm=(2.0, 0.9))
_TOP_MM = 6.5
_SAMPLES = 240
# Curves that differ by less than this print as one.
_SAME_MIN = 0.001


def blocks_figure(study: ServiceStudy, size_mm: tuple[float, float]) -> Figure:
    """Draw the line to scale, with a bar for each block as long as the headway that it asks."""
    figure, line, headway = Figure(*size_mm), study.service.line, study.asked.headway
    block, steady_min = headway.critical_block, headway.constant_speed.exact_min
    entries = [
        Entry("Critical block", shade=_CRITICAL_SHADE),
        Entry("Other blocks", shade=SHADE),
        Entry("Minimum headway at constant speed", _STEADY_PEN),
    ]
    bottom_mm = draw_key(figure, entries) - 1 - BELOW_AXIS_MM
    stations = range(len(line.stations))
    axis = station_axis(line, stations, {block - 1, block}, (0, _TOP_MM), bottom_mm, 44)
    axis.draw(figure)
    frame = Axes(
        (axis.edge_mm, _TOP_MM, figure.width_mm - 3, bottom_mm),
        (0, 1.05 * max(headway.headway_min, steady_min)),
        (0, line.length_km),
    )
    bars = block_bars(frame, line, headway.blocks_min)
    top_mm, end_mm = (frame.y_mm(post_km) for post_km in line.posts_km[block - 1 : block + 1])
    more_mm = max(THINNEST_MM - (end_mm - top_mm), 0) / 2
    tip_mm = frame.x_mm(max(headway.headway_min, 0))
    critical = rectangle(axis.edge_mm, top_mm - more_mm, tip_mm, end_mm + more_mm)
    figure.fills += [Fill(bars, SHADE), Fill((critical,), _CRITICAL_SHADE)]
    if len(stations) * 0.8 < bottom_mm - _TOP_MM:
        figure.strokes.append(Stroke(bars, HAIR))
    steady = frame.point(steady_min, 0), frame.point(steady_min, line.length_km)
    figure.strokes.append(Stroke((steady,), _STEADY_PEN))
    bottom_axis(figure, frame, "Headway that the block asks for, min")
    return figure


def signal_figure(study: ServiceStudy, block: int, size_mm: tuple[float, float]) -> Figure:
    """Plot the minutes that a signal would save, at each post in one block."""
    figure, line = Figure(*size_mm), study.service.line
    trials = [("The whole cycle", study.cycle_trial, study.cycle_signal)]
    if len(study.service.order) > 1 or not study.cycle_signal:
        trials.append(
            (pair_words(study, study.asked.headway), study.asked.trial, study.asked.signal)
        )
    span_m = study.cycle_trial.span_m(block)
    best = [signal for _, _, signal in trials if signal and signal.block == block]
    places_m = sorted(
        {
            *span_m[:: max(len(span_m) // _SAMPLES, 1)],
            span_m[-1],
            *(round(1000 * line.distance_km(signal.km)) for signal in best),
        }
    )
    curves = [
        [(line.own_km(at / 1000), trial.today_min - trial.with_signal_min(at)) for at in places_m]
        for _, trial, _ in trials
    ]
    if len(curves) > 1 and all(
        abs(one[1] - other[1]) < _SAME_MIN for one, other in zip(*curves, strict=True)
    ):
        trials, curves = [(f"The whole cycle, and {trials[1][0]}", *trials[0][1:])], curves[:1]
    entries = [Entry(title, pen) for (title, _, _), pen in zip(trials, PATH_PENS, strict=False)]
    entries.append(Entry("Best post", ring=True))
    bottom_mm = draw_key(figure, entries) - 1 - BELOW_AXIS_MM
    most_min = max(0.01, *(saved_min for curve in curves for _, saved_min in curve))
    entry_km, exit_km = (line.own_km(post_km) for post_km in line.posts_km[block - 1 : block + 1])
    box = (12.0, _TOP_MM, figure.width_mm - 3, bottom_mm)
    frame = Axes(box, (entry_km, exit_km), (1.15 * most_min, 0))
    left_axis(figure, frame)
    figure.labels.append(Label("Minutes saved", 0.2, _TOP_MM - 3, TEXT_PT, "italic"))
    bottom_axis(figure, frame, "Post of the new signal, km", grid=True)
    for curve, pen in zip(curves, PATH_PENS, strict=False):
        figure.strokes.append(Stroke((tuple(frame.point(*point) for point in curve),), pen))
    rings = tuple(circle(frame.point(signal.km, signal.gain_min), RING_MM) for signal in best)
    figure.strokes.append(Stroke(rings, RING))
    return figure
