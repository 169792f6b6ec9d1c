"""The time-distance diagram of a layout of track, with the layout sketched beside it."""

from railnomo.draw.diagrams.axes import (
    BELOW_AXIS_MM,
    GRID,
    TEXT_PT,
    Axes,
    bottom_axis,
    dimension,
)
from railnomo.draw.diagrams.key import Entry, draw_key
from railnomo.draw.diagrams.stations import station_axis
from railnomo.draw.figure import Figure, Label, Pen, Point, Stroke
from railnomo.rail.line import Line
from railnomo.rail.rounding import rounded_up
from railnomo.rail.tracks.timetable import Timetable, Trip

_PATHS = {1: Pen(0.45), 2: Pen(0.45, dash_mm=(2.0, 0.9))}
_RAIL = Pen(0.5)
_SKETCH_MM = 15.0
_ABOVE_MM = 8.5


def tracks_figure(table: Timetable, size_mm: tuple[float, float]) -> Figure:
    figure, section = Figure(*size_mm), table.section
    entries = [
        Entry(f"Train 1, {section.speed1_kmh:g} km/h", _PATHS[1]),
        Entry(f"Train 2, {section.speed2_kmh:g} km/h", _PATHS[2]),
    ]
    bottom_mm = draw_key(figure, entries) - 1 - BELOW_AXIS_MM
    places = _places(table)
    ends = (0, len(places.stations) - 1)
    axis = station_axis(places, range(ends[1] + 1), ends, (0, _ABOVE_MM), bottom_mm, 40)
    axis.draw(figure)
    right_mm = figure.width_mm - 2
    frame = Axes(
        (axis.edge_mm + _SKETCH_MM, _ABOVE_MM, right_mm, bottom_mm),
        (0, table.span_min),
        (0, section.length_km),
    )
    heights_mm = [frame.y_mm(post_km) for post_km in places.posts_km]
    figure.strokes.append(
        Stroke(tuple(((axis.edge_mm, y), (right_mm, y)) for y in heights_mm), GRID)
    )
    _sketch(figure, table, axis.edge_mm + _SKETCH_MM / 2 - 1, heights_mm)
    for train, pen in _PATHS.items():
        paths = tuple(_path(frame, run) for run in table.runs if run.train == train)
        figure.strokes.append(Stroke(paths, pen))
    bottom_axis(figure, frame, "Minutes")

    groups = table.plan.groups
    marked_min = groups.cycle_min if groups else table.plan.streams[0].headway_min
    from_mm, to_mm = frame.x_mm(0), frame.x_mm(marked_min)
    dimension(figure, from_mm, to_mm, _ABOVE_MM - 2.6, _ABOVE_MM)
    text = f"{'Cycle' if groups else 'Headway'} {rounded_up(marked_min)} min"
    left_mm = Label(text, (from_mm + to_mm) / 2, 0, TEXT_PT, "bold", "centre").box[0]
    figure.labels.append(Label(text, max(left_mm, from_mm), _ABOVE_MM - 4.6, TEXT_PT, "bold"))
    return figure


def _places(table: Timetable) -> Line:
    """Return the two stations and the side tracks between them as a line."""
    sides, posts_km = table.plan.side_tracks, []
    if sides and (places := sides.places):
        posts_km = [places.first_km + index * places.spacing_km for index in range(places.count)]
    noun = "Side track" if table.plan.opposed else "Loop"
    names = (f"{noun} {number}" for number in range(1, len(posts_km) + 1))
    return Line("", ("Station A", *names, "Station B"), (0, *posts_km, table.section.length_km))


def _path(frame: Axes, run: Trip) -> tuple[Point, ...]:
    km_per_min = (run.to_km - run.from_km) / (run.arrive_min - run.depart_min)
    return tuple(
        frame.point(at_min, run.from_km + km_per_min * (at_min - run.depart_min))
        for at_min in (max(run.depart_min, frame.across[0]), min(run.arrive_min, frame.across[1]))
    )


def _sketch(figure: Figure, table: Timetable, x_mm: float, heights_mm: list[float]) -> None:
    """Draw the track plan: one or two running lines, a bar for each station, and the loops."""
    top_mm, *loops_mm, bottom_mm = heights_mm
    single = table.plan.layout in ("single-track", "side-tracks")
    half_mm = min(3.5, 0.35 * (bottom_mm - top_mm) / (len(loops_mm) + 1))
    rails: list[tuple[Point, ...]] = []
    for rail_mm, side in [(x_mm, 1)] if single else [(x_mm - 1, -1), (x_mm + 1, 1)]:
        rails.append(((rail_mm, top_mm), (rail_mm, bottom_mm)))
        out_mm = rail_mm + 2 * side
        rails += [
            (
                (rail_mm, y - half_mm),
                (out_mm, y - half_mm * 0.45),
                (out_mm, y + half_mm * 0.45),
                (rail_mm, y + half_mm),
            )
            for y in loops_mm
        ]
    bars = tuple(((x_mm - 3.5, y), (x_mm + 3.5, y)) for y in (top_mm, bottom_mm))
    figure.strokes += [Stroke(tuple(rails), _RAIL), Stroke(bars, Pen(1.4))]
