"""Where a panel's scales fall, for many choices of its rails at once.

It foretells what PyNomo will construct from the same choices, a thousand times faster. Points are
complex numbers, ``x + iy`` in mm from the page's top left corner, with one row for each choice.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from railnomo.chart.layout.arrangement import Arrangement, Strip
from railnomo.definition.expression import Array

Points = NDArray[np.complex128]

MOST_TAPER = 0.6
# A slighter taper than this would look like a slip of the pen.
LEAST_TAPER = 0.12


@dataclass(frozen=True)
class Frame:
    x_mm: float
    y_mm: float
    width_mm: float
    height_mm: float

    @property
    def box(self) -> tuple[float, float, float, float]:
        """Left, top, right, bottom."""
        return self.x_mm, self.y_mm, self.x_mm + self.width_mm, self.y_mm + self.height_mm


@dataclass(frozen=True)
class Rail:
    """An upright scale before any taper: its points are at ``y = zero + rate * spacing``."""

    x_mm: Array
    zero_mm: Array
    rate_mm: Array


def rail_between(
    arrangement: Arrangement, key: str, ends: Array, x_mm: Array, top_mm: Array, foot_mm: Array
) -> Rail:
    """``ends`` are the least and the greatest spacing on the scale."""
    span = float(ends[1] - ends[0]) or 1.0
    rate = arrangement.rising[key] * (top_mm - foot_mm) / span
    return Rail(x_mm, (top_mm + foot_mm) / 2 - rate * float(ends.mean()), rate)


@dataclass(frozen=True)
class Placement:
    rails: Mapping[str, Rail]
    centre: Points
    half_height_mm: float
    taper: Array | None
    """From -1 to 1. Above 0 the panel narrows towards its foot, and its scales spread at the top.

    It is a projective map, so ruler lines stay straight. It gives the small values of an even
    scale more room, much as a logarithm would."""

    def on_rail(self, key: str, spacing: Array) -> Points:
        rail = self.rails[key]
        return np.asarray(rail.x_mm + 1j * (rail.zero_mm + rail.rate_mm * spacing))

    def in_middle(self, strip: Strip, equation: tuple[Array, Array, Array]) -> Points:
        """Return the points that all the rulers of each ``ruler_equation`` pass through."""
        left, right = self.rails[strip.left], self.rails[strip.right]
        first, second = equation[0] / left.rate_mm, equation[1] / right.rate_mm
        found = first * (left.x_mm + 1j * left.zero_mm) + second * (right.x_mm + 1j * right.zero_mm)
        return np.asarray((found + 1j * equation[2]) / (first + second))

    def narrowing(self, points: Points) -> Array | float:
        """Return what the taper multiplies widths by, at the height of these points."""
        if self.taper is None:
            return 1.0
        down = (points.imag - self.centre.imag) / self.half_height_mm
        widest = 1 - np.hypot(self.taper, 0.02)  # 1 - |taper|, without the corner at 0
        return np.asarray(widest / np.maximum(1 + self.taper * down, 0.05))

    def tapered(self, points: Points) -> Points:
        if self.taper is None:
            return points
        offset = points - self.centre
        down = offset.imag / self.half_height_mm
        moved = (down + self.taper) / np.maximum(1 + self.taper * down, 0.05)
        across = offset.real * self.narrowing(points)
        return np.asarray(self.centre + across + 1j * self.half_height_mm * moved)
