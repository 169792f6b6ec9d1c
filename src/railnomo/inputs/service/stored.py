"""A pair of a service's trains on its line, as plain data that a sheet can carry.

It holds all that their runs depend on, so a sheet is proved without the files that it came from.
"""

import math
from dataclasses import asdict
from itertools import pairwise
from typing import Any

from railnomo.inputs.keys import Keys
from railnomo.inputs.service import ranges
from railnomo.inputs.service.ranges import bounded
from railnomo.rail.line import Line
from railnomo.rail.running.blocking import Approach, Signalling
from railnomo.rail.running.driving import Halt
from railnomo.rail.running.pair import TrainPair
from railnomo.rail.running.profile import Levels, Profile, metres
from railnomo.rail.running.service import Service, ServiceTrain
from railnomo.rail.running.traction import Forces, Performance, SteadyRate

KEYS = ("name", "stations", "posts_km", "limits", "gradients", "signalling", "leader", "follower")
_TIMES = ("setup_s", "sighting_s", "release_s", "buffer_s")
_TRAIN = (
    *("name", "speed_kmh", "length_m", "brake_ms2", "start_m", "halts", "most_kmh", "accel_ms2"),
    *("effort", "constant_n", "linear_n", "square_n", "mass_kg", "rotation"),
)
_RESISTANCE = ("constant_n", "linear_n", "square_n")
# No railway is half as long, and a run's work grows with its length.
_LONGEST_KM = 20_000


def stored_pair(pair: TrainPair) -> dict[str, Any]:
    """A post is a distance and the line's own post. A limit of 0 is none."""
    service, line = pair.service, pair.service.line
    return {
        "name": service.name,
        "stations": list(line.stations),
        "posts_km": [[post, line.own_km(post)] for post in line.posts_km],
        "limits": _stored_levels(service.profile.limits_kmh),
        "gradients": _stored_levels(service.profile.gradients_permille),
        "signalling": asdict(service.signalling),
        "leader": _stored_train(pair.leader),
        "follower": _stored_train(pair.follower),
    }


def _stored_levels(levels: Levels) -> list[list[float]]:
    """Each value stands with the metre at which it begins, but the first holds from anywhere."""
    values = (value if math.isfinite(value) else 0 for value in levels.values)
    return [list(pair) for pair in zip((0, *levels.edges_m), values, strict=True)]


def _stored_train(train: ServiceTrain) -> dict[str, Any]:
    traction = train.performance.traction
    table: dict[str, Any] = {
        "name": train.name,
        "speed_kmh": train.speed_kmh,
        "length_m": train.length_m,
        "brake_ms2": train.performance.brake_ms2,
        "halts": [[halt.place_m, halt.dwell_s] for halt in train.halts],
    }
    if train.start_m is not None:
        table["start_m"] = train.start_m
    if math.isfinite(train.most_kmh):
        table["most_kmh"] = train.most_kmh
    if isinstance(traction, SteadyRate):
        return table | {"accel_ms2": traction.level_ms2}
    return table | {
        "effort": [list(pair) for pair in zip(*traction.effort, strict=True)],
        **dict(zip(_RESISTANCE, traction.resistance, strict=True)),
        "mass_kg": traction.mass_kg,
        "rotation": traction.rotation,
    }


def read_pair(keys: Keys) -> TrainPair:
    posts, own = _columns(keys, "posts_km", skip=0)
    stations = keys.texts("stations")
    if len(posts) != len(stations) or len(posts) < 2 or posts[0] or posts[-1] > _LONGEST_KM:
        raise keys.fault("posts_km", "give one for each station, from 0.")
    edges, limits = _columns(keys, "limits", skip=1)
    if any(kmh and ranges.TOP_SPEED_KMH.complaint(kmh) for kmh in limits):
        raise keys.fault("limits", "each must be 0, or a speed in km/h.")
    starts, gradients = _columns(keys, "gradients", skip=1)
    profile = Profile(
        metres(posts[-1]),
        Levels(edges[1:], tuple(kmh or math.inf for kmh in limits)),
        Levels(starts[1:], gradients),
    )
    leader, follower = (_train(keys.table(key, _TRAIN), profile) for key in ("leader", "follower"))
    service = Service(
        keys.verbatim("name"),
        Line("", tuple(stations), posts, own),
        profile,
        _signalling(keys.table("signalling", ("approach", "overlap_m", *_TIMES))),
        {train.name: train for train in (leader, follower)},
        (leader.name, follower.name),
    )
    return TrainPair(service, leader, follower)


def _columns(keys: Keys, key: str, skip: int) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Return the two columns of a list of pairs, of which the first rises after ``skip`` rows."""
    pairs = keys.pairs(key)
    if not pairs or any(after[0] <= before[0] for before, after in pairwise(pairs[skip:])):
        raise keys.fault(key, "give pairs whose first numbers rise.")
    first, second = zip(*pairs, strict=True)
    return first, second


def _signalling(keys: Keys) -> Signalling:
    approach: Approach = (
        keys.choice("approach", ("braking", "block", "none"))
        if keys.is_text("approach")
        else bounded(keys, "approach", ranges.SIGNAL_DISTANCE_M)
    )
    times = {key: bounded(keys, key, ranges.DWELL_S) for key in _TIMES}
    overlap_m = bounded(keys, "overlap_m", ranges.SIGNAL_DISTANCE_M)
    return Signalling(approach, overlap_m=overlap_m, **times)


def _train(keys: Keys, profile: Profile) -> ServiceTrain:
    traction: SteadyRate | Forces
    if "accel_ms2" in keys:
        traction = SteadyRate(bounded(keys, "accel_ms2", ranges.RATE_MS2))
    else:
        mass_kg, rotation = keys.number("mass_kg"), keys.number("rotation")
        if min(mass_kg, rotation) <= 0:
            raise keys.fault("mass_kg", "it and 'rotation' must be above 0.")
        constant, linear, square = map(keys.number, _RESISTANCE)
        effort = _columns(keys, "effort", skip=0)
        traction = Forces(effort, (constant, linear, square), mass_kg, rotation)
    performance = Performance(
        bounded(keys, "speed_kmh", ranges.TOP_SPEED_KMH),
        bounded(keys, "length_m", ranges.LENGTH_M),
        bounded(keys, "brake_ms2", ranges.RATE_MS2),
        traction,
    )
    start_m = keys.number("start_m") if "start_m" in keys else None
    halts = tuple(Halt(*pair) for pair in keys.pairs("halts"))
    places = [start_m or 0, *(halt.place_m for halt in halts)]
    if max(map(abs, places)) > profile.length_m + ranges.SIGNAL_DISTANCE_M.most:
        raise keys.fault("halts", "its start and its stops must be on the line.")
    most_kmh = bounded(keys, "most_kmh", ranges.TOP_SPEED_KMH, math.inf)
    return ServiceTrain(keys.verbatim("name"), performance, start_m, halts, most_kmh)
