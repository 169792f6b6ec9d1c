"""Headways against a simulation that shares no code with the package, and steps through time."""

import math
import random

import pytest
from made_lines import line_of
from made_services import headway_of, random_service, service_of

STEP_S = 0.05
# The simulation is out by a step or two at each change of what the driver does.
MARGIN_S = 0.4


def permille_at(case, place_m):
    on = (g for g in case["gradients"] if 1000 * g["from_km"] <= place_m < 1000 * g["to_km"])
    return next((gradient["permille"] for gradient in on), 0)


def drive(case, train, signals_m, until_m):
    """Yield the time, place and speed at each step, with the place of the next stop."""
    brake, top = train["brake_ms2"], train["speed_kmh"] / 3.6
    limits = [(1000 * z["from_km"], 1000 * z["to_km"], z["kmh"] / 3.6) for z in case["limits"]]
    listed = train.get("stops", [])
    stops = [
        1000 * stop["km"] if isinstance(stop, dict) else signals_m[int(stop[1:])] - 10
        for stop in ([f"S{k}" for k in range(1, len(signals_m))] if listed == "all" else listed)
    ]

    def targets(place):
        ahead = [(start, speed) for start, _, speed in limits if start > place]
        return ahead + [(stop, 0) for stop in stops[:1]]

    time, place, speed = 0.0, -10.0, 0.0
    if train["start"] == "speed":
        speed = min([top, *(math.sqrt(v**2 + 2 * brake * at) for at, v in targets(0))])
        for step in range(-round(3000 / speed / STEP_S), 0):
            yield step * STEP_S, step * STEP_S * speed, speed, [*stops, math.inf][0]
        place = 0.0
    while place < until_m + 10:
        yield time, place, speed, [*stops, math.inf][0]
        pull = train["accel_ms2"] - 9.80665 * permille_at(case, place) / 1000
        under = (v for start, end, v in limits if start <= place < end + train["length_m"])
        wanted = min(speed + pull * STEP_S, top, *under)
        for at, v in targets(place):
            # The fastest at the end of this step from which the target can still be met.
            half = brake * STEP_S / 2
            room = half**2 + v**2 + 2 * brake * (at - place) - 2 * half * speed
            wanted = min(wanted, max(math.sqrt(max(room, 0)) - half, v))
        time, place, speed = time + STEP_S, place + (speed + wanted) / 2 * STEP_S, wanted
        if stops and speed < 1e-6:
            time, place, speed = time + train["dwell_s"], stops.pop(0), 0.0


def overruns(case, train, place, speed, signal_m):
    """Whether full braking from here would carry the train past a signal."""
    energy = speed**2 / 2
    if place + energy / (train["brake_ms2"] - 0.25) < signal_m:
        return False
    for gradient in case["gradients"]:
        on_m = min(signal_m, 1000 * gradient["to_km"]) - max(place, 1000 * gradient["from_km"])
        energy += max(on_m, 0) * 9.80665 * max(-gradient["permille"], 0) / 1000
    return energy > train["brake_ms2"] * (signal_m - place)


def conflicts(case, signals_m, headways_s):
    """Return, for each headway, the blocks that the follower wants while the leader has them."""
    rules, leader, follower = case["signalling"], case["leader"], case["follower"]
    beyond_m, approach = rules["overlap_m"] + leader["length_m"], rules["approach"]
    freed_s, wanted_s = [], []
    for time, place, _, _ in drive(case, leader, signals_m, signals_m[-1] + beyond_m):
        while len(freed_s) < len(signals_m) - 1 and place > signals_m[len(freed_s) + 1] + beyond_m:
            freed_s.append(time + rules["release_s"])
    for time, place, speed, next_stop in drive(case, follower, signals_m, signals_m[-2]):
        while (block := len(wanted_s)) < len(signals_m) - 1 and next_stop > signals_m[block]:
            signal_m = signals_m[block]
            seen_m = signal_m - (0 if isinstance(approach, str) else approach)
            if approach == "block":
                seen_m = signals_m[block - 1] if block else -signals_m[1]
            brakes = approach != "none" and overruns(case, follower, place, speed, signal_m)
            if place < seen_m and not brakes:
                break
            wanted_s.append(time - rules["sighting_s"] - rules["setup_s"])
    pairs = list(enumerate(zip(freed_s, wanted_s, strict=True), 1))
    return [[k for k, (free, want) in pairs if gap + want < free] for gap in headways_s]


@pytest.mark.parametrize("seed", range(60))
def test_simulated_trains_conflict_just_under_the_headway_and_not_at_it(seed):
    chance = random.Random(seed)
    line = line_of([round(chance.uniform(0.2, 1.6), 2) for _ in range(chance.randint(1, 5))])
    case = random_service(chance, line)
    found = headway_of(service_of(line, **case))
    headway_s, signals_m = 60 * found.headway_min, [1000 * km for km in line.posts_km]
    at, under = conflicts(case, signals_m, [headway_s + MARGIN_S, headway_s - MARGIN_S])
    assert at == []
    assert found.critical_block in under
    assert found.parts_s.total == pytest.approx(headway_s)
