"""Speed against distance, over a line's limits and gradients."""

import math
from collections.abc import Sequence
from itertools import pairwise

from railnomo.draw.diagrams.axes import (
    BELOW_AXIS_MM,
    GRID,
    HAIR,
    MIDDLE_MM,
    NUMERAL_PITCH_MM,
    TEXT_PT,
    Axes,
    bottom_axis,
    left_axis,
    round_step,
)
from railnomo.draw.diagrams.key import Entry, draw_key
from railnomo.draw.diagrams.paths import PATH_PENS, path_points, thinned
from railnomo.draw.diagrams.places import name_places
from railnomo.draw.figure import Box, Figure, Fill, Label, Pen, Point, Stroke
from railnomo.draw.fonts import shorten, text_width_mm
from railnomo.draw.shapes import rectangle
from railnomo.rail.running.journey import Journey
from railnomo.rail.running.profile import Levels, Profile
from railnomo.rail.running.run import KMH_PER_MS, Run
from railnomo.rail.running.service import Service

_LEFT_MM = 14.0
_LIMIT_SHADE, _GRADIENT_SHADE = "#dedede", "#b4b4b4"
# The least width of page for each swing of a curve between rest and its highest speed.
_SWING_MM = 1.6
_MEAN_STRETCHES = 25
_LIMIT_PEN = Pen(0.25)


def speed_figure(
    service: Service, journeys: Sequence[Journey], size_mm: tuple[float, float], timed: bool = False
) -> Figure:
    """Draw up to four trains. With ``timed``, the first one's time stands under each name."""
    figure, line, profile = Figure(*size_mm), service.line, service.profile
    top_kmh = 1.06 * max(journey.highest_kmh for journey in journeys)
    lowest_kmh = min(kmh for _, _, kmh in profile.limits_kmh.stretches(0, profile.length_m))
    if top_kmh <= lowest_kmh < 2 * top_kmh:  # a limit that never binds is still worth seeing
        top_kmh = 1.06 * lowest_kmh
    curves = [_curve(journey.run, profile.length_m, figure.width_mm) for journey in journeys]
    entries = [
        Entry(shorten(journey.train, 100, TEXT_PT) + remark, pen)
        for journey, (_, remark), pen in zip(journeys, curves, PATH_PENS, strict=False)
    ]
    entries += [Entry("Above the speed limit", shade=_LIMIT_SHADE)] * (lowest_kmh < top_kmh)
    gradients = profile.gradients_permille.stretches(0, profile.length_m)
    strip_mm = 0.17 * figure.height_mm + 4 if any(value for _, _, value in gradients) else 0
    entries += [Entry("Gradient in ‰, + uphill", shade=_GRADIENT_SHADE)] * bool(strip_mm)
    foot_mm = draw_key(figure, entries) - 1 - BELOW_AXIS_MM

    right_mm, posts_km = figure.width_mm - 4, (line.own_km(0), line.own_km(line.length_km))
    along = Axes((_LEFT_MM, 0, right_mm, 1), posts_km, (0, 1))
    top_mm, marks_mm = name_places(figure, along, journeys[0].stations, timed)
    box = (_LEFT_MM, top_mm, right_mm, foot_mm - strip_mm)
    step_kmh = round_step(top_kmh * NUMERAL_PITCH_MM / (box[3] - top_mm))
    frame = Axes(box, (0, profile.length_m), (step_kmh * math.ceil(top_kmh / step_kmh), 0))
    _limits(figure, frame, profile.limits_kmh)
    left_axis(figure, frame, "km/h", step_kmh)
    figure.strokes.append(Stroke(tuple(((x, top_mm), (x, box[3])) for x in marks_mm), GRID))
    for (curve, _), pen in zip(curves, PATH_PENS, strict=False):
        figure.strokes.append(Stroke((thinned([frame.point(*point) for point in curve]),), pen))
    if strip_mm:
        figure.strokes.append(Stroke((rectangle(*box),), Pen(0.3)))
        box = (_LEFT_MM, box[3] + 4, right_mm, foot_mm)
        figure.strokes.append(Stroke(tuple(((x, box[1]), (x, foot_mm)) for x in marks_mm), GRID))
        _gradients(figure, box, profile, marks_mm)
    bottom_axis(figure, Axes(box, posts_km, (0, 1)), "km")
    return figure


