"""A type of train."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Train:
    """A train that keeps one speed over the whole line."""

    name: str
    speed_kmh: float
    length_m: float
