"""What a handout says, in words."""

from railnomo.draw.diagrams.plates import short_block_name
from railnomo.rail.line import speed_limit_warning
from railnomo.rail.rounding import rounded_down, rounded_up
from railnomo.rail.study import Case, Study, Traffic

_NAME_MM = 42.0


def block_words(study: Study, block: int) -> str:
    return f"no. {block}, {short_block_name(study.line, block, _NAME_MM, 9.5)}"


def case_words(case: Case) -> str:
    leader_kmh, follower_kmh = case.paper.leader_kmh, case.paper.follower_kmh
    if leader_kmh == follower_kmh:
        return f"Both at {leader_kmh:g} km/h"
    return f"{follower_kmh:g} behind {leader_kmh:g} km/h"


def traffic_words(traffic: Traffic) -> str:
    first_kmh, second_kmh = traffic.speeds_kmh
    if first_kmh == second_kmh:
        return f"All at {first_kmh:g} km/h"
    return f"{first_kmh:g} and {second_kmh:g} km/h in turn"


def gain_words(traffic: Traffic) -> str:
    return f"{rounded_down(100 * (traffic.halved.uic / traffic.capacity.uic - 1), 1)}%"


def _asked_traffic(study: Study) -> Traffic:
    speeds_kmh = study.settings.leader_kmh, study.settings.follower_kmh
    return next(traffic for traffic in study.traffics if traffic.speeds_kmh == speeds_kmh)


def headlines(study: Study) -> list[tuple[str, str, str]]:
    """Return the three figures to remember, each as what it is, the figure and its case."""
    case, traffic = study.asked, _asked_traffic(study)
    block = case.paper.critical_block
    return [
        ("Minimum headway", f"{rounded_up(case.paper.exact_min)} min", case_words(case)),
        ("Critical block", f"no. {block}", short_block_name(study.line, block, 45, 8.5)),
        (
            f"Trains in {study.settings.hours:g} h, one way",
            rounded_down(traffic.capacity.uic, 0),
            traffic_words(traffic),
        ),
    ]


def findings(study: Study) -> list[tuple[str, str]]:
    """Return each finding as a short claim and the figures behind it."""
    return [_headway(study), _order(study), _capacity(study), _rule(study), _splitting(study)]


def _headway(study: Study) -> tuple[str, str]:
    paper = study.asked.paper
    return (
        f"Keep departures {rounded_up(paper.exact_min)} min apart",
        f"when a train at {paper.follower_kmh:g} km/h follows one at {paper.leader_kmh:g} km/h. "
        f"Any closer, and both would need block {block_words(study, paper.critical_block)}.",
    )


def _order(study: Study) -> tuple[str, str]:
    slow, fast, fast_first, slow_first = (rounded_up(case.paper.exact_min) for case in study.cases)
    return (
        "The headway depends on which train leads.",
        f"It is {fast_first} min with the {study.fast_kmh:g} km/h train in front of the "
        f"{study.slow_kmh:g} km/h train, and {slow_first} min with it behind. Two slow trains "
        f"need {slow} min, and two fast trains {fast} min.",
    )


def _capacity(study: Study) -> tuple[str, str]:
    slow, fast, mixed = (rounded_down(traffic.capacity.uic, 0) for traffic in study.traffics)
    return (
        f"The line has room for {mixed} trains in {study.settings.hours:g} h",
        f"when {study.slow_kmh:g} and {study.fast_kmh:g} km/h trains alternate, against {slow} if "
        f"all are slow and {fast} if all are fast (UIC method, efficiency "
        f"{study.settings.efficiency:g}).",
    )


def _rule(study: Study) -> tuple[str, str]:
    survey, own_min = study.survey, study.asked.paper.short_min
    pairs = (
        f"{len(survey)} pairs of speeds from {survey[0].leader_kmh:g} to "
        f"{survey[-1].leader_kmh:g} km/h"
    )
    verdict = f"{rounded_up(own_min)} min short" if own_min else "exact"
    own = f"In the case of finding 1 it is {verdict}."
    short = [pair for pair in survey if pair.short_min]
    if not short:
        # It changes block at equal speeds, so it is short beside any other edge of a band.
        elsewhere = any(abs(band.from_ratio - 1) > 1e-9 for band in study.bands if band.from_ratio)
        caveat = ", but too short at some others" * elsewhere
        claim = f"of Sangphong et al. (2018) is exact at all {pairs}{caveat}."
        return "The published rule", f"{claim} {own}" if elsewhere else claim
    worst = max(short, key=lambda pair: pair.short_min)
    return (
        "Do not rely on the published rule here.",
        f"The rule of Sangphong et al. (2018) is too short for {len(short)} of {pairs}, by up to "
        f"{rounded_up(worst.short_min)} min ({worst.follower_kmh:g} behind {worst.leader_kmh:g} "
        f"km/h). {own} Use Table 1 or the route chart instead.",
    )


def _splitting(study: Study) -> tuple[str, str]:
    split, traffic = study.asked.split, _asked_traffic(study)
    block = split.before.critical_block
    if split.gain_min < 0.01:
        return (
            f"One more signal would gain {'next to ' if split.gain_min else ''}nothing.",
            f"With block no. {block} halved, the headway is {rounded_up(split.after_min)} min, "
            f"set by no. {split.then_critical}.",
        )
    others = "".join(
        f"If no. {other} is halved too, " for other in traffic.halved_blocks if other != block
    )
    return (
        f"A signal at km {round(study.line.own_km(split.signal_km), 3):.9g} would save "
        f"{rounded_down(split.gain_min)} min,",
        f"by halving block no. {block}. {others or 'With it, '}capacity rises by "
        f"{gain_words(traffic)}.",
    )


def assumptions(study: Study) -> list[str]:
    settings = study.settings
    items = [
        "Trains run one way and do not overtake. Each station or post is a signal, and a block "
        "holds one train.",
        f"Every train is {settings.train_m:g} m long and keeps a constant speed. Starting, "
        "braking, gradients and speed limits are not modelled, so the figures do not hold for "
        "trains that stop.",
        f"The fixed time is {settings.fixed_min:g} min in every block. It covers watching and "
        "clearing the signal, clearing and releasing the block, and any buffer and dwell time.",
        "A headway is the time between two departures from the first station. At the minimum "
        "there is no margin for a late train, unless the fixed time includes one.",
        "The tables are calculated: headways are rounded up, and capacities and gains down. A "
        "ruler on the route chart strays a little to either side, so end each reading with the "
        "chart’s rule, “To be safe”.",
        "This is a planning aid, not a signalling design.",
    ]
    if settings.leader_kmh == settings.follower_kmh:
        other_kmh = study.fast_kmh if study.slow_kmh == settings.leader_kmh else study.slow_kmh
        items.insert(2, f"The second speed, {other_kmh:g} km/h, is only for comparison.")
    if speed_limit_warning(study.line, study.fast_kmh):
        lowest_kmh = min(filter(None, study.line.limits_kmh))
        items.insert(
            2, f"The line’s limits go down to {lowest_kmh:.4g} km/h, so headways may be longer."
        )
    return items
