"""The room that lettering needs beside and above each scale, and the side that its ticks take."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from railnomo.chart.layout.arrangement import Arrangement, Strip, ruler_equation, scales_of
from railnomo.definition.cases import Cases

# Two lines nearer than this are taken for one another, when the ruler hides what is between.
_BARE_GAP_MM = 10.0
# A turning line has no numerals to be misread, so it may stand nearer.
_TURNING_GAP_MM = 6.0
_BETWEEN_NUMERALS_MM = 4.0
# A title may slide sideways until this share of its width is on the side without ticks.
_TITLE_SHARE = 0.3
# At the edge of a panel it may slide further, to stand over the numerals.
_TITLE_OVERHANG = 0.18
_LEAST_EDGE_MM = 2.4
# An outer rail has its numerals inside its strip, which widens it, if this share is free.
_ROOMY_SHARE = 0.35
# On a leaning rail the last numeral hangs lower, by up to this share of the width of its lettering.
_DROOP = 0.22


@dataclass(frozen=True)
class Room:
    ticked_mm: float
    far_mm: float
    """On the side away from its ticks: a second unit, pointers or bands."""
    title_width_mm: float
    above_mm: float
    below_mm: float
    title_inwards_mm: float = 0.0
    """How far its title must reach into the panel, if it stands at the edge."""

    def beside(self, ticked: bool) -> float:
        return self.ticked_mm if ticked else self.far_mm

    def under(self, leaning: bool) -> float:
        return self.below_mm + _DROOP * max(self.ticked_mm, self.far_mm) * leaning

    def for_title(self, ticked: bool) -> float:
        share = 0.5 if ticked or self.far_mm else _TITLE_SHARE
        return max(self.title_width_mm * share, self.title_inwards_mm)


@dataclass(frozen=True)
class PanelRoom:
    """What a panel's lettering asks of its layout."""

    ticks_right: Mapping[str, bool]
    gaps_mm: Mapping[str, float]
    """The least distance of each scale from the one before it."""
    edges_mm: tuple[float, float]


def panel_room(
    arrangement: Arrangement, panel: Sequence[Strip], rooms: Mapping[str, Room], cases: Cases
) -> PanelRoom:
    right = _tick_sides(arrangement, panel, cases)
    order, rooms = scales_of(panel), dict(rooms)
    first, last = order[0], order[-1]
    edges = edge_mm(rooms[first], not right[first]), edge_mm(rooms[last], right[last])
    for key, edge in zip((first, last), edges, strict=True):
        # An outer rail's title slides away from the edge, and so reaches further inwards.
        rooms[key] = replace(rooms[key], title_inwards_mm=rooms[key].title_width_mm - edge + 0.5)
    gaps = {
        after: gap_mm(rooms[before], rooms[after], right[before], not right[after])
        for before, after in pairwise(order)
    }
    return PanelRoom(right, gaps, edges)


def edge_mm(room: Room, ticked: bool) -> float:
    """Return the room between an outer rail and the edge of its panel."""
    title = room.title_width_mm * (0.45 if ticked or room.far_mm else _TITLE_OVERHANG)
    return max(room.beside(ticked) + 0.3, title, _LEAST_EDGE_MM)


def gap_mm(left: Room, right: Room, left_ticked: bool, right_ticked: bool) -> float:
    """Return the least distance between two scales, given whether their ticks face each other."""
    numerals = left.beside(left_ticked) + right.beside(right_ticked) + _BETWEEN_NUMERALS_MM
    if not left.title_width_mm or not right.title_width_mm:
        return max(_TURNING_GAP_MM, numerals - 1)
    titles = left.for_title(left_ticked) + right.for_title(right_ticked) + 2
    return max(_BARE_GAP_MM, numerals, titles)


def _tick_sides(
    arrangement: Arrangement, panel: Sequence[Strip], cases: Cases
) -> Mapping[str, bool]:
    """Say which scales have their ticks on the right: away from the nearer neighbour.

    A scale with two units always has its own on the left, so that no sheet teaches a habit that
    another would punish.
    """
    scales = arrangement.network.scales
    before, after = {panel[0].left: np.inf}, {panel[-1].right: np.inf}
    for strip in panel:
        share = 0.0
        if strip.middle:
            first, second, _ = ruler_equation(arrangement.network, strip, cases)
            left, right = (
                np.ptp(scales[key].spacing(scales[key].range)) for key in (strip.left, strip.right)
            )
            pulls = np.abs(first) * (left or 1), np.abs(second) * (right or 1)
            share = round(float(np.median(pulls[1] / (pulls[0] + pulls[1]))), 6)
            before[strip.middle], after[strip.middle] = share, 1 - share
        after[strip.left], before[strip.right] = share, (1 - share) * bool(strip.middle)
    sides = {}
    for key in before:
        sides[key] = after[key] >= before[key]
        if np.isinf(before[key] + after[key]):
            inwards = scales[key].curve or min(before[key], after[key]) >= _ROOMY_SHARE
            sides[key] = sides[key] != bool(inwards)
        on_ladder = any(not strip.middle and key in (strip.left, strip.right) for strip in panel)
        if scales[key].quantity.second and not on_ladder:
            sides[key] = False
    return sides
