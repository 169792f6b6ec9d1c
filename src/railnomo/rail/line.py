"""A railway line: its stations, and the blocks between them."""

from dataclasses import dataclass, field
from itertools import pairwise

# A limit in mph and the same speed typed in whole km/h differ by less than this.
_SAME_SPEED_KMH = 0.5


@dataclass(frozen=True)
class Line:
    """Stations in running order. Block ``k``, counted from 1, ends at station ``k``.

    ``posts_km`` are distances from the first station: they start at 0 and rise strictly. The
    later fields hold what else the line's file says, and take no part in comparing lines.
    """

    name: str
    stations: tuple[str, ...]
    posts_km: tuple[float, ...]
    own_posts_km: tuple[float, ...] = field(default=(), compare=False)
    """The stations' posts as the railway numbers them, which may fall. Empty means ``posts_km``."""
    limits_kmh: tuple[float | None, ...] = field(default=(), compare=False)
    """Each block's speed limit, or None where it has none. Empty if no block has one."""
    gradients_permille: tuple[float | None, ...] = field(default=(), compare=False)
    """Each block's gradient likewise, positive uphill in the running direction."""
    is_reversed: bool = field(default=False, compare=False, kw_only=True)
    """Whether it runs against the order of its file."""
    stations_beyond: tuple[str, ...] = field(default=(), compare=False, repr=False, kw_only=True)
    """The file's other stations, where this line is only a stretch of it."""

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

    def own_km(self, distance_km: float) -> float:
        """Return the line's own post at a distance from the first station."""
        origin_km, direction = self._numbering
        return round(origin_km + direction * distance_km, 9) + 0.0

    def distance_km(self, own_km: float) -> float:
        """Return the distance from the first station of an own post, which may be off the line."""
        origin_km, direction = self._numbering
        return round(direction * (own_km - origin_km), 9) + 0.0

    @property
    def _numbering(self) -> tuple[float, int]:
        """The first station's own post, and 1 if the posts rise or -1 if they fall."""
        posts = self.own_posts_km or self.posts_km
        return posts[0], 1 if posts[-1] > posts[0] else -1


def speed_limit_warning(line: Line, *speeds_kmh: float) -> str | None:
    """Warn if trains that are taken to hold these speeds would break the line's own limits."""
    fastest_kmh = max(speeds_kmh)
    slower = [
        (limit_kmh, number)
        for number, limit_kmh in enumerate(line.limits_kmh, 1)
        if limit_kmh is not None and limit_kmh < fastest_kmh - _SAME_SPEED_KMH
    ]
    if not slower:
        return None
    lowest_kmh, number = min(slower)
    return (
        f"Warning: the line file's speed limit is below {fastest_kmh:g} km/h in {len(slower):,} of "
        f"{len(line.limits_kmh):,} blocks, down to {lowest_kmh:.4g} km/h in block {number} "
        f"({line.block_name(number)}). These figures take no account of limits, so the true "
        "headway may be longer."
    )
