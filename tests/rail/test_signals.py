import math
import random
from dataclasses import replace
from itertools import combinations

import pytest
from made_lines import line_of, random_line
from made_services import headway_of, random_service, service_of

from railnomo.rail.headway import headway_between
from railnomo.rail.line import Line
from railnomo.rail.running.blocking import steady_passage
from railnomo.rail.signals.best import SignalTrial
from railnomo.rail.signals.spacing import PassagePair
from railnomo.rail.signals.target import plan_signals


def steady(leader_kmh, follower_kmh):
    return PassagePair(steady_passage(leader_kmh, 400, 1.5), steady_passage(follower_kmh, 400, 1.5))


def with_signals_min(line, pair, posts_km):
    posts = sorted([*line.posts_km, *posts_km])
    signalled = Line("", ("",) * len(posts), tuple(posts))
    return headway_between(signalled, pair.leader, pair.follower).headway_min


def random_case(seed):
    chance = random.Random(seed)
    line = line_of([round(chance.uniform(0.6, 2.5), 2) for _ in range(chance.randint(1, 3))])
    case = random_service(chance, line)
    case["signalling"]["approach"] = ["block", "braking", 700][seed % 3]
    found = headway_of(service_of(line, **case))
    return line, PassagePair(*found.passages), found.headway_min


def posts_every(line, step_km):
    posts = (round(step_km * count, 3) for count in range(1, math.ceil(line.length_km / step_km)))
    return [km for km in posts if min(abs(km - post) for post in line.posts_km) > 0.0505]


def test_at_equal_speeds_each_block_is_cut_into_the_fewest_equal_parts():
    # 6 min at 60 km/h leaves 4.1 km for a block.
    plan = plan_signals(line_of([9, 4.1, 8.2]), steady(60, 60), 6)
    assert plan.missing_blocks == (1, 3)
    assert [(signal.block, signal.km) for signal in plan.signals] == [(1, 3), (1, 6), (3, 17.2)]
    assert plan.headway_min == pytest.approx(6)


def test_the_posts_are_the_lines_own_even_where_they_fall():
    line = replace(line_of([8, 2]), own_posts_km=(100, 92, 90))
    assert [signal.km for signal in plan_signals(line, steady(60, 60), 6).signals] == [96]


def test_a_target_that_is_met_needs_no_signal():
    plan = plan_signals(line_of([4.1]), steady(60, 60), 6)
    assert (plan.possible, plan.missing_blocks, plan.signals) == (True, (), ())


@pytest.mark.parametrize(
    ("speeds", "target_min", "reason"),
    [
        ((60, 120), 6, "At km 10.000 even a block of no length would ask for 6.90 min."),
        ((60, 120), 6, "5.00 min that the follower has gained"),
        ((60, 60), 1.8, "1.90 min for the trains to approach and clear"),
        ((60, 60), 1.94, "Block 1, S0 – S1, would need signals less than 50 m apart."),
    ],
)
def test_a_target_that_no_signals_meet_says_why(speeds, target_min, reason):
    plan = plan_signals(line_of([10]), steady(*speeds), target_min)
    assert (plan.possible, plan.signals, plan.missing_blocks) == (False, (), (1,))
    assert reason in plan.reason


def test_a_dwell_sets_a_floor_that_no_signals_lower():
    stopper = {"stops": "all", "dwell_s": 300}
    line = line_of([5])
    found = headway_of(service_of(line, stopper, stopper))
    assert (
        "5.00 min for which the leader stands"
        in plan_signals(line, PassagePair(*found.passages), 5).reason
    )


def test_a_long_line_is_planned_and_an_absurd_number_of_signals_is_not():
    line = random_line(1, 500)
    plan = plan_signals(line, steady(80, 80), 5)
    assert len(plan.signals) == sum(
        math.ceil(km / (3.5 * 80 / 60 - 0.4)) - 1 for km in line.blocks_km
    )
    assert "more than 10,000" in plan_signals(line, steady(60, 60), 2).reason


@pytest.mark.parametrize("seed", range(30))
def test_the_signals_meet_the_target_and_a_search_finds_no_fewer_that_do(seed):
    line, pair, today_min = random_case(seed)
    posts = posts_every(line, 0.15)
    least_min = [
        min(with_signals_min(line, pair, chosen) for chosen in combinations(posts, count))
        for count in range(3)
    ]
    for count, reached_min in enumerate(least_min):
        plan = plan_signals(line, pair, reached_min)
        assert plan.possible
        assert len(plan.signals) <= count
    for share in (0.95, 0.85, 0.7):
        plan = plan_signals(line, pair, share * today_min)
        if plan.possible:
            signalled_min = with_signals_min(line, pair, [signal.km for signal in plan.signals])
            assert plan.headway_min == pytest.approx(signalled_min)
            assert signalled_min <= share * today_min + 1e-8
        else:
            assert with_signals_min(line, pair, posts) > share * today_min


@pytest.mark.parametrize("seed", range(30))
def test_no_post_gains_more_than_the_best_signal(seed):
    line, pair, _ = random_case(seed)
    pairs = [(2, pair), (1, PassagePair(pair.follower, pair.leader))]

    def total_min(*posts_km):
        return sum(count * with_signals_min(line, one, posts_km) for count, one in pairs)

    best = SignalTrial(line, pairs).best()
    after_min = total_min(best.km) if best else total_min()
    assert after_min <= min(map(total_min, posts_every(line, 0.037))) + 1e-8
    if best:
        assert (best.before_min, best.after_min) == pytest.approx((total_min(), after_min))


def test_where_another_block_takes_over_the_best_signal_still_divides_its_own_evenly():
    best = SignalTrial(line_of([8, 7]), [(1, steady(60, 60))]).best()
    assert (best.block, best.km, best.gain_min) == (1, 4, pytest.approx(1))
    assert SignalTrial(line_of([7, 7]), [(1, steady(60, 60))]).best() is None
