"""Plain geometry that sheets, diagrams and the handout share."""

import math

from railnomo.draw.figure import Point


def circle(centre: Point, radius_mm: float) -> tuple[Point, ...]:
    """Return a closed ring of points, close enough together to print as a circle."""
    count = 12 + round(12 * radius_mm)
    angles = (math.tau * index / count for index in range(count + 1))
    return tuple(
        (centre[0] + radius_mm * math.cos(angle), centre[1] + radius_mm * math.sin(angle))
        for angle in angles
    )


def rectangle(left: float, top: float, right: float, bottom: float) -> tuple[Point, ...]:
    """Return a box's outline. It runs past its start so that every corner is mitred."""
    return (left, top), (right, top), (right, bottom), (left, bottom), (left, top), (right, top)


def spread(wanted_mm: list[float], pitch_mm: float, low_mm: float, high_mm: float) -> list[float]:
    """Move rising positions as little as will put them a pitch apart, within a range."""
    # With each position's share of the pitches taken off, they need only be put in order.
    pools: list[tuple[float, int]] = []
    for index, wanted in enumerate(wanted_mm):
        total, count = wanted - index * pitch_mm, 1
        while pools and pools[-1][0] / pools[-1][1] > total / count:
            earlier = pools.pop()
            total, count = total + earlier[0], count + earlier[1]
        pools.append((total, count))
    highest_mm = high_mm - (len(wanted_mm) - 1) * pitch_mm
    levels = [max(min(total / n, highest_mm), low_mm) for total, n in pools for _ in range(n)]
    return [level + index * pitch_mm for index, level in enumerate(levels)]
