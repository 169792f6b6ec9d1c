import math
import random

import pytest
from made_lines import line_of, random_line

from railnomo.errors import InputError
from railnomo.inputs.line.file import read_line
from railnomo.rail.headway import minimum_headway
from railnomo.rail.running.blocking import steady_passage
from railnomo.rail.stairway import clearance_min, stairway

SIX_CASES = [
    (60, 60, 10.690, 5),
    (100, 100, 7.014, 5),
    (80, 60, 5.940, 1),
    (100, 80, 5.052, 1),
    (60, 80, 17.903, 7),
    (60, 100, 23.778, 7),
]


@pytest.mark.parametrize(("leader", "follower", "headway_min", "block"), SIX_CASES)
def test_the_six_published_cases_have_no_conflict_and_no_slack(
    leader, follower, headway_min, block
):
    line = read_line("nnk-nr").line
    found = minimum_headway(line, leader, follower)
    assert found.headway_min == pytest.approx(headway_min, abs=0.00051)
    assert found.critical_block == block
    gap_min = clearance_min(line, leader, follower, found.headway_min, 400, 1.5)
    assert gap_min == pytest.approx(0, abs=1e-9)


def conflicts(line, trains, fixed_min):
    """Drive trains of (departure, km/h, metres) along, and list the red signals that they pass.

    This shares nothing with the package: it keeps a clock for each end of each train, and replays
    what they do to the blocks in order of time.
    """
    events = []
    for number, (depart_min, speed_kmh, length_m) in enumerate(trains):
        metres_a_second = speed_kmh / 3.6
        head_s = depart_min * 60
        tail_s = head_s + length_m / metres_a_second
        for block, length_km in enumerate(line.blocks_km, 1):
            events.append((head_s, "take", block, number))
            head_s += length_km * 1000 / metres_a_second
            tail_s += length_km * 1000 / metres_a_second
            events.append((tail_s + fixed_min * 60, "free", block, number))
    used_by = {block: [] for block in range(1, len(line.stations))}
    held_by = {block: set() for block in used_by}
    faults = []
    for _, action, block, number in sorted(events):
        if action == "free":
            held_by[block].remove(number)
            continue
        if held_by[block] or used_by[block] != list(range(number)):
            faults.append(block)
        held_by[block].add(number)
        used_by[block].append(number)
    return faults


def test_simulated_trains_conflict_just_under_the_headway_and_never_at_it():
    for seed in range(400):
        chance, line = random.Random(-seed), random_line(seed)
        leader = chance.uniform(20, 200)
        follower = chance.choice(
            [leader, leader * chance.uniform(0.9, 1.1), chance.uniform(20, 200)]
        )
        train_m, fixed_min = chance.uniform(20, 2000), chance.choice([0, chance.uniform(0, 6)])
        found = minimum_headway(line, leader, follower, train_m, fixed_min)
        at, under = (
            conflicts(line, [(0, leader, train_m), (depart_min, follower, 300)], fixed_min)
            for depart_min in (found.headway_min + 1e-7, found.headway_min - 1e-5)
        )
        assert at == [], seed
        assert found.critical_block in under, seed


def test_the_clearance_is_the_time_beyond_the_minimum_headway():
    for seed in range(30):
        line = random_line(seed)
        least_min = minimum_headway(line, 70, 75, 650, 2).headway_min
        for extra_min in (-1.25, 0, 3):
            gap_min = clearance_min(line, 70, 75, least_min + extra_min, 650, 2)
            assert gap_min == pytest.approx(extra_min, abs=1e-9)


def test_a_step_lasts_from_the_head_entering_until_the_fixed_time_after_the_tail_leaves():
    first, second = stairway(line_of([2, 3]), steady_passage(60, 500, 1.5), 10)
    assert (first.start_km, first.end_km, first.from_min, first.until_min) == pytest.approx(
        (0, 2, 10, 14)
    )
    assert (second.from_min, second.until_min) == pytest.approx((12, 17))


def test_equal_blocks_follow_equations_4_and_5():
    line = line_of([2.3] * 5)
    assert minimum_headway(line, 90, 60).headway_min == pytest.approx(60 * 2.7 / 90 + 1.5)
    assert minimum_headway(line, 60, 90).headway_min == pytest.approx(11.9 - 60 * 9.2 / 90 + 1.5)
    assert minimum_headway(line, 60, 60).critical_block == 1


@pytest.mark.parametrize("name", ["leader_kmh", "follower_kmh", "train_m", "fixed_min"])
@pytest.mark.parametrize("value", [math.nan, math.inf, -1, 1e300])
def test_an_impossible_value_is_refused_by_name(name, value):
    with pytest.raises(InputError, match=name):
        minimum_headway(line_of([1]), **{"leader_kmh": 60, "follower_kmh": 60, name: value})


@pytest.mark.parametrize("name", ["leader_kmh", "follower_kmh", "train_m"])
def test_a_speed_or_length_of_zero_is_refused(name):
    with pytest.raises(InputError, match=name):
        minimum_headway(line_of([1]), **{"leader_kmh": 60, "follower_kmh": 60, name: 0})
