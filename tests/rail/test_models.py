from itertools import product

import pytest
from made_lines import line_of

from railnomo.inputs.line.file import read_line
from railnomo.rail.models import PUBLISHED_SPEEDS_KMH, compare_models, cross_check_is_asked


@pytest.mark.parametrize(
    ("name", "short", "worst_min", "still_short", "still_worst_min"),
    [("nnk-nr", 102, 1.33, 10, 0.07), ("mp-kk", 141, 5.76, 126, 4.28)],
)
def test_the_chosen_model_is_too_short_for_many_of_the_441_pairs(
    name, short, worst_min, still_short, still_worst_min
):
    line = read_line(name).line
    found = compare_models(line, product(PUBLISHED_SPEEDS_KMH, repeat=2), 400, 1.5)
    assert len(found) == 441
    assert sum(case.short_min > 0 for case in found) == short
    assert max(case.short_min for case in found) == pytest.approx(worst_min, abs=0.005)
    assert sum(case.short_with_cross_check_min > 0 for case in found) == still_short
    worst = max(case.short_with_cross_check_min for case in found)
    assert worst == pytest.approx(still_worst_min, abs=0.005)
    assert all(case.model_min <= case.exact_min + 1e-9 for case in found)
    assert not cross_check_is_asked(line)


@pytest.mark.parametrize(
    ("name", "pair", "exact_min", "block", "model", "model_min"),
    [
        ("nnk-nr", (65, 60), 8.223, 5, "model2", 6.965),
        ("nnk-nr", (60, 65), 12.450, 5, "model3", 11.123),
        ("mp-kk", (60, 80), 29.595, 4, "model3", 27.378),
        ("nnk-nr", (60, 60), 10.690, 5, "model1", 10.690),
    ],
)
def test_the_model_follows_from_which_train_is_faster(
    name, pair, exact_min, block, model, model_min
):
    (found,) = compare_models(read_line(name).line, [pair], 400, 1.5)
    assert (found.model, found.critical_block) == (model, block)
    assert (found.exact_min, found.model_min) == pytest.approx((exact_min, model_min), abs=0.00051)


def test_the_paper_is_never_short_on_equal_blocks():
    found = compare_models(line_of([1.1] * 30), product(PUBLISHED_SPEEDS_KMH, repeat=2), 400, 1.5)
    assert not any(case.short_min for case in found)


def test_the_cross_check_is_asked_for_only_beyond_two_and_a_half_times():
    assert not cross_check_is_asked(line_of([2, 5]))
    assert cross_check_is_asked(line_of([2, 5.01]))
