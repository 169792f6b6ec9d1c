"""Every figure that a handout reports on a service."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from railnomo.rail.envelope import critical_bands, headway_from_bands
from railnomo.rail.running.blocking import Passage
from railnomo.rail.running.headways import (
    ServiceCapacity,
    ServiceHeadway,
    cycle_capacity,
    cycle_pairs,
    pair_headway,
)
from railnomo.rail.running.journey import Journey, line_journey
from railnomo.rail.running.service import Service
from railnomo.rail.signals.best import BestSignal, SignalTrial
from railnomo.rail.signals.spacing import PassagePair

MOST_SHOWN = 6
"""Kinds of train that fit across a page's tables."""
_MOST_CASES = 4
Pair = tuple[str, str]
"""The names of a leader and its follower."""


@dataclass(frozen=True)
class PairCase:
    """One train behind another, and what one more signal would do for them alone."""

    headway: ServiceHeadway
    trial: SignalTrial
    signal: BestSignal | None


@dataclass(frozen=True)
class ServiceStudy:
    service: Service
    passages: Mapping[str, Passage]
    journeys: Mapping[str, Journey]
    """Of the trains that are shown, in the order of the file."""
    headways: Mapping[Pair, ServiceHeadway]
    """Of every pair of those."""
    cases: tuple[PairCase, ...]
    """The pair that the handout is about, the same the other way round, and then others."""
    capacity: ServiceCapacity
    steady_cycles_min: tuple[float, float]
    """The cycle at constant speeds: as listed, and grouped."""
    cycle_trial: SignalTrial
    cycle_signal: BestSignal | None

    @property
    def asked(self) -> PairCase:
        return self.cases[0]


def study_service(
    service: Service,
    passages: Mapping[str, Passage],
    asked: Pair | None,
    hours: float,
    efficiency: float,
) -> ServiceStudy:
    """With no pair asked for, take the neighbours in the cycle whose headway is longest."""
    line, trains = service.line, service.trains
    capacity = cycle_capacity(service, passages, hours, efficiency)
    in_cycle = Counter(cycle_pairs(service.order))
    by_headway = sorted(in_cycle, key=lambda pair: -capacity.headway_min(*pair))
    asked = asked or by_headway[0]
    chosen = list(dict.fromkeys((*asked, *service.order, *trains)))[:MOST_SHOWN]
    shown = [name for name in trains if name in chosen]
    headways = {
        (ahead, behind): pair_headway(
            service, (trains[ahead], trains[behind]), (passages[ahead], passages[behind])
        )
        for ahead in shown
        for behind in shown
    }

    def trial(counts: Mapping[Pair, int]) -> SignalTrial:
        pairs = [(count, PassagePair(passages[a], passages[b])) for (a, b), count in counts.items()]
        return SignalTrial(line, pairs)

    def case(pair: Pair) -> PairCase:
        alone = trial({pair: 1})
        return PairCase(headways[pair], alone, alone.best())

    ranked = dict.fromkeys((asked, asked[::-1], *by_headway, *headways))
    cases = tuple(map(case, [pair for pair in ranked if pair in headways][:_MOST_CASES]))
    bands, fixed_min = critical_bands(line), cases[0].headway.constant_fixed_min

    def steady_min(order: list[str]) -> float:
        pairs = ((trains[ahead], trains[behind]) for ahead, behind in cycle_pairs(order))
        return sum(
            headway_from_bands(bands, ahead.speed_kmh, behind.speed_kmh, ahead.length_m, fixed_min)[
                0
            ]
            for ahead, behind in pairs
        )

    grouped = sorted(service.order, key=capacity.grouped_order.index)
    cycle_trial = trial(in_cycle)
    return ServiceStudy(
        service,
        passages,
        {name: line_journey(service, trains[name]) for name in shown},
        headways,
        cases,
        capacity,
        (steady_min(list(service.order)), steady_min(grouped)),
        cycle_trial,
        cycle_trial.best(),
    )
