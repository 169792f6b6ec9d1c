from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railnomo.chart.ticks import Ruling, choose_ticks

SPACINGS = {"even": lambda x: x, "log": np.log, "reciprocal": lambda x: -1 / x, "root": np.sqrt}


def graduate(spacing, low, high, length_mm, **options):
    modulus = length_mm / (spacing(high) - spacing(low))

    def place(values):
        return modulus * (spacing(np.asarray(values, dtype=float)) - spacing(low))

    fine = np.linspace(low, high, 200_001)
    values = np.interp(np.linspace(0, length_mm, 513), place(fine), fine)
    values[[0, -1]] = low, high
    ticks = choose_ticks(Ruling(place, values, lambda _: 3.1, **options))
    return ticks, place([tick.value for tick in ticks])


def numerals(ticks):
    return [tick.value for tick in ticks if tick.rank == "numbered"]


@settings(derandomize=True, deadline=None, max_examples=80)
@given(
    st.sampled_from(sorted(SPACINGS)),
    st.sampled_from([(1, 10), (40, 200), (50, 150), (0.5, 1), (200, 3000), (0.002, 0.008)]),
    st.floats(60, 300),
)
def test_ticks_can_be_seen_and_counted(spacing, ends, length_mm):
    ticks, along = graduate(SPACINGS[spacing], *ends, length_mm)
    assert (numerals(ticks)[0], numerals(ticks)[-1]) == ends
    assert 0.8 <= np.diff(along).min() <= np.diff(along).max() <= 6
    values = np.array([tick.value for tick in ticks])
    for first, last in pairwise(numerals(ticks)):
        (step,) = {f"{gap:.3e}" for gap in np.diff(values[(values >= first) & (values <= last)])}
        assert step.partition("e")[0] in ("1.000", "2.000", "5.000")


def test_an_even_scale_is_numbered_evenly():
    ticks, _ = graduate(SPACINGS["even"], 0, 1, 100)
    assert numerals(ticks) == [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]


def test_a_logarithmic_scale_is_numbered_like_a_slide_rule():
    ticks, _ = graduate(np.log, 1, 100, 170)
    decade = [1, 1.5, 2, 3, 4, 5, 6, 7, 8, 9]
    assert numerals(ticks) == [*decade, *(10 * value for value in decade), 100]


def test_whole_numbers_are_never_divided():
    ticks, _ = graduate(SPACINGS["even"], 1, 6, 150, whole=True)
    assert [tick.value for tick in ticks] == [1, 2, 3, 4, 5, 6]


@pytest.mark.parametrize("length_mm", [110, 160, 230])
def test_a_sharp_bend_leaves_nothing_bare(length_mm):
    def bent(x):
        return np.where(x < 1.18962, x, 1.18962 + (x - 1.18962) / 60)

    _, along = graduate(bent, 1, 1.6, length_mm, bends=[1.18962])
    assert 0.8 <= np.diff(along).min() <= np.diff(along).max() <= 6


@pytest.mark.parametrize("decade_mm", [36, 45, 60, 90])
def test_a_logarithmic_scale_has_a_numeral_between_five_and_ten(decade_mm):
    ticks, _ = graduate(np.log, 1, 1000, 3 * decade_mm)
    numerals = {tick.value for tick in ticks if tick.rank == "numbered"}
    for decade in (1, 10, 100):
        assert numerals & {6 * decade, 7 * decade, 8 * decade}
