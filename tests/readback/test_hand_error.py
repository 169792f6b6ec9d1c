"""The hand error and the safety rule of each sheet, against a simulated reader's unsteady hand.

The simulation shares the scales' ink with the product, and none of its error arithmetic.
"""

from functools import cache

import numpy as np
import pytest
from range_sets import CHARTS
from sheets import committed

from railnomo.definition.cases import is_usual, pick, sample, usual_sample
from railnomo.readback.reading import read_case
from railnomo.readback.sweep import read_cases

HAND_MM = 0.2
TRIALS = 6000


@cache
def slips():
    """The same slips for every case, so that the worst of many cases is not just the unluckiest."""
    normal = np.random.RandomState(0).standard_normal((20, TRIALS))
    return HAND_MM * normal / normal.std(axis=1, keepdims=True)


def simulated(sheet, case, term_percent=0):
    """Return many readings of one case. Each ruler misses its three points, across itself."""
    definition, way, slip = sheet.manifest.definition, sheet.nomogram.way(case), iter(slips())
    values = {key: np.full(TRIALS, float(value)) for key, value in case.items()}
    values |= definition.constants
    marks = {}

    def plane(points):
        return points[..., 0] + 1j * points[..., 1]

    def aim(key):
        if key in marks:
            return marks[key]
        names = key.partition("#")[0].split(",")
        entered = [
            np.maximum(values[name], sheet.manifest.starts.get(name, -np.inf)) for name in names
        ]
        return plane(way.loci[key].locate(entered))

    for step in way.steps:
        if step.kind == "sum":
            known = {addend.key: 0 * slips()[0] for addend in step.relation.addends} | values
            values[step.target] = step.relation.value(known)
            if definition.shortcut and definition.shortcut.zero in step.sources:
                values[step.target] += term_percent / 100 * known[definition.shortcut.zero]
        elif step.kind == "ruler" and way.laid[step.target][0]:
            first, second = map(aim, step.sources)
            across = 1j * (second - first) / np.abs(second - first)
            first, second = first + across * next(slip), second + across * next(slip)
            # Turned so that the ruler lies along the real axis, the eye errs along the imaginary.
            track, turn = way.track(step.target), np.abs(second - first) / (second - first)
            start, direction = plane(track.start_mm), plane(track.direction())
            along = (next(slip) - ((start - first) * turn).imag) / (direction * turn).imag
            marks[step.target] = start + direction * along
            if track.graduated:
                values[step.target] = track.value_at(along)
    return values[definition.result]


def rows_of(cases):
    return [dict(zip(cases, row, strict=True)) for row in zip(*cases.values(), strict=True)]


@pytest.mark.parametrize("chart", CHARTS)
def test_the_hand_error_of_a_reading_is_the_simulated_one(chart):
    sheet = committed(chart)
    usual = rows_of(usual_sample(sheet.manifest.definition, 12, seed=5))
    for case in (*sheet.manifest.examples, *usual):
        reading = read_case(sheet, case)
        error = np.quantile(np.abs(simulated(sheet, case) - reading.reading), 0.95)
        # Where a scale bends, the model takes the worse side, so it may be somewhat over.
        assert 0.95 * error <= reading.hand_error <= (1.5 if chart == "route" else 1.1) * error, (
            case
        )


@pytest.mark.parametrize("chart", CHARTS)
def test_the_safety_rule_saves_19_readings_in_20_even_at_the_worst_cases(chart):
    sheet = committed(chart)
    definition, rule = sheet.manifest.definition, sheet.manifest.accuracy.rule
    sign, thinnest = 1 if definition.safe_rounding == "up" else -1, 1
    for cases in (usual_sample(definition, 3000, seed=3), sample(definition, 3000, seed=3)):
        found = read_cases(sheet.nomogram, cases)
        usual = is_usual(definition, cases)
        margins = rule.margin(found.reading, usual, found.term_worth)
        worst = np.argsort(found.hand_error / (margins + 1e-9))[-6:]
        for case, index in zip(rows_of(pick(cases, worst)), worst, strict=True):
            term = rule.term_percents[0 if usual[index] else 1] if rule.term_percents else 0
            readings = simulated(sheet, case, term)
            margin = rule.margin(readings, np.full(TRIALS, usual[index]), 0 * readings)
            safe = np.mean(sign * (readings - found.exact[index]) + margin >= 0)
            assert safe >= 0.945, case
            thinnest = min(thinnest, safe)
    assert thinnest < 0.999, "a margin far above every case would waste the line's capacity"


@pytest.mark.parametrize("chart", CHARTS)
def test_no_case_exceeds_the_stated_hand_error(chart):
    sheet = committed(chart)
    stated = sheet.manifest.accuracy
    worst = read_cases(sheet.nomogram, sample(sheet.manifest.definition, 9000, seed=4)).hand_error
    assert 0.6 * stated.anywhere < worst.max() <= stated.anywhere
    at_example = read_case(sheet, sheet.manifest.example).hand_error
    assert at_example == pytest.approx(stated.at_example, rel=0.02)
