"""How much of a period a sequence of trains occupies when pushed together (UIC Code 406)."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from railnomo.errors import InputError
from railnomo.rail.envelope import critical_bands, headway_from_bands
from railnomo.rail.limits import HOURS, SPEED_KMH, TIME_MIN, TRAIN_M
from railnomo.rail.line import Line
from railnomo.rail.train import Train

MOST_KINDS = 300


@dataclass(frozen=True)
class Kind:
    """The trains of one speed and length, which are alike whatever their names."""

    names: tuple[str, ...]
    speed_kmh: float
    length_m: float
    count: int


@dataclass(frozen=True)
class Compression:
    """Each time includes the headway from the last train back to the first, so it can repeat."""

    kinds: tuple[Kind, ...]
    matrix_min: tuple[tuple[float, ...], ...]
    """``matrix_min[i][j]`` is the headway of kind ``j`` behind kind ``i``."""
    period_min: float
    compressed_min: float
    grouped_min: float
    grouped_order: tuple[int, ...]
    """The order of the groups that takes least time, as indexes into ``kinds``."""

    @property
    def compressed_share(self) -> float:
        return self.compressed_min / self.period_min

    @property
    def grouped_share(self) -> float:
        return self.grouped_min / self.period_min


def compress(
    line: Line, trains: Sequence[Train], fixed_min: float = 1.5, hours: float = 24.0
) -> Compression:
    """Run the trains at minimum headways: in the order given, and with like trains together."""
    TIME_MIN.check(fixed_min=fixed_min)
    HOURS.check(hours=hours)
    kinds = _kinds(trains)
    bands = critical_bands(line)
    matrix = tuple(
        tuple(
            headway_from_bands(bands, ahead.speed_kmh, behind.speed_kmh, ahead.length_m, fixed_min)[
                0
            ]
            for behind in kinds
        )
        for ahead in kinds
    )

    def cycle_min(order: Sequence[int]) -> float:
        return sum(matrix[order[place - 1]][kind] for place, kind in enumerate(order))

    index = {(kind.speed_kmh, kind.length_m): i for i, kind in enumerate(kinds)}
    fastest_first = sorted(range(len(kinds)), key=lambda i: -kinds[i].speed_kmh)
    groups = _best_order(matrix, fastest_first)
    return Compression(
        kinds,
        matrix,
        period_min=60 * hours,
        compressed_min=cycle_min([index[train.speed_kmh, train.length_m] for train in trains]),
        grouped_min=cycle_min([i for i in groups for _ in range(kinds[i].count)]),
        grouped_order=groups,
    )


def _kinds(trains: Sequence[Train]) -> tuple[Kind, ...]:
    names: dict[tuple[float, float], Counter[str]] = {}
    for train in trains:
        SPEED_KMH.check(**{f"The speed of '{train.name}'": train.speed_kmh})
        TRAIN_M.check(**{f"The length of '{train.name}'": train.length_m})
        names.setdefault((train.speed_kmh, train.length_m), Counter())[train.name] += 1
    if not names:
        raise InputError("There are no trains. List at least one, with its speed and length.")
    if len(names) > MOST_KINDS:
        raise InputError(
            f"The trains are of {len(names):,} different speeds and lengths, and the headway "
            f"matrix holds {MOST_KINDS}. Give similar trains the same speed and length."
        )
    return tuple(Kind(tuple(seen), *key, seen.total()) for key, seen in names.items())


def _best_order(matrix: Sequence[Sequence[float]], ranked: Sequence[int]) -> tuple[int, ...]:
    """Return the cyclic order of the kinds whose changes of kind take least time.

    Ranked by speed, headways form a Monge matrix, so some best cycle runs from the fastest kind to
    the slowest and back without turning in between. Such a cycle grows from a chain by adding each
    kind in turn at one end or the other, and only the best chain with given ends need be kept.
    """
    chains: list[tuple[float, tuple[int, ...]]] = [(0.0, (ranked[0],))]
    for kind in ranked[1:]:
        grown = [(cost + matrix[chain[-1]][kind], (*chain, kind)) for cost, chain in chains]
        grown += [(cost + matrix[kind][chain[0]], (kind, *chain)) for cost, chain in chains]
        best: dict[tuple[int, int], tuple[float, tuple[int, ...]]] = {}
        for cost, chain in grown:
            ends = chain[0], chain[-1]
            if ends not in best or cost < best[ends][0]:
                best[ends] = cost, chain
        chains = list(best.values())
    _, cycle = min(chains, key=lambda ended: ended[0] + matrix[ended[1][-1]][ended[1][0]])
    start = cycle.index(ranked[0])
    return cycle[start:] + cycle[:start]
