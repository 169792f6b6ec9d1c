import sys
from dataclasses import replace
from functools import cache
from itertools import pairwise, product
from pathlib import Path

import numpy as np
import pytest
from made_lines import line_of, random_line
from sheets import committed

import railnomo
from railnomo.definition.catalogue import open_definition
from railnomo.definition.fitting import fitted
from railnomo.errors import CheckError
from railnomo.inputs.line.file import read_line
from railnomo.jobs.advice import too_wide_note
from railnomo.jobs.handout import route_sheet
from railnomo.jobs.sheet import proved_sheet
from railnomo.readback.reading import read_case
from railnomo.readback.route import check_route
from railnomo.readback.sweep import read_cases
from railnomo.readback.validation import validation_of
from railnomo.readback.verdict import judge
from railnomo.readback.wording import is_printed

sys.path.append(str(Path(__file__).parents[2] / "benchmarks"))
import any_line

PAIRS = np.array(list(product(range(50, 151, 5), repeat=2)), dtype=float)
LINES = {
    "one block": line_of([6.5]),
    "equal blocks": line_of([4] * 8),
    "first block all but always critical": line_of([12, 3, 5.5, 4, 2.2]),
    "a ladder that only the slowest leaders reach": line_of([12, 4.3]),
    "500 equal blocks": line_of([2] * 500),
    "steadily growing": line_of([2 + index / 100 for index in range(500)]),
    "3,000 km": random_line(1, blocks=500),
    "short first block": line_of([0.5, 1.1, *[1.2] * 33, 7.6, *[2] * 28]),
    "mp-kk": read_line("mp-kk").line,
}


def each_block_min(line, leader, follower):
    return [
        60 * (end + 0.4) / leader - 60 * start / follower + 1.5
        for start, end in pairwise(line.posts_km)
    ]


@cache
def route_of(line, chart="route"):
    return proved_sheet(fitted(open_definition(chart), {}, {}, line), "a4", line)


def assert_safe(sheet, line):
    exact = np.array([max(each_block_min(line, *pair)) for pair in PAIRS.tolist()])
    readings = read_cases(sheet.nomogram, {"leader_kmh": PAIRS[:, 0], "follower_kmh": PAIRS[:, 1]})
    assert readings.on_sheet.all()
    assert readings.exact == pytest.approx(exact, rel=1e-9)
    assert (readings.reading / exact).max() <= 1.01
    assert (exact - readings.reading).max() <= 0.02
    for leader, follower in PAIRS[::37].tolist():
        band = read_case(sheet, {"leader_kmh": leader, "follower_kmh": follower}).band
        blocks, block = each_block_min(line, leader, follower), int(band.partition(":")[0])
        assert band.startswith(f"{block}: {line.block_name(block)}")
        tie = 0.015 if "near tie" in band else 1e-4
        assert blocks[block - 1] == pytest.approx(max(blocks), rel=tie)


@pytest.mark.parametrize("name", LINES)
def test_the_route_chart_of_any_line_is_never_short_and_names_the_critical_block(name):
    line = LINES[name]
    sheet = route_of(line).printed
    assert_safe(sheet, line)
    validation = validation_of([sheet])
    assert validation.passed
    read = [one.reading for part in validation.published for one in part.figures if one.file]
    assert read == pytest.approx([29.595] if name == "mp-kk" else [], abs=0.02)


def test_the_committed_route_chart_reads_the_exact_headway():
    assert_safe(committed("route"), read_line("nnk-nr").line)
    assert check_route(committed("route")).worst_share < 1e-4


def test_fine_bands_are_merged_on_the_sheet_but_not_in_its_equation():
    line = LINES["steadily growing"]
    sheet = route_of(line).printed
    curve = sheet.manifest.definition.table["curves"]["reach"]
    assert len(curve["points"]) == 500
    assert len(curve["drawn"]["points"]) < 30
    reading = read_case(sheet, {"leader_kmh": 100.2, "follower_kmh": 100})
    assert reading.band.endswith("(or a near tie)")
    assert reading.exact == pytest.approx(max(each_block_min(line, 100.2, 100)), rel=1e-9)
    assert reading.exact - 0.02 < reading.reading < 1.01 * reading.exact


@pytest.mark.parametrize("name", ["mp-kk", "short first block"])
def test_past_the_end_of_the_ratio_scale_the_ratio_is_true_and_the_first_block_is_named(name):
    reading = read_case(route_of(LINES[name]).printed, {"leader_kmh": 150, "follower_kmh": 50})
    assert reading.steps[0].points[-1].value == pytest.approx(3, abs=1e-3)
    assert reading.band.startswith("1: ")


def test_the_stored_definition_that_carries_its_ratio_still_builds():
    line = read_line("nnk-nr").line
    sheet = route_of(line, str(Path(__file__).with_name("format1") / "route.toml")).printed
    assert "carry" in [step.kind for step in sheet.manifest.steps]
    assert_safe(sheet, line)


