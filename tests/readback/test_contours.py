"""Contour charts of a formula: true to it on the ink, and caught when they are spoilt."""

import re
from pathlib import Path

import numpy as np
import pytest
from sheets import Draft

from railnomo.chart.contours.field import Region
from railnomo.readback.sweep import read_cases
from railnomo.readback.verdict import judge

FOLDER = Path(__file__).parents[1] / "chart" / "contours"
EQUATIONS = {
    "annuity": lambda i, n: ((1 + i / 100) ** n - 1) / (i / 100),
    "saddle": lambda x, y: 20 + x**2 - y**2 + x * y**2 / 4,
    "summit": lambda x, y: 10 * x * np.exp(-(x**2) - y**2),
}


@pytest.fixture
def draft():
    return Draft(FOLDER / "annuity.toml")


def faults(draft):
    return " ".join(judge(draft.printed()).faults)


def numerals(draft, text):
    left, top, right, foot = draft.good.contours["s"].field.box_mm
    inside = (one for one in draft.labels if left < one[1] < right and top < one[2] < foot)
    found = [label for label in inside if label[0] == text]
    assert found
    return found


@pytest.mark.parametrize("name", EQUATIONS)
def test_the_ink_reads_within_a_tenth_of_the_hand_error(name):
    sheet, chance = Draft(FOLDER / f"{name}.toml").good, np.random.default_rng(5)
    ranges = sheet.manifest.definition.ranges
    cases = {key: chance.uniform(*ends, 500) for key, ends in ranges.items()}
    readings = read_cases(sheet.nomogram, cases)
    errors = np.abs(readings.reading - EQUATIONS[name](**cases))
    assert readings.on_sheet.all()
    assert (errors < readings.hand_error / 10).all()


def test_a_misnumbered_contour_is_caught(draft):
    assert not faults(draft)
    for label in numerals(draft, "35"):
        label[0] = "36"
    assert re.search(r"the contour of 36 lies on (35|34\.99)", faults(draft))


def test_a_contour_with_two_numbers_is_caught(draft):
    first, _, *_ = numerals(draft, "50")
    first[0] = "60"
    assert re.search("one contour is numbered (50 and 60|60 and 50)", faults(draft))


def test_a_contour_without_its_numeral_is_caught(draft):
    for label in numerals(draft, "35"):
        draft.labels.remove(label)
    assert "has no numeral" in faults(draft)


def test_a_wrong_corner_is_caught(draft):
    numerals(draft, "442.6")[0][0] = "492.6"
    assert "but the equation gives" in faults(draft)


def test_a_chart_without_its_grid_is_caught(draft):
    draft.figure["svg"] = draft.figure["svg"].replace("#bcbcbc", "#ffffff")
    assert "it has no grid from" in faults(draft)


def test_a_region_holds_what_is_inside_it_but_not_in_its_hole():
    square = np.array([(0.0, 0), (4, 0), (4, 4), (0, 4)])
    points = np.array([(0.5, 2), (2, 2), (5, 2), (-1, 2), (2, 5), (3.5, 1)])
    held = Region("ring", (square, 1 + square / 2)).holds(points)
    assert held.tolist() == [True, False, False, False, False, True]
