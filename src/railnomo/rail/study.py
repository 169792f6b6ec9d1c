"""Every figure that a handout reports on one line."""

import math
from dataclasses import dataclass
from itertools import product

from railnomo.rail.capacity import Capacity, line_capacity
from railnomo.rail.envelope import Band, critical_bands
from railnomo.rail.limits import SPEED_KMH
from railnomo.rail.line import Line
from railnomo.rail.models import PUBLISHED_SPEEDS_KMH, PaperComparison, compare_models
from railnomo.rail.splitting import Split, halve_block, split_critical_block
from railnomo.rail.train import Train


@dataclass(frozen=True)
class Settings:
    leader_kmh: float = 60.0
    follower_kmh: float = 100.0
    train_m: float = 400.0
    fixed_min: float = 1.5
    hours: float = 24.0
    efficiency: float = 1.0


@dataclass(frozen=True)
class Case:
    """One train behind another."""

    paper: PaperComparison
    split: Split
    """Its ``before`` is the headway as the line stands."""


@dataclass(frozen=True)
class Traffic:
    """Trains of one speed, or of two in turn."""

    speeds_kmh: tuple[float, float]
    capacity: Capacity
    halved_blocks: tuple[int, ...]
    """The critical block of each of its headways."""
    halved: Capacity
    """With those blocks halved."""


@dataclass(frozen=True)
class Study:
    line: Line
    settings: Settings
    slow_kmh: float
    fast_kmh: float
    bands: tuple[Band, ...]
    cases: tuple[Case, ...]
    """Both slow, both fast, the fast train leading, and the slow train leading."""
    traffics: tuple[Traffic, ...]
    """All slow, all fast, and alternating."""
    table: tuple[tuple[PaperComparison, ...], ...]
    """A row for each leader's speed and a column for each follower's."""
    survey: tuple[PaperComparison, ...]
    """Every pair of speeds over the table's range, in steps half as large."""

    @property
    def asked(self) -> Case:
        """The case of the settings' own leader and follower."""
        pair = self.settings.leader_kmh, self.settings.follower_kmh
        return next(
            case for case in self.cases if (case.paper.leader_kmh, case.paper.follower_kmh) == pair
        )


def study_line(line: Line, settings: Settings) -> Study:
    """Work out headway, capacity and the gain from splitting, for a slow and a fast train.

    Where the two speeds are equal, a second one is chosen so that there is something to compare.
    """
    SPEED_KMH.check(leader_kmh=settings.leader_kmh, follower_kmh=settings.follower_kmh)
    slow, fast = sorted((settings.leader_kmh, settings.follower_kmh))
    if slow == fast:
        other = 1.25 * fast if 1.3 * fast <= SPEED_KMH.most else 0.8 * fast
        slow, fast = sorted((fast, float(f"{other:.2g}")))
    train = settings.train_m, settings.fixed_min
    pairs = [(slow, slow), (fast, fast), (fast, slow), (slow, fast)]
    cases = tuple(
        Case(paper, split_critical_block(line, *pair, *train))
        for pair, paper in zip(pairs, compare_models(line, pairs, *train), strict=True)
    )
    surveyed = _speeds_around(slow, fast)
    speeds = sorted({*surveyed[::2], slow, fast})
    cells = compare_models(line, product(speeds, speeds), *train)
    alternating = (fast, slow) if settings.leader_kmh > settings.follower_kmh else (slow, fast)
    return Study(
        line,
        settings,
        slow,
        fast,
        critical_bands(line),
        cases,
        traffics=tuple(_traffic(line, speeds, settings) for speeds in (*pairs[:2], alternating)),
        table=tuple(cells[at : at + len(speeds)] for at in range(0, len(cells), len(speeds))),
        survey=compare_models(line, product(surveyed, surveyed), *train),
    )


def _speeds_around(slow_kmh: float, fast_kmh: float) -> list[float]:
    """Return 21 evenly spaced speeds: the paper's, if they cover these two."""
    if PUBLISHED_SPEEDS_KMH[0] <= slow_kmh and fast_kmh <= PUBLISHED_SPEEDS_KMH[-1]:
        return list(PUBLISHED_SPEEDS_KMH)
    step = next(
        kmh for kmh in (1, 2, 5, 10, 20, 50, 100, 200) if 10 * kmh >= fast_kmh - 0.6 * slow_kmh
    )
    first = max(math.floor(0.8 * slow_kmh / step), 1)
    speeds = (step * (first + half / 2) for half in range(21))
    return [kmh for kmh in speeds if kmh <= SPEED_KMH.most]


def _traffic(line: Line, speeds_kmh: tuple[float, float], settings: Settings) -> Traffic:
    def capacity_of(line: Line) -> Capacity:
        first, second = (Train("", kmh, settings.train_m) for kmh in speeds_kmh)
        return line_capacity(
            line, first, second, settings.fixed_min, settings.hours, settings.efficiency
        )

    capacity = capacity_of(line)
    blocks = sorted({capacity.headway.critical_block, capacity.next_headway.critical_block})
    halved = line
    for block in reversed(blocks):  # from the far end, so that the numbers stay true
        halved = halve_block(halved, block)
    return Traffic(speeds_kmh, capacity, tuple(blocks), capacity_of(halved))
