"""What the jobs on a service share: reading it, and running its trains."""

import os
from dataclasses import replace

from railnomo.errors import InputError
from railnomo.inputs.service.file import read_service
from railnomo.inputs.service.ranges import TOP_SPEED_KMH
from railnomo.jobs.outputs import Tell
from railnomo.rail.limits import TIME_MIN
from railnomo.rail.line import Line
from railnomo.rail.running.blocking import Passage
from railnomo.rail.running.service import Service, ServiceTrain
from railnomo.tables.text import listed, quoted


def open_service(
    source: str | os.PathLike[str], line: Line, tell: Tell, buffer_min: float = 0.0
) -> Service:
    """Read a service for a line, and say what was understood."""
    TIME_MIN.check(buffer_min=buffer_min)
    read = read_service(source, line)
    for sentence in read.understood:
        tell(sentence)
    signalling = replace(read.service.signalling, buffer_s=60 * buffer_min)
    return replace(read.service, signalling=signalling)


def named_train(
    service: Service, name: str | None, option: str, top_kmh: float | None = None
) -> ServiceTrain:
    """Return the train that an option names, or the only one; with another top speed if given."""
    if name is None and len(service.trains) > 1:
        raise InputError(f"Say which train with {option}: {listed(service.trains, 'or', 12)}.")
    train = service.train(next(iter(service.trains)) if name is None else name)
    if top_kmh is None:
        return train
    TOP_SPEED_KMH.check(**{f"{option}-kmh": top_kmh})
    if top_kmh > train.most_kmh:
        raise InputError(
            f"{option}-kmh: the stock of {quoted(train.name)} is limited to {train.most_kmh:g} "
            "km/h. Give a lower speed."
        )
    return train.at_top_speed(top_kmh)


def warned_passage(service: Service, train: ServiceTrain, tell: Tell) -> Passage:
    """Run a train that follows another, and warn if the signals warn it too late."""
    passage = service.passage(train)
    if warning := service.late_warning(train, passage):
        tell(warning)
    return passage


def all_passages(service: Service, tell: Tell) -> dict[str, Passage]:
    return {name: warned_passage(service, train, tell) for name, train in service.trains.items()}
