"""The tables of a handout on a service, as rows of text."""

from dataclasses import asdict
from typing import Any

from railnomo.draw.fonts import shorten, text_width_mm
from railnomo.draw.handout.service.findings import NARROWEST_MM, called, pair_words, share_gained
from railnomo.draw.handout.tables import blocks_asking_most, in_a_cell
from railnomo.rail.headway import NOISE_MIN
from railnomo.rail.rounding import clock, rounded_down, rounded_up
from railnomo.rail.running.journey import Timing
from railnomo.rail.running.study import ServiceStudy
from railnomo.rail.running.traction import SteadyRate
from railnomo.rail.running.wording import PARTS, stops_words
from railnomo.rail.signals.best import BestSignal

_MOST_STATIONS = 10
# The page has room for so many blocks, less these for each row of its table of pairs.
_MOST_BLOCKS, _BLOCKS_A_TRAIN = 17, 1.5
# What is left of a row for a block's two names and its headways.
_BLOCK_ROW_MM = 140.0
# The buffer, in minutes on every headway, for which capacity is given as well.
SHOWN_BUFFER_MIN = 2


def train_table(study: ServiceStudy) -> list[list[str]]:
    rows = [["Train", "Enters", "Stops", "km/h", "m", "Accelerates\nm/s²", "Brakes\nm/s²"]]
    for name in study.journeys:
        train = study.service.trains[name]
        traction = train.performance.traction
        rows.append(
            [
                called(study, name, 48),
                "at speed" if train.start_m is None else "from rest",
                stops_words(train) if train.halts else "none",
                f"{train.speed_kmh:.4g}",
                f"{train.length_m:.5g}",
                f"{traction.level_ms2:.3g}" if isinstance(traction, SteadyRate) else "by its stock",
                f"{train.performance.brake_ms2:.3g}",
            ]
        )
    return rows


def time_table(study: ServiceStudy) -> dict[str, Any]:
    """Return each train's time at the stations; on a long line, at some evenly spread."""
    line = study.service.line
    last = len(line.stations) - 1
    stations = sorted({round(last * step / (_MOST_STATIONS - 1)) for step in range(_MOST_STATIONS)})
    by_post: list[dict[float, Timing]] = [
        {timing.km: timing for timing in journey.stations} for journey in study.journeys.values()
    ]
    rows = []
    for station in stations:
        km = line.own_km(line.posts_km[station])
        timings = [timings[km] for timings in by_post]
        rows.append(
            {
                "place": [shorten(line.stations[station], 36, 8.5), f"{km:.2f}"],
                "times": [
                    [clock((at.arrive_s if station == last else at.depart_s) or 0), at.stops]
                    for at in timings
                ],
            }
        )
    return {
        "complete": len(stations) == last + 1,
        "trains": [
            called(study, name, NARROWEST_MM if len(by_post) > 4 else 24) for name in study.journeys
        ],
        "rows": rows,
    }


def pair_table(study: ServiceStudy) -> dict[str, Any]:
    """Return each cell as the headway, its block, the constant-speed one and if that is short."""
    return {
        "trains": [called(study, name) for name in study.journeys],
        "rows": [
            [
                [
                    in_a_cell(pair.headway_min),
                    f"no. {pair.critical_block}",
                    f"({in_a_cell(pair.constant_speed.exact_min)})",
                    pair.missed_min > NOISE_MIN,
                ]
                for pair in (study.headways[leader, follower] for follower in study.journeys)
            ]
            for leader in study.journeys
        ],
    }


def _case_heads(study: ServiceStudy) -> list[str]:
    names = ((case.headway.follower.name, case.headway.leader.name) for case in study.cases)
    return [
        f"{called(study, follower, 18)}\nbehind\n{called(study, leader, 18)}"
        for follower, leader in names
    ]


def parts_table(study: ServiceStudy) -> list[list[str]]:
    headways = [case.headway for case in study.cases]
    seconds = [asdict(headway.parts_s) for headway in headways]
    return [
        ["Part", "", *_case_heads(study)],
        *(
            [
                part.capitalize(),
                meaning,
                *(f"{round(parts[part])}".replace("-", "−") for parts in seconds),
            ]
            for part, meaning in PARTS.items()
            if part != "buffer" or seconds[0][part]
        ),
        ["Headway", "", *(rounded_up(60 * headway.headway_min, 0) for headway in headways)],
    ]


def block_table(study: ServiceStudy) -> dict[str, Any]:
    headways = [case.headway for case in study.cases]
    names = (name for head in _case_heads(study) for name in head.split("\n"))
    column_mm = 4 + max(12, *(text_width_mm(name, 8.5, "italic") for name in names))
    name_mm = (_BLOCK_ROW_MM - len(headways) * column_mm) / 2
    most = int(_MOST_BLOCKS - _BLOCKS_A_TRAIN * len(study.journeys))
    table = blocks_asking_most(study.service.line, headways, most, name_mm)
    return {**table, "cases": _case_heads(study)}


def capacity_table(study: ServiceStudy) -> list[list[str]]:
    capacity, count = study.capacity, len(study.service.order)
    listed_min, grouped_min = study.steady_cycles_min
    traffics = [("As listed", count, capacity.compressed_min, listed_min)]
    if abs(capacity.grouped_min - capacity.compressed_min) > NOISE_MIN * count:
        traffics.append(("Like trains grouped", count, capacity.grouped_min, grouped_min))
    for name in study.journeys if len(study.service.trains) > 1 else ():
        alike = study.headways[name, name]
        steady_min = alike.constant_speed.exact_min
        traffics.append((f"All {called(study, name, 44)}", 1, alike.headway_min, steady_min))
    return [
        [
            "Traffic",
            "Mean headway\nmin",
            "Trains",
            f"With {SHOWN_BUFFER_MIN} min more\nbetween trains",
            "At constant\nspeed",
        ],
        *(
            [
                title,
                rounded_up(cycle_min / trains),
                *(
                    rounded_down(capacity.trains_in_period(minutes, trains), 1)
                    for minutes in (cycle_min, cycle_min + SHOWN_BUFFER_MIN * trains, steady_min)
                ),
            ]
            for title, trains, cycle_min, steady_min in traffics
        ),
    ]


def _signal_row(title: str, today_min: float, signal: BestSignal | None) -> list[str]:
    if signal is None:
        return [title, "none", "", rounded_up(today_min), "", "", ""]
    return [
        title,
        f"{signal.km:.3f}",
        f"no. {signal.block}",
        rounded_up(today_min),
        rounded_up(signal.after_min),
        rounded_down(signal.gain_min),
        share_gained(signal),
    ]


def signal_table(study: ServiceStudy) -> list[list[str]]:
    return [
        ["To shorten", "Best post, km", "In block", "Min now", "Then", "Saved", "More trains"],
        _signal_row("The whole cycle", study.cycle_trial.today_min, study.cycle_signal),
        *(
            [
                *_signal_row(pair_words(study, case.headway), case.trial.today_min, case.signal)[
                    :-1
                ],
                "",
            ]
            for case in study.cases
        ),
    ]
