"""A railway line: its stations, and the blocks between them."""

from dataclasses import dataclass
from itertools import pairwise


@dataclass(frozen=True)
class Line:
    """Stations in running order. Block ``k``, counted from 1, ends at station ``k``.

    ``posts_km`` are distances from the first station: they start at 0 and rise strictly.
    """

    name: str
    stations: tuple[str, ...]
    posts_km: tuple[float, ...]

    @property
    def blocks_km(self) -> tuple[float, ...]:
        """The length of each block, to the micrometre so that equal blocks compare equal."""
        return tuple(round(end - start, 9) for start, end in pairwise(self.posts_km))

    @property
    def length_km(self) -> float:
        return self.posts_km[-1]

    def block_name(self, number: int) -> str:
        """Name block ``number``, counted from 1, by its two stations."""
        return f"{self.stations[number - 1]} – {self.stations[number]}"