def _curve(run: Run, length_m: float, width_mm: float) -> tuple[list[Point], str]:
    """Return the speed in km/h along the line, and a remark for the key.

    A curve that swings too often would print as a black slab, and its mean is drawn instead.
    """
    curve = [(at_m, KMH_PER_MS * ms) for at_m, _, ms in path_points(run, 0, length_m)]
    swung_kmh = sum(abs(later[1] - earlier[1]) for earlier, later in pairwise(curve))
    if swung_kmh / max(kmh for _, kmh in curve) < width_mm / _SWING_MM:
        return curve, ""
    edges_m = [length_m * step / _MEAN_STRETCHES for step in range(_MEAN_STRETCHES + 1)]
    means = [
        (at_m, KMH_PER_MS * (to_m - from_m) / (run.reaches_s(to_m) - run.reaches_s(from_m)))
        for from_m, to_m in pairwise(edges_m)
        for at_m in (from_m, to_m)
    ]
    return means, f", mean over {edges_m[1] / 1000:.3g} km"


def _steps(frame: Axes, levels: Levels, most: float) -> list[Point]:
    return [
        frame.point(at_m, min(value, most))
        for from_m, to_m, value in levels.stretches(*frame.across)
        for at_m in (from_m, to_m)
    ]


def _limits(figure: Figure, frame: Axes, limits_kmh: Levels) -> None:
    left, top, right, _ = frame.box
    steps = _steps(frame, limits_kmh, frame.down[0])
    figure.fills.append(Fill((((left, top), *steps, (right, top)),), _LIMIT_SHADE))
    figure.strokes.append(Stroke((tuple(steps),), _LIMIT_PEN))


def _gradients(figure: Figure, box: Box, profile: Profile, marks_mm: Sequence[float]) -> None:
    """Draw a bar for each gradient, up for a rise, with its figure across the zero line."""
    length_m, permille = profile.length_m, profile.gradients_permille
    stretches = list(permille.stretches(0, length_m))
    steepest = max(abs(value) for _, _, value in stretches)
    frame = Axes(box, (0, length_m), (1.3 * steepest, -1.3 * steepest))
    left, _, right, _ = box
    level_mm, steps = frame.y_mm(0), _steps(frame, permille, math.inf)
    figure.fills.append(Fill((((left, level_mm), *steps, (right, level_mm)),), _GRADIENT_SHADE))
    figure.strokes += [
        Stroke((tuple(steps),), HAIR),
        Stroke((((left, level_mm), (right, level_mm)),), _LIMIT_PEN),
    ]
    for value in (steepest, 0, -steepest):
        y_mm = frame.y_mm(value)
        figure.strokes.append(Stroke((((left - 1.5, y_mm), (left, y_mm)),)))
        text = f"{value:+.3g}".replace("-", "−") if value else "0"
        figure.labels.append(Label(text, left - 2.5, y_mm + MIDDLE_MM, TEXT_PT, align="right"))
    for from_m, to_m, value in stretches if box[3] - box[1] > 11 else ():
        text = f"{value:+.3g}".replace("-", "−")
        x_mm, y_mm = frame.x_mm((from_m + to_m) / 2), level_mm + (3.3 if value > 0 else -1.2)
        half_mm = text_width_mm(text, TEXT_PT) / 2 + 0.8
        fits = frame.x_mm(to_m) - x_mm > half_mm
        if value and fits and all(abs(x_mm - mark_mm) > half_mm for mark_mm in marks_mm):
            figure.labels.append(Label(text, x_mm, y_mm, TEXT_PT, align="centre"))
