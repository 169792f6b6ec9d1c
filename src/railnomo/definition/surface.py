"""The function ``headway(leader_kmh, follower_kmh)`` of a definition that has a ``service``."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from railnomo.rail.running.pair import TrainPair

Floats = NDArray[np.float64]

FUNCTION = "headway"
MOST_SHORT_MIN, MOST_SHARE = 0.1, 0.02
"""How far its chart may read from it. It has creases, where no contours could hold 0.05 mm."""
# Pairs of speeds are worked in batches of this many headways, to bound the memory on a long line.
_BATCH = 500_000


@dataclass(frozen=True, eq=False)
class Surface:
    pair: "TrainPair | None"
    """None until the chart is fitted to a service."""

    def __call__(self, leader_kmh: Floats, follower_kmh: Floats) -> Floats:
        shape = np.broadcast(leader_kmh, follower_kmh).shape
        if self.pair is None or 0 in shape:
            return np.full(shape, np.nan)
        most = [asked.max(axis=1) for asked in self.asked_min(leader_kmh, follower_kmh)]
        return np.concatenate(most).reshape(shape)

    def asked_min(self, leader_kmh: Floats, follower_kmh: Floats) -> Iterator[Floats]:
        """Yield, in batches, a row for each pair of speeds of what each block asks."""
        assert self.pair
        ahead, behind = (part.ravel() for part in np.broadcast_arrays(leader_kmh, follower_kmh))
        count = len(ahead) * len(self.pair.service.line.posts_km) // _BATCH + 1
        for batch in zip(np.array_split(ahead, count), np.array_split(behind, count), strict=True):
            yield self.pair.asked_min(*batch)

    def band(self, block: int) -> str | None:
        """Name a block, counted from 1, as the route chart does, if the line has it."""
        assert self.pair
        line = self.pair.service.line
        return f"{block}: {line.block_name(block)}" if 0 < block < len(line.stations) else None


def allowance(exact_min: Floats, error_min: Floats) -> Floats:
    """Return how far a reading may lie from a headway, on the side that it errs to."""
    share = MOST_SHARE * np.abs(exact_min)
    return np.where(error_min < 0, np.minimum(share, MOST_SHORT_MIN), share)
