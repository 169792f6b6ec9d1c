import pytest
from made_lines import line_of

from railnomo.inputs.line.file import read_line
from railnomo.rail.headway import minimum_headway
from railnomo.rail.splitting import equal_blocks_headway_min, split_critical_block


def test_halving_the_longest_block_gains_only_as_far_as_the_next_longest():
    split = split_critical_block(read_line("nnk-nr").line, 60, 60, 400, 1.5)
    assert (split.before.critical_block, split.then_critical) == (5, 6)
    assert (split.signal_km, split.gain_min) == pytest.approx((27.275, 8.79 - 7.5))


def test_a_half_of_a_very_long_block_is_still_critical():
    split = split_critical_block(line_of([1, 10, 1]), 60, 61, 400, 1.5)
    assert split.then_critical == 2
    assert split.after_min == pytest.approx(
        minimum_headway(line_of([1, 5, 5, 1]), 60, 61).headway_min
    )


def test_halving_one_of_equal_blocks_gains_nothing():
    assert split_critical_block(line_of([1.1] * 9), 70, 70, 400, 1.5).gain_min == 0


@pytest.mark.parametrize("speeds", [(60, 60), (90, 60), (60, 90)])
def test_the_formula_for_equal_blocks_agrees_with_a_line_of_them(speeds):
    exact = minimum_headway(line_of([2.5] * 8), *speeds)
    assert equal_blocks_headway_min(20, 2.5, *speeds, 400, 1.5) == pytest.approx(exact.headway_min)
