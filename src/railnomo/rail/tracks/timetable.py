"""The trains that a plan runs, one by one."""

import math
from dataclasses import dataclass

from railnomo.errors import InputError
from railnomo.rail.tracks.layouts import DAY_MIN, Plan, TrackLayout, Unworkable, plans
from railnomo.rail.tracks.section import Section

MOST_RUNS = 300


@dataclass(frozen=True)
class Trip:
    """One train. Station A is at 0 km and station B at the section's length."""

    train: int
    from_km: float
    to_km: float
    depart_min: float
    arrive_min: float


@dataclass(frozen=True)
class Timetable:
    """Every train that is on the section between 0 and ``span_min``."""

    section: Section
    plan: Plan
    span_min: float
    runs: tuple[Trip, ...]


def timetable(section: Section, layout: TrackLayout) -> Timetable:
    """Return about two cycles of trains 1 and 2; side tracks follow the whole-multiple rule."""
    ways = plans(section, layout)
    if isinstance(ways[0], Unworkable):
        cure = "Change a speed" if layout == "passing-loops" else "Raise --max-cycle-min"
        raise InputError(
            f"There is no {layout} timetable: {ways[0].reason}. {cure} or choose another --layout."
        )
    plan = next(
        way
        for way in ways
        if isinstance(way, Plan)
        and (not way.side_tracks or way.side_tracks.rule == "whole-multiple")
    )
    first, second = plan.streams
    if plan.groups:
        span_min = max(2 * plan.groups.cycle_min, first.running_min, second.running_min)
    else:
        headway_min = max(first.headway_min, second.headway_min)
        # The pattern repeats, so on a long section a few headways show more than two whole runs.
        span_min = 2 * max(first.running_min, second.running_min, headway_min)
        span_min = min(span_min, 10 * headway_min)
    on_show = sum(
        per_day / DAY_MIN * (span_min + stream.running_min)
        for stream, per_day in zip(plan.streams, plan.per_day, strict=True)
    )
    if on_show > MOST_RUNS:
        cure = (
            "a shorter --max-cycle-min or --length-km" if plan.groups else "a shorter --length-km"
        )
        raise InputError(
            f"The diagram would have {on_show:,.0f} trains, and {MOST_RUNS} is all that can be "
            f"told apart. Give {cure}, or a longer --wait-min."
        )

    runs = []
    for index, (stream, start_min) in enumerate(
        zip(plan.streams, (0.0, _second_start_min(plan, section.length_km)), strict=True)
    ):
        size = plan.groups.trains[index] if plan.groups else 1
        repeat_min = plan.groups.cycle_min if plan.groups else stream.headway_min
        ends_km = (section.length_km, 0.0) if index and plan.opposed else (0.0, section.length_km)
        earliest = math.floor((-stream.running_min - start_min) / repeat_min) - 1
        for turn in range(earliest, math.ceil((span_min - start_min) / repeat_min)):
            for place in range(size):
                depart_min = start_min + turn * repeat_min + place * stream.headway_min
                if -stream.running_min < depart_min < span_min:
                    runs.append(
                        Trip(stream.train, *ends_km, depart_min, depart_min + stream.running_min)
                    )
    return Timetable(section, plan, span_min, tuple(runs))


def _second_start_min(plan: Plan, length_km: float) -> float:
    """Return when a train of the second stream leaves, if one of the first leaves at 0."""
    first, second = plan.streams
    if plan.groups:
        last_leaves_min = (plan.groups.trains[0] - 1) * first.headway_min
        return last_leaves_min + (first.running_min if plan.opposed else first.headway_min)
    if plan.side_tracks and plan.side_tracks.places:
        # The two reach the first side track together.
        share = plan.side_tracks.places.first_km / length_km
        run_share = 1 - share if plan.opposed else share
        return share * first.running_min - run_share * second.running_min
    return 0.0
