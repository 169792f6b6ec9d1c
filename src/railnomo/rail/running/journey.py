"""One train's times along a line."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from railnomo.rail.running.blocking import signal_places_m
from railnomo.rail.running.run import KMH_PER_MS, Run
from railnomo.rail.running.service import Service, ServiceTrain


@dataclass(frozen=True)
class Landmark:
    """A place at which a train is timed."""

    name: str
    place_m: float
    rear: bool = False
    """Whether it is the rear of the train that is timed, and not the front."""


@dataclass(frozen=True)
class Timing:
    """A train at one place. Its times are None if its rear never gets there."""

    name: str
    km: float
    """In the line's own posts."""
    arrive_s: float | None
    depart_s: float | None
    speed_kmh: float
    stops: bool


@dataclass(frozen=True)
class Journey:
    """A train's run. Time zero is when it moves off, or else when it passes the first signal."""

    train: str
    running_s: float
    """Until it arrives at the last station or passes it, with the dwells on the way."""
    dwell_s: float
    """The part of ``running_s`` for which it stands."""
    highest_kmh: float
    stations: tuple[Timing, ...]
    run: Run = field(repr=False)


def line_journey(service: Service, train: ServiceTrain) -> Journey:
    """Time a train at every station, and at its stops between them."""
    line = service.line
    stands_m = {halt.station: halt.place_m for halt in train.halts} | {0: train.start_m or 0.0}
    signals_m = signal_places_m(line)
    marks = [
        (Landmark(name, stands_m.get(station, signals_m[station])), line.posts_km[station])
        for station, name in enumerate(line.stations)
    ]
    at_stations_m = {mark.place_m for mark, _ in marks}
    marks += [
        (Landmark("Stop", halt.place_m), halt.place_m / 1000)
        for halt in train.halts
        if halt.place_m not in at_stations_m
    ]
    marks.sort(key=lambda mark: mark[0].place_m)
    return _journey(service, train, service.run(train), marks)


def path_journey(service: Service, train: ServiceTrain, landmarks: Sequence[Landmark]) -> Journey:
    """Time a train that ends its run at the end of the line."""
    run = service.run_until(train, service.profile.length_m)
    return _journey(service, train, run, [(mark, mark.place_m / 1000) for mark in landmarks])


def _journey(
    service: Service, train: ServiceTrain, run: Run, marks: Sequence[tuple[Landmark, float]]
) -> Journey:
    """Each landmark comes with the distance, in km, under which it is listed."""
    timings = []
    for mark, listed_km in marks:
        front_m = mark.place_m + train.length_m * mark.rear
        arrive_s, speed_kmh = run.reaches_s(front_m), KMH_PER_MS * run.speed_ms(front_m)
        reached = math.isfinite(arrive_s)
        timings.append(
            Timing(
                f"{mark.name} (rear)" if mark.rear else mark.name,
                service.line.own_km(listed_km),
                arrive_s if reached else None,
                run.passes_s(front_m) if reached else None,
                speed_kmh,
                stops=reached and speed_kmh == 0,
            )
        )
    end_m = marks[-1][0].place_m
    on_line = (ms for at_m, ms in zip(run.places_m, run.speeds_ms, strict=True) if at_m <= end_m)
    return Journey(
        train.name,
        running_s=run.reaches_s(end_m),
        dwell_s=float(sum(halt.dwell_s for halt in train.halts if halt.place_m < end_m)),
        highest_kmh=KMH_PER_MS * max(run.speed_ms(end_m), *on_line),
        stations=tuple(timings),
        run=run,
    )
