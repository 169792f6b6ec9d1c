"""The values that the railway methods accept.

The limits are far wider than any railway. They refuse a slip of unit or sign, and keep every
result finite and every timetable countable.
"""

from dataclasses import dataclass

from railnomo.errors import InputError


@dataclass(frozen=True)
class Limit:
    least: float
    most: float
    unit: str

    def complaint(self, value: float) -> str | None:
        """Say what is wrong with a value, if anything is. NaN is outside every limit."""
        if self.least <= value <= self.most:
            return None
        span = f"{self.least:,.12g} to {self.most:,.12g} {self.unit}".rstrip()
        return f"{value} is out of range. Give a number from {span}."

    def check(self, **values: float) -> None:
        """Refuse the first value outside the limit, calling it by its keyword."""
        for name, value in values.items():
            if complaint := self.complaint(value):
                raise InputError(f"{name}: {complaint}")


SPEED_KMH = Limit(0.1, 2_000, "km/h")
TRAIN_M = Limit(0.1, 100_000, "m")
TIME_MIN = Limit(0, 10_080, "min")
LENGTH_KM = Limit(0.001, 100_000, "km")
HOURS = Limit(0.01, 8_784, "h")
EFFICIENCY = Limit(0.01, 1, "")
CYCLE_MIN = Limit(0.01, 1_000_000_000, "min")
TARGET_MIN = Limit(0.01, 10_080, "min")
