"""Sums on paper and values below a scale's start, as `read` follows them on the bundled sheets."""

import pytest
from sheets import committed

from railnomo.readback.reading import read_case

BLOCK = {"block_km": 8, "distance_km": 32, "train_m": 500, "fixed_min": 2}


def model1(leader, follower, **other):
    case = BLOCK | {"leader_kmh": leader, "follower_kmh": follower} | other
    return read_case(committed("model1"), case)


def lead_row(reading):
    (row,) = (step for step in reading.steps if step.points[-1].scale == "lead_km")
    return {point.scale: (point.value, point.weight) for point in row.points}


def test_equal_speeds_take_one_ruler_line_between_two_sums():
    reading = model1(75, 75)
    assert [(step.number, step.kind) for step in reading.steps] == [
        (1, "sum"),
        (2, "ruler"),
        (3, "sum"),
    ]
    assert (reading.way, reading.reading) == ("shortcut", pytest.approx(8.8, abs=0.002))
    assert lead_row(reading) == {
        "block_km": (8, 1),
        "train_m": (500, 0.001),
        "gain_km": (0, 0),
        "lead_km": (8.5, None),
    }


@pytest.mark.parametrize(
    ("leader", "follower", "gain", "weight"), [(72, 80, 2.4, 1), (88, 80, 2.4, -1)]
)
def test_the_gain_is_added_behind_a_slower_leader_and_taken_off_behind_a_faster(
    leader, follower, gain, weight
):
    reading = model1(leader, follower)
    assert [step.number for step in reading.steps] == [4, 5, 6, 7, 1, 2, 3]
    assert lead_row(reading)["gain_km"] == (pytest.approx(gain, abs=0.002), weight)
    assert reading.reading == pytest.approx(reading.exact, abs=0.002)
    for row in (step for step in reading.steps if step.kind == "sum"):
        *terms, total = row.points
        assert sum(term.value * term.weight for term in terms) == pytest.approx(total.value)


@pytest.mark.parametrize(("leader", "lead_km"), [(79.5, 8.5 + 24 * 1.5 / 80), (80.5, 8.5)])
def test_a_gap_below_its_scale_errs_long_whichever_train_is_faster(leader, lead_km):
    reading = model1(leader, 80)
    assert lead_row(reading)["lead_km"][0] == pytest.approx(lead_km, abs=0.002)
    assert reading.below_start == ("gap_kmh",)
    assert reading.reading > reading.exact
    assert reading.error_mm < 0.05


def test_the_first_block_has_no_gain_at_all():
    reading = model1(60, 120, distance_km=8)
    assert reading.reading == pytest.approx(reading.exact, abs=0.002)
    assert sum(step.kind == "ruler" for step in reading.steps) == 1


def test_a_block_that_sets_no_limit_reads_as_the_start_of_the_scale():
    reading = model1(150, 50)
    assert reading.exact < 0
    assert reading.reading == pytest.approx(60 / 150 + 2, abs=0.002)


def test_a_count_is_the_weight_of_its_headway():
    case = {"length_km": 30, "speed1_kmh": 90, "speed2_kmh": 60, "trains1": 4, "trains2": 1}
    reading = read_case(committed("single-track"), case | {"headway1_min": 10, "headway2_min": 12})
    assert [point.weight for point in reading.steps[2].points] == [1, 1, 3, 0, None]
    assert reading.reading == pytest.approx(1440 * 5 / (30 + 20 + 30), abs=0.02)
    assert reading.safe <= 87


def test_trains_of_one_speed_need_no_loops():
    case = {"length_km": 30, "speed1_kmh": 80, "speed2_kmh": 80, "headway2_min": 10}
    reading = read_case(committed("passing-loops"), case)
    assert (reading.reading, reading.safe) == (0, 0)
