"""The running chart fitted to a pair of a service's trains: their figures, words and ranges."""

import copy
import math
from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from railnomo.definition.loader import load_definition
from railnomo.definition.model import Definition, Range
from railnomo.definition.numbers import plain, round_down
from railnomo.inputs.service.stored import stored_pair
from railnomo.rail.running.pair import TrainPair
from railnomo.rail.running.service import Service, ServiceTrain
from railnomo.rail.running.wording import signalling_words, train_words
from railnomo.tables.text import counted, shortened

_MOST_LISTED = 3
_LONGEST_IN_TITLE, _LONGEST_NAME, _LONGEST_NOTE = 18, 40, 200
# An axis starts at or below this share of the most that its train ever runs at, so that the chart
# is not flat all along it.
_LEAST_SHARE = 0.7
# On a long line, a little speed is worth many minutes, and contours over all speeds would be too
# close to read. An axis then reaches only so many times above and below its train's own speed: as
# far as keeps it worth no more than these minutes, at the slope of its slow end.
_REACHES, _MOST_WORTH_MIN = (1.8, 1.6, 1.4, 1.25, 1.15, 1.08), 80.0
_ROUND_KMH, _MOST_CHOICES = 5, 3


def with_trains(definition: Definition, pair: TrainPair) -> Definition:
    table: dict[str, Any] = copy.deepcopy(dict(definition.table))
    service, trains = pair.service, (pair.leader, pair.follower)
    keys = [argument.name for argument in definition.equation.args]
    choices = {
        key: list(_speeds(definition.ranges[key], service, train))
        for key, train in zip(keys, trains, strict=True)
        if key in definition.ranges
    }
    widest, *narrower = (
        {key: own[min(rank, len(own) - 1)] for key, own in choices.items()}
        for rank in range(min(max(map(len, choices.values()), default=1), _MOST_CHOICES))
    )
    for key, ends in widest.items():
        table["variables"][key]["range"] = list(ends)
    own_speeds = {key: train.speed_kmh for key, train in zip(keys, trains, strict=True)}
    leader, follower = (shortened(train.name, _LONGEST_IN_TITLE) for train in trains)
    table |= {
        "service": stored_pair(pair) | {"name": PurePath(service.name).name},
        "title": f"Real running: {follower} behind {leader}",
        "applies": f"{_train_words(pair.leader)} leads, and {_train_words(pair.follower)} follows.",
        "line_note": _line_words(service),
        "assumptions": (
            f"{signalling_words(service.signalling)} {_profile_words(service)} A train’s clock "
            "starts as it moves off, or else passes the first signal. Each block is freed by the "
            "leader and needed by the follower; the greatest difference is the headway."
        ),
        "source": shortened(
            f"{PurePath(service.name).name}. {service.note}".strip(), _LONGEST_NOTE
        ),
        "examples": [{"label": "The service’s own speeds", "values": own_speeds}],
    }
    loaded = load_definition(table, definition.name, definition.origin)
    return replace(loaded, narrower=tuple(narrower))


def _speeds(widest: Range, service: Service, train: ServiceTrain) -> Iterator[Range]:
    """Yield the ranges that would suit a train's axis, the widest first."""
    most_kmh = min(max(service.profile.limits_kmh.values), train.most_kmh)
    least = max(round_down(min(widest[0], train.speed_kmh, _LEAST_SHARE * most_kmh), 1), 1)
    most = max(widest[1], 10 * math.ceil(train.speed_kmh / 10))
    slow, fast = min(train.speed_kmh, most_kmh) / _ROUND_KMH, train.speed_kmh / _ROUND_KMH
    reached = (
        (
            max(least, _ROUND_KMH * math.floor(slow / reach)),
            min(most, _ROUND_KMH * math.ceil(fast * reach)),
        )
        for reach in _REACHES
    )
    *wider, last = dict.fromkeys([(least, most), *reached])
    for low, high in wider:
        if 60 * service.line.length_km / low * math.log(high / low) <= _MOST_WORTH_MIN:
            yield low, high
    yield last


def _train_words(train: ServiceTrain) -> str:
    """Leave out its own top speed, which is the chart's to vary."""
    held = f"; its stock is held to {train.most_kmh:g} km/h" * math.isfinite(train.most_kmh)
    return f"{shortened(train.name, _LONGEST_NAME)} ({train_words(train).partition(', ')[2]}{held})"


def _line_words(service: Service) -> str:
    line = service.line
    first, last = (
        f"{shortened(line.stations[end], _LONGEST_NAME)} (km {line.own_km(line.posts_km[end]):.2f})"
        for end in (0, -1)
    )
    return f"From {first} to {last}: {counted(len(line.blocks_km), 'block')}."


def _profile_words(service: Service) -> str:
    profile, line = service.profile, service.line
    limits = [
        part for part in profile.limits_kmh.stretches(0, profile.length_m) if part[2] < math.inf
    ]
    words = "No speed limits."
    if len(limits) > _MOST_LISTED:
        speeds = dict.fromkeys(plain(way(kmh for _, _, kmh in limits), 4) for way in (min, max))
        words = f"{len(limits)} speed limits, of {' to '.join(speeds)} km/h."
    elif limits:
        listed = (
            f"{plain(kmh, 4)} km/h from km {line.own_km(start_m / 1000):.2f} to "
            f"{line.own_km(end_m / 1000):.2f}"
            for start_m, end_m, kmh in limits
        )
        words = f"Limits: {'; '.join(listed)}."
    steepest = max(map(abs, profile.gradients_permille.values))
    return words + (f" Gradients up to {plain(steepest, 3)} per mille." if steepest else " Level.")
