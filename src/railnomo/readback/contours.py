"""A contour chart recovered from the ink: its strokes, their numerals, and its named regions.

Nothing here knows the chart's function. A stroke has the value of the numeral that it runs into.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from railnomo.chart.contours.between import Contour, Landmarks, bridge, field_between
from railnomo.chart.contours.field import Field, Region
from railnomo.chart.manifest import DrawnScale
from railnomo.definition.expression import Array
from railnomo.draw.sheet.contours.lines import aim_mm
from railnomo.errors import CheckError
from railnomo.readback.ink import Ink

_NUMERAL = re.compile(r"[-−]?[0-9]+(\.[0-9]+)?")
_BLOCK = re.compile(r"B(?:lock )?([0-9]+)")
_FLAT = re.compile(r"([0-9]+(?:\.[0-9]+)?) throughout|all ([0-9]+(?:\.[0-9]+)?)")
# No straight piece of a dotted border is as long as this.
_LEAST_CREASE_MM = 3.0
# A stroke runs into a numeral if it ends this near its box, aimed this near its middle.
_END_WITHIN_MM, _AIM_WITHIN_MM = 1.1, 0.9
_CORNER_WITHIN_MM = 1.6
_ON_FRAME_MM = 0.02


@dataclass(frozen=True)
class RecoveredContours:
    drawn: DrawnScale
    field: Field
    """Its regions are named by the numbers of their blocks."""
    strokes: tuple[Contour, ...]


def frame_of(drawn: DrawnScale) -> tuple[float, float, float, float]:
    (left, foot), (right, top) = drawn.ends_mm
    return left, top, right, foot


def within(box: tuple[float, float, float, float], points: Array) -> bool:
    least, most = np.add(box[:2], -_ON_FRAME_MM), np.add(box[2:], _ON_FRAME_MM)
    return bool((points >= least).all() and (points <= most).all())


def recover_contours(ink: Ink, drawn: DrawnScale) -> RecoveredContours:
    """Raise ``CheckError`` where the ink does not make contours that could be read."""
    box = frame_of(drawn)
    if not (0 <= box[0] < box[2] - 10 < 2000 and 0 <= box[1] < box[3] - 10 < 2000):
        raise CheckError(f"{drawn.id}: its frame is not on the page.")
    paths = [path for path in ink.curves if within(box, path)]
    # Each stroke is listed twice, starting from each of its ends.
    both_ways = [way for path in paths for way in (path, path[::-1])]
    ends = np.array([way[0] for way in both_ways]).reshape(-1, 2)
    values: dict[int, float] = {}
    corners, bridges = {}, []
    for text in ink.texts:
        start, end = np.reshape(text.box, (2, 2))
        if not _NUMERAL.fullmatch(text.text) or not within(box, np.array([start, end])):
            continue
        value, middle = float(text.text.replace("−", "-")), (start + end) / 2
        by_start, by_end = start - box[:2] < _CORNER_WITHIN_MM, box[2:] - end < _CORNER_WITHIN_MM
        if (by_start | by_end).all():
            corners[-int(by_end[0]), -int(by_end[1])] = value
            continue
        near = np.flatnonzero(np.maximum(start - ends, ends - end).max(axis=1) < _END_WITHIN_MM)
        aims = sorted((aim_mm(both_ways[index], middle), index) for index in near.tolist())
        own = [index for miss, index in aims[:2] if miss < _AIM_WITHIN_MM]
        if len(own) < 2:
            raise CheckError(f"{drawn.id}: {text.named} stands on no contour.")
        for index in own:
            if values.setdefault(index // 2, value) != value:
                raise CheckError(
                    f"{drawn.id}: one contour is numbered {values[index // 2]:g} and {value:g}."
                )
        bridges.append(Contour(value, bridge(both_ways[own[0]][::-1], both_ways[own[1]])))
    for index, path in enumerate(paths):
        if index not in values:
            x, y = path[len(path) // 2]
            raise CheckError(f"{drawn.id}: the contour at {x:.0f}, {y:.0f} mm has no numeral.")
    if len(set(values.values())) < 2:
        raise CheckError(f"{drawn.id}: its contours are not on the page.")
    strokes = tuple(Contour(values[index], path) for index, path in enumerate(paths))
    flats = tuple(
        (np.reshape(text.box, (2, 2)).mean(axis=0), float(found[1] or found[2]))
        for text in ink.texts
        if (found := _FLAT.fullmatch(text.text)) and within(box, np.reshape(text.box, (2, 2)))
    )
    marks = Landmarks(corners, tuple(_regions(ink, drawn)), _creases(ink, drawn), flats)
    return RecoveredContours(drawn, field_between(box, [*strokes, *bridges], marks), strokes)


def _creases(ink: Ink, drawn: DrawnScale) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Return the places of the straight, black, broken lines that run up and across the frame."""
    found: tuple[set[float], set[float]] = (set(), set())
    for trace in ink.traces:
        if trace.dashed and trace.black and len(trace.points) == 2:
            run = np.ptp(trace.points, axis=0)
            if run.max() > _LEAST_CREASE_MM and within(frame_of(drawn), trace.points):
                found[run.argmin()].add(round(float(trace.points[0, run.argmin()]), 3))
    return tuple(sorted(found[0])), tuple(sorted(found[1]))


def _regions(ink: Ink, drawn: DrawnScale) -> Iterator[Region]:
    """Yield each tinted area with the number of the one block named in it, topmost first."""
    box, tints = frame_of(drawn), dict[int, list[Array]]()
    for trace in ink.traces:
        if trace.filled and np.ptp(trace.points) > 0 and within(box, trace.points):
            tints.setdefault(trace.order, []).append(trace.points)
    tags = [
        (found[1], np.reshape(text.box, (2, 2)).mean(axis=0))
        for text in ink.texts
        if (found := _BLOCK.fullmatch(text.text))
    ]
    for _, outlines in sorted(tints.items(), reverse=True):
        region = Region("", tuple(outlines))
        if len(names := {name for name, middle in tags if region.holds(middle)}) == 1:
            yield replace(region, name=names.pop())
