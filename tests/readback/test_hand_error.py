"""The hand error that each sheet prints, against a simulated reader with an unsteady hand.

The simulation shares the scales' ink with the product, and none of its error arithmetic.
"""

import itertools
from functools import cache

import numpy as np
import pytest
from sheets import CHARTS, committed

from railnomo.definition.cases import closed_form, sample, valid
from railnomo.definition.numbers import plain, round_up
from railnomo.readback.reading import read_case
from railnomo.readback.sweep import read_cases

HAND_MM = 0.2
TRIALS = 6000


@cache
def slips():
    """The same slips for every case, so that the worst of many cases is not just the unluckiest."""
    normal = np.random.RandomState(0).standard_normal((60, TRIALS))
    return HAND_MM * normal / normal.std(axis=1, keepdims=True)


def simulated(sheet, case):
    """Return the 95th percentile of the result's error, and the way that the sheet is read."""
    way, slip = sheet.nomogram.way(case), iter(slips())
    tracks, found = way.tracks, {}

    def plane(xy):
        return complex(*xy)

    def placed(key):
        track = tracks[key]
        aim = found[key] if key in found else track.place_of(case[key.partition("#")[0]])
        return plane(track.start_mm) + plane(track.direction) * (aim + next(slip))

    for step in way.steps:
        target = tracks[step.target]
        if step.kind == "ruler":
            first, second = map(placed, step.sources)
            # Turned so that the ruler lies along the real axis, the eye errs along the imaginary.
            turn = np.abs(second - first) / (second - first)
            start, direction = (plane(target.start_mm) - first) * turn, plane(target.direction)
            found[step.target] = (next(slip) - start.imag) / (direction * turn).imag
        else:
            (source,) = step.sources
            found[step.target] = target.place_of(tracks[source].value_at(found[source]))
    readings = target.value_at(found[step.target])
    exact = float(closed_form(sheet.manifest.definition, case))
    return np.quantile(np.abs(readings - exact), 0.95), way.kind, exact


def cases_over(definition):
    """Every corner, and seeded cases of which half lie on a face of the ranges."""
    size, chance = len(definition.ranges), np.random.RandomState(7)
    shares = [
        *itertools.product((0, 1), repeat=size),
        *chance.uniform(0, 1, (40, size)) ** 2,
        *np.clip(chance.uniform(-0.5, 1.5, (40, size)), 0, 1),
    ]
    for row in shares:
        case = {}
        for share, (key, (low, high)) in zip(row, definition.ranges.items(), strict=True):
            value = low + share * (high - low)
            case[key] = round(value) if definition.quantities[key].limits.whole else value
        if valid(definition, {key: np.array(float(value)) for key, value in case.items()}):
            yield case


def tightest_cases(sheet):
    """For each stated bound, the cases that the product itself thinks come nearest to it."""
    stated = sheet.manifest.accuracy
    found = read_cases(sheet.nomogram, sample(sheet.manifest.definition, 5000, seed=3))
    covered = [found.exact <= limit for limit in (np.inf, *dict(stated.bounds))]
    for among in (*covered, *(found.way == way for way in stated.by_way)):
        for at in np.argsort(found.hand_error * among)[-3:]:
            yield {key: values[at] for key, values in found.cases.items()}


@pytest.mark.parametrize("chart", CHARTS)
def test_the_stated_hand_error_holds_over_the_ranges(chart):
    sheet = committed(chart)
    stated, worst = sheet.manifest.accuracy, 0
    for case in (*cases_over(sheet.manifest.definition), *tightest_cases(sheet)):
        error, way, exact = simulated(sheet, case)
        bounds = [bound for limit, bound in stated.bounds if exact <= limit]
        assert error <= min(stated.anywhere, stated.by_way.get(way, np.inf), *bounds), case
        worst = max(worst, error)
    assert worst > 0.4 * stated.anywhere, "a bound far above every case would say nothing"


@pytest.mark.parametrize("chart", CHARTS)
def test_the_hand_error_at_the_example_is_the_simulated_one(chart):
    sheet = committed(chart)
    error, *_ = simulated(sheet, sheet.manifest.example)
    # Where a scale bends, the sheet states the worse side, so it may be a little over.
    assert 0.96 * error <= sheet.manifest.accuracy.at_example <= 1.15 * error
    assert read_case(sheet, sheet.manifest.example).hand_error == pytest.approx(
        sheet.manifest.accuracy.at_example, rel=0.02
    )


@pytest.mark.parametrize("chart", CHARTS)
def test_the_figures_on_the_page_are_those_that_were_checked(chart):
    sheet = committed(chart)
    stated, page = sheet.manifest.accuracy, "".join(text.text for text in sheet.ink.texts)
    for error in (stated.at_example, stated.anywhere, *(bound for _, bound in stated.bounds)):
        assert f"±{plain(round_up(error))}" in page
