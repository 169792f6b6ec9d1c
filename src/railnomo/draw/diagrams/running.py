"""The plates of real running: one train's speed, and two trains' stairways."""

from railnomo.draw.diagrams.plates import FIGURE_MM, Plate, short_block_name, short_line_name
from railnomo.draw.diagrams.speeds import speed_figure
from railnomo.draw.diagrams.stairways import Mover, stairway_figure
from railnomo.draw.fonts import shorten
from railnomo.rail.rounding import minutes_and_seconds, rounded_up
from railnomo.rail.running.headways import ServiceHeadway
from railnomo.rail.running.journey import Journey
from railnomo.rail.running.service import Service, ServiceTrain
from railnomo.rail.running.wording import TIME_ZERO, missed_words, signalling_words, train_words

_NAME_MM = 40.0
# The notes of these plates take a line or two more than the others'.
_SIZE_MM = (FIGURE_MM[0], FIGURE_MM[1] - 14)


def _caveats(service: Service) -> str:
    return f"A planning aid, not a signalling design. {service.note}".strip()


def short_name(train: ServiceTrain, width_mm: float = _NAME_MM) -> str:
    return shorten(train.name, width_mm, 10.5)


def pair_movers(headway: ServiceHeadway) -> list[Mover]:
    trains = zip(("Leader", "Follower"), (headway.leader, headway.follower), strict=True)
    return [
        Mover(f"{role}, {short_name(train)}", passage)
        for (role, train), passage in zip(trains, headway.passages, strict=True)
    ]


def service_headway_plate(service: Service, headway: ServiceHeadway) -> Plate:
    line, leader, follower = service.line, headway.leader, headway.follower
    block = headway.critical_block
    trains = dict.fromkeys(f"{short_name(one)}: {train_words(one)}." for one in (leader, follower))
    return Plate(
        title=short_line_name(line, FIGURE_MM[0] - 5, 16),
        finding=(
            f"Minimum headway {rounded_up(headway.headway_min)} min for {short_name(follower)} "
            f"behind {short_name(leader)}. The critical block is no. {block}, "
            f"{short_block_name(line, block, 48, 10.5)}.\nAt constant speed it would be "
            f"{rounded_up(headway.constant_speed.exact_min)} min, "
            f"{missed_words(headway.missed_min)}."
        ),
        figure=stairway_figure(line, pair_movers(headway), _SIZE_MM),
        notes=(
            "Each curve is the front of a train. Each step is the time for which a block is closed "
            "to other trains: from setting its signal until the tail has left the overlap and the "
            f"block is released. {signalling_words(service.signalling)} {TIME_ZERO}\n"
            f"{' '.join(trains)}\nThe headway is rounded up. {_caveats(service)}"
        ),
    )


def run_plate(service: Service, train: ServiceTrain, journey: Journey) -> Plate:
    name = short_name(train, 110)
    standing = f", of which {journey.dwell_s:g} s standing" if journey.dwell_s else ""
    return Plate(
        title=short_line_name(service.line, FIGURE_MM[0] - 5, 16),
        finding=(
            f"Run of {name}: {service.line.length_km:.2f} km in "
            f"{minutes_and_seconds(journey.running_s / 60)}{standing}. Highest speed "
            f"{journey.highest_kmh:.0f} km/h."
        ),
        figure=speed_figure(service, [journey], _SIZE_MM, timed=True),
        notes=(
            "The curve is the speed of the train with its front at each place. It pulls as hard as "
            "it can and brakes as late as it may, and keeps to a limit until its tail has left it. "
            "The times, in minutes and seconds, are of leaving or passing, and at the end of "
            f"arriving. They include no allowance.\n{name}: {train_words(train)}.\n"
            f"{_caveats(service)}"
        ),
    )
