"""The ways to divide the drawing area among the panels, keeping them in reading order."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

GUTTER_MM = 5.0
_ELBOWS_MM = (0.0, 150.0)
"""Panels are first sized by their lettering, and also more alike, for rulers to cross squarely."""


@dataclass(frozen=True)
class Frame:
    """A rectangle, in mm from the page's top left corner."""

    x_mm: float
    y_mm: float
    width_mm: float
    height_mm: float


@dataclass(frozen=True)
class Arrangement:
    """Rows (or columns) of so many panels each. A panel's area goes with its weight."""

    area: Frame
    groups: tuple[int, ...]
    in_rows: bool
    weights: tuple[float, ...]

    def frames(self) -> list[Frame]:
        ends = list(itertools.accumulate(self.groups, initial=0))
        groups = [self.weights[start:end] for start, end in itertools.pairwise(ends)]
        strips = _split(self.area, [sum(group) for group in groups], downwards=self.in_rows)
        return [
            frame
            for strip, group in zip(strips, groups, strict=True)
            for frame in _split(strip, group, downwards=not self.in_rows)
        ]


def _split(frame: Frame, weights: Sequence[float], downwards: bool) -> list[Frame]:
    length = (frame.height_mm if downwards else frame.width_mm) - GUTTER_MM * (len(weights) - 1)
    frames, start = [], 0.0
    for weight in weights:
        size = length * weight / sum(weights)
        if downwards:
            frames.append(Frame(frame.x_mm, frame.y_mm + start, frame.width_mm, size))
        else:
            frames.append(Frame(frame.x_mm + start, frame.y_mm, size, frame.height_mm))
        start += size + GUTTER_MM
    return frames


def arrangements(
    areas: Sequence[Frame], least_widths_mm: Sequence[float], most: int
) -> list[Arrangement]:
    """Return arrangements of these panels, first those whose frames have the likeliest shapes."""
    count = len(least_widths_mm)

    def unlikely(arrangement: Arrangement) -> float:
        return sum(
            100 / max(frame.height_mm - 25, 1) + (1.3 * least / frame.width_mm) ** 3
            for frame, least in zip(arrangement.frames(), least_widths_mm, strict=True)
        )

    chosen = []
    for elbow_mm in _ELBOWS_MM[:count]:
        weights = tuple(least + elbow_mm for least in least_widths_mm)
        found = []
        for area, cuts in itertools.product(areas, itertools.product((0, 1), repeat=count - 1)):
            ends = [0, *(index for index, cut in enumerate(cuts, 1) if cut), count]
            groups = tuple(end - start for start, end in itertools.pairwise(ends))
            found.append(Arrangement(area, groups, True, weights))
            if 1 < len(groups) < count:  # any other set of columns is also a set of rows
                found.append(Arrangement(area, groups, False, weights))
        chosen += sorted(found, key=unlikely)[:most]
    return chosen
