import math
import random
from itertools import pairwise

import pytest
from made_lines import line_of, random_line

from railnomo.inputs.line.file import read_line
from railnomo.rail.envelope import critical_bands, headway_from_bands
from railnomo.rail.headway import minimum_headway


def test_the_first_block_of_the_papers_line_is_critical_from_a_ratio_of_1_143():
    bands = critical_bands(read_line("nnk-nr").line)
    assert [band.block for band in bands] == [7, 6, 5, 1]
    assert bands[-1].from_ratio == pytest.approx(1.143, abs=0.0005)


def test_bands_cover_every_ratio_and_each_holds_its_own_block():
    for seed in range(60):
        line = random_line(seed)
        bands = critical_bands(line)
        assert (bands[0].from_ratio, bands[-1].to_ratio, bands[-1].block) == (0, math.inf, 1)
        assert all(low.to_ratio == high.from_ratio for low, high in pairwise(bands))
        for band in bands:
            assert band.from_ratio < band.to_ratio
            ratio = (band.from_ratio + min(band.to_ratio, band.from_ratio + 1)) / 2
            assert minimum_headway(line, 20 * ratio, 20).critical_block == band.block


@pytest.mark.parametrize("block_km", [0.1, 1.3, 7.77])
def test_equal_blocks_have_two_bands_that_meet_at_equal_speeds(block_km):
    last, first = critical_bands(line_of([block_km] * 2000))
    assert (last.block, first.block) == (2000, 1)
    assert first.from_ratio == pytest.approx(1)


def test_one_block_has_one_band():
    (band,) = critical_bands(line_of([4]))
    assert (band.block, band.from_ratio, band.to_ratio) == (1, 0, math.inf)


def test_the_bands_give_the_same_headway_as_trying_every_block():
    chance = random.Random(0)
    for line in [*map(random_line, range(40)), line_of([1.3] * 50)]:
        bands = critical_bands(line)
        for follower in (80, *(chance.uniform(40, 160) for _ in range(10))):
            slow = minimum_headway(line, 80, follower, 300, 2)
            headway_min, block = headway_from_bands(bands, 80, follower, 300, 2)
            assert headway_min == pytest.approx(slow.headway_min, abs=1e-9)
            assert block == slow.critical_block
