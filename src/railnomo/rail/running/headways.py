"""The headways of a service's trains: of one pair, of every pair, and round its cycle."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import permutations

from railnomo.rail.headway import NOISE_MIN, Headway, headway_between, headway_from_times
from railnomo.rail.limits import EFFICIENCY, HOURS
from railnomo.rail.models import PaperComparison, compare_models
from railnomo.rail.running.blocking import (
    BlockParts,
    Passage,
    block_parts,
    entries_m,
    signal_places_m,
)
from railnomo.rail.running.service import Service, ServiceTrain

PAPERS_FIXED_MIN = 1.5
"""The fixed time of Sangphong et al. (2018), for the constant-speed figure."""
MOST_PERMUTED = 8
"""With more kinds than this in a cycle, trying every order of their groups takes too long."""


@dataclass(frozen=True)
class ServiceHeadway(Headway):
    """The headway of two trains that run as their service says, between their times zero."""

    leader: ServiceTrain
    follower: ServiceTrain
    parts_s: BlockParts
    """Of the critical block. They add up to the headway."""
    constant_speed: PaperComparison
    """The same trains at their top speeds, as the published method takes them."""
    constant_fixed_min: float
    """The fixed time of ``constant_speed``: the papers', with any buffer."""
    passages: tuple[Passage, Passage] = field(repr=False, compare=False)

    @property
    def missed_min(self) -> float:
        """How much longer this is than the constant-speed headway; negative if it is shorter."""
        return self.headway_min - self.constant_speed.exact_min


def pair_headway(
    service: Service, trains: tuple[ServiceTrain, ServiceTrain], passages: tuple[Passage, Passage]
) -> ServiceHeadway:
    (leader, follower), line = trains, service.line
    headway, signals_m = headway_between(line, *passages), signal_places_m(line)
    block = headway.critical_block
    fixed_min = PAPERS_FIXED_MIN + service.signalling.buffer_s / 60
    speeds_kmh = leader.speed_kmh, follower.speed_kmh
    return ServiceHeadway(
        headway.headway_min,
        block,
        headway.blocks_min,
        leader,
        follower,
        block_parts(*passages, *entries_m(signals_m)[block - 1], signals_m[block]),
        compare_models(line, [speeds_kmh], leader.length_m, fixed_min)[0],
        fixed_min,
        passages,
    )


@dataclass(frozen=True)
class ServiceCapacity:
    """The headway of every pair of a service's trains, and its cycle pushed together."""

    trains: tuple[str, ...]
    matrix_min: tuple[tuple[float, ...], ...]
    """``matrix_min[i][j]`` is the headway of ``trains[j]`` behind ``trains[i]``."""
    critical_blocks: tuple[tuple[int, ...], ...]
    order: tuple[str, ...]
    compressed_min: float
    """One cycle of ``order``, with the headway from its last train back to its first."""
    grouped_order: tuple[str, ...]
    """The kinds of the cycle, in the best order of their groups."""
    grouped_min: float
    """The same trains, with each kind run as one group."""
    period_min: float
    efficiency: float

    def headway_min(self, leader: str, follower: str) -> float:
        return self.matrix_min[self.trains.index(leader)][self.trains.index(follower)]

    def trains_in_period(self, cycle_min: float, trains: int) -> float:
        """Return the usable period over the mean headway (UIC Code 406)."""
        return self.efficiency * self.period_min * trains / cycle_min

    @property
    def uic(self) -> float:
        """Trains in the period, in the order given."""
        return self.trains_in_period(self.compressed_min, len(self.order))

    @property
    def grouped_uic(self) -> float:
        return self.trains_in_period(self.grouped_min, len(self.order))


def cycle_pairs(order: Sequence[str]) -> list[tuple[str, str]]:
    """Return each train of a repeating pattern with the one that follows it."""
    return list(zip(order, (*order[1:], order[0]), strict=True))


def cycle_capacity(
    service: Service, passages: Mapping[str, Passage], hours: float, efficiency: float
) -> ServiceCapacity:
    """No train overtakes, so each need only keep its headway behind the one just ahead."""
    HOURS.check(hours=hours)
    EFFICIENCY.check(efficiency=efficiency)
    names, signals_m = tuple(service.trains), signal_places_m(service.line)
    freed_s = {name: passages[name].freed_s(signals_m) for name in names}
    taken_s = {name: passages[name].taken_s(signals_m) for name in names}
    minutes, blocks = {}, {}
    for ahead in names:
        for behind in names:
            headway = headway_from_times(freed_s[ahead], taken_s[behind])
            minutes[ahead, behind], blocks[ahead, behind] = (
                headway.headway_min,
                headway.critical_block,
            )

    def cycle_min(order: Sequence[str]) -> float:
        return sum(minutes[pair] for pair in cycle_pairs(order))

    counts = Counter(service.order)
    groups = tuple(counts)
    if len(groups) <= MOST_PERMUTED:
        for others in permutations(groups[1:]):
            if cycle_min((groups[0], *others)) < cycle_min(groups) - NOISE_MIN:
                groups = (groups[0], *others)
    return ServiceCapacity(
        names,
        tuple(tuple(minutes[ahead, behind] for behind in names) for ahead in names),
        tuple(tuple(blocks[ahead, behind] for behind in names) for ahead in names),
        service.order,
        cycle_min(service.order),
        groups,
        cycle_min([name for name in groups for _ in range(counts[name])]),
        60 * hours,
        efficiency,
    )
