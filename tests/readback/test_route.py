from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest
from made_lines import line_of, random_line
from sheets import committed

from railnomo.definition.catalogue import open_definition
from railnomo.definition.fitting import fitted
from railnomo.inputs.line.file import read_line
from railnomo.jobs.sheet import proved_sheet
from railnomo.readback.reading import read_case
from railnomo.readback.route import check_route
from railnomo.readback.sweep import read_cases
from railnomo.readback.validation import validation_of

PAIRS = np.array(list(product(range(50, 151, 5), repeat=2)), dtype=float)
LINES = {
    "one block": line_of([6.5]),
    "equal blocks": line_of([4] * 8),
    "first block longest": line_of([12, 3, 5.5, 4, 2.2]),
    "500 equal blocks": line_of([2] * 500),
    "500 blocks, with bands too narrow to tick": line_of(
        [0.3 + index * 37 % 100 / 60 for index in range(500)]
    ),
    "mp-kk": read_line("mp-kk").line,
}


def each_block_min(line, leader, follower):
    return [
        60 * (end + 0.4) / leader - 60 * start / follower + 1.5
        for start, end in pairwise(line.posts_km)
    ]


def route_of(line):
    return proved_sheet(fitted(open_definition("route"), {}, {}, line), "a4", line).printed


def assert_exact(sheet, line):
    exact = np.array([max(each_block_min(line, *pair)) for pair in PAIRS.tolist()])
    readings = read_cases(sheet.nomogram, {"leader_kmh": PAIRS[:, 0], "follower_kmh": PAIRS[:, 1]})
    assert readings.on_sheet.all()
    assert np.abs(readings.reading / exact - 1).max() <= 0.01
    assert (exact - readings.reading).max() <= 0.02
    for leader, follower in PAIRS[::17].tolist():
        band = read_case(sheet, {"leader_kmh": leader, "follower_kmh": follower}).band
        blocks = each_block_min(line, leader, follower)
        assert blocks[int(band.partition(":")[0]) - 1] == pytest.approx(max(blocks), rel=1e-4)


@pytest.mark.parametrize("name", LINES)
def test_the_route_chart_of_any_line_reads_its_exact_headway(name):
    line = LINES[name]
    sheet = route_of(line)
    assert_exact(sheet, line)
    validation = validation_of([sheet])
    assert validation.passed
    assert validation.sheets[0].verdict.route.pairs > 441 or len(line.posts_km) == 2
    read = [it.reading for part in validation.published for it in part.figures if it.file]
    assert read == pytest.approx([29.595] if name == "mp-kk" else [], abs=0.02)


def test_a_line_of_three_thousand_kilometres_reads_within_a_fiftieth_of_a_percent():
    # Its headways reach 2,400 min, where 0.02 min is under a thousandth of a millimetre. The
    # bands' edges are not printed to so many digits, so the share is all that can be asked.
    check = check_route(route_of(random_line(1, blocks=500)))
    assert check.worst_share < 0.0002


def test_the_committed_route_chart_reads_the_exact_headway():
    assert_exact(committed("route"), read_line("nnk-nr").line)


def with_line(sheet, line):
    return replace(sheet, manifest=replace(sheet.manifest, line=line))


def test_a_chart_that_is_short_for_one_block_of_its_line_is_caught():
    line = read_line("nnk-nr").line
    posts = list(line.posts_km)
    posts[5] += 0.1
    check = check_route(with_line(committed("route"), replace(line, posts_km=tuple(posts))))
    assert check.most_short_min > 0.1
    assert "but the blocks need" in check.faults[0]


def test_a_route_chart_that_does_not_carry_its_line_is_not_passed_unchecked():
    (fault,) = validation_of([with_line(committed("route"), None)]).faults
    assert "does not carry its line" in fault
