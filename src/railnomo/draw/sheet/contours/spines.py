"""Unprinted lines across the contours, on which their numerals line up like a scale's."""

from typing import TYPE_CHECKING

import numpy as np

from railnomo.chart.track import cross
from railnomo.definition.expression import Array

if TYPE_CHECKING:  # read-back comes here too, and must not load the geometry
    from railnomo.chart.contours.relief import Relief

# Each spine lies this share of the frame to one side of a diagonal.
_OFFSETS = (0.0, -0.5, 0.5)
# At under about 20° to a spine, neighbouring contours would have their numerals far apart.
_LEAST_SINE = 0.35
# A contour takes no numeral this near its end, or this near another of its own.
_FROM_END_MM, _APART_MM = 4.0, 35.0
# Any longer stretch of a contour has a numeral in its middle, on a spine or not.
_LONGEST_BARE_MM = 120.0


def spines_of(relief: "Relief") -> list[Array]:
    """Return lines parallel to the diagonal that crosses the contours more squarely."""
    left, top, right, foot = relief.box_mm
    with np.errstate(all="ignore"):
        down, across = np.gradient(relief.values)
        leaning = np.nansum((down * across / (down**2 + across**2))[relief.wanted])
    start, end = (top, foot) if round(leaning, 1) >= 0 else (foot, top)
    shares = (
        np.array([(max(by, 0), max(-by, 0)), (1 + min(by, 0), 1 - max(by, 0))]) for by in _OFFSETS
    )
    return [(left, start) + share * (right - left, end - start) for share in shares]


def numeral_places(path: Array, along_mm: Array, spines: list[Array]) -> list[float]:
    """Return how far along a path each of its numerals should stand."""
    length, places = float(along_mm[-1]), list[float]()
    for start, end in spines:
        aside = cross((end - start) / np.hypot(*(end - start)), path - start)
        for at in np.flatnonzero(np.diff(aside > 0)).tolist():
            sine = (aside[at + 1] - aside[at]) / (along_mm[at + 1] - along_mm[at])
            place = round(float(along_mm[at] - aside[at] / sine), 2)
            inside = _FROM_END_MM < place < length - _FROM_END_MM
            apart = all(abs(place - other) > _APART_MM for other in places)
            if abs(sine) > _LEAST_SINE and inside and apart:
                places.append(place)
    stops = np.array([0, *sorted(places or [length / 2]), length])
    middles = (stops[:-1] + stops[1:])[np.diff(stops) > _LONGEST_BARE_MM] / 2
    return sorted([*stops[1:-1].tolist(), *middles.tolist()])
