"""Runs and blocking times, each worked by hand for trains of 20 m/s that brake in 400 m."""

import math
from dataclasses import replace

import pytest
from made_lines import line_of
from made_services import headway_of, service_of

from railnomo.errors import InputError
from railnomo.inputs.line.file import read_line
from railnomo.inputs.service.file import read_service
from railnomo.rail.running.grid import headway_grid
from railnomo.rail.running.headways import cycle_capacity
from railnomo.rail.running.journey import line_journey

LINE = line_of([2, 3, 1])
G = 9.80665


def blocks_s(**tables):
    return [60 * minutes for minutes in headway_of(service_of(LINE, **tables)).blocks_min]


def running_s(line=LINE, **tables):
    service = service_of(line, **tables)
    return line_journey(service, service.train("leader")).running_s


@pytest.mark.parametrize(
    ("approach", "seconds"),
    [
        ("none", [110, 160, 60]),  # block + 200 m of train
        ("braking", [130, 180, 80]),  # and 400 m
        (1000, [160, 210, 110]),  # and 1,000 m
        (100, [130, 180, 80]),  # the distant signal is too near, so 400 m
        ("block", [210, 260, 210]),  # and the block before: 2 km (as the first), 2 km, 3 km
    ],
)
def test_each_approach_rule(approach, seconds):
    assert blocks_s(signalling={"approach": approach}) == pytest.approx(seconds)


def test_the_overlap_and_the_times_add_to_every_block():
    signalling = {"setup_s": 12, "sighting_s": 10, "release_s": 6, "overlap_m": 300}
    assert blocks_s(signalling=signalling) == pytest.approx([173, 223, 123])


def test_a_falling_gradient_lengthens_the_approach_and_a_rising_one_does_not_shorten_it():
    def gradient(permille):
        return [{"from_km": 0, "to_km": 6, "permille": permille}]

    braking_m = 20**2 / (2 * (0.5 - 0.02 * G))
    assert blocks_s(gradients=gradient(-20))[1] == pytest.approx((3200 + braking_m) / 20)
    assert blocks_s(gradients=gradient(20))[1] == pytest.approx(180)


def test_a_fall_counts_only_for_the_part_of_the_braking_distance_that_lies_on_it():
    # The last 100 m absorb 100 (0.5 - 0.196) of the 200 m²/s², and the level takes the rest.
    fall = [{"from_km": 1.9, "to_km": 2, "permille": -20}]
    braking_m = 100 + (200 - 100 * (0.5 - 0.02 * G)) / 0.5
    assert blocks_s(gradients=fall)[1] == pytest.approx((3200 + braking_m) / 20)


def test_a_train_that_brakes_before_its_warning_is_warned_of():
    def warning(approach, line=LINE):
        service = service_of(line, signalling={"approach": approach})
        return service.late_warning(service.train("follower"), headway_of(service).passages[1])

    assert "before the distant signal at S0, S1 and S2" in warning(390)
    assert "before the signal before at S2." in warning("block", line_of([2, 0.3, 1]))
    assert [warning(400), warning("block"), warning("braking")] == [None] * 3


@pytest.mark.parametrize(
    ("approach", "after_moving_off_s"),
    [
        ("none", math.sqrt(2 * 10 / 0.5)),  # it passes the signal, 10 m on
        ("braking", math.sqrt(2 * 5 / 0.5)),  # after 5 m it needs 5 m to stop
        (1000, 0),
        ("block", 0),
    ],
)
@pytest.mark.parametrize("permille", [0, -20])
def test_a_train_runs_in_against_a_red_signal_and_needs_it_as_it_moves_off(
    approach, after_moving_off_s, permille
):
    # The fall ends where the train stands, so only its running in could feel it.
    service = service_of(
        LINE,
        follower={"stops": ["S1"], "dwell_s": 60},
        signalling={"approach": approach},
        gradients=[{"from_km": 1, "to_km": 1.99, "permille": permille}],
    )
    moves_off_s = 1590 / 20 + 40 + 60
    needs_s = headway_of(service).passages[1].needs_s(0, 2000)
    assert needs_s == pytest.approx(moves_off_s + after_moving_off_s)


def test_a_stop_right_at_the_signal_needs_it_on_leaving_and_not_on_arriving():
    service = service_of(LINE, follower={"stops": "all", "dwell_s": 60, "stop_short_m": 0})
    assert headway_of(service).passages[1].needs_s(0, 2000) == pytest.approx(80 + 40 + 60)


def test_a_train_that_stands_across_a_signal_holds_both_blocks():
    # At km 2.1 it stops from 125 s to 185 s, and its tail passes km 2 twenty seconds later.
    seconds = blocks_s(leader={"stops": [{"km": 2.1}], "dwell_s": 60})
    assert seconds == pytest.approx([205 + 20, 180 + 100, 80 + 100])


def test_the_parts_of_the_critical_block_add_up_to_the_headway():
    signalling = {"setup_s": 12, "sighting_s": 10, "release_s": 6, "overlap_m": 200}
    leader = {"stops": ["S1", "S2"], "dwell_s": 60, "stop_short_m": 0}
    found = headway_of(service_of(LINE, leader=leader, signalling=signalling))
    parts = found.parts_s
    assert found.critical_block == 2
    assert (parts.setup, parts.sighting, parts.release, parts.dwell) == (12, 10, 6, 60)
    assert (parts.approach, parts.running, parts.clearing, parts.gained) == pytest.approx(
        (20, 150 + 40, 40, 80)
    )
    assert parts.total == pytest.approx(60 * found.headway_min)


