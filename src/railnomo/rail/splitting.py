"""What shorter blocks would gain."""

from dataclasses import dataclass

from railnomo.rail.headway import NOISE_MIN, Headway, block_headway_min, minimum_headway
from railnomo.rail.line import Line


@dataclass(frozen=True)
class Split:
    """The effect of one more signal, in the middle of the critical block."""

    before: Headway
    signal_km: float
    after_min: float
    then_critical: int
    """The block that limits the headway afterwards, numbered as it was before the split."""

    @property
    def gain_min(self) -> float:
        gain_min = self.before.headway_min - self.after_min
        return gain_min if gain_min > NOISE_MIN else 0.0


def halve_block(line: Line, block: int) -> Line:
    """Return the line with a signal in the middle of ``block``, counted from 1."""
    middle_km = (line.posts_km[block - 1] + line.posts_km[block]) / 2
    return Line(
        line.name,
        (*line.stations[:block], "new signal", *line.stations[block:]),
        (*line.posts_km[:block], middle_km, *line.posts_km[block:]),
    )


def split_critical_block(
    line: Line, leader_kmh: float, follower_kmh: float, train_m: float, fixed_min: float
) -> Split:
    """Halve the critical block. The gain stops where another block takes over."""
    before = minimum_headway(line, leader_kmh, follower_kmh, train_m, fixed_min)
    block = before.critical_block
    halved = halve_block(line, block)
    after = minimum_headway(halved, leader_kmh, follower_kmh, train_m, fixed_min)
    then_critical = after.critical_block - (after.critical_block > block)
    return Split(before, halved.posts_km[block], after.headway_min, then_critical)


def equal_blocks_headway_min(
    length_km: float,
    block_km: float,
    leader_kmh: float,
    follower_kmh: float,
    train_m: float,
    fixed_min: float,
) -> float:
    """Return the headway on equal blocks, where the first or the last is critical.

    These are eq. 4 and 5 of Sangphong et al. 2017.
    """
    return max(
        block_headway_min(start, start + block_km, leader_kmh, follower_kmh, train_m, fixed_min)
        for start in (0.0, length_km - block_km)
    )
