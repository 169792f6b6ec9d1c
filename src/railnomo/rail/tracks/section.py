"""A section between two stations, and the two types of train that use it."""

from dataclasses import dataclass

from railnomo.rail.limits import CYCLE_MIN, LENGTH_KM, SPEED_KMH, TIME_MIN, TRAIN_M


@dataclass(frozen=True)
class Stream:
    """The trains of one type."""

    train: int
    """1 or 2."""
    running_min: float
    headway_min: float


@dataclass(frozen=True)
class Section:
    """Train 1 has priority where trains meet. The defaults are the paper's case."""

    length_km: float = 47.0
    speed1_kmh: float = 90.0
    speed2_kmh: float = 55.0
    train1_m: float = 498.0
    train2_m: float = 528.0
    wait_min: float = 12.0
    block_km: float = 1.0
    max_cycle_min: float = 120.0

    def __post_init__(self) -> None:
        LENGTH_KM.check(length_km=self.length_km, block_km=self.block_km)
        SPEED_KMH.check(speed1_kmh=self.speed1_kmh, speed2_kmh=self.speed2_kmh)
        TRAIN_M.check(train1_m=self.train1_m, train2_m=self.train2_m)
        TIME_MIN.check(wait_min=self.wait_min)
        CYCLE_MIN.check(max_cycle_min=self.max_cycle_min)

    def stream(self, train: int) -> Stream:
        """Return train 1 or 2 with its headway, ``H = w + 60 (B + l) / v`` (the paper's eq. 2).

        >>> round(Section().stream(1).headway_min, 4)
        12.9987
        """
        speed_kmh = self.speed1_kmh if train == 1 else self.speed2_kmh
        train_m = self.train1_m if train == 1 else self.train2_m
        return Stream(
            train,
            running_min=60 * self.length_km / speed_kmh,
            headway_min=self.wait_min + 60 * (self.block_km + train_m / 1000) / speed_kmh,
        )