def test_a_stop_costs_half_the_times_to_brake_and_accelerate_and_its_dwell():
    stopper = {"stops": ["S1"], "dwell_s": 45, "accel_ms2": 0.25}
    assert running_s(leader=stopper) == pytest.approx(300 + 20 / 0.5 + 20 / 1 + 45)


def test_a_train_from_rest_stands_short_of_the_signal_and_gravity_slows_its_start():
    assert running_s(leader={"start": "rest"}) == pytest.approx(6010 / 20 + 20)
    rise = [{"from_km": 0, "to_km": 6, "permille": 10}]
    assert running_s(leader={"start": "rest"}, gradients=rise) == pytest.approx(
        6010 / 20 + 10 / (0.5 - 0.01 * G)
    )


@pytest.mark.parametrize("train_m", [200, 10_000])
def test_a_limit_lasts_until_the_tail_has_left_it_however_short_it_is(train_m):
    # Down to 10 m/s and up again each take 20 s and 300 m, and so cost 5 s.
    limit = [{"from_km": 2, "to_km": 2.001, "kmh": 36}]
    found_s = running_s(line_of([20]), leader={"length_m": train_m}, limits=limit)
    assert found_s == pytest.approx(1000 + 5 + 5 + (1 + train_m) / 20)


def test_a_train_enters_no_faster_than_it_can_stop_and_has_run_so_before_the_line():
    service = service_of(LINE, follower={"stops": [{"km": 0.1}], "dwell_s": 0})
    passage = headway_of(service).passages[1]
    assert passage.run.speed_ms(-5000) == pytest.approx(10)
    assert passage.needs_s(0, 0) == pytest.approx(-10)


def test_past_the_last_signal_the_line_is_level_at_the_last_limit():
    service = service_of(
        LINE,
        signalling={"overlap_m": 3000},
        limits=[{"from_km": 5, "to_km": 6, "kmh": 36}],
        gradients=[{"from_km": 5.99, "to_km": 50, "permille": 100}],
    )
    run = service.run(service.train("leader"))
    assert run.speed_ms(9200) == pytest.approx(10)


def test_a_stall_says_where():
    # 100 per mille takes 0.4807 m/s² more than the train has, and so its 200 m²/s² in 416 m.
    with pytest.raises(InputError, match=r"'leader' stalls at km 1\.416, on a gradient of 100"):
        running_s(gradients=[{"from_km": 1, "to_km": 2, "permille": 100}])


def test_a_train_rushes_a_bank_on_which_it_could_not_start_again():
    bank = [{"from_km": 1.9, "to_km": 2.1, "permille": 60}]
    assert running_s(gradients=bank) > 300
    with pytest.raises(InputError, match=r"cannot start again at S1 \(km 1\.990\)"):
        running_s(leader={"stops": "all", "dwell_s": 0}, gradients=bank)


def test_a_fall_on_which_the_brakes_could_not_stop_a_train_is_refused():
    with pytest.raises(InputError, match=r"fall of 60 per mille from km 1\.000"):
        blocks_s(gradients=[{"from_km": 1, "to_km": 2, "permille": -60}])


@pytest.mark.parametrize(
    ("leader", "follower", "headway_min", "block"),
    [
        (60, 60, 10.69, 5),
        (100, 100, 7.014, 5),
        (80, 60, 5.94, 1),
        (100, 80, 5.052, 1),
        (60, 80, 17.9025, 7),
        (60, 100, 23.778, 7),
    ],
)
def test_with_no_stops_and_no_approach_the_published_cases_come_out_exactly(
    leader, follower, headway_min, block
):
    service = service_of(
        read_line("nnk-nr").line,
        {"speed_kmh": leader, "length_m": 400},
        {"speed_kmh": follower},
        {"approach": "none", "setup_s": 30, "sighting_s": 20, "release_s": 40},
    )
    found = headway_of(service)
    assert (found.headway_min, found.critical_block) == (
        pytest.approx(headway_min, abs=1e-9),
        block,
    )
    assert found.missed_min == pytest.approx(0, abs=1e-9)


def test_the_grid_is_the_headway_at_each_pair_of_top_speeds():
    service = read_service("nnk-nr", read_line("nnk-nr").line).service
    local, express = service.train("local"), service.train("express")
    leader_kmh, follower_kmh = [50, 90, 140], [45, 60, 80, 130]
    grid = headway_grid(service, local, express, leader_kmh, follower_kmh)
    assert len(set(grid.critical_block.ravel())) > 2
    for row, ahead in enumerate(leader_kmh):
        for column, behind in enumerate(follower_kmh):
            trains = {"leader": local.at_top_speed(ahead), "follower": express.at_top_speed(behind)}
            found = headway_of(replace(service, trains=trains))
            assert grid.headway_min[row, column] == pytest.approx(found.headway_min)
            assert grid.critical_block[row, column] == found.critical_block


def test_a_cycle_is_the_sum_of_its_headways_and_grouping_saves_the_changes():
    # At 10 m/s the follower brakes in 100 m. Fast then fast is 180 s, fast then slow 110 + 10 s,
    # slow then fast 520 - 80 s, and slow then slow 330 s.
    service = service_of(LINE, follower={"speed_kmh": 36}, order=["leader", "follower"] * 2)
    passages = {name: service.passage(train) for name, train in service.trains.items()}
    found = cycle_capacity(service, passages, 1, 0.5)
    assert [60 * minutes for row in found.matrix_min for minutes in row] == pytest.approx(
        [180, 120, 440, 330]
    )
    assert found.critical_blocks == ((2, 1), (2, 2))
    assert (60 * found.compressed_min, 60 * found.grouped_min) == pytest.approx((1120, 1070))
    assert found.uic == pytest.approx(0.5 * 3600 * 4 / 1120)