@pytest.mark.parametrize("seed", [3, 12, 24, 95])
def test_a_random_line_gets_its_handout(seed):
    outcome = any_line.outcome_of(seed)
    assert outcome.fault == ""
    assert outcome.short_min <= 0.02
    assert outcome.long_share <= 0.01


def test_the_edges_of_bands_are_drawn_as_exactly_as_ticks():
    """On a line of 10,000 km, a millionth of the ratio is worth a hundredth of a minute."""
    sheet = route_of(line_of([0.8, 2.6, *[2] * 20, 3, *[2] * 20])).printed
    edges = sheet.scales["ratio#2"].edges
    wanted = np.array(sheet.manifest.definition.banded["ratio"].xs[1:-1])
    assert sheet.manifest.definition.relations[0].kind == "sum"  # so the first rail is uneven
    assert np.abs(edges / wanted - 1).max() < 5e-7


@pytest.mark.parametrize("name", ["Z" + "\u0344\u034b\u030c" * 6, "ก" + "\u0e49" * 12, "👨‍👩‍👧 ☃"])
def test_a_name_with_a_tower_of_marks_or_with_no_font_still_gets_its_chart(name):
    line = replace(line_of([5.5, 3.2, 8.8]), stations=(name, "☃", name, "Denby"))
    assert_safe(route_of(line).printed, line)


def test_a_chart_whose_follower_does_not_matter_does_not_offer_to_find_it():
    assert not is_printed(route_of(LINES["one block"]).printed.ink, "Backwards")
    assert is_printed(route_of(LINES["mp-kk"]).printed.ink, "Backwards")


def test_a_model_for_a_line_in_miles_works_its_example_to_the_metre():
    line = line_of([1.609344 * miles for miles in (2.1, 5.325, 0.02, *[3] * 40)])
    chart = fitted(open_definition("model1"), {}, {}, line)
    assert chart.table["examples"][0]["values"]["block_km"] == 8.57
    assert chart.ranges["block_km"][0] > 1  # not stretched to a block that is never critical


def test_a_misnamed_band_is_reported_at_once_with_no_advice_on_ranges(monkeypatch):
    judged = []
    monkeypatch.setattr(
        "railnomo.jobs.sheet.judge", lambda sheet: judged.append(sheet) or judge(sheet)
    )
    # A merged band is named after its last block, not the nearest.
    monkeypatch.setattr("railnomo.definition.merging._nearest_block", lambda *given: given[-1] - 1)
    line, settings, paper = any_line.random_case(95)
    with pytest.raises(CheckError, match="blocks cannot be put into bands") as refused:
        route_sheet(line, replace(settings, leader_kmh=60, follower_kmh=100), paper)
    assert len(judged) == 1
    assert "--" not in str(refused.value)
    assert "railnomo headway" in str(refused.value)


def test_an_edge_on_the_very_end_of_the_ratio_scale_is_not_drawn():
    line = line_of([0.33, 0.99, 1.99, 1.5])  # the first block is critical from a ratio of 3
    ranges = {"leader_kmh": (31, 81), "follower_kmh": (28, 68)}
    chart = proved_sheet(fitted(open_definition("route"), ranges, {}, line), "a4", line, 1)
    assert read_case(chart.printed, {"leader_kmh": 81, "follower_kmh": 28}).band.startswith("2:")


def test_a_line_far_shorter_than_its_trains_gets_its_chart():
    line, constants = line_of([0.02, 0.03]), {"train_m": 750, "fixed_min": 0}
    chart = proved_sheet(fitted(open_definition("route"), {}, constants, line), "a4", line)
    assert chart.verdict.route.worst_share < 0.01


def test_a_long_line_is_sent_to_the_exact_command_and_never_to_a_shorter_stretch():
    note = too_wide_note(route_of(LINES["500 equal blocks"]))
    assert "railnomo headway" in note
    assert "--from" not in note
    assert too_wide_note(route_of(LINES["mp-kk"])) is None


def test_calc_stays_exact_where_the_sheet_merges_bands():
    line = LINES["steadily growing"]
    found = railnomo.calc("route", {"leader_kmh": 100.2, "follower_kmh": 100}, line=line)
    assert found.result == pytest.approx(max(each_block_min(line, 100.2, 100)), rel=1e-9)


def with_line(sheet, line):
    return replace(sheet, manifest=replace(sheet.manifest, line=line))


def test_a_chart_that_is_short_for_one_block_of_its_line_is_caught():
    line = read_line("nnk-nr").line
    posts = list(line.posts_km)
    posts[5] += 0.03
    check = check_route(with_line(committed("route"), replace(line, posts_km=tuple(posts))))
    assert check.most_short_min > 0.02
    assert "but the blocks need" in check.faults[0]


def test_a_chart_that_reads_over_one_per_cent_long_is_caught():
    line = read_line("nnk-nr").line
    shorter = replace(line, posts_km=tuple(0.98 * km for km in line.posts_km))
    assert "but the blocks need" in check_route(with_line(committed("route"), shorter)).faults[0]


def test_a_route_chart_that_does_not_carry_its_line_is_not_passed_unchecked():
    (fault,) = validation_of([with_line(committed("route"), None)]).faults
    assert "does not carry its line" in fault
