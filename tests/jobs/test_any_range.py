"""A sample of the sets that benchmarks/any_range.py runs in full."""

import pytest
from any_range import SETS, try_set
from range_sets import CHARTS, RAILWAYS, WIDTHS, range_set

from railnomo.paper import PAPERS

SAMPLE = [range_set(number) for number in range(5, 13)]


def test_the_sets_cover_every_chart_on_every_railway_and_paper():
    sets = [range_set(number) for number in range(SETS)]
    assert len({(ranges.chart, ranges.railway) for ranges in sets}) == len(CHARTS) * len(RAILWAYS)
    assert len({(ranges.chart, ranges.width) for ranges in sets}) == len(CHARTS) * len(set(WIDTHS))
    assert len({(ranges.railway, ranges.paper) for ranges in sets}) == len(RAILWAYS) * len(PAPERS)
    assert sets[5:13] == SAMPLE


@pytest.mark.parametrize(
    "ranges", SAMPLE, ids=lambda ranges: f"{ranges.number}-{ranges.chart}-{ranges.railway}"
)
def test_a_random_set_builds_and_validates(ranges, tmp_path):
    outcome = try_set(ranges, tmp_path)
    assert not outcome.fault, f"{outcome.fault}\n{ranges.command}"
    assert outcome.worst_mm <= 0.05
