import random
from itertools import cycle

import pytest
from made_lines import random_line

from railnomo.errors import InputError
from railnomo.inputs.line.file import read_line
from railnomo.rail.capacity import line_capacity
from railnomo.rail.train import Train

SLOW, FAST = Train("slow", 60, 400), Train("fast", 100, 400)


def test_alternating_trains_on_the_papers_line_give_the_known_figures():
    found = line_capacity(read_line("nnk-nr").line, SLOW, FAST)
    assert found.headway.headway_min == pytest.approx(23.778)
    assert found.next_headway.headway_min == pytest.approx(5.052)
    assert (found.uic, found.finishing) == pytest.approx((99.90, 96.55), abs=0.005)
    assert found.whole_trains == 98


def test_scott_takes_the_slowest_train_over_the_longest_block():
    line, freight = read_line("nnk-nr").line, Train("freight", 55, 400)
    assert line_capacity(line, FAST, freight, efficiency=0.7).scott == pytest.approx(
        90.90, abs=0.005
    )
    found = line_capacity(line, SLOW, FAST, efficiency=0.7, slowest_kmh=55)
    assert found.scott == pytest.approx(90.90, abs=0.005)
    assert found.uic == pytest.approx(0.7 * 99.896, abs=0.001)


def test_whole_trains_are_those_that_arrive_in_a_timetable_run_one_by_one():
    for seed in range(100):
        chance, line = random.Random(seed), random_line(seed)
        trains = [Train("", chance.uniform(40, 160), chance.uniform(100, 900)) for _ in range(2)]
        hours = chance.uniform(0.3, 12)
        found = line_capacity(line, *trains, hours=hours)
        clock_min, arrived = 0, 0
        for train, headway in cycle(zip(trains, (found.headway, found.next_headway), strict=True)):
            if clock_min > 60 * hours:
                break
            arrived += clock_min + 60 * line.length_km / train.speed_kmh <= 60 * hours
            clock_min += headway.headway_min
        assert found.whole_trains == arrived


def test_no_train_finishes_in_a_period_shorter_than_the_run():
    found = line_capacity(read_line("nnk-nr").line, SLOW, FAST, hours=0.25)
    assert (found.finishing, found.whole_trains) == (0, 0)


@pytest.mark.parametrize("wrong", [{"hours": 0}, {"efficiency": 70}, {"slowest_kmh": -5}])
def test_an_impossible_setting_is_refused_by_name(wrong):
    with pytest.raises(InputError, match=next(iter(wrong))):
        line_capacity(random_line(1), SLOW, FAST, **wrong)
