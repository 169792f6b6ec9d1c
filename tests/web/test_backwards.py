"""The answer dragged or typed, and the input that gives way."""

import numpy as np
import pytest
from pages import (
    FIRST,
    LONGEST,
    drag,
    on_screen,
    read,
    reading,
    sheet_of,
    type_in,
    typed,
)

from railnomo.definition.cases import closed_form


def ask(page, key, wanted):
    page.select_option("#free", key)
    page.fill("#wanted", str(wanted))
    return offered(page)


def offered(page):
    return [float(text.split()[0]) for text in page.locator("#solutions button").all_inner_texts()]


def test_the_answer_is_dragged_along_its_scale_and_the_chosen_input_gives_way(visit, bare):
    path = bare("model2")
    page = visit(path)
    start = typed(page)
    page.select_option("#free", "leader_kmh")
    end = {**start, "leader_kmh": 55}
    drag(page, *(on_screen(page, path, case, "headway_min") for case in (start, end)))
    assert typed(page) == pytest.approx(end, abs=0.6)
    assert {**typed(page), "leader_kmh": 80} == start
    assert f"leader_kmh={typed(page)['leader_kmh']:g}" in page.evaluate("location.hash")


def test_the_answer_stops_where_the_input_runs_out(visit, bare):
    path = bare("model2")
    page = visit(path)
    start = typed(page)
    page.select_option("#free", "fixed_min")
    beyond = {**start, "block_km": 10, "leader_kmh": 45}
    drag(page, *(on_screen(page, path, case, "headway_min") for case in (start, beyond)))
    assert typed(page) == {**start, "fixed_min": 5}


def test_an_answer_that_is_a_sum_is_dragged_by_its_slider(visit, bare):
    page = visit(bare("model1"))
    start = typed(page)
    page.select_option("#free", "train_m")
    box = page.locator("#slider").bounding_box()
    middle = box["y"] + box["height"] / 2
    drag(page, *((box["x"] + share * box["width"], middle) for share in (0.4, 0.8)))
    assert typed(page)["train_m"] > 700
    assert {**typed(page), "train_m": 400} == start
    assert reading(page) == pytest.approx(float(page.input_value("#wanted")), abs=0.002)
    assert f"train_m={typed(page)['train_m']:g}" in page.evaluate("location.hash")
    page.locator("#slider").press("Home")
    assert typed(page)["train_m"] == 50


def test_an_input_is_rounded_so_that_a_headway_is_met(visit, bare):
    page = visit(bare("model2"))
    type_in(page, {**FIRST, "leader_kmh": 83})
    assert ask(page, "block_km", 6.01) == [5.838]  # 5.83883 would round to the nearest as 5.839
    type_in(page, FIRST)
    assert ask(page, "leader_kmh", 6) == [78.94]  # and 78.9333 as 78.93


def test_every_solution_is_offered_and_the_nearest_is_taken(visit, bare):
    # A metro's headway is least at a middling speed, so a longer one comes at two.
    path = bare("open-line")
    page, definition = visit(path), sheet_of(path).manifest.definition
    type_in(page, {"length_m": 120})
    speeds = np.linspace(*definition.ranges["speed_kmh"], 20_001)
    headways = closed_form(definition, typed(page) | {"speed_kmh": speeds})
    wanted = round(headways.min() + 0.3, 1)
    slow, fast = speeds[headways <= wanted][[0, -1]]
    assert speeds[0] < slow < fast < speeds[-1]
    type_in(page, {"speed_kmh": round(fast)})
    assert ask(page, "speed_kmh", wanted) == pytest.approx([slow, fast], abs=0.1)
    assert typed(page)["speed_kmh"] == offered(page)[1]
    page.locator("#solutions button").first.click()
    assert typed(page)["speed_kmh"] == offered(page)[0]
    page.locator("#slider").press("Home")
    assert reading(page) == pytest.approx(headways.min(), abs=0.05)


def test_the_least_headway_is_found_at_the_one_speed_of_greatest_capacity(visit, bare):
    page = visit(bare("best-speed"), "#speed_kmh=150&brake_ms2=0.8&train_m=200&margin_m=200")
    page.select_option("#free", "speed_kmh")
    page.locator("#slider").press("Home")
    assert offered(page) == [pytest.approx(3.6 * (2 * 0.8 * 400) ** 0.5, abs=0.5)]


def test_an_answer_out_of_reach_is_said_and_changes_nothing(visit, bare):
    page = visit(bare("model2"))
    start = typed(page)
    assert ask(page, "fixed_min", 12) == []
    assert "Its answers run from 4.44 to 9.44 min." in page.inner_text("#solutions")
    assert ask(page, "fixed_min", "six") == []
    assert "Give a number" in page.inner_text("#solutions")
    assert typed(page) == start


def test_an_answer_that_a_rule_jumps_over_has_no_solution(visit, bare):
    page = visit(bare("model1"))
    type_in(page, {**LONGEST, "leader_kmh": 100, "follower_kmh": 100})
    assert ask(page, "follower_kmh", 7.08) == []  # 7.014 at equal speeds, 7.15 just above them


def test_the_input_that_is_sought_may_be_left_empty(visit, bare):
    page = visit(bare("model2"))
    type_in(page, {"block_km": ""})
    assert ask(page, "block_km", 6) == [pytest.approx(5.6, abs=0.002)]
    assert reading(page) == pytest.approx(6, abs=0.002)


def test_a_count_is_found_as_a_whole_number_that_gives_the_capacity(visit, bare):
    path = bare("single-track")
    page = visit(path)
    definition = sheet_of(path).manifest.definition
    key = next(key for key in definition.ranges if definition.quantities[key].limits.whole)
    two, three = (read(path, typed(page) | {key: count})["reading"] for count in (2, 3))
    assert two < three
    assert ask(page, key, 0.9 * two + 0.1 * three) == [3]
