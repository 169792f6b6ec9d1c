import math
import random
from itertools import combinations, product

import pytest

from railnomo.errors import InputError
from railnomo.rail.tracks.groups import best_groups, mixed_track_cycle_min, single_track_cycle_min
from railnomo.rail.tracks.layouts import LAYOUTS, Plan, Unworkable, plans
from railnomo.rail.tracks.section import Section, Stream
from railnomo.rail.tracks.timetable import timetable
from railnomo.readback.trackstable import published_table

PAPER = Section()


def test_every_direction_in_table_2_is_reproduced_within_one_train():
    rows = published_table()
    assert len(rows) == 33
    assert all(round(row.ours) == row.paper or row.why for row in rows)
    assert all(abs(row.ours - row.paper) < 1 for row in rows if "priority" in row.label)


def test_the_papers_trains_have_their_headways_and_double_track_capacities():
    (plan,) = plans(PAPER, "double-track")
    assert [stream.headway_min for stream in plan.streams] == pytest.approx(
        [12.9987, 13.6669], abs=5e-5
    )
    assert plan.per_day == pytest.approx((110.78, 105.36), abs=0.005)


@pytest.mark.parametrize(
    ("layout", "trains", "groups", "per_day"),
    [
        ("single-track", (1, 1), (5, 1), 75.35),
        ("single-track", (2, 2), (2, 1), 37.17),
        ("single-track", (1, 2), (3, 1), 53.04),
        ("mixed-track", (1, 2), (6, 1), 90.32),
    ],
)
def test_the_best_groups_in_two_hours_are_the_papers(layout, trains, groups, per_day):
    (plan,) = plans(PAPER, layout, trains)
    assert plan.groups.trains == groups
    assert sum(plan.per_day) == pytest.approx(per_day, abs=0.005)


@pytest.mark.parametrize("cycle", [single_track_cycle_min, mixed_track_cycle_min])
def test_no_other_whole_groups_carry_more(cycle):
    for seed in range(250):
        chance = random.Random(seed)
        longest_min, most_min = chance.choice([1, 5, 40]), chance.uniform(5, 75)
        streams = [Stream(1, chance.uniform(0.1, longest_min), chance.uniform(4, 20)) for _ in "12"]
        rates = [
            sum(sizes) / cycle(*streams, *sizes)
            for sizes in product(range(1, 21), repeat=2)
            if cycle(*streams, *sizes) <= most_min
        ]
        found = best_groups(cycle, *streams, most_min)
        assert (sum(found.trains) / found.cycle_min if found else 0) == pytest.approx(
            max(rates, default=0)
        )


def test_an_endless_cycle_tends_to_one_direction_of_double_track():
    (plan,) = plans(Section(max_cycle_min=1e9), "single-track")
    assert plan.total_per_day == pytest.approx(110.78, abs=0.005)


def test_single_track_never_beats_double_track_on_a_very_short_section():
    short = Section(length_km=2)
    (single,), (double,) = plans(short, "single-track"), plans(short, "double-track")
    assert all(one <= two + 1e-9 for one, two in zip(single.per_day, double.per_day, strict=True))


def test_a_cycle_too_short_for_one_train_each_way_is_unworkable():
    (plan,) = plans(Section(max_cycle_min=60), "single-track")
    assert isinstance(plan, Unworkable)
    assert "82.61 min" in plan.reason


def test_the_whole_multiple_rule_halves_the_papers_freight():
    free, multiple, equal = plans(PAPER, "side-tracks")
    assert all(plan.ideal for plan in (free, multiple, equal))
    assert free.side_tracks.number == pytest.approx((60 * 47 / 90 + 60 * 47 / 55) / 13.66691)
    assert free.side_tracks.places is None
    assert multiple.per_day == pytest.approx((110.78, 55.39), abs=0.005)
    assert equal.per_day == pytest.approx((105.36, 105.36), abs=0.005)
    assert equal.side_tracks.places.spacing_km == pytest.approx(free.side_tracks.spacing_km)
    assert multiple.side_tracks.places.count == equal.side_tracks.places.count == 6


def test_passing_loops_follow_equation_7_whichever_train_is_the_faster():
    swapped = Section(speed1_kmh=55, speed2_kmh=90, train1_m=528, train2_m=498)
    for section in (PAPER, swapped):
        number = plans(section, "passing-loops")[0].side_tracks.number
        assert number == pytest.approx((60 * 47 / 55 - 60 * 47 / 90) / 13.66691)
        assert sum(plans(section, "mixed-track")[0].per_day) == pytest.approx(90.32, abs=0.005)


def passes_at(run, post_km):
    share = (post_km - run.from_km) / (run.to_km - run.from_km)
    return run.depart_min + share * (run.arrive_min - run.depart_min)


def faults(table):
    """List trains that pass where there is one track, or follow closer than the headway."""
    length_km, plan = table.section.length_km, table.plan
    passing_km = [0, length_km]
    if plan.side_tracks:
        places = plan.side_tracks.places
        passing_km += [places.first_km + index * places.spacing_km for index in range(places.count)]
    found = []
    for one, other in combinations(table.runs, 2):
        at_a, at_b = (passes_at(other, km) - passes_at(one, km) for km in (0, length_km))
        opposed = one.from_km != other.from_km
        if at_a * at_b < 0 and not (opposed and plan.layout == "double-track"):
            crossing_km = length_km * at_a / (at_a - at_b)
            if not any(
                math.isclose(crossing_km, place_km, abs_tol=1e-6) for place_km in passing_km
            ):
                found.append(("pass", one, other))
        # The ideal of passing loops keeps no distance between trains of different types.
        if not opposed and (one.train == other.train or not plan.ideal):
            ahead = one if at_a > 0 else other
            if min(abs(at_a), abs(at_b)) < table.section.stream(ahead.train).headway_min - 1e-6:
                found.append(("follow", one, other))
    return found


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_drawn_timetable_has_no_conflict_and_runs_the_trains_that_are_claimed(layout):
    sections = [PAPER]
    for seed in range(60):
        chance = random.Random(seed)
        speeds = chance.uniform(40, 140), chance.uniform(40, 140)
        length_km, wait_min = chance.choice([1, 8, 40, 70]), chance.uniform(2, 15)
        sections.append(Section(length_km, *speeds, 300, 1500, wait_min, 2, 240))
    for section in sections:
        table = timetable(section, layout)
        assert isinstance(table.plan, Plan)
        assert faults(table) == []
        for index, stream in enumerate(table.plan.streams):
            leaving = [
                trip
                for trip in table.runs
                if trip.train == stream.train and trip.depart_min > -1e-6
            ]
            claimed = table.plan.per_day[index] * table.span_min / 1440
            assert len(leaving) == pytest.approx(claimed, abs=1 + 1e-6)


@pytest.mark.parametrize(
    ("section", "layout", "words"),
    [
        (Section(max_cycle_min=10), "single-track", "Raise --max-cycle-min"),
        (Section(speed2_kmh=90), "passing-loops", "nothing overtakes"),
        (Section(max_cycle_min=1e9), "mixed-track", "shorter --max-cycle-min"),
        (Section(length_km=90_000, wait_min=0), "side-tracks", "shorter --length-km"),
    ],
)
def test_a_timetable_that_cannot_be_drawn_is_refused_with_a_cure(section, layout, words):
    with pytest.raises(InputError, match=words):
        timetable(section, layout)


def test_a_section_refuses_nan():
    with pytest.raises(InputError, match="wait_min"):
        Section(wait_min=math.nan)
