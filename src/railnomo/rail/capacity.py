"""Capacity of one track in one direction, by the methods in Sangphong et al. 2017."""

import math
from dataclasses import dataclass

from railnomo.rail.headway import NOISE_MIN, Headway, minimum_headway
from railnomo.rail.limits import EFFICIENCY, HOURS, SPEED_KMH
from railnomo.rail.line import Line
from railnomo.rail.train import Train


@dataclass(frozen=True)
class Capacity:
    """Trains in a period when two types alternate; one type is the case of two alike."""

    headway: Headway
    """From the first type to the second."""
    next_headway: Headway
    """From the second type back to the first."""
    uic: float
    finishing: float
    whole_trains: int
    scott: float
    scott_kmh: float


def uic_trains(
    headway_min: float, next_headway_min: float, period_min: float, efficiency: float
) -> float:
    """Return the period over the mean headway (UIC Code 406; the paper's eq. 2).

    >>> round(uic_trains(23.778, 5.052, 1440, 1), 2)
    99.9
    """
    return efficiency * period_min / ((headway_min + next_headway_min) / 2)


def scott_trains(
    block_km: float, speed_kmh: float, fixed_min: float, period_min: float, efficiency: float
) -> float:
    """Return Scott's formula (the paper's eq. 1), which leaves out the train's length."""
    return efficiency * period_min / (60 * block_km / speed_kmh + fixed_min)


def line_capacity(
    line: Line,
    first: Train,
    second: Train,
    fixed_min: float = 1.5,
    hours: float = 24.0,
    efficiency: float = 1.0,
    slowest_kmh: float | None = None,
) -> Capacity:
    """Return the trains in ``hours`` by each method, with ``first`` leaving at the start.

    ``efficiency`` scales UIC and Scott; eq. 8 and the count of whole trains have no such factor.
    Scott takes ``slowest_kmh``, or else the slower of the two trains.
    """
    HOURS.check(hours=hours)
    EFFICIENCY.check(efficiency=efficiency)
    out = minimum_headway(line, first.speed_kmh, second.speed_kmh, first.length_m, fixed_min)
    back = minimum_headway(line, second.speed_kmh, first.speed_kmh, second.length_m, fixed_min)
    if slowest_kmh is None:
        slowest_kmh = min(first.speed_kmh, second.speed_kmh)
    SPEED_KMH.check(slowest_kmh=slowest_kmh)

    period_min, cycle_min = 60 * hours, out.headway_min + back.headway_min
    # What is left of the period when the first train of each type has arrived.
    spare_min = (
        period_min - 60 * line.length_km / first.speed_kmh,
        period_min - 60 * line.length_km / second.speed_kmh - out.headway_min,
    )
    return Capacity(
        headway=out,
        next_headway=back,
        uic=uic_trains(out.headway_min, back.headway_min, period_min, efficiency),
        # As printed, eq. 8 goes negative in a period that no train can finish in.
        finishing=sum(max(spare, 0) for spare in spare_min) / cycle_min,
        whole_trains=sum(
            max(math.floor((spare + NOISE_MIN) / cycle_min) + 1, 0) for spare in spare_min
        ),
        scott=scott_trains(max(line.blocks_km), slowest_kmh, fixed_min, period_min, efficiency),
        scott_kmh=slowest_kmh,
    )
