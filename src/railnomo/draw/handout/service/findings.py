"""What a handout on a service says, in words."""

from railnomo.draw.diagrams.plates import short_block_name
from railnomo.draw.fonts import shorten
from railnomo.rail.headway import NOISE_MIN
from railnomo.rail.rounding import rounded_down, rounded_up
from railnomo.rail.running.headways import ServiceHeadway
from railnomo.rail.running.study import ServiceStudy
from railnomo.rail.running.wording import TIME_ZERO, missed_words, signalling_words
from railnomo.rail.signals.best import BestSignal
from railnomo.rail.signals.spacing import SHORTEST_BLOCK_M
from railnomo.tables.text import counted, listed

_TRAIN_MM = 21.0
NARROWEST_MM = 16.0
"""The least room that any table gives a train's name."""
_STATION_MM = 36.0
_MOST_LISTED = 4


def called(study: ServiceStudy, name: str, width_mm: float = _TRAIN_MM) -> str:
    """Cut a train's name to a width. If two could then read alike, every train gets its number."""
    names = list(study.service.trains)
    if len({shorten(other, NARROWEST_MM, 8.5) for other in names}) < len(names):
        name = f"({names.index(name) + 1}) {name}"
    return shorten(name, width_mm, 8.5)


def pair_words(study: ServiceStudy, headway: ServiceHeadway) -> str:
    return f"{called(study, headway.follower.name)} behind {called(study, headway.leader.name)}"


def block_words(study: ServiceStudy, block: int) -> str:
    return f"no. {block}, {short_block_name(study.service.line, block, _STATION_MM, 9.5)}"


def order_words(study: ServiceStudy) -> str:
    order = study.service.order
    if len(set(order)) == 1:
        return f"all {called(study, order[0])}"
    if len(order) > _MOST_LISTED:
        return f"the cycle of {counted(len(order), 'train')}"
    return f"{listed(called(study, name) for name in order)} in turn"


def period_words(study: ServiceStudy) -> str:
    return f"{study.capacity.period_min / 60:g} h"


def share_gained(signal: BestSignal) -> str:
    return f"{rounded_down(100 * (signal.before_min / signal.after_min - 1), 1)}%"


def headlines(study: ServiceStudy) -> list[tuple[str, str, str]]:
    """Return the three figures to remember, each as what it is, the figure and its case."""
    headway = study.asked.headway
    block = headway.critical_block
    return [
        ("Minimum headway", f"{rounded_up(headway.headway_min)} min", pair_words(study, headway)),
        ("Critical block", f"no. {block}", short_block_name(study.service.line, block, 45, 8.5)),
        (
            f"Trains in {period_words(study)}, one way",
            rounded_down(study.capacity.uic, 0),
            order_words(study),
        ),
    ]


def findings(study: ServiceStudy) -> list[tuple[str, str]]:
    """Return each finding as a short claim and the figures behind it."""
    return [_headway(study), _cause(study), _steady(study), _capacity(study), _signal(study)]


def _headway(study: ServiceStudy) -> tuple[str, str]:
    headway = study.asked.headway
    leader, follower = headway.leader.name, headway.follower.name
    back = study.headways[follower, leader]
    turned = f" The other way round, {rounded_up(back.headway_min)} min is enough."
    if back.headway_min > headway.headway_min:
        turned = f" The other way round it takes {rounded_up(back.headway_min)} min."
    return (
        f"Keep {called(study, follower)} {rounded_up(headway.headway_min)} min behind "
        f"{called(study, leader)}",
        f"at the first station. Any closer, and both would need block "
        f"{block_words(study, headway.critical_block)}.{turned * (leader != follower)}",
    )


def _cause(study: ServiceStudy) -> tuple[str, str]:
    parts = study.asked.headway.parts_s
    held_s = parts.running + parts.dwell + parts.clearing
    dwell = f", {parts.dwell / 60:.1f} of them standing" if parts.dwell else ""
    detail = (
        f"The leader holds that block for {held_s / 60:.1f} min{dwell}. The approach and the fixed "
        f"times add {(parts.total - held_s - parts.gained) / 60:.1f} min."
    )
    if round(parts.gained / 60, 1):
        verb = "gained" if parts.gained > 0 else "lost"
        detail += f" The follower has {verb} {abs(parts.gained) / 60:.1f} min on the way there."
    if parts.gained > parts.total / 2:
        return "Most of that is the difference in pace.", detail
    return "Most of that is the block’s own time.", detail


def _steady(study: ServiceStudy) -> tuple[str, str]:
    headway, pairs = study.asked.headway, study.headways.values()
    short_min = [pair.missed_min for pair in pairs if pair.missed_min > NOISE_MIN]
    steady = rounded_up(headway.constant_speed.exact_min)
    own = (
        f"The method of Sangphong et al. (2017) gives {steady} min for this pair, which is "
        f"{missed_words(headway.missed_min)}."
    )
    if not short_min:
        return "Constant speed is on the safe side here.", own
    if len(pairs) > 1:
        own += (
            f" It is too short for {len(short_min)} of the {len(pairs)} pairs in Table 3, by up to "
            f"{rounded_up(max(short_min))} min."
        )
    return "Do not plan these trains at constant speed.", own


def _capacity(study: ServiceStudy) -> tuple[str, str]:
    capacity = study.capacity
    trains, grouped = (rounded_down(uic, 0) for uic in (capacity.uic, capacity.grouped_uic))
    better = (
        f" With like trains grouped it has room for {grouped}."
        if int(grouped) > int(trains)
        else ""
    )
    return (
        f"The line has room for {trains} trains in {period_words(study)},",
        f"running {order_words(study)} (UIC method, efficiency {capacity.efficiency:g}).{better}",
    )


def _signal(study: ServiceStudy) -> tuple[str, str]:
    own, cycle = study.asked.signal, study.cycle_signal
    for_cycle = "No one signal raises capacity."
    if cycle:
        where = "It is also" if own and own.km == cycle.km else f"Km {cycle.km:.3f} is"
        for_cycle = f"{where} the best post for capacity, which rises by {share_gained(cycle)}."
    if own is None:
        return "One more signal would not shorten this headway.", for_cycle
    return (
        f"A signal at km {own.km:.3f} would save {rounded_down(own.gain_min)} min",
        f"of this headway, and no other post would save more. {for_cycle}",
    )


def assumptions(study: ServiceStudy) -> list[str]:
    service = study.service
    return [
        "Trains run one way on one track, and do not overtake. Every station or post listed is a "
        "block signal, and a block holds one train at a time.",
        f"{signalling_words(service.signalling)} A train may run in and stand at a stop with the "
        "signal ahead at danger.",
        "Each train pulls as hard as it can, keeps to a limit until its tail has left it, and "
        "brakes as late as it may. No running allowance is added.",
        f"{TIME_ZERO} A headway is between two such times, and leaves no margin for a late train "
        "beyond any buffer.",
        f"A new signal stands {SHORTEST_BLOCK_M} m or more from any other. Sighting, points and "
        "platforms are not considered.",
        "Headways are rounded up; capacities and gains are rounded down. This is a planning aid, "
        "not a signalling design.",
    ]
