"""The published choice of model (Sangphong et al. 2018), set against the exact headway.

Each model evaluates one block, so it can equal the exact headway or fall short of it, but can
never exceed it.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from railnomo.rail.envelope import critical_bands, headway_from_bands
from railnomo.rail.headway import NOISE_MIN, block_headway_min
from railnomo.rail.limits import SPEED_KMH, TIME_MIN, TRAIN_M
from railnomo.rail.line import Line

Model = Literal["model1", "model2", "model3"]

MODEL_NAMES: dict[Model, str] = {
    "model1": "Model 1, the longest block",
    "model2": "Model 2, the first block",
    "model3": "Model 3, the last block",
}
CROSS_CHECK_RATIO = 2.5
"""The paper asks for Model 1 as well only where one block is over this many times another."""

PUBLISHED_SPEEDS_KMH = tuple(range(50, 151, 5))


@dataclass(frozen=True)
class PaperComparison:
    """For one pair of speeds: the exact headway, the paper's chosen model, and its cross-check."""

    leader_kmh: float
    follower_kmh: float
    exact_min: float
    critical_block: int
    model: Model
    model_block: int
    model_min: float
    longest_block: int
    cross_check_min: float
    """Model 1 at these speeds."""

    @property
    def short_min(self) -> float:
        """How far the chosen model falls short; zero where it is right."""
        return self._shortfall(self.model_min)

    @property
    def short_with_cross_check_min(self) -> float:
        """How far the larger of the chosen model and Model 1 falls short."""
        return self._shortfall(max(self.model_min, self.cross_check_min))

    def _shortfall(self, headway_min: float) -> float:
        return self.exact_min - headway_min if self.exact_min - headway_min > NOISE_MIN else 0.0


def cross_check_is_asked(line: Line) -> bool:
    """Say whether the paper would have a planner try Model 1 as well on this line."""
    blocks_km = line.blocks_km
    return max(blocks_km) > CROSS_CHECK_RATIO * min(blocks_km)


def compare_models(
    line: Line, pairs_kmh: Iterable[tuple[float, float]], train_m: float, fixed_min: float
) -> tuple[PaperComparison, ...]:
    """Compare the paper's rule with the exact headway at each (leader, follower) pair of speeds."""
    TRAIN_M.check(train_m=train_m)
    TIME_MIN.check(fixed_min=fixed_min)
    bands, blocks_km, posts = critical_bands(line), line.blocks_km, line.posts_km
    longest_km = max(blocks_km)
    longest = [k for k, length_km in enumerate(blocks_km, 1) if length_km == longest_km]

    def compare(leader_kmh: float, follower_kmh: float) -> PaperComparison:
        SPEED_KMH.check(leader_kmh=leader_kmh, follower_kmh=follower_kmh)
        running = (leader_kmh, follower_kmh, train_m, fixed_min)
        # Of several longest blocks, the paper is given the one that serves it best.
        checked = longest[-1] if leader_kmh < follower_kmh else longest[0]
        model: Model
        if leader_kmh == follower_kmh:
            model, block = "model1", checked
        elif leader_kmh > follower_kmh:
            model, block = "model2", 1
        else:
            model, block = "model3", len(blocks_km)
        return PaperComparison(
            leader_kmh,
            follower_kmh,
            *headway_from_bands(bands, *running),
            model=model,
            model_block=block,
            model_min=block_headway_min(posts[block - 1], posts[block], *running),
            longest_block=checked,
            cross_check_min=block_headway_min(posts[checked - 1], posts[checked], *running),
        )

    return tuple(compare(*pair) for pair in pairs_kmh)
