"""The trains that a line carries, and the time that a list of trains occupies."""

import os

from railnomo.jobs.outputs import Tell
from railnomo.rail.capacity import Capacity, line_capacity
from railnomo.rail.compression import Compression, compress
from railnomo.rail.line import Line, speed_limit_warning
from railnomo.rail.running.headways import ServiceCapacity, cycle_capacity
from railnomo.rail.running.service import Service
from railnomo.rail.train import Train


def alternating_trains(
    leader_kmh: float, follower_kmh: float | None, train_m: float, follower_m: float | None
) -> tuple[Train, Train]:
    """Return the two types of train. The second is like the first wherever it is not given."""
    return Train("leader", leader_kmh, train_m), Train(
        "follower",
        leader_kmh if follower_kmh is None else follower_kmh,
        train_m if follower_m is None else follower_m,
    )


def steady_capacity(
    line: Line,
    trains: tuple[Train, Train],
    fixed_min: float,
    hours: float,
    efficiency: float,
    slowest_kmh: float | None,
    tell: Tell,
) -> Capacity:
    capacity = line_capacity(line, *trains, fixed_min, hours, efficiency, slowest_kmh)
    if capacity.scott_kmh > (slower_kmh := min(train.speed_kmh for train in trains)):
        tell(
            f"Warning: --slowest-kmh is above the {slower_kmh:g} km/h of a train here, so Scott's "
            "figure is too high for these trains."
        )
    if warning := speed_limit_warning(line, *(train.speed_kmh for train in trains)):
        tell(warning)
    return capacity


def listed_occupancy(
    line: Line,
    file: str | os.PathLike[str],
    encoding: str | None,
    fixed_min: float,
    hours: float,
    tell: Tell,
) -> Compression:
    """Push together the trains of a file of names, speeds and lengths."""
    from railnomo.inputs.trainfile import read_train_file

    listed = read_train_file(file, encoding)
    for sentence in listed.understood:
        tell(sentence)
    if warning := speed_limit_warning(line, *(train.speed_kmh for train in listed.trains)):
        tell(warning)
    return compress(line, listed.trains, fixed_min, hours)


def real_capacity(service: Service, hours: float, efficiency: float, tell: Tell) -> ServiceCapacity:
    from railnomo.jobs.service import all_passages

    return cycle_capacity(service, all_passages(service, tell), hours, efficiency)
