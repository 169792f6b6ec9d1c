"""Trains a day on each layout of track, for one section."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

from railnomo.rail.rounding import rounded_up
from railnomo.rail.tracks.groups import (
    Groups,
    best_groups,
    mixed_track_cycle_min,
    single_track_cycle_min,
)
from railnomo.rail.tracks.section import Section, Stream

TrackLayout = Literal["double-track", "single-track", "side-tracks", "mixed-track", "passing-loops"]
LAYOUTS: tuple[TrackLayout, ...] = get_args(TrackLayout)

Rule = Literal["none", "whole-multiple", "equal"]
"""How two headways are fitted to each other so that trains always pass at the same places.

``none`` leaves each at its least, as the paper's Table 2 does. ``whole-multiple`` raises the second
to a multiple of the first, as its eq. 5 and 8 intend. ``equal`` raises the first to the second.
"""

DAY_MIN = 1440
_NOISE = 1e-9


@dataclass(frozen=True)
class Places:
    """Evenly spaced side tracks, not counting the two stations."""

    count: int
    first_km: float
    spacing_km: float


@dataclass(frozen=True)
class SideTracks:
    rule: Rule
    number: float
    """The paper's eq. 4 or 7: how many trains of the second stream one of the first passes."""
    spacing_km: float
    """The section's length over ``number``."""
    places: Places | None
    """Where the trains do pass; None if that drifts from train to train."""


@dataclass(frozen=True)
class Plan:
    """One way to work one layout with two streams of trains."""

    layout: TrackLayout
    streams: tuple[Stream, Stream]
    """With the headways that they run at, which a rule may have raised."""
    per_day: tuple[float, float]
    groups: Groups | None = None
    side_tracks: SideTracks | None = None

    @property
    def opposed(self) -> bool:
        """Whether the streams run against each other; otherwise both run in each direction."""
        return self.layout in ("double-track", "single-track", "side-tracks")

    @property
    def ideal(self) -> bool:
        """Whether the figures suppose that passing costs no time."""
        return self.side_tracks is not None

    @property
    def directions_per_day(self) -> tuple[float, float]:
        return self.per_day if self.opposed else (sum(self.per_day), sum(self.per_day))

    @property
    def total_per_day(self) -> float:
        return sum(self.directions_per_day)


@dataclass(frozen=True)
class Unworkable:
    """A layout that these trains cannot use, and why."""

    layout: TrackLayout
    trains: tuple[int, int]
    reason: str


def compare_layouts(section: Section) -> tuple[Plan | Unworkable, ...]:
    """Return every layout with every pairing of the two trains that makes sense on it."""
    pairings = ((1, 1), (2, 2), (1, 2))
    return (
        *(
            plan
            for layout in LAYOUTS[:3]
            for pair in pairings
            for plan in plans(section, layout, pair)
        ),
        *(plan for layout in LAYOUTS[3:] for plan in plans(section, layout)),
    )


def plans(
    section: Section, layout: TrackLayout, trains: tuple[int, int] = (1, 2)
) -> tuple[Plan | Unworkable, ...]:
    """Return the ways to work a layout: one, or with side tracks one for each rule that differs."""
    first, second = map(section.stream, trains)
    if layout in ("mixed-track", "passing-loops") and first.running_min > second.running_min:
        first, second = second, first  # only the faster train can overtake
    if layout == "double-track":
        return (Plan(layout, (first, second), _every_headway(first, second)),)
    if layout in ("single-track", "mixed-track"):
        return (_in_groups(layout, first, second, section.max_cycle_min),)
    if layout == "passing-loops" and first.running_min == second.running_min:
        return (Unworkable(layout, trains, "the speeds are equal, so nothing overtakes"),)

    multiple = math.ceil(second.headway_min / first.headway_min - _NOISE)
    raised_min = max(multiple, 1) * first.headway_min
    fitted = math.isclose(raised_min, second.headway_min, rel_tol=_NOISE)
    headways_min: dict[Rule, tuple[float, float]] = {}
    if not fitted:
        headways_min["none"] = first.headway_min, second.headway_min
    headways_min["whole-multiple"] = first.headway_min, raised_min
    if not fitted and second.headway_min > first.headway_min:
        headways_min["equal"] = second.headway_min, second.headway_min
    return tuple(
        _with_side_tracks(
            layout,
            Stream(first.train, first.running_min, first_min),
            Stream(second.train, second.running_min, second_min),
            rule,
            section.length_km,
        )
        for rule, (first_min, second_min) in headways_min.items()
    )


def _every_headway(first: Stream, second: Stream) -> tuple[float, float]:
    return DAY_MIN / first.headway_min, DAY_MIN / second.headway_min


def _in_groups(
    layout: TrackLayout, first: Stream, second: Stream, max_cycle_min: float
) -> Plan | Unworkable:
    cycle = single_track_cycle_min if layout == "single-track" else mixed_track_cycle_min
    groups = best_groups(cycle, first, second, max_cycle_min)
    if groups is None:
        least = rounded_up(cycle(first, second, 1, 1))
        reason = f"one train of each takes {least} min, more than the longest cycle allowed"
        return Unworkable(layout, (first.train, second.train), reason)
    cycles = DAY_MIN / groups.cycle_min
    per_day = cycles * groups.trains[0], cycles * groups.trains[1]
    return Plan(layout, (first, second), per_day, groups=groups)


def _with_side_tracks(
    layout: TrackLayout, first: Stream, second: Stream, rule: Rule, length_km: float
) -> Plan:
    sign = 1 if layout == "side-tracks" else -1
    closing_min = second.running_min + sign * first.running_min
    number = closing_min / second.headway_min
    places = None
    if rule != "none":
        # A train of the second stream passes every train of the first, so it is the first headway
        # that spaces the places. The paper's count, from the second, is short by the multiple.
        intervals = closing_min / first.headway_min
        count, spacing_km = max(math.ceil(intervals - _NOISE) - 1, 0), length_km / intervals
        places = Places(count, (length_km - (count - 1) * spacing_km) / 2, spacing_km)
    side_tracks = SideTracks(rule, number, length_km / number, places)
    return Plan(layout, (first, second), _every_headway(first, second), side_tracks=side_tracks)
