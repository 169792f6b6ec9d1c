"""Sheets of format 2, and the definitions that they were built from, open in every later release.

Never replace the files in ``format2``. Between them they have a worksheet, a shortcut, a ladder
with bands, a curve, a grid, contours, second units, named values and a bare formula.
"""

from pathlib import Path

import pytest

import railnomo

STORED = Path(__file__).with_name("format2")
TRAINS = {"block_km": 8.79, "distance_km": 31.67, "train_m": 400, "fixed_min": 1.5}
STATION = {"length_m": 182.88, "approach_kmh": 64.37376, "depart_kmh": 64.37376, "dwell_s": 45}
DEFINED = [
    ("model1", {**TRAINS, "leader_kmh": 65, "follower_kmh": 60}, 8.223),
    ("model2", {"block_km": 5.52, "train_m": 400, "leader_kmh": 80, "fixed_min": 1.5}, 5.94),
    ("station", {**STATION, "signal_s": 0}, 91.227),
    ("stopping", {"speed_kmh": 72, "brake_ms2": "Freight"}, 500),
]
CASES = [
    *DEFINED,
    ("model1", {**TRAINS, "leader_kmh": 60, "follower_kmh": 60}, 10.690),
    ("route", {"leader_kmh": 60, "follower_kmh": 65}, 12.450),
    ("running", {"leader_kmh": 90, "follower_kmh": 110}, 23.12),
]


@pytest.mark.parametrize(("chart", "case", "exact"), CASES)
def test_a_stored_sheet_still_reads_and_takes_a_mark(tmp_path, chart, case, exact):
    reading = railnomo.read(STORED / f"{chart}.pdf", case, mark=tmp_path / "mine.pdf")
    assert (reading.reading, reading.exact) == pytest.approx((exact, exact), abs=0.01)
    assert exact < reading.safe < 1.08 * exact
    assert (tmp_path / "mine.pdf").exists()


def test_the_stored_sheets_still_validate():
    validation = railnomo.validate(STORED)
    assert validation.faults == ()
    assert {sheet.chart for sheet in validation.sheets} == {chart for chart, *_ in CASES}


@pytest.mark.parametrize(("chart", "case", "exact"), DEFINED)
def test_a_stored_definition_still_builds(tmp_path, chart, case, exact):
    (sheet,) = railnomo.build(STORED / f"{chart}.toml", output=tmp_path)
    assert railnomo.read(sheet, case).reading == pytest.approx(exact, abs=0.02)
