"""Trains at their minimum headways on a time-distance diagram, with blocking-time stairways."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from railnomo.draw.diagrams.axes import (
    BELOW_AXIS_MM,
    GRID,
    TEXT_PT,
    Axes,
    bottom_axis,
    dimension,
)
from railnomo.draw.diagrams.key import RING, RING_MM, Entry, draw_key, key_height_mm
from railnomo.draw.diagrams.stations import station_axis
from railnomo.draw.figure import Box, Figure, Fill, Label, Pen, Point, Stroke
from railnomo.draw.shapes import circle
from railnomo.rail.headway import minimum_headway
from railnomo.rail.line import Line
from railnomo.rail.rounding import rounded_up
from railnomo.rail.stairway import Stair, stairway

_PATHS = (Pen(0.45), Pen(0.45, dash_mm=(2.0, 0.9)))
_SHADES = ("#b4b4b4", "#e0e0e0")
_TOUCH = Pen(1.0)
_ABOVE_MM = 8.5
# A block thinner than this on the page is shown again, enlarged.
_PLAIN_MM = 3.0
# Steps thinner than this are drawn as one, so that 10,000 blocks make a small file.
_FINEST_MM = 0.15


@dataclass(frozen=True)
class _Train:
    look: int
    speed_kmh: float
    steps: tuple[Stair, ...]
    touches: int
    """The block where it touches the train ahead; 0 for the first train."""


def stairway_figure(
    line: Line,
    speeds_kmh: Sequence[float],
    train_m: float,
    fixed_min: float,
    size_mm: tuple[float, float],
) -> Figure:
    """Draw two trains, or more of two alternating types, each as close as it can follow."""
    trains, depart_min = [], 0.0
    for index, speed_kmh in enumerate(speeds_kmh):
        block = 0
        if index:
            headway = minimum_headway(line, speeds_kmh[index - 1], speed_kmh, train_m, fixed_min)
            depart_min, block = depart_min + headway.headway_min, headway.critical_block
        steps = stairway(line, speed_kmh, depart_min, train_m, fixed_min)
        trains.append(_Train(index % 2, speed_kmh, steps, block))

    figure = Figure(*size_mm)
    roles = ("Leader, ", "Follower, ") if len(trains) == 2 else ("", "")
    entries = [
        *(Entry(f"{roles[it]}{speeds_kmh[it]:g} km/h", _PATHS[it], _SHADES[it]) for it in (0, 1)),
        Entry("Critical block: the stairways touch", _TOUCH, ring=True),
    ]
    draw_key(figure, entries)
    foot_mm = figure.height_mm - key_height_mm(entries, figure.width_mm) - 1

    blocks = len(line.posts_km) - 1
    mm_per_km = (foot_mm - BELOW_AXIS_MM - _ABOVE_MM) / line.length_km
    pairs = list(pairwise(trains[:3]))
    thin = {
        behind.touches: (ahead, behind)
        for ahead, behind in pairs
        if line.blocks_km[behind.touches - 1] * mm_per_km < _PLAIN_MM
    }
    right_mm = figure.width_mm * (0.58 if thin else 1) - 2
    frame = _panel(figure, line, trains, range(blocks + 1), (0, 0, right_mm, foot_mm), bool(thin))
    _mark_headways(figure, frame, pairs)
    for place, (block, pair) in enumerate(sorted(thin.items())):
        each_mm, reach = foot_mm / len(thin), 2 // len(thin)
        box = (right_mm + 6, place * each_mm, figure.width_mm - 2, (place + 1) * each_mm)
        around = range(max(block - 1 - reach, 0), min(block + reach, blocks) + 1)
        left, top, right, _ = _panel(figure, line, pair, around, box, True).box
        title = f"Block {block}, enlarged"
        figure.labels.append(Label(title, (left + right) / 2, top - 3, TEXT_PT, "bold", "centre"))
    return figure


def _panel(
    figure: Figure, line: Line, trains: Sequence[_Train], stations: range, box: Box, narrow: bool
) -> Axes:
    left_mm, top_mm, right_mm, foot_mm = box
    top_mm, bottom_mm = top_mm + _ABOVE_MM, foot_mm - BELOW_AXIS_MM
    stressed = {it.touches - end for it in trains[1:] for end in (0, 1)}
    name_mm = (right_mm - left_mm) * (0.27 if narrow else 0.24)
    axis = station_axis(line, stations, stressed, (left_mm, top_mm), bottom_mm, name_mm)
    shown = [train.steps[stations[0] : stations[-1]] for train in trains]
    first_min, last_min = shown[0][0].from_min, shown[-1][-1].until_min
    air_min = 0.025 * (last_min - first_min)
    frame = Axes(
        (axis.edge_mm, top_mm, right_mm, bottom_mm),
        (first_min - air_min, last_min + air_min),
        (shown[0][0].start_km, shown[0][-1].end_km),
    )
    axis.draw(figure)
    ruled_mm = axis.heights_mm
    if len(stations) * 1.2 < bottom_mm - top_mm:
        ruled_mm = [frame.y_mm(line.posts_km[it]) for it in stations]
    figure.strokes.append(Stroke(tuple(((axis.edge_mm, y), (right_mm, y)) for y in ruled_mm), GRID))
    for train, steps in zip(trains, shown, strict=True):
        outline = _outline(frame, steps)
        arrive_min = steps[0].from_min + 60 * (frame.down[1] - frame.down[0]) / train.speed_kmh
        path = frame.point(steps[0].from_min, frame.down[0]), frame.point(arrive_min, frame.down[1])
        figure.fills.append(Fill((outline,), _SHADES[train.look]))
        # Round a stairway no wider than its path, an outline would only fill in the dashes.
        if max(frame.x_mm(it.until_min) - frame.x_mm(it.from_min) for it in steps) > 1:
            figure.strokes.append(Stroke((outline,), Pen(0.18)))
        figure.strokes.append(Stroke((path,), _PATHS[train.look]))
    for train in trains[1:]:
        step = train.steps[train.touches - 1]
        ends = frame.point(step.from_min, step.start_km), frame.point(step.from_min, step.end_km)
        middle = frame.point(step.from_min, (step.start_km + step.end_km) / 2)
        figure.strokes += [Stroke((ends,), _TOUCH), Stroke((circle(middle, RING_MM),), RING)]
    bottom_axis(
        figure, frame, "Minutes" if stations[0] or narrow else "Minutes from the first departure"
    )
    return frame


def _outline(frame: Axes, steps: Sequence[Stair]) -> tuple[Point, ...]:
    entering: list[Point] = []
    leaving: list[Point] = []
    first = None
    for step in steps:
        first = first or step
        if frame.y_mm(step.end_km) - frame.y_mm(first.start_km) >= _FINEST_MM or step is steps[-1]:
            entering += [frame.point(first.from_min, km) for km in (first.start_km, step.end_km)]
            leaving += [frame.point(step.until_min, km) for km in (first.start_km, step.end_km)]
            first = None
    return (*entering, *reversed(leaving), entering[0])


def _mark_headways(figure: Figure, frame: Axes, pairs: Sequence[tuple[_Train, _Train]]) -> None:
    top_mm, free_mm = frame.box[1], frame.box[0]
    for ahead, behind in pairs:
        from_min, to_min = ahead.steps[0].from_min, behind.steps[0].from_min
        from_mm, to_mm = frame.x_mm(from_min), frame.x_mm(to_min)
        dimension(figure, from_mm, to_mm, top_mm - 2.6, top_mm)
        text = f"{rounded_up(to_min - from_min)} min"
        left, _, right, _ = Label(text, (from_mm + to_mm) / 2, 0, TEXT_PT, "bold", "centre").box
        start_mm = min(max(left, free_mm), figure.width_mm - (right - left))
        figure.labels.append(Label(text, start_mm, top_mm - 4.6, TEXT_PT, "bold"))
        free_mm = start_mm + right - left + 2.5
