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
from railnomo.draw.diagrams.key import RING, RING_MM, Entry, draw_key
from railnomo.draw.diagrams.paths import PATH_PENS, path_points, thinned
from railnomo.draw.diagrams.stations import station_axis
from railnomo.draw.figure import Box, Figure, Fill, Label, Pen, Point, Stroke
from railnomo.draw.shapes import circle
from railnomo.rail.headway import headway_between
from railnomo.rail.line import Line
from railnomo.rail.rounding import rounded_up
from railnomo.rail.running.blocking import Passage, steady_passage
from railnomo.rail.running.profile import metres
from railnomo.rail.running.run import Run
from railnomo.rail.stairway import Stair, stairway

_SHADES = ("#b4b4b4", "#e0e0e0", "#cacaca", "#9e9e9e")
_TOUCH = Pen(1.0)
_ABOVE_MM = 8.5
# A block thinner than this on the page is shown again, enlarged.
_PLAIN_MM = 3.0
# Steps thinner than this are drawn as one, so that 10,000 blocks make a small file.
_FINEST_MM = 0.15


@dataclass(frozen=True)
class Mover:
    """A train to draw. Those of one label look alike."""

    label: str
    passage: Passage


@dataclass(frozen=True)
class _Train:
    look: int
    run: Run
    depart_min: float
    steps: tuple[Stair, ...]
    touches: int
    """The block where it touches the train ahead; 0 for the first train."""


def steady_movers(speeds_kmh: Sequence[float], train_m: float, fixed_min: float) -> list[Mover]:
    """Return a leader and a follower, or more trains, at constant speeds."""
    roles = ("Leader, ", "Follower, ") if len(speeds_kmh) == 2 else ("",) * len(speeds_kmh)
    return [
        Mover(f"{role}{kmh:g} km/h", steady_passage(kmh, train_m, fixed_min))
        for role, kmh in zip(roles, speeds_kmh, strict=True)
    ]


def stairway_figure(line: Line, movers: Sequence[Mover], size_mm: tuple[float, float]) -> Figure:
    """Draw trains of up to four kinds, each as close as it can follow the one before."""
    looks = list(dict.fromkeys(mover.label for mover in movers))
    trains, depart_min = [], 0.0
    for index, mover in enumerate(movers):
        block, passage = 0, mover.passage
        if index:
            headway = headway_between(line, movers[index - 1].passage, passage)
            depart_min, block = depart_min + headway.headway_min, headway.critical_block
        steps = stairway(line, passage, depart_min)
        look = looks.index(mover.label)
        trains.append(_Train(look, passage.run, depart_min, steps, block))

    figure = Figure(*size_mm)
    entries = [
        *(Entry(label, PATH_PENS[look], _SHADES[look]) for look, label in enumerate(looks)),
        Entry("Critical block: the stairways touch", _TOUCH, ring=True),
    ]
    foot_mm = draw_key(figure, entries) - 1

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
    _mark_headways(figure, frame, list(pairwise(trains)))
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
    stressed = {train.touches - end for train in trains[1:] for end in (0, 1)}
    name_mm = (right_mm - left_mm) * (0.27 if narrow else 0.24)
    axis = station_axis(line, stations, stressed, (left_mm, top_mm), bottom_mm, name_mm)
    shown = [train.steps[stations[0] : stations[-1]] for train in trains]
    first_min, last_min = shown[0][0].from_min, shown[-1][-1].until_min
    if not stations[0]:  # a train from rest moves off before it needs the first signal
        first_min = min(first_min, trains[0].depart_min)
    air_min = 0.025 * (last_min - first_min)
    frame = Axes(
        (axis.edge_mm, top_mm, right_mm, bottom_mm),
        (first_min - air_min, last_min + air_min),
        (shown[0][0].start_km, shown[0][-1].end_km),
    )
    axis.draw(figure)
    ruled_mm = axis.heights_mm
    if len(stations) * 1.2 < bottom_mm - top_mm:
        ruled_mm = [frame.y_mm(line.posts_km[station]) for station in stations]
    figure.strokes.append(Stroke(tuple(((axis.edge_mm, y), (right_mm, y)) for y in ruled_mm), GRID))
    for train, steps in zip(trains, shown, strict=True):
        outline = _outline(frame, steps)
        path = thinned(
            [
                frame.point(train.depart_min + time_s / 60, place_m / 1000)
                for place_m, time_s, _ in path_points(train.run, *map(metres, frame.down))
            ]
        )
        figure.fills.append(Fill((outline,), _SHADES[train.look]))
        # Round a stairway no wider than its path, an outline would only fill in the dashes.
        if max(frame.x_mm(step.until_min) - frame.x_mm(step.from_min) for step in steps) > 1:
            figure.strokes.append(Stroke((outline,), Pen(0.18)))
        figure.strokes.append(Stroke((path,), PATH_PENS[train.look]))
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
        from_min, to_min = ahead.depart_min, behind.depart_min
        from_mm, to_mm = frame.x_mm(from_min), frame.x_mm(to_min)
        dimension(figure, from_mm, to_mm, top_mm - 2.6, top_mm)
        text = f"{rounded_up(to_min - from_min)} min"
        left, _, right, _ = Label(text, (from_mm + to_mm) / 2, 0, TEXT_PT, "bold", "centre").box
        start_mm = min(max(left, free_mm), figure.width_mm - (right - left))
        # A figure that its neighbour has pushed clear of its own span would mislead.
        if free_mm <= start_mm and (start_mm <= to_mm or len(pairs) <= 2):
            figure.labels.append(Label(text, start_mm, top_mm - 4.6, TEXT_PT, "bold"))
            free_mm = start_mm + right - left + 2.5
